//! The sum of the channels of one final state, g = Σ αᵢ gᵢ.

use std::ops::RangeInclusive;

use diboson_framework::PhaseSpaceSampler;
use diboson_framework::choice::OrderedChoice;
use diboson_framework::math::FourVector;

use super::channel::{AXES, Channel, MOMENT, Maps, STEERED};
use super::invariants::Invariants;
use super::mass::{Coordinate, Mass};
use super::plan::Plan;
use super::splitting::Splitting;

/// A trial's uniform numbers are those of the grids, then three azimuths, and then the one that chooses the channel. The
/// sampler of the W pair takes all but those of the kernel and the last, and needs one more than a plan.
const CHOICE: usize = AXES + 4;
pub(super) const DIMENSIONS: usize = CHOICE + 1;

/// No channel falls below this share of an equal split, so that every peak stays covered.
const SMALLEST_SHARE: f64 = 0.2;
/// A probability adapts as if its channel had also seen this many points of the mean weight.
const IMAGINED_POINTS: f64 = 5.0;
/// After these rounds, a channel divides if it has had so many points with a weight. A sum of several products of grids
/// follows what one cannot, such as the slanted edge of a cut. The twins need the remaining rounds to settle.
const DIVIDING_ROUNDS: RangeInclusive<usize> = 3..=9;
const POINTS_TO_DIVIDE: f64 = 500.0;
/// Where a channel has less than this share of the density without the grids, it makes no points: one that it draws there
/// is dropped. That is exact, costs few trials, and spares most of the searches in the grids.
const NEGLIGIBLE: f64 = 3e-3;

/// What the density has found at one point.
#[derive(Default)]
pub(super) struct Scratch {
    /// Its place in each mass and each splitting.
    located: Vec<Coordinate>,
    /// αᵢ gᵢ of each channel, if its grids were flat.
    flat_terms: Vec<f64>,
    least_term: f64,
}

impl Scratch {
    /// Whether a `channel` makes points here.
    #[inline(always)]
    fn counts(&self, channel: usize) -> bool {
        self.flat_terms[channel] > self.least_term
    }
}

#[derive(Clone, Debug)]
pub(super) struct Channels {
    pub masses: [f64; 4],
    beam_mass: f64,
    /// The maps that occur in any channel. Many channels share one, which is then evaluated once.
    all_masses: Vec<Mass>,
    all_splittings: Vec<Splitting>,
    channels: Vec<Channel>,
    /// Their places, by their probabilities.
    choice: OrderedChoice<usize>,
    w_pair: Option<Box<dyn PhaseSpaceSampler>>,
    rounds: usize,
}

/// The place of `item` in `all`, to which it is added if it is new.
fn place_in<Item: PartialEq>(all: &mut Vec<Item>, item: Item) -> usize {
    all.iter().position(|known| *known == item).unwrap_or_else(|| {
        all.push(item);
        all.len() - 1
    })
}

fn choice_of(channels: &[Channel]) -> OrderedChoice<usize> {
    channels.iter().map(|channel| channel.probability).enumerate().collect()
}

impl Channels {
    /// The channels of these `plans`, and one for the sampler of a `w_pair`.
    pub fn new(
        plans: &[Plan],
        w_pair: Option<Box<dyn PhaseSpaceSampler>>,
        masses: [f64; 4],
        beam_mass: f64,
    ) -> Self {
        let mut all_masses = Vec::new();
        let mut all_splittings = Vec::new();
        let of_masses: Vec<_> =
            plans.iter().map(|plan| plan.masses.map(|own| place_in(&mut all_masses, own))).collect();
        // The W pair, where there is one, starts with half of the points.
        let equal = if w_pair.is_some() { 0.5 } else { 1.0 } / plans.len() as f64;
        let mut channels = Vec::new();
        for (&plan, [a, b]) in plans.iter().zip(of_masses) {
            let [c, d, e] = plan.splittings.map(|own| all_masses.len() + place_in(&mut all_splittings, own));
            channels.push(Channel::new(
                Some(Maps { plan: Box::new(plan), places: [a, b, c, d, e] }),
                equal,
                channels.len(),
            ));
        }
        channels.extend(w_pair.iter().map(|_| Channel::new(None, 0.5, plans.len())));
        let choice = choice_of(&channels);
        Self { masses, beam_mass, all_masses, all_splittings, channels, choice, w_pair, rounds: 0 }
    }

    pub fn len(&self) -> usize {
        self.channels.len()
    }

    /// How often it has adapted.
    pub fn rounds(&self) -> usize {
        self.rounds
    }

    /// Whether `other` has the same channels, but for the masses of its fermions.
    pub fn resembles(&self, other: &Self) -> bool {
        let are_alike = |(own, other): (&Channel, &Channel)| match (&own.maps, &other.maps) {
            (Some(own), Some(other)) => own.plan.resembles(&other.plan),
            (own, other) => own.is_none() && other.is_none(),
        };
        self.len() == other.len() && self.channels.iter().zip(&other.channels).all(are_alike)
    }

    /// Takes the probabilities and the grids of a `leader` that it [`resembles`](Self::resembles).
    pub fn follow(&mut self, leader: &Self) {
        let with_own_maps = |channel: &Channel| {
            let mut copy = channel.clone();
            copy.maps.clone_from(&self.channels[channel.origin].maps);
            copy
        };
        self.channels = leader.channels.iter().map(with_own_maps).collect();
        self.choice = leader.choice.clone();
        self.rounds = leader.rounds;
    }

    fn choose(&self, unit: &[f64]) -> usize {
        *self.choice.pick(unit[CHOICE]).expect("every state has a channel")
    }

    /// Replaces these coordinates of the `kernel` by those that the channel of `unit` wants.
    pub fn steer(&self, unit: &[f64], kernel: &mut [f64]) {
        let channel = &self.channels[self.choose(unit)];
        for (axis, coordinate) in kernel.iter_mut().enumerate() {
            *coordinate = channel.map(axis, unit[axis]);
        }
    }

    /// Fills `momenta`, and returns their density together with the steered coordinates of the `kernel`. There is none if
    /// `unit` maps to no point.
    #[inline(always)]
    pub fn sample(
        &self,
        sqrt_s: f64,
        unit: &[f64],
        kernel: &[f64],
        momenta: &mut [FourVector],
        scratch: &mut Scratch,
    ) -> Option<f64> {
        let chosen = self.choose(unit);
        let channel = &self.channels[chosen];
        if let Some(Maps { plan, .. }) = &channel.maps {
            let known = Invariants::external(sqrt_s, self.masses, self.beam_mass);
            let coordinates = std::array::from_fn(|own| channel.map(STEERED + own, unit[STEERED + own]));
            momenta.copy_from_slice(&plan.sample(known, coordinates, &unit[AXES..])?);
        } else {
            let w_pair = self.w_pair.as_ref().expect("a channel without maps is that of the W pair");
            (w_pair.sample(sqrt_s, &self.masses, &unit[STEERED..CHOICE], momenta) > 0.0).then_some(())?;
        }
        let density = self.density(momenta, kernel, scratch);
        scratch.counts(chosen).then_some(density)
    }

    /// The density of `momenta` together with the steered coordinates of the `kernel`.
    #[inline(always)]
    pub fn density(&self, momenta: &[FourVector], kernel: &[f64], scratch: &mut Scratch) -> f64 {
        let invariants = Invariants::of(momenta, self.masses, self.beam_mass);
        let Scratch { located, flat_terms, .. } = scratch;
        located.clear();
        located.extend(self.all_masses.iter().map(|mass| mass.locate(&invariants)));
        located.extend(self.all_splittings.iter().map(|splitting| splitting.locate(&invariants)));

        flat_terms.clear();
        let mut flat_sum = 0.0;
        for channel in &self.channels {
            let own = match &channel.maps {
                Some(maps) => {
                    Plan::NORM * maps.places.iter().map(|&place| located[place].density).product::<f64>()
                }
                None => self.density_of_w_pair(momenta),
            };
            flat_terms.push(channel.probability * own);
            flat_sum += channel.probability * own;
        }
        scratch.least_term = NEGLIGIBLE * flat_sum;

        let mut sum = 0.0;
        for (place, channel) in self.channels.iter().enumerate().filter(|&(place, _)| scratch.counts(place)) {
            sum += scratch.flat_terms[place] * channel.density_of_grids(kernel, &scratch.located);
        }
        sum
    }

    /// That sampler has no digits for a pair at its very threshold, where it has no points either.
    fn density_of_w_pair(&self, momenta: &[FourVector]) -> f64 {
        let density = self.w_pair.as_ref().map(|sampler| sampler.density(&self.masses, momenta));
        density.filter(|density| density.is_finite()).unwrap_or(0.0)
    }

    /// Notes the full `weight` of the point that `unit` has given.
    pub fn observe(&mut self, unit: &[f64], weight: f64) {
        let chosen = self.choose(unit);
        self.channels[chosen].observe(std::array::from_fn(|axis| unit[axis]), weight);
    }

    /// Improves the probabilities and the grids from the points observed since the last call.
    pub fn adapt(&mut self) {
        self.adapt_probabilities();
        self.channels.iter_mut().for_each(Channel::adapt_grids);
        self.rounds += 1;
        if DIVIDING_ROUNDS.contains(&self.rounds) {
            let is_busy = |channel: &&mut Channel| {
                channel.maps.is_some() && channel.seen.live_points > POINTS_TO_DIVIDE
            };
            let twins: Vec<Channel> = self.channels.iter_mut().filter(is_busy).map(Channel::divide).collect();
            self.channels.extend(twins);
        }
        self.channels.iter_mut().for_each(|channel| *channel.seen = Default::default());
        self.choice = choice_of(&self.channels);
    }

    /// The rule of Kleiss and Pittau, Comput. Phys. Commun. 83 (1994) 141, for the [`MOMENT`] of the weights.
    fn adapt_probabilities(&mut self) {
        let total = |of: fn(&Channel) -> f64| self.channels.iter().map(of).sum::<f64>();
        let mean = total(|channel| channel.seen.sum) / total(|channel| channel.seen.points);
        if !mean.is_normal() {
            return;
        }
        for Channel { probability, seen, .. } in &mut self.channels {
            let relative = (seen.sum / mean + IMAGINED_POINTS) / (seen.points + IMAGINED_POINTS);
            *probability *= relative.powf(f64::from(MOMENT).recip());
        }
        self.normalise();
        let floor = SMALLEST_SHARE / self.len() as f64;
        self.channels.iter_mut().for_each(|channel| channel.probability = channel.probability.max(floor));
        self.normalise();
    }

    fn normalise(&mut self) {
        let total: f64 = self.channels.iter().map(|channel| channel.probability).sum();
        self.channels.iter_mut().for_each(|channel| channel.probability /= total);
    }
}
