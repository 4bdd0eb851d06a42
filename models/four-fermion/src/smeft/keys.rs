//! The table `[smeft]` as a card has it: a key for each coefficient, and three more.

use std::fmt;

use serde::de::{self, MapAccess, Visitor};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Smeft, place_of};

const OPTIONS: [&str; 3] = ["lambda", "widths", "expand"];
/// All keys, for the message about an unknown one.
static KEYS: [&str; OPTIONS.len() + Smeft::NAMES.len()] = {
    let mut keys = [""; OPTIONS.len() + Smeft::NAMES.len()];
    let (options, names) = keys.split_at_mut(OPTIONS.len());
    options.copy_from_slice(&OPTIONS);
    names.copy_from_slice(&Smeft::NAMES);
    keys
};

impl Smeft {
    /// The keys with their meanings.
    pub(crate) const MEANINGS: [(&str, &str); 4] = [
        ("smeft.lambda", "the scale Λ of the operators of dimension six, GeV"),
        ("smeft.widths", "shifted, or fixed: whether the operators change the widths of W, Z and H"),
        ("smeft.expand", "the coefficients whose linear and quadratic terms become weights, or all"),
        ("smeft.cW", "coefficient in the Warsaw basis"),
    ];
}

impl Serialize for Smeft {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(KEYS.len()))?;
        map.serialize_entry("lambda", &self.lambda)?;
        map.serialize_entry("widths", &self.widths)?;
        map.serialize_entry("expand", &self.expand)?;
        Self::NAMES
            .iter()
            .zip(&self.values)
            .try_for_each(|(name, value)| map.serialize_entry(name, value))?;
        map.end()
    }
}

/// The value of `expand`. A shell takes the quotes out of a list, which then arrives as one text.
#[derive(Deserialize)]
#[serde(untagged, expecting = "it must be a list of coefficients, or \"all\"")]
enum Names {
    List(Vec<String>),
    Text(String),
}

impl Names {
    fn into_list(self) -> Vec<String> {
        match self {
            Self::List(names) => names,
            Self::Text(text) if text == "all" => Smeft::NAMES.map(String::from).into(),
            Self::Text(text) => {
                text.split(['[', ']', ',', ' ']).filter(|name| !name.is_empty()).map(String::from).collect()
            }
        }
    }
}

struct Table;

impl<'de> Visitor<'de> for Table {
    type Value = Smeft;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a table of coefficients")
    }

    fn visit_map<Map: MapAccess<'de>>(self, mut map: Map) -> Result<Smeft, Map::Error> {
        let mut smeft = Smeft::default();
        while let Some(key) = map.next_key::<String>()? {
            match (key.as_str(), place_of(&key)) {
                (_, Some(place)) => smeft.values[place] = map.next_value()?,
                ("lambda", _) => smeft.lambda = map.next_value()?,
                ("widths", _) => smeft.widths = map.next_value()?,
                ("expand", _) => smeft.expand = map.next_value::<Names>()?.into_list(),
                _ => return Err(de::Error::unknown_field(&key, &KEYS)),
            }
        }
        Ok(smeft)
    }
}

impl<'de> Deserialize<'de> for Smeft {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Table)
    }
}
