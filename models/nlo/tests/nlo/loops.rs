//! The virtual correction.

use diboson_electroweak::Polarisation;
use diboson_framework::math::FourVector;
use diboson_loops::complex::Regulators;
use diboson_nlo::{OneLoop, width_correction};

use crate::table::{Row, rows};

const UNPOLARISED: Polarisation = Polarisation { electron: 0.0, positron: 0.0 };
const RIGHT_HANDED: Polarisation = Polarisation { electron: 1.0, positron: 0.0 };

#[test]
fn the_w_width_has_recolas_correction() {
    for row in rows("loop_w_decay") {
        let ids = row.ids();
        let ours = width_correction(&row.parameters(), [ids[0], -ids[1]]).unwrap();
        let miss = ours - row.number("delta_width");
        assert!(miss.abs() < 1e-9, "{ids:?}: {ours} is off by {miss}");
    }
}

/// The differences from the `row`: of |M|², relative, and of the remainder.
fn misses(row: &Row, one_loop: &OneLoop, momenta: &[FourVector]) -> [f64; 2] {
    let ours = one_loop.remainder(momenta, UNPOLARISED, 1e-8).unwrap();
    [ours.born / row.number("m2") - 1.0, ours.value - row.number("remainder")].map(f64::abs)
}

#[test]
fn two_fermions_agree_with_recola() {
    for row in rows("loop_two_fermion") {
        let energy = row.number("sqrt_s") / 2.0;
        let first = FourVector::polar(energy, energy, row.number("cos_theta"), 0.4);
        let one_loop = OneLoop::new(&row.parameters(), &row.ids()).unwrap();
        let [born, remainder] = misses(&row, &one_loop, &[first, first.opposite(energy)]);
        assert!(born < 1e-9 && remainder < 1e-8, "{:?}: off by {born} and {remainder}", row.ids());
    }
}

#[test]
fn four_fermions_agree_with_recola() {
    let rows = rows("loop_virtual");
    assert_eq!(rows.len(), 91);
    for group in rows.chunk_by(|a, b| a.ids() == b.ids() && a.parameters() == b.parameters()) {
        let one_loop = OneLoop::new(&group[0].parameters(), &group[0].ids()).unwrap();
        for row in group {
            let [born, remainder] = misses(row, &one_loop, &row.fermions());
            let is_hard = !["double", "single", "none"].contains(&row.text("kind"));
            let tolerance = if is_hard { 1e-4 } else { 1e-6 };
            assert!(born < 1e-9 && remainder < tolerance, "{:?}: off by {born} and {remainder}", row.ids());

            // A fully polarised beam keeps 10⁻⁹ of its other helicity.
            let share = row.number("m2_right") / row.number("m2");
            let right = one_loop.remainder(&row.fermions(), RIGHT_HANDED, 1e-8).unwrap();
            assert!((right.born / row.number("m2") - 2.0 * share).abs() < 1e-8);
            assert!((right.value - row.number("remainder_right")).abs() < tolerance + 1e-9 / share);
        }
    }
}

#[test]
fn the_remainder_depends_on_no_regulator() {
    let rows = rows("loop_virtual");
    for ids in [[13, -14, 2, -1], [11, -12, 12, -11], [1, -2, 2, -1], [13, -13, 15, -15]] {
        let row = rows.iter().find(|row| row.ids() == ids).unwrap();
        let remainder = |regulators| {
            let one_loop = OneLoop::with_regulators(&row.parameters(), &ids, regulators).unwrap();
            one_loop.remainder(&row.fermions(), UNPOLARISED, 1e-9).unwrap().value
        };
        let plain = Regulators::at_scale2(1e4);
        let expected = remainder(plain);
        for other in [
            Regulators::at_scale2(49.0),
            Regulators { uv_pole: 30.0, ..plain },
            Regulators { ir_pole: -20.0, ..plain },
            Regulators { ir_double_pole: 10.0, ..plain },
        ] {
            let miss = remainder(other) - expected;
            assert!(miss.abs() < 1e-8, "{ids:?} moves by {miss} with {other:?}");
        }
    }
}

#[test]
fn what_has_no_loop_here_is_refused() {
    let parameters = rows("loop_virtual")[0].parameters();
    for ids in [&[13, -13, 5, -5][..], &[24, -24], &[13, -14, 2], &[13, -14, 2, -3]] {
        assert!(OneLoop::new(&parameters, ids).is_err(), "{ids:?}");
    }
}
