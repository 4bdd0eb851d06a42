"""Writes reduced diagrams as Rust."""

import re
import textwrap
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from typing import TypeVar

from diagrams import Diagram, Integral
from form import Term

_WIDTH = 110
_INDENT = " " * 4
_METHODS = {1: "tadpole", 2: "bubble", 3: "triangle", 4: "quadrangle"}
_MASSES = {"zero": "Zero", "light": "Light", "mw2": "Squared(1.0)"}
_INVARIANTS = {"zero": "0.0", "mw2": "1.0"}
_COEFFICIENTS = ("t0", "t1", "t2", "t3", "g0", "g1")
_VARIABLES = ("sw", "cw", "mz2", "mh2", "mt2")
_PROPAGATORS = {"overs": "1.0 / s", "overz": "1.0 / (s - mz2)", "overt": "1.0 / t"}

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    """The items by their key, in the order of first appearance."""
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return groups


def _wrap(text: str, prefix: str = "") -> list[str]:
    hanging = _INDENT + (prefix or _INDENT)
    return textwrap.wrap(text, _WIDTH, initial_indent=_INDENT + prefix, subsequent_indent=hanging)


def _monomial(number: Fraction, powers: dict[str, int]) -> str:
    def power(name: str, exponent: int) -> str:
        return name if exponent == 1 else f"{name}.powi({exponent})"

    above = [power(name, exponent) for name, exponent in powers.items() if exponent > 0]
    below = [power(name, -exponent) for name, exponent in powers.items() if exponent < 0]
    if abs(number.numerator) != 1 or not above:
        above.insert(0, f"{abs(number.numerator)}.0")
    if number.denominator != 1:
        below.insert(0, f"{number.denominator}.0")
    return ("- " if number < 0 else "+ ") + "/".join(["*".join(above), *below])


def _polynomial(terms: list[Term]) -> str:
    text = " ".join(_monomial(term.number, term.powers) for term in terms)
    return text.removeprefix("+ ") if text[0] == "+" else "-" + text[2:]


def _coefficient(term: Term) -> str:
    """The tensor coefficient of a term, as a field of `i`; empty for a rational term."""
    owner = "slope" if "slope" in term.functions else "i"
    names = [name for name in _COEFFICIENTS if name in term.functions]
    return "".join(f"{owner}.{name}" + "".join(f"[{i}]" for i in term.functions[name]) for name in names)


def _target(term: Term) -> str:
    indices = term.functions.get("chirality", ()) + term.functions.get("formfactor", ())
    return "sum" + "".join(f"[{index}]" for index in indices)


def _call(integral: Integral, suffix: str = "") -> str:
    def array(names: list[str]) -> str:
        return names[0] if len(names) == 1 else f"[{', '.join(names)}]"

    arguments = [[_MASSES.get(mass, f"Squared({mass})") for mass in integral.masses]]
    arguments += [
        [_INVARIANTS.get(name, name) for name in names] for names in (integral.legs, integral.diagonals)
    ]
    listed = ", ".join(array(names) for names in arguments if names)
    return f"integrals.{_METHODS[len(integral.masses)]}{suffix}({listed})"


def block(diagrams: list[Diagram], terms: list[Term]) -> list[str]:
    """The statements that add the diagrams of one integral to `sum`."""
    integral = diagrams[0].integral
    rings = sorted({" ".join(field.strip("+-~").replace("+", "") for field in d.fields) for d in diagrams})
    statements = []
    for target, shares in sorted(grouped(terms, _target).items()):
        products = [
            f"{coefficient}*({_polynomial(group)})" if coefficient else f"({_polynomial(group)})"
            for coefficient, group in sorted(grouped(shares, _coefficient).items(), reverse=True)
        ]
        statements.append(f"{target} += {' + '.join(products)};")
    if len(integral.masses) == 1:
        statements = [statement.replace("i.t0", "i") for statement in statements]
    if any("slope" in term.functions for term in terms):
        statements.insert(0, f"let slope = {_call(integral, '_slope')};")
    if re.search(r"\bi\b", " ".join(statements)):
        statements.insert(0, f"let i = {_call(integral)};")
    return ["", *_wrap(", ".join(rings), "// "), *(line for text in statements for line in _wrap(text))]


def function(name: str, summary: str, arguments: list[str], result: str, body: list[str]) -> list[str]:
    """A function that starts `sum`, of the type `result`, at zero and runs the blocks in `body`."""

    def used(names: Iterable[str], lines: list[str]) -> list[str]:
        code = " ".join(line for line in lines if "//" not in line)
        return [name for name in names if re.search(rf"\b{name}\b", code)]

    setup = [f"let {name} = {_PROPAGATORS[name]};" for name in used(_PROPAGATORS, body)]
    variables = ", ".join(["integrals", *used(_VARIABLES, setup + body), ".."])
    setup = [f"let Theory {{ {variables} }} = *theory;", *setup, f"let mut sum = <{result}>::default();"]
    if "kinematics: &Kinematics" in arguments:
        setup.insert(1, f"let Kinematics {{ {', '.join(used('stu', setup + body))}, .. }} = *kinematics;")
    signature = f"pub(crate) fn {name}({', '.join(['theory: &Theory', *arguments])}) -> {result} {{"
    head = ["", f"/// {summary}", signature]
    return [*head, *(_INDENT + line for line in setup), *body, "", f"{_INDENT}sum", "}"]


def module(summary: str, functions: list[str]) -> str:
    """A source file with these functions, and the imports that they need."""
    code = "\n".join(functions)
    masses = ", ".join(name for name in ("Light", "Squared", "Zero") if name in code)
    imports = [f"use diboson_loops::Mass::{{{masses}}};"]
    imports += ["use num_complex::Complex64;", ""] if "Complex64" in code else [""]
    imports += (
        ["use crate::basis::FormFactors;", "use crate::kinematics::Kinematics;"]
        if "FormFactors" in code
        else []
    )
    head = [
        "// @generated by derivation/derive.py from the Feynman rules. Do not edit.",
        "",
        f"//! {summary}",
        "",
    ]
    return "\n".join([*head, *imports, "use crate::theory::Theory;", code, ""])
