//! What the options do, and which are refused.

use diboson_framework::{Afterburner, Event, FinalState, PartInfo, Process, Random, Remark, Setup};

use crate::checks::conservation::{interconnected_parts, w_pair};
use crate::checks::events::{W_MASS, decay_at_rest, part, photons, sampler};

const TAU_PAIR: [(i32, f64); 2] = [(15, 1.777), (-15, 1.777)];
const QUARKS: [(i32, f64); 2] = [(4, 1.25), (-3, 0.1)];

fn prepare(card: &str, process: Process) -> Result<Vec<Remark>, String> {
    let mut part: Box<dyn Afterburner> = toml::from_str(card).map_err(|error| error.message().to_owned())?;
    let mut setup = Setup::new(240.0, process);
    part.prepare(&mut setup).map_err(|error| error.to_string())?;
    Ok(setup.remarks().to_vec())
}

/// The codes of the final particles in a number of events, sorted and each once.
fn final_ids(card: &str, start: Event) -> Vec<i32> {
    let sample = sampler(card, start, 1, |event| {
        event.final_particles().map(|particle| particle.id).collect::<Vec<_>>()
    });
    let ids: std::collections::BTreeSet<i32> = std::iter::repeat_with(sample).take(2000).flatten().collect();
    ids.into_iter().collect()
}

#[test]
fn bad_options_are_refused_by_name() {
    for (name, option, complaint) in [
        ("fixed-order", "max_photons = 3", "`max_photons` is 3, but must be 1 or 2"),
        ("fixed-order", "soft_cut = 1e-6", "`soft_cut`"),
        ("exponentiated", "soft_cut = nan", "`soft_cut`"),
        ("exponentiated", "max_photons = 2", "unknown field `max_photons`"),
        ("currents", "tau_plus = 23", "`tau_plus` is 23"),
        ("currents", "tau_minus = -2", "`tau_minus` is -2"),
        ("currents", "soft_cut = 0.0", "`soft_cut`"),
        ("strings", "lambda = 0.7", "`shower_cut` is 0.6, but must be between 0.770 and 100"),
        ("strings", "vector_mesons = [0.5, 1.5, 0.5]", "`vector_mesons` is 1.5"),
        ("strings", "stable = [310, 999]", "`stable` holds 999"),
        ("strings", "reconnection = { type = 'sk1', k_i = -1.0 }", "`k_i` is -1"),
        ("strings", "reconnection = { type = 'sk2', k_i = 1.0 }", "unknown field `k_i`"),
        ("strings", "bose_einstein_range = 0.0", "`bose_einstein_range` is 0"),
        ("gaussian", "sigma_z = -0.3", "`sigma_z` is -0.3"),
        ("cylinder", "radius = 0.0", "`radius` is 0"),
    ] {
        let refusal = prepare(&format!("type = '{name}'\n{option}"), Process::default()).unwrap_err();
        assert!(refusal.contains(complaint), "{refusal}");
    }
}

#[test]
fn the_catalogue_explains_every_option() {
    for name in ["fixed-order", "exponentiated", "currents", "strings", "gaussian", "cylinder"] {
        let table = toml::Table::try_from(part(&format!("type = '{name}'"))).unwrap();
        let described = PartInfo::find("Afterburner", name).unwrap().options.iter().map(|(option, _)| option);
        assert!(table.keys().skip(1).eq(described), "{name}");
    }
}

#[test]
fn a_forced_tau_channel_comes_with_its_branching_fraction() {
    let remarks = prepare("type = 'currents'\ntau_plus = 3", Process::default()).unwrap();
    assert!(matches!(&remarks[..], [Remark::Note(text)] if text.contains("tau+") && text.contains("0.1082")));
}

#[test]
fn massless_taus_come_with_a_warning() {
    let particles = decay_at_rest(W_MASS, [(15, 0.0), (-16, 0.0)]).particles.split_off(1);
    let process = Process::new([11, -11], 0.0, vec![FinalState::new(particles, 1.0)]);
    assert!(matches!(&prepare("type = 'currents'", process).unwrap()[..], [Remark::Warning(_)]));
}

#[test]
fn each_tau_follows_its_own_option() {
    let taus = || decay_at_rest(91.2, TAU_PAIR);
    assert_eq!(final_ids("type = 'currents'\ntau_minus = -1\ntau_plus = 4", taus()), [-16, 15, 111, 211]);
    assert_eq!(
        final_ids("type = 'currents'\ntau_minus = 22\ntau_plus = -1", taus()),
        [-321, -15, 16, 130, 310]
    );
    assert_eq!(final_ids("type = 'strings'", taus()), [-15, 15]);
}

#[test]
fn quarks_radiate_only_on_request() {
    for name in ["fixed-order", "exponentiated"] {
        let radiates = |quarks: bool| {
            let card = format!("type = '{name}'\nquarks = {quarks}");
            let mut sample = sampler(&card, decay_at_rest(W_MASS, QUARKS), 1, |event| photons(event).count());
            (0..1000).any(|_| sample() > 0)
        };
        assert!(radiates(true) && !radiates(false));
    }
}

#[test]
fn particles_declared_stable_stay_so_with_their_antiparticles() {
    let ids = final_ids("type = 'strings'\nstable = [310, -3122, 15]", decay_at_rest(W_MASS, QUARKS));
    assert!([310, 3122, -3122, -15].iter().all(|id| ids.contains(id)) && !ids.contains(&111));
}

#[test]
fn free_colour_is_an_error() {
    let mut event = decay_at_rest(W_MASS, QUARKS);
    event.particles[2].colour = [0, 777];
    let error = part("type = 'strings'").apply(&mut event, &mut Random::from_seed(1)).unwrap_err();
    assert!(error.to_string().contains("is not on a line from a quark to an antiquark"));
}

#[test]
fn an_event_does_not_depend_on_those_before_it() {
    let complete = |parts: &mut [Box<dyn Afterburner>], seed| {
        let mut random = Random::from_seed(seed);
        let mut event = w_pair(seed % 2 == 0, &mut random);
        parts.iter_mut().for_each(|part| part.apply(&mut event, &mut random).unwrap());
        event
    };
    let fresh = interconnected_parts("type = 'sk1'", "both");
    let mut used = fresh.clone();
    assert!((0..500).all(|seed| complete(&mut used, seed) == complete(&mut fresh.clone(), seed)));
}
