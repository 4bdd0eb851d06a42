//! A sampler with a channel for each diagram, and with grids for each channel.

use diboson_framework::math::{FourVector, with_wide_instructions};
use diboson_framework::{PhaseSpaceSampler, Result, Setup, Trial};
use diboson_ww::parts::{Cc03Sampler, Cuts, KoralwCuts};
use serde::{Deserialize, Serialize};

use super::channel::STEERED;
use super::channels::{Channels, DIMENSIONS, Scratch};
use super::plan::Plan;
use crate::amplitude::distinct;
use crate::legs::{Legs, both};
use crate::states::{NarrowChannels, States};

/// The trials of the training: some for any run and some for each channel, but no more than take about half a minute.
const LEAST_TRIALS: u64 = 300_000;
const TRIALS_FOR_A_CHANNEL: u64 = 500;
const MOST_TRIALS: u64 = 3_000_000;
/// For so many rounds, states that differ only by masses and couplings pool their points. Then each goes its own way.
const SHARED_ROUNDS: usize = 10;

/// The [`Channels`] of each final state.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Trained {
    #[serde(skip)]
    states: Vec<Channels>,
    /// For each state, the one that learns for it.
    #[serde(skip)]
    leaders: Vec<usize>,
}

impl Trained {
    /// Outside a generator, a final state is known only by its masses. Any state that has them will do.
    fn with_masses(&self, masses: &[f64]) -> &Channels {
        self.states
            .iter()
            .find(|state| state.masses == masses)
            .expect("the masses are those of a prepared state")
    }
}

/// How many of the `kernel`'s coordinates the channels steer. Two are the energy losses of the two beams. Of any other
/// number only the first is the loss, and a grid along an angle would only add noise.
fn steered(kernel: &[f64]) -> usize {
    if kernel.len() == STEERED { STEERED } else { kernel.len().min(1) }
}

/// The least mass that the model's cuts leave to some `legs` of the final state at `place`.
fn least_mass(setup: &Setup, place: usize, legs: Legs) -> f64 {
    if legs.count_ones() != 2 {
        return 0.0;
    }
    let particles = &setup.process.final_states[place].particles;
    let both_leptons = both(legs).iter().all(|&leg| Cuts::is_charged_lepton(particles[leg].id));
    let of_fermions = setup.get::<Cuts>().map_or(0.0, |cuts| cuts.least_mass(both_leptons));
    of_fermions.max(setup.get::<KoralwCuts>().map_or(0.0, |cuts| cuts.least_mass(place, both(legs))))
}

/// The weight of a point with this `density`. At the very edge of the phase space, that is infinite or has lost all its digits.
#[inline(always)]
fn weight_of(density: Option<f64>) -> f64 {
    density.map(f64::recip).filter(|weight| weight.is_finite()).unwrap_or(0.0)
}

#[typetag::serde(name = "four-fermion-channels")]
impl PhaseSpaceSampler for Trained {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        let states = setup.require::<States>()?.clone();
        let mut w_pair: Box<dyn PhaseSpaceSampler> = Box::<Cc03Sampler>::default();
        w_pair.prepare(setup)?;
        setup.provide(NarrowChannels);
        self.states.clear();
        let least_pt_sum = setup.get::<KoralwCuts>().map_or(0.0, |cuts| cuts.min_sum_pt_squared);
        for (place, state) in setup.process.final_states.iter().enumerate() {
            let plans =
                distinct(states.chosen[place].amplitude.diagrams().iter().flat_map(|diagram| {
                    Plan::of(diagram, |legs| least_mass(setup, place, legs), least_pt_sum)
                }));
            let masses = std::array::from_fn(|leg| state.particles[leg].mass);
            let w_pair = states.chosen[place].w_pair.as_ref().map(|_| w_pair.clone());
            self.states.push(Channels::new(&plans, w_pair, masses, setup.process.beam_mass));
        }
        let first_alike = |own: &Channels| self.states.iter().position(|other| other.resembles(own));
        self.leaders = self.states.iter().filter_map(first_alike).collect();
        Ok(())
    }

    fn dimensions(&self) -> usize {
        DIMENSIONS
    }

    fn adaptive_dimensions(&self) -> usize {
        1
    }

    fn training_trials(&self) -> Option<u64> {
        let channels: usize = self.states.iter().map(Channels::len).sum();
        Some(MOST_TRIALS.min(LEAST_TRIALS + TRIALS_FOR_A_CHANNEL * channels as u64))
    }

    fn sample(&self, sqrt_s: f64, masses: &[f64], unit: &[f64], momenta: &mut [FourVector]) -> f64 {
        weight_of(self.with_masses(masses).sample(sqrt_s, unit, &[], momenta, &mut Scratch::default()))
    }

    fn density(&self, masses: &[f64], momenta: &[FourVector]) -> f64 {
        self.with_masses(masses).density(momenta, &[], &mut Scratch::default())
    }

    fn steer(&self, trials: &mut [Trial]) {
        for Trial { point, draw, radiation_unit, .. } in trials {
            let count = steered(radiation_unit);
            self.states[point.final_state].steer(&draw.unit, &mut radiation_unit[..count]);
        }
    }

    fn sample_kicked(&self, trials: &mut [Trial]) {
        let mut scratch = Scratch::default();
        with_wide_instructions(
            #[inline(always)]
            || {
                for Trial { point, draw, radiation_unit, weight, .. } in
                    trials.iter_mut().filter(|trial| trial.alive())
                {
                    let channels = &self.states[point.final_state];
                    let kernel = &radiation_unit[..steered(radiation_unit)];
                    *weight *= weight_of(channels.sample(
                        draw.sqrt_s,
                        &draw.unit,
                        kernel,
                        &mut draw.momenta,
                        &mut scratch,
                    ));
                }
            },
        );
    }

    fn observe_trial(&mut self, trial: &Trial) {
        self.states[self.leaders[trial.point.final_state]].observe(&trial.draw.unit, trial.weight);
    }

    fn adapt(&mut self) {
        for (place, &leader) in self.leaders.iter().enumerate() {
            let (earlier, [own, ..]) = self.states.split_at_mut(place) else {
                unreachable!("it has a place")
            };
            match earlier.get(leader) {
                Some(leader) => own.follow(leader),
                None => own.adapt(),
            }
        }
        if self.states[0].rounds() == SHARED_ROUNDS {
            self.leaders = (0..self.states.len()).collect();
        }
    }
}
