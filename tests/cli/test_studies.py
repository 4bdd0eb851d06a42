"""`compare` and `scan`. Most runs are at KeyCor = 2 or below, which needs no one-loop table."""

import csv
import json
import math
import statistics

import numpy as np
import pytest

BORN = "--set=2001=0"


def pull(estimate, expected):
    return (estimate["value"] - expected) / estimate["error"]


def integral(diboson, *settings):
    return diboson.summary("integrate", *(f"--set={text}" for text in settings))["cross_section_pb"]["value"]


def rows(diboson, *arguments):
    return {row["name"]: row for row in diboson.summary("compare", *arguments)["variants"]}


def test_shifts_are_those_of_integrate_and_the_fit_finds_the_mass(diboson):
    changes = {
        "heavier": "6=80.469",
        "lighter": "6=80.1",
        "coulomb": "coulomb.type=standard",
        "energy": "1=190",
    }
    found = rows(diboson, BORN, "-n", 100000, *(f"--vary={name}:{text}" for name, text in changes.items()))
    assert [row["method"] for row in found.values()] == ["weight", "weight", "weight", "run"]
    # The integral has massless fermions, which changes every cross section by the same 1e-4.
    baseline = integral(diboson, "2001=0")
    for name, text in changes.items():
        assert abs(pull(found[name]["relative_shift"], integral(diboson, "2001=0", text) / baseline - 1)) < 4
    for name, mev in [("heavier", 50), ("lighter", -319)]:
        assert abs(pull(found[name]["mass_shift_mev"], mev)) < 4
        assert found[name]["mass_shift_mev"]["error"] < 3e-3 * abs(mev)


def test_errors_match_the_scatter_over_seeds(diboson):
    flags = ["--set=2001=1", "-n", 5000, "--vary=weight:coulomb.type=standard", "--vary=run:1=199"]
    found = [rows(diboson, *flags, "--seed", seed, "--threads=1") for seed in range(16)]
    for name in ["weight", "run"]:
        for quantity in ["shift_pb", "mass_shift_mev"]:
            estimates = [row[name][quantity] for row in found]
            scatter = statistics.stdev(estimate["value"] for estimate in estimates)
            # χ² with 15 degrees of freedom leaves these bounds once in 500 times.
            assert 0.48 < scatter / statistics.mean(estimate["error"] for estimate in estimates) < 1.59


def test_the_standard_list(diboson):
    result = diboson.summary("compare", "-n", 20000)
    found = {row["name"]: row for row in result["variants"]}
    weights = (
        "lpa_b scheme_b coulomb_standard isr_first_order isr_second_order reduction_bisector spins_coherent"
    )
    runs = ["decay_photons_off", "decay_photons_fixed_order"]
    newer = ["one_loop_nominal", "corrections_in_lpa_b"]
    assert list(found) == [*weights.split(), *runs, "four_fermion_background", *newer]
    assert [name for name, row in found.items() if row["method"] == "run"] == runs
    # Decay photons leave the cross section alone, and lower the bare mass.
    assert found["decay_photons_off"]["shift_pb"] == {"value": 0, "error": 0}
    assert pull(found["decay_photons_off"]["mass_shift_mev"], 0) > 4
    assert 0.55 < found["four_fermion_background"]["cross_section_pb"]["value"] < 0.65

    # A Born-level effect is no uncertainty, and most of it cancels in the double difference.
    effects = "lpa_b coulomb_standard isr_first_order decay_photons_off four_fermion_background"
    assert [name for name, row in found.items() if row["source"] is None] == effects.split()
    effect, uncertainty = (found[name]["mass_shift_mev"] for name in ["lpa_b", "corrections_in_lpa_b"])
    assert effect["value"] < -30 and abs(uncertainty["value"]) < 1 + 4 * uncertainty["error"] < 5
    for quantity in ["relative_shift", "mass_shift_mev", "width_shift_mev"]:
        largest = {}
        for row in filter(lambda row: row["source"], found.values()):
            largest[row["source"]] = max(largest.get(row["source"], 0), abs(row[quantity]["value"]))
        assert result["total"][quantity]["value"] == pytest.approx(math.hypot(*largest.values()))
    # Electrons radiate more than muons, and quarks are left to the shower.
    by_channel = {own["name"]: own["mass_shift_mev"] for own in found["decay_photons_off"]["channels"]}
    assert by_channel["e"]["value"] > by_channel["mu"]["value"] > by_channel["hadrons"]["value"] == 0
    assert found["scheme_b"]["counting_mass_shift_mev"] is None


def test_counting_and_the_fit_find_a_known_mass_and_width(diboson):
    baseline = [BORN, "--parton-level", "--set=1=162", "--set=parameters.width_w=2.1", "-n", 100000]
    changes = ["--vary=heavier:6=80.459", "--vary=wider:parameters.width_w=2.16", "--vary=c:1014=1"]
    found = rows(diboson, *baseline, *changes)
    # The parabolas are exact to the square of the shifts, so to about a per cent of them.
    for quantity in ["mass_shift_mev", "counting_mass_shift_mev"]:
        assert found["heavier"][quantity]["value"] == pytest.approx(40, abs=0.4)
    assert found["heavier"]["width_shift_mev"]["value"] == pytest.approx(0, abs=0.4)
    assert found["wider"]["width_shift_mev"]["value"] == pytest.approx(60, abs=0.6)
    # The mass that counting finds gives the variant's cross section.
    here, counted = ["2001=0", "1=162", "parameters.width_w=2.1"], found["c"]["counting_mass_shift_mev"]
    lighter = integral(diboson, *here, f"6={80.419 + counted['value'] / 1e3}")
    assert lighter / integral(diboson, *here, "1014=1") - 1 == pytest.approx(
        0, abs=4 * 0.5e-3 * counted["error"]
    )


def test_a_change_of_the_strings_is_measured_with_jets(diboson):
    strong = "hadronisation.reconnection.type=sk1,hadronisation.reconnection.k_i=100"
    result = diboson.summary("compare", BORN, "-n", 15000, f"--vary=strong:{strong}", "--uncertainty=strong")
    assert "jet" in result["line_shape"]["title"]
    by_channel = {own["name"]: own["mass_shift_mev"] for own in result["total"]["channels"]}
    assert pull(by_channel["four_jets"], 0) > 4 and by_channel["two_jets"]["value"] < 1e-6


def test_the_standard_list_says_what_the_baseline_rules_out(diboson):
    result = diboson.summary("compare", BORN, "--set=1=160", "-n", 1000, "--parton-level")
    left_out = [remark.split()[0] for remark in result["remarks"] if "left out" in remark]
    assert {"lpa_b", "scheme_b", "isr_first_order"} <= set(left_out)


def test_compare_reaches_its_precision_whatever_the_threads(diboson):
    flags = [BORN, "--parton-level", "--vary=small:6=80.42", "--vary=large:6=80.52", "--precision=1.5e-4"]
    found = rows(diboson, *flags, "--threads=1")
    assert found == rows(diboson, *flags, "--threads=3")
    assert found["large"]["events"] > found["small"]["events"]
    assert 1e-4 < found["large"]["relative_shift"]["error"] <= 1.5e-4


def test_csv_has_the_numbers_of_the_json_and_no_formula(diboson, tmp_path):
    flags = [BORN, "-n", 1000, "--vary=-1+1:6=80.5", '--vary==SUM(A1,"<b>"):1=190', "-o", tmp_path / "t.csv"]
    text = diboson("compare", *flags, "--json", tmp_path / "t.json").stdout
    with open(tmp_path / "t.csv") as file:
        table = list(csv.DictReader(file))
    assert [row["name"] for row in table] == ["'-1+1", '\'=SUM(A1,"<b>")']
    for row, expected in zip(table, json.loads((tmp_path / "t.json").read_text())["variants"], strict=True):
        assert {"value": float(row["shift_pb"]), "error": float(row["shift_pb_error"])} == expected[
            "shift_pb"
        ]
        assert expected["name"] in text


def test_a_threshold_scan_has_the_slopes_of_integrate(diboson):
    channel = ["2001=0", "coulomb.type=screened", "decays.w_minus=mu", "decays.w_plus=ud"]
    flags = [f"--set={text}" for text in channel]
    result = diboson.summary("scan", *flags, "--at=158:162:4", "--precision=1.5e-3", "--luminosity=100")
    assert [point["at"] for point in result["points"]] == [158, 162]

    # The card's computed width, and ratios that stay as they are. Only their product matters.
    mass, width, step = 80.419, 9 * 1.16639e-5 * 80.419**3 / (6 * 2**0.5 * math.pi) * 1.025146, 0.01
    information = 0
    for point in result["points"]:
        here = [*channel, f"1={point['at']}"]
        fixed = [*here, "decays.branching=input"]
        sigma = integral(diboson, *here)
        scale = sigma / integral(diboson, *fixed, f"7={width}")
        assert abs(pull(point["cross_section_pb"], sigma)) < 4
        assert point["cross_section_pb"]["error"] <= 1.5e-3 * point["cross_section_pb"]["value"]
        for name, up, out in [("dsigma_dm_w", step, 0), ("dsigma_dwidth_w", 0, step)]:
            high, low = (
                integral(diboson, *fixed, f"6={mass + s * up}", f"7={width + s * out}") for s in (1, -1)
            )
            assert abs(pull(point[name], scale * (high - low) / (2 * step))) < 4
        own = 100 * point["dsigma_dm_w"]["value"] ** 2 / point["cross_section_pb"]["value"]
        assert point["m_w_error_mev"]["value"] == pytest.approx(1e3 / own**0.5)
        information += own
    assert result["m_w_error_mev"]["value"] == pytest.approx(1e3 / information**0.5)


def test_a_scan_takes_any_key_and_keeps_the_variations(diboson):
    flags = [
        BORN,
        "--set=1=162",
        "--key=coulomb.type",
        "--at=off,standard",
        "--vary=heavy:6=80.5",
        "-n",
        50000,
    ]
    for point in diboson.summary("scan", *flags)["points"]:
        here = ["2001=0", "1=162", f"coulomb.type={point['at']}"]
        assert abs(pull(point["cross_section_pb"], integral(diboson, *here))) < 4
        assert abs(pull(point["weights"]["heavy"], integral(diboson, *here, "6=80.5"))) < 4
        assert point["dsigma_dm_w"] is None


def test_a_scan_gives_the_errors_of_a_counting_experiment(diboson):
    flags = ["--at=157.5,162.5", "--luminosity=4e6,8e6", "--efficiency=0.75", "--background=0.3,0.2"]
    result = diboson.summary("scan", BORN, *flags, "--vary=heavier:6=80.429", "-n", 50000)
    information = np.zeros((2, 2))
    for point, luminosity, background in zip(result["points"], [4e6, 8e6], [0.3, 0.2], strict=True):
        slopes = 0.75e-3 * luminosity * np.array([point[f"dsigma_d{x}_w"]["value"] for x in ["m", "width"]])
        information += (
            np.outer(slopes, slopes) / luminosity / (0.75 * point["cross_section_pb"]["value"] + background)
        )
        here, ratio = ["2001=0", f"1={point['at']}"], point["ratios"]["heavier"]
        assert abs(pull(ratio, integral(diboson, *here, "6=80.429") / integral(diboson, *here))) < 4
        assert ratio["error"] < 0.05 * point["cross_section_pb"]["error"] / point["cross_section_pb"]["value"]
    covariance = np.linalg.inv(information)
    errors = np.sqrt(np.diag(covariance))
    joint = [
        result["joint_fit"][name]["value"] for name in ["mass_error_mev", "width_error_mev", "correlation"]
    ]
    assert joint == pytest.approx([*errors, covariance[0, 1] / errors.prod()])
    assert result["m_w_error_mev"]["value"] == pytest.approx(information[0, 0] ** -0.5)


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("scan --at=170:160:1", "FROM:TO:STEP"),
        ("scan --at=160,20", "the point beams.sqrt_s=20"),
        ("scan --at=1,2 --key=beams.sqrts", "did you mean `beams.sqrt_s`"),
        ("scan --at=170 --luminosity=1 --set=pole.type=lpa-b", "LPA_b has no slopes"),
        ("scan --at=170 --precision=5", "between 0 and 1"),
        ("scan --at=160,161,162 --luminosity=1,2", "one for each of the 3 points"),
        ("scan --at=160 --luminosity=1 --efficiency=75", "at most 1"),
        ("compare --vary=a:6=80.5 --uncertainty=b", "names no variation"),
        ("compare -n 10", "from 1000"),
        ("compare -o table.txt", ".csv or .html"),
        ("compare --set=2001=0 --vary=a:6=100", "must be below"),
    ],
)
def test_bad_input_is_refused(diboson, arguments, complaint):
    assert complaint in diboson(*arguments.split(), status=2).stderr
