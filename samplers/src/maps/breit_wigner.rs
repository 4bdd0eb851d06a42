use diboson_framework::math::Real;

use super::Map;

/// A squared mass s in GeV², with the density ∝ 1/((s − M²)² + M²Γ²).
///
/// ```
/// use diboson_samplers::maps::{BreitWigner, Map};
///
/// let z_peak = BreitWigner::new(91.19, 2.5, 0.0, 200.0 * 200.0);
/// assert!((z_peak.sample(0.5_f64).sqrt() - 91.19).abs() < 0.1);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct BreitWigner<T> {
    mass_squared: f64,
    mass_width: T,
    first_angle: T,
    angle_range: T,
}

impl<T: Real> BreitWigner<T> {
    /// The peak of a positive `mass` and `width`, for s from `low` to `high`.
    #[inline(always)]
    pub fn new(mass: f64, width: f64, low: T, high: T) -> Self {
        Self::with_width(mass, low.constant(width), low, high)
    }

    /// The same with a width of its own for each event.
    #[inline(always)]
    pub(crate) fn with_width(mass: f64, width: T, low: T, high: T) -> Self {
        let (mass_squared, mass_width) = (mass * mass, width * mass);
        let first_angle = ((low - mass_squared) * mass_width.recip()).atan();
        let angle_range = ((high - mass_squared) * mass_width.recip()).atan() - first_angle;
        Self { mass_squared, mass_width, first_angle, angle_range }
    }

    /// The uniform number that [`sample`](Map::sample) maps to `s`.
    pub fn uniform(&self, s: T) -> T {
        (((s - self.mass_squared) / self.mass_width).atan() - self.first_angle) / self.angle_range
    }
}

impl<T: Real> Map<T> for BreitWigner<T> {
    #[inline(always)]
    fn sample(&self, uniform: T) -> T {
        let (sin, cos) = (self.first_angle + uniform * self.angle_range).sin_cos();
        sin / cos * self.mass_width + self.mass_squared
    }

    #[inline(always)]
    fn density(&self, s: T) -> T {
        (((s - self.mass_squared).square() + self.mass_width * self.mass_width) * self.angle_range).recip()
            * self.mass_width
    }
}
