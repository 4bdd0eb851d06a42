//! Where the table is cut into panels.

use rayon::prelude::*;

use super::chebyshev;
use super::coordinates::Span;
use super::panel::{ENERGY_POINTS, Panel, Resolution, weighted_amplitudes};
use crate::OneLoop;
use crate::kinematics::{Kinematics, MAX_BETA};

/// Cuts in s/M_W² that do not depend on the masses: 1 TeV and 3.2 TeV. The backward amplitude grows too fast for
/// one polynomial over more than a decade of s, and the last panel confines the large rounding errors above 3 TeV.
const FIXED_CUTS: [f64; 2] = [160.0, 1600.0];
/// Cuts closer than this in s/M_W², a few keV in √s, are merged.
const LEAST_WIDTH: f64 = 1e-7;
/// A panel is halved while its estimated error exceeds this. The weighted tree amplitude is about 0.1.
const TOLERANCE: f64 = 3e-8;
/// How often a panel may be halved, which bounds the time of a build whatever the masses.
const MOST_HALVINGS: usize = 3;

/// The values of s/M_W² between the panels, from threshold to the largest energy.
pub(super) fn cuts(one_loop: &OneLoop) -> Vec<f64> {
    let (threshold, highest) = (4.0, Kinematics::new(MAX_BETA, 0.0).s);
    let mut cuts = vec![threshold, highest];
    let inner = FIXED_CUTS.into_iter().chain(one_loop.theory.kinks());
    cuts.extend(inner.filter(|s| (threshold..highest).contains(s)));
    cuts.sort_by(f64::total_cmp);
    cuts.dedup_by(|next, previous| *next - *previous < LEAST_WIDTH);
    cuts
}

/// The panels between the [`cuts`]. Those wholly above `fine_up_to_s` are coarse.
pub(super) fn panels(one_loop: &OneLoop, fine_up_to_s: f64) -> Vec<Panel> {
    let between = |ends: &[f64]| {
        let span = Span::new(ends[0], ends[1]);
        if span.lowest_s > fine_up_to_s {
            return vec![Panel::new(one_loop, span, Resolution::Coarse)];
        }
        let spans = refined(one_loop, span, MOST_HALVINGS);
        spans.into_iter().map(|span| Panel::new(one_loop, span, Resolution::Fine)).collect()
    };
    cuts(one_loop).par_windows(2).flat_map_iter(between).collect()
}

/// Halves `span` until a polynomial follows the amplitudes at 90°. A span needs that if it is very long, or if a
/// singularity lies just outside it.
fn refined(one_loop: &OneLoop, span: Span, halvings: usize) -> Vec<Span> {
    let probe =
        |i| weighted_amplitudes(one_loop, &span.kinematics([chebyshev::point(i, ENERGY_POINTS), 0.5]));
    if halvings == 0 || chebyshev::tail(&(0..ENERGY_POINTS).map(probe).collect::<Vec<_>>()) < TOLERANCE {
        return vec![span];
    }
    let middle = span.kinematics([0.5, 0.5]).s;
    let halves = [Span::new(span.lowest_s, middle), Span::new(middle, span.highest_s)];
    halves.into_iter().flat_map(|half| refined(one_loop, half, halvings - 1)).collect()
}
