//! Keeping large outputs out of the system's cache.
//!
//! Writing then reuses the same memory, which in a virtual machine is twice as fast, and gigabytes of events
//! displace nothing else.

use std::fs::File;
use std::thread::{self, JoinHandle};

/// How many bytes are written between two releases.
const STEP: usize = 32 << 20;

#[derive(Debug, Default)]
pub(super) struct Release {
    written: usize,
    /// The advice can wait for the disk, and the run should not.
    thread: Option<JoinHandle<()>>,
}

impl Release {
    /// Counts the `bytes` that `file` got. It is only advice, so a failure is passed over.
    pub fn after(&mut self, bytes: usize, file: &File) {
        self.written = self.written.saturating_add(bytes);
        if self.written >= STEP && self.thread.as_ref().is_none_or(JoinHandle::is_finished) {
            let thread =
                file.try_clone().and_then(|file| thread::Builder::new().spawn(move || advise(&file)));
            (self.written, self.thread) = (0, thread.ok());
        }
    }
}

/// The thread's handle of the file holds its lock.
impl Drop for Release {
    fn drop(&mut self) {
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

fn advise(_file: &File) {
    #[cfg(target_os = "linux")]
    let _ = rustix::fs::fadvise(_file, 0, None, rustix::fs::Advice::DontNeed);
}
