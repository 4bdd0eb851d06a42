//! A choice among weighted alternatives.

/// Walker's alias table: a choice in constant time and without a branch.
///
/// ```
/// let choice = diboson_framework::Choice::new(&[1.0, 0.0, 3.0]);
/// let count = |index| (0..1200).filter(|&i| choice.pick((f64::from(i) + 0.5) / 1200.0).0 == index).count();
/// assert_eq!([0, 1, 2].map(count), [300, 0, 900]);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Choice {
    /// Equal slots, each with the share of its own alternative and the alternative that has the rest.
    slots: Vec<(f64, usize)>,
}

impl Choice {
    /// The table for these `weights`, of which none is negative and one at least is positive.
    pub fn new(weights: &[f64]) -> Self {
        let scale = weights.len() as f64 / weights.iter().sum::<f64>();
        let mut slots: Vec<_> = weights.iter().map(|weight| weight * scale).zip(0..).collect();
        let (mut short, mut long): (Vec<_>, Vec<_>) =
            (0..slots.len()).partition(|&index| slots[index].0 < 1.0);
        while let (Some(filled), Some(&giver)) = (short.pop(), long.last()) {
            slots[filled].1 = giver;
            slots[giver].0 -= 1.0 - slots[filled].0;
            if slots[giver].0 < 1.0 {
                short.extend(long.pop());
            }
        }
        Self { slots }
    }

    /// The alternative that belongs to a `uniform` number, and a new uniform number from its remaining digits.
    #[inline]
    pub fn pick(&self, uniform: f64) -> (usize, f64) {
        let scaled = uniform * self.slots.len() as f64;
        let slot = (scaled as u32).min(self.slots.len() as u32 - 1);
        let ((share, other), place) = (self.slots[slot as usize], scaled - f64::from(slot));
        let (index, start, width) =
            [(other, share, 1.0 - share), (slot as usize, 0.0, share)][usize::from(place < share)];
        (index, ((place - start) / width).clamp(f64::EPSILON, 1.0 - f64::EPSILON))
    }
}
