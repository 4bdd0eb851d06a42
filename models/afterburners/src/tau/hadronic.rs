//! Trial decays of a τ⁻ at rest into hadrons and a neutrino.

use diboson_framework::Random;
use diboson_framework::math::FourVector;

use super::currents::Model;
use super::spin::SpinWeights;
use crate::kinematics::Body;
use crate::phase_space::{self, MAX_BODIES, Peak};

/// Gives momenta to the hadrons and the neutrino, which comes last. Returns the weight |M|² dΦ, up to a
/// constant, and its dependence on the spin.
pub fn trial(
    mass: f64,
    bodies: &mut [Body],
    model: Model,
    peaks: &[(usize, Peak)],
    random: &mut Random,
) -> (f64, SpinWeights) {
    let volume = phase_space::weighted(mass, bodies, peaks, random);
    let mut momenta = [FourVector::ZERO; MAX_BODIES];
    momenta.iter_mut().zip(&*bodies).for_each(|(momentum, body)| *momentum = body.momentum);
    let hadrons = bodies.len() - 1;
    let spin = model.spin_weights(&momenta[..hadrons], momenta[hadrons]);
    (volume * spin.sum(), spin)
}
