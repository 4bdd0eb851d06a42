//! The subroutines and common blocks of YFSWW3, under the names that gfortran gives them.
//!
//! They have no error argument, so an error ends the program with its message and the command's exit status.

mod commons;
mod getters;
mod hepevt;
mod last_event;
mod reweighting;

use std::ffi::c_char;
use std::path::Path;
use std::sync::Mutex;

use diboson::{Card, Settings};
use diboson_framework::{Estimate, EventStream};
use last_event::{LastEvent, Translator};
use reweighting::Reweighters;

use crate::boundary::{Error, Result, array, catch};
use crate::generator::start;

/// The length of `xpar` in the paper. `YFSWW_Initialize` is not told another.
const XPAR_LENGTH: usize = 10_000;

/// All that `YFSWW_Initialize` starts.
struct Run {
    card: Card,
    stream: EventStream,
    translator: Translator,
    last: Option<LastEvent>,
    reweighters: Reweighters,
}

struct State {
    /// Shorter than [`XPAR_LENGTH`] if `YFSWW_ReaDataX` was told so.
    xpar_length: usize,
    run: Option<Run>,
}

static STATE: Mutex<State> = Mutex::new(State { xpar_length: XPAR_LENGTH, run: None });

/// Runs the body of the entry `name`.
fn enter<T>(name: &str, body: impl FnOnce(&mut State) -> Result<T>) -> T {
    catch(|| body(&mut STATE.lock().expect("a panic ends the program"))).unwrap_or_else(|error| {
        eprintln!("error: YFSWW_{name}: {}", error.message);
        std::process::exit(error.status as i32)
    })
}

/// The same for an entry that must follow `YFSWW_Initialize`.
fn enter_run<T>(name: &str, body: impl FnOnce(&mut Run) -> Result<T>) -> T {
    enter(name, |state| body(state.run.as_mut().ok_or_else(|| Error::input("call YFSWW_Initialize first"))?))
}

/// Fortran passes the length of a string after all other arguments.
#[unsafe(no_mangle)]
unsafe extern "C" fn yfsww_readatax_(
    name: *const c_char,
    reset: &i32,
    length: &i32,
    xpar: *mut f64,
    name_length: usize,
) {
    enter("ReaDataX", |state| {
        let name = String::from_utf8_lossy(unsafe { array(name.cast::<u8>(), name_length, "file name") }?);
        let length = usize::try_from(*length).map_err(|_| Error::input("the length of xpar is negative"))?;
        state.xpar_length = length.min(XPAR_LENGTH);
        let xpar = unsafe { std::slice::from_raw_parts_mut(xpar, length) };
        Ok(diboson::read_xpar(Path::new(name.trim_end()), *reset == 1, xpar)?)
    });
}

#[unsafe(no_mangle)]
unsafe extern "C" fn yfsww_initialize_(xpar: *const f64) {
    enter("Initialize", |state| {
        let settings = Settings::from_xpar(unsafe { array(xpar, state.xpar_length, "xpar") }?)?;
        let card = settings.resolve()?;
        let stream = start(&card)?;
        let translator = Translator::new(&card, stream.generator().weight_names())?;
        state.run =
            Some(Run { card, stream, translator, last: None, reweighters: Reweighters::new(settings) });
        Ok(())
    });
}

#[unsafe(no_mangle)]
extern "C" fn yfsww_make_() {
    enter_run("Make", |run| {
        let event = run.stream.next_event()?;
        hepevt::fill(event)?;
        run.last.insert(run.translator.translate(event)?).fill_commons();
        Ok(())
    });
}

#[unsafe(no_mangle)]
extern "C" fn yfsww_finalize_() {
    enter_run("Finalize", |run| {
        let summary = run.stream.summary()?;
        let Estimate { value, error } = summary.cross_section;
        eprintln!("diboson: {} events, cross section {value:.6} ± {error:.6} pb", summary.events);
        Ok(())
    });
}
