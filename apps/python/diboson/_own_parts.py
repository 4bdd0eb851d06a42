"""Weights and afterburners that are written in Python."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

from ._arrays import Arrays, Reals, checked
from ._events import HardProcess, Status

Vector: TypeAlias = tuple[float, float, float, float]


@dataclass(slots=True)
class Particle:
    """An entry of the event record."""

    id: int
    momentum: Vector
    mass: float
    mothers: range
    """Indices of earlier particles. The ranges of two particles are the same or share no index."""
    status: Status = Status.FINAL
    colour: tuple[int, int] = (0, 0)
    helicity: float | None = None
    """Twice the helicity of a polarised fermion."""
    vertex: Vector = (0.0, 0.0, 0.0, 0.0)
    """(ct, x, y, z) in mm."""


Weight: TypeAlias = Callable[[HardProcess], ArrayLike]
"""Gives a factor of the cross section for each of some trials. It must depend on nothing else."""

Afterburner: TypeAlias = Callable[[list[Particle], int], None]
"""Changes the particles of an event and appends to them. Its random numbers must follow from the seed."""


def native_weight(name: str, weight: Weight) -> Callable[[Arrays], Reals]:
    def factors(arrays: Arrays) -> Reals:
        hard = HardProcess._of(arrays)
        return checked(name, weight(hard), len(hard.ids))

    return factors


def native_afterburner(
    afterburner: Callable[[list[Particle], int], object],
) -> Callable[[list[Any], int], list[Any]]:
    def apply(records: list[Any], seed: int) -> list[Any]:
        particles = [
            Particle(id, tuple(momentum), mass, range(*mothers), Status(status), colour, helicity, tuple(at))
            for id, momentum, mass, mothers, status, colour, helicity, at in records
        ]
        if afterburner(particles, seed) is not None:
            raise TypeError("an afterburner changes its list of particles in place, and returns nothing")
        return [
            (
                p.id,
                p.momentum,
                p.mass,
                (p.mothers.start, p.mothers.stop),
                p.status,
                p.colour,
                p.helicity,
                p.vertex,
            )
            for p in particles
        ]

    return apply
