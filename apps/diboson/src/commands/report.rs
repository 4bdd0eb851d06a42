//! The final report of a run, for people.

use std::fmt::Display;

use diboson_analysis::pictures::with_error;
use diboson_framework::{Ending, Estimate, Summary};

use super::run::{Outcome, Seconds};
use crate::card::{FOUR_FERMION_KEYS, SLOTS};
use crate::{Card, Failure};

const ISR_ORDERS: usize = 3;

#[derive(Default)]
struct Report(String);

impl Report {
    fn heading(&mut self, title: &str) {
        self.0 += &format!("\n{title}\n");
    }

    fn line(&mut self, label: &str, value: impl Display) {
        self.0 += &format!("  {label:40} {value}\n");
    }

    /// A line for each labelled cross section that there is.
    fn estimates<'a>(&mut self, lines: impl IntoIterator<Item = (&'a str, Option<Estimate>)>) {
        for (label, estimate) in lines {
            estimate.inspect(|&estimate| self.line(label, with_error(estimate)));
        }
    }

    /// A row of a table; a cell that has no number stays empty.
    fn row(&mut self, label: &str, cells: impl IntoIterator<Item = String>) {
        let cells: String = cells.into_iter().map(|cell| format!(" {cell:>26}")).collect();
        self.0 += format!("  {label:12}{cells}").trim_end();
        self.0 += "\n";
    }
}

pub(super) fn of_run(card: &Card, outcome: &Outcome) -> Result<String, Failure> {
    let through = if card.four_fermion.is_some() { "" } else { " → W+W-" };
    let mut report = Report(format!("diboson {}: e+e-{through} → 4 fermions\n", env!("CARGO_PKG_VERSION")));
    settings(&mut report, card)?;
    Ok(with_results(report, outcome))
}

pub(super) fn of_merge(outcome: &Outcome) -> String {
    with_results(Report(format!("diboson {}: merged shards\n", env!("CARGO_PKG_VERSION"))), outcome)
}

fn with_results(mut report: Report, Outcome { summary, remarks, seconds, .. }: &Outcome) -> String {
    result(&mut report, summary, *seconds);
    if summary.events > 0 {
        isr_orders(&mut report, summary);
        electroweak(&mut report, summary);
        four_fermion(&mut report, summary);
    }
    if !summary.counters.is_empty() {
        report.heading("Afterburners");
        summary.counters.iter().for_each(|(name, count)| report.line(name, count));
    }
    if !remarks.is_empty() {
        report.heading("Remarks");
        remarks.iter().for_each(|remark| report.0 += &format!("  {remark}\n"));
    }
    report.0
}

fn settings(report: &mut Report, card: &Card) -> Result<(), Failure> {
    let (electroweak, table) = (card.model.electroweak()?, card.table());
    report.heading("Settings");
    report.line("energy", format!("{} GeV", card.model.beams.sqrt_s));
    report.line(
        "W mass, width",
        format!("{} GeV, {:.8} GeV", electroweak.input.m_w, electroweak.input.width_w),
    );
    report.line("1/α_W, sin²θ", format!("{:.8}, {:.8}", electroweak.alpha_w.recip(), electroweak.sin2_theta));
    let decays = &card.model.decays;
    if card.four_fermion.as_ref().is_none_or(|options| options.final_state.is_empty()) {
        report.line("decays of W⁻, W⁺", format!("{:?}, {:?}", decays.w_minus, decays.w_plus).to_lowercase());
    }
    for (key, value) in FOUR_FERMION_KEYS.iter().filter_map(|(key, _)| Some((key, table.get(*key)?))) {
        report.line(key, value.to_string().trim_matches('"'));
    }
    for name in ["couplings"].into_iter().chain(SLOTS.iter().map(|slot| slot.name)) {
        if let Some(kind) = table.get(name).and_then(|part| part.get("type")?.as_str()) {
            report.line(name, kind);
        }
    }
    for (key, limit) in table["cuts"].as_table().into_iter().flatten().filter(|(key, _)| *key != "type") {
        report.line(&format!("cuts.{key}"), limit);
    }
    report.line("seed", card.run.seed);
    Ok(())
}

/// The cross section and the statistics of the weights.
fn result(report: &mut Report, summary: &Summary, Seconds { setup, generation }: Seconds) {
    let sigma = summary.cross_section;
    report.heading("Result");
    report.line("cross section", format!("{} pb", with_error(sigma)));
    report.line("relative error", format!("{:.1e}", sigma.error / sigma.value.abs()));
    report.line(
        "events",
        format!(
            "{} {}",
            summary.events,
            if summary.maximum_weight.is_some() { "unweighted" } else { "weighted" }
        ),
    );
    if let Some(record) = &summary.shard {
        report.line("shard", record.shard());
    }
    if summary.ending != Ending::Complete {
        report.line("unfinished", "these are the results of the events made so far");
    }
    report.line("trials", summary.trials);
    let share = |count: u64, fraction: f64| format!("{count}, with {fraction:.1e} of the cross section");
    report.line("trials with a negative weight", share(summary.negative_trials, summary.negative_fraction));
    if let Some(maximum) = summary.maximum_weight {
        report.line(
            "events above the maximum weight",
            share(summary.overweight_events, summary.overweight_fraction),
        );
        report.line("mean and maximum weight of a trial", format!("{:.5} pb, {maximum:.5} pb", sigma.value));
        report.line("acceptance", format!("{:.1}%", 100.0 * sigma.value / maximum));
    }
    if generation > 0.0 {
        let rate = summary.events as f64 / generation;
        report
            .line("time", format!("{setup:.2} s set-up, {generation:.2} s generation ({rate:.0} events/s)"));
    }
}

/// Each order and each residual, and the steps between orders.
fn isr_orders(report: &mut Report, summary: &Summary) {
    let name = |order: usize, photons: Option<usize>| match photons {
        Some(photons) => format!("isr_order_{order}_beta_{photons}"),
        None => format!("isr_order_{order}"),
    };
    if summary.weight(&name(0, None)).is_none() {
        return;
    }
    let columns = || [None].into_iter().chain((0..=ISR_ORDERS).map(Some));
    report.heading("Initial-state radiation alone, in pb");
    report.row(
        "order",
        columns().map(|photons| photons.map_or("total".into(), |photons| format!("residual {photons}"))),
    );
    for order in 0..=ISR_ORDERS {
        report.row(
            &order.to_string(),
            columns()
                .map(|photons| summary.weight(&name(order, photons)).map(with_error).unwrap_or_default()),
        );
    }
    for order in 1..=ISR_ORDERS {
        let step = |photons| {
            let (this, last) = (name(order, photons), name(order - 1, photons));
            summary.combination(&[(&this, 1.0), (&last, -1.0)]).or(summary.weight(&this))
        };
        report.row(
            &format!("{order} less {}", order - 1),
            columns().map(|photons| step(photons).map(with_error).unwrap_or_default()),
        );
    }
}

/// The exact first order against its approximations, and the fixed orders.
fn electroweak(report: &mut Report, summary: &Summary) {
    const LINES: &[(&str, &[(&str, f64)])] = &[
        ("exponentiated first order", &[("ew_order_1", 1.0)]),
        ("the same at the nominal energy", &[("ew_order_1_nominal", 1.0)]),
        ("the same in the leading logarithm", &[("isr_order_1", 1.0)]),
        ("first order less nominal", &[("ew_order_1", 1.0), ("ew_order_1_nominal", -1.0)]),
        ("first order less leading logarithm", &[("ew_order_1", 1.0), ("isr_order_1", -1.0)]),
        ("residual 0 less nominal", &[("ew_order_1_beta_0", 1.0), ("ew_order_1_beta_0_nominal", -1.0)]),
        ("residual 0 less leading logarithm", &[("ew_order_1_beta_0", 1.0), ("isr_order_1_beta_0", -1.0)]),
        ("residual 1 less leading logarithm", &[("ew_order_1_beta_1", 1.0), ("isr_order_1_beta_1", -1.0)]),
        ("lowest order, not exponentiated", &[("fixed_order_0", 1.0)]),
        ("first order, not exponentiated", &[("fixed_order_1", 1.0)]),
    ];
    if summary.weight("ew_order_1").is_some() {
        report.heading("Electroweak corrections, in pb");
        report.estimates(LINES.iter().map(|&(label, terms)| (label, summary.combination(terms))));
    }
}

/// The pieces of the four-fermion model's combination.
fn four_fermion(report: &mut Report, summary: &Summary) {
    const LINES: [(&str, &str); 7] = [
        ("W-pair diagrams", "cc03"),
        ("what the other diagrams add", "background"),
        ("all diagrams", "four_fermion"),
        ("non-leading correction of the W pair", "non_leading"),
        ("W-pair diagrams with it", "cc03_corrected"),
        ("all diagrams with it, added", "additive"),
        ("all diagrams with it, multiplied", "multiplicative"),
    ];
    if summary.weight("cc03").is_some() {
        report.heading("Diagrams and corrections, in pb");
        report.estimates(LINES.map(|(label, name)| (label, summary.weight(name))));
    }
}
