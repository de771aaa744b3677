"""The jobs that work on files of measurements and simulations. `slotforge COMMAND --help` explains each keyword."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _call, _core, _keywords, _quantities
from ._call import Inputs, PathLike, Running, Source
from ._diagnostics import OptionError, option_error
from ._keywords import CompareKeywords, GainKeywords, Level, PatternKeywords, Reading, Side
from ._network import Network
from ._pattern import Pattern
from ._project import Project
from ._quantities import Quantity, optional, several, value
from ._results import Calibration, NetworkResult, PatternResult, Report

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _native(project: Project | PathLike | None) -> _core.Project | None:
    if project is None:
        return None
    return (project if isinstance(project, Project) else Project.load(project))._native


def _title(paths: Sequence[str]) -> str:
    """What to call the data of `paths`. Synthetic data keep that word."""
    if len(paths) == 1:
        return Path(paths[0]).stem
    return "Synthetic pattern" if any("synthetic" in Path(path).name.lower() for path in paths) else "Pattern"


def _ports(parameter: str) -> tuple[int, int]:
    if not (found := re.fullmatch(r"[Ss]?(?:([1-9])([1-9])|([1-9]\d*)_([1-9]\d*))", parameter)):
        raise option_error(f"{parameter!r} is not an S-parameter", "write one such as S11, S21 or S10_2")
    to, source = (int(digits) - 1 for digits in found.groups() if digits)
    return to, source


def _span(ends: tuple[Quantity, Quantity]) -> dict[str, list[float]]:
    try:
        return {"time": [value(end, "time") for end in ends]}
    except OptionError:
        return {"distance": [value(end, "length") for end in ends]}


def read_network(
    path: PathLike,
    *,
    select: Mapping[str, float] | None = None,
    trace: Mapping[str, str] | None = None,
    frequency_unit: Literal["Hz", "kHz", "MHz", "GHz"] | None = None,
    level_unit: Literal["db", "linear"] | None = None,
) -> Network:
    """Reads Touchstone, CITI, MDIF, or a table of S-parameters from an analyser or a simulator."""
    return sparams(path, select=select, trace=trace, frequency_unit=frequency_unit, level_unit=level_unit).network


def read_patterns(files: PathLike | Sequence[PathLike], **reading: Unpack[Reading]) -> list[Pattern]:
    """Reads the pattern files of chambers and simulators, and gives one pattern for each frequency."""
    return pattern(files, **reading).patterns


def sparams(
    file: Source,
    *,
    at: Quantity | None = None,
    select: Mapping[str, float] | None = None,
    trace: Mapping[str, str] | None = None,
    frequency_unit: Literal["Hz", "kHz", "MHz", "GHz"] | None = None,
    level_unit: Literal["db", "linear"] | None = None,
    interpolate: Source | None = None,
    deembed_left: Source | None = None,
    deembed_right: Source | None = None,
    cascade: Source | Sequence[Source] | None = None,
    flip: bool = False,
    renormalise: ArrayLike | None = None,
    gate: tuple[Quantity, Quantity] | None = None,
    gate_only: str | Sequence[str] | None = None,
    kaiser: bool = False,
    impulse: str | None = None,
    along: Project | PathLike | None = None,
    permittivity: float | None = None,
    cutoff: Quantity | None = None,
    delay: Quantity = 0.0,
    plot: bool = False,
    export: PathLike | None = None,
    touchstone: Literal[1, 2] | None = None,
    **running: Unpack[Running],
) -> NetworkResult:
    """Summarises, transforms or converts S-parameters. A `gate` of plain numbers is in seconds. An `export` is written."""
    inputs = Inputs()
    path = inputs.path(file)
    if level_unit is not None and level_unit.lower() not in ("db", "linear"):
        raise option_error(f"{level_unit!r} is not a unit of levels", 'give "db" or "linear"')
    impedances = _arrays.checked([] if renormalise is None else renormalise, "renormalise", np.complex128)
    options = {
        "reading": {
            "select": _keywords.pairs(select),
            "traces": _keywords.pairs(trace),
            "frequency_unit": _keywords.unit_size(frequency_unit),
            "decibels": level_unit and level_unit.lower() == "db",
        },
        "interpolate": inputs.optional(interpolate),
        "deembed_left": inputs.optional(deembed_left),
        "deembed_right": inputs.optional(deembed_right),
        "cascade": inputs.paths(cascade),
        "flip": flip,
        "renormalise": [(z.real, z.imag) for z in impedances.ravel()],
        "time": {
            "gate": None if gate is None else _span(gate),
            "gate_only": [_ports(parameter) for parameter in several(gate_only)],
            "kaiser": kaiser,
            "impulse": None if impulse is None else _ports(impulse),
            "permittivity": permittivity,
            "cutoff": optional(cutoff, "frequency"),
            "delay": value(delay, "time"),
        },
        "at": optional(at, "frequency"),
        "plot": plot,
        "export": inputs.optional(export),
        "touchstone": touchstone,
    }
    call = inputs.call(running, write=export is not None)
    return _call.run(NetworkResult, "sparams", options, call, name=_title([path]), project=_native(along), paths=[path])


def pattern(
    files: Source | Sequence[Source],
    *,
    normal_at: Quantity = 0.0,
    angles_toward: Literal["load", "feed"] = "load",
    directivity: Level | Sequence[Source] | None = None,
    plot: bool = False,
    **keywords: Unpack[PatternKeywords],
) -> PatternResult:
    """The beam angle, beamwidth, side lobes and steering of patterns."""
    inputs, rest = Inputs(), dict[str, Any](keywords)
    paths = inputs.paths(files)
    options = {
        "normal_at": value(normal_at, "angle"),
        "angles_toward": angles_toward,
        "plot": plot,
        "directivity": _keywords.directivity(directivity, inputs),
        "reading": _keywords.reading(rest, inputs),
    }
    return _call.run(PatternResult, "pattern", options, inputs.call(rest), name=_title(paths), paths=paths)


def gain(
    files: Source | Sequence[Source] | None = None,
    *,
    s21: Quantity | None = None,
    trace: Mapping[str, str] | None = None,
    directivity: Level | Sequence[Source] | None = None,
    project: Project | PathLike | None = None,
    sparams: Source | None = None,
    line_loss: str | None = None,
    line_length: Quantity | None = None,
    transition_loss: Quantity | None = None,
    **keywords: Unpack[GainKeywords],
) -> PatternResult:
    """Realised gain and efficiency, by comparison with a standard gain horn or by Friis's formula."""
    inputs, rest = Inputs(), dict[str, Any](keywords)
    paths = inputs.paths(files)
    options = {
        "s21": optional(s21, "level"),
        "traces": _keywords.pairs(trace),
        "directivity": _keywords.directivity(directivity, inputs),
        "sparams": inputs.optional(sparams),
        "line_loss": line_loss,
        "line_length": optional(line_length, "length"),
        "transition_loss": optional(transition_loss, "level"),
        "range": _keywords.of_range(rest, inputs),
        "reading": _keywords.reading(rest, inputs),
    }
    return _call.run(PatternResult, "gain", options, inputs.call(rest), name=_title(paths), project=_native(project), paths=paths)


def calibrate(
    devices: Source | Sequence[Source] | None = None,
    *,
    thru: Source | None = None,
    line: Mapping[Quantity, Source] | Sequence[tuple[Quantity, Source]] = (),
    loss: Mapping[Quantity, Quantity] | Sequence[tuple[Quantity, Quantity]] = (),
    reflect: Source | Sequence[Source] | None = None,
    reflect_kind: Literal["short", "open"] | None = None,
    reflect_offset: Quantity | None = None,
    plane: Quantity | None = None,
    switch_terms: Source | Sequence[Source] | None = None,
    slot: Source | None = None,
    project: Project | PathLike | None = None,
    permittivity: float | None = None,
    width: Quantity | None = None,
    via_drill: Quantity | None = None,
    via_pitch: Quantity | None = None,
    cutoff: Quantity | None = None,
    thickness: Quantity | None = None,
    thru_length: Quantity | None = None,
    **running: Unpack[Running],
) -> Calibration:
    """TRL, line loss, permittivity and a slot's admittance. `line` and `loss` pair each length with its data."""

    def by_length(given: Any) -> list[tuple[float, Any]]:
        return [(value(length, "length"), own) for length, own in (given.items() if isinstance(given, Mapping) else given)]

    inputs = Inputs()
    paths = inputs.paths(devices)
    lengths = dict(reflect_offset=reflect_offset, plane=plane, width=width, via_drill=via_drill, via_pitch=via_pitch)
    lengths |= dict(thickness=thickness, thru_length=thru_length)
    options = {
        **{key: optional(own, "length") for key, own in lengths.items()},
        "thru": inputs.optional(thru),
        "line": [(length, inputs.path(own)) for length, own in by_length(line)],
        "loss": [(length, value(own, "level")) for length, own in by_length(loss)],
        "reflect": inputs.paths(reflect),
        "reflect_kind": reflect_kind,
        "switch_terms": inputs.paths(switch_terms),
        "slot": inputs.optional(slot),
        "permittivity": permittivity,
        "cutoff": optional(cutoff, "frequency"),
    }
    return _call.run(Calibration, "calibrate", options, inputs.call(running), project=_native(project), paths=paths)


def compare(
    measured: Source | Sequence[Source] | None = None,
    simulated: Source | Sequence[Source] | None = None,
    *,
    name: str | None = None,
    at: Quantity | None = None,
    directivity: Level | Sequence[Source] | None = None,
    of_simulated: Side | None = None,
    **keywords: Unpack[CompareKeywords],
) -> Report:
    """The report of any antenna's measured and simulated data, with no project.

    The keywords on reading and on angles are for the measured side, and `of_simulated` holds the same for the other.
    """
    inputs, rest, other = Inputs(), dict[str, Any](keywords), dict[str, Any](of_simulated or {})
    options = {
        "measured": _keywords.side(measured, rest, inputs),
        "simulated": _keywords.side(simulated, other, inputs),
        "name": name,
        "at": None if at is None else _quantities.antenna_frequency(at),
        "directivity": _keywords.directivity(directivity, inputs),
        "range": _keywords.of_range(rest, inputs),
    }
    for key in other:
        raise TypeError(f"`of_simulated` has the unexpected key {key!r}")
    return _call.run(Report, "compare", options, inputs.call(rest))
