//! The quick part of the validation. It is one program, since each would take long to link.

mod batches;
mod complete_correction;
mod cross_sections;
mod four_fermion;
mod hard_photon;
mod isr_events;
mod massive;
mod outside_parts;
mod properties;
mod reweighting;
mod second_stage;
