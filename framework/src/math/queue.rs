use super::Formula;
use super::lanes::LANES;

/// Fills SIMD packs with items that come in any number, such as the photons of many events.
///
/// ```
/// use diboson_framework::math::{Formula, Pack, Queue, Real};
///
/// struct Root;
///
/// impl Formula<f64> for Root {
///     #[inline(always)]
///     fn evaluate<T: Real>(&self, items: Pack<T, f64>) -> [T; 1] {
///         [items.number(|&x| x).sqrt()]
///     }
/// }
///
/// let (mut queue, mut sum) = (Queue::new(&Root), 0.0);
/// for n in 1..=10 {
///     queue.push(f64::from(n * n), |_, [root]| sum += root);
/// }
/// queue.finish(|_, [root]| sum += root);
/// assert_eq!(sum, 55.0);
/// ```
pub struct Queue<'a, F, Item, const N: usize> {
    formula: &'a F,
    items: [Item; LANES],
    waiting: usize,
}

impl<'a, F: Formula<Item, N>, Item: Copy + Default, const N: usize> Queue<'a, F, Item, N> {
    /// An empty queue for `formula`.
    pub fn new(formula: &'a F) -> Self {
        Self { formula, items: [Item::default(); LANES], waiting: 0 }
    }

    /// Adds `item`. If that fills the pack, `store` gets its items in their order, each with its result.
    #[inline(always)]
    pub fn push(&mut self, item: Item, store: impl FnMut(&Item, [f64; N])) {
        self.items[self.waiting % LANES] = item;
        self.waiting += 1;
        if self.waiting == LANES {
            self.finish(store);
        }
    }

    /// Hands the items that still wait to `store`.
    #[inline(never)]
    pub fn finish(&mut self, mut store: impl FnMut(&Item, [f64; N])) {
        let waiting = &mut self.items[..std::mem::take(&mut self.waiting)];
        self.formula.for_each(waiting, |_| true, |item, results| store(item, results));
    }
}
