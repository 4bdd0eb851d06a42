//! Random choices among weighted alternatives.

use diboson_framework::Random;

/// Fixed alternatives, each with a weight.
#[derive(Clone, Debug)]
pub struct Choice<T> {
    items: Vec<T>,
    running_sums: Vec<f64>,
}

impl<T> Choice<T> {
    /// The alternatives of positive weight.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// One alternative, drawn in proportion to its weight, if there is any.
    pub fn draw(&self, random: &mut Random) -> Option<&T> {
        let target = self.running_sums.last()? * random.uniform();
        self.items.get(self.running_sums.partition_point(|&sum| sum < target))
    }
}

impl<T> FromIterator<(T, f64)> for Choice<T> {
    fn from_iter<I: IntoIterator<Item = (T, f64)>>(weighted: I) -> Self {
        let mut sum = 0.0;
        let accumulate = |(item, weight)| {
            sum += weight;
            (item, sum)
        };
        let (items, running_sums) =
            weighted.into_iter().filter(|entry| entry.1 > 0.0).map(accumulate).unzip();
        Self { items, running_sums }
    }
}

/// The index of the weight that `target` falls into when the weights are laid end to end, or `None` if it
/// lies beyond them all.
pub fn locate(weights: impl IntoIterator<Item = f64>, mut target: f64) -> Option<usize> {
    weights.into_iter().position(|weight| {
        target -= weight;
        target < 0.0
    })
}
