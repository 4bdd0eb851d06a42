//! A card as TOML with the meaning of each key.

use std::fmt::Write;

use diboson_analysis::Histogram;
use diboson_framework::PartInfo;
use toml::{Table, Value};

use super::keys::{COUPLING_SETS, KEYS, NO_YES, coupling};
use super::slots::slot_of;
use super::{Card, FOUR_FERMION_KEYS};

/// Comments start in this column, if the line leaves room.
const COMMENT_COLUMN: usize = 32;

impl Card {
    /// The whole card as commented TOML, which reads back as the same card.
    pub fn to_toml(&self) -> String {
        let mut text =
            String::from("# A diboson card. A number in brackets is the entry of a legacy card.\n");
        write_table(&mut text, "", &self.table());
        text
    }
}

fn write_table(text: &mut String, prefix: &str, table: &Table) {
    let kind = table.get("type").and_then(Value::as_str);
    let part = slot_of(prefix).zip(kind).and_then(|(slot, name)| PartInfo::find(slot.kind, name));
    for (name, value) in table.iter().filter(|(_, value)| !value.is_table()) {
        let line = format!("{} = {}", spelled_key(name), spelled(value));
        let line = format!("{line:COMMENT_COLUMN$} # {}", meaning(&format!("{prefix}{name}"), name, part));
        let _ = writeln!(text, "{}", line.trim_end().trim_end_matches('#').trim_end());
    }
    for (name, inner) in table.iter().filter_map(|(name, value)| Some((name, value.as_table()?))) {
        let path = format!("{prefix}{}", spelled_key(name));
        if inner.is_empty() || inner.values().any(|value| !value.is_table()) {
            let job =
                slot_of(&path).map(|slot| format!("# {}: {}\n", slot.kind, slot.job)).unwrap_or_default();
            let _ = write!(text, "\n{job}[{path}]\n");
        }
        write_table(text, &format!("{path}."), inner);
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

fn meaning(path: &str, name: &str, part: Option<&PartInfo>) -> String {
    let of_part = part.and_then(|part| {
        let option = part.options.iter().find(|(option, _)| *option == name).map(|(_, meaning)| *meaning);
        option.or((name == "type").then_some(part.summary))
    });
    if let Some(key) = KEYS.iter().find(|key| key.path == path) {
        let choices = match key.choices.1 {
            [] | NO_YES => String::new(),
            _ if of_part.is_some() => String::new(),
            choices => format!(": {}", choices.join(", ")),
        };
        return format!("[{}] {}{choices}", key.entry, of_part.unwrap_or(key.meaning));
    }
    if let Some((_, meaning)) = FOUR_FERMION_KEYS.iter().find(|(key, _)| *key == path) {
        return (*meaning).into();
    }
    if let Some((_, meaning)) =
        Histogram::KEYS.iter().find(|(key, _)| *key == name && path.starts_with("histograms."))
    {
        return (*meaning).into();
    }
    match path {
        "run.default_histograms" => "whether the default set of histograms is filled".into(),
        "model" => "ww, or four-fermion".into(),
        "run.standard_weights" => "whether events have the lower orders as parallel weights".into(),
        "beams.electron_polarisation" | "beams.positron_polarisation" => {
            "from -1 (left-handed) to 1 (right-handed)".into()
        }
        "format" => "version of the card format".into(),
        "couplings.type" => format!("[1043] triple gauge couplings: {}", COUPLING_SETS.join(", ")),
        _ => match (0..100).find(|&entry| coupling(entry).is_some_and(|(_, key)| key == path)) {
            Some(entry) => format!("[{entry}]"),
            None => of_part.unwrap_or_default().into(),
        },
    }
}
