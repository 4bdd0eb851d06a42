//! The amplitudes of all final states of a process, as the parts share them.

use std::sync::Arc;

use diboson_amplitudes::Theory;
use diboson_framework::{Family, Result, Setup};
use diboson_ww::parts::{Cuts, EveryDiagram};

use crate::amplitude::Diagram;
use crate::forward::warn_of_forward_electrons;
use crate::legs::{BEAMS, FINAL};
use crate::poles::{Pole, require_cuts};
use crate::{Amplitude, Diagrams, Flavours};

/// The amplitudes of one final state.
#[derive(Clone, Debug)]
pub(crate) struct State {
    pub amplitude: Amplitude,
    /// Whether the amplitude has masses. If not, the cuts must keep it from its `poles`.
    pub is_massive: bool,
    pub poles: Vec<Pole>,
    /// The same with the W-pair diagrams alone, if it has them.
    pub w_pair: Option<Box<State>>,
}

/// Whether a photon, a Z or a gluon of `diagram` has a peak in the final state. A sampler of W pairs knows none.
pub(crate) fn has_neutral_peak(diagram: &Diagram) -> bool {
    diagram.iter().any(|line| {
        let is_neutral = line.boson.is_some_and(|boson| boson.id == boson.antiparticle);
        // The line on which the beams annihilate has the same mass at every point.
        is_neutral && line.legs != BEAMS && line.legs != FINAL
    })
}

impl State {
    pub fn has_neutral_peaks(&self) -> bool {
        self.amplitude.diagrams().iter().any(has_neutral_peak)
    }
}

/// Warns where the `states` of the weight called `reader` will give a number that cannot be trusted.
pub(crate) fn warn_of_limits(states: &[State], reader: &str, setup: &mut Setup) {
    warn_of_forward_electrons(states, reader, setup);
    let on_w_pairs =
        setup.get::<Family>().is_some_and(|family| family.base().get::<EveryDiagram>().is_none());
    if on_w_pairs && states.iter().any(State::has_neutral_peaks) {
        setup.warn(
            "the events follow the W-pair diagrams, and hardly reach the photon and Z peaks of the other diagrams. The \
             states with such peaks come out too low, by more than their error: generate them with all diagrams",
        );
    }
}

/// The [`Setup`] has this once the sampler has channels for the narrow peaks of massive amplitudes.
pub(crate) struct NarrowChannels;

/// Warns if the sampler has none. It could miss a Higgs peak so wholly that no weight would show it.
pub(crate) fn warn_of_missed_peaks(states: &[State], setup: &mut Setup) {
    let has_narrow_peaks = |state: &State| state.is_massive && state.has_neutral_peaks();
    if states.iter().any(has_narrow_peaks) && setup.get::<NarrowChannels>().is_none() {
        setup.warn(
            "massive fermions have peaks at zero angle, at each pair's threshold and at the Higgs mass. A sampler that \
             misses them gives too low a cross section with too small an error; sampler.type = \"diagrams\" follows them",
        );
    }
}

/// What the model provides to its parts.
#[derive(Clone, Debug, Default)]
pub(crate) struct States {
    /// One for each final state of the process, with the chosen diagrams.
    pub chosen: Arc<[State]>,
    /// The same without the operators of dimension six, if there are any.
    pub standard: Option<Arc<[State]>>,
    /// Whether their peaks are too narrow or too unlike for one grid.
    pub need_training: bool,
}

impl States {
    /// Builds massless amplitudes, and refuses one that diverges under the cuts of `setup`.
    pub fn massless(
        theory: &Theory,
        flavours: &[Flavours],
        diagrams: Diagrams,
        setup: &Setup,
    ) -> Result<Self> {
        let cuts: Cuts = setup.get().cloned().unwrap_or_default();
        let states = Self::new(flavours, diagrams, |flavours, diagrams| {
            let amplitude = Amplitude::massless(theory, flavours, diagrams)?.with_beams(*setup.require()?);
            Ok(State { poles: Pole::all(&amplitude, &cuts), amplitude, is_massive: false, w_pair: None })
        })?;
        require_cuts(&states.chosen)?;
        Ok(states)
    }

    /// Builds amplitudes with the masses of the `theory`.
    pub fn massive(
        theory: &Theory,
        flavours: &[Flavours],
        diagrams: Diagrams,
        setup: &Setup,
    ) -> Result<Self> {
        let states = Self::new(flavours, diagrams, |flavours, diagrams| {
            let amplitude = Amplitude::massive(theory, flavours, diagrams)?.with_beams(*setup.require()?);
            Ok(State { amplitude, is_massive: true, poles: Vec::new(), w_pair: None })
        })?;
        Ok(Self { need_training: true, ..states })
    }

    fn new(
        flavours: &[Flavours],
        diagrams: Diagrams,
        build: impl Fn(Flavours, Diagrams) -> Result<State>,
    ) -> Result<Self> {
        let mut chosen = Vec::new();
        for &flavours in flavours {
            let mut state = build(flavours, diagrams)?;
            if flavours.is_in_w_pair_order() {
                state.w_pair = Some(Box::new(build(flavours, Diagrams::WPair)?));
            }
            chosen.push(state);
        }
        Ok(Self { chosen: chosen.into(), standard: None, need_training: false })
    }

    /// Whether any of them has the W-pair diagrams.
    pub fn has_w_pair(&self) -> bool {
        self.chosen.iter().any(|state| state.w_pair.is_some())
    }
}
