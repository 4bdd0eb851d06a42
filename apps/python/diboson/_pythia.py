"""Pythia 8 as an afterburner."""

from dataclasses import replace
from importlib import import_module
from typing import Any, ClassVar

from ._own_parts import Particle, Status

# Pythia gets only partons, and leaves the photons of leptons to `decay_photons`.
COMMANDS = ["ProcessLevel:all = off", "Print:quiet = on"]
# Its status of an outgoing particle of the hard process.
OUTGOING = 23
# A rare event fails to fragment, and is tried again with the next random numbers.
ATTEMPTS = 10


class Pythia:
    """Showers and hadronises the quarks with the package `pythia8mc`, in place of the built-in strings.

    `commands` are lines of Pythia's settings. The event gets Pythia's final particles, without their history.
    """

    settings: ClassVar[dict[str, str]] = {"hadronisation.type": "off"}

    def __init__(self, *commands: str) -> None:
        self._module: Any = import_module("pythia8mc")
        self._pythia = self._module.Pythia("", False)
        for command in [*COMMANDS, *commands]:
            if not self._pythia.readString(command):
                raise ValueError(f"Pythia refuses `{command}`")
        if not self._pythia.init():
            raise RuntimeError("Pythia has failed to start")

    def __call__(self, particles: list[Particle], seed: int) -> None:
        pairs = _colour_singlets(particles)
        if not pairs:
            return
        self._pythia.rndm.init(seed)
        if not any(
            self._attempt([[particles[index] for index in pair] for pair in pairs]) for _ in range(ATTEMPTS)
        ):
            raise RuntimeError(f"Pythia has failed {ATTEMPTS} times on one event")

        # Mothers must be neighbours, so the quarks are copied to the end.
        first = len(particles)
        for index in (index for pair in pairs for index in pair):
            particles[index].status = Status.INTERMEDIATE
            particles.append(replace(particles[index], mothers=range(index, index + 1)))
        mothers, record = range(first, len(particles)), self._pythia.event
        for p in (record[index] for index in range(record.size())):
            if p.isFinal():
                momentum, vertex = (
                    (p.e(), p.px(), p.py(), p.pz()),
                    (p.tProd(), p.xProd(), p.yProd(), p.zProd()),
                )
                particles.append(
                    Particle(p.id(), momentum, p.m(), mothers, colour=(p.col(), p.acol()), vertex=vertex)
                )

    def _attempt(self, pairs: list[list[Particle]]) -> bool:
        record = self._pythia.event
        record.reset()
        showers = []
        for pair in pairs:
            e, x, y, z = (sum(quark.momentum[axis] for quark in pair) for axis in range(4))
            mass = self._module.Vec4(x, y, z, e).mCalc()
            for quark in pair:
                e, x, y, z = quark.momentum
                last = record.append(quark.id, OUTGOING, *quark.colour, x, y, z, e, quark.mass, mass)
            showers.append((last - 1, last, mass))
        for shower in showers:
            self._pythia.forceTimeShower(*shower)
        return bool(self._pythia.next())


def _colour_singlets(particles: list[Particle]) -> list[tuple[int, int]]:
    """The index of each final quark, with that of its antiquark."""
    partons = {
        p.colour: index for index, p in enumerate(particles) if p.status == Status.FINAL and any(p.colour)
    }
    if any(all(colour) or colour[::-1] not in partons for colour in partons):
        raise ValueError("Pythia takes pairs of a quark and an antiquark that have not yet showered")
    return [(index, partons[0, line]) for (line, _), index in partons.items() if line]
