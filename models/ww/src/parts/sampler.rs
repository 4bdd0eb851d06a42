use diboson_electroweak::Electroweak;
use diboson_framework::math::FourVector;
use diboson_framework::{PhaseSpaceSampler, Result, Setup, Trial, describe_part};
use diboson_samplers::ResonancePair;
use serde::{Deserialize, Serialize};

/// A [`ResonancePair`] with the mass and the width of the model's W.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cc03Sampler {
    #[serde(skip)]
    pair: ResonancePair,
}

describe_part! { PhaseSpaceSampler "cc03" in ["sampler"]: "two W resonances and the neutrino exchange" }

#[typetag::serde(name = "cc03")]
impl PhaseSpaceSampler for Cc03Sampler {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        let input = setup.require::<Electroweak>()?.input;
        self.pair = ResonancePair::new(input.m_w, input.width_w)?;
        self.pair.prepare(setup)
    }
    fn dimensions(&self) -> usize {
        self.pair.dimensions()
    }
    fn sample(&self, sqrt_s: f64, masses: &[f64], unit: &[f64], momenta: &mut [FourVector]) -> f64 {
        self.pair.sample(sqrt_s, masses, unit, momenta)
    }
    fn density(&self, masses: &[f64], momenta: &[FourVector]) -> f64 {
        self.pair.density(masses, momenta)
    }
    fn sample_batch(&self, trials: &mut [Trial]) {
        self.pair.sample_batch(trials);
    }
}
