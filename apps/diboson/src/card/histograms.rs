//! The histograms that a card asks for.

use std::collections::BTreeMap;

use diboson_analysis::{Analysis, Histogram};
use serde::{Deserialize, Serialize};

use super::Card;
use crate::Failure;

/// The tables `[histograms.NAME]`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Declared {
    histograms: BTreeMap<String, Histogram>,
}

impl Card {
    /// The empty histograms for events with these parallel weights, or `None` if nothing asks for any.
    ///
    /// They are the declared ones, after the default set if `run.default_histograms` is set. If they are
    /// `needed` for an output and none is declared, they are the default set.
    pub fn analysis(&self, weight_names: &[String], needed: bool) -> Result<Option<Analysis>, Failure> {
        let declared = &self.histograms.histograms;
        let mut histograms = Vec::new();
        if self.run.default_histograms || (needed && declared.is_empty()) {
            histograms = Histogram::default_set();
            histograms.retain(|(name, _)| !declared.contains_key(name));
        }
        histograms.extend(declared.clone());
        if histograms.is_empty() {
            return Ok(None);
        }
        Analysis::new(histograms, self.setup()?, weight_names).map(Some).map_err(|error| self.locate(error))
    }
}
