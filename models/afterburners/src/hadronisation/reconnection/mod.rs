//! Colour reconnection: the strings of two resonances may exchange partners where they meet.
//!
//! The built-in models are those of T. Sjöstrand and V. A. Khoze, Z. Phys. C62 (1994) 281. Lengths and times are in fm.

mod crossing_lines;
mod overlapping_tubes;
mod space_time;

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

pub use crossing_lines::CrossingLines;
use diboson_framework::math::FourVector;
use diboson_framework::{Off, Pole, Random, Result};
use dyn_clone::DynClone;
pub use overlapping_tubes::OverlappingTubes;

/// Decides whether the strings of two resonances reconnect, after their showers and before their fragmentation.
/// A card names it in `hadronisation.reconnection.type`.
///
/// ```
/// use diboson_afterburners::{ColourSystem, Reconnection, Strings};
/// use diboson_framework::Random;
///
/// /// Exchanges the partners of the two quarks in a fixed share of the events.
/// #[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
/// struct AtRandom {
///     share: f64,
/// }
///
/// #[typetag::serde(name = "at-random")]
/// impl Reconnection for AtRandom {
///     fn choose(&mut self, _: &[ColourSystem; 2], random: &mut Random) -> Option<[usize; 2]> {
///         (random.uniform() < self.share).then_some([0, 0])
///     }
/// }
///
/// let strings: Strings = toml::from_str("reconnection = { type = 'at-random', share = 0.3 }")?;
/// assert!(!strings.reconnection.is_off());
/// # Ok::<(), toml::de::Error>(())
/// ```
#[typetag::serde(tag = "type")]
pub trait Reconnection: DynClone + Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// The places of two pieces, one in each system, that exchange their anticolour ends; or `None` to leave the event
    /// as it is. The answer must not depend on earlier events.
    fn choose(&mut self, systems: &[ColourSystem; 2], random: &mut Random) -> Option<[usize; 2]>;

    /// Checks the options, once before the run.
    fn check(&self) -> Result<()> {
        Ok(())
    }

    /// Whether it does nothing at all.
    fn is_off(&self) -> bool {
        false
    }
}

dyn_clone::clone_trait_object!(Reconnection);

#[typetag::serde(name = "off")]
impl Reconnection for Off {
    fn choose(&mut self, _: &[ColourSystem; 2], _: &mut Random) -> Option<[usize; 2]> {
        None
    }

    fn is_off(&self) -> bool {
        true
    }
}

/// A resonance with the strings of its decay. Momenta are in GeV, in the rest frame of the two resonances.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ColourSystem {
    /// Its nominal mass and width.
    pub pole: Pole,
    /// Its momentum.
    pub momentum: FourVector,
    /// The pieces of all its strings, each string from its quark to its antiquark.
    pub pieces: Vec<StringPiece>,
}

/// The part of a string between two partons that are neighbours in colour.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct StringPiece {
    /// The momentum of the parton that has the colour.
    pub colour_end: FourVector,
    /// The momentum of the one that has the anticolour.
    pub anticolour_end: FourVector,
}
