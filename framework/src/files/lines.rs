//! The lines of a file, within limits.

use std::io::{self, BufRead, BufReader, Read};

use super::EventInput;
use super::fields::Parsed;

/// A HepMC3 file holds its whole card in one line.
const LONGEST_LINE: u64 = 8 << 20;
/// For a header, or an event with all that stands before it. Real ones stay below a megabyte.
const LARGEST_SECTION: usize = 32 << 20;
const BUFFER: usize = 1 << 16;

pub(super) struct Lines {
    source: BufReader<EventInput>,
    bytes: Vec<u8>,
    line: String,
    /// Whether the next call of `advance` stays at this line.
    held: bool,
    number: u64,
    section: usize,
    /// The lines that were passed since it was started.
    transcript: Option<String>,
}

impl Lines {
    pub fn new(input: EventInput) -> Self {
        let source = BufReader::with_capacity(BUFFER, input);
        Self {
            source,
            bytes: Vec::new(),
            line: String::new(),
            held: false,
            number: 0,
            section: 0,
            transcript: None,
        }
    }

    /// What errors call the file.
    pub fn name(&self) -> &str {
        self.source.get_ref().name()
    }

    /// The current line, without its ending.
    pub fn line(&self) -> &str {
        &self.line
    }

    /// Its number, from 1.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// Moves to the next line, if there is one.
    pub fn advance(&mut self) -> Parsed<bool> {
        let found = std::mem::take(&mut self.held) || self.read_line()?;
        if let Some(transcript) = self.transcript.as_mut().filter(|_| found) {
            transcript.extend([&self.line, "\n"]);
        }
        Ok(found)
    }

    /// Keeps the lines that follow, until the transcript is [ended](Self::end_transcript).
    pub fn start_transcript(&mut self) {
        self.transcript = Some(String::new());
    }

    pub fn end_transcript(&mut self) -> String {
        self.transcript.take().unwrap_or_default()
    }

    fn read_line(&mut self) -> Parsed<bool> {
        self.bytes.clear();
        let read = self.source.by_ref().take(LONGEST_LINE + 1).read_until(b'\n', &mut self.bytes);
        let length = read.map_err(|cause| match cause.kind() {
            io::ErrorKind::UnexpectedEof => "the file is truncated: its compressed stream breaks off".into(),
            _ => format!("cannot be read: {cause}"),
        })?;
        if length == 0 {
            return Ok(false);
        }
        self.number += 1;
        self.section += length;
        if length as u64 > LONGEST_LINE {
            return Err(format!("the line is longer than the limit of {} MiB", LONGEST_LINE >> 20));
        }
        if self.section > LARGEST_SECTION {
            return Err(format!(
                "the header or event is larger than the limit of {} MiB",
                LARGEST_SECTION >> 20
            ));
        }
        self.line.clear();
        let bytes = self.bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&self.bytes).trim_ascii_end();
        // Other encodings can matter only in comments.
        match std::str::from_utf8(bytes) {
            Ok(line) => self.line.push_str(line),
            Err(_) => self.line.push_str(&String::from_utf8_lossy(bytes)),
        }
        Ok(true)
    }

    /// Moves to the next line, which must come before `expected`.
    pub fn advance_towards(&mut self, expected: &str) -> Parsed<&str> {
        if self.advance()? { Ok(&self.line) } else { Err(truncated(expected)) }
    }

    /// Makes the current line from the byte `start` on the next one.
    pub fn hold(&mut self, start: usize) {
        self.line.drain(..start);
        self.held = true;
    }

    /// Begins to count towards the limit of a section anew.
    pub fn begin_section(&mut self) {
        self.section = 0;
    }

    /// Whether the current line is the last and has no ending.
    pub fn broke_off(&self) -> bool {
        self.bytes.last().is_some_and(|&byte| byte != b'\n') && self.bytes.len() as u64 <= LONGEST_LINE
    }

    /// Reads what follows the footer, which checks a compressed stream, and refuses lines that show `more_events`.
    pub fn finish(&mut self, more_events: impl Fn(&str) -> bool) -> Parsed<()> {
        while self.advance()? {
            if more_events(self.line.trim_start()) {
                return Err("more events follow the footer; files cannot be joined end to end".into());
            }
        }
        Ok(())
    }
}

pub(super) fn truncated(expected: &str) -> String {
    format!("the file is truncated: it ends before `{expected}`")
}
