//! What tells the parts of a current apart: the helicities of its legs, their colour connections, a tag and an order.
//!
//! Colour is kept as flows, each a product of δ's between quarks and antiquarks. A gluon has
//! Tᵃᵢⱼ Tᵃₖₗ = ½ δᵢₗ δₖⱼ − (1/2N) δᵢⱼ δₖₗ, so its current has two parts: one with two open ends, and one with none
//! (Maltoni, Paul, Stelzer and Willenbrock, Phys. Rev. D 67 (2003) 014026).

use crate::legs::{Externals, Legs, MOST_LEGS, each};
use crate::{Colour, Order};

/// The number of colours.
pub(crate) const COLOURS: f64 = 3.0;

/// Names one part of a current, or of the amplitude.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Label {
    /// Zero for the legs that are not in the current.
    pub(crate) helicities: [i8; MOST_LEGS],
    pub(crate) partners: [Option<u8>; MOST_LEGS],
    pub(crate) tag: u64,
    pub(crate) order: Order,
}

impl Label {
    /// The helicity of a leg: ±1 for a fermion, −1, 0 or 1 for a vector boson, and 0 for a scalar.
    pub fn helicity(&self, leg: usize) -> i8 {
        self.helicities[leg]
    }

    /// The leg that a quark or an antiquark is connected to by its colour.
    pub fn colour_partner(&self, leg: usize) -> Option<usize> {
        self.partners[leg].map(usize::from)
    }

    /// The sum of the tags of the inner lines.
    pub fn tag(&self) -> u64 {
        self.tag
    }

    /// The slope that it belongs to, or else the leading order.
    pub fn order(&self) -> Order {
        self.order
    }

    pub(crate) fn of_leg(leg: usize, helicity: i8) -> Self {
        let mut label = Self::default();
        label.helicities[leg] = helicity;
        label
    }

    /// The same after a vertex of this `order`, unless that is one correction too many.
    pub(crate) fn after(self, order: Order) -> Option<Self> {
        Some(Self { order: self.order.times(order)?, ..self })
    }

    /// The label of two currents side by side, unless both have a correction.
    pub(crate) fn beside(self, other: Self) -> Option<Self> {
        Some(Self {
            order: self.order.times(other.order)?,
            helicities: std::array::from_fn(|leg| self.helicities[leg] + other.helicities[leg]),
            partners: std::array::from_fn(|leg| self.partners[leg].or(other.partners[leg])),
            tag: self.tag + other.tag,
        })
    }

    /// The sum over colours of this flow times the conjugate of an `other`: N for each closed loop.
    pub(crate) fn colour_factor(&self, other: &Self) -> f64 {
        let mut unseen: Legs =
            (0..MOST_LEGS).filter(|&leg| self.partners[leg].is_some()).map(|leg| 1 << leg).sum();
        let mut factor = 1.0;
        while unseen != 0 {
            let mut leg = unseen.trailing_zeros() as usize;
            while unseen >> leg & 1 == 1 {
                let partner = self.colour_partner(leg).expect("only coloured legs are visited");
                unseen &= !(1 << leg | 1 << partner);
                leg = other.colour_partner(partner).expect("both labels have the same coloured legs");
            }
            factor *= COLOURS;
        }
        factor
    }
}

/// The coloured legs of a process.
#[derive(Clone, Copy)]
pub(crate) struct Quarks {
    quarks: Legs,
    antiquarks: Legs,
}

impl Quarks {
    pub fn of(externals: &Externals) -> Self {
        Self {
            quarks: externals.those(|field| field.colour == Colour::Triplet && field.id > 0),
            antiquarks: externals.those(|field| field.colour == Colour::Triplet && field.id < 0),
        }
    }

    /// Whether any of the `legs` still lacks its partner.
    pub fn has_open_end(self, label: &Label, legs: Legs) -> bool {
        open_end(label, legs & (self.quarks | self.antiquarks)).is_some()
    }

    /// Connects the open ends of the legs `first` to those of the legs `second`.
    pub fn connect(self, mut label: Label, first: Legs, second: Legs) -> Label {
        for (one, other) in [(first, second), (second, first)] {
            if let Some(quark) = open_end(&label, one & self.quarks)
                && let Some(antiquark) = open_end(&label, other & self.antiquarks)
            {
                label.partners[quark] = Some(antiquark as u8);
                label.partners[antiquark] = Some(quark as u8);
            }
        }
        label
    }
}

fn open_end(label: &Label, legs: Legs) -> Option<usize> {
    each(legs).find(|&leg| label.partners[leg].is_none())
}
