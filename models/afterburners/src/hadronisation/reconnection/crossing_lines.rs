use diboson_framework::math::FourVector;
use diboson_framework::{Random, Result, describe_part};
use serde::{Deserialize, Serialize};

use super::space_time::{STRING_LIFETIME, check_size, decay_point, shortens};
use super::{ColourSystem, Reconnection, StringPiece};

/// SK-II: strings are thin lines, and reconnect where they first cross, if neither has broken by then.
///
/// It has no free strength. Two straight strings never cross, so it needs the shower.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct CrossingLines {
    /// The lifetime τ of a string in fm: it is still whole at the proper time t with the probability exp(−t²/τ²).
    pub lifetime: f64,
    /// Whether a reconnection must shorten the strings.
    pub only_shorter: bool,
}

impl Default for CrossingLines {
    fn default() -> Self {
        Self { lifetime: STRING_LIFETIME, only_shorter: false }
    }
}

describe_part! {
    Reconnection "sk2" in ["hadronisation.reconnection"]: "SK-II: strings are lines, and reconnect where they first cross",
    lifetime: "the lifetime of a string, in fm",
    only_shorter: "whether a reconnection must shorten the strings",
}

/// A piece as a straight line: its point α, from 0 to 1, is at X + (t − T)(v + α Δv).
struct Line {
    /// (T, X).
    start: FourVector,
    /// (1, v), the velocity of its colour end.
    velocity: FourVector,
    /// (0, Δv), that of the other end less v.
    opening: FourVector,
}

impl Line {
    fn new(start: FourVector, piece: &StringPiece) -> Self {
        let [first, second] = [piece.colour_end, piece.anticolour_end].map(|end| end * end.e.recip());
        Self { start, velocity: first, opening: second - first }
    }

    /// The time and the place at which the two lines cross, if they do.
    ///
    /// With a = α (t − T₁) and b = β (t − T₂), equal places are three linear equations, which Cramer's rule solves:
    /// t (v₁ − v₂) + a Δv₁ − b Δv₂ = (X₂ − T₂ v₂) − (X₁ − T₁ v₁).
    fn crossing(&self, other: &Self) -> Option<FourVector> {
        let volume = |a: FourVector, b: FourVector, c: FourVector| a.dot3(b.cross(c));
        let at_time_zero = |line: &Self| line.start - line.velocity * line.start.e;
        let gap = at_time_zero(other) - at_time_zero(self);
        let approach = self.velocity - other.velocity;

        let determinant = volume(approach, self.opening, other.opening);
        let time = volume(gap, self.opening, other.opening) / determinant;
        let own = volume(approach, gap, other.opening) / determinant;
        let theirs = -volume(approach, self.opening, gap) / determinant;
        let is_within =
            |line: &Self, reach: f64| time > line.start.e && (0.0..=time - line.start.e).contains(&reach);
        let crosses = time.is_finite() && is_within(self, own) && is_within(other, theirs);
        crosses.then(|| self.start + self.velocity * (time - self.start.e) + self.opening * own)
    }
}

#[typetag::serde(name = "sk2")]
impl Reconnection for CrossingLines {
    fn check(&self) -> Result<()> {
        check_size("lifetime", self.lifetime)
    }

    fn choose(&mut self, systems: &[ColourSystem; 2], random: &mut Random) -> Option<[usize; 2]> {
        let decays = systems.each_ref().map(|system| decay_point(system, random));
        let lines: [Vec<Line>; 2] = [0, 1]
            .map(|side| systems[side].pieces.iter().map(|piece| Line::new(decays[side], piece)).collect());

        let mut chosen = None;
        let mut earliest = f64::INFINITY;
        for (first, first_line) in lines[0].iter().enumerate() {
            for (second, second_line) in lines[1].iter().enumerate() {
                let Some(point) = first_line.crossing(second_line).filter(|point| point.e < earliest) else {
                    continue;
                };
                let ages_squared: f64 = decays.iter().map(|&decay| (point - decay).mass_squared()).sum();
                let are_whole = random.uniform() < (-ages_squared / self.lifetime.powi(2)).exp();
                if are_whole
                    && (!self.only_shorter || shortens(systems[0].pieces[first], systems[1].pieces[second]))
                {
                    chosen = Some([first, second]);
                    earliest = point.e;
                }
            }
        }
        chosen
    }
}
