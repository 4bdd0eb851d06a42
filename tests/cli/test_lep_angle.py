"""The shape of the W⁻ production angle against the LEP combination. `pytest -s` prints each χ²."""

import csv

import pytest

# With the normalisation free there are nine degrees of freedom, which exceed this once in a thousand times.
LARGEST_CHI2 = 27.9
CARD = ["decays.w_minus=mu", "decays.w_plus=ud", "cuts.max_abs_cos_lepton=0.94", "run.standard_weights=false"]
CARD += ["hadronisation.type=off", "histograms.w_angle={type='w-angle',bins=10,fermions='recombined'}"]


@pytest.mark.parametrize("energy", ["182.66", "189.09", "198.38", "205.92"])
def test_the_shape_is_that_of_lep(diboson, root, energy):
    with open(root / "tests/reference/lep_w_angle.csv") as file:
        rows = [row for row in csv.DictReader(file) if row["sqrt_s_gev"] == energy]
    data, errors = ([float(row[name]) for row in rows] for name in ["dsigma_dcos_pb", "total_error_pb"])
    flags = [f"--set={setting}" for setting in [f"1={energy}", *CARD]]
    summary = diboson.summary("run", "--weighted", "-n", 200000, *flags)
    ours = summary["histograms"]["distributions"]["w_angle"]["cross_section_pb"]["value"][1:-1]

    bins = [(own / error, datum / error) for own, datum, error in zip(ours, data, errors, strict=True)]
    scale = sum(own * datum for own, datum in bins) / sum(own * own for own, _ in bins)
    chi2 = sum((scale * own - datum) ** 2 for own, datum in bins)
    print(f"{energy} GeV: χ² = {chi2:.1f}")
    assert chi2 < LARGEST_CHI2
