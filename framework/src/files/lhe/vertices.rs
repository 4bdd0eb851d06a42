//! From the first and the last mother of each particle to vertices.

use crate::files::family::Family;
use crate::files::fields::Parsed;
use crate::{Particle, Status};

#[derive(Default)]
pub(super) struct Vertices {
    family: Family,
    /// For each particle, the last of the longest range of mothers that starts there.
    reach: Vec<usize>,
    /// For each particle, the nearest final one after it.
    next_final: Vec<usize>,
}

impl Vertices {
    /// Orders `particles` as the record demands, and places each by the proper `lifetimes` of its ancestors.
    pub fn relate(&mut self, particles: &mut Vec<Particle>, lifetimes: &[f64]) -> Parsed<()> {
        self.group_mothers(particles);
        let family = &mut self.family;
        for (start, particle) in family.starts.iter_mut().zip(particles.iter()) {
            *start = particle.mothers.clone().next().map(|mother| family.ends[mother]);
        }
        family.arrange(particles)?;

        for index in 0..particles.len() {
            let Some(at) = particles[index].mothers.clone().next() else { continue };
            let (mother, lifetime) = (&particles[at], lifetimes[family.order[at]]);
            let flight = if mother.mass > 0.0 { lifetime / mother.mass } else { 0.0 };
            particles[index].vertex = mother.vertex + mother.momentum * flight;
        }
        Ok(())
    }

    /// Lets all mothers of a particle end at one vertex. By the standard they are a range. Where that would
    /// include a final particle or the daughter itself, the file can only mean its two ends.
    fn group_mothers(&mut self, particles: &[Particle]) {
        let (Self { family, reach, next_final }, count) = (self, particles.len());
        family.reset(count);
        reach.clear();
        reach.resize(count, 0);
        next_final.clear();
        next_final.resize(count, count);
        for index in (1..count).rev() {
            next_final[index - 1] =
                if particles[index].status == Status::Final { index } else { next_final[index] };
        }
        for (index, particle) in
            particles.iter().enumerate().filter(|(_, particle)| !particle.mothers.is_empty())
        {
            let (first, last) = (particle.mothers.start, particle.mothers.end - 1);
            if next_final[first] < last || particle.mothers.contains(&index) {
                unite(&mut family.ends, [first, last]);
            } else {
                reach[first] = reach[first].max(last);
            }
        }
        let mut reached = 0;
        for index in 1..count {
            reached = reached.max(reach[index - 1]);
            if reached >= index {
                unite(&mut family.ends, [index - 1, index]);
            }
        }
        (0..count).for_each(|index| family.ends[index] = family.ends[family.ends[index]]);
    }
}

/// Joins the groups of two particles. Each particle points to an earlier one of its group, and the first to itself.
fn unite(ends: &mut [usize], particles: [usize; 2]) {
    let [a, b] = particles.map(|mut at| {
        while ends[at] != at {
            ends[at] = ends[ends[at]];
            at = ends[at];
        }
        at
    });
    ends[a.max(b)] = a.min(b);
}
