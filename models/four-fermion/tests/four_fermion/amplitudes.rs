use approx::assert_relative_eq;
use diboson_electroweak::{Born, Couplings, Electroweak, General, PairFrame, Spins, Vertex};
use diboson_four_fermion::parts::AllDiagrams;
use diboson_four_fermion::{Amplitude, Diagrams, Flavours, Vertices, Widths};
use diboson_framework::math::FourVector;
use diboson_framework::{Trial, Weight};
use diboson_ww::Channel;

use crate::{model, points};

fn standard() -> Vertices {
    Vertices::electroweak(&Electroweak::default(), &Couplings::default(), Widths::Fixed)
}

fn amplitude(vertices: &Vertices, ids: [i32; 4], diagrams: Diagrams) -> Amplitude {
    Amplitude::new(vertices, Flavours::sorted(ids).unwrap().0, diagrams).unwrap()
}

fn momenta() -> impl Iterator<Item = [FourVector; 4]> {
    points([0.0; 4]).map(|point| point.outgoing.try_into().unwrap())
}

#[test]
fn the_classes_have_the_numbers_of_diagrams_that_name_them() {
    // The names count gluon exchange: eight of the 43.
    let mut vertices = standard();
    vertices.add_gluon(0.12);
    for (ids, count) in [
        ([13, -14, 16, -15], 9),
        ([13, -14, 2, -1], 10),
        ([3, -4, 2, -1], 11),
        ([11, -12, 14, -13], 18),
        ([11, -12, 2, -1], 20),
        ([13, -14, 14, -13], 19),
        ([1, -2, 2, -1], 43),
        ([11, -12, 12, -11], 56),
        ([13, -13, 2, -2], 24),
        ([11, -11, 11, -11], 144),
    ] {
        assert_eq!(amplitude(&vertices, ids, Diagrams::All).diagram_count(), count, "{ids:?}");
    }
    assert_eq!(amplitude(&standard(), [11, -12, 12, -11], Diagrams::WPair).diagram_count(), 3);
}

#[test]
fn every_state_of_two_neutral_pairs_is_built_but_the_one_with_a_top() {
    let mut vertices = standard();
    vertices.add_gluon(0.12);
    let ids = [1, 2, 3, 4, 5, 11, 12, 13, 14, 15, 16];
    let states = ids.iter().flat_map(|&a| ids.iter().filter(move |&&b| b >= a).map(move |&b| [a, -a, b, -b]));
    let fails =
        |&ids: &[i32; 4]| Amplitude::new(&vertices, Flavours::sorted(ids).unwrap().0, Diagrams::All).is_err();
    assert_eq!(states.filter(fails).collect::<Vec<_>>(), [[5, -5, 12, -12]]);
}

#[test]
fn the_w_pair_diagrams_are_those_of_the_ww_model() {
    let photon =
        Vertex { kappa: 1.3, lambda: 0.2, g5: 0.1, im_g4: 0.3, lambda_tilde: -0.2, ..Vertex::default() };
    let z = Vertex { g1: 0.8, g4: 0.2, im_lambda: 0.1, kappa_tilde: 0.4, ..Vertex::default() };
    let electroweak = Electroweak::default();
    for couplings in [Couplings::default(), Couplings::General(General { photon, z })] {
        let born = Born::new(electroweak, &couplings, Spins::Correlated);
        let vertices = Vertices::electroweak(&electroweak, &couplings, Widths::Fixed);
        for (ids, colours) in [([11, -12, 12, -11], 1.0), ([13, -14, 2, -1], 3.0), ([1, -2, 2, -1], 9.0)] {
            let amplitude = amplitude(&vertices, ids, Diagrams::WPair);
            for q in momenta() {
                let frame = PairFrame::new(q);
                let expected = colours * born.production(&frame) * electroweak.decay_factor(frame.masses);
                assert_relative_eq!(amplitude.squared(q), expected, max_relative = 1e-10, epsilon = 0.0);
            }
        }
    }
}

/// Between two flavours, an octet does not interfere, and its square is (N² − 1)/4N² times that of a singlet.
#[test]
fn a_gluon_adds_two_ninths_of_the_square_of_a_colourless_twin() {
    let ids = [2, -2, 3, -3];
    let mut gluon = standard();
    gluon.add_gluon(0.12);
    let twin = |sign: f64| {
        let mut twin = gluon.clone();
        twin.bosons.iter_mut().for_each(|boson| boson.octet = false);
        let strange =
            twin.fermionic.iter_mut().find(|vertex| (vertex.boson, vertex.daughters) == (21, [3, -3]));
        strange.unwrap().couplings.iter_mut().for_each(|coupling| *coupling *= sign);
        twin
    };
    let amplitudes =
        [&standard(), &gluon, &twin(1.0), &twin(-1.0)].map(|table| amplitude(table, ids, Diagrams::All));
    for q in momenta() {
        let [weak, with_gluon, plus, minus] = amplitudes.each_ref().map(|amplitude| amplitude.squared(q));
        assert_relative_eq!(
            with_gluon - weak,
            ((plus + minus) / 2.0 - weak) * 2.0 / 9.0,
            max_relative = 1e-9,
            epsilon = 0.0
        );
    }
}

#[test]
fn identical_quarks_may_be_swapped() {
    let mut vertices = standard();
    vertices.add_gluon(0.12);
    let amplitude = amplitude(&vertices, [2, -2, 2, -2], Diagrams::All);
    for [a, b, c, d] in momenta() {
        assert_relative_eq!(
            amplitude.squared([a, b, c, d]),
            amplitude.squared([c, b, a, d]),
            max_relative = 1e-10,
            epsilon = 0.0
        );
    }
}

/// The two schemes differ by a phase of the order of Γ/M in the couplings.
#[test]
fn complex_masses_differ_from_fixed_widths_in_proportion_to_the_widths() {
    let difference = |width: f64| {
        let mut parameters = diboson_electroweak::Parameters::default();
        (parameters.width_w, parameters.width_z) = (2.0 * width, width);
        let [fixed, complex] = [Widths::Fixed, Widths::ComplexMass].map(|widths| {
            let vertices =
                Vertices::electroweak(&parameters.resolve(137.0).unwrap(), &Couplings::default(), widths);
            amplitude(&vertices, [11, -12, 2, -1], Diagrams::All)
        });
        momenta().map(|q| (complex.squared(q) / fixed.squared(q) - 1.0).abs()).fold(0.0, f64::max)
    };
    assert!((1e-3..0.5).contains(&difference(1.0)), "{}", difference(1.0));
    assert_relative_eq!(difference(1e-4), 0.1 * difference(1e-3), max_relative = 0.01);
}

#[test]
fn the_weight_for_ww_events_is_the_ratio_of_the_amplitudes_in_every_channel() {
    for (channels, ids) in [
        ((Channel::Tau, Channel::Cb), [15, -16, 2, -1]),
        ((Channel::Us, Channel::Ud), [3, -4, 2, -1]),
        ((Channel::E, Channel::Cs), [11, -12, 4, -3]),
    ] {
        let mut ww = diboson_ww::Model::default();
        (ww.decays.w_minus, ww.decays.w_plus) = channels;
        ww.cuts = model(&[]).shared.cuts;
        let (mut weight, mut setup) = (AllDiagrams::default(), ww.setup().unwrap());
        weight.prepare(&mut setup).unwrap();

        let masses = std::array::from_fn(|leg| setup.process.final_states[0].particles[leg].mass);
        let mut trials: Vec<_> = points(masses).map(Trial::new).collect();
        weight.weigh_batch(&mut trials);
        let [all, w_pair] =
            [Diagrams::All, Diagrams::WPair].map(|diagrams| amplitude(&standard(), ids, diagrams));
        for Trial { point, weight: batched, .. } in trials {
            let q = PairFrame::new(point.outgoing.clone().try_into().unwrap()).fermions();
            assert_relative_eq!(batched, all.squared(q) / w_pair.squared(q), max_relative = 1e-8);
            assert_relative_eq!(batched, weight.factor(&point), max_relative = 1e-12);
        }
    }
}
