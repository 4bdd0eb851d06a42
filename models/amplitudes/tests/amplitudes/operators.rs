//! Operators of dimension six. Their reference points are tested through `diboson eval`.

use approx::assert_relative_eq;
use diboson_amplitudes::{Coefficients, Order, StandardModel, Theory, Tree, TreeOptions};

use crate::{BEAMS, massive, points, squared, tree};

/// With every coefficient, shifted widths and mixing quarks.
fn with_operators(model: &StandardModel) -> Theory {
    let value = |name: &str| 1e-6 * f64::from(name.bytes().map(u32::from).sum::<u32>()).sin();
    let (mut theory, coefficients) = (model.theory(), Coefficients::new(value));
    model.add_operators(&mut theory, &coefficients, Order::Correction);
    model.shift_widths(&mut theory, &coefficients, Order::Correction, None);
    theory.mix_quarks([[0.8, 0.6, 0.0], [-0.6, 0.8, 0.0], [0.0, 0.0, 1.0]]);
    theory
}

/// The photon of a massive beam is in the light-cone gauge, and that of a massless one in Feynman's.
#[test]
fn the_operators_and_the_shifts_of_the_widths_keep_the_ward_identity() {
    let mut light = massive();
    light.masses = [1, 2, 3, 11, 13].map(|id| (id, 1e-7)).to_vec();
    light.yukawa_masses.clone_from(&light.masses);
    let mut massless = light.clone();
    massless.masses.clear();
    let theories = [&light, &massless].map(with_operators);
    for ids in [[11, -12, 2, -3], [11, -12, 12, -11], [11, -11, 13, -13]] {
        let trees = theories.each_ref().map(|theory| tree(theory, BEAMS, &ids));
        for q in points(&theories[1], 365.0, &ids) {
            assert_relative_eq!(
                squared(&trees[0], &q),
                squared(&trees[1], &q),
                max_relative = 1e-8,
                epsilon = 0.0
            );
        }
    }
}

#[test]
fn every_charged_current_of_quarks_has_its_mixing() {
    let mut model = massive();
    model.masses.clear();
    model.yukawa_masses.clear();
    let theory = with_operators(&model);
    let [down, strange] = [-1, -3].map(|id| tree(&theory, BEAMS, &[13, -14, 2, id]));
    for q in points(&theory, 365.0, &[13, -14, 2, -1]) {
        assert_relative_eq!(
            squared(&strange, &q) / squared(&down, &q),
            (0.6_f64 / 0.8).powi(2),
            max_relative = 1e-12
        );
    }
}

#[test]
fn a_real_photon_is_refused_since_its_vertices_are_missing() {
    let refusal =
        Tree::new(&with_operators(&massive()), BEAMS, &[13, -14, 2, -1, 22], &TreeOptions::default());
    assert!(refusal.unwrap_err().to_string().contains("six fermions"));
}
