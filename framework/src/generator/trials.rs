//! A batch of trials on its way through the parts.

use super::Generator;
use super::even::EvenPoints;
use super::finite::require_finite;
use crate::math::{Boost, FourVector, with_wide_instructions};
use crate::point::replace;
use crate::{Point, Random, Reducer, Result, Trial};

/// Trials in a full batch: enough to fill the SIMD lanes after rejections, few enough to stay in the cache.
pub(super) const BATCH: usize = 64;

/// Scratch space that a thread reuses for every batch.
pub(super) struct Batch {
    pub trials: Vec<Trial>,
    /// For each trial, the random numbers that the grid was given.
    pub uniform: Vec<f64>,
    /// For each trial, its weight without the main prediction's factors. It starts as the grid's Jacobian.
    pub base_weights: Vec<f64>,
    /// For each trial, its coordinates.
    mapped: Vec<f64>,
    /// The final state of each trial, if those have been chosen beforehand.
    pub states: Vec<usize>,
}

/// The random numbers of a block. Each trial takes the same count of `coordinates`, so two runs from one seed
/// stay alike trial by trial, even if their parts differ.
pub(super) struct Streams<'a> {
    coordinates: Random,
    pub others: &'a mut Random,
    /// If there are such points, they give the coordinates their leading digits.
    pub even: Option<EvenPoints>,
}

impl<'a> Streams<'a> {
    pub fn new(random: &'a mut Random) -> Self {
        Self { coordinates: random.fork(), others: random, even: None }
    }
}

impl Generator {
    /// The dimension of the grid.
    pub(super) fn dimensions(&self) -> usize {
        self.parts.spectrum.dimensions()
            + self.parts.initial_radiation.dimensions()
            + self.parts.sampler.adaptive_dimensions()
            + self.parts.final_radiation.dimensions()
    }

    pub(super) fn new_batch(&self) -> Batch {
        let process = &self.setup.process;
        let particles = process.final_states[0].particles.len();
        let mut trial = Trial::new(Point::new(self.setup.sqrt_s, process.beam_mass));
        trial.point.outgoing = vec![FourVector::ZERO; particles];
        trial.draw.momenta = vec![FourVector::ZERO; particles];
        trial.draw.masses = vec![0.0; particles];
        Batch {
            trials: vec![trial; BATCH],
            uniform: vec![0.0; BATCH * self.dimensions()],
            base_weights: vec![0.0; BATCH],
            mapped: vec![0.0; BATCH * self.dimensions()],
            states: Vec::new(),
        }
    }

    /// Draws the first `count` trials of `batch` anew, with their main weights in pb.
    pub(super) fn draw(&self, batch: &mut Batch, count: usize, streams: &mut Streams) -> Result<()> {
        with_wide_instructions(
            #[inline(always)]
            || self.start(batch, count, streams),
        );
        let (parts, trials, random) = (&self.parts, &mut batch.trials[..count], &mut *streams.others);
        let check = |trials: &[Trial], part| require_finite(trials.iter().map(|trial| trial.weight), part);
        let sample = |trials: &mut [Trial]| {
            parts.sampler.sample_kicked(trials);
            check(trials, parts.sampler.typetag_name())
        };

        if self.is_trained {
            parts.sampler.steer(trials);
        }
        let foretold = parts.initial_radiation.foretell_batch(trials);
        if foretold {
            sample(trials)?;
        }
        parts.initial_radiation.radiate_batch(trials, random);
        check(trials, parts.initial_radiation.typetag_name())?;
        if !foretold {
            for trial in trials.iter_mut() {
                trial.draw.sqrt_s = trial.point.after_initial_radiation().mass();
            }
            sample(trials)?;
        }
        with_wide_instructions(
            #[inline(always)]
            || to_beam_frame(trials, parts.main.reducers.first().map(Box::as_ref)),
        );

        let (dimensions, of_kernel) = (self.dimensions(), parts.final_radiation.dimensions());
        for (trial, mapped) in trials.iter_mut().zip(batch.mapped.chunks_exact(dimensions)) {
            replace(&mut trial.radiation_unit, &mapped[dimensions - of_kernel..]);
        }
        parts.final_radiation.radiate_batch(trials, random);
        check(trials, parts.final_radiation.typetag_name())?;

        batch.base_weights.iter_mut().zip(trials.iter()).for_each(|(base, trial)| *base = trial.weight);
        parts.main.reduce(trials);
        parts.main.multiply(trials)
    }

    /// Gives the trials their coordinates, beams and flavours.
    #[inline(always)]
    fn start(&self, batch: &mut Batch, count: usize, Streams { coordinates, others, even }: &mut Streams) {
        let (parts, dimensions) = (&self.parts, self.dimensions());
        let [of_spectrum, of_beams, of_sampler] = [
            parts.spectrum.dimensions(),
            parts.initial_radiation.dimensions(),
            parts.sampler.adaptive_dimensions(),
        ];
        let (uniform, jacobians) =
            (&mut batch.uniform[..count * dimensions], &mut batch.base_weights[..count]);
        coordinates.fill(uniform);
        if let Some(even) = even {
            for (index, number) in uniform.iter_mut().enumerate() {
                *number = even.coordinate(index / dimensions, index % dimensions, *number);
            }
        }
        self.grid.map_batch(uniform, &mut batch.mapped, jacobians);

        let plain = parts.sampler.dimensions() - of_sampler;
        let rows = batch.mapped.chunks_exact(dimensions).zip(jacobians);
        for (place, (trial, (mapped, &mut jacobian))) in batch.trials.iter_mut().zip(rows).enumerate() {
            let shares = parts.spectrum.energies(&mapped[..of_spectrum], others);
            let energies = shares.map(|share| share * self.setup.sqrt_s / 2.0);
            if energies != [trial.point.beams[0].e; 2] || trial.point.rapidity != 0.0 {
                trial.point.set_beams(energies, self.setup.process.beam_mass);
            }
            replace(&mut trial.radiation_unit, &mapped[of_spectrum..][..of_beams]);
            replace(&mut trial.draw.unit, &mapped[of_spectrum + of_beams..][..of_sampler]);
            let mut further = |index: usize| {
                let number = coordinates.uniform();
                even.as_ref().map_or(number, |even| even.coordinate(place, dimensions + index, number))
            };
            (0..plain).for_each(|index| trial.draw.unit.push(further(index)));
            trial.point.initial_photons.clear();
            trial.point.final_photons.clear();
            trial.weight = jacobian;
            let chosen = batch.states.get(place).copied();
            self.set_final_state(trial, chosen.unwrap_or_else(|| self.states.pick(further(plain))));
        }
    }

    #[inline(always)]
    fn set_final_state(&self, trial: &mut Trial, index: usize) {
        let masses = &self.masses[index * trial.draw.masses.len()..];
        trial.draw.masses.iter_mut().zip(masses).for_each(|(own, &mass)| *own = mass);
        trial.point.final_state = index;
        trial.weight *= self.states.weight(index);
    }
}

/// The sampler works in the rest frame of what the beams have left, with the axes of the `reducer`.
#[inline(always)]
fn to_beam_frame(trials: &mut [Trial], reducer: Option<&dyn Reducer>) {
    for Trial { point, draw, .. } in trials.iter_mut().filter(|trial| trial.alive()) {
        let boost = Boost::from_rest_with_mass(point.after_initial_radiation(), draw.sqrt_s);
        let axes = reducer.and_then(|reducer| reducer.axes(point));
        for (outgoing, &q) in point.outgoing.iter_mut().zip(&draw.momenta) {
            let at_rest = axes.map_or(q, |[x, y, z]| (x * q.x + y * q.y + z * q.z).with_energy(q.e));
            *outgoing = boost.apply(at_rest);
        }
    }
}
