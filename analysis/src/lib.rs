//! Observables, histograms and their pictures.
//!
//! | type | job |
//! | --- | --- |
//! | [`Observable`] | a part: the [`View`] of an event → numbers |
//! | [`Histogram`] | a table `[histograms.NAME]` of the card: an observable, its bins, the treatment of photons |
//! | [`Analysis`] | fills a list of histograms for every weight |
//! | [`Sums`] | what it has filled, to be merged and stored without loss |
//! | [`Results`] | the same in pb, with errors: the field `histograms` of a run's summary |
//!
//! An [`Analysis`] is the [`Observer`](diboson_framework::Observer) of a run. A checkpoint stores its [`Sums`];
//! `merge` finds those of a shard in [`Results::sums`]. The files come from the summary alone, by [`yoda`] and
//! [`report`].
//!
//! ```
//! use diboson_analysis::{Analysis, Histogram, Results};
//! use diboson_framework::{Estimate, Event, Observer, Process, Setup};
//!
//! let weight_names = ["heavier".to_owned()];
//! let setup = Setup::new(200.0, Process::default());
//! let mut analysis = Analysis::new(Histogram::default_set(), setup, &weight_names)?;
//! let mut total = analysis.sums().clone();
//!
//! // What a run does for each block:
//! let mut event = Event::default();
//! event.weights = vec![1.0, 1.1];
//! analysis.fill(&[event])?;
//! analysis.add_to(&mut total)?;
//!
//! // At the end:
//! let cross_section = Estimate { value: 17.0, error: 0.1 };
//! let summary = serde_json::json!({
//!     "cross_section_pb": cross_section,
//!     "weights": {"heavier": {"value": 18.7, "error": 0.1}},
//!     "events": 1,
//!     "settings": {},
//!     "histograms": Results::new(total, cross_section),
//! });
//! assert!(diboson_analysis::yoda(&summary)?.contains("/diboson/w_mass[heavier]"));
//! assert!(diboson_analysis::report(&summary)?.contains("<svg"));
//! # Ok::<(), diboson_framework::Error>(())
//! ```

mod durham;
mod histograms;
mod in_order;
mod labels;
mod observables;
pub mod pictures;
mod summary;
mod view;
mod w_pair;
mod yoda;

pub use histograms::{Analysis, Bins, Distribution, EventWeights, Histogram, Results, Sums};
pub use observables::{Axis, Observable};
pub use pictures::report;
pub use summary::RunSummary;
pub use view::{Decay, Fermion, View};
pub use yoda::yoda;
