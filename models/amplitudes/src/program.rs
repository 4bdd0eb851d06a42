//! An amplitude as a flat list of steps, and the loop that runs it.
//!
//! A program has three lists of values: scalars, spinors and vectors. Each begins with the inputs, which follow from
//! the momenta alone. All other values start at zero, and every step adds products of two values to a third.

use arrayvec::ArrayVec;
use diboson_electroweak::AnomalousVertex;
use diboson_electroweak::spinors::levi_civita;
use diboson_framework::math::{Complex, FourVector, Real};

use crate::LightCone;
use crate::algebra::{Hand, Linear, Spinor, Vector};
use crate::kinematics::{Flow, Kinematics, Route};
use crate::legs::{Beam, Externals};
use crate::theory::Running;

/// Lists up to this length live on the stack: for a small amplitude, the heap would take a good part of the time.
const ON_STACK: usize = 96;

/// A scalar that follows from the momenta. A `flow` is a place in [`Program::routes`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ScalarInput {
    Constant(Complex),
    /// 1/(q² − μ²).
    Propagator {
        flow: usize,
        pole: Complex,
    },
    /// α(q²)/(α q²).
    RunningPhoton {
        flow: usize,
    },
}

/// One half of an external spinor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SpinorInput {
    pub leg: usize,
    /// ±1, or 0 for a beam whose helicity is left open.
    pub helicity: i8,
    pub hand: Hand,
}

/// A vector that follows from the momenta.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum VectorInput {
    /// The unit vector along one of the axes t, x, y and z.
    Axis(usize),
    Polarisation {
        leg: usize,
        helicity: i8,
    },
    Momentum {
        flow: usize,
    },
    /// The first momentum less the second.
    Difference {
        flows: [usize; 2],
    },
    /// q/(q² − m²).
    FermionPropagator {
        flow: usize,
        mass: f64,
    },
    /// q over its large component, q⁺ or q⁻ as that of the beam.
    Direction {
        flow: usize,
        beam: Beam,
    },
}

/// A product of two values a and b.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Product {
    /// Two scalars.
    Scalars,
    /// A spinor times a scalar.
    ScaleSpinor,
    /// A vector times a scalar.
    ScaleVector,
    /// A row times a column.
    Close,
    /// 2 a·b of two vectors.
    TwiceDot,
    /// A row times b̸.
    SlashRow(Hand),
    /// b̸ times a column.
    SlashColumn(Hand),
    /// ½ a γ^μ b of a row and a column.
    HalfCurrent(Hand),
    /// The vector a, less the multiple of a [`VectorInput::Direction`] b that cancels its large component.
    Shift(Beam),
    /// ε^μνρσ a_ν b_ρ q_σ, with ε^0123 = −1 and the momentum q of a flow.
    Dual { flow: usize },
    /// Γ^μ of the anomalous vertex at this place in [`Program::anomalous`], for a W⁻ a and a W⁺ b.
    Anomalous(usize),
}

/// An anomalous vertex with the momenta of its W⁻ and its W⁺.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Anomalous {
    pub vertex: AnomalousVertex,
    pub flows: [usize; 2],
    pub on_shell: bool,
}

/// The places of a result and of its two factors, each in the list of its kind.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Places {
    pub result: u32,
    pub a: u32,
    pub b: u32,
}

/// Adds `factor` times the same product at many places, which mostly differ by the helicities.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub product: Product,
    pub factor: f64,
    pub places: Vec<Places>,
}

/// All that is needed to evaluate an amplitude.
#[derive(Clone, Debug)]
pub(crate) struct Program {
    pub externals: Externals,
    pub running: Option<Running>,
    pub routes: Vec<Route>,
    pub anomalous: Vec<Anomalous>,
    pub scalar_inputs: Vec<ScalarInput>,
    pub spinor_inputs: Vec<SpinorInput>,
    pub vector_inputs: Vec<VectorInput>,
    pub scalar_count: usize,
    pub spinor_count: usize,
    pub vector_count: usize,
    pub steps: Vec<Step>,
}

/// A list on the stack if it is short, and otherwise on the heap.
struct Room<Value> {
    stack: ArrayVec<Value, ON_STACK>,
    heap: Vec<Value>,
}

impl<Value: Copy> Room<Value> {
    #[inline(always)]
    fn new() -> Self {
        Self { stack: ArrayVec::new(), heap: Vec::new() }
    }

    #[inline(always)]
    fn filled(&mut self, count: usize, value: Value) -> &mut [Value] {
        if count <= ON_STACK {
            self.stack.extend(std::iter::repeat_n(value, count));
            &mut self.stack
        } else {
            self.heap.reserve_exact(count);
            self.heap.extend(std::iter::repeat_n(value, count));
            &mut self.heap
        }
    }
}

/// The values of a program at one point.
struct Values<'a, T> {
    flows: &'a [Flow<T>],
    scalars: &'a mut [Complex<T>],
    spinors: &'a mut [Spinor<T>],
    vectors: &'a mut [Vector<T>],
}

impl Program {
    /// Runs the steps for the `outgoing` momenta, and hands the scalars to `read`. A program that has left the
    /// helicities of the beams open needs those, first the one along +z.
    #[inline(always)]
    pub fn run<T: Real, Output>(
        &self,
        outgoing: &[FourVector<T>],
        beam_helicities: Option<[T; 2]>,
        read: impl FnOnce(&[Complex<T>]) -> Output,
    ) -> Output {
        let mut kinematics = Kinematics::empty(&self.externals);
        kinematics.fill(outgoing);
        let zero = outgoing[0].e.constant(0.0);
        let mut flows = Room::new();
        let nothing = LightCone { plus: zero, minus: zero, x: zero, y: zero };
        let flows = flows.filled(self.routes.len(), Flow { momentum: nothing, squared: zero });
        for (flow, &route) in flows.iter_mut().zip(&self.routes) {
            *flow = kinematics.flow(route);
        }

        let (mut scalars, mut spinors, mut vectors) = (Room::new(), Room::new(), Room::new());
        let none = Complex::real(zero);
        let mut values = Values {
            flows,
            scalars: scalars.filled(self.scalar_count, none),
            spinors: spinors.filled(self.spinor_count, Spinor { up: none, down: none }),
            vectors: vectors.filled(self.vector_count, nothing.vector()),
        };
        for (value, &input) in values.scalars.iter_mut().zip(&self.scalar_inputs) {
            *value = self.scalar(input, flows, zero);
        }
        for (value, input) in values.spinors.iter_mut().zip(&self.spinor_inputs) {
            let SpinorInput { leg, helicity, hand } = *input;
            *value = match beam_helicities {
                Some([forward, backward]) if helicity == 0 => {
                    let own = if leg == self.externals.leg_of(Beam::Forward) { forward } else { backward };
                    Spinor::by_sign(own, kinematics.spinor(leg, -1, hand), kinematics.spinor(leg, 1, hand))
                }
                _ => kinematics.spinor(leg, helicity, hand),
            };
        }
        for (value, &input) in values.vectors.iter_mut().zip(&self.vector_inputs) {
            *value = vector(input, &kinematics, flows, zero);
        }
        for step in &self.steps {
            self.take(step, zero.constant(step.factor), &mut values);
        }
        read(values.scalars)
    }

    #[inline(always)]
    fn scalar<T: Real>(&self, input: ScalarInput, flows: &[Flow<T>], zero: T) -> Complex<T> {
        match input {
            ScalarInput::Constant(value) => Complex::constant(zero, value),
            ScalarInput::Propagator { flow, pole } => {
                (Complex::real(flows[flow].squared) - Complex::constant(zero, pole)).recip()
            }
            ScalarInput::RunningPhoton { flow } => {
                let Running { alpha, reference } =
                    self.running.as_ref().expect("only then is there such an input");
                let squared = flows[flow].squared;
                Complex::real(alpha.alpha(squared) / (squared * *reference))
            }
        }
    }

    #[inline(always)]
    fn take<T: Real>(&self, step: &Step, factor: T, values: &mut Values<T>) {
        let Values { flows, scalars, spinors, vectors } = values;
        // Each product gets a loop of its own, so that no choice is left inside a loop.
        macro_rules! add {
            ($results:ident += |$a:ident in $first:ident, $b:ident in $second:ident| $product:expr) => {
                for places in &step.places {
                    let ($a, $b) = ($first[places.a as usize], $second[places.b as usize]);
                    $results[places.result as usize].add_times($product, factor);
                }
            };
        }
        use Hand::{Left, Right};
        match step.product {
            Product::Scalars => add!(scalars += |a in scalars, b in scalars| a * b),
            Product::ScaleSpinor => add!(spinors += |a in spinors, b in scalars| a.times(b)),
            Product::ScaleVector => add!(vectors += |a in vectors, b in scalars| a.times(b)),
            Product::Close => add!(scalars += |a in spinors, b in spinors| a.close(b)),
            Product::TwiceDot => add!(scalars += |a in vectors, b in vectors| a.twice_dot(b)),
            Product::SlashRow(Left) => add!(spinors += |a in spinors, b in vectors| a.slash_row(b, Left)),
            Product::SlashRow(Right) => add!(spinors += |a in spinors, b in vectors| a.slash_row(b, Right)),
            Product::SlashColumn(Left) => {
                add!(spinors += |a in spinors, b in vectors| a.slash_column(b, Left))
            }
            Product::SlashColumn(Right) => {
                add!(spinors += |a in spinors, b in vectors| a.slash_column(b, Right))
            }
            Product::HalfCurrent(Left) => {
                add!(vectors += |a in spinors, b in spinors| a.half_current(b, Left))
            }
            Product::HalfCurrent(Right) => {
                add!(vectors += |a in spinors, b in spinors| a.half_current(b, Right))
            }
            Product::Shift(Beam::Forward) => add!(vectors += |a in vectors, b in vectors| a.without_plus(b)),
            Product::Shift(Beam::Backward) => {
                add!(vectors += |a in vectors, b in vectors| a.mirrored().without_plus(b.mirrored()).mirrored());
            }
            Product::Dual { flow } => {
                let q = flows[flow].momentum.cartesian();
                add!(vectors += |a in vectors, b in vectors| Vector::from_cartesian(levi_civita(a.cartesian(), b.cartesian(), q)));
            }
            Product::Anomalous(place) => {
                let anomalous = &self.anomalous[place];
                add!(vectors += |a in vectors, b in vectors| anomalous.gamma([a, b], flows));
            }
        }
    }
}

impl Anomalous {
    #[inline(always)]
    fn gamma<T: Real>(&self, [minus, plus]: [Vector<T>; 2], flows: &[Flow<T>]) -> Vector<T> {
        let currents = [minus.cartesian(), plus.cartesian()];
        let momenta = [flows[self.flows[0]].momentum.cartesian(), flows[self.flows[1]].momentum.cartesian()];
        let mut gamma = self.vertex.on_shell(currents, momenta);
        if !self.on_shell {
            gamma = gamma
                + self.vertex.off_shell_term(currents, momenta)
                + self.vertex.longitudinal_term(currents, momenta);
        }
        Vector::from_cartesian(gamma)
    }
}

#[inline(always)]
fn vector<T: Real>(input: VectorInput, kinematics: &Kinematics<T>, flows: &[Flow<T>], zero: T) -> Vector<T> {
    match input {
        VectorInput::Axis(axis) => {
            let mut components = [Complex::real(zero); 4];
            components[axis] = Complex::real(zero.constant(1.0));
            Vector::from_cartesian(components.into())
        }
        VectorInput::Polarisation { leg, helicity } => kinematics.polarisation(leg, helicity),
        VectorInput::Momentum { flow } => flows[flow].momentum.vector(),
        VectorInput::Difference { flows: [first, second] } => {
            (flows[first].momentum + flows[second].momentum.times(zero.constant(-1.0))).vector()
        }
        VectorInput::FermionPropagator { flow, mass } => {
            let Flow { momentum, squared } = flows[flow];
            momentum.times((squared - mass * mass).recip()).vector()
        }
        VectorInput::Direction { flow, beam } => {
            let momentum = flows[flow].momentum;
            let large = if beam == Beam::Forward { momentum.plus } else { momentum.minus };
            momentum.times(large.recip()).vector()
        }
    }
}
