//! The commands for systematic studies and their pictures.

mod compare;
mod ellipse;
mod fit;
mod plot;
mod resonance;
mod scan;
mod sensitivity;
mod study;
mod table;

use clap::Subcommand;

use crate::Failure;

#[derive(Subcommand)]
pub(super) enum Command {
    /// Give the shifts of the cross section and of the fitted mass and width under each variation, or an error budget
    Compare(compare::Compare),
    /// Give the cross section at several energies, with its slopes in the mass and the width, or at several values of any key
    Scan(scan::Scan),
    /// Fit the mass and the width to measured cross sections
    Fit(fit::Fit),
    /// Give the expected errors and limits on coefficients of [smeft] for a luminosity, with their correlations
    Sensitivity(sensitivity::Sensitivity),
    /// Draw the JSON results of `run`, `compare`, `scan`, `fit` and `sensitivity` as a page or as SVG files
    Plot(plot::Plot),
}

impl Command {
    pub fn execute(&self) -> Result<(), Failure> {
        match self {
            Self::Compare(command) => command.execute(),
            Self::Scan(command) => command.execute(),
            Self::Fit(command) => command.execute(),
            Self::Sensitivity(command) => command.execute(),
            Self::Plot(command) => command.execute(),
        }
    }
}
