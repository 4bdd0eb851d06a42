//! A point of phase space: all that a weight may depend on.

use std::borrow::Borrow;

use crate::math::FourVector;
use crate::parts::Memory;

/// The hard process and its photons, in the centre-of-mass frame of the beams.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// The beam momenta, the first along +z.
    pub beams: [FourVector; 2],
    /// The rapidity of this frame in the laboratory, if the beams' energies differ there.
    pub rapidity: f64,
    /// The index of the flavours in [`Process::final_states`](crate::Process::final_states).
    pub final_state: usize,
    /// The outgoing momenta, without the photons.
    pub outgoing: Vec<FourVector>,
    /// The photons that the beams radiated.
    pub initial_photons: Vec<FourVector>,
    /// The photons that the outgoing particles radiated.
    pub final_photons: Vec<FourVector>,
    /// If the `final_photons` come from the decays of the resonances: how many from each, in their order.
    pub photons_per_decay: Vec<usize>,
    /// The same event without photons, as the [`Reducer`](crate::Reducer)s left it.
    pub reduced: Reduced,
}

/// Kinematics without photons, on which an amplitude is defined: a rest frame with the beams along z.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Reduced {
    /// The total energy in GeV.
    pub sqrt_s: f64,
    /// The outgoing momenta.
    pub outgoing: Vec<FourVector>,
}

impl Point {
    /// Two beams of particles of mass `beam_mass` that meet with the energy `sqrt_s`, and nothing else yet.
    pub fn new(sqrt_s: f64, beam_mass: f64) -> Self {
        let mut point = Self::default();
        point.set_beams([sqrt_s / 2.0; 2], beam_mass);
        point
    }

    /// Lets beams meet head-on that have these `energies` in the laboratory, with √s = 2√(E₁E₂).
    #[inline]
    pub fn set_beams(&mut self, [first, second]: [f64; 2], beam_mass: f64) {
        let energy;
        (energy, self.rapidity) = if first == second {
            (first, 0.0)
        } else {
            ((first * second).sqrt(), (first / second).ln() / 2.0)
        };
        let beam = FourVector::new(energy, 0.0, 0.0, ((energy - beam_mass) * (energy + beam_mass)).sqrt());
        self.beams = [beam, beam.opposite(energy)];
    }

    /// The collision energy √s in GeV.
    #[inline]
    pub fn sqrt_s(&self) -> f64 {
        self.beams[0].e + self.beams[1].e
    }

    /// P′, the momentum that the beams have left after radiating.
    #[inline]
    pub fn after_initial_radiation(&self) -> FourVector {
        self.beams[0] + self.beams[1] - self.initial_photons.iter().sum()
    }

    /// All photons, those of the beams first.
    #[inline]
    pub fn photons(&self) -> impl Iterator<Item = FourVector> + Clone {
        self.initial_photons.iter().chain(&self.final_photons).copied()
    }

    /// The map from the frame of this point to the laboratory.
    #[inline]
    pub fn to_laboratory(&self) -> impl Fn(FourVector) -> FourVector + use<> {
        let (cosh, sinh) =
            if self.rapidity == 0.0 { (1.0, 0.0) } else { (self.rapidity.cosh(), self.rapidity.sinh()) };
        move |p| FourVector::new(cosh * p.e + sinh * p.z, p.x, p.y, sinh * p.e + cosh * p.z)
    }

    /// Becomes a copy of `other` without allocating anew.
    pub fn copy_from(&mut self, other: &Self) {
        (self.beams, self.final_state, self.reduced.sqrt_s) =
            (other.beams, other.final_state, other.reduced.sqrt_s);
        self.rapidity = other.rapidity;
        replace(&mut self.outgoing, &other.outgoing);
        replace(&mut self.initial_photons, &other.initial_photons);
        replace(&mut self.final_photons, &other.final_photons);
        replace(&mut self.photons_per_decay, &other.photons_per_decay);
        replace(&mut self.reduced.outgoing, &other.reduced.outgoing);
    }
}

/// Copies a few items, for which a call of `memcpy` would take longer.
#[inline]
pub(crate) fn replace<T: Copy>(own: &mut Vec<T>, items: &[T]) {
    own.clear();
    items.iter().for_each(|&item| own.push(item));
}

/// A point with its weight so far. The batch methods of the parts work on slices of these, and pass over
/// the ones that are no longer [`alive`](Trial::alive).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Trial {
    /// The point.
    pub point: Point,
    /// The product of all factors so far.
    pub weight: f64,
    /// The coordinates in the unit hypercube for the kernel whose turn it is.
    pub radiation_unit: Vec<f64>,
    /// What the sampler is given and what it returns.
    pub draw: Draw,
    /// The [`Shared`](crate::Shared) factors that are known at the reduced point.
    pub(crate) memory: Memory,
}

/// The arguments of one call of a [`PhaseSpaceSampler`](crate::PhaseSpaceSampler).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Draw {
    /// The energy to share out, in GeV.
    pub sqrt_s: f64,
    /// The transverse momentum in GeV that the beams' kernel has foretold for its hardest photon, or zero. It is
    /// only a hint for [`sample_kicked`](crate::PhaseSpaceSampler::sample_kicked).
    pub kick: f64,
    /// The outgoing masses.
    pub masses: Vec<f64>,
    /// The coordinates in the unit hypercube.
    pub unit: Vec<f64>,
    /// The outgoing momenta in their common rest frame.
    pub momenta: Vec<FourVector>,
}

impl Trial {
    /// A trial at `point`, with weight one.
    pub fn new(point: Point) -> Self {
        Self { point, weight: 1.0, ..Self::default() }
    }

    /// Whether the weight is not zero. Otherwise the point may be incomplete.
    #[inline]
    pub fn alive(&self) -> bool {
        self.weight != 0.0
    }
}

impl Borrow<Point> for Trial {
    #[inline]
    fn borrow(&self) -> &Point {
        &self.point
    }
}
