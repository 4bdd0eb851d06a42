//! A file that is open for reading, before its format is known.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};

use super::compression::Compression;
use super::text_format::first_line;
use crate::{Error, Result};

/// How much of a file is read to tell its format,
const START: usize = 4096;
/// and how much at most, if that is all comments and blank lines.
const LONGEST_START: usize = 32 << 20;

/// The content of an event file from its first byte on, decompressed.
pub struct EventInput {
    name: String,
    path: Option<PathBuf>,
    /// What has been read ahead.
    start: Cursor<Vec<u8>>,
    /// What went wrong in reading ahead. It is told when its turn comes, so that a reader can name the line.
    failure: Option<io::Error>,
    rest: Box<dyn Read + Send>,
}

impl EventInput {
    pub(super) fn open(path: &Path) -> Result<Self> {
        let name = path.display().to_string();
        let file = File::open(path).map_err(|cause| unreadable(&name, &cause))?;
        Self::new(file, name, path.is_file().then(|| path.to_owned()))
    }

    pub(super) fn new(
        mut source: impl Read + Send + 'static,
        name: String,
        path: Option<PathBuf>,
    ) -> Result<Self> {
        let mut signature = Vec::new();
        let read = source.by_ref().take(Compression::LONGEST_SIGNATURE).read_to_end(&mut signature);
        read.map_err(|cause| unreadable(&name, &cause))?;
        let compression = Compression::of(&signature);
        let source = Cursor::new(signature).chain(source);
        let rest = match compression {
            Some(method) => method.decompress(source).map_err(|cause| unreadable(&name, &cause))?,
            None => Box::new(source),
        };
        let path = path.filter(|_| compression.is_none());
        let mut input = Self { name, path, start: Cursor::default(), failure: None, rest };
        input.read_ahead();
        Ok(input)
    }

    fn read_ahead(&mut self) {
        let start = self.start.get_mut();
        let mut wanted = START;
        while wanted <= LONGEST_START {
            let missing = (wanted - start.len()) as u64;
            self.failure = self.rest.by_ref().take(missing).read_to_end(start).err();
            // The line must begin early enough to be told by its first words.
            if start.len() < wanted || !first_line(&start[..wanted / 2]).is_empty() {
                return;
            }
            wanted *= 2;
        }
    }

    /// What errors should call the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Where it is, if it is a regular file and not compressed. A format that must seek can open it there.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The first bytes, which tell the format.
    pub(super) fn start(&self) -> &[u8] {
        self.start.get_ref()
    }
}

impl Read for EventInput {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.start.read(buffer)? {
            0 => self.failure.take().map_or_else(|| self.rest.read(buffer), Err),
            count => Ok(count),
        }
    }
}

fn unreadable(name: &str, cause: &io::Error) -> Error {
    Error::Input { place: name.into(), problem: format!("cannot be read: {cause}") }
}
