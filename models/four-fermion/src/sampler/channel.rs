//! One channel: a map of the phase space, with a grid for each of its coordinates.

use super::correlations::Correlations;
use super::grid::{Grid, Histogram};
use super::mass::Coordinate;
use super::plan::Plan;

/// The coordinates of the beams' kernel that can have a grid in each channel: the energy loss, or that of each beam.
pub(super) const STEERED: usize = 2;
/// The coordinates with a grid: those of the kernel, and then the two masses and the three polar angles of a [`Plan`].
pub(super) const AXES: usize = STEERED + Plan::COORDINATES;

/// The grids follow this moment of the weights. The second would give the least variance. The third costs a few per cent
/// of that, and halves the maximum weight.
pub(super) const MOMENT: i32 = 3;
/// With fewer points that have a weight, the grids stay as they are.
const FEWEST_POINTS: f64 = 50.0;
/// The grids adapt as if they had also seen this many points that all had the same weight.
const IMAGINED_POINTS: f64 = 80.0;
/// A twin keeps a tenth of the density even at the far end of an axis.
const STEEPEST: f64 = 0.9;

/// A plan, with the places of its coordinates among those that all channels of its state have.
#[derive(Clone, Debug)]
pub(super) struct Maps {
    /// Boxed, so that the loops over all channels read little memory.
    pub plan: Box<Plan>,
    pub places: [usize; Plan::COORDINATES],
}

#[derive(Clone, Debug)]
pub(super) struct Channel {
    /// `None` for the sampler of the W-pair model, which has grids only for the kernel.
    pub maps: Option<Maps>,
    pub probability: f64,
    /// Its place among the channels that its state began with, or that of the one that it has split off from.
    pub origin: usize,
    /// `None` while all are flat. Most channels are rare and stay so, which makes their density cheap.
    grids: Option<Box<[Grid; AXES]>>,
    pub seen: Box<Seen>,
}

/// The points of a channel since it last adapted.
#[derive(Clone, Debug, Default)]
pub(super) struct Seen {
    pub points: f64,
    /// Those with a weight.
    pub live_points: f64,
    /// The sum of the weights to the power [`MOMENT`].
    pub sum: f64,
    histograms: [Histogram; AXES],
    correlations: Correlations<AXES>,
}

impl Channel {
    pub fn new(maps: Option<Maps>, probability: f64, origin: usize) -> Self {
        Self { maps, probability, origin, grids: None, seen: Box::default() }
    }

    /// The coordinate along `axis` that belongs to a `uniform` number.
    pub fn map(&self, axis: usize, uniform: f64) -> f64 {
        self.grids.as_ref().map_or(uniform, |grids| grids[axis].map(uniform))
    }

    /// What the grids multiply its density by, at these coordinates of the `kernel` and of all plans.
    #[inline(always)]
    pub fn density_of_grids(&self, kernel: &[f64], located: &[Coordinate]) -> f64 {
        let Some(grids) = &self.grids else { return 1.0 };
        let mut jacobian = 1.0;
        for (grid, &coordinate) in grids[..STEERED].iter().zip(kernel) {
            jacobian *= grid.jacobian(coordinate);
        }
        if let Some(maps) = &self.maps {
            for (grid, &place) in grids[STEERED..].iter().zip(&maps.places) {
                jacobian *= grid.jacobian(located[place].uniform);
            }
        }
        jacobian.recip()
    }

    /// Notes the full `weight` of the point that these `uniform` numbers have given.
    pub fn observe(&mut self, uniform: [f64; AXES], weight: f64) {
        let seen = &mut *self.seen;
        seen.points += 1.0;
        if weight != 0.0 {
            let power = weight.abs().powi(MOMENT);
            seen.live_points += 1.0;
            seen.sum += power;
            seen.histograms
                .iter_mut()
                .zip(uniform)
                .for_each(|(histogram, uniform)| histogram.add(uniform, power));
            seen.correlations.observe(uniform, weight * weight);
        }
    }

    /// Improves the grids, if it has seen enough points for that.
    pub fn adapt_grids(&mut self) {
        if self.seen.live_points < FEWEST_POINTS {
            return;
        }
        let caution = IMAGINED_POINTS / self.seen.live_points;
        for (grid, histogram) in self.grids.get_or_insert_default().iter_mut().zip(&self.seen.histograms) {
            grid.adapt(histogram, f64::from(MOMENT), caution);
        }
    }

    /// Leans its grids one way, and returns a twin that leans the other. The two then learn on their own.
    pub fn divide(&mut self) -> Self {
        let slopes = self.seen.correlations.slopes().map(|slope| slope.clamp(-STEEPEST, STEEPEST));
        self.probability /= 2.0;
        let mut twin = self.clone();
        for (channel, sign) in [(self, 1.0), (&mut twin, -1.0)] {
            let grids = channel.grids.get_or_insert_default();
            grids.iter_mut().zip(slopes).for_each(|(grid, slope)| grid.tilt(sign * slope));
        }
        twin
    }
}
