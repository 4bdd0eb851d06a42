//! Two-component spinors, and what a decay of a τ⁻ at rest tells about its spin.

use std::ops::{Add, Mul};

use diboson_framework::math::{Complex, FourVector};

use crate::kinematics::direction;

/// A hadronic current J^μ.
pub type Current = FourVector<Complex>;

/// The current `factor` v^μ.
pub fn current(v: FourVector, factor: Complex) -> Current {
    v.to_array().map(|component| factor * component).into()
}

/// A two-component spinor.
#[derive(Clone, Copy, Debug)]
pub struct Spinor([Complex; 2]);

impl Spinor {
    /// Spin up and spin down along z.
    pub const BASIS: [Self; 2] = {
        let (one, zero) = (Complex::new(1.0, 0.0), Complex::new(0.0, 0.0));
        [Self([one, zero]), Self([zero, one])]
    };

    /// The unit spinor with its spin against `p`: σ·p̂ η = −η.
    pub fn against(p: FourVector) -> Self {
        let n = direction(p);
        let unscaled = if n.z > 0.0 {
            [Complex::new(-n.x, n.y), Complex::real(1.0 + n.z)]
        } else {
            [Complex::real(1.0 - n.z), Complex::new(-n.x, -n.y)]
        };
        Self(unscaled) * (2.0 + 2.0 * n.z.abs()).sqrt().recip()
    }

    /// The left-handed spinor √(2E) η of a neutrino or an antineutrino.
    pub fn neutrino(p: FourVector) -> Self {
        Self::against(p) * (2.0 * p.e).sqrt()
    }

    /// (J⁰ + σ·J) times the spinor.
    pub fn times_current(self, j: Current) -> Self {
        let [up, down] = self.0;
        let (raising, lowering) = (j.x - j.y.times_i(), j.x + j.y.times_i());
        Self([(j.e + j.z) * up + raising * down, lowering * up + (j.e - j.z) * down])
    }

    /// (v⁰ + σ·v) times the spinor.
    pub fn times(self, v: FourVector) -> Self {
        self.times_current(v.to_array().map(Complex::real).into())
    }

    /// The Lorentz scalar ⟨a b⟩ = a₁b₂ − a₂b₁.
    pub fn bracket(self, other: Self) -> Complex {
        self.0[0] * other.0[1] - self.0[1] * other.0[0]
    }
}

impl Add for Spinor {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self([self.0[0] + other.0[0], self.0[1] + other.0[1]])
    }
}

impl Mul<f64> for Spinor {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self(self.0.map(|component| component * factor))
    }
}

/// The squared amplitudes of one decay for the tau's spin along z and against it.
#[derive(Clone, Copy, Debug, Default)]
pub struct SpinWeights {
    up: f64,
    down: f64,
}

impl SpinWeights {
    /// Adds one state of the products, given its amplitudes for the two spins.
    pub fn add(&mut self, [up, down]: [Complex; 2]) {
        self.up += up.norm_sqr();
        self.down += down.norm_sqr();
    }

    /// Adds the state with the amplitude ū(ν) γ^μ P_L u(τ) J_μ ∝ η†(J⁰ + σ·J) ξ, where η is the spinor of the
    /// neutrino and ξ that of the tau.
    pub fn add_current(&mut self, neutrino: Spinor, j: Current) {
        self.add(neutrino.times_current(j.to_array().map(Complex::conj).into()).0);
    }

    /// The squared matrix element, summed over the tau's spin.
    pub fn sum(self) -> f64 {
        self.up + self.down
    }

    /// h_z of the polarimeter vector: for a polarisation P along z the rate is in proportion to 1 + P h_z.
    pub fn analysing_power(self) -> f64 {
        (self.up - self.down) / self.sum()
    }
}
