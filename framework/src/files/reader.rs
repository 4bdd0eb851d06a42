//! Reading events, in whichever format they are.

use std::io::Read;
use std::path::Path;

use super::lines::Lines;
use super::text_format::{pass_preamble, refusal};
use super::{EventFormat, EventInput, EventSource, FileHeader, RegisteredFormat};
use crate::{Error, Event, Result};

/// Reads an LHE, HepMC3 or HepMC2 text file of any program, or a file of another [`EventFormat`] that has a reader. The
/// content tells which it is, and whether it is compressed with gzip or Zstandard.
///
/// Events come in GeV and mm, in the order that [`Event`] demands, and with the weights as they stand in the
/// file. Whatever is wrong with a file, a missing footer too, is an [`Error::Input`].
///
/// ```
/// use diboson_framework::{Event, EventReader};
///
/// let text = "<LesHouchesEvents version='1.0'>\n<init>\n11 -11 45.6 45.6 0 0 0 0 3 1\n1.5D3 2 1 1\n</init>\n\
///     <event>\n1 1 1.0 91.2 -1 -1\n23 1 0 0 0 0 0 0 0 91.2 91.2 0 9\n</event>\n</LesHouchesEvents>\n";
/// let (mut reader, mut event) = (EventReader::new(text.as_bytes(), "z.lhe")?, Event::default());
/// assert_eq!(reader.header().cross_section.unwrap().value, 1500.0);
/// while reader.read(&mut event)? {
///     assert_eq!((event.particles[0].id, reader.place().as_str()), (23, "z.lhe, event 1, line 6"));
/// }
/// # Ok::<(), diboson_framework::Error>(())
/// ```
pub struct EventReader {
    name: String,
    format: &'static dyn EventFormat,
    source: Box<dyn EventSource>,
    /// How many events have been read.
    count: u64,
}

impl EventReader {
    /// Opens a file and reads its header.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::from_input(EventInput::open(path.as_ref())?)
    }

    /// The same for any `source`, which errors call `name`.
    pub fn new(source: impl Read + Send + 'static, name: impl Into<String>) -> Result<Self> {
        Self::from_input(EventInput::new(source, name.into(), None)?)
    }

    fn from_input(input: EventInput) -> Result<Self> {
        // The built-in formats are asked last, since LHE claims any XML in order to say what is wrong with it.
        for RegisteredFormat { general: format, .. } in RegisteredFormat::all().into_iter().rev() {
            if let Some(reader) = format.reader().filter(|reader| reader.recognises(input.start())) {
                let name = input.name().into();
                return Ok(Self { name, format, source: reader.open(input)?, count: 0 });
            }
        }
        Err(unrecognised(input))
    }

    /// What the file says about its run.
    pub fn header(&self) -> &FileHeader {
        self.source.header()
    }

    /// Replaces `event` by the next one. False at the end of a complete file.
    pub fn read(&mut self, event: &mut Event) -> Result<bool> {
        if !self.source.read(event)? {
            return Ok(false);
        }
        self.count += 1;
        let checked = self.header().check_weights(&event.weights);
        checked.map(|()| true).map_err(|problem| Error::Input { place: self.place(), problem })
    }

    /// The file, the count and the first line of the event last read, as [`Error::Input`] takes them.
    pub fn place(&self) -> String {
        place(&self.name, Some(self.count.max(1)), self.source.line())
    }

    pub(crate) fn format(&self) -> &'static dyn EventFormat {
        self.format
    }
}

/// Says why no format takes `input`.
fn unrecognised(input: EventInput) -> Error {
    let formats = RegisteredFormat::all().into_iter().map(|format| format.general);
    let readable: Vec<_> =
        formats.filter(|format| format.reader().is_some()).map(EventFormat::name).collect();
    let mut lines = Lines::new(input);
    let problem = match pass_preamble(&mut lines) {
        Ok(()) => format!("is no event file that can be read: neither {}", readable.join(" nor ")),
        Err(problem) => problem,
    };
    refusal(None, &lines, problem)
}

pub(super) fn place(name: &str, event: Option<u64>, line: Option<u64>) -> String {
    let event = event.map(|count| format!(", event {count}")).unwrap_or_default();
    let line = line.map(|number| format!(", line {number}")).unwrap_or_default();
    format!("{name}{event}{line}")
}
