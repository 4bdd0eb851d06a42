//! Feynman rules as one table, and one recursion for any tree amplitude.
//!
//! 1. A [`Theory`] lists fields and vertices. [`StandardModel`] makes the usual one.
//! 2. [`Tree::new`] finds the currents of a process, and compiles them into a flat list of steps.
//! 3. [`Tree::squared`] runs that list for one point, or for a SIMD pack of points.
//!
//! ```
//! use diboson_amplitudes::{TreeOptions, StandardModel, Tree};
//! use diboson_electroweak::Electroweak;
//! use diboson_framework::math::FourVector;
//!
//! // e⁻e⁺ → γγ has ¼ Σ|M|² = 2e⁴ (t/u + u/t), which is 4e⁴ at a right angle.
//! let electroweak = Electroweak::default();
//! let theory = StandardModel::new(electroweak).theory();
//! let tree = Tree::new(&theory, [11, -11], &[22, 22], &TreeOptions::default())?;
//! assert_eq!(tree.diagrams().len(), 2);
//!
//! let photons = [FourVector::new(50.0, 50.0, 0.0, 0.0), FourVector::new(50.0, -50.0, 0.0, 0.0)];
//! let e_squared = 4.0 * std::f64::consts::PI * electroweak.alpha_w;
//! assert!((tree.squared(&photons) / 4.0 - 4.0 * e_squared.powi(2)).abs() < 1e-14);
//! # Ok::<(), diboson_framework::Error>(())
//! ```

mod algebra;
mod builder;
mod compiler;
mod graph;
mod kinematics;
mod label;
mod legs;
mod light_cone;
mod program;
mod rules;
mod smeft;
mod square;
mod standard_model;
mod structures;
#[doc(hidden)]
pub mod table;
mod theory;
mod tree;
mod width_shifts;

pub use label::Label;
pub use legs::Legs;
pub use light_cone::LightCone;
pub use smeft::Coefficients;
pub use square::product_place;
pub use standard_model::StandardModel;
pub use theory::{Colour, Field, Order, Rule, Spin, Theory, Vertex};
pub use tree::{Line, Tree, TreeOptions};
