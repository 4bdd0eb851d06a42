//! The cards that the studies derive from the user's.

use std::collections::BTreeMap;

use diboson_analysis::Histogram;
use diboson_framework::{FittedMass, Off, Remark};
use toml::{Table, Value};

use super::histograms::of_model;
use super::request::{Request, VARIATIONS};
use super::resolved::Card;
use super::settings::Settings;
use crate::built_in::dialect::{Dialect, Reader};
use crate::failure::Failure;
use crate::tables::dotted::{is_within, lookup};
use crate::tables::layers::Origin;
use crate::tables::run::Run;

/// The histogram to which `compare` fits the mass.
pub(crate) const LINE_SHAPE: &str = "line_shape";
/// Unless the card declares it, it reaches this many GeV to either side of the mass.
const LINE_SHAPE_REACH: f64 = 5.0;

impl Card {
    /// This card with `changes` of the form `KEY=VALUE,KEY=VALUE`, and without its variations.
    pub(crate) fn with(&self, changes: &str) -> Result<Card, Failure> {
        let request = Request { name: String::new(), changes: changes.into(), origin: Origin::new(changes) };
        // KoralW's presets need the card's other entries. Those of YFSWW3 start afresh.
        let reader =
            if self.reader.dialect() == Dialect::Koralw { self.reader.clone() } else { Reader::default() };
        Settings::apply(&request, self, reader)
    }

    /// The changes that make the variation `name`, as they were given.
    pub(crate) fn changes(&self, name: &str) -> Option<&str> {
        self.variations.iter().find(|(request, _)| request.name == name).map(|(request, _)| &*request.changes)
    }

    /// The same events at the least cost: weighted, and without other weights or histograms.
    pub(crate) fn weighted(&self) -> Card {
        let mut card = self.clone();
        card.histograms = BTreeMap::new();
        card.variations = Vec::new();
        card.run = Run { seed: self.run.seed, random: self.run.random, ..Run::default() };
        card.run.weighted = true;
        card.run.standard_weights = false;
        card
    }

    /// The same with nothing after the decay photons, since no cross section and no fermion depends on that.
    pub(crate) fn lean(&self) -> Card {
        let mut card = self.weighted();
        card.afterburners[1..].fill_with(|| Box::new(Off {}));
        card
    }

    /// This card with these variations in place of its own.
    pub(crate) fn with_variations<'a>(
        &self,
        variations: impl IntoIterator<Item = (&'a str, &'a Card)>,
    ) -> Card {
        let variation = |(name, card): (&str, &Card)| {
            let origin = Origin::new(format!("the variation \"{name}\""));
            (Request { name: name.into(), changes: String::new(), origin }, card.clone())
        };
        let mut card = self.clone();
        card.variations = variations.into_iter().map(variation).collect();
        card
    }

    /// A warning if the user has set any of the keys or tables `paths`, which the `command` does not read.
    pub(crate) fn unread_by(&self, command: &str, paths: &[&str]) -> Option<Remark> {
        let mut keys = self.given_keys();
        keys.retain(|key| paths.iter().any(|path| is_within(key, path)));
        keys.extend(
            paths
                .iter()
                .filter(|&&path| path == VARIATIONS && !self.variations.is_empty())
                .map(|&path| path.into()),
        );
        (!keys.is_empty())
            .then(|| Remark::Warning(format!("`diboson {command}` does not read `{}`", keys.join("`, `"))))
    }

    /// The value of a dotted `key` that the model has named as a number.
    pub(crate) fn number(&self, key: &str) -> Result<f64, Failure> {
        let value = lookup(&self.table(), key).and_then(Value::as_float);
        value
            .ok_or_else(|| Failure::other(format!("the model names the key `{key}`, but has no such number")))
    }

    /// The histogram called [`LINE_SHAPE`], or else the model's own around the peak: that of fermions, or `of_jets`.
    pub(crate) fn line_shape(&self, fitted: &FittedMass, of_jets: bool) -> Result<Histogram, Failure> {
        // This refuses a faulty histogram with its place in the card.
        self.analysis(&[], false)?;
        if let Some(declared) = self.histograms.get(LINE_SHAPE) {
            return Ok(declared.clone());
        }
        let mass = self.number(fitted.mass_key)?;
        let range = vec![mass - LINE_SHAPE_REACH, mass + LINE_SHAPE_REACH];
        let observable = if of_jets && !fitted.jet_line_shape.is_empty() {
            fitted.jet_line_shape
        } else {
            fitted.line_shape
        };
        of_model(observable, Table::from_iter([("range".to_owned(), range.into())]))
    }
}
