use diboson_framework::math::{Real, two_body_momentum};

use super::{Map, PowerLaw};

/// Keeps the density from being flat to rounding at threshold, where t hardly depends on the angle,
/// and from a pole at cos θ = 1 between massless particles.
const OFFSET_RANGE: [f64; 2] = [1e-9, 1e3];

/// cos θ in a 2 → 2 scattering of massless beams, with the density ∝ 1/(m² − t) of an exchange.
///
/// θ is the angle of the first outgoing particle to the first beam, in their common rest frame.
///
/// ```
/// use diboson_samplers::maps::{Map, TChannel};
///
/// let neutrino_exchange = TChannel::new(500.0, [80.4, 80.4], 0.0);
/// assert!(neutrino_exchange.sample(0.5_f64) > 0.9);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct TChannel<T> {
    /// The law of 1 − cos θ.
    distance: PowerLaw<T>,
}

impl<T: Real> TChannel<T> {
    /// The map at the energy `sqrt_s`, above threshold, for the outgoing `masses` and the `exchanged` mass.
    #[inline(always)]
    pub fn new(sqrt_s: T, masses: [T; 2], exchanged: f64) -> Self {
        // −t = −t₀ + √s p (1 − cos θ), where t₀ follows from the product of its two limits, m₁² m₂².
        let slope = sqrt_s * two_body_momentum(sqrt_s, masses[0], masses[1]);
        let centre = (sqrt_s.square() - masses[0].square() - masses[1].square()) * 0.5;
        let forward = (masses[0] * masses[1]).square() / (centre + slope);
        let offset = -(-(forward + exchanged * exchanged) / slope).at_least(-OFFSET_RANGE[1]);
        let offset = offset.at_least(OFFSET_RANGE[0]);
        Self { distance: PowerLaw::new(1.0, offset, sqrt_s.constant(0.0), sqrt_s.constant(2.0)) }
    }
}

impl<T: Real> Map<T> for TChannel<T> {
    #[inline(always)]
    fn sample(&self, uniform: T) -> T {
        self.distance.sample(uniform).one_minus()
    }

    #[inline(always)]
    fn density(&self, cos_theta: T) -> T {
        self.distance.density(cos_theta.one_minus())
    }
}
