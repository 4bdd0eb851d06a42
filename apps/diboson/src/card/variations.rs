//! Variations: named changes of a card, each of which becomes one more weight of its events.

use diboson_framework::{Setup, Variant};
use toml::Value;

use super::layers::{Origin, leaves, leaves_to_set};
use super::{Candidate, Card};
use crate::Failure;

/// The table of the card.
pub(super) const TABLE: &str = "variations";
/// Each costs time and space in every event, and the errors of their combinations grow with the square.
pub(super) const MOST_VARIATIONS: usize = 500;

/// A variation as it was given.
#[derive(Clone, Debug)]
pub(super) struct Request {
    pub name: String,
    /// `KEY=VALUE,KEY=VALUE`.
    pub changes: String,
    pub origin: Origin,
}

impl Request {
    /// From an entry of `[variations]`: the changes as text, or a table of them.
    pub fn from_toml(name: &str, value: &Value, origin: Origin) -> Self {
        let changes = match value {
            Value::String(text) => text.clone(),
            Value::Table(table) => {
                let changes = leaves_to_set(table).into_iter().map(|(key, value)| format!("{key}={value}"));
                changes.collect::<Vec<_>>().join(",")
            }
            other => other.to_string(),
        };
        Self { name: name.into(), changes, origin }
    }

    /// The single changes. A comma within brackets or quotes separates nothing.
    pub fn assignments(&self) -> Result<Vec<&str>, Failure> {
        let (mut depth, mut quoted) = (0, false);
        let separates = |c: char| {
            quoted ^= c == '"';
            depth += i32::from(!quoted && "[{".contains(c)) - i32::from(!quoted && "]}".contains(c));
            c == ',' && depth == 0 && !quoted
        };
        let assignments: Vec<&str> = self.changes.split(separates).map(str::trim).collect();
        match assignments.iter().find(|assignment| !assignment.contains('=')) {
            Some(bad) => Err(Failure::input(
                &self.origin,
                format!(
                    "`{bad}` is not KEY=VALUE; commas separate the changes, and numbers have a decimal point"
                ),
            )),
            None => Ok(assignments),
        }
    }
}

impl Card {
    /// The card of each variation, by name.
    pub fn variations(&self) -> impl Iterator<Item = (&str, &Card)> {
        self.variations.iter().map(|(request, card)| (request.name.as_str(), card))
    }

    /// Every variation, prepared. What only a variation has to remark on goes to `setup`.
    pub(super) fn variants(&self, setup: &mut Setup) -> Result<Vec<(String, Variant)>, Failure> {
        let base = Candidate { card: self, setup: setup.clone() };
        let prepare = |(Request { name, origin, .. }, card): &(Request, Card)| {
            let mut candidate = Candidate::new(card)?;
            if let Some(obstacle) = candidate.obstacle(&base) {
                let help = "`diboson compare` gives such a variant a run of its own".to_owned();
                let problem = format!("the variation \"{name}\" is not a weight: {obstacle}");
                return Err(Failure::input(origin, problem).with_help(Some(help)));
            }
            if self.changed_keys(card).is_empty() {
                setup.warn(format!("the variation \"{name}\" changes nothing"));
            }
            candidate.share_tables(self, self);
            let variant = candidate.into_variant(&base)?;
            for remark in variant.remarks().iter().filter(|remark| !base.setup.remarks().contains(remark)) {
                setup.warn(format!("in the variation \"{name}\", {}", remark.text()));
            }
            Ok((name.clone(), variant))
        };
        self.variations.iter().map(prepare).collect()
    }

    /// The dotted keys whose values differ in `other`, or that only one of the cards has.
    pub(crate) fn changed_keys(&self, other: &Card) -> Vec<String> {
        let tables = [self.table(), other.table()];
        let [own, theirs] = [leaves(&tables[0]), leaves(&tables[1])];
        let new = theirs.iter().filter(|leaf| !own.contains(leaf));
        let gone = own.iter().filter(|(key, _)| theirs.iter().all(|(other, _)| other != key));
        new.chain(gone).map(|(key, _)| key.clone()).filter(|key| !key.starts_with(TABLE)).collect()
    }
}
