"""NumPy's arrays to and from the native module."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._diagnostics import option_error

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]


def checked(values: ArrayLike, name: str, dtype: type = np.float64) -> NDArray[Any]:
    """`values` as an array of `dtype`. A masked value becomes NaN, and an imaginary part is never dropped."""
    try:
        if dtype is np.float64 and np.iscomplexobj(values):
            raise TypeError("they are complex")
        if isinstance(values, np.ma.MaskedArray):
            values = np.ma.filled(values.astype(dtype), np.nan)
        return np.asarray(values, dtype=dtype)
    except (TypeError, ValueError) as error:
        raise option_error(f"`{name}` must be {np.dtype(dtype).name} numbers: {error}") from None


def vector(values: ArrayLike, name: str) -> Reals:
    array = checked(values, name)
    if array.ndim != 1:
        raise option_error(f"`{name}` must have one dimension, and has the shape {array.shape}")
    return array


def reals(data: bytes) -> Reals:
    return np.frombuffer(data, dtype=np.float64).copy()


def complexes(data: bytes) -> Complexes:
    return np.frombuffer(data, dtype=np.complex128).copy()
