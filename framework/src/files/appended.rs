use std::fs::{File, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::path::Path;

use flate2::Crc;
use serde::{Deserialize, Serialize};

/// How far a file had been written, and with what.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Mark {
    length: u64,
    checksum: u32,
}

/// A file that only grows, and to an earlier state of which a resumed run can return.
#[derive(Debug)]
pub(crate) struct Appended {
    file: File,
    length: u64,
    checksum: Crc,
    /// Whether it still holds what an earlier run left.
    inherited: bool,
}

impl Appended {
    pub fn new(file: File) -> Self {
        Self { file, length: 0, checksum: Crc::new(), inherited: false }
    }

    /// Opens or creates a file for this process alone. What it holds stays until the first change.
    pub fn claim(path: &Path) -> io::Result<Self> {
        if path.symlink_metadata().is_ok_and(|existing| !existing.is_file()) {
            return Err(io::Error::other(format!("{} is in the way", path.display())));
        }
        let file = File::options().read(true).write(true).create(true).truncate(false).open(path)?;
        // Some file systems of clusters have no locks, and must do without.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(io::Error::other("another run is writing it"));
        }
        Ok(Self { inherited: file.metadata()?.len() > 0, ..Self::new(file) })
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    pub fn is_inherited(&self) -> bool {
        self.inherited
    }

    pub fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.inherited {
            self.return_to(Mark::default())?;
        }
        self.file.write_all(bytes)?;
        self.length += bytes.len() as u64;
        self.checksum.update(bytes);
        Ok(())
    }

    pub fn mark(&self) -> Mark {
        Mark { length: self.length, checksum: self.checksum.sum() }
    }

    /// Cuts the file at `mark`, and tells whether it is then as it was when that was taken.
    pub fn return_to(&mut self, mark: Mark) -> io::Result<bool> {
        self.file.rewind()?;
        (self.length, self.checksum) = (0, Crc::new());
        let mut start = BufReader::new((&self.file).take(mark.length));
        while let length @ 1.. = start.fill_buf()?.len() {
            self.checksum.update(start.buffer());
            self.length += length as u64;
            start.consume(length);
        }
        self.file.set_len(self.length)?;
        self.inherited = false;
        Ok(self.mark() == mark)
    }

    /// A handle to read from `position` on. It shares that position, so nothing may be appended afterwards.
    pub fn reader(&self, position: u64) -> io::Result<File> {
        let mut file = self.file.try_clone()?;
        file.seek(io::SeekFrom::Start(position))?;
        Ok(file)
    }
}
