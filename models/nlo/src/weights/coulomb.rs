//! The Coulomb attraction of the two W bosons at second order.

use diboson_electroweak::Electroweak;
use diboson_framework::math::two_body_momentum;
use diboson_framework::{Point, Result, Setup, Weight, describe_part};
use diboson_loops::complex::dilogarithm;
use diboson_yfs::Qed;
use num_complex::Complex64;
use serde::{Deserialize, Serialize};

/// The result has a finite limit for W bosons at rest, which rounding would spoil below this momentum in GeV.
const SLOWEST: f64 = 1e-4;

/// One plus the O(α²) term of the Coulomb factor |f|² of two unstable W bosons. The loop has the first order.
///
/// With the momentum p of the bosons, κ² = −M_W (E + iΓ_W) and E = (s − 4M_W²)/4M_W (Fadin, Khoze, Martin and
/// Stirling, Phys. Rev. D 52 (1995) 1377),
///
/// ```text
/// f = 1 + α√s κ ∫₀¹dx x^(−α√s/4κ) / [κ² (1 + x)² + p² (1 − x)²].
/// ```
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SecondOrderCoulomb {
    #[serde(skip)]
    alpha: f64,
    #[serde(skip)]
    mass: f64,
    #[serde(skip)]
    width: f64,
}

describe_part! {
    Weight "second-order-coulomb" in ["weights"]: "the O(α²) term of the Coulomb attraction of the W bosons"
}

impl SecondOrderCoulomb {
    /// The term for two bosons with the `momentum` p and the total energy `sqrt_s`.
    fn term(&self, sqrt_s: f64, momentum: f64) -> f64 {
        let kappa = Complex64::new(self.mass.powi(2) - sqrt_s * sqrt_s / 4.0, -self.mass * self.width).sqrt();
        let p = Complex64::new(0.0, momentum.max(SLOWEST));
        // The denominator has its zeros at x = −r and x = −1/r.
        let r = (kappa + p) / (kappa - p);
        let strength = self.alpha * sqrt_s;
        let first = strength / (4.0 * p) * r.ln();
        let second = strength * strength / (16.0 * kappa * p) * (dilogarithm(-r.inv()) - dilogarithm(-r));
        first.norm_sqr() + 2.0 * second.re
    }
}

#[typetag::serde(name = "second-order-coulomb")]
impl Weight for SecondOrderCoulomb {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        let input = setup.require::<Electroweak>()?.input;
        let alpha = setup.require::<Qed>()?.inverse_alpha.recip();
        *self = Self { alpha, mass: input.m_w, width: input.width_w };
        Ok(())
    }

    fn factor(&self, point: &Point) -> f64 {
        let fermions = &point.reduced.outgoing;
        let masses = [(fermions[0] + fermions[1]).mass(), (fermions[2] + fermions[3]).mass()];
        1.0 + self.term(point.reduced.sqrt_s, two_body_momentum(point.reduced.sqrt_s, masses[0], masses[1]))
    }

    fn effect(&self) -> Option<&'static str> {
        Some("the second-order Coulomb term")
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    /// The factor X/(1 − e^(−X)) with X = απ/β has the second-order term X²/12. That is the mean over the
    /// Breit–Wigner peak, however narrow it is. The midpoint rule is good to 1/STEPS².
    #[test]
    fn narrow_bosons_have_the_sommerfeld_factor() {
        const STEPS: u32 = 1000;
        let part = SecondOrderCoulomb { alpha: 0.01, mass: 80.0, width: 1e-8 };
        let sqrt_s = 165.0;
        let on_shell = two_body_momentum(sqrt_s, part.mass, part.mass);
        let term = |step: u32| {
            let angle = PI * ((f64::from(step) + 0.5) / f64::from(STEPS) - 0.5);
            part.term(sqrt_s, (on_shell.powi(2) + part.mass * part.width * angle.tan()).sqrt())
        };
        let mean = (0..STEPS).map(term).sum::<f64>() / f64::from(STEPS);
        let expected = (part.alpha * PI * sqrt_s / (2.0 * on_shell)).powi(2) / 12.0;
        assert!((mean / expected - 1.0).abs() < 1e-5, "{mean} for {expected}");
    }

    /// For p = 0 at threshold, the two integrals are ½ and ln 2, and Re 1/κ² is zero.
    #[test]
    fn the_width_keeps_it_finite_at_threshold() {
        let part = SecondOrderCoulomb { alpha: 0.01, mass: 80.0, width: 2.0 };
        let expected = (part.alpha * 160.0 / 2.0).powi(2) / (80.0 * 2.0);
        assert!((part.term(160.0, 0.0) / expected - 1.0).abs() < 1e-6);
    }
}
