//! Directions, two-body kinematics, and ways to put momenta on new mass shells. Everything is in GeV.

use diboson_framework::Random;
use diboson_framework::math::{Boost, FourVector};
use diboson_samplers::maps::TwoBody;

/// Newton's method for a common scale converges quadratically; this only bounds a degenerate case.
const MAX_NEWTON_STEPS: usize = 60;
/// The relative error of the total energy at which Newton's method stops: a few roundings.
const ENERGY_TOLERANCE: f64 = 1e-14;

/// The direction that stands in for that of a particle at rest.
const Z_AXIS: FourVector = FourVector::new(0.0, 0.0, 0.0, 1.0);

/// A particle that is not yet in the event record.
#[derive(Clone, Copy, Debug)]
pub struct Body {
    /// The PDG code.
    pub id: i32,
    /// The mass in GeV.
    pub mass: f64,
    /// The momentum in GeV.
    pub momentum: FourVector,
}

impl Body {
    /// A particle whose momentum is still to be found.
    pub fn at_rest(id: i32, mass: f64) -> Self {
        Self { id, mass, momentum: at_rest(mass) }
    }
}

/// The momentum of `mass` at rest.
pub fn at_rest(mass: f64) -> FourVector {
    FourVector::ZERO.with_energy(mass)
}

/// The sum of the momenta.
pub fn total_momentum(bodies: &[Body]) -> FourVector {
    bodies.iter().map(|body| body.momentum).sum()
}

/// The sum of the masses.
pub fn total_mass(bodies: &[Body]) -> f64 {
    bodies.iter().map(|body| body.mass).sum()
}

/// The three-vector of `p` with the energy √(p² + m²).
pub fn on_shell(p: FourVector, mass: f64) -> FourVector {
    p.with_energy((p.dot3(p) + mass * mass).sqrt())
}

/// The unit three-vector along `p`, or the z axis if `p` is at rest.
pub fn direction(p: FourVector) -> FourVector {
    let size = p.momentum();
    if size > 0.0 { (p * size.recip()).with_energy(0.0) } else { Z_AXIS }
}

/// A uniform point (x, y) of the unit disc and its x² + y². It gives angles without trigonometry.
fn point_in_disc(random: &mut Random) -> (f64, f64, f64) {
    loop {
        let (x, y) = (2.0 * random.uniform() - 1.0, 2.0 * random.uniform() - 1.0);
        let square = x * x + y * y;
        if square < 1.0 {
            return (x, y, square);
        }
    }
}

/// The cosine and sine of a uniform angle.
pub fn azimuth(random: &mut Random) -> (f64, f64) {
    let (x, y, square) = point_in_disc(random);
    ((x * x - y * y) / square, 2.0 * x * y / square)
}

/// A number from the standard normal distribution, by Marsaglia's polar method.
pub fn gaussian(random: &mut Random) -> f64 {
    let (x, _, square) = point_in_disc(random);
    x * (-2.0 * square.ln() / square).sqrt()
}

/// A unit three-vector in a uniform direction.
pub fn isotropic(random: &mut Random) -> FourVector {
    let (x, y, square) = point_in_disc(random);
    let scale = 2.0 * (1.0 - square).sqrt();
    FourVector::new(0.0, x * scale, y * scale, 1.0 - 2.0 * square)
}

/// A three-vector with these components along and across `axis`, at a uniform azimuth.
pub fn around(axis: FourVector, along: f64, across: f64, random: &mut Random) -> FourVector {
    let (cos, sin) = azimuth(random);
    FourVector::new(0.0, across * cos, across * sin, along).rotate_z_to(axis)
}

/// Two orthogonal unit three-vectors across `axis`: the linear polarisations of a photon along it.
pub fn transverse_axes(axis: FourVector) -> [FourVector; 2] {
    [[0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0]].map(|unit| FourVector::from(unit).rotate_z_to(axis))
}

/// The vector ε^{μνρσ} a_ν b_ρ c_σ, up to the overall sign, which is orthogonal to all three.
pub fn levi_civita(a: FourVector, b: FourVector, c: FourVector) -> FourVector {
    (b.cross(c) * a.e + c.cross(a) * b.e + a.cross(b) * c.e).with_energy(a.dot3(b.cross(c)))
}

/// The momenta of two daughters of `parent`, the first along the unit vector `axis` in its rest frame.
pub fn two_body(parent: FourVector, mass: f64, daughters: [f64; 2], axis: FourVector) -> [FourVector; 2] {
    let [first, _] = TwoBody::new(mass, daughters).along([axis.x, axis.y, axis.z]);
    let first = Boost::from_rest_with_mass(parent, mass).apply(first);
    [first, parent - first]
}

/// The invariant mass of two bodies, √(m₁² + m₂² + 2 p₁·p₂).
pub fn pair_mass(first: &Body, second: &Body) -> f64 {
    (first.mass.powi(2) + second.mass.powi(2) + 2.0 * first.momentum.dot(second.momentum)).max(0.0).sqrt()
}

/// The momenta of two bodies with new masses, the same sum Q and the same axis in their rest frame:
/// p₁′ = Q E₁′/√Q² + (p₁ − Q E₁/√Q²) |p′|/|p|, with energies and momenta of that frame.
pub fn with_masses(first: &Body, second: &Body, masses: [f64; 2]) -> [FourVector; 2] {
    let (total, mass) = (first.momentum + second.momentum, pair_mass(first, second));
    let [old, new] = [[first.mass, second.mass], masses].map(|masses| TwoBody::new(mass, masses));
    let share = |decay: TwoBody<f64>| total * (decay.energies[0] / mass);
    let moved = share(new) + (first.momentum - share(old)) * (new.momentum / old.momentum);
    [moved, total - moved]
}

/// Scales three-momenta that add up to zero by one factor ξ, so that Σ √(mᵢ² + ξ² pᵢ²) = `mass`, and puts
/// each body on its mass shell. Tells whether there is such a factor.
#[must_use]
pub fn scale_to_mass(bodies: &mut [Body], mass: f64) -> bool {
    if total_mass(bodies) >= mass {
        return false;
    }
    for _ in 0..MAX_NEWTON_STEPS {
        let (mut excess, mut slope) = (-mass, 0.0);
        for body in bodies.iter_mut() {
            body.momentum = on_shell(body.momentum, body.mass);
            excess += body.momentum.e;
            slope += body.momentum.dot3(body.momentum) / body.momentum.e;
        }
        if excess.abs() < ENERGY_TOLERANCE * mass {
            return true;
        }
        bodies.iter_mut().for_each(|body| body.momentum = body.momentum * (1.0 - excess / slope));
    }
    false
}
