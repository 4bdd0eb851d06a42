//! The radiation pattern of a fermion pair from a left-handed current, for photons and gluons alike.

/// |M(V → f₁ f̄₂ γ)|²/|M(V → f₁ f̄₂)|² in units of 4e²/M², for opposite unit charges and an unpolarised vector
/// boson of mass M. With yᵢ = 2pᵢ·k/M², rᵢ = mᵢ²/M² and r = r₁ + r₂ it is
///
/// (1 − r − y₁ − y₂)/(y₁y₂) − r₁/y₁² − r₂/y₂² + [(1 + r/2)(y₁/y₂ + y₂/y₁) + r]/[2 − r − (r₁ − r₂)²].
///
/// The first three terms are the eikonal factor.
pub fn fermion_antenna([y1, y2]: [f64; 2], [r1, r2]: [f64; 2]) -> f64 {
    let r = r1 + r2;
    let eikonal = (1.0 - r - y1 - y2) / (y1 * y2) - r1 / (y1 * y1) - r2 / (y2 * y2);
    let hard = (1.0 + 0.5 * r) * (y1 * y1 + y2 * y2) / (y1 * y2) + r;
    eikonal + hard / (2.0 - r - (r1 - r2).powi(2))
}
