"""The programs in examples/ that use the Rust libraries."""

import json

import pytest
from toolchain import run


@pytest.mark.parametrize(("name", "comparisons"), [("zh", 4), ("foreign_generator", 1)])
def test_an_example_finds_its_analytic_cross_section(toolchain, name, comparisons):
    # Each program asserts the agreement.
    assert run(toolchain.built / name).stdout.count("analytic") == comparisons


def test_a_crate_outside_adds_parts_to_the_whole_command(toolchain, diboson, root, tmp_path):
    crate, program = root / "examples/own-parts", tmp_path / "own-parts"
    run("rustc", *toolchain.rust_flags, "-Dwarnings", crate / "src/main.rs", "-o", program)
    listed = run(program, "components").stdout
    assert "photon-veto" in listed and "radiated-energy" in listed

    arguments = [crate / "card.toml", "--set", "2001=2", "--parton-level", "-n", 500]
    summary = json.loads(run(program, "run", *arguments, "-o", tmp_path / "ww.lhe", "--json", "-").stdout)
    lines = [line.split() for line in (tmp_path / "ww.lhe").read_text().splitlines()]
    assert 4 < max(float(line[9]) for line in lines if len(line) == 13 and line[0] == "22") <= 5
    assert "photon_energy" in json.dumps(summary["histograms"])
    assert "photon-veto" in diboson("run", *arguments, status=2).stderr
