//! Feynman rules as a table of fields and vertices.

use diboson_electroweak::{AnomalousVertex, RunningAlpha};
use diboson_framework::pdg::{DOUBLETS, is_quark};
use diboson_framework::{Error, Result};
use num_complex::Complex64;

/// The spin of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spin {
    /// Spin 0, with the propagator i/(q² − μ²).
    Scalar,
    /// A Dirac fermion, with i (q̸ + m)/(q² − m²). The particle has the positive code.
    Fermion,
    /// Spin 1, with −i (g^μν − q^μ q^ν/μ²)/(q² − μ²): the unitary gauge. Without a mass, −i g^μν/q².
    Vector,
}

/// How a field transforms under the SU(3) of colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Colour {
    /// Not at all.
    Singlet,
    /// As a quark or an antiquark.
    Triplet,
    /// As a gluon. Its vertices with quarks carry a generator Tᵃ.
    Octet,
}

/// A particle and its antiparticle.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Field {
    /// The PDG code.
    pub id: i32,
    /// The code of the antiparticle, which may be the same.
    pub antiparticle: i32,
    /// The spin.
    pub spin: Spin,
    /// The colour.
    pub colour: Colour,
    /// M in GeV.
    pub mass: f64,
    /// Γ in GeV. The propagators of a boson have μ² = M² − iMΓ at every q², and a fermion must have no width.
    pub width: f64,
    /// Whether a vector has the real M² below q^μ q^ν. For a charged one, that breaks the Ward identity.
    pub has_real_numerator: bool,
    /// Whether it is no particle, and only joins two halves of a vertex of four fields. Its propagator is i g^μν.
    pub is_contact: bool,
}

impl Field {
    /// A colourless boson that is its own antiparticle.
    pub fn boson(id: i32, spin: Spin, mass: f64, width: f64) -> Self {
        Self {
            id,
            antiparticle: id,
            spin,
            colour: Colour::Singlet,
            mass,
            width,
            has_real_numerator: false,
            is_contact: false,
        }
    }

    /// A fermion, which has colour if its code is a quark's.
    pub fn fermion(id: i32, mass: f64) -> Self {
        let colour = if is_quark(id) { Colour::Triplet } else { Colour::Singlet };
        Self { antiparticle: -id, colour, ..Self::boson(id, Spin::Fermion, mass, 0.0) }
    }

    /// μ² = M² − iMΓ.
    pub(crate) fn pole(&self) -> Complex64 {
        Complex64::new(self.mass, -self.width) * self.mass
    }

    /// The same, seen from the antiparticle.
    pub(crate) fn conjugate(self) -> Self {
        Self { id: self.antiparticle, antiparticle: self.id, ..self }
    }
}

/// The value of a vertex. The fields are numbered from 1, and their momenta k flow in.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Rule {
    /// A vector, an antifermion and a fermion: i γ^μ (C_L P_L + C_R P_R).
    VectorFermions([Complex64; 2]),
    /// A scalar, an antifermion and a fermion: i (C_L P_L + C_R P_R).
    ScalarFermions([Complex64; 2]),
    /// Three vectors: i C [g₁₂ (k₁ − k₂)₃ + g₂₃ (k₂ − k₃)₁ + g₃₁ (k₃ − k₁)₂].
    ThreeVectors(Complex64),
    /// Four vectors: i C [2 g₁₂ g₃₄ − g₁₃ g₂₄ − g₁₄ g₂₃].
    FourVectors(Complex64),
    /// Two vectors, and then one or two scalars: i C g₁₂.
    VectorsScalars(Complex64),
    /// Three or four scalars: i C.
    Scalars(Complex64),
    /// A neutral vector, a W⁺ and a W⁻: what anomalous couplings add to [`ThreeVectors`](Self::ThreeVectors) with
    /// the same C. Each W must be a leg or turn into two fermions.
    Anomalous(Complex64, AnomalousVertex),
    /// Three vectors: −i ε₂ (C f₁ + C̃ f̃₁) ε₃, with f^μν = k^μ ε^ν − k^ν ε^μ and its dual f̃, for ε₀₁₂₃ = +1.
    FieldStrengthVectors([Complex64; 2]),
    /// Three vectors: i tr[(C f₁ + C̃ f̃₁) f₂ f₃].
    ThreeFieldStrengths([Complex64; 2]),
    /// Two vectors and a scalar: −i f₁_μν (C f₂ + C̃ f̃₂)^μν.
    FieldStrengthsScalar([Complex64; 2]),
}

/// The place of a vertex in an expansion. A diagram has at most one that is not of leading order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Order {
    /// Any number of these may meet.
    #[default]
    Leading,
    /// A first-order term that is added to the amplitude.
    Correction,
    /// The derivative in the parameter with this number, from 0. It is kept apart, for [`Tree::products`](crate::Tree::products).
    Slope(u8),
}

impl Order {
    /// That of a product, unless it is of second order.
    pub(crate) fn times(self, other: Self) -> Option<Self> {
        (self.min(other) == Self::Leading).then_some(self.max(other))
    }
}

/// A change of a boson's width, to first order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WidthShift {
    pub id: i32,
    pub order: Order,
    /// δΓ/Γ.
    pub relative: f64,
}

/// Three or four fields that meet, all incoming.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Vertex {
    /// Their PDG codes, in the order that the rule names.
    pub fields: Vec<i32>,
    /// The value. Rules for the same fields add up.
    pub rule: Rule,
    /// Its place in an expansion.
    pub order: Order,
}

/// The fields and vertices from which every diagram follows. A variant of a model is a change to this table.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Theory {
    /// One entry serves a particle and its antiparticle.
    pub fields: Vec<Field>,
    /// A vertex and its conjugate each need an entry.
    pub vertices: Vec<Vertex>,
    /// The vacuum polarisation of exchanged photons, if they have one.
    pub(crate) running: Option<Running>,
    pub(crate) width_shifts: Vec<WidthShift>,
}

/// The factor α(q²)/α on a photon's propagator.
#[derive(Clone, Debug)]
pub(crate) struct Running {
    pub alpha: RunningAlpha,
    /// The α that the vertices have.
    pub reference: f64,
}

impl Theory {
    /// Adds a vertex of these incoming `fields`.
    pub fn add_vertex(&mut self, fields: &[i32], rule: Rule) {
        self.vertices.push(Vertex { fields: fields.to_vec(), rule, order: Order::Leading });
    }

    /// Spreads the charged currents of each doublet of quarks over a row of the real CKM `matrix`, which has the rows
    /// u, c, t and the columns d, s, b.
    pub fn mix_quarks(&mut self, matrix: [[f64; 3]; 3]) {
        for vertex in std::mem::take(&mut self.vertices) {
            let joins = |[down, up]: [i32; 2]| {
                vertex.fields.ends_with(&[-up, down]) || vertex.fields.ends_with(&[-down, up])
            };
            let row = DOUBLETS[..3].iter().position(|&doublet| joins(doublet));
            let (Some(row), Rule::VectorFermions(couplings)) = (row, vertex.rule) else {
                self.vertices.push(vertex);
                continue;
            };
            let [own_down, _] = DOUBLETS[row];
            for (element, [down, _]) in matrix[row].into_iter().zip(DOUBLETS) {
                let rule = Rule::VectorFermions(couplings.map(|coupling| coupling * element));
                let replace = |&id: &i32| if id.abs() == own_down { id.signum() * down } else { id };
                self.vertices.push(Vertex {
                    fields: vertex.fields.iter().map(replace).collect(),
                    rule,
                    ..vertex
                });
            }
        }
    }

    /// Multiplies every inner photon line by α(q²)/`reference`, where `reference` is the α of the vertices.
    ///
    /// The photon into which the beams annihilate stays as it is: it must cancel against the Z and the neutrino
    /// in the production of a W pair.
    pub fn run_photon_coupling(&mut self, alpha: RunningAlpha, reference: f64) {
        self.running = Some(Running { alpha, reference });
    }

    /// The field of a particle or an antiparticle, with `id` as its code.
    pub fn field(&self, id: i32) -> Result<Field> {
        let mut both = self.fields.iter().flat_map(|field| [*field, field.conjugate()]);
        both.find(|field| field.id == id).ok_or_else(|| {
            Error::Failed(format!("the table of Feynman rules has no field with the code {id}"))
        })
    }

    /// Refuses an entry that would give a wrong number.
    pub(crate) fn check(&self) -> Result<()> {
        for Field { id, spin, mass, width, .. } in &self.fields {
            let in_range = (0.0..f64::INFINITY).contains(mass) && (0.0..f64::INFINITY).contains(width);
            if !in_range || (*spin == Spin::Fermion && *width != 0.0) {
                return Err(Error::Failed(format!(
                    "the field {id} has the mass {mass} and the width {width}, but neither may be negative, and a \
                     fermion must have no width"
                )));
            }
        }
        self.vertices.iter().try_for_each(|vertex| self.check_vertex(vertex))
    }

    fn check_vertex(&self, Vertex { fields: ids, rule, .. }: &Vertex) -> Result<()> {
        use Spin::{Fermion, Scalar, Vector};
        let fields = ids.iter().map(|&id| self.field(id)).collect::<Result<Vec<_>>>()?;
        let spins: Vec<Spin> = fields.iter().map(|field| field.spin).collect();
        let fits = match (rule, &spins[..]) {
            (Rule::VectorFermions(_), [Vector, Fermion, Fermion])
            | (Rule::ScalarFermions(_), [Scalar, Fermion, Fermion]) => {
                let colour_is_kept = fields[1].colour == fields[2].colour
                    && (fields[0].colour == Colour::Singlet
                        || (fields[0].colour, fields[1].colour) == (Colour::Octet, Colour::Triplet));
                ids[1] < 0 && ids[2] > 0 && colour_is_kept
            }
            (Rule::ThreeVectors(_) | Rule::Anomalous(..), [Vector, Vector, Vector])
            | (Rule::FieldStrengthVectors(_) | Rule::ThreeFieldStrengths(_), [Vector, Vector, Vector])
            | (Rule::FieldStrengthsScalar(_), [Vector, Vector, Scalar])
            | (Rule::FourVectors(_), [Vector, Vector, Vector, Vector])
            | (Rule::VectorsScalars(_), [Vector, Vector, Scalar] | [Vector, Vector, Scalar, Scalar])
            | (Rule::Scalars(_), [Scalar, Scalar, Scalar] | [Scalar, Scalar, Scalar, Scalar]) => {
                fields.iter().all(|field| field.colour == Colour::Singlet)
            }
            _ => false,
        };
        if fits {
            return Ok(());
        }
        Err(Error::Failed(format!(
            "the fields {ids:?} do not have the spins, the colours or the order that their vertex {rule:?} needs"
        )))
    }
}
