"""Quantities as numbers or as text with a unit."""

import math
from collections.abc import Iterable
from typing import Any, SupportsFloat, TypeAlias

import numpy as np

from . import _core
from ._diagnostics import option_error

Quantity: TypeAlias = SupportsFloat | str
"""A number in SI units, degrees or dB, or text such as "25 GHz"."""

# No guide works below this, so a smaller number is in GHz by mistake.
_LOWEST_HZ = 1e6


def value(given: Quantity, dimension: str) -> float:
    number = _core.quantity(given, dimension) if isinstance(given, str) else float(given)
    if not math.isfinite(number):
        raise option_error(f"{given} is not a finite {dimension}")
    return number


def optional(given: Quantity | None, dimension: str) -> float | None:
    return None if given is None else value(given, dimension)


def antenna_frequency(given: Quantity) -> float:
    hertz = value(given, "frequency")
    if 0 < hertz < _LOWEST_HZ and not isinstance(given, str):
        raise option_error(f"{hertz:g} Hz is no antenna's frequency", f'numbers are in Hz: write {hertz:g}e9 or "{hertz:g} GHz"')
    return hertz


def several(given: Any) -> list[Any]:
    """One thing or many, as a list."""
    if given is None:
        return []
    is_many = isinstance(given, Iterable) and not isinstance(given, str | bytes) and not hasattr(given, "z0")
    return list(given) if is_many and (not isinstance(given, np.ndarray) or given.ndim > 0) else [given]
