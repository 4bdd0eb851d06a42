//! The batch methods of the parts against their methods for one event.

use approx::assert_relative_eq;
use diboson_framework::math::{Boost, FourVector};
use diboson_framework::{
    Assembly, Estimate, Generator, Point, RadiationKernel, Random, Result, RunOptions, Setup, Trial,
    Weighting,
};
use diboson_integrators::Vegas;
use diboson_validation::{Check, assert_all, card};

/// A kernel without its batch methods. The beams' then knows nothing of the W pair.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
struct OneByOne {
    kernel: Box<dyn RadiationKernel>,
}

#[typetag::serde(name = "one-by-one")]
impl RadiationKernel for OneByOne {
    fn radiate(&self, unit: &[f64], random: &mut Random, point: &mut Point) -> f64 {
        self.kernel.radiate(unit, random, point)
    }
    fn dimensions(&self) -> usize {
        self.kernel.dimensions()
    }
    fn prepare(&mut self, setup: &mut Setup) -> Result<()> {
        self.kernel.prepare(setup)
    }
}

#[test]
fn aimed_photons_give_the_cross_section_of_the_others() {
    let model = card("1=800 2001=4").model;
    let (aimed, mut plain) = (model.assembly(), model.assembly());
    for kernel in [&mut plain.initial_radiation, &mut plain.final_radiation] {
        *kernel = Box::new(OneByOne { kernel: kernel.clone() });
    }
    let [aimed, plain] = [(aimed, 1), (plain, 2)].map(|(parts, seed)| {
        let generator = Generator::new(parts, model.setup().unwrap(), Vegas::default(), Weighting::Weighted);
        generator.unwrap().run(RunOptions::new(500_000, seed)).unwrap()
    });
    let reference = [&aimed, &plain].map(|summary| summary.weight("isr_reference").unwrap());
    assert_all([
        Check::new("total", aimed.cross_section, plain.cross_section, 0.0),
        Check::new("ISR reference", reference[0], reference[1], 0.0),
    ]);
}

#[test]
fn a_kick_changes_the_decays_of_a_generator_only_and_keeps_their_volume() {
    let model = card("1=800").model;
    let (mut parts, mut random) = (model.assembly(), Random::from_seed(1));
    parts.prepare(&mut model.setup().unwrap()).unwrap();
    let mut trials = vec![Trial::new(Point::new(800.0, 0.0)); 100_000];
    for Trial { draw, .. } in &mut trials {
        (draw.sqrt_s, draw.kick, draw.masses) = (600.0, 150.0, vec![0.0; 4]);
        // Only the decays vary.
        draw.unit = [0.4; 5].into_iter().chain([(); 4].map(|()| random.uniform())).collect();
        draw.momenta = vec![FourVector::ZERO; 4];
    }
    let mut kicked = trials.clone();
    parts.sampler.sample_batch(&mut trials);
    parts.sampler.sample_kicked(&mut kicked);
    for Trial { draw, weight, .. } in &trials[..100] {
        assert_relative_eq!(
            weight * parts.sampler.density(&draw.masses, &draw.momenta),
            1.0,
            max_relative = 1e-8
        );
    }
    let [plain, kicked] = [trials, kicked].map(|trials| {
        let sum = |power| trials.iter().map(|trial| trial.weight.powi(power)).sum();
        Estimate::from_sums(trials.len() as u64, sum(1), sum(2))
    });
    assert!(kicked.error < plain.error / 2.0, "more decays are isotropic");
    assert_all([Check::new("volume", kicked, plain, 0.0)]);
}

fn trial(parts: &Assembly, setup: &Setup, random: &mut Random) -> Option<Trial> {
    let mut point = Point::new(setup.sqrt_s, setup.process.beam_mass);
    let (unit, mut at_rest) = ([(); 9].map(|()| random.uniform()), [FourVector::ZERO; 4]);
    let of_beams = parts.initial_radiation.radiate(&[], random, &mut point);
    let total = point.after_initial_radiation();
    let weight = of_beams * parts.sampler.sample(total.mass(), &[0.0; 4], &unit, &mut at_rest);
    point.outgoing = at_rest.map(|q| Boost::from_rest(total).apply(q)).to_vec();
    let alive = weight > 0.0
        && parts.final_radiation.radiate(&[], random, &mut point) > 0.0
        && parts.main.reducers.iter().all(|reducer| reducer.reduce(&mut point));
    alive.then(|| Trial::new(point))
}

#[test]
fn every_weight_is_the_same_in_a_batch() {
    for settings in ["2001=5", "1=500 2001=7 reduction.type=bisector", "2001=3 1043=3 73=0.2"] {
        let model = card(settings).model;
        let (mut parts, mut setup, mut random) =
            (model.assembly(), model.setup().unwrap(), Random::from_seed(1));
        parts.prepare(&mut setup).unwrap();
        let trials: Vec<_> = (0..300).filter_map(|_| trial(&parts, &setup, &mut random)).collect();
        assert!(trials.len() > 250);

        let predictions = parts.parallel.iter().map(|(_, prediction)| prediction).chain([&parts.main]);
        for weight in predictions.flat_map(|prediction| &prediction.weights) {
            let (mut batch, width) = (trials.clone(), weight.alternative_names().len());
            weight.weigh_batch(&mut batch);
            let mut rows = vec![0.0; width * batch.len()];
            if width > 0 {
                weight.alternatives_batch(&mut batch, &mut rows);
            }
            for (place, trial) in batch.iter().enumerate() {
                // The one-loop table has single precision.
                assert_relative_eq!(
                    trial.weight,
                    weight.factor(&trial.point),
                    max_relative = 1e-6,
                    epsilon = 0.0
                );
                let mut row = vec![0.0; width];
                if trial.alive() && width > 0 {
                    weight.alternatives(&trial.point, &mut row);
                    assert_relative_eq!(
                        row[..],
                        rows[place * width..][..width],
                        max_relative = 1e-6,
                        epsilon = 1e-9
                    );
                }
            }
        }
    }
}
