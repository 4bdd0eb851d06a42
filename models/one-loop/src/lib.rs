//! The complete O(α) Standard Model correction to on-shell e⁺e⁻ → W⁺W⁻, in the G_μ scheme.
//!
//! The crate returns the non-leading part, which is what YFS exponentiation leaves:
//!
//! ```text
//! δ_NL = δ_virtual(λ) − 2α Re B(λ) − (α/π)(ln(s/m_e²) − 1),        α = α_Gμ.
//! ```
//!
//! [`OneLoop`] evaluates the diagrams at a point. [`Table`] interpolates them, about a thousand times faster.
//!
//! ```
//! use diboson_one_loop::{OneLoop, Parameters, Table};
//!
//! let parameters = Parameters { g_mu: 1.16639e-5, m_w: 80.419, m_z: 91.1882, m_h: 115.0, m_t: 174.3 };
//! let one_loop = OneLoop::new(parameters)?;
//! let (beta, cos_theta) = (0.6, 0.5);
//! let direct = one_loop.summed(beta, cos_theta).delta_nl();
//!
//! let table = Table::new(&one_loop, beta);
//! assert!((table.summed(beta, cos_theta).delta_nl() - direct).abs() < 2e-5);
//! # Ok::<(), diboson_one_loop::Error>(())
//! ```
//!
//! `beta` is the velocity of a W in the pair's rest frame, so s = 4M_W²/(1 − β²), and θ is the angle between the
//! electron and the W⁻. Inside the crate, masses and momenta are in units of M_W. The manual page
//! `docs/one-loop.md` has the method and the measured accuracy.

mod basis;
mod born;
mod correction;
mod counterterms;
mod diagrams;
mod direct;
mod ends;
mod helicity;
mod infrared;
mod kinematics;
mod parameters;
mod table;
mod theory;

pub use correction::Correction;
pub use direct::OneLoop;
pub use helicity::Helicity;
pub use kinematics::HIGHEST_ENERGY;
pub use parameters::{Error, Parameters, Regulators};
pub use table::Table;
