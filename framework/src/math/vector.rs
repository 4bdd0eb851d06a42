use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Neg, Sub};

use super::Real;

/// A Lorentz vector (E, x, y, z) with the metric (+, −, −, −). Momenta are in GeV.
///
/// ```
/// use diboson_framework::math::{Boost, FourVector};
///
/// let p = FourVector::new(5.0, 0.0, 0.0, 3.0);
/// assert_eq!(p.mass(), 4.0);
/// assert_eq!(Boost::to_rest(p).apply(p), FourVector::new(4.0, 0.0, 0.0, 0.0));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FourVector<T = f64> {
    /// The energy, or time.
    pub e: T,
    /// The x component.
    pub x: T,
    /// The y component.
    pub y: T,
    /// The z component, along the first beam.
    pub z: T,
}

impl FourVector {
    /// The null vector.
    pub const ZERO: Self = Self::new(0.0, 0.0, 0.0, 0.0);
}

impl<T> FourVector<T> {
    /// The vector with these components.
    #[inline(always)]
    pub const fn new(e: T, x: T, y: T, z: T) -> Self {
        Self { e, x, y, z }
    }
    /// The components, energy first.
    #[inline(always)]
    pub fn to_array(self) -> [T; 4] {
        [self.e, self.x, self.y, self.z]
    }
}

impl<T> From<[T; 4]> for FourVector<T> {
    #[inline(always)]
    fn from([e, x, y, z]: [T; 4]) -> Self {
        Self { e, x, y, z }
    }
}

impl<T: Real> FourVector<T> {
    /// The vector with energy `e` and a three-momentum of size `momentum` in the direction (θ, φ).
    #[inline(always)]
    pub fn polar(e: T, momentum: T, cos_theta: T, phi: T) -> Self {
        let transverse = momentum * (cos_theta.one_minus() * (cos_theta + 1.0)).at_least(0.0).sqrt();
        let (sin, cos) = phi.sin_cos();
        Self::new(e, transverse * cos, transverse * sin, momentum * cos_theta)
    }
    /// The Minkowski product.
    #[inline(always)]
    pub fn dot(self, other: Self) -> T {
        self.e * other.e - self.dot3(other)
    }
    /// The product of the three-vectors.
    #[inline(always)]
    pub fn dot3(self, other: Self) -> T {
        self.z.mul_add(other.z, self.y.mul_add(other.y, self.x * other.x))
    }
    /// The cross product of the three-vectors, with zero energy.
    #[inline(always)]
    pub fn cross(self, other: Self) -> Self {
        Self::new(
            self.e.constant(0.0),
            self.y * other.z - self.z * other.y,
            self.z * other.x - self.x * other.z,
            self.x * other.y - self.y * other.x,
        )
    }
    /// p².
    #[inline(always)]
    pub fn mass_squared(self) -> T {
        self.dot(self)
    }
    /// √p², or zero where rounding has made p² negative.
    #[inline(always)]
    pub fn mass(self) -> T {
        self.mass_squared().at_least(0.0).sqrt()
    }
    /// The mass of a sum of momenta, kept above the share of the energy that is lost in rounding.
    #[inline(always)]
    pub fn positive_mass(self) -> T {
        const LIGHTEST: f64 = 1e-6;
        (self.mass_squared() / self.e.square()).at_least(LIGHTEST * LIGHTEST).sqrt() * self.e
    }
    /// The size of the three-vector.
    #[inline(always)]
    pub fn momentum(self) -> T {
        self.dot3(self).sqrt()
    }
    /// The cosine of the angle to the z axis.
    #[inline(always)]
    pub fn cos_theta(self) -> T {
        self.z / self.momentum()
    }
    /// The same three-vector with the energy `e`.
    #[inline(always)]
    pub fn with_energy(self, e: T) -> Self {
        Self { e, ..self }
    }
    /// The vector with the opposite three-vector and the energy `e`.
    #[inline(always)]
    pub fn opposite(self, e: T) -> Self {
        (-self).with_energy(e)
    }
    /// The components (E − z, E + z) of a massless vector, with no cancellation next to the z axis.
    #[inline(always)]
    pub fn light_cone(self) -> [T; 2] {
        let large = self.e + self.z.abs();
        let small = (self.x.square() + self.y.square()) / large;
        let zero = self.e.constant(0.0);
        [self.z.if_less(zero, large, small), self.z.if_less(zero, small, large)]
    }
    /// Rotates the vector as the shortest rotation does that takes the z axis, or its opposite if that
    /// is nearer, onto `axis`; in the second case half a turn about x comes first. The z axis ends on `axis`.
    #[inline(always)]
    pub fn rotate_z_to(self, axis: Self) -> Self {
        let n = axis * axis.momentum().recip();
        let sign = n.z.if_less(n.z.constant(0.0), n.z.constant(-1.0), n.z.constant(1.0));
        let y = self.y * sign;
        let along = n.x * self.x + n.y * y;
        let shift = self.z - along / (n.z.abs() + 1.0);
        Self::new(self.e, self.x + n.x * shift, y + n.y * shift, n.z * self.z - sign * along)
    }
}

/// The momentum of either daughter when a mass `total` at rest decays into the masses `first` and
/// `second`: √λ(M², m₁², m₂²)/2M, and zero below threshold.
#[inline(always)]
pub fn two_body_momentum<T: Real>(total: T, first: T, second: T) -> T {
    let (sum, difference) = (first + second, first - second);
    let above_threshold = (total - sum).at_least(0.0) * (total + sum);
    (above_threshold * (total - difference) * (total + difference)).abs().sqrt() / (total * 2.0)
}

/// β = 2p/M = √λ(M², m₁², m₂²)/M² of the same decay: the velocity, if the masses are equal.
#[inline(always)]
pub fn two_body_velocity<T: Real>(total: T, first: T, second: T) -> T {
    two_body_momentum(total, first, second) * 2.0 / total
}

/// A pure Lorentz boost.
#[derive(Clone, Copy, Debug)]
pub struct Boost<T = f64> {
    velocity: FourVector<T>,
    /// 1/(γ + 1).
    softening: T,
}

impl<T: Real> Boost<T> {
    /// From the rest frame of `p` to the frame in which `p` is given.
    #[inline(always)]
    pub fn from_rest(p: FourVector<T>) -> Self {
        Self::from_rest_with_mass(p, p.mass())
    }
    /// The same, for a known mass. Prefer it for a fast, light particle, whose p² is imprecise.
    #[inline(always)]
    pub fn from_rest_with_mass(p: FourVector<T>, mass: T) -> Self {
        let velocity = p * mass.recip();
        Self { velocity, softening: (velocity.e + 1.0).recip() }
    }
    /// From the frame in which `p` is given to its rest frame.
    #[inline(always)]
    pub fn to_rest(p: FourVector<T>) -> Self {
        Self::from_rest(p).inverse()
    }
    /// The boost back.
    #[inline(always)]
    pub fn inverse(self) -> Self {
        Self { velocity: self.velocity.opposite(self.velocity.e), ..self }
    }
    /// The boosted vector.
    #[inline(always)]
    pub fn apply(&self, q: FourVector<T>) -> FourVector<T> {
        let e = self.velocity.e * q.e + self.velocity.dot3(q);
        (q + self.velocity * ((q.e + e) * self.softening)).with_energy(e)
    }
}

impl<T: Add<Output = T>> Add for FourVector<T> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::new(self.e + other.e, self.x + other.x, self.y + other.y, self.z + other.z)
    }
}

impl<T: Sub<Output = T>> Sub for FourVector<T> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::new(self.e - other.e, self.x - other.x, self.y - other.y, self.z - other.z)
    }
}

impl<T: Neg<Output = T>> Neg for FourVector<T> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self::new(-self.e, -self.x, -self.y, -self.z)
    }
}

impl<T: Mul<Factor, Output = T>, Factor: Copy> Mul<Factor> for FourVector<T> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: Factor) -> Self {
        Self::new(self.e * factor, self.x * factor, self.y * factor, self.z * factor)
    }
}

impl AddAssign for FourVector {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sum for FourVector {
    #[inline(always)]
    fn sum<I: Iterator<Item = Self>>(vectors: I) -> Self {
        vectors.fold(Self::ZERO, Add::add)
    }
}

impl<'a> Sum<&'a FourVector> for FourVector {
    #[inline(always)]
    fn sum<I: Iterator<Item = &'a Self>>(vectors: I) -> Self {
        vectors.copied().sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;

    const P: FourVector = FourVector::new(9.0, 1.0, -2.0, 3.0);
    const Q: FourVector = FourVector::new(7.0, -4.0, 0.5, -1.0);

    #[test]
    fn a_boost_keeps_products_and_has_an_inverse() {
        let boost = Boost::from_rest(P);
        assert_relative_eq!(boost.apply(P).dot(boost.apply(Q)), P.dot(Q), max_relative = 1e-14);
        assert!((boost.inverse().apply(boost.apply(Q)) - Q).momentum() < 1e-14);
    }

    #[test]
    fn a_rotation_is_proper_and_lays_z_on_the_axis() {
        for axis in [P, Q, FourVector::new(0.0, 0.0, 0.0, -2.0)] {
            let [x, y, z] = [[0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]]
                .map(|unit| FourVector::from(unit).rotate_z_to(axis));
            assert_relative_eq!(z.dot3(axis), axis.momentum(), max_relative = 1e-15);
            assert_relative_eq!(x.cross(y).dot3(z), 1.0, max_relative = 1e-15);
            assert_relative_eq!(P.rotate_z_to(axis).dot(Q.rotate_z_to(axis)), P.dot(Q), max_relative = 1e-15);
        }
    }

    #[test]
    fn light_cone_components_survive_tiny_angles() {
        assert_relative_eq!(FourVector::new(1.0, 1e-10, 0.0, 1.0).light_cone()[0], 5e-21, epsilon = 0.0);
    }
}
