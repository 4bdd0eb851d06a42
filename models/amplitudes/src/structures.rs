//! The Lorentz structure of each vertex of bosons, as a sum of products.

use Factor::{Field, Momenta, Momentum};
use num_complex::Complex64;

use crate::Rule;

/// A Lorentz vector at a vertex of bosons, whose fields are numbered from 0.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Factor {
    /// The current of a field.
    Field(usize),
    /// The momentum kᵢ that flows in.
    Momentum(usize),
    /// kᵢ − kⱼ.
    Momenta(usize, usize),
}

/// One term of a vertex of bosons. The currents of all scalar fields multiply it.
pub(crate) struct Monomial {
    pub number: Complex64,
    /// Scalar products.
    pub products: Vec<[Factor; 2]>,
    /// ε(a, b, c, kᵢ) with ε₀₁₂₃ = +1, as the first three vectors and the number i.
    pub epsilon: Option<([Factor; 3], usize)>,
}

fn even(number: Complex64, products: &[[Factor; 2]]) -> Monomial {
    Monomial { number, products: products.into(), epsilon: None }
}

fn odd(number: Complex64, products: &[[Factor; 2]], vectors: [Factor; 3], momentum: usize) -> Monomial {
    Monomial { epsilon: Some((vectors, momentum)), ..even(number, products) }
}

/// The two terms of f^μν = k^μ ε^ν − ε^μ k^ν: each with its sign, and the vectors that have its indices.
fn field_strength(field: usize) -> [(f64, [Factor; 2]); 2] {
    [(1.0, [Momentum(field), Field(field)]), (-1.0, [Field(field), Momentum(field)])]
}

/// tr[(C f₀ + C̃ f̃₀) f₁ f₂].
fn three_field_strengths([plain, dual]: [Complex64; 2]) -> Vec<Monomial> {
    let mut terms = Vec::new();
    for (first_sign, [a, b]) in field_strength(1) {
        for (second_sign, [c, d]) in field_strength(2) {
            let sign = first_sign * second_sign;
            for (third_sign, [e, f]) in field_strength(0) {
                terms.push(even(plain * sign * third_sign, &[[b, c], [d, e], [f, a]]));
            }
            terms.push(odd(-dual * sign, &[[b, c]], [d, a, Field(0)], 0));
        }
    }
    terms
}

/// The terms of a `rule` that has no fermions and is not anomalous.
pub(crate) fn monomials(rule: Rule) -> Vec<Monomial> {
    let mut terms = match rule {
        Rule::ThreeVectors(coupling) => vec![
            even(coupling, &[[Field(0), Field(1)], [Field(2), Momenta(0, 1)]]),
            even(coupling, &[[Field(1), Field(2)], [Field(0), Momenta(1, 2)]]),
            even(coupling, &[[Field(2), Field(0)], [Field(1), Momenta(2, 0)]]),
        ],
        Rule::FourVectors(coupling) => vec![
            even(coupling * 2.0, &[[Field(0), Field(1)], [Field(2), Field(3)]]),
            even(-coupling, &[[Field(0), Field(2)], [Field(1), Field(3)]]),
            even(-coupling, &[[Field(0), Field(3)], [Field(1), Field(2)]]),
        ],
        Rule::VectorsScalars(coupling) => vec![even(coupling, &[[Field(0), Field(1)]])],
        Rule::Scalars(coupling) => vec![even(coupling, &[])],
        Rule::FieldStrengthVectors([plain, dual]) => vec![
            even(-plain, &[[Momentum(0), Field(1)], [Field(0), Field(2)]]),
            even(plain, &[[Momentum(0), Field(2)], [Field(0), Field(1)]]),
            odd(dual, &[], [Field(1), Field(2), Field(0)], 0),
        ],
        Rule::ThreeFieldStrengths(couplings) => three_field_strengths(couplings),
        Rule::FieldStrengthsScalar([plain, dual]) => vec![
            even(plain * -2.0, &[[Momentum(0), Momentum(1)], [Field(0), Field(1)]]),
            even(plain * 2.0, &[[Momentum(0), Field(1)], [Momentum(1), Field(0)]]),
            odd(dual * 2.0, &[], [Momentum(0), Field(0), Field(1)], 1),
        ],
        Rule::VectorFermions(_) | Rule::ScalarFermions(_) | Rule::Anomalous(..) => {
            unreachable!("these have products of their own")
        }
    };
    terms.retain(|term| term.number != Complex64::ZERO);
    terms
}
