//! Quick versions of the checks that the example `validate` runs at full statistics.

use crate::checks::{Comparison, Effort, conservation, hadrons, photons, taus};

const QUICK: Effort = Effort { share: 0.05, deviations: 3.0 };
const COMPLETE_EVENTS: usize = 20_000;

fn assert_agreement(comparisons: &[Comparison]) {
    let failures: Vec<String> =
        comparisons.iter().filter(|one| !one.passes()).map(ToString::to_string).collect();
    assert!(!comparisons.is_empty() && failures.is_empty(), "\n{}", failures.join("\n"));
}

#[test]
fn fixed_order_photons_agree_with_photos() {
    assert_agreement(&photons::fixed_order(QUICK));
}

#[test]
fn exponentiated_photons_have_the_first_order_spectrum() {
    assert_agreement(&photons::exponentiated(QUICK));
}

#[test]
fn tau_decays_agree_with_tauola() {
    assert_agreement(&taus::channels(QUICK));
}

#[test]
fn taus_from_w_decays_are_polarised() {
    assert_agreement(&taus::polarisation(QUICK));
}

#[test]
fn hadrons_agree_with_jetset_or_pythia() {
    assert_agreement(&hadrons::yields_and_shapes(QUICK));
}

#[test]
fn ordinary_events_keep_the_rules_of_the_record() {
    let audit = conservation::audit(COMPLETE_EVENTS, false);
    assert_eq!(audit.faults, []);
    assert!(audit.counters["events reconnected"] > 1000);
}

#[test]
fn extreme_events_keep_the_rules_of_the_record() {
    let audit = conservation::audit(COMPLETE_EVENTS, true);
    assert_eq!(audit.faults, []);
    assert!(audit.counters["colour singlets made into one hadron"] > 0);
    assert!(audit.counters["taus given their measured mass"] > 0);
}
