use diboson_framework::math::{Boost, Complex, FourVector, Real, two_body_momentum, two_body_velocity};

use crate::spinors::{Current, current};

/// Added to a component, it picks a direction for a vector that has none.
const NUDGE: f64 = 1e-100;

/// How the spins of the W bosons are summed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Spins {
    /// The square of the sum: production and decay are fully correlated.
    #[default]
    Correlated,
    /// The sum of the squares, over the three linear polarisations of each W.
    Uncorrelated,
    /// The W bosons are stable, and all their polarisations are summed.
    Undecayed,
}

impl Spins {
    /// How many squares are summed.
    #[inline(always)]
    pub(crate) fn terms(self) -> usize {
        if self == Self::Correlated { 1 } else { 9 }
    }
}

/// A W pair in its rest frame, by its masses and angles.
///
/// Amplitudes see massless fermions with the directions that the real ones have in the W rest frames.
#[derive(Clone, Copy, Debug)]
pub struct PairFrame<T = f64> {
    /// The total energy in GeV.
    pub sqrt_s: T,
    /// The masses of W⁻ and W⁺.
    pub masses: [T; 2],
    /// The direction of each fermion in its W's rest frame, along the `axes`.
    pub decays: [[T; 3]; 2],
    /// x in the scattering plane, y along (electron × W⁻), and z along the W⁻.
    axes: [FourVector<T>; 3],
}

impl<T: Real> PairFrame<T> {
    /// The frame of four fermions that are at rest together.
    #[inline(always)]
    pub fn new(q: [FourVector<T>; 4]) -> Self {
        let bosons = [q[0] + q[1], q[2] + q[3]];
        let sqrt_s = bosons[0].e + bosons[1].e;
        let flight = FourVector { x: bosons[0].x + NUDGE, ..bosons[0].with_energy(sqrt_s.constant(0.0)) };
        let z = flight * flight.momentum().recip();
        let y = FourVector::new(z.e, -z.y, z.x, z.e) * (z.x.square() + z.y.square()).sqrt().recip();
        let axes = [y.cross(z), y, z];

        let (mut masses, mut decays) = ([sqrt_s; 2], [[sqrt_s; 3]; 2]);
        for side in 0..2 {
            let (boson, fermion) = (bosons[side], q[2 * side]);
            masses[side] = boson.positive_mass();
            let along = (boson.e * fermion.dot3(z) - boson.dot3(z) * fermion.e) / masses[side];
            let at_rest = FourVector::new(z.e, fermion.dot3(axes[0]) + NUDGE, fermion.dot3(y), along);
            let direction = at_rest * at_rest.momentum().recip();
            decays[side] = [direction.x, direction.y, direction.z];
        }
        Self { sqrt_s, masses, decays, axes }
    }

    /// The frame of a pair in the x–z plane, with both fermions along the W⁻.
    #[inline(always)]
    pub fn in_plane(sqrt_s: T, masses: [T; 2], cos_theta: T) -> Self {
        let (zero, one) = (sqrt_s.constant(0.0), sqrt_s.constant(1.0));
        let sin_theta = (cos_theta.one_minus() * (cos_theta + 1.0)).at_least(0.0).sqrt();
        let (y, z) =
            (FourVector::new(zero, zero, one, zero), FourVector::new(zero, sin_theta, zero, cos_theta));
        Self { sqrt_s, masses, decays: [[zero, zero, one]; 2], axes: [y.cross(z), y, z] }
    }

    /// The cosine of the angle between the W⁻ and the electron.
    #[inline(always)]
    pub fn cos_theta(&self) -> T {
        self.axes[2].z
    }

    #[inline(always)]
    pub(crate) fn sin_theta(&self) -> T {
        (self.axes[2].x.square() + self.axes[2].y.square()).sqrt()
    }

    /// β = √λ(s, s₁, s₂)/s.
    #[inline(always)]
    pub fn beta(&self) -> T {
        two_body_velocity(self.sqrt_s, self.masses[0], self.masses[1])
    }

    #[inline(always)]
    pub(crate) fn momentum_and_energies(&self) -> (T, [T; 2]) {
        let [first, second] = self.masses;
        let momentum = two_body_momentum(self.sqrt_s, first, second);
        (
            momentum,
            [(momentum.square() + first.square()).sqrt(), (momentum.square() + second.square()).sqrt()],
        )
    }

    /// The momenta of W⁻ and W⁺.
    #[inline(always)]
    pub fn bosons(&self) -> [FourVector<T>; 2] {
        let (momentum, energies) = self.momentum_and_energies();
        let first = (self.axes[2] * momentum).with_energy(energies[0]);
        [first, first.opposite(energies[1])]
    }

    /// The vectors a and b that stand for W⁻ and W⁺ in one of the [`Spins::terms`], by their linear polarisations.
    #[inline(always)]
    pub(crate) fn components(&self, spins: Spins, term: usize) -> [[Complex<T>; 3]; 2] {
        let mut components = [[Complex::real(self.sqrt_s.constant(0.0)); 3]; 2];
        for (side, axis) in [(0, term / 3), (1, term % 3)] {
            let (mass, direction) = (self.masses[side], self.decays[side]);
            match spins {
                Spins::Correlated => {
                    let [x, y, z] = decay_current(direction);
                    components[side] = [x * mass, y * mass, z * mass];
                }
                Spins::Uncorrelated => {
                    components[side][axis].re =
                        mass * direction[axis].square().one_minus().at_least(0.0).sqrt();
                }
                Spins::Undecayed => components[side][axis].re = mass.constant(1.0),
            }
        }
        components
    }

    /// The four massless fermions.
    #[inline(always)]
    pub fn fermions(&self) -> [FourVector<T>; 4] {
        let bosons = self.bosons();
        let first = self.polarisations(bosons[0], 0).combine(self.decays[0]) * self.masses[0];
        let second = self.polarisations(bosons[1], 1).combine(self.decays[1]) * self.masses[1];
        [
            (bosons[0] + first) * 0.5,
            (bosons[0] - first) * 0.5,
            (bosons[1] + second) * 0.5,
            (bosons[1] - second) * 0.5,
        ]
    }

    /// The momenta and polarisations of the W bosons, in this frame or after a boost.
    #[inline(always)]
    pub(crate) fn bosons_with_spin(&self, boost: Option<Boost<T>>) -> SpinningPair<T> {
        let mut momenta = self.bosons();
        let mut bases = [self.polarisations(momenta[0], 0), self.polarisations(momenta[1], 1)];
        if let Some(boost) = boost {
            for (momentum, Basis(vectors)) in momenta.iter_mut().zip(&mut bases) {
                *momentum = boost.apply(*momentum);
                *vectors = [boost.apply(vectors[0]), boost.apply(vectors[1]), boost.apply(vectors[2])];
            }
        }
        SpinningPair { momenta, bases }
    }

    /// The axes, boosted from a W's rest frame: its three linear polarisations.
    #[inline(always)]
    fn polarisations(&self, boson: FourVector<T>, side: usize) -> Basis<T> {
        let [x, y, z] = self.axes;
        Basis([x, y, (z * boson.e).with_energy(boson.dot3(z)) * self.masses[side].recip()])
    }
}

#[derive(Clone, Copy)]
struct Basis<T>([FourVector<T>; 3]);

impl<T: Real> Basis<T> {
    #[inline(always)]
    fn combine(&self, components: [T; 3]) -> FourVector<T> {
        self.0[0] * components[0] + self.0[1] * components[1] + self.0[2] * components[2]
    }

    #[inline(always)]
    fn current(&self, [x, y, z]: [Complex<T>; 3]) -> Current<T> {
        current(self.combine([x.re, y.re, z.re]), self.combine([x.im, y.im, z.im]))
    }
}

/// The left-handed current of a decay with the fermion along `direction`: e_θ + i e_φ in the W's rest
/// frame, in units of its mass and up to a phase.
#[inline(always)]
pub fn decay_current<T: Real>([x, y, cos]: [T; 3]) -> [Complex<T>; 3] {
    let x = x + NUDGE;
    let sin = (x.square() + y.square()).sqrt();
    let (cos_phi, sin_phi) = (x / sin, y / sin);
    [Complex::new(cos * cos_phi, -sin_phi), Complex::new(cos * sin_phi, cos_phi), Complex::real(-sin)]
}

/// Two W bosons, ready to be contracted with an amplitude.
pub(crate) struct SpinningPair<T> {
    pub momenta: [FourVector<T>; 2],
    bases: [Basis<T>; 2],
}

impl<T: Real> SpinningPair<T> {
    /// The vectors a and b that have these [`components`](PairFrame::components).
    #[inline(always)]
    pub fn currents(&self, components: [[Complex<T>; 3]; 2]) -> [Current<T>; 2] {
        [self.bases[0].current(components[0]), self.bases[1].current(components[1])]
    }
}
