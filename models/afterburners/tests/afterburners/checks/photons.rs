//! Photons in W decays, against PHOTOS and against the exact first order.

use std::array::from_fn;

use super::dirac::WDecay;
use super::events::{Fermion, W_MASS, decay_at_rest, photons, sampler};
use super::reference::Reference;
use super::statistics::{exact, means};
use super::{Comparison, Effort};

/// The decays of the reference sample.
const DECAYS: [(&str, [Fermion; 2]); 4] = [
    ("e", [(11, 0.000510999), (-12, 0.0)]),
    ("mu", [(13, 0.105658), (-14, 0.0)]),
    ("tau", [(15, 1.777), (-16, 0.0)]),
    ("u_dbar", [(2, 0.005), (-1, 0.010)]),
];

/// The shares of decays with one and two photons above a threshold: within 3% and 10% plus three standard
/// deviations for leptons, and only shown for quarks.
pub fn fixed_order(effort: Effort) -> Vec<Comparison> {
    const THRESHOLDS: [f64; 3] = [0.1, 1.0, 5.0];
    let (reference, mut comparisons) = (Reference::read("photos"), Vec::new());
    for (seed, (name, fermions)) in (1..).zip(DECAYS) {
        for order in [2, 1] {
            let card =
                format!("type = 'fixed-order'\nquarks = true\nsoft_cut = 0.001\nmax_photons = {order}");
            let sample = sampler(&card, decay_at_rest(W_MASS, fermions), seed, |event| {
                from_fn(|i| {
                    f64::from(photons(event).filter(|k| k.e > THRESHOLDS[i % 3]).count() == 1 + i / 3)
                })
            });
            for (i, ours) in
                means::<6>(effort.events(5_000_000), sample).into_iter().enumerate().take(3 * order)
            {
                let (observable, threshold) =
                    (format!("frac_{}_photons", 1 + i / 3), THRESHOLDS[i % 3].to_string());
                let theirs =
                    reference.find(&[name, "0.001", &order.to_string(), &observable, &threshold, ""]);
                let comparison = Comparison::new(
                    format!("{name}, order {order}: {observable} > {threshold} GeV"),
                    ours,
                    &theirs,
                );
                comparisons.push(match name {
                    "u_dbar" => comparison,
                    _ => comparison.within_share([0.03, 0.10][i / 3], 3.0),
                });
            }
        }
    }
    comparisons
}

/// The spectrum of the hardest photon against the first order. Higher orders may change a bin by the
/// probability of a second photon as hard as the softest bin's, to which three standard deviations are added.
pub fn exponentiated(effort: Effort) -> Vec<Comparison> {
    /// Bins of x = 2E/M, each with a lower limit on p₁·k/P·k. The last has only wide angles.
    const BINS: [([f64; 2], f64); 4] =
        [([0.2, 0.4], 0.0), ([0.4, 0.7], 0.0), ([0.7, 1.0], 0.0), ([0.2, 1.0], 0.25)];
    let at_the_peak = DECAYS.map(|(name, fermions)| (name, W_MASS, fermions));
    let near_threshold = [("tau", 5.0, DECAYS[2].1), ("c_bbar", 15.0, [(4, 1.25), (-5, 4.2)])];
    let mut comparisons = Vec::new();
    for (seed, (name, mass, fermions)) in (1..).zip(at_the_peak.into_iter().chain(near_threshold)) {
        let sample =
            sampler("type = 'exponentiated'\nquarks = true", decay_at_rest(mass, fermions), seed, |event| {
                let Some(k) = photons(event).max_by(|a, b| a.e.total_cmp(&b.e)) else { return [0.0; 4] };
                let (x, angle) = (2.0 * k.e / mass, event.particles[1].momentum.dot(k) / (mass * k.e));
                BINS.map(|([low, high], widest)| {
                    f64::from((low..high).contains(&x) && (widest == 0.0 || angle > widest))
                })
            });
        let decay = WDecay::new(mass, fermions);
        let second_photon = decay.radiative_rate([BINS[0].0[0], 1.0], 0.0);
        for (ours, (bin, widest)) in means(effort.events(10_000_000), sample).into_iter().zip(BINS) {
            let name =
                format!("{name} from {mass} GeV: x in {bin:?}{}", if widest > 0.0 { ", wide" } else { "" });
            let first_order = exact(decay.radiative_rate(bin, widest));
            comparisons.push(Comparison::new(name, ours, &[first_order]).within_share(second_photon, 3.0));
        }
    }
    comparisons
}
