use diboson_framework::{AdaptiveGrid, Choice};

use crate::Vegas;

/// p. A higher power follows the largest weights more closely, but rests on fewer points.
const POWER: i32 = 8;
/// The places along an axis at which a cell may be cut.
const STEPS: usize = 16;
/// Points below this multiple of the mean weight hardly count, so one of `THINNING` stands in for all.
const NOTABLE: f64 = 1.2;
const THINNING: u64 = 8;
/// A cut must leave this many points on either side and save this share of the trials, or it would follow chance.
const FEWEST_POINTS: u32 = 100;
const LEAST_GAIN: f64 = 3e-4;
/// No cell is thinned below this share of the mean density: it may hold large weights that were not seen.
const LEAST_DENSITY: f64 = 0.5;
/// For the same reason, VEGAS keeps more points uniform than the least variance asks for.
const UNIFORM_SHARE: f64 = 0.3;
/// Keeps the sums within single precision.
const LARGEST_TERM: f64 = 1e30;

/// A [`Vegas`] grid for unweighting. On top of it lie boxes of constant density, each raised in proportion to
/// its largest weights, which follow what a product of step functions cannot.
///
/// A box of volume V has the height h = (∫fᵖ/V)^(1/p). Boxes are cut in two for as long as that lowers Σ V h,
/// to which the number of trials for an event is proportional.
///
/// ```
/// use diboson_framework::{AdaptiveGrid, Random};
///
/// // The weight is large only where both coordinates are.
/// let corner = |x: &[f64]| 1.0 + 9.0 * (x[0] * x[1]).powi(8);
/// let (mut grid, mut random) = (diboson_integrators::Cells::default(), Random::from_seed(1));
/// grid.reset(2);
/// let [before, after] = [(); 2].map(|()| {
///     let mut largest = 0.0_f64;
///     for _ in 0..50_000 {
///         let (uniform, mut x) = ([random.uniform(), random.uniform()], [0.0; 2]);
///         let weight = grid.map(&uniform, &mut x) * corner(&x);
///         grid.observe(&uniform, weight);
///         largest = largest.max(weight);
///     }
///     grid.level();
///     largest
/// });
/// assert!(after < 0.5 * before);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cells {
    vegas: Vegas,
    choice: Choice,
    /// Each with one over its density.
    cells: Vec<(Cell, f64)>,
    /// The points since the last change of the VEGAS grid: each one's coordinates, and then its term of ∫fᵖ.
    points: Vec<f32>,
    /// The number of the weights since then, and the sum of their sizes.
    seen: (u64, f64),
    /// The unit of f, in which its powers stay in range.
    unit: Option<f64>,
}

/// The lower edge and the width along each axis.
#[derive(Clone, Debug)]
struct Cell(Vec<[f64; 2]>);

/// V h, for a box of this volume in which fᵖ has this integral.
fn cost(volume: f64, integral: f32) -> f64 {
    volume * (f64::from(integral) / volume).powf(f64::from(POWER).recip())
}

impl Cell {
    fn whole(dimensions: usize) -> Self {
        Self(vec![[0.0, 1.0]; dimensions])
    }

    fn volume(&self) -> f64 {
        self.0.iter().map(|[_, width]| width).product()
    }

    /// Cuts the cell wherever that saves more than `least_gain`, and adds each piece with its cost.
    fn divide(self, points: &mut [&[f32]], least_gain: f64, pieces: &mut Vec<(Self, f64)>) {
        let scales: Vec<_> =
            self.0.iter().map(|&[start, width]| [start as f32, (STEPS as f64 / width) as f32]).collect();
        let step = |x: f32, [start, scale]: [f32; 2]| usize::from(((x - start) * scale) as u8).min(STEPS - 1);
        let mut sums = vec![[(0, 0.0); STEPS]; scales.len()];
        for point in points.iter() {
            for ((sums, &x), &scale) in sums.iter_mut().zip(*point).zip(&scales) {
                let (count, integral) = &mut sums[step(x, scale)];
                (*count, *integral) = (*count + 1, *integral + point[scales.len()]);
            }
        }

        let total = |sums: &[(u32, f32)]| sums.iter().fold((0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1));
        let (volume, share) = (self.volume(), |at: usize| at as f64 / STEPS as f64);
        let uncut = cost(volume, total(&sums[0]).1);
        let gain = |(axis, at): (usize, usize)| {
            let (below, above) = (total(&sums[axis][..at]), total(&sums[axis][at..]));
            let after = cost(volume * share(at), below.1) + cost(volume * share(STEPS - at), above.1);
            (below.0.min(above.0) >= FEWEST_POINTS).then_some((uncut - after, axis, at))
        };
        let cuts = (0..sums.len()).flat_map(|axis| (1..STEPS).map(move |at| (axis, at)));
        let best = cuts.filter_map(gain).max_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, axis, at)) = best.filter(|&(gain, ..)| gain > least_gain) else {
            return pieces.push((self, uncut));
        };

        let mut below = 0;
        for index in 0..points.len() {
            points.swap(below, index);
            below += usize::from(step(points[below][axis], scales[axis]) < at);
        }
        let ([start, width], (lower, upper)) = (self.0[axis], points.split_at_mut(below));
        for (side, points) in [
            ([start, width * share(at)], lower),
            ([start + width * share(at), width * share(STEPS - at)], upper),
        ] {
            let mut piece = self.clone();
            piece.0[axis] = side;
            piece.divide(points, least_gain, pieces);
        }
    }
}

impl Cells {
    /// The first number chooses a cell, and its remaining digits then stand in for it. Returns the coordinates
    /// that VEGAS gets, and the Jacobian.
    #[inline]
    fn place(&self, uniform: &[f64]) -> (impl Iterator<Item = f64>, f64) {
        let (index, rest) = self.choice.pick(uniform[0]);
        let (Cell(sides), jacobian) = &self.cells[index];
        let placed = move |(axis, (&x, [start, width])): (usize, (&f64, &[f64; 2]))| {
            start + width * if axis == 0 { rest } else { x }
        };
        (uniform.iter().zip(sides).enumerate().map(placed), *jacobian)
    }
}

impl AdaptiveGrid for Cells {
    fn reset(&mut self, dimensions: usize) {
        let cells = vec![(Cell::whole(dimensions), 1.0)];
        *self = Self { vegas: Vegas::new(dimensions), choice: Choice::new(&[1.0]), cells, ..Self::default() };
    }

    fn map(&self, uniform: &[f64], mapped: &mut [f64]) -> f64 {
        let (placed, jacobian) = self.place(uniform);
        jacobian * self.vegas.map_from(placed, mapped)
    }

    fn observe(&mut self, uniform: &[f64], weight: f64) {
        if self.cells.len() == 1 {
            self.vegas.observe(uniform, weight);
        }
        self.seen = (self.seen.0 + 1, self.seen.1 + weight.abs());
        let (count, sum) = self.seen;
        let stands_for = if weight.abs() * count as f64 > NOTABLE * sum { 1 } else { THINNING };
        if count % stands_for == 0 {
            let mut points = std::mem::take(&mut self.points);
            let unit = *self.unit.get_or_insert(sum / count as f64);
            let (placed, jacobian) = self.place(uniform);
            let term = (weight.abs() / (jacobian * unit)).powi(POWER) * jacobian * stands_for as f64;
            points.extend(placed.chain([term.min(LARGEST_TERM)]).map(|x| x as f32));
            self.points = points;
        }
    }

    fn adapt(&mut self) {
        self.vegas.adapt_keeping(UNIFORM_SHARE);
        (self.points, self.seen, self.unit) = (Vec::new(), (0, 0.0), None);
    }

    fn level(&mut self) {
        let dimensions = self.cells[0].0.0.len();
        let mut points: Vec<&[f32]> = self.points.chunks_exact(dimensions + 1).collect();
        let uncut = cost(1.0, points.iter().map(|point| point[dimensions]).sum());
        let mut pieces = Vec::new();
        Cell::whole(dimensions).divide(&mut points, LEAST_GAIN * uncut, &mut pieces);

        let mean_height: f64 = pieces.iter().map(|(_, cost)| cost).sum();
        if mean_height.is_normal() {
            let costs: Vec<f64> = pieces
                .iter()
                .map(|(cell, cost)| cost.max(LEAST_DENSITY * mean_height * cell.volume()))
                .collect();
            let total: f64 = costs.iter().sum();
            self.choice = Choice::new(&costs);
            let with_jacobian =
                |((cell, _), cost): ((Cell, f64), f64)| (cell.clone(), cell.volume() * total / cost);
            self.cells = pieces.into_iter().zip(costs).map(with_jacobian).collect();
        }
    }
}
