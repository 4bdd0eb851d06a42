//! The loop diagrams, other than self-energies: rings of two to six lines, with branches at their vertices.
//!
//! A ring is found by walking around it. The walk starts with any field, which arrives at the vertex that has
//! the first leg. At each vertex it takes one or two branches in, until no leg is left and the field is the first
//! one again.

use diboson_framework::pdg::is_quark;
use num_complex::Complex64;

use super::branches::{Branch, FermionLines, Legs, Nursery, splits, subsets};
use super::fields::{Field, Hand, Kind, Mass};
use super::lorentz::Form;
use super::rules::{Meeting, Structure};
use super::self_energy::LOOP_FACTOR;

/// One factor of a loop's numerator: a matrix that takes the wave one step on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Step {
    Vertex {
        structure: Structure,
        /// The slots of the arriving line, of the `branches`, and of the leaving line.
        slots: Vec<usize>,
        /// Their shapes.
        branches: Vec<usize>,
        arriving: Form,
        leaving: Form,
        /// The arriving line has the momentum q plus that of these legs. It is zero where that does not matter.
        offset: Legs,
    },
    /// The numerator of a fermion's propagator, without its mass.
    Slash { form: Form, hand: Hand, offset: Legs },
}

/// One loop diagram, or the part of it that has been walked.
#[derive(Clone, Debug)]
pub(super) struct Ring {
    pub steps: Vec<Step>,
    /// The legs that have flowed in before each line, and its mass.
    pub propagators: Vec<(Legs, Mass)>,
    /// The product of all couplings, factors i, masses in numerators and statistical factors.
    pub coupling: Complex64,
    /// The factors of its branches.
    pub factors: Vec<usize>,
    pub lines: FermionLines,
    /// The kind of each line.
    kinds: Vec<Kind>,
    /// The legs at each vertex.
    vertices: Vec<Legs>,
    /// The leg with which the walk leaves its first fermion line, if it began on one. The line's other end is met last.
    first_end: Option<Legs>,
}

impl Ring {
    /// What the D − 4 further dimensions of the numerator add: the rational term R₂, over the ultraviolet pole.
    ///
    /// The pole comes from q^μ q^ν → g^μν/4ε, and the algebra in D dimensions gives it a factor 1 + rε. Only four
    /// triangles have such a factor. The parity-odd term of a fermion's triangle cancels in each generation.
    pub fn rational_share(&self) -> f64 {
        let count = |kind: Kind| self.kinds.iter().filter(|&&other| other == kind).count();
        match (self.kinds.len(), count(Kind::Fermion), count(Kind::Vector)) {
            // D − 2
            (3, 3, 0) => -1.0,
            // (D − 2)²
            (3, 2, 1) => -2.0,
            // D − 1
            (3, 1, 2) => -2.0 / 3.0,
            // 11 D − 5
            (3, 0, 3) => -22.0 / 39.0,
            _ => 0.0,
        }
    }
}

/// The branches that meet a ring at one vertex.
type Attachment = Vec<Branch>;

/// All rings of the nursery's external fields. `m_t` is the one mass that can stand in a numerator.
pub(super) fn rings(nursery: &mut Nursery, m_t: f64) -> Vec<Ring> {
    let all = (1 << nursery.externals.len()) - 1;
    let attachments = (0..all).map(|legs| attachments(nursery, legs, all)).collect();
    let mut walk = Walk { nursery, attachments, all, m_t, first: Field::boson(0), found: Vec::new() };
    let start = Ring {
        steps: Vec::new(),
        propagators: Vec::new(),
        coupling: Complex64::I * LOOP_FACTOR,
        factors: Vec::new(),
        lines: FermionLines::default(),
        kinds: Vec::new(),
        vertices: Vec::new(),
        first_end: None,
    };
    for first in walk.nursery.rules.fields() {
        walk.first = first;
        walk.go_on(&start, first, 0);
    }
    walk.found
}

/// The single branches of these `legs`, and the pairs of vector bosons for a vertex of four.
fn attachments(nursery: &mut Nursery, legs: Legs, all: Legs) -> Vec<Attachment> {
    // A branch with all legs but one would make the loop part of an external line.
    if legs == 0 || (all ^ legs).is_power_of_two() {
        return Vec::new();
    }
    let mut trees = |legs: Legs| -> Vec<Branch> {
        nursery.branches(legs).iter().filter(|branch| !branch.has_self_energy).cloned().collect()
    };
    let mut attachments: Vec<Attachment> = trees(legs).into_iter().map(|branch| vec![branch]).collect();
    for parts in splits(legs) {
        let [firsts, seconds] = parts.map(&mut trees);
        let is_vector = |branch: &&Branch| branch.field.kind() == Kind::Vector;
        for first in firsts.iter().filter(is_vector) {
            attachments
                .extend(seconds.iter().filter(is_vector).map(|second| vec![first.clone(), second.clone()]));
        }
    }
    attachments
}

struct Walk<'a, 'b> {
    nursery: &'a Nursery<'b>,
    /// For each set of legs.
    attachments: Vec<Vec<Attachment>>,
    all: Legs,
    m_t: f64,
    /// The field that arrives at the first vertex.
    first: Field,
    found: Vec<Ring>,
}

impl Walk<'_, '_> {
    /// Continues a `ring` that has taken the legs `used`, and whose field `arriving` is about to meet a vertex.
    fn go_on(&mut self, ring: &Ring, arriving: Field, used: Legs) {
        let rules = self.nursery.rules;
        for legs in subsets(self.all ^ used)
            .filter(|legs| (used | legs) & 1 == 1 && *legs != self.all)
            .collect::<Vec<_>>()
        {
            for place in 0..self.attachments[usize::from(legs)].len() {
                let attachment = &self.attachments[usize::from(legs)][place];
                let arrived: Vec<Field> =
                    [arriving].into_iter().chain(attachment.iter().map(|branch| branch.field)).collect();
                for meeting in rules.meetings(&arrived) {
                    let attachment = &self.attachments[usize::from(legs)][place];
                    let longer = self.with_vertex(ring, arriving, attachment, meeting, [used, legs]);
                    self.pass_propagator(longer, meeting.leaving, used | legs);
                }
            }
        }
    }

    fn with_vertex(
        &self,
        ring: &Ring,
        arriving: Field,
        attachment: &[Branch],
        meeting: &Meeting,
        [used, legs]: [Legs; 2],
    ) -> Ring {
        let vertex = &self.nursery.rules.vertices[meeting.vertex];
        let mut ring = ring.clone();
        ring.vertices.push(legs);
        ring.coupling *= Complex64::I * vertex.coupling;
        ring.steps.push(Step::Vertex {
            structure: vertex.structure,
            slots: meeting.slots.clone(),
            branches: attachment.iter().map(|branch| branch.shape).collect(),
            arriving: arriving.form(),
            leaving: meeting.leaving.form(),
            offset: if vertex.structure.has_momenta() { used } else { 0 },
        });
        for branch in attachment {
            ring.coupling *= branch.coupling;
            ring.factors.extend(&branch.factors);
            ring.lines.join(&branch.lines);
            if self.first.kind() == Kind::Fermion && ring.first_end.is_none() {
                ring.first_end = ring.lines.open.take();
            }
        }
        ring
    }

    /// Takes the `leaving` field along its line. A top quark may arrive with either chirality.
    fn pass_propagator(&mut self, mut ring: Ring, leaving: Field, used: Legs) {
        // After the last vertex, the line is the first one again.
        let offset = used % self.all;
        ring.coupling *= leaving.propagator_phase();
        ring.propagators.push((offset, leaving.mass()));
        ring.kinds.push(leaving.kind());
        if let Some(hand) = leaving.hand {
            if leaving.mass() == Mass::Top {
                let flipped = Ring { coupling: ring.coupling * self.m_t, ..ring.clone() };
                self.arrive(flipped, Field::fermion(leaving.id, hand.other()), used);
            }
            ring.steps.push(Step::Slash { form: leaving.form(), hand, offset });
        }
        self.arrive(ring, leaving, used);
    }

    fn arrive(&mut self, ring: Ring, field: Field, used: Legs) {
        if used != self.all {
            self.go_on(&ring, field, used);
        } else if field == self.first {
            self.close(ring);
        }
    }

    fn close(&mut self, mut ring: Ring) {
        let has_vertex_of_four =
            |step: &Step| matches!(step, Step::Vertex { branches, .. } if branches.len() == 2);
        match ring.vertices[..] {
            // This is a self-energy, which the branches have.
            [_, _] if !ring.steps.iter().any(has_vertex_of_four) => return,
            // Both directions are the same walk with the lines exchanged. Identical lines need the ½ too.
            [_, _] => ring.coupling /= 2.0,
            // Of the two directions, one is enough.
            [_, second, .., last] if second > last => return,
            _ => {}
        }
        let is_closed = matches!(self.first.kind(), Kind::Fermion | Kind::Ghost) && ring.first_end.is_none();
        if is_closed {
            ring.coupling *= if is_quark(self.first.id) { -3.0 } else { -1.0 };
        }
        ring.lines.join(&FermionLines { whole: Vec::new(), open: ring.first_end });
        ring.propagators.rotate_right(1);
        self.found.push(ring);
    }
}
