//! Which decays of the W pair a card has chosen.

use std::fmt;

use diboson_framework::pdg::{
    BOTTOM, CHARM, DOWN, ELECTRON, ELECTRON_NEUTRINO, MUON, MUON_NEUTRINO, STRANGE, TAU, TAU_NEUTRINO, UP,
    is_quark,
};
use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// How a W decays.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[expect(missing_docs, reason = "the names are the decay products")]
pub enum Channel {
    /// Every channel, in proportion to its branching ratio.
    #[default]
    All,
    Ud,
    Cd,
    Us,
    Cs,
    Ub,
    Cb,
    E,
    Mu,
    Tau,
}

/// Each channel with its name, and the PDG codes of its down-type and its up-type particle.
pub(crate) const CHANNELS: [(Channel, &str, [i32; 2]); 9] = [
    (Channel::Ud, "ud", [DOWN, UP]),
    (Channel::Cd, "cd", [DOWN, CHARM]),
    (Channel::Us, "us", [STRANGE, UP]),
    (Channel::Cs, "cs", [STRANGE, CHARM]),
    (Channel::Ub, "ub", [BOTTOM, UP]),
    (Channel::Cb, "cb", [BOTTOM, CHARM]),
    (Channel::E, "e", [ELECTRON, ELECTRON_NEUTRINO]),
    (Channel::Mu, "mu", [MUON, MUON_NEUTRINO]),
    (Channel::Tau, "tau", [TAU, TAU_NEUTRINO]),
];

impl Channel {
    /// For each channel after [`All`](Self::All), the PDG codes of its down-type and its up-type particle.
    pub fn codes() -> [[i32; 2]; 9] {
        CHANNELS.map(|(_, _, codes)| codes)
    }

    /// Those of the [`codes`](Self::codes) that this choice leaves open.
    pub fn open_codes(self) -> Vec<[i32; 2]> {
        let open = CHANNELS.into_iter().filter(|&(channel, ..)| self == Self::All || self == channel);
        open.map(|(_, _, codes)| codes).collect()
    }
}

/// How many of the two W bosons decay into quarks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum PairChannel {
    /// Any number.
    #[default]
    All,
    /// Both.
    Hadronic,
    /// Exactly one, of either charge.
    Semileptonic,
    /// Neither.
    Leptonic,
}

impl PairChannel {
    /// Whether it has the two decays with these [`codes`](Channel::codes).
    pub(crate) fn allows(self, decays: [[i32; 2]; 2]) -> bool {
        let hadronic = decays.iter().filter(|[down, _]| is_quark(*down)).count();
        match self {
            Self::All => true,
            Self::Hadronic => hadronic == 2,
            Self::Semileptonic => hadronic == 1,
            Self::Leptonic => hadronic == 0,
        }
    }
}

/// The open channels of one W, with a bit for each of the [`CHANNELS`]. A card has a name, or a list of names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ChannelSet(u16);

const GROUPS: [(&str, ChannelSet); 3] = [
    ("all", ChannelSet::ALL),
    ("hadrons", ChannelSet(0b000_111_111)),
    ("leptons", ChannelSet(0b111_000_000)),
];

impl Default for ChannelSet {
    fn default() -> Self {
        Self::ALL
    }
}

impl From<Channel> for ChannelSet {
    fn from(channel: Channel) -> Self {
        CHANNELS.iter().position(|&(known, ..)| known == channel).map_or(Self::ALL, |place| Self(1 << place))
    }
}

impl ChannelSet {
    pub const ALL: Self = Self(0b111_111_111);

    /// Each name that a card may use, with its channels.
    fn named() -> impl Iterator<Item = (&'static str, Self)> {
        GROUPS.into_iter().chain(CHANNELS.map(|(channel, name, _)| (name, channel.into())))
    }

    /// The entries of [`CHANNELS`] that are open.
    pub fn open(self) -> impl Iterator<Item = (Channel, &'static str, [i32; 2])> {
        CHANNELS.into_iter().filter(move |&(channel, ..)| self.0 & Self::from(channel).0 != 0)
    }

    /// Its only channel, if it has no other.
    pub fn single(self) -> Option<Channel> {
        self.open().map(|(channel, ..)| channel).find(|&channel| self == channel.into())
    }

    /// The fewest names that make it up.
    fn names(self) -> Vec<&'static str> {
        let mut rest = self.0;
        let mut names = Vec::new();
        for (name, Self(bits)) in Self::named() {
            if rest & bits == bits {
                rest &= !bits;
                names.push(name);
            }
        }
        names
    }
}

impl fmt::Display for ChannelSet {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.names().join(" + "))
    }
}

impl Serialize for ChannelSet {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.names()[..] {
            [name] => name.serialize(serializer),
            names => names.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for ChannelSet {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Names)
    }
}

/// Reads a name or a list of names.
struct Names;

impl<'de> Visitor<'de> for Names {
    type Value = ChannelSet;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let names: Vec<String> = ChannelSet::named().map(|(name, _)| format!("`{name}`")).collect();
        write!(formatter, "one of {}, or a list of them such as [\"e\", \"mu\"]", names.join(", "))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<ChannelSet, E> {
        // A shell strips the quotes from ["e","mu"], which leaves no TOML.
        let list = text.strip_prefix('[').and_then(|text| text.strip_suffix(']')).unwrap_or(text);
        let mut bits = 0;
        for word in list.split(',').map(str::trim) {
            let found = ChannelSet::named().find(|&(name, _)| name == word);
            let (_, set) = found.ok_or_else(|| E::invalid_value(de::Unexpected::Str(word), &self))?;
            bits |= set.0;
        }
        Ok(ChannelSet(bits))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<ChannelSet, A::Error> {
        let mut bits = 0;
        while let Some(ChannelSet(item)) = list.next_element()? {
            bits |= item;
        }
        if bits == 0 { Err(de::Error::invalid_length(0, &self)) } else { Ok(ChannelSet(bits)) }
    }
}
