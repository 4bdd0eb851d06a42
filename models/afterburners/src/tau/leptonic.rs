//! τ⁻ → ℓ⁻ ν̄ ν (γ) at rest, to first order in α.
//!
//! A decay with a photon above the cut follows the exact matrix element. One without follows the Born
//! matrix element times 1 − P, where P is the probability for the lepton to radiate by its splitting
//! function. That holds every logarithm of the soft and virtual correction, and keeps the total width.

use diboson_framework::Random;

use super::spin::{SpinWeights, Spinor};
use crate::kinematics::{Body, at_rest, transverse_axes};
use crate::phase_space;
use crate::photons::Radiator;

/// With or without a photon, a trial's weight stays below this, in units of m³/4. The Born weight
/// 4 E_ν̄ (p_ℓ·p_ν) is at most m³/4, and a photon's acceptance adds to it only where the Born weight is
/// small.
const MAX_WEIGHT: f64 = 1.25;

/// Decays `mass` into `bodies`: the lepton, its antineutrino and the tau neutrino. With a `soft_cut`, in
/// units of the mass, a harder photon may be appended. Also returns the weight over its supposed maximum.
pub fn decay(
    mass: f64,
    bodies: &mut Vec<Body>,
    soft_cut: Option<f64>,
    radiator: &mut Radiator,
    random: &mut Random,
) -> (f64, SpinWeights) {
    let maximum = MAX_WEIGHT * mass.powi(3) / 4.0;
    loop {
        phase_space::flat(at_rest(mass), mass, bodies, random);
        let born = spin_weights(mass, bodies);
        let needed = maximum * random.uniform();
        radiator.start(mass, bodies);
        let mut weight = born.sum();
        if let Some(emission) = soft_cut.and_then(|cut| radiator.propose_once(2.0 * cut, random)) {
            radiator.emit(&emission, random);
            let radiative = spin_weights(mass, &radiator.bodies);
            let with_photon = radiative.sum() * emission.per_matrix_element;
            weight = weight * (1.0 - emission.by_splitting) + with_photon;
            if needed < with_photon {
                bodies.clone_from(&radiator.bodies);
                return (weight / maximum, radiative);
            }
        }
        if needed < weight {
            return (weight / maximum, born);
        }
    }
}

/// The squared amplitudes for three bodies, or for four with a photon last, then in units of e².
///
/// After a Fierz transformation the Born amplitude is ⟨ℓ ν⟩* ⟨ν̄ τ⟩, in the left-handed parts of the spinors.
/// A photon k with the transverse polarisation ε replaces either the lepton's spinor by
/// (2p·ε + k̸ε̸) ℓ/(2p·k), or the tau's by k̸ε̸ τ/(2m k⁰).
fn spin_weights(mass: f64, bodies: &[Body]) -> SpinWeights {
    let p = bodies[0].momentum;
    let [antineutrino, neutrino] = [1, 2].map(|i| Spinor::neutrino(bodies[i].momentum));
    let amplitude = |lepton: Spinor, tau: Spinor| lepton.bracket(neutrino).conj() * antineutrino.bracket(tau);
    let large = (p.e + p.momentum()).sqrt();
    let mut weights = SpinWeights::default();
    for lepton in [Spinor::against(p) * large, Spinor::against(-p) * (bodies[0].mass / large)] {
        let Some(&Body { momentum: k, .. }) = bodies.get(3) else {
            weights.add(Spinor::BASIS.map(|tau| amplitude(lepton, tau)));
            continue;
        };
        for polarisation in transverse_axes(k) {
            let magnetic = |spinor: Spinor| spinor.times(polarisation).times(k.opposite(k.e));
            let radiating = (lepton * (2.0 * p.dot(polarisation)) + magnetic(lepton)) * (0.5 / p.dot(k));
            weights.add(Spinor::BASIS.map(|tau| {
                amplitude(radiating, tau) + amplitude(lepton, magnetic(tau) * (0.5 / (mass * k.e)))
            }));
        }
    }
    weights
}
