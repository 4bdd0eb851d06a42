//! From the tables of a card to its typed contents, and back.

use std::collections::BTreeMap;

use diboson_analysis::Histogram;
use diboson_framework::{Afterburner, Kind, PhysicsModel, Selection, Slot};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_path_to_error::Segment;
use toml::{Table, Value};

use super::run::Run;

/// The version of the TOML card that this program writes, and the newest that it reads.
pub const FORMAT: u32 = 1;
/// The model of a card that names none.
pub const DEFAULT_MODEL: &str = "ww";

/// The table of the cuts that any model has.
pub const SELECT: &str = "select";

/// The afterburners of any model, in the order in which they run.
pub const AFTERBURNERS: [Slot; 5] = [
    Slot::optional("decay_photons", Kind::Afterburner, "photons in the decays of resonances"),
    Slot::optional("tau_decays", Kind::Afterburner, "tau decays"),
    Slot::optional("hadronisation", Kind::Afterburner, "parton shower, fragmentation and hadron decays"),
    Slot::optional("luminous_region", Kind::Afterburner, "the place and the time of the collision"),
    Slot::optional("decay_limit", Kind::Afterburner, "how far from the beams particles may decay"),
];
/// So many of them make particles. The others place the finished event in the detector.
pub const BEFORE_PLACING: usize = 3;
pub const HISTOGRAMS: Slot =
    Slot::required("histograms", Kind::Observable, "histograms, each in a table [histograms.NAME]").many();

/// Every setting of a card but its variations.
#[derive(Clone, Debug)]
pub struct Contents {
    pub run: Run,
    pub model: Box<dyn PhysicsModel>,
    pub selection: Selection,
    /// One for each of the [`AFTERBURNERS`].
    pub afterburners: Vec<Box<dyn Afterburner>>,
    pub histograms: BTreeMap<String, Histogram>,
}

/// Why tables cannot be read.
#[derive(Debug, PartialEq)]
pub struct Unreadable {
    /// The dotted path of the faulty key, or of a table around it.
    pub path: String,
    pub message: String,
}

impl Contents {
    /// The contents that have the defaults wherever `table` is silent.
    pub fn read(mut table: Table) -> Result<Self, Unreadable> {
        table.remove("format");
        let empty = || Value::from(Table::new());
        let run = read("run", table.remove("run").unwrap_or_else(empty))?;
        let histograms = read(HISTOGRAMS.name, table.remove(HISTOGRAMS.name).unwrap_or_else(empty))?;
        let selection = read(SELECT, table.remove(SELECT).unwrap_or_else(empty))?;
        let chosen = AFTERBURNERS.map(|slot| table.remove(slot.name));

        // With its name in front, the model is read key by key, and an error has its whole path.
        let name = table.remove("model").unwrap_or(DEFAULT_MODEL.into());
        let of_model: Table = [("model".to_owned(), name)].into_iter().chain(table).collect();
        let model: Box<dyn PhysicsModel> = read("", of_model.into())?;

        let defaults = model.info().afterburners;
        let mut afterburners = Vec::new();
        for (slot, chosen) in AFTERBURNERS.iter().zip(chosen) {
            let default =
                defaults.iter().find(|(name, _)| *name == slot.name).map_or("off", |&(_, part)| part);
            let default = Table::from_iter([("type".to_owned(), default.into())]);
            afterburners.push(read(slot.name, chosen.unwrap_or(default.into()))?);
        }
        Ok(Self { run, model, selection, afterburners, histograms })
    }

    /// The defaults of the model `name`.
    pub fn of_model(name: impl Into<Value>) -> Result<Self, Unreadable> {
        Self::read(Table::from_iter([("model".to_owned(), name.into())]))
    }

    /// Every setting, in the order in which a card is printed.
    pub fn table(&self) -> Table {
        let mut table = Table::new();
        table.insert("format".into(), FORMAT.into());
        table.insert("model".into(), self.model.typetag_name().into());
        table.insert("run".into(), written(self.run).into());
        table.extend(written(&self.model));
        table.insert(SELECT.into(), written(&self.selection).into());
        for (slot, afterburner) in AFTERBURNERS.iter().zip(&self.afterburners) {
            table.insert(slot.name.into(), written(afterburner).into());
        }
        table.insert(HISTOGRAMS.name.into(), written(&self.histograms).into());
        table
    }

    /// The tables that hold parts, in the order in which an event passes them.
    pub fn slots(&self) -> Vec<Slot> {
        self.model.info().slots.into_iter().chain(AFTERBURNERS).chain([HISTOGRAMS]).collect()
    }
}

/// Reads the `value` of the table `name`.
fn read<T: DeserializeOwned>(name: &str, value: Value) -> Result<T, Unreadable> {
    serde_path_to_error::deserialize(value).map_err(|error| {
        let inner = error.path().iter().map_while(|segment| match segment {
            Segment::Map { key } => Some(key.as_str()),
            _ => None,
        });
        let names: Vec<&str> = [name].into_iter().filter(|name| !name.is_empty()).chain(inner).collect();
        Unreadable { path: names.join("."), message: error.inner().message().trim_end().into() }
    })
}

fn written(value: impl Serialize) -> Table {
    Table::try_from(value).expect("every setting has a TOML form")
}
