//! A point of on-shell phase space, in units of M_W.

/// The largest √s in units of M_W, about 10 TeV. Faster W bosons get the correction of this energy, where
/// it already approaches −100% and a fixed order has lost its meaning.
pub const HIGHEST_ENERGY: f64 = 128.0;
/// The velocity there.
pub(crate) const MAX_BETA: f64 = 0.999_877_922_236_009_8;

/// The pair's rest frame, with z along the W⁻ and the electron along (−sin θ, 0, cos θ).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Kinematics {
    pub beta: f64,
    /// The energy of each particle.
    pub gamma: f64,
    pub cos_theta: f64,
    pub s: f64,
    pub t: f64,
    pub u: f64,
}

impl Kinematics {
    /// Moves `beta` into [0, `MAX_BETA`] and `cos_theta` into [−1, 1].
    #[inline]
    pub fn new(beta: f64, cos_theta: f64) -> Self {
        let (beta, cos_theta) = (beta.clamp(0.0, MAX_BETA), cos_theta.clamp(-1.0, 1.0));
        let gamma2 = 1.0 / ((1.0 - beta) * (1.0 + beta));
        let t = -gamma2 * ((1.0 - beta).powi(2) + 2.0 * beta * (1.0 - cos_theta));
        let s = 4.0 * gamma2;
        Self { beta, gamma: gamma2.sqrt(), cos_theta, s, t, u: 2.0 - s - t }
    }
}

/// √(1 − x²), precise also next to x = ±1.
#[inline]
pub(crate) fn sine(x: f64) -> f64 {
    ((1.0 - x) * (1.0 + x)).sqrt()
}

#[test]
fn the_largest_velocity_is_that_of_the_highest_energy() {
    assert!((Kinematics::new(1.0, 0.0).s.sqrt() - HIGHEST_ENERGY).abs() < 1e-9);
}
