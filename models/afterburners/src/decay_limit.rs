//! Particles that a detector simulation should decay itself.

use diboson_framework::{Afterburner, Error, Event, Particle, Random, Result, Setup, Status, describe_part};
use serde::{Deserialize, Serialize};

/// Leaves a particle undecayed if it would decay outside a cylinder about the beams.
///
/// It takes back the decays that other parts have made, so it serves for taus, for hadrons and for parts of your own.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct DecayLimit {
    /// The radius in mm.
    pub radius: f64,
    /// The distance from the origin to either end, in mm.
    pub half_length: f64,
    #[serde(skip)]
    undecayed: u64,
}

impl Default for DecayLimit {
    /// About the beam pipe of a Higgs factory, inside which nothing deflects or absorbs a particle.
    fn default() -> Self {
        Self { radius: 10.0, half_length: 1000.0, undecayed: 0 }
    }
}

describe_part! {
    Afterburner "cylinder" in ["decay_limit"]: "particles that would decay outside a cylinder about the beams stay undecayed",
    radius: "its radius, in mm",
    half_length: "the distance from the origin to either end, in mm",
}

#[typetag::serde(name = "cylinder")]
impl Afterburner for DecayLimit {
    fn prepare(&mut self, _: &mut Setup) -> Result<()> {
        Error::check("radius", self.radius, self.radius > 0.0, "a positive length in mm")?;
        Error::check("half_length", self.half_length, self.half_length > 0.0, "a positive length in mm")
    }

    fn apply(&mut self, event: &mut Event, _: &mut Random) -> Result<()> {
        let particles = &mut event.particles;
        let is_mixed = feeds_shared_vertex(particles);
        let mut is_removed = vec![false; particles.len()];
        for index in 0..particles.len() {
            let Some(mother) = particles[index].mothers.clone().next() else { continue };
            is_removed[index] = is_removed[mother] || particles[mother].status == Status::Final;
            if !is_removed[index]
                && !is_mixed[mother]
                && self.is_outside(&particles[mother], &particles[index])
            {
                particles[mother].status = Status::Final;
                is_removed[index] = true;
                self.undecayed += 1;
            }
        }
        remove(particles, &is_removed);
        Ok(())
    }

    fn counters(&self) -> Vec<(&'static str, u64)> {
        vec![("particles left undecayed beyond the limit", self.undecayed)]
    }
}

impl DecayLimit {
    /// Whether `mother` has flown beyond the limit before it decays into `daughter`.
    fn is_outside(&self, mother: &Particle, daughter: &Particle) -> bool {
        let place = daughter.vertex;
        let has_flown = mother.status == Status::Decayed && place != mother.vertex;
        has_flown && (place.x.hypot(place.y) > self.radius || place.z.abs() > self.half_length)
    }
}

/// For each particle, whether it or a descendant meets another particle at a vertex. That happens to a tau only if a light
/// string has found nothing else to recoil against. Its decay can then not be taken back.
fn feeds_shared_vertex(particles: &[Particle]) -> Vec<bool> {
    let mut feeds = vec![false; particles.len()];
    for (index, particle) in particles.iter().enumerate().rev() {
        if feeds[index] || particle.mothers.len() > 1 {
            feeds[particle.mothers.clone()].fill(true);
        }
    }
    feeds
}

/// Takes particles out of the record. No particle that stays may have one of them as its mother.
fn remove(particles: &mut Vec<Particle>, is_removed: &[bool]) {
    let mut new_places = Vec::with_capacity(particles.len());
    let mut kept = 0;
    particles.retain_mut(|particle| {
        let stays = !is_removed[new_places.len()];
        if stays && !particle.mothers.is_empty() {
            let start = new_places[particle.mothers.start];
            particle.mothers = start..start + particle.mothers.len();
        }
        new_places.push(kept);
        kept += usize::from(stays);
        stays
    });
}
