//! `diboson reweight`.

mod energy;
mod normalisation;
mod photons;
mod source;
mod sums;
mod survey;

use std::fmt::Write;
use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use diboson_analysis::pictures::with_error;
use diboson_framework::{Estimate, Event, EventCopier, EventFile, EventReader, FileHeader, Remark};
use serde_json::json;
use source::{Given, Source};
use sums::Sums;
use survey::Finder;

use super::flags::Cards;
use super::output::{OutputFlags, create_event_file, tell};
use crate::commands::json_format::SUMMARY_FORMAT;
use crate::failure::Failure;
use crate::reweighting::{Method, Reweighter, factor};

/// Events that are weighed together.
const CHUNK: usize = 128;
/// The parallel weight that the events had as their main one.
const ORIGINAL: &str = "before_reweighting";

#[derive(Args)]
#[command(mut_arg("outputs", |flag| {
    flag.help(format!("Write the events with their new weights to .{}", EventFile::endings().join(", .")))
}))]
pub(super) struct Reweight {
    /// An LHE, HepMC3 or HepMC2 file, of diboson or of another generator
    #[arg(value_name = "EVENTS")]
    events: PathBuf,
    #[command(flatten)]
    cards: Cards,
    /// What to take from the photons [default: the most that the events allow]
    #[arg(long, value_parser = PossibleValuesParser::new(["exact", "approximate", "averaged"]).try_map(|name| name.parse::<Method>()))]
    method: Option<Method>,
    /// Use flavours and momenta alone, and not the stored origin of each photon
    #[arg(long, conflicts_with = "method")]
    approximate: bool,
    /// For another generator's file: a setting in which its events differ from the given ones at the ISR level
    #[arg(long, value_name = "KEY=VALUE")]
    from: Vec<String>,
    #[command(flatten)]
    outputs: OutputFlags,
}

/// What the first pass over the events finds.
struct Outcome {
    header: FileHeader,
    /// The cross section before.
    old: Estimate,
    /// For the target, and then for each of its variations and terms.
    sums: Vec<Sums>,
}

impl Reweight {
    pub fn execute(&self) -> Result<(), Failure> {
        if self.events.metadata().is_ok_and(|file| !file.is_file()) {
            return Err(Failure::input(
                self.events.display(),
                "must be a regular file, since it is read more than once",
            ));
        }
        self.outputs.spare(std::slice::from_ref(&self.events))?;
        let given = Given {
            events: &self.events,
            cards: &self.cards,
            method: self.method,
            approximate: self.approximate,
            from: &self.from,
        };
        let Source { from, to, method, beam_energies, beams_precede_radiation, mut remarks } =
            given.source()?;
        let old_names = [ORIGINAL.into(), to.run.conventions.diagnostic_name(ORIGINAL)];
        if let Some((name, _)) = to.variations().find(|&(name, _)| old_names.contains(&name.to_owned())) {
            return Err(Failure::input(
                format!("the variation \"{name}\""),
                "has the name of the old weight",
            ));
        }
        self.outputs.spare(&self.cards.inputs(&to))?;
        self.outputs.protect()?;
        let (files, destination) = self.outputs.open(create_event_file)?;
        let reweighter = Reweighter::for_beams(&from, &to, method, beams_precede_radiation)?;
        let changes = from.changed_keys(&to);
        if changes.is_empty() {
            remarks
                .push(Remark::Warning("the settings are those of the events, so no weight changes".into()));
        }
        remarks.extend_from_slice(reweighter.remarks());

        let mut outcome = self.sum(&reweighter, &mut remarks)?;
        outcome.header.beam_energies = beam_energies;
        tell(&remarks);
        if !files.is_empty() {
            self.write(&reweighter, &outcome, files)?;
        }

        let Outcome { old, sums, .. } = outcome;
        let (new, [_, effective]) = (sums[0].cross_section(old), sums[0].effective_events());
        let mut report = String::new();
        let mut line =
            |label: &str, value: String| writeln!(report, "{label:24} {value}").expect("a string takes it");
        line("changed", changes.join(", "));
        line("cross section before", format!("{} pb", with_error(old)));
        line("cross section", format!("{} pb", with_error(new)));
        line("ratio", with_error(sums[0].ratio()));
        line("effective events", format!("{effective:.0} of {}", sums[0].events));
        let mut weights = json!({ORIGINAL: old});
        for (name, sums) in weight_names(&reweighter).iter().zip(&sums[1..]) {
            line(name, format!("{} pb", with_error(sums.cross_section(old))));
            weights[name] = json!(sums.cross_section(old));
        }
        let summary = json!({
            "format": SUMMARY_FORMAT,
            "version": env!("CARGO_PKG_VERSION"),
            "cross_section_pb": new,
            "weights": weights,
            "ratio": sums[0].ratio(),
            "events": sums[0].events,
            "effective_events": effective,
            "method": method,
            "changed": changes,
            "remarks": remarks.iter().map(Remark::text).collect::<Vec<_>>(),
            "settings": reweighter.target.table(),
        });
        destination.deliver(&report, &summary)
    }

    fn sum(&self, reweighter: &Reweighter, remarks: &mut Vec<Remark>) -> Result<Outcome, Failure> {
        let (mut sums, mut outside) = (vec![Sums::default(); 1 + weight_names(reweighter).len()], 0);
        let header = self.for_each(reweighter, |event, values| {
            let weight = event.weights[0];
            outside += u64::from(weight != 0.0 && values[0] == 0.0);
            sums.iter_mut().zip(ratios(values)).for_each(|(sums, ratio)| sums.add(weight, weight * ratio));
            Ok(())
        })?;
        let mean = sums[0].old_mean();
        if !mean.value.is_normal() {
            return Err(Failure::input(self.events.display(), "has weights that add up to zero"));
        }

        let old = normalisation::cross_section(&header, sums[0].events, mean, remarks);
        if outside > 0 {
            let text = format!(
                "{outside} events lie outside the cuts or where their own settings have no cross section, and get the weight zero"
            );
            remarks.push(Remark::Warning(text));
        }
        let names = reweighter.target.variations().map(|(name, _)| format!("the variation \"{name}\""));
        // Who asks for variations may well want the main weight as it was.
        let is_main_kept = sums.len() > 1 && !sums[0].has_changed;
        let all = ["the reweighting".to_owned()].into_iter().chain(names).zip(&sums);
        for (name, sums) in all.skip(is_main_kept.into()) {
            remarks.extend(sums.doubt().map(|doubt| Remark::Warning(format!("{name} {doubt}"))));
        }
        Ok(Outcome { header, old, sums })
    }

    /// Writes the events with weights in pb, whose means are the cross sections.
    fn write(
        &self,
        reweighter: &Reweighter,
        outcome: &Outcome,
        files: Vec<EventFile>,
    ) -> Result<(), Failure> {
        let Outcome { old, sums, .. } = outcome;
        let mut header = FileHeader::default();
        (header.beam_ids, header.beam_energies) = (outcome.header.beam_ids, outcome.header.beam_energies);
        header.card = Some(reweighter.target.to_toml());
        // Where the file tells of no trials, each event is one.
        header.counts = outcome.header.counts.or(Some([sums[0].events; 2]));
        header.conventions = reweighter.target.run.conventions;
        let to_picobarn = old.value / sums[0].old_mean().value;
        header.largest_weight = Some(sums[0].largest * to_picobarn.abs());
        header.cross_section = Some(sums[0].cross_section(*old));
        header.weight_names = reweighter.target.variations().map(|(name, _)| name.into()).collect();
        let diagnostics = reweighter.terms.iter().map(String::as_str).chain([ORIGINAL]);
        header.weight_names.extend(diagnostics.map(|name| header.conventions.diagnostic_name(name)));
        header.weight_cross_sections =
            sums[1..].iter().map(|sums| sums.cross_section(*old)).chain([*old]).collect();

        let copier = |file| EventCopier::new(&self.events, file, &header);
        let mut copiers = files.into_iter().map(copier).collect::<Result<Vec<_>, _>>()?;
        self.for_each(reweighter, |event, values| {
            let weight = event.weights[0] * to_picobarn;
            let weights: Vec<f64> = ratios(values).chain([1.0]).map(|ratio| weight * ratio).collect();
            Ok(copiers.iter_mut().try_for_each(|copier| copier.copy(&weights))?)
        })?;
        Ok(copiers.into_iter().try_for_each(EventCopier::finish)?)
    }

    /// Shows each event to `visit` with the value of each model, and returns the header as the last event leaves it.
    fn for_each(
        &self,
        reweighter: &Reweighter,
        mut visit: impl FnMut(&Event, &[f64]) -> Result<(), Failure>,
    ) -> Result<FileHeader, Failure> {
        let (mut reader, mut events) = (EventReader::open(&self.events)?, vec![Event::default(); CHUNK]);
        let finder = Finder::for_model_of(&reweighter.target)?;
        loop {
            let (mut trials, mut places) = (Vec::new(), Vec::new());
            while places.len() < CHUNK && reader.read(&mut events[places.len()])? {
                let own = reweighter.trials(&finder.hard_process(&events[places.len()], &reader)?);
                trials.extend(own.map_err(|problem| Failure::input(reader.place(), problem))?);
                places.push(reader.place());
            }
            if places.is_empty() {
                return Ok(reader.header().clone());
            }
            let blame = |failure| {
                let mut each = trials.chunks(trials.len() / places.len()).zip(&places);
                let own = each.find_map(|(trials, place)| {
                    Some(Failure::input(place, reweighter.evaluate(trials).err()?))
                });
                own.unwrap_or(failure)
            };
            let columns = reweighter.evaluate(&trials).map_err(blame)?;
            for (index, event) in events[..places.len()].iter().enumerate() {
                visit(event, &columns.iter().map(|column| column[index]).collect::<Vec<_>>())?;
            }
        }
    }
}

/// The names of the new parallel weights.
fn weight_names(reweighter: &Reweighter) -> Vec<String> {
    let variations = reweighter.target.variations().map(|(name, _)| name.into());
    variations.chain(reweighter.terms.iter().cloned()).collect()
}

/// The factor from the first model to each later one.
fn ratios(values: &[f64]) -> impl Iterator<Item = f64> {
    values[1..].iter().map(|&value| factor(values[0], value))
}
