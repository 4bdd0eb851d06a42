use diboson_framework::math::FourVector;
use diboson_framework::{Error, PhaseSpaceSampler, Result, Setup, describe_part};
use serde::{Deserialize, Serialize};

use crate::ChannelShares;

/// No channel falls below this share of an equal split, so one that matters only rarely is not lost.
const SMALLEST_SHARE: f64 = 0.02;

/// A sum of samplers, with the density g = Σ αᵢ gᵢ.
///
/// [`observe`](PhaseSpaceSampler::observe) and [`adapt`](PhaseSpaceSampler::adapt) move the probabilities α
/// towards the least variance, as [`ChannelShares`] describes.
///
/// ```
/// use diboson_framework::PhaseSpaceSampler;
/// use diboson_samplers::{Flat, Multichannel, ResonancePair};
///
/// let sampler = Multichannel::new(vec![Box::new(ResonancePair::new(80.4, 2.1)?), Box::new(Flat::new(4))])?;
/// assert_eq!((sampler.dimensions(), sampler.probabilities()), (10, &[0.5, 0.5][..]));
/// # Ok::<(), diboson_framework::Error>(())
/// ```
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Multichannel {
    channels: Vec<Box<dyn PhaseSpaceSampler>>,
    #[serde(skip)]
    shares: ChannelShares,
}

describe_part! {
    PhaseSpaceSampler "multichannel" in ["sampler"]: "a sum of samplers, with adapted probabilities",
    channels: "the samplers, as in [{ type = \"cc03\" }, { type = \"flat\" }]",
}

impl Multichannel {
    /// The sum of at least one channel, all equally likely.
    pub fn new(channels: Vec<Box<dyn PhaseSpaceSampler>>) -> Result<Self> {
        let count = channels.len();
        Error::check("channels", "empty", count > 0, "a list of at least one sampler")?;
        Ok(Self { channels, shares: ChannelShares::new(count, SMALLEST_SHARE) })
    }

    /// The present probability of each channel.
    pub fn probabilities(&self) -> &[f64] {
        self.shares.probabilities()
    }
}

#[typetag::serde(name = "multichannel")]
impl PhaseSpaceSampler for Multichannel {
    /// The first coordinate picks the channel.
    fn dimensions(&self) -> usize {
        1 + self.channels.iter().map(|channel| channel.dimensions()).max().unwrap_or(0)
    }

    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        self.channels.iter_mut().try_for_each(|channel| channel.prepare(setup))?;
        *self = Self::new(std::mem::take(&mut self.channels))?;
        Ok(())
    }

    fn sample(&self, sqrt_s: f64, masses: &[f64], unit: &[f64], momenta: &mut [FourVector]) -> f64 {
        let chosen = self.shares.choose(unit[0]);
        let channel = &self.channels[chosen];
        let weight = channel.sample(sqrt_s, masses, &unit[1..=channel.dimensions()], momenta);
        if weight == 0.0 {
            return 0.0;
        }
        let density = |index: usize| {
            if index == chosen { weight.recip() } else { self.channels[index].density(masses, momenta) }
        };
        self.probabilities()
            .iter()
            .enumerate()
            .map(|(index, probability)| probability * density(index))
            .sum::<f64>()
            .recip()
    }

    fn density(&self, masses: &[f64], momenta: &[FourVector]) -> f64 {
        self.channels
            .iter()
            .zip(self.probabilities())
            .map(|(channel, probability)| probability * channel.density(masses, momenta))
            .sum()
    }

    fn observe(&mut self, masses: &[f64], momenta: &[FourVector], weight: f64) {
        let total = self.density(masses, momenta);
        for (index, channel) in self.channels.iter_mut().enumerate() {
            self.shares.observe(index, weight, channel.density(masses, momenta) / total);
            channel.observe(masses, momenta, weight);
        }
    }

    fn adapt(&mut self) {
        self.channels.iter_mut().for_each(|channel| channel.adapt());
        self.shares.adapt();
    }
}
