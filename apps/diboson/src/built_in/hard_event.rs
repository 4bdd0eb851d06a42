//! The hard process within an event record, of this program or of another.

use diboson_four_fermion::Flavours;
use diboson_framework::math::FourVector;
use diboson_framework::pdg::ELECTRON;
use diboson_framework::{Event, HardProcess};

use super::history;
use crate::stored_event::{from_origin, has_valid_origin, with_beams};

const BEAM_IDS: [i32; 2] = [ELECTRON, -ELECTRON];

/// All that a weight of four fermions depends on; [`HardProcess`] serves any model. Momenta are in GeV, with the electron along +z.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct HardEvent {
    /// The sum of the two beams' momenta.
    pub beams: FourVector,
    /// The PDG codes: fermion and antifermion of the W⁻, then those of the W⁺.
    pub ids: [i32; 4],
    /// Their momenta, before any photon of the decays.
    pub fermions: [FourVector; 4],
    /// The photons of the beams, or all if their origin is unknown.
    pub initial_photons: Vec<FourVector>,
    /// The photons of the W pair, or those of its decays if they radiate before the weights.
    pub final_photons: Vec<FourVector>,
    /// In the second case, how many of them each decay has radiated.
    pub photons_per_decay: Vec<usize>,
}

impl TryFrom<&Event> for HardEvent {
    /// What is wrong, worded to follow "the event".
    type Error = String;

    /// Follows the event's [`Origin`](diboson_framework::Origin). If there is none, or another program has changed the
    /// event since, it takes the first four fermions that come of the collision, and joins each photon of a decay with
    /// the nearer charged fermion.
    fn try_from(event: &Event) -> Result<Self, String> {
        let hard = if has_valid_origin(event) {
            from_origin(event, BEAM_IDS)?
        } else {
            with_beams(event, BEAM_IDS, || in_order(history::hard_process(&event.particles)?))?
        };
        let misfit =
            || format!("has {} particles in its hard process, but must have four fermions", hard.ids.len());
        let ids = hard.ids[..].try_into().map_err(|_| misfit())?;
        let fermions = hard.outgoing[..].try_into().map_err(|_| misfit())?;
        let event = Self::new(hard.beams, ids, fermions, [hard.initial_photons, hard.final_photons]);
        Ok(Self { photons_per_decay: hard.photons_per_decay, ..event })
    }
}

impl From<&HardEvent> for HardProcess {
    fn from(event: &HardEvent) -> Self {
        let mut hard = Self::default();
        hard.beams = event.beams;
        hard.ids = event.ids.into();
        hard.outgoing = event.fermions.into();
        hard.initial_photons.clone_from(&event.initial_photons);
        hard.final_photons.clone_from(&event.final_photons);
        hard.photons_per_decay.clone_from(&event.photons_per_decay);
        hard
    }
}

impl HardEvent {
    /// The event with these fields; `photons` are those of the beams and those of the W pair.
    pub fn new(
        beams: FourVector,
        ids: [i32; 4],
        fermions: [FourVector; 4],
        photons: [Vec<FourVector>; 2],
    ) -> Self {
        let [initial_photons, final_photons] = photons;
        Self { beams, ids, fermions, initial_photons, final_photons, photons_per_decay: Vec::new() }
    }

    /// All photons, those of the beams first.
    pub fn photons(&self) -> impl Iterator<Item = FourVector> + Clone {
        self.initial_photons.iter().chain(&self.final_photons).copied()
    }
}

/// Puts the four fermions in the order of a W pair's decay products, which their charges tell, or else in that of the
/// four-fermion model.
fn in_order(mut hard: HardProcess) -> Result<HardProcess, String> {
    let ids = std::array::from_fn(|leg| hard.ids[leg]);
    let find = |(fermion, down): (bool, bool)| {
        ids.iter().position(|id: &i32| (*id > 0, id % 2 != 0) == (fermion, down))
    };
    let legs = match [(true, true), (false, false), (true, false), (false, true)].map(find) {
        [Some(a), Some(b), Some(c), Some(d)] => [a, b, c, d],
        _ => {
            Flavours::sorted(ids).map_err(|_| format!("has the fermions {ids:?}, which e+e- cannot make"))?.1
        }
    };
    hard.ids = legs.map(|leg| ids[leg]).into();
    hard.outgoing = legs.map(|leg| hard.outgoing[leg]).into();
    Ok(hard)
}
