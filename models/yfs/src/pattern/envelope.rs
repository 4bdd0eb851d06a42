//! Works out a row of a [`Pattern`](super::Pattern) from the weights that its photons would get.

use std::array::from_fn;
use std::f64::consts::PI;

use diboson_framework::math::{Complex, FourVector};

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

impl Source {
    /// The row that starts at this ΔY and p_T/m_T.
    #[cold]
    pub(super) fn row(self, difference: f64, transverse: f64) -> Row {
        let probe = |bin: usize, point: usize| {
            let [a, b, c, d] = LATTICE.map(|n| ((point * n % POINTS) as f64 + 0.5) / POINTS as f64);
            let (rapidity, transverse) = (difference + a * RAPIDITY_STEP, transverse + b * TRANSVERSE_STEP);
            let first = FourVector::new(rapidity.cosh(), transverse, 0.0, rapidity.sinh());
            let (distance, (sin, cos)) = ((bin as f64 + c) / BINS as f64, (d * PI).sin_cos());
            (cos, self.weights([first, first.opposite(first.e)], distance, Complex::new(cos, sin)))
        };
        let probes: [[_; POINTS]; BINS] = from_fn(|bin| from_fn(|point| probe(bin, point)));
        let lowest = match self {
            // A model in which the pair does not radiate may have diagrams that it takes no part in.
            Self::Beams(Coherence::OfBeamPhotons, _) => [1.0; 2],
            Self::Beams(Coherence::OfAllPhotons, _) => [LOWEST, LOWEST_IF_HARD],
            Self::Pair => [LOWEST, LOWEST_IF_HARD.max(LOWEST_IF_ACROSS / difference.max(0.0).cosh())],
        };
        Row::new(from_fn(|kind| {
            probes.map(|probes| cover(&probes.map(|(cos, w)| (cos, w[kind].clamp(lowest[kind], HIGHEST)))))
        }))
    }

    /// w of a soft and of a hard photon, for a `pair` that is at rest together.
    fn weights(self, pair: [FourVector; 2], distance: f64, azimuth: Complex) -> [f64; 2] {
        let soft = |photon| SoftFactor::new(1.0, 0.0, pair, photon);
        match self {
            Self::Beams(coherence, largest) => {
                let rapidity = distance * largest;
                let photon = FourVector::new(rapidity.cosh(), azimuth.re, azimuth.im, rapidity.sinh());
                let soft = soft(photon);
                let w = soft.full
                    / if coherence == Coherence::OfAllPhotons { soft.incoherent() } else { soft.beams };
                let mass_terms: f64 = pair.iter().map(|q| q.mass_squared() / q.dot(photon).powi(2)).sum();
                [w, w + IN_DEAD_CONE * mass_terms / soft.beams]
            }
            Self::Pair => {
                let dipole = Dipole::new(2.0 * pair[0].e, pair.map(FourVector::mass));
                let angle = dipole.angle(dipole.range() * (1.0 + distance) / 2.0);
                let soft = soft(about(pair[0], angle.photon(1.0, azimuth)));
                [dipole.mass_weight(angle) * soft.full / soft.incoherent(); 2]
            }
        }
    }
}

/// The least mean of g, and its lean, that cover the `probes` of cos φ and w.
fn cover(probes: &[(f64, f64)]) -> (f64, i8) {
    let mean = |steps: i8| {
        let lean = f64::from(steps) * LEAN_STEP;
        let needed = probes.iter().map(|&(cos, w)| w * (1.0 + lean * (lean - 2.0 * cos)));
        (needed.fold(0.0, f64::max) / (1.0 - lean * lean), steps)
    };
    (-MOST_LEAN..=MOST_LEAN).map(mean).fold(mean(0), |best, next| if next.0 < best.0 { next } else { best })
}
