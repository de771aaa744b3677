"""A project, and the jobs that work on one."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _call, _core, _quantities, _toml
from ._call import Inputs, PathLike, R, Running
from ._diagnostics import option_error
from ._drawing import Board
from ._quantities import Quantity
from ._results import Package, Prediction, Report, Result, Run
from ._table import Table

if TYPE_CHECKING:
    from typing_extensions import Unpack

# The names of the files of a project that is on no disk. Its paths start from the working folder.
_PROJECT_FILE, _TABLE_FILE = "(memory).toml", "(memory).csv"


@dataclass(frozen=True)
class _Origin:
    """All that it takes to load a project again."""

    path: str
    overrides: tuple[str, ...] = ()
    for_design: bool = False
    files: Mapping[str, bytes] = field(default_factory=dict)

    def load(self) -> Project:
        return Project(_core.Project.load(self.path, self.overrides, self.for_design, Inputs(self.files).call({})), self)


def _overrides(keys: Mapping[str, Any] | Sequence[str] | None) -> tuple[str, ...]:
    return tuple(_toml.overrides(keys) if isinstance(keys, Mapping) else _quantities.several(keys))


class Project:
    """An antenna's description, checked. It never changes: `set` and `with_slots` give another."""

    def __init__(self, native: _core.Project, origin: _Origin) -> None:
        self._native, self._origin = native, origin

    @staticmethod
    def load(path: PathLike, set: Mapping[str, Any] | Sequence[str] | None = None, *, for_design: bool = False) -> Project:
        """Reads a project file, or the `project.toml` of a folder, and its slot table.

        `set` overrides keys as `--set` does, as in {"bend.radius": "flat"}. With `for_design`, the table need not exist yet.
        """
        return _Origin(os.fsdecode(path), _overrides(set), for_design).load()

    @staticmethod
    def from_dict(keys: Mapping[str, Any]) -> Project:
        """The project whose file would hold `keys`. Without `slots.table` it is a project to design for."""
        text = "\n".join(_toml.lines({"name": "antenna", **keys})).encode()
        return _Origin(_PROJECT_FILE, (), "slots" in keys and "table" not in keys["slots"], {_PROJECT_FILE: text}).load()

    @staticmethod
    def from_arrays(
        offsets_mm: ArrayLike,
        lengths_mm: ArrayLike,
        *,
        positions_mm: ArrayLike | None = None,
        widths_mm: ArrayLike | None = None,
        guides: ArrayLike | None = None,
        **keys: Any,
    ) -> Project:
        """A project with these slots, the first of them at the feed unless `slots.first` says otherwise.

        Every other keyword is a table or key of the project file, as in `band={"centre": "25 GHz"}`.
        """
        given = dict(offset_mm=offsets_mm, length_mm=lengths_mm, position_mm=positions_mm, width_mm=widths_mm, guide=guides)
        columns = {name: _arrays.vector(values, name).tolist() for name, values in given.items() if values is not None}
        if len(set(map(len, columns.values()))) > 1:
            raise option_error("the slots' arrays differ in length", "give one value of each for every slot")
        rows = [",".join(columns), *(",".join(map(repr, row)) for row in zip(*columns.values(), strict=True))]
        slots = {"first": "feed", **keys.pop("slots", {}), "table": _TABLE_FILE}
        text = "\n".join(_toml.lines({"name": "antenna", **keys, "slots": slots}))
        return _Origin(_PROJECT_FILE, files={_PROJECT_FILE: text.encode(), _TABLE_FILE: "\n".join([*rows, ""]).encode()}).load()

    def set(self, keys: Mapping[str, Any] | Sequence[str]) -> Project:
        """This project, loaded again with more overrides."""
        return replace(self._origin, overrides=self._origin.overrides + _overrides(keys)).load()

    def with_slots(self, offsets_mm: ArrayLike | None = None, lengths_mm: ArrayLike | None = None) -> Project:
        """This project with other offsets or lengths, in the order of `slots`. It is quick enough for an optimiser."""
        *_, offsets, lengths, _ = np.array(self._native.slots()).T
        sizes = []
        for name, given, own in [("offsets_mm", offsets_mm, offsets), ("lengths_mm", lengths_mm, lengths)]:
            size = own if given is None else _arrays.vector(given, name) / 1e3
            if size.shape != own.shape or not np.isfinite(size).all():
                raise option_error(f"`{name}` must be {len(own)} finite numbers", "give one for each row of `slots`")
            sizes.append(size.tobytes())
        native = self._native.with_slots(*sizes)
        return Project(native, self._origin_with(native.slot_table()[1].encode()))

    def _origin_with(self, table: bytes) -> _Origin:
        """The origin of this project with `table` in the place of its own, so that a report names the right input."""
        origin, (path, _) = self._origin, self._native.slot_table()
        if path is None:
            path = self._native.path().with_name(_TABLE_FILE)
            origin = replace(origin, overrides=(*origin.overrides, f"slots.table={_TABLE_FILE}"))
        return replace(origin, for_design=False, files={**origin.files, str(path): table})

    @property
    def name(self) -> str:
        return self._native.name()

    @property
    def centre_hz(self) -> float:
        return self._native.band()[0]

    @property
    def frequencies_hz(self) -> _arrays.Reals:
        """The band's sweep."""
        return np.array(self._native.band()[1])

    @property
    def slots(self) -> Table:
        """The slots by guide and number. Positions count from the slot that is nearest to the feed."""
        guide, slot, *sizes = zip(*self._native.slots(), strict=True)
        names = ("position_mm", "offset_mm", "length_mm", "width_mm")
        return Table({"guide": guide, "slot": slot} | dict(zip(names, np.array(sizes) * 1e3, strict=True)))

    @property
    def board(self) -> Board:
        return Board(self._native.drawing(Inputs(self._origin.files).call({})))

    def _run(self, result: type[R], job: str, options: Mapping[str, Any], running: Running) -> R:
        return _call.run(result, job, options, Inputs(self._origin.files).call(running), name=self.name, project=self._native)

    def _new_table(self, job: str, options: Mapping[str, Any], running: Running) -> NewTable:
        table = self._run(NewTable, job, options, running)
        table._source = self
        return table

    def run(self, **running: Unpack[Running]) -> Run:
        """The main job: `fab`, `predict` and `report` on one solution."""
        return self._run(Run, "run", {}, running)

    def predict(
        self,
        at: Quantity | Sequence[Quantity] | _arrays.Reals | None = None,
        *,
        bare: bool = False,
        quick: bool = False,
        **running: Unpack[Running],
    ) -> Prediction:
        """Solves the antenna `at` some frequencies, or over its band. The results are by rising frequency.

        `bare` leaves out the feeds. `quick` leaves out the E-plane, the whole pattern and the files, as an optimiser wants.
        """
        frequencies = [_quantities.antenna_frequency(one) for one in _quantities.several(at)]
        if at is not None and not frequencies:
            raise option_error("`at` has no frequencies", "give some, or leave it out to sweep the band")
        return self._run(Prediction, "predict", {"at": frequencies, "bare": bare, "quick": quick}, running)

    def fab(self, *, coupons: bool = False, coupons_only: bool = False, **running: Unpack[Running]) -> Package:
        """Checks the shop's rules and makes its files, with test `coupons` on a panel if they are wanted."""
        return self._run(Package, "fab", {"coupons": coupons, "coupons_only": coupons_only}, running)

    def report(self, **running: Unpack[Running]) -> Report:
        """Compares the project's datasets with its prediction."""
        return self._run(Report, "report", {}, running)

    def design(self, *, bare: bool = False, **running: Unpack[Running]) -> NewTable:
        """Makes a slot table from [goals] and [design], by Elliott's procedure."""
        return self._new_table("design", {"bare": bare}, running)

    def tune(
        self,
        *,
        bare: bool = False,
        lengths_only: bool = False,
        voltages: bool = False,
        robust: bool = False,
        **running: Unpack[Running],
    ) -> NewTable:
        """Refines the slots toward [goals] or, if it is `robust`, for the yield against [limits]."""
        options = {"bare": bare, "lengths_only": lengths_only, "voltages": voltages, "robust": robust}
        return self._new_table("tune", options, running)

    def tolerance(self, *, bare: bool = False, quick: bool = False, **running: Unpack[Running]) -> Result:
        """Ranks the shop's tolerances by their harm, and finds the yield against [limits]."""
        return self._run(Result, "tolerance", {"bare": bare, "quick": quick}, running)

    def fit(
        self, dataset: str | None = None, *, bare: bool = False, random_registration: bool = False, **running: Unpack[Running]
    ) -> Result:
        """Infers from a dataset what the shop really built, and corrects the next order."""
        return self._run(Result, "fit", {"dataset": dataset, "bare": bare, "random_registration": random_registration}, running)

    def characterise(self, **running: Unpack[Running]) -> Result:
        """Tabulates and plots a lone slot's admittance against its offset and length."""
        return self._run(Result, "characterise", {}, running)

    def export(self, to: Literal["openems", "emerge"], *, bare: bool = False, **running: Unpack[Running]) -> Result:
        """Makes a full-wave model of the antenna that is ready to run."""
        return self._run(Result, "export", {"to": to.lower(), "bare": bare}, running)

    def __reduce__(self) -> tuple[Any, tuple[_Origin]]:
        return _Origin.load, (self._origin,)

    def __repr__(self) -> str:
        return f"<Project {self.name!r}>"

    def _repr_svg_(self) -> str | None:
        return self.board.svg if self._native.has_slots() else None


class NewTable(Result):
    """The result of `design` or `tune`."""

    _source: Project

    @cached_property
    def project(self) -> Project:
        """The project with the new table, on any board that `design` chose for it."""
        origin, board = self._source._origin_with(self.files["slots.csv"]), self.get("board")
        keys = {"fab.board_width": f"{board['board_width_mm']}mm", "fab.top_copper": board["top_copper"]} if board else {}
        return replace(origin, overrides=origin.overrides + _overrides(keys)).load()

    def table(self, *keys: str) -> Table:
        """With no keys, the new slots."""
        return super().table(*keys) if keys else self.project.slots


def init(
    folder: PathLike,
    starter: str | None = None,
    *,
    frequency: Quantity | None = None,
    laminate: str | None = None,
    slots: int | None = None,
    thickness: Quantity | None = None,
    radius: Quantity | None = None,
) -> Project:
    """Writes a `starter` into `folder`, or a new antenna that is designed for `frequency`, and loads it.

    No file there is ever overwritten.
    """
    options = {
        "from": starter,
        "frequency": None if frequency is None else _quantities.antenna_frequency(frequency),
        "laminate": laminate,
        "slots": slots,
        "thickness": _quantities.optional(thickness, "length"),
        "radius": _quantities.optional(radius, "length"),
    }
    _call.run(Result, "init", options, Inputs().call({}, write=True), paths=[os.fsdecode(folder)])
    return Project.load(folder)
