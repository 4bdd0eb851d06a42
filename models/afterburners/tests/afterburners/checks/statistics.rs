//! Means with their errors.

use diboson_framework::Estimate;

/// A number without an error.
pub fn exact(value: f64) -> Estimate {
    Estimate { value, error: 0.0 }
}

/// The means of the `N` numbers that `sample` gives, over so many calls.
pub fn means<const N: usize>(events: usize, mut sample: impl FnMut() -> [f64; N]) -> [Estimate; N] {
    let mut sums = [[0.0; 2]; N];
    for _ in 0..events {
        for ([sum, squares], value) in sums.iter_mut().zip(sample()) {
            *sum += value;
            *squares += value * value;
        }
    }
    // A quantity that was always zero has the error of one count.
    sums.map(|[sum, squares]| {
        Estimate::from_sums(events as u64, sum, if squares > 0.0 { squares } else { 1.0 })
    })
}
