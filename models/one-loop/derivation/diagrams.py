"""All one-loop diagrams of a process.

A diagram is a ring of propagators. Each vertex of the ring takes one or two branches, and a branch
is an external particle, or two of them joined by a vertex and a propagator. Tadpoles and corrections
to external legs never arise in this way; the renormalisation accounts for them.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, count, permutations, product

from rules import FIELDS, Kind, Leg, couples, propagator, vertex

# A set of external particles, by their positions in the process.
Subset = frozenset[int]


@dataclass(frozen=True)
class Branch:
    """A tree that feeds `leg` into the ring. `value` is the product of its Feynman rules."""

    particles: Subset
    leg: Leg
    value: str


@dataclass(frozen=True)
class Process:
    """The external particles, and the squared momentum of each subset that holds the first one."""

    particles: list[Branch]
    invariants: dict[Subset, str]

    def invariant(self, subset: Subset) -> str:
        """The squared momentum of any subset."""
        everything = frozenset(range(len(self.particles)))
        return self.invariants[subset if 0 in subset else everything - subset]


@dataclass(frozen=True)
class Integral:
    """The masses of a ring, the invariants of its legs, and those of its diagonals."""

    masses: tuple[str, ...]
    legs: tuple[str, ...]
    diagonals: tuple[str, ...]


@dataclass(frozen=True)
class Diagram:
    """A numerator over the denominators of `integral`; line i has the momentum q + offsets[i]."""

    fields: tuple[str, ...]
    integral: Integral
    offsets: tuple[str, ...]
    numerator: str


# The branches at each vertex of a ring. Vertex i lies between the lines i and i + 1.
Ring = tuple[tuple[Branch, ...], ...]

# The symbol for the denominator of each field that can join two external particles. A Higgs boson
# could too, but the massless electron current does not couple to it, even through a loop.
_TREE_DENOMINATORS = {"A": "overs", "Z": "overz", "nu": "overt", "nu~": "overt"}

# Legs are numbered in blocks: the external particles, three for each pair, and then the ring.
_FIRST_PAIR_LEG = 10
_FIRST_RING_LEG = 30


def _branches(process: Process) -> list[Branch]:
    branches = list(process.particles)
    if len(branches) < 4:
        return branches
    pairs = combinations(process.particles, 2)
    for number, (first, second) in zip(count(_FIRST_PAIR_LEG, 2), pairs):
        momentum = f"{first.leg.momentum}+{second.leg.momentum}"
        for field, denominator in _TREE_DENOMINATORS.items():
            head, tail = Leg(field, momentum, number), Leg(FIELDS[field].anti, f"-({momentum})", number + 1)
            legs = [first.leg, second.leg, tail]
            if couples([leg.field for leg in legs]):
                factors = [first.value, second.value, vertex(legs), propagator(head, tail), denominator]
                branches.append(Branch(first.particles | second.particles, head, "*".join(factors)))
    return branches


def _particles(branches: tuple[Branch, ...]) -> Subset:
    return frozenset().union(*(branch.particles for branch in branches))


def _rings(process: Process) -> Iterator[Ring]:
    """Every ring in both of its orientations, starting at the vertex with the first particle."""
    branches = _branches(process)
    groups = [
        group
        for size in (1, 2)
        for group in combinations(branches, size)
        if len(_particles(group)) == sum(len(branch.particles) for branch in group)
    ]

    def extend(ring: Ring, missing: Subset) -> Iterator[Ring]:
        if not missing:
            yield ring
        for group in groups:
            if _particles(group) <= missing and (ring or 0 in _particles(group)):
                yield from extend((*ring, group), missing - _particles(group))

    return extend((), frozenset(range(len(process.particles))))


def _flavours(ring: Ring) -> list[tuple[str, ...]]:
    """Every way to give the lines fields; line i carries its field into vertex i."""
    paths: list[tuple[str, ...]] = [(field,) for field in FIELDS]
    for group in ring:
        outer = [branch.leg.field for branch in group]
        paths = [
            (*path, field)
            for path, field in product(paths, FIELDS)
            if couples([*outer, path[-1], FIELDS[field].anti])
        ]
    return [path[:-1] for path in paths if path[0] == path[-1]]


def _integral(process: Process, ring: Ring, fields: tuple[str, ...]) -> tuple[Integral, tuple[int, ...]]:
    """The integral in a standard numbering, shared by all rings that have it, and its order of lines."""
    size = len(ring)
    # The electron mass only regulates the emission of a photon.
    masses = [FIELDS[field].mass for field in fields]
    if "A" not in fields:
        masses = [mass.replace("light", "zero") for mass in masses]

    def invariant(i: int, j: int) -> str:
        return process.invariant(_particles(sum(ring[min(i, j) : max(i, j)], ())))

    def renumbered(order: tuple[int, ...]) -> Integral:
        legs = [invariant(order[i], order[(i + 1) % size]) for i in range(size if size > 2 else size - 1)]
        diagonals = [invariant(order[i], order[i + 2]) for i in range(2 if size == 4 else 0)]
        return Integral(tuple(masses[i] for i in order), tuple(legs), tuple(diagonals))

    cyclic = [order for order in permutations(range(size)) if size < 4 or (order[0] - order[2]) % 2 == 0]
    order = min(cyclic, key=lambda order: repr(renumbered(order)))
    return renumbered(order), order


def _diagram(process: Process, ring: Ring, fields: tuple[str, ...]) -> Diagram:
    size = len(ring)
    integral, order = _integral(process, ring, fields)
    inflow = ["+".join(branch.leg.momentum for branch in group) for group in ring]
    # The loop momentum is that of the first line in the standard numbering.
    offsets = [
        "+".join(inflow[(order[0] + k) % size] for k in range((i - order[0]) % size)) for i in range(size)
    ]
    momenta = [f"q+{offset}" if offset else "q" for offset in offsets]
    heads = [Leg(fields[i], momenta[i], _FIRST_RING_LEG + 2 * i) for i in range(size)]
    tails = [Leg(FIELDS[head.field].anti, f"-({head.momentum})", head.number + 1) for head in heads]

    # One half, since the ring also comes in the other orientation, or else has that symmetry factor.
    factors = ["1/2"]
    if {FIELDS[field].kind for field in fields} in ({Kind.FERMION}, {Kind.GHOST}):
        factors.append(f"(-{FIELDS[fields[0]].copies})")
    for i, group in enumerate(ring):
        factors += [branch.value for branch in group]
        factors.append(vertex([branch.leg for branch in group] + [heads[i], tails[(i + 1) % size]]))
        factors.append(propagator(heads[i], tails[i]))
    return Diagram(
        tuple(fields[i] for i in order), integral, tuple(offsets[i] for i in order), "*".join(factors)
    )


def diagrams(process: Process) -> list[Diagram]:
    """The diagrams whose sum, times i/(16 pi^2), is i times the one-loop amplitude."""
    return [_diagram(process, ring, fields) for ring in _rings(process) for fields in _flavours(ring)]
