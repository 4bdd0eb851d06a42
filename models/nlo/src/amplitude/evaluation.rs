//! The tree and the one-loop amplitudes at one point.

use diboson_loops::complex::{Error, Integral, Leg, Line, Point, Regulators};
use num_complex::Complex64;

use super::branches::Factor;
use super::diagrams::{Denominators, Diagrams, Family};
use super::lorentz::METRIC;
use super::numerator::{MONOMIALS, Polynomial, Transfer, pair, triple};
use super::waves::Waves;
use crate::inputs::Inputs;

/// The amplitudes of one label, both with the same arbitrary phase.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Amplitudes {
    pub born: Complex64,
    pub one_loop: Complex64,
    /// An estimate of the rounding error of `one_loop`, squared.
    pub error2: f64,
}

/// An integral, and its absolute error at each rank.
#[derive(Clone)]
struct Evaluated {
    integral: Integral,
    errors: [f64; 4],
}

/// The places of the components of one `rank`.
fn of_rank(rank: usize) -> std::ops::Range<usize> {
    rank.checked_sub(1).map_or(0, |lower| MONOMIALS[lower])..MONOMIALS[rank]
}

fn largest(values: &[Complex64]) -> f64 {
    values.iter().map(Complex64::norm_sqr).fold(0.0, f64::max).sqrt()
}

/// All that the integrals do not enter, at one point.
pub(super) struct Evaluation<'a> {
    diagrams: &'a Diagrams,
    inputs: &'a Inputs,
    regulators: &'a Regulators,
    legs: &'a [Leg],
    waves: Waves<'a>,
    factors: Vec<Complex64>,
    runs: Vec<Transfer>,
}

impl<'a> Evaluation<'a> {
    pub fn new(
        diagrams: &'a Diagrams,
        inputs: &'a Inputs,
        regulators: &'a Regulators,
        legs: &'a [Leg],
    ) -> Self {
        let waves = Waves::new(legs, &diagrams.shapes);
        let factor = |factor: &Factor| match *factor {
            Factor::Denominator { legs, mass } => (waves.square(legs) - mass.squared(inputs)).inv(),
            Factor::SelfEnergy { legs, from, to } => {
                let (energy, counterterm) = &diagrams.self_energies[&[from, to]];
                let square = waves.square(legs);
                let insertion = counterterm - energy.value(square, regulators);
                // A fermion's self-energy has a factor p̸, which cancels the second propagator.
                if to.hand.is_some() { insertion } else { insertion / (square - to.mass().squared(inputs)) }
            }
        };
        let factors = diagrams.factors.iter().map(factor).collect();
        let steps: Vec<Transfer> = diagrams.steps.iter().map(|step| step.transfer(&waves)).collect();
        let run = |run: &Vec<usize>| {
            run[1..].iter().fold(steps[run[0]].clone(), |so_far, &step| so_far.then(&steps[step]))
        };
        let runs = diagrams.runs.iter().map(run).collect();
        Self { diagrams, inputs, regulators, legs, waves, factors, runs }
    }

    /// The amplitudes of each label. An integral is rescued if its relative error exceeds `tolerance`.
    pub fn amplitudes(&self, tolerance: f64) -> Result<Vec<Amplitudes>, Error> {
        let mut amplitudes = vec![Amplitudes::default(); self.diagrams.labels.len()];
        for tree in &self.diagrams.trees {
            let value = self.waves.joined(tree.shapes, tree.form) * self.product(&tree.factors);
            amplitudes[tree.label].born += tree.born * value;
            amplitudes[tree.label].one_loop += tree.correction * value;
        }
        let integrals = self.integrals(tolerance)?;
        for family in &self.diagrams.families {
            self.add_family(family, &integrals, &mut amplitudes[family.label]);
        }
        Ok(amplitudes)
    }

    fn product(&self, factors: &[usize]) -> Complex64 {
        factors.iter().map(|&factor| self.factors[factor]).product()
    }

    fn integrals(&self, tolerance: f64) -> Result<Vec<Option<Evaluated>>, Error> {
        let mut point = Point::new(self.legs, *self.regulators, tolerance)?;
        let mut integrals = vec![None; self.diagrams.integrals.len()];
        let mut lines = Vec::new();
        for &place in &self.diagrams.order_of_integrals {
            let Denominators { propagators, rank } = &self.diagrams.integrals[place];
            lines.clear();
            lines.extend(
                propagators.iter().map(|&(legs, mass)| Line { legs, mass2: mass.squared(self.inputs) }),
            );
            let integral = point.integral(&lines, *rank)?;
            let mut errors = [0.0; 4];
            for (rank, error) in errors[..=*rank].iter_mut().enumerate() {
                *error = integral.error * largest(&integral.components()[of_rank(rank)]);
            }
            integrals[place] = Some(Evaluated { integral, errors });
        }
        Ok(integrals)
    }

    fn numerator(&self, family: &Family) -> Polynomial {
        let runs: Vec<&Transfer> = family.runs.iter().map(|&run| &self.runs[run]).collect();
        match runs[..] {
            [only] => only.trace(),
            [first, last] => first.trace_with(last),
            [first, second, last] => first.then(second).trace_with(last),
            _ => unreachable!("with six fermions outside, no loop has a rank above three"),
        }
    }

    fn add_family(&self, family: &Family, integrals: &[Option<Evaluated>], sum: &mut Amplitudes) {
        let numerator = self.numerator(family);
        let sizes = [0, 1, 2, 3].map(|rank| largest(&numerator[of_rank(rank)]));
        let mut rational = None;
        for ((place, factors), coupling) in &family.members {
            let Evaluated { integral, errors } = integrals[*place].as_ref().expect("each has been evaluated");
            let rational = *rational.get_or_insert_with(|| self.rational_term(family, &numerator, *place));
            let products = numerator[..MONOMIALS[family.rank]].iter().zip(integral.components());
            let value: Complex64 = products.map(|(coefficient, component)| coefficient * component).sum();
            let weight = coupling * self.product(factors);
            sum.one_loop += weight * (value + rational);
            let error: f64 = sizes.iter().zip(errors).map(|(size, error)| size * error).sum();
            sum.error2 += weight.norm_sqr() * error * error;
        }
    }

    /// The family's share of its ultraviolet pole. No mass enters, so any `integral` of the family will do.
    ///
    /// A triangle has the poles C^μν = g^μν/4ε and C^μνρ = −(g^μν K^ρ + g^μρ K^ν + g^νρ K^μ)/12ε, with K = Σ kᵢ.
    fn rational_term(&self, family: &Family, numerator: &Polynomial, integral: usize) -> Complex64 {
        if family.rational_share == 0.0 {
            return Complex64::ZERO;
        }
        let propagators = &self.diagrams.integrals[integral].propagators;
        let mut pole = Complex64::ZERO;
        for (mu, sign) in METRIC.into_iter().enumerate() {
            pole += numerator[pair(mu, mu)] * sign / 4.0;
            for rho in 0..4 {
                let offsets: f64 = propagators.iter().map(|&(legs, _)| self.waves.momentum(legs)[rho]).sum();
                let terms = if rho == mu { 3.0 } else { 1.0 };
                pole -= numerator[triple(mu, mu, rho)] * (terms * sign * offsets / 12.0);
            }
        }
        family.rational_share * pole
    }
}
