//! The helicities of an event, and the course of its fermion lines, drawn from the amplitude.

use std::collections::BTreeMap;

use diboson_amplitudes::{Colour, Label, Line, Theory, Tree};
use diboson_framework::Random;
use diboson_framework::choice::locate;
use diboson_framework::math::{Complex, FourVector};
use diboson_framework::pdg::{HIGGS, TAU};

use super::Amplitude;
use crate::flavours::COLOURS;
use crate::legs::{ALL, LEGS, Legs, PAIRINGS};

/// The nine pairs of a fermion and an antifermion. Every boson of a diagram turns into one of them.
const PAIRS: [Legs; 9] =
    [0b00_0011, 0b00_1001, 0b10_0001, 0b00_0110, 0b00_1100, 0b10_0100, 0b01_0010, 0b01_1000, 0b11_0000];
/// The tag of a diagram has one bit for each pair that comes from a boson, from this one on a bit for each that
/// comes from a Higgs boson, and above those the number of gluons.
const FIRST_HIGGS_BIT: usize = PAIRS.len();
const GLUON_TAG: u64 = 1 << (2 * PAIRS.len());

/// How the fermion lines of some diagrams run. Those diagrams are added before they are squared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Course {
    /// The two ends of each line.
    lines: [Legs; 3],
    /// The final pairs that are colour singlets or, failing that, follow the lines.
    pub pairs: [Legs; 2],
    /// Whether each of them comes from a Higgs boson.
    pub from_higgs: [bool; 2],
    has_gluon: bool,
}

impl Course {
    fn of(tag: u64) -> Self {
        let has_bit = |bit: usize| tag >> bit & 1 == 1;
        // At least two of the three lines end in a boson of their own.
        let known: Vec<Legs> = (0..PAIRS.len()).filter(|&bit| has_bit(bit)).map(|bit| PAIRS[bit]).collect();
        let mut lines = [known[0], known[1], ALL ^ known[0] ^ known[1]];
        lines.sort();

        // A gluon has the colour factor ½ (the other pairing) − (1/2N) (that of the lines).
        let has_gluon = tag >= GLUON_TAG;
        let is_crossed = lines.iter().any(|line| PAIRINGS[1].contains(line));
        let pairs = PAIRINGS[usize::from(is_crossed != has_gluon)];
        let from_higgs = pairs.map(|pair| place_of(pair).is_some_and(|bit| has_bit(FIRST_HIGGS_BIT + bit)));
        Self { lines, pairs, from_higgs, has_gluon }
    }

    /// Whether the fermions of one of its `pairs` were made together. If not, they are what the beams have become.
    pub fn is_made_together(&self, pair: Legs) -> bool {
        self.has_gluon || self.lines.contains(&pair)
    }
}

fn place_of(pair: Legs) -> Option<usize> {
    PAIRS.iter().position(|&known| known == pair)
}

/// One amplitude of the tree.
#[derive(Clone, Copy, Debug)]
struct Term {
    place: usize,
    /// Its colour flow: 0 for δ₁₂δ₃₄ or for fewer than four quarks, and 1 for δ₁₄δ₃₂.
    flow: usize,
}

/// The amplitudes with one set of helicities.
#[derive(Clone, Debug)]
struct Helicities {
    outgoing: [i8; 4],
    /// The luminosity of the beams' helicities.
    luminosity: f64,
    courses: Vec<(Course, Vec<Term>)>,
}

/// An amplitude in parts, one for each set of helicities and each course.
#[derive(Clone, Debug)]
pub(super) struct Histories {
    tree: Tree,
    helicities: Vec<Helicities>,
    /// Whether the event record depends on the draw. If not, the amplitudes are not evaluated.
    has_choice: bool,
}

impl Histories {
    /// Those of the `amplitude`, with the vertices of this `theory`.
    pub fn new(amplitude: &Amplitude, theory: &Theory) -> Self {
        let Amplitude { flavours, selection, beams, .. } = amplitude;
        let tag = |line: Line| {
            let Some(bit) = place_of(line.legs) else { return 0 };
            let is_gluon = theory.field(line.id).is_ok_and(|field| field.colour == Colour::Octet);
            let higgs = u64::from(line.id == HIGGS) << (FIRST_HIGGS_BIT + bit);
            (1 << bit) + higgs + u64::from(is_gluon) * GLUON_TAG
        };
        let tree = selection.tree(theory, *flavours, &tag).expect("it was built once before, without tags");

        let has_four_quarks = flavours.quark_pairs() == 2;
        let mut sorted: BTreeMap<[i8; LEGS], BTreeMap<Course, Vec<Term>>> = BTreeMap::new();
        for (place, label) in tree.labels().iter().enumerate() {
            let flow = usize::from(has_four_quarks && is_crossed(label));
            let courses = sorted.entry(std::array::from_fn(|leg| label.helicity(leg))).or_default();
            courses.entry(Course::of(label.tag())).or_default().push(Term { place, flow });
        }
        let helicities: Vec<Helicities> = sorted
            .into_iter()
            .map(|([a, b, c, d, positron, electron], courses)| Helicities {
                outgoing: [a, b, c, d],
                luminosity: beams.weight([electron.into(), positron.into()]),
                courses: courses.into_iter().collect(),
            })
            .collect();

        let first = helicities[0].courses[0].0;
        let has_tau = flavours.ids().iter().any(|id| id.abs() == TAU);
        let has_choice =
            has_tau || helicities.iter().flat_map(|set| &set.courses).any(|(course, _)| *course != first);
        Self { tree, helicities, has_choice }
    }

    /// Draws the helicities of the final fermions by their share of the squared amplitude, and then a course by the
    /// squares of the courses without their interference. The helicities only count if there is a tau.
    pub fn draw(&self, momenta: impl FnOnce() -> [FourVector; 4], random: &mut Random) -> ([i8; 4], Course) {
        if !self.has_choice {
            return (self.helicities[0].outgoing, self.helicities[0].courses[0].0);
        }
        let values = self.tree.amplitudes(&momenta());
        let share = |set: &Helicities| {
            set.luminosity * squared(&values, set.courses.iter().flat_map(|(_, terms)| terms))
        };
        let set = draw(&self.helicities, share, random);
        let (course, _) = draw(&set.courses, |(_, terms)| squared(&values, terms), random);
        (set.outgoing, *course)
    }
}

fn is_crossed(label: &Label) -> bool {
    label.colour_partner(0) == Some(3)
}

/// |A₁|² + |A₂|² + (2/N) Re A₁A₂* of the two colour flows: the sum over colours, in units of N for each quark pair.
fn squared<'a>(values: &[Complex], terms: impl IntoIterator<Item = &'a Term>) -> f64 {
    let mut sums = [Complex::default(); 2];
    for term in terms {
        sums[term.flow] = sums[term.flow] + values[term.place];
    }
    let [straight, crossed] = sums;
    straight.norm_sqr() + crossed.norm_sqr() + (straight * crossed.conj()).re * (2.0 / COLOURS)
}

/// One of the `items`, in proportion to its `weight`.
fn draw<'a, Item>(items: &'a [Item], weight: impl Fn(&Item) -> f64, random: &mut Random) -> &'a Item {
    if let [only] = items {
        return only;
    }
    let weights: Vec<f64> = items.iter().map(weight).collect();
    let total: f64 = weights.iter().sum();
    // Where all weights vanish, any item will do.
    &items[locate(weights, total * random.uniform()).unwrap_or(0)]
}
