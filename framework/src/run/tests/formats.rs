//! Runs that write a format from outside: binary, in columns, and with an index of its blocks at the end.

use std::io::Read;

use super::*;
use crate::{
    BlockEncoder, BlockSink, Error, EventFormat, EventInput, EventReader, EventSource, FileHeader,
    FormatReader,
};

const SIGNATURE: &[u8] = b"\0indexed";
/// An event's number, and its two weights.
const COLUMNS: usize = 3;
const WORD: usize = size_of::<u64>();

/// The signature, a line of JSON, the blocks, where each block starts and the last ends, and the count of these places.
struct Indexed {
    readable: bool,
}

crate::register_format!(Indexed { readable: true });
crate::register_format!(Indexed { readable: false });

impl EventFormat for Indexed {
    fn name(&self) -> &'static str {
        if self.readable { "indexed" } else { "write-only" }
    }

    fn endings(&self) -> &'static [&'static str] {
        if self.readable { &["indexed"] } else { &["unread"] }
    }

    fn encoder(&self, _: &FileHeader) -> Box<dyn BlockEncoder> {
        Box::<Columns>::default()
    }

    fn sink(&self) -> Option<Box<dyn BlockSink>> {
        Some(Box::<Index>::default())
    }

    fn reader(&self) -> Option<&dyn FormatReader> {
        self.readable.then_some(self)
    }
}

#[derive(Default)]
struct Columns([Vec<f64>; COLUMNS]);

impl BlockEncoder for Columns {
    fn add(&mut self, event: &Event, _: &mut Vec<u8>) -> Result<()> {
        let row = [event.number as f64, event.weights[0], event.weights[1]];
        self.0.iter_mut().zip(row).for_each(|(column, entry)| column.push(entry));
        Ok(())
    }

    fn end_block(&mut self, block: &mut Vec<u8>) -> Result<()> {
        block.extend(self.0.iter_mut().flat_map(|column| column.drain(..)).flat_map(f64::to_le_bytes));
        Ok(())
    }
}

#[derive(Default)]
struct Index(Vec<u64>);

impl BlockSink for Index {
    fn start(&mut self, header: &FileHeader, output: &mut Vec<u8>) -> Result<()> {
        output.extend(SIGNATURE);
        serde_json::to_writer(&mut *output, &(&header.card, &header.shard, &header.weight_names)).unwrap();
        self.0.push(output.len() as u64);
        Ok(())
    }

    fn append(&mut self, block: &[u8], output: &mut Vec<u8>) -> Result<()> {
        output.extend(block);
        self.0.push(self.0.last().unwrap() + block.len() as u64);
        Ok(())
    }

    fn finish(&mut self, output: &mut Vec<u8>) -> Result<()> {
        self.0.push(self.0.len() as u64);
        output.extend(self.0.iter().flat_map(|word| word.to_le_bytes()));
        Ok(())
    }
}

struct Rows {
    header: FileHeader,
    rows: std::vec::IntoIter<[f64; COLUMNS]>,
}

impl FormatReader for Indexed {
    fn recognises(&self, start: &[u8]) -> bool {
        start.starts_with(SIGNATURE)
    }

    fn open(&self, mut input: EventInput) -> Result<Box<dyn EventSource>> {
        let mut bytes = Vec::new();
        input.read_to_end(&mut bytes).unwrap();
        let words = bytes.as_rchunks::<WORD>().1;
        let (count, words) = words.split_last().unwrap();
        let Some(start) = words.len().checked_sub(u64::from_le_bytes(*count) as usize) else {
            return Err(Error::Input { place: input.name().into(), problem: "has no index".into() });
        };
        let places: Vec<_> = words[start..].iter().map(|&word| u64::from_le_bytes(word) as usize).collect();

        let mut header = FileHeader::default();
        (header.card, header.shard, header.weight_names) =
            serde_json::from_slice(&bytes[SIGNATURE.len()..places[0]]).unwrap();
        let mut rows = Vec::new();
        for ends in places.windows(2) {
            let block = bytes[ends[0]..ends[1]].as_chunks::<WORD>().0;
            let events = block.len() / COLUMNS;
            let entry = |row: usize, column: usize| f64::from_le_bytes(block[column * events + row]);
            rows.extend((0..events).map(|row| std::array::from_fn(|column| entry(row, column))));
        }
        Ok(Box::new(Rows { header, rows: rows.into_iter() }))
    }
}

impl EventSource for Rows {
    fn header(&self) -> &FileHeader {
        &self.header
    }

    fn read(&mut self, event: &mut Event) -> Result<bool> {
        let Some([number, weights @ ..]) = self.rows.next() else { return Ok(false) };
        *event = Event { number: number as u64, weights: weights.into(), ..Event::default() };
        Ok(true)
    }
}

/// Writes `toy.lhe` and the file `name`, until this share of the work is done.
fn write(directory: &Path, name: &str, options: RunOptions, until: f64) -> Result<Summary> {
    attempt_with(&toy(None), directory, &[NAMES[0], name], options, until).map(|(summary, ..)| summary)
}

fn unbroken_file(name: &str, events: u64) -> Vec<u8> {
    let directory = tempfile::tempdir().unwrap();
    write(directory.path(), name, RunOptions::new(events, 1), 2.0).unwrap();
    fs::read(directory.path().join(name)).unwrap()
}

#[test]
fn it_is_found_by_its_ending_and_read_by_its_content() {
    let directory = tempfile::tempdir().unwrap();
    write(directory.path(), "toy.INDEXED", RunOptions::new(EVENTS, 1), 2.0).unwrap();
    let bytes = fs::read(directory.path().join("toy.INDEXED")).unwrap();
    let mut own = EventReader::new(std::io::Cursor::new(bytes), "file").unwrap();
    let mut lhe = EventReader::open(directory.path().join(NAMES[0])).unwrap();
    let [mut found, mut expected] = [Event::default(), Event::default()];
    while lhe.read(&mut expected).unwrap() {
        assert!(own.read(&mut found).unwrap());
        assert_eq!((found.number, &found.weights), (expected.number, &expected.weights));
    }
    assert!(!own.read(&mut found).unwrap());
    assert_eq!(own.place(), "file, event 3000");

    let refusal = EventFile::create(directory.path().join("toy.indexed.gz")).unwrap_err().to_string();
    assert!(
        refusal.ends_with(".lhe, .lhe.gz, .lhe.zst, .hepmc, .hepmc.gz, .hepmc.zst, .indexed or .unread"),
        "{refusal}"
    );
    let refusal = EventReader::new(&b"1,2"[..], "file").err().unwrap().to_string();
    assert!(refusal.ends_with("neither LHE nor HepMC3 text nor HepMC2 text nor indexed"), "{refusal}");
}

#[test]
fn it_is_shortened_and_resumed() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("toy.indexed");
    for until in [0.2, 0.7, 2.0] {
        let summary = write(directory.path(), "toy.indexed", RunOptions::new(EVENTS, 1), until).unwrap();
        assert_eq!(summary.events == EVENTS, until > 1.0);
        assert!(fs::read(&path).unwrap() == unbroken_file("toy.indexed", summary.events));
        assert!(EventReader::open(directory.path().join("toy.indexed.partial")).is_err());
    }
}

#[test]
fn its_shards_are_joined() {
    let directory = tempfile::tempdir().unwrap();
    let paths = [1, 2, 3].map(|index| {
        let own = tempfile::tempdir_in(&directory).unwrap().keep();
        let shard = Some(Shard::new(index, 3).unwrap());
        write(&own, "toy.indexed", RunOptions { shard, ..RunOptions::new(EVENTS, 1) }, 2.0).unwrap();
        own.join("toy.indexed")
    });
    let shards = ShardFiles::open(&paths).unwrap();
    let join = |name| shards.join_into(vec![EventFile::create(directory.path().join(name)).unwrap()]);
    join("all.indexed").unwrap();
    assert!(fs::read(directory.path().join("all.indexed")).unwrap() == unbroken_file("toy.indexed", EVENTS));
    assert!(join("all.unread").unwrap_err().to_string().contains("write-only, cannot be read"));
}

#[test]
fn without_a_reader_it_cannot_be_shortened_but_is_resumed() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("toy.unread");
    let refusal = write(directory.path(), "toy.unread", RunOptions::new(EVENTS, 1), 0.7).unwrap_err();
    assert!(refusal.to_string().contains("cannot be shortened") && !path.exists());
    write(directory.path(), "toy.unread", RunOptions::new(EVENTS, 1), 2.0).unwrap();
    assert!(fs::read(path).unwrap() == unbroken_file("toy.unread", EVENTS));
}
