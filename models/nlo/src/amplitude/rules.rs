//! The vertices of the 't Hooft–Feynman gauge, read from the one table of Feynman rules.

use std::collections::BTreeMap;
use std::f64::consts::SQRT_2;

use diboson_amplitudes::table::{Entry, entries, evaluate};
use diboson_framework::Particle;
use diboson_framework::pdg::DOUBLETS;
use num_complex::Complex64;

use super::fields::{Field, Hand, NAMES};
use crate::inputs::GaugeSector;

/// The Lorentz structures, which the headings of the table define.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Structure {
    VectorFermions(Hand),
    ThreeVectors,
    FourVectors,
    VectorsScalars,
    VectorScalars,
    VectorGhosts,
}

/// One vertex, whose value is i times the coupling times the structure.
#[derive(Clone, Debug)]
pub(super) struct Vertex {
    pub structure: Structure,
    /// All incoming, in the order that the structure names.
    pub fields: Vec<Field>,
    pub coupling: Complex64,
}

/// A vertex, seen from the fields that have arrived at it.
#[derive(Clone, Debug)]
pub(super) struct Meeting {
    /// Its place among the [`Rules::vertices`].
    pub vertex: usize,
    /// The place in the vertex of each field that has arrived, and last that of the one which leaves.
    pub slots: Vec<usize>,
    pub leaving: Field,
}

/// All vertices with a vector boson. The others cannot touch a massless fermion, nor a tree that ends in such.
#[derive(Clone, Debug)]
pub(super) struct Rules {
    pub vertices: Vec<Vertex>,
    meetings: BTreeMap<Vec<Field>, Vec<Meeting>>,
}

impl Rules {
    pub fn new(parameters: &GaugeSector) -> Self {
        let vertices = vertices(parameters);
        let mut meetings: BTreeMap<Vec<Field>, Vec<Meeting>> = BTreeMap::new();
        for (place, vertex) in vertices.iter().enumerate() {
            for slots in permutations(vertex.fields.len()) {
                let mut arrived: Vec<Field> = slots.iter().map(|&slot| vertex.fields[slot]).collect();
                let leaving = arrived.pop().expect("a vertex has fields").anti();
                let known = meetings.entry(arrived).or_default();
                // A rule is symmetric in identical fields, so one order of them is enough.
                if known.iter().all(|meeting| meeting.leaving != leaving) {
                    known.push(Meeting { vertex: place, slots, leaving });
                }
            }
        }
        Self { vertices, meetings }
    }

    /// All ways in which the fields that have `arrived` can turn into one other.
    pub fn meetings(&self, arrived: &[Field]) -> &[Meeting] {
        self.meetings.get(arrived).map_or(&[], Vec::as_slice)
    }

    /// The one way, if any, in which they turn into `leaving`.
    pub fn meeting(&self, arrived: &[Field], leaving: Field) -> Option<&Meeting> {
        self.meetings(arrived).iter().find(|meeting| meeting.leaving == leaving)
    }

    /// Every field that has a vertex, particles and antiparticles apart.
    pub fn fields(&self) -> Vec<Field> {
        let mut fields: Vec<Field> = self.vertices.iter().flat_map(|vertex| vertex.fields.clone()).collect();
        fields.sort();
        fields.dedup();
        fields
    }
}

/// All orders of the numbers below `count`.
fn permutations(count: usize) -> Vec<Vec<usize>> {
    let mut orders = vec![Vec::new()];
    for number in 0..count {
        let insert =
            |order: &Vec<usize>, place: usize| [&order[..place], &[number], &order[place..]].concat();
        orders =
            orders.iter().flat_map(|order| (0..=number).rev().map(|place| insert(order, place))).collect();
    }
    orders
}

/// The vertices, in an order that does not depend on the `parameters`.
pub(super) fn vertices(parameters: &GaugeSector) -> Vec<Vertex> {
    let symbols = [
        ("e", parameters.charge),
        ("sw", (1.0 - parameters.cos2()).sqrt()),
        ("cw", parameters.cos2().sqrt()),
        ("mw", parameters.mass2_w.sqrt()),
        ("sqrt2", SQRT_2.into()),
        ("i", Complex64::I),
    ];
    let mut vertices = Vec::new();
    for entry in entries() {
        let structure = match entry.structure {
            "three-vectors" => Structure::ThreeVectors,
            "four-vectors" => Structure::FourVectors,
            "vectors-scalars" => Structure::VectorsScalars,
            "vector-scalars" => Structure::VectorScalars,
            "vector-ghosts" => Structure::VectorGhosts,
            "vector-fermions" => {
                vertices.extend(fermion_vertices(&entry, &symbols));
                continue;
            }
            _ => continue,
        };
        let fields = entry.fields.iter().map(|name| Field::boson(code(name, &NAMES).expect("a known boson")));
        vertices.push(Vertex {
            structure,
            fields: fields.collect(),
            coupling: evaluate(entry.couplings[0], &symbols),
        });
    }
    vertices
}

/// The vertices of an `entry` for each flavour and chirality that has one. The gluon's entry gives none.
fn fermion_vertices(entry: &Entry, symbols: &[(&str, Complex64)]) -> Vec<Vertex> {
    let Some(boson) = code(entry.fields[0], &NAMES) else { return Vec::new() };
    let mut vertices = Vec::new();
    let mut add = |names: &[(&str, i32)], symbols: &[(&str, Complex64)]| {
        let (Some(row), Some(column)) = (code(entry.fields[1], names), code(entry.fields[2], names)) else {
            return;
        };
        for (hand, formula) in Hand::BOTH.into_iter().zip(&entry.couplings) {
            let coupling = evaluate(formula, symbols);
            if coupling != Complex64::ZERO {
                let fields =
                    vec![Field::boson(boson), Field::fermion(row, hand), Field::fermion(column, hand)];
                vertices.push(Vertex { structure: Structure::VectorFermions(hand), fields, coupling });
            }
        }
    };
    for [down, up] in DOUBLETS {
        add(&[("u", up), ("d", down)], symbols);
        for (id, isospin) in [(down, -0.5), (up, 0.5)] {
            let charge = f64::from(Particle::triple_charge(id)) / 3.0;
            add(&[("f", id)], &[symbols, &[("Q", charge.into()), ("I3", isospin.into())]].concat());
        }
    }
    vertices
}

/// The code of a field's `name`, in which `~` marks the antiparticle.
fn code(name: &str, known: &[(&str, i32)]) -> Option<i32> {
    let sign = if name.ends_with('~') { -1 } else { 1 };
    known.iter().find(|(other, _)| *other == name.trim_end_matches('~')).map(|&(_, id)| sign * id)
}
