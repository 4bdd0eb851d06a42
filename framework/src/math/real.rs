use std::ops::{Add, Div, Mul, Neg, Sub};

use super::elementary::ROUNDER;

/// The four operations of arithmetic, with `Rhs` on the right.
pub trait Arithmetic<Rhs>:
    Sized + Add<Rhs, Output = Self> + Sub<Rhs, Output = Self> + Mul<Rhs, Output = Self> + Div<Rhs, Output = Self>
{
}

impl<T, Rhs> Arithmetic<Rhs> for T where
    T: Add<Rhs, Output = T> + Sub<Rhs, Output = T> + Mul<Rhs, Output = T> + Div<Rhs, Output = T>
{
}

/// One real number, or one for each event of a SIMD pack.
///
/// Constants stand on the right of an operator, and a branch is [`if_less`](Real::if_less). Mark generic
/// functions `#[inline(always)]`: only inlined code is compiled for the instructions chosen at run time.
///
/// ```
/// use diboson_framework::math::Real;
///
/// #[inline(always)]
/// fn velocity<T: Real>(energy: T, mass: f64) -> T {
///     (energy.square() - mass * mass).sqrt() / energy
/// }
/// assert_eq!(velocity(5.0, 3.0), 0.8);
/// ```
///
/// The trait is not meant to be implemented elsewhere, and may gain methods.
pub trait Real: Copy + Arithmetic<Self> + Arithmetic<f64> + Neg<Output = Self> {
    /// The constant `value`, in the same form as `self`.
    fn constant(self, value: f64) -> Self;
    /// The number `value(lane)` in each lane, in the same form as `self`.
    fn gather(self, value: impl Fn(usize) -> f64) -> Self;
    /// `if self < bound { then } else { otherwise }`, lane by lane.
    fn if_less(self, bound: Self, then: Self, otherwise: Self) -> Self;
    /// Whether any lane is above `bound`: work that no lane needs can then be left out.
    fn any_above(self, bound: f64) -> bool;
    /// x·`factor` + `term`. SIMD lanes round once, and a scalar twice.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    /// √x.
    fn sqrt(self) -> Self;
    /// |x|.
    fn abs(self) -> Self;
    /// The natural logarithm.
    fn ln(self) -> Self;
    /// ln |x|, faster because it may give any finite number at zero, at infinity and for a NaN.
    fn ln_of_size(self) -> Self;
    /// eˣ.
    fn exp(self) -> Self;
    /// The arc tangent.
    fn atan(self) -> Self;
    /// The sine and the cosine.
    fn sin_cos(self) -> (Self, Self);

    /// x².
    #[inline(always)]
    fn square(self) -> Self {
        self * self
    }
    /// 1/x.
    #[inline(always)]
    fn recip(self) -> Self {
        self.constant(1.0) / self
    }
    /// 1 − x.
    #[inline(always)]
    fn one_minus(self) -> Self {
        self.constant(1.0) - self
    }
    /// x, or `floor` where x is smaller. A NaN stays a NaN.
    #[inline(always)]
    fn at_least(self, floor: f64) -> Self {
        self.if_less(self.constant(floor), self.constant(floor), self)
    }
    /// The nearest integer, for |x| below 2⁵¹.
    #[inline(always)]
    fn round(self) -> Self {
        (self + ROUNDER) - ROUNDER
    }
    /// ln(1 + x), accurate for small x.
    #[inline(always)]
    fn ln_1p(self) -> Self {
        let sum = self + 1.0;
        sum.ln() + (self - (sum - 1.0)) / sum
    }
}

impl Real for f64 {
    #[inline(always)]
    fn constant(self, value: f64) -> f64 {
        value
    }
    #[inline(always)]
    fn gather(self, value: impl Fn(usize) -> f64) -> f64 {
        value(0)
    }
    #[inline(always)]
    fn if_less(self, bound: f64, then: f64, otherwise: f64) -> f64 {
        if self < bound { then } else { otherwise }
    }
    #[inline(always)]
    fn any_above(self, bound: f64) -> bool {
        self > bound
    }
    #[inline(always)]
    fn mul_add(self, factor: f64, term: f64) -> f64 {
        self * factor + term
    }
    #[inline(always)]
    fn sqrt(self) -> f64 {
        f64::sqrt(self)
    }
    #[inline(always)]
    fn abs(self) -> f64 {
        f64::abs(self)
    }
    #[inline(always)]
    fn ln(self) -> f64 {
        f64::ln(self)
    }
    #[inline(always)]
    fn ln_of_size(self) -> f64 {
        f64::abs(self).clamp(f64::MIN_POSITIVE, f64::MAX).ln()
    }
    #[inline(always)]
    fn exp(self) -> f64 {
        f64::exp(self)
    }
    #[inline(always)]
    fn atan(self) -> f64 {
        f64::atan(self)
    }
    #[inline(always)]
    fn sin_cos(self) -> (f64, f64) {
        f64::sin_cos(self)
    }
}
