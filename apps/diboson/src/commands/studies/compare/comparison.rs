//! The result of `compare`.

use diboson_analysis::Axis;
use diboson_framework::Estimate;
use serde::{Deserialize, Serialize};

use crate::commands::studies::resonance::Resonance;

#[derive(Serialize, Deserialize)]
pub struct Comparison {
    pub(super) sqrt_s: f64,
    /// That of the baseline.
    pub(super) cross_section_pb: Estimate,
    /// The resonance whose mass is fitted, if the model has one.
    #[serde(default = "Resonance::of_older_results")]
    pub(super) resonance: Option<Resonance>,
    /// The histogram to which it is fitted.
    pub(super) line_shape: Option<Axis>,
    pub(super) variants: Vec<Row>,
    /// That of the uncertainties, if there are any.
    pub(super) total: Option<Total>,
}

/// A variant less its baseline.
#[derive(Serialize, Deserialize)]
pub(super) struct Row {
    #[serde(flatten)]
    pub description: Description,
    pub method: Method,
    pub events: u64,
    pub cross_section_pb: Estimate,
    pub shift_pb: Estimate,
    #[serde(flatten)]
    pub shifts: Shifts,
    #[serde(default)]
    pub channels: Vec<Channel>,
}

/// What a row compares.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Description {
    pub name: String,
    pub changes: String,
    /// The changes that both sides have, if its baseline is not the card.
    pub baseline: String,
    /// The settings at which the same shift is subtracted, if it is a double difference.
    #[serde(default)]
    pub subtracted: String,
    /// What it is the uncertainty of; `None` for an effect.
    pub source: Option<String>,
}

/// How a variant gets its events.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Method {
    /// It is a weight on those of the baseline.
    Weight,
    /// It has its own, from the baseline's random numbers.
    Run,
}

/// Each is `None` where it cannot be measured.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(super) struct Shifts {
    /// That of the cross section.
    pub relative_shift: Option<Estimate>,
    /// From a fit of the mass alone to the line shape.
    pub mass_shift_mev: Option<Estimate>,
    /// From a fit of both the mass and the width.
    pub width_shift_mev: Option<Estimate>,
    /// From the cross section, near threshold.
    pub counting_mass_shift_mev: Option<Estimate>,
}

/// The shifts in one channel of the line shape.
#[derive(Serialize, Deserialize)]
pub(super) struct Channel {
    pub name: String,
    #[serde(flatten)]
    pub shifts: Shifts,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Total {
    #[serde(flatten)]
    pub shifts: Shifts,
    pub channels: Vec<Channel>,
}

/// The shifts of the channel called `name`, if it is among the `channels`.
pub(super) fn in_channel(channels: &[Channel], name: &str) -> Shifts {
    channels.iter().find(|channel| channel.name == name).map(|channel| channel.shifts).unwrap_or_default()
}

/// The names of the channels that any of the `rows` has.
pub(super) fn channel_names(rows: &[Row]) -> Vec<&str> {
    let mut names = Vec::new();
    for channel in rows.iter().flat_map(|row| &row.channels) {
        if !names.contains(&channel.name.as_str()) {
            names.push(channel.name.as_str());
        }
    }
    names
}
