//! The four-fermion model against `four_fermion_cross_sections.csv`, and against the W-pair model.

use diboson_framework::Estimate;
use serde::Deserialize;

use crate::references::read;
use crate::{Check, run};

/// The data sheet's allowances: for rows with radiation, and for its weak row, CC20 at 500 GeV.
const WITH_RADIATION: f64 = 0.001;
const WEAK_ROW: f64 = 0.02;

/// One reference cross section.
#[derive(Deserialize)]
pub struct Row {
    class: String,
    id1: i32,
    id2: i32,
    id3: i32,
    id4: i32,
    sqrt_s: f64,
    isr: u32,
    max_abs_cos_lepton: f64,
    min_energy_lepton: f64,
    min_mass_lepton_pair: f64,
    min_mass_any_pair: f64,
    sigma_4f_pb: f64,
    sigma_4f_err_pb: f64,
    sigma_cc03_pb: f64,
    sigma_cc03_err_pb: f64,
    diff_pb: f64,
    diff_err_pb: f64,
}

/// All reference cross sections.
pub fn rows() -> Vec<Row> {
    read("four_fermion_cross_sections.csv")
}

impl Row {
    /// Such as "CC10 200 GeV ISR".
    pub fn name(&self) -> String {
        format!("{} {} GeV {}", self.class, self.sqrt_s, if self.isr == 1 { "ISR" } else { "Born" })
    }

    /// The total, the W-pair diagrams alone and their difference, from one weighted run.
    pub fn compare(&self, events: u64) -> Vec<Check> {
        let Self { id1, id2, id3, id4, sqrt_s, isr, .. } = self;
        let settings = format!(
            "model=four-fermion qcd_factor=false final_state=[{id1},{id2},{id3},{id4}] 1={sqrt_s} 2001={isr} 1031=1 \
             cuts.max_abs_cos_lepton={} cuts.min_energy_lepton={} cuts.min_mass_lepton_pair={} cuts.min_mass_any_pair={}",
            self.max_abs_cos_lepton,
            self.min_energy_lepton,
            self.min_mass_lepton_pair,
            self.min_mass_any_pair
        );
        let summary = run(&settings, events);
        let weak = self.class == "CC20" && self.sqrt_s == 500.0;
        let check = |(name, value, error)| {
            let ours =
                if name == "total" { summary.cross_section } else { summary.weight(name).expect("a piece") };
            let expected = Estimate { value, error };
            let check = Check::new(
                format!("{}: {name}", self.name()),
                ours,
                expected,
                f64::from(*isr) * WITH_RADIATION,
            );
            if weak && name != "cc03" {
                Check { deviations: 0.0, allowance: WEAK_ROW * self.sigma_4f_pb, ..check }
            } else {
                check
            }
        };
        let columns = [
            ("total", self.sigma_4f_pb, self.sigma_4f_err_pb),
            ("cc03", self.sigma_cc03_pb, self.sigma_cc03_err_pb),
            ("background", self.diff_pb, self.diff_err_pb),
        ];
        columns.map(check).to_vec()
    }
}

/// The W-pair pieces of the combination against runs of the W-pair model in which only the beams radiate,
/// and that model with the weight `all-diagrams` against the multiplicative combination.
pub fn against_ww_model(events: u64) -> Vec<Check> {
    let shared = "1031=1 1021=0 1055=8 1056=1 w_radiation.type=off";
    let combined = run(&format!("{shared} model=four-fermion"), events);
    let check = |(piece, settings)| {
        let expected = run(&format!("{shared} {settings}"), events).cross_section;
        Check::new(
            format!("{piece} against the WW model {settings}"),
            combined.weight(piece).expect("a piece"),
            expected,
            0.0,
        )
    };
    let pieces =
        [("cc03", "2001=2"), ("cc03_corrected", ""), ("multiplicative", "weights.all.type=all-diagrams")];
    pieces.map(check).to_vec()
}
