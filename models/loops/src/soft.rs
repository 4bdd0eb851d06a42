//! Soft-singular triangles and boxes. Line 0 is the soft one, and both its neighbours are on shell.

use num_complex::Complex64;

use crate::dilogarithm::{Sheeted, ln_below};
use crate::polygon::Polygon;
use crate::polynomial::Quadratic;
use crate::{Integrals, Mass, edge};

/// C₀ = −½ ∫₀^∞ dy ln[F(y)/((1 + y)² λ²)] / F(y), with F on the edge between the two neighbours.
pub(crate) fn triangle(integrals: &Integrals, polygon: &Polygon<3>) -> Complex64 {
    let f = polygon.regulated_edge(integrals, 1, 2);
    -0.5 * edge::integrate(
        -ln_below(integrals.soft_mass2),
        [(1.0, f), (-2.0, Quadratic::linear(1.0, 1.0))],
        f,
    )
}

/// D₀, with F on the edge between the two neighbours. If line 2 is massless,
///
/// ```text
/// D₀ = (1/Y₀₂) ∫₀^∞ dy ln[Y₀₂ √F(y) / (λ (Y₁₂ + Y₂₃ y))] / F(y),
/// ```
///
/// and if it is soft as well, D₀ = (1/Y₀₂) ln(Y₀₂/λ²) ∫₀^∞ dy / F(y).
pub(crate) fn quadrangle(integrals: &Integrals, polygon: &Polygon<4>) -> Complex64 {
    let f = polygon.regulated_edge(integrals, 1, 3);
    let across = polygon.cayley(0, 2);
    let (ln_across, ln_soft2) = (ln_below(across), integrals.soft_mass2.ln());
    let integral = if let Mass::Squared(opposite2) = polygon.masses[2] {
        massive_opposite(integrals, polygon, 0.5 * (opposite2.ln() + ln_soft2) - ln_across)
            / f.factorise().slope
    } else if polygon.is_emitted(2, 1) && polygon.is_emitted(2, 3) {
        edge::integrate(ln_across - ln_soft2, [], f)
    } else {
        let is_collinear = polygon.is_collinear(2, 1) || polygon.is_collinear(2, 3);
        assert!(!is_collinear, "a soft box whose opposite line is collinear is not implemented");
        let opposite = Quadratic::linear(polygon.cayley(1, 2), polygon.cayley(2, 3));
        edge::integrate(ln_across - 0.5 * ln_soft2, [(0.5, f), (-1.0, opposite)], f)
    };
    integral / across
}

/// The result of Beenakker and Denner (Nucl. Phys. B338 (1990) 349), with xᵢⱼ + 1/xᵢⱼ = Yᵢⱼ/(mᵢmⱼ):
///
/// ```text
/// m₁m₃ (1/x₁₃ − x₁₃) Y₀₂ D₀
///     = 2 ln x₁₃ ln(m₂λ/Y₀₂) + 𝓛(x₁₃²) − ln² x₁₂ − ln² x₂₃ − Σ± 𝓛(x₁₃ x₁₂^±1 x₂₃^±1).
/// ```
fn massive_opposite(integrals: &Integrals, polygon: &Polygon<4>, ln_scales: Complex64) -> Complex64 {
    let [x13, x12, x23] = [(1, 3), (1, 2), (2, 3)].map(|(i, j)| {
        let f = polygon.regulated_edge(integrals, i, j);
        let shift = f.factorise().shifts[0].expect("both masses are positive");
        let mass_ratio = Sheeted::real((f.coefficients[2] / f.coefficients[0]).sqrt(), 1.0, 0);
        Sheeted { order: f.infinitesimal.into_iter().map(i32::from).sum(), ..shift * mass_ratio }
    });
    let products = [x13 * x12 * x23, x13 * x12 / x23, x13 / x12 * x23, x13 / x12 / x23];
    2.0 * x13.ln * ln_scales + (x13 * x13).dilogarithm()
        - x12.ln * x12.ln
        - x23.ln * x23.ln
        - products.into_iter().map(Sheeted::dilogarithm).sum::<Complex64>()
}
