//! What both models share: where the resonances decay, and how long a piece of string is.

use diboson_framework::math::FourVector;
use diboson_framework::{Error, Pole, Random, Result};

use super::{ColourSystem, StringPiece};

/// ħc in GeV fm.
const HBAR_C: f64 = 0.197_326_98;
/// The mean proper time in fm after which a string has broken into hadrons.
pub const STRING_LIFETIME: f64 = 1.5;
/// A typical hadron mass in GeV, which keeps the length of a piece with massless ends finite.
const HADRON_MASS: f64 = 0.3;

/// Refuses a length or a time that is nothing like the size of a hadron.
pub fn check_size(key: &str, size: f64) -> Result<()> {
    Error::check(key, size, (0.01..=100.0).contains(&size), "from 0.01 to 100 fm")
}

/// The time and the place at which a resonance from the origin decays. Its partons all start from there.
///
/// Off its shell it lives shorter: the mean time is ħc E/√((m² − M²)² + (Γ m²/M)²).
pub fn decay_point(system: &ColourSystem, random: &mut Random) -> FourVector {
    let Pole { mass, width, .. } = system.pole;
    let mass_squared = system.momentum.mass_squared();
    let distance_from_pole = (mass_squared - mass * mass).hypot(width * mass_squared / mass);
    system.momentum * (-random.uniform().ln() * HBAR_C / distance_from_pole)
}

/// Whether exchanging the ends of two pieces leaves the strings no longer than they were.
pub fn shortens(first: StringPiece, second: StringPiece) -> bool {
    let before =
        length(first.colour_end, first.anticolour_end) + length(second.colour_end, second.anticolour_end);
    let after =
        length(first.colour_end, second.anticolour_end) + length(second.colour_end, first.anticolour_end);
    after <= before
}

/// The range of rapidity λ that a piece spans: for each end, ln[(E + |p|)/(m + m₀)] in the piece's rest frame, if positive.
fn length(first: FourVector, second: FourVector) -> f64 {
    let total = first + second;
    let of_end = |end: FourVector| {
        let mass_squared = end.mass_squared().max(0.0);
        let energy = end.dot(total) / total.mass();
        let momentum = (energy * energy - mass_squared).max(0.0).sqrt();
        ((energy + momentum) / (mass_squared.sqrt() + HADRON_MASS)).max(1.0).ln()
    };
    of_end(first) + of_end(second)
}
