use diboson_framework::{Afterburner, Error, Event, Random, Result, Setup, describe_part};
use serde::{Deserialize, Serialize};

use super::Radiator;
use super::resonances::{declare_keys, radiate_in_decays};
use super::scattered::Scattering;

/// With a lower cut, the first-order probability for an electron to radiate nears one at a few TeV.
const LOWEST_SOFT_CUT: f64 = 1e-4;

/// Up to two photons in each decay of a resonance into fermions, at fixed order in α.
///
/// One photon follows the full massive eikonal factor times the splitting function (1 + (1 − z)²)/2. If P
/// is its probability, second order asks for 1 − P + P²/2, P − P² and P²/2 for none, one and two. That is
/// what results when half of the decays get two chances to radiate and the others none.
///
/// Where P would exceed one, as for a heavy electron pair, the softest photons are left out until it does not.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct FixedOrderPhotons {
    /// Whether quarks radiate as well as leptons.
    pub quarks: bool,
    /// The lowest 2E/M of a photon, in the rest frame of the resonance.
    pub soft_cut: f64,
    /// The order in α: 1 or 2.
    pub max_photons: u32,
    #[serde(skip)]
    radiator: Radiator,
    #[serde(skip)]
    scattering: Option<Scattering>,
    /// Whether the decays have radiated already, before the weights.
    #[serde(skip)]
    is_needless: bool,
}

impl Default for FixedOrderPhotons {
    fn default() -> Self {
        Self {
            quarks: false,
            soft_cut: 1e-3,
            max_photons: 2,
            radiator: Radiator::default(),
            scattering: None,
            is_needless: false,
        }
    }
}

describe_part! {
    Afterburner "fixed-order" in ["decay_photons"]: "up to two photons in each decay, in the style of PHOTOS",
    quarks: "whether quarks radiate as well as leptons",
    soft_cut: "the lowest 2E/M of a photon, in the rest frame of the resonance",
    max_photons: "the order in alpha: 1 or 2",
}

#[typetag::serde(name = "fixed-order")]
impl Afterburner for FixedOrderPhotons {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        self.radiator = Radiator::for_setup(setup);
        self.scattering = Scattering::for_setup(setup);
        self.is_needless = setup.decays_radiate();
        declare_keys(setup, self.quarks);
        let in_range = (LOWEST_SOFT_CUT..1.0).contains(&self.soft_cut);
        Error::check("soft_cut", self.soft_cut, in_range, format!("at least {LOWEST_SOFT_CUT} and below 1"))?;
        Error::check("max_photons", self.max_photons, matches!(self.max_photons, 1 | 2), "1 or 2")
    }

    fn apply(&mut self, event: &mut Event, random: &mut Random) -> Result<()> {
        if self.is_needless {
            return Ok(());
        }
        if let Some(scattering) = &self.scattering {
            scattering.radiate(event, self.soft_cut, self.max_photons, random);
        }
        radiate_in_decays(event, &mut self.radiator, self.quarks, |radiator| {
            if random.uniform() * f64::from(self.max_photons) < 1.0 {
                for _ in 0..self.max_photons {
                    if let Some(emission) = radiator.propose_once(self.soft_cut, random) {
                        radiator.try_by_splitting(&emission, random);
                    }
                }
            }
        });
        Ok(())
    }
}
