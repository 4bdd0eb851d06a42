//! The commands for runs on many machines.

use clap::Subcommand;

use crate::Failure;

#[derive(Subcommand)]
pub(super) enum Command {}

impl Command {
    pub fn execute(&self) -> Result<(), Failure> {
        match *self {}
    }
}
