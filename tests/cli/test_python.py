"""The Python package against the command line."""

import csv
import dataclasses
import importlib
import json
import signal
import sys
import threading

import numpy as np
import pytest
from pytest import approx
from toolchain import run

QUICK = {2001: 2}


@pytest.fixture(scope="module")
def package(toolchain):
    sys.path.insert(0, str(toolchain.python_path))
    return importlib.import_module("diboson")


def test_batches_and_runs_are_those_of_the_command(package, diboson, root, tmp_path):
    card, changes = root / "cards/lep2.toml", {"beams": {"sqrt_s": np.float64(195)}, "run.seed": 7, 1055: 8}
    changes["run.standard_weights"] = True
    flags = [
        "--set",
        "1=195",
        "--seed",
        7,
        "--set",
        "1055=8",
        "--set",
        "run.standard_weights=true",
        "-n",
        1300,
    ]
    expected = diboson.summary("run", card, *flags, "-o", tmp_path / "theirs.lhe")
    generator = package.Generator(card, changes, threads=3)
    batches = [generator.events(count) for count in (1, 0, 999, 300)]
    for summary in [generator.summary(), generator.run(1300, outputs=[tmp_path / "ours.lhe"])]:
        assert summary.cross_section._asdict() == expected["cross_section_pb"]
        assert {name: weight._asdict() for name, weight in summary.weights.items()} == expected["weights"]
    mean = np.concatenate([batch.weights["isr_reference"] for batch in batches]).mean()
    assert mean * summary.unit == approx(summary.weights["isr_reference"].value, rel=1e-12)

    ours, theirs = ((tmp_path / name).read_text().split("<event>")[1:] for name in ("ours.lhe", "theirs.lhe"))
    assert ours == theirs
    particles = batches[-1].particles
    last = slice(*particles.offsets[-2:])
    stored = np.loadtxt(theirs[-1].splitlines()[2:], max_rows=last.stop - last.start)
    assert (stored[:, 0] == particles.id[last]).all()
    assert (stored[:, [9, 6, 7, 8]] == particles.momentum[last]).all()
    assert particles.vertex.shape == particles.momentum.shape and particles.vertex.any()


def test_an_output_is_replaced_only_by_force(package, tmp_path):
    generator, path = package.Generator({2001: 0}, parton_level=True), tmp_path / "ww.lhe"
    path.write_text("precious")
    with pytest.raises(FileExistsError, match="force=True"):
        generator.run(1, outputs=[path])
    assert path.read_text() == "precious"
    generator.run(1, outputs=[path], force=True)
    assert path.read_text().count("<event>") == 1


def test_reweighting_equals_a_variation(package):
    generator = package.Generator({"variations": {"heavier": {"parameters": {"m_w": 80.519}}}})
    events = generator.events(500, particles=False)
    factors = package.Reweighter(generator.settings, {6: 80.519})(events.hard)
    assert events.hard.pair_photons.any()
    assert events.weight * factors == approx(events.weights["heavier"], rel=1e-7)
    with pytest.raises(ValueError, match="sqrt_s"):
        package.Reweighter(generator.settings, {1: 190})


def test_reweighting_needs_the_decay_of_each_photon_with_the_complete_correction(package):
    complete = {"model": "four-fermion", "corrections": "complete", "final_state": [13, -14, 2, -1]}
    heavier = {"parameters": {"m_w": 80.519}}
    generator = package.Generator(complete, {"loop_share": 1, 1031: 1, "variations": {"heavier": heavier}})
    events = generator.events(20, particles=False)
    reweighter = package.Reweighter(generator.settings, heavier)
    assert events.weight * reweighter(events.hard) == approx(events.weights["heavier"], rel=1e-6)
    with pytest.raises(ValueError, match="which decay"):
        reweighter(dataclasses.replace(events.hard, photons_per_decay=None))


@pytest.mark.parametrize("model", ["ww", "four-fermion"])
def test_sampler_and_matrix_element_give_the_cross_section(package, model):
    settings = package.Settings({"model": model, 2001: 0, 1055: 8, 1056: 1, "run.weighted": True})
    parts, count = package.Parts(settings, ids=[13, -14, 2, -1]), 50_000
    fermions, weights = parts.sample(200, np.random.default_rng(1).random((count, parts.sampler_dimensions)))
    fermions, inside = fermions[weights > 0], weights > 0
    assert np.median(parts.density(fermions) * weights[inside]) == approx(1)
    weights[inside] *= parts.matrix_element(fermions) * settings.resolved()["parameters"]["picobarn"] / 8e4
    value, error = package.Generator(settings, parton_level=True).run(count).cross_section
    error = np.hypot(error, weights.std() / count**0.5)
    assert error < 0.02 * value
    assert weights.mean() == approx(value, abs=4 * error)


def test_the_matrix_element_is_that_of_eval(package, diboson):
    rows = csv.DictReader(diboson("eval", "born", "tests/reference/points/born.csv").stdout.splitlines())
    rows = [row for row in rows if not row["card"]]
    fermions = [[[float(row[f"q{leg}_{axis}"]) for axis in "exyz"] for leg in "1234"] for row in rows]
    found = package.Parts({1021: 0}, ids=[13, -14, 12, -11]).matrix_element(fermions)
    assert rows and found == approx([float(row["m2"]) for row in rows], rel=1e-6)


def test_the_kernel_takes_the_energy_that_its_coordinate_asks_for(package):
    parts = package.Parts(ids=[13, -14, 2, -1])
    photons, weights = parts.radiate(np.full((200, parts.kernel_dimensions), 0.9), seed=1)
    left = [200, 0, 0, 0] - photons[weights > 0].sum(axis=1)
    masses = np.sqrt(left**2 @ [1, -1, -1, -1])
    assert masses == approx(masses[0]) and masses[0] < 190 and left[:, 1].std() > 0


def test_a_weight_in_python_equals_the_built_in_cut(package):
    def central(hard):
        muon = hard.fermions[:, 0]
        return abs(muon[:, 3]) <= 0.5 * np.linalg.norm(muon[:, 1:], axis=1)

    settings = package.Settings(
        QUICK, {1055: 8, 1056: 1, 1031: 1, "variations.heavier": "6=80.5"}, parton_level=True
    )
    own = package.Generator(settings, weights={"central": central}).run(20_000)
    built_in = package.Generator(settings, {"cuts.max_abs_cos_lepton": 0.5}).run(20_000)
    assert own.weights["heavier"].value == approx(own.cross_section.value, rel=0.02)
    error = np.hypot(own.cross_section.error, built_in.cross_section.error)
    assert own.cross_section.value == approx(built_in.cross_section.value, abs=4 * error)


def test_pythia_hadronises_on_any_number_of_threads(package):
    generators = [
        package.Generator(QUICK, afterburners=[package.Pythia()], threads=count) for count in (1, 2)
    ]
    one, two = (generator.events(600).particles for generator in generators)
    assert np.array_equal(one.momentum, two.momentum)
    final = one.status == package.Status.FINAL
    assert (abs(one.id[final]) > 10).all() and 21 not in one.id[final]
    assert np.add.reduceat(one.momentum[:, 0] * final, one.offsets[:-1]) == approx(200, rel=1e-6)
    # A hadronic W gives some sixteen charged pions, and an event has 1.35 of them.
    assert 18 < (abs(one.id[final]) == 211).sum() / 600 < 26


def four_quarks_in_pythia(package, *commands):
    generator = package.Generator(
        {2001: 0, 1055: 1, 1056: 1}, afterburners=[package.Pythia(*commands)], threads=1
    )
    particles = generator.events(100).particles
    final = particles.status == package.Status.FINAL
    assert np.add.reduceat(particles.momentum[:, 0] * final, particles.offsets[:-1]) == approx(200, rel=1e-6)
    return particles


@pytest.mark.parametrize("mode", [1, 2])
def test_pythia_reconnects_in_the_modes_that_it_can(package, mode):
    def momenta(*lines):
        return four_quarks_in_pythia(package, *(f"ColourReconnection:{line}" for line in lines)).momentum

    plain, reconnected = momenta(), momenta(f"mode = {mode}")
    assert not np.array_equal(reconnected, plain)
    assert np.array_equal(momenta(f"mode = {mode}", "forceHadronLevelCR = on"), reconnected)
    assert np.array_equal(momenta(f"mode = {mode}", "forceResonance = on"), reconnected)
    assert np.array_equal(momenta(f"mode = {mode}", "reconnect = off"), plain)


@pytest.mark.parametrize("mode", [1, 2])
def test_pythias_reconnection_joins_the_same_partons_in_another_way(package, mode):
    def string_pieces(*commands):
        """Each pair of partons that a colour line joins, by their energies."""
        pieces = set()

        def collect(particles, _):
            partons = [p for p in particles if p.status == package.Status.FINAL and any(p.colour)]
            ends = {p.colour[1]: p.momentum[0] for p in partons}
            pieces.update((p.momentum[0], ends.get(p.colour[0])) for p in partons if p.colour[0])

        afterburners = [package.Pythia("HadronLevel:Hadronize = off", *commands), collect]
        package.Generator({2001: 0, 1055: 1, 1056: 1}, afterburners=afterburners, threads=1).events(100)
        return pieces

    # With junctions, Pythia would split some gluons.
    plain = string_pieces()
    reconnected = string_pieces(
        f"ColourReconnection:mode = {mode}", "ColourReconnection:allowJunctions = off"
    )
    assert {first for first, _ in reconnected} == {first for first, _ in plain}
    assert reconnected != plain


@pytest.mark.parametrize("line", ["mode = 3", "MODE=4", "kI = 1.26", "range = 3", "forceHadronLevelCR = on"])
def test_pythia_refuses_a_reconnection_that_it_would_skip(package, line):
    with pytest.raises(ValueError, match=f"`colourReconnection:{line}` would have no effect.*LHE file"):
        package.Pythia(f"colourReconnection:{line}")


def test_pythia_uses_or_names_its_other_settings(package):
    assert 21 in four_quarks_in_pythia(package, "HadronLevel:all = off").id
    assert 21 not in four_quarks_in_pythia(package, "HadronLevel:all = off", "PartonLevel:FSR = off").id
    with pytest.warns(UserWarning, match="`Random:seed = 5` has no effect"):
        package.Pythia("Random:seed = 5")


def test_errors_are_exceptions(package):
    mine = KeyError("mine")

    def fail(*_):
        raise mine

    def lose_energy(particles, _):
        particles[-1].status = package.Status.DECAYED

    for own in [{"weights": {"fail": fail}}, {"afterburners": [fail]}]:
        with pytest.raises(KeyError) as raised:
            package.Generator(QUICK, **own).events(10)
        assert raised.value is mine
    with pytest.raises(RuntimeError, match="total momentum"):
        package.Generator(QUICK, afterburners=[lose_energy]).events(10)
    with pytest.raises(ValueError, match="shape"):
        package.Generator(QUICK, weights={"short": lambda _: [1.0]})
    with pytest.raises(ValueError, match="unknown key"):
        package.Generator({"beams.energy": 200})
    with pytest.raises(ValueError, match="add up to rest"):
        package.Parts(ids=[13, -14, 2, -1]).matrix_element(np.ones((1, 4, 4)))
    with pytest.warns(UserWarning, match="validity"):
        package.Generator({1: 140, 2001: 0})


def test_other_threads_run_during_a_batch(package):
    generator, seen = package.Generator(QUICK, parton_level=True), []
    worker = threading.Thread(target=generator.events, args=[200_000], kwargs={"particles": False})
    worker.start()
    while worker.is_alive() and not seen:
        try:
            generator._native.weight_names()
        except RuntimeError as busy:
            seen.append(busy)
    worker.join()
    assert seen


@pytest.mark.parametrize("call", ["run(10**12)", "events(10**12, particles=False)"])
def test_ctrl_c_raises_keyboard_interrupt(toolchain, call):
    # The signal comes from an afterburner, so the run is certain to be under way.
    script = f"""if True:
        import os, signal, diboson
        signal.signal(signal.SIGINT, signal.default_int_handler)
        once = iter([signal.SIGINT])
        diboson.Generator({{2001: 0}}, afterburners=[lambda *_: os.kill(os.getpid(), next(once, 0))]).{call}"""
    done = run(sys.executable, "-c", script, status=-signal.SIGINT, env=toolchain.environment, timeout=300)
    assert "KeyboardInterrupt" in done.stderr


def test_the_package_gives_the_command(toolchain, diboson):
    command = [
        sys.executable,
        "-c",
        "from diboson._command import main; exit(main())",
        "run",
        "--set",
        "2001=0",
    ]
    ours = json.loads(run(*command, "-n", 100, "--json", "-", env=toolchain.environment).stdout)
    assert ours["cross_section_pb"] == diboson.summary(*command[3:], "-n", 100)["cross_section_pb"]
    run(*command, "--set", "1=-5", env=toolchain.environment, status=2)


def test_the_stubs_are_those_of_the_module(toolchain, tmp_path):
    run(sys.executable, "-m", "mypy.stubtest", "diboson._native", env=toolchain.environment, cwd=tmp_path)


def test_the_smooth_cross_section_is_that_of_the_quadrature(package, diboson):
    born = {2001: 0, 1055: 7, 1056: 7}
    sigma = package.CrossSection(born, between=(159, 162), precision=1e-3)
    there = {1: 160.3, 6: 80.3, "parameters.width_w": 2.2}
    flags = [f"--set={key}={value}" for key, value in (born | there).items()]
    expected = diboson.summary("integrate", *flags)["cross_section_pb"]["value"]
    assert abs(sigma(*there.values()) - expected) < 4 * sigma.error(*there.values()) < 4 * 2e-3 * expected
    assert sigma([[159], [162]], [80.4, 80.5]).shape == (2, 2) and sigma(160) == sigma(
        160, sigma.mass, sigma.width
    )
    for arguments, name in [((158,), "sqrt_s"), ((160, 81), "mass"), ((160, None, np.nan), "width")]:
        with pytest.raises(ValueError, match=name):
            sigma(*arguments)


def test_events_can_be_indexed_masked_and_shown(package):
    generator = package.Generator(QUICK)
    events = generator.events(2e2)
    has_muon = events.hard.ids[:, 0] == 13
    for which in [7, -1, slice(5, 50, 7), has_muon, [9, 3, 3], []]:
        rows, chosen = np.atleast_1d(np.arange(200)[which]), events[which]
        assert len(chosen) == len(rows) and (chosen.hard.fermions == events.hard.fermions[rows]).all()
        assert (chosen.weights["isr_order_1"] == events.weights["isr_order_1"][rows]).all()
        for place, row in enumerate(rows):
            own, theirs = (
                slice(*chosen.particles.offsets[place:][:2]),
                slice(*events.particles.offsets[row:][:2]),
            )
            for name in ["id", "mothers", "momentum", "vertex"]:
                assert (getattr(chosen.particles, name)[own] == getattr(events.particles, name)[theirs]).all()
    assert repr(events).startswith("200 events") and "resonance" in repr(events[has_muon][0])
    assert len(list(generator.events(3, particles=False))) == 3
    with pytest.raises(IndexError):
        events[200]
    with pytest.raises(ValueError, match="whole number"):
        generator.events(2.5)


def test_events_convert_to_awkward_and_pandas(package):
    ak, _ = pytest.importorskip("awkward"), pytest.importorskip("pandas")
    events = package.Generator(QUICK).events(50)
    array, table = events.to_awkward(), events.to_pandas(particles=True)
    final = array.particles[array.particles.status == 1]
    assert ak.sum(final.e, axis=1).to_list() == approx([200] * 50)
    assert table[table.status == package.Status.FINAL].e.groupby("event").sum().tolist() == approx([200] * 50)
    assert table.loc[(7, 4)].px == array.particles[7, 4].px == events[7].particles.momentum[4, 1]
    assert events.to_pandas().pz_2.tolist() == array.fermions[:, 1].pz.to_list()
    assert events.to_pandas()["weights.isr_order_1"].tolist() == array.weights.isr_order_1.to_list()


def test_a_run_has_the_histograms_and_the_files_of_the_command(package, diboson, tmp_path):
    names = ["ww.yoda", "ww.html"]
    (tmp_path / "command").mkdir()
    outputs = [f"--output={tmp_path / 'command' / name}" for name in names]
    expected = diboson.summary("run", "--set=2001=2", "-n", 1000, *outputs)["histograms"]["distributions"][
        "w_mass"
    ]
    generator = package.Generator(QUICK, {"run.events": 1000})
    mass = generator.run(1e3, outputs=[tmp_path / name for name in names]).histograms["w_mass"]
    assert all((tmp_path / name).read_text() == (tmp_path / "command" / name).read_text() for name in names)
    assert mass.values.tolist() == expected["cross_section_pb"]["value"][1:-1]
    assert mass.weights["isr_order_1"].errors.tolist() == expected["weights"]["isr_order_1"]["error"][1:-1]
    assert not generator.run(10).histograms and generator.run(10, histograms=True).histograms

    pytest.importorskip("hist")
    converted = mass.to_hist()
    assert converted.values(flow=True).tolist() == expected["cross_section_pb"]["value"]
    assert converted.variances() == approx(mass.errors**2) and (converted.axes[0].edges == mass.edges).all()
