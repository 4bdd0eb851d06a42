//! The leading corrections, which the generator exponentiates and the non-leading amplitude leaves out.

use diboson_loops::{Integrals, Mass};
use num_complex::Complex64;

use crate::kinematics::Kinematics;

const ELECTRON: Mass = Mass::Light;
const W_BOSON: Mass = Mass::Squared(1.0);

/// αB + (α/2π)(ln(s/m_e²) − 1) in units of α/4π, with B summed over the six pairs of charges.
///
/// The imaginary part, the Coulomb phase, changes no cross section. It is included so that the subtracted
/// amplitude itself is free of the regulators and finite at threshold.
pub(crate) fn leading_factor(integrals: &Integrals, kinematics: &Kinematics) -> Complex64 {
    let pair = |first, second, p2| virtual_form_factor(integrals, [first, second], p2);
    let s = kinematics.s;
    let interference = pair(ELECTRON, W_BOSON, kinematics.t) - pair(ELECTRON, W_BOSON, kinematics.u);
    let initial_state = 2.0 * ((s / integrals.light_mass2).ln() - 1.0);
    pair(ELECTRON, ELECTRON, s) + pair(W_BOSON, W_BOSON, s) + 2.0 * interference + initial_state
}

/// The YFS function of two charges with the invariant `p2` = (p − q)², for P = xp + (1 − x)q:
///
/// ```text
/// 4πB = −2 p·q ∫₀¹dx ln(P²/λ²)/P² + 2 ln(m_p m_q/λ²) + ∫₀¹dx ln(P²/(m_p m_q)).
/// ```
///
/// The first integral is −2C₀, and the second is ln(μ²/(m_p m_q)) − B₀.
fn virtual_form_factor(integrals: &Integrals, masses: [Mass; 2], p2: f64) -> Complex64 {
    let [(shell_p, mass2_p), (shell_q, mass2_q)] = masses.map(|mass| match mass {
        Mass::Squared(mass2) => (mass2, mass2),
        _ => (0.0, integrals.light_mass2),
    });
    let c0 = integrals.triangle([Mass::Zero, masses[0], masses[1]], [shell_p, p2, shell_q]).t0;
    let b0 = integrals.bubble(masses, p2).t0;
    let product = (mass2_p * mass2_q).sqrt();
    2.0 * (shell_p + shell_q - p2) * c0 + 2.0 * (product / integrals.soft_mass2).ln() - b0
        + (integrals.uv_scale2 / product).ln()
}
