"""Operators of dimension six: the amplitudes, the expansion, the files that hold coefficients, and the limits."""

import csv
import importlib
import io
import itertools
import json
import sys
import tomllib

import numpy as np
import pylhe
import pytest
from helpers import settings, yoda_objects
from pytest import approx

STATE = "model=four-fermion beams.sqrt_s=240 final_state=[13,-14,2,-1]"
HIGGS = "model=four-fermion fermions=massive beams.sqrt_s=240 parameters.m_h=125 2001=0 sampler.training=0.1"
NAMES = ["cW", "cHWB", "cHD", "cHl3", "cHq3", "clq3", "cWtil"]
POINTS = [[1, -0.5, 0.8, 0.3, -0.4, 1.5, 0], [-2, 1, 0, -1, 0.5, 0, 1], [0.5, 2, -1.5, 0.7, 1.2, -1, -0.3]]


def run(diboson, keys, events, *flags):
    return diboson.summary("run", "--parton-level", "--weighted", "-n", events, *settings(keys), *flags)


def slope(summary, name):
    return summary["weights"][f"smeft_{name}"]["value"] / summary["cross_section_pb"]["value"]


def test_every_reference_point_meets_its_tolerance(diboson, root):
    path = root / "tests/reference/points/smeft.csv"
    tables = [
        csv.DictReader(io.StringIO(text))
        for text in (diboson("eval", "smeft", path).stdout, path.read_text())
    ]
    for ours, theirs in zip(*tables, strict=True):
        assert ours["m2"] != theirs["m2"]
        for column in ["m2", "linear", "quadratic"]:
            tolerance = 1e-8 * abs(float(theirs[column])) + 1e-12 * float(theirs["m2"])
            assert abs(float(ours[column]) - float(theirs[column])) <= tolerance, theirs["coefficients"]


@pytest.mark.parametrize(
    "keys",
    [
        f"{STATE} beams.electron_polarisation=0.6 1500=0.01 smeft.cHD=0.5",
        f"{HIGGS} final_state=[[11,-12,4,-5],[12,-12,5,-5]] 2001=5 combination=multiplicative",
    ],
)
def test_the_terms_add_up_to_the_weight_at_any_point_in_every_event(diboson, tmp_path, keys):
    """A variation evaluates the amplitude at its point. The expansion starts from the card's own coefficients."""
    start = [0.5 * (f"smeft.{name}=" in keys) for name in NAMES]
    flags = ["-o", tmp_path / "events.lhe"]
    for number, point in enumerate(POINTS):
        flags += ["--vary", f"p{number}:" + ",".join(map("smeft.{}={}".format, NAMES, np.add(point, start)))]
    run(diboson, f"{keys} smeft.expand={','.join(NAMES)}", 200, *flags)
    for event in pylhe.LHEFile.fromfile(tmp_path / "events.lhe").events:
        for number, point in enumerate(POINTS):
            values = list(zip(NAMES, point, strict=True))
            terms = [value * event.weights[f"smeft_{name}"] for name, value in values]
            for (first, a), (second, b) in itertools.combinations_with_replacement(values, 2):
                terms.append(a * b * event.weights[f"smeft_{first}_{second}"])
            terms.append(event.eventinfo.weight)
            assert sum(terms) == approx(event.weights[f"p{number}"], abs=1e-7 * np.abs(terms).sum())


def test_reweighting_adds_the_terms_that_a_run_writes(diboson, tmp_path):
    files = [tmp_path / name for name in ["plain.lhe", "expanded.lhe", "later.lhe"]]
    keys, expand = f"{STATE} 2001=3", 'smeft.expand=["cW","cHD"]'
    run(diboson, keys, 300, "-o", files[0])
    direct = run(diboson, f"{keys} {expand}", 300, "-o", files[1], "-o", tmp_path / "histograms.yoda")
    later = diboson.summary("reweight", files[0], "--set", expand, "-o", files[2])
    names = ["smeft_cW", "smeft_cHD", "smeft_cW_cW", "smeft_cW_cHD", "smeft_cHD_cHD"]
    assert [name for name in direct["weights"] if "smeft" in name] == names
    for name in names:
        assert later["weights"][name]["value"] == approx(direct["weights"][name]["value"], rel=1e-6)
        assert any(path.endswith(f"w_angle[{name}]") for path in yoda_objects(tmp_path / "histograms.yoda"))
    for ours, theirs in zip(*(pylhe.LHEFile.fromfile(file).events for file in files[1:]), strict=True):
        assert [theirs.weights[name] for name in names] == approx(
            [ours.weights[name] for name in names], rel=1e-5
        )


def test_a_shifted_w_width_keeps_the_sum_over_all_decays(diboson):
    """With a fixed width each W gives 2 × ⅔ × v²/Λ². What is left comes from the tails of the peaks, of order Γ/M."""
    keys = "model=four-fermion diagrams=w-pair beams.sqrt_s=240 2001=0 smeft.expand=cHq3"
    fixed, shifted = (
        run(diboson, f"{keys} smeft.widths={widths}", 200_000) for widths in ["fixed", "shifted"]
    )
    assert slope(fixed, "cHq3") == approx(4 * 0.675 * 0.0606, abs=0.002)
    assert abs(slope(shifted, "cHq3")) < 0.026 * slope(fixed, "cHq3")


def test_a_common_factor_on_the_higgs_couplings_leaves_the_branching_ratios(diboson):
    """cHbox multiplies each by 1 + v²/Λ², so only the production changes. cdH cancels but for 1 − BR(bb, ss)."""
    peak = "select.peak={observable='mass',of=[3,4],min=124,max=126}"
    summary = run(diboson, f"{HIGGS} final_state=[14,-14,5,-5] {peak} smeft.expand=cHbox,cdH", 30_000)
    assert slope(summary, "cHbox") == approx(2 * 0.0606, abs=0.004)
    assert slope(summary, "cdH") == approx(-2 * 0.0606 * (1 - 0.582), abs=0.004)


def test_the_tied_couplings_are_those_of_their_operators(diboson, root):
    """cW is λ alone, in both models. With g = 2 M_W/v, λ = (3/2) g v² cW/Λ²."""
    path = root / "tests/reference/points/four_fermion.csv"
    lambda_gamma = 3 * 80.419 * (2**0.5 * 1.16639e-5) ** -0.5 / 1e6

    def squares(*arguments):
        return [float(row["m2"]) for row in csv.DictReader(io.StringIO(diboson("eval", *arguments).stdout))]

    tied = squares(
        "four-fermion", path, *settings(f"couplings.type=tied couplings.lambda_gamma={lambda_gamma}")
    )
    assert tied == approx(squares("four-fermion", path, "--set", "smeft.cW=1"), rel=1e-9, abs=0)
    assert tied != approx(squares("four-fermion", path), rel=1e-3, abs=0)

    # α_Wφ = δg₁^Z cos²θ, and α_Bφ is the rest of δκ_γ.
    cos2 = (80.419 / 91.1882) ** 2
    path = root / "tests/reference/points/hard_photon.csv"
    tied = "couplings.type=tied couplings.delta_g1_z=0.2 couplings.delta_kappa_gamma=-0.3 couplings.lambda_gamma=0.1"
    operators = f"type=operators alpha_w_phi={0.2 * cos2} alpha_b_phi={-0.3 - 0.2 * cos2} alpha_w=0.1"
    ours = squares("hard-photon", path, *settings(tied))
    theirs = squares(
        "hard-photon", path, *settings(" ".join(f"couplings.{key}" for key in operators.split()))
    )
    assert ours == approx(theirs, rel=1e-9, abs=0) and ours != approx(
        squares("hard-photon", path), rel=1e-3, abs=0
    )


PARAM_CARD = """# A card in the layout of MadGraph
Block mass
   23 9.118760e+01 # MZ
BLOCK SMEFT # the names may be in lower case
    1 0.000001e-99 # cG
    2 5.000000e-01 # cw
    5 -2.500000e-01 # cHDD
   29 1.000000e+00 # chd
   31 2.000000e+00 # cll1
Block SMEFTcpv
    2 3.000000e-01 # cWtil
Block smeftcutoff
    1 2.000000e+03 # LambdaSMEFT
DECAY  23 2.495200e+00 # WZ
"""
VALUES = {"cW": 0.5, "cHD": -0.25, "cHd": 1.0, "cll1": 2.0, "cWtil": 0.3}
ENTRIES = {"W": 0.5e-6, "phiD": {"Re": -0.25e-6, "Im": 0}, "Wtilde": 0.3e-6, "G": 0}
ENTRIES |= {f"phid_{p}{p}": 1e-6 for p in "123"} | {f"ll_{p * 4}": 2e-6 for p in "123"}
ENTRIES |= {f"ll_{p}{r}{r}{p}": 4e-6 for p, r in ["12", "13", "23"]}


def wcxf(**changes):
    return json.dumps(
        {"eft": "SMEFT", "basis": "Warsaw", "scale": 1000, "values": ENTRIES | changes}, indent="\t"
    )


YAML = "eft: SMEFT\nbasis: Warsaw\nscale: 1e3\nvalues:\n" + "".join(
    f"  {k}: {v}\n" for k, v in ENTRIES.items()
)


@pytest.mark.parametrize(
    "text, scale", [(PARAM_CARD, 2000), (wcxf(), 1000), (YAML, 1000)], ids=["dat", "json", "yaml"]
)
def test_a_file_of_coefficients_becomes_plain_settings(diboson, tmp_path, text, scale):
    (tmp_path / "point").write_text(text)
    (tmp_path / "card.toml").write_text('model = "four-fermion"\n[smeft]\ncHe = 7\nfile = "point"\n')
    state = settings("final_state=[13,-14,2,-1] 2001=0")
    for arguments, more in [
        ([tmp_path / "point", "--set=model=four-fermion"], {}),
        ([tmp_path / "card.toml"], {"cHe": 7}),
    ]:
        table = tomllib.loads(diboson("card", *arguments, *state).stdout)["smeft"]
        assert {key: value for key, value in table.items() if key[0] == "c" and value} == approx(
            VALUES | more
        )
        assert table["lambda"] == scale and "file" not in table


@pytest.mark.parametrize(
    "text, message",
    [
        (PARAM_CARD.replace("0.000001e-99", "0.1"), "lacks: cG"),
        (PARAM_CARD.replace("# cw", ""), "point:6: the entry needs the name"),
        (PARAM_CARD.replace("5.000000e-01", "0,5"), "decimal point"),
        (PARAM_CARD.replace("smeftcutoff", "other"), "lacks the scale"),
        (PARAM_CARD.replace("# cG", "# cHj1"), "all generations"),
        ("Block mass\n 23 91.2 # MZ\n", "without SMEFTsim's coefficients"),
        (wcxf(G=1e-7, phil1_12=1e-7), "lacks: G, phil1_12"),
        (wcxf(phid_33=0), "phid_33 = 0e0, but diboson treats all generations alike"),
        (wcxf(W={"Re": 1e-7, "Im": 1e-7}), "imaginary part in W"),
        (wcxf(dphi_33=1e-8), "smeft.cdH"),
        (wcxf(W="large"), "no number for W"),
        (wcxf().replace("Warsaw", "Higgs"), 'the basis "Higgs"'),
        (wcxf()[:-9], "neither YAML nor JSON"),
        ("cW = 1", "neither a param_card.dat nor a WCxf file"),
    ],
    ids=lambda value: value[:24] if "\n" not in value else "file",
)
def test_what_we_do_not_have_is_refused_by_name(diboson, tmp_path, text, message):
    (tmp_path / "point").write_text(text)
    assert message in diboson("card", *settings(f"{STATE} smeft.file={tmp_path / 'point'}"), status=2).stderr


@pytest.mark.parametrize(
    "keys, status, message",
    [
        ("smeft.cHWb=1", 2, "cHWB"),
        ("smeft.expand=cW,cX", 2, 'has "cX"'),
        ("smeft.expand=cW,cW", 2, "twice"),
        ("smeft.cW=1 smeft.lambda=0", 2, "smeft.lambda"),
        ("smeft.cW=1 parameters.scheme=alpha", 2, "g-mu"),
        ("smeft.cHbox=1", 0, "no diagram of these states has that operator"),
        ("smeft.expand=cHW", 0, 'the Higgs boson needs fermions = "massive"'),
        ("smeft.cW=10", 0, "no small change"),
        ("smeft.expand=cW run.standard_weights=false", 0, "run.standard_weights"),
    ],
)
def test_a_setting_is_used_or_named(diboson, keys, status, message):
    assert message in diboson("card", *settings(f"{STATE} 2001=0 {keys}"), status=status).stderr


def test_the_sensitivity_is_that_of_the_events_and_names_flat_directions(diboson, tmp_path):
    keys = f"{STATE} 2001=0 smeft.widths=fixed diagrams=w-pair smeft.expand=cW,cHq3,cHbox,cHl1"
    limits = diboson.summary(
        "sensitivity", "--luminosity=1e6", "-n", 2000, *settings(keys), "-o", tmp_path / "page.html"
    )
    sigma = run(diboson, keys, 2000, "-o", tmp_path / "events.lhe")["cross_section_pb"]["value"]
    events = list(pylhe.LHEFile.fromfile(tmp_path / "events.lhe").events)
    weights = np.array([event.eventinfo.weight for event in events])
    slopes = np.array(
        [[event.weights[f"smeft_{name}"] for name in ["cW", "cHq3", "cHl1"]] for event in events]
    )
    fisher = 1e6 * sigma * (slopes.T / weights) @ slopes / weights.sum()
    errors = [row["error"] for row in limits["coefficients"]]
    assert errors[2] is None and [flat["name"] for flat in limits["flat_directions"]] == ["cHbox"]
    assert [errors[0], errors[1], errors[3]] == approx(np.sqrt(np.diag(np.linalg.inv(fisher))), rel=1e-5)
    # cHq3 only scales the decay into quarks, by 2 v²/Λ², so it is measured by counting.
    assert limits["coefficients"][1]["error_alone"] == approx(
        (1e6 * sigma) ** -0.5 / (2 * 0.060623), rel=1e-4
    )
    assert (tmp_path / "page.html").read_text().count("<title>") >= 5

    shapes = diboson.summary("sensitivity", "--luminosity=1e6", "--shape-only", "-n", 2000, *settings(keys))
    assert sorted(flat["name"] for flat in shapes["flat_directions"]) == ["cHbox", "cHq3"]


def test_python_gives_weights_histograms_and_observables_at_any_point(toolchain):
    sys.path.insert(0, str(toolchain.python_path))
    package = importlib.import_module("diboson")
    keys = {"model": "four-fermion", "final_state": [13, -14, 2, -1], 2001: 0, "run.weighted": True}
    keys |= {"smeft.expand": ["cW", "cHD"], "variations.point": "smeft.cW=2,smeft.cHD=-1"}
    events = package.Generator(keys, parton_level=True).events(500)
    direct, energies = events.weights["point"], events.hard.fermions[:, 0, 0]
    for expansion in [package.Expansion(events), package.Expansion(events.weight, events.weights)]:
        assert expansion.weights(cW=2, cHD=-1) == approx(direct, rel=1e-9)
    sums, errors = expansion.histogram(energies, [0, 50, 100], cW=2, cHD=-1)
    assert [sums[0], errors[0]] == approx(
        [direct[energies < 50].sum(), np.linalg.norm(direct[energies < 50])]
    )
    # A central difference is exact for a polynomial of second degree.
    slopes = (expansion.weights(cW=3, cHD=-1) - expansion.weights(cW=1, cHD=-1)) / 2
    assert expansion.optimal_observables(cW=2, cHD=-1)["cW"] == approx(slopes / direct, abs=1e-9)
    with pytest.raises(ValueError, match="cHe is not expanded"):
        expansion.weights(cHe=1)
