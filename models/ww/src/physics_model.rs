//! The W-pair model as a card names it.

use std::collections::BTreeMap;

use diboson_framework::{
    Assembly, Change, Error, FreeWidth, ModelInfo, PhysicsModel, Result, Section, Setup, Summary, Weight,
};
use diboson_yfs::IsrResiduals;

use crate::{Model, info, variant};

/// The exact first order against its approximations, and the fixed orders, as combinations of parallel weights.
const ELECTROWEAK_LINES: &[(&str, &[(&str, f64)])] = &[
    ("exponentiated first order", &[("ew_order_1", 1.0)]),
    ("the same at the nominal energy", &[("ew_order_1_nominal", 1.0)]),
    ("the same in the leading logarithm", &[("isr_order_1", 1.0)]),
    ("first order less nominal", &[("ew_order_1", 1.0), ("ew_order_1_nominal", -1.0)]),
    ("first order less leading logarithm", &[("ew_order_1", 1.0), ("isr_order_1", -1.0)]),
    ("residual 0 less nominal", &[("ew_order_1_beta_0", 1.0), ("ew_order_1_beta_0_nominal", -1.0)]),
    ("residual 0 less leading logarithm", &[("ew_order_1_beta_0", 1.0), ("isr_order_1_beta_0", -1.0)]),
    ("residual 1 less leading logarithm", &[("ew_order_1_beta_1", 1.0), ("isr_order_1_beta_1", -1.0)]),
    ("lowest order, not exponentiated", &[("fixed_order_0", 1.0)]),
    ("first order, not exponentiated", &[("fixed_order_1", 1.0)]),
];

#[typetag::serde(name = "ww")]
impl PhysicsModel for Model {
    fn info(&self) -> ModelInfo {
        info::info()
    }

    fn setup(&self) -> Result<Setup> {
        Model::setup(self)
    }

    fn assembly(&self) -> Assembly {
        Model::assembly(self)
    }

    fn as_variant(&self, change: &Change) -> Result<Assembly> {
        variant::as_variant(self.info(), self.assembly(), change)
    }

    fn report(&self, summary: &Summary) -> Vec<Section> {
        let mut electroweak = Section::new("Electroweak corrections, in pb");
        electroweak.detailed = true;
        if summary.weight("ew_order_1").is_some() {
            for &(label, terms) in ELECTROWEAK_LINES {
                if let Some(estimate) = summary.combination(terms) {
                    electroweak.line(label, estimate);
                }
            }
        }
        vec![IsrResiduals::report(summary), electroweak]
    }

    fn settings_in_use(&self) -> Vec<(String, String)> {
        let Ok(electroweak) = self.electroweak() else { return Vec::new() };
        let input = electroweak.input;
        let couplings = format!("{:.8}, {:.8}", electroweak.alpha_w.recip(), electroweak.sin2_theta);
        vec![
            ("energy".into(), format!("{} GeV", self.beams.sqrt_s)),
            ("W mass as given".into(), format!("{} GeV", self.parameters.m_w)),
            ("its convention".into(), self.mass_convention().into()),
            (
                "W mass, width in the propagators".into(),
                format!("{:.6} GeV, {:.8} GeV", input.m_w, input.width_w),
            ),
            ("fixed if the width changes".into(), self.decays.hold.name().into()),
            ("1/α_W, sin²θ".into(), couplings),
            ("decays of W⁻, W⁺".into(), self.decays.description()),
        ]
    }

    fn further_weights(&mut self) -> Option<&mut BTreeMap<String, Box<dyn Weight>>> {
        Some(&mut self.weights)
    }

    /// The width becomes an input, with the value that it has now.
    fn free_width(&self) -> Result<FreeWidth> {
        if self.pole_in_use().puts_on_shell() {
            let why = "LPA_b has no slopes in M_W and Γ_W, since its phase space ends at 2 M_W";
            return Err(Error::Failed(why.into()));
        }
        let settings = vec![self.width_as_setting()?, "decays.free_width=true".into()];
        Ok(FreeWidth::new(settings, self.decays.hold.name()))
    }
}
