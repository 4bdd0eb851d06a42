//! Complex Lorentz vectors, and the two-component spinors of a left-handed fermion line.

use std::ops::{Add, Sub};

use diboson_framework::math::{Complex, FourVector, Real};

/// A complex Lorentz vector: a current or a polarisation.
pub type Current<T> = FourVector<Complex<T>>;

/// `re` + i `im`.
#[inline(always)]
pub(crate) fn current<T: Real>(re: FourVector<T>, im: FourVector<T>) -> Current<T> {
    FourVector::new(
        Complex::new(re.e, im.e),
        Complex::new(re.x, im.x),
        Complex::new(re.y, im.y),
        Complex::new(re.z, im.z),
    )
}

/// The real vector `p` times `factor`.
#[inline(always)]
pub(crate) fn times<T: Real>(p: FourVector<T>, factor: Complex<T>) -> Current<T> {
    current(p * factor.re, p * factor.im)
}

#[inline(always)]
pub(crate) fn conjugate<T: Real>(a: Current<T>) -> Current<T> {
    FourVector::new(a.e.conj(), a.x.conj(), a.y.conj(), a.z.conj())
}

/// a·b without conjugation, for a real or a complex b.
#[inline(always)]
pub fn dot<T: Real, B>(a: Current<T>, b: FourVector<B>) -> Complex<T>
where
    Complex<T>: std::ops::Mul<B, Output = Complex<T>>,
{
    a.e * b.e - a.x * b.x - a.y * b.y - a.z * b.z
}

/// ε^μνρσ a_ν b_ρ c_σ with ε^0123 = −1.
#[inline(always)]
pub fn levi_civita<T: Real>(a: Current<T>, b: Current<T>, c: FourVector<T>) -> Current<T> {
    let [yz, zx, xy] = [a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x];
    let [x, y, z] = [a.e * b.x - a.x * b.e, a.e * b.y - a.y * b.e, a.e * b.z - a.z * b.e];
    FourVector::new(
        yz * c.x + zx * c.y + xy * c.z,
        yz * c.e + y * c.z - z * c.y,
        zx * c.e + z * c.x - x * c.z,
        xy * c.e + x * c.y - y * c.x,
    )
}

/// Two components, as a column (a particle) or as a row (an antiparticle).
#[derive(Clone, Copy)]
pub struct Spinor<T>(Complex<T>, Complex<T>);

/// p̸ between two-component spinors. Along a line, the vertices p⁰ + p⃗·σ⃗ alternate with the propagators p⁰ − p⃗·σ⃗.
#[derive(Clone, Copy)]
pub struct Slash<T>([[Complex<T>; 2]; 2]);

impl<T: Real> Slash<T> {
    /// a⁰ + a⃗·σ⃗.
    #[inline(always)]
    pub fn vertex(a: Current<T>) -> Self {
        Self([[a.e + a.z, a.x - a.y.times_i()], [a.x + a.y.times_i(), a.e - a.z]])
    }

    #[inline(always)]
    pub(crate) fn real_vertex(p: FourVector<T>) -> Self {
        Self([
            [Complex::real(p.e + p.z), Complex::new(p.x, -p.y)],
            [Complex::new(p.x, p.y), Complex::real(p.e - p.z)],
        ])
    }

    /// p̸/`denominator`.
    #[inline(always)]
    pub fn propagator(p: FourVector<T>, denominator: T) -> Self {
        Self::real_vertex(p.opposite(p.e) * denominator.recip())
    }

    /// This matrix times a column.
    #[inline(always)]
    pub fn on(&self, Spinor(up, down): Spinor<T>) -> Spinor<T> {
        let [top, bottom] = self.0;
        Spinor(top[0] * up + top[1] * down, bottom[0] * up + bottom[1] * down)
    }
}

impl<T: Real> Spinor<T> {
    /// u of the left-handed electron along +z, and v̄ of the positron that it annihilates.
    #[inline(always)]
    pub fn beams(sqrt_s: T) -> [Self; 2] {
        let (norm, zero) = (Complex::real(sqrt_s.sqrt()), Complex::real(sqrt_s.constant(0.0)));
        [Self(zero, norm), Self(norm, zero)]
    }

    /// The left-handed column of a massless momentum of positive energy, with (p⁰ + p⃗·σ⃗) u = 0 and u†u = 2p⁰.
    #[inline(always)]
    pub fn column(p: FourVector<T>) -> Self {
        // Of two forms that differ by a phase, each hemisphere takes the one that is regular there.
        let (root, zero) = ((p.e + p.z.abs()).sqrt(), p.e.constant(0.0));
        let (x, y) = (p.x / root, p.y / root);
        Self(
            Complex::new(p.z.if_less(zero, root, -x), p.z.if_less(zero, zero, y)),
            Complex::new(p.z.if_less(zero, -x, root), p.z.if_less(zero, -y, zero)),
        )
    }

    /// The row of a column: u†.
    #[inline(always)]
    pub fn adjoint(self) -> Self {
        Self(self.0.conj(), self.1.conj())
    }

    /// This spinor times a number.
    #[inline(always)]
    pub fn times(self, factor: Complex<T>) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }

    /// This row times a matrix.
    #[inline(always)]
    pub fn then(self, Slash([top, bottom]): &Slash<T>) -> Self {
        Self(self.0 * top[0] + self.1 * bottom[0], self.0 * top[1] + self.1 * bottom[1])
    }

    /// This row times a column.
    #[inline(always)]
    pub fn close(self, column: Self) -> Complex<T> {
        self.0 * column.0 + self.1 * column.1
    }

    /// v̄ γ^μ u, with this row as v̄. The right-handed line has the conjugate current.
    #[inline(always)]
    pub fn current(self, u: Self) -> Current<T> {
        let (same, crossed) = ([self.0 * u.0, self.1 * u.1], [self.0 * u.1, self.1 * u.0]);
        FourVector::new(
            same[0] + same[1],
            -(crossed[0] + crossed[1]),
            (crossed[0] - crossed[1]).times_i(),
            same[1] - same[0],
        )
    }
}

impl<T: Real> Add for Spinor<T> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl<T: Real> Sub for Spinor<T> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}
