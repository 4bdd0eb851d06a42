//! The smooth cross section against the quadrature and against direct runs.

use diboson::{Energies, SmoothCrossSection, SmoothOptions};
use diboson_ww::SemiAnalytic;

use crate::{Check, card, run};

/// The energies of a threshold scan in GeV.
const RANGE: [f64; 2] = [157.0, 163.0];
/// Energies that are no nodes, each with steps in the mass and in the width over the reach.
const PROBES: [[f64; 3]; 5] =
    [[157.3, 0.0, 0.0], [158.9, 1.0, 1.0], [160.4, -1.0, -1.0], [161.1, 0.9, -0.8], [162.7, -0.5, 0.7]];

/// Compares the smooth cross section of `settings` with what `expected` gives for the settings of each probe.
fn probed(
    settings: &str,
    precision: f64,
    expected: impl Fn(&str) -> diboson_framework::Estimate,
) -> Vec<Check> {
    let mut options = SmoothOptions::new(Energies::Between(RANGE[0], RANGE[1]));
    options.precision = precision;
    let smooth = SmoothCrossSection::new(&card(settings), &options).expect("a cross section");
    let check = |[sqrt_s, heavier, wider]: [f64; 3]| {
        let mass = smooth.mass() + heavier * smooth.reach();
        let width = smooth.width() + wider * smooth.reach();
        let there = format!("{settings} 1={sqrt_s} parameters.m_w={mass:.9} parameters.width_w={width:.9}");
        Check::new(
            format!("smooth at {there}"),
            smooth.at(sqrt_s, mass, width).expect("a value"),
            expected(&there),
            0.0,
        )
    };
    PROBES.map(check).into()
}

/// With collinear photons and massless fermions, the quadrature is of the same integrand.
pub fn against_quadrature(precision: f64) -> Vec<Check> {
    let settings = "2001=2 isr.type=collinear residuals.type=off decays.w_minus=e decays.w_plus=e";
    probed(settings, precision, |there| SemiAnalytic::new(&card(there).model).expect("an integral").total())
}

/// All corrections and a beam spread, against runs of so many `events`.
pub fn against_runs(precision: f64, events: u64) -> Vec<Check> {
    let settings = "1500=0.002 1501=0.002 run.weighted=true run.standard_weights=false";
    probed(settings, precision, |there| run(there, events).cross_section)
}
