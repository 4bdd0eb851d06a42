//! Settings laid over one another, each remembered with its origin.

use std::fmt::{self, Display};

use toml::{Table, Value};

use super::{Card, four_fermion};
use crate::Failure;

/// Where a setting was made: `file:line`, or a flag.
#[derive(Clone, Debug)]
pub(super) struct Origin {
    pub place: String,
    /// The legacy entry that stands for it.
    pub entry: Option<u32>,
}

impl Origin {
    pub fn new(place: impl Display) -> Self {
        Self { place: place.to_string(), entry: None }
    }
}

impl Display for Origin {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.place)?;
        self.entry.map_or(Ok(()), |entry| write!(formatter, ": entry {entry}"))
    }
}

/// A dotted key with its value.
#[derive(Clone, Debug)]
pub(super) struct Assignment {
    pub key: String,
    pub value: Value,
    pub origin: Origin,
}

impl Assignment {
    /// As [`nest`] takes it.
    pub fn pair(&self) -> (&str, &Value) {
        (&self.key, &self.value)
    }
}

/// The settings that differ from, or repeat, the defaults. A key occurs once.
#[derive(Clone, Debug, Default)]
pub(super) struct Layers {
    pub assignments: Vec<Assignment>,
    pub notes: Vec<String>,
}

impl Layers {
    /// Sets `key`; a table is set leaf by leaf.
    pub fn set(&mut self, key: &str, value: impl Into<Value>, origin: &Origin) {
        match value.into() {
            Value::Table(table) => {
                for (name, value) in leaves_to_set(&table) {
                    self.set(&format!("{key}.{name}"), value.clone(), origin);
                }
            }
            value => {
                if let Some(slot) = key.strip_suffix(".type") {
                    self.drop_foreign_options(slot, &value);
                }
                if key == "model" && self.get(key).is_some_and(|model| model.value != value) {
                    self.assignments.retain(|assignment| !four_fermion::belongs_to_one_model(assignment));
                }
                self.assignments.retain(|assignment| assignment.key != key);
                self.assignments.push(Assignment {
                    key: key.into(),
                    value: whole_if_possible(value),
                    origin: origin.clone(),
                });
            }
        }
    }

    /// Sets `key` below all other layers, unless one of them has it.
    pub fn set_default(&mut self, key: &str, value: Value, origin: Origin) {
        if self.get(key).is_none() {
            self.assignments.insert(0, Assignment { key: key.into(), value, origin });
        }
    }

    pub fn get(&self, key: &str) -> Option<&Assignment> {
        self.assignments.iter().find(|assignment| assignment.key == key)
    }

    /// A refusal of `key`, at the place that set it.
    pub fn refuse(&self, key: &str, problem: impl Display) -> Failure {
        let origin = self.get(key).map_or("the defaults".into(), |assignment| assignment.origin.to_string());
        Failure::input(origin, format!("`{key}` {problem}"))
    }

    /// When a part is replaced, the options that it had and the new one lacks go with it.
    /// An option that neither has stays, to be refused.
    fn drop_foreign_options(&mut self, slot: &str, new_type: &Value) {
        let (key, prefix) = (format!("{slot}.type"), format!("{slot}."));
        let old_type = self.get(&key).map(|assignment| assignment.value.clone());
        if !self
            .assignments
            .iter()
            .any(|assignment| assignment.key.starts_with(&prefix) && assignment.key != key)
        {
            return;
        }
        let keys_with = |kind: Option<&Value>| -> Vec<String> {
            let card = Card::from_table(nest(kind.map(|kind| (key.as_str(), kind))));
            card.map(|card| leaves(&card.table()).into_iter().map(|(key, _)| key).collect())
                .unwrap_or_default()
        };
        let (old, new) = (keys_with(old_type.as_ref()), keys_with(Some(new_type)));
        self.assignments.retain(|Assignment { key, .. }| {
            !(key.starts_with(&prefix) && old.contains(key) && !new.contains(key))
        });
    }
}

/// `1e6` may stand for a count, and a real setting takes an integer anyway.
fn whole_if_possible(value: Value) -> Value {
    match value {
        Value::Float(real) if real.fract() == 0.0 && real.abs() < 1e15 => Value::Integer(real as i64),
        other => other,
    }
}

/// The nested table of dotted keys. Where a key is both a value and a table, the later wins.
pub(super) fn nest<'a>(assignments: impl IntoIterator<Item = (&'a str, &'a Value)>) -> Table {
    fn insert(table: &mut Table, key: &str, value: &Value) {
        let Some((name, rest)) = key.split_once('.') else {
            table.insert(key.into(), value.clone());
            return;
        };
        let mut inner = table.get(name).and_then(Value::as_table).cloned().unwrap_or_default();
        insert(&mut inner, rest, value);
        table.insert(name.into(), inner.into());
    }
    let mut table = Table::new();
    assignments.into_iter().for_each(|(key, value)| insert(&mut table, key, value));
    table
}

/// The [`leaves`] in the order in which to set them. The model and the types come first, since changing one drops
/// options.
pub(super) fn leaves_to_set(table: &Table) -> Vec<(String, &Value)> {
    let mut leaves = leaves(table);
    leaves.sort_by_key(|(key, _)| (key != "model", key.rsplit('.').next() != Some("type")));
    leaves
}

/// The values of a nested table, by dotted key.
pub(super) fn leaves(table: &Table) -> Vec<(String, &Value)> {
    let mut found = Vec::new();
    for (name, value) in table {
        match value {
            Value::Table(inner) => {
                found.extend(leaves(inner).into_iter().map(|(key, value)| (format!("{name}.{key}"), value)))
            }
            _ => found.push((name.clone(), value)),
        }
    }
    found
}
