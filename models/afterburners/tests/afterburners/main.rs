//! The afterburners, used as a card would use them.

mod checks;
mod comparisons;
mod decays;
mod options;
