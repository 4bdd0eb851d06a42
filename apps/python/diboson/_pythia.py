"""Pythia 8 as an afterburner."""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module
from typing import Any, ClassVar

from ._events import Status
from ._own_parts import Particle

# Pythia gets only partons, and leaves the photons of leptons to `decay_photons`.
COMMANDS = ["ProcessLevel:all = off", "Print:quiet = on"]
# Its status of an outgoing particle of the hard process.
OUTGOING = 23
# A rare event fails to fragment, and is tried again with the next random numbers.
ATTEMPTS = 10
# Each of these switches the shower off. Pythia does not look at them when we start the shower by hand.
SHOWER_FLAGS = ["PartonLevel:all", "PartonLevel:FSR", "PartonLevel:FSRinResonances"]
# The values of `ColourReconnection:mode` that need only partons: the QCD-based and the gluon-move model.
# The others need the multiple interactions or the W decays of an event that Pythia has made itself.
RECONNECTION_MODES = [1, 2]
# Settings that start so have no effect, since beams, hard process and seeds are ours.
WITHOUT_EFFECT = (
    "BeamRemnants:",
    "Beams:",
    "LesHouches:",
    "MultipartonInteractions:",
    "PartonLevel:earlyResDec",
    "PartonLevel:ISR",
    "PartonLevel:MPI",
    "PartonLevel:Remnants",
    "PDF:",
    "PhaseSpace:",
    "Random:",
    "SpaceShower:",
)


class Pythia:
    """Showers and hadronises the quarks with the package `pythia8mc`, in place of the built-in strings.

    `commands` are lines of Pythia's settings. The event gets Pythia's final particles, without their history.
    Of Pythia's models of colour reconnection, modes 1 and 2 work, and the others raise `ValueError`.
    """

    settings: ClassVar[dict[str, str]] = {"hadronisation.type": "external"}

    def __init__(self, *commands: str) -> None:
        self._module: Any = import_module("pythia8mc")
        self._pythia = self._module.Pythia("", False)
        reconnection = _starting_with(commands, "ColourReconnection:")
        # Pythia reconnects partons that it is handed only with this flag. The user's commands may undo it.
        force = ["ColourReconnection:forceHadronLevelCR = on"] if reconnection else []
        self._read(*COMMANDS, *force, *commands)
        if reconnection:
            self._settle_reconnection(reconnection)
        for command in _starting_with(commands, *WITHOUT_EFFECT):
            warnings.warn(
                f"`{command}` has no effect: Pythia only gets the quarks of our events", stacklevel=2
            )
        self._showers = all(self._pythia.flag(name) for name in SHOWER_FLAGS)
        if not self._pythia.init():
            raise RuntimeError("Pythia has failed to start")

    def _read(self, *commands: str) -> None:
        for command in commands:
            if not self._pythia.readString(command):
                raise ValueError(f"Pythia refuses `{command}`")

    def _settle_reconnection(self, commands: list[str]) -> None:
        """Makes the reconnection that `commands` have set act on our quarks, or refuses it."""
        flag, mode = self._pythia.flag, self._pythia.mode("ColourReconnection:mode")
        if not (flag("ColourReconnection:reconnect") and flag("ColourReconnection:forceHadronLevelCR")):
            self._read("ColourReconnection:forceHadronLevelCR = off")
        elif mode not in RECONNECTION_MODES:
            raise ValueError(
                f"`{'`, `'.join(commands)}` would have no effect: as an afterburner, Pythia reconnects colours "
                f"with ColourReconnection:mode = 1 or 2, but not {mode}. For SK-I and SK-II (3 and 4), write an "
                "LHE file and let Pythia read it with cards/pythia8.cmnd"
            )
        # The quarks of both W bosons reconnect together anyway. With this flag on, the QCD-based model fails.
        self._read("ColourReconnection:forceResonance = off")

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
        if self._showers:
            for shower in showers:
                self._pythia.forceTimeShower(*shower)
        return bool(self._pythia.next())


def _starting_with(commands: Sequence[str], *starts: str) -> list[str]:
    """The commands with one of these starts, in any case, as Pythia reads them."""
    lower = tuple(start.lower() for start in starts)
    return [command for command in commands if command.strip().lower().startswith(lower)]


def _colour_singlets(particles: list[Particle]) -> list[tuple[int, int]]:
    """The index of each final quark, with that of its antiquark."""
    partons = {
        p.colour: index for index, p in enumerate(particles) if p.status == Status.FINAL and any(p.colour)
    }
    if any(all(colour) or colour[::-1] not in partons for colour in partons):
        raise ValueError("Pythia takes pairs of a quark and an antiquark that have not yet showered")
    return [(index, partons[0, line]) for (line, _), index in partons.items() if line]
