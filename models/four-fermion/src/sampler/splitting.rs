//! How some legs are split in two.
//!
//! In the rest frame of the parent, the polar angle of the `inner` part is measured from an [`Axis`]. An invariant y is
//! linear in 1 − cos θ, and the density has its peak at the least y (Byckling and Kajantie, Particle Kinematics, 1973).

use std::f64::consts::{PI, TAU};

use diboson_amplitudes::LightCone;
use diboson_framework::math::{FourVector, two_body_momentum};

use super::invariants::{Invariants, SETS, TINY, on_shell};
use super::mass::{Coordinate, ln_1p};
use crate::legs::{FINAL, Legs};

/// The direction from which the polar angle is measured.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Axis {
    /// What is left of the positron's momentum once it has emitted these legs. Then y = m² − t, with the mass of the
    /// line on which `inner` follows them.
    Positron { emitted: Legs, exchanged_square: f64 },
    /// The one leg outside the parent, with the momentum q. Then y = 2 q·k, which is small if `inner` is soft.
    Spectator,
}

/// The density of y.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Peak {
    /// A constant.
    Flat,
    /// 1/y.
    Pole,
    /// 1/y(y + Q²), with the mass of these legs. A photon that makes them is nearly real only up to there.
    PoleUpTo(Legs),
    /// 1/y, but only at the angles at which the two parts can have this sum of p_T², in GeV².
    PoleBehindCut(f64),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Splitting {
    pub parent: Legs,
    pub inner: Legs,
    pub axis: Axis,
    pub peak: Peak,
}

/// The range of y, and the momentum of the two parts.
struct Range {
    least: f64,
    span: f64,
    momentum: f64,
    /// 1/Q² of [`Peak::PoleUpTo`], or zero.
    damping: f64,
}

impl Range {
    /// ∫dy/y(1 + y/Q²), from the least y to one that is larger by `rise`.
    fn area(&self, rise: f64) -> f64 {
        ln_1p(rise / (self.least * (1.0 + self.damping * (self.least + rise))))
    }

    /// The inverse of [`area`](Self::area).
    fn rise(&self, area: f64) -> f64 {
        let growth = area.exp_m1() * self.least;
        growth * (1.0 + self.damping * self.least) / (1.0 - self.damping * growth)
    }
}

impl Splitting {
    /// Whether `other` is the same, but for the mass that is exchanged.
    pub fn resembles(&self, other: &Self) -> bool {
        let emitted = |axis| if let Axis::Positron { emitted, .. } = axis { Some(emitted) } else { None };
        Self { axis: other.axis, ..*self } == *other && emitted(self.axis) == emitted(other.axis)
    }

    fn rest(&self) -> Legs {
        self.parent ^ self.inner
    }

    fn range(&self, known: &Invariants) -> Range {
        let Invariants { squares, masses, transfers } = known;
        let (mass, square) = (masses[self.parent], squares[self.parent]);
        let (inner, rest) = (squares[self.inner], squares[self.rest()]);
        let momentum = two_body_momentum(mass, masses[self.inner], masses[self.rest()]);
        let energy = (square + inner - rest) / (2.0 * mass);

        // The least y is a small difference of large terms, so it comes from its product with the largest.
        let (least, span) = match self.axis {
            Axis::Positron { emitted, exchanged_square } => {
                let (near, far) = (transfers[emitted], transfers[emitted | self.parent]);
                let axis_energy = (square + near - far) / (2.0 * mass);
                let half_span = 2.0 * momentum * (axis_energy * axis_energy - near).max(0.0).sqrt();
                let middle = 2.0 * axis_energy * energy - inner - near;
                let product = (inner - near) * (rest - far)
                    + ((near - inner) + (rest - far)) * (near * rest - far * inner) / square;
                let least = if middle > 0.0 { product / (middle + half_span) } else { middle - half_span };
                (exchanged_square + least, 2.0 * half_span)
            }
            Axis::Spectator => {
                let spectator = squares[FINAL ^ self.parent];
                let axis_energy = (squares[FINAL] - square - spectator) / (2.0 * mass);
                let axis_momentum = (axis_energy * axis_energy - spectator).max(0.0).sqrt();
                let product = spectator * energy * energy + inner * axis_momentum * axis_momentum;
                (
                    2.0 * product / (axis_energy * energy + axis_momentum * momentum),
                    4.0 * axis_momentum * momentum,
                )
            }
        };
        let damping = if let Peak::PoleUpTo(legs) = self.peak { squares[legs].recip() } else { 0.0 };
        Range { least, span: span.max(TINY), momentum, damping }
    }

    /// The part of that `range` which a peak covers, and the share of the whole that it leaves out at each end.
    fn range_of_peak(&self, range: &Range, known: &Invariants) -> (Range, f64) {
        /// Massless legs may let y come to zero, where its logarithm would have no end.
        const LEAST_SHARE: f64 = 1e-40;
        let sine = self.least_transverse_momentum(known) / range.momentum;
        let margin = if sine > 0.0 { (1.0 - (1.0 - sine * sine).max(0.0).sqrt()) / 2.0 } else { 0.0 };
        let least = (range.least + margin * range.span).max(LEAST_SHARE * range.span);
        (Range { least, span: range.span * (1.0 - 2.0 * margin), ..*range }, margin)
    }

    /// The least momentum across the axis with which the two parts may pass a cut on the sum of all p_T².
    ///
    /// They share that sum equally if the photons that have made them are real. A virtual photon tilts the axis and
    /// deflects its electron, and the decay of a heavy part adds up to half of its squared mass.
    fn least_transverse_momentum(&self, known: &Invariants) -> f64 {
        let (Peak::PoleBehindCut(sum), Axis::Positron { emitted, .. }) = (self.peak, self.axis) else {
            return 0.0;
        };
        let of_decays = (known.squares[self.inner] + known.squares[self.rest()]) / 2.0;
        let kicks =
            known.transfers[emitted].abs().sqrt() + known.transfers[emitted | self.parent].abs().sqrt();
        ((sum - of_decays).max(0.0) / 2.0).sqrt() - kicks
    }

    /// The inverse of [`split`](Self::split). The density is that in the two-body phase space dΦ₂.
    pub fn locate(&self, all: &Invariants) -> Coordinate {
        let range = self.range(all);
        let own = match self.axis {
            Axis::Positron { emitted, exchanged_square } => {
                exchanged_square - all.transfers[emitted | self.inner]
            }
            Axis::Spectator => {
                let spectator = FINAL ^ self.parent;
                all.squares[spectator | self.inner] - all.squares[spectator] - all.squares[self.inner]
            }
        };
        let rise = (own - range.least).max(0.0);
        let isotropic = 4.0 * PI * all.masses[self.parent] / range.momentum;
        if self.peak == Peak::Flat {
            return Coordinate { uniform: rise / range.span, density: isotropic };
        }
        let (peak, margin) = self.range_of_peak(&range, all);
        let rise = rise - margin * range.span;
        if margin > 0.0 && !(0.0..peak.span).contains(&rise) {
            return Coordinate::default();
        }
        let (area, own) = (peak.area(peak.span), peak.least + rise);
        Coordinate {
            uniform: peak.area(rise) / area,
            density: isotropic * range.span / (area * own * (1.0 + peak.damping * own)),
        }
    }

    /// Finds the `momenta` of the two parts from that of the parent, and adds a new transfer to the `known` ones.
    /// Returns `None` if a cut leaves no angle.
    pub fn split(
        &self,
        known: &mut Invariants,
        momenta: &mut [LightCone; SETS],
        polar: f64,
        azimuth: f64,
    ) -> Option<()> {
        // The share of the range of y, which is (1 − cos θ)/2.
        let mut share = polar;
        if self.peak != Peak::Flat {
            let whole = self.range(known);
            let (range, margin) = self.range_of_peak(&whole, known);
            if range.span <= 0.0 {
                return None;
            }
            let rise = range.rise(polar * range.area(range.span)).clamp(0.0, range.span);
            share = margin + rise / whole.span;
            if let Axis::Positron { emitted, exchanged_square } = self.axis {
                known.transfers[emitted | self.inner] = exchanged_square - (range.least + rise);
            }
        }

        let mass = known.masses[self.parent];
        let momentum = two_body_momentum(mass, known.masses[self.inner], known.masses[self.rest()]);
        let transverse = 2.0 * momentum * (share * (1.0 - share)).sqrt();
        let (sin, cos) = (azimuth * TAU).sin_cos();
        let direction =
            FourVector::new(0.0, transverse * cos, transverse * sin, momentum * (1.0 - 2.0 * share));
        let at_rest = direction.rotate_z_to(self.axis_at_rest(known, momenta));

        let parent = momenta[self.parent];
        for (legs, at_rest) in [(self.inner, at_rest), (self.rest(), -at_rest)] {
            let square = known.squares[legs];
            let at_rest = on_shell(at_rest.with_energy((square + momentum * momentum).sqrt()), square);
            // The boost that keeps the light-cone direction. Unlike a pure one, it keeps all digits next to the beams.
            let fraction = at_rest.plus / mass;
            let (x, y) = (at_rest.x + fraction * parent.x, at_rest.y + fraction * parent.y);
            let plus = fraction * parent.plus;
            momenta[legs] = LightCone { plus, minus: (square + x * x + y * y) / plus, x, y };
        }
        Some(())
    }

    /// The axis in the frame that the inverse of that boost reaches.
    fn axis_at_rest(&self, known: &Invariants, momenta: &[LightCone; SETS]) -> FourVector {
        let (parent, mass) = (momenta[self.parent], known.masses[self.parent]);
        let (plus, x, y, square) = match self.axis {
            Axis::Positron { emitted, .. } => {
                let gone = momenta[emitted];
                let positron_plus = known.transfers[0] / known.masses[FINAL];
                (positron_plus - gone.plus, -gone.x, -gone.y, known.transfers[emitted])
            }
            Axis::Spectator => {
                let LightCone { plus, x, y, .. } = momenta[FINAL ^ self.parent];
                (plus, x, y, known.squares[FINAL ^ self.parent])
            }
        };
        let fraction = plus / parent.plus;
        let (plus, x, y) = (fraction * mass, x - fraction * parent.x, y - fraction * parent.y);
        let energy = match self.axis {
            // A spacelike momentum may have no plus component to divide by.
            Axis::Positron { emitted, .. } if emitted != 0 => {
                (mass * mass + square - known.transfers[emitted | self.parent]) / (2.0 * mass)
            }
            _ => (plus + (square + x * x + y * y) / plus) / 2.0,
        };
        FourVector::new(energy, x, y, plus - energy)
    }
}
