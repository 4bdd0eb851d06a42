//! The numbers of a SIMD register as one [`Real`].

use std::f64::consts::FRAC_1_SQRT_2;
use std::ops::{Add, Div, Mul, Neg, Sub};

use fearless_simd::prelude::*;

use super::{Real, elementary};

/// The most lanes that a register has.
pub(super) const LANES: usize = 8;
const MANTISSA_BITS: u32 = 52;
const EXPONENT_BIAS: f64 = 1023.0;

#[derive(Clone, Copy)]
pub(super) struct Lanes<S: Simd>(pub S::f64s);

macro_rules! lane_operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<S: Simd> $operator for Lanes<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
        impl<S: Simd> $operator<f64> for Lanes<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.$method(self.constant(other))
            }
        }
    )*};
}
lane_operators!(Add add, Sub sub, Mul mul, Div div);

impl<S: Simd> Neg for Lanes<S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl<S: Simd> Real for Lanes<S> {
    #[inline(always)]
    fn constant(self, value: f64) -> Self {
        Self(S::f64s::splat(self.0.token(), value))
    }
    #[inline(always)]
    fn gather(self, value: impl Fn(usize) -> f64) -> Self {
        Self(S::f64s::from_fn(self.0.token(), value))
    }
    #[inline(always)]
    fn if_less(self, bound: Self, then: Self, otherwise: Self) -> Self {
        Self(self.0.simd_lt(bound.0).select(then.0, otherwise.0))
    }
    #[inline(always)]
    fn any_above(self, bound: f64) -> bool {
        self.0.simd_gt(self.constant(bound).0).any_true()
    }
    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(self.0.mul_add_precise(factor.0, term.0))
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }
    #[inline(always)]
    fn abs(self) -> Self {
        Self(self.0.abs())
    }
    #[inline(always)]
    fn ln(self) -> Self {
        elementary::checked_ln(self, self.ln_of_size())
    }
    #[inline(always)]
    fn ln_of_size(self) -> Self {
        // With this offset, the exponent steps up where the mantissa passes √2.
        const LOWEST: u64 = FRAC_1_SQRT_2.to_bits();
        let bits: S::u64s = self.0.abs().bitcast();
        let bits = bits + (1.0_f64.to_bits() - LOWEST);
        let mantissa = (bits & ((1 << MANTISSA_BITS) - 1)) + LOWEST;
        // An integer in the low bits of the rounder is added to it.
        let exponent = Self(((bits >> MANTISSA_BITS) | elementary::ROUNDER.to_bits()).bitcast());
        elementary::ln(Self(mantissa.bitcast()), exponent - (elementary::ROUNDER + EXPONENT_BIAS))
    }
    #[inline(always)]
    fn exp(self) -> Self {
        let (mantissa, exponent) = elementary::exp(self);
        let bits: S::u64s = (exponent + (elementary::ROUNDER + EXPONENT_BIAS)).0.bitcast();
        mantissa * Self((bits << MANTISSA_BITS).bitcast())
    }
    #[inline(always)]
    fn atan(self) -> Self {
        elementary::atan(self)
    }
    #[inline(always)]
    fn sin_cos(self) -> (Self, Self) {
        elementary::sin_cos(self)
    }
}
