//! Between the massless fermions of the amplitudes and the massive ones of an event.
//!
//! Each of the pairs (1 2) and (3 4) keeps its momentum P and its axis in its own rest frame, as in the
//! W-pair model. The first fermion of a pair then has the momentum q = β q̃ + y P, with q̃ the massless one,
//! β = √λ(P², m₁², m₂²)/P² and y = (1 − β + (m₁² − m₂²)/P²)/2. The phase space shrinks by the factor β.

use diboson_framework::math::{FourVector, Real};

/// The map of one pair.
#[derive(Clone, Copy)]
struct Shift<T> {
    beta: T,
    /// y P.
    offset: FourVector<T>,
}

impl<T: Real> Shift<T> {
    /// The map for the squared masses; β is zero below their threshold.
    #[inline(always)]
    fn new(pair: FourVector<T>, squares: [T; 2]) -> Self {
        let inverse = pair.mass_squared().recip();
        let (first, second) = (squares[0] * inverse, squares[1] * inverse);
        let free = (first + second).one_minus().at_least(0.0);
        let beta = (free.square() - first * second * 4.0).at_least(0.0).sqrt();
        Self { beta, offset: pair * ((beta.one_minus() + first - second) * 0.5) }
    }
}

/// Gives massless fermions these `masses`, and returns β₁₂β₃₄.
#[inline(always)]
pub(crate) fn put_on<T: Real>(q: &mut [FourVector<T>; 4], masses: [T; 4]) -> T {
    let mut jacobian = masses[0].constant(1.0);
    for first in [0, 2] {
        let pair = q[first] + q[first + 1];
        let Shift { beta, offset } = Shift::new(pair, [masses[first].square(), masses[first + 1].square()]);
        q[first] = q[first] * beta + offset;
        q[first + 1] = pair - q[first];
        jacobian = jacobian * beta;
    }
    jacobian
}

/// Makes the fermions massless, and returns β₁₂β₃₄.
#[inline(always)]
pub(crate) fn take_off<T: Real>(q: &mut [FourVector<T>; 4]) -> T {
    let mut jacobian = q[0].e.constant(1.0);
    for first in [0, 2] {
        let pair = q[first] + q[first + 1];
        let Shift { beta, offset } = Shift::new(pair, [q[first].mass_squared(), q[first + 1].mass_squared()]);
        q[first] = (q[first] - offset) * beta.recip();
        q[first + 1] = pair - q[first];
        jacobian = jacobian * beta;
    }
    jacobian
}

/// The first four of `momenta` made massless, and β₁₂β₃₄.
pub(crate) fn massless(momenta: &[FourVector]) -> ([FourVector; 4], f64) {
    let mut q = std::array::from_fn(|index| momenta[index]);
    let jacobian = take_off(&mut q);
    (q, jacobian)
}
