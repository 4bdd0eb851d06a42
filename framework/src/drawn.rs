//! What a radiation kernel says about its photons.

/// A radiating charge, by its place in the [`Process`](crate::Process).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Charge {
    /// The first (0) or the second (1) beam.
    Beam(usize),
    /// One of the [`resonances`](crate::Process::resonances).
    Resonance(usize),
    /// One of the outgoing particles.
    Outgoing(usize),
}

/// The density with which a [`RadiationKernel`](crate::RadiationKernel) gives its photons, once its weight is
/// counted in.
///
/// A weight that corrects the photons must divide by this density, so it has to know it. It asks with
/// [`Setup::drawn`](crate::Setup::drawn).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Drawn {
    /// No photons.
    #[default]
    Nothing,
    /// Photons along the beams, from a structure function that needs no further correction.
    Collinear,
    /// Any number of photons from each of these dipoles, with the dipole's eikonal factor S̃ for every photon
    /// and its YFS form factor. The dipoles do not interfere.
    Dipoles(Vec<[Charge; 2]>),
    /// The kernel does not say.
    Unknown,
    /// Any number of photons in the decay of each resonance, with probabilities that add up to one. They are counted
    /// in [`Point::photons_per_decay`](crate::Point::photons_per_decay), and no afterburner may add more.
    Decays,
}

impl Drawn {
    /// The dipole of the two beams.
    pub fn beams() -> Self {
        Self::Dipoles(vec![[Charge::Beam(0), Charge::Beam(1)]])
    }

    /// The dipole of the first two resonances.
    pub fn resonances() -> Self {
        Self::Dipoles(vec![[Charge::Resonance(0), Charge::Resonance(1)]])
    }
}

/// The place of a kernel in an [`Assembly`](crate::Assembly).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Before the sampler: the photons of the beams.
    Initial,
    /// After it: the photons of the outgoing particles.
    Final,
}
