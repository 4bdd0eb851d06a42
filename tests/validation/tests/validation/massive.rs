//! The four-fermion model with masses: reference cross sections, predictions, and its keys in a card.

use diboson::Settings;
use diboson_validation::{assert_all, card, massive};

#[test]
fn one_cross_section_of_each_kind_is_that_of_the_reference() {
    let quick = [
        "[11,-12,2,-1] 200 GeV cut",
        "[11,-11,13,-13] 200 GeV",
        "[12,-12,5,-5] 365 GeV",
        "[13,-14,4,-5] 200 GeV",
    ];
    let rows: Vec<_> =
        massive::rows().into_iter().filter(|row| quick.contains(&row.name().as_str())).collect();
    assert_eq!(rows.len(), quick.len());
    assert_all(rows.iter().map(|row| row.compare(50_000)));
}

#[test]
fn single_w_gains_from_the_screening_and_loses_from_the_coupling() {
    assert_all(massive::single_w_corrections(50_000));
}

#[test]
fn screened_photons_do_not_depend_on_the_soft_cut() {
    assert_all([massive::soft_cut(50_000)]);
}

#[test]
fn tagged_electrons_radiate_about_as_with_a_structure_function() {
    assert_all([massive::tagged_electrons(50_000)]);
}

#[test]
fn light_masses_leave_a_w_pair_and_its_corrections_alone() {
    assert_all([massive::light_fermions(100_000)]);
}

#[test]
fn the_higgs_boson_decays_in_the_known_proportion() {
    assert_all([massive::higgs_decays(50_000)]);
}

#[test]
fn unlike_states_have_their_own_cross_sections_in_one_sample() {
    let states = "[[11,-12,14,-13],[14,-14,15,-15]]";
    assert_all(massive::inclusive_against_states("2001=2 1=240", states, 200_000));
}

fn states_of(settings: &str) -> Vec<Vec<i32>> {
    let setup = card(&format!("model=four-fermion fermions=massive {settings}")).setup().unwrap();
    let sorted = |mut ids: Vec<i32>| {
        ids.sort_unstable();
        ids
    };
    setup.process.final_states.iter().map(|state| sorted(state.ids().collect())).collect()
}

#[test]
fn a_group_has_each_of_its_states_once() {
    for (settings, count) in [
        ("final_state=all", 138),
        ("final_state=all quark_mixing=false", 86),
        ("final_state=ww-like diagrams=w-pair", 81),
        ("final_state=zz-like", 66),
        ("final_state=single-w", 17),
        ("final_state=two-photon", 8),
        ("decays.w_minus=us", 9),
    ] {
        let mut states = states_of(settings);
        assert_eq!(states.len(), count, "{settings}");
        states.sort();
        states.dedup();
        assert_eq!(states.len(), count, "{settings}");
    }
}

#[test]
fn what_cannot_be_done_is_refused_by_name() {
    for (settings, cause) in [
        ("final_state=[11,-12,2,-1]", "fermions = \"massive\""),
        ("final_state=[12,-12,5,-5] cuts.min_mass_any_pair=10", "fermions = \"massive\""),
        ("final_state=[13,-14,2,-1] quark_mixing=true", "`quark_mixing`"),
        ("final_state=[13,-14,2,-1] photon_coupling=running", "`photon_coupling`"),
        ("fermions=massive final_state=everything", "\"single-w\""),
        ("fermions=massive final_state=[[13,-14,2,-1],[2,-1,13,-14]]", "twice"),
        ("fermions=massive final_state=[[13,-14,2,-1],[13,-13]]", "four PDG codes"),
        ("fermions=massive final_state=all decays.w_minus=mu", "decays.w_minus"),
        ("fermions=massive final_state=[13,-14,2,-3] quark_mixing=false", "no diagram"),
        ("fermions=massive final_state=[13,-13,2,-2] decays.masses.u=0", "`decays.masses.u`"),
        ("fermions=massive final_state=[11,-12,2,-1] qed.electron_mass=0.001", "qed.electron_mass"),
        ("fermions=massive final_state=[13,-13,5,-5] variations.h=parameters.m_h=116", "Higgs peak"),
        ("final_state=[13,-14,2,-1] variations.m=fermions=massive", "which events are drawn"),
        ("fermions=massive final_state=[11,-12,2,-1] variations.f=forward_radiation=unscreened", "are drawn"),
    ] {
        let mut all = Settings::default();
        format!("model=four-fermion {settings}")
            .split_whitespace()
            .for_each(|setting| all.set(setting).unwrap());
        let message = all.resolve().and_then(|card| card.generator().map(drop)).unwrap_err().to_string();
        assert!(message.contains(cause), "{settings}: {message}");
    }
}

#[test]
fn massless_fermions_warn_where_they_lack_the_higgs_boson() {
    let warns = |settings: &str| {
        let card =
            card(&format!("model=four-fermion parameters.m_h=125 cuts.min_mass_any_pair=10 {settings}"));
        card.setup().unwrap().remarks().iter().any(|remark| remark.text().contains("no Higgs boson"))
    };
    assert!(warns("1=240 final_state=[13,-13,5,-5]"));
    assert!(!warns("1=189 final_state=[13,-13,5,-5]"));
    assert!(!warns("1=240 final_state=[13,-13,2,-2]"));
    assert!(!warns("1=240 final_state=[13,-13,5,-5] fermions=massive"));
}

#[test]
fn a_sampler_without_the_narrow_peaks_warns() {
    let warns = |sampler: &str| {
        let card = card(&format!(
            "model=four-fermion fermions=massive final_state=[13,-13,5,-5] sampler.type={sampler}"
        ));
        let mut setup = card.setup().unwrap();
        card.physics().assembly().prepare(&mut setup).unwrap();
        setup.remarks().iter().any(|remark| remark.text().contains("at the Higgs mass"))
    };
    assert!(warns("cc03") && !warns("diagrams"));
}
