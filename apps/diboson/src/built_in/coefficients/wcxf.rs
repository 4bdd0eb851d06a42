//! The exchange format WCxf, in YAML or JSON (Aebischer et al., Comput. Phys. Commun. 232 (2018) 71).
//!
//! It lists C = c/Λ² for each choice of flavours, and each operator once. So one of our coefficients stands for several
//! entries, which must agree.

use std::collections::BTreeMap;

use yaml_rust2::{Yaml, YamlLoader};

use super::values::{Coefficients, lacking};
use crate::failure::Failure;
use crate::text;

/// The Λ in GeV that the coefficients are given for.
const LAMBDA: f64 = 1000.0;
/// Entries agree if they differ by less than this share, which allows for rounding in the file.
const ROUNDING: f64 = 1e-5;
/// The parser copies what each alias stands for, so a few lines with many of them could fill the memory.
const MOST_ALIASES: usize = 10;

/// Our name and WCxf's, for the operators without fermions, with one current and with two different ones.
const BOSONIC: [(&str, &str); 10] = [
    ("cW", "W"),
    ("cWtil", "Wtilde"),
    ("cHW", "phiW"),
    ("cHWtil", "phiWtilde"),
    ("cHB", "phiB"),
    ("cHBtil", "phiBtilde"),
    ("cHWB", "phiWB"),
    ("cHWBtil", "phiWtildeB"),
    ("cHbox", "phiBox"),
    ("cHD", "phiD"),
];
const ONE_CURRENT: [(&str, &str); 7] = [
    ("cHl1", "phil1"),
    ("cHl3", "phil3"),
    ("cHe", "phie"),
    ("cHq1", "phiq1"),
    ("cHq3", "phiq3"),
    ("cHu", "phiu"),
    ("cHd", "phid"),
];
const TWO_CURRENTS: [(&str, &str); 8] = [
    ("clq1", "lq1"),
    ("clq3", "lq3"),
    ("ceu", "eu"),
    ("ced", "ed"),
    ("cle", "le"),
    ("clu", "lu"),
    ("cld", "ld"),
    ("cqe", "qe"),
];

/// A share of one of our coefficients in an entry.
struct Share {
    ours: &'static str,
    entry: String,
    factor: f64,
}

/// All of them. The first entry of each coefficient has no other.
fn shares() -> Vec<Share> {
    let mut shares = Vec::new();
    let mut add = |ours, entry, factor| shares.push(Share { ours, entry, factor });
    BOSONIC.into_iter().for_each(|(ours, theirs)| add(ours, theirs.into(), 1.0));
    // Two equal currents have the entries of p < r alone, which count for both orders.
    for [p, r] in [[1, 2], [1, 3], [2, 3]] {
        add("cll", format!("ll_{p}{p}{r}{r}"), 2.0);
        add("cll1", format!("ll_{p}{r}{r}{p}"), 2.0);
        add("cee", format!("ee_{p}{p}{r}{r}"), 2.0);
    }
    for p in 1..=3 {
        for (ours, theirs) in [("cll", "ll"), ("cll1", "ll"), ("cee", "ee")] {
            add(ours, format!("{theirs}_{p}{p}{p}{p}"), 1.0);
        }
        ONE_CURRENT.into_iter().for_each(|(ours, theirs)| add(ours, format!("{theirs}_{p}{p}"), 1.0));
        for r in 1..=3 {
            TWO_CURRENTS
                .into_iter()
                .for_each(|(ours, theirs)| add(ours, format!("{theirs}_{p}{p}{r}{r}"), 1.0));
        }
    }
    shares
}

pub(super) fn recognises(text: &str) -> bool {
    let opens_yaml = |line: &str| ["eft:", "basis:", "values:"].iter().any(|key| line.starts_with(key));
    text.trim_start().starts_with('{') || text.lines().any(opens_yaml)
}

fn number(value: &Yaml) -> Option<f64> {
    match value {
        Yaml::Integer(whole) => Some(*whole as f64),
        Yaml::Real(word) | Yaml::String(word) => text::number(word),
        _ => None,
    }
}

/// The real and the imaginary part of a number, or of a table with `Re` and `Im`.
fn complex(value: &Yaml) -> Option<[f64; 2]> {
    let Some(table) = value.as_hash() else { return Some([number(value)?, 0.0]) };
    let mut parts = [0.0; 2];
    for (key, part) in table {
        parts[["Re", "Im"].iter().position(|&known| key.as_str() == Some(known))?] = number(part)?;
    }
    Some(parts)
}

/// The entries of the `document` that are not zero, or what is wrong with it.
fn entries(document: &Yaml) -> Result<BTreeMap<&str, f64>, String> {
    for (key, allowed) in [("eft", &["SMEFT"][..]), ("basis", &["Warsaw", "Warsaw up"])] {
        match document[key].as_str() {
            Some(given) if allowed.contains(&given) => {}
            Some(given) => {
                return Err(format!("has the {key} \"{given}\", but must have \"{}\"", allowed[0]));
            }
            None => return Err(format!("is no WCxf file, since it lacks `{key}`")),
        }
    }
    let mut entries = BTreeMap::new();
    for (key, value) in document["values"].as_hash().ok_or("lacks the table `values`")? {
        let key = key.as_str().ok_or("has an entry in `values` whose name is no text")?;
        let [real, imaginary] = complex(value).ok_or_else(|| format!("has no number for {key}"))?;
        if imaginary != 0.0 {
            return Err(format!("has an imaginary part in {key}, but all coefficients of diboson are real"));
        }
        entries.extend((real != 0.0).then_some((key, real)));
    }
    Ok(entries)
}

pub(super) fn read(text: &str, name: &str) -> Result<Coefficients, Failure> {
    let refuse = |problem: String| Failure::input(name, problem);
    if text.split('*').skip(1).filter(|rest| rest.starts_with(char::is_alphanumeric)).count() > MOST_ALIASES {
        return Err(refuse(format!("has more than {MOST_ALIASES} YAML aliases; write the numbers out")));
    }
    let documents = YamlLoader::load_from_str(text)
        .map_err(|error| refuse(format!("is neither YAML nor JSON: {error}")))?;
    let [document] = &documents[..] else { return Err(refuse("must hold one set of coefficients".into())) };
    let given = entries(document).map_err(refuse)?;

    let shares = shares();
    if let Some(yukawa) = given.keys().find(|entry| entry.starts_with("dphi_")) {
        return Err(refuse(format!(
            "has {yukawa}, which depends on the Yukawa matrix: set `smeft.cdH` in its place"
        )));
    }
    let unknown: Vec<&str> =
        given.keys().copied().filter(|&entry| shares.iter().all(|share| share.entry != entry)).collect();
    if !unknown.is_empty() {
        return Err(lacking(name, &unknown));
    }

    let value_of = |entry: &str| given.get(entry).copied().unwrap_or_default();
    let mut values = BTreeMap::new();
    for share in &shares {
        values.entry(share.ours).or_insert(value_of(&share.entry) / share.factor);
    }
    for Share { entry, ours, .. } in &shares {
        let terms = || {
            shares.iter().filter(|share| share.entry == *entry).map(|share| share.factor * values[share.ours])
        };
        let expected: f64 = terms().sum();
        if (value_of(entry) - expected).abs() > ROUNDING * terms().map(f64::abs).sum::<f64>() {
            let first = &shares.iter().find(|share| share.ours == *ours).expect("this is one").entry;
            return Err(refuse(format!(
                "has {entry} = {:e}, but diboson treats all generations alike: {first} = {:e} needs it to be {expected:e}",
                value_of(entry),
                value_of(first)
            )));
        }
    }
    values.values_mut().for_each(|value| *value *= LAMBDA * LAMBDA);
    let note = format!("the coefficients of {name} are used as they are, without running from its scale");
    Ok(Coefficients { values, lambda: LAMBDA, note })
}
