"""Event files, as the readers that physicists use see them."""

import gzip
import json
import math
import tomllib
import xml.etree.ElementTree as xml

import numpy as np
import pyhepmc
import pylhe
import pytest
from helpers import pythia_reading

try:
    from compression import zstd
except ModuleNotFoundError:
    from backports import zstd

EVENTS = 1500
ENDINGS = ["lhe", "lhe.gz", "lhe.zst", "hepmc", "hepmc.gz", "hepmc.zst"]


@pytest.fixture(
    scope="module",
    params=[["--parton-level"], ["--parton-level", "--weighted", "--set", "1=1500"]],
    ids=["unweighted", "weighted-1500"],
)
def run(request, diboson, tmp_path_factory):
    directory = tmp_path_factory.mktemp("events")
    outputs = [word for ending in ENDINGS for word in ("-o", directory / f"ww.{ending}")]
    diboson("run", "-n", EVENTS, *request.param, *outputs, "--json", directory / "summary.json")
    return directory, json.loads((directory / "summary.json").read_text())


def test_gzip_holds_the_same_text(run):
    for ending in ["lhe", "hepmc"]:
        assert (
            gzip.decompress((run[0] / f"ww.{ending}.gz").read_bytes())
            == (run[0] / f"ww.{ending}").read_bytes()
        )


def test_zstandard_holds_the_same_text_and_is_read_back_unless_damaged(run, diboson, tmp_path):
    for ending in ["lhe", "hepmc"]:
        assert (
            zstd.decompress((run[0] / f"ww.{ending}.zst").read_bytes())
            == (run[0] / f"ww.{ending}").read_bytes()
        )
    ours, path = (run[0] / "ww.lhe.zst").read_bytes(), tmp_path / "any name"
    expected = diboson.summary("reweight", run[0] / "ww.lhe", "--set=2001=4")["ratio"]
    # One frame, as zstd writes it; and with a frame to be skipped in front, as pzstd does.
    for content in [zstd.compress(zstd.decompress(ours)), bytes.fromhex("502a4d180400000000000000") + ours]:
        path.write_bytes(content)
        assert diboson.summary("reweight", path, "--set=2001=4")["ratio"] == expected
    middle = len(ours) // 2
    path.write_bytes(ours[:middle])
    assert "truncated" in diboson("reweight", path, status=2).stderr
    path.write_bytes(ours[:middle] + bytes([ours[middle] ^ 1]) + ours[middle + 1 :])
    assert "any name" in diboson("reweight", path, status=2).stderr


def test_lhe_header_and_weights_give_the_summary(run):
    directory, summary = run
    file = pylhe.LHEFile.fromfile(directory / "ww.lhe.gz")
    events = list(file.events)
    sigma = summary["cross_section_pb"]["value"]
    assert len(events) == EVENTS == summary["events"]
    assert file.init.procInfo[0].xSection == sigma
    assert (
        file.init.initInfo.energyA == summary["settings"]["beams"]["sqrt_s"] / 2 == events[0].particles[0].e
    )
    assert np.mean([event.eventinfo.weight for event in events]) == pytest.approx(sigma, rel=1e-10)
    for name, estimate in summary["weights"].items():
        assert np.mean([event.weights[name] for event in events]) == pytest.approx(
            estimate["value"], rel=1e-9
        )

    header = xml.parse(directory / "ww.lhe").find("header")
    assert [weight.get("id") for weight in header.iter("weight")] == list(summary["weights"])
    assert tomllib.loads(header.find("diboson").text) == summary["settings"]


def momentum(particles):
    return np.sum([[p.e, p.px, p.py, p.pz] for p in particles], axis=0)


def test_lhe_events_are_consistent(run):
    taus = 0
    for event in pylhe.LHEFile.fromfile(run[0] / "ww.lhe").events:
        p = event.particles
        assert [(q.id, q.status) for q in p[:4]] == [(11, -1), (-11, -1), (-24, 2), (24, 2)]
        mothers = [(0, 0)] * 2 + [(1, 2)] * 2 + [(3, 3)] * 2 + [(4, 4)] * 2 + [(1, 2)] * (len(p) - 8)
        assert [(q.mother1, q.mother2) for q in p] == mothers
        assert all(q.status == 1 for q in p[4:]) and all(q.id == 22 for q in p[8:])
        for before, after in [(p[:2], p[4:]), (p[2:3], p[4:6]), (p[3:4], p[6:8])]:
            assert np.abs(momentum(before) - momentum(after)).max() < 1e-9
        assert all(abs(q.e**2 - q.px**2 - q.py**2 - q.pz**2 - q.m**2) < 1e-7 for q in p)
        for label, fermion, antifermion in [(501, p[4], p[5]), (502, p[6], p[7])]:
            label = label if fermion.id < 10 else 0
            assert (fermion.color1, fermion.color2, antifermion.color1, antifermion.color2) == (
                label,
                0,
                0,
                label,
            )
        for q in p:
            assert q.spin == {15: -1, -15: 1}.get(q.id, 9)
            taus += abs(q.id) == 15
    assert taus > 0


def read_hepmc(path, tolerance):
    """The events of a file, each checked to conserve momentum at every vertex."""
    with pyhepmc.open(path) as file:
        for event in file:
            for vertex in event.vertices:
                before, after = (
                    [list(p.momentum) for p in side] for side in (vertex.particles_in, vertex.particles_out)
                )
                assert np.abs(np.sum(before, axis=0) - np.sum(after, axis=0)).max() < tolerance
            assert all((p.status == 1) == (p.end_vertex is None) for p in event.particles)
            yield event


def test_hepmc_events_are_consistent(run):
    directory, summary = run
    weights = []
    for number, event in enumerate(read_hepmc(directory / "ww.hepmc.gz", 1e-9), 1):
        assert event.event_number == number and len(event.vertices) == 3
        assert [p.status for p in event.particles[:5]] == [4, 4, 22, 22, 1]
        assert event.cross_section.xsec() == summary["cross_section_pb"]["value"]
        assert list(event.weight_names) == ["Default", *summary["weights"]]
        assert all({"spin", "theta", "phi"} <= set(p.attributes) for p in event.particles if abs(p.pid) == 15)
        assert all("flow1" in p.attributes for p in event.particles if 0 < p.pid < 10)
        weights.append(event.weights[0])
    assert np.mean(weights) == pytest.approx(summary["cross_section_pb"]["value"], rel=1e-10)


def test_complete_events_are_read_and_have_no_partons_left(diboson, tmp_path):
    diboson("run", "-n", 300, "-o", tmp_path / "ww.hepmc")
    finals = [
        [p.pid for p in event.particles if p.status == 1] for event in read_hepmc(tmp_path / "ww.hepmc", 1e-6)
    ]
    assert len(finals) == 300 and np.mean([len(ids) for ids in finals]) > 40
    assert not {abs(pid) for ids in finals for pid in ids} & {1, 2, 3, 4, 5, 15, 21, 92, 111}


def test_events_do_not_depend_on_the_threads(diboson, tmp_path):
    files = {}
    for threads, seed in [(1, 7), (2, 7), (7, 7), (2, 8)]:
        path = tmp_path / f"{threads}-{seed}.hepmc"
        diboson("run", "-n", EVENTS, "--seed", seed, "--threads", threads, "-o", path)
        files[threads, seed] = path.read_text()
    assert files[1, 7] == files[2, 7] == files[7, 7]

    def w_bosons(text):
        return {line.split(maxsplit=4)[4] for line in text.splitlines() if line.startswith("P 3 ")}

    assert len(w_bosons(files[2, 7])) == EVENTS and not w_bosons(files[2, 7]) & w_bosons(files[2, 8])


def test_pythia_takes_every_event_and_finds_the_cross_section(diboson, tmp_path):
    partons = ["--set", "tau_decays.type=off", "--set", "hadronisation.type=off"]
    summary = diboson.summary("run", "-n", 10_000, *partons, "-o", tmp_path / "ww.lhe")
    pythia = pythia_reading(tmp_path / "ww.lhe", "Check:event = on")
    assert all(pythia.next() for _ in range(10_000))
    info = pythia.infoPython()
    assert info.nAccepted() == info.nTried() == 10_000
    assert math.isclose(info.sigmaGen() * 1e9, summary["cross_section_pb"]["value"], rel_tol=1e-6)


@pytest.fixture(scope="module")
def stored(diboson, tmp_path_factory):
    """Complete events in both formats, and what reweighting them gives."""
    directory = tmp_path_factory.mktemp("stored")
    outputs = ["-o", directory / "ww.lhe", "-o", directory / "ww.hepmc"]
    diboson("run", "--set", "2001=2", "--weighted", "-n", 300, *outputs)
    return directory, reweighted(diboson, directory / "ww.lhe")


def reweighted(diboson, path):
    return diboson.summary("reweight", path, "--set", "6=80.5")["ratio"]["value"]


def test_hepmc_is_read_as_its_own_library_writes_it(diboson, stored, tmp_path):
    directory, ratio = stored
    with pyhepmc.open(directory / "ww.hepmc") as source, pyhepmc.open(tmp_path / "copy.hepmc", "w") as copy:
        for event in source:
            event.set_units(pyhepmc.Units.MEV, pyhepmc.Units.CM)
            copy.write(event)
    text = (tmp_path / "copy.hepmc").read_text()
    assert "\nU MEV CM\n" in text and "\nP 5 3 " in text
    assert reweighted(diboson, tmp_path / "copy.hepmc") == pytest.approx(ratio, rel=1e-9)
    assert reweighted(diboson, directory / "ww.hepmc") == ratio != 1
