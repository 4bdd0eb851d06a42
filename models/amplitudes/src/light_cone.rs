//! Real momenta in the components that keep their digits next to the beams.

use std::ops::Add;

use diboson_framework::math::{Complex, FourVector, Real};

use crate::algebra::Vector;

/// A real momentum in light-cone components.
#[derive(Clone, Copy, Debug)]
pub struct LightCone<T = f64> {
    /// E + p_z.
    pub plus: T,
    /// E − p_z.
    pub minus: T,
    /// p_x.
    pub x: T,
    /// p_y.
    pub y: T,
}

impl<T: Real> Add for LightCone<T> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            plus: self.plus + other.plus,
            minus: self.minus + other.minus,
            x: self.x + other.x,
            y: self.y + other.y,
        }
    }
}

impl<T: Real> LightCone<T> {
    /// The same in the usual components.
    #[inline(always)]
    pub fn cartesian(self) -> FourVector<T> {
        FourVector::new((self.plus + self.minus) * 0.5, self.x, self.y, (self.plus - self.minus) * 0.5)
    }

    /// p_T².
    #[inline(always)]
    pub fn transverse_squared(self) -> T {
        self.x.mul_add(self.x, self.y.square())
    }

    #[inline(always)]
    pub(crate) fn times(self, factor: T) -> Self {
        Self { plus: self.plus * factor, minus: self.minus * factor, x: self.x * factor, y: self.y * factor }
    }

    #[inline(always)]
    pub(crate) fn vector(self) -> Vector<T> {
        let right = Complex::new(self.x, self.y);
        Vector { plus: Complex::real(self.plus), minus: Complex::real(self.minus), right, left: right.conj() }
    }
}
