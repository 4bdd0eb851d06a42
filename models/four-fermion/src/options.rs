//! The choices that only the four-fermion model has.

use diboson_electroweak::{Couplings, Electroweak, Scheme, WidthScheme};
use diboson_framework::{Error, Result};
use diboson_nlo::Matching;
use serde::{Deserialize, Serialize};

use crate::keys::Keys;
use crate::{Diagrams, FinalStates, Smeft, Vertices, Widths};

/// How a correction K of the W pair joins the four-fermion diagrams.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Combination {
    /// |M_4f|² + (K − 1) |M_CC03|².
    #[default]
    Additive,
    /// K |M_4f|².
    Multiplicative,
}

/// Whether the amplitudes know the masses of the fermions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Fermions {
    /// They do not, so many states need a cut, and there is no Higgs boson.
    #[default]
    Massless,
    /// They do, and they have the Higgs boson and the top quark. No state needs a cut.
    Massive,
}

/// The coupling of an exchanged photon.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum PhotonCoupling {
    /// α(q²), with the vacuum polarisation of leptons and hadrons.
    Running,
    /// α_W, as at every other vertex.
    Fixed,
}

/// The mass in the coupling of a fermion to the Higgs boson.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Yukawa {
    /// The running one at M_H, which gives the Higgs boson its known branching ratios.
    Running,
    /// That of the fermion's momentum.
    Kinematic,
}

/// How a beam radiates whose electron flies on after exchanging a photon.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ForwardRadiation {
    /// At the scale |t| of its scattering; see [`Screening`](diboson_yfs::Screening).
    #[default]
    Screened,
    /// At the scale s, as if it had annihilated.
    Unscreened,
}

/// Which electroweak corrections the model has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum CorrectionLevel {
    /// Those of the W pair, in the pole approximation.
    #[default]
    Pole,
    /// The complete O(α) correction of all diagrams; see [`diboson_nlo`].
    Complete,
}

/// With a guide that is good to 1%, this share of loops costs half a per cent of the effective sample.
const DEFAULT_LOOP_SHARE: f64 = 0.02;

/// The options of the four-fermion model. Each field but `final_states` is a key at the top of the card.
///
/// Several defaults depend on `fermions`, so start from [`Options::massive`] to have masses.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "Keys", into = "Keys")]
#[non_exhaustive]
pub struct Options {
    /// Four PDG codes in any order, or none for all the WW-like states that the shared `decays` choose.
    pub final_state: Vec<i32>,
    /// Several states, in place of the WW-like ones. A card gives them under the key `final_state` too.
    pub final_states: Option<FinalStates>,
    /// Whether the amplitudes have masses.
    pub fermions: Fermions,
    /// Which diagrams to take.
    pub diagrams: Diagrams,
    /// Whether four quarks also exchange a gluon.
    pub gluon_exchange: bool,
    /// Whether the W vertices have the matrix `decays.ckm`.
    pub quark_mixing: bool,
    /// The coupling of exchanged photons.
    pub photon_coupling: PhotonCoupling,
    /// The mass in a Higgs vertex.
    pub yukawa: Yukawa,
    /// Where the widths enter.
    pub widths: Widths,
    /// Whether each quark pair has the factor 1 + α_s/π, as in the computed W width.
    pub qcd_factor: bool,
    /// How the Coulomb factor and the non-leading correction of the W pair join in.
    pub combination: Combination,
    /// How a beam radiates whose electron flies on.
    pub forward_radiation: ForwardRadiation,
    /// Operators of dimension six.
    pub smeft: Smeft,
    /// Which electroweak corrections to take. The complete ones need complex masses.
    pub corrections: CorrectionLevel,
    /// The share of the events at which the complete loop is evaluated.
    pub loop_share: f64,
    /// How the complete correction joins the exponentiation.
    pub matching: Matching,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            final_state: Vec::new(),
            final_states: None,
            fermions: Fermions::Massless,
            diagrams: Diagrams::default(),
            gluon_exchange: false,
            quark_mixing: false,
            photon_coupling: PhotonCoupling::Fixed,
            yukawa: Yukawa::Kinematic,
            widths: Widths::default(),
            qcd_factor: true,
            combination: Combination::default(),
            forward_radiation: ForwardRadiation::default(),
            smeft: Smeft::default(),
            corrections: CorrectionLevel::Pole,
            loop_share: DEFAULT_LOOP_SHARE,
            matching: Matching::default(),
        }
    }
}

impl Options {
    /// The defaults of `fermions = "massive"`.
    pub fn massive() -> Self {
        Self {
            fermions: Fermions::Massive,
            quark_mixing: true,
            photon_coupling: PhotonCoupling::Running,
            yukawa: Yukawa::Running,
            widths: Widths::ComplexMass,
            ..Self::default()
        }
    }

    /// The defaults of `corrections = "complete"`.
    pub fn complete() -> Self {
        Self { corrections: CorrectionLevel::Complete, widths: Widths::ComplexMass, ..Self::default() }
    }

    pub(crate) fn is_complete(&self) -> bool {
        self.corrections == CorrectionLevel::Complete
    }

    /// The `final_states`, unless a single `final_state` overrules them.
    pub(crate) fn several_states(&self) -> Option<&FinalStates> {
        self.final_states.as_ref().filter(|_| self.final_state.is_empty())
    }

    pub(crate) fn is_massive(&self) -> bool {
        self.fermions == Fermions::Massive
    }

    /// The Standard Model's table for these options. Refuses parameters that break its gauge cancellations.
    pub(crate) fn vertices(&self, electroweak: &Electroweak, couplings: &Couplings) -> Result<Vertices> {
        let input = electroweak.input;
        for (key, scheme) in [("w_propagator", input.w_propagator), ("z_propagator", input.z_propagator)] {
            let allowed = "\"fixed\" for the four-fermion diagrams, which a running width spoils and no width makes infinite";
            let name = format!("\"{scheme:?}\"").to_lowercase();
            Error::check(&format!("parameters.{key}"), name, scheme == WidthScheme::Fixed, allowed)?;
        }
        Error::check(
            "parameters.width_z",
            input.width_z,
            input.width_z > 0.0,
            "positive for the four-fermion diagrams",
        )?;
        let on_shell = self.widths == Widths::Fixed || input.scheme != Scheme::Lep2;
        let allowed = "g-mu or alpha for complex masses, whose ratio is the mixing angle";
        Error::check("parameters.scheme", "lep2", on_shell, allowed)?;

        let mut vertices = Vertices::electroweak(electroweak, couplings, self.widths);
        if self.gluon_exchange {
            vertices.add_gluon(input.alpha_s);
        }
        Ok(vertices)
    }
}
