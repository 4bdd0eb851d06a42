//! Several final states at once.

use diboson_framework::pdg::{DOUBLETS, ELECTRON, TOP, is_neutrino};
use diboson_framework::{Error, Result};
use diboson_ww::Decays;
use serde::{Deserialize, Serialize};

use crate::Flavours;

/// A named set of final states. Those that need quark mixing belong to it only if the quarks do mix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Group {
    /// The decays of a W pair and those of a Z pair, each state once.
    All,
    /// The decays of a W pair.
    WwLike,
    /// The decays of a Z pair. A few of them are WW-like too.
    ZzLike,
    /// The WW-like states in which a W has given eν.
    SingleW,
    /// An e⁺e⁻ pair with a pair of charged fermions, which two photons can make.
    TwoPhoton,
}

/// The final states of a run that has several.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FinalStates {
    /// Those of a group.
    Group(Group),
    /// These, each as four PDG codes in any order.
    Listed(Vec<Vec<i32>>),
}

impl FinalStates {
    /// Each state once.
    pub(crate) fn flavours(&self, quark_mixing: bool) -> Result<Vec<Flavours>> {
        match self {
            Self::Group(group) => Ok(group.flavours(quark_mixing)),
            Self::Listed(states) => listed(states),
        }
    }
}

fn listed(states: &[Vec<i32>]) -> Result<Vec<Flavours>> {
    let mut found: Vec<Flavours> = Vec::new();
    for ids in states {
        let flavours = Flavours::of_card(ids)?;
        if found.iter().any(|known| known.has_particles_of(flavours)) {
            return Err(Error::setting("final_state", format!("lists the state {flavours} twice")));
        }
        found.push(flavours);
    }
    Error::check("final_state", "an empty list", !found.is_empty(), "one state at least")?;
    Ok(found)
}

impl Group {
    fn flavours(self, quark_mixing: bool) -> Vec<Flavours> {
        let of_w_pair = w_pair_decays(&Decays::default(), quark_mixing);
        let mut of_z_pair = z_pair_decays();
        let has_electron = |flavours: &Flavours| flavours.ids().iter().any(|id| id.abs() == ELECTRON);
        match self {
            Self::All => {
                of_z_pair.retain(|&state| !of_w_pair.iter().any(|known| known.has_particles_of(state)));
                [of_w_pair, of_z_pair].concat()
            }
            Self::WwLike => of_w_pair,
            Self::ZzLike => of_z_pair,
            Self::SingleW => of_w_pair.into_iter().filter(has_electron).collect(),
            Self::TwoPhoton => {
                let is_charged = |flavours: &Flavours| !flavours.ids().into_iter().any(is_neutrino);
                of_z_pair.into_iter().filter(has_electron).filter(is_charged).collect()
            }
        }
    }
}

/// The states that a W⁻ and a W⁺ give in the chosen `decays`.
pub(crate) fn w_pair_decays(decays: &Decays, quark_mixing: bool) -> Vec<Flavours> {
    let mut pairs = decays.open_pairs();
    pairs.retain(|pair| quark_mixing || pair.iter().all(|decay| DOUBLETS.contains(decay)));
    pairs.into_iter().map(|[first, second]| Flavours::of_w_pair(first, second).standard()).collect()
}

fn z_pair_decays() -> Vec<Flavours> {
    let fermions: Vec<i32> = DOUBLETS.into_iter().flatten().filter(|&id| id != TOP).collect();
    let mut states = Vec::new();
    for (place, &first) in fermions.iter().enumerate() {
        for &second in &fermions[place..] {
            states.push(Flavours::of_z_pair(first, second).standard());
        }
    }
    states
}
