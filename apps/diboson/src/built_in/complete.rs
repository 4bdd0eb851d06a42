//! The two amplitudes of the complete O(α) correction, for `diboson eval`.

use diboson_electroweak::{Electroweak, PairFrame, Scheme};
use diboson_four_fermion::Widths;
use diboson_framework::Error;
use diboson_nlo::{OneLoop, RealPhoton};

use super::formulae::{Physics, balanced, beams, flavours};
use crate::failure::Failure;
use crate::momenta::BALANCE;
use crate::points::Row;

/// The error at which a remainder aims.
const TOLERANCE: f64 = 1e-8;
/// A remainder with a larger error is refused.
const LARGEST_ERROR: f64 = 1e-4;

/// The keys of the model that these amplitudes have no use for.
pub const NOT_READ: [&str; 7] =
    ["fermions", "diagrams", "gluon_exchange", "couplings", "smeft", "loop_share", "decays.masses"];

fn electroweak(card: &Physics, row: &Row) -> Result<Electroweak, Failure> {
    let model = card.four_fermion.as_ref().ok_or_else(|| row.refuse("`model` must stay \"four-fermion\""))?;
    // This refuses the propagators that complex masses cannot stand for.
    model.vertices().map_err(card.locate)?;
    if model.shared.parameters.scheme != Scheme::GMu {
        return Err((card.locate)(Error::setting(
            "parameters.scheme",
            "must be \"g-mu\" for the complete correction",
        )));
    }
    if model.options.widths != Widths::ComplexMass {
        return Err((card.locate)(Error::setting(
            "widths",
            "must be \"complex-mass\" for the complete correction",
        )));
    }
    model.electroweak().map_err(card.locate)
}

pub fn four_fermion_loop(card: &Physics, row: &Row) -> Result<Vec<f64>, Failure> {
    let (flavours, places) = flavours(row)?;
    let momenta = balanced(row, ["q1", "q2", "q3", "q4"])?;
    // As in an event, massive fermions are replaced by massless ones.
    let momenta = PairFrame::new(places.map(|place| momenta[place])).fermions();
    let one_loop =
        OneLoop::new(&electroweak(card, row)?.input, &flavours.ids()).map_err(|error| row.refuse(error))?;
    let remainder =
        one_loop.remainder(&momenta, beams(card)?, TOLERANCE).map_err(|error| row.refuse(error))?;
    if remainder.error > LARGEST_ERROR {
        return Err(row.refuse(format!("the loop is unstable here: its error is {:.0e}", remainder.error)));
    }
    Ok(vec![remainder.born * flavours.symmetry_factor(), remainder.value])
}

pub fn four_fermion_photon(card: &Physics, row: &Row) -> Result<Vec<f64>, Failure> {
    let (flavours, places) = flavours(row)?;
    let names = ["q1", "q2", "q3", "q4", "k"];
    let momenta = balanced(row, names)?;
    // The amplitude takes the energies from the three-momenta, so a mass would pass unnoticed.
    let slack = BALANCE * row.number("sqrt_s")?;
    if let Some((name, _)) = names.iter().zip(momenta).find(|(_, p)| p.e - p.momentum() > slack) {
        return Err(row.refuse(format!("`{name}` has a mass, but this amplitude is for massless particles")));
    }
    let amplitude = RealPhoton::new(&electroweak(card, row)?, &card.shared.qed, flavours.ids(), beams(card)?);
    let amplitude = amplitude.map_err(|error| row.refuse(error))?;
    Ok(vec![amplitude.squared(places.map(|place| momenta[place]), momenta[4]) * flavours.symmetry_factor()])
}
