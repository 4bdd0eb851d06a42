//! Where the photons of one dipole are wanted, once the other dipole interferes with it.

mod envelope;
mod shape;

use std::fmt;
use std::sync::{Arc, OnceLock};

use diboson_framework::math::{FourVector, Real};

pub(crate) use shape::{Row, Seed};

/// The rows: steps of ΔY on either side of zero, steps of p_T/m_T, and their widths.
const RAPIDITY_STEPS: usize = 40;
const TRANSVERSE_STEPS: usize = 12;
const RAPIDITY_STEP: f64 = 0.1;
const TRANSVERSE_STEP: f64 = 1.0 / TRANSVERSE_STEPS as f64;
const ROWS: usize = 2 * RAPIDITY_STEPS * TRANSVERSE_STEPS;
/// ln x of the softest photon whose recoil can undo the coherence of the charges.
pub(crate) const LN_HARD: f64 = -3.0;

/// Tells the kernels, through the [`Setup`](diboson_framework::Setup), that [`Interference`](crate::Interference)
/// will weigh their photons. They then draw more where it is constructive, and fewer where it is destructive.
/// That narrows the weights, and changes no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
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

/// g, the density with which photons are drawn, over the one that is flat in the dipole's rapidity and azimuth.
///
/// Each photon multiplies the weight by w/g, where w is its ratio of soft factors. So that many photons cannot pile up a
/// large weight, g covers the largest w of a bin of rapidity, for all pairs that share a [`row`]. Within a bin it
/// leans to one side in the azimuth. The default has g = 1.
#[derive(Clone, Default)]
pub(crate) struct Pattern(Option<(Source, Arc<[OnceLock<Row>]>)>);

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
        rows[steps[0] * TRANSVERSE_STEPS + steps[1]].get_or_init(|| {
            source.row(
                (steps[0] as f64 - RAPIDITY_STEPS as f64) * RAPIDITY_STEP,
                steps[1] as f64 * TRANSVERSE_STEP,
            )
        })
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Pattern").field(&self.0.as_ref().map(|(source, _)| source)).finish()
    }
}

#[cfg(test)]
mod tests {
    use diboson_framework::{Estimate, Random};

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
