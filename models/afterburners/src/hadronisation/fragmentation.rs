//! Lund fragmentation: hadrons are split off either end of a string until what is left makes the last two.

use diboson_framework::math::{Boost, FourVector, two_body_momentum};
use diboson_framework::{Error, Random, Result};

use super::Strings;
use super::flavours::Flavours;
use super::shower::shower_mass;
use super::world_sheet::{Front, lay_out};
use crate::kinematics::{Body, around, direction, on_shell, total_momentum};
use crate::particle_data::Species;
use crate::phase_space;

/// A string that fails this often is so near its threshold that it makes its two lightest hadrons.
const MAX_ATTEMPTS: usize = 200;
/// How often the kick and z of a hadron are drawn before it counts as one of the last two, for want of room.
const MAX_STEP_ATTEMPTS: usize = 10;
/// The last two hadrons have the new kick and half the difference of two old ones: 1 + ½ times the variance.
const LAST_KICK_VARIANCE: f64 = 1.5;

/// The parameters and scratch space of string fragmentation.
#[derive(Clone, Debug)]
pub struct Fragmenter {
    pub flavours: Flavours,
    /// How often a string started again, with the same partons.
    pub retries: u64,
    /// How many strings made their two lightest hadrons after all attempts had failed.
    pub lightest_pairs: u64,
    function: LundFunction,
    kick_variance: f64,
    stop_mass: f64,
    /// The pieces of the world sheet's curve, as seen from either end.
    pieces: [Vec<FourVector>; 2],
}

/// f(z) ∝ z^(−1 − r b m_Q²) (1 − z)ᵃ exp(−b m⊥²/z), with m_Q the mass of a heavy end quark.
#[derive(Clone, Copy, Debug)]
struct LundFunction {
    a: f64,
    b: f64,
    r: f64,
}

impl LundFunction {
    fn draw(self, transverse_mass_squared: f64, quark_mass: f64, random: &mut Random) -> f64 {
        let (a, damping) = (self.a, self.b * transverse_mass_squared);
        let power = 1.0 + self.r * self.b * quark_mass * quark_mass;
        let sum = damping + power;
        let peak = 2.0 * damping / (sum + (sum * sum - 4.0 * (power - a) * damping).sqrt());
        let logarithm = |z: f64| a * (1.0 - z).ln() - power * z.ln() - damping / z;
        let highest = logarithm(peak);
        loop {
            let z = random.uniform();
            if random.uniform() < (logarithm(z) - highest).exp() {
                return z;
            }
        }
    }
}

impl Fragmenter {
    pub fn new(options: &Strings) -> Self {
        Self {
            flavours: Flavours::new(options),
            retries: 0,
            lightest_pairs: 0,
            function: LundFunction { a: options.lund_a, b: options.lund_b, r: options.bowler },
            kick_variance: options.transverse_momentum.powi(2),
            stop_mass: options.stop_mass,
            pieces: Default::default(),
        }
    }

    /// Appends the hadrons of a string to `hadrons`, in their order along it. The `partons` are in colour
    /// order, and heavy enough together for two hadrons.
    pub fn fragment(&mut self, partons: &[Body], hadrons: &mut Vec<Body>, random: &mut Random) -> Result<()> {
        let (ends, total) = ([partons[0].id, partons[partons.len() - 1].id], total_momentum(partons));
        let [forward, backward] = &mut self.pieces;
        lay_out(partons, forward);
        backward.clear();
        backward.extend(forward.iter().rev());

        let start = hadrons.len();
        for _ in 0..MAX_ATTEMPTS {
            if self.attempt(ends, total, hadrons, random).is_some() {
                return Ok(());
            }
            hadrons.truncate(start);
            self.retries += 1;
        }
        let pair =
            self.flavours.lightest_pair(ends).filter(|_| total.mass() >= self.flavours.threshold(ends));
        let mut pair =
            pair.ok_or_else(|| Error::Failed(format!("the string {partons:?} cannot fragment")))?;
        phase_space::flat(total, total.mass(), &mut pair, random);
        hadrons.extend(pair);
        self.lightest_pairs += 1;
        Ok(())
    }

    /// Appends the hadrons, unless the last two do not fit or their flavours do not match.
    fn attempt(
        &self,
        mut ends: [i32; 2],
        mut rest: FourVector,
        hadrons: &mut Vec<Body>,
        random: &mut Random,
    ) -> Option<()> {
        let mut fronts = [0, 1].map(|side| Front::new(&self.pieces[side]));
        let mut middle = hadrons.len();
        loop {
            let side = usize::from(random.uniform() < 0.5);
            let (hadron, new_end) = self.flavours.split_off(ends[side], random)?;
            let new_ends = [new_end, ends[1 - side]];
            let stop = self.stop_mass + new_ends.iter().map(|&end| Species::of(end).mass).sum::<f64>();
            let has_room = rest.mass() > stop + hadron.mass;
            let step = has_room
                .then(|| self.step(fronts[side], side, hadron.mass, ends[side], rest, random))
                .flatten();
            if let Some((front, momentum)) = step.filter(|&(_, momentum)| (rest - momentum).mass() > stop) {
                hadrons.insert(middle, Body { momentum, ..hadron });
                middle += 1 - side;
                (fronts[side], ends[side], rest) = (front, new_end, rest - momentum);
            } else {
                let mut pair = [hadron, self.flavours.join(new_ends, random)?];
                pair.rotate_left(side);
                let leads = [0, 1].map(|side| fronts[side].forward(&self.pieces[side]));
                self.share_rest(rest, leads, &mut pair, random)?;
                pair.into_iter().rev().for_each(|hadron| hadrons.insert(middle, hadron));
                return Some(());
            }
        }
    }

    /// The front after a hadron of `mass` with a Gaussian kick, and the hadron's momentum, which fits into
    /// `rest`.
    fn step(
        &self,
        start: Front,
        side: usize,
        mass: f64,
        end: i32,
        rest: FourVector,
        random: &mut Random,
    ) -> Option<(Front, FourVector)> {
        (0..MAX_STEP_ATTEMPTS).find_map(|_| {
            let (mut front, kick) = (start, (-self.kick_variance * random.uniform().ln()).sqrt());
            let draw_z = |square, random: &mut Random| self.function.draw(square, shower_mass(end), random);
            let momentum = on_shell(front.step(&self.pieces[side], mass, kick, random, draw_z)?, mass);
            (rest.e - momentum.e > (rest - momentum).momentum()).then_some((front, momentum))
        })
    }

    /// Gives the last two hadrons the momentum `rest`, along the string's axis in their rest frame. By the
    /// area law they are in reverse order with the probability 1/(1 + exp(2b W p∥)), for a mass W.
    fn share_rest(
        &self,
        rest: FourVector,
        leads: [FourVector; 2],
        pair: &mut [Body; 2],
        random: &mut Random,
    ) -> Option<()> {
        let mass = Some(rest.mass()).filter(|&mass| mass > pair[0].mass + pair[1].mass)?;
        let square = two_body_momentum(mass, pair[0].mass, pair[1].mass).powi(2);
        let variance = LAST_KICK_VARIANCE * self.kick_variance;
        let across_squared = -variance * (random.uniform() * (-square / variance).exp_m1()).ln_1p();
        let mut along = (square - across_squared).max(0.0).sqrt();
        if random.uniform() * (1.0 + (2.0 * self.function.b * mass * along).exp()) < 1.0 {
            along = -along;
        }
        let boost = Boost::from_rest_with_mass(rest, mass);
        let [first, second] = leads.map(|lead| direction(boost.inverse().apply(lead)));
        let momentum = around(direction(first - second), along, across_squared.sqrt(), random);
        pair[0].momentum = boost.apply(on_shell(momentum, pair[0].mass));
        pair[1].momentum = rest - pair[0].momentum;
        Some(())
    }
}
