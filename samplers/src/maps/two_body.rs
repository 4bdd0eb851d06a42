use std::f64::consts::{PI, TAU};

use diboson_framework::math::{FourVector, Real, two_body_momentum};

/// The decay of one mass into two, in its rest frame.
///
/// ```
/// use diboson_samplers::maps::TwoBody;
///
/// let decay = TwoBody::new(10.0_f64, [0.0, 6.0]);
/// let [light, heavy] = decay.isotropic([0.2, 0.7]);
/// assert!((light.e - 3.2).abs() < 1e-14 && (heavy.mass() - 6.0).abs() < 1e-14);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct TwoBody<T> {
    /// The energies of the daughters.
    pub energies: [T; 2],
    /// The size of their momenta; zero below threshold.
    pub momentum: T,
}

impl<T: Real> TwoBody<T> {
    /// The decay of the mass `total` into the `masses`.
    #[inline(always)]
    pub fn new(total: T, masses: [T; 2]) -> Self {
        let first = (total + (masses[0] - masses[1]) * (masses[0] + masses[1]) / total) * 0.5;
        Self { energies: [first, total - first], momentum: two_body_momentum(total, masses[0], masses[1]) }
    }

    /// The volume of the phase space, Φ₂ = p/(4π M).
    #[inline(always)]
    pub fn volume(&self) -> T {
        self.momentum / ((self.energies[0] + self.energies[1]) * (4.0 * PI))
    }

    /// The daughters, the first in the direction (θ, φ).
    #[inline(always)]
    pub fn at_angles(&self, cos_theta: T, phi: T) -> [FourVector<T>; 2] {
        let first = FourVector::polar(self.energies[0], self.momentum, cos_theta, phi);
        [first, first.opposite(self.energies[1])]
    }

    /// The daughters, in the isotropic direction that belongs to two uniform numbers.
    #[inline(always)]
    pub fn isotropic(&self, uniform: [T; 2]) -> [FourVector<T>; 2] {
        self.at_angles(uniform[0] * 2.0 - 1.0, uniform[1] * TAU)
    }
}
