//! The sampler, the kernel and the matrix element on their own.

use std::mem::MaybeUninit;

use diboson_framework::Random;

use crate::boundary::{Error, Momentum, Status, array, four, given, guard, write_all};
use crate::settings::{Settings, card};

/// The sampler, the beams' kernel and the lowest order of some settings, for one final state.
pub struct Parts(diboson::Parts);

/// Prepares the parts for the four PDG codes `ids`, in the order in which events have them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn diboson_parts_new(
    settings: Option<&Settings>,
    ids: *const i32,
    parts: Option<&mut MaybeUninit<Box<Parts>>>,
) -> Status {
    guard(|| {
        let made = diboson::Parts::new(&card(settings, "settings")?, unsafe { four(ids, "ids") }?)?;
        given(parts, "parts")?.write(Box::new(Parts(made)));
        Ok(())
    })
}

/// Gives how many uniform numbers the sampler and the kernel take.
#[unsafe(no_mangle)]
pub extern "C" fn diboson_parts_dimensions(
    parts: Option<&Parts>,
    sampler: Option<&mut MaybeUninit<usize>>,
    kernel: Option<&mut MaybeUninit<usize>>,
) -> Status {
    guard(|| {
        let Parts(parts) = given(parts, "parts")?;
        given(sampler, "sampler")?.write(parts.sampler_dimensions());
        given(kernel, "kernel")?.write(parts.kernel_dimensions());
        Ok(())
    })
}

/// Maps the sampler's uniform numbers to four `fermions` that share `sqrt_s` at rest. Their `weight` is one
/// over their density in phase space, or zero if the numbers map to no point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn diboson_parts_sample(
    parts: Option<&Parts>,
    sqrt_s: f64,
    unit: *const f64,
    fermions: *mut Momentum,
    weight: Option<&mut MaybeUninit<f64>>,
) -> Status {
    guard(|| {
        let Parts(parts) = given(parts, "parts")?;
        let (momenta, value) =
            parts.sample(sqrt_s, unsafe { array(unit, parts.sampler_dimensions(), "unit") }?)?;
        given(weight, "weight")?.write(value);
        unsafe { write_all(fermions, &momenta.map(Into::into), "fermions") }
    })
}

/// Gives the density with which the sampler draws the four `fermions`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn diboson_parts_density(
    parts: Option<&Parts>,
    fermions: *const Momentum,
    density: Option<&mut MaybeUninit<f64>>,
) -> Status {
    guard(|| {
        let momenta = unsafe { four(fermions, "fermions") }?.map(Into::into);
        given(density, "density")?.write(given(parts, "parts")?.0.density(momenta)?);
        Ok(())
    })
}

/// Draws the photons of the beams: `unit` gives the energy loss, and `seed`, which must be new for each call,
/// all else. `photons` has `room` for so many; more are refused. The `weight` includes the form factor.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn diboson_parts_radiate(
    parts: Option<&Parts>,
    unit: *const f64,
    seed: u64,
    photons: *mut Momentum,
    room: usize,
    count: Option<&mut MaybeUninit<usize>>,
    weight: Option<&mut MaybeUninit<f64>>,
) -> Status {
    guard(|| {
        let Parts(parts) = given(parts, "parts")?;
        let unit = unsafe { array(unit, parts.kernel_dimensions(), "unit") }?;
        let (drawn, value) = parts.radiate(unit, &mut Random::from_seed(seed))?;
        if drawn.len() > room {
            return Err(Error::input(format!("there are {} photons, but room for {room}", drawn.len())));
        }
        given(count, "count")?.write(drawn.len());
        given(weight, "weight")?.write(value);
        unsafe { write_all(photons, &drawn.into_iter().map(Into::into).collect::<Vec<_>>(), "photons") }
    })
}

/// Gives the lowest-order |M|^2 in 1/GeV^4 of four `fermions` at rest, averaged over the beams' spins.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn diboson_parts_matrix_element(
    parts: Option<&Parts>,
    fermions: *const Momentum,
    squared: Option<&mut MaybeUninit<f64>>,
) -> Status {
    guard(|| {
        let momenta = unsafe { four(fermions, "fermions") }?.map(Into::into);
        given(squared, "squared")?.write(given(parts, "parts")?.0.matrix_element(momenta)?);
        Ok(())
    })
}

/// Frees the parts, if any.
#[unsafe(no_mangle)]
pub extern "C" fn diboson_parts_free(parts: Option<Box<Parts>>) {
    drop(parts);
}
