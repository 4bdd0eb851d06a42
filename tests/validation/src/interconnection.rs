//! Colour reconnection and Bose–Einstein correlations in four-quark events, against Pythia 8.
//!
//! `tests/reference/afterburners/README.md` defines the observables.

use diboson_framework::math::FourVector;
use diboson_framework::pdg::PI_PLUS;
use diboson_framework::{Afterburner, Estimate, Event, Particle, Random, RunOptions, Status};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::{Check, card, reference_path};

/// The reference's W pairs: at the Born level, with its mass and width.
const W_PAIRS: &str = "2001=0 parameters.m_w=80.385 parameters.width_w=2.092 decays.branching=no-mixing decays.channel=hadronic";
/// The places of the four quarks in the record, the first two from the W⁻.
const QUARKS: [usize; 4] = [4, 5, 6, 7];

#[derive(Clone, Deserialize)]
struct Row {
    sqrt_s: f64,
    model: String,
    k_i: Option<f64>,
    shower: String,
    observable: String,
    lo: Option<f64>,
    hi: Option<f64>,
    value: f64,
    error: f64,
    allowance: f64,
}

impl Row {
    /// The name of its sample. Pythia's shower and the rows made for ours both stand for our own.
    fn sample(&self) -> String {
        let strength = self.k_i.map(|k_i| format!(" k_I={k_i}")).unwrap_or_default();
        let shower = if self.shower == "none" { " without a shower" } else { "" };
        format!("{} GeV {}{strength}{shower}", self.sqrt_s, self.model)
    }

    /// The strings with the effect, and with the same showers but without it.
    fn options(&self) -> [Value; 2] {
        let mut with = json!({"type": "strings", "shower": self.shower != "none"});
        let mut without = with.clone();
        if let Some(scope) = self.model.strip_prefix("be32_") {
            with["bose_einstein"] = scope.into();
            without["bose_einstein"] = scope.into();
            without["bose_einstein_strength"] = 0.0.into();
        } else if self.model != "off" {
            with["reconnection"] =
                json!({"type": &self.model[..3], "only_shorter": self.model.ends_with("shorter")});
            without["reconnection"] = json!({"type": "sk1", "k_i": 0.0});
        }
        if let Some(k_i) = self.k_i {
            with["reconnection"]["k_i"] = k_i.into();
        }
        [with, without]
    }

    /// The numerator and the denominator of its observable in one event, `with` and `without` the effect.
    fn measure(&self, with: &Event, without: &Event, has_reconnected: bool) -> [f64; 2] {
        let of = |event: &Event| match self.observable.trim_start_matches("delta_") {
            "share" => f64::from(has_reconnected),
            "n_charged" => charged(event).count() as f64,
            "flow" => flow(event),
            "mass" => mass(event),
            kind => pion_pairs(event, kind, [self.lo, self.hi].map(|edge| edge.expect("a bin"))),
        };
        match &self.observable {
            name if name.starts_with("delta_") => [of(with) - of(without), 1.0],
            name if name.starts_with("q_ratio") => [of(with), of(without)],
            _ => [of(with), 1.0],
        }
    }
}

fn rows() -> Vec<Row> {
    let read = |name: &str| {
        let mut reader = csv::Reader::from_path(reference_path(name)).expect("a reference file");
        reader.deserialize().collect::<Result<Vec<Row>, _>>().expect("valid rows")
    };
    [read("afterburners/reconnection.csv"), read("afterburners/bose_einstein.csv")].concat()
}

/// The names of the samples.
pub fn samples() -> Vec<String> {
    let mut names: Vec<String> = rows().iter().map(Row::sample).collect();
    names.dedup();
    names
}

/// Every row of the `sample`, from so many `events`.
pub fn against_pythia(sample: &str, events: u64) -> Vec<Check> {
    let mut rows = rows();
    rows.retain(|row| row.sample() == sample);
    let card = card(&format!("{W_PAIRS} 1={}", rows[0].sqrt_s));
    let mut parts = rows[0].options().map(|options| {
        let mut part: Box<dyn Afterburner> = serde_json::from_value(options).expect("valid options");
        part.prepare(&mut card.setup().expect("a set-up")).expect("valid options");
        part
    });
    let reconnected =
        |part: &dyn Afterburner| part.counters().into_iter().find(|(name, _)| *name == "events reconnected");

    // For each row, the sums of its numerator a and its denominator b: a, b, a², ab and b².
    let mut sums = vec![[0.0; 5]; rows.len()];
    let hadronise = |block: &[Event]| {
        for start in block {
            let before = reconnected(&*parts[0]);
            let [with, without] = parts.each_mut().map(|part| {
                let mut event = start.clone();
                part.apply(&mut event, &mut Random::from_seed(start.number)).expect("no failure");
                event
            });
            for (row, sums) in rows.iter().zip(&mut sums) {
                let [a, b] = row.measure(&with, &without, reconnected(&*parts[0]) != before);
                sums.iter_mut().zip([a, b, a * a, a * b, b * b]).for_each(|(sum, term)| *sum += term);
            }
        }
    };
    card.generator().expect("a generator").visit(RunOptions::new(events, 1), hadronise).expect("a run");

    let check = |(row, [a, b, aa, ab, bb]): (&Row, [f64; 5])| {
        let bin = row.lo.map(|low| format!(" from {low} GeV")).unwrap_or_default();
        let name = format!("{sample}: {}{bin} ({})", row.observable, row.shower);
        let ours = Estimate::ratio_from_sums([a, b], [aa, ab, bb]);
        // A share of exactly zero has no error on either side.
        let allowance = row.allowance.max(f64::MIN_POSITIVE);
        Check { allowance, ..Check::new(name, ours, Estimate { value: row.value, error: row.error }, 0.0) }
    };
    rows.iter().zip(sums).map(check).collect()
}

fn charged(event: &Event) -> impl Iterator<Item = FourVector> {
    event
        .final_particles()
        .filter(|particle| Particle::triple_charge(particle.id) != 0)
        .map(|particle| particle.momentum)
}

/// The soft charged particles between the quarks of one W, less those between a quark and the other W's antiquark.
fn flow(event: &Event) -> f64 {
    let between = |[first, second]: [usize; 2]| {
        let [from, to] = [first, second].map(|place| event.particles[QUARKS[place]].momentum);
        let across = from.cross(to).cross(from);
        let angle =
            |p: FourVector| (p.dot3(across) / across.momentum()).atan2(p.dot3(from) / from.momentum());
        charged(event).filter(|p| p.momentum() < 1.0 && (0.2..0.8).contains(&(angle(*p) / angle(to)))).count()
            as f64
    };
    between([0, 1]) + between([2, 3]) - between([0, 3]) - between([2, 1])
}

/// The mean W mass if each particle goes to the nearest quark, less the true one.
fn mass(event: &Event) -> f64 {
    let quarks = QUARKS.map(|place| event.particles[place].momentum);
    let mut bosons = [FourVector::ZERO; 2];
    for particle in event.final_particles() {
        let nearness = |place: &usize| particle.momentum.dot3(quarks[*place]) / quarks[*place].momentum();
        let nearest = (0..4).max_by(|a, b| nearness(a).total_cmp(&nearness(b))).expect("four quarks");
        bosons[nearest / 2] += particle.momentum;
    }
    let found: f64 = bosons.iter().map(|boson| boson.mass_squared().max(0.0).sqrt()).sum();
    (found - (quarks[0] + quarks[1]).mass() - (quarks[2] + quarks[3]).mass()) / 2.0
}

/// The pairs of like-sign pions of this `kind` whose Q lies in the `bin`.
fn pion_pairs(event: &Event, kind: &str, [low, high]: [f64; 2]) -> f64 {
    let particles = &event.particles;
    // The bosons that have been moved leave their vertex in the order in which they have entered it.
    let is_moved = |pion: &Particle| pion.mothers.len() > 1;
    let boson_of = |index: usize| {
        let before = index - particles[index].mothers.len();
        let mut ancestors = std::iter::successors(Some(before), |&own| particles[own].mothers.clone().next());
        ancestors.find(|&own| particles[own].status == Status::Resonance)
    };
    let is_wanted = |&index: &usize| {
        let pion = &particles[index];
        pion.id.abs() == PI_PLUS
            && pion.status == Status::Final
            && (kind == "q_ratio_final" || is_moved(pion))
    };
    let pions: Vec<usize> = (0..particles.len()).filter(is_wanted).collect();
    let mut count = 0;
    for (place, &first) in pions.iter().enumerate() {
        for &second in pions[..place].iter().filter(|&&second| particles[second].id == particles[first].id) {
            let q =
                (-(particles[first].momentum - particles[second].momentum).mass_squared()).max(0.0).sqrt();
            count += u32::from(
                (low..high).contains(&q)
                    && (!kind.ends_with("across") || boson_of(first) != boson_of(second)),
            );
        }
    }
    f64::from(count)
}
