//! Generating a baseline and its variants until their shifts are precise.

use std::ops::Range;

use diboson_framework::{Estimate, Remark};

use super::comparison::{Channel, Description, Method, Row, Shifts};
use super::estimator::{Estimator, is_weight};
use super::sample::{Sample, Source, doubt, jackknife};
use crate::commands::studies::study::{Effort, Log, MOST_EVENTS, events_for, imprecise, independent_run};
use crate::{Card, Failure};

/// With this many groups, an error is itself known to 10%.
const FIRST_GROUPS: usize = 50;
/// The events of a group, unless their total is given.
const GROUP: u64 = 5000;
/// The default error of a shift over the cross section: for a weight, and for a run of its own, which would
/// take tens of millions of events to match that. Complete events are too slow for the first too.
const PRECISION: [f64; 2] = [1e-4, 1e-3];
/// A smaller relative shift is only rounding.
const ROUNDING: f64 = 1e-13;
/// The start of the names of the weights that are no rows of their own.
const AUXILIARY: &str = "compare.auxiliary.";

/// A card to compare with the baseline.
pub struct Variant {
    pub description: Description,
    pub card: Card,
    /// For a double difference, the baseline and the variant at the other settings.
    pub subtracted: Option<[Card; 2]>,
}

/// The card that the variants are compared with.
pub struct Baseline<'a> {
    pub card: Card,
    /// `None` if the model has no mass to fit.
    pub estimator: Option<Estimator>,
    pub effort: &'a Effort,
}

/// A variant with its groups so far.
struct Entry {
    description: Description,
    /// The variant's own first.
    terms: Vec<Term>,
    /// How many groups each term should have.
    wanted: usize,
}

/// One of the cards whose shifts from the baseline add up to that of a variant.
struct Term {
    /// That of its weight.
    name: String,
    sign: f64,
    card: Card,
    method: Method,
    groups: Vec<Sample>,
}

impl Entry {
    fn method(&self) -> Method {
        if self.terms.iter().all(|term| term.method == Method::Weight) { Method::Weight } else { Method::Run }
    }

    /// The relative shift of the cross section, or of a channel among the shapes, from the `baseline`.
    fn relative_shift(&self, baseline: &[Sample], shape: usize) -> Option<Estimate> {
        let lists: Vec<&[Sample]> =
            [baseline].into_iter().chain(self.terms.iter().map(|term| &term.groups[..])).collect();
        jackknife(&lists, |samples| match samples {
            [base, varied] => Some(varied.rate(shape) / base.rate(shape) - 1.0),
            [base, varied, other_base, other_varied] => Some(
                varied.rate(shape) / base.rate(shape) - other_varied.rate(shape) / other_base.rate(shape),
            ),
            _ => None,
        })
    }
}

impl Baseline<'_> {
    /// The baseline's cross section, and a row for each variant.
    ///
    /// A variant drops out once it is precise, so the slowest one does not pay for the others.
    pub fn compare(&self, variants: Vec<Variant>, log: &mut Log) -> Result<(Estimate, Vec<Row>), Failure> {
        let mut entries =
            variants.into_iter().map(|variant| self.entry(variant)).collect::<Result<Vec<_>, _>>()?;
        // The groups of the baseline, and of each card of the estimator.
        let mut own = vec![Vec::new(); 1 + self.estimator.as_ref().map_or(0, |own| own.cards.len())];
        let mut end = Some(FIRST_GROUPS);
        while let Some(groups) = end.map(|end| own[0].len()..end) {
            let mut open: Vec<&mut Entry> =
                entries.iter_mut().filter(|entry| entry.wanted > groups.start).collect();
            let terms = open.iter_mut().flat_map(|entry| &mut entry.terms);
            let (weights, runs): (Vec<_>, Vec<_>) = terms.partition(|term| term.method == Method::Weight);
            self.add_weights(&mut own, weights, groups.clone(), log)?;
            for Term { name, card, groups: list, .. } in runs {
                self.generate(name, card, groups.clone(), vec![list], log)?;
            }
            for entry in open {
                entry.wanted = self.wanted(&own[0], entry, log)?;
            }
            end = entries.iter().map(|entry| entry.wanted).filter(|&wanted| wanted > groups.end).min();
        }
        let cross_section = jackknife(&[&own[0]], |all| Some(all[0].cross_section)).ok_or_else(no_result)?;
        let of_baseline = doubt(&own[0], self.events_before(own[0].len()), cross_section.error);
        log.remark(of_baseline.map(|doubt| Remark::Warning(format!("the baseline {doubt}"))).as_slice());

        let mut rows = Vec::new();
        for entry in &entries {
            let row = self.row(&own, entry)?;
            let is_zero =
                row.shifts.relative_shift.is_some_and(|shift| shift.value.hypot(shift.error) < ROUNDING);
            let unchanged = (row.method == Method::Weight && is_zero)
                .then(|| "changes no weight: its factor is 1 in every event".to_owned());
            if let Some(doubt) =
                unchanged.or_else(|| doubt(&entry.terms[0].groups, row.events, row.cross_section_pb.error))
            {
                log.remark(&[Remark::Warning(format!("the variant \"{}\" {doubt}", row.description.name))]);
            }
            rows.push(row);
        }
        Ok((cross_section, rows))
    }

    fn entry(&self, Variant { description, card, subtracted }: Variant) -> Result<Entry, Failure> {
        let mut terms = Vec::new();
        let cards = [card].into_iter().chain(subtracted.into_iter().flatten());
        for (place, (card, sign)) in cards.zip([1.0, 1.0, -1.0]).enumerate() {
            let name = if place == 0 {
                description.name.clone()
            } else {
                format!("{AUXILIARY}{}.{place}", description.name)
            };
            let method = if is_weight(&self.card, &card)? { Method::Weight } else { Method::Run };
            terms.push(Term { name, sign, card, method, groups: Vec::new() });
        }
        Ok(Entry { description, terms, wanted: FIRST_GROUPS })
    }

    /// The events before the group `index`.
    fn events_before(&self, index: usize) -> u64 {
        self.effort.events.map_or(GROUP * index as u64, |events| events * index as u64 / FIRST_GROUPS as u64)
    }

    /// Adds `groups` to the baseline's `own` weights, and to the `terms`, which are weights too.
    fn add_weights(
        &self,
        own: &mut [Vec<Sample>],
        terms: Vec<&mut Term>,
        groups: Range<usize>,
        log: &mut Log,
    ) -> Result<(), Failure> {
        let templates = match self.estimator.as_ref().map(|estimator| &estimator.cards[..]) {
            // The probe needs only the first groups.
            Some([templates @ .., _]) if groups.start > 0 => templates,
            cards => cards.unwrap_or_default(),
        };
        let names: Vec<String> = (0..templates.len()).map(|index| format!("{AUXILIARY}{index}")).collect();
        let of_terms = terms.iter().map(|term| (term.name.as_str(), &term.card));
        let card = self.card.with_variations(names.iter().map(String::as_str).zip(templates).chain(of_terms));
        let lists =
            own.iter_mut().take(1 + templates.len()).chain(terms.into_iter().map(|term| &mut term.groups));
        self.generate("the baseline", &card, groups, lists.collect(), log)
    }

    /// Appends `groups` of `card` to one list for each of its weights. A group has the same seed for
    /// every card.
    fn generate(
        &self,
        name: &str,
        card: &Card,
        groups: Range<usize>,
        mut lists: Vec<&mut Vec<Sample>>,
        log: &mut Log,
    ) -> Result<(), Failure> {
        let source = Source::new(card, self.estimator.as_ref().map(|estimator| &estimator.line_shape))?;
        // The templates are our own, and have nothing to tell that the baseline has not.
        let is_news = |remark: &&Remark| matches!(remark, Remark::Warning(text) if !text.contains(AUXILIARY));
        log.remark(&source.remarks().iter().filter(is_news).cloned().collect::<Vec<_>>());
        for index in groups.clone() {
            log.progress(format!(
                "{name}: {} of {} events",
                self.events_before(index),
                self.events_before(groups.end)
            ));
            let events = self.events_before(index + 1) - self.events_before(index);
            let samples = source.group(independent_run(card, [0, index as u64], events))?;
            lists.iter_mut().zip(samples).for_each(|(list, sample)| list.push(sample));
        }
        Ok(())
    }

    /// How many groups `entry` needs, to judge by those that it and the `baseline` have.
    fn wanted(&self, baseline: &[Sample], entry: &Entry, log: &mut Log) -> Result<usize, Failure> {
        let has_jets = self.estimator.as_ref().is_some_and(|own| own.line_shape.reads_final_particles());
        let aim = self
            .effort
            .precision
            .unwrap_or(PRECISION[usize::from(has_jets || entry.method() == Method::Run)]);
        let error = entry.relative_shift(baseline, 0).ok_or_else(no_result)?.error;
        let events = self.events_before(baseline.len());
        match events_for(aim, error, events).filter(|_| self.effort.events.is_none()) {
            Some(_) if events >= MOST_EVENTS => log.remark(&[imprecise(&entry.description.name)]),
            Some(events) => return Ok(events.div_ceil(GROUP) as usize),
            None => {}
        }
        Ok(baseline.len())
    }

    fn row(&self, own: &[Vec<Sample>], entry: &Entry) -> Result<Row, Failure> {
        let terms: Vec<(f64, &[Sample])> =
            entry.terms.iter().map(|term| (term.sign, &term.groups[..])).collect();
        let shifts = |shape: usize| Shifts {
            relative_shift: entry.relative_shift(&own[0], shape),
            ..self
                .estimator
                .as_ref()
                .map(|estimator| estimator.shifts(shape, own, &terms))
                .unwrap_or_default()
        };
        let names =
            self.estimator.iter().flat_map(|estimator| estimator.line_shape.channels()).map(|(name, _)| name);
        let channels = (1..).zip(names).map(|(shape, name)| Channel { name, shifts: shifts(shape) });

        let lists: Vec<&[Sample]> =
            [&own[0][..]].into_iter().chain(terms.iter().map(|&(_, groups)| groups)).collect();
        let in_pb = |samples: &[Sample]| {
            // What is subtracted counts as a share of its own baseline.
            let unchanged =
                samples.get(2..4).map_or(1.0, |other| other[1].cross_section / other[0].cross_section);
            Some(samples[1].cross_section - unchanged * samples[0].cross_section)
        };
        Ok(Row {
            description: entry.description.clone(),
            method: entry.method(),
            events: self.events_before(lists[1].len()),
            cross_section_pb: jackknife(&lists[1..2], |own| Some(own[0].cross_section))
                .ok_or_else(no_result)?,
            shift_pb: jackknife(&lists, in_pb).ok_or_else(no_result)?,
            shifts: shifts(0),
            channels: channels.filter(|channel| channel.shifts.relative_shift.is_some()).collect(),
        })
    }
}

fn no_result() -> Failure {
    Failure::other("the baseline's cross section is zero or not finite")
}
