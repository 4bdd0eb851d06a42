//! Operators of dimension six: the table `data/smeft.txt`, with numbers for its symbols.

use num_complex::Complex64;

use crate::standard_model::Context;
use crate::table::{entries_of, evaluate};
use crate::{Field, Order, Spin, StandardModel, Theory, Vertex};

pub(crate) const SMEFT: &str = include_str!("../data/smeft.txt");
/// The names that the table has for the lines inside its vertices of four fields.
const CONTACTS: [&str; 8] = ["XZ", "XW+", "XW-", "XL", "XR", "X3", "X+", "X-"];
/// Their codes follow each other from this one on, in the range that the PDG leaves to programs.
const FIRST_CONTACT: i32 = 9_900_001;

/// The Wilson coefficients c/Λ² in GeV⁻², in the order of their [`NAMES`](Self::NAMES).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Coefficients([f64; Self::NAMES.len()]);

impl Coefficients {
    /// The operators of the Warsaw basis that e⁺e⁻ → 4 fermions has, with the flavour symmetry U(3)⁵.
    pub const NAMES: [&'static str; 29] = [
        "cW", "cWtil", "cHW", "cHWtil", "cHB", "cHBtil", "cHWB", "cHWBtil", "cHbox", "cHD", "cHl1", "cHl3",
        "cHe", "cHq1", "cHq3", "cHu", "cHd", "cdH", "cll", "cll1", "clq1", "clq3", "cee", "ceu", "ced",
        "cle", "clu", "cld", "cqe",
    ];

    /// Those that have the `value` of each name.
    pub fn new(value: impl Fn(&str) -> f64) -> Self {
        Self(Self::NAMES.map(value))
    }
}

impl StandardModel {
    /// Adds to a `theory` the vertices that are linear in the `coefficients`, with this `order`. Those of a boson
    /// that it lacks are left out. Its fields must have the signs of [`theory`](Self::theory), and its quarks must not
    /// mix yet.
    pub fn add_operators(&self, theory: &mut Theory, coefficients: &Coefficients, order: Order) {
        let contexts = self.contexts_of_operators(theory, coefficients);
        let (mut corrections, mut sources) = (Vec::new(), Vec::new());
        for entry in entries_of(SMEFT).iter().filter(|entry| entry.structure != "definitions") {
            for context in &contexts {
                let Some((fields, rule)) = context.vertex(entry) else { continue };
                if entry.couplings.iter().all(|coupling| context.value(coupling) == Complex64::ZERO) {
                    continue;
                }
                if fields[0] >= FIRST_CONTACT {
                    sources.push(Vertex { fields, rule, order: Order::Leading });
                } else {
                    corrections.push(Vertex { fields, rule, order });
                }
            }
        }

        // A contact line comes into the theory with the first correction that needs it.
        for id in corrections.iter().map(|vertex| -vertex.fields[0]).filter(|&id| id >= FIRST_CONTACT) {
            if theory.field(id).is_err() {
                theory.fields.push(Field {
                    antiparticle: -id,
                    is_contact: true,
                    ..Field::boson(id, Spin::Vector, 0.0, 0.0)
                });
                theory.vertices.extend(sources.iter().filter(|source| source.fields[0] == id).cloned());
            }
        }
        theory.vertices.extend(corrections);
    }

    /// The [`contexts`](Self::contexts) with the contact lines, the coefficients and the table's definitions.
    pub(crate) fn contexts_of_operators(&self, theory: &Theory, coefficients: &Coefficients) -> Vec<Context> {
        let mut symbols = self.symbols();
        let vacuum = evaluate("2*mw*sw/e", &symbols);
        symbols.push(("v", vacuum));
        symbols
            .extend(Coefficients::NAMES.into_iter().zip(coefficients.0.map(|value| vacuum * vacuum * value)));

        let mut contexts = self.contexts(&symbols, theory);
        let mut definitions = entries_of(SMEFT);
        definitions.retain(|entry| entry.structure == "definitions");
        for context in &mut contexts {
            context.fields.extend(CONTACTS.into_iter().zip(FIRST_CONTACT..));
            for definition in &definitions {
                let value = context.value(definition.couplings[0]);
                context.symbols.push((definition.fields[0], value));
            }
        }
        contexts
    }
}
