//! The rate of W → f f̄′ γ from its three Feynman diagrams, with explicit Dirac matrices. It shares no
//! formula with the product.

use std::array::from_fn;
use std::f64::consts::PI;
use std::ops::{Add, Mul};

use diboson_framework::math::{Complex, FourVector, two_body_momentum};

use super::events::{Fermion, charges};

const ALPHA: f64 = 1.0 / 137.036;
/// The points of the midpoint rule in x and in the angle. They give the rates to about 10⁻³.
const POINTS: [usize; 2] = [16, 100];
const AXES: [FourVector; 3] = [
    FourVector::new(0.0, 1.0, 0.0, 0.0),
    FourVector::new(0.0, 0.0, 1.0, 0.0),
    FourVector::new(0.0, 0.0, 0.0, 1.0),
];

#[derive(Clone, Copy)]
struct Matrix([[Complex; 4]; 4]);

impl Matrix {
    fn diagonal(entries: [f64; 4]) -> Self {
        Self(from_fn(|i| from_fn(|j| Complex::real(if i == j { entries[i] } else { 0.0 }))))
    }

    /// p̸ + m in the chiral representation.
    fn slash(p: FourVector, mass: f64) -> Self {
        let (c, m, zero) = (Complex::new, Complex::real(mass), Complex::real(0.0));
        Self([
            [m, zero, c(p.e - p.z, 0.0), c(-p.x, p.y)],
            [zero, m, c(-p.x, -p.y), c(p.e + p.z, 0.0)],
            [c(p.e + p.z, 0.0), c(p.x, -p.y), m, zero],
            [c(p.x, p.y), c(p.e - p.z, 0.0), zero, m],
        ])
    }

    /// γ⁰ Γ† γ⁰.
    fn bar(self) -> Self {
        Self(from_fn(|i| from_fn(|j| self.0[j ^ 2][i ^ 2].conj())))
    }
}

impl Add for Matrix {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(from_fn(|i| from_fn(|j| self.0[i][j] + other.0[i][j])))
    }
}

impl Mul for Matrix {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let entry =
            |i: usize, j: usize| (0..4).fold(Complex::real(0.0), |sum, k| sum + self.0[i][k] * other.0[k][j]);
        Self(from_fn(|i| from_fn(|j| entry(i, j))))
    }
}

/// The decay of a W of unit mass at rest.
pub struct WDecay {
    masses: [f64; 2],
    charges: [f64; 2],
}

impl WDecay {
    pub fn new(mass: f64, fermions: [Fermion; 2]) -> Self {
        Self {
            masses: fermions.map(|(_, fermion)| fermion / mass),
            charges: fermions.map(|(id, _)| f64::from(charges(id)[0]) / 3.0),
        }
    }

    /// Γ(x₁ < 2E_γ/M < x₂, p₁·k/P·k > `widest`)/Γ₀, from dΓ/Γ₀ = α/(4πλ₀) dy₁ dy₂ |M_γ|²/(e²|M₀|²).
    pub fn radiative_rate(&self, [low, high]: [f64; 2], widest: f64) -> f64 {
        let [m1, m2] = self.masses;
        let size = two_body_momentum(1.0, m1, m2);
        let first = FourVector::new(size.hypot(m1), 0.0, 0.0, size);
        let momenta = [first, first.opposite(size.hypot(m2))];
        let born: f64 = AXES.iter().map(|&spin| self.trace(momenta, left_handed(spin))).sum();

        let high = high.min(1.0 - (m1 + m2).powi(2));
        let integral = midpoint(low.ln(), high.ln(), POINTS[0], |log_x| {
            let (x, pair) = (log_x.exp(), (1.0 - log_x.exp()).sqrt());
            let size = two_body_momentum(pair, m1, m2);
            let least = m1 * m1 / (pair * (size.hypot(m1) + size));
            let logit = |share: f64| (share / (1.0 - share)).ln();
            let most = ((size.hypot(m1) + size) / pair).min(1.0 - 1e-4 * f64::from(m2 == 0.0));
            midpoint(logit(least.max(widest).min(most)), logit(most), POINTS[1], |v| {
                let [y1, y2] = [x / (1.0 + (-v).exp()), x / (1.0 + v.exp())];
                y1 * y2 * self.radiative_square(y1, y2)
            })
        });
        ALPHA / (8.0 * PI * size) * integral / born
    }

    /// Σ|M|²/e² at yᵢ = 2pᵢ·k, with the photon along z and transverse polarisations.
    fn radiative_square(&self, y1: f64, y2: f64) -> f64 {
        let ([m1, m2], [q1, q2], x) = (self.masses, self.charges, y1 + y2);
        let k = FourVector::new(0.5 * x, 0.0, 0.0, 0.5 * x);
        let (minus, plus) = (y1 / x, 1.0 + m1 * m1 - m2 * m2 - y2 - y1 / x);
        let p1 =
            FourVector::new(0.5 * (plus + minus), (plus * minus - m1 * m1).sqrt(), 0.0, 0.5 * (plus - minus));
        let p2 = FourVector::new(1.0, 0.0, 0.0, 0.0) - p1 - k;
        let vertex = |spin: FourVector, e: FourVector| {
            Matrix::slash(e * (q1 / y1), 0.0) * Matrix::slash(p1 + k, m1) * left_handed(spin)
                + left_handed(spin) * Matrix::slash(-(p2 + k), m2) * Matrix::slash(e * (-q2 / y2), 0.0)
                + left_handed((k * e.dot(spin) - e * k.dot(spin)) * ((q1 + q2) / k.e))
        };
        AXES.iter()
            .flat_map(|&spin| AXES[..2].iter().map(move |&e| self.trace([p1, p2], vertex(spin, e))))
            .sum()
    }

    /// Tr[(p̸₁ + m₁) Γ (p̸₂ − m₂) Γ̄].
    fn trace(&self, [p1, p2]: [FourVector; 2], vertex: Matrix) -> f64 {
        let product =
            Matrix::slash(p1, self.masses[0]) * vertex * Matrix::slash(p2, -self.masses[1]) * vertex.bar();
        (0..4).map(|i| product.0[i][i].re).sum()
    }
}

/// v̸ P_L.
fn left_handed(v: FourVector) -> Matrix {
    Matrix::slash(v, 0.0) * Matrix::diagonal([1.0, 1.0, 0.0, 0.0])
}

fn midpoint(from: f64, to: f64, points: usize, f: impl Fn(f64) -> f64) -> f64 {
    let step = (to - from) / points as f64;
    if step > 0.0 { (0..points).map(|i| step * f(from + (i as f64 + 0.5) * step)).sum() } else { 0.0 }
}
