//! The width of the Higgs boson, and the masses that its vertices need for the right branching ratios.

mod bosons;
mod fermions;
mod response;
mod running_mass;

use std::collections::BTreeMap;
use std::f64::consts::PI;
use std::ops::RangeInclusive;

use diboson_framework::pdg::{BOTTOM, DOUBLETS, TOP};
use diboson_framework::{Error, Result};

use crate::Electroweak;
use fermions::Fermion;
pub use response::{HiggsResponse, HiggsShifts, VectorShifts};
use running_mass::Running;

/// For these masses in GeV, the corrections that the total width lacks are 5% at most.
const ACCURATE_MASSES: RangeInclusive<f64> = 100.0..=200.0;
/// For these it is computed at all. The decay to top quarks is not among the formulae.
const POSSIBLE_MASSES: RangeInclusive<f64> = 50.0..=300.0;

/// The decays of the Standard Model's Higgs boson.
///
/// The width is the sum over ff̄ with QCD and electroweak corrections, gg with QCD corrections, and γγ, Zγ, W*W* and
/// Z*Z* at lowest order.
///
/// ```
/// use diboson_electroweak::{Higgs, Parameters};
///
/// let mut parameters = Parameters::default();
/// parameters.m_h = 125.0;
/// let mass_of = |id| match id { 4 => 1.25, 5 => 4.2, 15 => 1.777, _ => 0.0 };
/// let higgs = Higgs::new(&parameters.resolve(137.036)?, 137.036, mass_of)?;
/// assert!((higgs.width() - 0.0041).abs() < 0.0001);
/// # Ok::<(), diboson_framework::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Higgs {
    width: f64,
    yukawa_masses: BTreeMap<i32, f64>,
    warning: Option<String>,
    /// Unless the total width is an input.
    partial_widths: Option<PartialWidths>,
}

/// In GeV.
#[derive(Clone, Copy, Debug, PartialEq)]
struct PartialWidths {
    /// All of them, and those of the d, s and b quarks alone.
    fermions: f64,
    down_quarks: f64,
    w_pair: f64,
    z_pair: f64,
    gluons: f64,
    photons: f64,
    z_and_photon: f64,
}

impl Higgs {
    /// The Higgs boson of `electroweak`, with the 1/α of real photons.
    ///
    /// `mass_of` gives the mass in GeV for the positive PDG code of each fermion but the top quark. Those of the
    /// quarks are in the MS-bar scheme, as the PDG lists them: d, u and s at 2 GeV, and c and b at their own mass.
    pub fn new(electroweak: &Electroweak, inverse_alpha: f64, mass_of: impl Fn(i32) -> f64) -> Result<Self> {
        let input = &electroweak.input;
        let alpha = inverse_alpha.recip();
        let too_strong = || {
            let problem = format!("is {}, which is too large to run the quark masses with", input.alpha_s);
            Error::setting("parameters.alpha_s", problem)
        };
        let bottom_mass = mass_of(BOTTOM);
        let at_higgs =
            Running::new(input.m_w, input.alpha_s).at(input.m_h, bottom_mass).ok_or_else(too_strong)?;

        let light = DOUBLETS.into_iter().flatten().filter(|&id| id != TOP);
        let mut fermions: Vec<_> = light.map(|id| Fermion { id, mass: mass_of(id) }).collect();
        fermions.retain(|fermion| fermion.mass > 0.0);
        let mut to_fermions = 0.0;
        let mut to_down_quarks = 0.0;
        let mut yukawa_masses = BTreeMap::from([(TOP, input.m_t)]);
        for &fermion in &fermions {
            let width = fermion.width(input, alpha, at_higgs, bottom_mass).ok_or_else(too_strong)?;
            let for_unit_mass = width_in_events(electroweak, fermion, 1.0);
            let is_open = for_unit_mass > 0.0;
            if is_open {
                to_fermions += width;
                if fermion.is_quark() && fermion.charge() < 0.0 {
                    to_down_quarks += width;
                }
            }
            yukawa_masses
                .insert(fermion.id, if is_open { (width / for_unit_mass).sqrt() } else { fermion.mass });
        }
        if input.width_h >= 0.0 {
            return Ok(Self { width: input.width_h, yukawa_masses, warning: None, partial_widths: None });
        }

        let (lightest, heaviest) = POSSIBLE_MASSES.into_inner();
        Error::check(
            "parameters.m_h",
            input.m_h,
            POSSIBLE_MASSES.contains(&input.m_h) && input.m_h < 2.0 * input.m_t,
            format!(
                "from {lightest} to {heaviest} GeV and below two top masses, unless `parameters.width_h` is given"
            ),
        )?;
        fermions.push(Fermion { id: TOP, mass: input.m_t });
        let partial = PartialWidths {
            fermions: to_fermions,
            down_quarks: to_down_quarks,
            w_pair: bosons::w_pair(input),
            z_pair: bosons::z_pair(input),
            gluons: bosons::gluons(input, &fermions, at_higgs.coupling),
            photons: bosons::photons(input, &fermions, alpha),
            z_and_photon: bosons::z_and_photon(input, &fermions, alpha),
        };
        let width = partial.fermions
            + partial.w_pair
            + partial.z_pair
            + partial.gluons
            + partial.photons
            + partial.z_and_photon;
        let warning = (!ACCURATE_MASSES.contains(&input.m_h)).then(|| {
            let (lightest, heaviest) = ACCURATE_MASSES.into_inner();
            format!(
                "the Higgs width of {width:.3e} GeV is from formulae for masses of {lightest} to {heaviest} GeV, and may be \
                 off by 10% at {} GeV; `parameters.width_h` sets another",
                input.m_h
            )
        });
        Ok(Self { width, yukawa_masses, warning, partial_widths: Some(partial) })
    }

    /// The total width in GeV: [`width_h`](crate::Parameters::width_h), or the computed one if that is negative.
    pub fn width(&self) -> f64 {
        self.width
    }

    /// The mass m in GeV for the vertex −m/v of the fermion with the PDG code `id`, of either sign.
    ///
    /// With it, a tree amplitude gives the corrected partial width, if v = 2M_W sin θ/e, the fermions have their
    /// given masses, and a pair of quarks gets the [`qcd_quark_factor`](crate::Parameters::qcd_quark_factor). So it is
    /// the running mass at M_H, times the root of all other corrections.
    pub fn yukawa_mass(&self, id: i32) -> f64 {
        self.yukawa_masses.get(&id.abs()).copied().unwrap_or(0.0)
    }

    /// Why the computed width is doubtful, if it is.
    pub fn warning(&self) -> Option<&str> {
        self.warning.as_deref()
    }
}

/// The partial width in GeV that events show, if the vertex has this `yukawa_mass`.
fn width_in_events(electroweak: &Electroweak, fermion: Fermion, yukawa_mass: f64) -> f64 {
    let input = &electroweak.input;
    let inverse_vev_squared = PI * electroweak.alpha_w / (electroweak.sin2_theta * input.m_w.powi(2));
    let qcd_factor = if fermion.is_quark() { input.qcd_quark_factor() } else { 1.0 };
    qcd_factor * fermion.tree_width(input.m_h, yukawa_mass, inverse_vev_squared)
}

#[cfg(test)]
mod tests;
