"""Derives the one-loop diagrams of e+e- -> W+W- and writes src/diagrams/generated_*.rs.

Needs Python 3.11 and FORM 4. With --check it compares the files instead of writing them.
"""

import argparse
import sys
from pathlib import Path

import form
import rust
from diagrams import Branch, Diagram, Process, diagrams
from rules import FIELDS, Leg

_OUTPUT = Path(__file__).parent.parent / "src" / "diagrams"


def _process(particles: list[tuple[str, str, str]], invariants: dict[tuple[int, ...], str]) -> Process:
    """A process from the incoming field, the momentum and the wave function of each particle."""
    branches = [
        Branch(frozenset({number}), Leg(field, momentum, number), wave)
        for number, (field, momentum, wave) in enumerate(particles)
    ]
    return Process(branches, {frozenset(subset): name for subset, name in invariants.items()})


# An outgoing W- is an incoming W+.
W_PAIR = _process(
    [("e", "p1", "1"), ("e~", "p2", "1"), ("W+", "-k1", "e1(mu2)"), ("W-", "-k2", "e2(mu3)")],
    {
        (0,): "zero",
        (0, 2, 3): "zero",
        (0, 1, 2): "mw2",
        (0, 1, 3): "mw2",
        (0, 1): "s",
        (0, 2): "t",
        (0, 3): "u",
    },
)
ELECTRON = _process([("e", "k1", "1"), ("e~", "-k1", "1")], {(0,): "zero"})


def _mixing(first: str, second: str) -> Process:
    """One vector boson turning into another. The second ends on a current, as in the amplitude."""
    return _process([(first, "k1", "e1(mu0)"), (FIELDS[second].anti, "-k1", "open(mu1,PL)")], {(0,): "s"})


def _body(selected: list[Diagram], projection: str, slope: bool = False) -> list[str]:
    lines = []
    for integral, group in rust.grouped(selected, lambda diagram: diagram.integral).items():
        if slope and not integral.legs:
            continue
        if terms := form.reduce(group, projection, slope):
            lines += rust.block(group, terms)
    return lines


def _channel(diagram: Diagram) -> str:
    if diagram.integral.diagonals:
        return f"{''.join(sorted(diagram.integral.diagonals))}_boxes"
    return "t_channel" if "overt" in diagram.numerator else "s_channel"


def _amplitude_files() -> dict[str, str]:
    channels = rust.grouped(diagrams(W_PAIR), _channel)
    files = {}
    for name, summary in (
        ("s_channel", "The self-energies and the vertices of the photon and the Z."),
        ("t_channel", "The self-energy and the vertices of the exchanged neutrino."),
        ("st_boxes", "The boxes with cuts in s and t."),
        ("su_boxes", "The boxes with cuts in s and u."),
        ("tu_boxes", "The boxes with cuts in t and u."),
    ):
        body = _body(channels[name], "amplitude")
        function = rust.function(name, summary, ["kinematics: &Kinematics"], "FormFactors", body)
        files[name] = rust.module(summary, function)
    return files


def _self_energy_file() -> str:
    functions = []
    for name, summary, process, slope in (
        ("w_self_energy", "Σ_T(s) of the W boson.", _mixing("W+", "W+"), False),
        ("w_self_energy_slope", "∂Σ_T/∂s of the W boson.", _mixing("W+", "W+"), True),
        ("z_self_energy", "Σ_T(s) of the Z boson.", _mixing("Z", "Z"), False),
        ("photon_z_mixing", "Σ_T(s) between the photon and the Z boson.", _mixing("A", "Z"), False),
    ):
        body = _body(diagrams(process), "transverse", slope)
        functions += rust.function(name, summary, ["s: f64"], "Complex64", body)
    summary = "Σ_L and Σ_R of the electron, on its mass shell."
    body = _body(diagrams(ELECTRON), "fermion")
    functions += rust.function("electron_self_energy", summary, [], "[Complex64; 2]", body)
    return rust.module("The self-energies that fix the counterterms.", functions)


def main() -> None:
    """Writes or checks the generated files."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="fail if a generated file is out of date")
    check = parser.parse_args().check
    for name, source in (_amplitude_files() | {"self_energies": _self_energy_file()}).items():
        path = _OUTPUT / f"generated_{name}.rs"
        if not check:
            path.write_text(source, encoding="utf-8")
        elif path.read_text(encoding="utf-8") != source:
            sys.exit(f"{path} is out of date")


if __name__ == "__main__":
    main()
