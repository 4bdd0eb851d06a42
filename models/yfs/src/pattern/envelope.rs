//! Works out a row of a [`Pattern`](super::Pattern) from the weights that its photons would get.

use std::array::from_fn;
use std::f64::consts::PI;

use diboson_framework::math::{Complex, Formula, FourVector, Pack, Real};

use super::shape::{BINS, LEAN_STEP};
use super::{Coherence, RAPIDITY_STEP, Row, Source, TRANSVERSE_STEP};
use crate::SoftFactor;
use crate::azimuth::about;
use crate::dipole::Dipole;

/// The points at which a bin is probed, and the steps of their lattice in four dimensions.
const POINTS: usize = 64;
const LATTICE: [usize; 4] = [1, 11, 27, 19];
/// The largest lean, in steps.
const MOST_LEAN: i8 = 8;
/// The range of g. A row is only like the pairs that use it, so no direction is left out.
const LOWEST: f64 = 0.08;
const LOWEST_IF_HARD: f64 = 0.75;
const HIGHEST: f64 = 12.0;
/// A hard photon of the pair weighs most where that flies across the beams. Its g is at least this over cosh ΔY.
const LOWEST_IF_ACROSS: f64 = 1.5;
/// A hard photon fills the dead cone of a resonance, by about this share of the mass term. The pair's S̃ vanishes
/// there, so it falls to the beams.
const IN_DEAD_CONE: f64 = 0.3;

/// A photon's direction, for a pair that is at rest together.
#[derive(Clone, Copy)]
struct Probe {
    /// The first resonance.
    first: FourVector,
    /// From the middle of the dipole's range of rapidity, up to one.
    distance: f64,
    azimuth: Complex,
}

impl Source {
    /// The row that starts at this ΔY and p_T/m_T.
    #[cold]
    pub(super) fn row(self, difference: f64, transverse: f64) -> Row {
        let in_first_bin: [Probe; POINTS] = from_fn(|point| {
            let [a, b, c, d] = LATTICE.map(|n| ((point * n % POINTS) as f64 + 0.5) / POINTS as f64);
            let (rapidity, transverse) = (difference + a * RAPIDITY_STEP, transverse + b * TRANSVERSE_STEP);
            let first = FourVector::new(rapidity.cosh(), transverse, 0.0, rapidity.sinh());
            let (sin, cos) = (d * PI).sin_cos();
            Probe { first, distance: c / BINS as f64, azimuth: Complex::new(cos, sin) }
        });
        let lowest = match self {
            // A model in which the pair does not radiate may have diagrams that it takes no part in.
            Self::Beams(Coherence::OfBeamPhotons, _) => [1.0; 2],
            Self::Beams(Coherence::OfAllPhotons, _) => [LOWEST, LOWEST_IF_HARD],
            Self::Pair => [LOWEST, LOWEST_IF_HARD.max(LOWEST_IF_ACROSS / difference.max(0.0).cosh())],
        };
        let bins: [_; BINS] = from_fn(|bin| {
            let start = bin as f64 / BINS as f64;
            let mut probes = in_first_bin.map(|probe| Probe { distance: start + probe.distance, ..probe });
            let mut covers = [Cover::default(); 2];
            self.for_each(
                &mut probes,
                |_| true,
                |probe, weights| {
                    for kind in 0..2 {
                        covers[kind].include(probe.azimuth.re, weights[kind].clamp(lowest[kind], HIGHEST));
                    }
                },
            );
            covers.map(Cover::least)
        });
        Row::new(from_fn(|kind| bins.map(|kinds| kinds[kind])))
    }
}

/// w of a soft and of a hard photon.
impl Formula<Probe, 2> for Source {
    #[inline(always)]
    fn evaluate<T: Real>(&self, probes: Pack<T, Probe>) -> [T; 2] {
        let (first, distance) = (probes.vector(|probe| probe.first), probes.number(|probe| probe.distance));
        let azimuth =
            Complex::new(probes.number(|probe| probe.azimuth.re), probes.number(|probe| probe.azimuth.im));
        let (pair, [zero, one]) =
            ([first, first.opposite(first.e)], [distance.constant(0.0), distance.constant(1.0)]);
        match *self {
            Self::Beams(coherence, largest) => {
                let plus = (distance * largest).exp();
                let photon = FourVector::new(
                    (plus + plus.recip()) * 0.5,
                    azimuth.re,
                    azimuth.im,
                    (plus - plus.recip()) * 0.5,
                );
                let soft = SoftFactor::new(one, zero, pair, photon);
                let w = soft.full
                    / if coherence == Coherence::OfAllPhotons { soft.incoherent() } else { soft.beams };
                let mass_terms = first.mass_squared()
                    * (pair[0].dot(photon).square().recip() + pair[1].dot(photon).square().recip());
                [w, w + mass_terms / soft.beams * IN_DEAD_CONE]
            }
            Self::Pair => {
                let dipole = Dipole::new(first.e * 2.0, [first.mass(); 2]);
                let angle = dipole.angle(dipole.range() * (distance + 1.0) * 0.5);
                let soft = SoftFactor::new(one, zero, pair, about(first, angle.photon(one, azimuth)));
                [dipole.mass_weight(angle) * soft.full / soft.incoherent(); 2]
            }
        }
    }
}

/// For each lean ρ, the least mean of g that covers some probes, times 1 − ρ².
#[derive(Clone, Copy, Default)]
struct Cover([f64; 2 * MOST_LEAN as usize + 1]);

impl Cover {
    #[inline(always)]
    fn include(&mut self, cos: f64, w: f64) {
        for (needed, steps) in self.0.iter_mut().zip(-MOST_LEAN..) {
            let lean = f64::from(steps) * LEAN_STEP;
            *needed = (w * (1.0 + lean * (lean - 2.0 * cos))).at_least(*needed);
        }
    }

    /// The least of the means, and its lean in steps.
    fn least(self) -> (f64, i8) {
        let mean = |(needed, steps): (f64, i8)| {
            (needed / (f64::from(steps) * LEAN_STEP).square().one_minus(), steps)
        };
        let means = self.0.into_iter().zip(-MOST_LEAN..).map(mean);
        means.fold((f64::INFINITY, 0), |best, next| if next.0 < best.0 { next } else { best })
    }
}
