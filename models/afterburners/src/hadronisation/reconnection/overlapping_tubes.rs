use std::f64::consts::SQRT_2;

use diboson_framework::choice::locate;
use diboson_framework::math::FourVector;
use diboson_framework::{Error, Random, Result, describe_part};
use serde::{Deserialize, Serialize};

use super::space_time::{STRING_LIFETIME, check_size, decay_point, shortens};
use super::{ColourSystem, Reconnection, StringPiece};
use crate::kinematics::{direction, gaussian};

/// The points at which the overlap is sampled. The probability is not linear in the overlap, so the noise of this
/// estimate is part of the model: with more points, the same strength would reconnect more events.
const POINTS: usize = 100;
/// The points are spread over this many string radii.
const SPREAD: f64 = 2.5;

/// SK-I: strings are tubes of colour field, and reconnect with the probability 1 − exp(−k_I I).
///
/// I = 2√2/(π² r³ τ) ∫ Ω₊ Ω₋ d⁴x is the overlap of the two fields. The field of a resonance is the largest among its
/// pieces. In a piece's rest frame that is Ω = exp(−ρ²/2r²) exp(−(t² − z²)/τ²), at the distance ρ from its axis z.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct OverlappingTubes {
    /// The strength k_I.
    pub k_i: f64,
    /// The radius r of a string in fm.
    pub radius: f64,
    /// The lifetime τ of a string in fm.
    pub lifetime: f64,
    /// Whether a reconnection must shorten the strings.
    pub only_shorter: bool,
}

impl Default for OverlappingTubes {
    fn default() -> Self {
        Self { k_i: 0.6, radius: 0.5, lifetime: STRING_LIFETIME, only_shorter: false }
    }
}

describe_part! {
    Reconnection "sk1" in ["hadronisation.reconnection"]: "SK-I: strings are tubes, and reconnect by their overlap",
    k_i: "the strength",
    radius: "the radius of a string, in fm",
    lifetime: "the lifetime of a string, in fm",
    only_shorter: "whether a reconnection must shorten the strings",
}

/// How a piece moves, if its ends fly apart at the speed of light.
struct Tube {
    velocity: FourVector,
    gamma_squared: f64,
    axis: FourVector,
}

impl Tube {
    fn new(piece: &StringPiece) -> Self {
        let [first, second] = [piece.colour_end, piece.anticolour_end].map(direction);
        let velocity = (first + second) * 0.5;
        let gamma_squared = (1.0 - velocity.dot3(velocity)).max(f64::EPSILON).recip();
        Self { velocity, gamma_squared, axis: direction(first - second) }
    }
}

impl OverlappingTubes {
    /// The place of the tube with the largest field, and ln Ω there, at this `offset` from the decay of their resonance.
    /// There is no field outside the light cone.
    fn strongest(&self, tubes: &[Tube], offset: FourVector) -> Option<(usize, f64)> {
        if offset.e < offset.momentum() {
            return None;
        }
        let exponent = |tube: &Tube| {
            let time_squared = tube.gamma_squared * (offset.e - tube.velocity.dot3(offset)).powi(2);
            let proper_time_squared = time_squared - tube.axis.dot3(offset).powi(2);
            let distance_squared = proper_time_squared - offset.mass_squared();
            -distance_squared / (2.0 * self.radius.powi(2)) - proper_time_squared / self.lifetime.powi(2)
        };
        tubes.iter().map(exponent).enumerate().max_by(|a, b| a.1.total_cmp(&b.1))
    }
}

#[typetag::serde(name = "sk1")]
impl Reconnection for OverlappingTubes {
    fn check(&self) -> Result<()> {
        Error::check("k_i", self.k_i, self.k_i >= 0.0, "zero or positive")?;
        check_size("radius", self.radius)?;
        check_size("lifetime", self.lifetime)
    }

    fn choose(&mut self, systems: &[ColourSystem; 2], random: &mut Random) -> Option<[usize; 2]> {
        let decays = systems.each_ref().map(|system| decay_point(system, random));
        let tubes: [Vec<Tube>; 2] =
            systems.each_ref().map(|system| system.pieces.iter().map(Tube::new).collect());
        let start = decays[0].e.max(decays[1].e);
        let spread = SPREAD * self.radius / SQRT_2;

        // For each point in both fields, its two strongest pieces and its share of the overlap.
        let mut meetings: Vec<([usize; 2], f64)> = Vec::with_capacity(POINTS);
        for _ in 0..POINTS {
            let normal = [(); 4].map(|()| gaussian(random));
            let [delay, x, y, z] = normal;
            let point =
                FourVector::new(start + self.lifetime * delay.abs(), spread * x, spread * y, spread * z);
            let Some((first, first_field)) = self.strongest(&tubes[0], point - decays[0]) else { continue };
            let Some((second, second_field)) = self.strongest(&tubes[1], point - decays[1]) else { continue };
            if self.only_shorter && !shortens(systems[0].pieces[first], systems[1].pieces[second]) {
                continue;
            }
            // The product of the fields over the density of the point. All other factors of I leave 2 SPREAD³.
            let log_density = -0.5 * normal.iter().map(|number| number * number).sum::<f64>();
            let share =
                2.0 * SPREAD.powi(3) * (first_field + second_field - log_density).exp() / POINTS as f64;
            meetings.push(([first, second], share));
        }

        let shares = meetings.iter().map(|&(_, share)| share);
        let overlap: f64 = shares.clone().sum();
        if random.uniform() < (-self.k_i * overlap).exp() {
            return None;
        }
        locate(shares, overlap * random.uniform()).map(|place| meetings[place].0)
    }
}
