//! The luminous region and the limit on decays.

use diboson_framework::math::FourVector;
use diboson_framework::{Event, Particle, Random, Status};

use crate::checks::conservation::{interconnected_parts, w_pair};
use crate::checks::events::{part, particle_alone, sampler};
use crate::checks::statistics::means;

#[test]
fn collisions_have_the_sizes_of_the_luminous_region() {
    let card = "type = 'gaussian'\nsigma_x = 0.01\nsigma_y = 2e-5\nsigma_z = 0.6\nsigma_t = 10.0";
    let squares = |event: &Event| event.particles[0].vertex.to_array().map(|x| x * x);
    let found = means(20_000, sampler(card, particle_alone(22, 0.0), 1, squares));
    for (found, size) in found.into_iter().zip([2.997_924_58, 0.01, 2e-5, 0.6]) {
        assert!((found.value - size * size).abs() < 4.0 * found.error);
    }
}

#[test]
fn exactly_the_decays_beyond_the_limit_are_taken_back() {
    let is_inside = |place: FourVector| place.x.hypot(place.y) <= 2.0 && place.z.abs() <= 30.0;
    let mut limit = part("type = 'cylinder'\nradius = 2.0\nhalf_length = 30.0");
    let mut parts = interconnected_parts("type = 'sk1'", "both");
    let mut random = Random::from_seed(1);
    let mut undecayed = Vec::new();
    for _ in 0..1000 {
        let mut whole = w_pair(false, &mut random);
        parts.iter_mut().for_each(|part| part.apply(&mut whole, &mut random).unwrap());
        let mut event = whole.clone();
        limit.apply(&mut event, &mut random).unwrap();

        // A particle stays if it and all its ancestors were made inside.
        let history = |index: usize| {
            std::iter::successors(Some(index), |&own| whole.particles[own].mothers.clone().next())
        };
        let stays = |index: &usize| history(*index).all(|own| is_inside(whole.particles[own].vertex));
        let expected = (0..whole.particles.len()).filter(stays).map(|index| whole.particles[index].momentum);
        assert!(expected.eq(event.particles.iter().map(|particle| particle.momentum)));
        for (index, particle) in event.particles.iter().enumerate() {
            assert_eq!(particle.status == Status::Final, event.daughters(index).next().is_none());
        }
        let total = |event: &Event| {
            event.final_particles().map(|particle: &Particle| particle.momentum).sum::<FourVector>()
        };
        assert!((total(&event) - total(&whole)).to_array().iter().all(|change| change.abs() < 1e-9));
        undecayed.extend(event.final_particles().map(|particle| particle.id.abs()));
    }
    assert!([15, 310, 411, 3122].iter().all(|id| undecayed.contains(id)));
}
