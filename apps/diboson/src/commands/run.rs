//! `diboson run`.

use std::path::PathBuf;
use std::time::Instant;

use clap::Args;
use diboson_framework::{EventFile, Generator, Remark, Summary};
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;

use super::{Cards, Destination, SUMMARY_FORMAT, report, tell, unwritable};
use crate::{Card, Failure};

/// Above this share, the weights that exceed the maximum are worth a warning.
const NOTABLE_OVERWEIGHT: f64 = 1e-3;

#[derive(Args)]
pub(super) struct Run {
    #[command(flatten)]
    cards: Cards,
    /// The number of events [default: the card's, or 10000]
    #[arg(short = 'n', long, value_name = "EVENTS")]
    events: Option<String>,
    /// The seed [default: the card's, or 1]
    #[arg(long, value_name = "S", value_parser = clap::value_parser!(i64).range(0..))]
    seed: Option<i64>,
    /// The number of threads, on which the events do not depend [default: one a core]
    #[arg(long, value_name = "T", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Switch off every afterburner
    #[arg(long)]
    parton_level: bool,
    /// Keep the varying weights, without unweighting
    #[arg(long)]
    weighted: bool,
    /// Write the events to a .lhe or .hepmc file, either perhaps with .gz
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    outputs: Vec<PathBuf>,
    /// Write the summary as JSON; with `-` it is all that standard output gets
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
}

impl Run {
    pub fn execute(&self) -> Result<(), Failure> {
        let card = self.card()?;
        let files = self.open_outputs()?;
        let destination = Destination::open(self.json.as_deref())?;
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, usize::from))
            .build()
            .map_err(Failure::other)?;

        let start = Instant::now();
        let generator = pool.install(|| card.generator())?;
        let setup = start.elapsed().as_secs_f64();
        tell(generator.remarks());
        let summary = pool.install(|| generate(&generator, &card, files))?;
        let generation = start.elapsed().as_secs_f64() - setup;
        if summary.overweight_fraction > NOTABLE_OVERWEIGHT {
            let share = summary.overweight_fraction;
            tell(&[Remark::Warning(format!(
                "{share:.1e} of the cross section lies above the maximum: use the events' weights"
            ))]);
        }

        let weights: serde_json::Map<_, _> =
            summary.weights.iter().map(|(name, estimate)| (name.clone(), json!(estimate))).collect();
        let counters: serde_json::Map<_, _> =
            summary.counters.iter().map(|&(name, count)| (name.into(), json!(count))).collect();
        let remarks: Vec<_> = generator.remarks().iter().map(Remark::text).collect();
        let json = json!({
            "format": SUMMARY_FORMAT,
            "version": env!("CARGO_PKG_VERSION"),
            "cross_section_pb": summary.cross_section,
            "weights": weights,
            "events": summary.events,
            "trials": summary.trials,
            "overweight_fraction": summary.overweight_fraction,
            "negative_fraction": summary.negative_fraction,
            "counters": counters,
            "remarks": remarks,
            "seconds": {"setup": setup, "generation": generation},
            "settings": card.table(),
        });
        destination
            .deliver(&report::of_run(&card, &summary, generator.remarks(), [setup, generation])?, &json)
    }

    fn card(&self) -> Result<Card, Failure> {
        let mut settings = self.cards.settings()?;
        if let Some(events) = &self.events {
            settings.set_from(&format!("run.events={events}"), format!("-n {events}"))?;
        }
        if let Some(seed) = self.seed {
            settings.set_from(&format!("run.seed={seed}"), "--seed")?;
        }
        if self.weighted {
            settings.set_from("run.weighted=true", "--weighted")?;
        }
        if self.parton_level {
            settings.parton_level();
        }
        settings.resolve()
    }

    fn open_outputs(&self) -> Result<Vec<EventFile>, Failure> {
        let paths: Vec<_> = self
            .outputs
            .iter()
            .chain(&self.json)
            .map(|path| std::path::absolute(path).unwrap_or_default())
            .collect();
        if let Some(index) = (0..paths.len()).find(|&index| paths[..index].contains(&paths[index])) {
            return Err(Failure::input(
                paths[index].display(),
                "is given twice; each output needs a file of its own",
            ));
        }
        self.outputs.iter().map(|path| EventFile::create(path).map_err(unwritable)).collect()
    }
}

/// Runs with a progress bar, which shows only on a terminal.
fn generate(generator: &Generator, card: &Card, files: Vec<EventFile>) -> Result<Summary, Failure> {
    let passes = if files.is_empty() { 1 } else { 2 };
    let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {elapsed} gone, {eta} left")
        .map_err(Failure::other)?;
    let bar = ProgressBar::new(card.run.events.saturating_mul(passes)).with_style(style);
    let summary = if files.is_empty() {
        generator.visit(card.run.options(), |events| bar.inc(events.len() as u64))
    } else {
        generator.write(card.run.options(), files, &card.to_toml(), |events| bar.inc(events as u64))
    };
    bar.finish_and_clear();
    Ok(summary?)
}
