"""The keywords that several jobs share. Each is the command-line option of the same name."""

from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any, Literal, TypeAlias, TypedDict

from . import _quantities
from ._call import Inputs, Running, Source
from ._quantities import Quantity

Level: TypeAlias = float | Source
"""A figure in dB, text such as "17.85 dBd", or a file or data with a level at each frequency."""


class Reading(TypedDict, total=False):
    """What pattern files leave unsaid."""

    frequency: Quantity
    frequency_unit: Literal["Hz", "kHz", "MHz", "GHz"]
    angle_column: str | int
    level_column: str | int
    cross_column: str | int
    angle_unit: Literal["deg", "rad"]
    level_unit: Literal["db", "power", "amplitude"]
    scale: Literal["relative", "gain", "directivity"]
    angle_pair: Literal["theta-phi", "phi-theta", "az-el", "el-az"]
    polarisation: str
    cross_file: Source | Sequence[Source]
    select: Mapping[str, float]
    gate: tuple[Quantity, Quantity]


class Side(Reading, total=False):
    """What the files of one side of a comparison leave unsaid."""

    normal_at: Quantity
    e_normal_at: Quantity
    angles_toward: Literal["load", "feed"]
    h_plane: str
    e_plane: str
    trace: Mapping[str, str]


class Range(TypedDict, total=False):
    """The range that levels were received on."""

    method: Literal["comparison", "known-antenna", "two-antenna", "three-antenna", "direct"]
    horn_gain: Level
    horn_level: Level | Sequence[Level]
    horn_gain_is: Literal["realised", "accepted"]
    pair_ac: Level
    pair_bc: Level
    distance: Quantity
    aperture: Quantity
    thru: Level
    cable_loss: Level
    reflection: Level
    horn_reflection: Level
    port_reflection: Level
    uncertainty: str | Sequence[str]
    uncertainty_table: Source


class PatternKeywords(Reading, Running, total=False):
    pass


class GainKeywords(Reading, Range, Running, total=False):
    pass


class CompareKeywords(Side, Range, Running, total=False):
    pass


def _take(keywords: dict[str, Any], group: type) -> dict[str, Any]:
    """Removes those of `group` from `keywords`, and gives the ones that are not None."""
    taken = {key: keywords.pop(key, None) for key in group.__annotations__}
    return {key: value for key, value in taken.items() if value is not None}


def unit_size(unit: str | None) -> float | None:
    return None if unit is None else _quantities.value(f"1 {unit}", "frequency")


def pairs(mapping: Mapping[str, Any] | None) -> list[tuple[str, Any]]:
    return list((mapping or {}).items())


def level(given: Level, inputs: Inputs, unit: str = "dB") -> str:
    return f"{float(given)!r}{unit}" if isinstance(given, Real) else inputs.path(given)


def directivity(given: Level | Sequence[Source] | None, inputs: Inputs) -> list[str]:
    return [level(one, inputs, "dBi") for one in _quantities.several(given)]


def reading(keywords: dict[str, Any], inputs: Inputs) -> dict[str, Any]:
    own = _take(keywords, Reading)
    words = ("angle_unit", "level_unit", "scale", "angle_pair", "polarisation")
    options: dict[str, Any] = {key: own[key].lower() for key in words if key in own}
    options |= {key: str(own[key]) for key in ("angle_column", "level_column", "cross_column") if key in own}
    if "frequency" in own:
        options["frequency"] = _quantities.antenna_frequency(own["frequency"])
    if "gate" in own:
        start, stop = (_quantities.value(end, "time") for end in own["gate"])
        options["gate"] = {"start": start, "stop": stop}
    return options | {
        "frequency_unit": unit_size(own.get("frequency_unit")),
        "cross_files": inputs.paths(own.get("cross_file")),
        "select": pairs(own.get("select")),
    }


def side(files: Source | Sequence[Source] | None, keywords: dict[str, Any], inputs: Inputs) -> dict[str, Any]:
    options = {"files": inputs.paths(files), "reading": reading(keywords, inputs)}
    own = _take(keywords, Side)
    angles = {key: _quantities.optional(own.pop(key, None), "angle") for key in ("normal_at", "e_normal_at")}
    return {"traces": pairs(own.pop("trace", None)), **options, **angles, **own}


def of_range(keywords: dict[str, Any], inputs: Inputs) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for key, given in _take(keywords, Range).items():
        if key in ("method", "horn_gain_is"):
            options[key] = given
        elif key in ("distance", "aperture"):
            options[key] = _quantities.value(given, "length")
        elif key == "uncertainty":
            options[key] = _quantities.several(given)
        elif key == "horn_level":
            options[key] = [level(one, inputs) for one in _quantities.several(given)]
        else:
            options[key] = level(given, inputs, "dBi" if key == "horn_gain" else "dB")
    return options
