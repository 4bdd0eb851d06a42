//! The spin states of the W pair.
//!
//! A state is labelled by the spins (m₁, m₂) of the W⁻ and the W⁺ along the direction of the W⁻, each in its rest
//! frame. CP conservation makes the amplitude symmetric in them, which leaves six states.

use crate::kinematics::sine;

/// The helicity of a W boson.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Helicity {
    /// −1.
    Minus = -1,
    /// 0.
    Longitudinal = 0,
    /// +1.
    Plus = 1,
}

/// The independent (m₁, m₂).
pub(crate) const STATES: [[i8; 2]; 6] = [[1, 1], [1, 0], [1, -1], [0, 0], [0, -1], [-1, -1]];

/// How many of the nine states of the pair each of the six stands for.
pub(crate) const MULTIPLICITIES: [f64; 6] = [1.0, 2.0, 2.0, 1.0, 2.0, 1.0];

/// Twice the helicity of the electron, for the left-handed and the right-handed one.
pub(crate) const ELECTRON_SIGNS: [f64; 2] = [-1.0, 1.0];

/// A value for each helicity of the electron and each of the [`STATES`].
pub(crate) type PerState<T> = [[T; 6]; 2];

/// The position in [`STATES`] of the state with these helicities of the W⁻ and the W⁺.
pub(crate) fn state_index([minus, plus]: [Helicity; 2]) -> usize {
    let (m1, m2) = (minus as i8, -(plus as i8));
    STATES.iter().position(|&state| state == [m1.max(m2), m1.min(m2)]).expect("all states are listed")
}

/// The zeros that angular momentum puts into an amplitude along the beams: sin θ, 1 ± σ cos θ or their product,
/// for m₁ + m₂ = 0, ±1 or ±2. An amplitude over this factor is *reduced*, and analytic in cos θ.
#[inline]
pub(crate) fn angular_factors(cos_theta: f64) -> PerState<f64> {
    let sin_theta = sine(cos_theta);
    let factors = |up: f64, down: f64| [sin_theta * up, up, sin_theta, sin_theta, down, sin_theta * down];
    [factors(1.0 - cos_theta, 1.0 + cos_theta), factors(1.0 + cos_theta, 1.0 - cos_theta)]
}

/// Builds a value for each electron helicity and state from their indices.
#[inline]
pub(crate) fn per_state<T: Copy + Default>(value: impl Fn(usize, usize) -> T) -> PerState<T> {
    // Plain loops are unrolled where `array::from_fn` is not, and look-ups in the table depend on that.
    let mut values = PerState::<T>::default();
    for (electron, states) in values.iter_mut().enumerate() {
        for (state, slot) in states.iter_mut().enumerate() {
            *slot = value(electron, state);
        }
    }
    values
}
