"""Between shaped arrays and the flat ones of the compiled module."""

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
    filled = np.arange(counts.max(initial=0)) < counts[:, None]
    rows = np.zeros((*filled.shape, 4))
    rows[filled] = momenta.reshape(-1, 4)
    return rows
