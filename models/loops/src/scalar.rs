//! The scalar triangle C₀ and box D₀.

use num_complex::Complex64;

use crate::polygon::{Polygon, others};
use crate::{Integrals, Mass, cone, soft};

/// C₀ = −∫ d³x δ(1 − Σx) / F(x).
pub(crate) fn triangle(integrals: &Integrals, polygon: &Polygon<3>) -> Complex64 {
    assert_regulated(polygon);
    match soft_line(polygon) {
        Some(line) => soft::triangle(integrals, &polygon.starting_at(line)),
        None => -cone::integrate(integrals, [1.0; 3], polygon),
    }
}

/// D₀ = ∫ d⁴x δ(1 − Σx) / F(x)².
///
/// Along a ray from an apex P, ∫₀^∞ dρ / F(ρP + y)² = 1/[∇F(P)·y F(y)], which leaves an integral over a face.
pub(crate) fn quadrangle(integrals: &Integrals, polygon: &Polygon<4>) -> Complex64 {
    assert_regulated(polygon);
    if let Some(line) = soft_line(polygon) {
        return soft::quadrangle(integrals, &polygon.starting_at(line));
    }
    let is_collinear = pairs::<4>().any(|(i, j)| polygon.is_collinear(i, j));
    assert!(!is_collinear, "a box that is collinear but not soft is not implemented");

    let massless = (0..4).find(|&line| !matches!(polygon.masses[line], Mass::Squared(_)));
    let polygon = polygon.starting_at(massless.unwrap_or(0));
    let [p0, p1, p2] = cone::apex([1.0; 3], &polygon.without(3));
    let apex = [p0, p1, p2, 0.0];
    let gradient = polygon.gradient(apex);
    let face =
        |corner| cone::integrate(integrals, others(corner).map(|i| gradient[i]), &polygon.without(corner));
    (0..4).filter(|&corner| apex[corner] != 0.0).map(|corner| apex[corner] * face(corner)).sum()
}

/// A massless line between two lines that it leaves on shell.
fn soft_line<const N: usize>(polygon: &Polygon<N>) -> Option<usize> {
    (0..N).find(|&line| {
        polygon.is_emitted(line, (line + 1) % N) && polygon.is_emitted(line, (line + N - 1) % N)
    })
}

fn assert_regulated<const N: usize>(polygon: &Polygon<N>) {
    for (i, j) in pairs::<N>().filter(|&(i, j)| i < j && polygon.masses[i] == polygon.masses[j]) {
        let is_singular = polygon.masses[i].squared() == 0.0 && polygon.invariants[i][j] == 0.0;
        assert!(!is_singular, "a lightlike leg between two massless lines has no regulator");
    }
}

fn pairs<const N: usize>() -> impl Iterator<Item = (usize, usize)> {
    (0..N).flat_map(|i| (0..N).map(move |j| (i, j)))
}
