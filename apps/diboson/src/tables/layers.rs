//! Settings laid over one another, each remembered with its origin.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use diboson_framework::Remark;
use toml::Value;

use super::contents::{Contents, DEFAULT_MODEL};
use super::dotted::{head, is_choice, leaves, leaves_to_set, lookup, nest};
use crate::failure::Failure;

/// Where a setting was made: `file:line`, or a flag.
#[derive(Clone, Debug)]
pub struct Origin {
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
pub struct Assignment {
    pub key: String,
    pub value: Value,
    pub origin: Origin,
    /// It rises with each setting, and is zero for a default.
    turn: usize,
}

impl Assignment {
    /// As [`nest`] takes it.
    pub fn pair(&self) -> (&str, &Value) {
        (&self.key, &self.value)
    }
}

/// The settings that differ from, or repeat, the defaults. A key occurs once.
#[derive(Clone, Debug, Default)]
pub struct Layers {
    assignments: BTreeMap<String, Assignment>,
    turns: usize,
    pub remarks: Vec<Remark>,
}

impl Layers {
    /// Sets `key`; a table is set leaf by leaf.
    pub fn set(&mut self, key: &str, value: impl Into<Value>, origin: &Origin) {
        let value = value.into();
        if let Value::Table(table) = &value {
            for (name, value) in leaves_to_set(table) {
                self.set(&format!("{key}.{name}"), value.clone(), origin);
            }
            return;
        }
        if let Some(slot) = key.strip_suffix(".type") {
            self.drop_options_of_old_part(slot, &value);
        }
        if key == "model" && self.get(key).is_some_and(|old| old.value != value) {
            self.drop_settings_of_old_model(&value);
        }
        self.turns += 1;
        let value = whole_if_possible(value);
        let assignment = Assignment { key: key.into(), value, origin: origin.clone(), turn: self.turns };
        self.assignments.insert(key.into(), assignment);
    }

    /// Sets `key` below all other layers, unless one of them has it.
    pub fn set_default(&mut self, key: &str, value: Value) {
        let default = Assignment { key: key.into(), value, origin: Origin::new("the defaults"), turn: 0 };
        self.assignments.entry(key.into()).or_insert(default);
    }

    pub fn get(&self, key: &str) -> Option<&Assignment> {
        self.assignments.get(key)
    }

    /// All assignments, the earliest first.
    pub fn in_order(&self) -> Vec<&Assignment> {
        let mut all: Vec<_> = self.assignments.values().collect();
        all.sort_by_key(|assignment| assignment.turn);
        all
    }

    /// Keeps only the assignments that `wanted` accepts.
    pub fn retain(&mut self, mut wanted: impl FnMut(&Assignment) -> bool) {
        self.assignments.retain(|_, assignment| wanted(assignment));
    }

    /// The value of the key `model`.
    pub fn model(&self) -> Value {
        self.get("model").map_or(DEFAULT_MODEL.into(), |model| model.value.clone())
    }

    /// A refusal of `key`, at the place that set it.
    pub fn refuse(&self, key: &str, problem: impl Display) -> Failure {
        let origin = self.get(key).map_or("the defaults".into(), |assignment| assignment.origin.to_string());
        Failure::input(origin, format!("`{key}` {problem}"))
    }

    /// When a part is replaced, the options that it had and the new one lacks go with it.
    /// An option that neither has stays, to be refused.
    fn drop_options_of_old_part(&mut self, slot: &str, new_type: &Value) {
        let type_key = format!("{slot}.type");
        let prefix = format!("{slot}.");
        let in_slot = self.assignments.range(prefix.clone()..).map(|(key, _)| key);
        let options: Vec<String> = in_slot
            .take_while(|key| key.starts_with(&prefix))
            .filter(|key| **key != type_key)
            .cloned()
            .collect();
        if options.is_empty() {
            return;
        }
        let model = self.model();
        // The parts of a part, and the part that holds this one, decide too which options there are.
        let choice = |key: &String| self.get(key).filter(|_| is_choice(key)).map(Assignment::pair);
        let inner: Vec<(&str, &Value)> = options.iter().filter_map(choice).collect();
        let owner_key = slot.rsplit_once('.').map(|(owner, _)| format!("{owner}.type")).unwrap_or_default();
        let defaults = Contents::of_model(model.clone()).map(|contents| contents.table()).unwrap_or_default();
        let outer =
            choice(&owner_key).or(lookup(&defaults, &owner_key).map(|part| (owner_key.as_str(), part)));
        let keys_with = |part: Option<&Value>, inner: &[(&str, &Value)]| -> Vec<String> {
            let own = part.or(lookup(&defaults, &type_key)).map(|part| (type_key.as_str(), part));
            let choices =
                [("model", &model)].into_iter().chain(outer).chain(own).chain(inner.iter().copied());
            let table = Contents::read(nest(choices)).map(|contents| contents.table()).unwrap_or_default();
            leaves(&table).into_iter().map(|(key, _)| key).collect()
        };
        let old = keys_with(self.get(&type_key).map(|assignment| &assignment.value), &inner);
        let new = [keys_with(Some(new_type), &[]), keys_with(Some(new_type), &inner)].concat();
        for key in options.iter().filter(|key| old.contains(key) && !new.contains(key)) {
            self.assignments.remove(key);
        }
    }

    /// When the model is replaced, what belongs to the old one alone goes with it: the tables and the slots that
    /// the new one lacks, and the parts that every model must have but makes for itself, such as its sampler.
    fn drop_settings_of_old_model(&mut self, new_model: &Value) {
        let (Ok(old), Ok(new)) = (Contents::of_model(self.model()), Contents::of_model(new_model.clone()))
        else {
            return;
        };
        let (old_table, new_table) = (old.table(), new.table());
        let new_slots = new.slots();
        let mut gone: Vec<&str> =
            old_table.keys().filter(|name| !new_table.contains_key(*name)).map(String::as_str).collect();
        for slot in old.slots() {
            let type_key = format!("{}.type", slot.name);
            let has_own_part =
                !slot.optional && lookup(&old_table, &type_key) != lookup(&new_table, &type_key);
            if has_own_part || new_slots.iter().all(|other| other.name != slot.name) {
                gone.push(slot.name);
            }
        }
        self.retain(|assignment| !gone.contains(&head(&assignment.key)));
    }
}

/// `1e6` may stand for a count, and a real setting takes an integer anyway.
fn whole_if_possible(value: Value) -> Value {
    match value {
        Value::Float(real) if real.fract() == 0.0 && real.abs() < 1e15 => Value::Integer(real as i64),
        other => other,
    }
}
