//! The squared amplitude of one final state, from the recursion of `diboson_amplitudes`.

mod histories;

use std::sync::OnceLock;

use diboson_amplitudes::{Field, Line, Spin, Theory, Tree, TreeOptions};
use diboson_electroweak::Polarisation;
use diboson_framework::math::{FourVector, Real};
use diboson_framework::pdg::{ELECTRON, HIGGS, TOP, W_PLUS};
use diboson_framework::{Error, Random, Result};
pub(crate) use histories::Course;
use histories::Histories;
use serde::{Deserialize, Serialize};

use crate::legs::{BEAMS, Legs, PAIRINGS};
use crate::{Boson, Flavours, Vertices};

/// A pair whose mass is further than so many widths from the Higgs boson's is never recorded as its decay. That leaves out
/// 3·10⁻⁴ of the peak.
const HIGGS_WIDTHS: f64 = 1000.0;

/// Which diagrams an amplitude has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Diagrams {
    /// All that the vertices allow.
    #[default]
    All,
    /// Those with two resonant W bosons (CC03), exactly as the W-pair model has them: their anomalous
    /// couplings have the form factors of on-shell W bosons.
    WPair,
}

impl Diagrams {
    /// The tree of these diagrams, in which those with different sums of their lines' `tag` stay apart.
    pub(crate) fn tree(self, theory: &Theory, flavours: Flavours, tag: &dyn Fn(Line) -> u64) -> Result<Tree> {
        let mut options = TreeOptions::default();
        options.tag = tag;
        if self == Self::WPair {
            options.keep = Some(&is_line_of_w_pair);
            options.on_shell_form_factors = true;
        }
        Tree::new(theory, [ELECTRON, -ELECTRON], &flavours.ids(), &options)
    }
}

/// Whether a line is one of the two W bosons, the photon or Z that makes them, or the neutrino between them.
fn is_line_of_w_pair(line: Line) -> bool {
    match line.legs & BEAMS {
        0 => PAIRINGS[0].contains(&line.legs) && line.id.abs() == W_PLUS,
        BEAMS => line.legs == BEAMS && line.id != HIGGS,
        _ => PAIRINGS[0].contains(&(line.legs & !BEAMS)),
    }
}

/// An inner line of a diagram.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Propagator {
    /// The legs on one side of it.
    pub legs: Legs,
    /// `None` for a fermion.
    pub boson: Option<Boson>,
    /// In GeV, and zero for a boson.
    pub fermion_mass: f64,
}

impl Propagator {
    fn of(line: Line, theory: &Theory) -> Result<Self> {
        let field = theory.field(line.id)?;
        Ok(match field.spin {
            Spin::Fermion => Self { legs: line.legs, boson: None, fermion_mass: field.mass },
            _ => Self { legs: line.legs, boson: Some(Boson::of(field)), fermion_mass: 0.0 },
        })
    }
}

/// A tree diagram with six legs has three inner lines.
pub(crate) type Diagram = [Propagator; 3];

/// The tree amplitude of e⁻e⁺ → four fermions.
///
/// ```
/// use diboson_electroweak::{Couplings, Electroweak};
/// use diboson_four_fermion::{Amplitude, Diagrams, Flavours, Vertices, Widths};
/// use diboson_framework::math::FourVector;
///
/// let vertices = Vertices::electroweak(&Electroweak::default(), &Couplings::default(), Widths::Fixed);
/// let (flavours, _) = Flavours::sorted([11, -12, 2, -1])?;
/// let amplitude = Amplitude::new(&vertices, flavours, Diagrams::All)?;
/// assert_eq!(amplitude.diagram_count(), 20);
///
/// let q = [[50.0, 30.0, 40.0, 0.0], [50.0, 30.0, -40.0, 0.0], [50.0, -30.0, 0.0, 40.0], [50.0, -30.0, 0.0, -40.0]];
/// assert!(amplitude.squared(q.map(FourVector::from)) > 0.0);
/// # Ok::<(), diboson_framework::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Amplitude {
    flavours: Flavours,
    selection: Diagrams,
    theory: Theory,
    beams: Polarisation,
    tree: Tree,
    diagrams: Vec<Diagram>,
    /// Built when the first event of this state asks for it.
    histories: OnceLock<Histories>,
    /// The same without the Higgs boson, which is several times quicker.
    histories_off_peak: OnceLock<Histories>,
}

impl Amplitude {
    /// The amplitude of massless fermions. Refuses a state that has no diagram, or one with a top quark.
    pub fn new(vertices: &Vertices, flavours: Flavours, selection: Diagrams) -> Result<Self> {
        Self::massless(&vertices.theory(), flavours, selection)
    }

    /// The same from a `theory`.
    pub(crate) fn massless(theory: &Theory, flavours: Flavours, selection: Diagrams) -> Result<Self> {
        let amplitude = Self::massive(theory, flavours, selection)?;
        if amplitude.tree.diagrams().iter().flatten().any(|line| line.id.abs() == TOP) {
            let problem = "which needs the exchange of a top quark, and so fermions = \"massive\"";
            return Err(Error::setting("final_state", format!("is {flavours}, {problem}")));
        }
        Ok(amplitude)
    }

    /// The amplitude with the masses that the `theory` has. Refuses a state that has no diagram.
    pub(crate) fn massive(theory: &Theory, flavours: Flavours, selection: Diagrams) -> Result<Self> {
        let tree = selection.tree(theory, flavours, &|_| 0)?;
        if tree.diagrams().is_empty() {
            let problem = match selection {
                Diagrams::All => {
                    "which has no diagram; quarks do not mix unless fermions = \"massive\" and quark_mixing = true"
                }
                Diagrams::WPair => "which has none of the W-pair diagrams that `diagrams` selects",
            };
            return Err(Error::setting("final_state", format!("is {flavours}, {problem}")));
        }
        let diagram = |lines: &Vec<Line>| {
            let propagator = |place: usize| Propagator::of(lines[place], theory);
            Ok([propagator(0)?, propagator(1)?, propagator(2)?])
        };
        // A contact vertex has no peak, and the peaks beside it are those of a diagram with a boson in its place.
        let is_contact = |line: &Line| theory.field(line.id).is_ok_and(|field| field.is_contact);
        let diagrams = tree.diagrams().iter().filter(|lines| !lines.iter().any(is_contact));
        let diagrams = diagrams.map(diagram).collect::<Result<_>>()?;
        let (theory, beams) = (theory.clone(), Polarisation::default());
        Ok(Self {
            flavours,
            selection,
            theory,
            beams,
            tree,
            diagrams,
            histories: OnceLock::new(),
            histories_off_peak: OnceLock::new(),
        })
    }

    /// The same for polarised beams.
    pub fn with_beams(self, beams: Polarisation) -> Self {
        Self {
            beams,
            tree: self.tree.with_beams(beams),
            histories: OnceLock::new(),
            histories_off_peak: OnceLock::new(),
            ..self
        }
    }

    /// ¼ Σ|M|² in GeV⁻⁴ over all helicities and colours, times ½ for each two identical particles.
    ///
    /// The momenta are on the shells of the amplitude's masses, in the order of the [`Flavours`], and at rest
    /// together; the electron moves along +z.
    #[inline(always)]
    pub fn squared<T: Real>(&self, momenta: [FourVector<T>; 4]) -> T {
        self.tree.squared(&momenta) * (self.flavours.symmetry_factor() / 4.0)
    }

    /// Its three terms |M₀|², 2 Re M₀*M₁ and |M₁|², if it is from [`Model::amplitude_in_terms`](crate::Model::amplitude_in_terms).
    pub fn terms(&self, momenta: [FourVector; 4]) -> [f64; 3] {
        let mut terms = [0.0; 3];
        self.tree.products(&momenta, &mut terms);
        terms.map(|term| term * (self.flavours.symmetry_factor() / 4.0))
    }

    /// [`squared`](Self::squared) for a point that has no others to share a SIMD pack with.
    pub(crate) fn squared_alone(&self, momenta: &[FourVector]) -> f64 {
        self.tree.squared_alone(momenta) * (self.flavours.symmetry_factor() / 4.0)
    }

    /// The number of Feynman diagrams, without those that have a vertex of four fields.
    pub fn diagram_count(&self) -> usize {
        self.diagrams.len()
    }

    /// Draws the helicities by their share of [`squared`](Self::squared), and then the course of the fermion lines.
    /// The `momenta` are only asked for if there is a choice. `masses` are those of the pairs of the [`PAIRINGS`].
    pub(crate) fn draw_history(
        &self,
        masses: [[f64; 2]; 2],
        momenta: impl FnOnce() -> [FourVector; 4],
        random: &mut Random,
    ) -> ([i8; 4], Course) {
        let is_near_peak = |higgs: Field| {
            masses.as_flattened().iter().any(|mass| (mass - higgs.mass).abs() < HIGGS_WIDTHS * higgs.width)
        };
        let histories = if self.theory.field(HIGGS).is_ok_and(is_near_peak) {
            self.histories.get_or_init(|| Histories::new(self, &self.theory))
        } else {
            self.histories_off_peak.get_or_init(|| {
                let mut theory = self.theory.clone();
                theory.vertices.retain(|vertex| !vertex.fields.contains(&HIGGS));
                Histories::new(self, &theory)
            })
        };
        histories.draw(momenta, random)
    }

    pub(crate) fn flavours(&self) -> Flavours {
        self.flavours
    }

    /// Each diagram once, whatever its helicities.
    pub(crate) fn diagrams(&self) -> Vec<Diagram> {
        self.diagrams.clone()
    }
}

/// The items without repeats, in their order.
pub(crate) fn distinct<Item: PartialEq>(items: impl IntoIterator<Item = Item>) -> Vec<Item> {
    let mut found = Vec::new();
    for item in items {
        if !found.contains(&item) {
            found.push(item);
        }
    }
    found
}
