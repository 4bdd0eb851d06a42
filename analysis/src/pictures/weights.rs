//! The picture of the events' weights.

use diboson_framework::Estimate;

use super::{Figure, Mark, Panel, Series, Style};
use crate::RunSummary;

/// Smaller weights do no harm, and reach down by many decades.
const SMALLEST: f64 = 1e-3;
/// The empty bins on either side span this factor, which shows the one bin of unweighted events as narrow.
const SURROUND: f64 = 4.0;

pub fn figure(runs: &[(String, RunSummary)]) -> Figure {
    let (mut legend, mut series) = (Vec::new(), Vec::new());
    for (name, run) in runs {
        let weights = &run.histograms.event_weights;
        for (sign, counts) in [("w > 0", &weights.positive), ("w < 0", &weights.negative)] {
            if let Some(marks) = outline(&weights.edges, counts) {
                series.push(Series { index: legend.len(), style: Style::Steps, marks });
                legend.push(if runs.len() > 1 { format!("{name}: {sign}") } else { sign.into() });
            }
        }
    }
    let panels = vec![Panel { label: "events per bin".into(), logarithmic: true, reference: None, series }];
    let (title, label) = ("Weights of the events".into(), "|w| / mean w".into());
    Figure { title, label, logarithmic: true, legend, panels }
}

/// The bins to show, unless they are all empty.
fn outline(edges: &[f64], counts: &[u64]) -> Option<Vec<Mark>> {
    let mark =
        |edges: [f64; 2], count: u64| (edges, Estimate { value: count as f64, error: (count as f64).sqrt() });
    let bins = edges.windows(2).zip(counts).filter(|(edges, _)| edges[1] > SMALLEST);
    let mut marks: Vec<Mark> = bins.map(|(edges, &count)| mark([edges[0], edges[1]], count)).collect();
    let (low, high) = (marks.first()?.0[0], marks.last()?.0[1]);
    if low > SMALLEST {
        marks.insert(0, mark([low / SURROUND, low], 0));
    }
    marks.push(mark([high, high * SURROUND], 0));
    marks.iter().any(|(_, count)| count.value > 0.0).then_some(marks)
}
