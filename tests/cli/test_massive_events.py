"""Events with massive fermions go through the afterburners, can be read back, and are taken by Pythia."""

import numpy as np
import pylhe
import pytest
from helpers import pythia_reading, settings

MASSIVE = "model=four-fermion fermions=massive beams.sqrt_s=240 parameters.m_h=125 sampler.training=0.1"
EVENTS = 1000
# Single W; photon fusion and a photon's conversion, down to the threshold of the quarks; and ZH.
STATES = ["[11,-12,2,-1]", "[11,-11,2,-2]", "[[15,-15,5,-5],[13,-13,1,-1]]"]


def generate(diboson, path, keys):
    return diboson.summary("run", "-n", EVENTS, "--weighted", *settings(f"{MASSIVE} {keys}"), "-o", path)


def momentum(particles, status):
    return sum(np.array([p.e, p.px, p.py, p.pz]) for p in particles if p.status == status)


@pytest.mark.parametrize("state", STATES)
def test_hadronised_events_keep_their_momentum_and_their_weights(diboson, tmp_path, state):
    file = tmp_path / "hadrons.lhe"
    generate(diboson, file, f"final_state={state} variations.fixed=photon_coupling=fixed")
    diboson("reweight", file, "--set=photon_coupling=fixed", "-o", tmp_path / "fixed.lhe")
    files = [pylhe.LHEFile.fromfile(path).events for path in (file, tmp_path / "fixed.lhe")]
    for event, reweighted in zip(*files, strict=True):
        assert momentum(event.particles, 1) == pytest.approx(momentum(event.particles, -1), abs=1e-9)
        assert not any(
            abs(particle.id) in (1, 2, 5, 15) and particle.status == 1 for particle in event.particles
        )
        assert reweighted.eventinfo.weight == pytest.approx(event.weights["fixed"], rel=1e-6)


@pytest.mark.parametrize("state", STATES)
def test_pythia_takes_every_event_and_leaves_a_forward_electron_alone(diboson, tmp_path, state):
    file = tmp_path / "partons.lhe"
    generate(diboson, file, f"final_state={state} tau_decays.type=off hadronisation.type=external")
    pythia = pythia_reading(file, "Check:event = on")
    for event in pylhe.LHEFile.fromfile(file).events:
        assert pythia.next()
        final = [pythia.event[index] for index in range(pythia.event.size()) if pythia.event[index].isFinal()]
        for ours in event.particles:
            if ours.id == 11 and ours.status == 1 and ours.mother1 == 1:
                transverse = [particle.pT() for particle in final if particle.id() == 11]
                assert pytest.approx(np.hypot(ours.px, ours.py), rel=1e-3, abs=1e-6) in transverse
    assert pythia.infoPython().nTried() == EVENTS
