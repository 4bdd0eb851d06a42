//! The Born term, the ISR residuals and the Coulomb factor on the stored events of `isr_events.jsonl`.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use diboson_framework::math::FourVector;
use diboson_framework::{Point, Reducer};
use diboson_validation::{card, reference_path};
use diboson_yfs::Residuals;
use serde::Deserialize;

#[derive(Deserialize)]
struct Stored {
    sqrt_s: f64,
    fermions: Vec<[f64; 4]>,
    photons: Vec<[f64; 4]>,
    born_m2_reduced: f64,
    isr_order_1_2_3: [f64; 3],
    screened_coulomb: f64,
}

#[test]
fn stored_events_get_their_weights() {
    let text = std::fs::read_to_string(reference_path("points/isr_events.jsonl")).unwrap();
    assert_eq!(text.lines().count(), 21);
    for line in text.lines() {
        let stored: Stored = serde_json::from_str(line).unwrap();
        let mut model = card(&format!("1={} 2001=2", stored.sqrt_s)).model;
        let mut setup = model.setup().unwrap();
        Reducer::prepare(model.reduction.as_mut(), &mut setup).unwrap();
        model.born.prepare(&mut setup).unwrap();
        model.coulomb.prepare(&mut setup).unwrap();

        let mut point = Point::new(stored.sqrt_s, model.qed.electron_mass);
        point.outgoing = stored.fermions.into_iter().map(FourVector::from).collect();
        point.initial_photons = stored.photons.into_iter().map(FourVector::from).collect();
        assert!(model.reduction.reduce(&mut point));

        let squared =
            model.born.factor(&point) * 2.0 * point.reduced.sqrt_s.powi(2) / model.parameters.picobarn;
        assert_relative_eq!(squared, stored.born_m2_reduced, max_relative = 1e-4);
        assert_abs_diff_eq!(model.coulomb.factor(&point) - 1.0, stored.screened_coulomb, epsilon = 1e-10);
        let residuals = Residuals::new(model.qed.gamma(stored.sqrt_s), stored.sqrt_s, &point.initial_photons);
        for (order, expected) in (1..).zip(stored.isr_order_1_2_3) {
            assert_abs_diff_eq!(residuals.total(order), expected, epsilon = 1e-10);
        }
    }
}
