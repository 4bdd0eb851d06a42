//! Afterburners that turn the fermions of a hard process into the particles that a detector sees.
//!
//! They work on the general event record and know no process. In a card they run in this order:
//!
//! | table | `type` | part |
//! | --- | --- | --- |
//! | `decay_photons` | `"exponentiated"` | [`ExponentiatedPhotons`] |
//! | `decay_photons` | `"fixed-order"` | [`FixedOrderPhotons`] |
//! | `tau_decays` | `"currents"` | [`TauDecays`] |
//! | `hadronisation` | `"strings"` | [`Strings`] |
//! | `hadronisation` | `"external"` | [`ExternalHadronisation`] |
//! | `luminous_region` | `"gaussian"` | [`LuminousRegion`] |
//! | `decay_limit` | `"cylinder"` | [`DecayLimit`] |
//!
//! [`Strings`] has a part of its own, a [`Reconnection`].
//!
//! ```
//! use diboson_afterburners::Strings;
//! use diboson_framework::math::FourVector;
//! use diboson_framework::{Afterburner, Event, Particle, Random};
//!
//! let mut event = Event::default();
//! for (id, z, colour) in [(2, 40.0, [501, 0]), (-1, -40.0, [0, 501])] {
//!     let mut quark = Particle::new(id, FourVector::new(40.0, 0.0, 0.0, z), 0.0, 0..0);
//!     quark.colour = colour;
//!     event.particles.push(quark);
//! }
//! Strings::default().apply(&mut event, &mut Random::from_seed(1))?;
//!
//! let energy: f64 = event.final_particles().map(|particle| particle.momentum.e).sum();
//! assert!((energy - 80.0).abs() < 1e-9);
//! assert!(event.final_particles().all(|particle| particle.colour == [0, 0]));
//! # Ok::<(), diboson_framework::Error>(())
//! ```

mod antenna;
mod codes;
mod decay_limit;
mod hadronisation;
mod kinematics;
mod luminous_region;
mod particle_data;
mod phase_space;
mod photons;
mod recoil;
mod record;
mod tau;

pub use decay_limit::DecayLimit;
pub use hadronisation::{
    BoseEinstein, ColourSystem, CrossingLines, ExternalHadronisation, OverlappingTubes, Reconnection,
    StringPiece, Strings,
};
pub use luminous_region::LuminousRegion;
pub use photons::{ExponentiatedPhotons, FixedOrderPhotons};
// The kernel of `diboson-nlo` draws its photons with these. They are no part of the released interface.
pub use tau::TauDecays;
#[doc(hidden)]
pub use {kinematics::Body, photons::Radiator};
