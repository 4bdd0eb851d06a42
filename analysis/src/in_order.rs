//! For `#[serde(with)]`: a list of named values as a JSON object that keeps their order.

use serde::de::{DeserializeOwned, Error};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub fn serialize<S: Serializer>(list: &[(String, impl Serialize)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(list.iter().map(|(name, value)| (name, value)))
}

pub fn deserialize<'de, D: Deserializer<'de>, T: DeserializeOwned>(
    deserializer: D,
) -> Result<Vec<(String, T)>, D::Error> {
    let entry = |(name, value)| Ok((name, T::deserialize(value).map_err(D::Error::custom)?));
    serde_json::Map::deserialize(deserializer)?.into_iter().map(entry).collect()
}
