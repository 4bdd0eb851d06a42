//! The slopes of the cross section in the mass and the width of the model's resonance.

use diboson_framework::{Estimate, RunOptions};

use crate::card::{Card, FreeResonance};
use crate::failure::Failure;

/// The step of the central differences over the width, the scale on which σ changes. They are then right to 10⁻⁴.
const STEP: f64 = 0.01;
/// The steps in the mass and in the width of the variations that give the slopes.
const NEIGHBOURS: [[f64; 2]; 4] = [[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]];

/// A card with its neighbours as variations.
pub struct Slopes {
    card: Card,
    /// In GeV.
    step: f64,
    /// What stays fixed beside the mass or the width.
    pub held: &'static str,
}

impl Slopes {
    /// Those of `card`, or why it has none.
    pub fn new(card: &Card) -> Result<Self, Failure> {
        let resonance = FreeResonance::new(card)?;
        let step = STEP * resonance.width;
        let card = resonance.with_neighbours(NEIGHBOURS.map(|steps| steps.map(|count| count * step)))?;
        Ok(Self { card, step, held: resonance.held })
    }

    /// dσ/dM at fixed Γ and dσ/dΓ at fixed M.
    pub fn measure(&self, options: RunOptions) -> Result<[Option<Estimate>; 2], Failure> {
        let run = self.card.generator()?.run(options)?;
        let difference = |places: [usize; 2]| {
            let [up, down] = places.map(FreeResonance::neighbour_name);
            run.combination(&[(&up, 0.5 / self.step), (&down, -0.5 / self.step)])
        };
        Ok([difference([0, 1]), difference([2, 3])])
    }
}
