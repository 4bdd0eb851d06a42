//! The O(α) correction to the partial widths of the W boson.

use std::f64::consts::PI;

use diboson_electroweak::{Electroweak, Parameters};
use diboson_framework::Result;
use diboson_framework::math::FourVector;
use diboson_framework::pdg::{DOWN, ELECTRON, ELECTRON_NEUTRINO, UP, W_PLUS, is_quark};
use diboson_loops::complex::{Leg, Regulators};
use num_complex::Complex64;

use crate::amplitude::Amplitude;
use crate::charges::charge;
use crate::inputs::Inputs;

/// Γ/M for the W boson inside the loops. It cuts off the soft photons of the decaying W, and changes the rest
/// of the result by less than 10⁻¹⁰.
const REGULATING_WIDTH: f64 = 1e-10;
/// The wanted error of the virtual correction.
const TOLERANCE: f64 = 1e-8;

/// δ_W for the decay into a `doublet` of massless fermions, given as the codes of its lower and its upper member.
///
/// It is the whole relative O(α) correction in the G_μ scheme, with all real photons, for α = α_Gμ. The widths
/// of the `parameters` do not enter.
pub fn width_correction(parameters: &Parameters, [down, up]: [i32; 2]) -> Result<f64> {
    let mass = parameters.m_w;
    let inputs = Inputs {
        mass2_w: Complex64::new(1.0, -REGULATING_WIDTH) * (mass * mass),
        mass2_z: parameters.m_z.powi(2).into(),
        ..Inputs::new(parameters)
    };
    let amplitude = Amplitude::new(inputs, &[-down, up, -W_PLUS], Regulators::at_scale2(mass * mass));
    let legs = [
        Leg { momentum: FourVector::new(-1.0, 0.0, 0.0, 1.0) * (mass / 2.0), mass2: 0.0 },
        Leg { momentum: FourVector::new(-1.0, 0.0, 0.0, -1.0) * (mass / 2.0), mass2: 0.0 },
        Leg { momentum: FourVector::new(mass, 0.0, 0.0, 0.0), mass2: mass * mass },
    ];
    let sums = amplitude.sums(&legs, [[1.0; 2]; 2], TOLERANCE)?;

    // The real photons are known in D dimensions. There, at μ = M_W, the two soft integrals have the finite parts
    // M² C₀ = 0 and M² B₀′ = −1. With the width they have ln² η + π²/6 and −1 − ln η, where η = −iΓ/M.
    let log = Complex64::new(0.0, -REGULATING_WIDTH).ln();
    let triangle = (log * log).re + PI * PI / 6.0;
    let from_width = inputs.alpha / PI * (triangle - log.re);
    let squared_charges: f64 = [down, up].iter().map(|&id| charge(id).powi(2)).sum();
    let real =
        inputs.alpha / (2.0 * PI) * (squared_charges * (19.0 / 4.0 - 2.0 * PI * PI / 3.0) + 11.0 / 3.0);
    Ok(sums.interference / sums.born - from_width + real)
}

/// δ_W for leptons and for quarks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WidthCorrections {
    pub leptons: f64,
    pub quarks: f64,
}

impl WidthCorrections {
    /// The corrections with the coupling `alpha` in place of α_Gμ.
    pub fn new(electroweak: &Electroweak, alpha: f64) -> Result<Self> {
        let scale = alpha / electroweak.alpha_w;
        Ok(Self {
            leptons: scale * width_correction(&electroweak.input, [ELECTRON, ELECTRON_NEUTRINO])?,
            quarks: scale * width_correction(&electroweak.input, [DOWN, UP])?,
        })
    }

    /// That of the decay which has the fermion `id`.
    pub fn of(&self, id: i32) -> f64 {
        if is_quark(id) { self.quarks } else { self.leptons }
    }
}
