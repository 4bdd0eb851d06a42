//! The part of the soft photons that is exponentiated.

use diboson_electroweak::Parameters;
use diboson_framework::math::Real;
use diboson_yfs::{FormFactor, Qed};

use super::{Leg, SoftPhotons};

/// The product of two four-velocities is kept this far above one, since a formula is 0/0 there.
const LEAST_EXCESS: f64 = 1e-12;

impl<T: Real> SoftPhotons<T> {
    /// δ_soft, which has all the dependence of [`first_order`](SoftPhotons::first_order) on K.
    ///
    /// Its first term is the form factor of the W pair's production, less the beams' own. The others are the
    /// interferences of the production and the two decays. They reach from K up to the energy at which a photon
    /// takes a W off its resonance (Denner, Dittmaier and Roth, Nucl. Phys. B519 (1998) 39).
    #[inline(always)]
    pub fn exponent(&self, parameters: &Parameters, mut qed: Qed) -> T {
        let Self { beams, bosons, decays, resolution } = self;
        let energy = beams[0].momentum.e;
        // With a soft cut of one, the form factor ends at the beam energy. It is then moved down to K.
        qed.soft_cut = 1.0;
        let form_factor = FormFactor::new(qed, energy * 2.0);
        let pair = [bosons[0].momentum, bosons[1].momentum];
        let at_beam_energy = (form_factor.pair(pair) + form_factor.interference(pair)) / qed.alpha_over_pi();
        let slope = interference(beams, bosons) * 2.0 + interference(bosons, bosons);
        let mut sum = at_beam_energy + slope * (*resolution / energy).ln();

        let of_decays = interference(&decays[0], &decays[1]);
        for (decay, boson) in decays.iter().zip(pair) {
            let off_shell = boson.mass_squared() / parameters.m_w - parameters.m_w;
            let distance = (off_shell.square() + parameters.width_w.powi(2)).sqrt();
            let with_production = interference(beams, decay) + interference(bosons, decay);
            sum = sum + (with_production * 2.0 + of_decays) * (*resolution * 2.0 / distance).ln();
        }
        sum
    }
}

/// The product of the eikonal currents of two neutral sets of charges, integrated over the photon's angles.
#[inline(always)]
fn interference<T: Real>(first: &[Leg<T>], second: &[Leg<T>]) -> T {
    let one = first[0].charge.constant(1.0);
    let mut sum = one.constant(0.0);
    for a in first {
        for b in second {
            let product = a.momentum.dot(b.momentum) / (a.mass.unwrap_or(one) * b.mass.unwrap_or(one));
            let logarithm = if a.mass.is_some() && b.mass.is_some() {
                let cosh = product.at_least(1.0 + LEAST_EXCESS);
                let sinh = ((cosh - 1.0) * (cosh + 1.0)).sqrt();
                (cosh + sinh).ln() * cosh / sinh
            } else {
                (product * 2.0).ln()
            };
            sum = sum - a.charge * b.charge * logarithm;
        }
    }
    sum
}

#[cfg(test)]
mod tests {
    use diboson_framework::Random;
    use diboson_framework::math::{Boost, FourVector, two_body_momentum};

    use super::*;

    #[test]
    fn it_has_all_the_dependence_on_the_resolution() {
        let mut random = Random::from_seed(1);
        let mut pair = |mass: f64, size: f64| {
            let first =
                FourVector::polar(mass / 2.0, size, 2.0 * random.uniform() - 1.0, 6.0 * random.uniform());
            [first, first.opposite(mass / 2.0)]
        };
        for sqrt_s in [158.0, 161.0, 240.0, 1000.0] {
            let bosons = pair(sqrt_s, two_body_momentum(sqrt_s, 78.0, 78.0));
            let [[q1, q2], [q3, q4]] =
                bosons.map(|boson| pair(78.0, 39.0).map(|q| Boost::from_rest(boson).apply(q)));
            let hard = |resolution: f64| {
                let soft = SoftPhotons::new([q1, q2, q3, q4], [-1.0, 0.0, 2.0 / 3.0, 1.0 / 3.0], resolution);
                soft.first_order() - soft.exponent(&Parameters::default(), Qed::default())
            };
            assert!((hard(0.001) - hard(0.5)).abs() < 1e-7, "{} and {}", hard(0.001), hard(0.5));
        }
    }
}
