//! What the first events of a file show about the program that has made them.

use diboson_framework::math::FourVector;
use diboson_framework::{Event, EventReader, HardProcess};

use super::photons::Photons;
use crate::built_in::hard_event::HardEvent;
use crate::card::Card;
use crate::failure::Failure;
use crate::stored_event::{from_origin, has_valid_origin};

/// The events that are looked at first.
const SURVEYED: usize = 5000;
/// A smaller loss may be rounding.
pub(super) const NOTABLE_LOSS: f64 = 1e-4;

/// Finds the hard process in the events of one model.
#[derive(Clone, Copy)]
pub(super) enum Finder {
    /// By the stored origin, or else by the history of the four fermions.
    FourFermions,
    /// By the stored origin, for beams with these PDG codes.
    Origin([i32; 2]),
}

impl Finder {
    pub fn for_model_of(card: &Card) -> Result<Self, Failure> {
        Ok(if card.is_built_in() { Self::FourFermions } else { Self::Origin(card.setup()?.process.beam_ids) })
    }

    /// That of the `event`, or what is wrong with it.
    pub fn hard_process(self, event: &Event) -> Result<HardProcess, String> {
        match self {
            Self::FourFermions => HardEvent::try_from(event).map(|hard| (&hard).into()),
            Self::Origin(beam_ids) => from_origin(event, beam_ids),
        }
    }
}

/// The energies of one event, in GeV.
pub(super) struct Energies {
    /// Those of the two beams, as the event lists them.
    pub beams: [f64; 2],
    /// The mass of the outgoing particles.
    pub outgoing: f64,
}

#[derive(Default)]
pub(super) struct Survey {
    pub events: Vec<Energies>,
    /// How many do not say which photons are the beams'.
    pub without_origin: usize,
    pub with_mixing: bool,
    pub photons: Photons,
}

impl Survey {
    /// Refuses the file `name` if it has no events.
    pub fn of(reader: &mut EventReader, name: &str, finder: Finder) -> Result<Self, Failure> {
        let mut survey = Self::default();
        let mut event = Event::default();
        while survey.events.len() < SURVEYED && reader.read(&mut event)? {
            survey.without_origin += usize::from(!has_valid_origin(&event));
            survey.add(
                &finder.hard_process(&event).map_err(|problem| Failure::input(reader.place(), problem))?,
            );
        }
        if survey.events.is_empty() {
            return Err(Failure::input(name, "has no events"));
        }
        Ok(survey)
    }

    fn add(&mut self, event: &HardProcess) {
        // A crossing angle is a boost along x, which keeps e² − x².
        let FourVector { e, x, z, .. } = event.beams;
        let e = (e * e - x * x).sqrt();
        let outgoing = event.outgoing.iter().chain(&event.final_photons).sum::<FourVector>().mass();
        self.events.push(Energies { beams: [(e + z) / 2.0, (e - z) / 2.0], outgoing });
        self.with_mixing |=
            event.ids.chunks_exact(2).any(|pair| (pair[0].abs() + 1) / 2 != (pair[1].abs() + 1) / 2);
        self.photons.add(event);
    }

    /// Whether the photons are not listed, or are no YFS photons.
    pub fn has_unresolved_photons(&self) -> bool {
        self.photons.follow_structure_functions() || (self.photons.is_empty() && self.without_origin > 0)
    }

    /// Whether any event has lost energy, if the beams had `sqrt_s`.
    pub fn shows_loss_from(&self, sqrt_s: f64) -> bool {
        self.events.iter().any(|event| event.outgoing < (1.0 - NOTABLE_LOSS) * sqrt_s)
    }

    /// Whether the events list their beams as they were before they radiated. Many files have only the two leptons
    /// that collide, and no event of those lacks any energy.
    pub fn beams_precede_radiation(&self) -> bool {
        let lacks_energy =
            |event: &Energies| event.outgoing < (1.0 - NOTABLE_LOSS) * collision_energy(event.beams);
        self.without_origin == 0 || self.events.iter().any(lacks_energy)
    }
}

/// √s for two beams with these energies.
pub(super) fn collision_energy([first, second]: [f64; 2]) -> f64 {
    2.0 * (first * second).sqrt()
}
