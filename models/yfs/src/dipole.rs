//! The angular distribution of soft photons from two opposite charges, in their rest frame.

use diboson_framework::math::{Complex, FourVector, Real, two_body_momentum};

/// Two charges that fly apart along z, the first along +z.
///
/// S̃ d³k/k⁰ = (α/4π²) (dk/k) dΩ f, where f = sin²θ [(β₁+β₂)/((1 − β₁ cos θ)(1 + β₂ cos θ))]².
/// Without its mass terms f is f̄ = 2(1 + β₁β₂)/((1 − β₁ cos θ)(1 + β₂ cos θ)), which is larger.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Dipole<T = f64> {
    velocities: [T; 2],
    /// 1 − β.
    lags: [T; 2],
}

/// A polar angle as (1 − cos θ, 1 + cos θ), precise at both poles.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Angle<T = f64>(pub T, pub T);

impl<T: Real> Dipole<T> {
    #[inline(always)]
    pub fn new(sqrt_s: T, masses: [T; 2]) -> Self {
        let momentum = two_body_momentum(sqrt_s, masses[0], masses[1]).at_least(f64::EPSILON);
        let (mut velocities, mut lags) = (masses, masses);
        for side in 0..2 {
            let energy = (momentum.square() + masses[side].square()).sqrt();
            velocities[side] = momentum / energy;
            lags[side] = masses[side].square() / (energy * (energy + momentum));
        }
        Self { velocities, lags }
    }

    /// Twice the relative rapidity: the range of y = ln[(1 + β₂ cos θ)/(1 − β₁ cos θ)], in which f̄ is flat.
    #[inline(always)]
    pub fn range(&self) -> T {
        ((self.velocities[0] + self.velocities[1]) * 2.0 / (self.lags[0] * self.lags[1])).ln_1p()
    }

    /// ∫dΩ f̄/4π, given the [`range`](Self::range). The integral of f is less by 2.
    #[inline(always)]
    pub fn crude_integral(&self, range: T) -> T {
        let [first, second] = self.velocities;
        range * (first * second + 1.0) / (first + second)
    }

    /// The angle at which y is `rise` above its lowest value.
    #[inline(always)]
    pub fn angle(&self, rise: T) -> Angle<T> {
        let ([first, second], lags) = (self.velocities, self.lags);
        let growth = rise.exp();
        let exp_y = lags[1] / (first + 1.0) * growth;
        let scale = (second + first * exp_y).recip();
        Angle(((second + 1.0 - exp_y * lags[0]) * scale).at_least(0.0), lags[1] * (growth - 1.0) * scale)
    }

    /// (1 − β₁ cos θ)(1 + β₂ cos θ).
    #[inline(always)]
    fn denominator(&self, angle: Angle<T>) -> T {
        (self.lags[0] + self.velocities[0] * angle.0) * (self.lags[1] + self.velocities[1] * angle.1)
    }

    /// f.
    #[inline(always)]
    pub fn density(&self, angle: Angle<T>) -> T {
        angle.0 * angle.1 * ((self.velocities[0] + self.velocities[1]) / self.denominator(angle)).square()
    }

    /// f/f̄, between 0 and 1.
    #[inline(always)]
    pub fn mass_weight(&self, angle: Angle<T>) -> T {
        let [first, second] = self.velocities;
        angle.0 * angle.1 * (first + second).square()
            / (self.denominator(angle) * (first * second + 1.0) * 2.0)
    }
}

impl<T: Real> Angle<T> {
    /// A photon at this polar angle and at the `azimuth` e^iφ.
    #[inline(always)]
    pub fn photon(self, energy: T, azimuth: Complex<T>) -> FourVector<T> {
        let transverse = azimuth * (energy * (self.0 * self.1).sqrt());
        let cos_theta = self.0.if_less(self.1, self.0.one_minus(), self.1 - 1.0);
        FourVector::new(energy, transverse.re, transverse.im, energy * cos_theta)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;
    use diboson_integrators::Quadrature;

    #[test]
    fn drawn_angles_times_their_weight_integrate_the_density() {
        let (dipole, quadrature) = (Dipole::new(300.0, [80.0, 40.0]), Quadrature::new(1e-12));
        let direct =
            quadrature.integrate(|c| dipole.density(Angle(1.0 - c, 1.0 + c)) / 2.0, &[-1.0, 1.0]).value;
        let mean_weight =
            quadrature.integrate(|u| dipole.mass_weight(dipole.angle(u * dipole.range())), &[0.0, 1.0]).value;
        let crude = dipole.crude_integral(dipole.range());
        assert_relative_eq!(direct, crude - 2.0, max_relative = 1e-10);
        assert_relative_eq!(direct, crude * mean_weight, max_relative = 1e-10);
    }
}
