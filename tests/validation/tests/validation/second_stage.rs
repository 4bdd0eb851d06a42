//! Weights that are evaluated on accepted events only.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use approx::assert_relative_eq;
use diboson_framework::math::FourVector;
use diboson_framework::{
    Assembly, Estimate, EventFile, Exact, FinalState, Generator, Job, Particle, Point, Prediction, Process,
    RunOptions, Setup, Summary, Variant, Weight, Weighting, pdg,
};
use diboson_integrators::Vegas;
use diboson_samplers::Flat;
use diboson_validation::{Check, assert_all, card};
use serde::{Deserialize, Serialize};

/// 8π (1 + a cos²θ), whose integral over two-body phase space is 1 + a/3. Its alternative is the term with a.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Angular {
    a: f64,
    /// The a of its guide, if it has one.
    guide: Option<f64>,
    /// It gives NaN above this cos θ.
    stable_up_to: f64,
    #[serde(skip)]
    calls: Arc<AtomicU64>,
}

fn angular(a: f64) -> Angular {
    Angular { a, stable_up_to: 1.0, ..Angular::default() }
}

#[typetag::serde(name = "angular")]
impl Weight for Angular {
    fn factor(&self, point: &Point) -> f64 {
        self.calls.fetch_add(1, Ordering::Relaxed);
        let cos = point.outgoing[0].cos_theta();
        if cos > self.stable_up_to {
            f64::NAN
        } else {
            8.0 * std::f64::consts::PI * (1.0 + self.a * cos * cos)
        }
    }

    fn guide(&self) -> Option<Box<dyn Weight>> {
        Some(Box::new(angular(self.guide?)))
    }

    fn alternative_names(&self) -> Vec<String> {
        vec!["term".into()]
    }

    fn alternatives(&self, point: &Point, ratios: &mut [f64]) {
        let term = self.a * point.outgoing[0].cos_theta().powi(2);
        ratios[0] = term / (1.0 + term);
    }
}

fn setup() -> Setup {
    let particles = [pdg::MUON, -pdg::MUON].map(|id| Particle::new(id, FourVector::ZERO, 0.0, 0..0));
    let states = vec![FinalState::new(particles.into(), 1.0)];
    Setup::new(10.0, Process::new([pdg::ELECTRON, -pdg::ELECTRON], 0.0, states))
}

fn assembly(weight: Angular) -> Assembly {
    Assembly::new(Box::new(Flat::new(2)), Prediction::new(vec![Box::new(weight)]))
}

/// The guide has a = 3, and `exact` is evaluated on a `share` of the events.
fn guided(exact: Angular, share: f64) -> Assembly {
    let mut assembly = assembly(angular(3.0));
    assembly.main.exact.insert(Exact::new(vec![Box::new(exact)])).share = share;
    assembly
}

fn generator(assembly: Assembly) -> Generator {
    Generator::new(assembly, setup(), Vegas::default(), Weighting::Unweighted).unwrap()
}

fn exactly(value: f64) -> Estimate {
    Estimate { value, error: 0.0 }
}

#[test]
fn a_slow_factor_is_evaluated_once_an_event_and_never_in_the_warm_up() {
    let slow = Angular { guide: Some(3.0), ..angular(6.0) };
    let generator = generator(assembly(slow.clone()));
    assert_eq!(slow.calls.load(Ordering::Relaxed), 0);
    let summary = generator.run(RunOptions::new(20_000, 1)).unwrap();
    assert_eq!(slow.calls.load(Ordering::Relaxed), 20_000);
    assert_all([
        Check::new("total", summary.cross_section, exactly(3.0), 0.0),
        Check::new("alternative", summary.weight("term").unwrap(), exactly(2.0), 0.0),
    ]);
}

#[test]
fn a_share_of_the_events_gives_unbiased_cross_sections_with_true_errors() {
    const RUNS: u64 = 400;
    const EVENTS: u64 = 1000;
    const SHARE: f64 = 0.1;
    let exact = angular(4.5);
    let mut parts = guided(exact.clone(), SHARE);
    let variant = Variant::new(guided(angular(1.5), SHARE), setup(), &setup().process).unwrap();
    parts.variations.push(("varied".into(), variant));
    let generator = generator(parts);
    let runs: Vec<Summary> =
        (0..RUNS).map(|seed| generator.run(RunOptions::new(EVENTS, seed)).unwrap()).collect();

    let expected_calls = SHARE * (RUNS * EVENTS) as f64;
    assert!(
        (exact.calls.load(Ordering::Relaxed) as f64 - expected_calls).abs() < 4.0 * expected_calls.sqrt()
    );
    // The main weight, its alternative, and the variation.
    for (index, truth) in [2.5, 1.5, 1.5].into_iter().enumerate() {
        let estimates: Vec<Estimate> =
            runs.iter().map(|run| run.cross_sections().nth(index).unwrap()).collect();
        let mean = |of: &dyn Fn(&Estimate) -> f64| estimates.iter().map(of).sum::<f64>() / RUNS as f64;
        let variance = mean(&|estimate| estimate.error.powi(2));
        let bias = mean(&|estimate| estimate.value - truth);
        let scatter = mean(&|estimate| (estimate.value - truth).powi(2));
        assert!(bias.abs() < 4.0 * (variance / RUNS as f64).sqrt(), "weight {index}: {bias}");
        assert!((scatter / variance - 1.0).abs() < 4.0 * (2.0 / RUNS as f64).sqrt(), "weight {index}");
    }
}

#[test]
fn an_unstable_point_keeps_the_guides_weight_and_is_counted() {
    let generator = generator(guided(Angular { stable_up_to: 0.0, ..angular(6.0) }, 1.0));
    let directory = tempfile::tempdir().unwrap();
    let file = EventFile::create(directory.path().join("events.lhe")).unwrap();
    let (mut forward, mut sum) = (0, 0.0);
    let job = Job::new(&generator, RunOptions::new(20_000, 1)).files(vec![file]).visitor(|events| {
        forward += events.iter().filter(|event| event.particles[2].momentum.z > 0.0).count() as u64;
        sum += events.iter().map(|event| event.weights[0]).sum::<f64>();
    });
    let summary = job.run().unwrap();
    assert_eq!(summary.unstable_events, forward);
    assert_relative_eq!(sum / 20_000.0, summary.cross_section.value, max_relative = 1e-12);
    assert_all([Check::new("half of each", summary.cross_section, exactly(2.5), 0.0)]);
}

#[test]
fn the_loops_without_their_table_weigh_the_same_events() {
    for model in ["2001=5", "2001=7", "model=four-fermion final_state=[13,-14,2,-1]"] {
        let [table, direct] = [true, false].map(|table| {
            let card = card(&format!("{model} run.weighted=true one_loop.table={table}"));
            card.generator().unwrap().run(RunOptions::new(256, 1)).unwrap()
        });
        assert_eq!((direct.trials, direct.unstable_events), (table.trials, 0));
        assert_ne!(direct.cross_section, table.cross_section);
        // The table is good to 1e-5 of the cross section.
        for (direct, tabled) in direct.cross_sections().zip(table.cross_sections()) {
            assert!((direct.value - tabled.value).abs() < 1e-5 * table.cross_section.value, "{model}");
        }
    }
}
