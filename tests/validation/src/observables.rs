//! The observables of `distributions.csv`.

use diboson_framework::Event;
use diboson_framework::math::{Boost, FourVector};

/// Photons count above this energy in GeV.
const VISIBLE: f64 = 1.0;

pub const NAMES: [&str; 8] = [
    "cos_theta_wminus",
    "mass_wminus",
    "cos_theta_decay",
    "cos_theta_fermion1",
    "cos_angle_fermion1_fermion4",
    "photons_above_1gev",
    "cos_theta_hardest_photon",
    "x_hardest_photon",
];

/// The values in the order of [`NAMES`], for a parton-level event. Without a photon, its observables are NaN.
pub fn values(event: &Event) -> [f64; 8] {
    let [beam, w_minus, first, fourth] = [0, 2, 4, 7].map(|index| event.particles[index].momentum);
    let cosine = |a: FourVector, b: FourVector| a.dot3(b) / (a.momentum() * b.momentum());
    let photons = || event.particles[8..].iter().map(|photon| photon.momentum).filter(|k| k.e > VISIBLE);
    let hardest = photons().max_by(|a, b| a.e.total_cmp(&b.e)).unwrap_or([f64::NAN; 4].into());
    [
        w_minus.cos_theta(),
        w_minus.mass(),
        cosine(Boost::to_rest(w_minus).apply(first), w_minus),
        first.cos_theta(),
        cosine(first, fourth),
        photons().count() as f64,
        hardest.cos_theta().clamp(-1.0, 1.0_f64.next_down()),
        hardest.e / beam.e,
    ]
}
