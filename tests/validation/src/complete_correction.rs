//! The complete O(α) correction: against `loop_cross_sections.csv`, against itself, and against the pole approximation.

use diboson_framework::math::FourVector;
use diboson_framework::pdg::{PHOTON, is_neutrino, is_quark};
use diboson_framework::{Estimate, Event, Summary};
use serde::Deserialize;

use crate::references::read;
use crate::{Check, options, parse, run};

const FOUR_FERMIONS: &str = "model=four-fermion 1031=1";
const SEMILEPTONIC: &str = "final_state=[13,-14,2,-1]";
/// In a weighted run, so few loops add about a fifth to the error.
const FEW_LOOPS: &str = "corrections=complete loop_share=0.001";
/// The reference's own allowances, in units of the Born term.
const OF_EXPONENTIATED: f64 = 0.002;
const OF_FIRST_ORDER: f64 = 0.0003;
/// The precision that YFSWW3 states for the pole approximation at threshold.
const OF_POLE: f64 = 0.02;

const ZERO: Estimate = Estimate { value: 0.0, error: 0.0 };

/// One reference cross section.
#[derive(Deserialize)]
pub struct Row {
    sqrt_s: f64,
    id1: i32,
    id2: i32,
    id3: i32,
    id4: i32,
    g_mu: f64,
    mw: f64,
    gw: f64,
    mz: f64,
    gz: f64,
    mh: f64,
    mt: f64,
    born_fb: f64,
    born_error_fb: f64,
    delta_error: f64,
    first_order: f64,
    exponentiated: f64,
}

/// All reference cross sections.
pub fn rows() -> Vec<Row> {
    read("loop_cross_sections.csv")
}

impl Row {
    /// Such as "[13,-14,2,-1] 161 GeV".
    pub fn name(&self) -> String {
        format!("{} {} GeV", self.state(), self.sqrt_s)
    }

    fn state(&self) -> String {
        format!("[{},{},{},{}]", self.id1, self.id2, self.id3, self.id4)
    }

    fn settings(&self) -> String {
        let numbers = [
            ("g_mu", self.g_mu),
            ("m_w", self.mw),
            ("width_w", self.gw),
            ("m_z", self.mz),
            ("width_z", self.gz),
            ("m_h", self.mh),
            ("m_t", self.mt),
        ];
        let numbers: String =
            numbers.iter().map(|(key, value)| format!(" parameters.{key}={value}")).collect();
        format!(
            "{FOUR_FERMIONS} qcd_factor=false decays.branching=no-mixing 1={} final_state={}{numbers}",
            self.sqrt_s,
            self.state()
        )
    }

    /// The Born term, and both corrected cross sections in units of it.
    pub fn compare(&self, events: u64) -> Vec<Check> {
        let born = run(&format!("{} 2001=0 widths=complex-mass", self.settings()), events).cross_section;
        let expected = Estimate { value: self.born_fb / 1e3, error: self.born_error_fb / 1e3 };
        let summary = run(&format!("{} {FEW_LOOPS}", self.settings()), events);
        let check = |name: &str, ours: Estimate, value: f64, error: f64, allowance: f64| {
            let ours = Estimate { value: ours.value / expected.value, error: ours.error / expected.value };
            Check {
                allowance,
                ..Check::new(format!("{}: {name}", self.name()), ours, Estimate { value, error }, 0.0)
            }
        };
        let first_order = summary.weight("first_order").expect("a parallel weight");
        vec![
            Check::new(format!("{}: Born term", self.name()), born, expected, 0.0),
            check("exponentiated", summary.cross_section, self.exponentiated, 0.0, OF_EXPONENTIATED),
            check("first order", first_order, self.first_order, self.delta_error, OF_FIRST_ORDER),
        ]
    }
}

fn complete(settings: &str, events: u64) -> Summary {
    run(&format!("{FOUR_FERMIONS} {SEMILEPTONIC} {FEW_LOOPS} {settings}"), events)
}

/// The resolution and the soft cut change nothing. The first is a weight, so its shift has a far smaller error.
pub fn cuts_on_photons(sqrt_s: f64, events: u64) -> Vec<Check> {
    let resolutions = "variations.fine=matching.resolution=0.005 variations.coarse=matching.resolution=0.2";
    let summary = complete(&format!("1={sqrt_s} {resolutions}"), events);
    let one = Estimate { value: 1.0, error: 0.0 };
    // What lies below the resolution is exact only up to terms in α K/Γ_W.
    let of_resolution = |name: &str| {
        Check::new(
            format!("{sqrt_s} GeV: {name} resolution"),
            summary.ratio(name).expect("a variation"),
            one,
            3e-4,
        )
    };
    let coarse_cut = complete(&format!("1={sqrt_s} qed.soft_cut=1e-3"), events).cross_section;
    let of_soft_cut = Check::new(
        format!("{sqrt_s} GeV: soft cut 1e-3 against 1e-6"),
        coarse_cut,
        summary.cross_section,
        0.0,
    );
    vec![of_resolution("fine"), of_resolution("coarse"), of_soft_cut]
}

/// A share of the loops gives the cross section that all of them give on the same events.
pub fn share_of_loops(events: u64) -> Check {
    let summary = complete("1=161 loop_share=0.1 variations.all=loop_share=1", events);
    Check::new(
        "all loops over a tenth",
        summary.ratio("all").expect("a variation"),
        Estimate { value: 1.0, error: 0.0 },
        0.0,
    )
}

/// Unpolarised beams are the mean of a left- and a right-handed electron.
pub fn helicities(events: u64) -> Check {
    let [left, right, unpolarised] = [-1, 1, 0]
        .map(|hand| complete(&format!("1=240 beams.electron_polarisation={hand}"), events).cross_section);
    let mean =
        Estimate { value: (left.value + right.value) / 2.0, error: left.error.hypot(right.error) / 2.0 };
    Check::new("240 GeV: the mean of the electron's helicities", mean, unpolarised, 0.0)
}

/// Fewer than 10⁻⁴ of the loops stay unstable, in all channels together.
pub fn stability(sqrt_s: f64, loops: u64) -> Check {
    let cuts = "cuts.max_abs_cos_lepton=0.985 cuts.min_mass_any_pair=10";
    let summary = run(&format!("{FOUR_FERMIONS} corrections=complete loop_share=1 1={sqrt_s} {cuts}"), loops);
    let share = Estimate { value: summary.unstable_events as f64 / loops as f64, error: 0.0 };
    Check {
        allowance: 1e-4,
        ..Check::new(format!("{sqrt_s} GeV: share of unstable loops"), share, ZERO, 0.0)
    }
}

/// Negative weights are below 1% of the cross section at the default share.
pub fn negative_weights(sqrt_s: f64, events: u64) -> Check {
    let settings = format!("{FOUR_FERMIONS} {SEMILEPTONIC} corrections=complete 1={sqrt_s}");
    let share = Estimate { value: run(&settings, events).negative_fraction, error: 0.0 };
    Check {
        allowance: 0.01,
        ..Check::new(format!("{sqrt_s} GeV: share of negative weights"), share, ZERO, 0.0)
    }
}

/// Both corrections with the same width and the same branching ratios.
fn both_corrections(sqrt_s: f64) -> [String; 2] {
    let common =
        "parameters.width_w=2.092 decays.free_width=true decays.hold=branching-ratios widths=complex-mass";
    [FEW_LOOPS, "corrections=pole"]
        .map(|corrections| format!("{FOUR_FERMIONS} {SEMILEPTONIC} 1={sqrt_s} {common} {corrections}"))
}

/// The total against that of the pole approximation.
pub fn total_against_pole(sqrt_s: f64, events: u64) -> Check {
    let [ours, pole] = both_corrections(sqrt_s).map(|settings| run(&settings, events).cross_section);
    Check::new(format!("{sqrt_s} GeV: complete against pole"), ours, pole, OF_POLE)
}

/// The edges of the bins of the line shape, in GeV from M_W.
const EDGES: [f64; 7] = [-8.0, -3.0, -1.0, 0.0, 1.0, 3.0, 8.0];
/// Photons closer to a beam than this |cos θ| are lost. It is 5°.
const BEAM_PIPE: f64 = 0.996;

/// The mass of the two quarks, with each photon outside the beam pipe that is nearer to one of them than to the muon.
fn hadronic_mass(event: &Event) -> f64 {
    let charged: Vec<_> = event
        .final_particles()
        .filter(|particle| particle.id != PHOTON && !is_neutrino(particle.id))
        .collect();
    let mut sum: FourVector =
        charged.iter().filter(|particle| is_quark(particle.id)).map(|particle| particle.momentum).sum();
    for photon in
        event.final_particles().filter(|particle| particle.id == PHOTON).map(|particle| particle.momentum)
    {
        let nearest = charged.iter().min_by(|a, b| a.momentum.dot(photon).total_cmp(&b.momentum.dot(photon)));
        if photon.cos_theta().abs() < BEAM_PIPE && nearest.is_some_and(|particle| is_quark(particle.id)) {
            sum += photon;
        }
    }
    sum.mass()
}

fn line_shape(settings: &str, events: u64) -> Vec<Estimate> {
    let quarks = if settings.contains("corrections=pole") { "decay_photons.quarks=true" } else { "" };
    let card = parse(&format!("{settings} {quarks} hadronisation.type=off")).resolve().expect("a valid card");
    let m_w = card.model.parameters.m_w;
    let mut sums = [[0.0; 2]; EDGES.len() - 1];
    let summary = card.generator().expect("a generator").visit(options(settings, events), |events| {
        for event in events {
            let distance = hadronic_mass(event) - m_w;
            if let Some(bin) = EDGES.windows(2).position(|edges| (edges[0]..edges[1]).contains(&distance)) {
                sums[bin][0] += event.weights[0];
                sums[bin][1] += event.weights[0].powi(2);
            }
        }
    });
    let trials = summary.expect("a run").trials;
    sums.map(|[sum, squares]| Estimate::from_sums(trials, sum, squares)).into()
}

/// The hadronic mass against that of the pole approximation, bin by bin.
pub fn line_shape_against_pole(sqrt_s: f64, events: u64) -> Vec<Check> {
    let [ours, pole] = both_corrections(sqrt_s).map(|settings| line_shape(&settings, events));
    let check = |bin: usize| {
        let name =
            format!("{sqrt_s} GeV: complete against pole, M − M_W in [{}, {}]", EDGES[bin], EDGES[bin + 1]);
        Check::new(name, ours[bin], pole[bin], OF_POLE)
    };
    (0..ours.len()).map(check).collect()
}
