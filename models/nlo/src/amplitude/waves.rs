//! The momenta and the tree waves of one point.

use std::array::from_fn;

use diboson_framework::math::FourVector;
use diboson_loops::complex::Leg;
use num_complex::Complex64;

use super::branches::{Legs, Shape};
use super::lorentz::{Form, METRIC, Momentum, Slots, Wave, propagated, spinor};

/// The polarisation of an external vector boson. It is transverse to the decay of a boson at rest along z.
const POLARISATION: [f64; 4] = [0.0, 1.0, 0.0, 0.0];

/// The value of a [`Shape`].
#[derive(Clone, Copy)]
pub(super) struct Shaped {
    pub wave: Wave,
    pub legs: Legs,
}

pub(super) struct Waves<'a> {
    legs: &'a [Leg],
    /// The sum of the momenta for each set of legs.
    sums: Vec<Momentum>,
    pub of_shapes: Vec<Shaped>,
}

impl<'a> Waves<'a> {
    /// Each of the `shapes` must stand after its children.
    pub fn new(legs: &'a [Leg], shapes: &[Shape]) -> Self {
        let mut sums = vec![[0.0; 4]];
        for momentum in legs.iter().map(|leg| leg.momentum.to_array()) {
            sums.extend(sums.clone().into_iter().map(|sum| from_fn(|mu| sum[mu] + momentum[mu])));
        }
        let mut waves = Self { legs, sums, of_shapes: Vec::with_capacity(shapes.len()) };
        for shape in shapes {
            waves.of_shapes.push(waves.evaluate(shape));
        }
        waves
    }

    pub fn momentum(&self, legs: Legs) -> Momentum {
        self.sums[usize::from(legs)]
    }

    /// The square of the momentum of some `legs`, from the side that has fewer.
    pub fn square(&self, legs: Legs) -> f64 {
        let others = (self.sums.len() - 1) as Legs ^ legs;
        let fewer = if others.count_ones() < legs.count_ones() { others } else { legs };
        let chosen = self.legs.iter().enumerate().filter(|(leg, _)| fewer >> leg & 1 == 1);
        let mut sum = FourVector::default();
        let mut square = 0.0;
        for (_, leg) in chosen {
            square += leg.mass2 + 2.0 * sum.dot(leg.momentum);
            sum += leg.momentum;
        }
        square
    }

    fn evaluate(&self, shape: &Shape) -> Shaped {
        match *shape {
            Shape::Leg { leg, form, hand } => {
                let legs = 1 << leg;
                let wave = match hand {
                    Some(hand) => spinor(self.momentum(legs), hand, form),
                    None => POLARISATION.map(Complex64::from),
                };
                Shaped { wave, legs }
            }
            Shape::Vertex { structure, children, slots, form } => {
                let children = children.map(|child| self.of_shapes[child]);
                let legs = children[0].legs | children[1].legs;
                let mut vertex = Slots::new();
                for (slot, child) in slots.into_iter().zip(children) {
                    vertex.waves[slot] = child.wave;
                    vertex.momenta[slot] = self.momentum(child.legs);
                }
                vertex.momenta[slots[2]] = self.momentum(legs).map(|x| -x);
                Shaped { wave: vertex.leaving(structure, slots[2], form), legs }
            }
            Shape::Propagated { child, form, hand } => {
                let Shaped { wave, legs } = self.of_shapes[child];
                Shaped { wave: propagated(&wave, self.momentum(legs), hand, form), legs }
            }
        }
    }

    /// The number that two `shapes` of this `form` make when their open ends are joined.
    pub fn joined(&self, shapes: [usize; 2], form: Form) -> Complex64 {
        let [first, second] = shapes.map(|shape| self.of_shapes[shape].wave);
        let sign = |component: usize| if form == Form::Vector { METRIC[component] } else { 1.0 };
        (0..form.components()).map(|component| first[component] * second[component] * sign(component)).sum()
    }
}
