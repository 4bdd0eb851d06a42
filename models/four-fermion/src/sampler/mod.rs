//! The multichannel sampler whose channels follow from the diagrams.

mod channel;

use channel::{Channel, DIMENSIONS, Invariants};
use diboson_framework::math::{Formula, FourVector, Pack, Real};
use diboson_framework::{PhaseSpaceSampler, Result, Setup, Trial, describe_part};
use diboson_samplers::ChannelShares;
use diboson_ww::parts::CHUNK;
use serde::{Deserialize, Serialize};

use crate::amplitude::distinct;
use crate::masses::{massless, put_on};
use crate::states::States;

/// No channel falls below this share of an equal split. The least variance would starve the channels of the
/// rare diagrams, whose events would then set the maximum weight.
const SMALLEST_SHARE: f64 = 0.2;

/// A sum of channels g = Σ αᵢ gᵢ with one for each diagram, and probabilities α that adapt.
///
/// A sampler knows a final state only by its masses, so states with equal masses share their channels.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DiagramSampler {
    #[serde(skip)]
    sums: Vec<ChannelSum>,
}

describe_part! { PhaseSpaceSampler "diagrams" in ["sampler"]: "a channel for each diagram; for model = \"four-fermion\"" }

/// The channels of the final states with these masses.
#[derive(Clone, Debug)]
struct ChannelSum {
    masses: [f64; 4],
    channels: Vec<Channel>,
    shares: ChannelShares,
    /// Scratch space for the density of each channel.
    densities: Vec<f64>,
}

/// A trial on its way through the sampler.
#[derive(Clone, Copy, Default)]
struct Job {
    trial: usize,
    sum: usize,
    channel: usize,
    sqrt_s: f64,
    unit: [f64; DIMENSIONS],
    /// Massless.
    momenta: [FourVector; 4],
}

/// The sixteen components of the momenta.
impl Formula<Job, 16> for Channel {
    #[inline(always)]
    fn evaluate<T: Real>(&self, jobs: Pack<T, Job>) -> [T; 16] {
        let momenta = self.sample(jobs.number(|job| job.sqrt_s), jobs.numbers(|job| &job.unit));
        let mut components = [momenta[0].e; 16];
        for (components, q) in components.chunks_exact_mut(4).zip(momenta) {
            components.copy_from_slice(&q.to_array());
        }
        components
    }
}

/// The density of the massless momenta.
impl Formula<Job> for ChannelSum {
    #[inline(always)]
    fn evaluate<T: Real>(&self, jobs: Pack<T, Job>) -> [T; 1] {
        let momenta = jobs.vectors(|job| &job.momenta);
        let (invariants, mut density) = (Invariants::new(&momenta), momenta[0].e.constant(0.0));
        for (channel, &probability) in self.channels.iter().zip(self.shares.probabilities()) {
            density = density + channel.density(&invariants) * probability;
        }
        [density]
    }
}

impl Job {
    fn set_momenta(&mut self, components: [f64; 16]) {
        self.momenta = std::array::from_fn(|index| components.as_chunks().0[index].into());
    }
}

impl ChannelSum {
    /// Fills in the massive `momenta` of a job whose massless ones have this `density`, and returns their weight.
    fn finish(&self, job: &mut Job, density: f64, momenta: &mut [FourVector]) -> f64 {
        let jacobian = put_on(&mut job.momenta, self.masses);
        momenta.copy_from_slice(&job.momenta);
        jacobian / density
    }
}

impl DiagramSampler {
    fn place_of(&self, masses: &[f64]) -> usize {
        self.sums
            .iter()
            .position(|sum| sum.masses == masses)
            .expect("the masses are those of a prepared state")
    }

    /// The first coordinate picks the channel.
    fn job(&self, sqrt_s: f64, masses: &[f64], unit: &[f64]) -> Job {
        let sum = self.place_of(masses);
        let channel = self.sums[sum].shares.choose(unit[0]);
        Job { sum, channel, sqrt_s, unit: std::array::from_fn(|index| unit[1 + index]), ..Job::default() }
    }
}

#[typetag::serde(name = "diagrams")]
impl PhaseSpaceSampler for DiagramSampler {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        let states = &setup.require::<States>()?.chosen;
        let masses_of =
            |index: usize| std::array::from_fn(|leg| setup.process.final_states[index].particles[leg].mass);
        let sum = |masses: [f64; 4]| {
            let alike = states.iter().enumerate().filter(|&(index, _)| masses_of(index) == masses);
            let channels = distinct(alike.flat_map(|(_, state)| {
                state.amplitude.diagrams().into_iter().flat_map(|diagram| Channel::of(&diagram, &state.poles))
            }));
            let count = channels.len();
            ChannelSum {
                masses,
                channels,
                shares: ChannelShares::new(count, SMALLEST_SHARE),
                densities: vec![0.0; count],
            }
        };
        self.sums = distinct((0..states.len()).map(masses_of)).into_iter().map(sum).collect();
        Ok(())
    }

    fn dimensions(&self) -> usize {
        1 + DIMENSIONS
    }

    fn sample(&self, sqrt_s: f64, masses: &[f64], unit: &[f64], momenta: &mut [FourVector]) -> f64 {
        let mut job = self.job(sqrt_s, masses, unit);
        let sum = &self.sums[job.sum];
        job.set_momenta(sum.channels[job.channel].scalar(&job));
        let [density] = sum.scalar(&job);
        sum.finish(&mut job, density, momenta)
    }

    fn density(&self, masses: &[f64], momenta: &[FourVector]) -> f64 {
        let (momenta, jacobian) = massless(momenta);
        self.sums[self.place_of(masses)].scalar(&Job { momenta, ..Job::default() })[0] / jacobian
    }

    fn observe(&mut self, masses: &[f64], momenta: &[FourVector], weight: f64) {
        let (place, invariants) = (self.place_of(masses), Invariants::new(&massless(momenta).0));
        let ChannelSum { channels, shares, densities, .. } = &mut self.sums[place];
        densities
            .iter_mut()
            .zip(channels)
            .for_each(|(density, channel)| *density = channel.density(&invariants));
        let total: f64 =
            densities.iter().zip(shares.probabilities()).map(|(density, alpha)| density * alpha).sum();
        densities
            .iter()
            .enumerate()
            .for_each(|(channel, density)| shares.observe(channel, weight, density / total));
    }

    fn adapt(&mut self) {
        self.sums.iter_mut().for_each(|sum| sum.shares.adapt());
    }

    /// Sorts the trials by their channels, so that each SIMD pack has only one.
    fn sample_batch(&self, trials: &mut [Trial]) {
        for trials in trials.chunks_mut(CHUNK) {
            let (mut jobs, mut count) = ([Job::default(); CHUNK], 0);
            for (trial, Trial { draw, .. }) in trials.iter().enumerate().filter(|(_, trial)| trial.alive()) {
                jobs[count] = Job { trial, ..self.job(draw.sqrt_s, &draw.masses, &draw.unit) };
                count += 1;
            }
            jobs[..count].sort_unstable_by_key(|job| (job.sum, job.channel));
            for jobs in jobs[..count].chunk_by_mut(|a, b| a.sum == b.sum) {
                let sum = &self.sums[jobs[0].sum];
                for jobs in jobs.chunk_by_mut(|a, b| a.channel == b.channel) {
                    sum.channels[jobs[0].channel].for_each(jobs, |_| true, Job::set_momenta);
                }
                sum.for_each(
                    jobs,
                    |_| true,
                    |job, [density]| {
                        let Trial { draw, weight, .. } = &mut trials[job.trial];
                        *weight *= sum.finish(job, density, &mut draw.momenta);
                    },
                );
            }
        }
    }
}
