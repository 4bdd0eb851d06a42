//! Integrators that work on their own: [`Vegas`] in many dimensions, [`Quadrature`] in one.

mod quadrature;
mod vegas;

pub use quadrature::Quadrature;
pub use vegas::Vegas;
