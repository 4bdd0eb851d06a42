//! The radiation of states in which an electron exchanges a photon and flies on.

use diboson_electroweak::Electroweak;
use diboson_framework::math::FourVector;
use diboson_framework::pdg::{ELECTRON, ELECTRON_NEUTRINO};
use diboson_framework::{Drawn, Point, Reducer, Result, Setup, Stage, Trial};
use diboson_nlo::Matching;
use diboson_ww::parts::Hemispheres;
use diboson_yfs::{Parent, ScreenedPhotons, Screening};
use serde::{Deserialize, Serialize};

use crate::legs::BEAMS;
use crate::states::State;
use crate::{ForwardRadiation, Model};

/// Beyond this 1 − cos θ from the beam, or 8°, nearly every electron of a WW-like state comes from a W.
const FORWARD: f64 = 0.01;

impl State {
    /// Whether an exchanged photon makes a part of its cross section for which ISR at the scale s would be wrong.
    pub(crate) fn has_forward_electron(&self) -> bool {
        let exchanges_photon = self.amplitude.diagrams().iter().flatten().any(|line| {
            let is_spacelike = line.legs & BEAMS != 0 && line.legs & BEAMS != BEAMS;
            is_spacelike && line.boson.is_some_and(|boson| boson.mass == 0.0)
        });
        let is_cut_away = self.w_pair.is_some() && !self.is_massive && !self.comes_close_to_a_beam();
        exchanges_photon && !is_cut_away
    }

    fn comes_close_to_a_beam(&self) -> bool {
        self.is_massive || self.poles.iter().any(|pole| pole.legs & BEAMS != 0 && pole.distance < FORWARD)
    }
}

impl Model {
    /// Provides the [`Screening`] if one of the `states` needs it.
    pub(crate) fn provide_screening(&self, states: &[State], electroweak: &Electroweak, setup: &mut Setup) {
        if self.options.is_complete() {
            return;
        }
        if !states.iter().any(State::has_forward_electron) {
            setup.ignores(
                "forward_radiation",
                "no electron of these states flies on after exchanging a photon",
            );
            return;
        }
        let has_yfs_photons = self.shared.isr.drawn() == Drawn::beams();
        let is_screened = has_yfs_photons && self.options.forward_radiation == ForwardRadiation::Screened;
        if is_screened {
            setup.ignores("reduction", "with screened radiation, each beam is reduced by its own hemisphere");
        } else if !has_yfs_photons {
            setup.ignores("forward_radiation", "only YFS photons from the beams can be screened");
        }
        let input = electroweak.input;
        let parents = vec![
            Parent::new(-ELECTRON_NEUTRINO, input.m_w, input.width_w),
            Parent::new(-ELECTRON, input.m_z, input.width_z),
            Parent::new(-ELECTRON, 0.0, 0.0),
        ];
        setup.provide(Screening::new(&setup.process, parents, self.shared.qed, is_screened));
    }
}

/// Warns if the beams radiate at the scale s although an electron of these `states` can come close to one of them.
pub(crate) fn warn_of_forward_electrons(states: &[State], reader: &str, setup: &mut Setup) {
    let is_forward = |state: &State| state.has_forward_electron() && state.comes_close_to_a_beam();
    if !states.iter().any(is_forward) || setup.get::<ScreenedPhotons>().is_some() {
        return;
    }
    // The complete correction has a warning of its own.
    if setup.get::<Matching>().is_some() {
        return;
    }
    let drawn = setup.drawn(Stage::Initial, reader);
    if drawn == Drawn::beams() {
        setup.warn(
            "an electron that exchanges a photon can come within 8° of the beam. YFS photons at the scale s are wrong for \
             it, and behind a cut on its angle they can give several times the true cross section. The four-fermion model \
             has the right ones, with isr.type = \"yfs-beams\" and forward_radiation = \"screened\"",
        );
    } else if drawn == Drawn::Collinear && states.iter().any(|state| state.is_massive) {
        setup.warn(
            "collinear ISR has the scale s, which is too large for an electron that flies on. That part of the cross \
             section is off by some per cent; isr.type = \"yfs-beams\" has the scale |t|",
        );
    }
}

/// The chosen reduction, or [`Hemispheres`] if the photons are screened. Any other would let the photons of one beam
/// deflect the electron that the other has become.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Reduction {
    pub chosen: Box<dyn Reducer>,
}

#[typetag::serde(name = "four-fermion-reduction")]
impl Reducer for Reduction {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        if Screening::of_photons(setup).is_some() {
            self.chosen = Box::<Hemispheres>::default();
        }
        self.chosen.prepare(setup).map_err(|error| error.in_part(self.chosen.typetag_name()))
    }
    fn reduce(&self, point: &mut Point) -> bool {
        self.chosen.reduce(point)
    }
    fn reduce_batch(&self, trials: &mut [Trial]) {
        self.chosen.reduce_batch(trials);
    }
    fn axes(&self, point: &Point) -> Option<[FourVector; 3]> {
        self.chosen.axes(point)
    }
    fn puts_on_shell(&self) -> bool {
        self.chosen.puts_on_shell()
    }
}
