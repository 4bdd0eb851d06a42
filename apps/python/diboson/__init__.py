"""Monte Carlo events for e+e- → W+W- → 4 fermions + photons.

Momenta are (E, x, y, z) in GeV, with the electron along +z. Bad input raises `ValueError`, and any other
failure `RuntimeError`.
"""

from ._cross_section import CrossSection
from ._events import Events, HardProcess, Particles, Status
from ._generator import Estimate, Generator, Summary
from ._histogram import Histogram
from ._own_parts import Afterburner, Particle, Weight
from ._parts import Parts
from ._pythia import Pythia
from ._reweighter import Reweighter
from ._settings import Settings
from ._smeft import Expansion

__all__ = [
    "Afterburner",
    "CrossSection",
    "Estimate",
    "Events",
    "Expansion",
    "Generator",
    "HardProcess",
    "Histogram",
    "Particle",
    "Particles",
    "Parts",
    "Pythia",
    "Reweighter",
    "Settings",
    "Status",
    "Summary",
    "Weight",
]
