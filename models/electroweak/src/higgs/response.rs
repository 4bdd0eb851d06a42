//! How the total width of the Higgs boson follows small changes of its couplings.

use std::f64::consts::{PI, SQRT_2};

use diboson_framework::Result;

use super::bosons::identical_pair;
use super::{Higgs, PartialWidths};
use crate::{Electroweak, Parameters};

/// Changes that concern the decay into a pair of W or of Z bosons.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct VectorShifts {
    /// The relative one of the vertex H V V.
    pub coupling: f64,
    /// a in the term (h/v) a Z_μν Z^μν of the Lagrangian, or in (h/v) 2a W⁺_μν W^−μν.
    pub field_strength: f64,
    /// δΓ/Γ of the vector boson.
    pub decays: f64,
    /// The part of that whose vertices come with (1 + h/v)².
    pub contact: f64,
}

/// Changes of the Higgs boson's couplings.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct HiggsShifts {
    /// Those of H → WW.
    pub w: VectorShifts,
    /// Those of H → ZZ.
    pub z: VectorShifts,
    /// The relative one of the vertices with leptons and with u, c and t quarks.
    pub fermions: f64,
    /// The same for d, s and b quarks.
    pub down_quarks: f64,
    /// a in the term (h/v) a A_μν A^μν.
    pub photons: f64,
    /// a in (h/v) a Z_μν A^μν, where both fields have the same sign in W³.
    pub z_and_photon: f64,
}

/// The derivatives of ln Γ(H → VV) in the [`VectorShifts`] of the same names.
#[derive(Clone, Copy, Debug)]
struct VectorResponse {
    field_strength: f64,
    decays: f64,
    contact: f64,
}

impl VectorResponse {
    /// Each is a mean over the squared masses s₁ and s₂ of the two bosons.
    fn new(input: &Parameters, mass: f64, width: f64) -> Self {
        let integral = |weight: &dyn Fn([f64; 2]) -> f64| identical_pair(input, mass, width, weight);
        let whole = integral(&|_| 1.0);
        let pole = mass * mass;
        // Summed over polarisations, the vertex g^μν has the square 2 + (k₁·k₂)²/s₁s₂, and 3 k₁·k₂ with k₁·k₂ g^μν − k₂^μ k₁^ν.
        let of_field_strength = |[first, second]: [f64; 2]| {
            let product = (input.m_h.powi(2) - first - second) / 2.0;
            -12.0 * product / pole * first * second / (2.0 * first * second + product * product)
        };
        // The width is in the numerator of each Breit–Wigner distribution, and its square in the denominator.
        let of_width =
            |square: f64| 1.0 - 2.0 * pole * width * width / ((square - pole).powi(2) + pole * width * width);
        Self {
            field_strength: integral(&of_field_strength) / whole,
            decays: integral(&|[first, second]| of_width(first) + of_width(second)) / whole,
            // A contact vertex is the usual one without a propagator.
            contact: integral(&|[first, second]| (first + second) / pole - 2.0) / whole,
        }
    }

    fn relative_shift(&self, shifts: &VectorShifts) -> f64 {
        2.0 * shifts.coupling
            + self.field_strength * shifts.field_strength
            + self.decays * shifts.decays
            + self.contact * shifts.contact
    }
}

/// The change of the Higgs boson's total width to first order.
///
/// Each partial width of [`Higgs`] changes as at lowest order. The decays into γγ and Zγ have the interference of a new
/// vertex with the loop. Virtual photons in the decays into four fermions are left out.
#[derive(Clone, Debug)]
pub struct HiggsResponse {
    total: f64,
    partial: PartialWidths,
    w: VectorResponse,
    z: VectorResponse,
    /// The widths into γγ and into Zγ that the terms with a = 1 would give alone, in GeV.
    unit_photons: f64,
    unit_z_and_photon: f64,
}

impl HiggsResponse {
    /// The arguments are those of [`Higgs::new`]. The branching ratios are computed even if the width is an input.
    pub fn new(electroweak: &Electroweak, inverse_alpha: f64, mass_of: impl Fn(i32) -> f64) -> Result<Self> {
        let mut computed = *electroweak;
        computed.input.width_h = -1.0;
        let higgs = Higgs::new(&computed, inverse_alpha, mass_of)?;
        let input = &electroweak.input;
        let unit_photons = SQRT_2 * input.g_mu * input.m_h.powi(3) / (4.0 * PI);
        let phase_space = (1.0 - (input.m_z / input.m_h).powi(2)).max(0.0);
        Ok(Self {
            total: higgs.width,
            partial: higgs.partial_widths.expect("the width is computed"),
            w: VectorResponse::new(input, input.m_w, input.width_w),
            z: VectorResponse::new(input, input.m_z, input.width_z),
            unit_photons,
            unit_z_and_photon: unit_photons * phase_space.powi(3) / 2.0,
        })
    }

    /// δΓ/Γ.
    pub fn relative_shift(&self, shifts: &HiggsShifts) -> f64 {
        let partial = &self.partial;
        let of_fermions = 2.0 * shifts.fermions * (partial.fermions - partial.down_quarks + partial.gluons)
            + 2.0 * shifts.down_quarks * partial.down_quarks;
        let of_vectors = partial.w_pair * self.w.relative_shift(&shifts.w)
            + partial.z_pair * self.z.relative_shift(&shifts.z);
        // The W dominates both loops, which makes them act as a real, negative a.
        let of_loop =
            |width: f64, unit: f64, a: f64| 2.0 * shifts.w.coupling * width - 2.0 * a * (width * unit).sqrt();
        let of_loops = of_loop(partial.photons, self.unit_photons, shifts.photons)
            + of_loop(partial.z_and_photon, self.unit_z_and_photon, shifts.z_and_photon);
        (of_fermions + of_vectors + of_loops) / self.total
    }
}
