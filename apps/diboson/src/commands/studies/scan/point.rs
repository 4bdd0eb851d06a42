//! One point of a scan.

use std::collections::BTreeMap;

use diboson_framework::{Estimate, Remark, Summary};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::counting::{Counted, Counting};
use super::slopes::Slopes;
use crate::commands::studies::resonance::Resonance;
use crate::commands::studies::study::{Effort, Log, MOST_EVENTS, events_for, imprecise, independent_run};
use crate::{Card, Failure, text};

/// The default error over the cross section.
const PRECISION: f64 = 5e-4;
/// Enough to tell how many more are needed.
const FIRST_EVENTS: u64 = 50_000;
/// The slopes have this share of the events. Each costs five weights, and they need not be as precise.
const SLOPE_SHARE: u64 = 8;

/// The results at one value of the key.
#[derive(Serialize, Deserialize)]
pub struct Point {
    /// The value: a number, or else its text.
    pub at: Value,
    pub events: u64,
    pub cross_section_pb: Estimate,
    /// The cross section under each variation.
    pub weights: BTreeMap<String, Estimate>,
    /// The same over the main one, with the error on their common events.
    #[serde(default)]
    pub ratios: BTreeMap<String, Estimate>,
    #[serde(default)]
    pub counting: Option<Counting>,
    /// The slopes, and the statistical error on the mass from this point alone, as the [`Resonance`] names them.
    #[serde(flatten)]
    pub of_resonance: BTreeMap<String, Option<Estimate>>,
}

impl Point {
    /// The result of the resonance that is called `name`.
    pub fn get(&self, name: &str) -> Option<Estimate> {
        *self.of_resonance.get(name)?
    }

    /// What the expected errors need, if it has a luminosity and slopes.
    pub fn counted(&self, resonance: &Resonance) -> Option<Counted> {
        let estimates =
            [self.cross_section_pb, self.get(&resonance.mass_slope())?, self.get(&resonance.width_slope())?];
        Some(Counted { counting: self.counting?, estimates })
    }
}

/// A point that is yet to be computed. Its `index` makes its events independent of the others'.
pub struct Plan<'a> {
    pub index: u64,
    pub value: &'a str,
    pub card: &'a Card,
    pub effort: &'a Effort,
}

impl Plan<'_> {
    pub fn measure(
        &self,
        slopes: Option<Slopes>,
        counting: Option<Counting>,
        log: &mut Log,
    ) -> Result<Point, Failure> {
        let runs = self.runs(log)?;
        let events = runs.iter().map(|run| run.events).sum();
        let weight = |(index, (name, _)): (usize, &(String, _))| {
            (name.clone(), pooled(&runs, |run| run.weights[index].1))
        };
        let ratio = |(name, _): &(String, _)| {
            (name.clone(), pooled(&runs, |run| run.ratio(name).unwrap_or_default()))
        };
        let slope_events = u64::max(events / SLOPE_SHARE, FIRST_EVENTS.min(events));
        let slope_run = independent_run(self.card, [self.index, 0], slope_events);
        let [by_mass, by_width] = slopes.map_or(Ok([None; 2]), |slopes| slopes.measure(slope_run))?;
        let named =
            |resonance: Resonance| [(resonance.mass_slope(), by_mass), (resonance.width_slope(), by_width)];
        Ok(Point {
            at: text::number(self.value).map_or_else(|| self.value.into(), Value::from),
            events,
            cross_section_pb: pooled(&runs, |run| run.cross_section),
            weights: runs[0].weights.iter().enumerate().map(weight).collect(),
            ratios: runs[0].weights.iter().map(ratio).collect(),
            counting,
            of_resonance: Resonance::of(self.card).into_iter().flat_map(named).collect(),
        })
    }

    /// Independent runs that together have the precision.
    fn runs(&self, log: &mut Log) -> Result<Vec<Summary>, Failure> {
        let variations: Vec<(&str, Card)> =
            self.card.variations().map(|(name, card)| (name, card.lean())).collect();
        let generator = self
            .card
            .lean()
            .with_variations(variations.iter().map(|(name, card)| (*name, card)))
            .generator()?;
        log.remark(generator.remarks());
        let (mut runs, mut done, mut wanted) = (Vec::new(), 0, self.effort.events.unwrap_or(FIRST_EVENTS));
        while wanted > done {
            runs.push(generator.run(independent_run(
                self.card,
                [self.index, 1 + runs.len() as u64],
                wanted - done,
            ))?);
            done = wanted;
            let sigma = pooled(&runs, |run| run.cross_section);
            let aim = self.effort.precision.unwrap_or(PRECISION) * sigma.value.abs();
            match events_for(aim, sigma.error, done).filter(|_| self.effort.events.is_none()) {
                Some(_) if done >= MOST_EVENTS => {
                    log.remark(&[imprecise(&format!("the point {}", self.value))])
                }
                Some(events) => wanted = events,
                None => {}
            }
        }
        // The longest run has the best chance to see a tail.
        if let Some(longest) = runs.iter().max_by_key(|run| run.events) {
            let at_point =
                |doubt: Remark| Remark::Warning(format!("at the point {}, {}", self.value, doubt.text()));
            log.remark(&generator.doubts(longest).into_iter().map(at_point).collect::<Vec<_>>());
        }
        Ok(runs)
    }
}

/// The mean of an estimate over all trials of independent `runs`.
fn pooled(runs: &[Summary], of: impl Fn(&Summary) -> Estimate) -> Estimate {
    let trials: u64 = runs.iter().map(|run| run.trials).sum();
    runs.iter().fold(Estimate::default(), |sum, run| {
        let (part, share) = (of(run), run.trials as f64 / trials as f64);
        Estimate { value: sum.value + share * part.value, error: sum.error.hypot(share * part.error) }
    })
}
