//! `diboson eval`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use diboson_electroweak::{Born, Electroweak, HardPhoton, PairFrame, Polarisation, Spins};
use diboson_four_fermion::{Amplitude, Flavours};
use diboson_framework::math::{Boost, FourVector};
use diboson_one_loop::{Helicity, OneLoop};
use diboson_ww::parts::OneLoopWeight;
use diboson_yfs::FormFactor;

use super::flags::Cards;
use super::output::print;
use crate::momenta::{BALANCE, is_balanced, is_physical};
use crate::points::{Points, Row};
use crate::{Card, Failure, Settings};

/// Columns that stand for a key of the card.
const COLUMN_KEYS: [(&str, &str); 4] = [
    ("mw", "parameters.m_w"),
    ("mh", "parameters.m_h"),
    ("mt", "parameters.m_t"),
    ("epsilon", "qed.soft_cut"),
];
const HELICITY_COLUMNS: [&str; 3] = ["helicity_electron", "helicity_wminus", "helicity_wplus"];

#[derive(Args)]
pub(super) struct Eval {
    /// What to compute
    quantity: Quantity,
    /// The points; a `card` column holds settings for its row, which win over --set
    #[arg(value_name = "POINTS.csv")]
    points: PathBuf,
    #[command(flatten)]
    cards: Cards,
}

#[derive(Clone, Copy, ValueEnum)]
enum Quantity {
    /// sqrt_s, q1 … q4 → m2 of CC03 with leptonic couplings
    Born,
    /// sqrt_s, epsilon, wminus, wplus → y_initial, y_ww, y_interference
    FormFactor,
    /// sqrt_s, wminus, wplus, k → m2 of e+e- → W+W-γ without widths
    HardPhoton,
    /// sqrt_s, cos_theta, perhaps mw, mh, mt and three helicities → born_m2, delta_nl on shell
    OneLoop,
    /// sqrt_s, q1 … q4 → delta_nl, coherent in the W spins
    OneLoopCoherent,
    /// sqrt_s, id1 … id4, q1 … q4 → m2 of all tree diagrams, without the QCD factor
    FourFermion,
}

type Formula = fn(&Card, &Row) -> Result<Vec<f64>, Failure>;

impl Eval {
    pub fn execute(&self) -> Result<(), Failure> {
        let (names, formula): (&[&str], Formula) = match self.quantity {
            Quantity::Born => (&["m2"], born),
            Quantity::FormFactor => (&["y_initial", "y_ww", "y_interference"], form_factor),
            Quantity::HardPhoton => (&["m2"], hard_photon),
            Quantity::OneLoop => (&["born_m2", "delta_nl"], one_loop),
            Quantity::OneLoopCoherent => (&["delta_nl"], one_loop_coherent),
            Quantity::FourFermion => (&["m2"], four_fermion),
        };
        let mut settings = self.cards.settings()?;
        if matches!(self.quantity, Quantity::FourFermion) {
            settings.set_from("model=four-fermion", "eval four-fermion")?;
        }
        settings.parton_level();
        let mut current = (Vec::new(), settings.resolve()?);
        let points = Points::read(&self.points)?;
        let mut results = Vec::new();
        for row in points.rows() {
            let assignments = own_settings(&row)?;
            if assignments != current.0 {
                current.1 = with_settings(settings.clone(), &assignments, &row)?;
                current.0 = assignments;
            }
            let values = formula(&current.1, &row)?;
            if values.iter().any(|value| !value.is_finite()) {
                return Err(row.refuse("the result is not finite: the point lies on a singularity"));
            }
            results.push(values);
        }
        print(&points.with_results(names, &results)?)
    }
}

/// The settings that a row makes for itself.
fn own_settings(row: &Row) -> Result<Vec<String>, Failure> {
    let mut assignments: Vec<_> =
        row.text("card").unwrap_or_default().split_whitespace().map(String::from).collect();
    for (column, key) in COLUMN_KEYS.into_iter().filter(|(column, _)| row.text(column).is_some()) {
        assignments.push(format!("{key}={:?}", row.number(column)?));
    }
    Ok(assignments)
}

fn with_settings(mut settings: Settings, assignments: &[String], row: &Row) -> Result<Card, Failure> {
    assignments.iter().try_for_each(|assignment| settings.set_from(assignment, row.place()))?;
    settings.resolve()
}

/// The momenta `names`, which must be physical and add up to the row's `sqrt_s` at rest.
fn balanced<const N: usize>(row: &Row, names: [&str; N]) -> Result<[FourVector; N], Failure> {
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

fn born(card: &Card, row: &Row) -> Result<Vec<f64>, Failure> {
    let electroweak = electroweak(card)?;
    let correlated =
        card.table()["born"].get("spin_correlations").and_then(toml::Value::as_bool) != Some(false);
    let born = Born::new(
        electroweak,
        &card.model.couplings,
        if correlated { Spins::Correlated } else { Spins::Uncorrelated },
    )
    .with_beams(beams(card)?);
    let frame = PairFrame::new(balanced(row, ["q1", "q2", "q3", "q4"])?);
    Ok(vec![born.production(&frame) * electroweak.decay_factor(frame.masses)])
}

fn four_fermion(card: &Card, row: &Row) -> Result<Vec<f64>, Failure> {
    let model = card.four_fermion_model().ok_or_else(|| row.refuse("`model` must stay \"four-fermion\""))?;
    let [a, b, c, d] = ["id1", "id2", "id3", "id4"].map(|column| match row.number(column)? {
        id if id.fract() == 0.0 => Ok(id as i32),
        other => Err(row.refuse(format!("`{column}` is {other}, but must be a PDG code"))),
    });
    let (flavours, places) = Flavours::sorted([a?, b?, c?, d?]).map_err(|error| row.refuse(error))?;
    let vertices = model.vertices().map_err(|error| card.locate(error))?;
    let amplitude = Amplitude::new(&vertices, flavours, model.options.diagrams)
        .map_err(|error| row.refuse(error))?
        .with_beams(beams(card)?);
    let momenta = balanced(row, ["q1", "q2", "q3", "q4"])?;
    // As in an event, massive fermions are replaced by massless ones.
    Ok(vec![amplitude.squared(PairFrame::new(places.map(|place| momenta[place])).fermions())])
}

fn form_factor(card: &Card, row: &Row) -> Result<Vec<f64>, Failure> {
    card.model.qed.check().map_err(|error| card.locate(error))?;
    let (form_factor, pair) =
        (FormFactor::new(card.model.qed, row.number("sqrt_s")?), physical(row, ["wminus", "wplus"])?);
    Ok(vec![
        form_factor.initial(),
        form_factor.pair(pair) + form_factor.coulomb_term(pair),
        form_factor.interference(pair),
    ])
}

fn hard_photon(card: &Card, row: &Row) -> Result<Vec<f64>, Failure> {
    let electroweak = electroweak(card)?.without_z_width();
    let [minus, plus, photon] = balanced(row, ["wminus", "wplus", "k"])?;
    let boost = Boost::to_rest(minus + plus);
    let frame = PairFrame::new([minus, minus, plus, plus].map(|boson| boost.apply(boson) * 0.5));
    let squared = HardPhoton::new(electroweak, Spins::Undecayed).with_beams(beams(card)?).production(
        row.number("sqrt_s")?,
        photon,
        &frame,
    );
    Ok(vec![squared * 4.0 * std::f64::consts::PI / card.model.qed.inverse_alpha])
}

fn electroweak(card: &Card) -> Result<Electroweak, Failure> {
    card.model.electroweak().map_err(|error| card.locate(error))
}

fn beams(card: &Card) -> Result<Polarisation, Failure> {
    card.model.beams.polarisation().map_err(|error| card.locate(error))
}

/// The direct calculation, and the factor of the card's scheme.
fn loops(card: &Card) -> Result<(OneLoop, f64), Failure> {
    let electroweak = electroweak(card)?;
    let calculation = OneLoopWeight::calculation(&electroweak).map_err(|error| card.locate(error))?;
    let mut options = card.table()["one_loop"].as_table().cloned().unwrap_or_default();
    options.remove("type");
    let part: OneLoopWeight = options.try_into().unwrap_or_default();
    Ok((calculation, part.strength(&electroweak, &card.model.qed)))
}

fn one_loop(card: &Card, row: &Row) -> Result<Vec<f64>, Failure> {
    let (sqrt_s, cos_theta, threshold) =
        (row.number("sqrt_s")?, row.number("cos_theta")?, 2.0 * card.model.parameters.m_w);
    let highest = diboson_one_loop::HIGHEST_ENERGY * card.model.parameters.m_w;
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

fn one_loop_coherent(card: &Card, row: &Row) -> Result<Vec<f64>, Failure> {
    let ((calculation, strength), frame) =
        (loops(card)?, PairFrame::new(balanced(row, ["q1", "q2", "q3", "q4"])?));
    let correction = calculation.coherent(frame.beta(), frame.cos_theta(), frame.decays);
    Ok(vec![strength * OneLoopWeight::relative(correction, beams(card)?)])
}
