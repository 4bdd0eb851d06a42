//! The files that a run or a merge writes.

use std::path::{Path, PathBuf};

use clap::Args;
use diboson_framework::{Ending, EventFile, PendingFile, is_standard_output, is_stream};

use super::Outcome;
use crate::Failure;
use crate::commands::{Destination, tell, unwritable};

/// Starts the last line of a shard's YODA file, which holds its summary for `merge`.
pub(in crate::commands) const SHARD_COMMENT: &str = "# diboson-shard ";

/// The flag `--force`, for any command that writes files.
#[derive(Args)]
pub(in crate::commands) struct Overwrite {
    /// Replace outputs that exist
    #[arg(long)]
    pub force: bool,
}

impl Overwrite {
    /// Refuses the first of `paths` that exists, unless forced. `-`, pipes and devices are always allowed.
    pub fn check(&self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<(), Failure> {
        match paths.into_iter().find(|path| !self.force && is_file(path.as_ref()) && path.as_ref().exists()) {
            Some(path) => Err(Failure::input(path.as_ref().display(), "exists already")
                .with_help(Some("`--force` replaces it".into()))),
            None => Ok(()),
        }
    }
}

/// Whether an output is a regular file, or will be one.
fn is_file(path: &Path) -> bool {
    path != Path::new("-") && !is_stream(path)
}

/// What an output holds, by its ending.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::commands) enum Kind {
    Events,
    Yoda,
    Html,
}

impl Kind {
    pub fn of(path: &Path) -> Result<Self, Failure> {
        match path.extension().map(|ending| ending.to_ascii_lowercase()) {
            Some(ending) if ending == "yoda" => Ok(Self::Yoda),
            Some(ending) if ending == "html" => Ok(Self::Html),
            _ if EventFile::ending(path).is_some() => Ok(Self::Events),
            _ => {
                let allowed = "the name must end in .lhe, .lhe.gz, .hepmc, .hepmc.gz, .yoda or .html";
                Err(Failure::input("cannot write the output", format!("{}: {allowed}", path.display())))
            }
        }
    }
}

#[derive(Args)]
pub(in crate::commands) struct OutputFlags {
    /// Write events to .lhe or .hepmc, either perhaps with .gz; histograms to .yoda; the report to .html
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    pub outputs: Vec<PathBuf>,
    /// Write the summary as JSON; with `-` it is all that standard output gets
    #[arg(long, value_name = "FILE")]
    pub json: Option<PathBuf>,
    #[command(flatten)]
    pub overwrite: Overwrite,
}

impl OutputFlags {
    pub fn all(&self) -> impl Iterator<Item = &Path> {
        self.outputs.iter().chain(&self.json).map(PathBuf::as_path)
    }

    /// The outputs that are regular files.
    pub fn files(&self) -> Vec<&Path> {
        self.all().filter(|path| is_file(path)).collect()
    }

    fn events(&self) -> impl Iterator<Item = &PathBuf> {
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

    /// Refuses outputs that exist, unless forced.
    pub fn protect(&self) -> Result<(), Failure> {
        self.overwrite.check(self.all())
    }

    /// Opens all outputs, which leaves older files as they are.
    pub fn open(&self) -> Result<Outputs, Failure> {
        let takes_standard_output = |path: &Path| path == Path::new("-") || is_standard_output(path);
        let place = |path| match takes_standard_output(path) {
            true => PathBuf::from("standard output"),
            false => std::path::absolute(path).unwrap_or_default(),
        };
        let places: Vec<_> = self.all().filter(|path| *path != Path::new("/dev/null")).map(place).collect();
        if let Some(index) = (0..places.len()).find(|&index| places[..index].contains(&places[index])) {
            let problem = "is given twice; each output needs a file of its own";
            return Err(Failure::input(places[index].display(), problem));
        }
        let (mut events, mut histograms) = (Vec::new(), Vec::new());
        for path in &self.outputs {
            match Kind::of(path)? {
                Kind::Events => events.push(EventFile::create(path).map_err(unwritable)?),
                kind => histograms.push((kind, PendingFile::create(path).map_err(unwritable)?)),
            }
        }
        let destination = Destination::open(self.json.as_deref())?;
        Ok(Outputs { events, histograms, destination, reporting: !self.all().any(takes_standard_output) })
    }
}

pub(in crate::commands) struct Outputs {
    pub events: Vec<EventFile>,
    histograms: Vec<(Kind, PendingFile)>,
    destination: Destination,
    /// Whether standard output is free for the report.
    reporting: bool,
}

impl Outputs {
    pub fn need_histograms(&self) -> bool {
        !self.histograms.is_empty()
    }

    /// Writes all but the events, the summary last.
    pub fn deliver(self, outcome: &Outcome, report: &str) -> Result<(), Failure> {
        if outcome.summary.ending != Ending::PipeClosed {
            tell(outcome.warning().as_slice());
        }
        let json = outcome.to_json();
        for (kind, mut file) in self.histograms {
            let text = match kind {
                Kind::Html => diboson_analysis::report(&json)?,
                _ if outcome.summary.shard.is_none() => diboson_analysis::yoda(&json)?,
                _ => format!("{}{SHARD_COMMENT}{json}\n", diboson_analysis::yoda(&json)?),
            };
            file.append(text.as_bytes())?;
            file.finish()?;
        }
        self.destination.deliver(if self.reporting { report } else { "" }, &json)
    }
}
