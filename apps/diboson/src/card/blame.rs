//! Finding the one setting for which a card cannot be made, and saying what is wrong with it.

use diboson_analysis::Histogram;
use toml::{Table, Value};

use super::Card;
use super::layers::{Assignment, Layers, leaves, nest};
use crate::Failure;
use crate::failure::suggestion;

/// Finds the setting that the card cannot take, by trying each alone with the type of its part.
pub(super) fn blame(layers: &Layers) -> Option<Failure> {
    layers.assignments.iter().find_map(|assignment| {
        let Assignment { key, value, .. } = assignment;
        let is_its_type = |other: &&Assignment| {
            other.key == "model" || other.key.strip_suffix("type").is_some_and(|slot| key.starts_with(slot))
        };
        let context = || layers.assignments.iter().filter(is_its_type).map(Assignment::pair);
        let error = Card::from_table(nest(context().chain([assignment.pair()]))).err()?;
        let message = error.message().trim_end();
        if message.starts_with("missing field") {
            return None;
        }
        let known = Card::from_table(nest(context())).map(|card| card.table()).unwrap_or_default();
        let known_keys: Vec<String> = leaves(&known).into_iter().map(|(key, _)| key).collect();
        if message.starts_with("unknown field") || message.starts_with("unexpected key") {
            return Some(unknown_key(layers, key, &known, &known_keys));
        }
        let help = known_keys
            .contains(&format!("{key}.type"))
            .then(|| format!("to choose a part, set `{key}.type`"));
        Some(layers.refuse(key, format!("cannot be {value}: {message}")).with_help(help))
    })
}

fn unknown_key(layers: &Layers, key: &str, known: &Table, known_keys: &[String]) -> Failure {
    let (mut table, mut path) = (known, Vec::new());
    for name in key.split('.') {
        let Some(inner) = table.get(name).and_then(Value::as_table) else { break };
        table = inner;
        path.push(name);
    }
    let owner = match table.get("type") {
        Some(kind) => format!("[{}] of type {kind}", path.join(".")),
        None if path.is_empty() => "a card".into(),
        None => format!("[{}]", path.join(".")),
    };
    let mut allowed: Vec<&str> = table.keys().map(String::as_str).collect();
    if let ["histograms", _] = path[..] {
        allowed.extend(Histogram::KEYS.iter().map(|&(key, _)| key).filter(|&key| !table.contains_key(key)));
    }
    let allowed = allowed.join(", ");
    let elsewhere = known_keys
        .iter()
        .find(|known| known.ends_with(&format!(".{key}")))
        .map(|known| format!("did you mean `{known}`?"));
    let help = elsewhere.or_else(|| suggestion(key, known_keys.iter().map(String::as_str)));
    layers.refuse(key, format!("is an unknown key; {owner} has: {allowed}")).with_help(help)
}
