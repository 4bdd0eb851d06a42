"""Runs FORM on the diagrams that share an integral."""

import re
import subprocess
import tempfile
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from diagrams import Diagram

_ALGEBRA = Path(__file__).with_name("algebra.frm")


@dataclass(frozen=True)
class Term:
    """A rational number times powers of symbols, and times the functions of algebra.frm."""

    number: Fraction
    powers: dict[str, int]
    functions: dict[str, tuple[int, ...]]


def _program(diagrams: list[Diagram], projection: str, slope: bool) -> str:
    integral = diagrams[0].integral
    size = len(integral.masses)
    bubble = [*(integral.masses * 2)[:2], *integral.legs, "zero"][:3]
    poles = ",".join("0" if name in ("zero", "light") else name for name in bubble)
    lines = [f"#include {_ALGEBRA.name}"]
    for number, diagram in enumerate(diagrams):
        lines.append(f"Local diagram{number} = {diagram.numerator};")
    lines += ["#call spinors", ".sort", f"#call decompose({size})", ".sort"]
    for number, diagram in enumerate(diagrams):
        lines.append(f"inexpression diagram{number};")
        lines += [f"id r{i} = {offset};" for i, offset in enumerate(diagram.offsets) if offset]
        lines.append("endinexpression;")
    total = "+".join(f"diagram{number}" for number in range(len(diagrams)))
    lines += [".sort", "Drop;", f"Local total = {total};", "id k2 = p1 + p2 - k1;", ".sort"]
    lines += ["#call dirac", ".sort", f"#call poles({size},{poles})", f"#call {projection}"]
    lines += ["#call differentiate"] if slope else []
    lines += ["#call couplings", "Print +s;", ".end", ""]
    return "\n".join(lines)


def _term(text: str) -> Term:
    number, powers, functions = Fraction(-1 if text[0] == "-" else 1), {}, {}
    for factor in text[1:].split("*"):
        if re.fullmatch(r"[\d/]+", factor):
            number *= Fraction(factor)
        elif match := re.fullmatch(r"(t[0-3]|g[01]|formfactor|chirality|slope)(?:\(([\d,]+)\))?", factor):
            functions[match[1]] = tuple(int(index) for index in re.findall(r"\d+", match[2] or ""))
        elif match := re.fullmatch(r"(s|t|[sc]w|m[ht]2|over[szt])(?:\^(-?\d+))?", factor):
            powers[match[1]] = int(match[2] or 1)
        else:
            raise ValueError(f"FORM left {factor} in the term {text}")
    return Term(number, powers, functions)


def reduce(diagrams: list[Diagram], projection: str, slope: bool) -> list[Term]:
    """The sum of the diagrams after the procedure `projection`, or its derivative with respect to s."""
    with tempfile.TemporaryDirectory() as directory:
        Path(directory, "sum.frm").write_text(_program(diagrams, projection, slope))
        command = ["form", "-q", "-p", str(_ALGEBRA.parent), "sum.frm"]
        run = subprocess.run(command, cwd=directory, capture_output=True, text=True, check=False)
    if run.returncode != 0:
        raise RuntimeError(f"FORM failed:\n{run.stdout}")
    total = run.stdout.split("total =")[1].split(";")[0].replace(" ", "")
    return [_term(line) for line in total.split() if line != "0"]
