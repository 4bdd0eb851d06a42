//! What the exact amplitude does to each photon that the beams and the decays have drawn.
//!
//! The three radiators draw their photons as if the others were not there. For each photon that is not very soft,
//! we take all other photons away, and divide the exact |M|² of that event by what the three together would
//! draw there. At first order, that makes the cross section the exact one. The ratio has the interference of the
//! radiators, the photons of the W bosons, and those of the diagrams without a W pair.

use std::cell::LazyCell;
use std::f64::consts::PI;
use std::sync::Arc;

use diboson_electroweak::{Electroweak, Polarisation};
use diboson_framework::math::{Formula, FourVector, Pack, Real};
use diboson_framework::{Point, Reducer, Result, Setup};
use diboson_yfs::{Qed, Residuals};

use crate::Matching;
use crate::cascade::{BeamReduction, Masses};
use crate::charges::{charges, flavours};
use crate::decay_frame::{DECAYS, massless};
use crate::single_photon::{BeamSide, Radiated, SinglePhoton};
use crate::trees::{Born, RealPhoton};

/// Within this angle of the charge that has radiated it, a photon's ratio is taken to be one. What that leaves
/// out is of the order of α times the angle squared. It saves half of the amplitudes.
const COLLINEAR_ANGLE: f64 = 3e-3;

/// A smaller flip is not worth the two Born terms that tell what it does to polarised beams.
const NEGLIGIBLE_FLIP: f64 = 1e-12;

/// The amplitudes of one final state.
#[derive(Debug)]
struct Amplitudes {
    charges: [f64; 4],
    born: Born,
    real: RealPhoton,
    /// For polarised beams, the Born terms after the electron and after the positron has flipped its helicity.
    flipped: Option<[Born; 2]>,
}

/// A photon that waits for its amplitudes.
struct Job {
    /// The place of its point.
    owner: usize,
    final_state: usize,
    is_of_beams: bool,
    event: SinglePhoton,
    radiated: [Radiated; 3],
}

/// The ratio of a photon, times 8πα.
impl Formula<Job> for Amplitudes {
    #[inline(always)]
    fn evaluate<T: Real>(&self, jobs: Pack<T, Job>) -> [T; 1] {
        let exact =
            self.real.squared(jobs.vectors(|job| &job.event.fermions), jobs.vector(|job| job.event.photon));
        let mut drawn = exact.constant(0.0);
        for radiator in 0..3 {
            let born = self.born.squared(&jobs.vectors(|job| &job.radiated[radiator].fermions));
            drawn = drawn + born * jobs.number(|job| job.radiated[radiator].factor);
        }
        [exact / drawn]
    }
}

/// The ratios of the photons of one event.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ratios {
    /// The product for the photons of the beams.
    pub of_beams: f64,
    /// The product for those of the decays.
    pub of_decays: f64,
    /// The first order of that product less one: the sum of each ratio less one.
    pub linear_in_decays: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct HardPhotons {
    states: Arc<[Amplitudes]>,
    masses: Masses,
    reduction: Box<dyn Reducer>,
    qed: Qed,
    matching: Matching,
}

impl HardPhotons {
    pub fn new(setup: &Setup) -> Result<Self> {
        let electroweak: &Electroweak = setup.require()?;
        let qed: Qed = *setup.require()?;
        let beams: Polarisation = *setup.require()?;
        let amplitudes = |ids: [i32; 4]| {
            let flipped = match beams.flipped() {
                _ if beams == Polarisation::default() => None,
                [first, second] => {
                    Some([Born::new(electroweak, ids, first)?, Born::new(electroweak, ids, second)?])
                }
            };
            Ok(Amplitudes {
                charges: charges(ids),
                born: Born::new(electroweak, ids, beams)?,
                real: RealPhoton::new(electroweak, &qed, ids, beams)?,
                flipped,
            })
        };
        Ok(Self {
            states: flavours(&setup.process).map(amplitudes).collect::<Result<_>>()?,
            masses: Masses::of(&setup.process),
            reduction: setup.require::<BeamReduction>()?.0.clone(),
            qed,
            matching: *setup.require()?,
        })
    }

    /// The ratios for each of these reduced `points`.
    pub fn ratios<'a>(&self, points: impl Iterator<Item = &'a Point>) -> Vec<Ratios> {
        let mut beams = BeamSide {
            reduction: self.reduction.as_ref(),
            max_energy_loss: self.qed.max_energy_loss,
            scratch: Point::default(),
        };
        let mut ratios = Vec::new();
        let mut jobs = Vec::new();
        for (owner, point) in points.enumerate() {
            ratios.push(Ratios {
                of_beams: self.helicity_flips(point),
                of_decays: 1.0,
                linear_in_decays: 0.0,
            });
            self.add_jobs(owner, point, &mut beams, &mut jobs);
        }
        // The amplitudes take several photons at a time, if those are of one final state.
        jobs.sort_by_key(|job| job.final_state);
        for jobs in jobs.chunk_by_mut(|a, b| a.final_state == b.final_state) {
            let store = |job: &mut Job, [scaled]: [f64; 1]| {
                let ratio = scaled * self.qed.inverse_alpha / (8.0 * PI);
                let ratios = &mut ratios[job.owner];
                if job.is_of_beams {
                    ratios.of_beams *= ratio;
                } else {
                    ratios.of_decays *= ratio;
                    ratios.linear_in_decays += ratio - 1.0;
                }
            };
            self.states[jobs[0].final_state].for_each(jobs, |_| true, store);
        }
        ratios
    }

    /// Adds the photons of a `point` that are not collinear, and lie above the resolution in their own events.
    fn add_jobs(&self, owner: usize, point: &Point, beams: &mut BeamSide, jobs: &mut Vec<Job>) {
        let final_state = point.final_state;
        let charges = self.states[final_state].charges;
        let resolution = self.matching.resolution_at(point.sqrt_s(), &self.qed);
        let fermions = LazyCell::new(|| massless(&point.reduced.outgoing));
        let mut add = |is_of_beams: bool, event: SinglePhoton, beams: &mut BeamSide| {
            if event.photon.e > resolution {
                jobs.push(Job {
                    owner,
                    final_state,
                    is_of_beams,
                    event,
                    radiated: event.radiated(beams, charges),
                });
            }
        };
        // Its own event never gives a photon more energy than it has.
        for &photon in point.initial_photons.iter().filter(|photon| photon.e > resolution) {
            if transverse_squared(photon) > (COLLINEAR_ANGLE * photon.e).powi(2) {
                add(true, beams.with_photon(point, *fermions, photon), beams);
            }
        }
        self.masses.undo_cascades(point, |decay, emission| {
            let legs = DECAYS[decay];
            let x = emission.y[0] + emission.y[1];
            // The angle to a fermion is about 2 √(y/x).
            let is_collinear = |side: usize| {
                charges[legs[side]] != 0.0 && 4.0 * emission.y[side] < x * COLLINEAR_ANGLE.powi(2)
            };
            if x * point.reduced.sqrt_s > resolution && !is_collinear(0) && !is_collinear(1) {
                add(false, SinglePhoton::of_decay(*fermions, legs, emission), beams);
            }
        });
    }

    /// Within the angle m/E of a beam, a photon with the share v of its energy can flip its helicity. That adds
    /// (v²/2)(m/Eθ)² to the residual χ of the photon, which the massless amplitude cannot know.
    fn helicity_flips(&self, point: &Point) -> f64 {
        let state = &self.states[point.final_state];
        let mut product = 1.0;
        for &photon in &point.initial_photons {
            let v = 2.0 * photon.e / point.sqrt_s();
            let angles2 = (self.qed.electron_mass * v).powi(2) / transverse_squared(photon);
            let mut flip = v * v / 2.0 * angles2 / (1.0 + Residuals::first_order(point.sqrt_s(), photon));
            if let Some(flipped) = state.flipped.as_ref().filter(|_| flip > NEGLIGIBLE_FLIP) {
                let fermions = massless(&point.reduced.outgoing);
                flip *=
                    flipped[usize::from(photon.z < 0.0)].squared(&fermions) / state.born.squared(&fermions);
            }
            product *= 1.0 + flip;
        }
        product
    }
}

fn transverse_squared(p: FourVector) -> f64 {
    p.x * p.x + p.y * p.y
}
