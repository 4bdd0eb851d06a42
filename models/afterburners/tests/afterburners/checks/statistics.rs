//! Means with their errors.

/// A value and its standard deviation.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    pub value: f64,
    pub error: f64,
}

impl Estimate {
    pub fn exact(value: f64) -> Self {
        Self { value, error: 0.0 }
    }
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
    let n = events as f64;
    // A quantity that was always zero has the error of one count.
    let variance =
        |sum: f64, squares: f64| if squares > 0.0 { (squares - sum * sum / n).max(0.0) } else { 1.0 };
    sums.map(|[sum, squares]| Estimate { value: sum / n, error: variance(sum, squares).sqrt() / n })
}
