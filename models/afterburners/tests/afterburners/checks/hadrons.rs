//! Hadronised quark pairs against JETSET and Pythia.

use diboson_framework::{Event, Random};

use super::events::{Fermion, W_MASS, charges, decay_at_rest, part};
use super::reference::Reference;
use super::shapes::{c_parameter, thrust};
use super::statistics::means;
use super::{Comparison, Effort};

const LIGHT: [Fermion; 2] = [(2, 0.003), (-1, 0.006)];
/// sin²θ_W, for the shares of the flavours in Z decays.
const WEAK_MIXING: f64 = 0.2315;

/// What is measured on an event.
#[derive(Clone, Copy)]
enum Observable {
    /// The number of entries with one of these codes, decayed or not.
    Yield(&'static [i32]),
    /// The number of final charged particles with ln(1/x_p) in this range.
    Charged(f64, f64),
    Thrust,
    C,
}
use Observable::*;

/// Each observable with its name and, if it is required to agree, its relative tolerance.
const OBSERVABLES: [(&str, Observable, Option<f64>); 25] = [
    ("n_charged", Charged(-1.0, f64::INFINITY), Some(0.03)),
    ("mean_one_minus_thrust", Thrust, Some(0.04)),
    ("mean_C", C, Some(0.04)),
    ("n_pi_charged", Yield(&[211]), Some(0.1)),
    ("n_pi0", Yield(&[111]), Some(0.1)),
    ("n_K_charged", Yield(&[321]), Some(0.1)),
    ("n_K0", Yield(&[130, 310]), Some(0.1)),
    ("n_p", Yield(&[2212]), Some(0.1)),
    ("n_Lambda", Yield(&[3122]), Some(0.1)),
    ("n_gamma", Yield(&[22]), Some(0.1)),
    ("n_eta", Yield(&[221]), None),
    ("n_etaprime", Yield(&[331]), None),
    ("n_rho0", Yield(&[113]), None),
    ("n_Kstar0", Yield(&[313]), None),
    ("n_phi", Yield(&[333]), None),
    ("n_D0", Yield(&[421]), None),
    ("n_Dstar_charged", Yield(&[413]), None),
    ("n_Lambda_c", Yield(&[4122]), None),
    ("n_B_charged", Yield(&[521]), None),
    ("hist_xi_charged", Charged(0.0, 0.4), None),
    ("hist_xi_charged", Charged(0.4, 0.8), None),
    ("hist_xi_charged", Charged(1.2, 1.6), None),
    ("hist_xi_charged", Charged(2.4, 2.8), None),
    ("hist_xi_charged", Charged(3.6, 4.0), None),
    ("hist_xi_charged", Charged(4.8, 5.2), None),
];

impl Observable {
    fn measure(self, event: &Event) -> f64 {
        let momenta = || event.final_particles().map(|particle| particle.momentum).collect::<Vec<_>>();
        match self {
            Yield(ids) => {
                event.particles.iter().filter(|particle| ids.contains(&particle.id.abs())).count() as f64
            }
            Charged(low, high) => {
                let charged = event.final_particles().filter(|particle| charges(particle.id)[0] != 0);
                let logarithms = charged
                    .map(|particle| (0.5 * event.particles[0].mass / particle.momentum.momentum()).ln());
                logarithms.filter(|xi| (low..high).contains(xi)).count() as f64
            }
            Thrust => 1.0 - thrust(&momenta()),
            C => c_parameter(&momenta()),
        }
    }
}

/// A quark pair from a Z, with the rate v² + a² of each flavour.
fn z_decay(random: &mut Random) -> [Fermion; 2] {
    let rate = |id: i32| 1.0 + (1.0 - 4.0 / 3.0 * f64::from(charges(id)[0].abs()) * WEAK_MIXING).powi(2);
    loop {
        let (id, mass) =
            [(1, 0.006), (2, 0.003), (3, 0.1225), (4, 1.25), (5, 4.2)][(5.0 * random.uniform()) as usize];
        if 2.0 * random.uniform() < rate(id) {
            return [(id, mass), (-id, mass)];
        }
    }
}

/// The samples with a shower must agree with either program. The bare string is only shown.
pub fn yields_and_shapes(effort: Effort) -> Vec<Comparison> {
    let samples = [
        ("u_dbar_80.419", W_MASS, Some(LIGHT), true),
        ("c_sbar_80.419", W_MASS, Some([(4, 1.25), (-3, 0.1225)]), true),
        ("u_dbar_30", 30.0, Some(LIGHT), true),
        ("Z_mix_91.2", 91.2, None, true),
        ("u_dbar_80.419_no_shower", W_MASS, Some(LIGHT), false),
    ];
    let (reference, mut comparisons) = (Reference::read("jetset"), Vec::new());
    for (seed, (sample, mass, quarks, shower)) in (1..).zip(samples) {
        let mut strings = part(&format!("type = 'strings'\nshower = {shower}"));
        let mut random = Random::from_seed(seed);
        let estimates = means(effort.events(100_000), || {
            let mut event = decay_at_rest(mass, quarks.unwrap_or_else(|| z_decay(&mut random)));
            strings.apply(&mut event, &mut random).expect("no failure");
            OBSERVABLES.map(|(_, observable, _)| observable.measure(&event))
        });
        for ((name, observable, tolerance), ours) in OBSERVABLES.into_iter().zip(estimates) {
            let bin = match observable {
                Charged(low, high) if high.is_finite() => [low, high].map(|edge| edge.to_string()),
                _ => Default::default(),
            };
            let theirs = reference.find(&[sample, name, &bin[0], &bin[1]]);
            let comparison = Comparison::new(format!("{sample}: {name} {}", bin.join(" ")), ours, &theirs);
            comparisons.push(match tolerance.filter(|_| shower) {
                Some(share) => comparison.within_share(share, effort.deviations),
                None => comparison,
            });
        }
    }
    comparisons
}
