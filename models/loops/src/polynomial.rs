//! Real polynomials up to degree two, factorised with the sign of iε.

use num_complex::Complex64;

use crate::dilogarithm::Sheeted;

/// c₀ + c₁ y + c₂ y² − iε, for y ≥ 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quadratic {
    pub coefficients: [f64; 3],
    /// Whether c₀ and c₂ are infinitesimal.
    pub infinitesimal: [bool; 2],
}

/// `leading` · Π (y + w), with a w for each root.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Factors {
    pub leading: f64,
    /// The w, the smaller one first.
    pub shifts: [Option<Sheeted>; 2],
    /// The derivative at the first root, y = −w₀: ±√(c₁² − 4c₀c₂).
    pub slope: Complex64,
}

impl Quadratic {
    pub fn new(coefficients: [f64; 3]) -> Self {
        Self { coefficients, infinitesimal: [false; 2] }
    }

    pub fn linear(constant: f64, slope: f64) -> Self {
        Self::new([constant, slope, 0.0])
    }

    /// Replaces c₀, c₂ or both, as `ends` says, by the infinitesimal `value`.
    pub fn with_infinitesimal_ends(self, ends: [bool; 2], value: f64) -> Self {
        let [c0, c1, c2] = self.coefficients;
        let pick = |is_replaced, coefficient| if is_replaced { value } else { coefficient };
        Self { coefficients: [pick(ends[0], c0), c1, pick(ends[1], c2)], infinitesimal: ends }
    }

    /// A real root moves off the axis against the derivative there, which fixes the side of each shift.
    pub fn factorise(&self) -> Factors {
        let [c0, c1, c2] = self.coefficients;
        let [order0, order2] = self.infinitesimal.map(i32::from);
        if c2 == 0.0 {
            let shift = (c1 != 0.0).then(|| Sheeted::real(c0 / c1, -c1, order0));
            let leading = if c1 == 0.0 { c0 } else { c1 };
            return Factors { leading, shifts: [shift, None], slope: c1.into() };
        }
        if c0 == 0.0 && c1 == 0.0 {
            return Factors { leading: c2, shifts: [Some(Sheeted::ZERO); 2], slope: Complex64::ZERO };
        }
        let discriminant = if order0 + order2 > 0 { c1 * c1 } else { c1.mul_add(c1, -4.0 * c0 * c2) };
        if discriminant < 0.0 {
            let slope = Complex64::new(0.0, (-discriminant).sqrt());
            let shift = Sheeted::principal((c1 - slope) / (2.0 * c2));
            let conjugate = Sheeted { value: shift.value.conj(), ln: shift.ln.conj(), order: 0 };
            return Factors { leading: c2, shifts: [Some(shift), Some(conjugate)], slope };
        }
        let slope = discriminant.sqrt().copysign(c1);
        let mean = 0.5 * (c1 + slope);
        let shifts = [Sheeted::real(c0 / mean, -c1, order0), Sheeted::real(mean / c2, c1, -order2)];
        Factors { leading: c2, shifts: shifts.map(Some), slope: slope.into() }
    }

    /// The real roots, on either side of zero.
    pub fn real_roots(&self) -> impl Iterator<Item = f64> + use<> {
        self.factorise().shifts.into_iter().flatten().filter(|w| w.value.im == 0.0).map(|w| -w.value.re)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dilogarithm::ln_below;

    #[test]
    fn logarithms_of_the_factors_add_up_at_the_origin() {
        let values = [-3.0, -0.5, 0.7, 4.0];
        for c0 in values {
            for c1 in values {
                for c2 in [-2.0, 0.0, 1.5] {
                    let factors = Quadratic::new([c0, c1, c2]).factorise();
                    let shifts: Complex64 = factors.shifts.iter().flatten().map(|w| w.ln).sum();
                    let sum = ln_below(factors.leading) + shifts;
                    assert!((sum - ln_below(c0)).norm() < 1e-14, "for {c0}, {c1}, {c2}");
                }
            }
        }
    }
}
