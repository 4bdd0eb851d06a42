//! `diboson components`.

use std::fmt::Write;

use diboson_analysis::Histogram;
use diboson_framework::{Kind, PartInfo, Selection, Slot};
use toml::Table;

use crate::tables::contents::{Contents, DEFAULT_MODEL};
use crate::tables::dotted::is_within;
use crate::tables::registry;
use crate::tables::slots::{default_options, default_options_within, parts_for};

/// The models, and each table that holds a part, with the parts that fit and their options.
pub(super) fn list() -> String {
    let mut names = registry::models().to_vec();
    names.sort_by_key(|&name| name != DEFAULT_MODEL);
    let models: Vec<Contents> = names.into_iter().flat_map(Contents::of_model).collect();

    let mut text = String::from("Choose a model with `model = \"NAME\"` at the top of the card.\n\n");
    for Contents { model, .. } in &models {
        let _ = writeln!(text, "  {:16} {}", model.typetag_name(), model.info().title);
    }
    if let Some(Contents { model, .. }) = models.first() {
        text += "\nChoose a set of parameters with `inputs = \"NAME\"`. Other settings of that card or later ones win.\n\n";
        for (name, settings) in model.info().input_sets {
            let settings =
                if settings.is_empty() { "the defaults".into() } else { settings.replace(',', ", ") };
            let _ = writeln!(text, "  {name:16} {settings}");
        }
    }
    text += "\nChoose a part with `type = \"NAME\"` in its table, or with --set TABLE.type=NAME.\n";
    for slot in all_slots(&models) {
        write_slot(&mut text, &slot, &models);
    }
    write_keys(&mut text, "In the table of any histogram", Histogram::KEYS);
    write_keys(&mut text, "In each table [select.NAME], a cut in any model", Selection::KEYS);

    // `diboson card` explains the keys of the default model.
    let usual = models[0].model.info().keys;
    for Contents { model, .. } in &models[1..] {
        let mut keys = model.info().keys;
        keys.retain(|key| !usual.contains(key));
        write_keys(&mut text, &format!("With model = \"{}\"", model.typetag_name()), &keys);
    }
    text
}

fn is_same(first: &Slot, second: &Slot) -> bool {
    first.name == second.name && first.kind == second.kind
}

/// The slots of all `models`, each once: first the models' own, then the afterburners and the histograms.
fn all_slots(models: &[Contents]) -> Vec<Slot> {
    let mut slots: Vec<Slot> = Vec::new();
    for slot in models.iter().flat_map(Contents::slots) {
        if !slots.iter().any(|known| is_same(known, &slot)) {
            slots.push(slot);
        }
    }
    slots.sort_by_key(|slot| matches!(slot.kind, Kind::Afterburner | Kind::Observable));
    slots
}

fn write_slot(text: &mut String, slot: &Slot, models: &[Contents]) {
    let has_slot = |contents: &&Contents| contents.slots().iter().any(|own| is_same(own, slot));
    let owners: Vec<&str> =
        models.iter().filter(has_slot).map(|contents| contents.model.typetag_name()).collect();
    let only = if owners.len() == models.len() {
        String::new()
    } else {
        format!(" (only in {})", owners.join(", "))
    };
    let _ = writeln!(text, "\n[{}]  {}: {}{only}", slot.name, slot.kind.name(), slot.job);
    for part in parts_for(slot) {
        write_part(text, part, &default_options(owners[0], slot, part.name));
    }
    if slot.optional {
        let _ = writeln!(text, "  {:16} none", "off");
    }

    // The parts that a part of this slot may have.
    let mut last_path = "";
    for part in PartInfo::all() {
        let Some(&path) = part.slots.iter().find(|path| **path != slot.name && is_within(path, slot.name))
        else {
            continue;
        };
        if path != std::mem::replace(&mut last_path, path) {
            let _ = writeln!(text, "\n[{path}]  {}: a part of that part, or off", part.kind);
        }
        write_part(text, part, &default_options_within(owners[0], path, part.name));
    }
}

fn write_part(text: &mut String, part: &PartInfo, defaults: &Table) {
    let _ = writeln!(text, "  {:16} {}", part.name, part.summary);
    for (option, meaning) in part.options {
        let default = defaults.get(*option).map(|value| format!(" = {value}")).unwrap_or_default();
        let _ = writeln!(text, "      {option}{default}: {meaning}");
    }
}

fn write_keys(text: &mut String, heading: &str, keys: &[(&str, &str)]) {
    let _ = writeln!(text, "\n{heading}:");
    for (key, meaning) in keys {
        let _ = writeln!(text, "  {key:16} {meaning}");
    }
}
