//! `diboson eval`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::flags::Cards;
use super::output::{print, tell};
use crate::built_in::complete;
use crate::built_in::formulae::{
    MASSIVE_CONVENTIONS, Physics, SMEFT_CONVENTIONS, born, form_factor, four_fermion, hard_photon,
    massive_switches, one_loop, one_loop_coherent, smeft, smeft_switches,
};
use crate::card::{Card, Settings};
use crate::failure::Failure;
use crate::points::{Points, Row};

/// Columns that stand for a key of the card.
const COLUMN_KEYS: [(&str, &str); 4] = [
    ("mw", "parameters.m_w"),
    ("mh", "parameters.m_h"),
    ("mt", "parameters.m_t"),
    ("epsilon", "qed.soft_cut"),
];

/// Further ones for the amplitudes with complex masses.
const WIDTH_COLUMN_KEYS: [(&str, &str); 4] = [
    ("g_mu", "parameters.g_mu"),
    ("gw", "parameters.width_w"),
    ("mz", "parameters.m_z"),
    ("gz", "parameters.width_z"),
];

/// And for the massive amplitude.
const MASSIVE_COLUMN_KEYS: [(&str, &str); 8] = [
    ("gh", "parameters.width_h"),
    ("m_d", "decays.masses.d"),
    ("m_u", "decays.masses.u"),
    ("m_s", "decays.masses.s"),
    ("m_c", "decays.masses.c"),
    ("m_b", "decays.masses.b"),
    ("m_mu", "decays.masses.mu"),
    ("m_tau", "decays.masses.tau"),
];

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
    /// The same with masses, the Higgs boson and fixed couplings; perhaps mw, gw, mz, gz, mh, gh, mt, m_d … m_tau,
    /// alpha_s and ckm
    FourFermionMassive,
    /// The same, and coefficients such as "cW=1 cHD=0.5" → m2, linear, quadratic; with real couplings, fixed widths, and
    /// no mass below the b quark's
    Smeft,
    /// sqrt_s, id1 … id4, q1 … q4, perhaps g_mu, mw, gw, mz, gz, mh, mt → m2, and the remainder of the complete loop
    FourFermionLoop,
    /// sqrt_s, id1 … id4, q1 … q4, k, perhaps g_mu, mw, gw, mz, gz → m2 of all tree diagrams with a photon
    FourFermionPhoton,
}

type Formula = fn(&Physics, &Row) -> Result<Vec<f64>, Failure>;

/// How a quantity is computed.
struct Recipe {
    results: &'static [&'static str],
    formula: Formula,
    /// The settings without which it has no meaning.
    fixed: &'static [&'static str],
    /// Its own defaults for other keys.
    defaults: &'static [(&'static str, &'static str)],
    /// The columns that stand for keys.
    columns: &'static [&'static [(&'static str, &'static str)]],
    /// The settings that follow from other columns.
    switches: fn(&Row) -> Result<Vec<String>, Failure>,
    /// The keys that it does not read, beside those that concern events.
    not_read: &'static [&'static str],
}

impl Quantity {
    fn recipe(self) -> Recipe {
        let plain = |results, formula| Recipe {
            results,
            formula,
            fixed: &[],
            defaults: &[],
            columns: &[&COLUMN_KEYS],
            switches: |_| Ok(Vec::new()),
            not_read: &[],
        };
        let of_complete_correction = |results, formula| Recipe {
            fixed: &["model=four-fermion", "corrections=complete"],
            columns: &[&COLUMN_KEYS, &WIDTH_COLUMN_KEYS],
            not_read: &complete::NOT_READ,
            ..plain(results, formula)
        };
        match self {
            Self::Born => plain(&["m2"], born),
            Self::FormFactor => plain(&["y_initial", "y_ww", "y_interference"], form_factor),
            Self::HardPhoton => plain(&["m2"], hard_photon),
            Self::OneLoop => plain(&["born_m2", "delta_nl"], one_loop),
            Self::OneLoopCoherent => plain(&["delta_nl"], one_loop_coherent),
            Self::FourFermion => Recipe { fixed: &["model=four-fermion"], ..plain(&["m2"], four_fermion) },
            Self::FourFermionMassive => Recipe {
                fixed: &["model=four-fermion", "fermions=massive"],
                defaults: &MASSIVE_CONVENTIONS,
                columns: &[&COLUMN_KEYS, &WIDTH_COLUMN_KEYS, &MASSIVE_COLUMN_KEYS],
                switches: massive_switches,
                ..plain(&["m2"], four_fermion)
            },
            Self::Smeft => Recipe {
                results: &["m2", "linear", "quadratic"],
                formula: smeft,
                defaults: &SMEFT_CONVENTIONS,
                switches: smeft_switches,
                ..Self::FourFermionMassive.recipe()
            },
            Self::FourFermionLoop => {
                of_complete_correction(&["m2", "remainder"], complete::four_fermion_loop)
            }
            Self::FourFermionPhoton => of_complete_correction(&["m2"], complete::four_fermion_photon),
        }
    }
}

impl Eval {
    pub fn execute(&self) -> Result<(), Failure> {
        let recipe = self.quantity.recipe();
        let mut settings = self.cards.settings()?;
        let name = self.quantity.to_possible_value().expect("no quantity is hidden");
        for assignment in recipe.fixed {
            settings.set_from(assignment, format!("eval {}", name.get_name()))?;
        }
        for &(key, value) in recipe.defaults {
            settings.set_default(key, value);
        }
        settings.parton_level();
        let mut card = settings.resolve()?;
        let of_events = [
            "run",
            "histograms",
            "variations",
            "spectrum",
            "sampler",
            "cuts",
            "select",
            "weights",
            "beams.sqrt_s",
            "smeft.expand",
        ];
        tell(card.unread_by("eval", &[&of_events, recipe.not_read].concat()).as_slice());
        let mut table = card.table();
        let mut in_force = Vec::new();
        let points = Points::read(&self.points)?;
        let mut results = Vec::new();
        for row in points.rows() {
            let assignments = own_settings(&row, &recipe)?;
            if assignments != in_force {
                card = with_settings(settings.clone(), &assignments, &row)?;
                table = card.table();
                in_force = assignments;
            }
            let physics = Physics {
                shared: card.shared_tables("`diboson eval`")?,
                four_fermion: card.four_fermion_model(),
                table: &table,
                locate: &|error| card.locate(error),
            };
            let values = (recipe.formula)(&physics, &row)?;
            if values.iter().any(|value| !value.is_finite()) {
                return Err(row.refuse("the result is not finite: the point lies on a singularity"));
            }
            results.push(values);
        }
        print(&points.with_results(recipe.results, &results)?)
    }
}

/// The settings that a row makes for itself.
fn own_settings(row: &Row, recipe: &Recipe) -> Result<Vec<String>, Failure> {
    let mut assignments: Vec<_> =
        row.text("card").unwrap_or_default().split_whitespace().map(String::from).collect();
    for (column, key) in recipe.columns.concat().into_iter().filter(|(column, _)| row.text(column).is_some())
    {
        assignments.push(format!("{key}={:?}", row.number(column)?));
        // With the default branching ratios, the W width would be computed.
        assignments.extend((column == "gw").then(|| "decays.free_width=true".into()));
    }
    assignments.extend((recipe.switches)(row)?);
    Ok(assignments)
}

fn with_settings(mut settings: Settings, assignments: &[String], row: &Row) -> Result<Card, Failure> {
    assignments.iter().try_for_each(|assignment| settings.set_from(assignment, row.place()))?;
    settings.resolve()
}
