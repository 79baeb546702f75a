"""Checks arguments, and gives them the exact types that the compiled module takes."""

import math
import operator
import os
from typing import SupportsFloat, SupportsIndex, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

Array: TypeAlias = NDArray[np.float64]
PathLike: TypeAlias = str | os.PathLike[str]
T = TypeVar("T")


def instance(value: object, kind: type[T], name: str) -> T:
    if not isinstance(value, kind):
        raise InputError(f"{name} must be a {kind.__name__}, not {type(value).__name__}")
    return value


def whole(value: object, name: str) -> int:
    if isinstance(value, bool) or not isinstance(value, SupportsIndex):
        raise InputError(f"{name} must be a whole number, not {value!r}")
    if abs(operator.index(value)) >= 2**31:
        raise InputError(f"{name} is out of range: {value}")
    return operator.index(value)


def number(value: object, name: str) -> float:
    try:
        if isinstance(value, SupportsFloat) and not np.iscomplexobj(np.asarray(value)):
            if math.isfinite(value):
                return float(value)
    except (TypeError, OverflowError):
        pass
    raise InputError(f"{name} must be a finite number, not {value!r}")


def optional_number(value: object, name: str) -> float | None:
    return None if value is None else number(value, name)


def path(value: object, name: str) -> str:
    if not isinstance(value, str | os.PathLike) or "\0" in os.fsdecode(value):
        raise InputError(f"{name} must be a path, not {value!r}")
    return os.fsdecode(value)


def doubles(value: ArrayLike, name: str) -> Array:
    """Contiguous and aligned, and copied only if need be."""
    if np.ma.is_masked(value):
        raise InputError(f"{name} has masked entries; fill them, or leave those rows out")
    try:
        array = np.asarray(value)
        if array.dtype.kind in "biufO":
            return np.require(array, np.float64, ["C", "A"])
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{name} must be an array of real numbers")


def vectors(value: ArrayLike, dim: int, name: str) -> Array:
    """A row of `dim` numbers for each point. In 1D a flat array serves too."""
    array = doubles(value, name)
    if dim == 1 and array.ndim == 1:
        return array.reshape(-1, 1)
    if array.ndim != 2 or array.shape[1] != dim:
        raise InputError(f"{name} must have the shape (n, {dim}), not {array.shape}")
    return array


def scalars(value: ArrayLike, count: int, name: str) -> Array:
    """A number for each of `count` points, or one for all."""
    array = doubles(value, name)
    if array.shape not in ((), (count,)):
        raise InputError(f"{name} must be a number or have the shape ({count},), not {array.shape}")
    return np.full(count, array) if array.ndim == 0 else array
