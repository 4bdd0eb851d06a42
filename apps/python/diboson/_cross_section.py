"""The cross section as a smooth function of the energy, the mass and the width."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Reals
from ._settings import Settings, Source, tell


class CrossSection:
    """σ(√s; M, Γ) in pb with all the physics of the settings, quick enough for a minimiser.

    It holds either `at` some energies or `between` two, and for masses and widths within `reach` GeV of the card's, by
    default a tenth of the width. Making it takes seconds for each energy, until the relative error is `precision`.
    """

    def __init__(
        self,
        *sources: Source,
        at: float | Sequence[float] | Reals | None = None,
        between: tuple[float, float] | None = None,
        precision: float = 1e-4,
        reach: float | None = None,
        threads: int = 0,
    ) -> None:
        if (at is None) == (between is None) or (between is not None and len(between) != 2):
            raise ValueError("give the energies either as at=[...] or as between=(lowest, highest)")
        energies = np.asarray(between if at is None else at, dtype=np.float64).ravel().tolist()
        settings = Settings(*sources)._native
        self._native = _native.CrossSection(settings, energies, at is None, precision, reach, threads)
        mass, width, reach = self._native.domain()
        self.mass = mass
        """The card's mass in GeV."""
        self.width = width
        """The card's width in GeV, whether it is given or computed."""
        self.reach = reach
        """How many GeV the mass and the width may differ from those."""
        self.remarks = tell(self._native.remarks())
        """The notes and warnings about the settings and the precision."""

    def __call__(
        self, sqrt_s: ArrayLike, mass: ArrayLike | None = None, width: ArrayLike | None = None
    ) -> Reals:
        """The cross section. The arguments broadcast as in NumPy, and one that is out of range is a `ValueError`."""
        return self._evaluate(sqrt_s, mass, width, column=0)

    def error(
        self, sqrt_s: ArrayLike, mass: ArrayLike | None = None, width: ArrayLike | None = None
    ) -> Reals:
        """Its numerical error."""
        return self._evaluate(sqrt_s, mass, width, column=1)

    def _evaluate(
        self, sqrt_s: ArrayLike, mass: ArrayLike | None, width: ArrayLike | None, column: int
    ) -> Reals:
        arguments = np.broadcast_arrays(
            sqrt_s, self.mass if mass is None else mass, self.width if width is None else width
        )
        rows = np.stack(arguments, axis=-1).astype(np.float64)
        return self._native.at(rows.ravel())[column::2].reshape(rows.shape[:-1])[()]
