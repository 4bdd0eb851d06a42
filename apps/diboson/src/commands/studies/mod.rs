//! The commands for systematic studies and their pictures.

use clap::Subcommand;

use crate::Failure;

#[derive(Subcommand)]
pub(super) enum Command {}

impl Command {
    pub fn execute(&self) -> Result<(), Failure> {
        match *self {}
    }
}
