//! The Lorentz structures as numbers: spinors, propagators and vertices.
//!
//! Fermions are massless or have their masses as explicit flips of chirality, so all spinors have two components.

use num_complex::Complex64;

use super::fields::Hand;
use super::rules::Structure;

/// The upper components (E, x, y, z) of a momentum.
pub(super) type Momentum = [f64; 4];
/// A vector with upper indices, a spinor in the first two places, or a scalar in the first.
pub(super) type Wave = [Complex64; 4];

pub(super) const METRIC: [f64; 4] = [1.0, -1.0, -1.0, -1.0];
pub(super) const NO_WAVE: Wave = [Complex64::ZERO; 4];

/// The kinds of wave. An incoming fermion is a column, and an incoming antifermion a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Form {
    Scalar,
    Column,
    Row,
    Vector,
}

impl Form {
    pub fn components(self) -> usize {
        match self {
            Self::Scalar => 1,
            Self::Column | Self::Row => 2,
            Self::Vector => 4,
        }
    }

    /// A vertex with this wave in its open slot gives that `component` of the wave which leaves it.
    fn probe(self, component: usize) -> Wave {
        let sign = if self == Self::Vector { METRIC[component] } else { 1.0 };
        unit(component).map(|value| value * sign)
    }
}

pub(super) fn unit(component: usize) -> Wave {
    let mut wave = NO_WAVE;
    wave[component] = Complex64::ONE;
    wave
}

/// v_μ σ̄^μ for a left-handed spinor, and v_μ σ^μ for a right-handed one.
fn slash(v: &Wave, hand: Hand) -> [[Complex64; 2]; 2] {
    let sign = if hand == Hand::Left { 1.0 } else { -1.0 };
    let [x, y, z] = [v[1] * sign, v[2] * Complex64::new(0.0, sign), v[3] * sign];
    [[v[0] + z, x - y], [x + y, v[0] - z]]
}

/// The spinor of a lightlike momentum that flows in, or of its opposite if it flows out. Its phase is arbitrary.
pub(super) fn spinor(momentum: Momentum, hand: Hand, form: Form) -> Wave {
    // The matrix is u u†, so either of its columns is a multiple of u. The larger one has all its digits.
    let matrix = slash(&momentum.map(|x| (x * momentum[0].signum()).into()), hand.other());
    let larger = usize::from(matrix[1][1].re > matrix[0][0].re);
    let mut wave = NO_WAVE;
    for (component, row) in wave.iter_mut().zip(matrix) {
        let value = row[larger] / matrix[larger][larger].re.sqrt();
        *component = if form == Form::Row { value.conj() } else { value };
    }
    wave
}

/// A spinor after the numerator of its propagator. An antifermion runs against the arrow, which turns the `momentum`.
pub(super) fn propagated(wave: &Wave, momentum: Momentum, hand: Hand, form: Form) -> Wave {
    let matrix = slash(&momentum.map(Complex64::from), hand.other());
    let mut result = NO_WAVE;
    for (i, component) in result[..2].iter_mut().enumerate() {
        *component = if form == Form::Row {
            -(wave[0] * matrix[0][i] + wave[1] * matrix[1][i])
        } else {
            matrix[i][0] * wave[0] + matrix[i][1] * wave[1]
        };
    }
    result
}

fn dot(a: &Wave, b: &Wave) -> Complex64 {
    a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3]
}

/// The fields at a vertex, in the order of its structure. A vertex of three leaves the last place as it is made.
#[derive(Clone, Copy)]
pub(super) struct Slots {
    pub waves: [Wave; 4],
    /// They flow in.
    pub momenta: [Momentum; 4],
}

impl Slots {
    pub fn new() -> Self {
        Self { waves: [unit(0); 4], momenta: [[0.0; 4]; 4] }
    }

    /// The wave of this `form` that leaves through the slot `exit`.
    pub fn leaving(&mut self, structure: Structure, exit: usize, form: Form) -> Wave {
        let mut wave = NO_WAVE;
        for (component, value) in wave[..form.components()].iter_mut().enumerate() {
            self.waves[exit] = form.probe(component);
            *value = self.contract(structure);
        }
        wave
    }

    /// The value of a `structure`, as the headings of the table of rules give it.
    fn contract(&self, structure: Structure) -> Complex64 {
        let [w1, w2, w3, w4] = &self.waves;
        let [k1, k2, k3, _] = &self.momenta;
        let with_difference = |wave: &Wave, a: &Momentum, b: &Momentum| {
            (0..4).map(|mu| wave[mu] * (METRIC[mu] * (a[mu] - b[mu]))).sum::<Complex64>()
        };
        match structure {
            Structure::VectorFermions(hand) => {
                let [upper, lower] = slash(w1, hand).map(|row| row[0] * w3[0] + row[1] * w3[1]);
                w2[0] * upper + w2[1] * lower
            }
            Structure::ThreeVectors => {
                dot(w1, w2) * with_difference(w3, k1, k2)
                    + dot(w2, w3) * with_difference(w1, k2, k3)
                    + dot(w3, w1) * with_difference(w2, k3, k1)
            }
            Structure::FourVectors => {
                2.0 * dot(w1, w2) * dot(w3, w4) - dot(w1, w3) * dot(w2, w4) - dot(w1, w4) * dot(w2, w3)
            }
            Structure::VectorsScalars => dot(w1, w2) * w3[0] * w4[0],
            Structure::VectorScalars => with_difference(w1, k2, k3) * w2[0] * w3[0],
            Structure::VectorGhosts => with_difference(w1, k2, &[0.0; 4]) * w2[0] * w3[0],
        }
    }
}

impl Structure {
    pub fn has_momenta(self) -> bool {
        matches!(self, Self::ThreeVectors | Self::VectorScalars | Self::VectorGhosts)
    }
}
