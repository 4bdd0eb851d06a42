//! The histograms that a card asks for.

use std::collections::BTreeMap;

use diboson_analysis::{Analysis, Histogram};
use serde::{Deserialize, Serialize};

use super::Card;
use crate::Failure;

/// The histogram to which `compare` fits the W mass.
pub(crate) const LINE_SHAPE: &str = "line_shape";
/// Unless the card declares it, it reaches this many GeV to either side of M_W.
const LINE_SHAPE_REACH: f64 = 5.0;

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

    /// The histogram called [`LINE_SHAPE`], or else the masses of both W bosons around the peak.
    pub(crate) fn line_shape(&self) -> Result<Histogram, Failure> {
        // This refuses a faulty histogram with its place in the card.
        self.analysis(&[], false)?;
        let range = [-1.0, 1.0].map(|side| self.model.parameters.m_w + side * LINE_SHAPE_REACH);
        let around_peak = || toml::from_str(&format!("type = 'w-mass'\nw = 'both'\nrange = {range:?}"));
        self.histograms
            .histograms
            .get(LINE_SHAPE)
            .cloned()
            .map_or_else(around_peak, Ok)
            .map_err(Failure::other)
    }
}
