//! Writes a [`Program`]. It does algebra on values that are not yet known, and computes none of them twice.

use std::collections::{BTreeMap, HashMap};

use diboson_framework::math::Complex;
use num_complex::Complex64;

use crate::kinematics::Route;
use crate::legs::{Externals, Legs};
use crate::program::{Anomalous, Places, Product, Program, ScalarInput, SpinorInput, Step, VectorInput};
use crate::theory::Running;

/// The list that a value is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Kind {
    Scalar,
    Spinor,
    Vector,
}

/// A scalar, a spinor or a vector that the program will compute.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Value {
    kind: Kind,
    is_input: bool,
    /// Its place among the inputs of its kind, or among the other values.
    number: u32,
    /// How many steps, one after the other, lead to it from the inputs.
    depth: u32,
}

/// A product of two values with a real factor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Term {
    product: Product,
    /// The bits of the factor, since a float cannot be a key.
    factor: u64,
    a: Value,
    b: Value,
}

impl Term {
    pub fn new(factor: f64, product: Product, a: Value, b: Value) -> Self {
        Self { product, factor: factor.to_bits(), a, b }
    }
}

/// A value with coefficients that have not been multiplied in yet.
///
/// Putting that off pays: a photon and a Z that turn into the same pair differ only by these coefficients, which
/// are the same for all helicities. So they are added first, and the line that absorbs them sees one vector.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scaled {
    pub constant: Complex64,
    pub scalar: Option<Value>,
    pub value: Value,
}

impl Scaled {
    pub fn new(constant: impl Into<Complex64>, value: Value) -> Self {
        Self { constant: constant.into(), scalar: None, value }
    }

    pub fn times(self, constant: impl Into<Complex64>) -> Self {
        Self { constant: self.constant * constant.into(), ..self }
    }
}

/// A program in the making.
pub(crate) struct Builder {
    program: Program,
    /// Each sum that has been asked for.
    known: HashMap<Vec<Term>, Value>,
}

/// The place of `item` in `list`, to which it is added if it is new.
fn place_in<Item: PartialEq>(list: &mut Vec<Item>, item: Item) -> usize {
    list.iter().position(|known| *known == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}

fn input(kind: Kind, place: usize) -> Value {
    Value { kind, is_input: true, number: place as u32, depth: 0 }
}

pub(crate) fn complex(value: Complex64) -> Complex {
    Complex::new(value.re, value.im)
}

impl Builder {
    pub fn new(externals: Externals, running: Option<Running>) -> Self {
        let program = Program {
            externals,
            running,
            routes: Vec::new(),
            anomalous: Vec::new(),
            scalar_inputs: Vec::new(),
            spinor_inputs: Vec::new(),
            vector_inputs: Vec::new(),
            scalar_count: 0,
            spinor_count: 0,
            vector_count: 0,
            steps: Vec::new(),
        };
        Self { program, known: HashMap::new() }
    }

    pub fn scalar(&mut self, scalar: ScalarInput) -> Value {
        input(Kind::Scalar, place_in(&mut self.program.scalar_inputs, scalar))
    }

    pub fn constant(&mut self, value: Complex64) -> Value {
        self.scalar(ScalarInput::Constant(complex(value)))
    }

    pub fn spinor(&mut self, spinor: SpinorInput) -> Value {
        input(Kind::Spinor, place_in(&mut self.program.spinor_inputs, spinor))
    }

    pub fn vector(&mut self, vector: VectorInput) -> Value {
        input(Kind::Vector, place_in(&mut self.program.vector_inputs, vector))
    }

    /// The place of the momentum that flows out through `legs`.
    pub fn flow(&mut self, legs: Legs) -> usize {
        let Program { routes, externals, .. } = &mut self.program;
        routes.iter().position(|route| route.legs == legs).unwrap_or_else(|| {
            routes.push(Route { legs, scattered: externals.scattered(legs) });
            routes.len() - 1
        })
    }

    /// The product that an anomalous vertex makes of two currents.
    pub fn anomalous(&mut self, anomalous: Anomalous) -> Product {
        self.program.anomalous.push(anomalous);
        Product::Anomalous(self.program.anomalous.len() - 1)
    }

    /// One product.
    pub fn product(&mut self, product: Product, a: Value, b: Value) -> Value {
        self.sum(vec![Term::new(1.0, product, a, b)])
    }

    /// `scalar` times another, if there is one.
    pub fn multiply(&mut self, other: Option<Value>, scalar: Value) -> Value {
        other.map_or(scalar, |other| self.product(Product::Scalars, other.min(scalar), other.max(scalar)))
    }

    /// A sum of products, of which there is at least one.
    pub fn sum(&mut self, mut terms: Vec<Term>) -> Value {
        terms.sort();
        let program = &mut self.program;
        *self.known.entry(terms).or_insert_with_key(|terms| {
            let (kind, count) = match terms[0].product {
                Product::Scalars | Product::Close | Product::TwiceDot => {
                    (Kind::Scalar, &mut program.scalar_count)
                }
                Product::ScaleSpinor | Product::SlashRow(_) | Product::SlashColumn(_) => {
                    (Kind::Spinor, &mut program.spinor_count)
                }
                Product::ScaleVector
                | Product::HalfCurrent(_)
                | Product::Shift(_)
                | Product::Dual { .. }
                | Product::Anomalous(_) => (Kind::Vector, &mut program.vector_count),
            };
            *count += 1;
            let depth = 1 + terms.iter().map(|term| term.a.depth.max(term.b.depth)).max().unwrap_or(0);
            Value { kind, is_input: false, number: *count as u32 - 1, depth }
        })
    }

    /// Works out a sum of scaled values, with one multiplication for each distinct value.
    pub fn combine(&mut self, parts: &[Scaled]) -> Value {
        if let [Scaled { constant: Complex64::ONE, scalar: None, value }] = parts {
            return *value;
        }
        let mut parts = parts.to_vec();
        parts.sort_by_key(|part| part.value);
        let mut terms = Vec::new();
        for alike in parts.chunk_by(|a, b| a.value == b.value) {
            let product = match alike[0].value.kind {
                Kind::Scalar => Product::Scalars,
                Kind::Spinor => Product::ScaleSpinor,
                Kind::Vector => Product::ScaleVector,
            };
            terms.push(Term::new(1.0, product, alike[0].value, self.coefficient(alike)));
        }
        self.sum(terms)
    }

    /// The sum of the coefficients of these `parts`.
    fn coefficient(&mut self, parts: &[Scaled]) -> Value {
        match parts {
            [Scaled { constant, scalar: None, .. }] => self.constant(*constant),
            [Scaled { constant: Complex64::ONE, scalar: Some(scalar), .. }] => *scalar,
            _ => {
                let term = |part: &Scaled| {
                    let scalar = part.scalar.unwrap_or_else(|| self.constant(Complex64::ONE));
                    Term::new(1.0, Product::Scalars, scalar, self.constant(part.constant))
                };
                let terms = parts.iter().map(term).collect();
                self.sum(terms)
            }
        }
    }

    /// Where a value will be in its list. That is only settled once there are no new inputs.
    pub fn place(&self, value: Value) -> u32 {
        let inputs = match value.kind {
            _ if value.is_input => 0,
            Kind::Scalar => self.program.scalar_inputs.len(),
            Kind::Spinor => self.program.spinor_inputs.len(),
            Kind::Vector => self.program.vector_inputs.len(),
        };
        inputs as u32 + value.number
    }

    /// Gathers the terms of one depth, product and factor into a step.
    pub fn finish(self) -> Program {
        let mut steps: BTreeMap<_, Vec<(usize, Places)>> = BTreeMap::new();
        for (terms, &result) in &self.known {
            for (rank, term) in terms.iter().enumerate() {
                let places =
                    Places { result: self.place(result), a: self.place(term.a), b: self.place(term.b) };
                steps.entry((result.depth, term.product, term.factor)).or_default().push((rank, places));
            }
        }
        let mut program = self.program;
        for ((_, product, factor), mut ranked) in steps {
            // The terms of one sum are spread out, so that none has to wait for the one before.
            ranked.sort_by_key(|(rank, places)| (*rank, places.result));
            let places = ranked.into_iter().map(|(_, places)| places).collect();
            program.steps.push(Step { product, factor: f64::from_bits(factor), places });
        }
        program.scalar_count += program.scalar_inputs.len();
        program.spinor_count += program.spinor_inputs.len();
        program.vector_count += program.vector_inputs.len();
        program
    }
}
