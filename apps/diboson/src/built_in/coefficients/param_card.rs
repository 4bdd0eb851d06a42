//! The `param_card.dat` of SMEFTsim 3.
//!
//! The numbers of its entries depend on the flavour symmetry of the model, so the name in each comment is read.

use std::collections::BTreeMap;

use diboson_four_fermion::Smeft;

use super::values::{Coefficients, lacking};
use crate::failure::Failure;
use crate::text;

/// The names that SMEFTsim has in place of ours.
const RENAMED: [(&str, &str); 2] = [("cHDD", "cHD"), ("cdHRe", "cdH")];
/// MadGraph writes 10⁻⁹⁹ for a zero that it is not to drop from the model.
const ZERO: f64 = 1e-90;

/// The name of the block that a `line` opens, in lower case.
fn block_of(line: &str) -> Option<String> {
    let mut words = line.split('#').next()?.split_whitespace().map(str::to_lowercase);
    match words.next()?.as_str() {
        "block" => words.next().filter(|name| name != "="),
        "decay" => Some(String::new()),
        _ => None,
    }
}

pub(super) fn recognises(text: &str) -> bool {
    text.lines().filter_map(block_of).any(|name| name.starts_with("smeft") || name == "mass")
}

/// Our name for SMEFTsim's, which MadGraph may have put in lower case.
fn our_name(theirs: &str) -> Option<&'static str> {
    let same = Smeft::NAMES.into_iter().filter(|name| RENAMED.iter().all(|(_, ours)| ours != name));
    let mut all = RENAMED.into_iter().chain(same.map(|name| (name, name)));
    let found = all.find(|(known, _)| known.eq_ignore_ascii_case(theirs));
    // In SMEFTsim's other flavour symmetries, cHQ1 and the like are those of the third generation alone.
    found.filter(|(known, _)| known.contains('Q') == theirs.contains('Q')).map(|(_, ours)| ours)
}

pub(super) fn read(text: &str, name: &str) -> Result<Coefficients, Failure> {
    let mut values = BTreeMap::new();
    let mut lambda = None;
    let mut unknown = Vec::new();
    let mut block = String::new();
    let mut has_third_generation = false;
    for (number, line) in (1..).zip(text.lines()) {
        let refuse = |problem: String| Failure::input(format!("{name}:{number}"), problem);
        let (entry, comment) = line.split_once('#').unwrap_or((line, ""));
        if let Some(opened) = block_of(line) {
            block = opened;
            continue;
        }
        let words: Vec<&str> = entry.split_whitespace().collect();
        let (true, Some(word)) = (block.starts_with("smeft"), words.last()) else { continue };
        if words.len() < 2 {
            return Err(refuse("an entry needs its number and its value".into()));
        }
        let value = text::number(word).ok_or_else(|| refuse(text::not_a_number(word)))?;
        let theirs = comment.split_whitespace().next().unwrap_or_default();
        has_third_generation |= theirs.eq_ignore_ascii_case("cHj1") || theirs.eq_ignore_ascii_case("cHj3");
        if block == "smeftcutoff" {
            lambda = Some(value);
        } else if let Some(ours) = our_name(theirs) {
            if values.insert(ours, if value.abs() < ZERO { 0.0 } else { value }).is_some() {
                return Err(refuse(format!("{theirs} is given twice")));
            }
        } else if value.abs() >= ZERO && theirs.is_empty() {
            return Err(refuse(
                "the entry needs the name of its coefficient as a comment, such as `# cHWB`".into(),
            ));
        } else if value.abs() >= ZERO {
            unknown.push(theirs);
        }
    }

    if !unknown.is_empty() {
        return Err(lacking(name, &unknown));
    }
    let of_quarks = ["cHq1", "cHq3", "cHu", "cHd", "cdH", "clq1", "clq3", "ceu", "ced", "clu", "cld", "cqe"];
    if let Some(quarks) = of_quarks
        .iter()
        .find(|&name| has_third_generation && values.get(name).is_some_and(|&value| value != 0.0))
    {
        let problem = format!(
            "sets the top and the bottom quark apart, but diboson's {quarks} is that of all generations"
        );
        return Err(Failure::input(name, problem)
            .with_help(Some("use the card of a SMEFTsim model with U35 in its name".into())));
    }
    if values.is_empty() {
        return Err(Failure::input(
            name,
            "is a param_card.dat without SMEFTsim's coefficients in a `Block SMEFT`",
        ));
    }
    let lambda =
        lambda.ok_or_else(|| Failure::input(name, "lacks the scale Λ, which `Block SMEFTcutoff` holds"))?;
    let note = format!(
        "of {name}, only the coefficients and Λ are read; masses, widths and other inputs are those of the card"
    );
    Ok(Coefficients { values, lambda, note })
}
