//! Filling the histograms.

use diboson_framework::{Error, Event, Result, Setup};

use super::histogram::is_plain;
use super::{Histogram, Sums};
use crate::view::Selection;
use crate::{Axis, Observable};

/// Bins times weights. Each thread has three sums for each, and the summary twice as many numbers.
const MOST_CELLS: usize = 2_000_000;

/// Histograms that are ready to be filled, with their sums so far. Each thread needs its own clone.
#[derive(Clone, Debug)]
pub struct Analysis {
    /// Each histogram's observable, and the index of its selection.
    observables: Vec<(Box<dyn Observable>, usize)>,
    selections: Vec<Selection>,
    sums: Sums,
    values: Vec<f64>,
}

impl Analysis {
    /// Checks the named `histograms`, for events whose main weight is followed by those of `weight_names`.
    pub fn new(
        histograms: Vec<(String, Histogram)>,
        mut setup: Setup,
        weight_names: &[String],
    ) -> Result<Self> {
        let mut selections: Vec<Selection> = Vec::new();
        let (mut observables, mut axes) = (Vec::new(), Vec::new());
        for (name, mut histogram) in histograms {
            let (axis, cone) = prepare(&name, &mut histogram, &mut setup).map_err(|error| match error {
                Error::Setting { key, problem, .. } => {
                    Error::setting(format!("histograms.{name}.{key}"), problem)
                }
                other => other,
            })?;
            let index = selections.iter().position(|selection| selection.cone == cone).unwrap_or_else(|| {
                selections.push(Selection::new(cone));
                selections.len() - 1
            });
            observables.push((histogram.observable, index));
            axes.push((name, axis));
        }
        let cells = axes.iter().map(|(_, axis)| axis.slots()).sum::<usize>() * (1 + weight_names.len());
        if cells > MOST_CELLS {
            let problem = format!("have {cells} bins for all weights together, but at most {MOST_CELLS} fit");
            return Err(Error::setting("histograms", problem));
        }
        Ok(Self { observables, selections, sums: Sums::new(axes, weight_names), values: Vec::new() })
    }

    /// Adds `events`. Their weights may lack a common factor. An entry that is not a number is an error.
    pub fn fill(&mut self, events: &[Event]) -> Result<()> {
        for event in events {
            self.sums.add_event(&event.weights)?;
            self.selections.iter_mut().for_each(|selection| selection.select(event));
            for ((observable, index), (name, sums)) in self.observables.iter().zip(&mut self.sums.histograms)
            {
                self.values.clear();
                observable.measure(&self.selections[*index].view(event), &mut self.values);
                if self.values.iter().any(|value| value.is_nan()) {
                    return Err(Error::Failed(format!(
                        "histogram `{name}` got NaN in event {}",
                        event.number
                    )));
                }
                sums.add(&mut self.values, &event.weights);
            }
        }
        Ok(())
    }

    /// What has been filled.
    pub fn sums(&self) -> &Sums {
        &self.sums
    }

    /// Forgets what has been filled.
    pub fn clear(&mut self) {
        self.sums.clear();
    }
}

fn prepare(name: &str, histogram: &mut Histogram, setup: &mut Setup) -> Result<(Axis, Option<f64>)> {
    if !is_plain(name) {
        return Err(Error::setting("type", "needs a table whose name has only letters, digits, _ and -"));
    }
    histogram.observable.prepare(setup)?;
    Ok((histogram.axis(setup.sqrt_s)?, histogram.cone()?))
}
