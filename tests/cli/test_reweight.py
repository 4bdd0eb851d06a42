"""`reweight` and `--vary`, on our files and on other programs'."""

import json
import math
import re

import numpy as np
import pylhe
import pytest
import pythia8mc

MUNU_UD = ["--set", "1055=8", "--set", "1056=1"]


@pytest.fixture(scope="module")
def best(diboson, tmp_path_factory):
    """Complete events with a variation, in both formats."""
    directory = tmp_path_factory.mktemp("best")
    outputs = ["-o", directory / "ww.lhe", "-o", directory / "ww.hepmc.gz"]
    return directory, diboson.summary("run", "-n", 1000, "--weighted", "--vary", "m80.5:6=80.519", *outputs)


@pytest.fixture(scope="module")
def isr(diboson, tmp_path_factory):
    path = tmp_path_factory.mktemp("isr") / "isr.lhe"
    level = ["--set", "2001=2", "--set", "run.standard_weights=false", "--parton-level"]
    diboson("run", "-n", 3000, *level, *MUNU_UD, "-o", path)
    return path


def as_foreign(path, target, change=lambda event: event):
    """The file as another program writes it: single precision, e+ along +z, no W and nothing of ours."""
    file = pylhe.LHEFile.fromfile(path)
    text = '<LesHouchesEvents version="1.0">\n<init>\n-11 11 100 100 0 0 0 0 3 1\n'
    text += f"{file.init.procInfo[0].xSection} {file.init.procInfo[0].error} 1 1\n</init>\n"
    for event in file.events:
        p = change(event.particles[1::-1] + event.particles[:3:-1])
        text += f"<event>\n{len(p)} 1 1 200 -1 -1\n"
        for q in p:
            numbers = " ".join(f"{np.float32(x):.7E}" for x in [q.px, -q.py, -q.pz, q.e, q.m])
            text += f"{q.id} {q.status} {'1 2' if q.status == 1 else '0 0'} 0 0 {numbers} 0 9\n"
        text += "</event>\n"
    target.write_text(text + "</LesHouchesEvents>\n")
    return target


def value(summary):
    return summary["cross_section_pb"]["value"]


@pytest.mark.parametrize("name", ["ww.lhe", "ww.hepmc.gz"])
def test_complete_events_are_reweighted_exactly(diboson, best, name):
    directory, run = best
    exact = diboson.summary("reweight", directory / name, "--set", "6=80.519")
    assert value(exact) == pytest.approx(run["weights"]["m80.5"]["value"], rel=1e-7)
    assert exact["changed"] == ["parameters.m_w"] and exact["method"] == "exact"
    approximate = diboson.summary("reweight", directory / name, "--set", "6=80.519", "--approximate")
    assert value(approximate) != value(exact)
    assert value(approximate) == pytest.approx(value(exact), rel=2e-4)


def test_the_output_has_the_new_settings_and_can_be_reweighted_back(diboson, best, tmp_path):
    directory, run = best
    there = diboson.summary("reweight", directory / "ww.lhe", "--set", "6=80.6", "-o", tmp_path / "new.lhe")
    events = list(pylhe.LHEFile.fromfile(tmp_path / "new.lhe").events)
    assert np.mean([event.eventinfo.weight for event in events]) == pytest.approx(value(there), rel=1e-9)
    assert np.mean([event.weights["before_reweighting"] for event in events]) == pytest.approx(value(run))
    back = diboson.summary("reweight", tmp_path / "new.lhe", "--set", "6=80.419")
    assert value(back) == pytest.approx(value(run), rel=1e-7)


def test_the_stored_variations_do_not_change_the_main_result(diboson, tmp_path):
    def ratio(name, masses):
        variations = [f"--vary=m{mass}:6={mass}" for mass in masses]
        diboson("run", "-n", 100, "--weighted", "--parton-level", *variations, "-o", tmp_path / name)
        return diboson.summary("reweight", tmp_path / name, "--set", "6=80.55")["ratio"]["value"]

    # So many masses share interpolated one-loop tables.
    assert ratio("many.lhe", [80.43, 80.44, 80.45, 80.46, 80.47]) == pytest.approx(
        ratio("none.lhe", []), rel=1e-12
    )


def test_a_collapse_of_the_sample_is_reported(diboson, isr):
    done = diboson("reweight", isr, "--set", "6=86", "--json", "-")
    assert "collapsed" in done.stderr and json.loads(done.stdout)["effective_events"] < 500
    assert "collapsed" not in diboson("reweight", isr, "--set", "6=80.5").stderr


def test_foreign_events_in_single_precision_get_w_nl(diboson, isr, tmp_path):
    own = diboson.summary("reweight", isr, "--set", "2001=5")
    foreign = diboson.summary("reweight", as_foreign(isr, tmp_path / "foreign.lhe"))
    assert foreign["ratio"]["value"] == pytest.approx(own["ratio"]["value"], rel=2e-4)
    assert own["ratio"]["value"] < 1 - 2 * own["ratio"]["error"]


def test_a_foreign_soft_cut_is_found(diboson, tmp_path):
    level = ["--set", "2001=2", "--set", "8=1e-3", "--parton-level"]
    diboson("run", "-n", 1000, *level, "-o", tmp_path / "own.lhe")
    own = diboson.summary("reweight", tmp_path / "own.lhe", "--set", "2001=4")
    foreign = as_foreign(tmp_path / "own.lhe", tmp_path / "foreign.lhe")
    foreign = diboson.summary("reweight", foreign, "--set", "2001=4")
    assert foreign["settings"]["qed"]["soft_cut"] == pytest.approx(1e-3, rel=0.05)
    assert foreign["ratio"]["value"] == pytest.approx(own["ratio"]["value"], rel=5e-4)


def test_pythias_events_get_the_mean_of_w_nl(diboson, isr, tmp_path):
    pythia = pythia8mc.Pythia("", False)
    settings = "Beams:idA=11 Beams:idB=-11 Beams:eCM=200 WeakDoubleBoson:ffbar2WW=on PartonLevel:all=off"
    assert all(pythia.readString(setting) for setting in [*settings.split(), "Print:quiet=on"])
    assert pythia.init()
    text = '<LesHouchesEvents version="1.0">\n<init>\n11 -11 100 100 0 0 0 0 3 1\n17.5 0.1 1 1\n</init>\n'
    for _ in range(2000):
        assert pythia.next()
        record = [pythia.process[index] for index in range(3, pythia.process.size())]
        text += f"<event>\n{len(record)} 1 1 200 -1 -1\n"
        for p in record:
            status = -1 if p.status() == -21 else 1 if p.isFinal() else 2
            mothers = " ".join(str(max(m - 2, 0)) for m in [p.mother1(), p.mother2()])
            text += f"{p.id()} {status} {mothers} 0 0 {p.px()} {p.py()} {p.pz()} {p.e()} {p.m()} 0 9\n"
        text += "</event>\n"
    (tmp_path / "pythia.lhe").write_text(text + "</LesHouchesEvents>\n")
    theirs = diboson.summary("reweight", tmp_path / "pythia.lhe")
    ours = diboson.summary("reweight", isr, "--set", "2001=5")["ratio"]
    assert theirs["method"] == "averaged"
    assert abs(theirs["ratio"]["value"] - ours["value"]) < 3 * math.hypot(
        theirs["ratio"]["error"], ours["error"]
    )


def test_w_pairs_take_all_diagrams(diboson, isr):
    model = ["--set", "model=four-fermion", "--set", "final_state=[13,-14,2,-1]"]
    ratio = diboson.summary("reweight", isr, *model)["ratio"]
    # The four-fermion model has no quark mixing, and little background in this state.
    assert abs(ratio["value"] * 0.97493**2 - 1) < 0.003 + 3 * ratio["error"]


@pytest.mark.parametrize(
    ("setting", "cause"),
    [("1=190", "beams.sqrt_s"), ("2001=0", "isr.type"), ("1055=7", "final state"), ("8=1e-4", "soft_cut")],
)
def test_what_is_no_weight_is_refused(diboson, isr, setting, cause):
    assert cause in diboson("reweight", isr, "--set", setting, status=2).stderr


def test_bad_events_are_refused_with_their_place(diboson, isr, tmp_path):
    def unbalanced(particles):
        particles[-1].px *= 0.9
        return particles

    cut = tmp_path / "cut.lhe"
    cut.write_text(isr.read_text()[:100_000])
    for path, cause in [
        (cut, ""),
        (as_foreign(isr, tmp_path / "unbalanced.lhe", unbalanced), "conserve momentum"),
        (as_foreign(isr, tmp_path / "three.lhe", lambda particles: particles[:-1]), "3 fermions"),
    ]:
        message = diboson("reweight", path, "--set", "2001=3", "-o", tmp_path / "new.lhe", status=2).stderr
        assert cause in message and re.search(r"event \d+, line \d+", message)
        assert not (tmp_path / "new.lhe").exists()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--vary", "up:1=190"], "not a weight"),
        (["--vary", "up:6=80,5"], "decimal point"),
        (["--vary", "6=80.5"], "NAME:KEY=VALUE"),
        (["--vary", "up:parameters.mw=81"], "did you mean"),
        (["--vary", "a:6=80", "--vary", "a:6=81"], "twice"),
        (["--set", "cuts.min_energy_lepton=20", "--vary", "all:cuts.min_energy_lepton=0"], "no events"),
    ],
)
def test_bad_variations_are_refused(diboson, arguments, cause):
    assert cause in diboson("run", "--set", "2001=2", *arguments, status=2).stderr


def test_variations_in_a_card_survive_its_resolution(diboson, tmp_path):
    (tmp_path / "a.toml").write_text(
        '[variations]\n"m80.5" = "6=80.5"\n[variations.bare]\ncoulomb.type = "off"\n'
    )
    (tmp_path / "b.toml").write_text(diboson("card", tmp_path / "a.toml", "--set", "2001=2").stdout)
    summary = diboson.summary("run", tmp_path / "b.toml", "-n", 300, "--weighted", "--parton-level")
    assert list(summary["weights"])[-2:] == ["m80.5", "bare"]
    assert summary["weights"]["bare"]["value"] < value(summary)


def test_the_order_of_keys_in_a_variation_does_not_matter(diboson):
    keys = ["model='four-fermion'", "diagrams='w-pair'", "qcd_factor=false"]
    run = ["run", "-n", 100, "--weighted", "--parton-level", "--set", "2001=0", *MUNU_UD]
    tables = [f"--set=variations.{name}={{{','.join(keys[::step])}}}" for name, step in [("a", 1), ("b", -1)]]
    weights = diboson.summary(*run, *tables)["weights"]
    assert weights["a"] == weights["b"]


def test_markup_in_a_name_stays_text(diboson, tmp_path):
    name = "Γ<b>&\"'"
    outputs = [word for ending in ["lhe", "hepmc", "html"] for word in ("-o", tmp_path / f"ww.{ending}")]
    diboson("run", "-n", 20, "--weighted", "--set", "2001=0", "--vary", f"{name}:6=80.5", *outputs)
    assert list(next(iter(pylhe.LHEFile.fromfile(tmp_path / "ww.lhe").events)).weights) == [name]
    assert "<b>" not in (tmp_path / "ww.html").read_text()
    assert name in diboson.summary("reweight", tmp_path / "ww.hepmc", "--set", "6=80.45")["weights"]
    assert "blanks" in diboson("run", "--set", "2001=0", "--vary", "a\nb:6=80.5", status=2).stderr


def test_standard_output_gets_nothing_but_the_output_that_takes_it(diboson, isr):
    reweight = ["reweight", isr, "--set", "6=80.5"]
    assert diboson(*reweight, "-o", "/dev/stdout").stdout.endswith("</LesHouchesEvents>\n")
    assert "twice" in diboson(*reweight, "-o", "/dev/stdout", "--json", "-", status=2).stderr
    for command in [reweight, ["integrate"], ["scan", "--at=170", "--set=2001=0", "-n", 1000]]:
        assert json.loads(diboson(*command, "--json", "/dev/stdout").stdout)["format"] == 1


def test_a_variation_cannot_take_the_name_of_the_old_weight(diboson, isr):
    assert "old weight" in diboson("reweight", isr, "--vary", "before_reweighting:6=80.5", status=2).stderr


@pytest.mark.parametrize("command", ["reweight", "integrate"])
def test_an_output_is_replaced_only_by_force(diboson, isr, tmp_path, command):
    arguments = [command, isr] if command == "reweight" else [command, "--set", "2001=0"]
    (tmp_path / "old.json").write_text("old")
    assert "--force" in diboson(*arguments, "--json", tmp_path / "old.json", status=2).stderr
    assert (tmp_path / "old.json").read_text() == "old"
    diboson(*arguments, "--json", tmp_path / "old.json", "--force")
    assert json.loads((tmp_path / "old.json").read_text())["format"] == 1


def test_threads_change_nothing_and_the_histograms_are_those_of_a_variation(diboson, tmp_path):
    flags = ["--set=2001=2", "--parton-level", "--weighted", "-n", 3000, "--set=run.standard_weights=false"]
    diboson("run", *flags, "-o", tmp_path / "ww.lhe.zst")
    varied = diboson.summary("run", *flags, "--vary=heavier:6=80.6", "--set=run.default_histograms=true")
    written = []
    for threads in [1, 3]:
        paths = [tmp_path / f"{threads}.{ending}" for ending in ["lhe.gz", "hepmc.zst", "yoda", "html"]]
        outputs = [f"--output={path}" for path in paths]
        found = diboson.summary(
            "reweight", tmp_path / "ww.lhe.zst", "--set=6=80.6", f"--threads={threads}", *outputs
        )
        written.append([path.read_bytes() for path in paths])
    assert written[0] == written[1] and b"/diboson/w_mass[before_reweighting]" in written[0][2]
    for name in ["w_mass", "w_angle", "photon_energy"]:
        own, expected = (summary["histograms"]["distributions"][name] for summary in [found, varied])
        assert own["cross_section_pb"]["value"] == pytest.approx(
            expected["weights"]["heavier"]["value"], rel=1e-6
        )
        assert own["weights"]["before_reweighting"]["value"] == pytest.approx(
            expected["cross_section_pb"]["value"], rel=1e-6
        )
