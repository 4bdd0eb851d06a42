use diboson_framework::math::with_wide_instructions;
use diboson_framework::{AdaptiveGrid, CHUNK, Choice};

use crate::Vegas;
use crate::partition::{self, Cell};

/// Points below this multiple of the mean weight hardly count, so one of `THINNING` stands in for all.
const NOTABLE: f64 = 1.2;
const THINNING: u64 = 8;
/// No cell is thinned below this share of the mean density: it may hold large weights that were not seen.
const LEAST_DENSITY: f64 = 0.25;
/// For the same reason, VEGAS keeps more points uniform than the least variance asks for.
const UNIFORM_SHARE: f64 = 0.35;
/// The largest f in units of its mean, which keeps the sums of its powers within single precision.
const LARGEST: f64 = 5e3;

/// A [`Vegas`] grid for unweighting. On top of it lie boxes of constant density, each raised in proportion to
/// its largest weights, which follow what a product of step functions cannot.
///
/// With the means M_p = (∫fᵖ/V)^(1/p) over a box of volume V, boxes are cut in two for as long as that lowers
/// Σ V M₈, which stands for the number of trials for an event. A box then gets the density M₁₆ (M₁₆/M₈)^1.6:
/// the longer its tail, the further do its largest weights lie above those that were seen. One with few points
/// is raised towards the box that it was cut from.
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
    dimensions: usize,
    choice: Choice,
    /// For each cell, its lower and upper edge along each axis, and then its Jacobian in two parts. That is
    /// one or two lines of the cache.
    cells: Vec<[f32; 2]>,
    /// The points since the last change of the VEGAS grid: each one's coordinates, f⁸, and its term of ∫f⁸.
    points: Vec<f32>,
    /// The number of the weights since then, and the sum of their sizes.
    seen: (u64, f64),
    /// The unit of f, in which its powers stay in range.
    unit: Option<f64>,
}

/// A point in a cell.
#[derive(Clone, Copy, Default)]
struct Place<'a> {
    sides: &'a [[f32; 2]],
    jacobian: f64,
    /// What stands in for the first uniform number.
    first: f64,
}

impl Place<'_> {
    /// The coordinates that VEGAS gets.
    #[inline(always)]
    fn coordinates(self, uniform: &[f64]) -> impl Iterator<Item = f64> {
        uniform.iter().zip(self.sides).enumerate().map(move |(axis, (&x, &[start, end]))| {
            let (start, end) = (f64::from(start), f64::from(end));
            start + (end - start) * if axis == 0 { self.first } else { x }
        })
    }
}

impl Cells {
    /// The first uniform number chooses a cell, and its remaining digits then stand in for it.
    #[inline(always)]
    fn place(&self, uniform: f64) -> Place<'_> {
        let (index, first) = self.choice.pick(uniform);
        let (sides, rest) = self.cells[index * (self.dimensions + 1)..].split_at(self.dimensions);
        Place { sides, jacobian: f64::from(rest[0][0]) + f64::from(rest[0][1]), first }
    }

    /// Takes `cells`, each with a number in proportion to its probability.
    fn set_cells(&mut self, cells: &[(Cell, f64)]) {
        let shares: Vec<f64> = cells.iter().map(|(_, share)| *share).collect();
        let total: f64 = shares.iter().sum();
        self.choice = Choice::new(&shares);
        self.cells.clear();
        for (cell, share) in cells {
            let jacobian = cell.volume() * total / share;
            self.cells.extend(&cell.sides);
            self.cells.push([jacobian as f32, (jacobian - f64::from(jacobian as f32)) as f32]);
        }
    }
}

impl AdaptiveGrid for Cells {
    fn reset(&mut self, dimensions: usize) {
        *self = Self { vegas: Vegas::new(dimensions), dimensions, ..Self::default() };
        self.set_cells(&[(Cell::whole(dimensions), 1.0)]);
    }

    fn map(&self, uniform: &[f64], mapped: &mut [f64]) -> f64 {
        let place = self.place(uniform[0]);
        place.jacobian * self.vegas.map_from(place.coordinates(uniform), mapped)
    }

    /// Chooses all cells first, so that the processor fetches them side by side.
    fn map_batch(&self, uniform: &[f64], mapped: &mut [f64], jacobians: &mut [f64]) {
        let (mut uniform, mut mapped) =
            (uniform.chunks_exact(self.dimensions), mapped.chunks_exact_mut(self.dimensions));
        with_wide_instructions(
            #[inline(always)]
            || {
                for jacobians in jacobians.chunks_mut(CHUNK) {
                    let mut places = [Place::default(); CHUNK];
                    for (place, row) in places.iter_mut().zip(uniform.clone()) {
                        *place = self.place(row[0]);
                    }
                    for ((jacobian, place), (uniform, mapped)) in
                        jacobians.iter_mut().zip(&places).zip(uniform.by_ref().zip(&mut mapped))
                    {
                        *jacobian = place.jacobian * self.vegas.map_from(place.coordinates(uniform), mapped);
                    }
                }
            },
        );
    }

    fn observe(&mut self, uniform: &[f64], weight: f64) {
        if self.cells.len() == self.dimensions + 1 {
            self.vegas.observe(uniform, weight);
        }
        self.seen = (self.seen.0 + 1, self.seen.1 + weight.abs());
        let (count, sum) = self.seen;
        let stands_for = if weight.abs() * count as f64 > NOTABLE * sum { 1 } else { THINNING };
        if count % stands_for == 0 {
            let mut points = std::mem::take(&mut self.points);
            let unit = *self.unit.get_or_insert(sum / count as f64);
            let place = self.place(uniform[0]);
            let eighth = (weight.abs() / (place.jacobian * unit)).min(LARGEST).powi(8);
            let terms = [eighth, eighth * place.jacobian * stands_for as f64];
            points.extend(place.coordinates(uniform).chain(terms).map(|x| x as f32));
            self.points = points;
        }
    }

    fn adapt(&mut self) {
        self.vegas.adapt_keeping(UNIFORM_SHARE);
        (self.points, self.seen, self.unit) = (Vec::new(), (0, 0.0), None);
    }

    fn level(&mut self) {
        let mut cells = partition::of(&self.points, self.dimensions);
        let mean: f64 = cells.iter().map(|(_, cost)| cost).sum();
        if mean.is_normal() {
            cells.iter_mut().for_each(|(cell, cost)| *cost = cost.max(LEAST_DENSITY * mean * cell.volume()));
            self.set_cells(&cells);
        }
    }
}
