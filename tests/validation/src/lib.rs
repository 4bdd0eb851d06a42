//! Compares diboson with independent programs, and with itself. The tests run these checks with few events,
//! and the `diboson-validation` program with many.

pub mod beams;
mod check;
pub mod complete_correction;
pub mod complete_events;
pub mod consistency;
pub mod disputed_bins;
pub mod four_fermion;
pub mod interconnection;
pub mod massive;
mod observables;
mod ratios;
pub mod references;
pub mod reweighting;
pub mod smeft;
pub mod smooth;
pub mod spectra;
pub mod threshold;
pub mod unshrunk_pair;

pub use check::{Check, assert_all};
use diboson::{Card, Settings};
use diboson_framework::{RunOptions, Summary};

/// The parton-level card of blank-separated settings.
pub fn card(settings: &str) -> Card {
    let mut all = parse(settings);
    all.parton_level();
    all.resolve().expect("a valid card")
}

fn parse(settings: &str) -> Settings {
    let mut all = Settings::default();
    settings.split_whitespace().for_each(|setting| all.set(setting).expect("a valid setting"));
    all
}

/// A run of these settings, with a seed of their own so that different runs are independent.
pub fn run(settings: &str, events: u64) -> Summary {
    card(settings).generator().expect("a generator").run(options(settings, events)).expect("a run")
}

fn options(settings: &str, events: u64) -> RunOptions {
    RunOptions::new(
        events,
        settings.bytes().fold(0, |hash: u64, byte| hash.wrapping_mul(31).wrapping_add(byte.into())),
    )
}

/// The path of a file in `tests/reference`.
pub fn reference_path(name: &str) -> String {
    format!("{}/../reference/{name}", env!("CARGO_MANIFEST_DIR"))
}
