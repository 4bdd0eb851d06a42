"""Runs every example in the README and in docs/. The examples of a page share a directory, and run in order.

| block | what happens |
| --- | --- |
| `sh`, or indented | each command of `PROGRAMS` runs, with few events |
| `toml` | `diboson card` must accept it, unless it starts with the comment `# Cargo.toml` |
| `python`, `c`, `fortran` | it runs as a program |
| `rust` | it runs as a documentation test |
| `text` | nothing |

A command with a word in capitals or in brackets, such as `EVENTS` or `[CARD...]`, is a synopsis, of which only
the flags are checked. So are those of a command that needs a cluster, or that ends in the comment `# slow`.
"""

import re
import shutil
import sys

import pytest
from helpers import ROOT
from toolchain import run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)[^\n]*\n(.*?)^```|(?<=\n\n)((?:    [^\n]*\n)+)", re.MULTILINE | re.DOTALL)
# Commands that start otherwise build, install or test the project.
PROGRAMS = ("diboson ", "awk ")
FROM_CHECKOUT = "cargo run --release -- "
UNRUN = re.compile(r"\[(-|[A-Z]+\b)|^diboson \w+ [A-Z]+( |$)|^diboson submit|# slow$")
# Enough for two shards and for a histogram.
EVENTS = 1000
# Files that the pages take to be the reader's own.
INPUTS = {"data_DEFAULTS": "examples/fortran/defaults.input", "my.input": "examples/fortran/user.input"}
# Results that they take to be there, with the commands that make them.
RESULTS = {
    "yfs.json": "run --set 2001=2 --set run.default_histograms=true -n 1000",
    "collinear.json": "run --set 2001=2 --set isr.type=collinear --set run.default_histograms=true -n 1000",
    "scan.json": "scan --set 2001=2 --at 161,171 -n 1000",
}


def blocks(page):
    """The language and the text of each block."""
    return [
        ("sh", indented) if indented else (language, text)
        for language, text, indented in BLOCK.findall(page.read_text())
    ]


def commands(text):
    lines = re.sub(r"\\\n\s*|\n\s+(?=\[)", " ", text).replace(FROM_CHECKOUT, "diboson ").splitlines()
    return [line.strip() for line in lines if line.strip().startswith(PROGRAMS)]


def run_command(command, **options):
    if not UNRUN.search(command):
        command = re.sub(r"(?<= -n )[\d.e_]+", lambda count: str(min(int(float(count[0])), EVENTS)), command)
        if " -n " not in command:
            command = re.sub(r"^diboson (run|scan|compare)\b", rf"\g<0> -n {EVENTS}", command)
        # Examples do not know of each other's outputs.
        command = (
            re.sub(r"^diboson (run|plot) ", r"\g<0>--force ", command)
            if "--force" not in command
            else command
        )
        run("bash", "-o", "pipefail", "-c", command, **options)
        return
    ours = command.partition(" -- ")[0]
    usage = run("diboson", command.split()[1], "--help", **options).stdout
    for flag in re.findall(r"(?<=[ \[])--?[a-z][\w-]*", ours):
        assert re.search(rf"\s{flag}\b", usage), f"{command}: there is no {flag}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run(toolchain, page, tmp_path):
    for directory in ["cards", "examples", "tests"]:
        (tmp_path / directory).symlink_to(ROOT / directory)
    for name, source in INPUTS.items():
        shutil.copy(ROOT / source, tmp_path / name)
    options = {"cwd": tmp_path, "env": toolchain.environment}
    for name, command in RESULTS.items():
        if f" {name}" in page.read_text() and f"--json {name}" not in page.read_text():
            run("diboson", *command.split(), "--json", name, **options)
    for language, text in blocks(page):
        source = tmp_path / f"example.{language.replace('fortran', 'f')}"
        source.write_text(text)
        match language:
            case "sh":
                for command in commands(text):
                    run_command(command, **options)
            case "toml" if not text.startswith("# Cargo.toml"):
                run("diboson", "card", source, **options)
            case "python":
                run(sys.executable, source, **options)
            case "c" | "fortran":
                run(toolchain.compile(source), **options)
            case _:
                assert language in ("rust", "text", "toml"), f"a block in the unknown language `{language}`"


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```rust" in page.read_text()], ids=lambda page: page.name
)
def test_the_rust_examples_run(toolchain, page, tmp_path):
    # rustdoc would take an indented block for Rust.
    examples = [f"```rust\n{text}```\n" for language, text in blocks(page) if language == "rust"]
    (tmp_path / page.name).write_text("\n".join(examples))
    done = run("rustdoc", "--test", *toolchain.rust_flags, tmp_path / page.name, cwd=tmp_path)
    assert f"{len(examples)} passed" in done.stdout
