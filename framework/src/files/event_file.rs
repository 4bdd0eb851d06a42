use std::io::{self, Write};
use std::path::Path;

use flate2::{Compression, write::GzEncoder};

use super::fields::Parsed;
use super::text::Text;
use super::{FileHeader, Format, PendingFile, hepmc, is_stream, lhe};
use crate::{Error, Event, Result};

/// Digits hardly compress: higher levels take several times as long, for a tenth of the size.
const GZIP_LEVEL: u32 = 2;

/// An event file that is open for writing, by a [`Job`](crate::Job) or an [`EventWriter`](super::EventWriter).
#[derive(Debug)]
pub struct EventFile {
    pub(crate) output: PendingFile,
    pub(crate) format: Format,
    gzip: bool,
}

impl EventFile {
    /// Opens a file whose name has an [`ending`](Self::ending).
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let ending = Self::ending(path).ok_or_else(|| {
            let allowed = "the name must end in .lhe, .lhe.gz, .hepmc or .hepmc.gz";
            Error::File { path: path.into(), cause: io::Error::new(io::ErrorKind::InvalidInput, allowed) }
        })?;
        let format = if ending.starts_with("lhe") { Format::Lhe } else { Format::HepMc };
        Ok(Self { output: PendingFile::create(path)?, format, gzip: ending.ends_with(".gz") })
    }

    /// The format that `path` asks for: `lhe` or `hepmc`, either perhaps with `.gz`. A [stream](is_stream)
    /// without an ending, such as `/dev/stdout`, takes LHE.
    pub fn ending(path: &Path) -> Option<&'static str> {
        let name = path.to_string_lossy().to_ascii_lowercase();
        let endings = match name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.') {
            Some((_, "hepmc" | "hepmc3")) => ["hepmc", "hepmc.gz"],
            Some((_, "lhe")) => ["lhe", "lhe.gz"],
            _ => return (is_stream(path) && path.extension().is_none()).then_some("lhe"),
        };
        Some(endings[usize::from(name.ends_with(".gz"))])
    }

    /// A second version of the same file.
    pub(crate) fn alternative(&self) -> Result<Self> {
        Ok(Self { output: self.output.alternative()?, ..*self })
    }

    /// What threads need to encode events for a file with this header.
    pub(crate) fn encoder(&self, header: &FileHeader) -> Encoder {
        let writer = match self.format {
            Format::Lhe => Writer::Lhe(lhe::Writer::new(header)),
            Format::HepMc => Writer::HepMc(hepmc::Writer::new(header)),
        };
        Encoder { writer, gzip: self.gzip }
    }

    pub(crate) fn write_header(&mut self, header: &FileHeader) -> Result<()> {
        self.append_text(&match self.format {
            Format::Lhe => lhe::header(header),
            Format::HepMc => hepmc::header(header),
        })
    }

    pub(crate) fn append(&mut self, chunk: &Chunk) -> Result<()> {
        self.output.append(if self.gzip { &chunk.compressed } else { chunk.text.bytes() })
    }

    pub(crate) fn write_footer(&mut self) -> Result<()> {
        self.append_text(self.format.footer())
    }

    fn append_text(&mut self, text: &str) -> Result<()> {
        let mut chunk = Chunk::default();
        chunk.text.raw(text);
        if self.gzip {
            chunk.compress();
        }
        self.append(&chunk)
    }
}

/// Turns events into the bytes of one file, on any thread.
pub(crate) struct Encoder {
    writer: Writer,
    gzip: bool,
}

enum Writer {
    Lhe(lhe::Writer),
    HepMc(hepmc::Writer),
}

impl Encoder {
    pub fn encode(&self, events: &[Event], chunk: &mut Chunk) {
        chunk.clear();
        events.iter().for_each(|event| self.add(event, chunk));
        self.seal(chunk);
    }

    /// Encodes the `lines` of events in this format, with each weight passed through `convert`.
    pub(super) fn rescale(&self, lines: &str, convert: impl Fn(f64) -> f64, chunk: &mut Chunk) -> Parsed<()> {
        chunk.clear();
        match &self.writer {
            Writer::Lhe(_) => lhe::rescale(lines, convert, &mut chunk.text)?,
            Writer::HepMc(writer) => writer.rescale(lines, convert, &mut chunk.text)?,
        }
        self.seal(chunk);
        Ok(())
    }

    pub(super) fn add(&self, event: &Event, chunk: &mut Chunk) {
        match &self.writer {
            Writer::Lhe(writer) => writer.event(event, &mut chunk.text),
            Writer::HepMc(writer) => writer.event(event, &mut chunk.text, &mut chunk.vertices),
        }
    }

    pub(super) fn seal(&self, chunk: &mut Chunk) {
        if self.gzip {
            chunk.compress();
        }
    }
}

/// A piece of a file. Gzipped, it is a member of its own, which lets the threads compress side by side.
#[derive(Default)]
pub(crate) struct Chunk {
    text: Text,
    compressed: Vec<u8>,
    vertices: Vec<i64>,
}

impl Chunk {
    pub(super) fn clear(&mut self) {
        self.text.clear();
    }

    fn compress(&mut self) {
        self.compressed.clear();
        let mut member = GzEncoder::new(&mut self.compressed, Compression::new(GZIP_LEVEL));
        member
            .write_all(self.text.bytes())
            .and_then(|()| member.try_finish())
            .expect("writing to memory succeeds");
    }
}
