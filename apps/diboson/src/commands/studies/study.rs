//! What `compare`, `scan`, `fit` and `sensitivity` share: their flags, their seeds and their outputs.

use std::path::{Path, PathBuf};

use clap::Args;
use diboson_analysis::pictures::Page;
use diboson_framework::{Random, Remark, RunOptions};
use indicatif::ProgressBar;
use serde::{Deserialize, Serialize};

use super::table::Table;
use crate::commands::flags::{EventSettings, Threads, share};
use crate::commands::json_format::SUMMARY_FORMAT;
use crate::commands::output::{OutputFlags, complete, create, tell};
use crate::{Card, Failure, Settings, text};

/// Fewer events give no error that can be trusted.
const FEWEST_EVENTS: f64 = 1000.0;
/// The search for a precision ends here, after some minutes.
pub const MOST_EVENTS: u64 = 50_000_000;
/// The number of events that an error predicts is raised by this factor, since the error is itself uncertain.
const SAFETY: f64 = 1.1;

/// A study makes weighted events until it is precise.
const UNREAD: [&str; 2] = ["run.events", "run.default_histograms"];
/// No cross section and no fermion depends on these.
pub const AFTER_THE_FERMIONS: [&str; 4] = ["tau_decays", "hadronisation", "luminous_region", "decay_limit"];

#[derive(Args)]
#[command(mut_arg("outputs", |flag| flag.help("Write the table to .csv, or with its pictures to .html")))]
pub struct Study {
    #[command(flatten)]
    settings: EventSettings,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    files: OutputFlags,
}

/// How many events a study makes.
#[derive(Args)]
pub struct Effort {
    /// The number of weighted events for each result, in place of a precision
    #[arg(short = 'n', long, value_name = "EVENTS", value_parser = count, conflicts_with = "precision")]
    pub events: Option<u64>,
    /// The error to reach, as a share of the cross section [default: 1e-4 for compare, 5e-4 for scan]
    #[arg(long, value_name = "SHARE", value_parser = share)]
    pub precision: Option<f64>,
}

pub fn count(text: &str) -> Result<u64, String> {
    let count =
        text::number(text).filter(|&count| (FEWEST_EVENTS..1e15).contains(&count) && count.fract() == 0.0);
    count.map(|count| count as u64).ok_or_else(|| format!("it must be a whole number from {FEWEST_EVENTS}"))
}

/// The result of a study, in each of its forms.
pub trait Outcome: Serialize {
    /// The `command` in its JSON.
    const COMMAND: &str;

    fn title(&self) -> String;
    /// The one of the CSV file.
    fn table(&self) -> Table;
    /// Those for people, each with a caption that may be empty.
    fn tables(&self) -> Vec<(String, Table)> {
        vec![(String::new(), self.table())]
    }
    /// The sentences below the table.
    fn explanation(&self) -> Vec<String>;
    fn draw(&self, page: &mut Page);
}

/// The JSON of a study.
#[derive(Serialize, Deserialize)]
pub struct Stored<T> {
    format: u32,
    version: String,
    command: String,
    #[serde(flatten)]
    outcome: T,
    remarks: Vec<String>,
    settings: toml::Table,
}

impl<T: Outcome> Stored<T> {
    /// Adds the table, the pictures and the card.
    pub fn add_to(&self, page: &mut Page) {
        page.heading(&self.outcome.title());
        for (caption, table) in self.outcome.tables() {
            if !caption.is_empty() {
                page.paragraph(&caption);
            }
            page.table(&table.rounded());
        }
        self.outcome.explanation().iter().chain(&self.remarks).for_each(|line| page.paragraph(line));
        self.outcome.draw(page);
        page.card("Resolved card", &self.settings);
    }

    fn report(&self) -> String {
        let mut text = format!("{}\n\n", self.outcome.title());
        for (caption, table) in self.outcome.tables() {
            text += format!("{caption}\n{}\n", table.aligned()).trim_start_matches('\n');
        }
        (text + &self.outcome.explanation().join("\n")).trim_end().to_owned() + "\n"
    }
}

/// What a study tells while it runs.
pub struct Log {
    remarks: Vec<Remark>,
    spinner: ProgressBar,
}

impl Log {
    /// Tells those of `remarks` that are new.
    pub fn remark(&mut self, remarks: &[Remark]) {
        for remark in remarks {
            if !self.remarks.contains(remark) {
                self.spinner.suspend(|| tell(std::slice::from_ref(remark)));
                self.remarks.push(remark.clone());
            }
        }
    }

    /// Shows on a terminal what is being done.
    pub fn progress(&self, text: String) {
        self.spinner.set_message(text);
    }
}

impl Study {
    pub fn settings(&self) -> Result<Settings, Failure> {
        self.settings.settings()
    }

    /// Refuses outputs that would destroy a file that is read for `card`.
    pub fn spare_inputs_of(&self, card: &Card) -> Result<(), Failure> {
        self.spare(&self.settings.inputs(card))
    }

    /// The same for any `inputs`.
    pub fn spare(&self, inputs: &[PathBuf]) -> Result<(), Failure> {
        self.files.spare(inputs)
    }

    /// Opens the outputs, does the `work` on the threads, and delivers its outcome with `card`.
    pub fn conduct<T: Outcome + Send>(
        &self,
        card: &Card,
        work: impl FnOnce(&mut Log) -> Result<T, Failure> + Send,
    ) -> Result<(), Failure> {
        let open = |path: &Path| match ending(path).as_str() {
            kind @ ("csv" | "html") => Ok((kind == "csv", create(path)?)),
            _ => Err(Failure::input(path.display(), "must end in .csv or .html; for JSON there is --json")),
        };
        self.spare_inputs_of(card)?;
        self.files.protect()?;
        let (files, destination) = self.files.open(open)?;
        let pool = self.threads.pool()?;

        let mut log = Log { remarks: Vec::new(), spinner: ProgressBar::new_spinner() };
        log.remark(card.unread_by(T::COMMAND, &UNREAD).as_slice());
        let outcome = pool.install(|| work(&mut log));
        log.spinner.finish_and_clear();
        let stored = Stored {
            format: SUMMARY_FORMAT,
            version: env!("CARGO_PKG_VERSION").into(),
            command: T::COMMAND.into(),
            outcome: outcome?,
            remarks: log.remarks.iter().map(|remark| remark.text().into()).collect(),
            settings: card.table(),
        };
        let mut page = Page::default();
        stored.add_to(&mut page);
        for (is_csv, file) in files {
            complete(file, &if is_csv { stored.outcome.table().csv()? } else { page.html() })?;
        }
        destination.deliver(&stored.report(), &serde_json::json!(stored))
    }
}

/// What follows the last dot of a file's name, in lower case.
pub fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// A run of `card` that is independent of those with any other `key` or seed.
pub fn independent_run(card: &Card, key: [u64; 2], events: u64) -> RunOptions {
    let mut options = card.run.options();
    let mut random = Random::stream(options.algorithm, &[options.seed, key[0], key[1]]);
    (options.events, options.seed) = (events, random.uniform().to_bits());
    options
}

/// How many events in all should bring the `error` of `events` down to `aim`; `None` if it is there.
pub fn events_for(aim: f64, error: f64, events: u64) -> Option<u64> {
    (error > aim).then(|| ((SAFETY * (error / aim).powi(2) * events as f64) as u64).min(MOST_EVENTS))
}

/// The warning that `what` has not reached its precision.
pub fn imprecise(what: &str) -> Remark {
    Remark::Warning(format!(
        "{what} misses the precision after {MOST_EVENTS} events; -n sets a larger number"
    ))
}
