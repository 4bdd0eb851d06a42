//! A card with every setting filled in.

use std::collections::BTreeMap;

use diboson_analysis::Histogram;
use diboson_framework::{Afterburner, Error, PhysicsModel, Selection, Setup, Weight};
use toml::{Table, Value};

use super::remarks;
use super::request::{Request, VARIATIONS};
use crate::built_in::dialect::Reader;
use crate::built_in::fields::{self, FourFermionModel, FourFermionOptions, SharedTables};
use crate::failure::Failure;
use crate::tables::contents::Contents;
use crate::tables::dotted::{is_within, leaves};
use crate::tables::given::given_keys;
use crate::tables::layers::Layers;
use crate::tables::run::Run;

/// A resolved card: every setting of a run.
///
/// [`physics`](Self::physics) gives its model, whichever that is. The two built-in ones can also be read and
/// changed through the fields `model` and `four_fermion`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Card {
    /// The size and the random numbers of the run.
    pub run: Run,
    /// The W-pair model, or the tables that the four-fermion model shares with it. With any other model it has
    /// the defaults, and is not used.
    pub model: SharedTables,
    /// The options of the four-fermion model, if that is the one chosen.
    pub four_fermion: Option<FourFermionOptions>,
    /// The model, unless those two fields hold it.
    other_model: Option<Box<dyn PhysicsModel>>,
    pub(crate) selection: Selection,
    pub(super) afterburners: Vec<Box<dyn Afterburner>>,
    /// Those that a program has added, which no table holds.
    pub(super) added_afterburners: Vec<Box<dyn Afterburner>>,
    pub(super) histograms: BTreeMap<String, Histogram>,
    pub(super) variations: Vec<(Request, Card)>,
    /// For saying where a refused setting came from.
    pub(super) layers: Layers,
    /// What has read its legacy entries, and reads those of its variations.
    pub(super) reader: Reader,
}

impl Card {
    /// The card of the `contents` that `layers` have given, as yet without variations.
    pub(super) fn new(contents: Contents, layers: Layers, reader: Reader) -> Self {
        let mut card = Self {
            run: contents.run,
            model: SharedTables::default(),
            four_fermion: None,
            other_model: None,
            selection: contents.selection,
            afterburners: contents.afterburners,
            added_afterburners: Vec::new(),
            histograms: contents.histograms,
            variations: Vec::new(),
            layers,
            reader,
        };
        card.set_physics(contents.model);
        card
    }

    /// A copy of the model that the card has chosen.
    pub fn physics(&self) -> Box<dyn PhysicsModel> {
        self.other_model.clone().unwrap_or_else(|| fields::join(&self.model, self.four_fermion.as_ref()))
    }

    fn set_physics(&mut self, model: Box<dyn PhysicsModel>) {
        match fields::split(&*model) {
            Some(fields) => (self.model, self.four_fermion) = fields,
            None => self.other_model = Some(model),
        }
    }

    /// The four-fermion model, if the card has chosen it.
    pub fn four_fermion_model(&self) -> Option<FourFermionModel> {
        self.four_fermion.clone().map(|options| FourFermionModel::new(self.model.clone(), options))
    }

    /// Whether the model is one of the two that the field `model` belongs to.
    pub(crate) fn is_built_in(&self) -> bool {
        self.other_model.is_none()
    }

    /// The field `model`, for a `task` that no other model has.
    pub(crate) fn shared_tables(&self, task: &str) -> Result<&SharedTables, Failure> {
        let Some(other) = &self.other_model else { return Ok(&self.model) };
        let problem =
            format!("is \"{}\", but {task} is only for W pairs and four fermions", other.typetag_name());
        Err(self.layers.refuse("model", problem))
    }

    /// The card of each variation, by name.
    pub fn variations(&self) -> impl Iterator<Item = (&str, &Card)> {
        self.variations.iter().map(|(request, card)| (request.name.as_str(), card))
    }

    pub(crate) fn contents(&self) -> Contents {
        Contents {
            run: self.run,
            model: self.physics(),
            selection: self.selection.clone(),
            afterburners: self.afterburners.clone(),
            histograms: self.histograms.clone(),
        }
    }

    /// Every setting, as a TOML table.
    pub(crate) fn table(&self) -> Table {
        let entry = |(request, _): &(Request, Card)| (request.name.clone(), request.changes.as_str().into());
        let mut table = self.contents().table();
        table.insert(VARIATIONS.into(), self.variations.iter().map(entry).collect::<Table>().into());
        table
    }

    /// The dotted keys that the user has moved from their defaults, ours and those of the dialect.
    pub(crate) fn given_keys(&self) -> Vec<String> {
        let of_dialect = self.reader.dialect().defaults();
        let is_of_dialect = |key: &String| {
            of_dialect
                .get(key)
                .zip(self.layers.get(key))
                .is_some_and(|(default, own)| default.value == own.value)
        };
        given_keys(&self.contents()).into_iter().filter(|key| !is_of_dialect(key)).collect()
    }

    /// The dotted keys whose values differ in `other`, or that only one of the cards has.
    pub(crate) fn changed_keys(&self, other: &Card) -> Vec<String> {
        let tables = [self, other].map(|card| card.contents().table());
        let [own, theirs] = tables.each_ref().map(leaves);
        let [own_values, their_values] =
            [&own, &theirs].map(|all| all.iter().cloned().collect::<BTreeMap<_, _>>());
        let new = theirs.iter().filter(|(key, value)| own_values.get(key) != Some(value));
        let gone = own.iter().filter(|(key, _)| !their_values.contains_key(key));
        new.chain(gone).map(|(key, _)| key.clone()).collect()
    }

    /// Adds a factor that no card can name, as `[weights.NAME]` would: to the variations too.
    pub fn add_weight(&mut self, name: &str, weight: Box<dyn Weight>) -> Result<(), Failure> {
        let refuse = |problem| Failure::input(format!("weights.{name}"), problem);
        let mut model = self.physics();
        let weights = model.further_weights().ok_or_else(|| refuse("the model takes no further factors"))?;
        if weights.insert(name.into(), weight.clone()).is_some() {
            return Err(refuse("the card has a factor of this name"));
        }
        self.variations.iter_mut().try_for_each(|(_, card)| card.add_weight(name, weight.clone()))?;
        self.set_physics(model);
        Ok(())
    }

    /// Adds an afterburner, to run after the card's own, but before the luminous region and the decay limit.
    pub fn add_afterburner(&mut self, afterburner: Box<dyn Afterburner>) {
        self.added_afterburners.push(afterburner);
    }

    /// The model's set-up, with the card's own notes and its prepared [`Selection`].
    pub fn setup(&self) -> Result<Setup, Failure> {
        let mut setup = self.physics().setup().map_err(|error| self.locate(error))?;
        let mut selection = self.selection.clone();
        selection.prepare(&mut setup).map_err(|error| self.locate(error))?;
        setup.provide(selection);
        self.layers.remarks.iter().for_each(|remark| remarks::add_to(&mut setup, remark));
        setup.set_given_keys(self.given_keys());
        Ok(setup)
    }

    /// Adds to a refused setting the file and the line that made it.
    pub(crate) fn locate(&self, error: Error) -> Failure {
        let Error::Setting { part, key, problem } = error else { return error.into() };
        let named = |request: &&Request| key.split_once('.') == Some((VARIATIONS, &request.name));
        if let Some(request) = self.variations.iter().map(|(request, _)| request).find(named) {
            return Failure::input(&request.origin, format!("the variation {problem}"));
        }
        if key.is_empty() {
            return self.refuse_whole_part(part, &problem);
        }
        let key = match part.filter(|_| !key.contains('.')).and_then(|part| self.table_of_part(part, &key)) {
            Some(table) => format!("{table}.{key}"),
            None => key,
        };
        self.layers.refuse(&key, problem)
    }

    /// The refusal of a `part` as its options have made it. It names those that the user has set.
    fn refuse_whole_part(&self, part: Option<&'static str>, problem: &str) -> Failure {
        let Some(table) = part.and_then(|part| self.table_of_part(part, "type")) else {
            return Failure::input(
                "the card",
                format!("the part \"{}\" {problem}", part.unwrap_or_default()),
            );
        };
        let mut keys: Vec<String> =
            self.given_keys().into_iter().filter(|key| is_within(key, &table)).collect();
        let last = keys.pop().unwrap_or(format!("{table}.type"));
        let others: String = keys.iter().map(|key| format!("with `{key}` ")).collect();
        self.layers.refuse(&last, format!("{others}{problem}"))
    }

    /// The path of the table that holds the `part`. Of several, it is the last that has the `option`.
    fn table_of_part(&self, part: &str, option: &str) -> Option<String> {
        let table = self.table();
        let leaves = leaves(&table);
        let holds_part = |(path, value): &(String, &Value)| {
            path.strip_suffix(".type").filter(|_| value.as_str() == Some(part)).map(String::from)
        };
        let has_option =
            |path: &String| leaves.iter().any(|(key, _)| is_within(key, &format!("{path}.{option}")));
        leaves.iter().filter_map(holds_part).max_by_key(has_option)
    }
}
