//! Which parts fit the tables that hold one.

use diboson_framework::{PartInfo, Slot};
use toml::{Table, Value};

use super::contents::Contents;
use super::dotted::{head, lookup, nest};
use super::layers::Layers;
use super::registry;
use crate::failure::{Failure, suggestion};

/// The catalogue's parts that fit `slot`.
pub fn parts_for(slot: &Slot) -> Vec<&'static PartInfo> {
    let fits = |info: &&PartInfo| info.kind == slot.kind.name() && info.slots.contains(&slot.name);
    PartInfo::all().into_iter().filter(fits).collect()
}

/// The default options of the part `name` in a `slot` of the model called `model`.
pub fn default_options(model: &str, slot: &Slot, name: &str) -> Table {
    let path = if slot.named { format!("{}.NAME", slot.name) } else { slot.name.into() };
    options_at(model, &path, name, None)
}

/// The same for a part in the table `path` of the default part of a slot.
pub fn default_options_within(model: &str, path: &str, name: &str) -> Table {
    let owner_key = format!("{}.type", head(path));
    let defaults = Contents::of_model(model).map(|contents| contents.table()).unwrap_or_default();
    options_at(model, path, name, lookup(&defaults, &owner_key).map(|owner| (owner_key.as_str(), owner)))
}

fn options_at(model: &str, path: &str, name: &str, owner: Option<(&str, &Value)>) -> Table {
    let type_key = format!("{path}.type");
    let choices = [("model", &Value::from(model)), (type_key.as_str(), &Value::from(name))];
    let table = Contents::read(nest(owner.into_iter().chain(choices)))
        .map(|contents| contents.table())
        .unwrap_or_default();
    lookup(&table, path).and_then(Value::as_table).cloned().unwrap_or_default()
}

/// The slot of a dotted key such as `coulomb.type` or `weights.mine.energy`.
pub fn slot_of<'a>(slots: &'a [Slot], key: &str) -> Option<&'a Slot> {
    slots.iter().find(|slot| slot.name == head(key))
}

/// Refuses a part that does not exist, or that belongs elsewhere: a Born term in the place of the Coulomb
/// factor would run, and give a wrong number. `defaults` are those of the card's model.
pub fn check_types(layers: &Layers, defaults: &Contents) -> Result<(), Failure> {
    let slots = defaults.slots();
    let default_table = defaults.table();
    for assignment in layers.in_order() {
        let key = &assignment.key;
        let Some(slot) = slot_of(&slots, key) else { continue };
        // The names of the part's table, and then the option.
        let depth = if slot.named { 2 } else { 1 };
        let names: Vec<&str> = key.splitn(depth + 1, '.').collect();
        let Some((&option, table)) = names.split_last().filter(|_| names.len() > depth) else { continue };
        // A part may have a part of its own.
        let inner_key = key.rsplit_once('.').map(|(inner, _)| format!("{inner}.type"));
        let inner_key = inner_key.filter(|inner_key| lookup(&default_table, inner_key).is_some());
        for type_key in [format!("{}.type", table.join("."))].into_iter().chain(inner_key) {
            if layers.get(&type_key).is_none() {
                return Err(
                    layers.refuse(key, format!("is an option of no part: `{type_key}` must name one"))
                );
            }
        }
        match assignment.value.as_str() {
            Some(name) if option == "type" && lookup(&default_table, key) != Some(&assignment.value) => {
                check_type(layers, key, slot, name)?;
            }
            _ => {}
        }
    }
    Ok(())
}

fn check_type(layers: &Layers, key: &str, slot: &Slot, name: &str) -> Result<(), Failure> {
    let mut allowed: Vec<&str> = parts_for(slot).iter().map(|info| info.name).collect();
    allowed.extend(slot.optional.then_some("off"));
    // A part that is not in the catalogue may stand anywhere.
    let described = name == "off" || PartInfo::find(slot.kind.name(), name).is_some();
    if allowed.contains(&name) || (!described && registry::parts(slot.kind).contains(&name)) {
        return Ok(());
    }
    let problem = format!("is \"{name}\", but the parts for {} are: {}", slot.job, allowed.join(", "));
    Err(layers.refuse(key, problem).with_help(suggestion(name, allowed)))
}
