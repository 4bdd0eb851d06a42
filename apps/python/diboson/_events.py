"""Batches of events as arrays."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from ._arrays import Arrays, Reals, padded


@dataclass(frozen=True)
class HardProcess:
    """All that a weight depends on, for n events, in the laboratory and before any afterburner."""

    beams: Reals
    """(n, 4): the sum of the beams' momenta."""
    ids: NDArray[np.int32]
    """(n, m): the PDG codes of the m outgoing particles. For a W pair, they are fermion and antifermion of
    the W-, then those of the W+."""
    fermions: Reals
    """(n, m, 4): their momenta."""
    beam_photons: Reals
    """(n, any, 4): the photons of the beams, or all if their origin is unknown, padded with zeros."""
    pair_photons: Reals
    """(n, any, 4): the same for the photons of the outgoing particles, such as the W pair."""
    photons_per_decay: NDArray[np.int64] | None = None
    """(n, 2), if the decays radiate before the weights: how many of the `pair_photons` each has radiated."""

    @classmethod
    def _of(cls, arrays: Arrays) -> Self:
        (outgoing,) = arrays["outgoing"].tolist()
        of_decays = arrays["photons_per_decay"]
        return cls(
            arrays["beams"].reshape(-1, 4),
            arrays["ids"].reshape(-1, outgoing),
            arrays["fermions"].reshape(-1, outgoing, 4),
            padded(arrays["beam_photons"], arrays["counts"][0::2]),
            padded(arrays["pair_photons"], arrays["counts"][1::2]),
            of_decays.reshape(len(arrays["counts"]) // 2, -1) if len(of_decays) else None,
        )


@dataclass(frozen=True)
class Particles:
    """The records of n events in a row, with N particles in all."""

    offsets: NDArray[np.int64]
    """(n + 1): event i has the particles from `offsets[i]` up to `offsets[i + 1]`."""
    id: NDArray[np.int32]
    """(N): the PDG codes."""
    status: NDArray[np.int8]
    """(N): the values of `Status`."""
    mothers: NDArray[np.int32]
    """(N, 2): the index of the first mother within the event, and the one after the last."""
    momentum: Reals
    """(N, 4)."""
    mass: Reals
    """(N)."""
    vertex: Reals
    """(N, 4): where each was made, (ct, x, y, z) in mm."""

    @classmethod
    def _of(cls, arrays: Arrays) -> Self:
        vertex = np.zeros(len(arrays["momentum"]))
        vertex[: len(arrays["vertex"])] = arrays["vertex"]
        return cls(
            np.concatenate([[0], arrays["ends"]]),
            arrays["id"],
            arrays["status"],
            arrays["mothers"].reshape(-1, 2),
            arrays["momentum"].reshape(-1, 4),
            arrays["mass"],
            vertex.reshape(-1, 4),
        )


class Events:
    """A batch of events. Its weights are pure numbers, which `Summary.unit` turns into pb."""

    def __init__(self, arrays: Arrays, names: list[str]) -> None:
        self._arrays = arrays
        main, *parallel = arrays["weights"].reshape(-1, 1 + len(names)).T
        self.weight: Reals = main
        """The main weights: 1 for nearly all unweighted events."""
        self.weights: dict[str, Reals] = dict(zip(names, parallel, strict=True))
        """The parallel weights, by name."""

    def __len__(self) -> int:
        return len(self.weight)

    @cached_property
    def hard(self) -> HardProcess:
        """The fermions and the photons of the hard process."""
        return HardProcess._of(self._arrays)

    @cached_property
    def particles(self) -> Particles:
        """The complete event records."""
        if "ends" not in self._arrays:
            raise ValueError("these events were asked for without their particles")
        return Particles._of(self._arrays)
