use diboson_framework::math::Real;

/// A beam keeps this share of its other helicity. Beams of equal helicities annihilate only after a photon
/// has flipped one, and a Born term that is exactly zero could not carry that correction.
const LEAST_SHARE: f64 = 1e-9;

/// The longitudinal polarisation of the beams: for each, the mean of twice its helicity.
///
/// ```
/// let beams = diboson_electroweak::Polarisation { electron: -0.8, positron: 0.25 };
/// assert_eq!(beams.annihilating()[0], 1.8 * 1.25);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Polarisation {
    /// −1 for left-handed electrons, and +1 for right-handed ones.
    pub electron: f64,
    /// The same for the positrons.
    pub positron: f64,
}

impl Polarisation {
    /// (1 + h₋P₋)(1 + h₊P₊): the luminosity of the helicities `h` = ±1, over that with unpolarised beams.
    #[inline]
    pub fn weight(self, h: [f64; 2]) -> f64 {
        (1.0 + h[0] * self.electron).max(LEAST_SHARE) * (1.0 + h[1] * self.positron).max(LEAST_SHARE)
    }

    /// The [`weight`](Self::weight) of a left- and of a right-handed electron with the positron that it annihilates.
    #[inline]
    pub fn annihilating(self) -> [f64; 2] {
        [self.weight([-1.0, 1.0]), self.weight([1.0, -1.0])]
    }

    /// The beams after the electron has flipped its helicity, and after the positron has.
    #[inline]
    pub fn flipped(self) -> [Self; 2] {
        [Self { electron: -self.electron, ..self }, Self { positron: -self.positron, ..self }]
    }

    /// The sum of two squared amplitudes, for a left- and a right-handed electron, each with its weight.
    #[inline(always)]
    pub fn combine<T: Real>(self, [left, right]: [T; 2]) -> T {
        let weights = self.annihilating();
        left * weights[0] + right * weights[1]
    }
}
