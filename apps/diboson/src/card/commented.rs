//! A card as TOML with the meaning of each key.

use std::fmt::Write;

use diboson_analysis::Histogram;
use diboson_framework::{PartInfo, Selection, Slot};
use toml::{Table, Value};

use super::resolved::Card;
use crate::built_in::legacy_keys::entry_of;
use crate::tables::contents::SELECT;
use crate::tables::dotted::head;
use crate::tables::slots::slot_of;
use crate::tables::{registry, run};

/// Comments start in this column, if the line leaves room.
const COMMENT_COLUMN: usize = 32;

impl Card {
    /// The whole card as commented TOML, which reads back as the same card.
    pub fn to_toml(&self) -> String {
        let mut text =
            String::from("# A diboson card. A number in brackets is the entry of a legacy card.\n");
        let contents = self.contents();
        let keys = [run::KEYS, &contents.model.info().keys].concat();
        Glossary { slots: contents.slots(), keys }.write_table(&mut text, "", &self.table());
        text
    }
}

/// What the tables and the keys of one model mean.
struct Glossary {
    slots: Vec<Slot>,
    keys: Vec<(&'static str, &'static str)>,
}

impl Glossary {
    fn write_table(&self, text: &mut String, prefix: &str, table: &Table) {
        let chosen = table.get("type").and_then(Value::as_str);
        let slot = slot_of(&self.slots, prefix);
        let of_slot = slot.zip(chosen).and_then(|(slot, name)| PartInfo::find(slot.kind.name(), name));
        let is_inner = |part: &&PartInfo| {
            Some(part.name) == chosen && part.slots.contains(&prefix.trim_end_matches('.'))
        };
        let part = PartInfo::all().into_iter().find(is_inner).or(of_slot);
        for (name, value) in table.iter().filter(|(_, value)| !value.is_table()) {
            let key = format!("{prefix}{name}");
            let entry = entry_of(&key).map(|entry| format!("[{entry}] ")).unwrap_or_default();
            let line = format!("{} = {}", spelled_key(name), spelled(value));
            let line = format!("{line:COMMENT_COLUMN$} # {entry}{}", self.meaning(&key, name, part));
            let _ = writeln!(text, "{}", line.trim_end().trim_end_matches('#').trim_end());
        }
        for (name, inner) in table.iter().filter_map(|(name, value)| Some((name, value.as_table()?))) {
            let path = format!("{prefix}{}", spelled_key(name));
            if inner.is_empty() || inner.values().any(|value| !value.is_table()) {
                let is_own = |slot: &&Slot| slot.named || slot.name == path;
                let job = slot_of(&self.slots, &path)
                    .filter(is_own)
                    .map(|slot| format!("# {}: {}\n", slot.kind.name(), slot.job));
                let _ = write!(text, "\n{}[{path}]\n", job.unwrap_or_default());
            }
            self.write_table(text, &format!("{path}."), inner);
        }
    }

    /// The meaning of the dotted `key`, whose last `name` may be an option of `part`.
    fn meaning(&self, key: &str, name: &str, part: Option<&PartInfo>) -> String {
        if key == "model" {
            return format!("one of: {}", registry::models().join(", "));
        }
        let find = |keys: &[(&str, &'static str)], wanted: &str| {
            keys.iter().find(|(known, _)| *known == wanted).map(|&(_, meaning)| meaning)
        };
        let of_histogram = find(Histogram::KEYS, name).filter(|_| key.starts_with("histograms."));
        let of_cut = find(Selection::KEYS, name).filter(|_| head(key) == SELECT);
        let of_part =
            part.and_then(|part| if name == "type" { Some(part.summary) } else { find(part.options, name) });
        of_histogram.or(of_cut).or(of_part).or(find(&self.keys, key)).unwrap_or_default().into()
    }
}

/// A key as TOML, in quotes if it needs them.
fn spelled_key(name: &str) -> String {
    let line = Table::from_iter([(name.into(), Value::from(0))]).to_string();
    line.trim_end().trim_end_matches(" = 0").into()
}

/// A value as TOML, with an exponent where that is easier to read.
fn spelled(value: &Value) -> String {
    value.as_float().map_or_else(|| value.to_string(), |real| format!("{real:?}"))
}
