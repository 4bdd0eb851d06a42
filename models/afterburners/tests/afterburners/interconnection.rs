//! What must hold exactly for reconnection and Bose–Einstein correlations. `tests/validation` compares their effects with Pythia.

use diboson_afterburners::{ColourSystem, Reconnection};
use diboson_framework::math::FourVector;
use diboson_framework::pdg::{ELECTRON_NEUTRINO, STRING};
use diboson_framework::{Event, Particle, Random, Status};

use crate::checks::conservation::w_pair;
use crate::checks::events::part;

#[test]
fn bosons_move_as_in_pythia() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/reference/afterburners/be32_event.csv");
    let text = std::fs::read_to_string(path).unwrap();
    let numbers = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect::<Vec<f64>>();
    let rows: Vec<Vec<f64>> = text.lines().skip(1).map(numbers).collect();
    let on_shell = |p: &[f64], mass: f64| {
        let momentum = FourVector::new(0.0, p[0], p[1], p[2]);
        momentum.with_energy(momentum.momentum().hypot(mass))
    };

    let mut event = Event::default();
    event.particles.push(Particle::new(STRING, FourVector::ZERO, 0.0, 0..0));
    event.particles[0].status = Status::Intermediate;
    event.particles.extend(
        rows.iter().map(|row| Particle::new(row[0] as i32, on_shell(&row[2..], row[1]), row[1], 0..1)),
    );
    // The reference's frame is to be the event's rest frame.
    let total: FourVector = event.final_particles().map(|particle| particle.momentum).sum();
    event.particles.push(Particle::new(ELECTRON_NEUTRINO, total.opposite(total.momentum()), 0.0, 0..0));
    part("type = 'strings'\nbose_einstein = 'both'").apply(&mut event, &mut Random::from_seed(1)).unwrap();

    for row in rows {
        let is_it = |particle: &Particle| (particle.momentum - on_shell(&row[5..], row[1])).momentum() < 1e-4;
        assert!(event.final_particles().any(is_it), "{row:?}");
    }
}

/// Always exchanges the first piece of one resonance with the last of the other.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
struct Always {}

#[typetag::serde(name = "always")]
impl Reconnection for Always {
    fn choose(&mut self, systems: &[ColourSystem; 2], _: &mut Random) -> Option<[usize; 2]> {
        Some([0, systems[1].pieces.len() - 1])
    }
}

#[test]
fn a_model_of_our_own_exchanges_the_antiquarks() {
    let mut strings = part("type = 'strings'\nshower = false\nreconnection.type = 'always'");
    let mut random = Random::from_seed(1);
    let mut count = 0;
    for _ in 0..200 {
        let mut event = w_pair(false, &mut random);
        let quarks: Vec<Particle> =
            event.final_particles().filter(|particle| particle.colour != [0, 0]).cloned().collect();
        strings.apply(&mut event, &mut random).unwrap();
        let [first, first_anti, second, second_anti] = &quarks[..] else { continue };
        count += 1;
        for momentum in [first.momentum + second_anti.momentum, second.momentum + first_anti.momentum] {
            // The shower gives the quarks its own masses, which moves them by some MeV.
            let is_it = |string: &Particle| {
                string.id == STRING && (string.momentum - momentum).momentum() < 0.01 * momentum.e
            };
            assert!(event.particles.iter().any(is_it));
        }
    }
    assert!(count > 50 && strings.counters().contains(&("events reconnected", count)));
}
