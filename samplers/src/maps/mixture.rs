use diboson_framework::math::Real;

use super::Map;

/// Two maps of the same range, side by side in the uniform number.
///
/// ```
/// use diboson_samplers::maps::{BreitWigner, Map, Mixture, PowerLaw};
///
/// let (first, second) = (BreitWigner::new(2.0, 0.01, 1.0, 9.0), PowerLaw::new(0.0, 0.0, 1.0, 9.0));
/// let peak_on_a_floor = Mixture { first, second, first_share: 0.9 };
/// assert!((peak_on_a_floor.sample(0.975_f64) - 7.0).abs() < 1e-12);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Mixture<First, Second> {
    /// The map for uniform numbers below `first_share`.
    pub first: First,
    /// The map for the others.
    pub second: Second,
    /// The probability of the first map, strictly between 0 and 1.
    pub first_share: f64,
}

impl<T: Real, First: Map<T>, Second: Map<T>> Map<T> for Mixture<First, Second> {
    #[inline(always)]
    fn sample(&self, uniform: T) -> T {
        let first = self.first.sample(uniform * self.first_share.recip());
        let second = self.second.sample((uniform - self.first_share) * (1.0 - self.first_share).recip());
        uniform.if_less(uniform.constant(self.first_share), first, second)
    }

    #[inline(always)]
    fn density(&self, x: T) -> T {
        self.first.density(x) * self.first_share + self.second.density(x) * (1.0 - self.first_share)
    }
}
