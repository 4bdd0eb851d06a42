//! The two reductions. They differ only at higher order, and their spread is a systematic error.

use diboson_framework::math::{Boost, FourVector, with_wide_instructions};
use diboson_framework::{Point, Reducer, Result, Setup, Trial, describe_part};
use diboson_yfs::ChargedPair;
use serde::{Deserialize, Serialize};

/// Goes to the rest frame of P′ = p₁ + p₂ − Σ k_ISR by a pure boost, and lays the beams along z.
///
/// If the W pair has radiated too, it is boosted on to its own rest frame and stretched to s′, with its
/// masses, its direction and its decay angles kept.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PureBoost {
    #[serde(skip)]
    pair: ChargedPair,
}

describe_part! { Reducer "pure-boost" in ["reduction"]: "a pure boost to the frame after ISR, with the beams along z" }

/// The same as [`PureBoost`], but the beams lie along the bisector of the real ones in that frame.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Bisector {
    #[serde(skip)]
    pair: ChargedPair,
}

describe_part! { Reducer "bisector" in ["reduction"]: "the same frame, with the beams along the bisector of the real ones" }

/// Where a reduction lays the beams, in the frame that a pure boost from the beam frame reaches.
#[derive(Clone, Copy, Debug, Default)]
pub(super) enum BeamAxis {
    #[default]
    Z,
    Bisector,
}

impl BeamAxis {
    /// The reduced frame's axes, if they are not the boosted ones. `remaining` is P′.
    #[inline]
    pub fn axes(self, remaining: FourVector) -> Option<[FourVector; 3]> {
        let Self::Bisector = self else { return None };
        let [first, second] =
            [1.0, -1.0].map(|z| Boost::to_rest(remaining).apply(FourVector::new(1.0, 0.0, 0.0, z)));
        let bisector = first * first.e.recip() - second * second.e.recip();
        let units = [[0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]];
        Some(units.map(|unit| FourVector::from(unit).rotate_z_to(bisector)))
    }

    fn reduce_batch(self, pair: &ChargedPair, trials: &mut [Trial]) {
        with_wide_instructions(
            #[inline(always)]
            || {
                for trial in trials.iter_mut().filter(|trial| trial.alive()) {
                    self.reduce(pair, &mut trial.point);
                }
            },
        );
    }

    #[inline(always)]
    fn reduce(self, pair: &ChargedPair, point: &mut Point) -> bool {
        let remaining = point.after_initial_radiation();
        let reduced = &mut point.reduced;
        reduced.sqrt_s = remaining.mass();
        let boost = Boost::from_rest_with_mass(remaining, reduced.sqrt_s).inverse();
        reduced.outgoing.resize(point.outgoing.len(), FourVector::ZERO);
        reduced.outgoing.iter_mut().zip(&point.outgoing).for_each(|(own, &q)| *own = boost.apply(q));
        if !point.final_photons.is_empty() {
            let boost = Boost::to_rest(reduced.outgoing.iter().sum());
            reduced.outgoing.iter_mut().for_each(|q| *q = boost.apply(*q));
            pair.stretch(&mut reduced.outgoing, reduced.sqrt_s);
        }
        if let Some(axes) = self.axes(remaining) {
            reduced.outgoing.iter_mut().for_each(|q| *q = along(axes, *q));
        }
        true
    }
}

/// The components of `p` along `axes`.
pub(super) fn along(axes: [FourVector; 3], p: FourVector) -> FourVector {
    FourVector::new(p.e, p.dot3(axes[0]), p.dot3(axes[1]), p.dot3(axes[2]))
}

#[typetag::serde(name = "pure-boost")]
impl Reducer for PureBoost {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        setup.provide(BeamAxis::Z);
        ChargedPair::of(&setup.process).map(|pair| self.pair = pair)
    }
    fn reduce(&self, point: &mut Point) -> bool {
        BeamAxis::Z.reduce(&self.pair, point)
    }
    fn reduce_batch(&self, trials: &mut [Trial]) {
        BeamAxis::Z.reduce_batch(&self.pair, trials);
    }
}

#[typetag::serde(name = "bisector")]
impl Reducer for Bisector {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        setup.provide(BeamAxis::Bisector);
        ChargedPair::of(&setup.process).map(|pair| self.pair = pair)
    }
    fn reduce(&self, point: &mut Point) -> bool {
        BeamAxis::Bisector.reduce(&self.pair, point)
    }
}
