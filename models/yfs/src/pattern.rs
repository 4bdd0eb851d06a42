//! Where the photons of one dipole are wanted, once the other dipole interferes with it.

use std::f64::consts::TAU;
use std::fmt;
use std::sync::{Arc, OnceLock};

use diboson_framework::Random;
use diboson_framework::math::{FourVector, Real};

use crate::SoftFactor;
use crate::dipole::Dipole;

/// Bins of the distance from the middle of a dipole's range of rapidity.
const BINS: usize = 32;
/// The rows: steps of ΔY on either side of zero, their width, and the steps of p_T/m_T.
const RAPIDITY_STEPS: usize = 40;
const RAPIDITY_STEP: f64 = 0.1;
const TRANSVERSE_STEPS: usize = 12;
const ROWS: usize = 2 * RAPIDITY_STEPS * TRANSVERSE_STEPS;
/// The points at which a bin is probed.
const POINTS: usize = 32;
/// The range of g. A row is only like the pairs that use it, so no direction is left out.
const LOWEST: f64 = 0.15;
const LOWEST_IF_HARD: f64 = 0.6;
const HIGHEST: f64 = 4.0;
/// ln x of the softest photon whose recoil can undo the coherence of the charges.
pub(crate) const LN_HARD: f64 = -3.0;

/// Tells the kernels, through the [`Setup`](diboson_framework::Setup), that [`Interference`](crate::Interference)
/// will weigh their photons. They then draw more where it is constructive, and fewer where it is destructive.
/// That narrows the weights, and changes no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coherence {
    /// Only the beams radiate.
    OfBeamPhotons,
    /// The pair radiates too.
    OfAllPhotons,
}

/// The dipole that radiates.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Source {
    /// Beams of this rapidity.
    Beams(Coherence, f64),
    Pair,
}

/// g, the density with which photons are drawn, over the one that is flat in the dipole's rapidity.
///
/// Each photon multiplies the weight by w/g, where w is its ratio of soft factors. So that many photons cannot pile up a
/// large weight, g is the largest w: over the azimuth and a bin of rapidity, and over the pairs that share a [`row`].
/// The default has g = 1.
#[derive(Clone, Default)]
pub(crate) struct Pattern(Option<(Source, Arc<[OnceLock<Row>]>)>);

/// g for soft photons, and for hard ones, which are thinned less.
#[repr(C)]
pub(crate) struct Row {
    /// The means of the two, which are all that most events need.
    means: [f32; 2],
    pub soft: Shape,
    pub hard: Shape,
}

/// The sum of g over the bins below each edge, in units of 1/[`UNIT`]. Small rows stay in the cache.
#[derive(Clone, Copy)]
pub(crate) struct Shape([i16; BINS + 1]);

const UNIT: f64 = 200.0;

/// The row of a pair, and the mean of its two rapidities along the beams.
///
/// A row is given by half their difference ΔY and the larger p_T/m_T, which a boost along the beams keeps.
#[inline(always)]
pub(crate) fn row<T: Real>(pair: [FourVector<T>; 2]) -> [T; 3] {
    let (mut rapidities, mut transverse) = ([pair[0].e; 2], [pair[0].e; 2]);
    for (side, q) in pair.into_iter().enumerate() {
        // Rounding must not take a light resonance off the light cone.
        let (plus, minus) = ((q.e + q.z).at_least(f64::EPSILON), (q.e - q.z).at_least(f64::EPSILON));
        rapidities[side] = (plus / minus).ln() * 0.5;
        transverse[side] = (q.x.square() + q.y.square()) / (plus * minus);
    }
    let transverse = transverse[0].if_less(transverse[1], transverse[1], transverse[0]).sqrt();
    [(rapidities[0] - rapidities[1]) * 0.5, transverse, (rapidities[0] + rapidities[1]) * 0.5]
}

impl Pattern {
    pub fn new(source: Source) -> Self {
        Self(Some((source, (0..ROWS).map(|_| OnceLock::new()).collect())))
    }

    pub fn is_flat(&self) -> bool {
        self.0.is_none()
    }

    /// The row at this ΔY and p_T/m_T. It is worked out when it is first wanted.
    #[inline(always)]
    pub fn at(&self, difference: f64, transverse: f64) -> &Row {
        let Some((source, rows)) = &self.0 else { return Row::FLAT };
        let step = |x: f64, steps: usize| (x as i32).clamp(0, steps as i32 - 1) as usize;
        let steps = [
            step(difference * RAPIDITY_STEP.recip() + RAPIDITY_STEPS as f64, 2 * RAPIDITY_STEPS),
            step(transverse * TRANSVERSE_STEPS as f64, TRANSVERSE_STEPS),
        ];
        rows[steps[0] * TRANSVERSE_STEPS + steps[1]].get_or_init(|| source.row(steps))
    }
}

impl Source {
    #[cold]
    fn row(self, steps: [usize; 2]) -> Row {
        let heights: [f64; BINS] = std::array::from_fn(|bin| {
            let weight = |point: usize| {
                // A lattice in four dimensions.
                let [a, b, c, turns] =
                    [1, 13, 7, 11].map(|n| ((point * n % POINTS) as f64 + 0.5) / POINTS as f64);
                let difference = (steps[0] as f64 + a - RAPIDITY_STEPS as f64) * RAPIDITY_STEP;
                let transverse = (steps[1] as f64 + b) / TRANSVERSE_STEPS as f64;
                let first = FourVector::new(difference.cosh(), transverse, 0.0, difference.sinh());
                self.weight([first, first.opposite(first.e)], (bin as f64 + c) / BINS as f64, turns)
            };
            (0..POINTS).map(weight).fold(0.0, f64::max)
        });
        let above = |lowest: f64| heights.map(|height| height.clamp(lowest, HIGHEST));
        match self {
            // A model in which the pair does not radiate may have diagrams that it takes no part in.
            Self::Beams(Coherence::OfBeamPhotons, _) => Row::new([above(1.0); 2]),
            _ => Row::new([above(LOWEST), above(LOWEST_IF_HARD)]),
        }
    }

    /// w for a `pair` that is at rest together.
    fn weight(self, pair: [FourVector; 2], distance: f64, turns: f64) -> f64 {
        let soft = |photon| SoftFactor::new(1.0, 0.0, pair, photon);
        match self {
            Self::Beams(coherence, largest) => {
                let (rapidity, (sin, cos)) = (distance * largest, (turns * TAU).sin_cos());
                let soft = soft(FourVector::new(rapidity.cosh(), cos, sin, rapidity.sinh()));
                soft.full / if coherence == Coherence::OfAllPhotons { soft.incoherent() } else { soft.beams }
            }
            Self::Pair => {
                let dipole = Dipole::new(2.0 * pair[0].e, pair.map(FourVector::mass));
                let angle = dipole.angle(dipole.range() * (1.0 + distance) / 2.0);
                let soft = soft(angle.photon(1.0, turns).rotate_z_to(pair[0]));
                dipole.mass_weight(angle) * soft.full / soft.incoherent()
            }
        }
    }
}

/// A photon before its kinematics.
#[derive(Clone, Copy, Default)]
pub(crate) struct Seed {
    /// ln x.
    pub ln_fraction: f64,
    /// Its place in the range of rapidity, from −1 to 1.
    pub place: f64,
    /// Its azimuth, in full turns.
    pub turns: f64,
}

impl Row {
    pub const FLAT: &Self = &Self::new([[1.0; BINS]; 2]);

    const fn new([soft, hard]: [[f64; BINS]; 2]) -> Self {
        let (soft, hard) = (Shape::new(soft), Shape::new(hard));
        Self { means: [soft.0[BINS] as f32, hard.0[BINS] as f32], soft, hard }
    }

    /// Draws a Poisson process with `rate` g photons per unit of ln x, which lies between `lowest` and `highest`.
    /// They count as hard from `boundary` on. Returns their mean number μ and ∏ 1/g: e^μ times that is the weight
    /// that turns the process into `rate` per photon, with no form factor.
    #[inline(always)]
    pub fn draw(
        &self,
        rate: f64,
        [lowest, boundary, highest]: [f64; 3],
        random: &mut Random,
        mut emit: impl FnMut(Seed, &mut Random),
    ) -> [f64; 2] {
        let boundary = boundary.min(highest).max(lowest);
        let [soft, hard] = self.means.map(|sum| f64::from(sum) * (BINS as f64 * UNIT).recip());
        let areas = [soft * (boundary - lowest), hard * (highest - boundary)];
        let (mean, mut weight) = (rate * (areas[0] + areas[1]), 1.0);
        for _ in 0..random.poisson(mean) {
            let area = random.uniform() * (areas[0] + areas[1]) - areas[0];
            let shape = [&self.hard, &self.soft][usize::from(area < 0.0)];
            let (seed, height) = shape.seed(boundary + area / shape.mean(), random.uniform(), random);
            weight /= height;
            emit(seed, random);
        }
        [mean, weight]
    }
}

impl Shape {
    const fn new(heights: [f64; BINS]) -> Self {
        let (mut integrals, mut bin) = ([0; BINS + 1], 0);
        while bin < BINS {
            integrals[bin + 1] = integrals[bin] + (heights[bin] * UNIT + 0.5) as i16;
            bin += 1;
        }
        Self(integrals)
    }

    #[inline(always)]
    pub fn mean(&self) -> f64 {
        f64::from(self.0[BINS]) * (BINS as f64 * UNIT).recip()
    }

    /// A photon whose distance from the middle rises with `uniform`, and g there.
    #[inline(always)]
    pub fn seed(&self, ln_fraction: f64, uniform: f64, random: &mut Random) -> (Seed, f64) {
        let area = uniform * f64::from(self.0[BINS]);
        let below: i16 = self.0[..BINS].iter().map(|&integral| i16::from(integral <= area as i16)).sum();
        let bin = (below as usize).wrapping_sub(1) % BINS;
        let [start, end] = [self.0[bin], self.0[bin + 1]].map(f64::from);
        let distance = (bin as f64 + (area - start) / (end - start)) / BINS as f64;
        let turns = 2.0 * random.uniform() - 1.0;
        (Seed { ln_fraction, place: distance.copysign(turns), turns }, (end - start) * UNIT.recip())
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Pattern").field(&self.0.as_ref().map(|(source, _)| source)).finish()
    }
}

#[cfg(test)]
mod tests {
    use diboson_framework::Estimate;

    use super::*;

    #[test]
    fn the_weights_undo_the_pattern() {
        let pattern = Pattern::new(Source::Beams(Coherence::OfAllPhotons, 14.0));
        let (mut random, rate, range, count) = (Random::from_seed(1), 0.11, [-13.0, LN_HARD, -1.0], 400_000);
        let flat_mean = rate * (range[2] - range[0]);
        for difference in [2.2, -0.6] {
            let (row, mut sums) = (pattern.at(difference, 0.5), [[0.0; 2]; 3]);
            assert_eq!(row.soft.mean() < 1.0, difference > 0.0, "a forward pair screens the beams");
            for _ in 0..count {
                let (mut central, mut hard) = (0.0, 0.0);
                let [mean, weight] = row.draw(rate, range, &mut random, |seed, _| {
                    central += f64::from(seed.place.abs() < 0.1);
                    hard += f64::from(seed.ln_fraction > LN_HARD);
                });
                for ([sum, squares], value) in sums.iter_mut().zip([1.0, central, hard]) {
                    let term = value * weight * (mean - flat_mean).exp();
                    (*sum, *squares) = (*sum + term, *squares + term * term);
                }
            }
            for ([sum, squares], value) in sums.into_iter().zip([1.0, 0.1 * flat_mean, 2.0 * rate]) {
                assert!(
                    Estimate::from_sums(count, sum, squares).pull(Estimate { value, error: 0.0 }).abs() < 4.0
                );
            }
        }
    }
}
