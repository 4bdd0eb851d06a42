"""Programs in C and Fortran 77 against the command line."""

import re

import pytest
from pytest import approx
from toolchain import numbers, run

HEAVIER = ["--vary", "heavier:parameters.m_w=80.519"]
both_ways = pytest.mark.parametrize("static", [False, True], ids=["shared", "static"])


def sigma(summary):
    return approx(list(summary["cross_section_pb"].values()), rel=1e-13)


def test_the_header_is_up_to_date(toolchain, root):
    assert run(toolchain.built / "diboson-header").stdout == (root / "apps/c/include/diboson.h").read_text()


@both_ways
def test_c_gives_the_cross_section_of_the_command(toolchain, diboson, root, static):
    card = root / "cards/lep2.toml"
    found = numbers(run(toolchain.compile(root / "examples/c/main.c", static), card, 1500).stdout)
    summary = diboson.summary("run", card, "-n", 1500, *HEAVIER)
    assert found["sigma"] == sigma(summary)
    assert found["heavier"] == approx([summary["weights"]["heavier"]["value"]], rel=1e-8)


def test_the_static_library_has_every_model_and_part(toolchain, diboson, root):
    choices, table = ["model=four-fermion"], None
    for line in diboson("components").stdout.split("In the table of any")[0].splitlines():
        if heading := re.match(r"\[([\w.]+)\]", line):
            table = heading[1] + ".mine" * (heading[1] in ("weights", "histograms"))
        elif table and (part := re.match(r"  (\S+)", line)):
            choices.append(f"{table}.type={part[1]}")
    program = toolchain.compile(root / "tests/cli/programs/read_parts.c", static=True)
    refusals = run(program, *choices).stdout.splitlines()
    assert len(refusals) == len(choices) > 50
    assert [refusal for refusal in refusals if "`beams.sqrt_s` is 1" not in refusal] == []


def test_c_integrates_with_single_parts_and_gets_errors_for_bad_input(toolchain, diboson, root):
    value, error = numbers(run(toolchain.compile(root / "tests/cli/programs/parts.c")).stdout)["born"]
    born = diboson.summary("integrate", "--set", "2001=0", "--set", "1055=8", "--set", "1056=1")
    assert error < 0.01 * value
    assert value == approx(born["cross_section_pb"]["value"], abs=4 * error)


def test_the_calling_sequence_of_the_paper_gives_the_cross_section_of_the_command(toolchain, diboson, root):
    directory = root / "examples/fortran"
    found = numbers(run(toolchain.compile(directory / "main.f"), cwd=directory).stdout)
    assert found["sigma"] == sigma(
        diboson.summary("run", directory / "defaults.input", directory / "user.input")
    )


def wt_set(root):
    """The entry of each weight, as the manual gives it."""
    entries = {f"isr_order_{n}": n + 1 for n in range(4)}
    entries |= {f"isr_order_{n}_beta_{m}": 10 + n * (n + 1) // 2 + m for n in range(4) for m in range(n + 1)}
    for names, places in re.findall(
        r"^\| (`.*`) \|.*\| ([\d, ]+) \|$", (root / "docs/output.md").read_text(), re.MULTILINE
    ):
        entries |= zip(re.findall(r"\w+", names), map(int, places.split(",")), strict=True)
    return entries


@pytest.mark.parametrize(("static", "weighted"), [(False, 0), (True, 1)])
def test_getters_common_blocks_and_reweighting(toolchain, diboson, root, tmp_path, static, weighted):
    (tmp_path / "card.input").write_text(f"BeginX\n1031 {weighted}\nEndX\n")
    program = toolchain.compile(root / "tests/cli/programs/getters.f", static)
    found = numbers(run(program, cwd=tmp_path).stdout)
    summary = diboson.summary("run", tmp_path / "card.input", "-n", 1000, *HEAVIER)
    weights = {name: weight["value"] for name, weight in summary["weights"].items()}
    assert found["main"] == approx([summary["cross_section_pb"]["value"]], rel=1e-12)
    assert found["heavier"] == approx([weights.pop("heavier")], rel=1e-8)
    entries = wt_set(root)
    assert {name: found["set"][entries[name] - 1] for name in weights} == approx(weights, rel=1e-9)


def test_the_non_leading_weight_is_that_of_reweighting(toolchain, diboson, root, tmp_path):
    (tmp_path / "card.input").write_text("BeginX\n2001 2\nEndX\n")
    diboson("run", tmp_path / "card.input", "-n", 300, "--parton-level", "-o", tmp_path / "isr.lhe")
    ratio = diboson.summary("reweight", tmp_path / "isr.lhe", "--set", "2001=5")["ratio"]["value"]
    found = numbers(run(toolchain.compile(root / "tests/cli/programs/non_leading.f"), cwd=tmp_path).stdout)
    assert found["ratio"] == approx([ratio], rel=1e-8)


def test_zeros_of_a_bare_array_are_defaults_and_an_error_ends_the_program(toolchain, diboson, root):
    done = run(toolchain.compile(root / "tests/cli/programs/bare_array.f"), status=2)
    summary = diboson.summary("run", "--set", "1=170", "--set", "2001=2", "-n", 300)
    assert numbers(done.stdout)["sigma"] == sigma(summary)
    assert "every zero stands for the default" in done.stderr
    assert "YFSWW_GetWtMain: call YFSWW_Make first" in done.stderr
