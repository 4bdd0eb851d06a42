//! The tree amplitude of one process.

use diboson_electroweak::Polarisation;
use diboson_framework::math::{Complex, FourVector, Real, with_wide_instructions};
use diboson_framework::pdg::PHOTON;
use diboson_framework::{Error, Result};

use crate::compiler::Compiler;
use crate::graph::Graph;
use crate::legs::Externals;
use crate::square::Square;
use crate::{Label, Legs, Order, Rule, Spin, Theory};

/// An inner line of a diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Line {
    /// The legs on its smaller side. If both are equally large, those on the side of the beam along +z.
    pub legs: Legs,
    /// The PDG code of the particle that flows towards them.
    pub id: i32,
}

/// Which diagrams a [`Tree`] has, and which of them it keeps apart.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct TreeOptions<'a> {
    /// If given, a diagram is left out unless all its inner lines pass. The rest need not be gauge invariant, so
    /// photons then keep the Feynman gauge, which loses digits for a beam that hardly scatters.
    pub keep: Option<&'a dyn Fn(Line) -> bool>,
    /// A number for each inner line. Diagrams whose lines have different sums give different [`Tree::amplitudes`].
    pub tag: &'a dyn Fn(Line) -> u64,
    /// Whether anomalous couplings have the form factors of on-shell W bosons, whatever their masses are.
    pub on_shell_form_factors: bool,
    /// A vector boson that has its momentum in place of its polarisation, for a test of the Ward identity.
    pub ward_leg: Option<usize>,
}

impl Default for TreeOptions<'_> {
    fn default() -> Self {
        Self { keep: None, tag: &|_| 0, on_shell_form_factors: false, ward_leg: None }
    }
}

impl TreeOptions<'_> {
    pub(crate) fn is_complete(&self) -> bool {
        self.keep.is_none()
    }
}

/// The tree amplitude of two beams that turn into some particles, compiled once and then evaluated at many points.
#[derive(Clone, Debug)]
pub struct Tree {
    square: Square,
    /// The same with the helicities of the beams left open, if both are massive fermions.
    with_open_beams: Option<Square>,
    beams: Polarisation,
    diagrams: Vec<Vec<Line>>,
}

impl Tree {
    /// The amplitude of `beams`, along +z and along −z, that turn into two to six `outgoing` particles. All are
    /// given by their PDG codes. A process that cannot happen has no diagrams, and its amplitude is zero.
    pub fn new(theory: &Theory, beams: [i32; 2], outgoing: &[i32], options: &TreeOptions) -> Result<Self> {
        theory.check()?;
        let externals = Externals::new(theory, beams, outgoing)?;
        let graph = Graph::new(theory, &externals, options.keep.unwrap_or(&|_| true))?;
        let diagrams = graph.diagrams();
        check_anomalous(theory, &externals, &diagrams)?;
        let compile = |open_legs| Square::new(Compiler::new(theory, &externals, &graph, options, open_legs));
        let beams = externals.beams();
        let massive_fermions = externals.those(|field| field.spin == Spin::Fermion && field.mass > 0.0);
        let has_slopes = theory.vertices.iter().any(|vertex| matches!(vertex.order, Order::Slope(_)));
        let with_open_beams = (beams & !massive_fermions == 0 && !has_slopes).then(|| compile(beams));
        Ok(Self { square: compile(0), with_open_beams, beams: Polarisation::default(), diagrams })
    }

    /// The same with each pair of the beams' helicities weighted by its luminosity in [`squared`](Self::squared).
    pub fn with_beams(mut self, beams: Polarisation) -> Self {
        self.square.polarise(beams);
        Self { beams, ..self }
    }

    /// Σ|M|² over all helicities and colours, those of the beams too. There is no factor for identical particles.
    ///
    /// The `outgoing` momenta must have no transverse momentum together. Only their three-momenta are read: the
    /// energies follow from the masses, and the beams from the sum.
    ///
    /// # Panics
    /// If there is not one momentum for each outgoing particle.
    #[inline(always)]
    pub fn squared<T: Real>(&self, outgoing: &[FourVector<T>]) -> T {
        self.check_count(outgoing.len());
        self.square.sum(outgoing, None)
    }

    /// Adds to `products` the terms of Σ|c₀M + c₁M₁ + …|², where Mᵢ has the vertices of [`Order::Slope`] i − 1. The
    /// factor of cᵢcⱼ goes to its [`product_place`](crate::product_place), so the first is [`squared`](Self::squared).
    ///
    /// # Panics
    /// If a term has no place, or as `squared` does.
    #[inline(always)]
    pub fn products<T: Real>(&self, outgoing: &[FourVector<T>], products: &mut [T]) {
        self.check_count(outgoing.len());
        self.square.add_products(outgoing, products);
    }

    /// [`squared`](Self::squared) for a point that has no others to share a SIMD pack with.
    ///
    /// With massive beams, the lanes take their four pairs of helicities. That is about twice as quick as a pack
    /// with one point, and half as quick as a full one. The last digits may differ from those of `squared`.
    pub fn squared_alone(&self, outgoing: &[FourVector]) -> f64 {
        self.check_count(outgoing.len());
        match &self.with_open_beams {
            Some(square) => square.sum_over_open_beams(outgoing, self.beams),
            None => self.square.sum(outgoing, None),
        }
    }

    /// The amplitude for each of the [`labels`](Self::labels). Its phase is a convention, which all labels with the
    /// same helicities share.
    pub fn amplitudes(&self, outgoing: &[FourVector]) -> Vec<Complex> {
        self.check_count(outgoing.len());
        let Square { program, places, .. } = &self.square;
        let read = |scalars: &[Complex]| places.iter().map(|&place| scalars[place as usize]).collect();
        with_wide_instructions(
            #[inline(always)]
            || program.run(outgoing, None, read),
        )
    }

    /// The helicities, colour flows, tags and orders that have an amplitude, sorted in that order.
    pub fn labels(&self) -> &[Label] {
        &self.square.labels
    }

    /// Each diagram once, as its inner lines.
    pub fn diagrams(&self) -> &[Vec<Line>] {
        &self.diagrams
    }

    #[inline(always)]
    fn check_count(&self, count: usize) {
        assert_eq!(
            count + 2,
            self.square.program.externals.fields.len(),
            "one momentum for each outgoing particle"
        );
    }
}

/// Refuses anomalous couplings where they would break the electromagnetic Ward identity.
fn check_anomalous(theory: &Theory, externals: &Externals, diagrams: &[Vec<Line>]) -> Result<()> {
    let count = externals.fields.len();
    let are_six_fermions =
        count == 6 && externals.those(|field| field.spin == Spin::Fermion) == externals.all();
    let has_scattered_beam =
        diagrams.iter().flatten().any(|line| line.id == PHOTON && externals.scattered(line.legs).is_some());
    let has_w = |line: &Line| {
        theory.field(line.id).is_ok_and(|field| field.spin == Spin::Vector && field.antiparticle != field.id)
    };
    if !are_six_fermions && theory.vertices.iter().any(|vertex| vertex.order != Order::Leading) {
        return Err(Error::setting("smeft", "must be empty here: its vertices are those of six fermions"));
    }
    for vertex in &theory.vertices {
        let Rule::Anomalous(_, form) = vertex.rule else { continue };
        if count > 4 && !are_six_fermions {
            let problem = "must be the Standard Model's here: the anomalous vertices are those of four legs or of six fermions";
            return Err(Error::setting("couplings", problem));
        }
        if vertex.fields[0] == PHOTON
            && !form.conserves_charge()
            && has_scattered_beam
            && diagrams.iter().flatten().any(has_w)
        {
            let problem = "has a g1, g4 or g5 of the photon that does not conserve the charge. That gives no meaningful \
                           cross section for a massive electron which can scatter into the beam pipe";
            return Err(Error::setting("couplings", problem));
        }
    }
    Ok(())
}
