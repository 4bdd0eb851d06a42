use diboson_framework::math::{FourVector, Real};

/// The eikonal factors of one photon: minus the squares of the currents Σ ± p/(p·k), in GeV⁻².
/// The S̃ of the exponentiation is α/4π² times these.
#[derive(Clone, Copy, Debug)]
pub struct SoftFactor<T = f64> {
    /// Of the two beams.
    pub beams: T,
    /// Of the outgoing pair.
    pub pair: T,
    /// Of all four charges together.
    pub full: T,
    /// p·k of each beam.
    pub beam_products: [T; 2],
}

impl<T: Real> SoftFactor<T> {
    /// The factors for beams along z, each with the energy `beam_energy` and the mass `beam_mass`.
    /// The first beam and the first of `pair` have the same charge.
    ///
    /// Only the currents' parts across the photon are used, so nothing cancels next to a beam.
    #[inline(always)]
    pub fn new(beam_energy: T, beam_mass: T, pair: [FourVector<T>; 2], photon: FourVector<T>) -> Self {
        let momentum = (beam_energy.square() - beam_mass.square()).sqrt();
        let lag = beam_mass.square() / (beam_energy + momentum) * photon.e;
        let [minus, plus] = photon.light_cone();
        let beam_products = [momentum * minus + lag, momentum * plus + lag];

        let zero = momentum.constant(0.0);
        let direction = photon * photon.e.recip();
        let beams =
            FourVector::new(zero, zero, zero, momentum / beam_products[0] + momentum / beam_products[1])
                .cross(direction);
        let pair =
            (pair[1] * pair[1].dot(photon).recip() - pair[0] * pair[0].dot(photon).recip()).cross(direction);
        let full = beams + pair;
        Self { beams: beams.dot3(beams), pair: pair.dot3(pair), full: full.dot3(full), beam_products }
    }

    /// The two dipoles without their interference.
    #[inline(always)]
    pub fn incoherent(&self) -> T {
        self.beams + self.pair
    }
}
