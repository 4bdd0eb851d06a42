//! Jets by the Durham algorithm, from the final particles that come of the hard process's quarks.

use diboson_framework::math::FourVector;
use diboson_framework::pdg::{is_neutrino, is_quark};
use diboson_framework::{Error, Result, Setup, Status, describe_part};
use serde::{Deserialize, Serialize};

use super::{Axis, Observable};
use crate::durham::Clustering;
use crate::{Fermion, View};

/// The momenta of the final descendants of quarks. Without hadronisation they are the quarks themselves.
fn hadronic_system(view: &View, neutrinos: bool) -> Vec<FourVector> {
    let mut is_from_quark: Vec<bool> = Vec::with_capacity(view.event.particles.len());
    let mut momenta = Vec::new();
    for particle in &view.event.particles {
        let belongs = is_quark(particle.id)
            || particle.mothers.clone().next().is_some_and(|mother| is_from_quark[mother]);
        is_from_quark.push(belongs);
        if belongs && particle.status == Status::Final && (neutrinos || !is_neutrino(particle.id)) {
            momenta.push(particle.momentum);
        }
    }
    momenta
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct JetMass {
    neutrinos: bool,
    /// The number of quarks that an event must have, in a channel of this observable.
    #[serde(skip)]
    only_quarks: Option<usize>,
}

impl Default for JetMass {
    fn default() -> Self {
        Self { neutrinos: true, only_quarks: None }
    }
}

describe_part! {
    Observable "jet-mass" in ["histograms"]: "the mass of two jets, or the mean of the two pairs among four Durham jets",
    neutrinos: "whether the jets include the neutrinos from hadrons",
}

#[typetag::serde(name = "jet-mass")]
impl Observable for JetMass {
    fn axis(&self, sqrt_s: f64) -> Axis {
        Axis::new("Mean mass of the jet pairs", "M", "GeV").bins(40, 0.0, sqrt_s)
    }

    fn measure(&self, view: &View, values: &mut Vec<f64>) {
        let quarks: Vec<Fermion> =
            view.fermions.iter().copied().filter(|fermion| is_quark(fermion.id)).collect();
        if self.only_quarks.is_some_and(|count| count != quarks.len()) {
            return;
        }
        let mass = |momentum: FourVector| momentum.mass_squared().max(0.0).sqrt();
        match quarks[..] {
            // Two jets together are all the particles, however those are shared out.
            [_, _] => values.push(mass(hadronic_system(view, self.neutrinos).iter().sum())),
            [first, second, third, fourth] => {
                let jets = Clustering::down_to(4, &hadronic_system(view, self.neutrinos)).jets();
                let Ok(jets) = <[FourVector; 4]>::try_from(jets) else { return };
                let mut sisters = [first, second, third, fourth];
                sisters.sort_by_key(|quark| quark.mother);
                let [a, b, c, d] = matched(jets, sisters.map(|quark| quark.momentum));
                values.push((mass(a + b) + mass(c + d)) / 2.0);
            }
            _ => {}
        }
    }

    fn reads_final_particles(&self) -> bool {
        true
    }

    fn channels(&self) -> Vec<(String, Box<dyn Observable>)> {
        let channel = |(name, count): (&str, usize)| -> (String, Box<dyn Observable>) {
            (name.into(), Box::new(Self { only_quarks: Some(count), ..*self }))
        };
        [("two_jets", 2), ("four_jets", 4)].map(channel).into()
    }
}

/// The `jets` in the order in which the sum of the cosines of their angles to the `quarks` is largest.
fn matched(jets: [FourVector; 4], quarks: [FourVector; 4]) -> [FourVector; 4] {
    let cosines = jets.map(|jet| quarks.map(|quark| jet.dot3(quark) / (jet.momentum() * quark.momentum())));
    let digits = (0..256).map(|number: usize| [0, 2, 4, 6].map(|shift| number >> shift & 3));
    let orders = digits.filter(|order| (0..4).all(|jet| order.contains(&jet)));
    let agreement = |order: &[usize; 4]| (0..4).map(|quark| cosines[order[quark]][quark]).sum::<f64>();
    let best = orders.max_by(|a, b| agreement(a).total_cmp(&agreement(b)));
    best.map_or(jets, |order| order.map(|jet| jets[jet]))
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct JetResolution {
    jets: usize,
    neutrinos: bool,
}

impl Default for JetResolution {
    fn default() -> Self {
        Self { jets: 3, neutrinos: true }
    }
}

describe_part! {
    Observable "jet-resolution" in ["histograms"]: "log10 of the Durham y at which n + 1 jets become n",
    jets: "n",
    neutrinos: "whether the jets include the neutrinos from hadrons",
}

#[typetag::serde(name = "jet-resolution")]
impl Observable for JetResolution {
    fn prepare(&mut self, _: &mut Setup) -> Result<()> {
        Error::check("jets", self.jets, (1..=100).contains(&self.jets), "from 1 to 100")
    }

    fn axis(&self, _: f64) -> Axis {
        let title = format!("Durham resolution between {} and {} jets", self.jets, self.jets + 1);
        Axis::new(title, "log y", "").bins(30, -6.0, 0.0)
    }

    fn measure(&self, view: &View, values: &mut Vec<f64>) {
        let particles = hadronic_system(view, self.neutrinos);
        if particles.len() > self.jets {
            values.push(Clustering::down_to(self.jets + 1, &particles).next_resolution().max(0.0).log10());
        }
    }

    fn reads_final_particles(&self) -> bool {
        true
    }
}
