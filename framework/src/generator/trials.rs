//! A batch of trials on its way through the parts.

use super::Generator;
use super::assembly::require_finite;
use crate::math::{Boost, FourVector};
use crate::{Point, Random, Result, Trial};

/// Trials in a full batch: enough to fill the SIMD lanes after rejections, few enough to stay in the cache.
pub(super) const BATCH: usize = 128;

/// Scratch space that a thread reuses for every batch.
pub(super) struct Batch {
    pub trials: Vec<Trial>,
    /// For each trial, the random numbers that the grid was given.
    pub uniform: Vec<f64>,
    /// For each trial, its weight without the main prediction's factors.
    pub base_weights: Vec<f64>,
    mapped: Vec<f64>,
}

/// The random numbers of a block. Each trial takes the same count of `coordinates`, so two runs from one seed
/// stay alike trial by trial, even if their parts differ.
pub(super) struct Streams<'a> {
    coordinates: Random,
    pub others: &'a mut Random,
}

impl<'a> Streams<'a> {
    pub fn new(random: &'a mut Random) -> Self {
        Self { coordinates: random.fork(), others: random }
    }
}

impl Generator {
    /// The dimension of the grid.
    pub(super) fn dimensions(&self) -> usize {
        self.parts.spectrum.dimensions()
            + self.parts.initial_radiation.dimensions()
            + self.parts.sampler.dimensions()
    }

    pub(super) fn new_batch(&self) -> Batch {
        let process = &self.setup.process;
        let particles = process.final_states[0].particles.len();
        let mut trial = Trial::new(Point::new(self.setup.sqrt_s, process.beam_mass));
        trial.point.outgoing = vec![FourVector::ZERO; particles];
        trial.draw.momenta = vec![FourVector::ZERO; particles];
        trial.draw.masses = vec![0.0; particles];
        trial.draw.unit = vec![0.0; self.parts.sampler.dimensions()];
        trial.radiation_unit = vec![0.0; self.parts.initial_radiation.dimensions()];
        Batch {
            trials: vec![trial; BATCH],
            uniform: vec![0.0; BATCH * self.dimensions()],
            base_weights: vec![0.0; BATCH],
            mapped: vec![0.0; self.dimensions()],
        }
    }

    /// Draws the first `count` trials of `batch` anew, with their main weights in pb.
    pub(super) fn draw(&self, batch: &mut Batch, count: usize, streams: &mut Streams) -> Result<()> {
        let Streams { coordinates, others: random } = streams;
        let parts = &self.parts;
        let trials = &mut batch.trials[..count];
        let check = |trials: &[Trial], part| require_finite(trials.iter().map(|trial| trial.weight), part);

        for (trial, uniform) in trials.iter_mut().zip(batch.uniform.chunks_exact_mut(batch.mapped.len())) {
            uniform.fill_with(|| coordinates.uniform());
            trial.weight = self.grid.map(uniform, &mut batch.mapped);
            let (for_beams, others) = batch.mapped.split_at(parts.spectrum.dimensions());
            let energies =
                parts.spectrum.energies(for_beams, random).map(|share| share * self.setup.sqrt_s / 2.0);
            trial.point.set_beams(energies, self.setup.process.beam_mass);
            let (for_kernel, for_sampler) = others.split_at(trial.radiation_unit.len());
            trial.radiation_unit.copy_from_slice(for_kernel);
            trial.draw.unit.copy_from_slice(for_sampler);
            trial.point.initial_photons.clear();
            trial.point.final_photons.clear();
            self.choose_final_state(trial, coordinates);
        }
        parts.initial_radiation.radiate_batch(trials, random);
        check(trials, parts.initial_radiation.typetag_name())?;

        // The sampler works in the rest frame of what the beams have left.
        for trial in trials.iter_mut() {
            trial.draw.sqrt_s = trial.point.after_initial_radiation().mass();
        }
        parts.sampler.sample_batch(trials);
        check(trials, parts.sampler.typetag_name())?;
        for Trial { point, draw, .. } in trials.iter_mut().filter(|trial| trial.alive()) {
            let boost = Boost::from_rest_with_mass(point.after_initial_radiation(), draw.sqrt_s);
            point.outgoing.iter_mut().zip(&draw.momenta).for_each(|(q, &at_rest)| *q = boost.apply(at_rest));
        }
        parts.final_radiation.radiate_batch(trials, random);
        check(trials, parts.final_radiation.typetag_name())?;

        batch.base_weights.iter_mut().zip(trials.iter()).for_each(|(base, trial)| *base = trial.weight);
        parts.main.weigh(trials)
    }

    fn choose_final_state(&self, trial: &mut Trial, random: &mut Random) {
        let (total, others) = self.cumulative_factors.split_last().expect("the warm-up found a final state");
        let target = random.uniform() * total;
        let index = others.partition_point(|&sum| sum <= target);
        let particles = &self.setup.process.final_states[index].particles;
        trial.draw.masses.iter_mut().zip(particles).for_each(|(mass, particle)| *mass = particle.mass);
        trial.point.final_state = index;
        trial.weight *= total;
    }
}
