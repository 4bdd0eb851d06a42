//! The numerator of a loop, as a polynomial in the loop momentum q.
//!
//! Each vertex and propagator is a matrix that is at most linear in q, and the numerator is the trace of their
//! product. These are the open loops of Cascioli, Maierhöfer and Pozzorini (Phys. Rev. Lett. 108 (2012) 111601).

use std::array::from_fn;

use num_complex::Complex64;

use super::lorentz::{Momentum, NO_WAVE, Slots, Wave, propagated, unit};
use super::rings::Step;
use super::waves::Waves;

/// The number of monomials of q up to each rank. They have the order of the components of an integral.
pub(super) const MONOMIALS: [usize; 4] = [1, 5, 15, 35];

/// The coefficient of each monomial.
pub(super) type Polynomial = [Complex64; MONOMIALS[3]];

/// The place of the product of a monomial below rank three with 1, q⁰, q¹, q² or q³.
const PRODUCTS: [[usize; 5]; MONOMIALS[2]] = [
    [0, 1, 2, 3, 4],
    [1, 5, 6, 7, 8],
    [2, 6, 9, 10, 11],
    [3, 7, 10, 12, 13],
    [4, 8, 11, 13, 14],
    [5, 15, 16, 17, 18],
    [6, 16, 19, 20, 21],
    [7, 17, 20, 22, 23],
    [8, 18, 21, 23, 24],
    [9, 19, 25, 26, 27],
    [10, 20, 26, 28, 29],
    [11, 21, 27, 29, 30],
    [12, 22, 28, 31, 32],
    [13, 23, 29, 32, 33],
    [14, 24, 30, 33, 34],
];

/// The place of q^μ q^ν q^ρ.
pub(super) fn triple(mu: usize, nu: usize, rho: usize) -> usize {
    PRODUCTS[pair(mu, nu)][1 + rho]
}

/// The place of q^μ q^ν.
pub(super) fn pair(mu: usize, nu: usize) -> usize {
    PRODUCTS[1 + mu][1 + nu]
}

/// Row a is the wave that leaves when the one that arrives is the unit wave a.
type Matrix = [Wave; 4];

/// A matrix whose entries are polynomials in q.
#[derive(Clone, Debug)]
pub(super) struct Transfer {
    rows: usize,
    columns: usize,
    /// One for each monomial.
    matrices: Vec<Matrix>,
}

impl Step {
    /// 1 if it depends on q, and else 0.
    pub fn rank(&self) -> usize {
        match self {
            Self::Vertex { structure, .. } => usize::from(structure.has_momenta()),
            Self::Slash { .. } => 1,
        }
    }

    /// The number of components of the wave that arrives.
    pub fn rows(&self) -> usize {
        match self {
            Self::Vertex { arriving: form, .. } | Self::Slash { form, .. } => form.components(),
        }
    }

    fn columns(&self) -> usize {
        match self {
            Self::Vertex { leaving: form, .. } | Self::Slash { form, .. } => form.components(),
        }
    }

    /// The step at one point. It is linear in the momenta, so the coefficient of q^μ is its value for a unit
    /// vector in the loop and no momentum from outside.
    pub fn transfer(&self, waves: &Waves) -> Transfer {
        let (Self::Vertex { offset, .. } | Self::Slash { offset, .. }) = self;
        let mut matrices = vec![self.matrix(waves, waves.momentum(*offset), 1.0)];
        if self.rank() == 1 {
            matrices.extend((0..4).map(|mu| self.matrix(waves, unit(mu).map(|x| x.re), 0.0)));
        }
        Transfer { rows: self.rows(), columns: self.columns(), matrices }
    }

    /// The matrix for this momentum on the arriving line, with the momenta of the branches multiplied by `outside`.
    fn matrix(&self, waves: &Waves, momentum: Momentum, outside: f64) -> Matrix {
        let mut matrix = [NO_WAVE; 4];
        match self {
            &Self::Slash { form, hand, .. } => {
                for (a, row) in matrix[..2].iter_mut().enumerate() {
                    *row = propagated(&unit(a), momentum, hand, form);
                }
            }
            Self::Vertex { structure, slots, branches, leaving, .. } => {
                let mut vertex = Slots::new();
                let entry = slots[0];
                let exit = slots[slots.len() - 1];
                vertex.momenta[entry] = momentum;
                vertex.momenta[exit] = momentum.map(|x| -x);
                for (&slot, &shape) in slots[1..].iter().zip(branches) {
                    vertex.waves[slot] = waves.of_shapes[shape].wave;
                    vertex.momenta[slot] = waves.momentum(waves.of_shapes[shape].legs).map(|x| x * outside);
                    vertex.momenta[exit] = from_fn(|mu| vertex.momenta[exit][mu] - vertex.momenta[slot][mu]);
                }
                for (a, row) in matrix[..self.rows()].iter_mut().enumerate() {
                    vertex.waves[entry] = unit(a);
                    *row = vertex.leaving(*structure, exit, *leaving);
                }
            }
        }
        matrix
    }
}

impl Transfer {
    /// The number of monomials in the product with a `next` factor, which is at most linear.
    fn monomials_with(&self, next: &Self) -> usize {
        PRODUCTS[self.matrices.len() - 1][next.matrices.len() - 1] + 1
    }

    /// This step and then the `next`. Their product must stay below rank three.
    pub fn then(&self, next: &Self) -> Self {
        let mut matrices = vec![[NO_WAVE; 4]; self.monomials_with(next)];
        for (left, places) in self.matrices.iter().zip(PRODUCTS) {
            for (a, row) in left[..self.rows].iter().enumerate() {
                // Most entries of a vertex's or a propagator's coefficients of q are zero.
                for (b, entry) in
                    row[..self.columns].iter().enumerate().filter(|(_, entry)| **entry != Complex64::ZERO)
                {
                    for (right, place) in next.matrices.iter().zip(places) {
                        for (sum, factor) in matrices[place][a][..next.columns].iter_mut().zip(right[b]) {
                            *sum += entry * factor;
                        }
                    }
                }
            }
        }
        Self { rows: self.rows, columns: next.columns, matrices }
    }

    pub fn trace(&self) -> Polynomial {
        let diagonal = |matrix: &Matrix| (0..self.rows).map(|a| matrix[a][a]).sum();
        from_fn(|place| self.matrices.get(place).map_or(Complex64::ZERO, diagonal))
    }

    /// The trace of the product with the `last` factor.
    pub fn trace_with(&self, last: &Self) -> Polynomial {
        let mut trace = [Complex64::ZERO; MONOMIALS[3]];
        for (left, places) in self.matrices.iter().zip(PRODUCTS) {
            for (right, place) in last.matrices.iter().zip(places) {
                for (a, row) in left[..self.rows].iter().enumerate() {
                    for (entry, other_row) in row[..self.columns].iter().zip(right) {
                        trace[place] += entry * other_row[a];
                    }
                }
            }
        }
        trace
    }
}
