use diboson_framework::math::Real;

use super::Map;

/// A variable x with the density ∝ (x + `offset`)^−`exponent`, as from a massless propagator.
///
/// ```
/// use diboson_samplers::maps::{Map, PowerLaw};
///
/// let logarithmic = PowerLaw::new(1.0, 0.0, 1.0, 100.0);
/// assert!((logarithmic.sample(0.5_f64) - 10.0).abs() < 1e-13);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct PowerLaw<T> {
    exponent: f64,
    offset: T,
    /// low + offset.
    start: T,
    /// The integral of y^−exponent for y from 1 to (high + offset)/start.
    integral: T,
}

impl<T: Real> PowerLaw<T> {
    /// The law for x from `low` to `high`. `low + offset` must be positive.
    #[inline(always)]
    pub fn new(exponent: f64, offset: T, low: T, high: T) -> Self {
        let start = low + offset;
        let logarithm = ((high - low) / start).ln_1p();
        let rise = 1.0 - exponent;
        let integral = if rise == 0.0 { logarithm } else { ((logarithm * rise).exp() - 1.0) / rise };
        Self { exponent, offset, start, integral }
    }
}

impl<T: Real> Map<T> for PowerLaw<T> {
    #[inline(always)]
    fn sample(&self, uniform: T) -> T {
        let (area, rise) = (uniform * self.integral, 1.0 - self.exponent);
        let logarithm = if rise == 0.0 { area } else { (area * rise).ln_1p() / rise };
        self.start * logarithm.exp() - self.offset
    }

    #[inline(always)]
    fn density(&self, x: T) -> T {
        let shifted = x + self.offset;
        let scale = if self.exponent == 1.0 {
            shifted
        } else {
            self.start * ((shifted / self.start).ln() * self.exponent).exp()
        };
        (scale * self.integral).recip()
    }
}
