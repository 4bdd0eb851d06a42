//! Runs every comparison at full statistics, and prints a table of pulls.
//!
//! `diboson-validation [FILTER [EVENTS]]` runs only the groups whose name contains `FILTER`.

use std::process::ExitCode;

use diboson::Method;
use diboson_validation::consistency::{against_quadrature, overweight, paper_values, pull_widths, same};
use diboson_validation::{
    Check, beams, complete_correction, complete_events, disputed_bins, four_fermion, interconnection,
    massive, references, reweighting, smeft, smooth, threshold, unshrunk_pair,
};

/// Our weights vary less than the references', so this many give errors as small as theirs.
const EVENTS: u64 = 4_000_000;
/// Of the bins of one card, the table shows this many, the worst, and any that fail or are pinned.
const BINS_SHOWN: usize = 3;

type Group = (String, Box<dyn Fn(u64) -> Vec<Check>>);

fn group(name: impl Into<String>, checks: impl Fn(u64) -> Vec<Check> + 'static) -> Group {
    (name.into(), Box::new(checks))
}

fn groups() -> Vec<Group> {
    let mut groups: Vec<Group> = references::cards()
        .into_iter()
        .map(|card| {
            group(format!("reference {card}"), move |events| {
                references::compare(&card, events).into_iter().map(disputed_bins::pin).collect()
            })
        })
        .collect();
    for card in ["1=200 2001=5", "1=365 2001=5", "1=500 2001=5", "1=1500 2001=6"] {
        let checks = move |events| {
            let named =
                |check: Check| Check { name: format!("with the pair unshrunk, {}", check.name), ..check };
            references::compare_with(card, unshrunk_pair::SETTING, events).into_iter().map(named).collect()
        };
        groups.push(group(format!("diagnosis {card}"), checks));
    }
    groups.push(group("threshold step", |events| {
        threshold::CARDS.map(|card| threshold::one_loop_step(card, events / 10)).into()
    }));
    groups.push(group("threshold other causes", threshold::other_causes));
    groups.push(group("ratios", references::form_factor_ratios));
    groups.push(group("quadrature paper", |_| paper_values()));
    // Only the radiator has the helicity flip, which grows with the energy.
    for (energy, with_isr) in
        [(157, 0.001), (161, 0.001), (172, 0.001), (200, 0.001), (500, 0.0025), (1500, 0.005)]
    {
        for (level, allowance) in [(0, 0.001), (2, with_isr)] {
            let settings = format!("1={energy} 2001={level}");
            groups.push(group(format!("quadrature {settings}"), move |events| {
                vec![against_quadrature(&settings, allowance, events)]
            }));
        }
    }
    for level in [2, 4, 5] {
        let [coarse, fine, weighted, unweighted] =
            ["8=1e-4 1031=1", "8=1e-8 1031=1", "1031=1", "1031=0"].map(|rest| format!("2001={level} {rest}"));
        groups.push(group(format!("consistency 2001={level}"), move |events| {
            let mut checks = vec![
                same(None, [&coarse, &fine], 0.0, events),
                same(None, [&unweighted, &weighted], 0.0, events / 4),
            ];
            checks.extend(
                [&weighted, &unweighted]
                    .into_iter()
                    .flat_map(|settings| pull_widths(settings, events / 1000)),
            );
            checks
        }));
    }
    groups.push(group("fixed order", |events| {
        vec![same(Some("fixed_order_1"), ["8=1e-3 1031=1", "8=1e-6 1031=1"], 0.0, events)]
    }));
    groups.push(group("coherent", |events| {
        vec![same(None, ["2001=7 1031=1", "2001=5 1031=1"], 0.001, events)]
    }));
    for settings in [4, 5, 7]
        .into_iter()
        .flat_map(|level| [157, 161, 200, 500, 1500].map(|energy| format!("1={energy} 2001={level}")))
        .chain(["1=1000", "2002=1", "1=365 couplings.type=operators couplings.alpha_w=0.2"].map(String::from))
    {
        groups.push(group(format!("overweight {settings}"), move |events| {
            vec![overweight(&settings, events / 20)]
        }));
    }
    groups.push(group("complete events", |events| vec![complete_events::faults("1=200", events / 4)]));
    groups.push(group("interconnection complete events", |events| {
        let both = |model| format!("decays.channel=hadronic hadronisation.reconnection.type={model} hadronisation.bose_einstein=both");
        ["sk1", "sk2"].map(|model| complete_events::faults(&both(model), events / 40)).into()
    }));
    for sample in interconnection::samples() {
        groups.push(group(format!("interconnection {sample}"), move |events| {
            interconnection::against_pythia(&sample, events / 100)
        }));
    }
    groups.push(group("smooth quadrature", |_| smooth::against_quadrature(1e-4)));
    groups.push(group("smooth runs", |events| smooth::against_runs(1e-4, 2 * events)));
    for row in four_fermion::rows() {
        groups.push(group(format!("four-fermion {}", row.name()), move |events| row.compare(events)));
    }
    groups.push(group("four-fermion combination", |events| four_fermion::against_ww_model(events / 4)));
    groups.extend(massive_groups());
    for sample in smeft::samples() {
        let name = format!("smeft reference {}", sample[0].name());
        groups.push(group(name, move |events| smeft::compare(&sample, events / 8)));
    }
    groups.push(group("smeft direct", |events| smeft::against_direct_runs(events / 8)));
    groups.extend(loop_groups());
    for (settings, change, method, allowance, share) in [
        ("6=80.419", "6=80.519", Method::Exact, 0.0, 1),
        ("2001=2", "2001=5", Method::Exact, 0.002, 1),
        ("2001=2 isr.type=collinear", "2001=5", Method::Averaged, 0.002, 4),
        ("1055=8 1056=1", "model=four-fermion", Method::Exact, 0.0, 2),
    ] {
        groups.push(group(format!("reweighting {settings}"), move |events| {
            reweighting::against_direct_run(settings, change, method, allowance, events / share)
        }));
    }
    groups.push(group("reweighting methods", |events| {
        vec![reweighting::exact_against_approximate("6=80.419", "6=80.519", events / 10)]
    }));
    groups.push(group("variations", |events| {
        reweighting::variations("1=172", &reweighting::KINDS_OF_VARIATION, events)
    }));
    groups.push(group("beams", |events| {
        vec![
            beams::spread("2001=5", 158.0, 0.01, 0.5, events),
            beams::helicities("1=500 2001=5", events),
            beams::helicities("1=200 2001=7", events),
        ]
    }));
    groups
}

fn massive_groups() -> Vec<Group> {
    let mut groups = Vec::new();
    for row in massive::rows() {
        groups.push(group(format!("massive reference {}", row.name()), move |events| {
            vec![row.compare(events / 4)]
        }));
    }
    groups.push(group("massive predictions", |events| {
        let others = [
            massive::soft_cut,
            massive::two_photon_prediction,
            massive::tagged_electrons,
            massive::light_fermions,
            massive::higgs_decays,
        ];
        [massive::single_w_corrections(events / 8), others.map(|check| check(events / 8)).to_vec()].concat()
    }));
    groups.push(group("massive pulls", |events| massive::pull_spreads(events / 200)));
    groups.push(group("massive overweight", |events| {
        let states = ["final_state=[11,-12,2,-1]", "final_state=all cuts.type=koralw"];
        states.map(|settings| massive::overweight(settings, events / 20)).to_vec()
    }));
    groups.push(group("massive inclusive", |events| {
        massive::inclusive_against_states("1=240 cuts.type=koralw", "all", events / 2)
    }));
    groups
}

fn loop_groups() -> Vec<Group> {
    use complete_correction::*;
    let mut groups = Vec::new();
    for row in rows() {
        groups.push(group(format!("loop reference {}", row.name()), move |events| row.compare(events / 2)));
    }
    for sqrt_s in [161.0, 240.0] {
        groups.push(group(format!("loop cuts {sqrt_s}"), move |events| cuts_on_photons(sqrt_s, events / 4)));
        groups.push(group(format!("loop line shape {sqrt_s}"), move |events| {
            line_shape_against_pole(sqrt_s, events / 2)
        }));
    }
    groups.push(group("loop share", |events| vec![share_of_loops(events / 1000)]));
    groups.push(group("loop helicities", |events| vec![helicities(events / 8)]));
    for sqrt_s in [155.0, 161.0, 240.0, 1000.0] {
        groups.push(group(format!("loop stability {sqrt_s}"), move |events| {
            vec![stability(sqrt_s, events / 400)]
        }));
        groups.push(group(format!("loop negative {sqrt_s}"), move |events| {
            vec![negative_weights(sqrt_s, events / 40)]
        }));
    }
    for sqrt_s in [155.0, 158.0, 161.0, 170.0, 200.0, 240.0, 365.0, 500.0] {
        groups.push(group(format!("loop pole {sqrt_s}"), move |events| {
            vec![total_against_pole(sqrt_s, events / 2)]
        }));
    }
    groups
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let filter = arguments.first().map_or("", String::as_str);
    let events = arguments.get(1).map_or(EVENTS, |count| count.parse().expect("a number of events"));

    println!("{:4} {:>21} {:>21} {:>9} {:>7} {:>6}  what", "", "ours", "expected", "shift", "pull", "strain");
    let (mut passed, mut failed) = (0, 0);
    for (_, checks) in groups().into_iter().filter(|(name, _)| name.contains(filter)) {
        let (mut bins, totals): (Vec<_>, Vec<_>) =
            checks(events).into_iter().partition(|check| check.name.contains(" from "));
        bins.sort_by(|a, b| b.strain().total_cmp(&a.strain()));
        for (index, check) in totals.iter().chain(&bins).enumerate() {
            match check.holds() {
                true => passed += 1,
                false => failed += 1,
            }
            if index < totals.len() + BINS_SHOWN || !check.holds() || check.name.contains("pinned") {
                println!("{check}");
            }
        }
    }
    println!("The strain is the difference over the tolerance.");
    println!("{passed} passed, {failed} failed");
    if failed == 0 && passed > 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
