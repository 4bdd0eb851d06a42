//! The four-fermion model as a card names it.

use std::collections::BTreeMap;

use diboson_framework::{
    Assembly, Change, FreeWidth, ModelInfo, PhysicsModel, Result, Section, Setup, Summary, Weight,
    WrittenOrder,
};
use diboson_nlo::{FIRST_ORDER, Matching};

use crate::flavours::name_of;
use crate::keys::MEANINGS;
use crate::{FinalStates, Model, Smeft};

/// The rows of the W-pair model's list for `compare` that do not apply: an electron pair radiates too much for
/// a fixed order, and the background is there already.
const NOT_COMPARED: [&str; 2] = ["decay_photons_fixed_order", "four_fermion_background"];

/// The pieces of the combination, each with the name of its weight.
const PIECES: [(&str, &str); 8] = [
    ("W-pair diagrams", "cc03"),
    ("what the other diagrams add", "background"),
    ("all diagrams", "four_fermion"),
    ("non-leading correction of the W pair", "non_leading"),
    ("W-pair diagrams with it", "cc03_corrected"),
    ("all diagrams with it, added", "additive"),
    ("all diagrams with it, multiplied", "multiplicative"),
    ("strictly at first order", FIRST_ORDER),
];

/// The cross section of each final state, the largest first.
fn table_of_states(summary: &Summary) -> Section {
    let mut states: Vec<_> = summary.final_states().collect();
    states.sort_by(|(_, a), (_, b)| b.value.total_cmp(&a.value));
    let mut section = Section::new("Final states, in pb");
    for (ids, cross_section) in states {
        let names: Vec<String> = ids.iter().map(|&id| name_of(id)).collect();
        section.line(names.join(" "), cross_section);
    }
    section
}

#[typetag::serde(name = "four-fermion")]
impl PhysicsModel for Model {
    fn info(&self) -> ModelInfo {
        let mut info = self.shared.info();
        info.title = "e+e- → 4 fermions";
        info.slots.retain(|slot| slot.name != "w_radiation");
        info.keys.extend(MEANINGS);
        info.keys.extend(Smeft::MEANINGS);
        info.weight_keys.push("smeft");
        info.keys.extend(Matching::KEYS);
        info.weight_keys.push("matching");
        info.keys.push(("w_radiation.type", "off: only the beams radiate"));
        info.weight_keys.extend(MEANINGS.map(|(key, _)| key));
        info.comparisons.retain(|comparison| !NOT_COMPARED.contains(&comparison.name));
        self.compare_matchings(&mut info.comparisons);
        info
    }

    fn setup(&self) -> Result<Setup> {
        let mut setup = Model::setup(self)?;
        setup.provide(WrittenOrder(match self.options.several_states() {
            Some(FinalStates::Listed(states)) => states.clone(),
            _ => vec![self.options.final_state.clone()],
        }));
        Ok(setup)
    }

    fn assembly(&self) -> Assembly {
        Model::assembly(self)
    }

    fn as_variant(&self, change: &Change) -> Result<Assembly> {
        self.require_the_same_events(change)?;
        diboson_ww::as_variant(self.info(), self.assembly(), change)
    }

    fn report(&self, summary: &Summary) -> Vec<Section> {
        let mut pieces = Section::new("Diagrams and corrections, in pb");
        for (label, name) in PIECES {
            if let Some(estimate) = summary.weight(name) {
                pieces.line(label, estimate);
            }
        }
        let mut sections = self.shared.report(summary);
        sections.push(pieces);
        sections.push(self.options.smeft.section(summary));
        sections.push(table_of_states(summary));
        sections
    }

    fn settings_in_use(&self) -> Vec<(String, String)> {
        let mut lines = self.shared_in_use().settings_in_use();
        if !self.options.final_state.is_empty() || self.options.final_states.is_some() {
            // The last line names the decays, which these states overrule.
            lines.pop();
        }
        if let Some(higgs) = self.higgs().ok().filter(|_| self.options.is_massive()) {
            let mass = self.shared.parameters.m_h;
            lines.push(("Higgs mass, width".into(), format!("{mass} GeV, {:.4} MeV", 1e3 * higgs.width())));
        }
        lines.extend(self.replaced_parts());
        lines.extend(self.options.smeft.in_use());
        lines
    }

    fn further_weights(&mut self) -> Option<&mut BTreeMap<String, Box<dyn Weight>>> {
        self.shared.further_weights()
    }

    fn free_width(&self) -> Result<FreeWidth> {
        let settings = vec![self.shared_in_use().width_as_setting()?, "decays.free_width=true".into()];
        Ok(FreeWidth::new(settings, self.shared_in_use().decays.hold.name()))
    }
}
