//! Histograms in the text format of YODA 2.

use diboson_framework::{Estimate, Result};
use serde_json::Value;

use crate::histograms::FORMAT;
use crate::{Bins, Distribution, RunSummary};

const ERROR_COLUMNS: &str = "ErrorLabels: [\"stats\"]\n# value\terrDn(1)\terrUp(1)\n";
/// An open-ended bin has no density.
const NO_DENSITY: &str = "nan\t---\t---\n";

/// The YODA file of a run's JSON `summary`, laid out as Rivet's.
///
/// `/diboson/NAME` is an `Estimate1D` of dσ/dx in pb per unit, and `/_XSEC` the cross section. Each is repeated
/// as `PATH[WEIGHT]` for every parallel weight.
pub fn yoda(summary: &Value) -> Result<String> {
    let run = RunSummary::read(summary)?;
    let mut text = String::new();
    for (suffix, &sigma) in every_weight(&run.cross_section_pb, &run.weights) {
        text +=
            &object("Estimate0D", &format!("/_XSEC{suffix}"), "", &format!("{ERROR_COLUMNS}{}", row(sigma)));
    }
    for (name, distribution) in &run.histograms.distributions {
        for (suffix, bins) in every_weight(&distribution.cross_section_pb, &distribution.weights) {
            text += &histogram(&format!("/diboson/{name}{suffix}"), distribution, bins);
        }
    }
    Ok(text)
}

/// The main weight and the parallel ones, each with the ending of its paths.
fn every_weight<'a, T>(main: &'a T, parallel: &'a [(String, T)]) -> impl Iterator<Item = (String, &'a T)> {
    let breaks_path = |c: char| c.is_whitespace() || c.is_control() || "[]/:#".contains(c);
    let parallel =
        parallel.iter().map(move |(name, value)| (format!("[{}]", name.replace(breaks_path, "_")), value));
    [(String::new(), main)].into_iter().chain(parallel)
}

fn histogram(path: &str, distribution: &Distribution, bins: &Bins) -> String {
    let axis = &distribution.axis;
    let annotations = format!(
        "Title: {}\nXLabel: {}\nYLabel: {}\nUnderflowPb: {:e}\nOverflowPb: {:e}\n",
        scalar(&axis.title),
        scalar(&axis.label()),
        scalar(&axis.density_label()),
        bins.value[0],
        bins.value[axis.slots() - 1],
    );
    let edges: Vec<String> = axis.edges.iter().map(|edge| format!("{edge:e}")).collect();
    let rows: String = distribution.densities(bins).map(|(_, density)| row(density)).collect();
    let body = format!("Edges(A1): [{}]\n{ERROR_COLUMNS}{NO_DENSITY}{rows}{NO_DENSITY}", edges.join(", "));
    object("Estimate1D", path, &annotations, &body)
}

fn object(kind: &str, path: &str, annotations: &str, body: &str) -> String {
    let tag = format!("YODA_{}_V3", kind.to_uppercase());
    format!(
        "BEGIN {tag} {path}\nPath: {path}\nType: {kind}\nDibosonFormat: {FORMAT}\n{annotations}---\n{body}END {tag}\n\n"
    )
}

fn row(Estimate { value, error }: Estimate) -> String {
    format!("{value:e}\t{:e}\t{error:e}\n", -error)
}

/// A YAML string on one line, in quotes unless it is plain. Readers look for `END ` and `BEGIN ` anywhere in a
/// line, so those are escaped too.
fn scalar(text: &str) -> String {
    let line = text.replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'), " ");
    let escaped = Value::from(line).to_string().replace("END ", "END\\x20").replace("BEGIN ", "BEGIN\\x20");
    // One word could be read as a number, or as null.
    let is_phrase = text.starts_with(char::is_alphabetic) && text.trim_end() == text && text.contains(' ');
    if is_phrase && !text.contains([':', '#']) && escaped == format!("\"{text}\"") {
        text.into()
    } else {
        escaped
    }
}
