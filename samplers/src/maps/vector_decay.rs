use std::f64::consts::PI;

use diboson_framework::math::{Complex, Real};

/// Halvings of the range before a last step of Newton's method, which then leaves an error below 1e-6.
const HALVINGS: usize = 9;

/// The direction n of the left-handed fermion when a polarised vector boson decays into a massless pair.
///
/// With the boson's density matrix ρ in the basis of linear polarisations, of trace one, the density over
/// the isotropic one is (3/2) [1 − nᵢ Re ρᵢⱼ nⱼ + εᵢⱼₖ Im ρᵢⱼ nₖ].
///
/// ```
/// use diboson_framework::math::Complex;
/// use diboson_samplers::maps::VectorDecay;
///
/// // A longitudinal boson decays as sin²θ; a tenth is added unpolarised.
/// let longitudinal = [0.0, 0.0, 1.0].map(Complex::real);
/// let decay = VectorDecay::new(&[longitudinal], 0.1);
/// assert!((decay.density([0.0, 0.0, 1.0]) - 0.1_f64).abs() < 1e-15);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct VectorDecay<T> {
    /// ρ_xx, ρ_yy, ρ_zz.
    diagonal: [T; 3],
    /// ρ_yz, ρ_zx, ρ_xy.
    off_diagonal: [Complex<T>; 3],
}

impl<T: Real> VectorDecay<T> {
    /// The incoherent sum of `states`, each the amplitudes for the polarisations x, y and z, mixed with the
    /// positive share `unpolarised` of an isotropic decay.
    #[inline(always)]
    pub fn new(states: &[[Complex<T>; 3]], unpolarised: T) -> Self {
        let zero = states[0][0].re.constant(0.0);
        let (mut diagonal, mut off_diagonal) = ([zero + f64::MIN_POSITIVE; 3], [Complex::real(zero); 3]);
        for state in states {
            for i in 0..3 {
                diagonal[i] = diagonal[i] + state[i].norm_sqr();
                off_diagonal[i] = off_diagonal[i] + state[(i + 1) % 3] * state[(i + 2) % 3].conj();
            }
        }
        let norm = (diagonal[0] + diagonal[1] + diagonal[2]).recip() * unpolarised.one_minus();
        for i in 0..3 {
            (diagonal[i], off_diagonal[i]) = (diagonal[i] * norm + unpolarised / 3.0, off_diagonal[i] * norm);
        }
        Self { diagonal, off_diagonal }
    }

    /// The density at the unit vector `n`, over the isotropic one.
    #[inline(always)]
    pub fn density(&self, n: [T; 3]) -> T {
        let mut sum = n[0].constant(1.0);
        for i in 0..3 {
            let Complex { re, im } = self.off_diagonal[i];
            sum = sum - self.diagonal[i] * n[i].square()
                + (im * n[i] - re * n[(i + 1) % 3] * n[(i + 2) % 3]) * 2.0;
        }
        sum * 1.5
    }

    /// The unit vector that belongs to two uniform numbers, for cos θ and for φ.
    #[inline(always)]
    pub fn sample(&self, uniform: [T; 2]) -> [T; 3] {
        let ([xx, yy, zz], [yz, zx, xy]) = (self.diagonal, self.off_diagonal);
        // Averaged over φ, the density is a polynomial in cos θ whose integral is 4/3.
        let polynomial = [(zz + 1.0) * 0.5, xy.im * 2.0, (zz * 3.0).one_minus() * 0.5];
        let cos = polar_angle(polynomial, uniform[0]);
        let sin_squared = cos.one_minus() * (cos + 1.0);
        let sin = sin_squared.sqrt();

        // At this θ it is ∝ 1 + Re(h₁* e^iφ + h₂* e^2iφ).
        let scale = (polynomial[0] + cos * (polynomial[1] + cos * polynomial[2])).recip();
        let first = Complex::new(yz.im - cos * zx.re, zx.im - cos * yz.re) * (sin * scale * 2.0);
        let second = Complex::new((yy - xx) * 0.5, -xy.re) * (sin_squared * scale);
        let (sin_phi, cos_phi) = azimuth([first, second], uniform[1]).sin_cos();
        [sin * cos_phi, sin * sin_phi, cos]
    }
}

/// Inverts the cumulative distribution of a quadratic on (−1, 1) with the integral 4/3.
#[inline(always)]
fn polar_angle<T: Real>([constant, linear, quadratic]: [T; 3], uniform: T) -> T {
    let (half_linear, third_quadratic) = (linear * 0.5, quadratic * (1.0 / 3.0));
    let target = (uniform - 0.5) * (4.0 / 3.0) + half_linear;
    let (mut x, mut step) = (uniform.constant(0.0), 0.5);
    let mut reached = x;
    for _ in 0..HALVINGS {
        x = reached.if_less(target, x + step, x - step);
        reached = x * x.mul_add(x.mul_add(third_quadratic, half_linear), constant);
        step /= 2.0;
    }
    let x = x + (target - reached) / (constant + x * (linear + x * quadratic));
    -(-x.at_least(-1.0)).at_least(-1.0)
}

/// Inverts the cumulative distribution of 1 + Re(h₁* e^iφ + h₂* e^2iφ), which is φ + Im(h₁* e^iφ + h₂* e^2iφ/2)
/// up to a constant. Any full turn serves as the range.
#[inline(always)]
fn azimuth<T: Real>(harmonics: [Complex<T>; 2], uniform: T) -> T {
    let (first, half_second) = (harmonics[0].conj(), harmonics[1].conj().scale(0.5));
    let target = (uniform * 2.0 - 1.0) * PI + (half_second - first).im;
    let (mut phi, mut turn) = (uniform.constant(0.0), Complex::real(uniform.constant(1.0)));
    let mut reached = (first + half_second).im;
    // Each step turns e^iφ by half as much as the last.
    let (mut step, mut rotation) = (PI / 2.0, Complex::new(0.0, 1.0));
    for _ in 0..HALVINGS {
        let sign = reached.if_less(target, phi.constant(1.0), phi.constant(-1.0));
        phi = phi + sign * step;
        turn = turn * Complex::new(phi.constant(rotation.re), sign * rotation.im);
        reached = phi + ((first + half_second * turn) * turn).im;
        let half_cos = ((1.0 + rotation.re) / 2.0).sqrt();
        (step, rotation) = (step / 2.0, Complex::new(half_cos, rotation.im / (2.0 * half_cos)));
    }
    phi + (target - reached) / (((first + harmonics[1].conj() * turn) * turn).re + 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;
    use diboson_framework::math::FourVector;

    #[test]
    fn the_density_is_the_jacobian_of_the_map() {
        let state = [Complex::new(0.3, -1.0), Complex::new(0.9, 0.4), Complex::new(-0.5, 0.7)];
        let decay = VectorDecay::new(&[state], 0.1);
        let at = |u: f64, v: f64| {
            decay.sample([u, v]).into_iter().fold(FourVector::ZERO, |p, n| FourVector::new(0.0, p.y, p.z, n))
        };
        for (u, v) in [(0.07, 0.1), (0.3, 0.8), (0.55, 0.45), (0.9, 0.96)] {
            let h = 2e-3;
            let area =
                (at(u + h, v) - at(u - h, v)).cross(at(u, v + h) - at(u, v - h)).momentum() / (4.0 * h * h);
            assert_relative_eq!(area * decay.density(decay.sample([u, v])), 4.0 * PI, max_relative = 3e-3);
        }
    }
}
