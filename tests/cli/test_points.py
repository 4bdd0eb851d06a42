"""`diboson eval` against the reference points, with the tolerances stated beside them."""

import csv
import io

import pytest

CASES = [
    ("born", "born", {"m2": {"rel": 1e-8}}),
    ("form-factor", "form_factor", {key: {"abs": 1e-07} for key in ["y_initial", "y_ww", "y_interference"]}),
    ("hard-photon", "hard_photon", {"m2": {"rel": 1e-7}}),
    ("one-loop", "electroweak", {"born_m2": {"rel": 1e-7}, "delta_nl": {"abs": 1e-5}}),
    ("one-loop", "electroweak_helicity", {"born_m2": {"rel": 1e-7}, "delta_nl": {"abs": 1e-5}}),
    ("one-loop-coherent", "electroweak_coherent", {"delta_nl": {"abs": 1e-5}}),
    ("four-fermion", "four_fermion", {"m2": {"rel": 1e-8}}),
    ("four-fermion-loop", "loop_virtual", {"m2": {"rel": 1e-9}, "remainder": {"abs": 1e-6}}),
    ("four-fermion-photon", "loop_real", {"m2": {"rel": 1e-7}}),
]


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


@pytest.mark.parametrize("quantity, name, tolerances", CASES)
def test_points_without_their_results(diboson, root, tmp_path, quantity, name, tolerances):
    expected = rows((root / f"tests/reference/points/{name}.csv").read_text())
    with open(tmp_path / "points.csv", "w", newline="") as file:
        writer = csv.DictWriter(
            file, [key for key in expected[0] if key not in tolerances], extrasaction="ignore"
        )
        writer.writeheader()
        writer.writerows(expected)
    computed = rows(diboson("eval", quantity, tmp_path / "points.csv").stdout)
    for ours, theirs in zip(computed, expected, strict=True):
        for column, tolerance in tolerances.items():
            assert float(ours[column]) == pytest.approx(float(theirs[column]), **{"abs": 0, **tolerance})


def test_massive_points_meet_their_own_tolerances(diboson, root):
    path = root / "tests/reference/points/four_fermion_massive.csv"
    computed = rows(diboson("eval", "four-fermion-massive", path).stdout)
    for ours, theirs in zip(computed, rows(path.read_text()), strict=True):
        assert ours["m2"] != theirs["m2"]
        assert float(ours["m2"]) == pytest.approx(float(theirs["m2"]), rel=float(theirs["tolerance"]), abs=0)


def test_a_rows_card_wins_over_set(diboson, root):
    path = root / "tests/reference/points/born.csv"
    computed = rows(diboson("eval", "born", path, "--set", "1041=2").stdout)
    for ours, theirs in zip(computed, rows(path.read_text()), strict=True):
        unchanged = float(ours["m2"]) == pytest.approx(float(theirs["m2"]), rel=1e-8, abs=0)
        assert unchanged == ("1041=" in theirs["card"])


@pytest.mark.parametrize(
    "line, cause",
    [
        ("200,1.5", "cos_theta"),
        ("100,0", "sqrt_s"),
        ("200,x", "not a number"),
        ("200", "cells"),
        ("#N/A,0", "not a number"),
    ],
)
def test_a_bad_row_is_named(diboson, tmp_path, line, cause):
    (tmp_path / "points.csv").write_text(f"sqrt_s,cos_theta\n200,0.5\n{line}\n")
    done = diboson("eval", "one-loop", tmp_path / "points.csv", status=2)
    assert "points.csv:3" in done.stderr and cause in done.stderr and done.stdout == ""


def test_the_loop_has_the_tree_of_the_model_also_for_identical_fermions(diboson, root, tmp_path):
    header, line = (root / "tests/reference/points/loop_virtual.csv").read_text().splitlines()[:2]
    (tmp_path / "muons.csv").write_text(f"{header}\n{line.replace('13,-14,2,-1', '13,-13,13,-13')}\n")
    (with_loop,) = rows(diboson("eval", "four-fermion-loop", tmp_path / "muons.csv").stdout)
    (tree,) = rows(
        diboson("eval", "four-fermion", tmp_path / "muons.csv", "--set=widths=complex-mass").stdout
    )
    assert float(with_loop["m2"]) == pytest.approx(float(tree["m2"]), rel=1e-8, abs=0)
