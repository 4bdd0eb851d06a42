//! The coordinates of the table, and the weights that make its entries smooth and of one size.

use diboson_framework::math::Real;

use crate::helicity::{PerState, angular_factors, per_state};
use crate::kinematics::{Kinematics, MAX_BETA, sine};

/// The angular coordinate is 0/0 at threshold, so below this β it keeps its shape.
const LEAST_BETA: f64 = 1e-5;

/// The range of energies of a panel. A point in it has two coordinates, both from 0 to 1.
///
/// With v = (4M_W²/s)^¼, which follows ln s well enough and is cheaper, the first is a/(a + b) for
/// a = √(v_lowest − v) and b = √(v − v_highest). That makes a square root at either end analytic.
///
/// The second is linear in ln((u − M_W²)/t), over a range of 3 ln((1 + β)/(1 − β)) from backward to forward. That
/// sends to infinity the branch points at t = 0 and u = M_W², which at high energy lie very close to the ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub lowest_s: f64,
    pub highest_s: f64,
    /// v at those two ends.
    pub ends: [f64; 2],
}

impl Span {
    pub fn new(lowest_s: f64, highest_s: f64) -> Self {
        Self { lowest_s, highest_s, ends: [lowest_s, highest_s].map(|s| (4.0 / s).sqrt().sqrt()) }
    }

    /// The point with these coordinates.
    pub fn kinematics(&self, [x, y]: [f64; 2]) -> Kinematics {
        let fraction = x * x / (x * x + (1.0 - x).powi(2));
        let v = self.ends[0] + fraction * (self.ends[1] - self.ends[0]);
        let true_beta = (1.0 - v.powi(4)).sqrt();
        let beta = true_beta.max(LEAST_BETA);
        let (slow, fast) = (1.0 - beta, 1.0 + beta);
        let ratio = (fast / slow).powf(3.0 * y);
        let versine = (fast.powi(3) - ratio * slow.powi(3)) / (beta * (fast * fast + 2.0 * ratio * slow));
        Kinematics::new(true_beta, 1.0 - versine)
    }

    /// The largest rapidity of a W boson.
    pub fn largest_rapidity(&self) -> f64 {
        (0.25 * self.highest_s).sqrt().acosh()
    }
}

/// The first coordinate at `v`, in a [`Span`] with these `ends`.
#[inline(always)]
pub(super) fn along_span<T: Real>(v: T, ends: [T; 2]) -> T {
    let (a, b) = ((ends[0] - v).abs().sqrt(), (v - ends[1]).abs().sqrt());
    a / (a + b)
}

/// v and the second coordinate, which are the same in every [`Span`]. Arguments are moved into their ranges.
#[inline(always)]
pub(super) fn place<T: Real>(beta: T, cos_theta: T) -> [T; 2] {
    let (beta, cos_theta) =
        (-(-beta.at_least(0.0)).at_least(-MAX_BETA), -(-cos_theta.at_least(-1.0)).at_least(-1.0));
    let v = (beta.one_minus() * (beta + 1.0)).sqrt().sqrt();
    let beta = beta.at_least(LEAST_BETA);
    let (slow, fast) = (beta.one_minus(), beta + 1.0);
    let ratio = fast.square() * (beta * cos_theta + 1.0)
        / (slow * (slow.square() + beta * cos_theta.one_minus() * 2.0));
    [v, ratio.ln() / ((fast / slow).ln() * 3.0)]
}

/// The size of the sum over spins, by which the table divides it: (s/t)² (1 − β² cos²θ). That has the neutrino's
/// pole, and the rise of the tree-level square from backward to forward.
#[inline]
pub(super) fn summed_scale(kinematics: &Kinematics) -> f64 {
    let velocity = kinematics.beta * kinematics.cos_theta;
    (kinematics.s / kinematics.t).powi(2) * (1.0 - velocity) * (1.0 + velocity)
}

/// The weights of the reduced amplitudes: the angular factors over the root of [`summed_scale`]. The factors
/// take β cos θ in the place of cos θ, so that they have no zeros.
#[inline]
pub(super) fn amplitude_weights(kinematics: &Kinematics) -> PerState<f64> {
    let velocity = kinematics.beta * kinematics.cos_theta;
    let (common, factors) = (-kinematics.t / (kinematics.s * sine(velocity)), angular_factors(velocity));
    per_state(|electron, state| common * factors[electron][state])
}
