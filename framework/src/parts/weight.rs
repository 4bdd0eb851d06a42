use std::fmt::Debug;

use dyn_clone::DynClone;

use crate::math::Formula;
use crate::{Point, Result, Setup, Trial};

/// A factor of the cross section: a pure function of the point and of the part's parameters.
///
/// A part may also offer named alternatives to its factor, such as lower orders. Each becomes a parallel
/// weight of the event.
///
/// ```
/// use diboson_framework::math::FourVector;
/// use diboson_framework::{Point, Weight};
///
/// /// Rejects events with a photon above an energy in GeV.
/// #[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
/// struct PhotonVeto {
///     energy: f64,
/// }
///
/// #[typetag::serde(name = "photon-veto")]
/// impl Weight for PhotonVeto {
///     fn factor(&self, point: &Point) -> f64 {
///         if point.photons().any(|k| k.e > self.energy) { 0.0 } else { 1.0 }
///     }
/// }
///
/// let veto: Box<dyn Weight> = toml::from_str("type = 'photon-veto'\nenergy = 5.0")?;
/// let mut point = Point::new(200.0, 0.0);
/// assert_eq!(veto.factor(&point), 1.0);
/// point.initial_photons.push(FourVector::new(8.0, 0.0, 0.0, 8.0));
/// assert_eq!(veto.factor(&point), 0.0);
/// # Ok::<(), toml::de::Error>(())
/// ```
#[typetag::serde(tag = "type")]
pub trait Weight: DynClone + Debug + Send + Sync {
    /// The factor at `point`.
    fn factor(&self, point: &Point) -> f64;

    /// Checks the options and takes what the part needs from `setup`, once before the run.
    fn prepare(&mut self, _setup: &mut Setup) -> Result<()> {
        Ok(())
    }

    /// Multiplies the weight of every live trial by its factor.
    fn weigh_batch(&self, trials: &mut [Trial]) {
        for trial in trials.iter_mut().filter(|trial| trial.alive()) {
            trial.weight *= self.factor(&trial.point);
        }
    }

    /// The names of the alternatives, without blanks or any of `[ ] / \ : #`.
    fn alternative_names(&self) -> Vec<String> {
        Vec::new()
    }

    /// Fills `ratios` with each alternative over the factor, at a point where the factor is not zero.
    fn alternatives(&self, _point: &Point, _ratios: &mut [f64]) {}

    /// The alternatives of every live trial. `ratios` has a row of one number a name for each trial.
    fn alternatives_batch(&self, trials: &mut [Trial], ratios: &mut [f64]) {
        let width = ratios.len() / trials.len();
        for (trial, row) in trials.iter().zip(ratios.chunks_mut(width)).filter(|(trial, _)| trial.alive()) {
            self.alternatives(&trial.point, row);
        }
    }
}

dyn_clone::clone_trait_object!(Weight);

/// [`Weight::weigh_batch`] in SIMD packs, for a factor that is written as a [`Formula`].
pub fn weigh_in_lanes(factor: &impl Formula<Point>, trials: &mut [Trial]) {
    factor.for_each(trials, Trial::alive, |trial, [factor]| trial.weight *= factor);
}
