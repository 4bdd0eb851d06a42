//! A run's JSON summary, read back.

use diboson_framework::{Error, Estimate, Result};
use serde::Deserialize;
use serde_json::Value;

use crate::{Results, in_order};

/// What the files and pictures need of a run's summary.
#[derive(Clone, Debug, Deserialize)]
#[non_exhaustive]
pub struct RunSummary {
    /// The cross section.
    pub cross_section_pb: Estimate,
    /// The cross section under each parallel weight.
    #[serde(with = "in_order")]
    pub weights: Vec<(String, Estimate)>,
    /// The number of events.
    pub events: u64,
    /// The notes and warnings.
    #[serde(default)]
    pub remarks: Vec<String>,
    /// The resolved card.
    pub settings: toml::Table,
    /// The histograms.
    pub histograms: Results,
}

impl RunSummary {
    /// Reads and checks `summary`.
    pub fn read(summary: &Value) -> Result<Self> {
        let refuse = |problem: String| Error::Input { place: "the summary".into(), problem };
        if summary["histograms"].is_null() {
            return Err(refuse("it has no histograms; run with --set run.default_histograms=true".into()));
        }
        let summary = Self::deserialize(summary).map_err(|error| refuse(error.to_string()))?;
        summary.histograms.check()?;
        Ok(summary)
    }

    /// Whether the parallel weight `name` is one of the user's variations.
    pub(crate) fn is_variation(&self, name: &str) -> bool {
        self.settings.get("variations").is_some_and(|variations| variations.get(name).is_some())
    }
}
