//! The amplitude at threshold and along the beams, where the tensor reduction divides by zero.
//!
//! The Gram determinant is proportional to β² sin²θ. The reduced amplitude is analytic at its zeros, so within a
//! small margin of them it is continued by a polynomial through points outside. Each margin balances the rounding
//! error at those points against the error of the polynomial.

use num_complex::Complex64;

use crate::diagrams::Peaks;
use crate::helicity::{PerState, per_state};
use crate::kinematics::Kinematics;
use crate::theory::Theory;

/// The distances of the points from the end, in margins. Chebyshev spacing amplifies their errors least.
const NODES: [f64; 6] = [1.0, 1.7, 3.4, 5.6, 7.3, 8.0];
/// The margin in β for usual masses.
const THRESHOLD_MARGIN: f64 = 0.015;
/// Above this mass, in units of M_W, a particle in the loops adds to the rounding error, and widens the margin in
/// proportion.
const HEAVY_MASS: f64 = 4.0;
/// The largest margin in β, as a fraction of the distance to a singularity: the last point is two thirds of the way.
const MARGIN_PER_RADIUS: f64 = 0.08;
/// The least margin in β. The rounding error grows like 1/β³, and here reaches 10⁻⁵ along the beams.
const LEAST_THRESHOLD_MARGIN: f64 = 0.003;
/// The margin in t at a forward peak, as a fraction of the distance to the branch point at t = 0.
const FORWARD_MARGIN: f64 = 0.02;
/// The margin in u at a backward peak, as a fraction of M_W², the distance to the nearest branch point.
const BACKWARD_MARGIN: f64 = 0.01;
/// The margin in cos θ where there is no peak, and the nearest singularity is at the other end.
const FLAT_MARGIN: f64 = 0.002;
/// The least margin in cos θ. From 1.3 TeV on, the forward margin would be so narrow that rounding prevails.
const LEAST_ANGULAR_MARGIN: f64 = 6e-7;
/// The largest margin in cos θ, which keeps all points in one hemisphere when t hardly varies.
const LARGEST_ANGULAR_MARGIN: f64 = 0.1;

/// The margin in β for this theory.
pub(crate) fn threshold_margin(theory: &Theory) -> f64 {
    let widening = (theory.mh2.max(theory.mt2).sqrt() / HEAVY_MASS).max(1.0);
    (THRESHOLD_MARGIN * widening)
        .min(MARGIN_PER_RADIUS * theory.threshold_radius())
        .max(LEAST_THRESHOLD_MARGIN)
}

/// The reduced amplitudes at `kinematics`, from `evaluate` at β ≥ `margin` only.
pub(crate) fn continued_in_beta(
    kinematics: &Kinematics,
    margin: f64,
    evaluate: impl Fn(&Kinematics) -> PerState<Complex64>,
) -> PerState<Complex64> {
    if kinematics.beta >= margin {
        return evaluate(kinematics);
    }
    extrapolate(kinematics.beta / margin, |node| {
        evaluate(&Kinematics::new(node * margin, kinematics.cos_theta))
    })
}

/// The reduced amplitudes at `kinematics`, from `evaluate` away from the beams only.
///
/// At high energy one margin cannot serve all diagrams. Those with a peak at an end need a narrow one, and are
/// stable within the width of their peak. The others are unstable there, and allow a wide one.
pub(crate) fn continued_in_angle(
    kinematics: &Kinematics,
    peaks: Peaks,
    evaluate: impl Fn(&Kinematics) -> PerState<Complex64>,
) -> PerState<Complex64> {
    let Kinematics { beta, cos_theta, s, t, .. } = *kinematics;
    let (is_peaked, peak_margin) = if cos_theta > 0.0 {
        (peaks.forward, FORWARD_MARGIN * (1.0 - beta) / (1.0 + beta))
    } else {
        (peaks.backward, BACKWARD_MARGIN)
    };
    let narrow = (2.0 * peak_margin / (s * beta)).clamp(LEAST_ANGULAR_MARGIN, LARGEST_ANGULAR_MARGIN);
    let margin = if is_peaked { narrow } else { narrow.max(FLAT_MARGIN) };
    let distance = 1.0 - cos_theta.abs();
    if distance >= margin {
        return evaluate(kinematics);
    }
    extrapolate(distance / margin, |node| {
        let point = Kinematics::new(beta, cos_theta.signum() * (1.0 - node * margin));
        // A forward peak is the neutrino's pole, so the polynomial is that of t M.
        let residue = if peaks.forward { point.t / t } else { 1.0 };
        evaluate(&point).map(|states| states.map(|amplitude| amplitude * residue))
    })
}

/// The value at `x` of the polynomial through `function` at the [`NODES`].
fn extrapolate(x: f64, function: impl Fn(f64) -> PerState<Complex64>) -> PerState<Complex64> {
    NODES.into_iter().fold(PerState::default(), |sum: PerState<Complex64>, node| {
        let others = NODES.into_iter().filter(|&other| other != node);
        let weight: f64 = others.map(|other| (x - other) / (node - other)).product();
        let value = function(node);
        per_state(|electron, state| sum[electron][state] + weight * value[electron][state])
    })
}
