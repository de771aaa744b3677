"""Radiation patterns."""

import json
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _core, _diagnostics, _quantities
from ._arrays import Reals
from ._drawing import images
from ._quantities import Quantity
from ._table import Table


@dataclass(frozen=True, eq=False)
class Cut:
    """Levels in dB against one angle, which rises."""

    label: str
    angles_deg: Reals
    co_db: Reals
    cross_db: Reals | None


def cut_of(label: str, levels: tuple[bytes, bytes, bytes | None]) -> Cut:
    angles, co, cross = levels
    return Cut(label, _arrays.reals(angles), _arrays.reals(co), None if cross is None else _arrays.reals(cross))


def table_of(cuts: list[Cut], name: str, keys: list[Any], angle: str) -> Table:
    """All of `cuts`, told apart by their `keys` in the column `name`."""
    cross = [np.full(len(cut.co_db), np.nan) if cut.cross_db is None else cut.cross_db for cut in cuts]
    return Table(
        {
            name: np.repeat(keys, [len(cut.co_db) for cut in cuts]),
            angle: np.concatenate([cut.angles_deg for cut in cuts]),
            "co_db": np.concatenate([cut.co_db for cut in cuts]),
            "cross_db": np.concatenate(cross),
        }
    )


class Pattern:
    """The cuts of a pattern at one frequency: measured, simulated or predicted.

    `read_patterns` reads them from files, and `from_cut` takes your own.
    """

    def __init__(self, native: _core.Pattern, name: str) -> None:
        self._native = native
        self.name = name
        """What plots and reports call it. `compare` finds a plane by a name such as "E-plane"."""

    @classmethod
    def from_cut(
        cls,
        angles_deg: ArrayLike,
        levels_db: ArrayLike,
        cross_db: ArrayLike | None = None,
        *,
        frequency: Quantity | None = None,
        scale: Literal["relative", "gain", "directivity"] = "relative",
        name: str = "Pattern",
    ) -> "Pattern":
        """The angles may come in any order, as in a file. With the `scale` "gain", the levels are realised gain in dBi."""
        native, warnings = _core.Pattern.from_cut(
            _arrays.vector(angles_deg, "angles_deg").tobytes(),
            _arrays.vector(levels_db, "levels_db").tobytes(),
            None if cross_db is None else _arrays.vector(cross_db, "cross_db").tobytes(),
            None if frequency is None else _quantities.antenna_frequency(frequency),
            json.dumps(scale),
        )
        _diagnostics.warn(_diagnostics.parse(warnings))
        return cls(native, name)

    @property
    def frequency_hz(self) -> float | None:
        return self._native.frequency()

    @property
    def scale(self) -> str:
        """What the levels stand for: "relative", "gain" or "directivity"."""
        return self._native.scale()

    @property
    def cuts(self) -> list[Cut]:
        return [cut_of(*cut) for cut in self._native.cuts()]

    @property
    def main_cut(self) -> Cut:
        """The cut through the peak."""
        return cut_of(*(self._native.main_cut() or self._native.cuts()[0]))

    def metrics(self) -> dict[str, Any]:
        """One frequency of the JSON of `slotforge pattern`, with keys such as "hpbw_deg" and "sll_db".

        A figure that the data cannot give has no key, and "absent" holds the reason.
        """
        figures, warnings = self._native.figures()
        _diagnostics.warn(_diagnostics.parse(warnings))
        return dict(json.loads(figures))

    def table(self) -> Table:
        cuts = self.cuts
        return table_of(cuts, "cut", [cut.label for cut in cuts], "angle_deg")

    def to_csv(self) -> str:
        return self._native.to_csv(self.name)

    def __repr__(self) -> str:
        at = "" if self.frequency_hz is None else f" at {self.frequency_hz / 1e9:g} GHz"
        return f"<Pattern {self.name!r}{at}>"

    def _repr_svg_(self) -> str:
        return self._native.plots(self.name)[0][1].decode()

    def _repr_html_(self) -> str:
        return images(self._native.plots(self.name))
