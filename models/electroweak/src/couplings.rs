use diboson_framework::math::Complex;
use serde::{Deserialize, Serialize};

/// The WWγ and WWZ couplings.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Couplings {
    /// Those of the Standard Model.
    StandardModel {},
    /// All fourteen complex couplings.
    General(General),
    /// Five deviations that conserve C and P.
    Deviations(Deviations),
    /// Three operators of dimension six.
    Operators(Operators),
    /// The three of the LEP experiments, to which SU(2) × U(1) ties the others.
    Tied(Tied),
}

impl Default for Couplings {
    fn default() -> Self {
        Self::StandardModel {}
    }
}

/// The couplings of Hagiwara, Peccei, Zeppenfeld and Hikasa, Nucl. Phys. B282 (1987) 253.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct General {
    /// The WWγ vertex.
    pub photon: Vertex,
    /// The WWZ vertex.
    pub z: Vertex,
}

/// g₁, κ, λ, g₄, g₅, κ̃ and λ̃ of one vertex, then their imaginary parts. The default is the Standard Model.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[expect(missing_docs, reason = "the names are the symbols")]
pub struct Vertex {
    pub g1: f64,
    pub kappa: f64,
    pub lambda: f64,
    pub g4: f64,
    pub g5: f64,
    pub kappa_tilde: f64,
    pub lambda_tilde: f64,
    pub im_g1: f64,
    pub im_kappa: f64,
    pub im_lambda: f64,
    pub im_g4: f64,
    pub im_g5: f64,
    pub im_kappa_tilde: f64,
    pub im_lambda_tilde: f64,
}

impl Default for Vertex {
    fn default() -> Self {
        Self::even(1.0, 1.0, 0.0)
    }
}

/// With t = tan θ: κ_γ = 1 + x_γ, λ_γ = y_γ, g₁^Z = 1 + t δ_Z, κ_Z = 1 + t (x_Z + δ_Z), λ_Z = y_Z.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[expect(missing_docs, reason = "the names are the symbols")]
pub struct Deviations {
    pub delta_z: f64,
    pub x_gamma: f64,
    pub x_z: f64,
    pub y_gamma: f64,
    pub y_z: f64,
}

/// κ_γ = 1 + α_Wφ + α_Bφ, g₁^Z = 1 + α_Wφ/cos²θ, κ_Z = 1 + α_Wφ − tan²θ α_Bφ, λ_γ = λ_Z = α_W.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[expect(missing_docs, reason = "the names are the symbols")]
pub struct Operators {
    pub alpha_w_phi: f64,
    pub alpha_b_phi: f64,
    pub alpha_w: f64,
}

/// g₁^Z = 1 + δg₁^Z, κ_γ = 1 + δκ_γ, κ_Z = g₁^Z − tan²θ δκ_γ, λ_Z = λ_γ (Phys. Rept. 532 (2013) 119).
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[expect(missing_docs, reason = "the names are the symbols")]
#[non_exhaustive]
pub struct Tied {
    pub delta_g1_z: f64,
    pub delta_kappa_gamma: f64,
    pub lambda_gamma: f64,
}

impl Couplings {
    /// The same couplings in the general form.
    pub fn general(&self, sin2_theta: f64) -> General {
        let (cos2, tan) = (1.0 - sin2_theta, (sin2_theta / (1.0 - sin2_theta)).sqrt());
        match *self {
            Self::StandardModel {} => General::default(),
            Self::General(general) => general,
            Self::Deviations(Deviations { delta_z, x_gamma, x_z, y_gamma, y_z }) => General {
                photon: Vertex::even(1.0, 1.0 + x_gamma, y_gamma),
                z: Vertex::even(1.0 + tan * delta_z, 1.0 + tan * (x_z + delta_z), y_z),
            },
            Self::Operators(Operators { alpha_w_phi, alpha_b_phi, alpha_w }) => General {
                photon: Vertex::even(1.0, 1.0 + alpha_w_phi + alpha_b_phi, alpha_w),
                z: Vertex::even(
                    1.0 + alpha_w_phi / cos2,
                    1.0 + alpha_w_phi - tan * tan * alpha_b_phi,
                    alpha_w,
                ),
            },
            Self::Tied(Tied { delta_g1_z, delta_kappa_gamma, lambda_gamma }) => General {
                photon: Vertex::even(1.0, 1.0 + delta_kappa_gamma, lambda_gamma),
                z: Vertex::even(
                    1.0 + delta_g1_z,
                    1.0 + delta_g1_z - tan * tan * delta_kappa_gamma,
                    lambda_gamma,
                ),
            },
        }
    }
}

impl General {
    /// The size of the largest departure from the Standard Model.
    pub fn largest_anomaly(&self) -> f64 {
        let anomalies = [self.photon, self.z].map(|vertex| vertex.anomalies());
        anomalies.as_flattened().iter().map(|anomaly| anomaly.re.hypot(anomaly.im)).fold(0.0, f64::max)
    }
}

impl Vertex {
    /// A real vertex that conserves C and P.
    fn even(g1: f64, kappa: f64, lambda: f64) -> Self {
        let [g4, g5, kappa_tilde, lambda_tilde] = [0.0; 4];
        let [im_g1, im_kappa, im_lambda, im_g4, im_g5, im_kappa_tilde, im_lambda_tilde] = [0.0; 7];
        Self {
            g1,
            kappa,
            lambda,
            g4,
            g5,
            kappa_tilde,
            lambda_tilde,
            im_g1,
            im_kappa,
            im_lambda,
            im_g4,
            im_g5,
            im_kappa_tilde,
            im_lambda_tilde,
        }
    }

    /// The seven couplings less their Standard Model values.
    pub(crate) fn anomalies(&self) -> [Complex; 7] {
        [
            Complex::new(self.g1 - 1.0, self.im_g1),
            Complex::new(self.kappa - 1.0, self.im_kappa),
            Complex::new(self.lambda, self.im_lambda),
            Complex::new(self.g4, self.im_g4),
            Complex::new(self.g5, self.im_g5),
            Complex::new(self.kappa_tilde, self.im_kappa_tilde),
            Complex::new(self.lambda_tilde, self.im_lambda_tilde),
        ]
    }
}
