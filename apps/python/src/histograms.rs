//! The histograms of a run, and their files.

use std::path::Path;

use diboson_analysis::{Results, RunSummary, Sums};
use diboson_framework::{Error, PendingFile, Remark, Result, Summary};
use serde_json::{Map, Value, json};

/// An output that holds histograms.
pub struct HistogramFile {
    file: PendingFile,
    text: fn(&RunSummary) -> Result<Vec<u8>>,
}

impl HistogramFile {
    /// `None` unless the ending of `path` asks for one.
    pub fn create(path: &Path) -> Result<Option<Self>> {
        let text: fn(&RunSummary) -> Result<Vec<u8>> =
            match path.extension().map(|ending| ending.to_ascii_lowercase()) {
                Some(ending) if ending == "html" => |run| run.report().map(String::into_bytes),
                Some(ending) if ending == "plot" => |run| Ok(run.labels().into_bytes()),
                Some(ending) if ending == "yoda" => |run| {
                    let mut bytes = Vec::new();
                    run.write_yoda(&mut bytes).map(|()| bytes).map_err(failed)
                },
                _ => return Ok(None),
            };
        Ok(Some(Self { file: PendingFile::create(path)?, text }))
    }
}

fn failed(cause: impl ToString) -> Error {
    Error::Failed(cause.to_string())
}

/// Writes the `files` of a run of this `card`, and returns the JSON of each histogram by name.
pub fn deliver(
    files: Vec<HistogramFile>,
    sums: Sums,
    summary: &Summary,
    card: &str,
    remarks: &[Remark],
) -> Result<Vec<(String, String)>> {
    let weights: Map<String, Value> =
        summary.weights.iter().map(|(name, sigma)| (name.clone(), json!(sigma))).collect();
    let totals = json!({
        "cross_section_pb": summary.cross_section,
        "weights": weights,
        "events": summary.events,
        "remarks": remarks.iter().map(Remark::text).collect::<Vec<_>>(),
        "settings": card.parse::<toml::Table>().map_err(failed)?,
    });
    let run = RunSummary::with_histograms(&totals, Some(Results::new(sums, summary.cross_section)))?;
    for HistogramFile { mut file, text } in files {
        file.append(&text(&run)?)?;
        file.finish()?;
    }
    let as_json = |(name, distribution)| Ok((name, serde_json::to_string(&distribution).map_err(failed)?));
    run.histograms.distributions.into_iter().map(as_json).collect()
}
