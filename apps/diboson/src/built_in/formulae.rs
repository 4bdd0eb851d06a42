//! The quantities of `diboson eval`, each at one row of a table of points.

use diboson_electroweak::{Born, Electroweak, HardPhoton, PairFrame, Polarisation, Spins};
use diboson_four_fermion::{Amplitude, Fermions, Flavours};
use diboson_framework::Error;
use diboson_framework::math::{Boost, FourVector};
use diboson_one_loop::{Helicity, OneLoop};
use diboson_ww::parts::OneLoopWeight;
use diboson_yfs::FormFactor;

use super::fields::{FourFermionModel, SharedTables};
use crate::failure::Failure;
use crate::momenta::{BALANCE, is_balanced, is_physical};
use crate::points::Row;

const HELICITY_COLUMNS: [&str; 3] = ["helicity_electron", "helicity_wminus", "helicity_wplus"];

/// What the formulae need of a card.
pub struct Physics<'a> {
    pub shared: &'a SharedTables,
    pub four_fermion: Option<FourFermionModel>,
    /// Every setting, for the options that parts keep to themselves.
    pub table: &'a toml::Table,
    /// Says where a refused setting was made.
    pub locate: &'a dyn Fn(Error) -> Failure,
}

/// The momenta `names`, which must be physical and add up to the row's `sqrt_s` at rest.
pub(super) fn balanced<const N: usize>(row: &Row, names: [&str; N]) -> Result<[FourVector; N], Failure> {
    let (momenta, sqrt_s) = (physical(row, names)?, row.number("sqrt_s")?);
    let excess = momenta.iter().sum::<FourVector>() - FourVector::new(sqrt_s, 0.0, 0.0, 0.0);
    if !is_balanced(excess, BALANCE * sqrt_s) {
        return Err(row.refuse(format!(
            "the momenta must add up to sqrt_s at rest, but miss it by {:?} GeV",
            excess.to_array()
        )));
    }
    Ok(momenta)
}

fn physical<const N: usize>(row: &Row, names: [&str; N]) -> Result<[FourVector; N], Failure> {
    let momenta = row.momenta(names)?;
    match names.iter().zip(momenta).find(|&(_, p)| !is_physical(p, BALANCE * p.e)) {
        Some((name, _)) => {
            Err(row.refuse(format!("`{name}` must have a positive energy, no smaller than its momentum")))
        }
        None => Ok(momenta),
    }
}

pub fn born(card: &Physics, row: &Row) -> Result<Vec<f64>, Failure> {
    let electroweak = electroweak(card)?;
    let correlated =
        card.table["born"].get("spin_correlations").and_then(toml::Value::as_bool) != Some(false);
    let born = Born::new(
        electroweak,
        &card.shared.couplings,
        if correlated { Spins::Correlated } else { Spins::Uncorrelated },
    )
    .with_beams(beams(card)?);
    let frame = PairFrame::new(balanced(row, ["q1", "q2", "q3", "q4"])?);
    Ok(vec![born.production(&frame) * electroweak.decay_factor(frame.masses)])
}

/// The row's four fermions in the model's order, and the place in the row of each.
pub(super) fn flavours(row: &Row) -> Result<(Flavours, [usize; 4]), Failure> {
    let [a, b, c, d] = ["id1", "id2", "id3", "id4"].map(|column| match row.number(column)? {
        id if id.fract() == 0.0 => Ok(id as i32),
        other => Err(row.refuse(format!("`{column}` is {other}, but must be a PDG code"))),
    });
    Flavours::sorted([a?, b?, c?, d?]).map_err(|error| row.refuse(error))
}

pub fn four_fermion(card: &Physics, row: &Row) -> Result<Vec<f64>, Failure> {
    let (amplitude, momenta) = four_fermion_point(card, row, FourFermionModel::amplitude)?;
    Ok(vec![amplitude.squared(momenta)])
}

pub fn smeft(card: &Physics, row: &Row) -> Result<Vec<f64>, Failure> {
    let (amplitude, momenta) = four_fermion_point(card, row, FourFermionModel::amplitude_in_terms)?;
    Ok(amplitude.terms(momenta).into())
}

/// The amplitude that `build` gives for the state of a row, and the momenta in its order.
fn four_fermion_point(
    card: &Physics,
    row: &Row,
    build: fn(&FourFermionModel, Flavours) -> Result<Amplitude, Error>,
) -> Result<(Amplitude, [FourVector; 4]), Failure> {
    let model = card.four_fermion.as_ref().ok_or_else(|| row.refuse("`model` must stay \"four-fermion\""))?;
    let (flavours, places) = flavours(row)?;
    // A refused setting is reported where it was made, and a refused state at its row.
    let amplitude = build(model, flavours).map_err(|error| match &error {
        Error::Setting { key, .. } if key == "final_state" => row.refuse(error),
        _ => (card.locate)(error),
    })?;
    let momenta = balanced(row, ["q1", "q2", "q3", "q4"])?;
    let momenta = places.map(|place| momenta[place]);
    if model.options.fermions == Fermions::Massless {
        // As in an event, massive fermions are replaced by massless ones.
        return Ok((amplitude, PairFrame::new(momenta).fermions()));
    }
    // The amplitude takes the energies from the masses, so a row that has others would pass unnoticed.
    for ((id, p), place) in flavours.ids().into_iter().zip(momenta).zip(places) {
        let mass = model.shared.decays.particle(id, 0).mass;
        if (p.momentum().hypot(mass) - p.e).abs() > BALANCE * row.number("sqrt_s")? {
            return Err(row.refuse(format!("`q{}` is not on the shell of its mass, {mass} GeV", place + 1)));
        }
    }
    Ok((amplitude, momenta))
}

/// The defaults of `eval four-fermion-massive`: plain tree-level couplings, as other programs have them.
pub const MASSIVE_CONVENTIONS: [(&str, &str); 2] = [("photon_coupling", "fixed"), ("yukawa", "kinematic")];

/// Those of `eval smeft`, as MadGraph has them with SMEFTsim.
pub const SMEFT_CONVENTIONS: [(&str, &str); 12] = [
    MASSIVE_CONVENTIONS[0],
    MASSIVE_CONVENTIONS[1],
    ("widths", "fixed"),
    ("smeft.widths", "fixed"),
    ("quark_mixing", "false"),
    ("decays.masses.d", "0"),
    ("decays.masses.u", "0"),
    ("decays.masses.s", "0"),
    ("decays.masses.c", "0"),
    ("decays.masses.e", "0"),
    ("decays.masses.mu", "0"),
    ("decays.masses.tau", "0"),
];

/// The [`massive_switches`], and the settings of the column `coefficients`, such as `cW=1 cHD=-0.5`.
pub fn smeft_switches(row: &Row) -> Result<Vec<String>, Failure> {
    let coefficients = row.text("coefficients").unwrap_or_default().split_whitespace();
    let mut assignments = massive_switches(row)?;
    assignments.extend(coefficients.map(|assignment| format!("smeft.{assignment}")));
    Ok(assignments)
}

/// The settings that follow from the columns `alpha_s` and `ckm` of a massive point.
pub fn massive_switches(row: &Row) -> Result<Vec<String>, Failure> {
    let mut assignments = Vec::new();
    if row.text("alpha_s").is_some() {
        let alpha_s = row.number("alpha_s")?;
        assignments.push(format!("gluon_exchange={}", alpha_s != 0.0));
        assignments.push(format!("parameters.alpha_s={alpha_s:?}"));
    }
    if row.text("ckm").is_some() {
        match row.number("ckm")? {
            ckm @ (0.0 | 1.0) => assignments.push(format!("quark_mixing={}", ckm == 1.0)),
            other => return Err(row.refuse(format!("`ckm` is {other}, but must be 0 or 1"))),
        }
    }
    Ok(assignments)
}

pub fn form_factor(card: &Physics, row: &Row) -> Result<Vec<f64>, Failure> {
    card.shared.qed.check().map_err(card.locate)?;
    let (form_factor, pair) =
        (FormFactor::new(card.shared.qed, row.number("sqrt_s")?), physical(row, ["wminus", "wplus"])?);
    Ok(vec![
        form_factor.initial(),
        form_factor.pair(pair) + form_factor.coulomb_term(pair),
        form_factor.interference(pair),
    ])
}

pub fn hard_photon(card: &Physics, row: &Row) -> Result<Vec<f64>, Failure> {
    let electroweak = electroweak(card)?.without_z_width();
    let [minus, plus, photon] = balanced(row, ["wminus", "wplus", "k"])?;
    let boost = Boost::to_rest(minus + plus);
    let frame = PairFrame::new([minus, minus, plus, plus].map(|boson| boost.apply(boson) * 0.5));
    let amplitude = HardPhoton::new(electroweak, Spins::Undecayed).with_couplings(&card.shared.couplings);
    let squared = amplitude.with_beams(beams(card)?).production(row.number("sqrt_s")?, photon, &frame);
    Ok(vec![squared * 4.0 * std::f64::consts::PI / card.shared.qed.inverse_alpha])
}

fn electroweak(card: &Physics) -> Result<Electroweak, Failure> {
    card.shared.electroweak().map_err(card.locate)
}

pub(super) fn beams(card: &Physics) -> Result<Polarisation, Failure> {
    card.shared.beams.polarisation().map_err(card.locate)
}

/// The direct calculation, and the factor of the card's scheme.
fn loops(card: &Physics) -> Result<(OneLoop, f64), Failure> {
    let electroweak = electroweak(card)?;
    let calculation = OneLoopWeight::calculation(&electroweak).map_err(card.locate)?;
    let mut options = card.table["one_loop"].as_table().cloned().unwrap_or_default();
    options.remove("type");
    let part: OneLoopWeight = options.try_into().unwrap_or_default();
    Ok((calculation, part.strength(&electroweak, &card.shared.qed)))
}

pub fn one_loop(card: &Physics, row: &Row) -> Result<Vec<f64>, Failure> {
    let m_w = electroweak(card)?.input.m_w;
    let (sqrt_s, cos_theta, threshold) = (row.number("sqrt_s")?, row.number("cos_theta")?, 2.0 * m_w);
    let highest = diboson_one_loop::HIGHEST_ENERGY * m_w;
    if !(threshold..=highest).contains(&sqrt_s) || cos_theta.abs() > 1.0 {
        return Err(row.refuse(format!(
            "`sqrt_s` must be from {threshold} to {highest:.0} GeV, and `cos_theta` from -1 to 1"
        )));
    }
    let ((calculation, strength), beta) = (loops(card)?, (1.0 - (threshold / sqrt_s).powi(2)).sqrt());
    if HELICITY_COLUMNS.iter().all(|column| row.text(column).is_none()) {
        let (correction, beams) = (calculation.summed(beta, cos_theta), beams(card)?);
        return Ok(vec![
            beams.combine(correction.born) / 4.0,
            strength * OneLoopWeight::relative(correction, beams),
        ]);
    }
    let [electron, minus, plus] = HELICITY_COLUMNS.map(|column| match row.number(column)? {
        -1.0 => Ok(Helicity::Minus),
        0.0 if column != HELICITY_COLUMNS[0] => Ok(Helicity::Longitudinal),
        1.0 => Ok(Helicity::Plus),
        other => Err(row.refuse(format!("`{column}` is {other}, but must be -1, 1 or, for a W, 0"))),
    });
    let (hand, correction) =
        (usize::from(electron? == Helicity::Plus), calculation.polarised(beta, cos_theta, [minus?, plus?]));
    if correction.born[hand] == 0.0 {
        return Err(row.refuse("these helicities have no Born amplitude, and so no relative correction"));
    }
    Ok(vec![correction.born[hand], strength * correction.non_leading[hand] / correction.born[hand]])
}

pub fn one_loop_coherent(card: &Physics, row: &Row) -> Result<Vec<f64>, Failure> {
    let ((calculation, strength), frame) =
        (loops(card)?, PairFrame::new(balanced(row, ["q1", "q2", "q3", "q4"])?));
    let correction = calculation.coherent(frame.beta(), frame.cos_theta(), frame.decays);
    Ok(vec![strength * OneLoopWeight::relative(correction, beams(card)?)])
}
