use diboson_framework::{AdaptiveGrid, Estimate, Random};

/// Bins along each axis.
const BINS: usize = 64;
/// Lepage's α: how boldly a round follows its data.
const STIFFNESS: f64 = 1.2;
/// The share of points that stays uniform along each axis. A region that matters only together with a rare value
/// of another coordinate would otherwise be starved, and its few points would get huge weights.
const UNIFORM_SHARE: f64 = 0.12;

/// Lepage's adaptive grid: a product of one step function for each axis, refined towards the least variance.
///
/// It integrates on its own, and is the [`AdaptiveGrid`] of a generator.
///
/// ```
/// use diboson_framework::Random;
/// use diboson_integrators::Vegas;
///
/// let (mut vegas, mut random) = (Vegas::new(2), Random::from_seed(1));
/// let peak = |x: &[f64]| 400.0 * (-20.0 * (x[0] + x[1])).exp();
/// let first = vegas.integrate(peak, 10_000, &mut random);
/// let fifth = (0..4).map(|_| vegas.integrate(peak, 10_000, &mut random)).last().unwrap();
/// assert!((fifth.value - 1.0).abs() < 4.0 * fifth.error && fifth.error < first.error / 10.0);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Vegas {
    axes: Vec<Axis>,
}

#[derive(Clone, Debug)]
struct Axis {
    edges: [f64; BINS + 1],
    /// The sum of the squared weights seen in each bin.
    squares: [f64; BINS],
}

impl Vegas {
    /// A uniform grid. A generator sets the dimension itself, so give it `Vegas::default()`.
    pub fn new(dimensions: usize) -> Self {
        let axis =
            Axis { edges: std::array::from_fn(|edge| edge as f64 / BINS as f64), squares: [0.0; BINS] };
        Self { axes: vec![axis; dimensions] }
    }

    #[inline(always)]
    pub(crate) fn map_from(&self, uniform: impl Iterator<Item = f64>, mapped: &mut [f64]) -> f64 {
        let mut jacobian = 1.0;
        for ((axis, x), uniform) in self.axes.iter().zip(mapped).zip(uniform) {
            let (bin, place) = locate(uniform);
            let width = axis.edges[bin + 1] - axis.edges[bin];
            *x = axis.edges[bin] + place * width;
            jacobian *= width * BINS as f64;
        }
        jacobian
    }

    pub(crate) fn adapt_keeping(&mut self, uniform_share: f64) {
        self.axes.iter_mut().for_each(|axis| axis.refine(uniform_share));
    }

    /// Integrates over the unit hypercube with `points` points, and then adapts the grid for the next call.
    pub fn integrate(
        &mut self,
        mut integrand: impl FnMut(&[f64]) -> f64,
        points: u64,
        random: &mut Random,
    ) -> Estimate {
        let (mut uniform, mut mapped) = (vec![0.0; self.axes.len()], vec![0.0; self.axes.len()]);
        let (mut sum, mut sum_of_squares) = (0.0, 0.0);
        for _ in 0..points {
            uniform.fill_with(|| random.uniform());
            let weight = self.map(&uniform, &mut mapped) * integrand(&mapped);
            self.observe(&uniform, weight);
            sum += weight;
            sum_of_squares += weight * weight;
        }
        self.adapt();
        Estimate::from_sums(points, sum, sum_of_squares)
    }
}

/// The bin of a uniform number, and the place within it.
#[inline]
fn locate(uniform: f64) -> (usize, f64) {
    let scaled = uniform * BINS as f64;
    let bin = (scaled as u8).min(BINS as u8 - 1);
    (bin.into(), scaled - f64::from(bin))
}

impl AdaptiveGrid for Vegas {
    fn reset(&mut self, dimensions: usize) {
        *self = Self::new(dimensions);
    }

    fn map(&self, uniform: &[f64], mapped: &mut [f64]) -> f64 {
        self.map_from(uniform.iter().copied(), mapped)
    }

    fn observe(&mut self, uniform: &[f64], weight: f64) {
        for (axis, &uniform) in self.axes.iter_mut().zip(uniform) {
            axis.squares[locate(uniform).0] += weight * weight;
        }
    }

    fn adapt(&mut self) {
        self.adapt_keeping(UNIFORM_SHARE);
    }
}

impl Axis {
    /// Moves the edges until each bin holds the same importance.
    fn refine(&mut self, uniform_share: f64) {
        let squares = std::mem::replace(&mut self.squares, [0.0; BINS]);
        let smooth: [f64; BINS] = std::array::from_fn(|bin| {
            squares[bin.saturating_sub(1)] + 4.0 * squares[bin] + squares[(bin + 1).min(BINS - 1)]
        });
        let total: f64 = smooth.iter().sum();
        if !total.is_normal() {
            return;
        }
        // Compression keeps one lucky point from drawing the whole grid to itself.
        let compressed =
            smooth.map(|square| square / total).map(|share| ((share - 1.0) / share.ln()).powf(STIFFNESS));
        let mean = compressed.iter().sum::<f64>() / BINS as f64;
        let old = self.edges;
        let importance: [f64; BINS] = std::array::from_fn(|bin| {
            (1.0 - uniform_share) * compressed[bin] / mean
                + uniform_share * (old[bin + 1] - old[bin]) * BINS as f64
        });

        let (mut bin, mut before) = (0, 0.0);
        for edge in 1..BINS {
            while before + importance[bin] < edge as f64 {
                before += importance[bin];
                bin += 1;
            }
            self.edges[edge] =
                old[bin] + (old[bin + 1] - old[bin]) * (edge as f64 - before) / importance[bin];
        }
    }
}
