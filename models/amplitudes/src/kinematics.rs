//! The momenta, invariants and wave functions of one point, each without a loss of digits.
//!
//! An electron that scatters by a tiny angle and loses the share x of its energy has |t| ≈ m²x², which may be
//! 10⁻³² of s. No difference of its two momenta can give that. So only the three-momenta and the known masses are
//! read, and each small quantity is written as a sum of small terms of one sign.

use arrayvec::ArrayVec;
use diboson_framework::math::{Complex, FourVector, Real};

use crate::LightCone;
use crate::algebra::{Hand, Linear, Spinor, Vector};
use crate::legs::{Beam, Externals, Legs, MOST_LEGS, each};

/// Stands in for a momentum of zero, which has no direction. Its square is still a normal number.
const TINY: f64 = 1e-100;
const MOST_PAIRS: usize = (MOST_LEGS - 2) * (MOST_LEGS - 3) / 2;

/// How the momentum of a set of legs is best found.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Route {
    pub legs: Legs,
    /// The beam, if the legs are a beam and the same particle after it has scattered.
    pub scattered: Option<Beam>,
}

/// The momentum that flows out through a set of legs.
#[derive(Clone, Copy)]
pub(crate) struct Flow<T> {
    pub momentum: LightCone<T>,
    pub squared: T,
}

/// An external particle.
#[derive(Clone, Copy)]
struct Leg<T> {
    /// Outgoing, so a beam's has a negative energy.
    momentum: LightCone<T>,
    /// √(E + |p|) times the two-component state of positive helicity.
    spinor: Spinor<T>,
    /// m/(E + |p|): the size of the spinor's other half, relative to this one.
    small_half: T,
}

/// The legs of one point.
pub(crate) struct Kinematics<'a, T> {
    externals: &'a Externals,
    legs: ArrayVec<Leg<T>, MOST_LEGS>,
    /// 2 pᵢ·pⱼ of the outgoing legs j < i, at the place i (i − 1)/2 + j.
    products: ArrayVec<T, MOST_PAIRS>,
}

/// 2 p·q of two momenta on their shells. For an acute angle, E_p E_q − p⃗·q⃗ is expanded with E_p E_q + p⃗·q⃗.
#[inline(always)]
fn twice_product<T: Real>(p: FourVector<T>, mass_p: f64, q: FourVector<T>, mass_q: f64) -> T {
    let (energies, parallel, normal) = (p.e * q.e, p.dot3(q), p.cross(q));
    let numerator = normal.dot3(normal) + q.e.square() * mass_p.powi(2) + p.dot3(p) * mass_q.powi(2);
    let zero = energies.constant(0.0);
    zero.if_less(parallel, numerator / (energies + parallel), energies - parallel) * 2.0
}

impl<'a, T: Real> Kinematics<'a, T> {
    /// Room for a point. It is filled in place, since a copy would cost as much as a small amplitude.
    #[inline(always)]
    pub fn empty(externals: &'a Externals) -> Self {
        Self { externals, legs: ArrayVec::new(), products: ArrayVec::new() }
    }

    /// Takes the three-momenta of the `outgoing` particles, and finds the beams that balance them.
    #[inline(always)]
    pub fn fill(&mut self, outgoing: &[FourVector<T>]) {
        let zero = outgoing[0].e.constant(0.0);
        let (mut excess_x, mut excess_y, mut squares) = (zero, zero, zero);
        for p in outgoing {
            excess_x = excess_x + p.x;
            excess_y = excess_y + p.y;
            squares = squares + p.x.square() + p.y.square();
        }
        // Rounding leaves the transverse momenta out of balance. The large ones take that up, and hardly notice.
        let inverse_squares = squares.at_least(TINY).recip();
        let mut on_shell = ArrayVec::<FourVector<T>, MOST_LEGS>::new();
        for (p, field) in outgoing.iter().zip(&self.externals.fields) {
            let share = (p.x.square() + p.y.square()) * inverse_squares;
            let p = self.add_outgoing(p.x - excess_x * share, p.y - excess_y * share, p.z, field.mass);
            for (q, other) in on_shell.iter().zip(&self.externals.fields) {
                self.products.push(twice_product(p, field.mass, *q, other.mass));
            }
            on_shell.push(p);
        }
        self.add_beams();
    }

    /// Adds a leg with this three-momentum, and returns its four-momentum.
    #[inline(always)]
    fn add_outgoing(&mut self, x: T, y: T, z: T, mass: f64) -> FourVector<T> {
        let zero = x.constant(0.0);
        let transverse = x.mul_add(x, y.square());
        let size_squared = z.mul_add(z, transverse);
        let size = size_squared.sqrt().at_least(TINY);
        let along = size + z.abs();
        let (energy, norm, small_half);
        if mass > 0.0 {
            energy = (size_squared + mass * mass).sqrt();
            norm = ((energy + size) / along.mul_add(along, transverse)).sqrt();
            small_half = (energy + size).recip() * mass;
        } else {
            energy = size;
            norm = along.sqrt().recip();
            small_half = zero;
        }
        let large = energy + z.abs();
        let small = (transverse + mass * mass) / large;
        let momentum =
            LightCone { plus: z.if_less(zero, small, large), minus: z.if_less(zero, large, small), x, y };

        // Of two forms of (cos θ/2, e^{iφ} sin θ/2) that differ by a phase, each hemisphere takes its regular one.
        let (along, across_x, across_y) = (along * norm, x * norm, y * norm);
        let spinor = Spinor {
            up: Complex::new(z.if_less(zero, across_x, along), z.if_less(zero, -across_y, zero)),
            down: Complex::new(z.if_less(zero, along, across_x), z.if_less(zero, zero, across_y)),
        };
        self.legs.push(Leg { momentum, spinor, small_half });
        FourVector::new(energy, x, y, z)
    }

    /// Solves p₁ + p₂ = P for two beams on their shells along the z axis.
    #[inline(always)]
    fn add_beams(&mut self) {
        let total = self.sum(self.externals.outgoing());
        let zero = total.plus.constant(0.0);
        let mass = |beam| self.externals.fields[self.externals.leg_of(beam)].mass;
        let (forward_mass, backward_mass) = (mass(Beam::Forward), mass(Beam::Backward));
        let (mut plus, mut minus) = (total.plus, total.minus);
        if forward_mass + backward_mass > 0.0 {
            let s = total.plus * total.minus;
            let (sum, difference) = (forward_mass + backward_mass, forward_mass - backward_mass);
            let root = ((s - sum * sum) * (s - difference * difference)).sqrt();
            let half_inverse = s.recip() * 0.5;
            plus = plus * ((s + root + sum * difference) * half_inverse);
            minus = minus * ((s + root - sum * difference) * half_inverse);
        }

        let none = Complex::real(zero);
        let small_half = minus.recip() * backward_mass;
        self.legs.push(Leg {
            momentum: LightCone { plus: -small_half * backward_mass, minus: -minus, x: zero, y: zero },
            spinor: Spinor { up: none, down: Complex::real(minus.sqrt()) },
            small_half,
        });
        let small_half = plus.recip() * forward_mass;
        self.legs.push(Leg {
            momentum: LightCone { plus: -plus, minus: -small_half * forward_mass, x: zero, y: zero },
            spinor: Spinor { up: Complex::real(plus.sqrt()), down: none },
            small_half,
        });
    }

    #[inline(always)]
    fn sum(&self, legs: Legs) -> LightCone<T> {
        let mut sum = self.legs[legs.trailing_zeros() as usize].momentum;
        for leg in each(legs & (legs - 1)) {
            sum = sum + self.legs[leg].momentum;
        }
        sum
    }

    /// The momentum of a set of legs, and its square.
    #[inline(always)]
    pub fn flow(&self, Route { legs, scattered }: Route) -> Flow<T> {
        let externals = self.externals;
        let others = externals.all() ^ legs;
        let minus_one = self.legs[0].small_half.constant(-1.0);
        if legs & externals.beams() == 0 {
            return Flow { momentum: self.sum(legs), squared: self.mass_squared(legs) };
        } else if others & externals.beams() == 0 {
            return Flow { momentum: self.sum(others).times(minus_one), squared: self.mass_squared(others) };
        }

        // The line runs between the beams. Each has one large component, which the other side gives without it.
        let (own, opposite) = (self.sum(legs), self.sum(others));
        let mut momentum = if legs >> externals.leg_of(Beam::Forward) & 1 == 1 {
            LightCone { plus: -opposite.plus, ..own }
        } else {
            LightCone { minus: -opposite.minus, ..own }
        };
        // For q = p′ − p with p⁻ = m²/p⁺ and p′⁻ = (m² + p_T²)/p′⁺, the masses cancel in q⁻ = (p_T² − q⁺p⁻)/p′⁺.
        if let Some(beam) = scattered {
            let before = self.legs[externals.leg_of(beam)].momentum.times(minus_one);
            let after = self.legs[legs.trailing_zeros() as usize].momentum;
            let transverse = after.transverse_squared();
            match beam {
                Beam::Forward => momentum.minus = (transverse - momentum.plus * before.minus) / after.plus,
                Beam::Backward => momentum.plus = (transverse - momentum.minus * before.plus) / after.minus,
            }
        }
        Flow { momentum, squared: momentum.plus * momentum.minus - momentum.transverse_squared() }
    }

    /// The squared mass of some outgoing legs.
    #[inline(always)]
    fn mass_squared(&self, legs: Legs) -> T {
        let mut masses = 0.0;
        let mut sum = self.products[0].constant(0.0);
        for leg in each(legs) {
            masses += self.externals.fields[leg].mass.powi(2);
            for earlier in each(legs & ((1 << leg) - 1)) {
                sum = sum + self.products[leg * (leg - 1) / 2 + earlier];
            }
        }
        sum + masses
    }

    /// One half of ū or v for an outgoing leg, or of v̄ or u for a beam. `helicity` is ±1.
    ///
    /// The halves of u are √(E ∓ λ|p|) χ_λ. Up to a phase, v is u with the opposite helicity and mass.
    #[inline(always)]
    pub fn spinor(&self, leg: usize, helicity: i8, hand: Hand) -> Spinor<T> {
        let Leg { spinor, small_half, .. } = self.legs[leg];
        let is_row = self.externals.fields[leg].id > 0;
        let is_particle = is_row == (self.externals.outgoing() >> leg & 1 == 1);
        let is_positive = (helicity > 0) == is_particle;
        let mut spinor = if is_positive { spinor } else { spinor.flipped() };
        if is_positive != (hand == Hand::Right) {
            let factor = if is_particle { small_half } else { -small_half };
            spinor = Spinor { up: spinor.up * factor, down: spinor.down * factor };
        }
        if is_row { spinor.adjoint() } else { spinor }
    }

    /// ε* of an outgoing vector boson or ε of a beam, up to a phase. `helicity` is −1, 0 or 1.
    #[inline(always)]
    pub fn polarisation(&self, leg: usize, helicity: i8) -> Vector<T> {
        let Leg { spinor: positive, small_half, .. } = self.legs[leg];
        let negative = positive.flipped();
        if helicity == 0 {
            // (|p|, E n⃗) is half the difference of (E + |p|)(1, n⃗) and (E − |p|)(1, −n⃗).
            let mut vector = positive.adjoint().half_current(positive, Hand::Right);
            let opposite = negative.adjoint().half_current(negative, Hand::Right);
            vector.add_times(opposite, -small_half.square());
            return vector.times(Complex::real(small_half.constant(self.externals.fields[leg].mass.recip())));
        }
        let is_outgoing = self.externals.outgoing() >> leg & 1 == 1;
        let (row, column) =
            if (helicity > 0) == is_outgoing { (positive, negative) } else { (negative, positive) };
        let norm = (positive.up.norm_sqr() + positive.down.norm_sqr()).recip() * std::f64::consts::SQRT_2;
        row.adjoint().half_current(column, Hand::Right).times(Complex::real(norm))
    }
}
