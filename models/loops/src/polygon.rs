//! The masses and invariants of a loop.

use std::array::from_fn;

use crate::polynomial::Quadratic;
use crate::{Integrals, Mass};

/// A loop of `N` propagators.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Polygon<const N: usize> {
    pub masses: [Mass; N],
    /// The symmetric matrix (pᵢ − pⱼ)².
    pub invariants: [[f64; N]; N],
}

impl Polygon<3> {
    pub fn triangle(masses: [Mass; 3], [a, b, c]: [f64; 3]) -> Self {
        Self { masses, invariants: [[0.0, a, c], [a, 0.0, b], [c, b, 0.0]] }
    }
}

impl Polygon<4> {
    pub fn quadrangle(masses: [Mass; 4], [a, b, c, d]: [f64; 4], [s, t]: [f64; 2]) -> Self {
        Self { masses, invariants: [[0.0, a, s, d], [a, 0.0, b, t], [s, b, 0.0, c], [d, t, c, 0.0]] }
    }
}

impl<const N: usize> Polygon<N> {
    /// Yᵢⱼ = mᵢ² + mⱼ² − (pᵢ − pⱼ)². The denominator in Feynman parameters is F(x) = ½ Σ Yᵢⱼ xᵢ xⱼ − iε.
    pub fn cayley(&self, i: usize, j: usize) -> f64 {
        self.masses[i].squared() + self.masses[j].squared() - self.invariants[i][j]
    }

    /// The gradient of F at `x`.
    pub fn gradient(&self, x: [f64; N]) -> [f64; N] {
        from_fn(|i| (0..N).map(|j| self.cayley(i, j) * x[j]).sum())
    }

    /// F at xᵢ = 1, xⱼ = y and all other parameters zero, with light masses neglected.
    pub fn edge(&self, i: usize, j: usize) -> Quadratic {
        Quadratic::new([self.masses[i].squared(), self.cayley(i, j), self.masses[j].squared()])
    }

    /// As [`edge`](Self::edge), but a light line keeps its mass if that regulates a collinear singularity.
    pub fn regulated_edge(&self, integrals: &Integrals, i: usize, j: usize) -> Quadratic {
        let is_kept = |line| (0..N).any(|massless| self.is_collinear(massless, line));
        self.edge(i, j).with_infinitesimal_ends([is_kept(i), is_kept(j)], integrals.light_mass2)
    }

    /// Whether line `massless` is massless and leaves `line` on its mass shell.
    pub fn is_emitted(&self, massless: usize, line: usize) -> bool {
        massless != line && self.masses[massless] == Mass::Zero && self.cayley(massless, line) == 0.0
    }

    /// Whether line `massless` can be collinear with `line`, which is light.
    pub fn is_collinear(&self, massless: usize, line: usize) -> bool {
        self.is_emitted(massless, line) && self.masses[line] == Mass::Light
    }

    /// The loop of the lines `order`, in that order.
    pub fn select<const M: usize>(&self, order: [usize; M]) -> Polygon<M> {
        Polygon {
            masses: order.map(|i| self.masses[i]),
            invariants: order.map(|i| order.map(|j| self.invariants[i][j])),
        }
    }

    /// The loop with `line` shrunk to a point; `M` is `N − 1`.
    pub fn without<const M: usize>(&self, line: usize) -> Polygon<M> {
        self.select(others(line))
    }

    /// The same loop, numbered from line `first`.
    pub fn starting_at(&self, first: usize) -> Self {
        self.select(from_fn(|i| (first + i) % N))
    }
}

/// The first `M` indices other than `skipped`.
pub(crate) fn others<const M: usize>(skipped: usize) -> [usize; M] {
    from_fn(|i| i + usize::from(i >= skipped))
}
