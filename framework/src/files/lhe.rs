//! The Les Houches event format, version 3.0.

use super::text::Text;
use super::{FORMAT_VERSION, Header, PROGRAM_VERSION};
use crate::{Event, Status};

pub(super) const FOOTER: &str = "</LesHouchesEvents>\n";
/// `IDWTUP`: weights are in pb, may be negative, and their mean is the cross section.
const WEIGHT_STRATEGY: i32 = -4;
/// `SPINUP` of an unpolarised particle.
const NO_SPIN: &str = " 9";

pub(super) fn header(header: &Header) -> String {
    let summary = header.summary;
    let card = header.card.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let mut weights: String =
        summary.weights.iter().map(|(name, _)| format!("<weight id=\"{name}\">{name}</weight>\n")).collect();
    if !weights.is_empty() {
        weights = format!(
            "<initrwgt>\n<weightgroup name=\"diboson\" combine=\"none\">\n{weights}</weightgroup>\n</initrwgt>\n"
        );
    }
    let ([first, second], energy) = (header.beam_ids, header.sqrt_s / 2.0);
    let (value, error) = (summary.cross_section.value, summary.cross_section.error);
    let unit = summary.maximum_weight.map_or(value, |maximum| maximum * summary.normalisation());
    format!(
        "<LesHouchesEvents version=\"3.0\">\n<header>\n<diboson format=\"{FORMAT_VERSION}\">\n{card}</diboson>\n\
         {weights}</header>\n<init>\n{first} {second} {energy:?} {energy:?} 0 0 0 0 {WEIGHT_STRATEGY} 1\n\
         {value:?} {error:?} {unit:?} 1\n<generator name=\"diboson\" version=\"{PROGRAM_VERSION}\"></generator>\n</init>\n"
    )
}

pub(super) struct Writer {
    scale: f64,
    /// The opening tag of each parallel weight.
    tags: Vec<String>,
}

impl Writer {
    pub fn new(header: &Header) -> Self {
        let tags = header.summary.weights.iter().map(|(name, _)| format!("<wgt id=\"{name}\">")).collect();
        Self { scale: header.sqrt_s, tags }
    }

    pub fn event(&self, event: &Event, text: &mut Text) {
        // The couplings are given as −1: no single value applies.
        text.raw("<event>\n")
            .integer(event.particles.len())
            .raw(" 1")
            .real(event.weights[0])
            .real(self.scale)
            .raw(" -1 -1\n");
        for (index, particle) in event.particles.iter().enumerate() {
            let status = match particle.status {
                Status::Beam => -1,
                Status::Final => 1,
                Status::Resonance | Status::Decayed | Status::Intermediate => 2,
            };
            let mothers = &particle.mothers;
            text.integer(particle.id).integer(status);
            text.integer(if mothers.is_empty() { 0 } else { mothers.start + 1 }).integer(mothers.end);
            text.integer(particle.colour[0]).integer(particle.colour[1]);
            text.vector(particle.momentum).real(particle.mass).real(lifetime(event, index));
            match particle.helicity {
                Some(helicity) => text.real(helicity),
                None => text.raw(NO_SPIN),
            };
            text.raw("\n");
        }
        if !self.tags.is_empty() {
            text.raw("<rwgt>\n");
            for (tag, &weight) in self.tags.iter().zip(&event.weights[1..]) {
                text.raw(tag).real(weight).raw(" </wgt>\n");
            }
            text.raw("</rwgt>\n");
        }
        text.raw("</event>\n");
    }
}

/// The proper time cτ in mm between a particle's production and its decay.
fn lifetime(event: &Event, index: usize) -> f64 {
    let particle = &event.particles[index];
    let daughter = if particle.status == Status::Decayed { event.daughters(index).next() } else { None };
    daughter.map_or(0.0, |daughter| {
        (event.particles[daughter].vertex.e - particle.vertex.e) * particle.mass / particle.momentum.e
    })
}
