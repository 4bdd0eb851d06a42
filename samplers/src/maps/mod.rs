//! Maps from uniform numbers to the variables of phase space.

mod breit_wigner;
mod mixture;
mod power_law;
mod t_channel;
mod two_body;
mod vector_decay;

use diboson_framework::math::Real;

pub use breit_wigner::BreitWigner;
pub use mixture::Mixture;
pub use power_law::PowerLaw;
pub use t_channel::TChannel;
pub use two_body::TwoBody;
pub(crate) use two_body::isotropic_direction;
pub use vector_decay::VectorDecay;

/// A normalised density of one variable on a fixed range, with a way to draw from it.
pub trait Map<T: Real> {
    /// The variable that belongs to a `uniform` number in (0, 1).
    fn sample(&self, uniform: T) -> T;
    /// The density at `x`, which must lie in the range.
    fn density(&self, x: T) -> T;
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;

    #[test]
    fn each_map_covers_its_range_with_the_density_that_it_states() {
        let maps: [&dyn Map<f64>; 5] = [
            &BreitWigner::new(3.0, 0.2, 2.0, 30.0),
            &PowerLaw::new(1.0, 0.5, 2.0, 30.0),
            &PowerLaw::new(0.4, 0.0, 2.0, 30.0),
            &PowerLaw::new(2.0, -1.0, 2.0, 30.0),
            &PowerLaw::new(0.0, 0.0, 2.0, 30.0),
        ];
        for map in maps {
            assert_relative_eq!(map.sample(0.0), 2.0, max_relative = 1e-12);
            assert_relative_eq!(map.sample(1.0), 30.0, max_relative = 1e-12);
            for u in [0.1, 0.5, 0.93] {
                let slope = (map.sample(u + 1e-6) - map.sample(u - 1e-6)) / 2e-6;
                assert_relative_eq!(slope * map.density(map.sample(u)), 1.0, max_relative = 1e-7);
            }
        }
    }
}
