use approx::assert_relative_eq;

use super::*;
use crate::spinors::current;
use crate::{Born, General, Vertex};

/// Couplings that conserve the charge.
fn of_photon() -> Vertex {
    Vertex {
        kappa: 1.3,
        lambda: 0.4,
        kappa_tilde: 0.2,
        lambda_tilde: -0.7,
        im_lambda: 0.1,
        ..Vertex::default()
    }
}

fn all_couplings() -> Couplings {
    let z = Vertex { g1: 0.8, g4: 0.5, g5: -0.3, lambda: -0.2, im_kappa: 0.6, ..of_photon() };
    Couplings::General(General { photon: Vertex { g1: 1.1, g5: 0.2, ..of_photon() }, z })
}

/// A pair far from its shell.
fn frame() -> PairFrame<f64> {
    let fermions = [
        [50.0, 30.0, 20.0, 9.0],
        [40.0, -5.0, -30.0, 20.0],
        [60.0, -45.0, 0.0, 11.0],
        [55.0, 20.0, 10.0, -40.0],
    ];
    PairFrame::new(fermions.map(FourVector::from))
}

#[test]
fn the_ward_identity_holds_off_shell() {
    let (frame, k) = (frame(), FourVector::new(39.0, 9.0, -12.0, 36.0));
    for couplings in [Couplings::default(), all_couplings()] {
        let (amplitude, sqrt_s) =
            (HardPhoton::default().with_couplings(&couplings), k.e + frame.sqrt_s.hypot(k.e));
        let longitudinal = amplitude.summed(sqrt_s, k, &frame, &[k * k.e.recip()]);
        assert!(longitudinal < 1e-24 * amplitude.production(sqrt_s, k, &frame));
    }
}

#[test]
fn a_soft_photon_multiplies_the_anomalous_born_term_by_the_usual_factor() {
    let (frame, k) = (frame(), FourVector::new(39.0, 9.0, -12.0, 36.0) * 1e-6);
    let [standard, anomalous] = [Couplings::default(), all_couplings()].map(|couplings| {
        let born = Born::new(Electroweak::default(), &couplings, Spins::default()).production(&frame);
        HardPhoton::default().with_couplings(&couplings).production(k.e + frame.sqrt_s.hypot(k.e), k, &frame)
            / born
    });
    assert_relative_eq!(standard, anomalous, max_relative = 1e-4);
}

/// The virtual photon must be conserved too. That ties the vertices of the real one to those of the other.
#[test]
fn on_the_shell_the_other_photon_has_a_ward_identity_as_well() {
    const MASS: f64 = 80.0;
    let on_shell = |x: f64, y: f64, z: f64| FourVector::new(x.hypot(y).hypot(z).hypot(MASS), x, y, z);
    let momenta = [on_shell(10.0, -70.0, 30.0), on_shell(-45.0, 5.0, 120.0)];
    let transverse = |v: FourVector, q: FourVector| v - q * (v.dot(q) / q.mass_squared());
    let [x, y] = [FourVector::new(0.3, 1.0, -2.0, 0.5), FourVector::new(1.0, 0.7, 0.2, -1.1)];
    let currents = [(x, y, momenta[0]), (y, x, momenta[1])]
        .map(|(re, im, q)| current(transverse(re, q), transverse(im, q)));
    let photon = Photon {
        momentum: FourVector::new(39.0, 9.0, -12.0, 36.0),
        polarisation: FourVector::new(0.0, 0.8, 0.6, 0.0),
    };

    let anomalous = AnomalousVertex::new(&of_photon(), MASS);
    let anomalies = Some([anomalous; 2]);
    let emission = Emission::new(currents, momenta, photon, &anomalies);
    let divergence = |vertex| dot(vertex, momenta[0] + momenta[1] + photon.momentum).norm_sqr();
    let whole = emission.vertex(&anomalies) + emission.anomalous_vertex(&anomalous);
    assert!(divergence(whole) < 1e-24 * divergence(emission.vertex(&None)));
}
