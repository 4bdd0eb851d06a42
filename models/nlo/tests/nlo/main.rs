//! The complete one-loop correction: against Recola, and against what must hold exactly.

mod loops;
mod table;
