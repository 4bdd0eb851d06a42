use diboson_four_fermion::{Diagrams, Model};
use diboson_framework::math::FourVector;
use diboson_framework::{Estimate, Event, Generator, Off, RunOptions, Summary, Weighting};
use diboson_integrators::Vegas;

use crate::model;

/// Shows `visitor` the weighted events of the lowest order, whose pairs it checks first.
fn visit(mut model: Model, events: u64, mut visitor: impl FnMut(&Event) + Send) -> Summary {
    let shared = &mut model.shared;
    shared.isr = Box::new(Off {});
    for part in [&mut shared.coulomb, &mut shared.interference, &mut shared.hard_photon, &mut shared.one_loop]
    {
        *part = Box::new(Off {});
    }
    let generator =
        Generator::new(model.assembly(), model.setup().unwrap(), Vegas::default(), Weighting::Weighted);
    let block = |events: &[Event]| {
        events.iter().for_each(check_pairs);
        events.iter().for_each(&mut visitor);
    };
    generator.unwrap().visit(RunOptions::new(events, 1), block).unwrap()
}

fn check_pairs(event: &Event) {
    for resonance in [2, 3] {
        let daughters: Vec<_> = event.daughters(resonance).map(|index| &event.particles[index]).collect();
        let [a, b] = daughters[..] else { panic!("{event:?}") };
        let excess: FourVector = a.momentum + b.momentum - event.particles[resonance].momentum;
        assert!(excess.e.abs() + excess.momentum() < 1e-9);
        assert!(a.id * b.id < 0 && a.colour == [b.colour[1], b.colour[0]]);
        assert_eq!(a.colour != [0, 0], a.id.abs() < 6);
        assert_eq!(event.particles[resonance].id == 23, (a.id + b.id) % 2 == 0);
    }
}

#[test]
fn all_states_together_have_the_proportions_of_their_own_runs() {
    let ids = [11, -12, 2, -1];
    let mut sums = [0.0; 2];
    let together = visit(model(&[]), 100_000, |event| {
        if event.particles[4..8].iter().map(|particle| particle.id).eq(ids) {
            sums = [sums[0] + event.weights[0], sums[1] + event.weights[0].powi(2)];
        }
    });
    let alone = visit(model(&ids), 20_000, |_| ()).cross_section;
    assert!(Estimate::from_sums(together.trials, sums[0], sums[1]).pull(alone).abs() < 4.0);
}

#[test]
fn the_pairs_follow_the_resonances() {
    let mut model = model(&[1, -2, 2, -1]);
    model.shared.beams.sqrt_s = 240.0;
    // The cross section near the W pair's peak and near the Z pair's, by whether the mothers are W or Z.
    let mut sums = [[0.0; 2]; 2];
    visit(model, 50_000, |event| {
        let near = |mass: f64, pairs: [[usize; 2]; 2]| {
            let of = |[a, b]: [usize; 2]| (event.particles[a].momentum + event.particles[b].momentum).mass();
            pairs.iter().all(|&pair| (of(pair) - mass).abs() < 2.0)
        };
        for (peak, is_near) in
            [near(80.4, [[4, 5], [6, 7]]), near(91.2, [[4, 7], [5, 6]])].into_iter().enumerate()
        {
            sums[peak][usize::from(event.particles[2].id == 23)] += f64::from(is_near) * event.weights[0];
        }
    });
    // W pairs are twenty times as frequent, so some of them fall on the other peak by chance.
    assert!(sums[0][0] > 100.0 * sums[0][1] && sums[1][1] > 5.0 * sums[1][0], "{sums:?}");
}

#[test]
fn a_tau_is_left_handed_from_a_w_and_of_either_hand_from_a_z() {
    let mut from_w = model(&[15, -16, 16, -15]);
    from_w.options.diagrams = Diagrams::WPair;
    visit(from_w, 100, |event| {
        assert_eq!([4, 7].map(|tau| event.particles[tau].helicity), [Some(-1.0), Some(1.0)])
    });

    let mut left = 0;
    visit(model(&[15, -15, 14, -14]), 1000, |event| {
        let [minus, plus] = [4, 5].map(|tau| event.particles[tau].helicity.unwrap());
        assert_eq!(minus, -plus);
        left += usize::from(minus < 0.0);
    });
    assert!((300..800).contains(&left), "{left}");
}
