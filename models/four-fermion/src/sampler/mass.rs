//! How the mass of some legs is drawn.

use std::f64::consts::PI;

use super::invariants::{Invariants, TINY};
use crate::legs::{FINAL, Legs, each};

/// Where the masses give a pole no distance, its map levels off at this many GeV².
const CLOSEST: f64 = 1e-12;

/// The density of a squared mass s.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum LineShape {
    /// 1/((s − M²)² + M²Γ²).
    Resonance { mass: f64, width: f64 },
    /// 1/(s − `pole`), for a pole below the threshold. A negative one gives a broad distribution.
    Falling { pole: f64 },
    /// 1/(S − s), with the squared mass S of all four legs: the spectrum of a soft boson that the beams have radiated.
    Rising,
}

/// One of the two masses of a channel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Mass {
    pub legs: Legs,
    pub shape: LineShape,
    /// The legs whose mass has been drawn before, or none.
    pub earlier: Legs,
    /// The least mass that the cuts leave. A grid would put that edge inside a bin, next to the largest weights.
    pub cut: f64,
}

/// Where a point lies in one coordinate of a channel.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Coordinate {
    /// The number from 0 to 1 that gives the point.
    pub uniform: f64,
    /// The factor in the channel's density, if that number is drawn flat.
    pub density: f64,
}

impl Mass {
    /// Whether `other` is the same, but for the masses of the fermions.
    pub fn resembles(&self, other: &Self) -> bool {
        let both_fall =
            matches!([self.shape, other.shape], [LineShape::Falling { .. }, LineShape::Falling { .. }]);
        (self.legs, self.earlier) == (other.legs, other.earlier) && (both_fall || self.shape == other.shape)
    }

    /// The least and the largest squared mass that the other masses allow.
    fn range(&self, known: &Invariants) -> [f64; 2] {
        let least = |legs: Legs| {
            let drawn = if legs & self.earlier == self.earlier { self.earlier } else { 0 };
            known.masses[drawn] + each(legs ^ drawn).map(|leg| known.masses[1 << leg]).sum::<f64>()
        };
        let low = least(self.legs).max(self.cut);
        let high = (known.masses[FINAL] - least(FINAL ^ self.legs)).max(low);
        [low * low, high * high]
    }

    /// The squared mass that belongs to a `uniform` number, unless there is no room for it.
    pub fn sample(&self, known: &Invariants, uniform: f64) -> Option<f64> {
        let [low, high] = self.range(known);
        let square = match self.shape {
            LineShape::Resonance { mass, width } => {
                let angle = |square: f64| ((square - mass * mass) / (mass * width)).atan();
                let start = angle(low);
                mass * mass + mass * width * (start + uniform * (angle(high) - start)).tan()
            }
            LineShape::Falling { pole } => {
                let start = (low - pole).max(CLOSEST);
                low + start * (uniform * ln_1p((high - low) / start)).exp_m1()
            }
            LineShape::Rising => {
                let end = (known.squares[FINAL] - high).max(CLOSEST);
                high - end * (uniform * ln_1p((high - low) / end)).exp_m1()
            }
        };
        (low < square && square < high).then_some(square)
    }

    /// The inverse of [`sample`](Self::sample), with the density in s.
    pub fn locate(&self, all: &Invariants) -> Coordinate {
        let [low, high] = self.range(all);
        let square = all.squares[self.legs];
        if square < self.cut * self.cut {
            return Coordinate::default();
        }
        match self.shape {
            LineShape::Resonance { mass, width } => {
                let distance = |square: f64| (square - mass * mass) / (mass * width);
                let start = distance(low);
                let span = angle_between(start, distance(high)).max(TINY);
                let own = distance(square);
                Coordinate {
                    uniform: angle_between(start, own) / span,
                    density: (span * mass * width * (1.0 + own * own)).recip(),
                }
            }
            LineShape::Falling { pole } => logarithmic(low - pole, square - low, high - low),
            LineShape::Rising => logarithmic(all.squares[FINAL] - high, high - square, high - low),
        }
    }
}

/// arctan `end` − arctan `start`, or zero if that is negative, with one call in place of two.
fn angle_between(start: f64, end: f64) -> f64 {
    let cosine = 1.0 + start * end;
    let angle = ((end - start).max(TINY) / cosine).atan();
    if cosine < 0.0 { angle + PI } else { angle }
}

/// A point that lies `along` a range of this `length`, whose start has the `distance` from a simple pole.
fn logarithmic(distance: f64, along: f64, length: f64) -> Coordinate {
    let start = distance.max(CLOSEST);
    let span = ln_1p(length / start).max(TINY);
    let own = start + along.max(0.0);
    Coordinate { uniform: (own / start).ln() / span, density: (span * own).recip() }
}

/// ln(1 + x). The library's own is three times slower than its ln, so it is kept for where it matters.
pub(super) fn ln_1p(x: f64) -> f64 {
    if x > 1e-4 { (1.0 + x).ln() } else { x.ln_1p() }
}
