//! Numbers, vectors and functions that serve one event and a SIMD pack of events alike.
//!
//! A formula is written once, generic over [`Real`]. Called with `f64` it is ordinary scalar code;
//! wrapped in a [`Formula`] it runs over several events at a time, on the widest instructions that the
//! processor has.

mod complex;
mod dilog;
mod elementary;
mod formula;
mod lanes;
mod level;
mod queue;
mod real;
mod vector;

pub use complex::Complex;
#[doc(hidden)]
pub use dilog::BERNOULLI_SERIES;
pub use dilog::{dilog, dilog_from_logarithms};
pub use formula::{Formula, List, Pack};
pub(crate) use level::check_level;
pub use level::with_wide_instructions;
pub use queue::Queue;
pub use real::Real;
pub use vector::{Boost, FourVector, two_body_momentum, two_body_velocity};
