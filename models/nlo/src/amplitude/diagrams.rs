//! All diagrams of a process, sorted so that whatever they share is computed once.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use diboson_framework::pdg::{is_fermion, is_neutrino};
use diboson_loops::complex::Regulators;
use num_complex::Complex64;

use super::branches::{Branch, Factor, FermionLines, Legs, Nursery, Shape, Shared};
use super::catalogue::Catalogue;
use super::counterterms;
use super::fields::{Field, Hand, Mass};
use super::lorentz::Form;
use super::rings::{Ring, Step, rings};
use super::rules::Rules;
use super::self_energy::SelfEnergy;
use crate::inputs::Inputs;

/// One amplitude: a choice of chiralities, and of the legs that the fermion lines join.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Label {
    pub externals: Vec<Field>,
    /// In rising order.
    pub lines: Vec<Legs>,
}

/// A tree diagram, with or without a self-energy.
#[derive(Clone, Debug)]
pub(super) struct TreeDiagram {
    pub label: usize,
    /// The last leg, and all that is joined to it.
    pub shapes: [usize; 2],
    pub form: Form,
    pub factors: Vec<usize>,
    /// Its coefficient in the tree amplitude.
    pub born: Complex64,
    /// Its coefficient in the one-loop amplitude, from the self-energy or from the counterterms.
    pub correction: Complex64,
}

/// The propagators of a loop, and the highest rank that is needed of it.
#[derive(Clone, Debug)]
pub(super) struct Denominators {
    pub propagators: Vec<(Legs, Mass)>,
    pub rank: usize,
}

/// The loop diagrams of one amplitude that have the same numerator.
#[derive(Clone, Debug)]
pub(super) struct Family {
    pub label: usize,
    /// The places of the numerator's factors among the `runs`.
    pub runs: Vec<usize>,
    pub rank: usize,
    pub rational_share: f64,
    /// The sum of the couplings, for each integral and each product of tree factors.
    pub members: BTreeMap<(usize, Vec<usize>), Complex64>,
}

#[derive(Clone, Debug)]
pub(super) struct Diagrams {
    pub labels: Vec<Label>,
    pub shapes: Vec<Shape>,
    pub factors: Vec<Factor>,
    /// Each self-energy with the counterterm of its mass.
    pub self_energies: BTreeMap<[Field; 2], (SelfEnergy, Complex64)>,
    pub trees: Vec<TreeDiagram>,
    pub steps: Vec<Step>,
    /// Steps that follow one another, of which at most one depends on the loop momentum.
    pub runs: Vec<Vec<usize>>,
    pub integrals: Vec<Denominators>,
    /// The places of the integrals, those with fewer lines first. In that order none is reduced twice.
    pub order_of_integrals: Vec<usize>,
    pub families: Vec<Family>,
}

/// The catalogues while they grow.
#[derive(Default)]
struct Sorter {
    labels: Catalogue<Label>,
    trees: Vec<TreeDiagram>,
    steps: Catalogue<Step>,
    runs: Catalogue<Vec<usize>>,
    integrals: Catalogue<Vec<(Legs, Mass)>>,
    families: BTreeMap<(usize, Vec<usize>), Family>,
}

impl Diagrams {
    /// The diagrams for these particles, all taken as `incoming`.
    pub fn new(inputs: &Inputs, incoming: &[i32], regulators: &Regulators) -> Self {
        let rules = Rules::new(&inputs.gauge_sector());
        let shifts = counterterms::shifts(&rules, inputs, regulators);
        let coupling_shifts = counterterms::relative_shifts(&rules, inputs, &shifts);
        let mut shared = Shared::default();
        let mut sorter = Sorter::default();
        for externals in chiralities(incoming) {
            let mut nursery = Nursery::new(&rules, &externals, &mut shared);
            let last = externals.len() - 1;
            let end = nursery.branches(1 << last)[0].clone();
            let mut trees = nursery.amputated((1 << last) - 1);
            trees.retain(|tree| tree.field == end.field.anti());
            // Without a tree, a loop has nothing to interfere with.
            if trees.iter().all(|tree| tree.has_self_energy) {
                continue;
            }
            let strength = |&field: &Field| counterterms::field_strength(&rules, inputs, field, regulators);
            let of_legs = externals.iter().map(strength).sum::<Complex64>() / 2.0;
            for tree in trees {
                let of_vertices: Complex64 =
                    tree.vertices.iter().map(|&vertex| coupling_shifts[vertex]).sum();
                sorter.add_tree(&externals, tree, &end, of_legs + of_vertices);
            }
            for ring in rings(&mut nursery, inputs.m_t) {
                sorter.add_ring(&externals, ring);
            }
        }

        let mut self_energies = BTreeMap::new();
        for &factor in &shared.factors.items {
            let Factor::SelfEnergy { from, to, .. } = factor else { continue };
            let counterterm = match from.mass() {
                Mass::W => shifts.mass2_w,
                Mass::Z if from == to => shifts.mass2_z,
                _ => Complex64::ZERO,
            };
            self_energies
                .entry([from, to])
                .or_insert_with(|| (SelfEnergy::new(&rules, inputs, from, to), counterterm));
        }
        let integrals = sorter.with_ranks();
        let mut order_of_integrals: Vec<usize> = (0..integrals.len()).collect();
        order_of_integrals
            .sort_by_key(|&place| (integrals[place].propagators.len(), Reverse(integrals[place].rank)));
        Self {
            integrals,
            order_of_integrals,
            labels: sorter.labels.items,
            shapes: shared.shapes.items,
            factors: shared.factors.items,
            self_energies,
            trees: sorter.trees,
            steps: sorter.steps.items,
            runs: sorter.runs.items,
            families: sorter.families.into_values().collect(),
        }
    }
}

/// All choices of chiralities for the fermions among these particles.
fn chiralities(incoming: &[i32]) -> Vec<Vec<Field>> {
    let mut choices = vec![Vec::new()];
    for &id in incoming {
        let fields = match id {
            _ if is_neutrino(id) => vec![Field::fermion(id, Hand::Left)],
            _ if is_fermion(id) => Hand::BOTH.map(|hand| Field::fermion(id, hand)).to_vec(),
            _ => vec![Field::boson(id)],
        };
        let extend = |choice: &Vec<Field>| {
            fields.iter().map(|&field| [&choice[..], &[field]].concat()).collect::<Vec<_>>()
        };
        choices = choices.iter().flat_map(extend).collect();
    }
    choices
}

impl Sorter {
    fn label(&mut self, externals: &[Field], mut lines: FermionLines) -> usize {
        lines.whole.sort_unstable();
        self.labels.place(Label { externals: externals.to_vec(), lines: lines.whole })
    }

    /// `counterterms` is the relative change of the diagram from its couplings and its external fields.
    fn add_tree(&mut self, externals: &[Field], mut tree: Branch, end: &Branch, counterterms: Complex64) {
        tree.lines.join(&end.lines);
        let label = self.label(externals, tree.lines);
        self.trees.push(TreeDiagram {
            label,
            shapes: [tree.shape, end.shape],
            form: end.field.form(),
            factors: tree.factors,
            born: if tree.has_self_energy { Complex64::ZERO } else { tree.coupling },
            correction: if tree.has_self_energy { tree.coupling } else { tree.coupling * counterterms },
        });
    }

    fn add_ring(&mut self, externals: &[Field], mut ring: Ring) {
        let rational_share = ring.rational_share();
        let rank = ring.steps.iter().map(Step::rank).sum();
        let runs = self.runs_of(ring.steps);
        let label = self.label(externals, ring.lines);
        let integral = self.integrals.place(ring.propagators);
        let family = Family { label, runs: runs.clone(), rank, rational_share, members: BTreeMap::new() };
        let family = self.families.entry((label, runs)).or_insert(family);
        ring.factors.sort_unstable();
        *family.members.entry((integral, ring.factors)).or_default() += ring.coupling;
    }

    /// Cuts a ring of `steps` before each one that depends on the loop momentum. A trace may start anywhere, and
    /// is cheapest from where the wave has the fewest components.
    fn runs_of(&mut self, mut steps: Vec<Step>) -> Vec<usize> {
        let start = (0..steps.len()).min_by_key(|&place| (1 - steps[place].rank(), steps[place].rows()));
        steps.rotate_left(start.unwrap_or(0));
        let runs = steps.chunk_by(|_, next| next.rank() == 0);
        runs.map(|run| self.runs.place(run.iter().map(|step| self.steps.place(step.clone())).collect()))
            .collect()
    }

    fn with_ranks(&self) -> Vec<Denominators> {
        let scalar =
            |propagators: &Vec<(Legs, Mass)>| Denominators { propagators: propagators.clone(), rank: 0 };
        let mut integrals: Vec<Denominators> = self.integrals.items.iter().map(scalar).collect();
        for family in self.families.values() {
            for (integral, _) in family.members.keys() {
                integrals[*integral].rank = integrals[*integral].rank.max(family.rank);
            }
        }
        integrals
    }
}
