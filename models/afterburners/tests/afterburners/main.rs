//! The afterburners, used as a card would use them.

mod checks;
mod comparisons;
mod coupling;
mod decays;
mod in_space;
mod interconnection;
mod options;
mod scattered;
