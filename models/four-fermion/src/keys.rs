//! The [`Options`] as a card has them.

use diboson_nlo::Matching;
use serde::{Deserialize, Serialize};

use crate::{
    Combination, CorrectionLevel, Diagrams, Fermions, FinalStates, ForwardRadiation, Group, Options,
    PhotonCoupling, Smeft, Widths, Yukawa,
};

/// The keys with their meanings.
pub(crate) const MEANINGS: [(&str, &str); 13] = [
    (
        "final_state",
        "four PDG codes, a list of such states, or all, ww-like, zz-like, single-w or two-photon; [] is all WW-like \
         states that [decays] chooses",
    ),
    (
        "fermions",
        "massless, or massive: with masses, the Higgs boson and the top quark, and without a need for cuts",
    ),
    ("diagrams", "all, or w-pair for the three of the WW model"),
    ("gluon_exchange", "whether four quarks also exchange a gluon"),
    ("quark_mixing", "whether the W vertices have the matrix `decays.ckm`; true by default if massive"),
    ("photon_coupling", "fixed, or running for α(q²) at exchanged photons; running by default if massive"),
    ("yukawa", "kinematic or running: the mass in a Higgs vertex; running by default if massive"),
    ("widths", "fixed, or complex-mass, which is the default if massive or with the complete corrections"),
    ("qcd_factor", "whether each quark pair has the factor 1 + α_s/π"),
    ("combination", "additive or multiplicative: how the W pair's corrections join in"),
    (
        "forward_radiation",
        "screened: an electron that flies on radiates at the scale |t|; or unscreened, at s",
    ),
    ("corrections", "pole: those of the W pair; or complete: the whole O(α) correction, exponentiated"),
    ("loop_share", "with corrections = \"complete\", the share of the events at which the loop is evaluated"),
];

/// The value of the key `final_state`.
#[derive(Serialize, Deserialize)]
#[serde(
    untagged,
    expecting = "it must be four PDG codes, a list of such states, or one of \"all\", \"ww-like\", \"zz-like\", \
                 \"single-w\" and \"two-photon\""
)]
enum FinalState {
    One(Vec<i32>),
    Listed(Vec<Vec<i32>>),
    Group(Group),
}

/// A key that is left out is `None`, since its default may depend on `fermions`.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Keys {
    final_state: Option<FinalState>,
    fermions: Fermions,
    diagrams: Diagrams,
    gluon_exchange: bool,
    quark_mixing: Option<bool>,
    photon_coupling: Option<PhotonCoupling>,
    yukawa: Option<Yukawa>,
    widths: Option<Widths>,
    qcd_factor: Option<bool>,
    combination: Combination,
    forward_radiation: ForwardRadiation,
    smeft: Smeft,
    corrections: CorrectionLevel,
    loop_share: Option<f64>,
    matching: Matching,
}

impl From<Keys> for Options {
    fn from(keys: Keys) -> Self {
        let defaults = match keys.fermions {
            Fermions::Massless if keys.corrections == CorrectionLevel::Complete => Self::complete(),
            Fermions::Massless => Self::default(),
            Fermions::Massive => Self::massive(),
        };
        let (final_state, final_states) = match keys.final_state {
            None => (Vec::new(), None),
            Some(FinalState::One(ids)) => (ids, None),
            Some(FinalState::Listed(states)) => (Vec::new(), Some(FinalStates::Listed(states))),
            Some(FinalState::Group(group)) => (Vec::new(), Some(FinalStates::Group(group))),
        };
        Self {
            final_state,
            final_states,
            fermions: keys.fermions,
            diagrams: keys.diagrams,
            gluon_exchange: keys.gluon_exchange,
            quark_mixing: keys.quark_mixing.unwrap_or(defaults.quark_mixing),
            photon_coupling: keys.photon_coupling.unwrap_or(defaults.photon_coupling),
            yukawa: keys.yukawa.unwrap_or(defaults.yukawa),
            widths: keys.widths.unwrap_or(defaults.widths),
            qcd_factor: keys.qcd_factor.unwrap_or(defaults.qcd_factor),
            combination: keys.combination,
            forward_radiation: keys.forward_radiation,
            smeft: keys.smeft,
            corrections: keys.corrections,
            loop_share: keys.loop_share.unwrap_or(defaults.loop_share),
            matching: keys.matching,
        }
    }
}

impl From<Options> for Keys {
    fn from(options: Options) -> Self {
        let final_state = match options.several_states().cloned() {
            None => FinalState::One(options.final_state),
            Some(FinalStates::Listed(states)) => FinalState::Listed(states),
            Some(FinalStates::Group(group)) => FinalState::Group(group),
        };
        Self {
            final_state: Some(final_state),
            fermions: options.fermions,
            diagrams: options.diagrams,
            gluon_exchange: options.gluon_exchange,
            quark_mixing: Some(options.quark_mixing),
            photon_coupling: Some(options.photon_coupling),
            yukawa: Some(options.yukawa),
            widths: Some(options.widths),
            qcd_factor: Some(options.qcd_factor),
            combination: options.combination,
            forward_radiation: options.forward_radiation,
            smeft: options.smeft,
            corrections: options.corrections,
            loop_share: Some(options.loop_share),
            matching: options.matching,
        }
    }
}
