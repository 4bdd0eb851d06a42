//! What must agree within diboson, and with the two semi-analytical values of the paper.

use diboson_framework::{Estimate, RunOptions};
use diboson_ww::SemiAnalytic;

use crate::{Check, card, run};

const ZERO: Estimate = Estimate { value: 0.0, error: 0.0 };

fn integrate(settings: &str) -> Estimate {
    SemiAnalytic::new(&card(settings).model).expect("an integral").total()
}

/// The values of the paper's demonstration run, within their printed errors.
pub fn paper_values() -> Vec<Check> {
    let values = [("2001=0 coulomb.type=screened", 18.96537, 0.00085), ("2001=2", 17.42293, 0.00255)];
    let check = |(settings, value, error)| Check {
        deviations: 1.0,
        ..Check::new(
            format!("integrate {settings} against the paper"),
            integrate(settings),
            Estimate { value, error },
            0.0,
        )
    };
    values.map(check).to_vec()
}

/// A weighted run against the quadrature, with the relative `allowance`.
pub fn against_quadrature(settings: &str, allowance: f64, events: u64) -> Check {
    let ours = run(&format!("{settings} 1031=1"), events).cross_section;
    Check::new(format!("{settings}: run against integrate"), ours, integrate(settings), allowance)
}

/// The cross section, or that of the parallel `weight`, under two sets of settings that must give the same.
pub fn same(weight: Option<&str>, [first, second]: [&str; 2], allowance: f64, events: u64) -> Check {
    let [ours, expected] = [first, second].map(|settings| {
        let summary = run(settings, events);
        weight.and_then(|name| summary.weight(name)).unwrap_or(summary.cross_section)
    });
    Check::new(format!("{}: {first} against {second}", weight.unwrap_or("total")), ours, expected, allowance)
}

/// The share above the maximum weight is below 1e-4.
pub fn overweight(settings: &str, events: u64) -> Check {
    let ours = Estimate { value: run(settings, events).overweight_fraction, error: 0.0 };
    Check { allowance: 1e-4, ..Check::new(format!("{settings}: overweight"), ours, ZERO, 0.0) }
}

/// Over 100 seeds, the pulls of the cross section and of the ISR reference have unit width.
pub fn pull_widths(settings: &str, events: u64) -> Vec<Check> {
    const SEEDS: u64 = 100;
    let generator = card(settings).generator().expect("a generator");
    let summaries: Vec<_> =
        (1..=SEEDS).map(|seed| generator.run(RunOptions::new(events, seed)).expect("a run")).collect();
    let check = |name: &str| {
        let estimates =
            || summaries.iter().map(|summary| summary.weight(name).unwrap_or(summary.cross_section));
        let mean = Estimate {
            value: estimates().map(|estimate| estimate.value).sum::<f64>() / SEEDS as f64,
            error: 0.0,
        };
        let freedom = (SEEDS - 1) as f64;
        let width = (estimates().map(|estimate| estimate.pull(mean).powi(2)).sum::<f64>() / freedom).sqrt();
        let ours = Estimate { value: width, error: (2.0 * freedom).sqrt().recip() };
        Check::new(
            format!("{settings}: pull width of {name}"),
            ours,
            Estimate { value: 1.0, error: 0.0 },
            0.0,
        )
    };
    ["total", "isr_reference"].map(check).to_vec()
}
