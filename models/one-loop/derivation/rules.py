"""The electroweak Feynman rules in the 't Hooft-Feynman gauge, as FORM expressions.

The conventions are those of A. Denner, Fortschr. Phys. 41 (1993) 307. All fields and momenta are
incoming; `f~` is the antiparticle of a fermion or ghost `f`. The units are e = M_W = 1.

Vertices that cannot occur in e+e- -> W+W- at one loop with massless electrons are left out: those
without a vector boson, which include the Yukawa couplings.
"""

from dataclasses import dataclass
from enum import Enum


class Kind(Enum):
    """What decides the propagator of a field and the sign of its closed loop."""

    VECTOR = "vector"
    SCALAR = "scalar"
    GHOST = "ghost"
    FERMION = "fermion"


@dataclass(frozen=True)
class Field:
    """A particle. `mass` names its squared mass, and `copies` counts colours and generations."""

    anti: str
    kind: Kind
    mass: str
    copies: int = 1


@dataclass(frozen=True)
class Leg:
    """One end of a line: the field and momentum that enter a vertex, and a number for its indices."""

    field: str
    momentum: str
    number: int

    @property
    def index(self) -> str:
        """The Lorentz index."""
        return f"mu{self.number}"


@dataclass(frozen=True)
class Vertex:
    """The fields of a vertex, and its value with `{0.index}` for the index of the first, and so on."""

    fields: tuple[str, ...]
    value: str


def _pair(name: str, anti: str, kind: Kind, mass: str, copies: int = 1) -> dict[str, Field]:
    return {name: Field(anti, kind, mass, copies), anti: Field(name, kind, mass, copies)}


# Each doublet: the names and masses of its upper and lower member, the upper charge, and its copies.
DOUBLETS = [
    (("nu", "zero"), ("e", "light"), "0", 3),
    (("u", "zero"), ("d", "zero"), "2/3", 6),
    (("t", "mt2"), ("b", "zero"), "2/3", 3),
]

FIELDS = (
    _pair("A", "A", Kind.VECTOR, "zero")
    | _pair("Z", "Z", Kind.VECTOR, "mz2")
    | _pair("W+", "W-", Kind.VECTOR, "mw2")
    | _pair("H", "H", Kind.SCALAR, "mh2")
    | _pair("chi", "chi", Kind.SCALAR, "mz2")
    | _pair("phi+", "phi-", Kind.SCALAR, "mw2")
    | _pair("cA", "cA~", Kind.GHOST, "zero")
    | _pair("cZ", "cZ~", Kind.GHOST, "mz2")
    | _pair("c+", "c+~", Kind.GHOST, "mw2")
    | _pair("c-", "c-~", Kind.GHOST, "mw2")
)
for *_members, _, _copies in DOUBLETS:
    for _name, _mass in _members:
        FIELDS |= _pair(_name, f"{_name}~", Kind.FERMION, _mass, _copies)

# Each Lorentz structure, with the couplings that multiply it.
_BOSONIC = {
    "-i_*(d_({0.index},{1.index})*vec({1.momentum}-({0.momentum}),{2.index})"
    "+d_({1.index},{2.index})*vec({2.momentum}-({1.momentum}),{0.index})"
    "+d_({2.index},{0.index})*vec({0.momentum}-({2.momentum}),{1.index}))": {
        "A W+ W-": "1",
        "Z W+ W-": "-cw/sw",
    },
    "i_*(2*d_({0.index},{1.index})*d_({2.index},{3.index})"
    "-d_({0.index},{2.index})*d_({1.index},{3.index})"
    "-d_({0.index},{3.index})*d_({1.index},{2.index}))": {
        "W+ W+ W- W-": "1/sw^2",
        "W+ W- Z Z": "-cw^2/sw^2",
        "W+ W- A Z": "cw/sw",
        "W+ W- A A": "-1",
    },
    "i_*d_({0.index},{1.index})": {
        "W+ W- H": "1/sw",
        "Z Z H": "1/sw/cw^2",
        "W+ Z phi-": "-sw/cw",
        "W- Z phi+": "-sw/cw",
        "W+ A phi-": "-1",
        "W- A phi+": "-1",
        "W+ W- H H": "1/2/sw^2",
        "W+ W- chi chi": "1/2/sw^2",
        "W+ W- phi+ phi-": "1/2/sw^2",
        "Z Z H H": "1/2/sw^2/cw^2",
        "Z Z chi chi": "1/2/sw^2/cw^2",
        "Z Z phi+ phi-": "(sw^2-cw^2)^2/2/sw^2/cw^2",
        "Z A phi+ phi-": "(sw^2-cw^2)/sw/cw",
        "A A phi+ phi-": "2",
        "W+ Z phi- H": "-1/2/cw",
        "W- Z phi+ H": "-1/2/cw",
        "W+ A phi- H": "-1/2/sw",
        "W- A phi+ H": "-1/2/sw",
        "W+ Z phi- chi": "-i_/2/cw",
        "W- Z phi+ chi": "i_/2/cw",
        "W+ A phi- chi": "-i_/2/sw",
        "W- A phi+ chi": "i_/2/sw",
    },
    "i_*vec({1.momentum}-({2.momentum}),{0.index})": {
        "Z chi H": "-i_/2/sw/cw",
        "A phi+ phi-": "-1",
        "Z phi+ phi-": "(cw^2-sw^2)/2/sw/cw",
        "W+ phi- H": "-1/2/sw",
        "W- phi+ H": "1/2/sw",
        "W+ phi- chi": "-i_/2/sw",
        "W- phi+ chi": "-i_/2/sw",
    },
    "i_*vec({1.momentum},{0.index})": {
        "A c+~ c+": "1",
        "A c-~ c-": "-1",
        "Z c+~ c+": "-cw/sw",
        "Z c-~ c-": "cw/sw",
        "W+ c+~ cZ": "cw/sw",
        "W- c-~ cZ": "-cw/sw",
        "W+ cZ~ c-": "-cw/sw",
        "W- cZ~ c+": "cw/sw",
        "W+ c+~ cA": "-1",
        "W- c-~ cA": "1",
        "W+ cA~ c-": "1",
        "W- cA~ c+": "-1",
    },
}


def _current(fields: str, left: str, right: str) -> Vertex:
    """The vertex i gamma^mu (left P_L + right P_R)."""
    chain = "chain({1.number},{2.number},{0.index}"
    return Vertex(tuple(fields.split()), f"i_*(({left})*{chain},PL)+({right})*{chain},PR))")


def _fermionic() -> list[Vertex]:
    vertices = []
    for (up, _), (down, _), upper_charge, _ in DOUBLETS:
        vertices.append(_current(f"W+ {up}~ {down}", "1/sqrt2/sw", "0"))
        vertices.append(_current(f"W- {down}~ {up}", "1/sqrt2/sw", "0"))
        for name, isospin, charge in (up, "1/2", upper_charge), (down, "-1/2", f"({upper_charge}-1)"):
            left, right = f"({isospin}-sw^2*{charge})/sw/cw", f"-{charge}*sw/cw"
            vertices.append(_current(f"Z {name}~ {name}", left, right))
            if charge != "0":
                vertices.append(_current(f"A {name}~ {name}", f"-{charge}", f"-{charge}"))
    return vertices


_VERTICES = {
    tuple(sorted(vertex.fields)): vertex
    for vertex in _fermionic()
    + [
        Vertex(tuple(fields.split()), f"({coupling})*({structure})")
        for structure, couplings in _BOSONIC.items()
        for fields, coupling in couplings.items()
    ]
}


def couples(fields: list[str]) -> bool:
    """Whether these fields meet in a vertex."""
    return tuple(sorted(fields)) in _VERTICES


def vertex(legs: list[Leg]) -> str:
    """The vertex of these legs, in any order."""
    rule = _VERTICES[tuple(sorted(leg.field for leg in legs))]
    return rule.value.format(*sorted(legs, key=lambda leg: rule.fields.index(leg.field)))


def propagator(head: Leg, tail: Leg) -> str:
    """The numerator of the propagator between two legs."""
    field = FIELDS[head.field]
    if field.kind is Kind.VECTOR:
        return f"(-i_*d_({head.index},{tail.index}))"
    if field.kind is not Kind.FERMION:
        return "i_"
    if head.field.endswith("~"):
        head, tail = tail, head
    chain = f"chain({head.number},{tail.number}"
    mass = f"+mt*{chain})" if field.mass == "mt2" else ""
    return f"i_*({chain},{head.index})*vec({head.momentum},{head.index}){mass})"
