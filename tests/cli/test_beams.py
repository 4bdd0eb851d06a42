"""Energy spread, luminosity spectra and the shipped cards."""

import math

import numpy as np
import pylhe
import pytest

QUICK = ["--set", "2001=0", "--parton-level", "--weighted"]


def test_events_have_the_energy_spread_and_conserve_momentum(diboson, tmp_path):
    spread = ["--set", "1500=0.01", "--set", "1501=0.005", "--set", "1502=-0.6"]
    partons = ["--set", "tau_decays.type=off", "--set", "hadronisation.type=off"]
    diboson("run", "-n", 2000, *spread, *partons, "-o", tmp_path / "ww.lhe")

    events = list(pylhe.LHEFile.fromfile(tmp_path / "ww.lhe").events)
    for event in events:
        signed = [[p.status * x for x in (p.e, p.px, p.py, p.pz)] for p in event.particles if p.status != 2]
        assert np.abs(np.sum(signed, axis=0)).max() < 1e-9
    energies = np.array([[p.e for p in event.particles[:2]] for event in events]).T
    assert energies.std(axis=1) == pytest.approx([1.0, 0.5], rel=4 / math.sqrt(2 * 2000))
    assert np.corrcoef(energies)[0, 1] == pytest.approx(-0.6, abs=4 * (1 - 0.6**2) / math.sqrt(2000))


def test_a_table_weights_its_energies_by_luminosity(diboson, tmp_path):
    (tmp_path / "lumi.csv").write_text("# made up\nx1,x2,weight\n1,1,1\n0.64,1,3\n0.3,0.3,1\n")
    (tmp_path / "card.toml").write_text('[spectrum]\ntype = "table"\nfile = "lumi.csv"\n')
    sigma = diboson.summary("run", tmp_path / "card.toml", "-n", 50_000, *QUICK)["cross_section_pb"]
    at = {e: diboson.summary("integrate", "--set", "2001=0", "--set", f"1={e}") for e in [200, 160]}
    expected = (at[200]["cross_section_pb"]["value"] + 3 * at[160]["cross_section_pb"]["value"]) / 5
    assert abs(sigma["value"] - expected) < 3 * sigma["error"]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("x1,x2,wieght\n1,1,1\n", "wieght"),
        ("x1,x2\n1,1\n99.5,100\n", "lumi.csv:3"),
        ("x1,x2,weight\n1,1,-1\n", "negative"),
        ("x1,x2\n", "no row"),
    ],
)
def test_bad_tables_are_refused(diboson, tmp_path, table, cause):
    (tmp_path / "lumi.csv").write_text(table)
    spectrum = ["--set", "spectrum.type=table", "--set", f"spectrum.file={tmp_path / 'lumi.csv'}"]
    assert cause in diboson("run", *spectrum, *QUICK, status=2).stderr


def test_polarised_runs_equal_the_polarised_integral(diboson):
    beams = ["--set", "beams.electron_polarisation=0.9", "--set", "beams.positron_polarisation=-0.6"]
    sigma = diboson.summary("run", "-n", 50_000, *QUICK, *beams)["cross_section_pb"]
    expected = diboson.summary("integrate", "--set", "2001=0", *beams)["cross_section_pb"]["value"]
    assert abs(sigma["value"] - expected) < 3 * sigma["error"] and expected < 2


def test_every_shipped_card_runs(diboson, root):
    cards = sorted((root / "cards").glob("*.toml"))
    assert len(cards) >= 5
    for card in cards:
        quick = ["--set", "sampler.training=0.05"] if '"massive"' in card.read_text() else []
        done = diboson("run", card, "-n", 100, "--weighted", *quick)
        assert "cross section" in done.stdout and "warning" not in done.stderr
