//! The flavours of a final state.

use std::fmt::{self, Display};

use diboson_framework::pdg::DOUBLETS;
use diboson_framework::pdg::{TOP, is_charged_lepton, is_fermion, is_quark};
use diboson_framework::{Error, Particle, Result};
use diboson_ww::Channel;

pub(crate) const COLOURS: f64 = 3.0;

/// Four PDG codes in the standard order: fermion, antifermion, fermion, antifermion. If a W pair can decay
/// into them, the first two are those of the W⁻; otherwise the first two have one flavour if any two do.
/// A state that needs quark mixing comes last in that rule: u ū s s̄ stays in this order.
///
/// ```
/// let (flavours, places) = diboson_four_fermion::Flavours::sorted([2, -1, -14, 13])?;
/// assert_eq!((flavours.ids(), places), ([13, -14, 2, -1], [3, 2, 0, 1]));
/// assert!(flavours.is_ww_like());
/// # Ok::<(), diboson_framework::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flavours([i32; 4]);

impl Flavours {
    /// The flavours of `ids` in any order, and for each the place that it had.
    pub fn sorted(ids: [i32; 4]) -> Result<(Self, [usize; 4])> {
        let known = |&id: &i32| is_fermion(id) && id.abs() != TOP;
        let given = Self(ids);
        Error::check(
            "final_state",
            given,
            ids.iter().all(known),
            "PDG codes of leptons or of quarks up to b",
        )?;
        let (fermions, antifermions): (Vec<_>, Vec<_>) = (0..4).partition(|&place| ids[place] > 0);
        let (&[a, c], &[b, d]) = (&fermions[..], &antifermions[..]) else {
            return Err(Error::setting(
                "final_state",
                format!("is {given}, but must be two fermions and two antifermions"),
            ));
        };
        let charge: i32 = ids.into_iter().map(Particle::triple_charge).sum();
        Error::check("final_state", given, charge == 0, "neutral")?;

        let orders = [[a, b, c, d], [a, d, c, b], [c, b, a, d], [c, d, a, b]]
            .map(|places| (Self(places.map(|place| ids[place])), places));
        let ww_like = orders.iter().find(|(flavours, _)| flavours.is_ww_like());
        let neutral = orders.iter().find(|(Self(ids), _)| ids[0] == -ids[1]);
        let mixed = orders.iter().find(|(flavours, _)| flavours.is_in_w_pair_order());
        Ok(*ww_like.or(neutral).or(mixed).unwrap_or(&orders[0]))
    }

    /// The flavours of one state of the key `final_state`.
    pub(crate) fn of_card(ids: &[i32]) -> Result<Self> {
        let problem = || format!("has the state {ids:?}, but a state is four PDG codes");
        let ids = ids.try_into().map_err(|_| Error::setting("final_state", problem()))?;
        Ok(Self::sorted(ids)?.0)
    }

    /// The same particles in the standard order.
    pub(crate) fn standard(self) -> Self {
        Self::sorted(self.0).expect("these are the flavours of a state").0
    }

    /// The same particles in the order of a W pair's decay products, if they can be that.
    pub(crate) fn in_w_pair_order(self) -> Option<Self> {
        let [a, b, c, d] = self.0;
        let orders = [[a, b, c, d], [a, d, c, b], [c, b, a, d], [c, d, a, b]];
        orders.map(Self).into_iter().find(|flavours| flavours.is_in_w_pair_order())
    }

    /// The decay products of two Z bosons, each given by its fermion.
    pub(crate) fn of_z_pair(first: i32, second: i32) -> Self {
        Self([first, -first, second, -second])
    }

    /// The decay products of a W⁻ and of a W⁺, each given as its doublet.
    pub(crate) fn of_w_pair([down, up]: [i32; 2], [other_down, other_up]: [i32; 2]) -> Self {
        Self([down, -up, other_up, -other_down])
    }

    /// The PDG codes.
    pub fn ids(self) -> [i32; 4] {
        self.0
    }

    /// Whether a W pair can decay into this state without quark mixing.
    pub fn is_ww_like(self) -> bool {
        let [a, b, c, d] = self.0;
        DOUBLETS.contains(&[a, -b]) && DOUBLETS.contains(&[-d, c])
    }

    /// Whether a W⁻ can give the first two and a W⁺ the others, with quark mixing if need be.
    pub(crate) fn is_in_w_pair_order(self) -> bool {
        let [a, b, c, d] = self.0;
        Channel::codes().contains(&[a, -b]) && Channel::codes().contains(&[-d, c])
    }

    /// Whether the two differ at most in their order.
    pub(crate) fn has_particles_of(self, other: Self) -> bool {
        let [mut own, mut theirs] = [self.0, other.0];
        own.sort_unstable();
        theirs.sort_unstable();
        own == theirs
    }

    pub(crate) fn quark_pairs(self) -> i32 {
        self.0.into_iter().filter(|&id| id > 0 && is_quark(id)).count() as i32
    }

    /// ½ for each two identical particles.
    pub fn symmetry_factor(self) -> f64 {
        (0..2).map(|leg| if self.0[leg] == self.0[leg + 2] { 0.5 } else { 1.0 }).product()
    }
}

impl Display for Flavours {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:?}", self.0)
    }
}

/// The name of a fermion in plain letters, such as `mu+` or `u~`.
pub(crate) fn name_of(id: i32) -> String {
    const NAMES: [&str; 12] = ["d", "u", "s", "c", "b", "t", "e", "nu_e", "mu", "nu_mu", "tau", "nu_tau"];
    let place = DOUBLETS.into_iter().flatten().position(|known| known == id.abs()).expect("it is a fermion");
    let mark = match (is_charged_lepton(id), id > 0) {
        (true, true) => "-",
        (true, false) => "+",
        (false, true) => "",
        (false, false) => "~",
    };
    format!("{}{mark}", NAMES[place])
}
