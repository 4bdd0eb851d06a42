//! A quick subset of the full validation.

use diboson_framework::math::FourVector;
use diboson_framework::{Assembly, Generator, Point, RunOptions, Weight, Weighting};
use diboson_integrators::{Quadrature, Vegas};
use diboson_validation::consistency::{against_quadrature, overweight, paper_values, pull_widths, same};
use diboson_validation::{Check, assert_all, card, complete_events, disputed_bins, references, threshold};
use diboson_ww::SemiAnalytic;

const EVENTS: u64 = 300_000;

#[test]
fn totals_and_distributions_agree_with_the_references() {
    let cards = [
        "1=200 2001=0",
        "1=161 2001=2",
        "1=500 2001=2",
        "1=200 2001=3",
        "1=200 2001=4",
        "1=200 2001=5",
        "1=157 2001=6",
        "1=200 2002=1 2001=2",
        "1=200 1043=3 71=0.2 72=-0.3 73=0.25 2001=2",
        "1=200 1055=8 1056=1 2001=2",
    ];
    assert_all(cards.into_iter().flat_map(|card| references::compare(card, EVENTS)));
}

#[test]
fn only_seven_bins_may_differ_from_the_references_and_only_by_their_pinned_share() {
    let checks = references::compare("1=500 2001=5", 1_000_000);
    assert_all(checks.iter().cloned().map(disputed_bins::pin));

    let disputed = |check: &&Check| disputed_bins::pin((*check).clone()).name != check.name;
    assert_eq!(checks.iter().filter(disputed).count(), 7);
    // Whether or not it is disputed, a bin of that observable fails if it loses or gains a third.
    for check in checks.iter().filter(|check| check.name.contains("cos_theta_hardest_photon")) {
        for factor in [2.0 / 3.0, 4.0 / 3.0] {
            let mut wrong = check.clone();
            wrong.ours.value *= factor;
            assert!(!disputed_bins::pin(wrong).holds(), "{check}");
        }
    }
}

#[test]
fn the_one_loop_step_at_threshold_is_the_references_less_their_known_faults() {
    assert_all(["1=157", "1=161"].map(|card| threshold::one_loop_step(card, EVENTS)));
}

#[test]
fn the_quadrature_gives_the_papers_values_and_those_of_runs() {
    assert_all(paper_values());
    let cases = ["1=161 2001=2", "1=500 2001=2 isr.type=collinear", "2001=0 2002=1", "2001=0 1024=0 1055=7"];
    assert_all(cases.map(|settings| against_quadrature(settings, 0.001, EVENTS)));
}

#[test]
fn the_spectra_integrate_to_the_total() {
    let quadrature = Quadrature::new(1e-5);
    let born = SemiAnalytic::new(&card("2001=0").model).unwrap();
    let by_mass = quadrature.integrate(|mass| born.by_mass(mass).value, &[0.0, 70.0, 80.4, 90.0, 200.0]);
    approx::assert_relative_eq!(by_mass.value, born.total().value, max_relative = 1e-4);

    let integral = |settings: &str| SemiAnalytic::new(&card(settings).model).unwrap();
    let (wide, narrow) = (integral("2001=2 9=0.19"), integral("2001=2 9=0.0975"));
    let by_energy = quadrature.integrate(|energy| wide.by_reduced_energy(energy).value, &[180.0, 190.0]);
    approx::assert_relative_eq!(
        by_energy.value,
        wide.total().value - narrow.total().value,
        max_relative = 1e-3
    );
}

#[test]
fn technical_choices_do_not_move_the_cross_section() {
    let multichannel = "2001=0 1031=1 sampler={type='multichannel',channels=[{type='cc03'},{type='flat'}]}";
    assert_all([
        same(None, ["2001=4 8=1e-4 1031=1", "2001=4 8=1e-8 1031=1"], 0.0, EVENTS),
        same(None, ["1031=0 1032=2", "1031=1 1032=3"], 0.0, EVENTS / 3),
        same(None, [multichannel, "2001=0 1031=1"], 0.0, EVENTS),
        same(Some("fixed_order_1"), ["8=1e-3 1031=1", "8=1e-5 1031=1"], 0.0, EVENTS),
        same(Some("isr_reference"), ["1=500 2001=4 1031=1", "1=500 2001=2 1031=1"], 0.0, EVENTS),
    ]);
}

#[test]
fn higher_order_choices_move_it_by_less_than_a_per_mille() {
    let variants = ["2001=7 1031=1", "reduction.type=bisector 1031=1", "one_loop.scheme=b 1031=1"];
    assert_all(variants.map(|variant| same(None, [variant, "1031=1"], 0.001, EVENTS)));
}

#[test]
fn errors_are_honest_and_overweight_is_small() {
    assert_all(pull_widths("2001=4", 1000));
    assert_all([overweight("2001=5", EVENTS)]);
}

#[test]
fn complete_events_conserve_what_they_must() {
    let cases = ["1=200", "1=3000 2001=4 1031=1 1074=2 decay_photons.type=exponentiated"];
    assert_all(cases.map(|settings| complete_events::faults(settings, 20_000)));
}

/// A part from outside the workspace's models: −1 for a backward W⁻, or no number at all.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
struct Backward {
    factor: f64,
}

#[typetag::serde(name = "backward")]
impl Weight for Backward {
    fn factor(&self, point: &Point) -> f64 {
        if point.outgoing[..2].iter().sum::<FourVector>().z < 0.0 { self.factor } else { 1.0 }
    }
}

#[test]
fn negative_weights_are_kept_and_reported() {
    let generator = card("2001=0 weights.mine={type='backward',factor=-1}").generator().unwrap();
    let (mut negative, mut sum) = (0.0, 0.0);
    let summary = generator.visit(RunOptions::new(20_000, 1), |events| {
        for event in events {
            assert_eq!(event.weights[0] < 0.0, event.particles[2].momentum.z < 0.0);
            (negative, sum) = (negative - event.weights[0].min(0.0), sum + event.weights[0]);
        }
    });
    // About 3,700 events are negative, which gives the share to 2.5%.
    approx::assert_relative_eq!(summary.unwrap().negative_fraction, negative / sum, max_relative = 0.1);
}

#[test]
fn a_weight_that_is_no_number_stops_the_run() {
    let model = card("2001=0").model;
    let mut assembly: Assembly = model.assembly();
    assembly.main.weights.push(Box::new(Backward { factor: f64::NAN }));
    let error = Generator::new(assembly, model.setup().unwrap(), Vegas::default(), Weighting::Weighted)
        .err()
        .unwrap();
    assert!(error.to_string().contains("\"backward\" gave the weight NaN"));
}

#[test]
fn the_smooth_cross_section_is_that_of_the_quadrature() {
    diboson_validation::assert_all(diboson_validation::smooth::against_quadrature(5e-4));
}

#[test]
fn reconnection_and_correlations_agree_with_pythia() {
    let samples = ["sk1 k_I=1.26 without a shower", "sk1_shorter k_I=100", "sk2", "be32_both", "be32_within"];
    let checks = samples.map(|sample| {
        diboson_validation::interconnection::against_pythia(&format!("189 GeV {sample}"), 4000)
    });
    diboson_validation::assert_all(checks.concat());
}
