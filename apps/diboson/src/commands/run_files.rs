//! The files that a run, a merge or a reweighting writes.

use std::path::{Path, PathBuf};

use diboson_analysis::{Results, RunSummary};
use diboson_framework::{Ending, EventFile, PendingFile};
use serde::Serialize;
use serde_json::Value;

use super::outcome::Outcome;
use crate::Failure;
use crate::commands::output::{
    Destination, OutputFlags, complete, complete_with, create, create_event_file, is_file, tell,
};

/// Starts the last line of a shard's YODA file, which holds its summary for `merge`.
pub(super) const SHARD_COMMENT: &str = "# diboson-shard ";

/// What an output holds, by its ending.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Events,
    Yoda,
    Labels,
    Html,
}

impl Kind {
    fn of(path: &Path) -> Result<Self, Failure> {
        match path.extension().map(|ending| ending.to_ascii_lowercase()) {
            Some(ending) if ending == "yoda" => Ok(Self::Yoda),
            Some(ending) if ending == "plot" => Ok(Self::Labels),
            Some(ending) if ending == "html" => Ok(Self::Html),
            _ if EventFile::ending(path).is_some() => Ok(Self::Events),
            _ => {
                let allowed = format!(
                    "the name must end in .{}, .yoda, .plot or .html",
                    EventFile::endings().join(", .")
                );
                Err(Failure::input("cannot write the output", format!("{}: {allowed}", path.display())))
            }
        }
    }
}

/// What only a command that writes every [`Kind`] asks.
impl OutputFlags {
    pub fn events(&self) -> impl Iterator<Item = &PathBuf> {
        self.outputs.iter().filter(|path| matches!(Kind::of(path), Ok(Kind::Events)))
    }

    pub fn has_event_file(&self) -> bool {
        self.events().any(|path| is_file(path))
    }

    /// The name of the first file with `ending` added, unless there is none or events go to a pipe.
    pub fn companion(&self, ending: &str) -> Option<PathBuf> {
        let mut name = self.files().first()?.as_os_str().to_owned();
        name.push(format!(".{ending}"));
        self.events().all(|path| is_file(path)).then(|| name.into())
    }
}

enum Output {
    Events(EventFile),
    Histograms(Kind, PendingFile),
}

pub(super) struct Outputs {
    pub events: Vec<EventFile>,
    histograms: Vec<(Kind, PendingFile)>,
    destination: Destination,
}

impl Outputs {
    /// Opens all outputs, which leaves older files as they are.
    pub fn open(flags: &OutputFlags) -> Result<Self, Failure> {
        let (files, destination) = flags.open(|path| match Kind::of(path)? {
            Kind::Events => create_event_file(path).map(Output::Events),
            kind => Ok(Output::Histograms(kind, create(path)?)),
        })?;
        let mut outputs = Self { events: Vec::new(), histograms: Vec::new(), destination };
        for file in files {
            match file {
                Output::Events(file) => outputs.events.push(file),
                Output::Histograms(kind, file) => outputs.histograms.push((kind, file)),
            }
        }
        Ok(outputs)
    }

    pub fn need_histograms(&self) -> bool {
        !self.histograms.is_empty()
    }

    /// Writes all but the events, the summary last. The histograms are taken from `outcome`, to save a copy.
    pub fn deliver(self, outcome: &mut Outcome, report: &str) -> Result<(), Failure> {
        if outcome.summary.ending != Ending::PipeClosed {
            tell(&outcome.warnings());
        }
        let totals = outcome.to_json();
        let histograms =
            outcome.histograms.take().map(|sums| Results::new(sums, outcome.summary.cross_section));
        self.deliver_results(&totals, histograms, report)
    }

    /// The same from the JSON summary's `totals`, and its `histograms`.
    pub fn deliver_results(
        self,
        totals: &Value,
        histograms: Option<Results>,
        report: &str,
    ) -> Result<(), Failure> {
        if histograms.is_none() {
            return self.destination.deliver(report, totals);
        }
        let run = RunSummary::with_histograms(totals, histograms)?;
        let whole = WholeSummary { totals, histograms: &run.histograms };
        for (kind, file) in self.histograms {
            match kind {
                Kind::Html => complete(file, &run.report()?)?,
                Kind::Labels => complete(file, &run.labels())?,
                _ => complete_with(file, |output| {
                    run.write_yoda(output)?;
                    if totals.get("shard").is_some() {
                        write!(output, "{SHARD_COMMENT}")?;
                        serde_json::to_writer(&mut *output, &whole)?;
                        writeln!(output)?;
                    }
                    Ok(())
                })?,
            }
        }
        self.destination.deliver(report, &whole)
    }
}

/// The JSON summary of a run with histograms.
#[derive(Serialize)]
struct WholeSummary<'a> {
    #[serde(flatten)]
    totals: &'a Value,
    histograms: &'a Results,
}
