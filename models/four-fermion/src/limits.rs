//! What each mode of the model cannot do, and what it says about that.

use diboson_electroweak::Electroweak;
use diboson_framework::pdg::{BOTTOM, CHARM, DOWN, ELECTRON, MUON, STRANGE, TAU, UP, is_neutrino};
use diboson_framework::{Change, Error, Result, Setup};

use crate::flavours::name_of;
use crate::{Diagrams, Flavours, Model, PhotonCoupling};

/// From so many Z widths below the threshold of ZH on, it can be a per cent of a state's cross section.
const WIDTHS_BELOW_THRESHOLD: f64 = 4.0;
/// Beyond so many widths from the Higgs peak, there are too few events to carry another.
const WIDTHS_FROM_PEAK: f64 = 3.0;

impl Flavours {
    /// Whether it has a pair of one of these fermions with its antiparticle.
    pub(crate) fn has_pair_of(self, fermions: &[i32]) -> bool {
        fermions.iter().any(|&id| self.ids().contains(&id) && self.ids().contains(&-id))
    }
}

impl Model {
    /// Refuses to be a weight on events that were drawn with other masses, other photons or another Higgs peak.
    pub(crate) fn require_the_same_events(&self, change: &Change) -> Result<()> {
        let has_changed = |key: &str| change.keys.iter().any(|changed| changed == key);
        // Against the W-pair model, every key of this one counts as changed.
        let other_draws = if has_changed("model") {
            self.options.is_massive().then_some("fermions")
        } else {
            ["fermions", "forward_radiation"].into_iter().find(|key| has_changed(key))
        };
        if let Some(key) = other_draws {
            return Err(Error::setting(key, "changes which events are drawn"));
        }
        if !self.options.is_massive() {
            return Ok(());
        }
        let shows_higgs =
            |state: &Flavours| state.has_pair_of(&[BOTTOM, CHARM, TAU, MUON]) && !state.is_ww_like();
        let old_mass = change.base_setup.require::<Electroweak>()?.input.m_h;
        let shift = (self.shared.parameters.m_h - old_mass).abs();
        if shift > WIDTHS_FROM_PEAK * self.higgs()?.width() && self.flavours()?.iter().any(shows_higgs) {
            return Err(Error::setting(
                "parameters.m_h",
                "moves the Higgs peak to where there are no events",
            ));
        }
        Ok(())
    }

    /// Refuses what needs masses, and warns where the Higgs boson is missed.
    pub(crate) fn check_massless(&self, flavours: &[Flavours], setup: &mut Setup) -> Result<()> {
        let options = &self.options;
        let needs_masses = "unless fermions = \"massive\"";
        Error::check("quark_mixing", true, !options.quark_mixing, format!("false, {needs_masses}"))?;
        let is_fixed = options.photon_coupling == PhotonCoupling::Fixed;
        Error::check("photon_coupling", "\"running\"", is_fixed, format!("\"fixed\", {needs_masses}"))?;

        // Beside a W pair, the Higgs boson is below half a per cent.
        let misses_higgs =
            |state: &&Flavours| state.has_pair_of(&[BOTTOM, CHARM, TAU]) && !state.is_ww_like();
        let input = self.shared.electroweak()?.input;
        let is_open = setup.sqrt_s > input.m_h + input.m_z - WIDTHS_BELOW_THRESHOLD * input.width_z;
        if let Some(state) = flavours.iter().find(misses_higgs).filter(|_| is_open) {
            setup.warn(format!(
                "massless fermions have no Higgs boson, so the state {state} lacks ZH, which is open at this energy for \
                 M_H = {} GeV: fermions = \"massive\" has it",
                input.m_h
            ));
        }
        Ok(())
    }

    /// Refuses masses with which a state diverges or breaks the Ward identity, and says what cannot be trusted.
    pub(crate) fn check_massive(&self, flavours: &[Flavours], setup: &mut Setup) -> Result<()> {
        let (decays, beam_mass) = (&self.shared.decays, self.shared.qed.electron_mass);
        let allowed =
            format!("that of the beams, `qed.electron_mass` = {beam_mass} GeV, with fermions = \"massive\"");
        Error::check("decays.masses.e", decays.masses.e, decays.masses.e == beam_mass, allowed)?;
        for id in flavours.iter().flat_map(|state| state.ids()).map(i32::abs) {
            let mass = decays.particle(id, 0).mass;
            let key = format!("decays.masses.{}", name_of(id).trim_end_matches('-'));
            let allowed = "positive with fermions = \"massive\", since it keeps the state finite";
            Error::check(&key, mass, mass > 0.0 || is_neutrino(id), allowed)?;
        }
        if self.options.diagrams != Diagrams::All {
            return Ok(());
        }
        if let Some(warning) = self.higgs()?.warning() {
            setup.warn(warning);
        }
        if flavours.iter().any(|state| state.has_pair_of(&[DOWN, UP, STRANGE])) {
            let is_dominant = flavours
                .iter()
                .any(|state| state.has_pair_of(&[DOWN, UP, STRANGE]) && state.has_pair_of(&[ELECTRON]));
            let share = if is_dominant { "; without a cut, they are nearly all of e⁺e⁻qq̄" } else { "" };
            setup.note(format!(
                "light quarks are free particles here, so pairs below about 3 GeV give only the order of magnitude of \
                 the hadrons' cross section{share}"
            ));
        }
        Ok(())
    }
}
