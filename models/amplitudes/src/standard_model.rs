//! The Standard Model in the unitary gauge: the table `data/standard_model.txt`, with numbers for its symbols.

use std::f64::consts::{PI, SQRT_2};

use diboson_electroweak::{AnomalousVertex, Couplings, Electroweak};
use diboson_framework::Particle;
use diboson_framework::pdg::{DOUBLETS, GLUON, HIGGS, PHOTON, TOP, W_PLUS, Z, is_quark};
use num_complex::Complex64;

use crate::table::{Entry, entries, evaluate};
use crate::{Colour, Field, Rule, Spin, Theory};

/// The names that the table has for the bosons of the unitary gauge.
const BOSONS: [(&str, i32); 6] =
    [("A", PHOTON), ("Z", Z), ("W+", W_PLUS), ("W-", -W_PLUS), ("H", HIGGS), ("g", GLUON)];

pub(crate) type Symbols = Vec<(&'static str, Complex64)>;

/// The inputs of the Standard Model's [`Theory`]. Its quarks mix after [`Theory::mix_quarks`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StandardModel {
    /// The charge, the mixing angle, and the masses and widths of the bosons.
    pub electroweak: Electroweak,
    /// The WWγ and WWZ couplings.
    pub couplings: Couplings,
    /// Whether the couplings have the complex masses too, cos θ = μ_W/μ_Z, which keeps the gauge cancellations
    /// exact (Denner, Dittmaier, Roth and Wackeroth, Nucl. Phys. B560 (1999) 33). The charge e stays real.
    pub complex_masses: bool,
    /// Whether quarks exchange gluons, with the α_s of `electroweak`. Gluons do not couple to one another.
    pub gluon: bool,
    /// Γ_H in GeV.
    pub width_h: f64,
    /// The fermions that have a mass, by their positive codes, each with its mass in GeV.
    pub masses: Vec<(i32, f64)>,
    /// The same for the masses in the vertices of the Higgs boson.
    pub yukawa_masses: Vec<(i32, f64)>,
}

/// What the names in a table mean: for the bosons alone, or for one fermion.
pub(crate) struct Context {
    pub fields: Vec<(&'static str, i32)>,
    pub symbols: Symbols,
    has_fermion: bool,
}

/// The mass that a `list` has for `id`. Of several, the last counts.
fn mass_in(list: &[(i32, f64)], id: i32) -> f64 {
    list.iter().rfind(|(known, _)| *known == id).map_or(0.0, |&(_, mass)| mass)
}

impl StandardModel {
    /// With real couplings, no gluon, no Higgs width, and no massive fermion but the top quark.
    pub fn new(electroweak: Electroweak) -> Self {
        let top = vec![(TOP, electroweak.input.m_t)];
        Self {
            electroweak,
            couplings: Couplings::default(),
            complex_masses: false,
            gluon: false,
            width_h: 0.0,
            masses: top.clone(),
            yukawa_masses: top,
        }
    }

    /// The table of its fields and vertices.
    pub fn theory(&self) -> Theory {
        let mut theory = Theory { fields: self.fields(), ..Theory::default() };
        let symbols = self.symbols();
        let contexts = self.contexts(&symbols, &theory);
        for entry in entries() {
            for (fields, rule) in contexts.iter().filter_map(|context| context.vertex(&entry)) {
                theory.add_vertex(&fields, rule);
            }
        }
        self.add_anomalous_vertices(&mut theory);
        theory
    }

    fn fields(&self) -> Vec<Field> {
        let mut fields = vec![Field::boson(PHOTON, Spin::Vector, 0.0, 0.0), self.z(), self.w(), self.higgs()];
        if self.gluon {
            fields.push(Field { colour: Colour::Octet, ..Field::boson(GLUON, Spin::Vector, 0.0, 0.0) });
        }
        fields.extend(DOUBLETS.into_iter().flatten().map(|id| Field::fermion(id, mass_in(&self.masses, id))));
        fields
    }

    fn w(&self) -> Field {
        let input = &self.electroweak.input;
        Field { antiparticle: -W_PLUS, ..Field::boson(W_PLUS, Spin::Vector, input.m_w, input.width_w) }
    }

    fn z(&self) -> Field {
        Field::boson(Z, Spin::Vector, self.electroweak.input.m_z, self.electroweak.input.width_z)
    }

    fn higgs(&self) -> Field {
        Field::boson(HIGGS, Spin::Scalar, self.electroweak.input.m_h, self.width_h)
    }

    /// The symbols that are the same for all flavours.
    pub(crate) fn symbols(&self) -> Symbols {
        let mass = |field: Field| if self.complex_masses { field.pole().sqrt() } else { field.mass.into() };
        let sin2 = if self.complex_masses {
            1.0 - self.w().pole() / self.z().pole()
        } else {
            self.electroweak.sin2_theta.into()
        };
        let charge = |alpha: f64| (4.0 * PI * alpha).sqrt().into();
        vec![
            ("e", charge(self.electroweak.alpha_w)),
            ("gs", charge(self.electroweak.input.alpha_s)),
            ("sw", sin2.sqrt()),
            ("cw", (1.0 - sin2).sqrt()),
            ("mw", mass(self.w())),
            ("mh", mass(self.higgs())),
            ("sqrt2", SQRT_2.into()),
            ("i", Complex64::I),
        ]
    }

    /// The context of the bosons of `theory`, and then that of each fermion. An upper one also names its doublet.
    pub(crate) fn contexts(&self, symbols: &Symbols, theory: &Theory) -> Vec<Context> {
        let bosons: Vec<_> = BOSONS.into_iter().filter(|&(_, id)| theory.field(id).is_ok()).collect();
        let context = |id: i32, isospin: f64, fermions: &[(&'static str, i32)]| {
            let has_fermion = !fermions.is_empty();
            let own = [
                ("Q", f64::from(Particle::triple_charge(id)) / 3.0),
                ("I3", isospin),
                ("mf", mass_in(&self.yukawa_masses, id)),
                ("qrk", f64::from(is_quark(id))),
                ("lep", f64::from(has_fermion && !is_quark(id))),
            ];
            let mut symbols = symbols.clone();
            symbols.extend(own.map(|(name, value)| (name, value.into())));
            let mut fields = [&bosons, fermions].concat();
            fields.extend(is_quark(id).then_some(("q", id)));
            Context { fields, symbols, has_fermion }
        };
        let mut contexts = vec![context(PHOTON, 0.0, &[])];
        for [down, up] in DOUBLETS {
            contexts.push(context(down, -0.5, &[("f", down)]));
            contexts.push(context(up, 0.5, &[("f", up), ("u", up), ("d", down)]));
        }
        contexts
    }

    fn add_anomalous_vertices(&self, theory: &mut Theory) {
        let general = self.couplings.general(self.electroweak.sin2_theta);
        for vertex in theory.vertices.clone() {
            let form = if vertex.fields[0] == PHOTON { general.photon } else { general.z };
            if let Rule::ThreeVectors(coupling) = vertex.rule
                && form != diboson_electroweak::Vertex::default()
            {
                let anomalous = AnomalousVertex::new(&form, self.electroweak.input.m_w);
                theory.add_vertex(&vertex.fields, Rule::Anomalous(coupling, anomalous));
            }
        }
    }
}

impl Context {
    /// The fields and the rule of an `entry`, if all its names have a meaning here.
    pub fn vertex(&self, entry: &Entry) -> Option<(Vec<i32>, Rule)> {
        if entry.structure.ends_with("fermions") != self.has_fermion {
            return None;
        }
        let code = |name: &&str| {
            let (name, sign) = name.strip_suffix('~').map_or((*name, 1), |name| (name, -1));
            self.fields.iter().find(|(known, _)| *known == name).map(|(_, id)| sign * id)
        };
        let fields = entry.fields.iter().map(code).collect::<Option<Vec<i32>>>()?;
        let coupling = |place: usize| evaluate(entry.couplings[place], &self.symbols);
        let both = || [coupling(0), coupling(1)];
        let rule = match entry.structure {
            "vector-fermions" => Rule::VectorFermions(both()),
            "scalar-fermions" => Rule::ScalarFermions(both()),
            "three-vectors" => Rule::ThreeVectors(coupling(0)),
            "four-vectors" => Rule::FourVectors(coupling(0)),
            "vectors-scalars" => Rule::VectorsScalars(coupling(0)),
            "scalars" => Rule::Scalars(coupling(0)),
            "field-strength-vectors" => Rule::FieldStrengthVectors(both()),
            "three-field-strengths" => Rule::ThreeFieldStrengths(both()),
            "field-strengths-scalar" => Rule::FieldStrengthsScalar(both()),
            other => panic!("the unitary gauge has no vertex of the kind `{other}`"),
        };
        Some((fields, rule))
    }

    /// The value of a `formula`.
    pub fn value(&self, formula: &str) -> Complex64 {
        evaluate(formula, &self.symbols)
    }
}
