//! The recursion against formulae, hand-written amplitudes and identities. The reference points of other programs
//! are tested through `diboson eval`, in `tests/cli/test_points.py`.

mod forward;
mod identities;
mod operators;
mod refusals;
mod w_pair;

use diboson_amplitudes::{StandardModel, Theory, Tree, TreeOptions};
use diboson_electroweak::Electroweak;
use diboson_framework::math::FourVector;
use diboson_framework::{PhaseSpaceSampler, Random};
use diboson_samplers::Flat;

const BEAMS: [i32; 2] = [11, -11];
const ELECTRON_MASS: f64 = 0.000_511;

/// The Standard Model with masses, complex ones for the bosons.
fn massive() -> StandardModel {
    let mut model = StandardModel::new(Electroweak::default());
    model.masses.extend([
        (1, 0.006),
        (2, 0.003),
        (4, 1.25),
        (5, 4.2),
        (11, ELECTRON_MASS),
        (13, 0.106),
        (15, 1.777),
    ]);
    model.yukawa_masses.clone_from(&model.masses);
    model.complex_masses = true;
    model.width_h = 0.004;
    model
}

/// The massless Standard Model whose bosons have no widths, so that they can be legs.
fn stable() -> StandardModel {
    let mut model = StandardModel::new(Electroweak::default());
    model.electroweak.input.width_w = 0.0;
    model.electroweak.input.width_z = 0.0;
    model
}

fn tree(theory: &Theory, beams: [i32; 2], outgoing: &[i32]) -> Tree {
    Tree::new(theory, beams, outgoing, &TreeOptions::default()).unwrap()
}

/// Compiles the scalar form once for all tests.
#[inline(never)]
fn squared(tree: &Tree, momenta: &[FourVector]) -> f64 {
    tree.squared(momenta)
}

/// Points spread evenly over the phase space of these particles.
fn points(theory: &Theory, sqrt_s: f64, ids: &[i32]) -> Vec<Vec<FourVector>> {
    let masses: Vec<f64> = ids.iter().map(|&id| theory.field(id).unwrap().mass).collect();
    let (flat, mut random) = (Flat::new(ids.len()), Random::from_seed(1));
    let point = |_| {
        let mut momenta = vec![FourVector::ZERO; ids.len()];
        let unit: Vec<f64> = (0..flat.dimensions()).map(|_| random.uniform()).collect();
        flat.sample(sqrt_s, &masses, &unit, &mut momenta);
        momenta
    };
    (0..10).map(point).collect()
}
