//! Collecting settings from cards and flags, and checking them.

use std::fmt::Display;
use std::path::Path;

use diboson_framework::Remark;
use toml::de::{DeTable, DeValue};
use toml::{Table, Value};

use super::request::{MOST_VARIATIONS, Request, VARIATIONS};
use super::resolved::Card;
use super::shipped;
use super::steps::{Step, Steps};
use crate::built_in::coefficients::{self, Coefficients};
use crate::built_in::dialect::Reader;
use crate::built_in::legacy_format::Entry;
use crate::built_in::{defaults, legacy_format, linking};
use crate::failure::{Failure, suggestion};
use crate::tables::blame::blame;
use crate::tables::contents::{Contents, DEFAULT_MODEL, FORMAT};
use crate::tables::dotted::{leaves, leaves_to_set, nest};
use crate::tables::layers::{Assignment, Layers, Origin};
use crate::tables::{registry, slots};
use crate::text;

/// Forty times the largest real card.
pub(super) const LARGEST_CARD: u64 = 1 << 20;

/// Cards and single settings, in the order in which they are given: the later wins.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub(super) steps: Steps,
    variations: Vec<Request>,
    has_legacy_card: bool,
}

impl Settings {
    /// Reads a TOML card or a legacy one, told apart by its content. If there is no such file, `path` may be the
    /// name of a card that comes with the program, such as `fcc-ee-240`.
    pub fn read(&mut self, path: &Path) -> Result<(), Failure> {
        let name = path.display().to_string();
        if let Some(text) = shipped::find(&name).filter(|_| !path.is_file()) {
            return self.read_toml(text, &name, Path::new(""));
        }
        let text = text::read(path, LARGEST_CARD).map_err(|failure| {
            let names = shipped::CARDS.map(|(name, _)| name).join(", ");
            failure.with_help((!path.exists()).then(|| format!("the program itself has the cards {names}")))
        })?;
        if text.trim().is_empty() {
            return Err(Failure::input(name, "is empty; for the defaults, give no card"));
        }
        if !legacy_format::recognises(&text) {
            if let Some(coefficients) = Coefficients::read(&text, &name) {
                return self.take_coefficients(coefficients?, &name);
            }
            return self.read_toml(&text, &name, path.parent().unwrap_or(path));
        }
        self.follow_the_paper();
        let entries = legacy_format::entries(&text, &name)?;
        self.steps.take(Step::Card { entries, text, name })
    }

    /// Takes the defaults of the YFSWW3 paper where they differ from ours, as a legacy card expects.
    pub(super) fn follow_the_paper(&mut self) {
        self.has_legacy_card = true;
    }

    fn take_coefficients(&mut self, coefficients: Coefficients, name: &str) -> Result<(), Failure> {
        self.note(&coefficients.note);
        coefficients.settings().try_for_each(|(key, value)| self.assign(&key, value, &Origin::new(name)))
    }

    /// Sets a dotted `key`, or the set of inputs or the file of coefficients that it names.
    fn assign(&mut self, key: &str, value: Value, origin: &Origin) -> Result<(), Failure> {
        if key == coefficients::FILE {
            let name =
                value.as_str().ok_or_else(|| Failure::input(origin, format!("`{key}` must be a path")))?;
            let read = Coefficients::read(&text::read(Path::new(name), LARGEST_CARD)?, name);
            let unknown = || Failure::input(name, "is neither a param_card.dat nor a WCxf file");
            return self.take_coefficients(read.ok_or_else(unknown)??, name);
        }
        self.steps.take(Step::Key { key: key.into(), value, origin: origin.clone() })
    }

    /// Applies `KEY=VALUE`, where the key is a dotted path or the number of a legacy entry. `dialect=koralw` gives
    /// all entries, the earlier ones too, the defaults and the meanings of KoralW.
    pub fn set(&mut self, assignment: &str) -> Result<(), Failure> {
        self.set_from(assignment, format!("--set {assignment}"))
    }

    /// The same, with `place` to be named in errors.
    pub(crate) fn set_from(&mut self, assignment: &str, place: impl Display) -> Result<(), Failure> {
        let origin = Origin::new(place);
        let Some((key, value)) = assignment.split_once('=').map(|(key, value)| (key.trim(), value.trim()))
        else {
            return Err(Failure::input(origin, "a setting has the form KEY=VALUE"));
        };
        if let Ok(index) = key.parse() {
            let value =
                text::number(value).ok_or_else(|| Failure::input(&origin, text::not_a_number(value)))?;
            return self.steps.take(Step::Entry(Entry { index, value, origin }));
        }
        let value = value
            .parse()
            .ok()
            .or(text::number(value).map(Value::Float))
            .unwrap_or_else(|| Value::from(value));
        if let Some((VARIATIONS, name)) = key.split_once('.') {
            return self.request(Request::from_toml(name, &value, origin));
        }
        self.assign(key, value, &origin)
    }

    /// Gives `key` this `value`, unless it has one.
    #[cfg(feature = "cli")]
    pub(crate) fn set_default(&mut self, key: &str, value: &str) {
        self.steps.layers.set_default(key, value.parse().unwrap_or_else(|_| value.into()));
    }

    /// Adds the variation `NAME:KEY=VALUE,KEY=VALUE`. Its changes apply after all other settings.
    pub fn vary(&mut self, variation: &str) -> Result<(), Failure> {
        let origin = Origin::new(format!("--vary {variation}"));
        let Some((name, changes)) =
            variation.split_once(':').map(|(name, changes)| (name.trim(), changes.trim()))
        else {
            return Err(Failure::input(origin, "a variation has the form NAME:KEY=VALUE,KEY=VALUE"));
        };
        if self.variations.iter().any(|other| other.name == name && other.origin.place.starts_with("--vary"))
        {
            return Err(Failure::input(origin, format!("the name \"{name}\" is given twice")));
        }
        self.request(Request { name: name.into(), changes: changes.into(), origin })
    }

    fn request(&mut self, request: Request) -> Result<(), Failure> {
        self.variations.retain(|other| other.name != request.name);
        if self.variations.len() == MOST_VARIATIONS {
            return Err(Failure::input(
                request.origin,
                format!("this is past the limit of {MOST_VARIATIONS} variations"),
            ));
        }
        self.variations.push(request);
        Ok(())
    }

    pub(super) fn note(&mut self, text: &str) {
        self.steps.layers.remarks.push(Remark::Note(text.into()));
    }

    /// Switches off every afterburner.
    pub fn parton_level(&mut self) {
        self.steps.take(Step::PartonLevel).expect("switching parts off cannot fail");
    }

    /// Reads the TOML card `name`, whose relative paths start from `directory`.
    pub(crate) fn read_toml(&mut self, text: &str, name: &str, directory: &Path) -> Result<(), Failure> {
        let line_ends: Vec<usize> = text.match_indices('\n').map(|(offset, _)| offset).collect();
        let place = |offset: usize| format!("{name}:{}", 1 + line_ends.partition_point(|&end| end < offset));
        let invalid = |error: toml::de::Error| {
            let problem =
                format!("this is neither a legacy card (no `BeginX`) nor valid TOML: {}", error.message());
            let start = error.span().map_or(0, |span| span.start);
            let line =
                text[text[..start].rfind('\n').map_or(0, |end| end + 1)..].lines().next().unwrap_or_default();
            let value = line
                .split(['=', '#'])
                .nth(1)
                .map(str::trim)
                .filter(|value| value.contains(',') && text::number(&value.replace(',', ".")).is_some());
            Failure::input(place(start), value.map_or(problem, text::not_a_number))
        };
        let (spans, mut table) =
            (DeTable::parse(text).map_err(invalid)?, text.parse::<Table>().map_err(invalid)?);
        let origin = |key: &str| Origin::new(place(offset_of(spans.get_ref(), key)));
        if let Some(Value::Table(requests)) = table.get(VARIATIONS) {
            for (name, value) in requests {
                self.request(Request::from_toml(name, value, origin(&format!("{}.{name}", VARIATIONS))))?;
            }
            table.remove(VARIATIONS);
        }
        for head in ["spectrum", "smeft"] {
            if let Some(Value::String(file)) = table.get_mut(head).and_then(|inner| inner.get_mut("file")) {
                *file = directory.join(&file).to_string_lossy().into();
            }
        }
        // The coefficients of a file come first, so that the card's own win.
        let mut settings = leaves_to_set(&table);
        settings.sort_by_key(|(key, _)| key != coefficients::FILE);
        for (key, value) in settings {
            self.assign(&key, value.clone(), &origin(&key))?;
        }
        Ok(())
    }

    /// The card with every default filled in. Refuses unknown keys and values of the wrong kind; ranges are
    /// checked when the card is used.
    pub fn resolve(&self) -> Result<Card, Failure> {
        let mut card = self.resolve_plain()?;
        for request in &self.variations {
            card.variations.push((request.clone(), Self::apply(request, &card, card.reader.clone())?));
        }
        Ok(card)
    }

    /// `card` with the changes of `request`, whose legacy entries `reader` takes.
    pub(super) fn apply(request: &Request, card: &Card, reader: Reader) -> Result<Card, Failure> {
        // Starting from the resolved layers, a change of the model leaves the other defaults alone.
        let mut layers = card.layers.clone();
        layers.remarks.clear();
        layers.set_default("model", DEFAULT_MODEL.into());
        let mut varied = Self { steps: Steps::on_top_of(layers, reader), ..Self::default() };
        request.assignments()?.into_iter().try_for_each(|change| varied.set_from(change, &request.origin))?;
        varied.resolve_plain()
    }

    /// The card without its variations.
    fn resolve_plain(&self) -> Result<Card, Failure> {
        linking::refer_to_afterburners();
        let mut layers = self.steps.layers.clone();
        layers.remarks.extend(self.steps.finish()?);
        check_format(&layers)?;
        let defaults = defaults_of_model(&layers)?;
        defaults::drop_what_is_fixed(&mut layers, &defaults);
        defaults::keep_computed_width(&mut layers, &defaults);
        if self.has_legacy_card {
            defaults::follow_the_paper(&mut layers);
        }
        // With the default part named in each slot, its options can be set alone.
        let names_a_part = |key: &str| key.split_once('.').is_some_and(|(_, option)| option == "type");
        for (key, value) in leaves(&defaults.table()).into_iter().filter(|(key, _)| names_a_part(key)) {
            layers.set_default(&key, value.clone());
        }
        slots::check_types(&layers, &defaults)?;

        let assignments = layers.in_order();
        let is_infinite =
            |assignment: &&&Assignment| assignment.value.as_float().is_some_and(|real| !real.is_finite());
        if let Some(assignment) = assignments.iter().find(is_infinite) {
            return Err(layers.refuse(&assignment.key, "must be a finite number"));
        }
        match Contents::read(nest(assignments.into_iter().map(Assignment::pair))) {
            Ok(contents) => Ok(Card::new(contents, layers, self.steps.reader.clone())),
            Err(error) => Err(blame(&layers, &error)),
        }
    }
}

/// Where the dotted `key` stands in its file.
fn offset_of(table: &DeTable, key: &str) -> usize {
    let (name, rest) = key.split_once('.').unwrap_or((key, ""));
    let Some((known, value)) = table.get_key_value(name) else { return 0 };
    match value.get_ref() {
        DeValue::Table(inner) if !rest.is_empty() => offset_of(inner, rest),
        _ => known.span().start,
    }
}

fn check_format(layers: &Layers) -> Result<(), Failure> {
    match layers.get("format").map(|format| &format.value) {
        Some(format) if *format != Value::from(FORMAT) => {
            let problem = format!("is {format}, but this version of diboson reads cards of format {FORMAT}");
            Err(layers.refuse("format", problem))
        }
        _ => Ok(()),
    }
}

fn defaults_of_model(layers: &Layers) -> Result<Contents, Failure> {
    let model = layers.model();
    let name = model.as_str().unwrap_or_default();
    let known = registry::models();
    if !known.contains(&name) {
        let problem = format!("is {model}, but the models are \"{}\"", known.join("\", \""));
        return Err(layers.refuse("model", problem).with_help(suggestion(name, known.iter().copied())));
    }
    Contents::of_model(name).map_err(|error| {
        layers.refuse("model", format!("is {model}, which lacks a default for some key: {}", error.message))
    })
}
