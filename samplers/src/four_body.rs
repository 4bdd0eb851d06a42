use diboson_framework::Trial;
use diboson_framework::math::{Formula, FourVector, Pack, Real};

/// A map from `N` uniform numbers to four momenta, written once for scalars and for SIMD lanes.
/// It supplies the bodies of a sampler's `sample` and `sample_batch`.
pub trait FourBodyMap<const N: usize>: Sized {
    /// The momenta and their weight. Mark it `#[inline(always)]`.
    fn map<T: Real>(&self, sqrt_s: T, masses: [T; 4], unit: [T; N]) -> ([FourVector<T>; 4], T);

    /// The same after a [`kick`](diboson_framework::Draw::kick); without one it must be [`map`](Self::map).
    #[inline(always)]
    fn map_kicked<T: Real>(
        &self,
        sqrt_s: T,
        _kick: T,
        masses: [T; 4],
        unit: [T; N],
    ) -> ([FourVector<T>; 4], T) {
        self.map(sqrt_s, masses, unit)
    }

    /// [`PhaseSpaceSampler::sample`](diboson_framework::PhaseSpaceSampler::sample).
    fn map_one(&self, sqrt_s: f64, masses: &[f64], unit: &[f64], momenta: &mut [FourVector]) -> f64 {
        let (sampled, weight) =
            self.map(sqrt_s, std::array::from_fn(|i| masses[i]), std::array::from_fn(|i| unit[i]));
        momenta.copy_from_slice(&sampled);
        weight
    }

    /// [`PhaseSpaceSampler::sample_batch`](diboson_framework::PhaseSpaceSampler::sample_batch), or if `kicked`
    /// [`sample_kicked`](diboson_framework::PhaseSpaceSampler::sample_kicked).
    fn map_batch(&self, trials: &mut [Trial], kicked: bool) {
        InLanes { map: self, kicked }.for_each(trials, Trial::alive, |trial, [components @ .., weight]| {
            trial
                .draw
                .momenta
                .iter_mut()
                .zip(components.as_chunks().0)
                .for_each(|(q, &components)| *q = components.into());
            trial.weight *= weight;
        });
    }
}

struct InLanes<'a, Map, const N: usize> {
    map: &'a Map,
    kicked: bool,
}

/// The sixteen components of the momenta, and the weight.
impl<Map: FourBodyMap<N>, const N: usize> Formula<Trial, 17> for InLanes<'_, Map, N> {
    #[inline(always)]
    fn evaluate<T: Real>(&self, trials: Pack<T, Trial>) -> [T; 17] {
        let sqrt_s = trials.number(|trial| trial.draw.sqrt_s);
        let (momenta, weight) = self.map.map_kicked(
            sqrt_s,
            trials.number(|trial| if self.kicked { trial.draw.kick } else { 0.0 }),
            trials.numbers(|trial| &trial.draw.masses),
            trials.numbers(|trial| &trial.draw.unit),
        );
        let mut results = [weight; 17];
        for (components, q) in results.chunks_exact_mut(4).zip(momenta) {
            components.copy_from_slice(&q.to_array());
        }
        results
    }
}
