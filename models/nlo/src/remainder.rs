//! The one-loop correction, less the QED form factor of each pair of fermions.

use std::f64::consts::PI;

use diboson_electroweak::{Parameters, Polarisation};
use diboson_framework::math::FourVector;
use diboson_framework::pdg::{BOTTOM, ELECTRON, TOP, is_fermion};
use diboson_framework::{Error, Result};
use diboson_loops::complex::{Leg, Regulators};

use crate::amplitude::Amplitude;
use crate::charges::charge;
use crate::inputs::Inputs;

/// The complete electroweak one-loop correction to e⁻e⁺ → two or four massless fermions.
///
/// It is renormalised in the complex-mass scheme, with α_Gμ at every vertex and without quark mixing.
#[derive(Clone, Debug)]
pub struct OneLoop {
    amplitude: Amplitude,
    /// The charge that each leg takes away: that of an outgoing fermion, and the opposite of a beam's.
    charges: Vec<f64>,
    alpha: f64,
    regulators: Regulators,
}

/// The result at one point.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Remainder {
    /// The tree's |M|², summed over final spins and colours, and averaged over those of the beams. It has no
    /// factor for identical particles.
    pub born: f64,
    /// R = δ_virt − Σ q_ij f_ij, relative to `born`. It depends on no regulator.
    pub value: f64,
    /// An estimate of the rounding error of `value`.
    pub error: f64,
}

impl OneLoop {
    /// Finds the diagrams for these `outgoing` PDG codes. The masses and widths of the `parameters` are pole values.
    ///
    /// # Errors
    /// Unless there are two or four fermions, none of them a bottom or a top quark, that a tree diagram leads to.
    pub fn new(parameters: &Parameters, outgoing: &[i32]) -> Result<Self> {
        Self::with_regulators(parameters, outgoing, Regulators::at_scale2(parameters.m_w.powi(2)))
    }

    /// The same with another scale, or with numbers for the poles. The result must stay as it is.
    pub fn with_regulators(
        parameters: &Parameters,
        outgoing: &[i32],
        regulators: Regulators,
    ) -> Result<Self> {
        Self::check(outgoing)?;
        let inputs = Inputs::new(parameters);
        let incoming: Vec<i32> =
            [ELECTRON, -ELECTRON].into_iter().chain(outgoing.iter().map(|id| -id)).collect();
        let amplitude = Amplitude::new(inputs, &incoming, regulators);
        if amplitude.is_empty() {
            return Err(Error::Failed(format!("no diagram without quark mixing leads to {outgoing:?}")));
        }
        Ok(Self {
            amplitude,
            charges: incoming.iter().map(|&id| -charge(id)).collect(),
            alpha: inputs.alpha,
            regulators,
        })
    }

    pub(crate) fn check(outgoing: &[i32]) -> Result<()> {
        if !matches!(outgoing.len(), 2 | 4) || !outgoing.iter().all(|&id| is_fermion(id)) {
            return Err(Error::Failed(format!(
                "the complete loop needs two or four fermions, not {outgoing:?}"
            )));
        }
        if outgoing.iter().any(|id| matches!(id.abs(), BOTTOM | TOP)) {
            return Err(Error::Failed(format!(
                "the complete loop has no bottom or top quark in its final state, as {outgoing:?} does"
            )));
        }
        Ok(())
    }

    /// The correction at these lightlike `outgoing` momenta, which must have no transverse momentum together. The
    /// electron comes in along +z. Integrals are rescued until the error is below `tolerance`, if that can be done.
    ///
    /// # Errors
    /// If the momenta are not of that kind, or not one for each fermion.
    pub fn remainder(
        &self,
        outgoing: &[FourVector],
        beams: Polarisation,
        tolerance: f64,
    ) -> Result<Remainder> {
        if outgoing.len() + 2 != self.charges.len() {
            return Err(Error::Failed("the loop needs one momentum for each outgoing fermion".into()));
        }
        let [energy, _, _, along_z] = outgoing.iter().copied().sum::<FourVector>().to_array();
        let electron = FourVector::new(1.0, 0.0, 0.0, 1.0) * ((energy + along_z) / 2.0);
        let positron = FourVector::new(1.0, 0.0, 0.0, -1.0) * ((energy - along_z) / 2.0);
        let momenta = [electron, positron].into_iter().chain(outgoing.iter().map(|&momentum| -momentum));
        let legs: Vec<Leg> = momenta.map(|momentum| Leg { momentum, mass2: 0.0 }).collect();
        // The positron of a left-handed field has positive helicity.
        let weights = [-1.0, 1.0].map(|first| [1.0, -1.0].map(|second| beams.weight([first, second]) / 4.0));
        let sums = self.amplitude.sums(&legs, weights, tolerance)?;
        Ok(Remainder {
            born: sums.born,
            value: sums.interference / sums.born - self.form_factors(&legs),
            error: sums.error / sums.born,
        })
    }

    /// Σ q_ij f_ij over all pairs, with q_ij = −e_i e_j and the massless vertex function
    ///
    /// ```text
    /// f = (α/2π) [−2/ε² − (3 + 2ℓ)/ε − ℓ² − 3ℓ − 8 + π²/3 + θπ²],      ℓ = ln(μ²/|s_ij|).
    /// ```
    ///
    /// θ is 1 if both fermions come in or both go out.
    fn form_factors(&self, legs: &[Leg]) -> f64 {
        let Regulators { scale2, ir_pole, ir_double_pole, .. } = self.regulators;
        let mut sum = 0.0;
        for (i, first) in legs.iter().enumerate() {
            for (j, second) in legs[..i].iter().enumerate() {
                let invariant = 2.0 * first.momentum.dot(second.momentum);
                let log = (scale2 / invariant.abs()).ln();
                let continuation = if invariant > 0.0 { PI * PI } else { 0.0 };
                let poles = -2.0 * ir_double_pole - (3.0 + 2.0 * log) * ir_pole;
                let finite = -log * log - 3.0 * log - 8.0 + PI * PI / 3.0 + continuation;
                sum -= self.charges[i] * self.charges[j] * (poles + finite);
            }
        }
        self.alpha / (2.0 * PI) * sum
    }
}
