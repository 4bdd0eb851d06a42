//! The sum of an amplitude's squares over helicities and colours.

use diboson_electroweak::Polarisation;
use diboson_framework::math::{Complex, Formula, FourVector, Pack, Real};

use crate::compiler::Compiler;
use crate::legs::{Beam, MOST_LEGS};
use crate::program::Program;
use crate::{Label, Order};

/// One term of Σ|M|²: `factor` × Re(A B*), with the places of A and B among the program's scalars.
#[derive(Clone, Copy, Debug)]
struct Interference {
    places: [u32; 2],
    colour_factor: f64,
    /// The helicities of the beams along +z and −z.
    beams: [f64; 2],
    /// The colour factor times the luminosity of those helicities.
    factor: f64,
    /// The place of the product that it belongs to.
    product: usize,
}

impl Interference {
    #[inline(always)]
    fn value<T: Real>(&self, scalars: &[Complex<T>]) -> T {
        let (a, b) = (scalars[self.places[0] as usize], scalars[self.places[1] as usize]);
        a.re.mul_add(b.re, a.im * b.im) * self.factor
    }
}

/// The place in [`Tree::products`](crate::Tree::products) of the term with cᵢcⱼ, for i ≤ j.
pub const fn product_place(i: usize, j: usize) -> usize {
    j * (j + 1) / 2 + i
}

/// The place of a label's amplitude: first the leading one, and then the slopes.
fn rank(label: &Label) -> usize {
    if let Order::Slope(number) = label.order { 1 + usize::from(number) } else { 0 }
}

/// A program, and how its results add up.
#[derive(Clone, Debug)]
pub(crate) struct Square {
    pub program: Program,
    pub labels: Vec<Label>,
    /// The place of each label's amplitude among the program's scalars.
    pub places: Vec<u32>,
    /// Sorted by their products.
    interferences: Vec<Interference>,
    /// How many of them have no slope.
    leading: usize,
}

impl Square {
    pub fn new(mut compiler: Compiler) -> Self {
        let (labels, values): (Vec<_>, Vec<_>) = compiler.amplitudes().into_iter().unzip();
        let places: Vec<u32> = values.into_iter().map(|value| compiler.builder.place(value)).collect();

        // The labels are sorted, so those with the same helicities, which interfere, follow each other.
        let mut interferences = Vec::new();
        for (first, label) in labels.iter().enumerate() {
            let helicity = |beam| label.helicity(compiler.externals.leg_of(beam)).into();
            let beams = [Beam::Forward, Beam::Backward].map(helicity);
            let interferes = |&second: &usize| labels[second].helicities == label.helicities;
            for second in (first..labels.len()).take_while(interferes) {
                let colour_factor =
                    label.colour_factor(&labels[second]) * if first == second { 1.0 } else { 2.0 };
                let places = [places[first], places[second]];
                let ranks = [rank(label), rank(&labels[second])];
                let product = product_place(ranks[0].min(ranks[1]), ranks[0].max(ranks[1]));
                interferences.push(Interference {
                    places,
                    colour_factor,
                    beams,
                    factor: colour_factor,
                    product,
                });
            }
        }
        interferences.sort_by_key(|term| term.product);
        let leading = interferences.partition_point(|term| term.product == 0);
        Self { program: compiler.builder.finish(), labels, places, interferences, leading }
    }

    pub fn polarise(&mut self, beams: Polarisation) {
        for term in &mut self.interferences {
            term.factor = term.colour_factor * beams.weight(term.beams);
        }
    }

    /// The sum at one point, or at a pack of them. The arguments are those of [`Program::run`].
    #[inline(always)]
    pub fn sum<T: Real>(&self, outgoing: &[FourVector<T>], beam_helicities: Option<[T; 2]>) -> T {
        self.program.run(
            outgoing,
            beam_helicities,
            #[inline(always)]
            |scalars| {
                let mut sum = outgoing[0].e.constant(0.0);
                for term in &self.interferences[..self.leading] {
                    sum = sum + term.value(scalars);
                }
                sum
            },
        )
    }

    /// Adds each term to its place among the `products`.
    #[inline(always)]
    pub fn add_products<T: Real>(&self, outgoing: &[FourVector<T>], products: &mut [T]) {
        self.program.run(
            outgoing,
            None,
            #[inline(always)]
            |scalars| {
                for term in &self.interferences {
                    products[term.product] = products[term.product] + term.value(scalars);
                }
            },
        );
    }

    /// The sum of a program that leaves the helicities of the beams open. Each SIMD lane takes one pair of them.
    pub fn sum_over_open_beams(&self, outgoing: &[FourVector], beams: Polarisation) -> f64 {
        let mut helicities = [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]];
        let mut sum = 0.0;
        let at_point = AtPoint { square: self, outgoing };
        at_point.for_each(&mut helicities, |_| true, |pair, [value]| sum += beams.weight(*pair) * value);
        sum
    }
}

/// The sum at one point, as a function of the beams' helicities.
struct AtPoint<'a> {
    square: &'a Square,
    outgoing: &'a [FourVector],
}

impl Formula<[f64; 2]> for AtPoint<'_> {
    #[inline(always)]
    fn evaluate<T: Real>(&self, pairs: Pack<T, [f64; 2]>) -> [T; 1] {
        let helicities = pairs.numbers::<2>(|pair| pair);
        let form = helicities[0];
        let mut outgoing = [FourVector::from([form; 4]); MOST_LEGS - 2];
        for (in_lanes, p) in outgoing.iter_mut().zip(self.outgoing) {
            *in_lanes = FourVector::new(
                form.constant(p.e),
                form.constant(p.x),
                form.constant(p.y),
                form.constant(p.z),
            );
        }
        [self.square.sum(&outgoing[..self.outgoing.len()], Some(helicities))]
    }
}
