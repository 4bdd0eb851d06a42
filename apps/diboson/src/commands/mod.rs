//! The command line.

mod components;
mod eval;
mod farm;
mod flags;
mod integrate;
mod json_format;
mod meaning;
mod outcome;
mod output;
mod program;
mod report;
mod reweight;
mod run;
mod run_files;
mod signals;
mod studies;

use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;
use flags::Cards;
use miette::{GraphicalReportHandler, GraphicalTheme};
use output::{complain, print, tell};
use program::PROGRAM;

use crate::Failure;

/// Monte Carlo events for e+e- → W+W- → 4 fermions + photons, and for any model that is linked in.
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
    /// Compute the cross section without events: semi-analytically, or with --full for any card
    Integrate(integrate::Integrate),
    /// Evaluate a matrix element or a correction at the points of a CSV file
    Eval(eval::Eval),
    #[command(flatten)]
    Studies(studies::Command),
    #[command(flatten)]
    Farm(farm::Command),
    /// Print the resolved card as commented TOML; converts legacy cards
    Card(Cards),
    /// List every model, and every interchangeable part with its options
    Components,
    /// Print the completions for a shell
    Completions { shell: Shell },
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

fn execute(arguments: Arguments) -> u8 {
    let done = signals::watch().and_then(|()| match arguments.command {
        Command::Run(command) => command.execute(),
        Command::Reweight(command) => command.execute(),
        Command::Integrate(command) => command.execute(),
        Command::Eval(command) => command.execute(),
        Command::Studies(command) => command.execute(),
        Command::Farm(command) => command.execute(),
        Command::Card(cards) => print_card(&cards),
        Command::Completions { shell } => print(&completions(shell)),
        Command::Components => print(&components::list()),
    });
    let Err(failure) = output::unless_diverted(done) else { return 0 };
    let theme = if std::io::stderr().is_terminal() {
        GraphicalTheme::default()
    } else {
        GraphicalTheme::unicode_nocolor()
    };
    let mut text = String::new();
    let _ =
        GraphicalReportHandler::new_themed(theme).with_wrap_lines(false).render_report(&mut text, &failure);
    complain(&format!("error:{text}"));
    failure.exit_status()
}

fn print_card(cards: &Cards) -> Result<(), Failure> {
    let card = cards.settings()?.resolve()?;
    tell(&card.check()?);
    print(&card.to_toml())
}

fn completions(shell: Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "diboson", &mut script);
    String::from_utf8_lossy(&script).into()
}
