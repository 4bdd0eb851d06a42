//! The parts that know about all four-fermion diagrams.

mod all_diagrams;
mod corrections;
mod history;
mod operator_terms;
mod tree;

pub use all_diagrams::AllDiagrams;
pub(crate) use corrections::Corrections;
pub(crate) use history::History;
pub(crate) use operator_terms::OperatorTerms;
pub use tree::TreeWeight;

pub use crate::sampler::DiagramSampler;
