//! The inputs, and the range in which they are accepted.

/// The largest mass of the Higgs boson and the top quark, in units of M_W: about 2 TeV. Near threshold the rounding
/// error of δ_NL grows like the sixth power of such a mass, and here reaches 2·10⁻⁴.
const HEAVIEST: f64 = 25.0;
/// The least mass of the Higgs boson, in units of M_W: about 2 GeV. Its exchange shapes the threshold on the scale
/// β = M_H/2M_W, which here is resolved to 2·10⁻⁴ only.
const LIGHTEST_HIGGS: f64 = 0.025;

/// The inputs of the G_μ scheme. Masses are on-shell masses in GeV; all other fermions are massless.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parameters {
    /// The Fermi constant, in GeV⁻².
    pub g_mu: f64,
    /// The mass of the W boson.
    pub m_w: f64,
    /// The mass of the Z boson, between M_W and 2M_W.
    pub m_z: f64,
    /// The mass of the Higgs boson, between M_W/40 and 25 M_W.
    pub m_h: f64,
    /// The mass of the top quark, between M_W and 25 M_W.
    pub m_t: f64,
}

/// The scales that regulate the loops, in GeV. They enter through logarithms only, and cancel in every result.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Regulators {
    /// The scale μ of dimensional regularisation.
    pub uv_scale: f64,
    /// The photon mass λ.
    pub photon_mass: f64,
    /// The electron mass.
    pub electron_mass: f64,
}

/// Why the correction cannot be computed for some inputs.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An input is zero, negative, infinite or not a number.
    #[error("the one-loop correction needs a positive, finite {name}, but it is {value}")]
    NotPositive {
        /// The name of the field.
        name: &'static str,
        /// Its value.
        value: f64,
    },
    /// A mass is outside the range that [`Parameters`] gives. M_Z ≤ M_W leaves no weak mixing angle, M_Z ≥ 2M_W
    /// puts the Z pole above threshold, and m_t ≤ M_W lets the W decay to a top quark.
    #[error(
        "the one-loop correction needs {name} between {lowest:.3} and {highest:.3} GeV for this m_w, \
         but it is {value} GeV"
    )]
    MassOutOfRange {
        /// The name of the field.
        name: &'static str,
        /// Its value.
        value: f64,
        /// The lower end of the range, which is excluded.
        lowest: f64,
        /// The upper end, likewise.
        highest: f64,
    },
}

/// Accepts or refuses a set of inputs.
pub(crate) fn validate(parameters: &Parameters, regulators: &Regulators) -> Result<(), Error> {
    let Parameters { g_mu, m_w, m_z, m_h, m_t } = *parameters;
    let inputs = [
        ("g_mu", g_mu),
        ("m_w", m_w),
        ("m_z", m_z),
        ("m_h", m_h),
        ("m_t", m_t),
        ("uv_scale", regulators.uv_scale),
        ("photon_mass", regulators.photon_mass),
        ("electron_mass", regulators.electron_mass),
    ];
    if let Some((name, value)) = inputs.into_iter().find(|&(_, value)| !(value > 0.0 && value.is_finite())) {
        return Err(Error::NotPositive { name, value });
    }
    let ranges =
        [("m_z", m_z, 1.0, 2.0), ("m_h", m_h, LIGHTEST_HIGGS, HEAVIEST), ("m_t", m_t, 1.0, HEAVIEST)];
    for (name, value, lowest, highest) in ranges {
        let (lowest, highest) = (lowest * m_w, highest * m_w);
        if value <= lowest || value >= highest {
            return Err(Error::MassOutOfRange { name, value, lowest, highest });
        }
    }
    Ok(())
}
