//! The decays of hadrons, and of the taus that come from them.

use diboson_framework::math::{Boost, two_body_momentum};
use diboson_framework::pdg::TAU;
use diboson_framework::{Error, Event, Random, Result, Status};

use super::fragmentation::Fragmenter;
use super::spectator;
use crate::codes::{is_hadron, is_string_end, with_sign};
use crate::kinematics::{Body, at_rest, isotropic, total_mass, total_momentum, two_body};
use crate::particle_data::{Mode, Shape, Species};
use crate::tau::TauDecayer;
use crate::{phase_space, record};

/// Every mode is open at every mass that its parent is made with, so only a foreign particle can fail this
/// often.
const MAX_ATTEMPTS: usize = 100_000;

/// The list of stable particles, and the scratch space of decays.
#[derive(Clone, Debug, Default)]
pub struct Decayer {
    /// How often the products of a mode were too heavy and were drawn again.
    pub retries: u64,
    pub taus: TauDecayer,
    stable: Vec<i32>,
    products: Vec<Body>,
    hadrons: Vec<Body>,
}

impl Decayer {
    pub fn new(stable: &[i32], taus: TauDecayer) -> Self {
        Self { stable: stable.iter().map(|id| id.abs()).collect(), taus, ..Self::default() }
    }

    /// Decays every unstable hadron of the event whose code is `wanted`, and then its products.
    pub fn decay_all(
        &mut self,
        event: &mut Event,
        wanted: impl Fn(i32) -> bool,
        fragmenter: &mut Fragmenter,
        random: &mut Random,
    ) -> Result<()> {
        let mut index = 0;
        while let Some(particle) = event.particles.get(index) {
            if particle.status == Status::Final
                && wanted(particle.id)
                && !self.stable.contains(&particle.id.abs())
            {
                if is_hadron(particle.id) {
                    self.decay(event, index, fragmenter, random)?;
                } else if particle.id.abs() == TAU
                    && particle.mothers.clone().any(|i| is_hadron(event.particles[i].id))
                {
                    self.taus.decay_freely(event, index, random)?;
                }
            }
            index += 1;
        }
        Ok(())
    }

    fn decay(
        &mut self,
        event: &mut Event,
        index: usize,
        fragmenter: &mut Fragmenter,
        random: &mut Random,
    ) -> Result<()> {
        let parent = Body::from(&event.particles[index]);
        let failure =
            || Error::Failed(format!("no decay is known for particle {} of {} GeV", parent.id, parent.mass));
        let species = Species::find(parent.id).ok_or_else(failure)?;
        if species.modes.items().is_empty() {
            return Ok(());
        }
        let mode = species.modes.pick(random.uniform()).ok_or_else(failure)?;
        let length = species.draw_decay_length(random);
        // A neutral B has become its antiparticle with the probability sin²(x t/2τ).
        let oscillated = species.mixing > 0.0
            && random.uniform() < (0.5 * species.mixing * length / species.decay_length).sin().powi(2);
        let sign = if oscillated { -parent.id } else { parent.id };

        for _ in 0..MAX_ATTEMPTS {
            self.products.clear();
            self.products
                .extend(mode.products.iter().map(|&id| Species::draw_body(with_sign(id, sign), random)));
            if self.distribute(parent, mode, fragmenter, random)? {
                record::decay(event, index, length, &self.products);
                return Ok(());
            }
            self.retries += 1;
        }
        Err(failure())
    }

    /// Gives the products their momenta, and makes hadrons of any partons. Tells whether they fit into the
    /// mass.
    fn distribute(
        &mut self,
        parent: Body,
        mode: &Mode,
        fragmenter: &mut Fragmenter,
        random: &mut Random,
    ) -> Result<bool> {
        let products = &mut self.products;
        if let [only] = &mut products[..] {
            only.momentum = parent.momentum;
            return Ok(true);
        }
        if total_mass(products) >= parent.mass {
            return Ok(false);
        }
        let has_partons = is_string_end(products[products.len() - 1].id);
        if mode.shape == Shape::Flat && !has_partons {
            phase_space::flat(parent.momentum, parent.mass, products, random);
            return Ok(true);
        }

        match (mode.shape, &mut products[..]) {
            // The spectator stays at rest, and the heavy quark has the remaining mass.
            (Shape::Weak, [active @ .., spectator]) if has_partons => {
                weak(parent.mass - spectator.mass, active, random)
            }
            (Shape::Weak, all) => weak(parent.mass, all, random),
            (Shape::Vector, all) => vector(parent.mass, all, random),
            (Shape::Dalitz, all) => dalitz(parent.mass, all, random),
            (Shape::Flat, all) => phase_space::flat(at_rest(parent.mass), parent.mass, all, random),
        }
        if has_partons {
            if !spectator::hadronise(parent.mass, products, &mut self.hadrons, fragmenter, random)? {
                return Ok(false);
            }
            std::mem::swap(products, &mut self.hadrons);
        }
        let boost = Boost::from_rest_with_mass(parent.momentum, parent.mass);
        products.iter_mut().for_each(|product| product.momentum = boost.apply(product.momentum));
        Ok(true)
    }
}

/// Decays `mass` at rest with `probability` as the squared matrix element.
fn unweighted(mass: f64, bodies: &mut [Body], random: &mut Random, probability: impl Fn(&[Body]) -> f64) {
    loop {
        phase_space::flat(at_rest(mass), mass, bodies, random);
        if random.uniform() < probability(bodies) {
            return;
        }
    }
}

/// |M|² = (P·p₁)(p₂·p₃), where p₃ is the sum of all bodies after the second. The two factors add up to at most
/// (M² + m₁² − m₂² − m₃²)/2, which bounds their product.
fn weak(mass: f64, bodies: &mut [Body], random: &mut Random) {
    let sum =
        mass * mass + bodies[0].mass.powi(2) - bodies[1].mass.powi(2) - total_mass(&bodies[2..]).powi(2);
    unweighted(mass, bodies, random, |p| {
        16.0 * mass * p[0].momentum.e * p[1].momentum.dot(total_momentum(&p[2..])) / (sum * sum)
    });
}

/// |M|² = |p₁ × p₂|² in the rest frame. That is four times the squared area of the triangle of momenta, which is
/// largest when it is equilateral.
fn vector(mass: f64, bodies: &mut [Body], random: &mut Random) {
    let side_squared = (mass * mass - total_mass(bodies).powi(2)) / 9.0;
    unweighted(mass, bodies, random, |p| {
        p[0].momentum.cross(p[1].momentum).momentum().powi(2) / (0.75 * side_squared * side_squared)
    });
}

/// A lepton pair of mass squared q² and a photon, by the formula of Kroll and Wada:
/// dΓ ∝ (dq²/q²) d cos θ (1 − q²/M²)³ β (2 − β² sin²θ), with β and θ those of a lepton in the pair's rest
/// frame.
fn dalitz(mass: f64, bodies: &mut [Body], random: &mut Random) {
    let lepton = bodies[0].mass;
    loop {
        let pair_mass = 2.0 * lepton * (0.5 * mass / lepton).powf(random.uniform());
        let beta = 2.0 * two_body_momentum(pair_mass, lepton, lepton) / pair_mass;
        let [axis, lepton_axis] = [isotropic(random), isotropic(random)];
        let angular = 1.0 - 0.5 * beta * beta * (1.0 - axis.dot3(lepton_axis).powi(2));
        if random.uniform() < (1.0 - (pair_mass / mass).powi(2)).powi(3) * beta * angular {
            let [pair, photon] = two_body(at_rest(mass), mass, [pair_mass, 0.0], axis);
            [bodies[0].momentum, bodies[1].momentum] = two_body(pair, pair_mass, [lepton; 2], lepton_axis);
            bodies[2].momentum = photon;
            return;
        }
    }
}
