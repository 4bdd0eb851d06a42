//! Cards: from files and flags to a checked description of a run.

mod blame;
mod candidate;
mod commented;
mod four_fermion;
mod histograms;
mod keys;
mod layers;
mod legacy_entries;
mod legacy_format;
mod parts;
mod settings;
mod slots;
mod studies;
mod variations;
mod xpar;

pub(crate) use candidate::Candidate;
use diboson_afterburners::{ExponentiatedPhotons, Strings, TauDecays};
use diboson_four_fermion::Options;
use diboson_framework::{
    Afterburner, Algorithm, Assembly, Error, Generator, Remark, RunOptions, Setup, Weight, Weighting,
};
use diboson_integrators::Cells;
use diboson_ww::Model;
pub(crate) use four_fermion::KEYS as FOUR_FERMION_KEYS;
use histograms::Declared;
pub(crate) use histograms::LINE_SHAPE;
use layers::Layers;
pub use parts::Parts;
use serde::{Deserialize, Serialize};
pub use settings::Settings;
pub(crate) use slots::{BEYOND_ISR, SLOTS, afterburner_slots, parts_for};
use toml::Table;
use variations::Request;
pub use xpar::read_xpar;

use crate::Failure;

/// The version of the TOML card that this program writes, and the newest that it reads.
const FORMAT: u32 = 1;

/// A resolved card: every setting of a run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Card {
    /// The size and the random numbers of the run.
    pub run: Run,
    /// The physics up to the parton level: the W-pair model, or the tables that the other shares with it.
    pub model: Model,
    /// The options of the four-fermion model, if that is the one chosen.
    pub four_fermion: Option<Options>,
    afterburners: Afterburners,
    /// Those that a program has added, which no table holds.
    added_afterburners: Vec<Box<dyn Afterburner>>,
    histograms: Declared,
    variations: Vec<(Request, Card)>,
    /// For saying where a refused setting came from.
    layers: Layers,
}

/// The `[run]` table of a card.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Run {
    /// The number of events.
    pub events: u64,
    /// The seed.
    pub seed: u64,
    /// Whether events keep their varying weights.
    pub weighted: bool,
    /// The random number generator.
    pub random: Algorithm,
    /// Whether events have the model's own parallel weights, such as the lower orders.
    pub standard_weights: bool,
    /// Whether the default set of histograms is filled.
    pub default_histograms: bool,
}

impl Default for Run {
    fn default() -> Self {
        Self {
            events: 10_000,
            seed: 1,
            weighted: false,
            random: Algorithm::default(),
            standard_weights: true,
            default_histograms: false,
        }
    }
}

impl Run {
    /// The same for a generator.
    pub fn options(&self) -> RunOptions {
        let mut options = RunOptions::new(self.events, self.seed);
        options.algorithm = self.random;
        options
    }
}

#[derive(Serialize, Deserialize)]
#[serde(default)]
struct Preamble {
    format: u32,
    model: String,
    run: Run,
}

impl Default for Preamble {
    fn default() -> Self {
        Self { format: FORMAT, model: "ww".into(), run: Run::default() }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default)]
struct Afterburners {
    decay_photons: Box<dyn Afterburner>,
    tau_decays: Box<dyn Afterburner>,
    hadronisation: Box<dyn Afterburner>,
}

impl Default for Afterburners {
    fn default() -> Self {
        Self {
            decay_photons: Box::<ExponentiatedPhotons>::default(),
            tau_decays: Box::<TauDecays>::default(),
            hadronisation: Box::<Strings>::default(),
        }
    }
}

fn to_table(value: impl Serialize) -> Table {
    Table::try_from(value).expect("every setting has a TOML form")
}

impl Card {
    /// The card that has the defaults wherever `table` is silent.
    fn from_table(mut table: Table) -> Result<Self, toml::de::Error> {
        let mut take =
            |defaults: Table| defaults.keys().filter_map(|key| table.remove_entry(key)).collect::<Table>();
        let preamble: Preamble = take(to_table(Preamble::default())).try_into()?;
        let afterburners = take(to_table(Afterburners::default())).try_into()?;
        let histograms = take(to_table(Declared::default())).try_into()?;
        let options = take(to_table(Options::default())).try_into()?;
        let four_fermion = (preamble.model == four_fermion::NAME).then_some(options);
        Ok(Self {
            run: preamble.run,
            model: table.try_into()?,
            four_fermion,
            afterburners,
            added_afterburners: Vec::new(),
            histograms,
            variations: Vec::new(),
            layers: Layers::default(),
        })
    }

    /// Every setting, as a TOML table.
    pub(crate) fn table(&self) -> Table {
        let mut preamble = Preamble { run: self.run, ..Preamble::default() };
        if self.four_fermion.is_some() {
            preamble.model = four_fermion::NAME.into();
        }
        let options = self.four_fermion.as_ref().map(to_table).unwrap_or_default();
        let variations: Table = self
            .variations
            .iter()
            .map(|(request, _)| (request.name.clone(), request.changes.as_str().into()))
            .collect();
        let variations = Table::from_iter([(variations::TABLE.into(), variations.into())]);
        let (afterburners, histograms) = (to_table(&self.afterburners), to_table(&self.histograms));
        [to_table(preamble), options, to_table(&self.model), afterburners, histograms, variations]
            .into_iter()
            .flatten()
            .collect()
    }

    /// Adds a factor that no card can name, as `[weights.NAME]` would: to the variations too.
    pub fn add_weight(&mut self, name: &str, weight: Box<dyn Weight>) -> Result<(), Failure> {
        if self.model.weights.contains_key(name) {
            return Err(Failure::input(format!("weights.{name}"), "the card has a factor of this name"));
        }
        self.variations.iter_mut().try_for_each(|(_, card)| card.add_weight(name, weight.clone()))?;
        self.model.weights.insert(name.into(), weight);
        Ok(())
    }

    /// Adds an afterburner, to run after the card's own.
    pub fn add_afterburner(&mut self, afterburner: Box<dyn Afterburner>) {
        self.added_afterburners.push(afterburner);
    }

    /// The generator, warmed up on the current rayon pool.
    pub fn generator(&self) -> Result<Generator, Failure> {
        let (assembly, setup) = self.parts()?;
        let weighting = if self.run.weighted { Weighting::Weighted } else { Weighting::Unweighted };
        Generator::new(assembly, setup, Cells::default(), weighting).map_err(|error| self.locate(error))
    }

    /// Checks every setting as a run would, and returns the remarks.
    pub(crate) fn check(&self) -> Result<Vec<Remark>, Failure> {
        let (mut assembly, mut setup) = self.parts()?;
        assembly.prepare(&mut setup).map_err(|error| self.locate(error))?;
        Ok(setup.remarks().to_vec())
    }

    /// The model's set-up, with the card's own notes.
    pub fn setup(&self) -> Result<Setup, Failure> {
        let setup = self.four_fermion_model().map_or_else(|| self.model.setup(), |model| model.setup());
        let mut setup = setup.map_err(|error| self.locate(error))?;
        self.layers.notes.iter().for_each(|note| setup.note(note));
        Ok(setup)
    }

    /// The model's own parts.
    fn assembly(&self) -> Assembly {
        self.four_fermion_model().map_or_else(|| self.model.assembly(), |model| model.assembly())
    }

    fn parts(&self) -> Result<(Assembly, Setup), Failure> {
        // A faulty histogram should not wait for the warm-up to be refused.
        self.analysis(&[], false)?;
        let (mut assembly, mut setup) = (self.assembly(), self.setup()?);
        let Afterburners { decay_photons, tau_decays, hadronisation } = self.afterburners.clone();
        assembly.afterburners.extend([decay_photons, tau_decays, hadronisation]);
        assembly.afterburners.extend(self.added_afterburners.iter().cloned());
        if !self.run.standard_weights {
            (assembly.parallel, assembly.alternatives) = (Vec::new(), false);
        }
        assembly.variations = self.variants(&mut setup)?;
        Ok((assembly, setup))
    }

    /// Adds to a refused setting the file and the line that made it.
    pub(crate) fn locate(&self, error: Error) -> Failure {
        let Error::Setting { part, key, problem } = error else { return error.into() };
        let named = |request: &&Request| key.split_once('.') == Some((variations::TABLE, &request.name));
        if let Some(request) = self.variations.iter().map(|(request, _)| request).find(named) {
            return Failure::input(&request.origin, format!("the variation {problem}"));
        }
        let table = self.table();
        let leaves = layers::leaves(&table);
        let slot = leaves.iter().find_map(|(path, value)| {
            path.strip_suffix(".type").filter(|_| value.as_str() == part && part.is_some())
        });
        let key = match slot {
            Some(slot) if !key.contains('.') => format!("{slot}.{key}"),
            _ => key,
        };
        self.layers.refuse(&key, problem)
    }
}
