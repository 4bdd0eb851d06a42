use std::f64::consts::{PI, SQRT_2};

use diboson_framework::math::{Complex, Real};
use diboson_framework::{Error, Result};
use serde::{Deserialize, Serialize};

/// The electroweak input. Masses and widths are in GeV.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Parameters {
    /// How the coupling and the mixing angle follow from the input.
    pub scheme: Scheme,
    /// The Fermi constant in GeV⁻².
    pub g_mu: f64,
    /// 1/α_W, for [`Scheme::Lep2`].
    pub inverse_alpha_w: f64,
    /// The strong coupling at M_W.
    pub alpha_s: f64,
    /// The kind of propagator that the masses and the widths of W and Z are given for.
    pub mass_convention: MassConvention,
    /// M_W.
    pub m_w: f64,
    /// Γ_W. A negative value stands for 9 G_μ M_W³/(6√2 π) · (1 + 2α_s/3π).
    pub width_w: f64,
    /// The width in the W propagators.
    pub w_propagator: WidthScheme,
    /// M_Z.
    pub m_z: f64,
    /// Γ_Z.
    pub width_z: f64,
    /// The width in the Z propagator.
    pub z_propagator: WidthScheme,
    /// M_H.
    pub m_h: f64,
    /// Γ_H. A negative value stands for the one that [`Higgs`](crate::Higgs) computes.
    pub width_h: f64,
    /// The top mass.
    pub m_t: f64,
    /// (ħc)² in pb GeV².
    pub picobarn: f64,
    /// The relative electroweak correction to a computed Γ_W. It is no input: a model whose decays have it sets it.
    #[serde(skip)]
    pub width_correction: f64,
}

/// The input scheme of the Born amplitude.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Scheme {
    /// sin²θ = 1 − M_W²/M_Z² and α_W = √2 G_μ M_W² sin²θ/π.
    GMu,
    /// That of the 1995 LEP2 workshop: α_W is an input, and sin²θ = π α_W/(√2 G_μ M_W²).
    Lep2,
    /// sin²θ = 1 − M_W²/M_Z² and α_W = α.
    Alpha,
}

/// The imaginary part of a propagator's denominator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WidthScheme {
    /// s Γ/M.
    Running,
    /// M Γ.
    Fixed,
    /// None.
    Zero,
}

/// What the given masses and widths of W and Z mean.
///
/// A propagator with a running width and the parameters M and Γ has the same pole as one with a fixed width and
/// M/√(1 + γ²) and Γ/√(1 + γ²), where γ = Γ/M (Bardin, Leike, Riemann and Sachwitz, Phys. Lett. B 206 (1988) 539).
/// That is 27 MeV less for the W, and 34 MeV less for the Z.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum MassConvention {
    /// They go into each propagator as they are.
    Propagator,
    /// They are for a running width, as LEP's and the PDG's are.
    RunningWidth,
    /// They are for a fixed width: the pole's own.
    FixedWidth,
}

impl MassConvention {
    /// The factor on a given mass and width, whose ratio is `gamma`, for a `propagator` of this kind.
    fn factor(self, propagator: WidthScheme, gamma: f64) -> f64 {
        match (self, propagator) {
            (Self::RunningWidth, WidthScheme::Fixed | WidthScheme::Zero) => gamma.hypot(1.0).recip(),
            (Self::FixedWidth, WidthScheme::Running) => gamma.hypot(1.0),
            _ => 1.0,
        }
    }
}

impl WidthScheme {
    #[inline(always)]
    fn denominator<T: Real>(self, s: T, mass: f64, width: f64) -> Complex<T> {
        let imaginary = match self {
            Self::Running => s * (width / mass),
            Self::Fixed => s.constant(mass * width),
            Self::Zero => s.constant(0.0),
        };
        Complex::new(s - mass * mass, imaginary)
    }
}

impl Default for Parameters {
    fn default() -> Self {
        Self {
            scheme: Scheme::GMu,
            g_mu: 1.166_39e-5,
            inverse_alpha_w: 128.07,
            alpha_s: 0.1185,
            mass_convention: MassConvention::Propagator,
            m_w: 80.419,
            width_w: -1.0,
            w_propagator: WidthScheme::Fixed,
            m_z: 91.1882,
            width_z: 2.4952,
            z_propagator: WidthScheme::Fixed,
            m_h: 115.0,
            width_h: -1.0,
            m_t: 174.3,
            picobarn: 389.379_292e6,
            width_correction: 0.0,
        }
    }
}

impl Parameters {
    /// Checks the input and derives the couplings. `inverse_alpha` is that of real photons.
    pub fn resolve(mut self, inverse_alpha: f64) -> Result<Electroweak> {
        let within = |key: &str, value: f64, low: f64, high: f64| {
            Error::check(
                &format!("parameters.{key}"),
                value,
                (low..=high).contains(&value),
                format!("from {low} to {high}"),
            )
        };
        within("g_mu", self.g_mu, 1e-7, 1e-3)?;
        within("inverse_alpha_w", self.inverse_alpha_w, 10.0, 1000.0)?;
        within("alpha_s", self.alpha_s, 0.0, 1.0)?;
        for (key, mass) in [("m_w", self.m_w), ("m_z", self.m_z), ("m_h", self.m_h), ("m_t", self.m_t)] {
            within(key, mass, 10.0, 1e4)?;
        }
        within("width_z", self.width_z, 0.0, self.m_z / 2.0)?;
        Error::check(
            "parameters.width_h",
            self.width_h,
            self.width_h < 0.0 || (1e-9..=self.m_h).contains(&self.width_h),
            format!("from 1e-9 to {} GeV, or negative to have it computed", self.m_h),
        )?;
        within("picobarn", self.picobarn, 1e-6, 1e15)?;
        self.convert_masses();
        if self.width_w < 0.0 {
            self.width_w = self.computed_width(self.m_w);
        }
        let allowed = format!("from 1e-6 to {} GeV, or negative to have it computed", self.m_w / 2.0);
        Error::check(
            "parameters.width_w",
            self.width_w,
            (1e-6..=self.m_w / 2.0).contains(&self.width_w),
            allowed,
        )?;

        let (on_shell, strength) =
            (1.0 - (self.m_w / self.m_z).powi(2), SQRT_2 * self.g_mu * self.m_w.powi(2) / PI);
        let (alpha_w, sin2_theta) = match self.scheme {
            Scheme::GMu => (strength * on_shell, on_shell),
            Scheme::Lep2 => (self.inverse_alpha_w.recip(), (self.inverse_alpha_w * strength).recip()),
            Scheme::Alpha => (inverse_alpha.recip(), on_shell),
        };
        let allowed = format!("below `parameters.m_z`, {} GeV", self.m_z);
        Error::check("parameters.m_w", self.m_w, on_shell > 0.0, allowed)?;
        Error::check(
            "parameters.inverse_alpha_w",
            self.inverse_alpha_w,
            sin2_theta < 1.0,
            "large enough that sin²θ is below 1",
        )?;
        Ok(Electroweak { input: self, alpha_w, sin2_theta })
    }

    fn computed_width(&self, m_w: f64) -> f64 {
        let lowest_order = 9.0 * self.g_mu * m_w.powi(3) / (6.0 * SQRT_2 * PI);
        lowest_order * self.qcd_width_factor() * (1.0 + self.width_correction)
    }

    /// Replaces the given masses and widths by those of the propagators.
    fn convert_masses(&mut self) {
        /// A computed width follows the converted mass. Each step gains three digits.
        const STEPS: usize = 6;
        let convention = std::mem::replace(&mut self.mass_convention, MassConvention::Propagator);
        let for_z = convention.factor(self.z_propagator, self.width_z / self.m_z);
        self.m_z *= for_z;
        self.width_z *= for_z;

        let mut for_w = 1.0;
        for _ in 0..STEPS {
            let mass = for_w * self.m_w;
            let gamma =
                if self.width_w < 0.0 { self.computed_width(mass) / mass } else { self.width_w / self.m_w };
            for_w = convention.factor(self.w_propagator, gamma);
        }
        self.m_w *= for_w;
        self.width_w *= for_w;
    }

    /// 1 + α_s/π, the QCD correction to a decay into quarks.
    pub fn qcd_quark_factor(&self) -> f64 {
        1.0 + self.alpha_s / PI
    }

    /// 1 + 2α_s/3π, the QCD correction to the W width.
    pub fn qcd_width_factor(&self) -> f64 {
        1.0 + 2.0 * self.alpha_s / (3.0 * PI)
    }
}

/// [`Parameters`] with all that follows from them.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Electroweak {
    /// The input as the propagators take it: converted, and with the W width that is in use.
    pub input: Parameters,
    /// The coupling of the Born amplitude.
    pub alpha_w: f64,
    /// The mixing angle.
    pub sin2_theta: f64,
}

impl Default for Electroweak {
    fn default() -> Self {
        // The G_μ scheme has no use for α.
        Parameters::default().resolve(f64::NAN).expect("the defaults are valid")
    }
}

impl Electroweak {
    /// The same without a Z width, as amplitudes for stable W bosons have it.
    pub fn without_z_width(mut self) -> Self {
        self.input.z_propagator = WidthScheme::Zero;
        self
    }

    /// B_ref = α_W M_W/(12 Γ_W sin²θ): the leptonic branching ratio that the amplitudes' couplings imply.
    pub fn reference_branching(&self) -> f64 {
        self.alpha_w * self.input.m_w / (12.0 * self.input.width_w * self.sin2_theta)
    }

    /// The couplings and propagators of the two decays, (e²/2sin²θ)²/|(s₁ − M² + iMΓ)(s₂ − M² + iMΓ)|².
    #[inline(always)]
    pub fn decay_factor<T: Real>(&self, masses: [T; 2]) -> T {
        let Parameters { m_w, width_w, w_propagator, .. } = self.input;
        let first = w_propagator.denominator(masses[0].square(), m_w, width_w).norm_sqr();
        let second = w_propagator.denominator(masses[1].square(), m_w, width_w).norm_sqr();
        (first * second).recip() * (self.e_squared() * self.neutrino_coupling()).powi(2)
    }

    #[inline(always)]
    pub(crate) fn e_squared(&self) -> f64 {
        4.0 * PI * self.alpha_w
    }

    /// 1/(2 sin²θ): the strength of the neutrino exchange, in units of e².
    #[inline(always)]
    pub(crate) fn neutrino_coupling(&self) -> f64 {
        0.5 / self.sin2_theta
    }

    /// Propagator times coupling of the photon and of the Z, for a left- and a right-handed electron.
    #[inline(always)]
    pub(crate) fn exchanges<T: Real>(&self, s: T) -> [[Complex<T>; 2]; 2] {
        let Parameters { m_z, width_z, z_propagator, .. } = self.input;
        let (photon, z) = (Complex::real(s.recip()), z_propagator.denominator(s, m_z, width_z).recip());
        [[photon, z.scale(self.neutrino_coupling() - 1.0)], [photon, -z]]
    }
}
