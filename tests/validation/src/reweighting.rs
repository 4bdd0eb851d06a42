//! Stored events and variations against direct runs.

use diboson::{HardEvent, Method, Reweighter};
use diboson_framework::Estimate;

use crate::{Check, card, options, parse, run};

/// The edges of the W⁻ mass spectrum in GeV.
const MASS_EDGES: [f64; 9] = [0.0, 76.0, 79.0, 80.0, 80.5, 81.0, 82.0, 85.0, f64::INFINITY];

/// The cross section of a weighted run within each bin of the W⁻ mass and then in all, with each event
/// multiplied by `factor`.
fn spectrum(settings: &str, events: u64, factor: impl Fn(&HardEvent) -> f64 + Sync) -> Vec<Estimate> {
    let (settings, mut sums) =
        (format!("{settings} 1031=1 run.standard_weights=false"), [[0.0; 2]; MASS_EDGES.len()]);
    let summary =
        card(&settings).generator().expect("a generator").visit(options(&settings, events), |block| {
            for event in block {
                let hard = HardEvent::try_from(event).expect("a four-fermion event");
                let (mass, weight) =
                    ((hard.fermions[0] + hard.fermions[1]).mass(), event.weights[0] * factor(&hard));
                for bin in [MASS_EDGES.partition_point(|&edge| edge <= mass) - 1, MASS_EDGES.len() - 1] {
                    sums[bin] = [sums[bin][0] + weight, sums[bin][1] + weight * weight];
                }
            }
        });
    let trials = summary.expect("a run").trials;
    sums.map(|[sum, squares]| Estimate::from_sums(trials, sum, squares)).to_vec()
}

fn reweighter(settings: &str, change: &str, method: Method) -> impl Fn(&HardEvent) -> f64 + Sync + use<> {
    let reweighter =
        Reweighter::new(&card(settings), &card(&format!("{settings} {change}")), method).expect("a weight");
    move |event| reweighter.weight(event).expect("a sound event")
}

/// Events of `settings`, reweighted by `change`, against a direct run: the mass spectrum and the total.
pub fn against_direct_run(
    settings: &str,
    change: &str,
    method: Method,
    allowance: f64,
    events: u64,
) -> Vec<Check> {
    let ours = spectrum(settings, events, reweighter(settings, change, method));
    let direct = spectrum(&format!("{settings} {change}"), events, |_| 1.0);
    let names = MASS_EDGES
        .windows(2)
        .map(|edges| format!("mass from {} to {}", edges[0], edges[1]))
        .chain(["total".into()]);
    let check = |(name, (ours, direct))| {
        Check::new(format!("{settings} reweighted to {change}, {method:?}: {name}"), ours, direct, allowance)
    };
    names.zip(ours.into_iter().zip(direct)).map(check).collect()
}

/// On the same events, the two methods give cross sections within 0.02%.
pub fn exact_against_approximate(settings: &str, change: &str, events: u64) -> Check {
    let [exact, approximate] = [Method::Exact, Method::Approximate].map(|method| {
        let total = spectrum(settings, events, reweighter(settings, change, method))[MASS_EDGES.len() - 1];
        Estimate { error: 0.0, ..total }
    });
    Check::new(
        format!("{settings} reweighted to {change}: approximate against exact"),
        approximate,
        exact,
        2e-4,
    )
}

/// Each of the `changes` as a variation of one run, against a run of its own.
pub fn variations(settings: &str, changes: &[&str], events: u64) -> Vec<Check> {
    let settings = format!("{settings} 1031=1 run.standard_weights=false");
    let mut all = parse(&settings);
    all.parton_level();
    for (index, change) in changes.iter().enumerate() {
        all.vary(&format!("{index}:{}", change.replace(' ', ","))).expect("a variation");
    }
    let generator = all.resolve().and_then(|card| card.generator()).expect("a generator");
    let summary = generator.run(options(&settings, events)).expect("a run");
    let check = |(change, (_, ours)): (&&str, (String, Estimate))| {
        let direct = run(&format!("{settings} {change}"), events).cross_section;
        Check::new(format!("{settings}: variation {change}"), ours, direct, 0.0)
    };
    changes.iter().zip(summary.weights).map(check).collect()
}

/// One change of each kind, large enough to be seen.
pub const KINDS_OF_VARIATION: [&str; 10] = [
    "parameters.m_w=80.8",
    "decays.branching=no-mixing parameters.width_w=2.4",
    "couplings.type=deviations couplings.y_gamma=0.4",
    "one_loop.scheme=b",
    "2001=2 parameters.scheme=lep2",
    "coulomb.type=standard",
    "residuals.order=0",
    "reduction.type=bisector",
    "pole.type=lpa-b",
    "beams.electron_polarisation=-0.5",
];
