//! Reproducible streams of random numbers.

use std::convert::Infallible;

use rand_core::{Rng, SeedableRng, TryRng};
use serde::{Deserialize, Serialize};

/// The generator behind a [`Random`] stream.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Algorithm {
    /// xoshiro256++.
    #[default]
    Xoshiro,
    /// PCG64 with the DXSM output function.
    Pcg,
    /// ChaCha with eight rounds.
    ChaCha,
}

/// How many numbers are drawn ahead, so that the choice of generator costs nothing per number.
const BUFFER: usize = 64;

/// A stream of random numbers. It is also a [`rand_core::Rng`], for the distributions of `rand`.
///
/// ```
/// use diboson_framework::{Algorithm, Random};
///
/// let draw = |key: &[u64]| Random::stream(Algorithm::Pcg, key).uniform();
/// assert_eq!(draw(&[7, 0]), draw(&[7, 0]));
/// assert_ne!(draw(&[7, 1]), draw(&[8, 0]));
/// ```
pub struct Random {
    algorithm: Algorithm,
    source: Box<dyn Source>,
    buffer: [u64; BUFFER],
    used: usize,
}

trait Source: Send {
    fn fill(&mut self, buffer: &mut [u64; BUFFER]);
}

impl<R: Rng + Send> Source for R {
    fn fill(&mut self, buffer: &mut [u64; BUFFER]) {
        buffer.fill_with(|| self.next_u64());
    }
}

impl Random {
    /// The stream that belongs to `key`, such as a seed and a block number. Keys that differ in any
    /// way give unrelated streams.
    ///
    /// # Panics
    /// If the key has more than three words.
    pub fn stream(algorithm: Algorithm, key: &[u64]) -> Self {
        assert!(key.len() <= 3, "a key has at most three words");
        // ChaCha is the hash: the key is its cipher key, and its output seeds the generator.
        let mut seed = [0; 32];
        for (bytes, word) in seed.chunks_mut(8).zip([key.len() as u64].iter().chain(key)) {
            bytes.copy_from_slice(&word.to_le_bytes());
        }
        let mut hash = rand_chacha::ChaCha8Rng::from_seed(seed);
        let stream = match algorithm {
            Algorithm::Pcg => Self::from_rng(rand_pcg::Pcg64Dxsm::from_rng(&mut hash)),
            Algorithm::Xoshiro => Self::from_rng(rand_xoshiro::Xoshiro256PlusPlus::from_rng(&mut hash)),
            Algorithm::ChaCha => Self::from_rng(hash),
        };
        Self { algorithm, ..stream }
    }

    /// The default generator's stream for one seed.
    pub fn from_seed(seed: u64) -> Self {
        Self::stream(Algorithm::default(), &[seed])
    }

    /// A stream that draws from your own generator.
    pub fn from_rng(source: impl Rng + Send + 'static) -> Self {
        Self { algorithm: Algorithm::default(), source: Box::new(source), buffer: [0; BUFFER], used: BUFFER }
    }

    /// An unrelated stream, keyed by the next numbers of this one.
    pub(crate) fn fork(&mut self) -> Self {
        Self::stream(self.algorithm, &[self.word(), self.word()])
    }

    /// A uniform number strictly between 0 and 1.
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        uniform(self.word())
    }

    /// Fills `numbers` as [`uniform`](Self::uniform) would.
    pub(crate) fn fill(&mut self, mut numbers: &mut [f64]) {
        while let [first, rest @ ..] = numbers {
            *first = self.uniform();
            let ready = &self.buffer[self.used..];
            let (now, later) = rest.split_at_mut(ready.len().min(rest.len()));
            now.iter_mut().zip(ready).for_each(|(number, &word)| *number = uniform(word));
            self.used += now.len();
            numbers = later;
        }
    }

    /// A Poisson-distributed count, for a mean up to a few hundred.
    #[inline]
    pub fn poisson(&mut self, mean: f64) -> usize {
        poisson(mean, self.uniform())
    }

    #[inline]
    fn word(&mut self) -> u64 {
        if self.used >= BUFFER {
            self.source.fill(&mut self.buffer);
            self.used = 0;
        }
        self.used += 1;
        self.buffer[self.used - 1]
    }
}

/// The centre of one of 2⁵² equal cells.
#[inline]
fn uniform(word: u64) -> f64 {
    f64::from_bits(1.0_f64.to_bits() | (word >> 12)) - (1.0 - f64::EPSILON / 2.0)
}

/// The Poisson-distributed count that belongs to a `uniform` number, and rises with it.
#[inline]
fn poisson(mean: f64, uniform: f64) -> usize {
    // Most counts of a small mean are zero, and need no exponential.
    if uniform < 1.0 - mean {
        return 0;
    }
    let mut term = (-mean).exp();
    let mut rest = uniform - term;
    let mut count = 0;
    while rest > 0.0 && term > 0.0 {
        count += 1;
        term *= mean / count as f64;
        rest -= term;
    }
    count
}

impl TryRng for Random {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok((self.word() >> 32) as u32)
    }
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.word())
    }
    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        rand_core::utils::fill_bytes_via_next_word(bytes, || self.try_next_u64())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashSet;

    #[test]
    fn neighbouring_keys_and_other_algorithms_share_no_number() {
        let mut seen = HashSet::new();
        for algorithm in [Algorithm::Pcg, Algorithm::Xoshiro, Algorithm::ChaCha] {
            for key in [&[1, 0][..], &[1, 1], &[2, 0], &[0, 1], &[1]] {
                let mut random = Random::stream(algorithm, key);
                assert!((0..1000).all(|_| seen.insert(random.next_u64())));
            }
        }
    }

    #[test]
    fn poisson_counts_have_the_right_mean_and_variance() {
        let (mut random, mean, n) = (Random::from_seed(1), 1.7, 200_000.0);
        let deviations: Vec<f64> = (0..n as usize).map(|_| random.poisson(mean) as f64 - mean).collect();
        assert!((deviations.iter().sum::<f64>() / n).abs() < 4.0 * (mean / n).sqrt());
        let variance = deviations.iter().map(|d| d * d).sum::<f64>() / n;
        assert!((variance - mean).abs() < 4.0 * ((mean + 2.0 * mean * mean) / n).sqrt());
    }
}
