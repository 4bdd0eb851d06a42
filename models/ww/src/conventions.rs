//! Telling the user what the masses and the width of a card mean.

use diboson_electroweak::{Electroweak, MassConvention, Parameters, WidthScheme};
use diboson_framework::{Result, Setup};

use crate::{Branching, Model};

impl Model {
    /// Whether the W width is an input, and not computed.
    pub(crate) fn has_own_width(&self) -> bool {
        self.parameters.width_w > 0.0 && (self.decays.free_width || self.decays.branching != Branching::Ckm)
    }

    /// The setting that states the W width in use, in the card's convention. Γ/M is the same in every convention.
    pub fn width_as_setting(&self) -> Result<String> {
        let used = self.electroweak()?.input;
        Ok(format!("parameters.width_w={:e}", used.width_w * (self.parameters.m_w / used.m_w)))
    }

    /// The convention in which the card has given M_W.
    pub(crate) fn mass_convention(&self) -> &'static str {
        match (self.parameters.mass_convention, self.parameters.w_propagator) {
            (MassConvention::RunningWidth, _) | (MassConvention::Propagator, WidthScheme::Running) => {
                "running width, as LEP and the PDG give it"
            }
            _ => "fixed width, which is 27 MeV below LEP's and the PDG's for the same W",
        }
    }

    pub(crate) fn note_conventions(&self, electroweak: &Electroweak, setup: &mut Setup) {
        let given = self.parameters;
        let paper = Parameters::default();
        if given.m_w == paper.m_w || given.m_h == paper.m_h {
            setup.note(format!(
                "M_W or M_H is that of the YFSWW3 paper of 2001 ({} and {} GeV); inputs = \"pdg-2026\" has today's values",
                paper.m_w, paper.m_h
            ));
        }
        if (electroweak.input.m_w, electroweak.input.m_z) != (given.m_w, given.m_z) {
            setup.note(format!(
                "the masses and widths of W and Z are given for a {}, and are converted for the propagators",
                self.mass_convention().split(',').next().unwrap_or_default()
            ));
        }
        if self.has_own_width() {
            setup.note(format!(
                "Γ_W is an input at fixed {}; `decays.hold` chooses that",
                self.decays.hold.name()
            ));
        } else if given.width_w > 0.0 && given.width_w != electroweak.input.width_w {
            setup.warn(format!(
                "the W width of {} GeV (entry 7) is overridden by the computed {:.8} GeV, as decays.branching = \"ckm\" \
                 (entry 1021 = 2) requires; to keep it, set decays.free_width = true, or choose \"no-mixing\" (0) or \"input\" (1)",
                given.width_w, electroweak.input.width_w
            ));
        }
    }
}
