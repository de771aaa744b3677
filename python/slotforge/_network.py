"""S-parameters."""

import json
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _core, _quantities
from ._arrays import Complexes, Reals
from ._diagnostics import Diagnostic, option_error, warn
from ._drawing import images
from ._quantities import Quantity
from ._table import Table, optional_module


class Network:
    """The S-parameters of a device over frequency: measured, simulated or predicted.

    `read_network` reads one from a file, and `from_arrays` and `from_skrf` take your own.
    """

    def __init__(self, native: _core.Network, name: str) -> None:
        self._native = native
        self.name = name
        """What plots and reports call it."""

    @classmethod
    def from_arrays(
        cls, frequencies_hz: ArrayLike, s: ArrayLike, z0: ArrayLike = 50.0, *, waves: str = "power", name: str = "Network"
    ) -> "Network":
        """`s` has the shape (frequencies, ports, ports), or (frequencies,) for one port.

        `z0` is one impedance, one for each port, or has the shape (frequencies, ports). `waves` is scikit-rf's `s_def`.
        """
        frequencies, matrices = _arrays.vector(frequencies_hz, "frequencies_hz"), _arrays.checked(s, "s", np.complex128)
        if matrices.ndim == 1:
            matrices = matrices.reshape(-1, 1, 1)
        if matrices.ndim != 3 or matrices.shape[:2] != (len(frequencies), matrices.shape[2]):
            raise option_error(f"`s` has the shape {matrices.shape}", f"give it the shape ({len(frequencies)}, ports, ports)")
        impedances = _arrays.checked(z0, "z0", np.complex128)
        try:
            impedances = np.broadcast_to(impedances, matrices.shape[:2])
        except ValueError:
            raise option_error(f"`z0` has the shape {impedances.shape}", "give one impedance, or one for each port") from None
        arrays = (frequencies.tobytes(), matrices.tobytes(), impedances.tobytes())
        return cls(_core.Network.from_arrays(matrices.shape[1], *arrays, waves), name)

    @classmethod
    def from_skrf(cls, network: Any) -> "Network":
        """From a `skrf.Network`, with its reference impedances and its definition of the waves."""
        return cls.from_arrays(network.f, network.s, network.z0, waves=network.s_def, name=network.name or "Network")

    def to_skrf(self) -> Any:
        """A `skrf.Network`. It warns of parameters that have no phase or were not measured."""
        skrf, figures = optional_module("skrf", "scikit-rf"), self.metrics()
        for key, problem in [("magnitude_only", "no phase, so it is given as zero"), ("missing", "not measured, so NaN")]:
            if figures[key]:
                warn([Diagnostic("data", f"{', '.join(figures[key])}: {problem}", place=self.name)])
        sweep = skrf.Frequency.from_f(self.frequencies_hz, unit="Hz")
        sweep.unit = "GHz"
        return skrf.Network(frequency=sweep, s=self.s, z0=self.z0, s_def=self._native.waves(), name=self.name)

    @property
    def ports(self) -> int:
        return self._native.ports()

    @property
    def frequencies_hz(self) -> Reals:
        return _arrays.reals(self._native.frequencies())

    @property
    def s(self) -> Complexes:
        """By frequency, the port that a wave leaves, and the port that is driven. What was not measured is NaN."""
        return _arrays.complexes(self._native.s()).reshape(-1, self.ports, self.ports)

    @property
    def z0(self) -> Complexes:
        """The reference impedances, by frequency and port."""
        return _arrays.complexes(self._native.references()).reshape(-1, self.ports)

    def metrics(self, at: Quantity | None = None) -> dict[str, Any]:
        """The JSON of `slotforge sparams`, with the matrix and the losses `at` a frequency if one is given."""
        return dict(json.loads(self._native.figures(_quantities.optional(at, "frequency"))[0]))

    def table(self) -> Table:
        """The frequencies, and the real and imaginary part of each parameter."""
        s, joint = self.s, "_" if self.ports > 9 else ""
        columns = {"frequency_hz": self.frequencies_hz}
        for to, source in np.ndindex(self.ports, self.ports):
            name = f"s{to + 1}{joint}{source + 1}"
            columns |= {f"{name}_re": s[:, to, source].real, f"{name}_im": s[:, to, source].imag}
        return Table(columns)

    def flip(self) -> "Network":
        """With its ports numbered in reverse."""
        return Network(self._native.flip(), self.name)

    def renormalise(self, z0: ArrayLike) -> "Network":
        """Referred to one impedance, or to one for each port."""
        return Network(self._native.renormalise(_arrays.checked(z0, "z0", np.complex128).tobytes()), self.name)

    def interpolate(self, frequencies_hz: ArrayLike) -> "Network":
        return Network(self._native.interpolate(_arrays.vector(frequencies_hz, "frequencies_hz").tobytes()), self.name)

    def cascade(self, other: "Network") -> "Network":
        """With `other` joined to its port 2."""
        return Network(self._native.cascade(other._native), self.name)

    def deembed(self, left: "Network | None" = None, right: "Network | None" = None) -> "Network":
        """Without the two-ports `left` and `right`. Port 2 of the first and port 1 of the second face the device."""
        return Network(self._native.deembed(left._native if left else None, right._native if right else None), self.name)

    def to_touchstone(self) -> str:
        return self._native.to_touchstone(self.name)

    def __repr__(self) -> str:
        return f"{self.name}\n{self._native.figures(None)[1]}".rstrip()

    def _repr_html_(self) -> str:
        return images(self._native.plots(self.name))
