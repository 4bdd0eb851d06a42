//! `diboson sensitivity`.

mod fisher;
mod limits;

use clap::Args;
use diboson_framework::{Event, Remark};
pub(super) use limits::Limits;
use nalgebra::{DMatrix, DVector};

use super::study::{AFTER_THE_FERMIONS, Log, Study, count};
use crate::built_in::coefficients;
use crate::commands::flags::positive;
use crate::{Card, Failure};

/// A limit whose own error is above this share gets a warning.
const POOR_PRECISION: f64 = 0.05;

#[derive(Args)]
pub struct Sensitivity {
    /// The luminosity in 1/pb; 1/ab is 1e6
    #[arg(long, value_name = "L", value_parser = positive)]
    luminosity: f64,
    /// The coefficients of [smeft] to measure, or all [default: those of smeft.expand]
    #[arg(long, value_name = "NAME,...")]
    coefficients: Option<String>,
    /// Use the distributions alone, and not the number of events
    #[arg(long)]
    shape_only: bool,
    /// The number of weighted events
    #[arg(short = 'n', long, value_name = "EVENTS", value_parser = count, default_value = "200000")]
    events: u64,
    #[command(flatten)]
    study: Study,
}

/// Sums over events with the weight w and the optimal observables Oᵢ = wᵢ/w, where wᵢ is the weight's slope.
struct Sums {
    weight: f64,
    /// Σ w Oᵢ.
    means: DVector<f64>,
    /// Σ w Oᵢ Oⱼ.
    products: DMatrix<f64>,
    /// Σ (w Oᵢ²)², for the errors.
    squares: DVector<f64>,
}

impl Sums {
    fn new(count: usize) -> Self {
        Self {
            weight: 0.0,
            means: DVector::zeros(count),
            products: DMatrix::zeros(count, count),
            squares: DVector::zeros(count),
        }
    }

    fn add(&mut self, weight: f64, slopes: &[f64]) {
        let observables = DVector::from_column_slice(slopes) / weight;
        self.weight += weight;
        self.means += &observables * weight;
        self.products.ger(weight, &observables, &observables, 1.0);
        self.squares += observables.map(|observable| (weight * observable * observable).powi(2));
    }

    /// The information of one event, with or without that of its being there.
    fn information(&self, shape_only: bool) -> DMatrix<f64> {
        let means = &self.means / self.weight;
        &self.products / self.weight - &means * means.transpose() * f64::from(shape_only)
    }
}

impl Sensitivity {
    pub fn execute(&self) -> Result<(), Failure> {
        let mut settings = self.study.settings()?;
        settings.set_default("model", "four-fermion");
        if let Some(names) = &self.coefficients {
            settings.set_from(&format!("smeft.expand={names}"), "--coefficients")?;
        }
        let card = settings.resolve()?;
        if coefficients::expanded(card.four_fermion.as_ref()).is_empty() {
            let problem = "needs model = \"four-fermion\", and --coefficients or `smeft.expand`";
            return Err(Failure::input("sensitivity", problem));
        }
        self.study.conduct(&card, |log| self.measure(&card, log))
    }

    fn measure(&self, card: &Card, log: &mut Log) -> Result<Limits, Failure> {
        let unread = [&AFTER_THE_FERMIONS[..], &["histograms", "variations"]].concat();
        log.remark(card.unread_by("sensitivity", &unread).as_slice());
        let mut lean = card.lean();
        lean.run.standard_weights = true;
        let generator = lean.generator()?;
        log.remark(generator.remarks());

        // The linear terms are the first of the expansion, and the main weight stands before all others.
        let names = coefficients::expanded(card.four_fermion.as_ref());
        let first = &coefficients::weight_names(card.four_fermion.as_ref())[0];
        let start =
            1 + generator.weight_names().iter().position(|name| name == first).expect("the model has them");
        let mut sums = Sums::new(names.len());
        let mut options = lean.run.options();
        options.events = self.events;
        let summary = generator.visit(options, |events| {
            for Event { weights, .. } in events.iter().filter(|event| event.weights[0] != 0.0) {
                sums.add(weights[0], &weights[start..][..names.len()]);
            }
        })?;

        let expected_events = self.luminosity * summary.cross_section.value;
        let limits = Limits::new(
            names,
            &(sums.information(self.shape_only) * expected_events),
            self.luminosity,
            self.shape_only,
            summary.cross_section,
        );
        // A limit goes as one over the root of the information.
        let is_poor = |&place: &usize| {
            sums.squares[place].sqrt() / 2.0 > POOR_PRECISION * sums.products[(place, place)]
        };
        let poor: Vec<&str> = (0..names.len())
            .filter(|&place| limits.is_measured(place))
            .filter(is_poor)
            .map(|place| &*names[place])
            .collect();
        if !poor.is_empty() {
            let text = format!(
                "a few events decide the limits on {}: take more with -n, or cut where the Standard Model nearly vanishes",
                poor.join(", ")
            );
            log.remark(&[Remark::Warning(text)]);
        }
        Ok(limits)
    }
}
