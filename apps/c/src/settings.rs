//! Cards and single settings.

use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::path::Path;

use diboson::Card;

use crate::boundary::{Result, Status, given, guard, text};

/// Cards and single settings, in the order in which they are given: the later wins.
#[derive(Default)]
pub struct Settings(diboson::Settings);

/// The card of the argument `name`.
pub fn card(settings: Option<&Settings>, name: &str) -> Result<Card> {
    Ok(given(settings, name)?.0.resolve()?)
}

/// Makes the default settings.
#[unsafe(no_mangle)]
pub extern "C" fn diboson_settings_new(settings: Option<&mut MaybeUninit<Box<Settings>>>) -> Status {
    guard(|| {
        given(settings, "settings")?.write(Box::default());
        Ok(())
    })
}

/// Reads a TOML card or a legacy one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn diboson_settings_read(
    settings: Option<&mut Settings>,
    path: *const c_char,
) -> Status {
    guard(|| Ok(given(settings, "settings")?.0.read(Path::new(unsafe { text(path, "path") }?))?))
}

/// Applies `KEY=VALUE`, as `--set` does. An unknown key is refused when the settings are used.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn diboson_settings_set(
    settings: Option<&mut Settings>,
    assignment: *const c_char,
) -> Status {
    guard(|| Ok(given(settings, "settings")?.0.set(unsafe { text(assignment, "assignment") }?)?))
}

/// Frees the settings, if any. What was made from them lives on.
#[unsafe(no_mangle)]
pub extern "C" fn diboson_settings_free(settings: Option<Box<Settings>>) {
    drop(settings);
}
