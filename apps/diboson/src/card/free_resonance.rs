//! A card in which the mass and the width of the model's resonance can each vary alone.

use diboson_framework::{FittedMass, FreeWidth};

use super::candidate::Candidate;
use super::resolved::Card;
use crate::failure::Failure;

/// The key of the collision energy, in any model.
pub(crate) const ENERGY: &str = "beams.sqrt_s";

pub(crate) struct FreeResonance {
    /// The same physics, with the width as an input.
    pub card: Card,
    pub fitted: FittedMass,
    /// In GeV, and in the card's convention.
    pub mass: f64,
    pub width: f64,
    /// What stays fixed beside the mass or the width.
    pub held: &'static str,
}

impl FreeResonance {
    /// That of `card`, or why it has none.
    pub fn new(card: &Card) -> Result<Self, Failure> {
        let model = card.physics();
        let fitted = model
            .info()
            .fitted_mass
            .ok_or_else(|| Failure::input("the card", "this model has no mass to measure"))?;
        card.setup()?;
        let FreeWidth { settings, held, .. } =
            model.free_width().map_err(|why| Failure::input("the card", why))?;
        let card = if settings.is_empty() { card.clone() } else { card.with(&settings.join(","))? };
        Ok(Self {
            mass: card.number(fitted.mass_key)?,
            width: card.number(fitted.width_key)?,
            card,
            fitted,
            held,
        })
    }

    /// The card with this mass and this width.
    pub fn at(&self, [mass, width]: [f64; 2]) -> Result<Card, Failure> {
        self.card.with(&format!("{}={mass:e},{}={width:e}", self.fitted.mass_key, self.fitted.width_key))
    }

    /// The name of the variation at `index` in [`with_neighbours`](Self::with_neighbours).
    pub fn neighbour_name(index: usize) -> String {
        format!("neighbour.{index}")
    }

    /// The lean card with a variation for each of the `steps` in the mass and the width.
    pub fn with_neighbours(&self, steps: impl IntoIterator<Item = [f64; 2]>) -> Result<Card, Failure> {
        let lean = self.card.lean();
        let base = Candidate::new(&lean)?;
        let mut neighbours = Vec::new();
        for (index, [heavier, wider]) in steps.into_iter().enumerate() {
            let neighbour = self.at([self.mass + heavier, self.width + wider])?.lean();
            if let Err(obstacle) = Candidate::new(&neighbour)?.as_weight_on(&base) {
                let problem = format!("another mass or width is more than a weight, since {obstacle}");
                return Err(Failure::input("the card", problem));
            }
            neighbours.push((Self::neighbour_name(index), neighbour));
        }
        Ok(lean.with_variations(neighbours.iter().map(|(name, card)| (name.as_str(), card))))
    }
}
