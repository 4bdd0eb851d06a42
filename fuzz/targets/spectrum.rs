//! Any bytes as a spectrum are refused, or give finite and positive energies.

#![no_main]

use diboson::Settings;
use diboson_framework::{Process, Random, Setup};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    let mut settings = Settings::default();
    settings.set("spectrum.type=table").unwrap();
    settings.set(&format!("spectrum.file={}", file.path().display())).unwrap();
    let mut spectrum = settings.resolve().unwrap().model.spectrum;
    if spectrum.prepare(&mut Setup::new(240.0, Process::default())).is_ok() {
        let mut random = Random::from_seed(1);
        for _ in 0..100 {
            let shares = spectrum.energies(&[random.uniform()], &mut random);
            assert!(shares.iter().all(|share| share.is_finite() && *share > 0.0));
        }
    }
});
