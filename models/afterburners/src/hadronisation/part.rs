use diboson_framework::{Afterburner, Error, Event, Off, Pole, Random, Result, Setup, describe_part, pdg};
use serde::{Deserialize, Serialize};

use super::bose_einstein::{BoseEinstein, Correlator, decays_first};
use super::decays::Decayer;
use super::fragmentation::Fragmenter;
use super::reconnection::Reconnection;
use super::reconnector::Reconnector;
use super::shower::Shower;
use super::singlets::Singlets;
use crate::codes::is_string_end;
use crate::particle_data::Species;
use crate::tau::TauDecayer;

/// The shower must stop at least this factor above Λ, or the coupling at its end would exceed 9.
const LANDAU_MARGIN: f64 = 1.1;

/// Showers each colour singlet as a cascade of dipoles, fragments it as Lund strings, and then decays every
/// unstable hadron of the event. The strings may reconnect before they fragment, and the bosons from them may be correlated.
///
/// The defaults are one tune, to multiplicities and event shapes of quark pairs from 30 to 91 GeV.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Strings {
    /// Whether partons shower before they fragment.
    pub shower: bool,
    /// Λ of the shower's one-loop coupling with five flavours, in GeV.
    pub lambda: f64,
    /// The transverse momentum at which the shower stops, in GeV.
    pub shower_cut: f64,
    /// a of the fragmentation function (1 − z)ᵃ exp(−b m⊥²/z)/z.
    pub lund_a: f64,
    /// b of the fragmentation function, in GeV⁻².
    pub lund_b: f64,
    /// r of Bowler's factor z^(−r b m²) for a charm or bottom quark of mass m.
    pub bowler: f64,
    /// The root-mean-square transverse momentum of a quark from a string break, in GeV.
    pub transverse_momentum: f64,
    /// The mass above that of its end quarks at which the rest of a string makes its last hadron, in GeV.
    pub stop_mass: f64,
    /// The rate of s quarks in string breaks, relative to u quarks.
    pub strangeness: f64,
    /// The rate of diquarks in string breaks, relative to quarks.
    pub diquarks: f64,
    /// A further factor for each s quark in a diquark.
    pub strange_diquarks: f64,
    /// A factor for each spin state of a diquark with spin one.
    pub vector_diquarks: f64,
    /// The share of vector mesons among those of u and d quarks, with an s quark, and with a c or b quark.
    pub vector_mesons: [f64; 3],
    /// A factor on the rate of η.
    pub eta: f64,
    /// A factor on the rate of η′.
    pub eta_prime: f64,
    /// The PDG codes of particles that do not decay, nor their antiparticles.
    pub stable: Vec<i32>,
    /// Which identical bosons are correlated.
    pub bose_einstein: BoseEinstein,
    /// The strength λ of that correlation.
    pub bose_einstein_strength: f64,
    /// Its range Q₀ in GeV.
    pub bose_einstein_range: f64,
    /// How the strings of two resonances reconnect.
    pub reconnection: Box<dyn Reconnection>,
    #[serde(skip)]
    stages: Option<Box<Stages>>,
}

/// The tables and scratch space that follow from the options.
#[derive(Clone, Debug)]
struct Stages {
    singlets: Singlets,
    fragmenter: Fragmenter,
    correlator: Option<Correlator>,
    decayer: Decayer,
}

impl Default for Strings {
    fn default() -> Self {
        Self {
            shower: true,
            lambda: 0.21,
            shower_cut: 0.6,
            lund_a: 0.63,
            lund_b: 0.58,
            bowler: 0.8,
            transverse_momentum: 0.38,
            stop_mass: 0.6,
            strangeness: 0.27,
            diquarks: 0.089,
            strange_diquarks: 0.35,
            vector_diquarks: 0.05,
            vector_mesons: [0.45, 0.5, 0.62],
            eta: 0.95,
            eta_prime: 0.24,
            stable: Vec::new(),
            bose_einstein: BoseEinstein::Off,
            bose_einstein_strength: 1.0,
            bose_einstein_range: 0.2,
            reconnection: Box::new(Off {}),
            stages: None,
        }
    }
}

describe_part! {
    Afterburner "strings" in ["hadronisation"]: "a dipole shower, Lund string fragmentation and hadron decays",
    shower: "whether partons shower before they fragment",
    lambda: "Lambda of the shower's one-loop coupling with five flavours, in GeV",
    shower_cut: "the transverse momentum at which the shower stops, in GeV",
    lund_a: "a of the fragmentation function (1 - z)^a exp(-b mT^2/z)/z",
    lund_b: "b of the fragmentation function, in 1/GeV^2",
    bowler: "r of Bowler's factor z^(-r b m^2) for a charm or bottom quark of mass m",
    transverse_momentum: "the root-mean-square transverse momentum of a quark from a string break, in GeV",
    stop_mass: "the mass above that of its end quarks at which the rest of a string makes its last hadron, in GeV",
    strangeness: "the rate of s quarks in string breaks, relative to u quarks",
    diquarks: "the rate of diquarks in string breaks, relative to quarks",
    strange_diquarks: "a further factor for each s quark in a diquark",
    vector_diquarks: "a factor for each spin state of a diquark with spin one",
    vector_mesons: "the share of vector mesons among those of u and d quarks, with an s quark, and with a c or b quark",
    eta: "a factor on the rate of eta",
    eta_prime: "a factor on the rate of eta'",
    stable: "the PDG codes of particles that do not decay, nor their antiparticles",
    bose_einstein: "correlations of identical bosons (BE32): off, within each resonance, or both within and across",
    bose_einstein_strength: "their strength lambda",
    bose_einstein_range: "their range Q0, in GeV",
    reconnection: "a table with the model of colour reconnection",
}

#[typetag::serde(name = "strings")]
impl Afterburner for Strings {
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        self.stages = Some(self.build_stages(TauDecayer::for_setup(setup), &setup.process.poles)?);
        self.declare_keys_of_interconnection(setup);
        if !setup.process.has_outgoing(|id| pdg::is_quark(id) || id == pdg::GLUON) {
            setup.ignores("hadronisation", "no final state has quarks");
            // The hadrons of taus decay here too.
            if setup.process.has_outgoing(|id| id.abs() == pdg::TAU) {
                setup.reads("hadronisation.stable");
            }
        } else if !self.shower {
            setup.ignores("hadronisation.lambda", "`hadronisation.shower` is false");
            setup.ignores("hadronisation.shower_cut", "`hadronisation.shower` is false");
        }
        Ok(())
    }

    fn apply(&mut self, event: &mut Event, random: &mut Random) -> Result<()> {
        let stages = match &mut self.stages {
            Some(stages) => stages,
            None => self.stages.insert(self.build_stages(TauDecayer::default(), &[])?),
        };
        stages.singlets.hadronise_all(event, &mut stages.fragmenter, random)?;
        if let Some(correlator) = &mut stages.correlator {
            stages.decayer.decay_all(event, decays_first, &mut stages.fragmenter, random)?;
            correlator.correlate(event);
        }
        stages.decayer.decay_all(event, |_| true, &mut stages.fragmenter, random)
    }

    fn counters(&self) -> Vec<(&'static str, u64)> {
        let Some(stages) = &self.stages else { return Vec::new() };
        let mut counters = vec![
            ("string fragmentations retried", stages.fragmenter.retries),
            ("strings made into their two lightest hadrons", stages.fragmenter.lightest_pairs),
            ("colour singlets made into one hadron", stages.singlets.collapses),
            ("hadron decays retried", stages.decayer.retries),
            ("decays of taus from hadrons above the weight bound", stages.decayer.taus.overweight),
        ];
        counters.extend(stages.singlets.reconnector.iter().map(|own| ("events reconnected", own.count)));
        counters
            .extend(stages.correlator.iter().map(|own| ("groups of bosons left uncorrelated", own.failures)));
        counters
    }
}

impl Strings {
    /// Says which keys of reconnection and of the correlations have no effect.
    fn declare_keys_of_interconnection(&self, setup: &mut Setup) {
        if self.bose_einstein == BoseEinstein::Off {
            for key in ["hadronisation.bose_einstein_strength", "hadronisation.bose_einstein_range"] {
                setup.ignores(key, "`hadronisation.bose_einstein` is \"off\"");
            }
        }
        let mut states = setup.process.final_states.iter();
        if !states.any(|state| state.ids().filter(|&id| pdg::is_quark(id)).count() == 4) {
            setup.ignores("hadronisation.reconnection", "no final state has four quarks");
        } else if setup.process.poles.is_empty() {
            setup.ignores("hadronisation.reconnection", "the model gives the widths of no resonances");
        } else if self.bose_einstein == BoseEinstein::Within && !self.reconnection.is_off() {
            setup
                .note("a reconnected event has no two separate resonances, so all its bosons are correlated");
        }
    }

    fn build_stages(&self, taus: TauDecayer, poles: &[Pole]) -> Result<Box<Stages>> {
        self.check()?;
        self.reconnection.check().map_err(|error| error.in_part(self.reconnection.typetag_name()))?;
        let reconnector =
            (!self.reconnection.is_off()).then(|| Reconnector::new(self.reconnection.clone(), poles.into()));
        let correlator = (self.bose_einstein != BoseEinstein::Off).then(|| {
            Correlator::new(self.bose_einstein, self.bose_einstein_strength, self.bose_einstein_range)
        });
        Ok(Box::new(Stages {
            singlets: Singlets::new(
                self.shower.then(|| Shower::new(self.lambda, self.shower_cut)),
                reconnector,
            ),
            fragmenter: Fragmenter::new(self),
            correlator,
            decayer: Decayer::new(&self.stable, taus),
        }))
    }

    /// Holds each parameter to the range in which the model makes sense and its sampling is efficient.
    fn check(&self) -> Result<()> {
        let ranges = [
            ("lambda", self.lambda, 0.01, 1.0),
            ("shower_cut", self.shower_cut, (LANDAU_MARGIN * self.lambda).max(0.2), 100.0),
            ("lund_a", self.lund_a, 0.01, 3.0),
            ("lund_b", self.lund_b, 0.1, 3.0),
            ("bowler", self.bowler, 0.0, 2.0),
            ("transverse_momentum", self.transverse_momentum, 0.05, 1.0),
            ("stop_mass", self.stop_mass, 0.0, 2.0),
            ("strangeness", self.strangeness, 0.0, 1.0),
            ("diquarks", self.diquarks, 0.0, 1.0),
            ("strange_diquarks", self.strange_diquarks, 0.0, 2.0),
            ("vector_diquarks", self.vector_diquarks, 0.0, 1.0),
            ("eta", self.eta, 0.0, 1.0),
            ("eta_prime", self.eta_prime, 0.0, 1.0),
            ("bose_einstein_strength", self.bose_einstein_strength, 0.0, 2.0),
            ("bose_einstein_range", self.bose_einstein_range, 0.05, 1.0),
        ];
        let shares = self.vector_mesons.map(|share| ("vector_mesons", share, 0.01, 0.99));
        for (key, value, low, high) in ranges.into_iter().chain(shares) {
            Error::check(key, value, (low..=high).contains(&value), format!("between {low:.3} and {high}"))?;
        }
        match self.stable.iter().find(|&&id| Species::find(id).is_none() || is_string_end(id)) {
            Some(id) => Err(Error::setting(
                "stable",
                format!("holds {id}, which is no hadron or lepton that is made"),
            )),
            None => Ok(()),
        }
    }
}
