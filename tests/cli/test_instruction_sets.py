"""The scalar code and each SIMD level against one another, through the whole generator."""

import pytest
from helpers import settings

MODELS = [
    "2001=5",
    "1=500 2001=7 reduction.type=bisector beams.electron_polarisation=-0.8 1500=0.01",
    "2001=3 couplings.type=deviations couplings.y_gamma=0.3",
    "model=four-fermion final_state=[13,-14,2,-1]",
]


@pytest.mark.parametrize("model", MODELS)
def test_every_level_gives_the_same_weights(diboson, monkeypatch, model):
    results = {}
    for level in ["", "avx2", "scalar"]:
        monkeypatch.setenv("DIBOSON_SIMD", level)
        summary = diboson.summary("run", "-n", 3000, "--parton-level", "--weighted", *settings(model))
        weights = [summary["cross_section_pb"], *summary["weights"].values()]
        results[level] = [weight["value"] for weight in weights]
    assert results["avx2"] == results[""]
    # The elementary functions differ in the last digit, and the grid passes that on.
    assert results["scalar"] == pytest.approx(results[""], rel=1e-6, abs=1e-9)


def test_an_unknown_level_is_refused(diboson, monkeypatch):
    monkeypatch.setenv("DIBOSON_SIMD", "sse9")
    assert "DIBOSON_SIMD" in diboson("run", "--set", "2001=0", status=2).stderr
