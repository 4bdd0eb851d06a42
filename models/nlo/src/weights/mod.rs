//! The factors of an event's weight.

mod coulomb;
mod hard_virtual;
mod orders;
mod photons;

use diboson_framework::{Point, Trial, Weight};

pub use coulomb::SecondOrderCoulomb;
pub(crate) use hard_virtual::{CompleteLoop, PoleGuide};
pub(crate) use orders::{Matched, Order};
pub(crate) use photons::ExactPhotons;

/// The factor of a `part` that is written for batches, at one `point`.
fn as_batch_of_one(part: &impl Weight, point: &Point) -> f64 {
    let mut trials = [Trial::new(point.clone())];
    part.weigh_batch(&mut trials);
    trials[0].weight
}
