//! Energy spread and polarisation against runs without them.

use diboson_framework::Estimate;

use crate::{Check, run};

fn cross_section(settings: &str, events: u64) -> Estimate {
    run(&format!("{settings} 1031=1 run.standard_weights=false"), events).cross_section
}

/// The weighted sum of independent cross sections.
fn sum(terms: impl IntoIterator<Item = (f64, Estimate)>) -> Estimate {
    terms.into_iter().fold(Estimate::default(), |sum, (weight, term)| Estimate {
        value: sum.value + weight * term.value,
        error: sum.error.hypot(weight * term.error),
    })
}

/// With each beam's relative `spread` and their `correlation`, σ is the convolution of fixed-energy values.
///
/// √s = 2√(E₁E₂) is nearly Gaussian, so the rule of Gauss and Hermite with five points gives the convolution.
pub fn spread(settings: &str, sqrt_s: f64, spread: f64, correlation: f64, events: u64) -> Check {
    let width = sqrt_s * spread * ((1.0 + correlation) / 2.0).sqrt();
    let centre = sqrt_s * (1.0 - spread * spread * (1.0 - correlation) / 4.0);
    let root = 10.0_f64.sqrt();
    let (inner, outer) = ((5.0 - root).sqrt(), (5.0 + root).sqrt());
    let weight = |x: f64| 4.8 / (x.powi(4) - 6.0 * x * x + 3.0).powi(2);
    let at = |x: f64| (weight(x), cross_section(&format!("{settings} 1={}", centre + width * x), events));
    let settings = format!("{settings} 1={sqrt_s} 1500={spread} 1501={spread} 1502={correlation}");
    let expected = sum([-outer, -inner, 0.0, inner, outer].map(at));
    Check::new(
        format!("{settings}: against the convolution"),
        cross_section(&settings, events),
        expected,
        0.0,
    )
}

/// The four helicity cross sections average to the unpolarised one.
pub fn helicities(settings: &str, events: u64) -> Check {
    let of = |(electron, positron)| {
        let beams = format!("beams.electron_polarisation={electron} beams.positron_polarisation={positron}");
        (0.25, cross_section(&format!("{settings} {beams}"), events))
    };
    let mean = sum([(-1, 1), (1, -1), (-1, -1), (1, 1)].map(of));
    Check::new(format!("{settings}: mean of the four helicities"), mean, cross_section(settings, events), 0.0)
}
