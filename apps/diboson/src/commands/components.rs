//! `diboson components`.

use std::fmt::Write;

use diboson_analysis::Histogram;

use crate::card::{FOUR_FERMION_KEYS, SLOTS, parts_for};

/// Each table of the card that holds a part, with the parts that fit and their options.
pub(super) fn list() -> String {
    let mut text =
        String::from("Choose a part with `type = \"NAME\"` in its table, or with --set TABLE.type=NAME.\n");
    for slot in SLOTS {
        let _ = writeln!(text, "\n[{}]  {}: {}", slot.name, slot.kind, slot.job);
        for (part, defaults) in parts_for(slot) {
            let _ = writeln!(text, "  {:16} {}", part.name, part.summary);
            for (option, meaning) in part.options {
                let default = defaults.get(*option).map(|value| format!(" = {value}")).unwrap_or_default();
                let _ = writeln!(text, "      {option}{default}: {meaning}");
            }
        }
        if slot.optional {
            let _ = writeln!(text, "  {:16} none", "off");
        }
    }
    for (heading, keys) in [
        ("In the table of any histogram", Histogram::KEYS),
        ("With model = \"four-fermion\", at the top of the card", &FOUR_FERMION_KEYS[..]),
    ] {
        let _ = writeln!(text, "\n{heading}:");
        for (key, meaning) in keys {
            let _ = writeln!(text, "  {key:16} {meaning}");
        }
    }
    text
}
