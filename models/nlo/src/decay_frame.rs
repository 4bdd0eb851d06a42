//! The rest frame of a decay, in which a photon is added or taken away.

use diboson_electroweak::PairFrame;
use diboson_framework::math::{Boost, FourVector, two_body_momentum};

/// The places of the two fermions of each decay among the four.
pub(crate) const DECAYS: [[usize; 2]; 2] = [[0, 1], [2, 3]];

/// The unit vectors along x, y and z.
pub(crate) const AXES: [FourVector; 3] = [
    FourVector::new(0.0, 1.0, 0.0, 0.0),
    FourVector::new(0.0, 0.0, 1.0, 0.0),
    FourVector::new(0.0, 0.0, 0.0, 1.0),
];

/// The components of `p` along three `axes`.
pub(crate) fn along(axes: [FourVector; 3], p: FourVector) -> FourVector {
    FourVector::new(p.e, p.dot3(axes[0]), p.dot3(axes[1]), p.dot3(axes[2]))
}

/// A photon of a decay, by numbers that no boost and no change of scale alters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Emission {
    /// y = 2q·k/Q² for each fermion, where Q is the sum of all three. It is small if the photon is near that fermion.
    pub y: [f64; 2],
    /// The cosine and the sine of its azimuth in the [`DecayFrame`].
    pub azimuth: [f64; 2],
}

/// The rest frame of two fermions and at most one photon.
///
/// Its z axis is the direction of q₁ − q₂. That stays as it is if either fermion radiates along its own path, so
/// it serves as the direction of the first fermion before the photon. The electron beam lies in its x–z plane.
pub(crate) struct DecayFrame {
    from_rest: Boost,
    pub mass: f64,
    axes: [FourVector; 3],
}

/// The unit vector along the three-momentum of `p`.
fn direction(p: FourVector) -> FourVector {
    (p * p.momentum().recip()).with_energy(0.0)
}

impl DecayFrame {
    /// The frame of two `fermions` and a `photon`, which may be zero.
    pub fn new(fermions: [FourVector; 2], photon: FourVector) -> Self {
        let total = fermions[0] + fermions[1] + photon;
        let mass = total.mass();
        let from_rest = Boost::from_rest_with_mass(total, mass);
        let z = direction(from_rest.inverse().apply(fermions[0] - fermions[1]));
        let beam = from_rest.inverse().apply(FourVector::new(1.0, 0.0, 0.0, 1.0));
        let y = direction(z.cross(beam));
        Self { from_rest, mass, axes: [y.cross(z), y, z] }
    }

    /// The momentum outside of what has the components `p` here.
    pub fn outside(&self, p: FourVector) -> FourVector {
        let [x, y, z] = self.axes;
        self.from_rest.apply((x * p.x + y * p.y + z * p.z).with_energy(p.e))
    }

    /// Two fermions of these `masses` that share the whole momentum, in this frame.
    pub fn pair_at_rest(&self, masses: [f64; 2]) -> [FourVector; 2] {
        let size = two_body_momentum(self.mass, masses[0], masses[1]);
        let energies = masses.map(|mass| (size * size + mass * mass).sqrt());
        [FourVector::new(energies[0], 0.0, 0.0, size), FourVector::new(energies[1], 0.0, 0.0, -size)]
    }

    /// The same outside.
    pub fn pair(&self, masses: [f64; 2]) -> [FourVector; 2] {
        self.pair_at_rest(masses).map(|q| self.outside(q))
    }

    /// The numbers of the `photon`, given the momenta that the frame was made from.
    pub fn emission(&self, fermions: [FourVector; 2], photon: FourVector) -> Emission {
        let at_rest = self.from_rest.inverse().apply(photon);
        let across = [at_rest.dot3(self.axes[0]), at_rest.dot3(self.axes[1])];
        let size = (across[0].powi(2) + across[1].powi(2)).sqrt().max(f64::MIN_POSITIVE);
        Emission {
            y: fermions.map(|q| 2.0 * q.dot(photon) / self.mass.powi(2)),
            azimuth: across.map(|component| component / size),
        }
    }

    /// Two massless fermions and a photon that share the whole momentum, and have the numbers of this `emission`.
    pub fn with_photon(&self, Emission { y: [y1, y2], azimuth }: Emission) -> ([FourVector; 2], FourVector) {
        // In units of half the mass, the three energies are 1 − y₂, 1 − y₁ and y₁ + y₂.
        let energies = [1.0 - y2, 1.0 - y1];
        let x = y1 + y2;
        let difference = (2.0 * energies[0].powi(2) + 2.0 * energies[1].powi(2) - x * x).sqrt();
        let along = (y2 - y1) * (2.0 - x) / difference;
        let across = 4.0 * (y1 * y2 * (1.0 - x)).sqrt() / difference;
        let photon = FourVector::new(x, across * azimuth[0], across * azimuth[1], along);
        let first = (FourVector::new(0.0, 0.0, 0.0, difference) - photon) * 0.5;
        let second = -(first + photon);
        let outside = |p: FourVector| self.outside(p * (self.mass / 2.0));
        ([outside(first.with_energy(energies[0])), outside(second.with_energy(energies[1]))], outside(photon))
    }
}

/// Four `fermions` at rest together, without their masses. Each pair keeps its momentum, and its axis in its rest frame.
pub(crate) fn massless(fermions: &[FourVector]) -> [FourVector; 4] {
    PairFrame::new([0, 1, 2, 3].map(|leg| fermions[leg])).fermions()
}

#[cfg(test)]
mod tests {
    use diboson_framework::Random;

    use super::*;

    #[test]
    fn a_photon_that_is_put_in_is_found_again() {
        let mut random = Random::from_seed(1);
        for _ in 0..1000 {
            let mut draw =
                || FourVector::polar(50.0, 50.0, 2.0 * random.uniform() - 1.0, 6.0 * random.uniform());
            let pair = [draw(), draw()];
            let x = random.uniform().powi(3);
            let y1 = x * random.uniform().powi(2);
            let (sin, cos) = (6.0 * random.uniform()).sin_cos();
            let emission = Emission { y: [y1, x - y1], azimuth: [cos, sin] };

            let (fermions, photon) = DecayFrame::new(pair, FourVector::ZERO).with_photon(emission);
            assert!([fermions[0], fermions[1], photon].iter().all(|p| p.mass_squared().abs() < 1e-8));
            let frame = DecayFrame::new(fermions, photon);
            let found = frame.emission(fermions, photon);
            let restored = frame.pair([0.0; 2]);
            for side in 0..2 {
                assert!((found.y[side] - emission.y[side]).abs() < 1e-10);
                assert!((found.azimuth[side] - emission.azimuth[side]).abs() < 1e-7);
                assert!((restored[side] - pair[side]).momentum() < 1e-8);
            }
        }
    }
}
