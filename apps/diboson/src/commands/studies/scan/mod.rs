//! `diboson scan`.

mod counting;
mod curve;
mod point;
mod slopes;
mod values;

use clap::Args;
use counting::{Counting, CountingFlags};
pub(super) use curve::Curve;
use diboson_framework::Remark;
use point::Plan;
use slopes::Slopes;

use super::resonance::Resonance;
use super::study::{AFTER_THE_FERMIONS, Effort, Log, Study};
use crate::card::ENERGY;
use crate::{Card, Failure};

#[derive(Args)]
pub struct Scan {
    /// The values: FROM:TO:STEP, or a list with commas; may be given several times
    #[arg(long, value_name = "VALUES", required = true, allow_hyphen_values = true)]
    at: Vec<String>,
    /// The key that takes them, as for --set
    #[arg(long, value_name = "KEY", default_value = ENERGY)]
    key: String,
    #[command(flatten)]
    counting: CountingFlags,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    study: Study,
}

impl Scan {
    pub fn execute(&self) -> Result<(), Failure> {
        let settings = self.study.settings()?;
        let card_at = |value: String| {
            let (mut settings, assignment) = (settings.clone(), format!("{}={value}", self.key));
            settings.set_from(&assignment, format!("the point {assignment}"))?;
            let card = settings.resolve()?;
            card.setup()?;
            self.study.spare_inputs_of(&card)?;
            Ok((value, card))
        };
        let cards = values::parse(&self.at)?.into_iter().map(card_at).collect::<Result<Vec<_>, Failure>>()?;
        let counting = self.counting.at_each(cards.len())?;
        self.study.conduct(&cards[0].1, |log| self.scan(&cards, &counting, log))
    }

    fn scan(&self, cards: &[(String, Card)], counting: &[Counting], log: &mut Log) -> Result<Curve, Failure> {
        let key = if self.key.trim() == "1" { ENERGY } else { self.key.trim() };
        if cards.len() > 1
            && cards[1..].iter().all(|(_, card)| card.lean().changed_keys(&cards[0].1.lean()).is_empty())
        {
            log.remark(&[Remark::Warning(format!("these values of `{key}` change no cross section"))]);
        }
        let unread =
            [&AFTER_THE_FERMIONS[..], &["histograms", "decay_photons.quarks", "decay_photons.soft_cut"]]
                .concat();
        log.remark(cards[0].1.unread_by("scan", &unread).as_slice());
        let resonance = Resonance::of(&cards[0].1);
        let with_slopes = (key == ENERGY && resonance.is_some()) || !counting.is_empty();
        let plan = |(index, (value, card))| Plan { index: index as u64, value, card, effort: &self.effort };
        let mut points = Vec::new();
        let mut held_fixed = None;
        for plan in cards.iter().map(|(value, card)| (value.as_str(), card)).enumerate().map(plan) {
            let slopes = match with_slopes.then(|| Slopes::new(plan.card)) {
                Some(Err(why)) if !counting.is_empty() => {
                    return Err(Failure::input("--luminosity", why));
                }
                Some(Err(why)) => {
                    log.remark(&[Remark::Note(format!("there are no slopes: {why}"))]);
                    None
                }
                Some(Ok(slopes)) => Some(slopes),
                None => None,
            };
            held_fixed = slopes.as_ref().map(|slopes| slopes.held).or(held_fixed);
            log.progress(format!("point {} of {}: {key} = {}", plan.index + 1, cards.len(), plan.value));
            points.push(plan.measure(slopes, counting.get(plan.index as usize).copied(), log)?);
        }
        Ok(Curve::new(key, resonance, held_fixed, points))
    }
}
