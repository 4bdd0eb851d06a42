//! The `diboson` command as a library: [`main`] is the whole command line, and [`Settings`] reads cards.
//!
//! ```
//! use diboson_framework::RunOptions;
//!
//! let mut settings = diboson::Settings::default();
//! settings.set("beams.sqrt_s=240")?;
//! settings.set("2001=2")?;
//! let generator = settings.resolve()?.generator()?;
//! assert!(generator.run(RunOptions::new(1000, 1))?.cross_section.value > 0.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod card;
mod commands;
mod failure;
mod momenta;
mod points;
mod reweighting;
mod spectrum_table;
mod text;

pub use card::{Card, Parts, Run, Settings, read_xpar};
pub use commands::{main, main_as};
pub use failure::Failure;
pub use reweighting::{HardEvent, Method, Reweighter};
