//! Lets the strings of two resonances reconnect, and records that.

use std::ops::Range;

use diboson_framework::math::Boost;
use diboson_framework::{Error, Event, Pole, Random, Result, Status};

use super::reconnection::{ColourSystem, Reconnection, StringPiece};
use crate::kinematics::Body;

/// A model of reconnection, with the resonances that it applies to.
#[derive(Clone, Debug)]
pub struct Reconnector {
    /// How many events have reconnected.
    pub count: u64,
    model: Box<dyn Reconnection>,
    poles: Vec<Pole>,
}

/// A resonance that has decayed into a colour singlet.
#[derive(Clone, Copy)]
pub struct Source {
    /// Its place in the record.
    pub index: usize,
    pole: Pole,
}

impl Reconnector {
    pub fn new(model: Box<dyn Reconnection>, poles: Vec<Pole>) -> Self {
        Self { count: 0, model, poles }
    }

    /// The resonance that the parton at `index` comes from, if its width is known. One with no [`Pole`], such as a Higgs
    /// boson, lives so long that its strings meet no others.
    pub fn source(&self, event: &Event, index: usize) -> Option<Source> {
        let mut ancestors =
            std::iter::successors(Some(index), |&index| event.particles[index].mothers.clone().next());
        let index = ancestors.find(|&index| event.particles[index].status == Status::Resonance)?;
        let pole = *self.poles.iter().find(|pole| pole.id == event.particles[index].id.abs())?;
        Some(Source { index, pole })
    }

    /// Asks the model, and tells whether it has reconnected the `partons`.
    ///
    /// They are strings in colour order, one after the other: those of the first of the `sources` up to `border`, and then
    /// those of the second. `to_rest` leads from the laboratory to their frame.
    pub fn reconnect(
        &mut self,
        event: &Event,
        sources: [Source; 2],
        to_rest: &Boost,
        partons: &mut Vec<Body>,
        border: usize,
        random: &mut Random,
    ) -> Result<bool> {
        // A piece starts at every parton but an antiquark.
        let starts: [Vec<usize>; 2] = [0..border, border..partons.len()]
            .map(|range| range.filter(|&index| partons[index].id > 0).collect());
        let piece = |&start: &usize| StringPiece {
            colour_end: partons[start].momentum,
            anticolour_end: partons[start + 1].momentum,
        };
        let systems = [0, 1].map(|side| ColourSystem {
            pole: sources[side].pole,
            momentum: to_rest.apply(event.particles[sources[side].index].momentum),
            pieces: starts[side].iter().map(piece).collect(),
        });
        let Some(chosen) = self.model.choose(&systems, random) else { return Ok(false) };
        let (Some(&first), Some(&second)) = (starts[0].get(chosen[0]), starts[1].get(chosen[1])) else {
            let name = self.model.typetag_name();
            return Err(Error::Failed(format!(
                "the reconnection \"{name}\" has chosen the pieces {chosen:?}, which do not exist"
            )));
        };
        exchange_tails(partons, [first, second]);
        self.count += 1;
        Ok(true)
    }
}

/// Cuts two strings behind the partons at `cuts`, the first before the second, and gives each the rest of the other.
fn exchange_tails(partons: &mut Vec<Body>, cuts: [usize; 2]) {
    let [first, second]: [Range<usize>; 2] = cuts.map(|cut| {
        let before_antiquark = partons[cut..].iter().take_while(|parton| parton.id > 0).count();
        cut + 1..cut + before_antiquark + 1
    });
    let order = [0..first.start, second.clone(), first.end..second.start, first, second.end..partons.len()];
    *partons = order.into_iter().flatten().map(|index| partons[index]).collect();
}
