//! One point of a scan.

use std::collections::BTreeMap;

use diboson_framework::{Estimate, Summary};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::commands::studies::study::{Log, MOST_EVENTS, Study, events_for, imprecise, independent_run};
use crate::{Card, Failure, text};

/// The default error over the cross section.
const PRECISION: f64 = 5e-4;
/// Enough to tell how many more are needed.
const FIRST_EVENTS: u64 = 50_000;
/// The slopes have this share of the events. Each costs five weights, and they need not be as precise.
const SLOPE_SHARE: u64 = 8;
/// The step of the central differences over Γ_W, the scale on which σ changes. They are then right to 10⁻⁴.
const STEP: f64 = 0.01;
/// The variations that give the slopes, with their steps in M_W and in Γ_W.
const NEIGHBOURS: [(&str, [f64; 2]); 4] =
    [("heavier", [1.0, 0.0]), ("lighter", [-1.0, 0.0]), ("wider", [0.0, 1.0]), ("narrower", [0.0, -1.0])];

/// The results at one value of the key.
#[derive(Serialize, Deserialize)]
pub struct Point {
    /// The value: a number, or else its text.
    pub at: Value,
    pub events: u64,
    pub cross_section_pb: Estimate,
    /// The cross section under each variation.
    pub weights: BTreeMap<String, Estimate>,
    /// dσ/dM_W in pb/GeV.
    pub dsigma_dm_w: Option<Estimate>,
    /// dσ/dΓ_W in pb/GeV.
    pub dsigma_dwidth_w: Option<Estimate>,
    /// The statistical error on M_W from this point alone.
    pub m_w_error_mev: Option<Estimate>,
}

/// A point that is yet to be computed. Its `index` makes its events independent of the others'.
pub struct Plan<'a> {
    pub index: u64,
    pub value: &'a str,
    pub card: &'a Card,
    pub study: &'a Study,
}

/// Why the slopes cannot be given for `card`.
pub fn obstacle_to_slopes(card: &Card) -> Option<&'static str> {
    if card.four_fermion.is_some() {
        Some(
            "the four-fermion model has no slopes in M_W and Γ_W, since it cannot hold the branching ratios fixed; \
              use model = \"ww\" with weights.all.type = \"all-diagrams\"",
        )
    } else if card.model.pole.typetag_name() == "lpa-b" {
        Some("LPA_b has no slopes in M_W and Γ_W, since its phase space ends at 2 M_W")
    } else {
        None
    }
}

impl Plan<'_> {
    pub fn measure(&self, with_slopes: bool, log: &mut Log) -> Result<Point, Failure> {
        let runs = self.runs(log)?;
        let events = runs.iter().map(|run| run.events).sum();
        let weight = |(index, (name, _)): (usize, &(String, _))| {
            (name.clone(), pooled(&runs, |run| run.weights[index].1))
        };
        let slope_events = u64::max(events / SLOPE_SHARE, FIRST_EVENTS.min(events));
        let [dsigma_dm_w, dsigma_dwidth_w] = if with_slopes { self.slopes(slope_events)? } else { [None; 2] };
        Ok(Point {
            at: text::number(self.value).map_or_else(|| self.value.into(), Value::from),
            events,
            cross_section_pb: pooled(&runs, |run| run.cross_section),
            weights: runs[0].weights.iter().enumerate().map(weight).collect(),
            dsigma_dm_w,
            dsigma_dwidth_w,
            m_w_error_mev: None,
        })
    }

    /// Independent runs that together have the precision.
    fn runs(&self, log: &mut Log) -> Result<Vec<Summary>, Failure> {
        let generator = self.card.lean_with(self.card.variations()).generator()?;
        log.remark(generator.remarks());
        let (mut runs, mut done, mut wanted) = (Vec::new(), 0, self.study.events.unwrap_or(FIRST_EVENTS));
        while wanted > done {
            runs.push(generator.run(independent_run(
                self.card,
                [self.index, 1 + runs.len() as u64],
                wanted - done,
            ))?);
            done = wanted;
            let sigma = pooled(&runs, |run| run.cross_section);
            let aim = self.study.precision.unwrap_or(PRECISION) * sigma.value.abs();
            match events_for(aim, sigma.error, done).filter(|_| self.study.events.is_none()) {
                Some(_) if done >= MOST_EVENTS => {
                    log.remark(&[imprecise(&format!("the point {}", self.value))])
                }
                Some(events) => wanted = events,
                None => {}
            }
        }
        Ok(runs)
    }

    /// dσ/dM_W at fixed Γ_W and dσ/dΓ_W at fixed M_W, both at fixed branching ratios.
    fn slopes(&self, events: u64) -> Result<[Option<Estimate>; 2], Failure> {
        let electroweak = self.card.model.electroweak()?;
        let (mass, width) = (electroweak.input.m_w, electroweak.input.width_w);
        let ratios = self.card.model.decays.branching_ratios(&electroweak);
        let ratios: String =
            ratios.iter().map(|(name, ratio)| format!(",decays.ratios.{name}={ratio:e}")).collect();
        let step = STEP * width;
        let neighbour = |&(_, [up, out]): &(&str, [f64; 2])| {
            let (mass, width) = (mass + up * step, width + out * step);
            self.card.with(&format!(
                "parameters.m_w={mass:e},parameters.width_w={width:e},decays.branching=input{ratios}"
            ))
        };
        let cards = NEIGHBOURS.iter().map(neighbour).collect::<Result<Vec<_>, _>>()?;
        let names = NEIGHBOURS.map(|(name, _)| name);
        let generator = self.card.lean_with(names.into_iter().zip(&cards)).generator()?;
        let run = generator.run(independent_run(self.card, [self.index, 0], events))?;
        Ok([0, 2]
            .map(|first| run.combination(&[(names[first], 0.5 / step), (names[first + 1], -0.5 / step)])))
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
