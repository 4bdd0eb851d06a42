use diboson_framework::{Afterburner, Error, Event, Random, Result, Setup, describe_part};
use serde::{Deserialize, Serialize};

use super::Radiator;
use super::resonances::{declare_keys, radiate_in_decays};
use super::scattered::Scattering;

/// Softer photons carry less energy than the rounding errors of the event record can account for.
const LOWEST_SOFT_CUT: f64 = 1e-9;

/// Any number of photons in each decay of a vector boson into fermions: Yennie–Frautschi–Suura
/// exponentiation with the exact first-order matrix element.
///
/// Photons are made in the order of falling energy in the boson's rest frame, each with the form factor
/// exp(−∫dP) that none was harder. The hardest follows the exact matrix element for W → f f̄′ γ, with fermion
/// masses and radiation from the W. The others follow the eikonal factor of the fermions as they are by then,
/// times the splitting function, so that soft photons are the Poisson process of YFS. The probabilities add
/// up to one, which fixes the virtual correction and leaves the event its weight.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ExponentiatedPhotons {
    /// Whether quarks radiate as well as leptons.
    pub quarks: bool,
    /// The lowest 2E/M of a photon, in the rest frame of the resonance.
    pub soft_cut: f64,
    #[serde(skip)]
    radiator: Radiator,
    #[serde(skip)]
    scattering: Option<Scattering>,
    /// Whether the decays have radiated already, before the weights.
    #[serde(skip)]
    is_needless: bool,
}

impl Default for ExponentiatedPhotons {
    fn default() -> Self {
        Self {
            quarks: false,
            soft_cut: 1e-4,
            radiator: Radiator::default(),
            scattering: None,
            is_needless: false,
        }
    }
}

describe_part! {
    Afterburner "exponentiated" in ["decay_photons"]:
        "any number of photons in each decay: YFS exponentiation with the exact first-order matrix element",
    quarks: "whether quarks radiate as well as leptons",
    soft_cut: "the lowest 2E/M of a photon, in the rest frame of the resonance",
}

#[typetag::serde(name = "exponentiated")]
impl Afterburner for ExponentiatedPhotons {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        self.radiator = Radiator::for_setup(setup);
        self.scattering = Scattering::for_setup(setup);
        self.is_needless = setup.decays_radiate();
        declare_keys(setup, self.quarks);
        let in_range = (LOWEST_SOFT_CUT..1.0).contains(&self.soft_cut);
        Error::check("soft_cut", self.soft_cut, in_range, format!("at least {LOWEST_SOFT_CUT:e} and below 1"))
    }

    fn apply(&mut self, event: &mut Event, random: &mut Random) -> Result<()> {
        if self.is_needless {
            return Ok(());
        }
        if let Some(scattering) = &self.scattering {
            scattering.radiate(event, self.soft_cut, u32::MAX, random);
        }
        radiate_in_decays(event, &mut self.radiator, self.quarks, |radiator| {
            let mut x = 1.0;
            loop {
                x *= random.uniform().powf(radiator.rate().recip());
                if x < self.soft_cut {
                    return;
                }
                let Some(emission) = radiator.propose(x, random) else { continue };
                if radiator.bodies.len() > 2 {
                    radiator.try_by_splitting(&emission, random);
                } else if random.uniform() < radiator.by_matrix_element(&emission) {
                    radiator.emit(&emission, random);
                }
            }
        });
        Ok(())
    }
}
