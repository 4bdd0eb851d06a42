"""`fit` and `integrate --full`. The measurements come from the quadrature, which has massless fermions."""

import math

import numpy as np
import pytest
from helpers import settings

BORN = "2001=0 coulomb.type=standard decays.w_minus=e decays.w_plus=e"
TRUTH = {"m_w": 80.1, "width_w": 2.3}
ENERGIES = [157, 160, 162.5]
ERROR = 2e-3


def integral(diboson, text, *flags):
    return diboson.summary("integrate", *settings(f"{BORN} {text}"), *flags)["cross_section_pb"]


@pytest.fixture(scope="module")
def exact(diboson):
    inputs = " ".join(f"parameters.{name}={value}" for name, value in TRUTH.items())
    return np.array([integral(diboson, f"{inputs} 1={energy}")["value"] for energy in ENERGIES])


def table(path, values, errors):
    rows = zip(ENERGIES, values, errors, strict=True)
    path.write_text(
        "sqrt_s,sigma_pb,error_pb\n" + "".join(f"{e},{value},{error}\n" for e, value, error in rows)
    )
    return path


def test_the_fit_finds_a_distant_mass_and_width_and_its_errors_hold(diboson, exact, tmp_path):
    flags = [table(tmp_path / "data.csv", exact, ERROR * exact), *settings(BORN), "--precision=2e-4"]
    result = diboson.summary("fit", *flags, "--pseudo-experiments=200", "-o", tmp_path / "fit.html")
    # Exact measurements leave only the prediction's error, which is a tenth of theirs.
    for name, true in TRUTH.items():
        assert abs(result[name]["value"] - true) < 4 * 0.1 * result[name]["error"]
    assert result["chi_squared"] < 16 * 0.1**2 and result["degrees_of_freedom"] == 1
    for pull in [result["pseudo_experiments"][name] for name in ["mass_pull", "width_pull"]]:
        assert abs(pull["mean"]["value"]) < 4 / math.sqrt(200)
        assert abs(pull["standard_deviation"]["value"] - 1) < 4 / math.sqrt(400)

    def slopes(name):
        def at(step, energy):
            inputs = " ".join(f"parameters.{own}={TRUTH[own] + step * (own == name)}" for own in TRUTH)
            return integral(diboson, f"{inputs} 1={energy}")["value"]

        return np.array([(at(0.02, energy) - at(-0.02, energy)) / 0.04 for energy in ENERGIES])

    design = np.array([slopes(name) / (ERROR * exact) for name in TRUTH])
    covariance = np.linalg.inv(design @ design.T)
    errors = np.sqrt(np.diag(covariance))
    # The slopes are good to 1%.
    assert [result[name]["error"] for name in TRUTH] == pytest.approx(errors, rel=0.03)
    assert result["correlation"] == pytest.approx(covariance[0, 1] / errors.prod(), abs=0.03)
    assert (tmp_path / "fit.html").read_text().count('role="img"') == 2


def test_a_common_error_enters_through_the_covariance(diboson, exact, tmp_path):
    covariance = np.diag((ERROR * exact) ** 2) + np.outer(exact, exact) * 0.05**2
    np.savetxt(tmp_path / "covariance.txt", covariance)
    # The measurements are high by one standard deviation of their common error.
    data = table(tmp_path / "data.csv", 1.05 * exact, np.sqrt(np.diag(covariance)))
    flags = [data, *settings(f"{BORN} 6=80.2 parameters.width_w=2.3"), "--fix=width_w"]
    result = diboson.summary("fit", *flags, "--covariance", tmp_path / "covariance.txt")
    assert result["width_w"] == {"value": 2.3, "error": 0} and result["fixed"] == ["width_w"]
    assert abs(result["m_w"]["value"] - 80.1) < result["m_w"]["error"] < 0.02
    assert diboson.summary("fit", *flags)["m_w"]["value"] < 80.05


def test_measurements_that_fit_nothing_get_a_warning(diboson, exact, tmp_path):
    data = table(tmp_path / "data.csv", exact * [1, 1.1, 1], 0.01 * exact)
    assert "does not describe" in diboson("fit", data, *settings(BORN)).stderr


GOOD = "sqrt_s,sigma_pb,error_pb\n158,1,0.1\n162,4,0.2\n"


@pytest.mark.parametrize(
    ("data", "covariance", "flags", "complaint"),
    [
        ("sqrt_s,sigma,error_pb\n158,1,0.1\n", None, [], "`sigma_pb`"),
        (GOOD.replace("0.2", "0"), None, [], "data.csv:3"),
        (GOOD.replace("162", "0.162"), None, [], "data.csv:3"),
        (GOOD.replace("158", "162"), None, [], "--fix width_w"),
        (GOOD.replace(",1,", ",1000,").replace(",4,", ",4000,"), None, [], "in pb"),
        (GOOD, None, ["--fix=m_z"], "m_w or width_w"),
        (GOOD, None, ["--set=pole.type=lpa-b"], "LPA_b"),
        (GOOD, "1 0.5\n0.5 1\n", [], "whole covariance"),
        (GOOD, "0.01 0.01\n0 0.04\n", [], "not symmetric"),
        (GOOD, "0.01 0.03\n0.03 0.04\n", [], "positive definite"),
        (GOOD, "0.01 0\n", [], "1 rows"),
    ],
)
def test_bad_measurements_are_refused(diboson, tmp_path, data, covariance, flags, complaint):
    (tmp_path / "data.csv").write_text(data)
    if covariance:
        (tmp_path / "covariance").write_text(covariance)
        flags = ["--covariance", tmp_path / "covariance"]
    assert complaint in diboson("fit", tmp_path / "data.csv", "--set=2001=0", *flags, status=2).stderr


def test_the_full_integral_takes_a_spectrum_and_any_number_of_threads(diboson):
    spread = "1=161 1500=0.01 1501=0.01"
    found = integral(diboson, spread, "--full", "--precision=5e-4", "--threads=1")
    assert found == integral(diboson, spread, "--full", "--precision=5e-4", "--threads=3")
    # The spread of √s is that of one beam over √2, and its mean is lower by a quarter of the variance.
    nodes, weights = np.polynomial.hermite_e.hermegauss(12)
    energies = 161 * (1 - 0.01**2 / 4 + nodes * 0.01 / math.sqrt(2))
    expected = np.average([integral(diboson, f"1={energy}")["value"] for energy in energies], weights=weights)
    assert abs(found["value"] - expected) < 4 * found["error"] < 4 * 5e-4 * expected * 1.01
