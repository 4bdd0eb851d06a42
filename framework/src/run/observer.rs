use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{Event, Result};

/// Sums something over the complete events of a run, as a histogram does.
///
/// Clones fill the blocks side by side. These are then added in order, so the result does not depend on the
/// number of threads.
///
/// ```
/// use diboson_framework::{Event, Generator, Job, Observer, Result, RunOptions};
///
/// #[derive(Clone)]
/// struct Particles(usize);
///
/// impl Observer for Particles {
///     type Sums = usize;
///
///     fn fill(&mut self, events: &[Event]) -> Result<()> {
///         self.0 = events.iter().map(|event| event.final_particles().count()).sum();
///         Ok(())
///     }
///
///     fn add_to(&self, sums: &mut usize) -> Result<()> {
///         *sums += self.0;
///         Ok(())
///     }
/// }
///
/// fn count_particles(generator: &Generator) -> Result<usize> {
///     let mut count = 0;
///     Job::new(generator, RunOptions::new(1000, 1)).observe(&Particles(0), &mut count)?;
///     Ok(count)
/// }
/// ```
pub trait Observer: Clone + Send + Sync {
    /// The result so far. A [`Journal`](super::Journal) stores it as JSON.
    type Sums: Send + Serialize + DeserializeOwned;

    /// Forgets the last block and takes this one. The weights lack the factor
    /// [`Summary::normalisation`](super::Summary::normalisation).
    fn fill(&mut self, events: &[Event]) -> Result<()>;

    /// Adds the last block to `sums`.
    fn add_to(&self, sums: &mut Self::Sums) -> Result<()>;
}

/// Stands for the observer of a run that has none.
#[derive(Clone)]
pub(super) enum Nobody {}

impl Observer for Nobody {
    type Sums = ();

    fn fill(&mut self, _: &[Event]) -> Result<()> {
        match *self {}
    }

    fn add_to(&self, (): &mut ()) -> Result<()> {
        match *self {}
    }
}
