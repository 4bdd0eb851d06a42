//! The core of diboson: everything in a Monte Carlo generator that knows no physics process.
//!
//! A generator is an assembly of parts. An event passes them in this order:
//!
//! | trait | job |
//! | --- | --- |
//! | [`BeamSpectrum`] | the energies with which the beams meet |
//! | [`RadiationKernel`] | photons off a dipole, with their density and form factor |
//! | [`PhaseSpaceSampler`] | the unit hypercube → momenta and their density |
//! | [`Reducer`] | an event with photons → the kinematics that an amplitude is defined on |
//! | [`Weight`] | kinematics → a factor of the cross section |
//! | [`Afterburner`] | changes an accepted event, and keeps its weight and total momentum |
//!
//! Each trait has a runnable example of a new part. An [`Assembly`] lists the parts, and a [`Generator`]
//! runs it. A [`PhysicsModel`] makes an assembly from the tables of a card. The documentation of `diboson-samplers` builds a whole generator in thirty lines.

pub mod choice;
mod drawn;
mod error;
mod event;
mod files;
mod generator;
mod hard_process;
pub mod math;
mod model;
mod parts;
pub mod pdg;
mod point;
mod process;
mod random;
mod reading;
mod run;
mod select;
mod setup;

pub use choice::Choice;
pub use drawn::{Charge, Drawn, Stage};
pub use error::{Error, Result};
pub use event::{Event, Origin, Particle, Status};
#[doc(hidden)]
pub use files::RegisteredFormat;
pub use files::{
    BlockEncoder, BlockSink, Conventions, EventCopier, EventFile, EventFormat, EventInput, EventReader,
    EventSource, EventWriter, FileHeader, FormatReader, PendingFile, discard_unfinished_outputs,
    is_standard_output, is_stream,
};
pub use generator::{AdaptiveGrid, Assembly, Exact, Generator, Prediction, Variant, Weighting};
pub use hard_process::HardProcess;
#[doc(hidden)]
pub use inventory;
pub use model::{
    Cell, Change, Comparison, Family, FittedMass, FreeWidth, Kind, ModelInfo, PhysicsModel, Section, Slot,
};
pub use parts::{
    Afterburner, BeamSpectrum, CHUNK, Factors, GaussianSpread, Inputs, Off, PartInfo, PhaseSpaceSampler,
    RadiationKernel, Reducer, RestFrame, Shared, Weight, guides, weigh_in_lanes,
};
pub use point::{Draw, Point, Reduced, Trial};
pub use process::{FinalState, Pole, Process, Resonance};
pub use random::{Algorithm, Random};
pub use run::{
    CardMeaning, Ending, Estimate, EventStream, Job, Journal, Observer, RunOptions, Shard, ShardFiles,
    ShardRecord, Summary, Tail,
};
pub use select::{Selection, WrittenOrder};
pub use setup::{Remark, Setup};
