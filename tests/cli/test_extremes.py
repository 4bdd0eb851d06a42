"""Extreme settings run correctly, or are refused with a reason."""

import pytest
from helpers import settings


@pytest.mark.parametrize(
    ("given", "warning"),
    [
        ("1=130", True),
        ("1=160.838", False),
        ("1=3000", False),
        ("1021=0 7=1e-6", False),
        ("1021=0 7=1e-4 1=160", True),
    ],
)
def test_the_lowest_order_is_the_integral_and_the_best_is_near_it(diboson, given, warning):
    run = ["run", "--parton-level", "--weighted", *settings(given)]
    born = diboson.summary(*run, "-n", 100_000, *settings("2001=0"))["cross_section_pb"]
    expected = diboson.summary("integrate", *settings(f"{given} 2001=0"))["cross_section_pb"]["value"]
    # The integral has massless fermions.
    assert abs(born["value"] - expected) < 3 * born["error"] + 1e-3 * expected

    best = diboson.summary(*run, "-n", 5000)
    assert 0.5 < best["cross_section_pb"]["value"] / expected < 1.5
    assert any("range of validity" in remark for remark in best["remarks"]) == warning


def test_a_huge_coupling_gives_its_square_and_a_warning(diboson):
    def run(size):
        return diboson.summary("run", "--parton-level", "-n", 5000, *settings(f"2001=0 1043=3 73={size}"))

    first, second = run(1e3), run(1e5)
    assert "range of validity" in first["remarks"][0]
    first, second = first["cross_section_pb"], second["cross_section_pb"]
    assert second["value"] / 1e4 == pytest.approx(first["value"], abs=5 * first["error"])


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        ("1=160.838 2002=1", "LPA_b has no phase space"),
        ("1021=0 7=1e-9", "from 1e-6"),
        ("1043=3 73=1e200", "the limit is 1e6"),
        ("1021=0 1055=3", "branching ratio"),
        ("1=1e5", "at most 30000"),
        ("beams.electron_polarisation=80", "from -1"),
    ],
)
def test_what_cannot_run_is_refused(diboson, given, reason):
    assert reason in diboson("run", *settings(given), status=2).stderr
