//! What every file of a spectrum comes down to: cells in the two energies, each with its luminosity.

use diboson_framework::Random;
use diboson_framework::choice::OrderedChoice;

use crate::Failure;

/// A larger share of the nominal energy is surely an energy in GeV.
pub const HIGHEST_SHARE: f64 = 2.0;
/// A lower share counts as this one. The beam then still has more energy than mass, and far too little to make anything.
const LOWEST_SHARE: f64 = 1e-4;

/// From the variable u, in which a cell is flat, to the share x of the nominal energy. These are the maps of CIRCE2.
#[derive(Clone, Copy, Debug)]
pub enum Map {
    /// x = u.
    Identity,
    /// x = [a (u − ξ)]^α/b + η, for the peak of beamstrahlung.
    Power { alpha: f64, xi: f64, eta: f64, a: f64, b: f64 },
    /// x = a tan(a (u − ξ)/b²) + η, for an energy spread.
    Resonance { xi: f64, eta: f64, a: f64, b: f64 },
}

impl Map {
    pub fn share(self, u: f64) -> f64 {
        match self {
            Self::Identity => u,
            // At the peak, rounding can leave the bracket just below zero.
            Self::Power { alpha, xi, eta, a, b } => (a * (u - xi)).max(0.0).powf(alpha) / b + eta,
            Self::Resonance { xi, eta, a, b } => a * (a * (u - xi) / (b * b)).tan() + eta,
        }
    }
}

/// The extent of a cell along one axis.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub centre: f64,
    pub width: f64,
    /// The place of its [`Map`] in the list of maps, if it is not flat in the share itself.
    pub map: Option<u32>,
}

#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub spans: [Span; 2],
    /// Whether the axes are the larger share and the ratio of the smaller to it, and either beam may have the larger.
    pub is_triangle: bool,
}

impl Cell {
    /// A cell that is flat in the two shares.
    pub fn flat(centre: [f64; 2], width: [f64; 2]) -> Self {
        let spans = [0, 1].map(|beam| Span { centre: centre[beam], width: width[beam], map: None });
        Self { spans, is_triangle: false }
    }

    /// The two shares at these distances from the centre, in units of the widths.
    fn shares(&self, offsets: [f64; 2], maps: &[Map]) -> [f64; 2] {
        let [first, second] = [0, 1].map(|axis| {
            let Span { centre, width, map } = self.spans[axis];
            map.map_or(Map::Identity, |place| maps[place as usize]).share(centre + width * offsets[axis])
        });
        [first, if self.is_triangle { first * second } else { second }]
    }
}

#[derive(Debug, Default)]
pub struct Cells {
    /// By rising collision energy, so that the cross section is smooth in the adaptive coordinate.
    cells: OrderedChoice<Cell>,
    maps: Vec<Map>,
}

impl Cells {
    /// From the cells of the file `name`, each with its luminosity in any unit.
    pub fn new(mut cells: Vec<(Cell, f64)>, maps: Vec<Map>, name: &str) -> Result<Self, Failure> {
        if !cells.iter().map(|(_, luminosity)| luminosity).sum::<f64>().is_normal() {
            return Err(Failure::input(name, "has no row with a positive, finite weight"));
        }
        let energy_squared = |cell: &Cell| cell.shares([0.0; 2], &maps).iter().product::<f64>();
        cells.sort_by(|(first, _), (second, _)| energy_squared(first).total_cmp(&energy_squared(second)));
        Ok(Self { cells: cells.into_iter().collect(), maps })
    }

    /// The two shares of the nominal energy, in the cell that belongs to `uniform`.
    pub fn draw(&self, uniform: f64, random: &mut Random) -> [f64; 2] {
        let cell = self.cells.pick(uniform).expect("the part is prepared");
        let mut shares = cell.shares([(); 2].map(|()| random.uniform() - 0.5), &self.maps);
        if cell.is_triangle && random.uniform() < 0.5 {
            shares.reverse();
        }
        shares.map(|share| share.max(LOWEST_SHARE))
    }
}
