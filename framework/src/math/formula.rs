//! Up to eight events at a time, with the instruction set chosen at run time.
//!
//! Operations are fused only where the source says so, and never reordered, so AVX-512, AVX2 and NEON give
//! the same bits. Any other processor runs the scalar form, whose elementary functions differ in the last digit.

use std::borrow::Borrow;
use std::hint::select_unpredictable;
use std::ops::Range;

use fearless_simd::{Level, prelude::*};

use super::lanes::{LANES, Lanes};
use super::level::level;
use super::{FourVector, Real};

/// A function from one item to `N` numbers, written once for scalars and for SIMD lanes.
///
/// ```
/// use diboson_framework::math::{Formula, FourVector, Pack, Real};
///
/// struct Rapidity;
///
/// impl Formula<(FourVector, f64)> for Rapidity {
///     #[inline(always)]
///     fn evaluate<T: Real>(&self, items: Pack<T, (FourVector, f64)>) -> [T; 1] {
///         let p = items.vector(|item| item.0);
///         [((p.e + p.z) / (p.e - p.z)).ln() * 0.5]
///     }
/// }
///
/// let mut items = [(FourVector::new(5.0, 0.0, 0.0, 3.0), 0.0); 20];
/// Rapidity.for_each(&mut items, |_| true, |item, [y]| item.1 = y);
/// assert!((items[19].1 - Rapidity.scalar(&items[19])[0]).abs() < 1e-15);
/// ```
pub trait Formula<Item, const N: usize = 1>: Sized {
    /// The formula. Mark it, and whatever it calls, `#[inline(always)]`.
    fn evaluate<T: Real>(&self, items: Pack<'_, T, Item>) -> [T; N];

    /// The result for one item.
    #[inline(never)]
    fn scalar(&self, item: &Item) -> [f64; N] {
        self.evaluate(Pack { items: [item; LANES], form: 0.0 })
    }

    /// Evaluates the `wanted` items in SIMD packs, and hands each result to `store`. An item may be
    /// held in something larger, as a point is in a trial.
    #[inline(always)]
    fn for_each<Holder: Borrow<Item>>(
        &self,
        items: &mut [Holder],
        wanted: impl Fn(&Holder) -> bool,
        mut store: impl FnMut(&mut Holder, [f64; N]),
    ) {
        self.for_each_place(
            items,
            wanted,
            #[inline(always)]
            |_, item, results| store(item, results),
        );
    }

    /// The same, and `store` also gets the item's index.
    #[inline(always)]
    fn for_each_place<Holder: Borrow<Item>>(
        &self,
        items: &mut [Holder],
        wanted: impl Fn(&Holder) -> bool,
        mut store: impl FnMut(usize, &mut Holder, [f64; N]),
    ) {
        let (level, mut results, mut next) = (level(), [[0.0; LANES]; N], 0);
        while let Some(first) = (next..items.len()).find(|&index| wanted(&items[index])) {
            // Lanes that stay empty repeat the first item.
            let mut indices = [first; LANES];
            let mut filled = 1;
            next = first + 1;
            while filled < LANES && next < items.len() {
                let is_wanted = wanted(&items[next]);
                indices[filled] = select_unpredictable(is_wanted, next, first);
                filled += usize::from(is_wanted);
                next += 1;
            }
            evaluate_pack(level, self, &indices.map(|index| items[index].borrow()), filled, &mut results);
            for (lane, &index) in indices[..filled].iter().enumerate() {
                store(index, &mut items[index], std::array::from_fn(|n| results[n][lane]));
            }
        }
    }
}

/// Every formula is compiled once for each instruction set here. Older ones would gain little over
/// scalar code, and take longer to compile than all the others together.
#[inline(never)]
fn evaluate_pack<Item, const N: usize>(
    level: Level,
    formula: &impl Formula<Item, N>,
    items: &[&Item; LANES],
    filled: usize,
    results: &mut [[f64; LANES]; N],
) {
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = level.as_avx512() {
        return evaluate_with(simd, formula, items, filled, results);
    } else if let Some(simd) = level.as_avx2() {
        return evaluate_with(simd, formula, items, filled, results);
    }
    #[cfg(target_arch = "aarch64")]
    if let Some(simd) = level.as_neon() {
        return evaluate_with(simd, formula, items, filled, results);
    }
    for (lane, item) in items.iter().enumerate() {
        results.iter_mut().zip(formula.scalar(item)).for_each(|(lanes, result)| lanes[lane] = result);
    }
}

/// Takes one register of items at a time: with two for each number, AVX2 would run out of them.
#[inline(always)]
fn evaluate_with<S: Simd, Item, const N: usize>(
    simd: S,
    formula: &impl Formula<Item, N>,
    items: &[&Item; LANES],
    filled: usize,
    results: &mut [[f64; LANES]; N],
) {
    for register in 0..filled.div_ceil(S::f64s::LEN) {
        simd.vectorize(
            #[inline(always)]
            || {
                let (width, mut own) = (S::f64s::LEN, *items);
                let start = register % (LANES / width) * width;
                for (lane, item) in own.iter_mut().enumerate() {
                    *item = items[start + lane % width];
                }
                let lanes =
                    formula.evaluate(Pack { items: own, form: Lanes::<S>(S::f64s::splat(simd, 0.0)) });
                for (result, lanes) in results.iter_mut().zip(lanes) {
                    lanes.0.store_slice(&mut result[start..start + width]);
                }
            },
        );
    }
}

/// The items that a [`Formula`] is evaluated on: one, or one for each lane.
pub struct Pack<'a, T, Item> {
    items: [&'a Item; LANES],
    form: T,
}

impl<T: Real, Item> Pack<'_, T, Item> {
    /// A number of each item.
    #[inline(always)]
    pub fn number(&self, of: impl Fn(&Item) -> f64) -> T {
        self.form.gather(
            #[inline(always)]
            |lane| of(self.items[lane]),
        )
    }

    /// The four-vectors of a list of each item, as many as the longest list has. Shorter ones go on with zeros.
    #[inline(always)]
    pub fn list(&self, of: impl Fn(&Item) -> &[FourVector]) -> List<'_, T> {
        let mut lists: [&[FourVector]; LANES] = [&[]; LANES];
        let mut longest = 0;
        for (list, item) in lists.iter_mut().zip(self.items) {
            *list = of(item);
            longest = longest.max(list.len());
        }
        List { lists, places: 0..longest, form: self.form }
    }

    /// The first `N` numbers of a slice of each item.
    #[inline(always)]
    pub fn numbers<const N: usize>(&self, of: impl Fn(&Item) -> &[f64]) -> [T; N] {
        let mut numbers = [self.form; N];
        for (index, number) in numbers.iter_mut().enumerate() {
            *number = self.number(|item| of(item)[..N][index]);
        }
        numbers
    }

    /// The first `N` four-vectors of a slice of each item.
    #[inline(always)]
    pub fn vectors<const N: usize>(&self, of: impl Fn(&Item) -> &[FourVector]) -> [FourVector<T>; N] {
        let mut vectors = [FourVector::from([self.form; 4]); N];
        for (index, vector) in vectors.iter_mut().enumerate() {
            *vector = self.vector(|item| of(item)[..N][index]);
        }
        vectors
    }

    /// A four-vector of each item.
    #[inline(always)]
    pub fn vector(&self, of: impl Fn(&Item) -> FourVector) -> FourVector<T> {
        let mut vectors = [FourVector::ZERO; LANES];
        for (vector, item) in vectors.iter_mut().zip(self.items) {
            *vector = of(item);
        }
        in_lanes(self.form, vectors)
    }
}

#[inline(always)]
fn in_lanes<T: Real>(form: T, vectors: [FourVector; LANES]) -> FourVector<T> {
    FourVector {
        e: form.gather(|lane| vectors[lane].e),
        x: form.gather(|lane| vectors[lane].x),
        y: form.gather(|lane| vectors[lane].y),
        z: form.gather(|lane| vectors[lane].z),
    }
}

/// The iterator of [`Pack::list`].
pub struct List<'a, T> {
    lists: [&'a [FourVector]; LANES],
    places: Range<usize>,
    form: T,
}

impl<T: Real> Iterator for List<'_, T> {
    type Item = FourVector<T>;

    #[inline(always)]
    fn next(&mut self) -> Option<FourVector<T>> {
        let (place, mut vectors) = (self.places.next()?, [FourVector::ZERO; LANES]);
        for (vector, list) in vectors.iter_mut().zip(self.lists) {
            *vector = *list.get(place).unwrap_or(&FourVector::ZERO);
        }
        Some(in_lanes(self.form, vectors))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;

    struct Functions;

    impl Formula<f64, 6> for Functions {
        #[inline(always)]
        fn evaluate<T: Real>(&self, items: Pack<T, f64>) -> [T; 6] {
            let x = items.number(|&x| x);
            let (sin, cos) = x.sin_cos();
            [x.abs().ln(), x.exp(), x.atan(), sin, cos, x.abs().ln_1p()]
        }
    }

    fn arguments() -> Vec<f64> {
        (-2000..470).flat_map(|i| [1.0, -1.0].map(|sign| sign * 1.0137_f64.powi(i))).collect()
    }

    #[test]
    fn lanes_agree_with_the_standard_library() {
        Functions.for_each(
            &mut arguments(),
            |_| true,
            |x, lanes| {
                for (lane, scalar) in lanes.into_iter().zip(Functions.scalar(x)) {
                    assert_relative_eq!(lane, scalar, max_relative = 1e-15, epsilon = 0.0);
                }
            },
        );
    }

    #[test]
    fn every_instruction_set_gives_the_same_bits() {
        let best = Level::new();
        #[cfg(target_arch = "x86_64")]
        let narrower = best.as_avx2().map_or(best, Level::Avx2);
        #[cfg(not(target_arch = "x86_64"))]
        let narrower = best;
        for pack in arguments().chunks_exact(LANES) {
            let items = std::array::from_fn(|lane| &pack[lane]);
            let [widest, narrower, baseline] = [best, narrower, Level::baseline()].map(|level| {
                let mut results = [[0.0; LANES]; 6];
                evaluate_pack(level, &Functions, &items, LANES, &mut results);
                results
            });
            assert_eq!(narrower, widest);
            assert_relative_eq!(baseline.as_flattened(), widest.as_flattened(), max_relative = 1e-15);
        }
    }

    #[test]
    fn what_is_not_a_number_stays_so() {
        Functions.for_each(
            &mut [f64::NAN],
            |_| true,
            |_, results| assert!(results.iter().all(|x| x.is_nan())),
        );
        Functions.for_each(&mut [0.0], |_| true, |_, results| assert_eq!(results[0], f64::NEG_INFINITY));
        Functions.for_each(&mut [800.0], |_| true, |_, results| assert_eq!(results[1], f64::INFINITY));
    }

    #[test]
    fn only_wanted_items_are_visited() {
        let mut items: Vec<f64> = (1..=21).map(f64::from).collect();
        Functions.for_each(&mut items, |x| x % 2.0 == 1.0, |x, _| *x = 0.0);
        assert_eq!(items.iter().sum::<f64>(), 110.0);
    }
}
