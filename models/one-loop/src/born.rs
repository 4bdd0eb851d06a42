//! The tree-level amplitude.

use std::f64::consts::SQRT_2;

use crate::helicity::{ELECTRON_SIGNS, PerState, per_state};
use crate::kinematics::Kinematics;
use crate::theory::Theory;

/// The factors in front of the two Dirac structures of the tree diagrams, M = −Sₕ 𝒮 − T 𝒯. In terms of
/// [`FormFactors`](crate::basis::FormFactors), 𝒯 is structure 0, and 𝒮 is twice 1 less twice 2 and 3.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exchanges {
    /// Sₕ, of the photon and the Z, for each helicity of the electron.
    pub s_channel: [f64; 2],
    /// T, of the neutrino, which only the left-handed electron has.
    pub t_channel: f64,
}

impl Exchanges {
    /// Sₕ = e²/s − (e² − δ_{h,L} g²/2)/(s − M_Z²) and T = g²/(2t), with g = e/sin θ_W.
    #[inline]
    pub fn born(theory: &Theory, kinematics: &Kinematics) -> Self {
        let Kinematics { s, t, .. } = *kinematics;
        let (z_propagator, half_g2) = (1.0 / (s - theory.mz2), 0.5 * theory.g2);
        let right = -theory.e2 * theory.mz2 * z_propagator / s;
        Self { s_channel: [right + half_g2 * z_propagator, right], t_channel: half_g2 / t }
    }

    /// The reduced helicity amplitudes.
    #[inline]
    pub fn reduced_amplitudes(&self, kinematics: &Kinematics) -> PerState<f64> {
        let Kinematics { beta, gamma, cos_theta, s, .. } = *kinematics;
        let (half_s, root) = (0.5 * s, SQRT_2 * gamma);
        let x = half_s * (cos_theta - beta);
        let neutrino = [half_s, root * (x + 1.0), x, half_s * (x - beta), root * (x - 1.0), -half_s];
        per_state(|electron, state| {
            let mixed = -ELECTRON_SIGNS[electron] * root;
            let boson = [0.0, mixed, 1.0, half_s + 1.0, mixed, 0.0];
            let s_channel = self.s_channel[electron] * s * beta * boson[state];
            if electron == 0 { s_channel - self.t_channel * neutrino[state] } else { s_channel }
        })
    }
}

/// The reduced helicity amplitudes at tree level.
#[inline]
pub(crate) fn reduced_amplitudes(theory: &Theory, kinematics: &Kinematics) -> PerState<f64> {
    Exchanges::born(theory, kinematics).reduced_amplitudes(kinematics)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::basis;

    #[test]
    fn closed_forms_equal_the_dirac_structures() {
        let exchanges = Exchanges { s_channel: [0.7, -1.3], t_channel: 0.4 };
        let form_factors = [(0, exchanges.t_channel), (1, 0.0)].map(|(electron, t_channel)| {
            let twice = 2.0 * exchanges.s_channel[electron];
            [-t_channel, -twice, twice, twice, 0.0, 0.0, 0.0].map(Into::into)
        });
        for (beta, cos_theta) in [(0.0, 0.3), (0.4, -0.8), (0.9, 0.95)] {
            let kinematics = Kinematics::new(beta, cos_theta);
            let closed = exchanges.reduced_amplitudes(&kinematics);
            let contracted = basis::reduced_amplitudes(&kinematics, &form_factors);
            for (closed, contracted) in closed.as_flattened().iter().zip(contracted.as_flattened()) {
                assert!((closed - contracted).norm() < 1e-11, "{closed} is not {contracted}");
            }
        }
    }
}
