//! The text format of HepMC3.

mod read;
mod write;

pub(super) use read::{Reader, read_header};
pub(super) use write::{Writer, header};

const START: &str = "HepMC::Asciiv3-START_EVENT_LISTING";
pub(super) const FOOTER: &str = "HepMC::Asciiv3-END_EVENT_LISTING\n\n";

/// Text as one line, in which `\|` stands for a line break.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('\n', "\\|")
}

fn unescape(line: &str) -> String {
    line.split("\\\\").map(|piece| piece.replace("\\|", "\n")).collect::<Vec<_>>().join("\\")
}
