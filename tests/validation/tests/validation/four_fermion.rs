//! The four-fermion model against its reference values, and its keys in a card.

use approx::assert_relative_eq;
use diboson::Settings;
use diboson_four_fermion::{Amplitude, Diagrams, Flavours};
use diboson_framework::math::FourVector;
use diboson_validation::{assert_all, card, four_fermion, reference_path};
use diboson_ww::SemiAnalytic;

/// The energy, the flavours, the momenta and the squared amplitude.
type Row = (f64, [i32; 4], [[f64; 4]; 4], f64);

#[test]
fn the_squared_amplitudes_are_those_of_the_reference() {
    let vertices = card("model=four-fermion").four_fermion_model().unwrap().vertices().unwrap();
    let mut reader = csv::Reader::from_path(reference_path("points/four_fermion.csv")).unwrap();
    let rows: Vec<Row> = reader.deserialize().map(Result::unwrap).collect();
    assert_eq!(rows.len(), 78);
    for (_, ids, momenta, expected) in rows {
        let (flavours, places) = Flavours::sorted(ids).unwrap();
        let amplitude = Amplitude::new(&vertices, flavours, Diagrams::All).unwrap();
        let squared = amplitude.squared(places.map(|place| FourVector::from(momenta[place])));
        assert_relative_eq!(squared, expected, max_relative = 1e-8, epsilon = 0.0);
    }
}

#[test]
fn one_cross_section_of_each_kind_is_that_of_the_reference() {
    let quick = ["CC10 200 GeV ISR", "CC20 200 GeV Born", "MIX19 200 GeV Born", "MIX43 161 GeV Born"];
    let rows = four_fermion::rows().into_iter().filter(|row| quick.contains(&row.name().as_str()));
    assert_all(rows.flat_map(|row| row.compare(200_000)));
}

#[test]
fn the_pieces_of_the_combination_are_those_of_the_ww_model() {
    assert_all(four_fermion::against_ww_model(100_000));
}

fn refusal(settings: &str) -> String {
    let mut all = Settings::default();
    settings.split_whitespace().for_each(|setting| all.set(setting).unwrap());
    all.resolve().and_then(|card| card.generator().map(drop)).unwrap_err().to_string()
}

#[test]
fn what_the_model_cannot_do_is_refused_by_name() {
    for (settings, key) in [
        ("final_state=[11,-12,2,-1]", "cuts.max_abs_cos_lepton"),
        ("final_state=[13,-14,14,-13]", "cuts.min_mass_lepton_pair"),
        ("final_state=[1,-2,2,-1] cuts.min_mass_lepton_pair=5", "cuts.min_mass_any_pair"),
        ("cuts.type=off", "cuts.min_mass_any_pair"),
        ("final_state=[13,-14,2,-3]", "no diagram"),
        ("final_state=[13,-14,2]", "four PDG codes"),
        ("final_state=[13,-14,6,-5]", "up to b"),
        ("final_state=[13,-14,2,-1] 1055=7", "decays.w_minus"),
        ("1056=3", "decays.w_plus"),
        ("w_radiation.type=yfs-pair", "w_radiation.type"),
        ("1026=0", "parameters.w_propagator"),
        ("combination=both", "combination"),
    ] {
        let message = refusal(&format!("model=four-fermion {settings}"));
        assert!(message.contains(key), "{settings}: {message}");
    }
    assert!(refusal("qcd_factor=false").contains("`qcd_factor` belongs to model = \"four-fermion\""));
    let integral = SemiAnalytic::new(&card("cuts.min_energy_lepton=5").model);
    assert!(integral.is_err_and(|error| error.to_string().contains("cuts.min_energy_lepton")));
}

#[test]
fn the_ww_model_takes_the_cuts_too() {
    let row = "2001=0 1031=1 1055=7 1056=8 cuts.max_abs_cos_lepton=0.7 \
               cuts.min_energy_lepton=30 cuts.min_mass_lepton_pair=40 cuts.min_mass_any_pair=20";
    let [ww, four_fermion] = ["", "model=four-fermion diagrams=w-pair"]
        .map(|model| diboson_validation::run(&format!("{row} {model}"), 50_000).cross_section);
    assert!(ww.pull(four_fermion).abs() < 4.0);
    assert!(ww.value < 0.1, "the cuts leave less than half of 0.22 pb");
}
