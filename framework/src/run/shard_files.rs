use std::path::{Path, PathBuf};

use super::{ShardRecord, Summary};
use crate::files::{Format, Source};
use crate::{Error, EventFile, FileHeader, Result};

/// The event files of all shards of a run, in one format or in both.
pub struct ShardFiles {
    /// In the order of the shards.
    files: Vec<ShardFile>,
    summary: Summary,
}

struct ShardFile {
    path: PathBuf,
    format: Format,
    header: FileHeader,
    record: ShardRecord,
}

impl ShardFile {
    fn open(path: &Path) -> Result<Self> {
        let (_, format, header) = Source::open(path)?;
        let line =
            header.shard.as_ref().ok_or_else(|| refusal(path, "was not written by a run with `--shard`"))?;
        let mut record: ShardRecord = serde_json::from_str(line)
            .map_err(|error| refusal(path, &format!("its sums cannot be read: {error}")))?;
        record.run.card = header.card.clone().unwrap_or_default();
        Ok(Self { path: path.into(), format, header, record })
    }

    fn source(&self) -> Source {
        let tally = &self.record.tally;
        Source {
            path: self.path.clone(),
            events: tally.events,
            factor: tally.normalisation(),
            has_footer: true,
        }
    }
}

impl ShardFiles {
    /// Reads the headers. Each format must have every shard once, as for [`ShardRecord::join`].
    pub fn open(paths: &[PathBuf]) -> Result<Self> {
        let mut files = paths.iter().map(|path| ShardFile::open(path)).collect::<Result<Vec<_>>>()?;
        files.sort_by_key(|file| (file.format == Format::HepMc, file.record.shard().index()));
        let join = |files: &[ShardFile]| {
            let names: Vec<_> = files.iter().map(|file| file.path.to_string_lossy()).collect();
            ShardRecord::join(
                &names.iter().zip(files).map(|(name, file)| (&**name, &file.record)).collect::<Vec<_>>(),
            )
        };
        let mut sets = files.chunk_by(|a, b| a.format == b.format);
        let summary = join(sets.next().unwrap_or_default())?;
        for set in sets {
            if join(set)?.tally != summary.tally || set[0].header.card != files[0].header.card {
                return Err(refusal(
                    &set[0].path,
                    "is not from the same run as the files of the other format",
                ));
            }
        }
        Ok(Self { files, summary })
    }

    /// The summary of the whole run, but for the counters, which event files do not hold.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// The run's card.
    pub fn card(&self) -> &str {
        &self.files[0].record.run.card
    }

    /// Writes all events to each of `outputs`, on the current rayon pool, from the files of its format. The
    /// bytes are those of the run made in one piece.
    pub fn join_into(&self, mut outputs: Vec<EventFile>) -> Result<()> {
        let of_format = |format| self.files.iter().filter(move |file| file.format == format);
        if let Some(file) = outputs.iter().find(|file| of_format(file.format).next().is_none()) {
            return Err(refusal(file.output.path(), "needs the shards' event files in the same format"));
        }
        for output in &mut outputs {
            let sources: Vec<_> = of_format(output.format).map(ShardFile::source).collect();
            // LHE files come first, and only their headers need to know the beams.
            let header = self.files[0].header.with_results(&self.summary);
            output.copy_from(&sources, &header, self.summary.normalisation())?;
        }
        outputs.into_iter().try_for_each(|file| file.output.finish())
    }
}

fn refusal(path: &Path, problem: &str) -> Error {
    Error::Input { place: path.display().to_string(), problem: problem.into() }
}
