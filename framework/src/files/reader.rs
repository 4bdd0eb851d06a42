use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::fields::Parsed;
use super::lines::Lines;
use super::{FileHeader, Format, hepmc, lhe};
use crate::{Error, Event, Result};

/// What reads the events of one format.
pub(super) trait Parser: Send {
    /// Moves to the first line of the next event, or else past the footer.
    fn find_event(&mut self, lines: &mut Lines) -> Parsed<bool>;
    /// Reads that event. The `first` of a file completes the header.
    fn event(
        &mut self,
        lines: &mut Lines,
        header: &mut FileHeader,
        first: bool,
        event: &mut Event,
    ) -> Parsed<()>;
}

/// Reads an LHE or HepMC3 text file, plain or gzipped, of any program. The content tells which it is.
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
    lines: Lines,
    parser: Box<dyn Parser>,
    header: FileHeader,
    /// The first event, which is read ahead for the header's sake.
    ahead: Option<Event>,
    /// How many events have begun, and the line on which the last did.
    count: u64,
    event_line: u64,
    ended: bool,
}

impl EventReader {
    /// Opens a file and reads its header.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        Self::new(File::open(path).map_err(|cause| unreadable(&name, &cause))?, name)
    }

    /// The same for any `source`, which errors call `name`.
    pub fn new(source: impl Read + Send + 'static, name: impl Into<String>) -> Result<Self> {
        let name = name.into();
        let mut lines = Lines::new(source).map_err(|cause| unreadable(&name, &cause))?;
        let (format, header) =
            read_header(&mut lines).map_err(|problem| refusal(&name, None, &lines, problem))?;
        let parser: Box<dyn Parser> = match format {
            Format::Lhe => Box::<lhe::Reader>::default(),
            Format::HepMc => Box::<hepmc::Reader>::default(),
        };
        let mut reader =
            Self { name, lines, parser, header, ahead: None, count: 0, event_line: 0, ended: false };
        let mut first = Event::default();
        reader.ahead = reader.read(&mut first)?.then_some(first);
        Ok(reader)
    }

    /// What the file says about its run.
    pub fn header(&self) -> &FileHeader {
        &self.header
    }

    /// Replaces `event` by the next one. False at the end of a complete file.
    pub fn read(&mut self, event: &mut Event) -> Result<bool> {
        if let Some(first) = self.ahead.take() {
            *event = first;
            return Ok(true);
        }
        let number = self.count + 1;
        self.parse(event).map_err(|problem| refusal(&self.name, Some(number), &self.lines, problem))
    }

    /// The file, the count and the first line of the event last read, as [`Error::Input`] takes them.
    pub fn place(&self) -> String {
        place(&self.name, Some(self.count), self.event_line)
    }

    fn parse(&mut self, event: &mut Event) -> Parsed<bool> {
        self.lines.begin_section();
        self.ended = self.ended || !self.parser.find_event(&mut self.lines)?;
        if self.ended {
            return Ok(false);
        }
        (self.count, self.event_line) = (self.count + 1, self.lines.number());
        event.number = self.count;
        event.particles.clear();
        event.weights.clear();
        self.parser.event(&mut self.lines, &mut self.header, self.count == 1, event)?;
        self.header.check_weights(&event.weights)?;
        Ok(true)
    }
}

/// Tells the format, and reads up to the first event.
pub(super) fn read_header(lines: &mut Lines) -> Parsed<(Format, FileHeader)> {
    while lines.advance()? {
        let line = lines.line().trim_start();
        if line.contains("<\0") || line.contains("H\0e\0p\0") {
            return Err("is in UTF-16, but event files must be in ASCII or UTF-8".into());
        } else if line.contains('\r') {
            return Err("has lines that end in CR alone, but they must end in LF or CRLF".into());
        } else if line.starts_with('<') {
            lines.hold(0);
            return Ok((Format::Lhe, lhe::read_header(lines)?));
        } else if line.starts_with("HepMC::") {
            lines.hold(0);
            return Ok((Format::HepMc, hepmc::read_header(lines)?));
        } else if !line.is_empty() && !line.starts_with('#') {
            return Err("is neither an LHE file nor a HepMC3 text file".into());
        }
    }
    Err("is empty".into())
}

pub(super) fn unreadable(name: &str, cause: &std::io::Error) -> Error {
    Error::Input { place: name.into(), problem: format!("cannot be read: {cause}") }
}

/// The error for a `problem` at the current line.
pub(super) fn refusal(name: &str, event: Option<u64>, lines: &Lines, mut problem: String) -> Error {
    if event.is_some() && lines.broke_off() {
        problem = format!("the file is truncated in this line: {problem}");
    }
    Error::Input { place: place(name, event, lines.number().max(1)), problem }
}

fn place(name: &str, event: Option<u64>, line: u64) -> String {
    format!("{name}{}, line {line}", event.map(|count| format!(", event {count}")).unwrap_or_default())
}
