//! Runs the afterburners' checks at full statistics and prints the comparisons.
//!
//! `cargo run --release -p diboson-afterburners --example validate [photons] [taus] [hadrons] [events] [speed]`

#[path = "../tests/afterburners/checks/mod.rs"]
mod checks;

use std::process::ExitCode;
use std::time::Instant;

use checks::{Comparison, Effort, conservation, hadrons, photons, taus};
use diboson_framework::{Event, Random};

const FULL: Effort = Effort { share: 1.0, deviations: 0.0 };
const COMPLETE_EVENTS: usize = 1_000_000;

/// The name of a section, and the function that prints it and tells whether it passes.
type Section = (&'static str, fn() -> bool);

const SECTIONS: [Section; 5] = [
    ("photons", || print(photons::fixed_order(FULL)) & print(photons::exponentiated(FULL))),
    ("taus", || print(taus::channels(FULL)) & print(taus::polarisation(FULL))),
    ("hadrons", || print(hadrons::yields_and_shapes(FULL))),
    ("events", || audit("ordinary", false) & audit("extreme", true)),
    ("speed", speed),
];

fn main() -> ExitCode {
    let chosen: Vec<String> = std::env::args().skip(1).collect();
    if let Some(unknown) = chosen.iter().find(|word| SECTIONS.iter().all(|(name, _)| name != word)) {
        eprintln!("`{unknown}` is none of {:?}", SECTIONS.map(|(name, _)| name));
        return ExitCode::FAILURE;
    }
    let mut passes = true;
    for (name, section) in SECTIONS {
        if chosen.is_empty() || chosen.iter().any(|word| word == name) {
            println!("\n# {name}");
            passes &= section();
        }
    }
    println!("\n{}", if passes { "All checks pass." } else { "Some checks FAIL." });
    if passes { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn print(comparisons: Vec<Comparison>) -> bool {
    println!("{:>61} {:>21} {:>19} {:>9}", "ours", "reference", "difference", "allowed");
    comparisons.iter().for_each(|comparison| println!("{comparison}"));
    comparisons.iter().all(Comparison::passes)
}

fn audit(name: &str, extreme: bool) -> bool {
    let audit = conservation::audit(COMPLETE_EVENTS, extreme);
    println!("{COMPLETE_EVENTS} {name} events: {} break a rule", audit.faults.len());
    audit.faults.iter().take(10).for_each(|(number, rule)| println!("  event {number} breaks: {rule}"));
    println!(
        "  largest imbalance {:.1e} GeV, furthest off shell {:.1e} GeV",
        audit.imbalance, audit.off_shell
    );
    audit.counters.iter().for_each(|(name, count)| println!("  {name}: {count}"));
    audit.faults.is_empty()
}

/// Prints the time of an ordinary event through all three parts, in the fastest of several passes.
fn speed() -> bool {
    let (mut parts, mut random) = (conservation::all_parts("exponentiated", false), Random::from_seed(1));
    let starts: Vec<Event> = (0..2000).map(|_| conservation::w_pair(false, &mut random)).collect();
    let mut event = Event::default();
    let pass = |_| {
        let clock = Instant::now();
        for start in &starts {
            event.particles.clone_from(&start.particles);
            parts.iter_mut().for_each(|part| part.apply(&mut event, &mut random).expect("no failure"));
        }
        clock.elapsed().as_secs_f64() / starts.len() as f64
    };
    println!("{:.1} µs for a W pair at 240 GeV", 1e6 * (0..50).map(pass).fold(f64::INFINITY, f64::min));
    true
}
