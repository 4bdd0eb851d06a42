//! The complete O(α) correction in the generator, and its keys in a card.

use diboson::{Method, Reweighter, Settings};
use diboson_electroweak::Electroweak;
use diboson_validation::{assert_all, card, complete_correction, run};

const COMPLETE: &str = "model=four-fermion corrections=complete final_state=[13,-14,2,-1]";

#[test]
fn the_cross_sections_at_threshold_are_those_of_the_reference() {
    let row = complete_correction::rows().into_iter().find(|row| row.name() == "[13,-14,2,-1] 161 GeV");
    assert_all(row.unwrap().compare(200_000));
}

#[test]
fn nothing_depends_on_the_cuts_on_photons() {
    assert_all(complete_correction::cuts_on_photons(200.0, 50_000));
}

#[test]
fn a_share_of_the_loops_has_no_bias() {
    assert_all([complete_correction::share_of_loops(300)]);
}

/// The value is Γ₀ [3 (1 + δ_lepton) + 6 (1 + δ_quark)(1 + α_s/π)], with Recola's δ scaled to α(0).
#[test]
fn a_computed_width_has_its_correction_and_a_given_one_stays() {
    let electroweak = |settings: &str| {
        *card(&format!("{COMPLETE} {settings}")).setup().unwrap().require::<Electroweak>().unwrap()
    };
    let computed = electroweak("");
    let scale = 1.0 / (137.035_999_76 * computed.alpha_w);
    let channels = 3.0 * (1.0 - 3.320_905_979e-3 * scale)
        + 6.0 * (1.0 - 3.795_351_203e-3 * scale) * computed.input.qcd_quark_factor();
    assert!((channels * computed.reference_branching() - 1.0).abs() < 1e-8);
    assert_eq!(electroweak("parameters.width_w=2.2 decays.free_width=true").input.width_w, 2.2);
}

/// The error of these settings, or else their warnings and notes.
fn said(settings: &str) -> String {
    let mut all = Settings::default();
    format!("{COMPLETE} 1031=1 {settings}").split_whitespace().for_each(|setting| all.set(setting).unwrap());
    let card = all.resolve().unwrap();
    let mut setup = match card.setup() {
        Ok(setup) => setup,
        Err(failure) => return failure.to_string(),
    };
    match card.physics().assembly().prepare(&mut setup) {
        Ok(()) => setup.remarks().iter().map(|remark| remark.text()).collect(),
        Err(error) => error.to_string(),
    }
}

#[test]
fn what_is_not_valid_or_not_used_is_named() {
    for (settings, cause) in [
        ("fermions=massive", "beam pipe"),
        ("final_state=[11,-12,2,-1]", "cuts.max_abs_cos_lepton"),
        ("final_state=[11,-12,2,-1] cuts.max_abs_cos_lepton=0.9999", "exact there at first order only"),
        ("final_state=[13,-13,15,-15] cuts.min_mass_lepton_pair=10", "that of a W pair"),
        ("diagrams=w-pair", "`diagrams`"),
        ("widths=fixed", "`widths`"),
        ("isr.type=collinear", "`isr.type`"),
        ("parameters.scheme=alpha", "`parameters.scheme`"),
        ("loop_share=0", "`loop_share`"),
        ("decays.masses.u=0", "`decays.masses`"),
        ("matching.resolution=2", "far below the W width"),
        ("qed.soft_cut=0.01", "lower `qed.soft_cut`"),
        ("coulomb.type=standard", "replaces those of the W pair"),
        ("corrections=pole loop_share=0.5", "it takes corrections"),
    ] {
        let text = said(settings);
        assert!(text.contains(cause), "{settings}: {text}");
    }
}

#[test]
fn expanded_operators_add_up_to_their_variation() {
    let settings = format!(
        "{COMPLETE} 1031=1 loop_share=0.1 smeft.widths=fixed smeft.expand=['cW'] variations.w=smeft.cW=2"
    );
    let summary = run(&settings, 500);
    let [linear, quadratic, varied] =
        ["smeft_cW", "smeft_cW_cW", "w"].map(|name| summary.weight(name).unwrap().value);
    let expanded = summary.cross_section.value + 2.0 * linear + 4.0 * quadratic;
    assert!(quadratic > 0.0 && (expanded / varied - 1.0).abs() < 1e-9, "{expanded} and {varied}");
}

#[test]
fn its_events_and_those_of_the_pole_approximation_are_no_weights_on_each_other() {
    let complete = card(COMPLETE);
    for other in ["model=four-fermion final_state=[13,-14,2,-1]", "2001=3 decays.w_minus=mu decays.w_plus=ud"]
        .map(card)
    {
        for [from, to] in [[&complete, &other], [&other, &complete]] {
            let refusal = Reweighter::new(from, to, Method::Exact).unwrap_err().to_string();
            assert!(refusal.contains("the decays radiate"), "{refusal}");
        }
    }
}
