"""Between shaped arrays and the flat ones of the compiled module."""

import importlib
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Reals: TypeAlias = NDArray[np.float64]
Arrays: TypeAlias = dict[str, NDArray[Any]]


def checked(name: str, values: ArrayLike, *shape: int | None) -> Reals:
    """`values` as a contiguous array of this shape, in which None is any length."""
    array = np.ascontiguousarray(values, dtype=np.float64)
    fits = (wanted in (None, length) for wanted, length in zip(shape, array.shape, strict=True))
    if array.ndim != len(shape) or not all(fits):
        raise ValueError(
            f"`{name}` has the shape {array.shape}, but must have {shape}".replace("None", "any")
        )
    return array


def padded(momenta: Reals, counts: NDArray[np.int64]) -> Reals:
    """A row for each count, with so many of the momenta and then zeros."""
    width = counts.max(initial=0)
    rows = np.zeros((len(counts), width, 4))
    shifts = np.arange(len(counts)) * width - (np.cumsum(counts) - counts)
    # As single items of 32 bytes, momenta are copied several times faster.
    items = momenta.ravel().view("V32")
    rows.ravel().view("V32")[np.arange(len(items)) + np.repeat(shifts, counts)] = items
    return rows


def whole(name: str, count: float) -> int:
    """A `count` that may be written as 1e3."""
    if not (count >= 0 and float(count).is_integer()):
        raise ValueError(f"`{name}` is {count}, but must be a whole number that is not negative")
    return int(count)


def optional(package: str) -> Any:
    """A package that only conversions need."""
    try:
        return importlib.import_module(package)
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(
            f"this conversion needs the package {package}: pip install {package}"
        ) from error
