//! What each [`Rule`] makes of the currents that meet at it.

use std::collections::BTreeMap;

use diboson_electroweak::AnomalousVertex;
use num_complex::Complex64;

use crate::builder::{Scaled, Term, Value};
use crate::compiler::{Compiler, Parts};
use crate::graph::{Branching, Current, choices};
use crate::label::Label;
use crate::legs::Legs;
use crate::program::{Anomalous, Product, VectorInput};
use crate::structures::{Factor, Monomial, monomials};
use crate::{Colour, Order, Rule, Spin, Vertex};

/// The bosons that one fermion current absorbs, by the label of the result and by that current.
type Absorbed = BTreeMap<(Label, Value, Product), Bosons>;

/// The sum of some bosons, each with its coupling.
#[derive(Default)]
struct Bosons {
    fermi_sign: f64,
    sum: Vec<Scaled>,
}

/// The coupling of a vertex of fermions, for one chirality.
#[derive(Clone, Copy)]
struct Coupling {
    value: Complex64,
    order: Order,
}

/// What a vertex of bosons does with its currents.
enum Structure {
    Sum(Vec<Monomial>),
    Anomalous(Complex64, Product),
}

/// A vertex of bosons, for one part of each of its currents.
struct Meeting<'a> {
    /// The legs behind each field.
    legs: &'a [Legs],
    /// The current at each field, and `None` at the one that is being made.
    values: Vec<Option<Value>>,
    /// The product of the scalar currents.
    scalars: Option<Value>,
}

impl Compiler<'_> {
    /// The sum of all vertices that make a `current`.
    pub fn vertices(&mut self, current: Current) -> Parts {
        let (mut parts, mut absorbed) = (Parts::new(), Absorbed::new());
        for branching in &self.graph.branchings[&current] {
            let Vertex { rule, order, .. } = self.theory.vertices[branching.vertex];
            let (Rule::VectorFermions(couplings) | Rule::ScalarFermions(couplings)) = rule else {
                self.join_bosons(current, branching, &mut parts);
                continue;
            };
            // The coupling is named after the chirality of the column.
            let hand = branching.branches[2].unwrap_or(current).hand.expect("a fermion has one");
            let coupling = Coupling { value: couplings[hand as usize], order };
            let is_vector = matches!(rule, Rule::VectorFermions(_));
            let or_scaled = |slash| if is_vector { slash } else { Product::ScaleSpinor };
            match branching.branches[..] {
                [None, Some(row), Some(column)] => {
                    let (product, factor) =
                        if is_vector { (Product::HalfCurrent(hand), 2.0) } else { (Product::Close, 1.0) };
                    self.annihilate(
                        current,
                        [row, column],
                        product,
                        Coupling { value: coupling.value * factor, order },
                        &mut parts,
                    );
                }
                [Some(boson), Some(row), None] => {
                    self.absorb(row, boson, or_scaled(Product::SlashRow(hand)), coupling, &mut absorbed);
                }
                [Some(boson), None, Some(column)] => {
                    self.absorb(
                        column,
                        boson,
                        or_scaled(Product::SlashColumn(hand)),
                        coupling,
                        &mut absorbed,
                    );
                }
                _ => unreachable!("one of the three fields is open"),
            }
        }

        let mut sums: BTreeMap<Label, Vec<Term>> = BTreeMap::new();
        for ((label, spinor, product), Bosons { fermi_sign, sum }) in absorbed {
            let bosons = self.builder.combine(&sum);
            sums.entry(label).or_default().push(Term::new(fermi_sign, product, spinor, bosons));
        }
        for (label, terms) in sums {
            parts.insert(label, vec![Scaled::new(1.0, self.builder.sum(terms))]);
        }
        parts
    }

    /// A row and a column make a `boson`.
    fn annihilate(
        &mut self,
        boson: Current,
        [row, column]: [Current; 2],
        product: Product,
        Coupling { value, order }: Coupling,
        parts: &mut Parts,
    ) {
        let coupling = value * self.externals.fermi_sign(row.legs, column.legs);
        let is_octet = self.field(boson).colour == Colour::Octet;
        let columns = self.current_values(column);
        for (row_label, a) in self.current_values(row) {
            for &(column_label, b) in &columns {
                let Some(open) = row_label.beside(column_label).and_then(|both| both.after(order)) else {
                    continue;
                };
                let part = Scaled::new(coupling, self.builder.product(product, a, b));
                parts.entry(self.quarks.connect(open, row.legs, column.legs)).or_default().push(part);
                if is_octet {
                    parts.entry(open).or_default().push(part);
                }
            }
        }
    }

    /// A `fermion` and a `boson` make a fermion.
    fn absorb(
        &mut self,
        fermion: Current,
        boson: Current,
        product: Product,
        Coupling { value: coupling, order }: Coupling,
        absorbed: &mut Absorbed,
    ) {
        let fermi_sign = self.externals.fermi_sign(fermion.legs, boson.legs);
        let bosons = self.current(boson);
        for (fermion_label, spinor) in self.current_values(fermion) {
            for (&boson_label, sum) in bosons.iter() {
                let Some(both) = fermion_label.beside(boson_label).and_then(|both| both.after(order)) else {
                    continue;
                };
                let label = self.quarks.connect(both, fermion.legs, boson.legs);
                let entry = absorbed.entry((label, spinor, product)).or_default();
                entry.fermi_sign = fermi_sign;
                entry.sum.extend(sum.iter().map(|part| part.times(coupling)));
            }
        }
    }

    fn current_values(&mut self, current: Current) -> Vec<(Label, Value)> {
        let parts = self.current(current);
        self.values(&parts)
    }

    /// Two or three bosons make a `boson`.
    fn join_bosons(&mut self, boson: Current, Branching { vertex, branches }: &Branching, parts: &mut Parts) {
        let outside = self.externals.all() ^ boson.legs;
        let legs: Vec<Legs> =
            branches.iter().map(|branch| branch.map_or(outside, |branch| branch.legs)).collect();
        let (mut sign, mut earlier) = (1.0, 0);
        for branch in branches.iter().flatten() {
            sign *= self.externals.fermi_sign(earlier, branch.legs);
            earlier |= branch.legs;
        }

        let Vertex { rule, order, .. } = self.theory.vertices[*vertex];
        let structure = match rule {
            // Γ has the sign opposite to that of the rule for three vectors.
            Rule::Anomalous(coupling, vertex) => {
                Structure::Anomalous(-coupling, self.anomalous_product(vertex, &legs))
            }
            _ => Structure::Sum(monomials(rule)),
        };
        let lists: Vec<_> = branches.iter().flatten().map(|&branch| self.current_values(branch)).collect();
        for chosen in choices(lists) {
            let of_vertex = Label { order, ..Label::default() };
            let Some(label) = chosen.iter().try_fold(of_vertex, |label, &(other, _)| label.beside(other))
            else {
                continue;
            };
            let mut chosen = chosen.into_iter().map(|(_, value)| value);
            let mut meeting = Meeting { legs: &legs, values: Vec::new(), scalars: None };
            for branch in branches {
                let value = branch.and_then(|_| chosen.next());
                if branch.is_some_and(|branch| self.field(branch).spin == Spin::Scalar) {
                    meeting.scalars = value.map(|value| self.builder.multiply(meeting.scalars, value));
                }
                meeting.values.push(value);
            }
            let (coupling, sum) = match &structure {
                Structure::Sum(terms) => {
                    (Complex64::ONE, terms.iter().map(|term| self.contract(term, &meeting)).collect())
                }
                Structure::Anomalous(coupling, gamma) => (*coupling, self.anomalous(*gamma, &meeting)),
            };
            parts.entry(label).or_default().extend(sum.into_iter().map(|part| part.times(coupling * sign)));
        }
    }

    /// The value of a `factor`, unless it is the field that is being made. What that lacks goes into the `number`.
    ///
    /// A momentum k flows in, and so is the opposite of that of the legs behind it.
    fn factor(&mut self, factor: Factor, meeting: &Meeting, number: &mut Complex64) -> Option<Value> {
        match factor {
            Factor::Field(slot) => meeting.values[slot],
            Factor::Momentum(slot) => {
                *number = -*number;
                Some(self.momentum(meeting.legs[slot]))
            }
            Factor::Momenta(i, j) => {
                let flows = [j, i].map(|slot| self.builder.flow(meeting.legs[slot]));
                Some(self.builder.vector(VectorInput::Difference { flows }))
            }
        }
    }

    /// Puts the currents into a `term`. The product that holds the open field gives its direction.
    fn contract(&mut self, term: &Monomial, meeting: &Meeting) -> Scaled {
        let mut number = term.number;
        let mut pairs = Vec::new();
        for factors in &term.products {
            pairs.push(factors.map(|factor| self.factor(factor, meeting, &mut number)));
        }
        if let Some((factors, slot)) = term.epsilon {
            let mut vectors = factors.map(|factor| self.factor(factor, meeting, &mut number));
            // A cyclic shift keeps the sign, and takes the open field to the front.
            let open = vectors.iter().position(Option::is_none).unwrap_or(0);
            vectors.rotate_left(open);
            let [first, Some(second), Some(third)] = vectors else { unreachable!("one field is open") };
            let dual = Product::Dual { flow: self.builder.flow(meeting.legs[slot]) };
            pairs.push([first, Some(self.builder.product(dual, second, third))]);
            number = -number;
        }

        let (mut scalar, mut direction) = (meeting.scalars, None);
        for pair in pairs {
            match pair {
                [Some(a), Some(b)] => {
                    let twice = self.builder.product(Product::TwiceDot, a, b);
                    scalar = Some(self.builder.multiply(scalar, twice));
                    number /= 2.0;
                }
                [a, b] => direction = a.or(b),
            }
        }
        match direction {
            Some(value) => Scaled { constant: number, scalar, value },
            None => Scaled::new(number, scalar.expect("a vertex has other fields")),
        }
    }

    /// An incoming W⁺ is an outgoing W⁻, so the second and the third field are those of Γ, in its order.
    fn anomalous_product(&mut self, vertex: AnomalousVertex, legs: &[Legs]) -> Product {
        let flows = [legs[1], legs[2]].map(|legs| self.builder.flow(legs));
        self.builder.anomalous(Anomalous { vertex, flows, on_shell: self.options.on_shell_form_factors })
    }

    /// Γ^μ leaves the index of the neutral boson open. To leave that of a W open, each axis in turn stands in for it.
    fn anomalous(&mut self, gamma: Product, meeting: &Meeting) -> Vec<Scaled> {
        let (neutral, minus, plus) = match meeting.values[..] {
            [None, Some(minus), Some(plus)] => {
                return vec![Scaled::new(1.0, self.builder.product(gamma, minus, plus))];
            }
            [Some(neutral), minus, plus] => (neutral, minus, plus),
            _ => unreachable!("one of the three fields is open"),
        };
        let component = |(axis, metric): (usize, f64)| {
            let unit = self.builder.vector(VectorInput::Axis(axis));
            let vertex = self.builder.product(gamma, minus.unwrap_or(unit), plus.unwrap_or(unit));
            let twice = self.builder.product(Product::TwiceDot, vertex, neutral);
            Scaled { constant: (metric / 2.0).into(), scalar: Some(twice), value: unit }
        };
        [1.0, -1.0, -1.0, -1.0].into_iter().enumerate().map(component).collect()
    }
}
