"""The sampler, the kernel and the matrix element on arrays."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Reals, checked, padded
from ._settings import Settings, Source


class Parts:
    """Single parts of these settings, for the four PDG codes `ids` in the order in which events have them."""

    def __init__(self, *sources: Source, ids: Sequence[int]) -> None:
        self._native = _native.Parts(Settings(*sources)._native, ids)
        self.sampler_dimensions, self.kernel_dimensions = self._native.dimensions()

    def sample(self, sqrt_s: ArrayLike, unit: ArrayLike) -> tuple[Reals, Reals]:
        """Maps (n, sampler_dimensions) uniform numbers to fermions (n, 4, 4) that share `sqrt_s` at rest.

        Also returns their weights, one over their density in phase space. Where a weight is zero, so are they.
        """
        unit = checked("unit", unit, None, self.sampler_dimensions)
        energies = checked("sqrt_s", np.broadcast_to(sqrt_s, len(unit)), len(unit))
        fermions, weights = self._native.sample(energies, unit.ravel())
        return fermions.reshape(-1, 4, 4), weights

    def density(self, fermions: ArrayLike) -> Reals:
        """The density with which `sample` gives these fermions."""
        return self._native.density(checked("fermions", fermions, None, 4, 4).ravel())

    def radiate(self, unit: ArrayLike, seed: int) -> tuple[Reals, Reals]:
        """Draws the beams' photons (n, any, 4), padded with zeros, and their weights with the form factor.

        (n, kernel_dimensions) uniform numbers give the main choices, the energy loss first, and `seed` all else.
        """
        unit = checked("unit", unit, None, self.kernel_dimensions)
        photons, counts, weights = self._native.radiate(len(unit), unit.ravel(), seed)
        return padded(photons, counts), weights

    def matrix_element(self, fermions: ArrayLike) -> Reals:
        """The lowest-order |M|² in 1/GeV⁴ of fermions (n, 4, 4) at rest, averaged over the beams' spins."""
        return self._native.matrix_element(checked("fermions", fermions, None, 4, 4).ravel())
