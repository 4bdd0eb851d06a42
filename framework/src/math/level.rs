//! The choice of the instruction set.

use std::sync::LazyLock;

use fearless_simd::{Level, prelude::*};

use crate::{Error, Result};

/// The variable of the environment that can rule out the wider instruction sets.
const VARIABLE: &str = "DIBOSON_SIMD";

/// The level, or the value of the variable if it names none.
static CHOSEN: LazyLock<Result<Level, String>> = LazyLock::new(|| {
    let best = Level::new();
    match &*std::env::var_os(VARIABLE).unwrap_or_default().to_string_lossy() {
        "" => Ok(best),
        #[cfg(target_arch = "x86_64")]
        "avx2" => Ok(best.as_avx2().map_or(best, Level::Avx2)),
        "scalar" => Ok(Level::baseline()),
        other => Err(other.into()),
    }
});

#[inline]
pub(super) fn level() -> Level {
    CHOSEN.as_ref().map_or_else(|_| Level::new(), |&level| level)
}

/// Refuses a value of the variable that would be passed over.
pub(crate) fn check_level() -> Result<()> {
    CHOSEN.as_ref().map(drop).or_else(|value| Error::check(VARIABLE, value, false, "avx2, scalar or empty"))
}

/// Does scalar `work` with the instructions of AVX2, if the processor has them. The result has the same bits.
/// Mark the closure `#[inline(always)]`; only what is inlined into it gains.
#[inline(always)]
pub fn with_wide_instructions<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = level().as_avx2() {
        return simd.vectorize(work);
    }
    work()
}
