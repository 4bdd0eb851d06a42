//! The spectra of leptons and photons, and quantities of the whole event.

use diboson_framework::math::FourVector;
use diboson_framework::pdg::is_charged_lepton;
use diboson_framework::{Error, Particle, Result, Setup, Status, describe_part};
use serde::{Deserialize, Serialize};

use super::{Axis, Observable};
use crate::{Fermion, View};

fn charged_leptons<'a>(view: &View<'a>) -> impl Iterator<Item = &'a Fermion> {
    view.fermions.iter().filter(|fermion| is_charged_lepton(fermion.id))
}

fn hardest_photon(view: &View) -> Option<FourVector> {
    view.photons.iter().copied().max_by(|a, b| a.e.total_cmp(&b.e))
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct LeptonEnergy {}

describe_part! { Observable "lepton-energy" in ["histograms"]: "the energy of each charged lepton of the hard process" }

#[typetag::serde(name = "lepton-energy")]
impl Observable for LeptonEnergy {
    fn axis(&self, sqrt_s: f64) -> Axis {
        Axis::new("Energy of the charged leptons", "E", "GeV").bins(40, 0.0, sqrt_s / 2.0)
    }

    fn measure(&self, view: &View, values: &mut Vec<f64>) {
        values.extend(charged_leptons(view).map(|lepton| lepton.momentum.e));
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct LeptonAngle {}

describe_part! { Observable "lepton-angle" in ["histograms"]: "cos θ of each charged lepton to the beam of its own charge" }

#[typetag::serde(name = "lepton-angle")]
impl Observable for LeptonAngle {
    fn axis(&self, _: f64) -> Axis {
        Axis::new("Angle of the charged leptons to the like-sign beam", "cos θ", "").bins(20, -1.0, 1.0)
    }

    fn measure(&self, view: &View, values: &mut Vec<f64>) {
        let signed = |lepton: &Fermion| f64::from(lepton.id.signum()) * lepton.momentum.cos_theta();
        values.extend(charged_leptons(view).map(signed));
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct PhotonEnergy {}

describe_part! { Observable "photon-energy" in ["histograms"]: "the energy of the hardest photon" }

#[typetag::serde(name = "photon-energy")]
impl Observable for PhotonEnergy {
    fn axis(&self, sqrt_s: f64) -> Axis {
        // The first bin starts above zero, where the soft cut would decide its content.
        let step = sqrt_s / 100.0;
        Axis::new("Energy of the hardest photon", "E", "GeV").bins(39, step, 40.0 * step).logarithmic()
    }

    fn measure(&self, view: &View, values: &mut Vec<f64>) {
        values.extend(hardest_photon(view).map(|photon| photon.e));
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct PhotonAngle {
    min_energy: f64,
}

impl Default for PhotonAngle {
    fn default() -> Self {
        Self { min_energy: 1.0 }
    }
}

describe_part! {
    Observable "photon-angle" in ["histograms"]: "cos θ of the hardest photon to the electron beam",
    min_energy: "a softer photon gives no entry, GeV",
}

#[typetag::serde(name = "photon-angle")]
impl Observable for PhotonAngle {
    fn prepare(&mut self, _: &mut Setup) -> Result<()> {
        Error::check("min_energy", self.min_energy, self.min_energy >= 0.0, "at least 0")
    }

    fn axis(&self, _: f64) -> Axis {
        let title = format!("Angle of the hardest photon above {} GeV", self.min_energy);
        Axis::new(title, "cos θ", "").bins(20, -1.0, 1.0).logarithmic()
    }

    fn measure(&self, view: &View, values: &mut Vec<f64>) {
        let photon = hardest_photon(view).filter(|photon| photon.e > self.min_energy);
        // Rounding must not carry a photon along the beam into the overflow.
        values.extend(photon.map(|photon| photon.cos_theta().clamp(-1.0, 1f64.next_down())));
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct PairMass {}

describe_part! { Observable "sqrt-s-prime" in ["histograms"]: "the mass of the hard process: what the photons of the production leave" }

#[typetag::serde(name = "sqrt-s-prime")]
impl Observable for PairMass {
    fn axis(&self, sqrt_s: f64) -> Axis {
        // √s itself is the middle of the last bin: at an edge, rounding would share out the peak.
        Axis::new("Energy after radiation", "√s′", "GeV")
            .bins(41, 0.595 * sqrt_s, 1.005 * sqrt_s)
            .logarithmic()
    }

    fn measure(&self, view: &View, values: &mut Vec<f64>) {
        let particles = &view.event.particles;
        let resonances = particles.iter().filter(|particle| particle.status == Status::Resonance);
        let direct =
            view.fermions.iter().filter(|particle| particles[particle.mother].status == Status::Beam);
        let momenta =
            resonances.map(|resonance| resonance.momentum).chain(direct.map(|particle| particle.momentum));
        values.extend(momenta.reduce(|a, b| a + b).map(FourVector::mass));
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ChargedMultiplicity {}

describe_part! { Observable "charged-multiplicity" in ["histograms"]: "the number of charged final particles; quarks count if they are final" }

#[typetag::serde(name = "charged-multiplicity")]
impl Observable for ChargedMultiplicity {
    fn axis(&self, _: f64) -> Axis {
        // Charge conservation makes the number of hadrons and leptons even.
        Axis::new("Charged multiplicity", "n", "").bins(40, 1.0, 81.0)
    }

    fn measure(&self, view: &View, values: &mut Vec<f64>) {
        let charged =
            view.event.final_particles().filter(|particle| Particle::triple_charge(particle.id) != 0);
        values.push(charged.count() as f64);
    }

    fn reads_final_particles(&self) -> bool {
        true
    }
}
