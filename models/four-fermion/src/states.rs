//! The amplitudes of all final states of a process, as the parts share them.

use std::sync::Arc;

use diboson_framework::{Result, Setup};
use diboson_ww::parts::Cuts;

use crate::poles::{Pole, require_cuts};
use crate::{Amplitude, Diagrams, Flavours, Vertices};

/// An amplitude with the poles that the cuts keep it from.
#[derive(Clone, Debug)]
pub(crate) struct State {
    pub amplitude: Amplitude,
    pub poles: Vec<Pole>,
}

/// What the model provides to its parts: one [`State`] for each final state of the process.
#[derive(Clone, Debug, Default)]
pub(crate) struct States {
    /// With the chosen diagrams.
    pub chosen: Arc<[State]>,
    /// With the W-pair diagrams alone, if every state has them.
    pub w_pair: Option<Arc<[State]>>,
}

impl States {
    /// Builds the amplitudes, and refuses one that diverges under the cuts of `setup`.
    pub fn new(
        vertices: &Vertices,
        flavours: &[Flavours],
        diagrams: Diagrams,
        setup: &Setup,
    ) -> Result<Self> {
        let cuts: Cuts = setup.get().cloned().unwrap_or_default();
        let build = |diagrams| -> Result<Arc<[State]>> {
            let amplitudes = flavours.iter().map(|&flavours| {
                Ok(Amplitude::new(vertices, flavours, diagrams)?.with_beams(*setup.require()?))
            });
            let amplitudes = amplitudes.collect::<Result<Vec<_>>>()?;
            require_cuts(&amplitudes, &cuts)?;
            Ok(amplitudes
                .into_iter()
                .map(|amplitude| State { poles: Pole::all(&amplitude, &cuts), amplitude })
                .collect())
        };
        let chosen = build(diagrams)?;
        let ww_like = flavours.iter().all(|flavours| flavours.is_ww_like());
        Ok(Self { chosen, w_pair: ww_like.then(|| build(Diagrams::WPair)).transpose()? })
    }
}
