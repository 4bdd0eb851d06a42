//! The command line.

mod components;
mod eval;
mod farm;
mod integrate;
mod report;
mod reweight;
mod run;
mod studies;

use std::ffi::OsString;
use std::io::{ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::OnceLock;

use clap::{Args, CommandFactory, Parser, Subcommand};
use clap_complete::Shell;
use diboson_framework::{Error, PendingFile, Remark};
use miette::{GraphicalReportHandler, GraphicalTheme};

use crate::{Failure, Settings};

/// The version of the JSON summaries.
const SUMMARY_FORMAT: u32 = 1;

/// The executable of the command, if that is not the one of this process.
static PROGRAM: OnceLock<PathBuf> = OnceLock::new();

/// Monte Carlo events for e+e- → W+W- → 4 fermions + photons.
#[derive(Parser)]
#[command(name = "diboson", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Generate events and report the cross section
    Run(run::Run),
    /// Weight stored events to other settings
    Reweight(reweight::Reweight),
    /// Compute the semi-analytical cross section
    Integrate(integrate::Integrate),
    /// Evaluate a matrix element or a correction at the points of a CSV file
    Eval(eval::Eval),
    #[command(flatten)]
    Studies(studies::Command),
    #[command(flatten)]
    Farm(farm::Command),
    /// Print the resolved card as commented TOML; converts legacy cards
    Card(Cards),
    /// List every interchangeable part with its options
    Components,
    /// Print the completions for a shell
    Completions { shell: Shell },
}

#[derive(Args)]
struct Cards {
    /// TOML or legacy cards, read in order; the later wins
    #[arg(value_name = "CARD")]
    cards: Vec<PathBuf>,
    /// Set a dotted TOML key or a numbered legacy entry, after the cards
    #[arg(long = "set", value_name = "KEY=VALUE")]
    assignments: Vec<String>,
    /// Add a variation: these changes of the settings, under this name
    #[arg(long = "vary", value_name = "NAME:KEY=VALUE,...")]
    variations: Vec<String>,
}

impl Cards {
    fn settings(&self) -> Result<Settings, Failure> {
        let mut settings = Settings::default();
        self.apply(&mut settings).map(|()| settings)
    }

    fn apply(&self, settings: &mut Settings) -> Result<(), Failure> {
        self.cards.iter().try_for_each(|path| settings.read(path))?;
        self.assignments.iter().try_for_each(|assignment| settings.set(assignment))?;
        self.variations.iter().try_for_each(|variation| settings.vary(variation))
    }

    fn print(&self) -> Result<(), Failure> {
        let card = self.settings()?.resolve()?;
        tell(&card.check()?);
        print(&card.to_toml())
    }
}

/// Runs the `diboson` command with the arguments of this process. Every part that is linked into the
/// program can be chosen in its cards.
pub fn main() -> ExitCode {
    execute(Arguments::parse()).into()
}

/// The same for a process that is not the command itself, such as an interpreter. `program` is the executable
/// that batch jobs are to call, and `arguments` follow its name. Returns the exit status.
pub fn main_as(program: PathBuf, arguments: Vec<OsString>) -> u8 {
    let program = PROGRAM.get_or_init(|| program);
    execute(Arguments::parse_from([program.into()].into_iter().chain(arguments)))
}

/// The executable that runs this command.
fn program() -> std::io::Result<PathBuf> {
    PROGRAM.get().map_or_else(std::env::current_exe, std::path::absolute)
}

fn execute(arguments: Arguments) -> u8 {
    let done = match arguments.command {
        Command::Run(command) => command.execute(),
        Command::Reweight(command) => command.execute(),
        Command::Integrate(command) => command.execute(),
        Command::Eval(command) => command.execute(),
        Command::Studies(command) => command.execute(),
        Command::Farm(command) => command.execute(),
        Command::Card(cards) => cards.print(),
        Command::Completions { shell } => print(&completions(shell)),
        Command::Components => print(&components::list()),
    };
    let Err(failure) = done else { return 0 };
    let theme = if std::io::stderr().is_terminal() {
        GraphicalTheme::default()
    } else {
        GraphicalTheme::unicode_nocolor()
    };
    let mut text = String::new();
    let _ =
        GraphicalReportHandler::new_themed(theme).with_wrap_lines(false).render_report(&mut text, &failure);
    eprint!("error:{text}");
    failure.exit_status()
}

fn completions(shell: Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "diboson", &mut script);
    String::from_utf8_lossy(&script).into()
}

/// Writes to standard output. A reader that has seen enough is no failure.
fn print(text: &str) -> Result<(), Failure> {
    match std::io::stdout().lock().write_all(text.as_bytes()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::other(format!("standard output: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Writes notes and warnings to standard error.
fn tell(remarks: &[Remark]) {
    for remark in remarks {
        match remark {
            Remark::Note(text) => eprintln!("note: {text}"),
            Remark::Warning(text) => eprintln!("warning: {text}"),
        }
    }
}

/// An output that cannot be opened is bad input.
fn unwritable(error: Error) -> Failure {
    Failure::input("cannot write the output", error)
}

/// Where the result of a command goes.
enum Destination {
    Report,
    JsonOnly,
    ReportAndJson(PendingFile),
}

impl Destination {
    /// Follows the `--json` flag.
    fn open(json: Option<&Path>) -> Result<Self, Failure> {
        Ok(match json {
            None => Self::Report,
            Some(path) if path == Path::new("-") => Self::JsonOnly,
            Some(path) => Self::ReportAndJson(PendingFile::create(path).map_err(unwritable)?),
        })
    }

    fn deliver(self, report: &str, summary: &serde_json::Value) -> Result<(), Failure> {
        let json = format!("{summary:#}\n");
        match self {
            Self::Report => print(report),
            Self::JsonOnly => print(&json),
            Self::ReportAndJson(mut file) => {
                file.append(json.as_bytes())?;
                file.finish()?;
                print(report)
            }
        }
    }
}
