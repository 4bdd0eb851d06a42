//! The cards that `compare` and `scan` derive from the user's.

use diboson_framework::Off;

use super::layers::Origin;
use super::variations::Request;
use super::{Card, Declared, Run, Settings};
use crate::Failure;

impl Card {
    /// This card with `changes` of the form `KEY=VALUE,KEY=VALUE`, and without its variations.
    pub(crate) fn with(&self, changes: &str) -> Result<Card, Failure> {
        let request = Request { name: String::new(), changes: changes.into(), origin: Origin::new(changes) };
        Settings::default().apply(&request, self)
    }

    /// The changes that make the variation `name`, as they were given.
    pub(crate) fn changes(&self, name: &str) -> Option<&str> {
        self.variations.iter().find(|(request, _)| request.name == name).map(|(request, _)| &*request.changes)
    }

    /// The same physics at the least cost: weighted events, and nothing after the decay photons, since no
    /// cross section and no fermion depends on that.
    pub(crate) fn lean(&self) -> Card {
        let mut card = Card { histograms: Declared::default(), variations: Vec::new(), ..self.clone() };
        card.run = Run { seed: self.run.seed, random: self.run.random, ..Run::default() };
        (card.run.weighted, card.run.standard_weights) = (true, false);
        card.afterburners.tau_decays = Box::new(Off {});
        card.afterburners.hadronisation = Box::new(Off {});
        card
    }

    /// The [`lean`](Self::lean) card with these variations.
    pub(crate) fn lean_with<'a>(&self, variations: impl IntoIterator<Item = (&'a str, &'a Card)>) -> Card {
        let variation = |(name, card): (&str, &Card)| {
            let origin = Origin::new(format!("the variation \"{name}\""));
            (Request { name: name.into(), changes: String::new(), origin }, card.lean())
        };
        Card { variations: variations.into_iter().map(variation).collect(), ..self.lean() }
    }
}
