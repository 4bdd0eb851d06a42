use diboson_electroweak::{Born, Electroweak, PairFrame, Spins, decay_current};
use diboson_framework::math::{Complex, FourVector, Real};
use diboson_framework::{Error, PhaseSpaceSampler, Result, Setup, Trial, describe_part};
use diboson_samplers::maps::VectorDecay;
use diboson_samplers::{FourBodyMap, Produced, ResonancePair};
use serde::{Deserialize, Serialize};

const DIMENSIONS: usize = 9;
/// The masses and the angle of the production.
const ADAPTIVE_DIMENSIONS: usize = 4;
/// Hard photons change the polarisations, so more decays are isotropic: this share times v² for photons that were
/// not foretold, and this share of the rest once the kick is larger than the W's own transverse momentum.
const ISOTROPIC_BY_LOSS: f64 = 0.3;
const ISOTROPIC_BY_KICK: f64 = 0.6;

/// A [`ResonancePair`] with the mass and the width of the model's W, whose decay angles follow the Born
/// amplitude: first those of the W⁻, then those of the W⁺ given them. The Born weight is then nearly flat in all four.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Cc03Sampler {
    unpolarised: f64,
    #[serde(skip)]
    pair: ResonancePair,
    #[serde(skip)]
    born: Born,
    #[serde(skip)]
    sqrt_s: f64,
}

describe_part! {
    PhaseSpaceSampler "cc03" in ["sampler"]: "two W resonances, the neutrino exchange and polarised decays",
    unpolarised: "the least share of isotropic decays, which covers what the Born term does not",
}

impl Default for Cc03Sampler {
    fn default() -> Self {
        Self { unpolarised: 0.05, pair: ResonancePair::default(), born: Born::default(), sqrt_s: 0.0 }
    }
}

/// The amplitudes by electron helicity, W⁻ polarisation and W⁺ polarisation.
type Amplitudes<T> = [[[Complex<T>; 3]; 3]; 2];

impl Cc03Sampler {
    /// The share of isotropic decays at the energy √s′.
    #[inline(always)]
    fn unpolarised<T: Real>(&self, sqrt_s: T) -> T {
        let loss = (sqrt_s / self.sqrt_s).square().one_minus().at_least(0.0);
        loss.square() * (ISOTROPIC_BY_LOSS * (1.0 - self.unpolarised)) + self.unpolarised
    }

    /// The same after a `kick`. Right along the beams, the least √−t stands in for the transverse momentum.
    #[inline(always)]
    fn unpolarised_after<T: Real>(&self, sqrt_s: T, kick: T, produced: &Produced<T>) -> T {
        let (share, [first, second]) = (self.unpolarised(sqrt_s), produced.pair);
        let own = (sqrt_s * 0.5).square() * produced.cos_theta.square().one_minus()
            + (first * second / sqrt_s).square();
        share + share.one_minus() * kick.square() / (own + kick.square()) * ISOTROPIC_BY_KICK
    }

    /// The decay of the W⁻, whatever the W⁺ does.
    #[inline(always)]
    fn first_decay<T: Real>(unpolarised: T, amplitudes: &Amplitudes<T>) -> VectorDecay<T> {
        let mut states = [amplitudes[0][0]; 6];
        for (index, state) in states.iter_mut().enumerate() {
            let ([x, y, z], other) = (&amplitudes[index / 3], index % 3);
            *state = [x[other], y[other], z[other]];
        }
        VectorDecay::new(&states, unpolarised)
    }

    /// The decay of the W⁺, when the fermion of the W⁻ has the direction `first`.
    #[inline(always)]
    fn second_decay<T: Real>(unpolarised: T, amplitudes: &Amplitudes<T>, first: [T; 3]) -> VectorDecay<T> {
        let current = decay_current(first);
        let mut states = [current; 2];
        for (state, [x, y, z]) in states.iter_mut().zip(amplitudes) {
            for other in 0..3 {
                state[other] = current[0] * x[other] + current[1] * y[other] + current[2] * z[other];
            }
        }
        VectorDecay::new(&states, unpolarised)
    }
}

impl FourBodyMap<DIMENSIONS> for Cc03Sampler {
    #[inline(always)]
    fn map<T: Real>(&self, sqrt_s: T, masses: [T; 4], unit: [T; DIMENSIONS]) -> ([FourVector<T>; 4], T) {
        self.map_kicked(sqrt_s, sqrt_s.constant(0.0), masses, unit)
    }

    #[inline(always)]
    fn map_kicked<T: Real>(
        &self,
        sqrt_s: T,
        kick: T,
        masses: [T; 4],
        unit: [T; DIMENSIONS],
    ) -> ([FourVector<T>; 4], T) {
        let [production @ .., first_polar, first_azimuth, second_polar, second_azimuth] = unit;
        let produced = self.pair.produce(sqrt_s, masses, production);
        let amplitudes = self.born.polarised(&PairFrame::in_plane(sqrt_s, produced.pair, produced.cos_theta));
        let unpolarised = self.unpolarised_after(sqrt_s, kick, &produced);
        let first_decay = Self::first_decay(unpolarised, &amplitudes);
        let first = first_decay.sample([first_polar, first_azimuth]);
        let second_decay = Self::second_decay(unpolarised, &amplitudes, first);
        let second = second_decay.sample([second_polar, second_azimuth]);

        // Outside the phase space the weight is zero, and the rest is not a number.
        let weight = produced.weight / (first_decay.density(first) * second_decay.density(second));
        (
            produced.decay([first, second]),
            sqrt_s.constant(0.0).if_less(produced.weight, weight, produced.weight),
        )
    }
}

#[typetag::serde(name = "cc03")]
impl PhaseSpaceSampler for Cc03Sampler {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        Error::check(
            "unpolarised",
            self.unpolarised,
            (0.02..=1.0).contains(&self.unpolarised),
            "from 0.02 to 1",
        )?;
        let electroweak: Electroweak = *setup.require()?;
        self.born = Born::new(electroweak, setup.require()?, Spins::Correlated).with_beams(*setup.require()?);
        self.pair = ResonancePair::new(electroweak.input.m_w, electroweak.input.width_w)?;
        self.sqrt_s = setup.sqrt_s;
        self.pair.prepare(setup)
    }

    fn dimensions(&self) -> usize {
        DIMENSIONS
    }

    fn adaptive_dimensions(&self) -> usize {
        ADAPTIVE_DIMENSIONS
    }

    fn sample(&self, sqrt_s: f64, masses: &[f64], unit: &[f64], momenta: &mut [FourVector]) -> f64 {
        self.map_one(sqrt_s, masses, unit, momenta)
    }

    fn density(&self, masses: &[f64], momenta: &[FourVector]) -> f64 {
        let frame = PairFrame::new(std::array::from_fn(|index| momenta[index]));
        let (amplitudes, [first, second]) = (self.born.polarised(&frame), frame.decays);
        let unpolarised = self.unpolarised(frame.sqrt_s);
        let decays = Self::first_decay(unpolarised, &amplitudes).density(first)
            * Self::second_decay(unpolarised, &amplitudes, first).density(second);
        self.pair.density(masses, momenta) * decays
    }

    fn sample_batch(&self, trials: &mut [Trial]) {
        self.map_batch(trials, false);
    }

    fn sample_kicked(&self, trials: &mut [Trial]) {
        self.map_batch(trials, true);
    }
}
