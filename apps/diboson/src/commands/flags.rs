//! The flags that several commands share, but for those of their outputs.

use std::path::PathBuf;

use clap::Args;

use crate::built_in::dialect::DIALECT;
use crate::tables::dotted::leaves;
use crate::{Card, Failure, Settings, text};

#[derive(Args)]
pub(super) struct Cards {
    /// TOML or legacy cards, read in order; the later wins
    #[arg(value_name = "CARD")]
    cards: Vec<PathBuf>,
    /// The program whose defaults and meanings legacy entries have [default: yfsww3, unless the cards are clearly KoralW's]
    #[arg(long, value_name = "PROGRAM", value_parser = ["yfsww3", "koralw"], ignore_case = true)]
    dialect: Option<String>,
    /// Set a dotted TOML key or a numbered legacy entry, after the cards
    #[arg(long = "set", value_name = "KEY=VALUE")]
    assignments: Vec<String>,
    /// Add a variation: these changes of the settings, under this name
    #[arg(long = "vary", value_name = "NAME:KEY=VALUE,...")]
    variations: Vec<String>,
}

impl Cards {
    pub fn settings(&self) -> Result<Settings, Failure> {
        let mut settings = Settings::default();
        self.apply(&mut settings).map(|()| settings)
    }

    /// The files that a command reads for `card`, which these flags have given: the cards, and what its parts name as
    /// their `file`.
    pub fn inputs(&self, card: &Card) -> Vec<PathBuf> {
        let cards = [card].into_iter().chain(card.variations().map(|(_, variation)| variation));
        let mut inputs = self.cards.clone();
        for table in cards.map(Card::table) {
            let named = leaves(&table).into_iter().filter(|(key, _)| key.rsplit('.').next() == Some("file"));
            inputs.extend(named.filter_map(|(_, value)| value.as_str().map(PathBuf::from)));
        }
        inputs
    }

    pub fn apply(&self, settings: &mut Settings) -> Result<(), Failure> {
        if let Some(dialect) = &self.dialect {
            settings.set_from(&format!("{DIALECT}={dialect}"), "--dialect")?;
        }
        self.cards.iter().try_for_each(|path| settings.read(path))?;
        self.assignments.iter().try_for_each(|assignment| settings.set(assignment))?;
        self.variations.iter().try_for_each(|variation| settings.vary(variation))
    }
}

/// The flags of any command that generates events.
#[derive(Args)]
pub(super) struct EventSettings {
    #[command(flatten)]
    cards: Cards,
    /// The seed [default: the card's, or 1]
    #[arg(long, value_name = "S", value_parser = clap::value_parser!(i64).range(0..))]
    seed: Option<i64>,
    /// Switch off every afterburner
    #[arg(long)]
    parton_level: bool,
}

impl EventSettings {
    /// See [`Cards::inputs`].
    pub fn inputs(&self, card: &Card) -> Vec<PathBuf> {
        self.cards.inputs(card)
    }

    pub fn settings(&self) -> Result<Settings, Failure> {
        let mut settings = self.cards.settings()?;
        if let Some(seed) = self.seed {
            settings.set_from(&format!("run.seed={seed}"), "--seed")?;
        }
        if self.parton_level {
            settings.parton_level();
        }
        Ok(settings)
    }
}

/// The flags that decide the events of a run.
#[derive(Args)]
pub(super) struct RunSettings {
    #[command(flatten)]
    common: EventSettings,
    /// The number of events [default: the card's, or 10000]
    #[arg(short = 'n', long, value_name = "EVENTS")]
    events: Option<String>,
    /// Keep the varying weights, without unweighting
    #[arg(long)]
    weighted: bool,
}

impl RunSettings {
    /// See [`Cards::inputs`].
    pub fn inputs(&self, card: &Card) -> Vec<PathBuf> {
        self.common.inputs(card)
    }

    pub fn card(&self) -> Result<Card, Failure> {
        let mut settings = self.common.settings()?;
        if let Some(events) = &self.events {
            settings.set_from(&format!("run.events={events}"), format!("-n {events}"))?;
        }
        if self.weighted {
            settings.set_from("run.weighted=true", "--weighted")?;
        }
        settings.resolve()
    }
}

#[derive(Args)]
pub(super) struct Threads {
    /// The number of threads, on which the result does not depend [default: one a core]
    #[arg(long, value_name = "T", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Threads {
    pub fn pool(&self) -> Result<rayon::ThreadPool, Failure> {
        let builder = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from));
        builder.build().map_err(Failure::other)
    }
}

/// Parses the value of a flag.
pub(super) fn positive(value: &str) -> Result<f64, String> {
    text::number(value).filter(|&value| value > 0.0).ok_or_else(|| "it must be a positive number".into())
}

/// Parses a relative error.
pub(super) fn share(text: &str) -> Result<f64, String> {
    let share = text::number(text).filter(|&share| share > 0.0 && share < 1.0);
    share.ok_or_else(|| "it must be a number between 0 and 1, such as 5e-4 for 0.05%".into())
}
