//! The cross section at one energy, as a function of the mass and the width.

use diboson_framework::{Estimate, Generator};

use super::replicas::Replicas;
use super::surface::{Surface, nodes};
use crate::Failure;
use crate::card::{ENERGY, FreeResonance};

/// The relative errors to reach.
#[derive(Clone, Copy)]
pub struct Aim {
    /// That of the cross section at the centre.
    pub centre: f64,
    /// That of its ratios to the centre at the edge of the range, which cost fifteen weights a trial.
    pub edge: f64,
}

pub struct Node {
    pub sqrt_s: f64,
    generator: Generator,
    centre: Replicas,
    neighbours: Replicas,
    /// The logarithm of the ratio to the centre.
    surface: Surface,
    /// The relative error of such a ratio at the edge of the range.
    edge_error: f64,
}

impl Node {
    /// Warms up for masses and widths within `reach` GeV of those of `resonance`. Nothing is integrated yet.
    pub fn new(resonance: &FreeResonance, sqrt_s: f64, reach: f64) -> Result<Self, Failure> {
        let resonance = FreeResonance::new(&resonance.card.with(&format!("{ENERGY}={sqrt_s:?}"))?)?;
        let steps = nodes().into_iter().map(|node| node.map(|coordinate| coordinate * reach));
        let card = resonance.with_neighbours(steps)?;
        let index = sqrt_s.to_bits() >> 1;
        Ok(Self {
            sqrt_s,
            generator: card.generator()?,
            centre: Replicas::new(&card, index, false),
            neighbours: Replicas::new(&card, index, true),
            surface: Surface::default(),
            edge_error: 0.0,
        })
    }

    /// Integrates to the `aim`, and tells whether it has got there.
    pub fn refine(&mut self, aim: Aim) -> Result<bool, Failure> {
        let has_centre = self.centre.refine(&self.generator, aim.centre)?;
        let has_ratios = self.neighbours.refine(&self.generator, aim.edge)?;
        let ratios = self.neighbours.ratios();
        if self.centre.cross_section().value <= 0.0 || ratios.iter().any(|ratio| ratio.value <= 0.0) {
            return Err(Failure::other(format!("the cross section at {} GeV is not positive", self.sqrt_s)));
        }
        self.surface = Surface::through(ratios.iter().map(|ratio| ratio.value.ln()).collect());
        let squares: f64 = ratios.iter().map(|ratio| (ratio.error / ratio.value).powi(2)).sum();
        self.edge_error = (squares / ratios.len() as f64).sqrt();
        Ok(has_centre && has_ratios)
    }

    /// How far the polynomial misses the centre, through which it was not made to pass.
    pub fn interpolation_error(&self) -> f64 {
        self.surface.at([0.0; 2]).abs()
    }

    /// ln(σ/pb) at this `offset` of the mass and the width from the centre, in units of the reach.
    pub fn logarithm(&self, offset: [f64; 2]) -> Estimate {
        let centre = self.centre.cross_section();
        let of_ratio = self.edge_error * offset[0].hypot(offset[1]);
        Estimate {
            value: centre.value.ln() + self.surface.at(offset),
            error: (centre.error / centre.value).hypot(of_ratio).hypot(self.interpolation_error()),
        }
    }
}
