//! The keys of the W-pair model that some of its settings leave without an effect.

use diboson_electroweak::{Scheme, WidthScheme};
use diboson_framework::{Drawn, Setup, pdg};

use crate::channels::{CHANNELS, ChannelSet};
use crate::{Branching, Model};

impl Model {
    /// Tells `setup` what is ignored whatever the final states are.
    pub(crate) fn declare_ignored_keys(&self, setup: &mut Setup) {
        let parameters = self.parameters;
        let mut ignore_if = |condition: bool, paths: &[&str], reason| {
            paths.iter().filter(|_| condition).for_each(|&path| setup.ignores(path, reason));
        };
        let branching = self.decays.branching;
        ignore_if(
            branching != Branching::Input,
            &["decays.ratios"],
            "only decays.branching = \"input\" reads the ratios",
        );
        ignore_if(
            branching != Branching::Ckm,
            &["decays.ckm"],
            "only decays.branching = \"ckm\" reads the matrix",
        );
        ignore_if(
            parameters.scheme != Scheme::Lep2,
            &["parameters.inverse_alpha_w"],
            "only parameters.scheme = \"lep2\" reads it",
        );
        ignore_if(
            self.one_loop.is_off(),
            &["parameters.m_h", "parameters.m_t"],
            "only the one-loop correction has the Higgs boson and the top quark, and it is off",
        );
        ignore_if(
            true,
            &["parameters.width_h"],
            "only the four-fermion model with fermions = \"massive\" makes Higgs bosons",
        );
        ignore_if(
            parameters.z_propagator == WidthScheme::Zero,
            &["parameters.width_z"],
            "parameters.z_propagator is \"zero\"",
        );
        ignore_if(
            parameters.scheme == Scheme::Alpha && self.has_own_width(),
            &["parameters.g_mu"],
            "the scheme is \"alpha\", and the W width is an input",
        );
        ignore_if(
            branching == Branching::Input
                && self.has_own_width()
                && self.decays.hold != crate::Hold::Couplings,
            &["parameters.alpha_s"],
            "the branching ratios and the W width are inputs",
        );

        let radiates = !self.isr.is_off() || !self.w_radiation.is_off();
        let needs_alpha = radiates || !self.coulomb.is_off() || !self.one_loop.is_off();
        let has_transverse_photons =
            !self.w_radiation.is_off() || !matches!(self.isr.drawn(), Drawn::Nothing | Drawn::Collinear);
        ignore_if(self.isr.is_off(), &["qed.max_energy_loss"], "the beams do not radiate");
        ignore_if(!radiates, &["qed.soft_cut"], "neither the beams nor the W pair radiate");
        ignore_if(
            !needs_alpha && parameters.scheme != Scheme::Alpha,
            &["qed.inverse_alpha"],
            "there are no photons",
        );
        ignore_if(
            !has_transverse_photons,
            &["reduction"],
            "without transverse photons, all reductions agree",
        );

        // An inclusive W is normalised to the sum of all channels.
        let has_inclusive_w = self.decays.sets().contains(&ChannelSet::ALL);
        let open = self.decays.open_pairs().concat();
        for (_, name, codes) in CHANNELS.into_iter().filter(|_| !has_inclusive_w) {
            let paths = [format!("decays.ratios.{name}"), format!("decays.ckm.{name}")];
            ignore_if(!open.contains(&codes), &[&paths[0], &paths[1]], "no W decays in that channel");
        }
    }

    /// Tells `setup` which masses and cuts concern no particle of its final states.
    pub fn declare_keys_of_absent_particles(&self, setup: &mut Setup) {
        // The table of the masses has the fermions in this order.
        let fermions = pdg::DOUBLETS.into_iter().flatten().filter(|&id| id != pdg::TOP);
        for (fermion, (name, _)) in fermions.zip(self.decays.masses.entries()) {
            if !setup.process.has_outgoing(|id| id.abs() == fermion) {
                setup.ignores(format!("decays.masses.{name}"), "no final state has that fermion");
            }
        }
        let states = setup.process.final_states.iter();
        let most_leptons =
            states.map(|state| state.ids().filter(|&id| pdg::is_charged_lepton(id)).count()).max();
        if most_leptons < Some(1) {
            setup.ignores("cuts.max_abs_cos_lepton", "no final state has a charged lepton");
            setup.ignores("cuts.min_energy_lepton", "no final state has a charged lepton");
        }
        if most_leptons < Some(2) {
            setup.ignores("cuts.min_mass_lepton_pair", "no final state has two charged leptons");
        }
    }
}
