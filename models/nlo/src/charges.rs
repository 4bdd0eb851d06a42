//! The flavours and the charges of the final states.

use diboson_framework::{Particle, Process};

/// The PDG codes of each final state.
pub(crate) fn flavours(process: &Process) -> impl Iterator<Item = [i32; 4]> {
    process.final_states.iter().map(|state| [0, 1, 2, 3].map(|leg| state.particles[leg].id))
}

/// The charge of a particle in units of e.
pub(crate) fn charge(id: i32) -> f64 {
    f64::from(Particle::triple_charge(id)) / 3.0
}

/// The same for several.
pub(crate) fn charges<const N: usize>(ids: [i32; N]) -> [f64; N] {
    ids.map(charge)
}
