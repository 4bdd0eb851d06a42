//! The table between two cuts in energy.

use std::array::from_fn;

use num_complex::Complex64;
use rayon::prelude::*;

use super::chebyshev::{self, Resampler};
use super::coordinates::{Span, amplitude_weights, summed_scale};
use super::grid::Grid;
use crate::correction::Amplitudes;
use crate::helicity::{PerState, per_state};
use crate::kinematics::Kinematics;
use crate::{Correction, OneLoop, born};

/// Chebyshev points in energy; each gains about a factor of two.
pub(super) const ENERGY_POINTS: usize = 19;
/// Chebyshev points in angle: a constant, and a number per unit of the largest rapidity. The singularities lie
/// π/2 off the real axis of rapidity, so a longer range needs more points in proportion.
const ANGLE_POINTS: [f64; 2] = [6.0, 12.0];
/// A coarse panel has fewer points by this factor in each direction.
const THINNING: usize = 2;
/// Rows of the regular grid, for a cubic error below that of the Chebyshev polynomial.
const ROWS: usize = 64;
/// Columns of the regular grid, likewise; counted as [`ANGLE_POINTS`].
const COLUMNS: [f64; 2] = [12.0, 64.0];

/// Two panels are interpolated only if their ends differ by less than this share.
const LARGEST_SHIFT: f64 = 0.01;

/// The real and imaginary parts of a [`PerState`].
const PARTS: usize = 24;

/// How many points a panel gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Resolution {
    Fine,
    Coarse,
}

/// The weighted non-leading amplitudes, and their weighted sum over spins, on a span.
#[derive(Clone, Debug)]
pub(super) struct Panel {
    pub span: Span,
    amplitudes: Grid<PARTS>,
    /// The non-leading terms of both helicities.
    summed: Grid<2>,
    /// Their sum, and that of the Born terms.
    unpolarised: Grid<2>,
}

impl Panel {
    pub fn new(one_loop: &OneLoop, span: Span, resolution: Resolution) -> Self {
        let thinning = if resolution == Resolution::Coarse { THINNING } else { 1 };
        let count =
            |[constant, slope]: [f64; 2]| (constant + slope * span.largest_rapidity()).ceil() as usize;
        let [energy_points, angle_points, rows, columns] =
            [ENERGY_POINTS, count(ANGLE_POINTS), ROWS, count(COLUMNS)]
                .map(|points| points.div_ceil(thinning));
        let evaluate = |index: usize| {
            let x = chebyshev::point(index / angle_points, energy_points);
            let y = chebyshev::point(index % angle_points, angle_points);
            weighted_amplitudes(one_loop, &span.kinematics([x, y]))
        };
        let samples: Vec<_> = (0..energy_points * angle_points).into_par_iter().map(evaluate).collect();

        let (in_energy, in_angle) =
            (Resampler::new(energy_points, rows), Resampler::new(angle_points, columns));
        let resample = |row| {
            let at_angle = |j| in_energy.at(row, samples.iter().copied().skip(j).step_by(angle_points));
            let values: Vec<_> = (0..angle_points).map(at_angle).collect();
            (0..columns).map(|column| in_angle.at(column, values.iter().copied())).collect::<Vec<_>>()
        };
        let entries: Vec<_> = (0..rows).into_par_iter().flat_map_iter(resample).collect();

        let summed = entries.iter().enumerate().map(|(index, parts)| {
            let (x, y) = (index / columns, index % columns);
            let kinematics = span.kinematics([x as f64 / (rows - 1) as f64, y as f64 / (columns - 1) as f64]);
            let born = born::reduced_amplitudes(&one_loop.theory, &kinematics);
            let amplitudes =
                Amplitudes::from_reduced(kinematics.cos_theta, &born, &unweighted(parts, &kinematics));
            let Correction { born, non_leading } = amplitudes.summed();
            [non_leading[0], non_leading[1], born[0] + born[1]].map(|sum| sum / summed_scale(&kinematics))
        });
        let (shape, summed): (_, Vec<_>) = ([rows, columns], summed.collect());
        Self {
            span,
            summed: Grid::new(shape, summed.iter().map(|&[left, right, _]| [left, right])),
            unpolarised: Grid::new(shape, summed.iter().map(|&[left, right, born]| [left + right, born])),
            amplitudes: Grid::new(shape, entries.into_iter()),
        }
    }

    /// The panel that lies the `share` of the way to `other`, if that covers nearly the same span.
    pub fn towards(&self, other: &Self, share: f64) -> Option<Self> {
        let ends = [[self.span.lowest_s, other.span.lowest_s], [self.span.highest_s, other.span.highest_s]];
        let [lowest, highest] = ends.map(|[own, theirs]| own + share * (theirs - own));
        ends.iter().all(|[own, theirs]| (theirs / own - 1.0).abs() < LARGEST_SHIFT).then(|| Self {
            span: Span::new(lowest, highest),
            amplitudes: self.amplitudes.towards(&other.amplitudes, share),
            summed: self.summed.towards(&other.summed, share),
            unpolarised: self.unpolarised.towards(&other.unpolarised, share),
        })
    }

    /// The `non_leading` of the sum over spins.
    #[inline]
    pub fn summed(&self, kinematics: &Kinematics, coordinates: [f64; 2]) -> [f64; 2] {
        let scale = summed_scale(kinematics);
        self.summed.interpolate(coordinates).map(|sum| scale * f64::from(sum))
    }

    /// δ_NL for unpolarised beams, with the Born term from the table too.
    #[inline(always)]
    pub fn delta_nl(&self, coordinates: [f64; 2]) -> f64 {
        let [non_leading, born] = self.unpolarised.interpolate(coordinates);
        f64::from(non_leading / born)
    }

    /// The reduced non-leading amplitudes.
    #[inline(always)]
    pub fn reduced_amplitudes(&self, kinematics: &Kinematics, coordinates: [f64; 2]) -> PerState<Complex64> {
        unweighted(&self.amplitudes.interpolate(coordinates), kinematics)
    }
}

/// The entries of the table at a point, by direct evaluation.
pub(super) fn weighted_amplitudes(one_loop: &OneLoop, kinematics: &Kinematics) -> [f64; PARTS] {
    let (amplitudes, weights) = (one_loop.reduced_amplitudes(kinematics), amplitude_weights(kinematics));
    from_fn(|part| {
        let weighted = amplitudes.as_flattened()[part / 2] * weights.as_flattened()[part / 2];
        [weighted.re, weighted.im][part % 2]
    })
}

/// The reduced amplitudes from the entries of the table.
#[inline]
fn unweighted(parts: &[impl Into<f64> + Copy; PARTS], kinematics: &Kinematics) -> PerState<Complex64> {
    let weights = amplitude_weights(kinematics);
    per_state(|electron, state| {
        let first = 2 * (6 * electron + state);
        Complex64::new(parts[first].into(), parts[first + 1].into()) / weights[electron][state]
    })
}
