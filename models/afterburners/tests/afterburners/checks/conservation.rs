//! Complete W-pair events, ordinary and extreme, against the rules of the event record.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use diboson_framework::math::FourVector;
use diboson_framework::{Afterburner, Event, Particle, Random, Status};

use super::events::{Fermion, W_MASS, W_WIDTH, add_decay, add_resonance, charges, part, two_body};

/// The largest change of any component of the momentum at a vertex, or in all, in GeV.
const MOMENTUM_TOLERANCE: f64 = 1e-9;
/// The largest |E − √(p² + m²)| of a final particle, in GeV.
const MASS_SHELL_TOLERANCE: f64 = 1e-6;
const STABLE: [i32; 11] = [11, 12, 13, 14, 16, 22, 130, 211, 321, 2112, 2212];

/// The decays of a W⁻: first those of an ordinary sample, in their proportions, and then the rare ones.
const DECAYS: [[Fermion; 2]; 13] = {
    let (d, u, s, c, b) = ((1, 0.006), (-2, 0.003), (3, 0.1225), (-4, 1.25), (5, 4.2));
    let [e, mu, tau] =
        [[(11, 0.000511), (-12, 0.0)], [(13, 0.10566), (-14, 0.0)], [(15, 1.77703), (-16, 0.0)]];
    [e, mu, tau, [d, u], [d, u], [d, u], [s, c], [s, c], [s, c], [s, u], [d, c], [b, u], [b, c]]
};
const ORDINARY_DECAYS: usize = 9;

/// The three parts in their order, with photons of this type.
pub fn all_parts(photons: &str, quarks: bool) -> [Box<dyn Afterburner>; 3] {
    [&format!("type = '{photons}'\nquarks = {quarks}"), "type = 'currents'", "type = 'strings'"].map(part)
}

/// A W pair and a photon. An ordinary event is at 240 GeV, with masses near the peak. An extreme one is at up
/// to 3 TeV, with rare flavours, massless fermions, and masses all the way down to threshold.
pub fn w_pair(extreme: bool, random: &mut Random) -> Event {
    let sqrt_s = if extreme { 100.0 * 30.0_f64.powf(random.uniform()) } else { 240.0 };
    let mass_scale = if extreme && random.uniform() < 0.2 { 0.0 } else { 1.0 };
    let decays = [1, -1].map(|sign| {
        let choices = if extreme { DECAYS.len() } else { ORDINARY_DECAYS };
        let mut fermions = DECAYS[(choices as f64 * random.uniform()) as usize]
            .map(|(id, mass)| (sign * id, mass_scale * mass));
        fermions.sort_by_key(|&(id, _)| id < 0);
        fermions
    });
    let pair_mass = sqrt_s * (1.0 - 0.3 * random.uniform().powi(10));
    let masses = loop {
        let masses = decays.map(|[(_, first), (_, second)]| match extreme {
            true => first + second + 1e-4 * (1e4 * sqrt_s).powf(random.uniform()),
            false => (W_MASS + 0.5 * W_WIDTH * (PI * random.uniform()).tan()).max(10.0),
        });
        if masses[0] + masses[1] < pair_mass {
            break masses;
        }
    };

    let mut event = Event::default();
    for sign in [1, -1] {
        let mut beam =
            Particle::new(11 * sign, FourVector::new(1.0, 0.0, 0.0, sign.into()) * (0.5 * sqrt_s), 0.0, 0..0);
        beam.status = Status::Beam;
        event.particles.push(beam);
    }
    let [pair, photon] = two_body(FourVector::ZERO.with_energy(sqrt_s), sqrt_s, [pair_mass, 0.0], random);
    for (i, momentum) in two_body(pair, pair_mass, masses, random).into_iter().enumerate() {
        add_resonance(&mut event, [-24, 24][i], momentum, masses[i], 0..2);
    }
    (0..2).for_each(|i| add_decay(&mut event, 2 + i, decays[i], random));
    event.particles.push(Particle::new(22, photon, 0.0, 0..2));
    event
}

/// What a run has found.
#[derive(Debug, Default)]
pub struct Audit {
    /// Each broken rule, with the number of its event.
    pub faults: Vec<(usize, &'static str)>,
    /// The largest change of momentum, in GeV.
    pub imbalance: f64,
    /// The largest distance from a mass shell, in GeV.
    pub off_shell: f64,
    /// The sums of the parts' counters.
    pub counters: BTreeMap<&'static str, u64>,
}

/// The same with this model of reconnection, and these bosons correlated.
pub fn interconnected_parts(reconnection: &str, bose_einstein: &str) -> [Box<dyn Afterburner>; 3] {
    let [photons, taus, _] = all_parts("exponentiated", true);
    [
        photons,
        taus,
        part(&format!(
            "type = 'strings'\nbose_einstein = '{bose_einstein}'\nreconnection = {{ {reconnection} }}"
        )),
    ]
}

/// Takes so many events through all parts: in turn with either kind of photons, and with either model of reconnection.
pub fn audit(events: usize, extreme: bool) -> Audit {
    let mut chains = [
        all_parts("exponentiated", true),
        all_parts("fixed-order", true),
        interconnected_parts("type = 'sk1', k_i = 100.0", "both"),
        interconnected_parts("type = 'sk2'", "within"),
    ];
    let (mut random, mut audit) = (Random::from_seed(4), Audit::default());
    for number in 0..events {
        let mut event = w_pair(extreme, &mut random);
        let turn = number % chains.len();
        for part in &mut chains[turn] {
            part.apply(&mut event, &mut random).unwrap_or_else(|error| panic!("event {number}: {error}"));
        }
        if let Err(fault) = audit.inspect(&event.particles) {
            audit.faults.push((number, fault));
        }
    }
    for (name, count) in chains.iter().flatten().flat_map(|part| part.counters()) {
        *audit.counters.entry(name).or_default() += count;
    }
    audit
}

impl Audit {
    /// The first rule of the event record that these `particles` break.
    pub fn inspect(&mut self, particles: &[Particle]) -> Result<(), &'static str> {
        let require = |holds: bool, rule| if holds { Ok(()) } else { Err(rule) };
        let finals = || particles.iter().filter(|particle| particle.status == Status::Final);
        require(self.balances(particles[..2].iter(), finals()), "the total momentum is conserved")?;
        let sum = |which: usize| finals().map(|particle| charges(particle.id)[which]).sum::<i32>();
        require(sum(0) == 0 && sum(1) == 0, "charge and baryon number are conserved")?;
        for particle in finals() {
            require(
                STABLE.contains(&particle.id.abs()) && particle.colour == [0, 0],
                "what is final is stable",
            )?;
            let distance = (particle.momentum.e - particle.momentum.momentum().hypot(particle.mass)).abs();
            self.off_shell = self.off_shell.max(distance);
            require(distance < MASS_SHELL_TOLERANCE, "final particles are on their mass shell")?;
        }

        let mut vertices: BTreeMap<_, Vec<&Particle>> = BTreeMap::new();
        for (index, particle) in particles.iter().enumerate().skip(2) {
            require(particle.mothers.end <= index && !particle.mothers.is_empty(), "mothers come first")?;
            vertices.entry((particle.mothers.start, particle.mothers.end)).or_default().push(particle);
        }
        let mothers = vertices.keys().flat_map(|&(start, end)| start..end);
        let not_final = (0..particles.len()).filter(|&index| particles[index].status != Status::Final);
        require(mothers.eq(not_final), "all that is not final enters exactly one vertex")?;
        for (&(start, end), daughters) in &vertices {
            let mothers = &particles[start..end];
            require(self.balances(mothers.iter(), daughters.iter().copied()), "vertices conserve momentum")?;
            require(
                open_lines(mothers.iter()) == open_lines(daughters.iter().copied()),
                "vertices conserve colour",
            )?;
            require(
                daughters.iter().all(|daughter| daughter.vertex == daughters[0].vertex),
                "a vertex has one place",
            )?;
        }
        Ok(())
    }

    fn balances<'a>(
        &mut self,
        before: impl Iterator<Item = &'a Particle>,
        after: impl Iterator<Item = &'a Particle>,
    ) -> bool {
        let momentum = |particle: &Particle| particle.momentum;
        let change =
            (before.map(momentum).sum::<FourVector>() - after.map(momentum).sum()).to_array().map(f64::abs);
        self.imbalance = change.into_iter().fold(self.imbalance, f64::max);
        change.iter().all(|&component| component < MOMENTUM_TOLERANCE)
    }
}

/// The colour lines that do not close among these particles, each with its colours less its anticolours.
fn open_lines<'a>(particles: impl Iterator<Item = &'a Particle>) -> BTreeMap<u32, i32> {
    let mut lines = BTreeMap::new();
    for (line, sign) in
        particles.flat_map(|particle| particle.colour.into_iter().zip([1, -1])).filter(|&(line, _)| line != 0)
    {
        *lines.entry(line).or_default() += sign;
    }
    lines.retain(|_, sum| *sum != 0);
    lines
}
