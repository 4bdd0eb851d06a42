//! The mothers, colours and helicities in the record of an event.

use std::ops::Range;
use std::sync::Arc;

use diboson_electroweak::Electroweak;
use diboson_framework::math::{Boost, FourVector};
use diboson_framework::pdg::{HIGGS, PHOTON, TAU, W_PLUS, Z, is_neutrino, is_quark};
use diboson_framework::{
    Afterburner, Error, Event, HardProcess, Particle, Process, Random, Reducer, Result, Setup,
};
use diboson_ww::FIRST_COLOUR;
use diboson_ww::parts::Hemispheres;
use serde::{Deserialize, Serialize};

use crate::legs::{Legs, PAIRINGS, both, each};
use crate::masses::massless;
use crate::states::{State, States, warn_of_missed_peaks};

/// The places of the beams, the two resonances and the four fermions in the record that this part is given.
const BEAMS: Range<usize> = 0..2;
const FIRST_RESONANCE: usize = 2;
const FIRST_FERMION: usize = 4;

/// Chooses the helicities of the taus, and which fermions form a pair, from the amplitude of the event.
///
/// Each pair becomes a colour singlet and the daughters of a boson. That tells a shower which mass to keep; it does
/// not say that the pair was resonant. With massless fermions the boson is a W or a Z, by its charge.
///
/// With massive ones it may also be a Higgs boson or a photon. Two leptons that the beams have turned into are then
/// no pair: they are daughters of the beams, and the record has one resonance only. As the decay products of a heavy
/// boson they would radiate at its mass, which would kick an electron out of the beam pipe.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct History {
    #[serde(skip)]
    states: Arc<[State]>,
    #[serde(skip)]
    process: Arc<Process>,
    #[serde(skip)]
    m_z: f64,
}

impl History {
    /// The momenta at which the amplitude is asked: at rest together, with the electron beam along +z.
    fn at_rest(&self, event: &Event, state: &State) -> [FourVector; 4] {
        // This reduction leaves a forward electron on the axis of its beam, whatever the other beam has radiated.
        if state.is_massive
            && let Some(mut point) = HardProcess::of(event).and_then(|hard| hard.point(&self.process))
            && Hemispheres::default().reduce(&mut point)
        {
            return std::array::from_fn(|leg| point.reduced.outgoing[leg]);
        }
        let momenta: [FourVector; 4] =
            std::array::from_fn(|leg| event.particles[FIRST_FERMION + leg].momentum);
        let boost = Boost::to_rest(momenta.iter().sum());
        let momenta = momenta.map(|q| boost.apply(q));
        if state.is_massive { momenta } else { massless(&momenta).0 }
    }

    /// The vector boson that two fermions are the daughters of. A photon and a Z interfere, so no amplitude tells
    /// them apart: it is the one whose mass is nearer to the pair's.
    fn vector_boson(&self, ids: [i32; 2], mass: f64, state: &State) -> i32 {
        let charge = Particle::triple_charge(ids[0]) + Particle::triple_charge(ids[1]);
        let may_be_photon = state.is_massive && ids[0] == -ids[1] && !is_neutrino(ids[0]);
        match charge {
            0 if may_be_photon && mass < self.m_z / 2.0 => PHOTON,
            0 => Z,
            _ => charge.signum() * W_PLUS,
        }
    }
}

/// The photons that the decays have radiated before the weights, for each of the two `pairs`. Their places count
/// from the first fermion.
///
/// They were drawn in the decays of two W bosons. If the pairs are other ones, each goes with the nearest charge.
fn decay_photons(event: &Event, pairs: [Legs; 2]) -> [Vec<usize>; 2] {
    let mut photons = [Vec::new(), Vec::new()];
    let Some(origin) = &event.origin else { return photons };
    let particles = &event.particles[FIRST_FERMION..];
    let mut places = origin.outgoing.len() + origin.partition[0]..;
    for (decay, &count) in origin.photons_per_decay.iter().enumerate() {
        let own_pair = pairs.iter().position(|&pair| pair == 0b11 << (2 * decay));
        for place in places.by_ref().take(count) {
            let distance = |leg: &usize| particles[*leg].momentum.dot(particles[place].momentum);
            let charged = (0..4).filter(|&leg| !is_neutrino(particles[leg].id));
            let nearest = charged.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
            photons[own_pair.unwrap_or(usize::from(pairs[1] >> nearest & 1 == 1))].push(place);
        }
    }
    photons
}

#[typetag::serde(name = "four-fermion-history")]
impl Afterburner for History {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        self.states = setup.require::<States>()?.chosen.clone();
        // Of this model's parts, only this one is prepared after the sampler and never for a mere weight.
        warn_of_missed_peaks(&self.states, setup);
        self.process = Arc::new(setup.process.clone());
        self.m_z = setup.require::<Electroweak>()?.input.m_z;
        Ok(())
    }

    fn apply(&mut self, event: &mut Event, random: &mut Random) -> Result<()> {
        let ids: [i32; 4] = std::array::from_fn(|leg| event.particles[FIRST_FERMION + leg].id);
        let state = self.states.iter().find(|state| state.amplitude.flavours().ids() == ids);
        let state = state.ok_or_else(|| Error::Failed(format!("{ids:?} is no final state of the model")))?;
        let mass_of = |pair| {
            each(pair).map(|leg| event.particles[FIRST_FERMION + leg].momentum).sum::<FourVector>().mass()
        };
        let masses = PAIRINGS.map(|pairs| pairs.map(mass_of));
        let (helicities, course) =
            state.amplitude.draw_history(masses, || self.at_rest(event, state), random);

        let photons = decay_photons(event, course.pairs);
        let (earlier, fermions) = event.particles.split_at_mut(FIRST_FERMION);
        let mut place = FIRST_RESONANCE;
        for (side, pair) in course.pairs.into_iter().enumerate() {
            let mut mothers = BEAMS;
            if !state.is_massive || course.is_made_together(pair) {
                let [first, second] = both(pair).map(|leg| &fermions[leg]);
                let resonance = &mut earlier[place];
                let radiated: FourVector =
                    photons[side].iter().map(|&photon| fermions[photon].momentum).sum();
                resonance.momentum = first.momentum + second.momentum + radiated;
                // Rounding can take a light, fast pair below its threshold.
                resonance.mass = resonance.momentum.mass().max(first.mass + second.mass);
                resonance.id = if course.from_higgs[side] {
                    HIGGS
                } else {
                    self.vector_boson([first.id, second.id], resonance.mass, state)
                };
                mothers = place..place + 1;
                place += 1;
            }
            for &photon in &photons[side] {
                fermions[photon].mothers = mothers.clone();
            }
            for leg in each(pair) {
                let (fermion, id) = (&mut fermions[leg], ids[leg]);
                fermion.mothers = mothers.clone();
                if is_quark(id) {
                    fermion.colour[usize::from(id < 0)] = FIRST_COLOUR + side as u32;
                }
                fermion.helicity = (id.abs() == TAU).then(|| helicities[leg].into());
            }
        }
        // No particle has a mother behind the resonances yet, so the unused place can go.
        event.particles.drain(place..FIRST_FERMION);
        Ok(())
    }
}
