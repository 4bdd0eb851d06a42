//! One histogram under one weight, and its ratio to another.

use diboson_framework::Estimate;

use super::{Mark, Style};
use crate::Bins;

/// Edges that agree to this share of a bin's width are the same.
const EDGE_TOLERANCE: f64 = 1e-6;
/// A bin with a larger relative error has a handful of events, too few for a ratio and its error.
const LARGEST_ERROR: f64 = 0.5;

pub struct Curve<'a> {
    pub name: String,
    pub style: Style,
    pub marks: Vec<Mark>,
    /// Its run, unless it is a measurement.
    pub source: Option<(usize, &'a Bins)>,
    /// What its marks have been divided by.
    pub area: f64,
}

fn divided(Estimate { value, error }: Estimate, by: f64) -> Estimate {
    Estimate { value: value / by, error: error / by.abs() }
}

impl Curve<'_> {
    /// Scales the curve to unit area. The errors are only scaled with it.
    pub fn normalise(&mut self) {
        let area: f64 = self.marks.iter().map(|([low, high], density)| (high - low) * density.value).sum();
        if area != 0.0 {
            self.area = area;
            self.marks.iter_mut().for_each(|(_, density)| *density = divided(*density, area));
        }
    }

    /// The ratio to `first` in the bins that both have. Different runs count as independent.
    pub fn over(&self, first: &Self) -> Vec<Mark> {
        let shared = self.source.filter(|(run, _)| first.source.is_some_and(|(other, _)| other == *run));
        let ratio = |(bin, &(edges, own)): (usize, &Mark)| {
            let slack = EDGE_TOLERANCE * (edges[1] - edges[0]);
            let &(theirs, base) =
                first.marks.get(first.marks.partition_point(|mark| mark.0[0] < edges[0] - slack))?;
            if base.error >= LARGEST_ERROR * base.value.abs()
                || (0..2).any(|side| (theirs[side] - edges[side]).abs() > slack)
            {
                return None;
            }
            let value = own.value / base.value;
            let error = match shared {
                Some((_, bins)) => bins.ratio_error[bin + 1] * (first.area / self.area).abs(),
                None => own.error.hypot(value * base.error) / base.value.abs(),
            };
            Some((edges, Estimate { value, error }))
        };
        self.marks.iter().enumerate().filter_map(ratio).collect()
    }
}
