//! What anomalous couplings add to the emission of a photon from a W pair.
//!
//! The vertices follow from the Lagrangian of Hagiwara, Peccei, Zeppenfeld and Hikasa, Nucl. Phys. B282 (1987) 253, with
//! a covariant derivative on each W. That gives vertices of four bosons, which keep the Ward identity of the photon.
//! The notation is that of [`AnomalousVertex`].

use diboson_framework::math::{Complex, FourVector, Real};

use crate::AnomalousVertex;
use crate::spinors::{Current, dot, levi_civita, times};

/// A real photon that goes out.
#[derive(Clone, Copy)]
pub(crate) struct Photon<T> {
    pub momentum: FourVector<T>,
    pub polarisation: FourVector<T>,
}

#[inline(always)]
fn complex<T: Real>(p: FourVector<T>) -> Current<T> {
    times(p, Complex::real(p.e.constant(1.0)))
}

impl<T: Real> Photon<T> {
    /// x_μ (c f^μν + c̃ f̃^μν), with its field strength f and the `couplings` c and c̃.
    #[inline(always)]
    fn field_strength(&self, x: Current<T>, couplings: [Complex; 2]) -> Current<T> {
        let Self { momentum: k, polarisation: epsilon } = *self;
        let plain = times(k, dot(x, epsilon)) - times(epsilon, dot(x, k));
        let dual = levi_civita(complex(epsilon), x, k);
        plain * Complex::constant(k.e, couplings[0]) + dual * Complex::constant(k.e, couplings[1])
    }
}

impl AnomalousVertex {
    /// Γ^μ for any currents. It is linear in each of the momenta `q`, which need not add up to `p`.
    ///
    /// The [`off_shell_term`](Self::off_shell_term) of final W bosons with these `offsets` Q²/M_W² − 1 is taken out. So a
    /// soft photon leaves the [`on_shell`](Self::on_shell) vertex that the Born term has.
    #[inline(always)]
    pub(crate) fn general<T: Real>(
        &self,
        [a, b]: [Current<T>; 2],
        q: [FourVector<T>; 2],
        p: FourVector<T>,
        offsets: [T; 2],
    ) -> Current<T> {
        let [g1, kappa, lambda, g4, g5, kappa_tilde, lambda_tilde] = self.anomalies;
        let constant = |value| Complex::constant(p.e, value);
        let (ab, pa, pb) = (dot(a, b), dot(a, p), dot(b, p));
        let of_g1 = times(q[0] - q[1], ab) - a * dot(b, q[0]) + b * dot(a, q[1]);
        let lowest = of_g1 * constant(g1) + b * (pa * constant(kappa + g4.times_i()))
            - a * (pb * constant(kappa - g4.times_i()))
            + levi_civita(a, b, q[0] - q[1]) * constant(g5.times_i())
            - levi_civita(a, b, p) * constant(kappa_tilde);

        // The product of the field strengths of the two W bosons is Q₁^μ u^ν − a^μ w^ν.
        let u = b * dot(a, q[1]) - times(q[1], ab);
        let w = b * q[0].dot(q[1]) - times(q[1], dot(b, q[0]));
        let plain = a * dot(w, p) + u * q[0].dot(p) - times(q[0], dot(u, p)) - w * pa;
        let dual = levi_civita(u, complex(q[0]), p) - levi_civita(w, a, p);
        let scale = p.e.constant(self.inverse_mass_squared);
        let plain = plain * scale - b * (pa * offsets[0]) + a * (pb * offsets[1]);
        let dual = dual * scale - levi_civita(a, b, q[1] * offsets[0] + q[0] * offsets[1]);
        lowest + plain * constant(lambda) + dual * constant(lambda_tilde)
    }

    /// What κ, λ and their duals add to the current of a W before it radiates, propagator included. The W ends with
    /// the current `a` and the momentum `q`. A real photon sees the W's charge as g₁, and has no g₄ and no g₅.
    #[inline(always)]
    pub(crate) fn radiating<T: Real>(
        &self,
        a: Current<T>,
        q: FourVector<T>,
        photon: &Photon<T>,
    ) -> Current<T> {
        let [_, kappa, .., kappa_tilde, _] = self.anomalies;
        let before = q + photon.momentum;
        let vertex =
            photon.field_strength(a, [kappa, kappa_tilde]) + self.cubic(a, q, complex(before), photon);
        (vertex - times(before, dot(vertex, before) * q.mass_squared().recip()))
            * (q.dot(photon.momentum) * 2.0).recip()
    }

    /// The vertex of four bosons in which the real photon has the field strength of λ and λ̃. The other neutral boson
    /// is in the covariant derivative, with its coupling of the Standard Model.
    #[inline(always)]
    pub(crate) fn quartic<T: Real>(
        &self,
        [a, b]: [Current<T>; 2],
        q: [FourVector<T>; 2],
        photon: &Photon<T>,
    ) -> Current<T> {
        self.cubic(a, q[0], b, photon) + self.cubic(b, q[1], a, photon)
    }

    /// The trace of three field strengths over M_W²: of a W with `a` and `q`, of one with `c` for its momentum and an
    /// open index, and of the photon with λ and λ̃.
    #[inline(always)]
    fn cubic<T: Real>(
        &self,
        a: Current<T>,
        q: FourVector<T>,
        c: Current<T>,
        photon: &Photon<T>,
    ) -> Current<T> {
        let [_, _, lambda, .., lambda_tilde] = self.anomalies;
        let with_a = photon.field_strength(a, [lambda, lambda_tilde]);
        let with_q = photon.field_strength(complex(q), [lambda, lambda_tilde]);
        (a * dot(c, with_q) - with_q * dot(a, c) + with_a * dot(c, q) - times(q, dot(c, with_a)))
            * q.e.constant(self.inverse_mass_squared)
    }
}
