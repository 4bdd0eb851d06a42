"""Energy spread, luminosity spectra and the shipped cards."""

import math

import numpy as np
import pyhepmc
import pylhe
import pytest
from helpers import ROOT, settings

QUICK = ["--set", "2001=0", "--parton-level", "--weighted"]
CIRCE = (ROOT / "tests/reference/handmade.circe").read_text()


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
        ("100 100 1 2 3 4\n100 99 1 2 3\n", "lumi.csv:2: has 5 columns"),
        ("100,5 99,5 1 2 3 4\n", "decimal point"),
        ("100 20 1 2 3\n", "lumi.ee.out"),
        ("250 250 1 2 3 4\n", "its peak at 500.0 GeV"),
        (CIRCE, "'TOY RESONANCE' at 240 GeV"),
        (CIRCE.replace(" 0.08\n", ""), "`ECRIC2` is not a number"),
        (CIRCE.replace("averaged", "density"), "'helicities'"),
        (CIRCE.replace("240", "200").replace("365", "200"), "`spectrum.design` must choose"),
        (CIRCE.replace("240", "200").replace("11 0 -11", "22 0 22"), "no channel for e- e+"),
    ],
)
def test_bad_tables_are_refused(diboson, tmp_path, table, cause):
    (tmp_path / "lumi.csv").write_text(table)
    spectrum = ["--set", "spectrum.type=table", "--set", f"spectrum.file={tmp_path / 'lumi.csv'}"]
    assert cause in diboson("run", *spectrum, *QUICK, status=2).stderr


def test_guineapig_and_whizard_files_are_the_table_of_their_energies(diboson, tmp_path):
    def summary(text, *flags):
        (tmp_path / "lumi").write_text(text)
        spectrum = settings(f"spectrum.type=table spectrum.file={tmp_path / 'lumi'}")
        return diboson.summary("run", *spectrum, *QUICK, "-n", 1000, *flags)

    expected = summary("x1,x2\n1,1\n0.875,1\n")["cross_section_pb"]
    assert summary("  1.0D0  1.0D0\n  0.875  1.000\n")["cross_section_pb"] == expected
    rest = " -213.2 -1.4 -10.8 1696 6.9e-05 -5.7e-05 0.0002 6.8e-05\n"
    found = summary(f"100 100{rest}-20 100{rest}87.5 100{rest}")
    assert found["cross_section_pb"] == expected and any("1 lines" in remark for remark in found["remarks"])
    other_energy = f"112 112{rest}98 112{rest}"
    assert any("peak at 224.0 GeV" in remark for remark in summary(other_energy)["remarks"])
    assert summary(other_energy, "--set=spectrum.sqrt_s=224")["cross_section_pb"] == expected


@pytest.mark.parametrize("model", ["ww", "four-fermion"])
def test_a_crossing_angle_is_a_boost_that_reweighting_undoes(diboson, tmp_path, model):
    flags = [
        *settings(f"model={model} 2001=2 1500=0.01 1055=8 1056=1"),
        "--parton-level",
        "--weighted",
        "-n",
        50,
    ]
    momenta, ratios = [], []
    for angle in [0, 0.03]:
        path = tmp_path / f"{angle}.lhe"
        diboson("run", *flags, f"--set=beams.crossing_angle={angle}", "-o", path)
        events = pylhe.LHEFile.fromfile(path).events
        momenta.append(np.array([[p.e, p.px, p.py, p.pz] for event in events for p in event.particles]))
        heavier = diboson.summary("reweight", path, "--set=6=80.7", "-o", tmp_path / f"{angle}-heavier.lhe")
        ratios.append(heavier["cross_section_pb"]["value"])
    (e, x, y, z), tangent = momenta[0].T, math.tan(0.015)
    gamma = math.hypot(1, tangent)
    boosted = np.array([gamma * e + tangent * x, gamma * x + tangent * e, y, z]).T
    assert np.abs(momenta[1] - boosted).max() < 1e-9
    assert ratios[1] == pytest.approx(ratios[0], rel=1e-6)


def test_files_have_the_luminous_region_and_no_decay_beyond_the_limit(diboson, tmp_path):
    region = "luminous_region.type=gaussian luminous_region.sigma_z=0.6 luminous_region.sigma_t=10"
    limit = "decay_limit.type=cylinder decay_limit.radius=5 decay_limit.half_length=20"
    strings = "hadronisation.reconnection.type=sk1 hadronisation.bose_einstein=both"
    flags = settings(f"2001=0 {region} {limit} {strings}")
    summary = diboson.summary("run", *flags, "-n", 400, "-o", tmp_path / "ww.hepmc")
    assert summary["counters"]["events reconnected"] > 0
    collisions, final = [], set()
    with pyhepmc.open(tmp_path / "ww.hepmc") as events:
        for event in events:
            collision = event.particles[0].end_vertex.position
            collisions.append([collision.z, collision.t])
            assert all(v.position.perp() <= 5 and abs(v.position.z) <= 20 for v in event.vertices)
            assert all(v.position.t >= collision.t for v in event.vertices)
            final |= {p.pid for p in event.particles if p.status == 1}
    assert np.std(collisions, axis=0) == pytest.approx([0.6, 2.998], rel=4 / math.sqrt(800))
    assert {310, 3122} <= final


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
