//! A card's cross section as a smooth and quick function of the energy, and of the mass and the width of its resonance.
//!
//! At each of a few energies, evenly spread trials give the cross section, and the same trials weighted to fifteen other
//! masses and widths give a polynomial in those. Nothing here knows a model.

mod energy_grid;
mod node;
mod replicas;
mod surface;

use std::f64::consts::FRAC_1_SQRT_2;
use std::sync::atomic::{AtomicBool, Ordering};

use diboson_framework::{Error, Estimate, Remark};
use energy_grid::EnergyGrid;
pub(crate) use node::Aim;
use node::Node;
#[cfg(feature = "cli")]
pub(crate) use replicas::Replicas;

use crate::card::{ENERGY, FreeResonance};
use crate::{Card, Failure};

/// The default reach in the mass and in the width, and the largest, in units of the width.
const DEFAULT_REACH: f64 = 0.1;
const LARGEST_REACH: f64 = 0.5;
/// The steps of the first grid over a range of energies, and of the finest.
const FIRST_STEPS: usize = 8;
const MOST_STEPS: usize = 64;
/// The last terms of the series in the energy may be this many times the precision. Noise alone gives them 0.6 times that.
const LAST_TERMS: f64 = 1.5;
/// A value may lie this share of its range outside it, since the ends are rounded.
const SLACK: f64 = 1e-9;

/// The collision energies in GeV at which a [`SmoothCrossSection`] is wanted.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Energies {
    /// Only these, as for a few points of a scan.
    Listed(Vec<f64>),
    /// Any from the first to the second. That costs as much as nine single ones, or more for a wide range.
    Between(f64, f64),
}

/// Where a [`SmoothCrossSection`] holds, and how well.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SmoothOptions {
    /// The energies.
    pub energies: Energies,
    /// The relative error to reach.
    pub precision: f64,
    /// How many GeV the mass and the width may differ from the card's. The default is a tenth of the width.
    pub reach: Option<f64>,
}

impl SmoothOptions {
    /// These energies, to 0.01%.
    pub fn new(energies: Energies) -> Self {
        Self { energies, precision: 1e-4, reach: None }
    }
}

/// σ(√s; M, Γ) with all the physics of a card: its corrections, its cuts and its beam spectrum.
///
/// Making it takes seconds for each energy, on the current rayon pool, and evaluating it a microsecond or so. The mass and the
/// width are those of the model's [`fitted_mass`](diboson_framework::ModelInfo::fitted_mass), in the card's convention.
///
/// ```
/// use diboson::{Energies, Settings, SmoothCrossSection, SmoothOptions};
///
/// let mut settings = Settings::default();
/// settings.set("one_loop.type=off")?;
/// let mut options = SmoothOptions::new(Energies::Listed(vec![162.5]));
/// options.precision = 1e-3;
/// let sigma = SmoothCrossSection::new(&settings.resolve()?, &options)?;
/// assert!(sigma.at(162.5, 80.5, 2.1)?.value < sigma.at(162.5, 80.4, 2.1)?.value);
/// # Ok::<(), diboson::Failure>(())
/// ```
pub struct SmoothCrossSection {
    resonance: FreeResonance,
    reach: f64,
    /// `None` if only the nodes' own energies are wanted.
    grid: Option<EnergyGrid>,
    /// The relative error of the interpolation between them.
    grid_error: f64,
    /// By rising energy.
    nodes: Vec<Node>,
    /// Those on the card, and then those on the precision.
    remarks: Vec<Remark>,
    doubts: Vec<Remark>,
}

impl SmoothCrossSection {
    /// Integrates `card` at the energies of `options`. Its own `beams.sqrt_s` plays no part, nor do its afterburners.
    pub fn new(card: &Card, options: &SmoothOptions) -> Result<Self, Failure> {
        Self::unless_stopped(card, options, &AtomicBool::new(false))
    }

    /// The same, but it fails after the present energy once another thread has raised the flag `stop`.
    pub fn unless_stopped(card: &Card, options: &SmoothOptions, stop: &AtomicBool) -> Result<Self, Failure> {
        let resonance = FreeResonance::new(card)?;
        let FreeResonance { mass, width, .. } = resonance;
        let precision = options.precision;
        Error::check("precision", precision, precision > 0.0 && precision < 1.0, "between 0 and 1")?;
        let reach = options.reach.unwrap_or(DEFAULT_REACH * width);
        let allowed = format!("positive, and at most half the width of {width:.4} GeV");
        Error::check("reach", reach, reach > 0.0 && reach <= LARGEST_REACH * width, allowed)?;
        let (grid, mut energies) = match options.energies {
            Energies::Listed(ref energies) => (None, energies.clone()),
            Energies::Between(low, high) => {
                Error::check("energies", format!("{low} to {high}"), low < high, "a rising range")?;
                let grid =
                    EnergyGrid { range: [low, high], threshold: 2.0 * mass, width, steps: FIRST_STEPS };
                (Some(grid), grid.energies())
            }
        };
        Error::check("energies", "empty", !energies.is_empty(), "at least one energy")?;
        energies.sort_by(f64::total_cmp);
        energies.dedup();

        let mut remarks = Vec::new();
        for sqrt_s in &energies {
            let mut own = card.with(&format!("{ENERGY}={sqrt_s:?}"))?.lean().check()?;
            own.retain(|remark| !remarks.contains(remark));
            remarks.extend(own);
        }
        let nodes =
            energies.iter().map(|&sqrt_s| Node::new(&resonance, sqrt_s, reach)).collect::<Result<_, _>>()?;
        let mut smooth = Self { resonance, reach, grid, grid_error: 0.0, nodes, remarks, doubts: Vec::new() };
        smooth.refine(Aim { centre: precision, edge: precision }, stop)?;
        Ok(smooth)
    }

    /// Goes on to a better `aim`.
    pub(crate) fn refine(&mut self, aim: Aim, stop: &AtomicBool) -> Result<(), Failure> {
        let precision = aim.centre;
        let mut doubts = Vec::new();
        loop {
            doubts.clear();
            for node in &mut self.nodes {
                if stop.load(Ordering::Relaxed) {
                    return Err(Failure::other("the integration was stopped"));
                }
                let sqrt_s = node.sqrt_s;
                if !node.refine(aim)? {
                    doubts.push(format!(
                        "the cross section at {sqrt_s:.3} GeV misses the precision of {precision:e}"
                    ));
                }
                let error = node.interpolation_error();
                if error > aim.edge {
                    doubts.push(format!(
                        "at {sqrt_s:.3} GeV the cross section is smooth in the mass and the width only to {error:.1e}"
                    ));
                }
            }
            let Some(grid) = self.grid else { break };
            let roughness = self.roughness(&grid, aim);
            self.grid_error = roughness;
            if roughness <= LAST_TERMS * precision {
                break;
            } else if grid.steps >= MOST_STEPS {
                doubts.push(format!("the cross section is smooth in the energy only to {roughness:.1e}"));
                break;
            }
            self.halve_steps(grid)?;
        }
        self.doubts = doubts.into_iter().map(Remark::Warning).collect();
        Ok(())
    }

    /// The size of the last terms of the series in the energy, at the centre or where the threshold is sharpest.
    fn roughness(&self, grid: &EnergyGrid, aim: Aim) -> f64 {
        let at = |offset: [f64; 2]| {
            let values: Vec<f64> = self.nodes.iter().map(|node| node.logarithm(offset).value).collect();
            grid.last_terms(&values)
        };
        // So far out, the ratios are as precise as the centre.
        let out = aim.centre / aim.edge * FRAC_1_SQRT_2;
        [[0.0, 0.0], [out, -out], [-out, -out]].map(at).into_iter().fold(0.0, f64::max)
    }

    fn halve_steps(&mut self, grid: EnergyGrid) -> Result<(), Failure> {
        let finer = EnergyGrid { steps: 2 * grid.steps, ..grid };
        for (place, sqrt_s) in finer.energies().into_iter().enumerate().skip(1).step_by(2) {
            self.nodes.insert(place, Node::new(&self.resonance, sqrt_s, self.reach)?);
        }
        self.grid = Some(finer);
        Ok(())
    }

    /// The card's mass in GeV, which is the centre of the range.
    pub fn mass(&self) -> f64 {
        self.resonance.mass
    }

    /// The card's width in GeV, whether it is given or computed.
    pub fn width(&self) -> f64 {
        self.resonance.width
    }

    /// How many GeV the mass and the width may differ from those.
    pub fn reach(&self) -> f64 {
        self.reach
    }

    /// What the parts have to say about the card, and a warning wherever the precision is missed.
    pub fn remarks(&self) -> Vec<Remark> {
        [&self.remarks[..], &self.doubts].concat()
    }

    /// The cross section in pb with its numerical error. It refuses to extrapolate.
    pub fn at(&self, sqrt_s: f64, mass: f64, width: f64) -> Result<Estimate, Failure> {
        for (name, value, centre) in [("mass", mass, self.mass()), ("width", width, self.width())] {
            if (value - centre).abs().is_nan() || (value - centre).abs() > self.reach * (1.0 + SLACK) {
                let allowed =
                    format!("within the reach of {:.4} GeV from the card's {centre:.4} GeV", self.reach);
                return Err(Error::setting(name, format!("is {value}, but must be {allowed}")).into());
            }
        }
        let terms = self.terms(sqrt_s, [mass, width])?;
        let value = terms.iter().map(|term| term.value).sum::<f64>().exp();
        let of_nodes = terms.iter().map(|term| term.error * term.error).sum::<f64>().sqrt();
        Ok(Estimate { value, error: value * of_nodes.hypot(self.grid_error) })
    }

    /// What each node adds to ln(σ/pb), with its independent error. The mass and the width may be out of reach.
    pub(crate) fn terms(&self, sqrt_s: f64, [mass, width]: [f64; 2]) -> Result<Vec<Estimate>, Failure> {
        let factors = match self.grid {
            Some(grid @ EnergyGrid { range: [low, high], .. }) => {
                let slack = SLACK * (high - low);
                if !(low - slack..=high + slack).contains(&sqrt_s) {
                    return Err(Error::setting(
                        "sqrt_s",
                        format!("is {sqrt_s}, but must be from {low} to {high}"),
                    )
                    .into());
                }
                grid.factors(sqrt_s)
            }
            None => {
                let Some(place) =
                    self.nodes.iter().position(|node| (node.sqrt_s / sqrt_s - 1.0).abs() < SLACK)
                else {
                    let listed: Vec<f64> = self.nodes.iter().map(|node| node.sqrt_s).collect();
                    return Err(Error::setting(
                        "sqrt_s",
                        format!("is {sqrt_s}, but must be one of {listed:?}"),
                    )
                    .into());
                };
                (0..self.nodes.len()).map(|other| f64::from(other == place)).collect()
            }
        };
        let offset = [(mass - self.mass()) / self.reach, (width - self.width()) / self.reach];
        let term = |(node, factor): (&Node, f64)| {
            let logarithm = if factor == 0.0 { Estimate::default() } else { node.logarithm(offset) };
            Estimate { value: factor * logarithm.value, error: factor * logarithm.error }
        };
        Ok(self.nodes.iter().zip(factors).map(term).collect())
    }
}
