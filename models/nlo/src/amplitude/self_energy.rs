//! The unrenormalised self-energies, from the couplings of the table.
//!
//! The signs are Denner's (Fortschr. Phys. 41 (1993) 307): the loops add −i g^μν Σ to the two-point function of
//! two vector bosons, and i p̸ Σ to that of a massless fermion. A boson's terms in p^μ p^ν are never needed,
//! since at least one of its ends meets a conserved current. Tadpoles are left out.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use diboson_framework::pdg::is_quark;
use diboson_loops::complex::{Regulators, TwoPoint};
use num_complex::Complex64;

use super::fields::{Field, Hand, Kind, Mass};
use super::rules::{Meeting, Rules, Structure};
use crate::inputs::Inputs;

/// The factor of every loop.
pub(super) const LOOP_FACTOR: f64 = 1.0 / (16.0 * PI * PI);

/// The kinds of loop, each with its own function of p² and the two masses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Loop {
    /// Two fermions, with the same chirality at both vertices.
    Fermions,
    /// Two vector bosons.
    Vectors,
    /// B₀: a vector and a scalar, or two fermions whose masses flip their chirality.
    Plain,
    /// B₀₀: two scalars, or two ghosts.
    Scalars,
    /// One vector boson, from a vertex of four.
    VectorSeagull,
    /// One scalar, likewise.
    ScalarSeagull,
    /// A massless fermion and a vector boson, in the self-energy of a fermion.
    FermionVector,
}

/// The numbers in which every kind of loop is linear. Their derivatives therefore give the loop's.
struct Basis {
    functions: TwoPoint,
    p2_b0: Complex64,
    p2: f64,
    one: f64,
}

impl Loop {
    /// The terms in `one` and `p2` are rational: they come from ε in the numerator, times an ultraviolet pole.
    fn value(self, masses2: [Complex64; 2], basis: &Basis) -> Complex64 {
        let TwoPoint { a0, b0, b1, b00, .. } = basis.functions;
        let sum = masses2[0] + masses2[1];
        // The integral of q·(q + p).
        let product = (a0[0] + a0[1] + sum * b0 - basis.p2_b0) / 2.0;
        match self {
            Self::Fermions => 2.0 * b00 - product,
            Self::Vectors => {
                10.0 * b00 + 2.0 * product + 5.0 * basis.p2_b0 - 2.0 * (sum * basis.one - basis.p2 / 3.0)
            }
            Self::Plain => b0,
            Self::Scalars => b00,
            Self::VectorSeagull => 3.0 * a0[0] - 2.0 * masses2[0] * basis.one,
            Self::ScalarSeagull => a0[0],
            // Without any scale, the rational terms of the ultraviolet and the infrared pole cancel.
            Self::FermionVector if basis.p2 == 0.0 && sum == Complex64::ZERO => 2.0 * b1,
            Self::FermionVector => 2.0 * b1 + basis.one,
        }
    }
}

/// The loops that turn one field into another, as a function of p².
#[derive(Clone, Debug)]
pub(super) struct SelfEnergy {
    /// The sum of the couplings for each pair of masses and each kind of loop.
    loops: BTreeMap<[Mass; 2], BTreeMap<Loop, Complex64>>,
    inputs: Inputs,
}

impl SelfEnergy {
    pub fn new(rules: &Rules, inputs: &Inputs, from: Field, to: Field) -> Self {
        let mut sum = Self { loops: BTreeMap::new(), inputs: *inputs };
        for first in rules.fields() {
            for opening in rules.meetings(&[from, first]) {
                sum.add_bubbles(rules, to, first, opening);
            }
            if let Some(meeting) = rules.meeting(&[from, to.anti(), first], first) {
                sum.add_seagull(rules, first, meeting);
            }
        }
        sum
    }

    /// Adds the loops in which `first` meets the incoming field at the `opening` vertex.
    fn add_bubbles(&mut self, rules: &Rules, to: Field, first: Field, opening: &Meeting) {
        let second = opening.leaving;
        let masses = [first.mass(), second.mass()];
        let couplings = |second: Field, first: Field| {
            let closing = rules.meeting(&[to.anti(), second], first)?;
            Some(oriented_coupling(rules, opening) * oriented_coupling(rules, closing))
        };
        let product = couplings(second, first).unwrap_or_default();
        // The loop is met once in each direction. Identical lines make it once, and need their factor ½.
        match (first.kind(), second.kind()) {
            (Kind::Fermion, Kind::Fermion) => {
                let colours = if is_quark(first.id) { 3.0 } else { 1.0 };
                self.add(masses, Loop::Fermions, colours * product);
                let flipped = |field: Field| Field { hand: field.hand.map(Hand::other), ..field };
                let with_flips = couplings(flipped(second), flipped(first)).unwrap_or_default();
                let both_masses = (masses[0].squared(&self.inputs) * masses[1].squared(&self.inputs)).sqrt();
                self.add(masses, Loop::Plain, colours * both_masses * with_flips);
            }
            (Kind::Vector, Kind::Vector) => self.add(masses, Loop::Vectors, -product / 2.0),
            (Kind::Vector, Kind::Scalar) | (Kind::Scalar, Kind::Vector) => {
                self.add(masses, Loop::Plain, product / 2.0);
            }
            (Kind::Scalar, Kind::Scalar) => self.add(masses, Loop::Scalars, -2.0 * product),
            (Kind::Ghost, Kind::Ghost) => self.add(masses, Loop::Scalars, product / 2.0),
            // B₁ has the fermion's mass first, so one direction stands for both.
            (Kind::Fermion, Kind::Vector) => self.add(masses, Loop::FermionVector, -product),
            _ => {}
        }
    }

    fn add_seagull(&mut self, rules: &Rules, inner: Field, meeting: &Meeting) {
        let coupling = rules.vertices[meeting.vertex].coupling;
        let masses = [inner.mass(), Mass::Zero];
        if inner.kind() == Kind::Scalar {
            self.add(masses, Loop::ScalarSeagull, coupling / 2.0);
        } else {
            // The vertex is 2 g₁₂ g₃₄ − g₁₃ g₂₄ − g₁₄ g₂₃. The trace gives 2 (D − 1) or −(D − 1).
            let are_partners = meeting.slots[0] ^ 1 == meeting.slots[1];
            let trace = if are_partners { 2.0 } else { -1.0 };
            self.add(masses, Loop::VectorSeagull, -trace * coupling / 2.0);
        }
    }

    fn add(&mut self, masses: [Mass; 2], kind: Loop, coupling: Complex64) {
        if coupling != Complex64::ZERO {
            *self.loops.entry(masses).or_default().entry(kind).or_default() += LOOP_FACTOR * coupling;
        }
    }

    /// Σ(p²).
    pub fn value(&self, p2: f64, regulators: &Regulators) -> Complex64 {
        self.sum(|masses2| {
            let functions = TwoPoint::new(p2, masses2, regulators);
            Basis { functions, p2_b0: p2 * functions.b0, p2, one: 1.0 }
        })
    }

    /// Σ′(p²), for p² ≠ 0.
    pub fn slope(&self, p2: f64, regulators: &Regulators) -> Complex64 {
        self.sum(|masses2| {
            let functions = TwoPoint::slope(p2, masses2, regulators);
            let b0 = TwoPoint::new(p2, masses2, regulators).b0;
            Basis { functions, p2_b0: b0 + p2 * functions.b0, p2: 1.0, one: 0.0 }
        })
    }

    fn sum(&self, basis: impl Fn([Complex64; 2]) -> Basis) -> Complex64 {
        let mut sum = Complex64::ZERO;
        for (masses, loops) in &self.loops {
            let masses2 = masses.map(|mass| mass.squared(&self.inputs));
            let basis = basis(masses2);
            sum += loops
                .iter()
                .map(|(kind, coupling)| coupling * kind.value(masses2, &basis))
                .sum::<Complex64>();
        }
        sum
    }
}

/// The coupling for the order (outer field, arriving line, leaving line). Two structures are antisymmetric.
fn oriented_coupling(rules: &Rules, meeting: &Meeting) -> Complex64 {
    let vertex = &rules.vertices[meeting.vertex];
    let is_antisymmetric = matches!(vertex.structure, Structure::ThreeVectors | Structure::VectorScalars);
    let is_cyclic = (meeting.slots[0] + 1) % 3 == meeting.slots[1];
    if is_antisymmetric && !is_cyclic { -vertex.coupling } else { vertex.coupling }
}
