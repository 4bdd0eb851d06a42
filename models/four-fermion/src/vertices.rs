//! The couplings of the vector bosons, as a table that a program can change.

use diboson_amplitudes::{Colour, Field, Rule, Spin, StandardModel, Theory};
use diboson_electroweak::{AnomalousVertex, Couplings, Electroweak};
use diboson_framework::pdg::{DOUBLETS, GLUON, PHOTON, W_PLUS};
use num_complex::Complex64;
use serde::{Deserialize, Serialize};

use crate::amplitude::distinct;

/// Where the widths of W and Z enter. Either way, a propagator is 1/(q² − M² + iMΓ) for every q².
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Widths {
    /// In the propagators alone; the couplings are real.
    #[default]
    Fixed,
    /// Also in the mixing angle, cos²θ = (M_W² − iM_WΓ_W)/(M_Z² − iM_ZΓ_Z), which keeps the gauge
    /// cancellations exact. The charge e stays real.
    ComplexMass,
}

/// A vector boson. Its propagator is −i g_μν/(q² − M² + iMΓ), and with massive fermions that of the unitary gauge.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Boson {
    /// The PDG code.
    pub id: i32,
    /// The PDG code of its antiparticle, which needs an entry of its own if it is another.
    pub antiparticle: i32,
    /// M in GeV.
    pub mass: f64,
    /// Γ in GeV.
    pub width: f64,
    /// Whether it is a colour octet, whose vertices carry a generator of SU(3).
    pub octet: bool,
}

impl Boson {
    /// A colourless boson that is its own antiparticle.
    pub fn neutral(id: i32, mass: f64, width: f64) -> Self {
        Self { id, antiparticle: id, mass, width, octet: false }
    }

    pub(crate) fn of(field: Field) -> Self {
        let Field { id, antiparticle, mass, width, .. } = field;
        Self { id, antiparticle, mass, width, octet: field.colour == Colour::Octet }
    }

    fn field(&self) -> Field {
        let mut field = Field::boson(self.id, Spin::Vector, self.mass, self.width);
        field.antiparticle = self.antiparticle;
        field.colour = if self.octet { Colour::Octet } else { Colour::Singlet };
        field
    }
}

/// The vertex i γ^μ (c_L P_L + c_R P_R) at which a boson turns into a fermion and an antifermion.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FermionVertex {
    /// The PDG code of the boson.
    pub boson: i32,
    /// The PDG codes of the fermion and of the antifermion, the second negative.
    pub daughters: [i32; 2],
    /// c_L and c_R.
    pub couplings: [Complex64; 2],
}

/// The vertex of a neutral boson with a W pair.
#[derive(Clone, Copy, Debug)]
pub struct TripleVertex {
    /// The PDG code of the neutral boson.
    pub boson: i32,
    /// The strength: e for the photon, and e cot θ for the Z.
    pub coupling: Complex64,
    /// The departure from the Yang–Mills form, if there is one.
    pub anomalous: Option<AnomalousVertex>,
}

/// The particles and vertices from which every diagram follows. A variant of the model is a change to this table.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Vertices {
    /// The vector bosons.
    pub bosons: Vec<Boson>,
    /// Their couplings to fermions.
    pub fermionic: Vec<FermionVertex>,
    /// Their couplings to one another.
    pub triple: Vec<TripleVertex>,
}

/// The photon's field has the other sign here than in a [`Theory`].
fn sign_of(boson: i32) -> f64 {
    if boson == PHOTON { -1.0 } else { 1.0 }
}

impl Vertices {
    /// The electroweak vertices without quark mixing. With s = sin θ and c = cos θ, a fermion of charge Q and
    /// isospin T has the couplings eQ to the photon, e (T − s²Q)/sc to the Z, and e/√2 s to the W if left-handed.
    pub fn electroweak(electroweak: &Electroweak, couplings: &Couplings, widths: Widths) -> Self {
        let mut model = StandardModel::new(*electroweak);
        model.couplings = *couplings;
        model.complex_masses = widths == Widths::ComplexMass;
        let mut vertices = Self::default();
        vertices.add_from(&model.theory(), |_| true);
        vertices
    }

    /// Adds the gluon, with the coupling √(4π α_s) to every quark.
    pub fn add_gluon(&mut self, alpha_s: f64) {
        let mut model = StandardModel::new(Electroweak::default());
        model.electroweak.input.alpha_s = alpha_s;
        model.gluon = true;
        self.add_from(&model.theory(), |boson| boson == GLUON);
    }

    /// Adds the `wanted` vector bosons of a `theory`, with their vertices of three fields.
    fn add_from(&mut self, theory: &Theory, wanted: impl Fn(i32) -> bool) {
        for &field in theory.fields.iter().filter(|field| field.spin == Spin::Vector && wanted(field.id)) {
            let boson = Boson::of(field);
            self.bosons.push(boson);
            if boson.antiparticle != boson.id {
                self.bosons.push(Boson { id: boson.antiparticle, antiparticle: boson.id, ..boson });
            }
        }
        for vertex in theory.vertices.iter().filter(|vertex| wanted(vertex.fields[0])) {
            let boson = vertex.fields[0];
            let sign = sign_of(boson);
            match vertex.rule {
                Rule::VectorFermions(couplings) => {
                    let daughters = [-vertex.fields[1], -vertex.fields[2]];
                    self.fermionic.push(FermionVertex {
                        boson,
                        daughters,
                        couplings: couplings.map(|c| c * sign),
                    });
                }
                Rule::ThreeVectors(coupling) => {
                    self.triple.push(TripleVertex { boson, coupling: -coupling * sign, anomalous: None });
                }
                Rule::Anomalous(_, anomalous) => {
                    let same = self.triple.iter_mut().filter(|triple| triple.boson == boson);
                    same.for_each(|triple| triple.anomalous = Some(anomalous));
                }
                _ => {}
            }
        }
    }

    /// The same table for the recursion, with massless fermions. A vertex whose boson is not listed is left out.
    pub(crate) fn theory(&self) -> Theory {
        let mut theory = Theory::default();
        theory.fields.extend(self.bosons.iter().map(Boson::field));
        let daughters = self.fermionic.iter().flat_map(|vertex| vertex.daughters.map(i32::abs));
        let fermions = distinct(DOUBLETS.into_iter().flatten().chain(daughters));
        theory.fields.extend(fermions.into_iter().map(|id| Field::fermion(id, 0.0)));

        let is_listed = |id: i32| self.bosons.iter().any(|boson| boson.id == id);
        for FermionVertex { boson, daughters, couplings } in &self.fermionic {
            if is_listed(*boson) {
                let rule = Rule::VectorFermions(couplings.map(|coupling| coupling * sign_of(*boson)));
                theory.add_vertex(&[*boson, -daughters[0], -daughters[1]], rule);
            }
        }
        for vertex in &self.triple {
            let fields = [vertex.boson, W_PLUS, -W_PLUS];
            if fields.into_iter().all(is_listed) {
                let coupling = -vertex.coupling * sign_of(vertex.boson);
                theory.add_vertex(&fields, Rule::ThreeVectors(coupling));
                if let Some(anomalous) = vertex.anomalous {
                    theory.add_vertex(&fields, Rule::Anomalous(coupling, anomalous));
                }
            }
        }
        theory
    }
}
