//! Tests of the public interface. With `--nocapture` they print the largest differences that they find.

mod consistency;
mod inputs;
mod references;
mod table;

use diboson_one_loop::Parameters;

/// The defaults of YFSWW3, which the reference points use.
const DEFAULTS: Parameters =
    Parameters { g_mu: 1.16639e-5, m_w: 80.419, m_z: 91.1882, m_h: 115.0, m_t: 174.3 };
/// Decay directions with no symmetry.
const DECAYS: [[f64; 3]; 2] = [[0.6, 0.48, 0.64], [-0.36, 0.8, -0.48]];

/// The velocity of an on-shell W boson.
fn beta(parameters: &Parameters, sqrt_s: f64) -> f64 {
    (1.0 - (2.0 * parameters.m_w / sqrt_s).powi(2)).sqrt()
}

#[track_caller]
fn assert_small(name: &str, differences: impl IntoIterator<Item = f64>, tolerance: f64) {
    let mut largest = None;
    for (index, difference) in differences.into_iter().enumerate() {
        assert!(difference.abs() < tolerance, "{name} differs by {difference:e} at point {index}");
        largest = Some(difference.abs().max(largest.unwrap_or(0.0)));
    }
    println!("{name}: {:.1e}", largest.expect("there are points to compare"));
}
