//! Any bytes as an LHE or HepMC3 file are refused as input, or give sound events that can be written again.

#![no_main]

use std::io::Cursor;

use diboson_framework::{
    Error, Event, EventFile, EventReader, EventWriter, FileHeader, Result, ShardFiles, Status,
};

fn read(bytes: Vec<u8>) -> Result<(FileHeader, Vec<Event>)> {
    let mut reader = EventReader::new(Cursor::new(bytes), "fuzz")?;
    let (mut event, mut events) = (Event::default(), Vec::new());
    while reader.read(&mut event)? {
        events.push(event.clone());
    }
    Ok((reader.header().clone(), events))
}

fn check_mothers(event: &Event) {
    for (index, particle) in event.particles.iter().enumerate() {
        let own = &particle.mothers;
        assert!(own.end <= index);
        for other in event.particles.iter().map(|other| &other.mothers) {
            assert!(own == other || own.end <= other.start || other.end <= own.start);
        }
    }
}

fn write_and_read(header: &FileHeader, events: &[Event], path: &std::path::Path) {
    let mut writer = EventWriter::new(EventFile::create(path).unwrap(), header).unwrap();
    events.iter().for_each(|event| writer.write(event).unwrap());
    writer.finish().unwrap();
    let (_, found) = read(std::fs::read(path).unwrap()).unwrap();
    let content = |event: &Event| {
        // LHE has no form for a final particle among the mothers.
        let sound = event
            .particles
            .iter()
            .all(|p| event.particles[p.mothers.clone()].iter().all(|m| m.status != Status::Final));
        let particles =
            event.particles.iter().filter(|_| sound).map(|p| (p.id, p.momentum, p.mothers.clone(), p.colour));
        (event.weights.clone(), particles.collect::<Vec<_>>())
    };
    assert_eq!(found.iter().map(content).collect::<Vec<_>>(), events.iter().map(content).collect::<Vec<_>>());
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (header, events) = match read(bytes.into()) {
        Ok(file) => file,
        Err(error) => return assert!(matches!(error, Error::Input { .. })),
    };
    events.iter().for_each(check_mothers);
    let directory = tempfile::tempdir().unwrap();
    let (input, outputs) =
        (directory.path().join("shard"), ["a.lhe", "a.hepmc"].map(|name| directory.path().join(name)));
    std::fs::write(&input, bytes).unwrap();
    let shards = ShardFiles::open(&[input]);
    for output in outputs {
        write_and_read(&header, &events, &output);
        if let Ok(shards) = &shards {
            let _ = shards.join_into(vec![EventFile::create(output).unwrap()]);
        }
    }
});
