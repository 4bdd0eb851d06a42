"""Weights that take events from one card to another."""

from typing import Literal

import numpy as np

from . import _native
from ._arrays import Reals, checked
from ._events import HardProcess
from ._settings import Settings, Source, tell


class Reweighter:
    """The ratio of two cross sections, event by event: with `changes` to the events' own `settings`, and without.

    A change that is more than a weight is refused.
    """

    def __init__(
        self,
        settings: Source,
        *changes: Source,
        method: Literal["exact", "approximate", "averaged"] = "exact",
    ) -> None:
        before, after = Settings(settings), Settings(settings, *changes)
        self._native = _native.Reweighter(before._native, after._native, method)
        self.remarks = tell(self._native.remarks())
        """The notes and warnings about the changed settings."""

    def __call__(self, hard: HardProcess) -> Reals:
        """The factors on the weights of these events."""
        count = len(hard.beams)
        ids = checked("ids", hard.ids, count, None).astype(np.int32)
        of_decays = np.zeros((count, 0)) if hard.photons_per_decay is None else hard.photons_per_decay
        return self._native.weights(
            checked("beams", hard.beams, count, 4).ravel(),
            ids.ravel(),
            checked("fermions", hard.fermions, count, ids.shape[1], 4).ravel(),
            checked("beam_photons", hard.beam_photons, count, None, 4).ravel(),
            checked("pair_photons", hard.pair_photons, count, None, 4).ravel(),
            checked("photons_per_decay", of_decays, count, None).astype(np.int64).ravel().tolist(),
        )
