//! The means of a luminosity spectrum.

use std::path::Path;

use diboson_framework::{BeamSpectrum, Estimate, Process, Random, Result, Setup};
use serde_json::json;

/// The spectrum of the `file` at the nominal energy `sqrt_s`, or why it is refused.
pub fn read(file: &Path, sqrt_s: f64) -> Result<Box<dyn BeamSpectrum>> {
    // This links the crate that has the part.
    let _ = diboson::Settings::default();
    let mut spectrum: Box<dyn BeamSpectrum> =
        serde_json::from_value(json!({"type": "table", "file": file})).expect("a part");
    spectrum.prepare(&mut Setup::new(sqrt_s, Process::default())).map(|()| spectrum)
}

/// ⟨x₁⟩, ⟨x₂⟩, ⟨√(x₁x₂)⟩ and the share of the luminosity with √(x₁x₂) > 0.99, from so many `draws`.
pub fn moments(spectrum: &dyn BeamSpectrum, draws: u64) -> [Estimate; 4] {
    let mut random = Random::from_seed(1);
    let mut sums = [[0.0; 2]; 4];
    for _ in 0..draws {
        let [first, second] = spectrum.energies(&[random.uniform()], &mut random);
        let energy = (first * second).sqrt();
        for ([sum, squares], value) in sums.iter_mut().zip([first, second, energy, f64::from(energy > 0.99)])
        {
            *sum += value;
            *squares += value * value;
        }
    }
    sums.map(|[sum, squares]| Estimate::from_sums(draws, sum, squares))
}
