//! The four-fermion model as an assembly of parts.

use diboson_electroweak::Electroweak;
use diboson_framework::{
    Assembly, Drawn, Error, FinalState, Off, PhaseSpaceSampler, RadiationKernel, Result, Setup, Shared,
    Weight,
};
use diboson_ww::parts::{EveryDiagram, OwnDiagrams};
use diboson_ww::{Branching, Channel, FIRST_COLOUR, Hold};
use diboson_yfs::IsrResiduals;
use serde::{Deserialize, Serialize};

use crate::final_states::w_pair_decays;
use crate::flavours::COLOURS;
use crate::forward::Reduction;
use crate::parts::{Corrections, DiagramSampler, History, TreeWeight};
use crate::states::{State, States};
use crate::{Diagrams, Flavours, Options, Vertices};

/// The parameters and the parts of the four-fermion model.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(from = "Tables")]
#[non_exhaustive]
pub struct Model {
    /// Its own options.
    #[serde(flatten)]
    pub options: Options,
    /// The tables that it shares with the W-pair model. Its W pair must not radiate, and its `born` and by
    /// default its `sampler` are those of this crate.
    #[serde(flatten)]
    pub shared: diboson_ww::Model,
}

/// The model as a card has it. The three slots whose defaults are not the W-pair model's are read apart.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Tables {
    sampler: Option<Box<dyn PhaseSpaceSampler>>,
    w_radiation: Option<Box<dyn RadiationKernel>>,
    born: Option<Box<dyn Weight>>,
    #[serde(flatten)]
    options: Options,
    #[serde(flatten)]
    shared: diboson_ww::Model,
}

impl From<Tables> for Model {
    fn from(Tables { sampler, w_radiation, born, options, mut shared }: Tables) -> Self {
        let defaults = Self::default().shared;
        shared.sampler = sampler.unwrap_or(defaults.sampler);
        shared.w_radiation = w_radiation.unwrap_or(defaults.w_radiation);
        shared.born = born.unwrap_or(defaults.born);
        Self { options, shared }
    }
}

impl Default for Model {
    fn default() -> Self {
        let mut shared = diboson_ww::Model::default();
        shared.sampler = Box::<DiagramSampler>::default();
        shared.w_radiation = Box::new(Off {});
        shared.born = Box::<TreeWeight>::default();
        Self { shared, options: Options::default() }
    }
}

impl Model {
    /// The model with these tables and options.
    pub fn new(shared: diboson_ww::Model, options: Options) -> Self {
        Self { shared, options }
    }

    /// The electroweak parameters in use.
    pub fn electroweak(&self) -> Result<Electroweak> {
        self.shared_in_use().electroweak()
    }

    /// The vertices that the parameters and the options give.
    pub fn vertices(&self) -> Result<Vertices> {
        self.options.vertices(&self.electroweak()?, &self.shared.couplings)
    }

    /// Checks the settings, builds the amplitudes and provides them to the parts.
    pub fn setup(&self) -> Result<Setup> {
        self.setup_with(&self.vertices()?)
    }

    /// The same with a table of your own.
    pub fn setup_with(&self, vertices: &Vertices) -> Result<Setup> {
        self.check_parts()?;
        let mut setup = self.shared_in_use().setup()?;
        let electroweak: Electroweak = *setup.require()?;
        let flavours = self.flavours()?;
        if self.options.is_complete() {
            self.check_complete(&flavours)?;
        }
        let states = self.states(vertices, &flavours, &mut setup)?;
        setup.process.final_states = flavours
            .iter()
            .map(|&flavours| self.final_state(flavours, &electroweak))
            .collect::<Result<_>>()?;
        if setup.process.final_states.iter().all(|state| state.factor == 0.0) {
            return Err(Error::setting(
                "decays.branching",
                "is \"input\", and every chosen state has a ratio of zero",
            ));
        }
        // The cuts in the set-up have so far been those for the W pair's final states.
        let cuts = &self.shared.cuts;
        cuts.clone().prepare(&mut setup).map_err(|error| error.in_part(cuts.typetag_name()))?;
        self.declare_ignored_keys(&flavours, &mut setup);
        self.provide_expansion(vertices, &flavours, &mut setup)?;
        self.provide_matching(&states.chosen, &mut setup);
        self.provide_screening(&states.chosen, &electroweak, &mut setup);
        if self.options.diagrams == Diagrams::All {
            setup.provide(EveryDiagram);
        }
        if !states.has_w_pair() {
            setup.note(
                "no W pair decays into this state, so it has no Coulomb factor and no non-leading correction",
            );
        }
        setup.provide(states);
        setup.provide(OwnDiagrams);
        Ok(setup)
    }

    /// The parts in their places, with the ISR reference or the first order beside the main prediction. Further afterburners go
    /// behind the one that is there, which chooses the colour flow.
    pub fn assembly(&self) -> Assembly {
        let mut assembly = if self.options.is_complete() {
            self.with_complete_corrections()
        } else {
            self.with_pole_corrections()
        };
        assembly.afterburners = vec![Box::<History>::default()];
        assembly
    }

    fn with_pole_corrections(&self) -> Assembly {
        let (mut shared, options) = (self.shared.clone(), &self.options);
        shared.reduction = Box::new(Reduction { chosen: shared.reduction });
        let mut w_pair: Box<dyn Weight> = Box::new(TreeWeight::of_w_pair());
        let diboson_ww::Model { born, coulomb, residuals, interference, hard_photon, one_loop, .. } =
            &mut shared;
        Shared::wrap([born, coulomb, residuals, interference, hard_photon, one_loop, &mut w_pair]);
        let mut main = shared.prediction(Box::new(Off {}));
        let mut reference = main.clone();
        reference.reducers.clear();
        main.weights.push(Box::new(Corrections::new(&shared, w_pair.clone(), options.combination)));
        let mut assembly = Assembly::new(shared.sampler.clone(), main);
        assembly.spectrum = shared.spectrum.clone();
        assembly.initial_radiation = shared.isr.clone();

        if shared.isr.drawn() == Drawn::beams() {
            let coulomb = Corrections::coulomb_only(&shared, w_pair, options.combination);
            reference.weights.push(Box::new(coulomb));
            reference.weights.push(Box::<IsrResiduals>::default());
            assembly.parallel.push(("isr_reference".into(), reference));
        }
        assembly
    }

    /// The amplitudes of these `flavours`.
    fn states(&self, vertices: &Vertices, flavours: &[Flavours], setup: &mut Setup) -> Result<States> {
        let diagrams = self.options.diagrams;
        let build = if self.options.is_massive() {
            self.check_massive(flavours, setup)?;
            States::massive
        } else {
            self.check_massless(flavours, setup)?;
            States::massless
        };
        let mut states = build(&self.theory(vertices)?, flavours, diagrams, setup)?;
        let has_operators = self.options.smeft.has_values();
        if has_operators {
            states.standard =
                Some(build(&self.theory_with(vertices, &[])?, flavours, diagrams, setup)?.chosen);
        }
        // The W pair's sampler knows nothing of the operators, and one grid cannot make up for that.
        states.need_training |= has_operators
            || self.options.several_states().is_some()
            || states.chosen.iter().any(State::has_forward_electron);
        Ok(states)
    }

    /// The shared tables, with this model's meaning of `decays.hold = "auto"` and of a computed W width.
    pub(crate) fn shared_in_use(&self) -> diboson_ww::Model {
        let mut shared = self.shared.clone();
        if shared.decays.hold == Hold::Auto {
            shared.decays.hold = Hold::Couplings;
        }
        // Parameters that have no width are refused by whoever reads them next.
        shared.parameters.width_correction = self.width_correction().unwrap_or(0.0);
        shared
    }

    /// Refuses what makes sense only for a W pair.
    fn check_parts(&self) -> Result<()> {
        let shared = &self.shared;
        let refuse = |key: &str, name: &str, reason: &str| {
            Err(Error::setting(
                key,
                format!("cannot be \"{name}\" in the four-fermion model, where {reason}"),
            ))
        };
        if !shared.w_radiation.is_off() {
            return refuse("w_radiation.type", shared.w_radiation.typetag_name(), "only the beams radiate");
        }
        for (key, reducer) in [("reduction.type", &shared.reduction), ("pole.type", &shared.pole)] {
            if reducer.puts_on_shell() {
                return refuse(key, reducer.typetag_name(), "the diagrams need the fermions as they are");
            }
        }
        let allowed = "ckm or no-mixing in the four-fermion model, unless fermions = \"massive\"";
        let takes_ratios = shared.decays.branching != Branching::Input || self.options.is_massive();
        Error::check("decays.branching", "input", takes_ratios, allowed)
    }

    /// The chosen states, or else the decays of the W pair that `decays` chooses.
    pub(crate) fn flavours(&self) -> Result<Vec<Flavours>> {
        let (decays, options) = (&self.shared.decays, &self.options);
        for (key, channel) in [("decays.w_minus", decays.w_minus), ("decays.w_plus", decays.w_plus)] {
            let name = format!("{channel:?}").to_lowercase();
            let mixes = matches!(channel, Channel::Cd | Channel::Us | Channel::Ub | Channel::Cb);
            let allowed = "a channel without quark mixing in the four-fermion model, unless fermions = \"massive\" and \
                           quark_mixing = true";
            Error::check(key, name, !mixes || options.quark_mixing, allowed)?;
        }
        let of_w_pair = w_pair_decays(decays, options.quark_mixing);
        if of_w_pair.is_empty() {
            return Err(Error::setting(
                "quark_mixing",
                "is false, and `decays` leaves only mixed quarks open",
            ));
        }
        let chosen = match options.several_states() {
            Some(states) => states.flavours(options.quark_mixing)?,
            None if options.final_state.is_empty() => of_w_pair.clone(),
            None => vec![Flavours::of_card(&options.final_state)?],
        };
        for &flavours in chosen.iter().filter(|_| !decays.is_inclusive()) {
            let agree = of_w_pair.iter().any(|open| open.has_particles_of(flavours));
            Error::check(
                "final_state",
                flavours,
                agree,
                "a state that `decays.channel`, `decays.w_minus` and `decays.w_plus` allow",
            )?;
        }
        if options.diagrams == Diagrams::WPair {
            return Ok(chosen.into_iter().map(|state| state.in_w_pair_order().unwrap_or(state)).collect());
        }
        Ok(chosen)
    }

    /// The state with the factor N, or N (1 + α_s/π), for each quark pair.
    ///
    /// At fixed branching ratios, a WW-like state is also scaled so that each W has the leptonic branching ratio of
    /// the Standard Model, whatever its width. Input ratios scale it further.
    fn final_state(&self, flavours: Flavours, electroweak: &Electroweak) -> Result<FinalState> {
        let qcd = if self.options.qcd_factor { self.shared.parameters.qcd_quark_factor() } else { 1.0 };
        let lines = [FIRST_COLOUR, FIRST_COLOUR, FIRST_COLOUR + 1, FIRST_COLOUR + 1];
        let particles =
            flavours.ids().into_iter().zip(lines).map(|(id, line)| self.shared.decays.particle(id, line));
        let mut factor = (COLOURS * qcd).powi(flavours.quark_pairs());
        if self.shared.decays.hold == Hold::BranchingRatios && flavours.is_in_w_pair_order() {
            let leptonic_branching = 1.0 / self.channels(electroweak, qcd)?;
            factor *= (leptonic_branching / electroweak.reference_branching()).powi(2);
        }
        if self.shared.decays.branching == Branching::Input && flavours.is_in_w_pair_order() {
            let [down, up, other_up, other_down] = flavours.ids();
            for decay in [[down, -up], [-other_down, other_up]] {
                factor *=
                    self.shared.decays.input_over_standard(decay, self.options.quark_mixing, electroweak);
            }
        }
        Ok(FinalState::new(particles.collect(), factor))
    }
}
