use std::f64::consts::PI;

use diboson_framework::math::{FourVector, Real, dilog_from_logarithms};

use crate::Qed;

/// The closed forms divide by the relative rapidity, so it is kept above this. The error is of its size.
const SMALLEST_RAPIDITY: f64 = 1e-6;

/// The exponent Y = 2α Re B + 2α B̃ of the form factor, for two beams and an outgoing pair.
///
/// The first beam and the first of the pair are negative. For two particles p, q, with P = x p + (1−x) q,
/// the soft cut K and G(P) = (P⁰/|P⃗|) ln[(P⁰ − |P⃗|)/(P⁰ + |P⃗|)],
///
/// Y(p,q) = (α/π) { p·q ∫₀¹dx [ln(4K²/P²) + G(P)]/P² + ½ ∫₀¹dx ln(P²/m_p m_q) + ln(m_p m_q/4K²) − ½ G(p) − ½ G(q) }
///
/// if one comes in and one goes out. For two outgoing ones, the virtual part is continued to p → −p.
/// The closed forms are those of 't Hooft and Veltman for the real part, and of Beenakker and Denner for
/// the virtual one.
///
/// ```
/// use diboson_framework::math::FourVector;
/// use diboson_yfs::{FormFactor, Qed};
///
/// // At right angles to the beams, the four interference terms cancel.
/// let pair = [FourVector::new(100.0, 60.0, 0.0, 0.0), FourVector::new(100.0, -60.0, 0.0, 0.0)];
/// assert!(FormFactor::new(Qed::default(), 200.0).interference(pair).abs() < 1e-14);
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct FormFactor<T = f64> {
    qed: Qed,
    sqrt_s: T,
}

impl<T: Real> FormFactor<T> {
    /// The form factor for beams along z with the energy `sqrt_s`. Momenta are given in their frame.
    #[inline(always)]
    pub fn new(qed: Qed, sqrt_s: T) -> Self {
        Self { qed, sqrt_s }
    }

    /// Y_I = (α/π) [2(L−1) ln ε + L/2 − 1 + π²/3], of the two beams.
    #[inline(always)]
    pub fn initial(&self) -> T {
        self.qed.gamma(self.sqrt_s) * self.qed.soft_cut.ln() + self.qed.finite_exponent(self.sqrt_s)
    }

    /// Y′(Q₁,Q₂): the pair's term with π²/ρ replaced by π²β/2, which removes the on-shell Coulomb singularity.
    #[inline(always)]
    pub fn pair(&self, pair: [FourVector<T>; 2]) -> T {
        let legs = [Leg::heavy(pair[0]), Leg::heavy(pair[1])];
        let link = Link::new(&legs[0], &legs[1]);
        (link.exponent(Flow::BothOut, self.cut()) - link.coulomb_term()) * self.qed.alpha_over_pi()
    }

    /// Y(Q₁,Q₂) − Y′(Q₁,Q₂) = απ (1/ρ − β/2), with ρ² = 1 − (m₁m₂/Q₁·Q₂)².
    pub fn coulomb_term(&self, pair: [FourVector<T>; 2]) -> T {
        Link::new(&Leg::heavy(pair[0]), &Leg::heavy(pair[1])).coulomb_term() * self.qed.alpha_over_pi()
    }

    /// Y(p₁,Q₁) + Y(p₂,Q₂) − Y(p₁,Q₂) − Y(p₂,Q₁).
    #[inline(always)]
    pub fn interference(&self, pair: [FourVector<T>; 2]) -> T {
        let (form, energy, mass) = (pair[0].e, self.sqrt_s * 0.5, self.qed.electron_mass);
        let (zero, cut) = (form.constant(0.0), self.cut());
        let along_z = FourVector::new(energy, zero, zero, (energy.square() - mass * mass).sqrt());
        let beams = [
            Leg::new(along_z, form.constant(mass)),
            Leg::new(along_z.opposite(along_z.e), form.constant(mass)),
        ];
        let outgoing = [Leg::heavy(pair[0]), Leg::heavy(pair[1])];
        let mut sum = zero;
        for (beam, leg, sign) in [(0, 0, 1.0), (1, 1, 1.0), (0, 1, -1.0), (1, 0, -1.0)] {
            sum = sum + Link::new(&beams[beam], &outgoing[leg]).exponent(Flow::Through, cut) * sign;
        }
        sum * self.qed.alpha_over_pi()
    }

    #[inline(always)]
    fn cut(&self) -> T {
        self.sqrt_s * (self.qed.soft_cut / 2.0)
    }
}

/// A charged particle.
struct Leg<T> {
    p: FourVector<T>,
    mass: T,
    ln_mass: T,
    /// E + |p| and E − |p|.
    light_cone: [T; 2],
    rapidity: T,
    /// −G(p)/2.
    self_term: T,
}

impl<T: Real> Leg<T> {
    #[inline(always)]
    fn new(p: FourVector<T>, mass: T) -> Self {
        let momentum = p.momentum().at_least(f64::MIN_POSITIVE.sqrt());
        let rapidity = ((momentum + momentum.square() / (p.e + mass)) / mass).ln_1p();
        let light_cone = [p.e + momentum, mass.square() / (p.e + momentum)];
        Self { p, mass, ln_mass: mass.ln(), light_cone, rapidity, self_term: rapidity * p.e / momentum }
    }

    #[inline(always)]
    fn heavy(p: FourVector<T>) -> Self {
        Self::new(p, p.positive_mass())
    }

    /// y² + Σ Li₂(1 − (E ± |p|)/v).
    #[inline(always)]
    fn real_term(&self, inverse_v: T) -> T {
        let [plus, minus] = self.light_cone;
        let mean = (self.mass * inverse_v).ln_of_size();
        self.rapidity.square()
            + dilog_of_rest(plus * inverse_v, mean + self.rapidity)
            + dilog_of_rest(minus * inverse_v, mean - self.rapidity)
    }
}

/// Li₂(1 − z), given ln |z|.
#[inline(always)]
fn dilog_of_rest<T: Real>(z: T, ln_z: T) -> T {
    dilog_from_logarithms(z.one_minus(), z.one_minus().ln_of_size(), ln_z)
}

#[derive(Clone, Copy, PartialEq)]
enum Flow {
    /// The first particle is a beam. Its dilogarithms are taken in the limit of a small mass.
    Through,
    BothOut,
}

/// Two charged particles, with p·q = m_p m_q cosh η.
struct Link<'a, T> {
    p: &'a Leg<T>,
    q: &'a Leg<T>,
    masses: T,
    cosh: T,
    sinh: T,
}

impl<'a, T: Real> Link<'a, T> {
    #[inline(always)]
    fn new(p: &'a Leg<T>, q: &'a Leg<T>) -> Self {
        let masses = p.mass * q.mass;
        let cosh = (p.p.dot(q.p) / masses).at_least(1.0 + SMALLEST_RAPIDITY * SMALLEST_RAPIDITY / 2.0);
        Self { p, q, masses, cosh, sinh: ((cosh - 1.0) * (cosh + 1.0)).sqrt() }
    }

    /// (p ∓ q)², the invariant of the flow, and that sign.
    #[inline(always)]
    fn invariant(&self, flow: Flow) -> (T, f64) {
        let sign = if flow == Flow::Through { -1.0 } else { 1.0 };
        (self.p.mass.square() + self.q.mass.square() + self.masses * self.cosh * (2.0 * sign), sign)
    }

    /// π² (1/ρ − β/2).
    #[inline(always)]
    fn coulomb_term(&self) -> T {
        (self.cosh / self.sinh - self.masses * self.sinh / self.invariant(Flow::BothOut).0) * (PI * PI)
    }

    /// Y(p,q) over α/π.
    #[inline(always)]
    fn exponent(&self, flow: Flow, cut: T) -> T {
        let Self { p, q, masses, cosh, sinh } = *self;
        let (invariant, sign) = self.invariant(flow);
        let (eta, x) = ((cosh + sinh).ln(), (cosh + sinh).recip());
        let (ratio, ln_ratio) = (p.mass / q.mass, p.ln_mass - q.ln_mass);
        let ln_cut = (cut * 2.0).ln() * 2.0 - p.ln_mass - q.ln_mass;

        // The vertex integral.
        let mut vertex =
            (ln_ratio.square() - eta.square()) * 0.5 + dilog_of_rest(x / ratio * -sign, -eta - ln_ratio);
        if flow == Flow::BothOut {
            let ln_rest = (x * sinh * 2.0).ln();
            vertex = vertex - eta * ln_rest * 2.0
                + dilog_from_logarithms(x * x, eta * -2.0, ln_rest)
                + dilog_of_rest(-x * ratio, ln_ratio - eta)
                + PI * PI / 3.0;
        }

        // The real emission. With a = m_q/(x m_p), the momentum a·p differs from q by a light-like vector.
        let inverse_v = (p.p.e - q.p.e * (x * ratio)) / (masses * sinh);
        let of_first = match flow {
            Flow::Through => -p.rapidity.square() - PI * PI / 6.0,
            Flow::BothOut => p.real_term(inverse_v / (x * ratio)),
        };
        let real = of_first - q.real_term(inverse_v);

        // ½ ∫ ln(P²/m_p m_q).
        let bubble = ((p.mass.square() - q.mass.square()) * ln_ratio * 0.5 + masses * sinh * eta * sign)
            / invariant
            - 1.0;
        cosh / sinh * (eta * ln_cut + vertex + real) - ln_cut + bubble + p.self_term + q.self_term
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_abs_diff_eq;
    use diboson_integrators::Quadrature;

    #[test]
    fn the_closed_form_equals_the_defining_integrals() {
        let g = |p: FourVector| p.e / p.momentum() * ((p.e - p.momentum()) / (p.e + p.momentum())).ln();
        let (q, cut) = (FourVector::new(110.0, 30.0, -20.0, 50.0), 0.3_f64);
        for (p, tolerance) in [
            (FourVector::new(100.0, 0.0, 0.0, 99.999_95), 1e-3),
            (FourVector::new(70.0, 0.0, 0.0, -69.999_999_3), 1e-5),
        ] {
            let masses = p.mass() * q.mass();
            let integrand = |x: f64| {
                let sum = p * x + q * (1.0 - x);
                let square = sum.mass_squared();
                p.dot(q) * ((4.0 * cut * cut / square).ln() + g(sum)) / square + (square / masses).ln() / 2.0
            };
            let integral = Quadrature::new(1e-9).integrate(integrand, &[0.0, 0.99, 0.999_99, 1.0]).value;
            let expected = integral + (masses / (4.0 * cut * cut)).ln() - (g(p) + g(q)) / 2.0;
            assert_abs_diff_eq!(
                Link::new(&Leg::heavy(p), &Leg::heavy(q)).exponent(Flow::Through, cut),
                expected,
                epsilon = tolerance
            );
        }
    }

    #[test]
    fn a_light_pair_radiates_as_the_beams_do() {
        let qed = Qed { electron_mass: 0.02, ..Qed::default() };
        let (form_factor, pair) =
            (FormFactor::new(qed, 200.0), diboson_framework::Point::new(200.0, 0.02).beams);
        assert_abs_diff_eq!(
            form_factor.pair(pair) + form_factor.coulomb_term(pair),
            form_factor.initial(),
            epsilon = 1e-7
        );
    }

    #[test]
    fn a_pair_at_threshold_is_finite() {
        let form_factor = FormFactor::new(Qed::default(), 200.0);
        let at = |p: f64| {
            form_factor.pair([
                FourVector::new(80.0_f64.hypot(p), p, 0.0, 0.0),
                FourVector::new(70.0_f64.hypot(p), -p, 0.0, 0.0),
            ])
        };
        assert_abs_diff_eq!(at(0.0), at(0.01), epsilon = 1e-5);
    }
}
