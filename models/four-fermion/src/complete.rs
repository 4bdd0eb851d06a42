//! What `corrections = "complete"` needs of the model, and what it cannot do.

use diboson_electroweak::{Electroweak, Scheme};
use diboson_framework::{Assembly, Comparison, Drawn, Error, Result, Setup};
use diboson_nlo::Matching;
use diboson_yfs::Coherence;

use crate::flavours::COLOURS;
use crate::parts::OperatorTerms;
use crate::states::State;
use crate::{Diagrams, Flavours, Model, Widths};

/// The slots whose parts the complete correction replaces.
const REPLACED: [&str; 4] = ["coulomb", "interference", "hard_photon", "one_loop"];

/// The rows for `compare` that only the complete correction has.
const COMPARISONS: [Comparison; 5] = [
    Comparison::new("matching_real_photon", "matching.coupling=real-photon")
        .uncertainty_of("coupling of the loop"),
    Comparison::new("matching_g_mu", "matching.coupling=g-mu").uncertainty_of("coupling of the loop"),
    Comparison::new("matching_multiplied", "matching.residuals=multiplied")
        .uncertainty_of("ISR times the loop"),
    Comparison::new("matching_added", "matching.residuals=added").uncertainty_of("ISR times the loop"),
    Comparison::new("coulomb_second_order", "weights.coulomb_2.type=second-order-coulomb")
        .uncertainty_of("Coulomb term"),
];

/// Three lepton pairs, and two quark pairs with the factor `qcd`.
fn lowest_order_channels(qcd: f64) -> f64 {
    3.0 + 2.0 * COLOURS * qcd
}

impl Model {
    /// Γ_W over the lowest-order width into one pair of leptons, with the factor `qcd` for quarks.
    pub(crate) fn channels(&self, electroweak: &Electroweak, qcd: f64) -> Result<f64> {
        if self.options.is_complete() {
            return self.options.matching.channels(electroweak, &self.shared.qed, qcd);
        }
        Ok(lowest_order_channels(qcd))
    }

    pub(crate) fn with_complete_corrections(&self) -> Assembly {
        let mut assembly = Matching::assembly(&self.shared, self.options.loop_share);
        if self.options.smeft.is_used() {
            OperatorTerms::add_to(&mut assembly.main.weights);
            assembly.main.exact.iter_mut().for_each(|exact| OperatorTerms::add_to(&mut exact.weights));
        }
        assembly
    }

    /// The relative correction to a computed W width.
    pub(crate) fn width_correction(&self) -> Result<f64> {
        if !self.options.is_complete() {
            return Ok(0.0);
        }
        let qcd = self.shared.parameters.qcd_quark_factor();
        Ok(self.channels(&self.shared.electroweak()?, qcd)? / lowest_order_channels(qcd) - 1.0)
    }

    /// Replaces the W pair's rows for `compare` by those of the matching.
    pub(crate) fn compare_matchings(&self, comparisons: &mut Vec<Comparison>) {
        if self.options.is_complete() {
            let is_of_beams =
                |changes: &str| changes.starts_with("residuals.") || changes.starts_with("reduction.");
            comparisons.retain(|row| is_of_beams(row.changes) || row.changes.starts_with("hadronisation."));
            comparisons.extend(COMPARISONS);
        }
    }

    /// The line of the report that says which of the listed parts are not used.
    pub(crate) fn replaced_parts(&self) -> Option<(String, String)> {
        let parts = [&REPLACED[..], &["decay_photons"]].concat().join(", ");
        self.options.is_complete().then(|| ("replaced by the complete correction".into(), parts))
    }

    /// Refuses the settings for which the complete correction has no meaning.
    pub(crate) fn check_complete(&self, flavours: &[Flavours]) -> Result<()> {
        let options = &self.options;
        let require = |holds: bool, key: &str, value: &str, reason: &str| match holds {
            true => Ok(()),
            false => {
                Err(Error::setting(key, format!("must be {value} with corrections = \"complete\": {reason}")))
            }
        };
        let share = options.loop_share;
        Error::check("loop_share", share, share > 0.0 && share <= 1.0, "above 0 and at most 1")?;
        let massless = "the loop has massless fermions, so it is not valid for an electron in the beam pipe or a light pair";
        require(!options.is_massive(), "fermions", "\"massless\"", massless)?;
        require(
            options.diagrams == Diagrams::All,
            "diagrams",
            "\"all\"",
            "the loop corrects all of them together",
        )?;
        require(!options.gluon_exchange, "gluon_exchange", "false", "the loop has no gluons")?;
        require(
            options.widths == Widths::ComplexMass,
            "widths",
            "\"complex-mass\"",
            "the loop is renormalised so",
        )?;
        let scheme = self.shared.parameters.scheme;
        require(scheme == Scheme::GMu, "parameters.scheme", "\"g-mu\"", "the loop is renormalised so")?;
        let has_yfs_photons = self.shared.isr.drawn() == Drawn::beams();
        require(
            has_yfs_photons,
            "isr.type",
            "\"yfs-beams\"",
            "the loop is finite only together with those photons",
        )?;
        match flavours.iter().find(|state| !state.is_in_w_pair_order()) {
            Some(state) => {
                let reason = format!("its photons are those of two W bosons, and none decay into {state}");
                require(false, "final_state", "that of a W pair", &reason)
            }
            None => Ok(()),
        }
    }

    /// Gives `setup` the matching, and says what has no effect or cannot be trusted.
    pub(crate) fn provide_matching(&self, states: &[State], setup: &mut Setup) {
        if !self.options.is_complete() {
            for path in ["loop_share", "matching"] {
                setup.ignores(path, "it takes corrections = \"complete\"");
            }
            return;
        }
        setup.provide(self.options.matching);
        // The beams draw more photons where the W bosons radiate too, which narrows the weights at high energy.
        setup.provide(Coherence::OfBeamPhotons);
        setup.note("the W decays radiate before the weights, so the events have those photons whatever `decay_photons` is");
        for path in REPLACED.into_iter().chain(["combination"]) {
            setup.ignores(path, "the complete correction replaces those of the W pair");
        }
        setup.ignores("forward_radiation", "the complete correction is matched to unscreened photons");
        for path in ["parameters.m_h", "parameters.m_t", "qed.inverse_alpha"] {
            setup.reads(path);
        }
        if states.iter().any(State::has_forward_electron) {
            setup.warn(
                "an electron can come within 8° of the beam. The complete correction is exact there at first order only: \
                 its higher orders radiate at the scale s, where |t| would be right. Keep `cuts.max_abs_cos_lepton` at \
                 0.99 or below, or take fermions = \"massive\" with corrections = \"pole\"",
            );
        }
    }
}
