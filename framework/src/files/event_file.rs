//! An event file that is being written.

use std::path::Path;
use std::{fmt, io};

use super::registry::NameEnding;
use super::{BlockSink, Encoder, EventFormat, FileHeader, PendingFile};
use crate::{Error, Result};

/// An event file that is open for writing, by a [`Job`](crate::Job) or an [`EventWriter`](super::EventWriter).
pub struct EventFile {
    pub(crate) output: PendingFile,
    pub(super) ending: &'static NameEnding,
    sink: Option<Box<dyn BlockSink>>,
}

impl EventFile {
    /// Opens a file whose name has an [`ending`](Self::ending).
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let ending = NameEnding::of(path).ok_or_else(|| {
            let endings = Self::endings();
            let (last, others) = endings.split_last().expect("there are built-in formats");
            let allowed = format!("the name must end in .{} or .{last}", others.join(", ."));
            Error::File { path: path.into(), cause: io::Error::new(io::ErrorKind::InvalidInput, allowed) }
        })?;
        Ok(Self::new(PendingFile::create(path)?, ending))
    }

    fn new(output: PendingFile, ending: &'static NameEnding) -> Self {
        Self { output, ending, sink: ending.format.general.sink() }
    }

    /// The format that `path` asks for, as one of the [`endings`](Self::endings). A [stream](super::is_stream)
    /// without an ending, such as `/dev/stdout`, takes LHE.
    pub fn ending(path: &Path) -> Option<&'static str> {
        NameEnding::of(path).map(|ending| ending.usual.as_str())
    }

    /// The endings of every [`EventFormat`] in the program: `lhe` and `hepmc`, each also with `.gz` and `.zst`, and any others.
    pub fn endings() -> Vec<&'static str> {
        NameEnding::usual()
    }

    /// See [`PendingFile::when_diverted`].
    pub fn when_diverted(self, tell: fn(Error)) -> Self {
        Self { output: self.output.when_diverted(tell), ..self }
    }

    /// Gives each of `files` its name, even if one before it cannot have its own.
    pub(crate) fn finish_all(files: Vec<Self>) -> Result<()> {
        let outcomes: Vec<_> = files.into_iter().map(|file| file.output.finish()).collect();
        outcomes.into_iter().collect()
    }

    /// Its format.
    pub fn format(&self) -> &'static dyn EventFormat {
        self.ending.format.general
    }

    /// Whether blocks can be appended to what an earlier run has written. A sink would not know of those.
    pub(crate) fn can_be_continued(&self) -> bool {
        self.sink.is_none()
    }

    /// A second version of the same file.
    pub(super) fn alternative(&self) -> Result<Self> {
        Ok(Self::new(self.output.alternative()?, self.ending))
    }

    /// What gives each thread its encoder for this file, once it has this `header`.
    pub(crate) fn encoders<'a>(&self, header: &'a FileHeader) -> impl Fn() -> Encoder + Sync + use<'a> {
        let ending = self.ending;
        move || Encoder::new(ending.format.general.encoder(header), ending.compression)
    }

    pub(crate) fn write_header(&mut self, header: &FileHeader) -> Result<()> {
        match &mut self.sink {
            Some(sink) => append_from(&mut self.output, |bytes| sink.start(header, bytes)),
            None => self.compress_and_append(&self.format().header(header)),
        }
    }

    /// Appends a `block` from one of its encoders.
    pub(crate) fn append(&mut self, block: &[u8]) -> Result<()> {
        match &mut self.sink {
            Some(sink) => append_from(&mut self.output, |bytes| sink.append(block, bytes)),
            None => self.output.append(block),
        }
    }

    pub(crate) fn write_footer(&mut self) -> Result<()> {
        match &mut self.sink {
            Some(sink) => append_from(&mut self.output, |bytes| sink.finish(bytes)),
            None => self.compress_and_append(&self.format().footer()),
        }
    }

    pub(super) fn compress_and_append(&mut self, bytes: &[u8]) -> Result<()> {
        let Some(compression) = self.ending.compression else { return self.output.append(bytes) };
        let mut piece = Vec::new();
        compression.compress(bytes, &mut piece);
        self.output.append(&piece)
    }
}

/// Appends to `output` the bytes that a sink makes in `write`.
fn append_from(output: &mut PendingFile, write: impl FnOnce(&mut Vec<u8>) -> Result<()>) -> Result<()> {
    let mut bytes = Vec::new();
    write(&mut bytes)?;
    output.append(&bytes)
}

impl fmt::Debug for EventFile {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut fields = formatter.debug_struct("EventFile");
        fields.field("output", &self.output).field("ending", &self.ending.usual).finish_non_exhaustive()
    }
}
