use diboson_framework::pdg::DOUBLETS;
use diboson_framework::{
    CHUNK, Error, Factors, FinalState, PhaseSpaceSampler, Point, Result, Setup, Trial, Weight, describe_part,
};
use diboson_ww::parts::{EveryDiagram, OwnDiagrams};
use serde::{Deserialize, Serialize};

use super::{DiagramSampler, TreeWeight};
use crate::states::{State, States, warn_of_limits};
use crate::{Diagrams, Flavours, Options, Widths};

/// |M_4f|²/|M_CC03|² at the reduced point: the factor that takes events of the W-pair model to all diagrams.
///
/// It is prepared on that model's [`Setup`], whose cuts must keep every channel finite. A quark pair that
/// needs mixing stands in for a doublet that the other W has not decayed into, so such a state gets the
/// charged-current diagrams (CC10, CC11 or CC20) and no others.
///
/// ```
/// use diboson_ww::{Channel, Model};
///
/// let mut model = Model::default();
/// (model.decays.w_minus, model.decays.w_plus) = (Channel::Mu, Channel::Us);
/// model.weights.insert("background".into(), Box::new(diboson_four_fermion::parts::AllDiagrams::default()));
/// model.assembly().prepare(&mut model.setup()?)?;
/// # Ok::<(), diboson_framework::Error>(())
/// ```
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct AllDiagrams {
    /// Whether four quarks also exchange a gluon.
    pub gluon_exchange: bool,
    /// Where the widths enter.
    pub widths: Widths,
    /// The numerator and the denominator.
    #[serde(skip)]
    trees: [TreeWeight; 2],
}

describe_part! {
    Weight "all-diagrams" in ["weights"]: "all four-fermion diagrams over the three of the W pair; for model = \"ww\"",
    gluon_exchange: "whether four quarks also exchange a gluon",
    widths: "fixed, or complex-mass",
}

/// The state without quark mixing that stands for a decay of the W pair.
fn unmixed(state: &FinalState) -> Flavours {
    let ids = |down: usize, up: usize| [down, up].map(|leg| state.particles[leg].id.abs());
    let unless_mixed = |pair, other| match DOUBLETS {
        _ if DOUBLETS.contains(&pair) => pair,
        [first, second, ..] if other == first => second,
        [first, ..] => first,
    };
    let minus = unless_mixed(ids(0, 1), ids(3, 2));
    Flavours::of_w_pair(minus, unless_mixed(ids(3, 2), minus))
}

impl AllDiagrams {
    /// The amplitudes with these `diagrams`, for the final states of the W-pair model's `setup`.
    fn states(&self, diagrams: Diagrams, setup: &Setup) -> Result<States> {
        let allowed = "used with model = \"ww\"; the four-fermion model has these diagrams already";
        Error::check("type", "all-diagrams", setup.get::<OwnDiagrams>().is_none(), allowed)?;
        let options = match diagrams {
            Diagrams::All => {
                Options { gluon_exchange: self.gluon_exchange, widths: self.widths, ..Options::default() }
            }
            // The W-pair model has real couplings, whatever the numerator has.
            _ => Options::default(),
        };
        let flavours: Vec<_> = setup.process.final_states.iter().map(unmixed).collect();
        let theory = options.vertices(setup.require()?, setup.require()?)?.theory();
        States::massless(&theory, &flavours, diagrams, setup)
    }
}

#[typetag::serde(name = "all-diagrams")]
impl Weight for AllDiagrams {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        let all = self.states(Diagrams::All, setup)?.chosen;
        let w_pair = self.states(Diagrams::WPair, setup)?.chosen;
        self.trees = [TreeWeight::of(&all, setup)?, TreeWeight::of(&w_pair, setup)?];
        warn_of_limits(&all, self.typetag_name(), setup);
        if self.gluon_exchange {
            setup.reads("parameters.alpha_s");
        }
        Ok(())
    }

    fn cover(
        &self,
        sampler: Box<dyn PhaseSpaceSampler>,
        setup: &Setup,
    ) -> Result<Box<dyn PhaseSpaceSampler>> {
        let states = self.states(Diagrams::All, setup)?.chosen;
        if states.iter().any(State::has_neutral_peaks) {
            Ok(Box::new(DiagramSampler::beside(sampler, states)))
        } else {
            Ok(sampler)
        }
    }

    fn effect(&self) -> Option<&'static str> {
        Some(EveryDiagram::EFFECT)
    }

    fn factor(&self, point: &Point) -> f64 {
        ratio(self.trees.each_ref().map(|tree| tree.factor(point)))
    }

    fn weigh_batch(&self, trials: &mut [Trial]) {
        for trials in trials.chunks_mut(CHUNK) {
            let trees = Factors::of([&self.trees[0], &self.trees[1]], trials);
            for (index, trial) in trials.iter_mut().enumerate() {
                trial.weight *= ratio(trees.at(index));
            }
        }
    }
}

/// Zero where the numerator is, as for a rejected trial.
fn ratio([all, w_pair]: [f64; 2]) -> f64 {
    if all == 0.0 { 0.0 } else { all / w_pair }
}
