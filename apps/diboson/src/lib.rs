//! The `diboson` command as a library: [`main`] is the whole command line, and [`Settings`] reads cards.
//! The command line is the default feature `cli`.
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

// Without the commands, some helpers of the library have no caller.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

mod built_in;
mod card;
#[cfg(feature = "cli")]
mod commands;
mod failure;
mod momenta;
mod points;
mod reweighting;
mod smooth;
mod spectrum;
mod stored_event;
mod tables;
mod text;

pub use built_in::hard_event::HardEvent;
pub use card::{Card, Parts, Settings, read_koralw_mask, read_xpar};
#[cfg(feature = "cli")]
pub use commands::{main, main_as};
pub use failure::Failure;
pub use reweighting::{Method, Reweighter};
pub use smooth::{Energies, SmoothCrossSection, SmoothOptions};
pub use tables::run::Run;
