//! The text format of HepMC3.

use super::text::Text;
use super::{FORMAT_VERSION, Header, PROGRAM_VERSION};
use crate::math::FourVector;
use crate::{Estimate, Event, Status};

pub(super) const FOOTER: &str = "HepMC::Asciiv3-END_EVENT_LISTING\n\n";

pub(super) fn header(header: &Header) -> String {
    // `\|` stands for a line break.
    let names: String = header.summary.weights.iter().map(|(name, _)| format!("\\|{name}")).collect();
    let card = header.card.replace('\\', "\\\\").replace('\n', "\\|");
    format!(
        "HepMC::Version 3.02.06\nHepMC::Asciiv3-START_EVENT_LISTING\nW Default{names}\n\
         T diboson\\|{PROGRAM_VERSION}\\|Monte Carlo event generator\nA diboson_format {FORMAT_VERSION}\nA diboson_card {card}\n"
    )
}

pub(super) struct Writer {
    /// The same line in every event: the run's cross section under each weight.
    cross_sections: String,
}

impl Writer {
    pub fn new(header: &Header) -> Self {
        let summary = header.summary;
        let pair = |estimate: &Estimate| format!(" {:?} {:?}", estimate.value, estimate.error);
        let others: String = summary.weights.iter().map(|(_, estimate)| pair(estimate)).collect();
        let main = pair(&summary.cross_section);
        Self {
            cross_sections: format!(
                "A 0 GenCrossSection{main} {} {}{others}\n",
                summary.events, summary.trials
            ),
        }
    }

    /// `end_vertices` is scratch space.
    pub fn event(&self, event: &Event, text: &mut Text, end_vertices: &mut Vec<i64>) {
        // Vertices are numbered −1, −2, … as they first occur, and filed under their first mother.
        end_vertices.clear();
        end_vertices.resize(event.particles.len(), 0);
        let mut count = 0;
        for mothers in
            event.particles.iter().map(|particle| &particle.mothers).filter(|mothers| !mothers.is_empty())
        {
            if end_vertices[mothers.start] == 0 {
                count += 1;
                end_vertices[mothers.start] = -count;
            }
        }

        text.raw("E")
            .integer(event.number)
            .integer(count)
            .integer(event.particles.len())
            .raw("\nU GEV MM\nW");
        for &weight in &event.weights {
            text.real(weight);
        }
        text.raw("\n").raw(&self.cross_sections);
        attributes(event, text);

        let mut last_written = 0;
        for (index, particle) in event.particles.iter().enumerate() {
            let vertex = if particle.mothers.is_empty() { 0 } else { end_vertices[particle.mothers.start] };
            if vertex < last_written {
                last_written = vertex;
                text.raw("V").integer(vertex).raw(" 0 [").digits(particle.mothers.start + 1);
                for mother in particle.mothers.clone().skip(1) {
                    text.raw(",").digits(mother + 1);
                }
                text.raw("]");
                if particle.vertex != FourVector::ZERO {
                    text.raw(" @").vector(particle.vertex);
                }
                text.raw("\n");
            }
            let status = match particle.status {
                Status::Final => 1,
                Status::Decayed => 2,
                Status::Beam => 4,
                // Codes from 11 to 200 are the generator's own, and analyses pass over them.
                Status::Resonance => 22,
                Status::Intermediate => 23,
            };
            text.raw("P").integer(index + 1).integer(vertex).integer(particle.id);
            text.vector(particle.momentum).real(particle.mass).integer(status).raw("\n");
        }
    }
}

/// Colour lines, and for polarised particles twice the helicity and the direction of the spin.
fn attributes(event: &Event, text: &mut Text) {
    for (index, particle) in event.particles.iter().enumerate() {
        for (name, colour) in
            [" flow1", " flow2"].into_iter().zip(particle.colour).filter(|&(_, colour)| colour != 0)
        {
            text.raw("A").integer(index + 1).raw(name).integer(colour).raw("\n");
        }
        if let Some(helicity) = particle.helicity {
            let spin = particle.momentum * helicity.signum();
            let angles = [(" theta", spin.x.hypot(spin.y).atan2(spin.z)), (" phi", spin.y.atan2(spin.x))];
            for (name, value) in [(" spin", helicity)].into_iter().chain(angles) {
                text.raw("A").integer(index + 1).raw(name).real(value).raw("\n");
            }
        }
    }
}
