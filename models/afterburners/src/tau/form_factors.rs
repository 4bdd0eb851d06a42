//! Resonance shapes of the hadronic currents. Each takes an invariant mass squared in GeV² and is one at
//! zero.
//!
//! The ρ and a₁ shapes are those of Kühn and Santamaria, with their fit to e⁺e⁻ and τ data. The other masses
//! and widths, in GeV, are the Particle Data Group's. The shapes fix only distributions, not branching
//! fractions.

use diboson_framework::math::{Complex, two_body_momentum};

use crate::phase_space::Peak;

pub const RHO: Peak = Peak { mass: 0.773, width: 0.145 };
/// The excited ρ of the two-pion fit, and its amplitude relative to the ρ.
const RHO_EXCITED: (Peak, f64) = (Peak { mass: 1.370, width: 0.510 }, -0.145);
pub const A1: Peak = Peak { mass: 1.251, width: 0.599 };
pub const OMEGA: Peak = Peak { mass: 0.78266, width: 0.00868 };
pub const K_STAR: Peak = Peak { mass: 0.8955, width: 0.0462 };
pub const K1: Peak = Peak { mass: 1.403, width: 0.174 };
pub const RHO_1450: Peak = Peak { mass: 1.465, width: 0.400 };
/// The masses that set the thresholds of the running widths.
const PION_MASS: f64 = 0.13957;
const KAON_MASS: f64 = 0.49368;

/// M²/(M² − s − iMΓ g), where g scales the width.
fn breit_wigner(peak: Peak, s: f64, running: f64) -> Complex {
    let square = peak.mass * peak.mass;
    Complex::new(square - s, -peak.mass * peak.width * running).recip() * square
}

/// The shape of a resonance of fixed width.
pub fn fixed_width(peak: Peak, s: f64) -> Complex {
    breit_wigner(peak, s, 1.0)
}

/// The shape of a resonance that decays into two masses in a P wave: g = (M/√s) (p(s)/p(M²))³.
fn p_wave(peak: Peak, s: f64, [first, second]: [f64; 2]) -> Complex {
    let ratio = two_body_momentum(s.sqrt(), first, second) / two_body_momentum(peak.mass, first, second);
    breit_wigner(peak, s, peak.mass / s.sqrt() * ratio.powi(3))
}

/// The pion form factor, (BW_ρ + β BW_ρ′)/(1 + β).
pub fn rho(s: f64) -> Complex {
    let (excited, beta) = RHO_EXCITED;
    (p_wave(RHO, s, [PION_MASS; 2]) + p_wave(excited, s, [PION_MASS; 2]) * beta) * (1.0 + beta).recip()
}

/// The K*(892).
pub fn k_star(s: f64) -> Complex {
    p_wave(K_STAR, s, [KAON_MASS, PION_MASS])
}

/// The a₁, whose width runs with the phase space of ρπ.
pub fn a1(s: f64) -> Complex {
    breit_wigner(A1, s, rho_pion_phase_space(s) / rho_pion_phase_space(A1.mass * A1.mass))
}

/// Kühn and Santamaria's interpolation of the Dalitz integral of a₁ → ρπ → 3π, below and above the ρπ
/// threshold.
fn rho_pion_phase_space(s: f64) -> f64 {
    if s < (RHO.mass + PION_MASS).powi(2) {
        let excess = (s - 9.0 * PION_MASS * PION_MASS).max(0.0);
        4.1 * excess.powi(3) * (1.0 - 3.3 * excess + 5.8 * excess * excess)
    } else {
        1.623 * s + 10.38 - 9.32 / s + 0.65 / (s * s)
    }
}

/// The K₁(1400).
pub fn k1(s: f64) -> Complex {
    fixed_width(K1, s)
}

/// The ρ(1450), which stands for the whole vector current in channels far above the ρ.
pub fn rho_1450(s: f64) -> Complex {
    fixed_width(RHO_1450, s)
}

/// The γ*ωπ form factor, BW_ρ + β BW_ρ(1450), with the β of the pion form factor.
pub fn omega_pion(s: f64) -> Complex {
    fixed_width(RHO, s) + rho_1450(s) * RHO_EXCITED.1
}
