//! The decay channels of the W pair.

use diboson_electroweak::Electroweak;
use diboson_framework::math::FourVector;
use diboson_framework::pdg::{BOTTOM, DOWN, ELECTRON, TAU, is_quark};
use diboson_framework::{Error, FinalState, Particle, Result};
use serde::{Deserialize, Serialize};

use crate::channels::{CHANNELS, Channel, ChannelSet, PairChannel};

/// The first of the colour labels, as is the custom in LHE files.
pub const FIRST_COLOUR: u32 = 501;
/// Input ratios may miss a sum of one by this much without a warning.
const SUM_TOLERANCE: f64 = 1e-3;

/// Where the branching ratios come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Branching {
    /// As `Ckm`, with the unit matrix.
    NoMixing,
    /// From [`Decays::ratios`].
    Input,
    /// B = 1/(9(1 + 2α_s/3π)) for a lepton and 3|V|²(1 + α_s/π) B for a quark pair.
    #[default]
    Ckm,
}

/// What stays fixed when the W width is set to another value than its couplings give.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Hold {
    /// The branching ratios in the W-pair model, and the couplings in the four-fermion model.
    #[default]
    Auto,
    /// The decays scale with the width, so the cross section of a W pair hardly changes. LEP measured Γ_W so.
    BranchingRatios,
    /// The added width goes to unseen decays, so the cross section falls as 1/Γ_W².
    Couplings,
}

impl Hold {
    /// What is held, in words.
    pub fn name(self) -> &'static str {
        if self == Self::Couplings { "couplings" } else { "branching ratios" }
    }
}

/// Defines a table of named numbers with defaults.
macro_rules! table {
    ($(#[$doc:meta])* $name:ident { $($field:ident: $default:literal),* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub struct $name {
            $(#[doc = concat!("The default is ", $default, ".")] pub $field: f64),*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default),* }
            }
        }

        impl $name {
            pub(crate) fn entries(&self) -> Vec<(&'static str, f64)> {
                vec![$((stringify!($field), self.$field)),*]
            }
        }
    };
}

table! {
    /// The elements of the CKM matrix that a W can decay through (PDG 2000).
    Ckm { ud: 0.97493, cd: -0.22246, us: 0.2225, cs: 0.97412, ub: 0.0035, cb: 0.04 }
}
table! {
    /// The branching ratios for [`Branching::Input`].
    Ratios { ud: 0.3211, cd: 0.0163, us: 0.01635, cs: 0.32043, ub: 0.00002, cb: 0.0007, e: 0.1084, mu: 0.1084, tau: 0.1083 }
}
table! {
    /// The masses of the decay products in GeV.
    Masses { d: 0.006, u: 0.003, s: 0.1225, c: 1.25, b: 4.2, e: 0.000510998902, nu_e: 0.0, mu: 0.105658357, nu_mu: 0.0, tau: 1.77703, nu_tau: 0.0 }
}

/// The decays of the two W bosons.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "InCard", into = "InCard")]
#[non_exhaustive]
pub struct Decays {
    /// How many of them decay into quarks.
    pub channel: PairChannel,
    /// The channel of the W⁻. If a card has chosen several, this is `All`, and stands for those.
    pub w_minus: Channel,
    /// The same for the W⁺.
    pub w_plus: Channel,
    /// What `All` stands for.
    groups: [ChannelSet; 2],
    /// Where the branching ratios come from.
    pub branching: Branching,
    /// Whether a W width that is given also holds with [`Branching::Ckm`]. YFSWW3 computes it all the same.
    pub free_width: bool,
    /// What stays fixed when the W width is changed.
    pub hold: Hold,
    /// The CKM matrix.
    pub ckm: Ckm,
    /// The input ratios.
    pub ratios: Ratios,
    /// The masses.
    pub masses: Masses,
}

/// The table `[decays]`, in which a W may have several channels.
#[derive(Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct InCard {
    channel: PairChannel,
    w_minus: ChannelSet,
    w_plus: ChannelSet,
    branching: Branching,
    free_width: bool,
    hold: Hold,
    ckm: Ckm,
    ratios: Ratios,
    masses: Masses,
}

impl Default for InCard {
    fn default() -> Self {
        Decays::default().into()
    }
}

impl Default for Decays {
    fn default() -> Self {
        Self {
            channel: PairChannel::All,
            w_minus: Channel::All,
            w_plus: Channel::All,
            groups: [ChannelSet::ALL; 2],
            branching: Branching::default(),
            free_width: true,
            hold: Hold::default(),
            ckm: Ckm::default(),
            ratios: Ratios::default(),
            masses: Masses::default(),
        }
    }
}

impl From<InCard> for Decays {
    fn from(
        InCard { channel, w_minus, w_plus, branching, free_width, hold, ckm, ratios, masses }: InCard,
    ) -> Self {
        let groups = [w_minus, w_plus].map(|set| if set.single().is_some() { ChannelSet::ALL } else { set });
        let [w_minus, w_plus] = [w_minus, w_plus].map(|set| set.single().unwrap_or_default());
        Self { channel, w_minus, w_plus, groups, branching, free_width, hold, ckm, ratios, masses }
    }
}

impl From<Decays> for InCard {
    fn from(decays: Decays) -> Self {
        let Decays { channel, branching, free_width, hold, ckm, ratios, masses, .. } = decays;
        let [w_minus, w_plus] = decays.sets();
        Self { channel, w_minus, w_plus, branching, free_width, hold, ckm, ratios, masses }
    }
}

/// The branching ratio into one lepton pair, if the W has no other decays than those of the Standard Model.
fn leptonic_branching(electroweak: &Electroweak) -> f64 {
    1.0 / (9.0 * electroweak.input.qcd_width_factor())
}

impl Decays {
    /// The open channels of the W⁻ and of the W⁺.
    pub(crate) fn sets(&self) -> [ChannelSet; 2] {
        let set = |channel: Channel, group| if channel == Channel::All { group } else { channel.into() };
        [set(self.w_minus, self.groups[0]), set(self.w_plus, self.groups[1])]
    }

    /// Whether every decay of both W bosons is open.
    pub fn is_inclusive(&self) -> bool {
        self.sets() == [ChannelSet::ALL; 2] && self.channel == PairChannel::All
    }

    /// The [`codes`](Channel::codes) of the W⁻ and of the W⁺, for each chosen pair of decays.
    pub fn open_pairs(&self) -> Vec<[[i32; 2]; 2]> {
        let [minus, plus] = self.sets();
        let pairs =
            minus.open().flat_map(|(_, _, first)| plus.open().map(move |(_, _, second)| [first, second]));
        pairs.filter(|&pair| self.channel.allows(pair)).collect()
    }

    /// The chosen decays in words.
    pub(crate) fn description(&self) -> String {
        let [minus, plus] = self.sets();
        match self.channel {
            PairChannel::All => format!("{minus}, {plus}"),
            channel => format!("{minus}, {plus}; only {channel:?}").to_lowercase(),
        }
    }

    /// The name and the branching ratio of each of the nine channels.
    pub fn branching_ratios(&self, electroweak: &Electroweak) -> Vec<(&'static str, f64)> {
        let mixing = match self.branching {
            Branching::Input => return self.ratios.entries(),
            Branching::Ckm => self.ckm,
            Branching::NoMixing => Ckm { ud: 1.0, cd: 0.0, us: 0.0, cs: 1.0, ub: 0.0, cb: 0.0 },
        };
        let lepton = leptonic_branching(electroweak);
        let quarks = 3.0 * electroweak.input.qcd_quark_factor() * lepton;
        let mut ratios: Vec<_> =
            mixing.entries().into_iter().map(|(name, element)| (name, quarks * element * element)).collect();
        ratios.extend(CHANNELS[ratios.len()..].iter().map(|&(_, name, _)| (name, lepton)));
        ratios
    }

    /// The input ratio of the decay with these [`codes`](Channel::codes), over the one that follows from the couplings
    /// with or without `quark_mixing`. It is one for a decay that they do not have.
    pub fn input_over_standard(&self, codes: [i32; 2], quark_mixing: bool, electroweak: &Electroweak) -> f64 {
        let Some(place) = Channel::codes().iter().position(|&known| known == codes) else { return 1.0 };
        let branching = if quark_mixing { Branching::Ckm } else { Branching::NoMixing };
        let (_, standard) = Self { branching, ..*self }.branching_ratios(electroweak)[place];
        if standard > 0.0 { self.ratios.entries()[place].1 / standard } else { 1.0 }
    }

    /// A warning if an inclusive W, which counts as one, has ratios with another sum.
    pub(crate) fn warning(&self, electroweak: &Electroweak) -> Option<String> {
        let sum: f64 = self.branching_ratios(electroweak).iter().map(|(_, ratio)| ratio).sum();
        let inclusive = self.sets().contains(&ChannelSet::ALL);
        let text = format!(
            "the branching ratios sum to {sum:.5}; in the W-pair model, an inclusive W is normalised to 1 all the same"
        );
        (inclusive && (sum - 1.0).abs() > SUM_TOLERANCE).then_some(text)
    }

    /// The chosen pairs of channels, each with the factor B_i B_j/B_ref².
    pub(crate) fn final_states(&self, electroweak: &Electroweak) -> Result<Vec<FinalState>> {
        let heaviest = electroweak.input.m_w / 4.0;
        let tables = [
            ("ckm", self.ckm.entries(), -1.0, 1.0),
            ("ratios", self.ratios.entries(), 0.0, 1.0),
            ("masses", self.masses.entries(), 0.0, heaviest),
        ];
        for (table, entries, low, high) in tables {
            for (name, value) in entries {
                Error::check(
                    &format!("decays.{table}.{name}"),
                    value,
                    (low..=high).contains(&value),
                    format!("from {low} to {high}"),
                )?;
            }
        }
        let minus = self.channels("decays.w_minus", self.sets()[0], electroweak)?;
        let plus = self.channels("decays.w_plus", self.sets()[1], electroweak)?;
        let reference = match self.hold {
            Hold::Couplings => leptonic_branching(electroweak),
            _ => electroweak.reference_branching(),
        };
        let mut states = Vec::new();
        for &([down, up], first) in &minus {
            for &([other_down, other_up], second) in &plus {
                if !self.channel.allows([[down, up], [other_down, other_up]]) {
                    continue;
                }
                let ids = [(down, 0), (-up, 0), (other_up, 1), (-other_down, 1)];
                let particles = ids.map(|(id, boson)| self.particle(id, FIRST_COLOUR + boson)).to_vec();
                states.push(FinalState::new(particles, first * second / reference.powi(2)));
            }
        }
        let name = format!("{:?}", self.channel).to_lowercase();
        let allowed = "a channel that `decays.w_minus` and `decays.w_plus` leave open";
        Error::check("decays.channel", name, !states.is_empty(), allowed)?;
        Ok(states)
    }

    /// The open channels of one W, with their shares.
    fn channels(
        &self,
        key: &str,
        chosen: ChannelSet,
        electroweak: &Electroweak,
    ) -> Result<Vec<([i32; 2], f64)>> {
        let all = CHANNELS.iter().zip(self.branching_ratios(electroweak));
        let open: Vec<_> = all
            .filter(|&(&(channel, ..), (_, ratio))| {
                ratio > 0.0 && chosen.open().any(|(open, ..)| open == channel)
            })
            .map(|(&(_, _, ids), (_, ratio))| (ids, ratio))
            .collect();
        Error::check(
            key,
            chosen,
            !open.is_empty(),
            "a channel whose branching ratio is not zero under `decays.branching`",
        )?;
        let norm = if chosen == ChannelSet::ALL { open.iter().map(|(_, ratio)| ratio).sum() } else { 1.0 };
        Ok(open.into_iter().map(|(ids, ratio)| (ids, ratio / norm)).collect())
    }

    /// The fermion with the PDG code `id` as a W makes it, a quark on the line `colour`. It must not be a top.
    pub fn particle(&self, id: i32, colour: u32) -> Particle {
        // The table of masses has the quarks from d to b and then the leptons, each in the order of their codes.
        let place = if is_quark(id) { id.abs() - DOWN } else { BOTTOM + id.abs() - ELECTRON };
        let mass = self.masses.entries()[place as usize].1;
        let mut particle = Particle::new(id, FourVector::ZERO, mass, 0..0);
        if is_quark(id) {
            particle.colour[usize::from(id < 0)] = colour;
        }
        // A W makes left-handed particles and right-handed antiparticles.
        particle.helicity = (id.abs() == TAU).then(|| -f64::from(id.signum()));
        particle
    }
}
