//! PDG codes, and what follows from a code alone.

use diboson_framework::Particle;

pub const DOWN: i32 = 1;
pub const UP: i32 = 2;
pub const STRANGE: i32 = 3;
pub const CHARM: i32 = 4;
pub const BOTTOM: i32 = 5;
pub const ELECTRON: i32 = 11;
pub const MUON: i32 = 13;
pub const TAU: i32 = 15;
pub const TAU_NEUTRINO: i32 = 16;
pub const GLUON: i32 = 21;
pub const PHOTON: i32 = 22;
/// A string, in the range that the PDG leaves to generators.
pub const STRING: i32 = 92;
pub const K_LONG: i32 = 130;
pub const K_SHORT: i32 = 310;
pub const K_ZERO: i32 = 311;

/// Whether this is a quark or an antiquark that forms hadrons.
pub fn is_quark(id: i32) -> bool {
    (DOWN..=BOTTOM).contains(&id.abs())
}

/// Whether this is a diquark or an antidiquark.
pub fn is_diquark(id: i32) -> bool {
    id.abs() > 1000 && id / 10 % 10 == 0
}

/// Whether a string can end on this particle.
pub fn is_string_end(id: i32) -> bool {
    is_quark(id) || is_diquark(id)
}

/// Whether this is a meson or a baryon.
pub fn is_hadron(id: i32) -> bool {
    (100..1_000_000).contains(&id.abs()) && !is_diquark(id)
}

/// The antiparticle, which may be the particle itself.
pub fn antiparticle(id: i32) -> i32 {
    let hidden_flavour = (100..1000).contains(&id) && id / 100 == id / 10 % 10;
    if hidden_flavour || matches!(id, GLUON | PHOTON | K_LONG | K_SHORT) { id } else { -id }
}

/// The particle itself if `sign` is positive, and otherwise its antiparticle.
pub fn with_sign(id: i32, sign: i32) -> i32 {
    if sign > 0 { id } else { antiparticle(id) }
}

/// The electric charge of a quark or lepton in units of e, and `None` for any other particle.
pub fn fermion_charge(id: i32) -> Option<f64> {
    let is_fermion = is_quark(id) || (ELECTRON..=TAU_NEUTRINO).contains(&id.abs());
    is_fermion.then(|| f64::from(Particle::triple_charge(id)) / 3.0)
}
