//! Changes to the event record that several parts make.

use std::ops::Range;

use diboson_framework::math::FourVector;
use diboson_framework::{Error, Event, Particle, Result, Status};

use crate::kinematics::{Body, pair_mass, with_masses};

impl From<&Particle> for Body {
    fn from(particle: &Particle) -> Self {
        Self { id: particle.id, mass: particle.mass, momentum: particle.momentum }
    }
}

/// The range that holds only `index`.
pub fn only(index: usize) -> Range<usize> {
    index..index + 1
}

/// Appends final particles that `mothers` make at `vertex`.
pub fn append(event: &mut Event, bodies: &[Body], mothers: Range<usize>, vertex: FourVector) {
    event.particles.extend(bodies.iter().map(|body| {
        let mut particle = Particle::new(body.id, body.momentum, body.mass, mothers.clone());
        particle.vertex = vertex;
        particle
    }));
}

/// Records that the particle at `index` decays into `products` after the proper time cτ = `length` in mm,
/// at x + cτ p/m.
pub fn decay(event: &mut Event, index: usize, length: f64, products: &[Body]) {
    let parent = &mut event.particles[index];
    parent.status = Status::Decayed;
    let vertex = parent.vertex + parent.momentum * (length / parent.mass);
    append(event, products, only(index), vertex);
}

/// Makes the particles at `indices` intermediate and neighbours, so that they can be the mothers of one
/// vertex. They are copied to the end of the record if they are not neighbours already.
pub fn gather(event: &mut Event, indices: &[usize]) -> Range<usize> {
    indices.iter().for_each(|&index| event.particles[index].status = Status::Intermediate);
    let mut start = indices.iter().copied().min().unwrap_or_default();
    if indices.iter().any(|&index| index >= start + indices.len()) {
        start = event.particles.len();
        for &index in indices {
            let mut copy = event.particles[index].clone();
            copy.mothers = only(index);
            event.particles.push(copy);
        }
    }
    start..start + indices.len()
}

/// Turns the particle at `index` into a final particle `id` of another `mass`, at the end of the record.
///
/// Another final particle takes the recoil: a sister if one will do, or else one from the same place, or else
/// any. Of equals it is the one with the largest pair mass, which changes least.
pub fn change_mass(event: &mut Event, index: usize, id: i32, mass: f64) -> Result<()> {
    let old = &event.particles[index];
    let body = Body::from(old);
    let nearness = |other: &Particle| (other.mothers == old.mothers, other.vertex == old.vertex);
    let (partner, ..) = (event.particles.iter().enumerate())
        .filter(|&(at, other)| at != index && other.status == Status::Final)
        .map(|(at, other)| (at, other, pair_mass(&body, &other.into())))
        .filter(|&(_, other, pair)| pair > mass.max(old.mass) + other.mass)
        .max_by(|(_, a, first), (_, b, second)| nearness(a).cmp(&nearness(b)).then(first.total_cmp(second)))
        .ok_or_else(|| {
            Error::Failed(format!(
                "event {} has nothing to take the recoil when a system of {:.3} GeV becomes particle {id}",
                event.number, old.mass
            ))
        })?;

    let mut pair = [old.clone(), event.particles[partner].clone()];
    let momenta = with_masses(&body, &Body::from(&pair[1]), [mass, pair[1].mass]);
    (pair[0].id, pair[0].mass, pair[1].vertex) = (id, mass, old.vertex);
    let mothers = gather(event, &[index, partner]);
    for (mut particle, momentum) in pair.into_iter().zip(momenta) {
        (particle.status, particle.mothers, particle.momentum) = (Status::Final, mothers.clone(), momentum);
        event.particles.push(particle);
    }
    Ok(())
}
