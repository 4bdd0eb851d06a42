//! What crosses the boundary: errors, pointers and momenta.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char};
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use diboson::Failure;
use diboson_framework::math::FourVector;

/// How a call has ended. Unless it is done, `diboson_error_message` says why.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The call is done.
    Done = 0,
    /// It has failed for another reason than its input.
    Failed = 1,
    /// A setting, a file or an argument cannot be used.
    BadInput = 2,
    /// The library has a fault. Free the handles of the call, and use them no more.
    Panic = 3,
}

/// A four-momentum in GeV.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct Momentum {
    e: f64,
    x: f64,
    y: f64,
    z: f64,
}

impl From<FourVector> for Momentum {
    fn from(FourVector { e, x, y, z }: FourVector) -> Self {
        Self { e, x, y, z }
    }
}

impl From<Momentum> for FourVector {
    fn from(Momentum { e, x, y, z }: Momentum) -> Self {
        Self::new(e, x, y, z)
    }
}

pub struct Error {
    pub status: Status,
    pub message: String,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub fn input(message: impl Display) -> Self {
        Self { status: Status::BadInput, message: message.to_string() }
    }

    fn null(name: &str) -> Self {
        Self::input(format!("`{name}` is a null pointer"))
    }
}

impl<Cause: Into<Failure>> From<Cause> for Error {
    fn from(cause: Cause) -> Self {
        let failure = cause.into();
        let status = if failure.is_bad_input() { Status::BadInput } else { Status::Failed };
        Self { status, message: failure.to_string() }
    }
}

thread_local! {
    static MESSAGE: RefCell<CString> = RefCell::default();
}

/// Why the last call on this thread that was not done has ended. The text is valid until the next such call.
#[unsafe(no_mangle)]
pub extern "C" fn diboson_error_message() -> *const c_char {
    MESSAGE.with_borrow(|message| message.as_ptr())
}

/// Turns a panic in `body` into an error.
pub fn catch<T>(body: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
        Err(Error {
            status: Status::Panic,
            message: format!("a fault in diboson: {}", text.unwrap_or("unknown")),
        })
    })
}

/// Runs the body of a C function.
pub fn guard(body: impl FnOnce() -> Result<()>) -> Status {
    let Err(Error { status, message }) = catch(body) else { return Status::Done };
    MESSAGE.set(c_string(&message));
    status
}

pub fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}

/// The pointer argument `name`, unless it is null.
pub fn given<T>(pointer: Option<T>, name: &str) -> Result<T> {
    pointer.ok_or_else(|| Error::null(name))
}

pub unsafe fn text<'a>(pointer: *const c_char, name: &str) -> Result<&'a str> {
    if pointer.is_null() {
        return Err(Error::null(name));
    }
    unsafe { CStr::from_ptr(pointer) }.to_str().map_err(|_| Error::input(format!("`{name}` is not UTF-8")))
}

/// An array, which may be null only if it is empty.
pub unsafe fn array<'a, T>(pointer: *const T, length: usize, name: &str) -> Result<&'a [T]> {
    match length {
        0 => Ok(&[]),
        _ if pointer.is_null() => Err(Error::null(name)),
        _ => Ok(unsafe { std::slice::from_raw_parts(pointer, length) }),
    }
}

/// An array of one entry for each fermion.
pub unsafe fn four<T: Copy>(pointer: *const T, name: &str) -> Result<[T; 4]> {
    given(unsafe { pointer.cast::<[T; 4]>().as_ref() }, name).copied()
}

/// Fills an array that has room for `values`.
pub unsafe fn write_all(pointer: *mut Momentum, values: &[Momentum], name: &str) -> Result<()> {
    if pointer.is_null() {
        return Err(Error::null(name));
    }
    unsafe { pointer.copy_from_nonoverlapping(values.as_ptr(), values.len()) };
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status_with_its_message() {
        assert_eq!(guard(|| panic!("out of range")), Status::Panic);
        assert_eq!(unsafe { CStr::from_ptr(diboson_error_message()) }, c"a fault in diboson: out of range");
    }
}
