//! Operators of dimension six: against `smeft_cross_sections.csv`, and the expansion against direct runs.

use diboson_framework::Estimate;
use serde::Deserialize;

use crate::references::read;
use crate::{Check, run};

/// What leaves the conventions of the reference values.
const BARE: &str = "model=four-fermion 2001=0 1031=1 qcd_factor=false decays.branching=no-mixing widths=fixed smeft.widths=fixed";
/// The same for the states with b quarks, which need the Higgs boson.
const MASSIVE: &str = "fermions=massive photon_coupling=fixed yukawa=kinematic quark_mixing=false";
/// The reference's own allowance.
const ALLOWANCE: f64 = 0.001;

/// One reference value.
#[derive(Deserialize)]
pub struct Row {
    sqrt_s: f64,
    mw: f64,
    gw: f64,
    mz: f64,
    gz: f64,
    mh: f64,
    gh: f64,
    mt: f64,
    m_b: f64,
    id1: i32,
    id2: i32,
    id3: i32,
    id4: i32,
    max_abs_cos_1: f64,
    min_mass_12: f64,
    min_mass_34: f64,
    coefficient: String,
    sigma_pb: f64,
    sigma_err_pb: f64,
    linear_ratio: f64,
    linear_ratio_err: f64,
}

/// The reference values, in groups that one run gives.
pub fn samples() -> Vec<Vec<Row>> {
    let mut samples: Vec<Vec<Row>> = Vec::new();
    for row in read::<Row>("smeft_cross_sections.csv") {
        match samples.iter_mut().find(|sample| sample[0].settings() == row.settings()) {
            Some(sample) => sample.push(row),
            None => samples.push(vec![row]),
        }
    }
    samples
}

impl Row {
    /// Such as "[13,-14,2,-1] 240 GeV".
    pub fn name(&self) -> String {
        format!("{} {} GeV", self.state(), self.sqrt_s)
    }

    fn state(&self) -> String {
        format!("[{},{},{},{}]", self.id1, self.id2, self.id3, self.id4)
    }

    fn settings(&self) -> String {
        let numbers = [
            ("beams.sqrt_s", self.sqrt_s),
            ("parameters.m_w", self.mw),
            ("parameters.width_w", self.gw),
            ("parameters.m_z", self.mz),
            ("parameters.width_z", self.gz),
            ("parameters.m_h", self.mh),
            ("parameters.width_h", self.gh),
            ("parameters.m_t", self.mt),
            ("decays.masses.b", self.m_b),
            ("cuts.max_abs_cos_lepton", self.max_abs_cos_1),
            ("cuts.min_mass_lepton_pair", self.min_mass_12),
        ];
        let mut settings = format!("{BARE} final_state={}", self.state());
        numbers.iter().for_each(|(key, value)| settings += &format!(" {key}={value}"));
        if self.min_mass_34 > 0.0 {
            settings +=
                &format!(" {MASSIVE} select.quarks={{observable='mass',of=[3,4],min={}}}", self.min_mass_34);
        }
        settings
    }
}

/// One run against the cross section and the slopes of a `sample`.
pub fn compare(sample: &[Row], events: u64) -> Vec<Check> {
    let names: Vec<&str> = sample.iter().map(|row| row.coefficient.as_str()).collect();
    let first = &sample[0];
    let summary = run(&format!("{} smeft.expand={}", first.settings(), names.join(",")), events);
    let sigma = Estimate { value: first.sigma_pb, error: first.sigma_err_pb };
    let mut checks = vec![Check::new(first.name(), summary.cross_section, sigma, ALLOWANCE)];
    for row in sample {
        let ours = summary.ratio(&format!("smeft_{}", row.coefficient)).expect("it is expanded");
        let expected = Estimate { value: row.linear_ratio, error: row.linear_ratio_err };
        checks.push(Check::new(
            format!("{} slope in {}", row.name(), row.coefficient),
            ours,
            expected,
            ALLOWANCE,
        ));
    }
    checks
}

/// The expansion around the Standard Model against a run of its own, at three points, with all radiative corrections.
pub fn against_direct_runs(events: u64) -> Vec<Check> {
    const NAMES: [&str; 6] = ["cW", "cHWB", "cHD", "cHl3", "cll1", "cHWBtil"];
    const POINTS: [[f64; 6]; 3] = [
        [1.0, -0.5, 0.8, 0.3, -0.4, 1.5],
        [-2.0, 1.0, 0.0, -1.0, 0.5, 0.0],
        [0.5, 2.0, -1.5, 0.7, 1.2, -1.0],
    ];
    let state = "model=four-fermion 1=240 final_state=[13,-14,2,-1] beams.electron_polarisation=-0.5";
    let expanded = run(&format!("{state} smeft.expand={}", NAMES.join(",")), events);
    let check = |point: [f64; 6]| {
        let values = || NAMES.into_iter().zip(point);
        let mut terms: Vec<(String, f64)> = values().map(|(name, value)| (name.into(), value)).collect();
        for (place, (first, a)) in values().enumerate() {
            terms.extend(values().skip(place).map(|(second, b)| (format!("{first}_{second}"), a * b)));
        }
        // Adding the errors linearly would hide too much, and the terms are nearly independent.
        let mut sum = expanded.cross_section;
        for (name, factor) in terms {
            let term = expanded.weight(&format!("smeft_{name}")).expect("it is expanded");
            sum = Estimate {
                value: sum.value + factor * term.value,
                error: sum.error.hypot(factor * term.error),
            };
        }
        let settings: Vec<String> = values().map(|(name, value)| format!("smeft.{name}={value}")).collect();
        let direct = run(&format!("{state} {}", settings.join(" ")), events).cross_section;
        Check::new(format!("expanded against direct at {point:?}"), sum, direct, 0.0)
    };
    POINTS.map(check).into()
}
