//! Tree diagrams with one open end. They make the Born amplitude, and they are what hangs on a loop.
//!
//! A diagram is split into its shape, which has the spinors and Lorentz indices, and a number. Diagrams that
//! differ only in their flavours, such as a photon and a Z boson, have the same shape.

use std::collections::HashMap;
use std::rc::Rc;

use diboson_framework::pdg::{PHOTON, Z};
use num_complex::Complex64;

use super::catalogue::Catalogue;
use super::fields::{Field, Hand, Kind, Mass};
use super::lorentz::Form;
use super::rules::{Meeting, Rules, Structure};

/// A set of external legs, with bit i for leg i.
pub(super) type Legs = u8;

/// All subsets of `legs` but the empty one.
pub(super) fn subsets(legs: Legs) -> impl Iterator<Item = Legs> {
    (1..=legs).filter(move |part| part & !legs == 0)
}

/// The ways to split `legs` into two, each once.
pub(super) fn splits(legs: Legs) -> impl Iterator<Item = [Legs; 2]> {
    subsets(legs).map(move |part| [part, legs ^ part]).filter(|[part, rest]| part < rest)
}

impl Field {
    pub(super) fn form(self) -> Form {
        match self.kind() {
            Kind::Vector => Form::Vector,
            Kind::Scalar | Kind::Ghost => Form::Scalar,
            Kind::Fermion if self.id > 0 => Form::Column,
            Kind::Fermion => Form::Row,
        }
    }

    /// The factor in front of the propagator's numerator.
    pub(super) fn propagator_phase(self) -> Complex64 {
        if self.kind() == Kind::Vector { -Complex64::I } else { Complex64::I }
    }
}

/// A wave without any coupling or denominator. Other shapes are named by their places in the catalogue.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Leg {
        leg: usize,
        form: Form,
        hand: Option<Hand>,
    },
    /// Two `children` meet, and the result leaves through the last of the `slots`.
    Vertex {
        structure: Structure,
        children: [usize; 2],
        slots: [usize; 3],
        form: Form,
    },
    /// A spinor passes the numerator of its propagator.
    Propagated {
        child: usize,
        form: Form,
        hand: Hand,
    },
}

/// A number that depends on the square of the momentum k of some legs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Factor {
    /// 1/(k² − μ²).
    Denominator { legs: Legs, mass: Mass },
    /// What a renormalised self-energy does to the propagator of `from`, which becomes `to`.
    SelfEnergy { legs: Legs, from: Field, to: Field },
}

/// The external legs that the fermion lines of a diagram join.
#[derive(Clone, Debug, Default)]
pub(super) struct FermionLines {
    /// The two legs of each whole line.
    pub whole: Vec<Legs>,
    /// The leg of a line that goes on.
    pub open: Option<Legs>,
}

impl FermionLines {
    /// Adds `other` lines. Two open ones become a whole one.
    pub fn join(&mut self, other: &Self) {
        self.whole.extend(&other.whole);
        self.open = match (self.open, other.open) {
            (Some(first), Some(second)) => {
                self.whole.push(first | second);
                None
            }
            (first, second) => first.or(second),
        };
    }
}

/// One tree diagram.
#[derive(Clone, Debug)]
pub(super) struct Branch {
    /// What leaves through its open end.
    pub field: Field,
    pub shape: usize,
    /// The product of its couplings and factors i.
    pub coupling: Complex64,
    /// The places of its [`Factor`]s in their catalogue.
    pub factors: Vec<usize>,
    pub lines: FermionLines,
    /// The places of its vertices among the rules, for their counterterms.
    pub vertices: Vec<usize>,
    pub has_self_energy: bool,
}

/// What the diagrams of all helicities share.
#[derive(Clone, Debug, Default)]
pub(super) struct Shared {
    pub shapes: Catalogue<Shape>,
    pub factors: Catalogue<Factor>,
}

/// Grows the branches for one choice of the external fields and their chiralities.
pub(super) struct Nursery<'a> {
    pub rules: &'a Rules,
    /// All incoming.
    pub externals: &'a [Field],
    pub shared: &'a mut Shared,
    grown: HashMap<Legs, Rc<[Branch]>>,
}

impl<'a> Nursery<'a> {
    pub fn new(rules: &'a Rules, externals: &'a [Field], shared: &'a mut Shared) -> Self {
        Self { rules, externals, shared, grown: HashMap::new() }
    }

    /// All branches of these `legs` with at most one self-energy, ready to meet a vertex.
    pub fn branches(&mut self, legs: Legs) -> Rc<[Branch]> {
        if let Some(known) = self.grown.get(&legs) {
            return Rc::clone(known);
        }
        let branches: Rc<[Branch]> = if legs.is_power_of_two() {
            Rc::new([self.external(legs.trailing_zeros() as usize)])
        } else {
            self.amputated(legs).into_iter().flat_map(|branch| self.with_propagator(branch, legs)).collect()
        };
        self.grown.insert(legs, Rc::clone(&branches));
        branches
    }

    fn external(&mut self, leg: usize) -> Branch {
        let field = self.externals[leg];
        Branch {
            field,
            shape: self.shared.shapes.place(Shape::Leg { leg, form: field.form(), hand: field.hand }),
            coupling: Complex64::ONE,
            factors: Vec::new(),
            lines: FermionLines { whole: Vec::new(), open: field.hand.map(|_| 1 << leg) },
            vertices: Vec::new(),
            has_self_energy: false,
        }
    }

    /// The branches up to their last vertex. Six fermions leave no room in a tree for a vertex of four bosons.
    pub fn amputated(&mut self, legs: Legs) -> Vec<Branch> {
        let mut branches = Vec::new();
        for [part, rest] in splits(legs) {
            let others = self.branches(rest);
            for first in self.branches(part).iter() {
                for second in
                    others.iter().filter(|second| !(first.has_self_energy && second.has_self_energy))
                {
                    let meetings = self.rules.meetings(&[first.field, second.field]);
                    // A scalar would have to end on a massless fermion.
                    for meeting in meetings.iter().filter(|meeting| meeting.leaving.kind() != Kind::Scalar) {
                        branches.push(self.joined(first, second, meeting));
                    }
                }
            }
        }
        branches
    }

    fn joined(&mut self, first: &Branch, second: &Branch, meeting: &Meeting) -> Branch {
        let vertex = &self.rules.vertices[meeting.vertex];
        let shape = Shape::Vertex {
            structure: vertex.structure,
            children: [first.shape, second.shape],
            slots: [0, 1, 2].map(|place| meeting.slots[place]),
            form: meeting.leaving.form(),
        };
        let mut lines = first.lines.clone();
        lines.join(&second.lines);
        Branch {
            field: meeting.leaving,
            shape: self.shared.shapes.place(shape),
            coupling: first.coupling * second.coupling * Complex64::I * vertex.coupling,
            factors: [&first.factors[..], &second.factors].concat(),
            lines,
            vertices: [&first.vertices[..], &second.vertices, &[meeting.vertex]].concat(),
            has_self_energy: first.has_self_energy || second.has_self_energy,
        }
    }

    /// The `branch` with its propagator, and then with each self-energy in that.
    fn with_propagator(&mut self, mut branch: Branch, legs: Legs) -> Vec<Branch> {
        let from = branch.field;
        branch.coupling *= from.propagator_phase();
        branch.factors.push(self.shared.factors.place(Factor::Denominator { legs, mass: from.mass() }));
        if let Some(hand) = from.hand {
            branch.shape =
                self.shared.shapes.place(Shape::Propagated { child: branch.shape, form: from.form(), hand });
        }
        let becomes = match from.id {
            _ if branch.has_self_energy => Vec::new(),
            PHOTON | Z => vec![Field::boson(PHOTON), Field::boson(Z)],
            _ => vec![from],
        };
        let mut branches = vec![branch.clone()];
        for to in becomes {
            let mut dressed = Branch { field: to, has_self_energy: true, ..branch.clone() };
            dressed.factors.push(self.shared.factors.place(Factor::SelfEnergy { legs, from, to }));
            branches.push(dressed);
        }
        branches
    }
}
