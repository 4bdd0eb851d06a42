//! Finds the decays that radiate, and writes their photons to the event record.

use diboson_framework::math::Boost;
use diboson_framework::pdg::is_quark;
use diboson_framework::{Event, Setup, Status, pdg};

use super::Radiator;
use crate::codes::fermion_charge;
use crate::kinematics::{Body, at_rest, direction, two_body, with_masses};
use crate::particle_data::Species;
use crate::record::{append, only};

/// A fermion lighter than this, in GeV, counts as massless. It would radiate without limit along its
/// direction, so it radiates with its mass from the particle table instead.
const MASSLESS: f64 = 1e-5;

/// Says which keys of the card a part for decay photons reads, with its option `quarks`.
pub fn declare_keys(setup: &mut Setup, quarks: bool) {
    if setup.decays_radiate() {
        setup.ignores("decay_photons", "the decays have radiated already, before the weights");
        return;
    }
    let has_quarks = setup.process.has_outgoing(pdg::is_quark);
    if !has_quarks {
        setup.ignores("decay_photons.quarks", "no final state has quarks");
    }
    if setup.process.has_outgoing(pdg::is_charged_lepton) || (quarks && has_quarks) {
        setup.reads("qed.inverse_alpha");
    } else {
        let reason = "no final state has a fermion that radiates";
        setup.ignores("decay_photons.soft_cut", reason);
        setup.ignores("decay_photons.max_photons", reason);
    }
}

/// Calls `radiate` for each resonance that decays into two final fermions, in its rest frame, and records
/// the result. Decays into quarks take part only if `quarks` is set.
pub fn radiate_in_decays(
    event: &mut Event,
    radiator: &mut Radiator,
    quarks: bool,
    mut radiate: impl FnMut(&mut Radiator),
) {
    for parent in 0..event.particles.len() {
        let Some(indices) = fermion_pair(event, parent) else { continue };
        let fermions = indices.map(|index| Body::from(&event.particles[index]));
        let Body { mass, momentum, .. } = Body::from(&event.particles[parent]);
        let masses =
            fermions.map(|body| if body.mass < MASSLESS { Species::of(body.id).mass } else { body.mass });
        let charged = fermions.iter().any(|body| fermion_charge(body.id) != Some(0.0));
        if !charged || (is_quark(fermions[0].id) && !quarks) || masses[0] + masses[1] >= mass {
            continue;
        }

        let boost = Boost::from_rest_with_mass(momentum, mass);
        let axis = direction(boost.inverse().apply(fermions[0].momentum));
        let momenta = two_body(at_rest(mass), mass, masses, axis);
        radiator
            .start(mass, &[0, 1].map(|i| Body { id: fermions[i].id, mass: masses[i], momentum: momenta[i] }));
        radiate(radiator);
        let [first, second, photons @ ..] = &mut radiator.bodies[..] else { continue };
        if photons.is_empty() {
            continue;
        }

        let own_masses = fermions.map(|body| body.mass);
        if own_masses != masses {
            [first.momentum, second.momentum] = with_masses(first, second, own_masses);
        }
        for (index, body) in indices.into_iter().zip([first, second]) {
            event.particles[index].momentum = boost.apply(body.momentum);
        }
        photons.iter_mut().for_each(|photon| photon.momentum = boost.apply(photon.momentum));
        append(event, photons, only(parent), event.particles[indices[0]].vertex);
    }
}

/// The daughters of `parent`, if it is a resonance and they are two final fermions.
fn fermion_pair(event: &Event, parent: usize) -> Option<[usize; 2]> {
    if event.particles[parent].status != Status::Resonance {
        return None;
    }
    let mut daughters = event.daughters(parent);
    let pair = [daughters.next()?, daughters.next()?];
    let is_final_fermion = |index: usize| {
        let particle = &event.particles[index];
        particle.status == Status::Final && fermion_charge(particle.id).is_some()
    };
    (daughters.next().is_none() && pair.into_iter().all(is_final_fermion)).then_some(pair)
}
