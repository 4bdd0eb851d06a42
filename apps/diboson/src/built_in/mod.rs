//! All that knows the W-pair and the four-fermion model by their types: the fields of a card, the cards of YFSWW3
//! and KoralW, other generators' W pairs, and the formulae behind `eval` and `integrate`.
//!
//! No other module of this crate names a model's crate. They work through
//! [`PhysicsModel`](diboson_framework::PhysicsModel).

pub mod averaging;
pub mod coefficients;
#[cfg(feature = "cli")]
pub mod complete;
pub mod defaults;
pub mod dialect;
pub mod fields;
#[cfg(feature = "cli")]
pub mod formulae;
pub mod hard_event;
mod history;
#[cfg(feature = "cli")]
pub mod integral;
pub mod koralw;
pub mod legacy_entries;
pub mod legacy_format;
pub mod legacy_keys;
mod legacy_unused;
pub mod levels;
pub mod linking;
mod unfolding;
