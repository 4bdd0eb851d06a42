//! The W-pair model as an assembly of parts.

use std::collections::BTreeMap;

use diboson_electroweak::{Couplings, Electroweak, Parameters};
use diboson_framework::pdg::{ELECTRON, W_PLUS, Z};
use diboson_framework::{
    Assembly, BeamSpectrum, Drawn, Off, PhaseSpaceSampler, Pole, Prediction, Process, RadiationKernel,
    Reducer, Resonance, Result, Setup, Shared, Weight,
};
use diboson_yfs::{
    BeamRadiation, Coherence, Interference, IsrResiduals, PairRadiation, Qed, WithoutPairRadiation,
    undo_pair_radiation,
};
use serde::{Deserialize, Serialize};

use crate::parts::{
    BornWeight, Cc03Sampler, Cuts, EveryDiagram, ExactPhoton, FixedOrder, OffShell, OneLoopWeight, PureBoost,
    ResidualSum, ScreenedCoulomb,
};
use crate::{Beams, Branching, Decays};

/// The name of the parallel weight in which only the beams radiate.
const ISR_REFERENCE: &str = "isr_reference";

/// The [`Setup`] has this if the part in `cuts` is on, but does not say through [`Cuts`] what it removes.
pub(crate) struct UndeclaredCuts;

/// The parameters and the parts of the W-pair model. Each field is a table of the card.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Model {
    /// The beams.
    pub beams: Beams,
    /// The electroweak input.
    pub parameters: Parameters,
    /// The triple gauge couplings.
    pub couplings: Couplings,
    /// The constants and cuts of photon radiation.
    pub qed: Qed,
    /// The decay channels.
    pub decays: Decays,
    /// The energies of the beams.
    pub spectrum: Box<dyn BeamSpectrum>,
    /// The photons of the beams.
    pub isr: Box<dyn RadiationKernel>,
    /// The four fermions.
    pub sampler: Box<dyn PhaseSpaceSampler>,
    /// The photons of the W pair.
    pub w_radiation: Box<dyn RadiationKernel>,
    /// From an event with photons to one without.
    pub reduction: Box<dyn Reducer>,
    /// The variant of the leading-pole approximation.
    pub pole: Box<dyn Reducer>,
    /// The cuts on the fermions.
    pub cuts: Box<dyn Weight>,
    /// The lowest order.
    pub born: Box<dyn Weight>,
    /// The Coulomb factor.
    pub coulomb: Box<dyn Weight>,
    /// The residuals of the beams' photons.
    pub residuals: Box<dyn Weight>,
    /// The interference of the two kinds of photons.
    pub interference: Box<dyn Weight>,
    /// The exact residual of a photon; what it adds to one is added to the ISR residuals.
    pub hard_photon: Box<dyn Weight>,
    /// The non-leading one-loop correction, added in the same way.
    pub one_loop: Box<dyn Weight>,
    /// Further factors, under names of your choice. They also apply to every parallel weight.
    pub weights: BTreeMap<String, Box<dyn Weight>>,
}

impl Default for Model {
    fn default() -> Self {
        Self {
            beams: Beams::default(),
            parameters: Parameters::default(),
            couplings: Couplings::default(),
            qed: Qed::default(),
            decays: Decays::default(),
            spectrum: Box::new(Off {}),
            isr: Box::<BeamRadiation>::default(),
            sampler: Box::<Cc03Sampler>::default(),
            w_radiation: Box::<PairRadiation>::default(),
            reduction: Box::<PureBoost>::default(),
            pole: Box::<OffShell>::default(),
            cuts: Box::<Cuts>::default(),
            born: Box::<BornWeight>::default(),
            coulomb: Box::<ScreenedCoulomb>::default(),
            residuals: Box::<IsrResiduals>::default(),
            interference: Box::<Interference>::default(),
            hard_photon: Box::<ExactPhoton>::default(),
            one_loop: Box::<OneLoopWeight>::default(),
            weights: BTreeMap::new(),
        }
    }
}

impl Model {
    /// The electroweak parameters in use.
    pub fn electroweak(&self) -> Result<Electroweak> {
        self.qed.check()?;
        let as_given = self.parameters.resolve(self.qed.inverse_alpha)?;
        if self.decays.free_width || self.decays.branching != Branching::Ckm {
            return Ok(as_given);
        }
        let mut parameters = self.parameters;
        parameters.width_w = -1.0;
        parameters.resolve(self.qed.inverse_alpha)
    }

    /// Checks the parameters, and provides them to the parts: [`Electroweak`], [`Couplings`], [`Qed`],
    /// [`Polarisation`](diboson_electroweak::Polarisation) and, unless they are off, the [`Cuts`].
    pub fn setup(&self) -> Result<Setup> {
        let electroweak = self.electroweak()?;
        let mut process = Process::new(
            [ELECTRON, -ELECTRON],
            self.qed.electron_mass,
            self.decays.final_states(&electroweak)?,
        );
        process.resonances = vec![Resonance::new(-W_PLUS, 0..2), Resonance::new(W_PLUS, 2..4)];
        let input = electroweak.input;
        process.poles =
            vec![Pole::new(W_PLUS, input.m_w, input.width_w), Pole::new(Z, input.m_z, input.width_z)];
        process.crossing_angle = self.beams.checked_crossing_angle()?;
        let mut setup = Setup::new(self.beams.sqrt_s, process);
        self.check_energy(&electroweak, &mut setup)?;
        self.check_couplings(&electroweak, &mut setup)?;
        let qed = self.keep_off_poles(&electroweak, &mut setup)?;
        self.note_conventions(&electroweak, &mut setup);
        self.declare_ignored_keys(&mut setup);
        self.declare_keys_of_absent_particles(&mut setup);
        if self.has_all_diagrams() {
            setup.provide(EveryDiagram);
            if self.pole.puts_on_shell() {
                setup.warn("`pole.type` has no effect: with all diagrams there is no pole to choose, and the fermions stay as they are");
            }
        }
        if let Some(warning) = self.decays.warning(&electroweak) {
            setup.warn(warning);
        }
        let polarisation = self.beams.polarisation()?;
        if polarisation.electron * polarisation.positron == 1.0 {
            setup.note("beams of equal helicities make a W pair only after the exact hard photon has flipped one of them");
        }
        setup.provide(polarisation);
        setup.provide(electroweak);
        setup.provide(self.couplings);
        setup.provide(qed);
        if !self.interference.is_off() {
            let pair_radiates = self.w_radiation.drawn() == Drawn::resonances();
            setup.provide(if pair_radiates { Coherence::OfAllPhotons } else { Coherence::OfBeamPhotons });
        }
        self.cuts.clone().prepare(&mut setup).map_err(|error| error.in_part(self.cuts.typetag_name()))?;
        if !self.cuts.is_off() && setup.get::<Cuts>().is_none() {
            setup.provide(UndeclaredCuts);
        }
        if self.isr.drawn() == Drawn::beams() && self.w_radiation.drawn() == Drawn::Unknown {
            setup.warn(format!(
                "the weights \"{ISR_REFERENCE}\" and \"isr_order_*\" cannot know which photons the kernel \"{}\" has \
                 drawn, so they leave them in: the kernel should declare them in `RadiationKernel::drawn`",
                self.w_radiation.typetag_name()
            ));
        }
        Ok(setup)
    }

    /// The parts in their places, with the ISR reference and the fixed order beside the main prediction.
    pub fn assembly(&self) -> Assembly {
        let mut model = self.clone();
        let Self { born, coulomb, residuals, interference, hard_photon, one_loop, .. } = &mut model;
        let mut without_pair: Box<dyn Weight> = Box::<WithoutPairRadiation>::default();
        Shared::wrap([born, coulomb, residuals, interference, hard_photon, one_loop, &mut without_pair]);
        let mut main = model.prediction(model.coulomb.clone());
        main.weights.extend([model.interference.clone(), Box::new(ResidualSum::new(&model))]);
        let mut assembly = Assembly::new(self.sampler.clone(), main);
        assembly.spectrum = self.spectrum.clone();
        assembly.initial_radiation = self.isr.clone();
        assembly.final_radiation = self.w_radiation.clone();

        let of_pair = self.w_radiation.drawn();
        let pair_radiates = of_pair == Drawn::resonances();
        let can_be_undone = pair_radiates || matches!(of_pair, Drawn::Nothing | Drawn::Unknown);
        if self.isr.drawn() == Drawn::beams() && can_be_undone {
            let mut reference = model.prediction(model.coulomb.clone());
            if pair_radiates {
                undo_pair_radiation(&mut reference, without_pair.clone());
            } else {
                reference.reducers.clear();
            }
            reference.weights.push(Box::<IsrResiduals>::default());
            assembly.parallel.push((ISR_REFERENCE.into(), reference));
        }
        if pair_radiates && !self.interference.is_off() && !self.hard_photon.is_off() {
            let mut fixed_order = model.prediction(Box::new(FixedOrder::new(&model, without_pair)));
            fixed_order.reducers.clear();
            assembly.parallel.push(("fixed_order_1".into(), fixed_order));
        }
        assembly
    }

    /// What all predictions share, with one more `factor`.
    pub fn prediction(&self, factor: Box<dyn Weight>) -> Prediction {
        let weights = [&self.cuts, &factor, &self.born].into_iter().chain(self.weights.values());
        let mut prediction = Prediction::new(weights.cloned().collect());
        prediction.reducers = vec![self.reduction.clone(), self.pole_in_use()];
        prediction
    }

    /// Whether one of the further factors adds the diagrams that have no W pair.
    fn has_all_diagrams(&self) -> bool {
        self.weights.values().any(|weight| weight.effect() == Some(EveryDiagram::EFFECT))
    }

    /// The full amplitude is defined at the event's own momenta, so it overrules a choice of on-shell W bosons.
    pub(crate) fn pole_in_use(&self) -> Box<dyn Reducer> {
        if self.has_all_diagrams() && self.pole.puts_on_shell() {
            Box::<OffShell>::default()
        } else {
            self.pole.clone()
        }
    }
}
