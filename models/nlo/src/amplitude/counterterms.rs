//! Renormalisation in the complex-mass scheme, with G_μ as input.
//!
//! The conditions are those of Denner, Dittmaier, Roth and Wieders (Nucl. Phys. B724 (2005) 247, with the erratum
//! B854 (2012) 504). The fields of inner lines need no renormalisation, since it cancels in the amplitude. So the
//! counterterms are no more than the change of the tree amplitude when e, μ_W² and μ_Z² take their bare values.

use std::f64::consts::PI;

use diboson_framework::pdg::{PHOTON, W_PLUS, Z};
use diboson_loops::complex::Regulators;
use num_complex::Complex64;

use super::fields::Field;
use super::rules::{Rules, vertices};
use super::self_energy::SelfEnergy;
use crate::inputs::{GaugeSector, Inputs};

/// The couplings are differentiated over this share of the counterterms, to either side. That moves them by
/// about 10⁻⁶, where the errors from curvature and from rounding are both near 10⁻¹² of a coupling.
const STEP: f64 = 1e-4;

/// The bare parameters less the renormalised ones.
pub(super) fn shifts(rules: &Rules, inputs: &Inputs, regulators: &Regulators) -> GaugeSector {
    let energy = |from: i32, to: i32| SelfEnergy::new(rules, inputs, Field::boson(from), Field::boson(to));
    let w = energy(W_PLUS, W_PLUS);
    // Σ at the complex mass, expanded about the real one.
    let at_pole = |energy: &SelfEnergy, mass2: Complex64| {
        energy.value(mass2.re, regulators) + (mass2 - mass2.re) * energy.slope(mass2.re, regulators)
    };
    // A photon gives Σ_W a branch point at the pole, which the expansion misses.
    let branch_point = -(inputs.mass2_w - inputs.mass2_w.re) * inputs.alpha / PI;
    let mass2_w = at_pole(&w, inputs.mass2_w) + branch_point;
    let mass2_z = at_pole(&energy(Z, Z), inputs.mass2_z);

    let renormalised = inputs.gauge_sector();
    let cos2 = renormalised.cos2();
    let sin2 = 1.0 - cos2;
    let tangent = (sin2 / cos2).sqrt();
    let sine_shift = -cos2 / (2.0 * sin2) * (mass2_w / inputs.mass2_w - mass2_z / inputs.mass2_z);
    let mixing = 2.0 * energy(PHOTON, Z).value(0.0, regulators) / inputs.mass2_z;
    let vertices_and_boxes =
        inputs.alpha / (4.0 * PI * sin2) * (6.0 + (7.0 - 4.0 * sin2) / (2.0 * sin2) * cos2.ln());
    // The vacuum polarisation stands in both Δr and δZ_e, and cancels.
    let delta_r = mixing / tangent + (w.value(0.0, regulators) - mass2_w) / inputs.mass2_w - 2.0 * sine_shift
        + vertices_and_boxes;
    let charge = -renormalised.charge * (tangent * mixing + delta_r) / 2.0;
    GaugeSector { charge, mass2_w, mass2_z }
}

/// δC/C for the coupling C of each vertex.
pub(super) fn relative_shifts(rules: &Rules, inputs: &Inputs, shifts: &GaugeSector) -> Vec<Complex64> {
    let above = vertices(&inputs.gauge_sector().plus(STEP, shifts));
    let below = vertices(&inputs.gauge_sector().plus(-STEP, shifts));
    let relative = |place: usize| {
        (above[place].coupling - below[place].coupling) / (2.0 * STEP * rules.vertices[place].coupling)
    };
    (0..rules.vertices.len()).map(relative).collect()
}

/// δZ of an external field: a massless fermion, or a massive vector boson.
pub(super) fn field_strength(
    rules: &Rules,
    inputs: &Inputs,
    field: Field,
    regulators: &Regulators,
) -> Complex64 {
    let energy = SelfEnergy::new(rules, inputs, field, field);
    match field.hand {
        Some(_) => -energy.value(0.0, regulators),
        None => -energy.slope(field.mass().squared(inputs).re, regulators),
    }
}
