//! An event's [`Origin`] as a line of numbers, the same in both formats.
//!
//! They are the place of the first outgoing particle, the count of those, and the partition of the photons.
//! The place and the original momentum follow for each outgoing particle that an afterburner has changed.
//! A place of zero is followed by the number of photons from one decay.

use super::fields::{Fields, Parsed};
use super::text::Text;
use crate::event::first_outgoing;
use crate::{Event, Origin, Particle, Status};

pub(super) fn write(origin: &Origin, particles: &[Particle], text: &mut Text) {
    let first = first_outgoing(particles);
    text.integer(first + 1).integer(origin.outgoing.len());
    text.integer(origin.partition[0]).integer(origin.partition[1]);
    for &count in &origin.photons_per_decay {
        text.integer(0).integer(count);
    }
    for ((index, particle), &momentum) in particles.iter().enumerate().skip(first).zip(&origin.outgoing) {
        if particle.momentum != momentum {
            text.integer(index + 1).vector(momentum);
        }
    }
}

/// Gives `event`, which has its particles, the origin in `line`; none if that is empty.
pub(super) fn read(line: &str, event: &mut Event) -> Parsed<()> {
    let mut fields = Fields::new(line);
    if fields.is_empty() {
        event.origin = None;
        return Ok(());
    }
    let misfit = || "the stored origin does not fit the event's particles".to_owned();
    let mut count = || fields.integer::<u16>("a count of the origin").map(usize::from);
    let (place, outgoing, partition) = (count()?, count()?, [count()?, count()?]);
    let first = place.checked_sub(1).ok_or_else(misfit)?;
    if first + outgoing + partition[0] + partition[1] > event.particles.len() {
        return Err(misfit());
    }
    for particle in event.particles[..first].iter_mut().filter(|particle| particle.status != Status::Beam) {
        particle.status = Status::Resonance;
    }
    // The first outgoing particle ends the resonances, even if it is a boson that an afterburner has decayed.
    match event.particles.get_mut(first).map(|particle| &mut particle.status) {
        Some(Status::Beam) => return Err(misfit()),
        Some(status @ Status::Resonance) => *status = Status::Decayed,
        _ => {}
    }
    let origin = event.origin.get_or_insert_default();
    origin.partition = partition;
    origin.outgoing.clear();
    origin.outgoing.extend(event.particles[first..][..outgoing].iter().map(|particle| particle.momentum));
    origin.photons_per_decay.clear();
    while !fields.is_empty() {
        let changed = fields.integer::<usize>("a place in the origin")?;
        if changed == 0 {
            origin.photons_per_decay.push(fields.integer::<u16>("a count of the origin")?.into());
            continue;
        }
        *changed.checked_sub(place).and_then(|index| origin.outgoing.get_mut(index)).ok_or_else(misfit)? =
            fields.vector("an original momentum")?;
    }
    let of_decays = &origin.photons_per_decay;
    if of_decays.is_empty() || of_decays.iter().sum::<usize>() == partition[1] {
        Ok(())
    } else {
        Err(misfit())
    }
}
