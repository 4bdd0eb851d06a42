//! The four-fermion model with masses: against `massive_cross_sections.csv`, against known limits, and against itself.

use diboson_framework::{Estimate, Summary};
use serde::Deserialize;

use crate::consistency::pull_width;
use crate::references::read;
use crate::{Check, run};

const MASSIVE: &str = "model=four-fermion fermions=massive";
/// What leaves the bare couplings of the reference values.
const BARE: &str = "qcd_factor=false decays.branching=no-mixing photon_coupling=fixed yukawa=kinematic";
/// The reference's own allowance.
const ALLOWANCE: f64 = 0.001;
/// Single W as LEP defined it: the electron is lost in the beam pipe, and the quarks are heavy together.
const SINGLE_W: &str = "final_state=[11,-12,2,-1] select.electron={observable='cos-theta',of=[1],min=0.997} \
                        select.quarks={observable='mass',of=[3,4],min=45}";

/// One reference cross section.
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
    m_d: f64,
    m_u: f64,
    m_s: f64,
    m_c: f64,
    m_b: f64,
    m_mu: f64,
    m_tau: f64,
    alpha_s: f64,
    ckm: u32,
    id1: i32,
    id2: i32,
    id3: i32,
    id4: i32,
    min_cos_1: f64,
    max_abs_cos_2: f64,
    max_abs_cos_34: f64,
    min_mass_34: f64,
    sigma_pb: f64,
    sigma_err_pb: f64,
}

/// All reference cross sections.
pub fn rows() -> Vec<Row> {
    read("massive_cross_sections.csv")
}

impl Row {
    fn state(&self) -> String {
        format!("[{},{},{},{}]", self.id1, self.id2, self.id3, self.id4)
    }

    /// Such as "[13,-13,5,-5] 240 GeV cut".
    pub fn name(&self) -> String {
        let cut = if self.selection().is_empty() { "" } else { " cut" };
        let gluons = if self.alpha_s > 0.0 { " gluons" } else { "" };
        format!("{} {} GeV{cut}{gluons}", self.state(), self.sqrt_s)
    }

    fn selection(&self) -> String {
        let cuts = [
            (self.min_cos_1 > -1.0, "cos-theta", "1", "min", self.min_cos_1),
            (self.max_abs_cos_2 < 1.0, "abs-cos-theta", "2", "max", self.max_abs_cos_2),
            (self.max_abs_cos_34 < 1.0, "abs-cos-theta", "3", "max", self.max_abs_cos_34),
            (self.max_abs_cos_34 < 1.0, "abs-cos-theta", "4", "max", self.max_abs_cos_34),
            (self.min_mass_34 > 0.0, "mass", "3,4", "min", self.min_mass_34),
        ];
        let mut settings = String::new();
        for (place, (is_on, observable, of, side, limit)) in cuts.into_iter().enumerate() {
            if is_on {
                settings +=
                    &format!(" select.cut{place}={{observable='{observable}',of=[{of}],{side}={limit}}}");
            }
        }
        settings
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
            ("parameters.alpha_s", self.alpha_s),
            ("decays.masses.d", self.m_d),
            ("decays.masses.u", self.m_u),
            ("decays.masses.s", self.m_s),
            ("decays.masses.c", self.m_c),
            ("decays.masses.b", self.m_b),
            ("decays.masses.mu", self.m_mu),
            ("decays.masses.tau", self.m_tau),
        ];
        let numbers: String = numbers.iter().map(|(key, value)| format!(" {key}={value}")).collect();
        format!(
            "{MASSIVE} 2001=0 {BARE} final_state={} quark_mixing={} gluon_exchange={}{numbers}{}",
            self.state(),
            self.ckm == 1,
            self.alpha_s > 0.0,
            self.selection()
        )
    }

    /// A weighted run against this row.
    pub fn compare(&self, events: u64) -> Check {
        let ours = run(&format!("{} 1031=1", self.settings()), events).cross_section;
        let expected = Estimate { value: self.sigma_pb, error: self.sigma_err_pb };
        Check::new(self.name(), ours, expected, ALLOWANCE)
    }
}

fn weighted(settings: &str, events: u64) -> Summary {
    run(&format!("{MASSIVE} {settings} 1031=1"), events)
}

fn quotient(numerator: Estimate, denominator: Estimate) -> Estimate {
    let value = numerator.value / denominator.value;
    Estimate {
        value,
        error: value * (numerator.error / numerator.value).hypot(denominator.error / denominator.value),
    }
}

/// A ratio that should be `expected`, give or take the `allowance`.
fn ratio_check(name: &str, ours: Estimate, expected: f64, allowance: f64) -> Check {
    Check { allowance, ..Check::new(name, ours, Estimate { value: expected, error: 0.0 }, 0.0) }
}

/// What the screening and the running coupling do to single W at 200 GeV. KoralW's figures are rounded to 1%, and it claims
/// 2% (hep-ph/0209268).
pub fn single_w_corrections(events: u64) -> Vec<Check> {
    let with = |settings: &str| weighted(&format!("2001=1 {SINGLE_W} {settings}"), events);
    let screened = with("photon_coupling=fixed variations.running=photon_coupling=running");
    let plain = with("photon_coupling=fixed forward_radiation=unscreened");
    let radiation = quotient(screened.cross_section, plain.cross_section);
    vec![
        ratio_check("single W: screened over plain ISR", radiation, 1.03, 0.015),
        ratio_check(
            "single W: running over fixed α",
            screened.ratio("running").expect("a variation"),
            0.95,
            0.01,
        ),
    ]
}

/// The screened photons and their form factor cancel each other's dependence on the soft cut.
pub fn soft_cut(events: u64) -> Check {
    let [coarse, fine] = ["1e-4", "1e-10"]
        .map(|cut| weighted(&format!("2001=1 {SINGLE_W} qed.soft_cut={cut}"), events).cross_section);
    Check::new("single W: soft cut of 1e-4 against 1e-10", coarse, fine, 0.0)
}

/// Without cuts, nearly all photons are real and their electrons hardly turn. So the prediction is the Born term with α(0),
/// which is that of the reference times (132.505/137.036)⁴. The radiation and the running are worth under 1% each.
pub fn two_photon_prediction(events: u64) -> Check {
    let born = rows().into_iter().find(|row| row.name() == "[11,-11,13,-13] 200 GeV").expect("that row");
    let expected =
        Estimate { value: born.sigma_pb * (132.505_f64 / 137.036).powi(4), error: born.sigma_err_pb };
    let ours = weighted("final_state=[11,-11,13,-13]", events).cross_section;
    Check::new("eeμμ with ISR and α(q²) against the Born term with α(0)", ours, expected, 0.015)
}

/// Behind an angular cut, screened YFS photons give nearly what collinear ones at the scale s give.
pub fn tagged_electrons(events: u64) -> Check {
    let state = "model=four-fermion final_state=[11,-11,13,-13] cuts.max_abs_cos_lepton=0.999 cuts.min_mass_any_pair=1 1031=1";
    let [screened, collinear] =
        ["", "2001=1 isr.type=collinear"].map(|isr| run(&format!("{state} {isr}"), events).cross_section);
    Check::new("massless eeμμ: YFS against collinear photons", screened, collinear, 0.04)
}

/// A WW-like state, with all its corrections, is hardly changed by the masses.
pub fn light_fermions(events: u64) -> Check {
    let state = "final_state=[13,-14,2,-1] widths=fixed";
    let massive =
        weighted(&format!("{state} quark_mixing=false photon_coupling=fixed"), events).cross_section;
    let massless = run(&format!("model=four-fermion {state} 1031=1"), events).cross_section;
    Check::new("μνud with and without masses", massive, massless, 0.0)
}

/// The Higgs peak in ν_μ ν̄_μ b b̄ over that in ν_μ ν̄_μ τ τ is the ratio of the branching ratios, 58.2% to 6.27%
/// (LHC Higgs Cross Section Working Group, arXiv:1610.07922).
pub fn higgs_decays(events: u64) -> Check {
    let settings = "inputs=pdg-2026 1=240 2001=0 parameters.m_h=125 final_state=[[14,-14,5,-5],[14,-14,15,-15]] \
                    select.peak={observable='mass',of=[3,4],min=124.8,max=125.2}";
    let states: Vec<Estimate> = weighted(settings, events).final_states().map(|(_, sigma)| sigma).collect();
    let expected = 58.2 / 6.27;
    ratio_check("H → bb over H → ττ", quotient(states[0], states[1]), expected, 0.03 * expected)
}

/// The states of an inclusive run against runs of their own, one by one and in their sum.
pub fn inclusive_against_states(settings: &str, states: &str, events: u64) -> Vec<Check> {
    let inclusive = weighted(&format!("{settings} final_state={states}"), events);
    let total: f64 = inclusive.final_states().map(|(_, sigma)| sigma.value).sum();
    assert!((total / inclusive.cross_section.value - 1.0).abs() < 1e-9, "the table adds up");

    let mut checks = Vec::new();
    for (ids, ours) in inclusive.final_states().filter(|(_, sigma)| sigma.value > 0.0) {
        let state = format!("{ids:?}").replace(' ', "");
        let alone = weighted(&format!("{settings} final_state={state}"), events / 20).cross_section;
        // Among so many, one may well be off by three standard deviations.
        checks.push(Check {
            deviations: 4.0,
            ..Check::new(format!("{state} among {states} and alone"), ours, alone, 0.0)
        });
    }
    let sum = |side: fn(&Check) -> Estimate| Estimate {
        value: checks.iter().map(|check| side(check).value).sum(),
        error: checks.iter().map(|check| side(check).error.powi(2)).sum::<f64>().sqrt(),
    };
    checks.push(Check::new("the sum of these", sum(|check| check.ours), sum(|check| check.expected), 0.0));
    checks
}

/// Over 20 seeds, the pulls of single W, eeμμ and eeee without any cut have a spread below 1.3.
pub fn pull_spreads(events: u64) -> Vec<Check> {
    let check = |state: &str| {
        let width = pull_width(&format!("{MASSIVE} final_state={state} 1031=1"), 20, events);
        Check { deviations: 0.0, ..ratio_check(&format!("{state}: spread of the pulls"), width, 0.9, 0.4) }
    };
    ["[11,-12,2,-1]", "[11,-11,13,-13]", "[11,-11,11,-11]"].map(check).to_vec()
}

/// The share of an unweighted run above its maximum weight is below 10⁻³.
pub fn overweight(settings: &str, events: u64) -> Check {
    let ours =
        Estimate { value: run(&format!("{MASSIVE} {settings}"), events).overweight_fraction, error: 0.0 };
    ratio_check(&format!("{settings}: overweight"), ours, 0.0, 1e-3)
}
