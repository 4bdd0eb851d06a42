//! The new weights between the two passes, in a file that has no name and so leaves nothing behind.

use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, Write};
use std::path::{Path, PathBuf};

use diboson_framework::Error;

use crate::failure::Failure;

pub struct StoredWeights {
    file: BufWriter<File>,
    directory: PathBuf,
}

impl StoredWeights {
    /// They lie beside the `output` if it is a file, since they are far smaller than that, and a temporary directory may be small.
    pub fn beside(output: Option<&Path>) -> Result<Self, Failure> {
        let own = output.and_then(|path| Some(std::path::absolute(path).ok()?.parent()?.to_owned()));
        let directory = own.unwrap_or_else(std::env::temp_dir);
        let file = tempfile::tempfile_in(&directory).map_err(|cause| failure(&directory, cause))?;
        Ok(Self { file: BufWriter::new(file), directory })
    }

    pub fn add(&mut self, weights: &[f64]) -> Result<(), Failure> {
        let written = weights.iter().try_for_each(|weight| self.file.write_all(&weight.to_le_bytes()));
        written.map_err(|cause| failure(&self.directory, cause))
    }

    /// Shows to `visit` the weights of so many `events`, which have `width` each.
    pub fn for_each(
        mut self,
        events: u64,
        width: usize,
        mut visit: impl FnMut(&mut [f64]) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        self.file.rewind().map_err(|cause| failure(&self.directory, cause))?;
        let mut reader = BufReader::new(self.file.get_ref());
        let mut weights = vec![0.0; width];
        for _ in 0..events {
            for weight in &mut weights {
                let mut bytes = [0; 8];
                reader.read_exact(&mut bytes).map_err(|cause| failure(&self.directory, cause))?;
                *weight = f64::from_le_bytes(bytes);
            }
            visit(&mut weights)?;
        }
        Ok(())
    }
}

fn failure(directory: &Path, cause: io::Error) -> Failure {
    Error::File { path: directory.into(), cause }.into()
}
