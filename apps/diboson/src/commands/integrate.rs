//! `diboson integrate`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use diboson_analysis::pictures::with_error;
use diboson_framework::{Error, Estimate, Remark};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::flags::{Cards, Threads, positive, share};
use super::json_format::SUMMARY_FORMAT;
use super::output::{Destination, Overwrite, spare, tell};
use crate::built_in::integral::{SemiAnalytic, left_out};
use crate::built_in::levels::BEYOND_ISR;
use crate::card::Card;
use crate::failure::Failure;
use crate::smooth::Replicas;
use crate::tables::contents::SELECT;
use crate::tables::dotted::head;

/// The default relative error with --full.
const PRECISION: f64 = 1e-4;

#[derive(Args)]
pub(super) struct Integrate {
    #[command(flatten)]
    cards: Cards,
    /// Also give the cross section differential in this variable
    #[arg(long, value_name = "VARIABLE", requires = "at")]
    differential: Option<Variable>,
    /// The values of the variable in GeV, separated by commas
    #[arg(long, value_name = "VALUES", value_delimiter = ',', requires = "differential", value_parser = positive)]
    at: Vec<f64>,
    /// Integrate all the physics of any card, with its corrections, cuts and spectrum, by evenly spread trials
    #[arg(long, conflicts_with = "differential")]
    full: bool,
    /// The relative error to reach with --full [default: 1e-4]
    #[arg(long, value_name = "SHARE", requires = "full", value_parser = share)]
    precision: Option<f64>,
    #[command(flatten)]
    threads: Threads,
    /// Write the result as JSON; with `-` it is all that standard output gets
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    #[command(flatten)]
    overwrite: Overwrite,
}

#[derive(Clone, Copy, ValueEnum)]
enum Variable {
    /// The mass of one W, in pb/GeV
    Mass,
    /// Both masses, for every pair of the values, in pb/GeV²
    Masses,
    /// √s′, the energy after initial-state radiation, in pb/GeV
    SqrtSPrime,
}

impl Integrate {
    pub fn execute(&self) -> Result<(), Failure> {
        let mut settings = self.cards.settings()?;
        settings.parton_level();
        let card = settings.resolve()?;
        self.threads
            .pool()?
            .install(|| if self.full { self.in_full(&card) } else { self.semi_analytical(&card) })
    }

    fn destination(&self, card: &Card) -> Result<Destination, Failure> {
        spare(&self.cards.inputs(card), &self.json)?;
        self.overwrite.check(&self.json)?;
        Destination::open(self.json.as_deref())
    }

    fn in_full(&self, card: &Card) -> Result<(), Failure> {
        let destination = self.destination(card)?;
        let generator = card.lean().generator()?;
        let mut remarks = generator.remarks().to_vec();
        remarks.extend(card.unread_by("integrate", &["run.events", "histograms", "variations"]));
        let precision = self.precision.unwrap_or(PRECISION);
        let mut replicas = Replicas::new(card, 0, false);
        if !replicas.refine(&generator, precision)? {
            remarks.push(Remark::Warning(format!("the cross section misses the precision of {precision:e}")));
        }
        tell(&remarks);
        let total = replicas.cross_section();
        let report = format!("cross section at {} GeV: {} pb\n", card.setup()?.sqrt_s, with_error(total));
        destination.deliver(&report, &summary(card, total, &remarks))
    }

    fn semi_analytical(&self, card: &Card) -> Result<(), Failure> {
        let model = card.shared_tables("`diboson integrate`")?;
        if card.four_fermion.is_some() {
            let problem = "is \"four-fermion\", which has no semi-analytical cross section; use --full or `diboson run`";
            return Err(card.locate(Error::setting("model", problem)));
        }
        if let Some(key) = card.given_keys().into_iter().find(|key| head(key) == SELECT) {
            let problem =
                "is a cut, but the semi-analytical cross section has none; use --full or `diboson run`";
            return Err(card.locate(Error::setting(key, problem)));
        }
        // With the further corrections off, the card names what only they would read.
        let level = BEYOND_ISR.map(|slot| format!("{slot}.type=off")).join(",");
        let mut remarks = card.with(&level)?.lean().check()?;
        remarks.extend(
            card.unread_by("integrate", &["run", "histograms", "sampler", "reduction", "qed.soft_cut"]),
        );
        let integral = SemiAnalytic::new(model).map_err(|error| {
            card.locate(error).with_help(Some("with --full, `integrate` takes any card".into()))
        })?;
        let destination = self.destination(card)?;
        remarks.extend(left_out(model, &card.table()));
        tell(&remarks);

        let total = integral.total();
        let mut report = format!(
            "semi-analytical cross section at {} GeV: {} pb\n",
            model.beams.sqrt_s,
            with_error(total)
        );
        let mut json = summary(card, total, &remarks);

        if let Some(variable) = self.differential {
            let name =
                variable.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default();
            let points = self.spectrum(&integral, variable);
            report += &format!("differential in {name}:\n");
            report.extend(
                points.iter().map(|(at, estimate)| format!("  {at:?} GeV: {}\n", with_error(*estimate))),
            );
            let points: Vec<_> = points
                .iter()
                .map(|(at, estimate)| json!({"at": at, "value": estimate.value, "error": estimate.error}))
                .collect();
            json["differential"] = json!({"variable": name, "points": points});
        }
        destination.deliver(&report, &json)
    }

    fn spectrum(&self, integral: &SemiAnalytic, variable: Variable) -> Vec<(Vec<f64>, Estimate)> {
        let values = self.at.par_iter().copied();
        match variable {
            Variable::Mass => values.map(|mass| (vec![mass], integral.by_mass(mass))).collect(),
            Variable::SqrtSPrime => {
                values.map(|energy| (vec![energy], integral.by_reduced_energy(energy))).collect()
            }
            Variable::Masses => {
                let pairs = values.flat_map_iter(|first| self.at.iter().map(move |&second| [first, second]));
                pairs.map(|masses| (masses.to_vec(), integral.by_masses(masses))).collect()
            }
        }
    }
}

fn summary(card: &Card, cross_section: Estimate, remarks: &[Remark]) -> Value {
    json!({
        "format": SUMMARY_FORMAT,
        "version": env!("CARGO_PKG_VERSION"),
        "cross_section_pb": cross_section,
        "remarks": remarks.iter().map(Remark::text).collect::<Vec<_>>(),
        "settings": card.table(),
    })
}
