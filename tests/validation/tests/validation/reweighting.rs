//! Reweighting, variations and beams, with few events.

use diboson::{HardEvent, Method, Reweighter};
use diboson_framework::RunOptions;
use diboson_validation::reweighting::{
    KINDS_OF_VARIATION, against_direct_run, exact_against_approximate, variations,
};
use diboson_validation::{assert_all, beams, card};

#[test]
fn a_sample_reweighted_to_another_mass_agrees_with_a_direct_run() {
    assert_all(against_direct_run("6=80.419", "6=80.519", Method::Exact, 0.0, 150_000));
    assert_all([exact_against_approximate("6=80.419", "6=80.519", 30_000)]);
}

#[test]
fn isr_level_events_times_w_nl_give_the_best_prediction() {
    assert_all(against_direct_run("2001=2", "2001=5", Method::Exact, 0.002, 200_000));
    assert_all(against_direct_run("2001=2 isr.type=collinear", "2001=5", Method::Averaged, 0.002, 40_000));
}

#[test]
fn w_pairs_are_reweighted_to_all_diagrams() {
    let settings = "2001=2 1055=8 1056=1";
    assert_all(against_direct_run(settings, "model=four-fermion", Method::Exact, 0.0, 100_000));
}

#[test]
fn reweighting_a_recorded_event_gives_its_variation() {
    let settings = "1500=0.01 1501=0.02 1031=1 variations.heavy=6=80.6 run.standard_weights=false";
    let from = card(settings);
    let reweighter = Reweighter::new(&from, from.variations().next().unwrap().1, Method::Exact).unwrap();
    let mut with_pair_photons = 0;
    let check = |block: &[diboson_framework::Event]| {
        for event in block {
            let hard = HardEvent::try_from(event).unwrap();
            with_pair_photons += usize::from(!hard.final_photons.is_empty());
            let expected = event.weights[1] / event.weights[0];
            approx::assert_relative_eq!(reweighter.weight(&hard).unwrap(), expected, max_relative = 1e-6);
        }
    };
    from.generator().unwrap().visit(RunOptions::new(2000, 1), check).unwrap();
    assert!(with_pair_photons > 10);
}

#[test]
fn each_kind_of_variation_agrees_with_its_own_run() {
    assert_all(variations("1=172", &KINDS_OF_VARIATION, 100_000));
}

#[test]
fn many_masses_share_tables_and_keep_their_weights() {
    let run = |masses: &[f64]| {
        let variations: String = masses.iter().map(|mass| format!(" variations.m{mass}=6={mass}")).collect();
        card(&format!("1=183 1031=1{variations}")).generator().unwrap().run(RunOptions::new(2000, 1)).unwrap()
    };
    let [alone, among_many] = [&[80.5][..], &[80.45, 80.5, 80.55, 80.6, 80.65]]
        .map(|masses| run(masses).weight("m80.5").unwrap().value);
    assert!(alone != among_many && (alone / among_many - 1.0).abs() < 2e-5);
}

#[test]
fn energy_spread_gives_the_convolution() {
    assert_all([beams::spread("2001=2", 158.0, 0.01, 0.5, 100_000)]);
}

#[test]
fn the_helicities_average_to_unpolarised_beams() {
    let single_w = "model=four-fermion 2001=0 final_state=[11,-12,2,-1] cuts.max_abs_cos_lepton=0.999 1=500";
    assert_all([beams::helicities("1=500", 100_000), beams::helicities(single_w, 100_000)]);
}
