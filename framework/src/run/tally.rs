//! The sums from which cross sections and their errors follow.

use super::Estimate;

/// Sums over the trials and the events of a block or a run.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally {
    pub trials: u64,
    pub events: u64,
    /// The trials with a negative weight, and the sum of their sizes.
    pub negative: (u64, f64),
    /// The trials above the maximum, and the sum of their excess.
    pub overweight: (u64, f64),
    /// The sum of the trials' weights.
    pub sum: f64,
    sum_of_squares: f64,
    /// Over the events, the sums of a row: the trial's weight, the event's weight, its parallel weights.
    row_sums: Vec<f64>,
    /// The sums of the products of two entries of a row, as a lower triangle.
    row_products: Vec<f64>,
}

/// The places in a row.
const TRIAL: usize = 0;
const EVENT: usize = 1;
pub(crate) const FIRST_PARALLEL: usize = 2;

impl Tally {
    pub fn new(parallel_weights: usize) -> Self {
        let width = FIRST_PARALLEL + parallel_weights;
        Self {
            row_sums: vec![0.0; width],
            row_products: vec![0.0; width * (width + 1) / 2],
            ..Self::default()
        }
    }

    pub fn clear(&mut self) {
        *self = Self {
            row_sums: std::mem::take(&mut self.row_sums),
            row_products: std::mem::take(&mut self.row_products),
            ..Self::default()
        };
        self.row_sums.fill(0.0);
        self.row_products.fill(0.0);
    }

    #[inline]
    pub fn add_trial(&mut self, weight: f64, maximum: f64) {
        self.trials += 1;
        self.sum += weight;
        self.sum_of_squares += weight * weight;
        if weight < 0.0 {
            self.negative = (self.negative.0 + 1, self.negative.1 - weight);
        }
        if weight.abs() > maximum {
            self.overweight = (self.overweight.0 + 1, self.overweight.1 + weight.abs() - maximum);
        }
    }

    pub fn add_event(&mut self, row: &[f64]) {
        self.events += 1;
        for (i, &entry) in row.iter().enumerate() {
            self.row_sums[i] += entry;
            let products = &mut self.row_products[i * (i + 1) / 2..][..=i];
            products.iter_mut().zip(row).for_each(|(product, other)| *product += entry * other);
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.trials += other.trials;
        self.events += other.events;
        self.negative = (self.negative.0 + other.negative.0, self.negative.1 + other.negative.1);
        self.overweight = (self.overweight.0 + other.overweight.0, self.overweight.1 + other.overweight.1);
        self.sum += other.sum;
        self.sum_of_squares += other.sum_of_squares;
        let theirs = other.row_sums.iter().chain(&other.row_products);
        self.row_sums
            .iter_mut()
            .chain(&mut self.row_products)
            .zip(theirs)
            .for_each(|(own, theirs)| *own += theirs);
    }

    /// The sum of the sizes of the trials' weights.
    pub fn size(&self) -> f64 {
        self.sum + 2.0 * self.negative.1
    }

    /// The mean weight of the trials.
    pub fn cross_section(&self) -> Estimate {
        self.mean(self.sum, self.sum_of_squares)
    }

    /// The factor that makes the mean weight of the events the cross section.
    pub fn normalisation(&self) -> f64 {
        // The two sums estimate the same thing. Only in a handful of events can they differ in sign.
        let correction = self.sum / self.row_sums[EVENT];
        let correction = if correction > 0.0 && correction.is_finite() { correction } else { 1.0 };
        correction * self.events as f64 / self.trials.max(1) as f64
    }

    /// The cross section under the weight a = Σ cᵢ aᵢ, a combination of parallel weights.
    ///
    /// It is σ R with R = Σa/Σk over the events, whose main weights are k. To first order it fluctuates
    /// as the mean over the trials of R w + (a − R k), which gives its error.
    pub fn combination(&self, terms: &[(usize, f64)]) -> Estimate {
        let terms = || terms.iter().map(|&(index, coefficient)| (FIRST_PARALLEL + index, coefficient));
        let ratio = terms().map(|(i, c)| c * self.row_sums[i]).sum::<f64>() / self.row_sums[EVENT];
        let ratio = if ratio.is_finite() { ratio } else { 0.0 };
        let residual = || terms().chain([(EVENT, -ratio)]);
        let with = |j: usize| {
            residual()
                .map(|(i, c)| c * self.row_products[i.max(j) * (i.max(j) + 1) / 2 + i.min(j)])
                .sum::<f64>()
        };
        let squares = ratio * ratio * self.sum_of_squares
            + 2.0 * ratio * with(TRIAL)
            + residual().map(|(j, c)| c * with(j)).sum::<f64>();
        self.mean(ratio * self.sum, squares)
    }

    fn mean(&self, sum: f64, sum_of_squares: f64) -> Estimate {
        Estimate::from_sums(self.trials, sum, sum_of_squares)
    }
}
