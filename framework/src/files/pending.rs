use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::{Error, Result};

/// An output that takes its name only when it is complete, so that a failed run neither leaves a partial
/// file under that name nor destroys an older one. Pipes and devices are written directly.
#[derive(Debug)]
pub struct PendingFile {
    path: PathBuf,
    file: File,
    /// The name while it is written, and the one that it then takes.
    renaming: Option<(TempPath, PathBuf)>,
}

impl PendingFile {
    /// Opens the output, so that an unwritable path shows before any work is done.
    pub fn create(path: impl Into<PathBuf>) -> Result<Self> {
        let path = path.into();
        match Self::open(&path) {
            Ok((file, renaming)) => Ok(Self { path, file, renaming }),
            Err(cause) => Err(Error::File { path, cause }),
        }
    }

    fn open(path: &Path) -> io::Result<(File, Option<(TempPath, PathBuf)>)> {
        let mut target = std::path::absolute(path)?;
        if let Ok(existing) = fs::metadata(path) {
            let file = File::options().write(true).open(path)?;
            if !existing.is_file() {
                return Ok((file, None));
            }
            target = fs::canonicalize(path)?;
        }
        let (Some(directory), Some(name)) = (target.parent(), target.file_name()) else {
            return Err(io::ErrorKind::InvalidInput.into());
        };
        let prefix = format!("{}.", name.to_string_lossy());
        let temporary = tempfile::Builder::new()
            .prefix(&prefix)
            .suffix(".partial")
            .make_in(directory, |path| File::create_new(path))?;
        let (file, temporary) = temporary.into_parts();
        Ok((file, Some((temporary, target))))
    }

    /// The directory of a regular file.
    pub(crate) fn directory(&self) -> Option<PathBuf> {
        self.renaming.as_ref().and_then(|(_, target)| target.parent()).map(Path::to_owned)
    }

    /// Appends `bytes`.
    pub fn append(&mut self, bytes: &[u8]) -> Result<()> {
        self.file.write_all(bytes).map_err(|cause| Error::File { path: self.path.clone(), cause })
    }

    /// Gives the file its name. Dropping it without this removes it.
    pub fn finish(self) -> Result<()> {
        let Some((temporary, target)) = self.renaming else { return Ok(()) };
        temporary.persist(target).map_err(|failure| Error::File { path: self.path, cause: failure.error })
    }
}
