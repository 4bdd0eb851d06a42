//! Integrators that work on their own: [`Vegas`] in many dimensions, [`Quadrature`] in one.
//! [`Cells`] is the grid for unweighted events.

mod cells;
mod partition;
mod quadrature;
mod vegas;

pub use cells::Cells;
pub use quadrature::Quadrature;
pub use vegas::Vegas;
