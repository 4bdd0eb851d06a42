//! Any bytes as a card are refused, or give a resolved card that reads back as itself.

#![no_main]

use diboson::{Failure, Settings};

fn resolved(bytes: &[u8]) -> Result<String, Failure> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    let mut settings = Settings::default();
    settings.read(file.path())?;
    let card = settings.resolve()?;
    card.analysis(&[], false)?;
    Ok(card.to_toml())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(card) = resolved(bytes) {
        assert_eq!(resolved(card.as_bytes()).unwrap(), card);
    }
});
