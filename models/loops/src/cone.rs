//! Integration over Feynman parameters along rays from an apex.
//!
//! The denominator F is linear along every ray from a point P with F(P) = 0, so one integration is elementary.
//! The simplex of Feynman parameters is the sum of the cones from P over its faces. With Σ Pᵢ = 1, the cone over
//! the face opposite corner k has the weight Pₖ, which is negative if P lies beyond that face.

use std::array::from_fn;

use num_complex::Complex64;

use crate::dilogarithm::ln_below;
use crate::polygon::{Polygon, others};
use crate::polynomial::Quadratic;
use crate::{Integrals, Mass, edge};

/// A cone with less weight than this is avoided. Just below a threshold its apex nearly touches a double zero of F
/// on its edge, and the tiny weight would multiply a nearly singular integral.
const FLAT_CONE: f64 = 1e-5;

/// ∫ d³x δ(1 − Σx) / [(L·x − iε) F(x)], for a triangle without a soft singularity.
///
/// Along the ray x = ρP + y, with y on an edge and B = ∇F(P),
///
/// ```text
/// ∫₀^∞ dρ / [(ρ L·P + L·y)(ρ B·y + F(y))] = ln[L·P F(y) / (L·y B·y)] / [L·P F(y) − L·y B·y].
/// ```
pub(crate) fn integrate(integrals: &Integrals, linear: [f64; 3], triangle: &Polygon<3>) -> Complex64 {
    let apex = apex(linear, triangle);
    let gradient = triangle.gradient(apex);
    let at_apex = dot(linear, apex);
    // The zeros of the denominator are poles only where L·P and F have one sign, and L·y and B·y the other.
    // There its iε has the sign of L·P, which is therefore factored out.
    let sign = at_apex.signum();
    let cone = |corner: usize| {
        let [i, j] = others(corner);
        let f = triangle.regulated_edge(integrals, i, j);
        let (l, b) = ([linear[i], linear[j]], [gradient[i], gradient[j]]);
        let product = [l[0] * b[0], l[0] * b[1] + l[1] * b[0], l[1] * b[1]];
        let coefficients = from_fn(|n| sign * (at_apex * f.coefficients[n] - product[n]));
        let logarithms =
            [(1.0, f), (-1.0, Quadratic::linear(l[0], l[1])), (-1.0, Quadratic::linear(b[0], b[1]))];
        sign * edge::integrate(ln_below(at_apex), logarithms, Quadratic { coefficients, ..f })
    };
    (0..3).filter(|&corner| apex[corner] != 0.0).map(|corner| apex[corner] * cone(corner)).sum()
}

/// A real point with F(P) = 0 and Σ Pᵢ = 1, for which the cones cancel little and L·P is far from zero.
pub(crate) fn apex(linear: [f64; 3], triangle: &Polygon<3>) -> [f64; 3] {
    // A massless corner leaves a single cone. In a collinear triangle it must be that of the emitted line.
    let emitted = (0..3).find(|&i| (0..3).any(|line| triangle.is_collinear(i, line)));
    let massless = (0..3).find(|&i| !matches!(triangle.masses[i], Mass::Squared(_)));
    if let Some(index) = emitted.or(massless) {
        return corner(index);
    }
    let cancellation = |point: &[f64; 3]| {
        let size = point.map(f64::abs);
        let weights: f64 =
            size.iter().filter(|&&weight| weight > 0.0).map(|weight| weight + FLAT_CONE / weight).sum();
        weights * dot(linear.map(f64::abs), size) / dot(linear, *point).abs()
    };
    zeros_on_edges(triangle)
        .chain(zeros_across(triangle))
        .filter(|point| cancellation(point).is_finite())
        .min_by(|a, b| cancellation(a).total_cmp(&cancellation(b)))
        .expect("no real momenta have the invariants of this loop")
}

/// The zeros of F on the lines through two corners. They are complex between pseudo-threshold and threshold.
fn zeros_on_edges(triangle: &Polygon<3>) -> impl Iterator<Item = [f64; 3]> {
    (0..3).map(others).flat_map(|[i, j]| {
        let point = move |y: f64| from_fn(|k| (corner(i)[k] + y * corner(j)[k]) / (1.0 + y));
        triangle.edge(i, j).real_roots().map(point)
    })
}

/// The zeros of F on the lines through a corner that are orthogonal to the largest leg. If that leg is timelike
/// the direction is spacelike, and F falls to −∞ along it.
fn zeros_across(triangle: &Polygon<3>) -> impl Iterator<Item = [f64; 3]> {
    let leg = |opposite: usize| triangle.invariants[(opposite + 1) % 3][(opposite + 2) % 3];
    let top = (1..3).fold(0, |largest, k| if leg(k) > leg(largest) { k } else { largest });
    let [i, j] = others(top);
    let foot = 0.5 * (leg(top) + leg(j) - leg(i)) / leg(top);
    let direction = from_fn(|k| corner(top)[k] - (1.0 - foot) * corner(i)[k] - foot * corner(j)[k]);
    let gradient = triangle.gradient(direction);
    (0..3).flat_map(move |start| {
        let along = [triangle.masses[start].squared(), gradient[start], 0.5 * dot(gradient, direction)];
        Quadratic::new(along).real_roots().map(move |y| from_fn(|k| corner(start)[k] + y * direction[k]))
    })
}

fn corner(index: usize) -> [f64; 3] {
    from_fn(|k| f64::from(k == index))
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
