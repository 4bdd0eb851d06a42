"""Events with the complete O(α) correction: their records, their afterburners, and their reweighting."""

import numpy as np
import pylhe
import pytest
from helpers import pythia_reading, settings

COMPLETE = "model=four-fermion corrections=complete beams.sqrt_s=200"
ALL_CHANNELS = f"{COMPLETE} cuts.max_abs_cos_lepton=0.985 cuts.min_mass_any_pair=10"


def generate(diboson, path, keys, events):
    return diboson.summary("run", "-n", events, "--weighted", *settings(keys), "-o", path)


def momentum(particles):
    return sum(np.array([p.e, p.px, p.py, p.pz]) for p in particles)


def read(path):
    return list(pylhe.LHEFile.fromfile(path).events)


def test_all_channels_keep_their_momentum_and_pythia_takes_them(diboson, tmp_path):
    file = tmp_path / "partons.lhe"
    keys = f"{ALL_CHANNELS} tau_decays.type=off hadronisation.type=external"
    assert generate(diboson, file, keys, 1000)["unstable_events"] == 0
    pythia = pythia_reading(file, "Check:event = on")
    radiating = 0
    for event in read(file):
        assert pythia.next()
        for place in (3, 4):
            daughters = [p for p in event.particles if p.mother1 == place]
            radiating += len(daughters) > 2
            assert momentum(daughters) == pytest.approx(momentum([event.particles[place - 1]]), abs=1e-9)
    assert radiating > 300
    assert pythia.infoPython().nTried() == 1000


def test_the_afterburner_adds_no_second_set_of_photons(diboson, tmp_path):
    keys = f"{COMPLETE} final_state=[13,-14,14,-13] cuts.min_mass_lepton_pair=10"
    for name, choice in [("on", "quarks=true"), ("off", "type=off")]:
        said = generate(diboson, tmp_path / f"{name}.lhe", f"{keys} decay_photons.{choice}", 50)["remarks"]
        assert any("have radiated already" in remark for remark in said) == (name == "on")
    for on, off in zip(read(tmp_path / "on.lhe"), read(tmp_path / "off.lhe"), strict=True):
        assert [p.e for p in on.particles] == [p.e for p in off.particles]


@pytest.mark.parametrize("share, events", [(1, 60), (0.1, 600)])
def test_hadronised_events_are_reweighted_to_their_variation(diboson, tmp_path, share, events):
    changes = ["parameters.m_w=80.5", "parameters.width_w=2.15"]
    keys = f"{COMPLETE} final_state=[15,-16,2,-1] loop_share={share} variations.other={','.join(changes)}"
    generate(diboson, tmp_path / "old.lhe", keys, events)
    diboson("reweight", tmp_path / "old.lhe", *settings(" ".join(changes)), "-o", tmp_path / "new.lhe")
    old = read(tmp_path / "old.lhe")
    for event in old:
        final, beams = ([p for p in event.particles if p.status == status] for status in (1, -1))
        assert momentum(final) == pytest.approx(momentum(beams), abs=1e-8)
    varied = np.array([event.weights["other"] for event in old])
    shifts = np.array([event.eventinfo.weight for event in read(tmp_path / "new.lhe")]) - varied
    if share == 1:
        assert np.abs(shifts / varied).max() < 1e-6
    else:
        # The two choose other events for their loops, so they agree on average.
        assert abs(shifts.sum()) < 3 * np.sqrt((shifts**2).sum()) < 1e-2 * varied.sum()
