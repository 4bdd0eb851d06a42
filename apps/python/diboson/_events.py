"""Batches of events as arrays."""

from dataclasses import dataclass, fields
from enum import IntEnum
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Arrays, Reals, optional, padded

# The rows that are shown of a longer table.
SHOWN = 10
# The names of the components, as the package `vector` knows them.
MOMENTUM = ("e", "px", "py", "pz")
VERTEX = ("vertex_t", "vertex_x", "vertex_y", "vertex_z")


class Status(IntEnum):
    """A particle's place in the history of its event, with the codes of HepMC3 files."""

    FINAL = 1
    DECAYED = 2
    BEAM = 4
    RESONANCE = 22
    INTERMEDIATE = 23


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

    def _take(self, events: NDArray[np.intp]) -> Self:
        arrays = {name: own[events] for name, own in vars(self).items() if own is not None}
        return type(self)(**arrays)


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

    def _take(self, events: NDArray[np.intp]) -> Self:
        counts = np.diff(self.offsets)[events]
        offsets = np.concatenate([[0], np.cumsum(counts)])
        rows = np.arange(offsets[-1]) + np.repeat(self.offsets[events] - offsets[:-1], counts)
        return type(self)(offsets, *(getattr(self, own.name)[rows] for own in fields(self)[1:]))

    def _columns(self) -> Arrays:
        return {
            "id": self.id,
            "status": self.status,
            "first_mother": self.mothers[:, 0],
            "mothers": self.mothers[:, 1] - self.mothers[:, 0],
            **dict(zip(MOMENTUM, self.momentum.T, strict=True)),
            "mass": self.mass,
            **dict(zip(VERTEX, self.vertex.T, strict=True)),
        }


class Events:
    """A batch of events. Its weights are pure numbers, which `Summary.unit` turns into pb.

    An index, a slice, a mask or a list of indices gives those events as a batch of their own.
    """

    def __init__(self, arrays: Arrays, names: list[str]) -> None:
        self._arrays = arrays
        self._has_particles = "ends" in arrays
        main, *parallel = arrays["weights"].reshape(-1, 1 + len(names)).T
        self.weight: Reals = main
        """The main weights: 1 for nearly all unweighted events."""
        self.weights: dict[str, Reals] = dict(zip(names, parallel, strict=True))
        """The parallel weights, by name."""

    def __len__(self) -> int:
        return len(self.weight)

    def __getitem__(self, which: slice | ArrayLike) -> Self:
        key = (
            which
            if isinstance(which, slice)
            else np.asarray(which, dtype=None if np.size(which) else np.intp)
        )
        rows = np.atleast_1d(np.arange(len(self))[key])
        if rows.ndim > 1:
            raise IndexError("events take an index, a slice, a mask or a flat list of indices")
        weights = np.column_stack([weight[rows] for weight in (self.weight, *self.weights.values())])
        chosen = type(self)({"weights": weights}, list(self.weights))
        chosen.hard = self.hard._take(rows)
        chosen._has_particles = self._has_particles
        if self._has_particles:
            chosen.particles = self.particles._take(rows)
        return chosen

    @cached_property
    def hard(self) -> HardProcess:
        """The fermions and the photons of the hard process."""
        return HardProcess._of(self._arrays)

    @cached_property
    def particles(self) -> Particles:
        """The complete event records."""
        if not self._has_particles:
            raise ValueError("these events were asked for without their particles")
        return Particles._of(self._arrays)

    def to_awkward(self) -> Any:
        """An Awkward Array with a record for each event: `weight`, `weights`, and the lists `fermions` and `particles`."""
        ak = optional("awkward")
        momenta = dict(zip(MOMENTUM, np.moveaxis(self.hard.fermions, -1, 0), strict=True))
        record = {
            "weight": self.weight,
            "fermions": ak.zip({"id": self.hard.ids, **momenta}, with_name="Momentum4D"),
        }
        if self.weights:
            record["weights"] = ak.zip(self.weights)
        if self._has_particles:
            # With a mass beside the energy, `vector` would not know which to take.
            columns = {
                name.replace("mass", "generated_mass"): own for name, own in self.particles._columns().items()
            }
            particles = ak.zip(columns, with_name="Momentum4D")
            record["particles"] = ak.unflatten(particles, np.diff(self.particles.offsets))
        return ak.zip(record, depth_limit=1)

    def to_pandas(self, *, particles: bool = False) -> Any:
        """A table with a row for each event: its weights and its hard process. With `particles` it has a row for each of those."""
        pd = optional("pandas")
        if particles:
            offsets = self.particles.offsets
            event = np.repeat(np.arange(len(self)), np.diff(offsets))
            index = pd.MultiIndex.from_arrays(
                [event, np.arange(len(event)) - offsets[event]], names=["event", "particle"]
            )
            return pd.DataFrame({**self.particles._columns(), "weight": self.weight[event]}, index=index)
        columns: Arrays = {
            "weight": self.weight,
            **{f"weights.{name}": own for name, own in self.weights.items()},
        }
        for place in range(self.hard.ids.shape[1]):
            columns[f"id_{place + 1}"] = self.hard.ids[:, place]
            columns |= {
                f"{name}_{place + 1}": self.hard.fermions[:, place, axis]
                for axis, name in enumerate(MOMENTUM)
            }
        return pd.DataFrame(columns).rename_axis("event")

    def __repr__(self) -> str:
        """The record of a single event, or the first of several."""
        if len(self) == 1 and self._has_particles:
            own = self.particles
            lines = [
                f"1 event of weight {self.weight[0]:.6g}",
                f"{'':4} {'id':>8} {'status':12} {'mothers':9}"
                + "".join(f"{name:>11}" for name in (*MOMENTUM, "mass")),
            ]
            for index, (first, end) in enumerate(own.mothers):
                mothers = "" if end == first else f"{first}" if end == first + 1 else f"{first}-{end - 1}"
                numbers = "".join(f"{number:11.4f}" for number in (*own.momentum[index], own.mass[index]))
                lines.append(
                    f"{index:4} {own.id[index]:8} {Status(own.status[index]).name.lower():12} {mothers:9}{numbers}"
                )
            return "\n".join(lines)
        lines = [
            f"{len(self)} events with {len(self.weights)} parallel weights",
            f"{'':4} {'weight':>11}  hard process",
        ]
        for index, (weight, ids) in enumerate(zip(self.weight[:SHOWN], self.hard.ids, strict=False)):
            lines.append(f"{index:4} {weight:11.6g}  {' '.join(map(str, ids))}")
        return "\n".join(lines + [" ..."] * (len(self) > SHOWN))
