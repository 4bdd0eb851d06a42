//! `diboson reweight`.

mod energy;
mod normalisation;
mod photons;
mod source;
mod stored_weights;
mod sums;
mod survey;
mod weighing;

use std::fmt::Write;
use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use diboson_analysis::pictures::with_error;
use diboson_analysis::{Analysis, Results};
use diboson_framework::{Estimate, EventCopier, EventFile, FileHeader, Observer, Remark};
use serde_json::json;
use source::{Given, Source};
use stored_weights::StoredWeights;
use sums::Sums;
use weighing::weigh_all;

use super::flags::{Cards, Threads};
use super::output::{OutputFlags, is_file, tell};
use super::run_files::Outputs;
use crate::commands::json_format::SUMMARY_FORMAT;
use crate::failure::Failure;
use crate::reweighting::{Method, Reweighter};

/// The parallel weight that the events had as their main one.
const ORIGINAL: &str = "before_reweighting";

#[derive(Args)]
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
    threads: Threads,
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
    histograms: Option<diboson_analysis::Sums>,
}

impl Reweight {
    pub fn execute(&self) -> Result<(), Failure> {
        self.threads.pool()?.install(|| self.reweight())
    }

    fn reweight(&self) -> Result<(), Failure> {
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
        let mut outputs = Outputs::open(&self.outputs)?;
        let reweighter = Reweighter::for_beams(&from, &to, method, beams_precede_radiation)?;
        let changes = from.changed_keys(&to);
        if changes.is_empty() {
            remarks
                .push(Remark::Warning("the settings are those of the events, so no weight changes".into()));
        }
        remarks.extend_from_slice(reweighter.remarks());

        let names = [weight_names(&reweighter), vec![ORIGINAL.into()]].concat();
        let analysis = to.analysis(&names, outputs.need_histograms())?;
        let first_file = self.outputs.events().map(PathBuf::as_path).find(|path| is_file(path));
        let mut stored =
            (!outputs.events.is_empty()).then(|| StoredWeights::beside(first_file)).transpose()?;
        let mut outcome = self.sum(&reweighter, analysis.as_ref(), stored.as_mut(), &mut remarks)?;
        outcome.header.beam_energies = beam_energies;
        tell(&remarks);
        if let Some(stored) = stored {
            self.write(&reweighter, &outcome, stored, std::mem::take(&mut outputs.events))?;
        }

        let Outcome { old, sums, histograms, .. } = outcome;
        let (new, [_, effective]) = (sums[0].cross_section(old), sums[0].effective_events());
        let mut report = String::new();
        let mut line =
            |label: &str, value: String| writeln!(report, "{label:24} {value}").expect("a string takes it");
        line("changed", changes.join(", "));
        line("cross section before", format!("{} pb", with_error(old)));
        line("cross section", format!("{} pb", with_error(new)));
        line("ratio", with_error(sums[0].ratio()));
        line("effective events", format!("{effective:.0} of {}", sums[0].events));
        let mut weights = json!({});
        for (name, sums) in weight_names(&reweighter).iter().zip(&sums[1..]) {
            line(name, format!("{} pb", with_error(sums.cross_section(old))));
            weights[name] = json!(sums.cross_section(old));
        }
        weights[ORIGINAL] = json!(old);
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
        outputs.deliver_results(&summary, histograms.map(|sums| Results::new(sums, new)), &report)
    }

    /// The first pass. It keeps the new weights if they are to be `stored`.
    fn sum(
        &self,
        reweighter: &Reweighter,
        analysis: Option<&Analysis>,
        mut stored: Option<&mut StoredWeights>,
        remarks: &mut Vec<Remark>,
    ) -> Result<Outcome, Failure> {
        let mut sums = vec![Sums::default(); 1 + weight_names(reweighter).len()];
        let mut histograms = analysis.map(|analysis| analysis.sums().clone());
        let first_beam = reweighter.target.setup()?.process.beam_ids[0];
        let mut outside = 0;
        let mut is_turned = false;
        let header = weigh_all(&self.events, reweighter, analysis, |chunk| {
            outside += chunk.outside;
            for event in chunk.events() {
                let old = event.weights[sums.len()];
                sums.iter_mut().zip(&event.weights).for_each(|(sums, &new)| sums.add(old, new));
                stored.as_mut().map_or(Ok(()), |stored| stored.add(&event.weights))?;
                is_turned |= event.particles[0].id != first_beam || event.particles[0].momentum.z < 0.0;
            }
            let filled = chunk.analysis.as_ref().zip(histograms.as_mut());
            Ok(filled.map_or(Ok(()), |(analysis, total)| analysis.add_to(total))?)
        })?;
        if is_turned && histograms.is_some() {
            let text = "the file does not list the electron first and along +z, so the angles in the histograms may be mirrored";
            remarks.push(Remark::Warning(text.into()));
        }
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
        Ok(Outcome { header, old, sums, histograms })
    }

    /// Writes the events with weights in pb, whose means are the cross sections.
    fn write(
        &self,
        reweighter: &Reweighter,
        outcome: &Outcome,
        stored: StoredWeights,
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
        stored.for_each(sums[0].events, 1 + sums.len(), |weights| {
            weights.iter_mut().for_each(|weight| *weight *= to_picobarn);
            Ok(copiers.iter_mut().try_for_each(|copier| copier.copy(weights))?)
        })?;
        Ok(copiers.into_iter().try_for_each(EventCopier::finish)?)
    }
}

/// The names of the new parallel weights.
fn weight_names(reweighter: &Reweighter) -> Vec<String> {
    let variations = reweighter.target.variations().map(|(name, _)| name.into());
    variations.chain(reweighter.terms.iter().cloned()).collect()
}
