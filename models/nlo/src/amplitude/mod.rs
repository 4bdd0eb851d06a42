//! The renormalised one-loop amplitude of up to six massless fermions, in the 't Hooft–Feynman gauge.
//!
//! 1. `rules` reads the vertices from the table that the tree amplitudes use.
//! 2. `branches` grows the tree diagrams, with their self-energies, and `rings` finds all other loops.
//! 3. `diagrams` sorts them by their numerators and their integrals. All this happens once for a process.
//! 4. `evaluation` puts in the numbers of one point.

mod branches;
mod catalogue;
mod counterterms;
mod diagrams;
mod evaluation;
mod fields;
mod lorentz;
mod numerator;
mod rings;
mod rules;
mod self_energy;
mod waves;

use diboson_framework::pdg::is_quark;
use diboson_framework::{Error, Result};
use diboson_loops::complex::{Leg, Regulators};

use crate::inputs::Inputs;
use diagrams::{Diagrams, Label};
use evaluation::{Amplitudes, Evaluation};

/// The integrals are first asked for this share of the wanted error, since their terms cancel in the amplitude.
const MARGIN_FOR_CANCELLATION: f64 = 0.1;
/// A second attempt aims this much lower than the first one's miss would suggest.
const MARGIN_OF_RESCUE: f64 = 0.01;

/// Sums over helicities and colours.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sums {
    /// Σ |M₀|².
    pub born: f64,
    /// Σ 2 Re(M₀* M₁).
    pub interference: f64,
    /// An estimate of the rounding error of `interference`.
    pub error: f64,
}

/// Two labels with the same chiralities, and the weight of their product.
#[derive(Clone, Copy, Debug)]
struct Overlap {
    labels: [usize; 2],
    /// The Fermi signs and the sum over colours.
    weight: f64,
    /// The chiralities of the first two legs, 0 for left and 1 for right.
    hands: [usize; 2],
}

/// The tree and the one-loop amplitude of one process.
#[derive(Clone, Debug)]
pub(crate) struct Amplitude {
    inputs: Inputs,
    regulators: Regulators,
    diagrams: Diagrams,
    overlaps: Vec<Overlap>,
}

impl Amplitude {
    /// The amplitude of these particles, all taken as `incoming`. The first two must be fermions.
    pub fn new(inputs: Inputs, incoming: &[i32], regulators: Regulators) -> Self {
        let diagrams = Diagrams::new(&inputs, incoming, &regulators);
        let mut overlaps = Vec::new();
        for (i, first) in diagrams.labels.iter().enumerate() {
            for (j, second) in diagrams.labels.iter().enumerate() {
                if first.externals == second.externals {
                    let hands = [0, 1].map(|leg| first.externals[leg].hand.expect("a fermion") as usize);
                    overlaps.push(Overlap { labels: [i, j], weight: sign_and_colours(first, second), hands });
                }
            }
        }
        Self { inputs, regulators, diagrams, overlaps }
    }

    /// Whether the process cannot happen.
    pub fn is_empty(&self) -> bool {
        self.overlaps.is_empty()
    }

    /// The sums at one point, with a weight for each pair of chiralities of the first two legs. If the error exceeds `tolerance`
    /// times the Born term, the integrals that cause it are computed again.
    pub fn sums(&self, legs: &[Leg], weights: [[f64; 2]; 2], tolerance: f64) -> Result<Sums> {
        let evaluation = Evaluation::new(&self.diagrams, &self.inputs, &self.regulators, legs);
        let attempt = |tolerance: f64| match evaluation.amplitudes(tolerance) {
            Ok(amplitudes) => Ok(self.add_up(&amplitudes, weights)),
            Err(error) => Err(Error::Failed(error.to_string())),
        };
        let of_integrals = tolerance * MARGIN_FOR_CANCELLATION;
        let sums = attempt(of_integrals)?;
        let miss = sums.error / (tolerance * sums.born);
        if miss > 1.0 { attempt(of_integrals * MARGIN_OF_RESCUE / miss) } else { Ok(sums) }
    }

    fn add_up(&self, amplitudes: &[Amplitudes], weights: [[f64; 2]; 2]) -> Sums {
        let mut sums = Sums::default();
        for overlap in &self.overlaps {
            let [first, second] = overlap.labels.map(|label| amplitudes[label]);
            let weight = overlap.weight * weights[overlap.hands[0]][overlap.hands[1]];
            sums.born += weight * (first.born.conj() * second.born).re;
            sums.interference += 2.0 * weight * (first.born.conj() * second.one_loop).re;
            sums.error += 2.0 * weight.abs() * first.born.norm() * second.error2.sqrt();
        }
        sums
    }
}

/// The fermion lines of an amplitude and of a conjugate one close into circles. Each circle has a factor −1, and
/// three colours if it is of quarks. The square of one amplitude, with a circle for each line, is positive.
fn sign_and_colours(first: &Label, second: &Label) -> f64 {
    let mut circles = first.lines.clone();
    for line in &second.lines {
        let merged =
            circles.extract_if(.., |circle| *circle & line != 0).fold(0, |legs, circle| legs | circle);
        circles.push(merged);
    }
    let sign = if (first.lines.len() - circles.len()).is_multiple_of(2) { 1.0 } else { -1.0 };
    let colours =
        |circle: &u8| if is_quark(first.externals[circle.trailing_zeros() as usize].id) { 3.0 } else { 1.0 };
    sign * circles.iter().map(colours).product::<f64>()
}
