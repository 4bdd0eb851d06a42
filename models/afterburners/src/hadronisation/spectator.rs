//! The hadrons of a decay into partons, which stands for the modes that are not listed one by one.

use diboson_framework::{Random, Result};

use super::fragmentation::Fragmenter;
use crate::codes::is_string_end;
use crate::kinematics::{Body, pair_mass, scale_to_mass};

/// A singlet up to this mass above its two-hadron threshold, in GeV, becomes one hadron. That takes in
/// the K* and the D*, and leaves a heavier system the room to fragment.
const RESONANCE_REGION: f64 = 0.35;

/// Fills `hadrons` with what the `products` of `mass` at rest become: each two partons in turn are a singlet,
/// and other particles stay. Tells whether they fit into the mass.
pub fn hadronise(
    mass: f64,
    products: &[Body],
    hadrons: &mut Vec<Body>,
    fragmenter: &mut Fragmenter,
    random: &mut Random,
) -> Result<bool> {
    hadrons.clear();
    let mut waiting = None;
    for &second in products {
        if !is_string_end(second.id) {
            hadrons.push(second);
        } else if let Some(first) = waiting.take() {
            let singlet: [Body; 2] = [first, second];
            let ends = singlet.map(|parton| parton.id);
            if pair_mass(&first, &second) > fragmenter.flavours.threshold(ends) + RESONANCE_REGION {
                fragmenter.fragment(&singlet, hadrons, random)?;
            } else {
                let Some(hadron) = fragmenter.flavours.join(ends, random) else { return Ok(false) };
                hadrons.push(Body { momentum: first.momentum + second.momentum, ..hadron });
            }
        } else {
            waiting = Some(second);
        }
    }
    Ok(scale_to_mass(hadrons, mass))
}
