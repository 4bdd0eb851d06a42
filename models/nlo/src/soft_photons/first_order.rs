//! The soft photons at first order.

use std::f64::consts::PI;

use diboson_framework::math::{FourVector, dilog};

use super::{Leg, SoftPhotons};

/// The velocity of a W boson is kept above this, since a formula divides by it. The error is of its size.
const SLOWEST: f64 = 1e-8;

impl SoftPhotons {
    /// C(K): what must be added to the remainder R of the loop, in an event whose beams and decays have drawn
    /// no photon above K.
    ///
    /// It has the form factor f and the real photons below K for each pair of fermions, but for the beams' pair,
    /// which their kernel has. And it has each decay's probability of a photon above K, which that kernel has
    /// taken away.
    pub fn first_order(&self) -> f64 {
        let [[_, q1, q2], [_, q3, q4]] = self.decays;
        let outgoing = [q1, q2, q3, q4];
        let mut sum = 0.0;
        for (place, first) in outgoing.iter().enumerate() {
            let with_beams = self.beams.iter().map(|beam| (beam, 0.0));
            let with_outgoing = outgoing[..place].iter().map(|other| (other, PI * PI));
            for (second, continuation) in with_beams.chain(with_outgoing) {
                let invariant = 2.0 * first.momentum.dot(second.momentum);
                let form_factor = -mass_logarithms(invariant) - 2.0 + PI * PI / 6.0 + continuation / 2.0;
                sum -= first.charge
                    * second.charge
                    * (form_factor + self.light_pair(first.momentum, second.momentum));
            }
        }
        sum + self.decays.iter().map(|decay| self.hard_probability(decay)).sum::<f64>()
    }

    /// P(K): the probability that a `decay` has a photon above K, at first order.
    fn hard_probability(&self, [boson, first, second]: &[Leg<f64>; 3]) -> f64 {
        let square = boson.momentum.mass_squared();
        let squared_charges = first.charge.powi(2) + second.charge.powi(2);
        let all_photons = squared_charges * (mass_logarithms(square) + 11.0 / 4.0 - 2.0 * PI * PI / 3.0)
            / 2.0
            - boson.charge.powi(2) * (square.ln() / 2.0 - 11.0 / 6.0);
        let with_boson = |fermion: &Leg<f64>| {
            boson.charge * fermion.charge * self.mixed_pair(fermion.momentum, boson.momentum)
        };
        all_photons
            + first.charge * second.charge * self.light_pair(first.momentum, second.momentum)
            + with_boson(first)
            + with_boson(second)
    }

    /// 2αB̃ of Yennie, Frautschi and Suura, the real photons below K, for two light particles.
    fn light_pair(&self, p: FourVector, q: FourVector) -> f64 {
        let own = |leg: FourVector| {
            let log = (4.0 * leg.e * leg.e).ln();
            log / 2.0 - log * log / 4.0
        };
        ((2.0 * p.dot(q)).ln() - 1.0) * self.ln_cut() + own(p) + own(q)
            - PI * PI / 3.0
            - dilog(1.0 - 2.0 * p.e * q.e / p.dot(q))
    }

    /// The same for a light particle and a `heavy` one.
    fn mixed_pair(&self, p: FourVector, heavy: FourVector) -> f64 {
        let log = (4.0 * p.e * p.e).ln();
        let beta = (heavy.momentum() / heavy.e).max(SLOWEST);
        let rapidity = beta.atanh();
        let [low, high] = [1.0 + beta, 1.0 - beta].map(|end| p.dot(heavy) / (p.e * heavy.e * end));
        let of_light = log / 2.0 - log * log / 4.0 - PI * PI / 6.0;
        let of_heavy = rapidity / beta + rapidity * rapidity;
        let of_both = low.ln() * high.ln() + dilog(1.0 - low) + dilog(1.0 - high);
        ((2.0 * p.dot(heavy) / heavy.mass()).ln() - 1.0) * self.ln_cut() + of_light + of_heavy + of_both
    }

    fn ln_cut(&self) -> f64 {
        2.0 * (2.0 * self.resolution).ln()
    }
}

/// 𝓛(s): all logarithms of one light fermion's form factor.
fn mass_logarithms(invariant: f64) -> f64 {
    let log = invariant.ln();
    log * log / 2.0 - 1.5 * log
}

#[cfg(test)]
mod tests {
    use diboson_yfs::Qed;

    use super::*;
    use crate::charges::charges;

    #[test]
    fn it_has_the_reference_values() {
        let mut lines = include_str!("../../../../tests/reference/points/loop_virtual.csv").lines();
        let header: Vec<&str> = lines.next().unwrap().split(',').collect();
        let mut compared = 0;
        for line in lines {
            let cell =
                |name: &str| line.split(',').zip(&header).find(|(_, column)| **column == name).unwrap().0;
            // Neutral pairs have no value.
            let Ok(expected) = cell("c_soft").parse::<f64>() else { continue };
            let ids = [1, 2, 3, 4].map(|leg| cell(&format!("id{leg}")).parse().unwrap());
            let component = |leg: i32, axis: &str| cell(&format!("q{leg}_{axis}")).parse::<f64>().unwrap();
            let fermions =
                [1, 2, 3, 4].map(|leg| ["e", "x", "y", "z"].map(|axis| component(leg, axis)).into());
            let ours =
                Qed::default().alpha_over_pi() * SoftPhotons::new(fermions, charges(ids), 0.05).first_order();
            assert!((ours - expected).abs() < 1e-9, "{ours} for {expected}");
            compared += 1;
        }
        assert!(compared > 80);
    }
}
