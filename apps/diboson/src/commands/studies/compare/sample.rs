//! Independent groups of events, and the errors that their scatter gives.

use diboson_analysis::{Analysis, Histogram, Results};
use diboson_framework::{Estimate, Generator, Job, Remark, RunOptions, Tail};

use crate::card::LINE_SHAPE;
use crate::{Card, Failure};

/// What one weight gives in a group or in several, in pb.
#[derive(Clone, Debug)]
pub struct Sample {
    pub trials: f64,
    pub cross_section: f64,
    /// The bins of the line shape, from the underflow to the overflow; and then the same for each of its channels.
    pub shapes: Vec<Vec<f64>>,
    /// The largest weights of a single group.
    pub tail: Tail,
}

impl Sample {
    /// The bins within the range of one of the `shapes`.
    pub fn bins(&self, shape: usize) -> &[f64] {
        &self.shapes[shape][1..self.shapes[shape].len() - 1]
    }

    /// The cross section, or for a channel among the `shapes` that of its entries.
    pub fn rate(&self, shape: usize) -> f64 {
        if shape == 0 { self.cross_section } else { self.shapes[shape].iter().sum() }
    }

    /// The two samples together, or with `sign` = −1 this one without `other`.
    fn joined(&self, other: &Self, sign: f64) -> Self {
        let trials = self.trials + sign * other.trials;
        let mean = |own: f64, theirs: f64| own + (theirs - own) * sign * other.trials / trials;
        let shape = |(own, theirs): (&Vec<f64>, &Vec<f64>)| {
            own.iter().zip(theirs).map(|(&a, &b)| mean(a, b)).collect()
        };
        Self {
            trials,
            cross_section: mean(self.cross_section, other.cross_section),
            shapes: self.shapes.iter().zip(&other.shapes).map(shape).collect(),
            tail: Tail::default(),
        }
    }
}

/// A generator that is warmed up, with the histograms of the line shape if there is one.
pub struct Source {
    generator: Generator,
    analysis: Analysis,
}

impl Source {
    pub fn new(card: &Card, line_shape: Option<&Histogram>) -> Result<Self, Failure> {
        let generator = card.generator()?;
        let whole = line_shape.map(|histogram| (LINE_SHAPE.to_owned(), histogram.clone()));
        let channels = line_shape.into_iter().flat_map(Histogram::channels).enumerate();
        let channels = channels.map(|(index, (_, histogram))| (format!("{LINE_SHAPE}_{index}"), histogram));
        let histograms = whole.into_iter().chain(channels).collect();
        let analysis = Analysis::new(histograms, card.setup()?, generator.weight_names())?;
        Ok(Self { generator, analysis })
    }

    /// What the parts have to say about the card and its variations.
    pub fn remarks(&self) -> &[Remark] {
        self.generator.remarks()
    }

    /// The main weight and each parallel one in one group.
    pub fn group(&self, options: RunOptions) -> Result<Vec<Sample>, Failure> {
        let mut sums = self.analysis.sums().clone();
        let summary = Job::new(&self.generator, options).observe(&self.analysis, &mut sums)?;
        let results = Results::new(sums, summary.cross_section);
        let trials = summary.trials as f64;
        let sample = |(sigma, tail): (Estimate, &Tail)| Sample {
            trials,
            cross_section: sigma.value,
            shapes: Vec::new(),
            tail: tail.clone(),
        };
        let mut samples: Vec<Sample> = summary.cross_sections().zip(summary.tails()).map(sample).collect();
        for (_, shapes) in &results.distributions {
            let bins =
                [&shapes.cross_section_pb].into_iter().chain(shapes.weights.iter().map(|(_, bins)| bins));
            for (sample, bins) in samples.iter_mut().zip(bins) {
                sample.shapes.push(bins.value.clone());
            }
        }
        Ok(samples)
    }
}

/// Why the cross section of these `groups` of so many `events` cannot be trusted to its `error`, if it cannot.
pub fn doubt(groups: &[Sample], events: u64, error: f64) -> Option<String> {
    let mut tail = Tail::default();
    groups.iter().for_each(|group| tail.merge(&group.tail));
    let trials: f64 = groups.iter().map(|group| group.trials).sum();
    tail.doubt(events, error * trials)
}

/// The jackknife: a `quantity` of several weights in all groups, and its error from leaving out one group at
/// a time. That holds whatever correlates the weights within a group.
pub fn jackknife(weights: &[&[Sample]], quantity: impl Fn(&[Sample]) -> Option<f64>) -> Option<Estimate> {
    let count = weights.iter().map(|groups| groups.len()).min()?;
    let total = |groups: &&[Sample]| {
        groups[1..count].iter().fold(groups[0].clone(), |sum, group| sum.joined(group, 1.0))
    };
    let totals: Vec<Sample> = weights.iter().map(total).collect();
    let value = quantity(&totals)?;
    let without = |group: usize| {
        quantity(
            &totals
                .iter()
                .zip(weights)
                .map(|(total, groups)| total.joined(&groups[group], -1.0))
                .collect::<Vec<_>>(),
        )
    };
    let replicas = (0..count).map(without).collect::<Option<Vec<f64>>>()?;
    let mean = replicas.iter().sum::<f64>() / count as f64;
    let scatter: f64 = replicas.iter().map(|replica| (replica - mean).powi(2)).sum();
    let estimate = Estimate { value, error: (scatter * (1.0 - 1.0 / count as f64)).sqrt() };
    (estimate.value.is_finite() && estimate.error.is_finite()).then_some(estimate)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_jackknife_of_a_mean_is_its_standard_error() {
        let groups = [1.0, 2.0, 4.0, 9.0].map(|cross_section| Sample {
            trials: 10.0,
            cross_section,
            shapes: vec![],
            tail: Tail::default(),
        });
        let mean = jackknife(&[&groups], |all| Some(all[0].cross_section)).unwrap();
        let expected = Estimate::from_sums(4, 16.0, 102.0);
        assert!((mean.value - expected.value).abs() < 1e-14 && (mean.error - expected.error).abs() < 1e-14);
    }
}
