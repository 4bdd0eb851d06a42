//! The fields of the 't Hooft–Feynman gauge.

use diboson_framework::pdg::{HIGGS, PHOTON, TOP, W_PLUS, Z, is_fermion};
use num_complex::Complex64;

use crate::inputs::Inputs;

// The particle data group has no codes for Goldstone bosons and ghosts. These never leave the crate.
const CHI: i32 = 250;
const PHI_PLUS: i32 = 251;
const GHOST_PHOTON: i32 = 260;
const GHOST_Z: i32 = 261;
const GHOST_PLUS: i32 = 262;
const GHOST_MINUS: i32 = 263;

/// The bosons and the ghosts, by their names in the table of rules.
pub(super) const NAMES: [(&str, i32); 12] = [
    ("A", PHOTON),
    ("Z", Z),
    ("W+", W_PLUS),
    ("W-", -W_PLUS),
    ("H", HIGGS),
    ("chi", CHI),
    ("phi+", PHI_PLUS),
    ("phi-", -PHI_PLUS),
    ("cA", GHOST_PHOTON),
    ("cZ", GHOST_Z),
    ("c+", GHOST_PLUS),
    ("c-", GHOST_MINUS),
];

/// The chirality of a fermion field. Its antiparticle has the same one here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Hand {
    Left,
    Right,
}

impl Hand {
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    pub fn other(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }
}

/// What decides the propagator of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Vector,
    Scalar,
    Ghost,
    Fermion,
}

/// A particle on its way into a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Field {
    pub id: i32,
    /// Only fermions have one.
    pub hand: Option<Hand>,
}

impl Field {
    pub const fn boson(id: i32) -> Self {
        Self { id, hand: None }
    }

    pub const fn fermion(id: i32, hand: Hand) -> Self {
        Self { id, hand: Some(hand) }
    }

    /// The antiparticle. A field that leaves a vertex counts there as its antiparticle coming in.
    pub fn anti(self) -> Self {
        let is_its_own = matches!(self.id, PHOTON | Z | HIGGS | CHI);
        Self { id: if is_its_own { self.id } else { -self.id }, ..self }
    }

    pub(super) fn kind(self) -> Kind {
        match self.id.abs() {
            PHOTON | Z | W_PLUS => Kind::Vector,
            HIGGS | CHI | PHI_PLUS => Kind::Scalar,
            id if is_fermion(id) => Kind::Fermion,
            _ => Kind::Ghost,
        }
    }

    pub(super) fn mass(self) -> Mass {
        match self.id.abs() {
            W_PLUS | PHI_PLUS | GHOST_PLUS | GHOST_MINUS => Mass::W,
            Z | CHI | GHOST_Z => Mass::Z,
            HIGGS => Mass::Higgs,
            TOP => Mass::Top,
            _ => Mass::Zero,
        }
    }
}

/// The name of a mass. Diagrams whose lines have the same names share their integral.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Mass {
    Zero,
    W,
    Z,
    Higgs,
    Top,
}

impl Mass {
    pub fn squared(self, inputs: &Inputs) -> Complex64 {
        match self {
            Self::Zero => Complex64::ZERO,
            Self::W => inputs.mass2_w,
            Self::Z => inputs.mass2_z,
            Self::Higgs => inputs.m_h.powi(2).into(),
            Self::Top => inputs.m_t.powi(2).into(),
        }
    }
}
