//! From the [`Graph`] of currents to a program: the legs, the propagators and the last product.
//!
//! Every vertex is i times its rule. That i is kept with the propagator that follows, which leaves
//! −1/(q² − μ²) for a scalar, −(q̸ + m)/(q² − m²) for a fermion, and (g^μν − q^μ q^ν/μ²)/(q² − μ²) for a vector.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use diboson_framework::pdg::PHOTON;
use num_complex::Complex64;

use crate::algebra::Hand;
use crate::builder::{Builder, Scaled, Term, Value, complex};
use crate::graph::{Current, Graph};
use crate::label::{COLOURS, Label, Quarks};
use crate::legs::{Externals, Legs};
use crate::program::{Product, ScalarInput, SpinorInput, VectorInput};
use crate::{Colour, Field, Line, Order, Spin, Theory, TreeOptions};

/// A current: for each label, a sum that is not yet worked out.
pub(crate) type Parts = BTreeMap<Label, Vec<Scaled>>;

/// Writes the steps of the currents, each when it is first needed.
pub(crate) struct Compiler<'a> {
    pub theory: &'a Theory,
    pub externals: &'a Externals,
    pub graph: &'a Graph,
    pub options: &'a TreeOptions<'a>,
    pub quarks: Quarks,
    pub builder: Builder,
    /// The beams, if their helicities are left open until the program runs.
    open_legs: Legs,
    with_propagator: HashMap<Current, Rc<Parts>>,
    without_propagator: HashMap<Current, Rc<Parts>>,
}

impl<'a> Compiler<'a> {
    pub fn new(
        theory: &'a Theory,
        externals: &'a Externals,
        graph: &'a Graph,
        options: &'a TreeOptions,
        open_legs: Legs,
    ) -> Self {
        Self {
            theory,
            externals,
            graph,
            options,
            quarks: Quarks::of(externals),
            builder: Builder::new(externals.clone(), theory.running.clone()),
            open_legs,
            with_propagator: HashMap::new(),
            without_propagator: HashMap::new(),
        }
    }

    pub fn field(&self, current: Current) -> Field {
        self.theory.field(current.id).expect("the graph has only the theory's fields")
    }

    /// The amplitude for each label that has one.
    pub fn amplitudes(&mut self) -> Vec<(Label, Value)> {
        let mut sums: BTreeMap<Label, Vec<Term>> = BTreeMap::new();
        for &[branch, rest] in &self.graph.closings {
            let (with, without) = (self.current(branch), self.amputated(rest));
            let mut sides = [(branch.legs, self.values(&with)), (rest.legs, self.values(&without))];
            let (factor, product) = match self.field(branch).spin {
                Spin::Scalar => (1.0, Product::Scalars),
                Spin::Fermion => (1.0, Product::Close),
                Spin::Vector => (0.5, Product::TwiceDot),
            };
            // Of a fermion line, the row comes first.
            if branch.id < 0 {
                sides.reverse();
            }
            let [(first_legs, first), (second_legs, second)] = sides;
            let factor = factor * self.externals.fermi_sign(first_legs, second_legs);
            for &(first_label, a) in &first {
                for &(second_label, b) in &second {
                    let Some(both) = first_label.beside(second_label) else { continue };
                    let mut label = self.quarks.connect(both, first_legs, second_legs);
                    if label.order == Order::Correction {
                        label.order = Order::Leading;
                    }
                    // The two parts of a gluon do not mix.
                    if !self.quarks.has_open_end(&label, self.externals.all()) {
                        sums.entry(label).or_default().push(Term::new(factor, product, a, b));
                    }
                }
            }
        }
        sums.into_iter().map(|(label, terms)| (label, self.builder.sum(terms))).collect()
    }

    /// Works out each part of a current.
    pub fn values(&mut self, parts: &Parts) -> Vec<(Label, Value)> {
        parts.iter().map(|(&label, sum)| (label, self.builder.combine(sum))).collect()
    }

    /// A leg, or a current with its propagator.
    pub fn current(&mut self, current: Current) -> Rc<Parts> {
        if let Some(known) = self.with_propagator.get(&current) {
            return known.clone();
        }
        let parts = if current.legs.count_ones() == 1 {
            self.leg(current)
        } else {
            let parts = match current.hand {
                Some(hand) => self.fermion_line(current, hand),
                None => self.boson_line(current),
            };
            let tag = (self.options.tag)(Line { legs: current.legs, id: current.id });
            parts.into_iter().map(|(label, sum)| (Label { tag: label.tag + tag, ..label }, sum)).collect()
        };
        self.with_propagator.entry(current).or_insert(Rc::new(parts)).clone()
    }

    /// A current without its propagator.
    fn amputated(&mut self, current: Current) -> Rc<Parts> {
        if let Some(known) = self.without_propagator.get(&current) {
            return known.clone();
        }
        let parts = self.vertices(current);
        self.without_propagator.entry(current).or_insert(Rc::new(parts)).clone()
    }

    /// The wave functions of a leg.
    fn leg(&mut self, current: Current) -> Parts {
        let (leg, field) = (current.legs.trailing_zeros() as usize, self.field(current));
        let helicities = match (field.spin, current.hand) {
            _ if current.legs & self.open_legs != 0 => vec![0],
            (Spin::Scalar, _) => vec![0],
            (Spin::Vector, _) if field.mass > 0.0 => vec![-1, 0, 1],
            // A right-handed massless particle has positive helicity, and its antiparticle negative.
            (_, Some(hand)) if field.mass == 0.0 => {
                let is_particle = (field.id > 0) == (current.legs & self.externals.beams() == 0);
                vec![if is_particle == (hand == Hand::Right) { 1 } else { -1 }]
            }
            _ => vec![-1, 1],
        };
        let part = |helicity| {
            let value = match current.hand {
                Some(hand) => self.builder.spinor(SpinorInput { leg, helicity, hand }),
                None if field.spin == Spin::Scalar => self.builder.constant(Complex64::ONE),
                None if self.options.ward_leg == Some(leg) => self.momentum(current.legs),
                None => self.builder.vector(VectorInput::Polarisation { leg, helicity }),
            };
            (Label::of_leg(leg, helicity), vec![Scaled::new(1.0, value)])
        };
        helicities.into_iter().map(part).collect()
    }

    pub fn momentum(&mut self, legs: Legs) -> Value {
        let flow = self.builder.flow(legs);
        self.builder.vector(VectorInput::Momentum { flow })
    }

    /// −(q̸ + m)/(q² − m²), where q runs along the fermion's arrow.
    fn fermion_line(&mut self, current: Current, hand: Hand) -> Parts {
        let (mass, flow) = (self.field(current).mass, self.builder.flow(current.legs));
        let mut sums: BTreeMap<Label, Vec<Term>> = BTreeMap::new();
        for &source in &self.graph.sources[&current] {
            let (factor, product, propagator) = if source.hand == current.hand {
                let slash = self.builder.vector(VectorInput::FermionPropagator { flow, mass });
                if current.id > 0 {
                    (-1.0, Product::SlashRow(hand.other()), slash)
                } else {
                    (1.0, Product::SlashColumn(hand.other()), slash)
                }
            } else {
                let pole = complex((mass * mass).into());
                (-mass, Product::ScaleSpinor, self.builder.scalar(ScalarInput::Propagator { flow, pole }))
            };
            let amputated = self.amputated(source);
            for (label, value) in self.values(&amputated) {
                sums.entry(label).or_default().push(Term::new(factor, product, value, propagator));
            }
        }
        sums.into_iter()
            .map(|(label, terms)| (label, vec![Scaled::new(1.0, self.builder.sum(terms))]))
            .collect()
    }

    fn boson_line(&mut self, current: Current) -> Parts {
        let (field, legs) = (self.field(current), current.legs);
        let mut parts = Parts::clone(&self.amputated(current));
        if field.is_contact {
            return parts;
        }
        for (label, sum) in &mut parts {
            // A long sum is worked out here, once, rather than at each vertex that it goes to.
            if legs.count_ones() > 2 {
                *sum = vec![Scaled::new(1.0, self.builder.combine(sum))];
            }
            let colour = match field.colour {
                Colour::Octet if self.quarks.has_open_end(label, legs) => 0.5,
                Colour::Octet => -0.5 / COLOURS,
                _ => 1.0,
            };
            self.propagate(field, legs, colour.into(), sum);
        }

        // The derivative of a propagator in μ² is its square, with the opposite sign for a scalar.
        let unshifted = parts.clone();
        for shift in self.theory.width_shifts.iter().filter(|shift| shift.id == field.id.abs()) {
            let sign = if field.spin == Spin::Scalar { -1.0 } else { 1.0 };
            let pole_shift = Complex64::new(0.0, -field.mass * field.width * shift.relative);
            for (label, sum) in &unshifted {
                let Some(label) = label.after(shift.order) else { continue };
                let mut sum = sum.clone();
                self.propagate(field, legs, pole_shift * sign, &mut sum);
                parts.entry(label).or_default().extend(sum);
            }
        }
        parts
    }

    /// Multiplies a `sum` by the propagator of the boson that turns into `legs`, and by a `factor`.
    fn propagate(&mut self, field: Field, legs: Legs, factor: Complex64, sum: &mut Vec<Scaled>) {
        let flow = self.builder.flow(legs);
        let is_annihilation = legs == self.externals.beams() || legs == self.externals.outgoing();
        let denominator =
            self.builder.scalar(if field.id == PHOTON && self.theory.running.is_some() && !is_annihilation {
                ScalarInput::RunningPhoton { flow }
            } else {
                ScalarInput::Propagator { flow, pole: complex(field.pole()) }
            });
        if field.spin == Spin::Vector {
            self.vector_numerator(field, legs, sum);
        }
        let sign = if field.spin == Spin::Scalar { -1.0 } else { 1.0 };
        for part in sum {
            part.scalar = Some(self.builder.multiply(part.scalar, denominator));
            part.constant *= factor * sign;
        }
    }

    /// Applies the terms along q^μ of a vector boson's propagator to its current j.
    fn vector_numerator(&mut self, field: Field, legs: Legs, sum: &mut Vec<Scaled>) {
        let massless_fermions =
            self.externals.those(|field| field.spin == Spin::Fermion && field.mass == 0.0);
        let is_conserved = legs.count_ones() == 2 && legs & !massless_fermions == 0;
        if field.mass > 0.0 && !is_conserved {
            let q = self.momentum(legs);
            let projected = |part: &Scaled| Scaled {
                value: self.builder.product(Product::TwiceDot, part.value, q),
                ..*part
            };
            let projections: Vec<_> = sum.iter().map(projected).collect();
            let twice_q_dot_j = self.builder.combine(&projections);
            let pole = if field.has_real_numerator { field.mass.powi(2).into() } else { field.pole() };
            sum.push(Scaled { constant: -0.5 / pole, scalar: Some(twice_q_dot_j), value: q });
        } else if field.id == PHOTON
            && self.options.is_complete()
            && let Some(beam) = self.externals.scattered(legs)
        {
            // The current of a beam that hardly scatters is nearly parallel to q. That part cancels between the
            // diagrams, by up to twenty digits. The Ward identity allows j → j − q j⁺/q⁺, which takes it out.
            let flow = self.builder.flow(legs);
            let direction = self.builder.vector(VectorInput::Direction { flow, beam });
            for part in sum {
                part.value = self.builder.product(Product::Shift(beam), part.value, direction);
            }
        }
    }
}
