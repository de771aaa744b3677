"""What the jobs give."""

import json
import os
from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from . import _core, _diagnostics
from ._drawing import Board, images, page, preformatted
from ._network import Network
from ._pattern import Pattern, cut_of, table_of
from ._table import Table


class Result(Mapping[str, Any]):
    """A job's result: a mapping with the keys of the command's JSON, which prints as the command's text.

    The paths in either are where the files go once they are written.
    """

    def __init__(self, native: _core.Outcome, name: str, table: tuple[str, ...]) -> None:
        self._native, self._name, self._table = native, name, table
        self.warnings = _diagnostics.parse(native.warnings())
        """Reasons to doubt the result."""

    @cached_property
    def _data(self) -> dict[str, Any]:
        return dict(json.loads(self._native.json()))

    def __getitem__(self, key: str) -> Any:
        return self._data[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._data)

    def __len__(self) -> int:
        return len(self._data)

    @property
    def is_met(self) -> bool:
        """False if a design rule, a goal or a limit is missed, where the command would end with status 3."""
        return self._native.is_met()

    @cached_property
    def files(self) -> dict[str, bytes]:
        """The job's files, by their paths from its output folder."""
        return dict(self._native.files())

    def write(self, folder: str | os.PathLike[str] | None = None, *, force: bool = False) -> Path:
        """Writes the files whole or not at all, into `output/<name>` by default, and gives the folder.

        Only `force` replaces a file that you added or edited.
        """
        path = self._native.folder() if folder is None else Path(folder)
        self._native.write(path, force)
        return path

    def table(self, *keys: str) -> Table:
        """The list of objects that `keys` lead to, as a table. With no keys, it is the job's main one."""
        rows: Any = self._data
        for key in keys or self._table:
            rows = rows[key]
        if isinstance(rows, dict):
            is_keyed = all(isinstance(row, dict) for row in rows.values())
            rows = [{"name": name, **row} for name, row in rows.items()] if is_keyed else [rows]
        return Table.from_rows(rows)

    def __repr__(self) -> str:
        return self._native.text()


class NetworkResult(Result):
    """The result of `sparams`."""

    @cached_property
    def network(self) -> Network:
        """The network after its operations."""
        return Network(self._native.networks()[0], self._name)


class PatternResult(Result):
    """The result of `pattern` or `gain`."""

    @cached_property
    def patterns(self) -> list[Pattern]:
        """By rising frequency."""
        return [Pattern(native, self._name) for native in self._native.patterns()]


class Calibration(Result):
    """The result of `calibrate`."""

    @cached_property
    def devices(self) -> list[Network]:
        """The corrected devices, in the order in which they were given."""
        names = (Path(name).stem for name in self.files)
        return [Network(native, name) for native, name in zip(self._native.networks(), names, strict=False)]


class Prediction(Result):
    """What the solver predicts."""

    @cached_property
    def network(self) -> Network:
        """Port 1 is the feed, and any port 2 is the load."""
        return Network(self._native.networks()[0], f"{self._name} (predicted)")

    @property
    def divider(self) -> Network | None:
        """The divider alone, if the antenna has one."""
        return next((Network(own, f"{self._name} divider (predicted)") for own in self._native.networks()[1:]), None)

    @cached_property
    def patterns(self) -> list[Pattern]:
        """The H-plane at each frequency, as realised gain."""
        return [Pattern(native, f"{self._name} H-plane (predicted)") for native in self._native.patterns()]

    @property
    def e_plane(self) -> Pattern | None:
        """The E-plane at the frequency that is nearest to the centre. A quick prediction has none."""
        sphere = self._native.sphere()
        return Pattern(sphere[0], f"{self._name} E-plane (predicted)") if sphere else None

    @property
    def sphere(self) -> Table | None:
        """The realised gain at that frequency, against elevation and azimuth."""
        if not (sphere := self._native.sphere()):
            return None
        elevations, cuts = zip(*sphere[1], strict=True)
        return table_of([cut_of("", levels) for levels in cuts], "elevation_deg", list(elevations), "azimuth_deg")

    @property
    def excitations(self) -> Table:
        """Each slot's voltage and active admittance at each frequency."""
        names = ("frequency_hz", "guide", "slot", "voltage_re", "voltage_im", "conductance", "susceptance")
        rows = ((*place, *parts) for *place, parts in self._native.excitations())
        return Table(dict(zip(names, zip(*rows, strict=True), strict=True)))

    def _repr_html_(self) -> str:
        centre = self.e_plane
        wanted = centre.frequency_hz if centre else self.patterns[len(self.patterns) // 2].frequency_hz
        shown = [own for own in [*self.patterns, centre] if own and own.frequency_hz == wanted]
        sweep = images(self.network._native.plots(self.network.name)[:1]) if len(self.patterns) > 1 else ""
        return preformatted(repr(self)) + sweep + "".join(own._repr_html_() for own in shown)


class Package(Result):
    """The files for the shop, and the rule check."""

    @property
    def board(self) -> Board:
        previews = (data for name, data in self.files.items() if name.startswith("fab/") and name.endswith(".svg"))
        return Board(next(previews).decode())

    def _repr_html_(self) -> str:
        return images([("The board", self.board.svg.encode())]) + preformatted(repr(self))


class Report(Result):
    """The result of `report` or `compare`."""

    @property
    def html(self) -> str:
        return self.files["report.html"].decode()

    @property
    def pdf(self) -> bytes:
        return self.files["report.pdf"]

    def _repr_html_(self) -> str:
        return page(self.html)


class Run(Report, Package, Prediction):
    """The result of the main job, with the keys "fab", "predict" and "report"."""
