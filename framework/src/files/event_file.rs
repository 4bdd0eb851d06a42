use std::io::{self, Write};
use std::path::{Path, PathBuf};

use flate2::{Compression, write::GzEncoder};

use super::text::Text;
use super::{FileHeader, Format, PendingFile, hepmc, lhe};
use crate::generator::BLOCK;
use crate::{Error, Event, Result};

/// Digits hardly compress: higher levels take several times as long, for a tenth of the size.
const GZIP_LEVEL: u32 = 2;

/// An event file that is open for writing, by a run or by an [`EventWriter`].
#[derive(Debug)]
pub struct EventFile {
    file: PendingFile,
    format: Format,
    gzip: bool,
}

impl EventFile {
    /// Opens a file whose name ends in `.lhe` or `.hepmc`, either perhaps with `.gz`.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let name = path.to_string_lossy().to_ascii_lowercase();
        let format = match name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.') {
            Some((_, "lhe")) => Format::Lhe,
            Some((_, "hepmc" | "hepmc3")) => Format::HepMc,
            _ => {
                let allowed = "the name must end in .lhe, .lhe.gz, .hepmc or .hepmc.gz";
                return Err(Error::File {
                    path: path.into(),
                    cause: io::Error::new(io::ErrorKind::InvalidInput, allowed),
                });
            }
        };
        Ok(Self { file: PendingFile::create(path)?, format, gzip: name.ends_with(".gz") })
    }

    pub(crate) fn directory(&self) -> Option<PathBuf> {
        self.file.directory()
    }

    /// Writes the header, and returns what threads need to encode events.
    pub(crate) fn begin(&mut self, header: &FileHeader) -> Result<Encoder> {
        let (text, writer) = match self.format {
            Format::Lhe => (lhe::header(header), Writer::Lhe(lhe::Writer::new(header))),
            Format::HepMc => (hepmc::header(header), Writer::HepMc(hepmc::Writer::new(header))),
        };
        self.append_text(&text)?;
        Ok(Encoder { writer, gzip: self.gzip })
    }

    pub(crate) fn append(&mut self, chunk: &Chunk) -> Result<()> {
        self.file.append(if self.gzip { &chunk.compressed } else { chunk.text.bytes() })
    }

    pub(crate) fn finish(mut self) -> Result<()> {
        self.append_text(match self.format {
            Format::Lhe => lhe::FOOTER,
            Format::HepMc => hepmc::FOOTER,
        })?;
        self.file.finish()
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

/// Writes events that do not come from a generator. Their weights should be in pb, with the cross sections
/// of the header as their means.
///
/// ```
/// use diboson_framework::{Event, EventFile, EventReader, EventWriter};
///
/// fn convert(from: &str, to: &str) -> diboson_framework::Result<()> {
///     let (mut reader, mut event) = (EventReader::open(from)?, Event::default());
///     let mut writer = EventWriter::new(EventFile::create(to)?, reader.header())?;
///     while reader.read(&mut event)? {
///         writer.write(&event)?;
///     }
///     writer.finish()
/// }
/// ```
pub struct EventWriter {
    file: EventFile,
    header: FileHeader,
    encoder: Encoder,
    chunk: Chunk,
    /// The number of events in the chunk.
    waiting: usize,
}

impl EventWriter {
    /// Writes the header.
    pub fn new(mut file: EventFile, header: &FileHeader) -> Result<Self> {
        // What a header that was read says about its shard does not hold for other events.
        let header = FileHeader { shard: None, ..header.clone() };
        let encoder = file.begin(&header)?;
        Ok(Self { file, header, encoder, chunk: Chunk::default(), waiting: 0 })
    }

    /// Appends an event, which must have a finite main weight and one for each name in the header.
    pub fn write(&mut self, event: &Event) -> Result<()> {
        let refuse = |problem| Error::Failed(format!("event {} {problem}", event.number));
        self.header.check_weights(&event.weights).map_err(refuse)?;
        if let Some(weight) = event.weights.iter().find(|weight| !weight.is_finite()) {
            return Err(refuse(format!("has the weight {weight}")));
        }
        self.encoder.add(event, &mut self.chunk);
        self.waiting += 1;
        if self.waiting == BLOCK { self.flush() } else { Ok(()) }
    }

    /// Writes the footer and gives the file its name. Dropping the writer without this removes the file.
    pub fn finish(mut self) -> Result<()> {
        self.flush()?;
        self.file.finish()
    }

    fn flush(&mut self) -> Result<()> {
        if std::mem::take(&mut self.waiting) > 0 {
            self.encoder.seal(&mut self.chunk);
            self.file.append(&self.chunk)?;
            self.chunk.text.clear();
        }
        Ok(())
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
        chunk.text.clear();
        events.iter().for_each(|event| self.add(event, chunk));
        self.seal(chunk);
    }

    fn add(&self, event: &Event, chunk: &mut Chunk) {
        match &self.writer {
            Writer::Lhe(writer) => writer.event(event, &mut chunk.text),
            Writer::HepMc(writer) => writer.event(event, &mut chunk.text, &mut chunk.vertices),
        }
    }

    fn seal(&self, chunk: &mut Chunk) {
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
    fn compress(&mut self) {
        self.compressed.clear();
        let mut member = GzEncoder::new(&mut self.compressed, Compression::new(GZIP_LEVEL));
        member
            .write_all(self.text.bytes())
            .and_then(|()| member.try_finish())
            .expect("writing to memory succeeds");
    }
}
