//! Files written and read back, and other programs' ways of writing them.

use std::io::{Cursor, Read};

use super::*;
use crate::math::FourVector;
use crate::{Error, Estimate, Event, Origin, Particle, Random, Result, Status};

const ENDINGS: [&str; 4] = ["lhe", "lhe.gz", "hepmc", "hepmc.gz"];

fn header() -> FileHeader {
    FileHeader {
        card: Some("# <a> & \\| \"b\"\n[run]\nseed = 1\n".into()),
        beam_ids: [11, -11],
        beam_energies: [100.0; 2],
        cross_section: Some(Estimate { value: 17.0, error: 0.1 }),
        weight_names: vec!["up".into(), "<\"down\">".into()],
        ..FileHeader::default()
    }
}

/// Two beams, a resonance and its two daughters, some photons, and perhaps a decay.
fn random_event(number: u64, random: &mut Random) -> Event {
    let mut real = || (random.uniform() - 0.5) * 10_f64.powf(40.0 * random.uniform() - 20.0);
    let weights = vec![real(), real(), 0.0];
    let mut particle = |id, status, mothers| {
        let momentum =
            FourVector::new(if status == Status::Beam { 100.0 } else { real() }, real(), real(), real());
        Particle { status, ..Particle::new(id, momentum, real().abs(), mothers) }
    };
    let (partition, decays) = ([number as usize % 3, number as usize % 2], number.is_multiple_of(5));
    let mut particles = vec![
        particle(11, Status::Beam, 0..0),
        particle(-11, Status::Beam, 0..0),
        particle(9_900_024, Status::Resonance, 0..2),
        Particle { colour: [501, 0], ..particle(2, Status::Final, 2..3) },
        Particle {
            helicity: Some(-1.0),
            ..particle(15, if decays { Status::Decayed } else { Status::Final }, 2..3)
        },
    ];
    let photons_per_decay = if number.is_multiple_of(3) { vec![0, partition[1]] } else { Vec::new() };
    particles.extend((0..partition[0] + partition[1]).map(|_| particle(22, Status::Final, 0..2)));
    particles.extend(decays.then(|| particle(1_000_020_040, Status::Final, 4..5)));
    let changed = if number.is_multiple_of(4) { 1.5 } else { 1.0 };
    let outgoing = vec![particles[3].momentum, particles[4].momentum * changed];
    Event {
        number,
        particles,
        weights,
        origin: (!number.is_multiple_of(7)).then_some(Origin { partition, outgoing, photons_per_decay }),
    }
}

fn written(ending: &str, events: &[Event]) -> Vec<u8> {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join(format!("events.{ending}"));
    let mut writer = EventWriter::new(EventFile::create(&path).unwrap(), &header()).unwrap();
    events.iter().for_each(|event| writer.write(event).unwrap());
    writer.finish().unwrap();
    std::fs::read(path).unwrap()
}

fn read_from(source: impl Read + Send + 'static) -> Result<(FileHeader, Vec<Event>)> {
    let (mut reader, mut event, mut events) =
        (EventReader::new(source, "file")?, Event::default(), Vec::new());
    while reader.read(&mut event)? {
        events.push(event.clone());
    }
    Ok((reader.header().clone(), events))
}

fn read(bytes: impl Into<Vec<u8>>) -> Result<(FileHeader, Vec<Event>)> {
    read_from(Cursor::new(bytes.into()))
}

fn refusal(bytes: impl Into<Vec<u8>>) -> String {
    match read(bytes) {
        Err(error @ Error::Input { .. }) => error.to_string(),
        other => panic!("not refused: {other:?}"),
    }
}

fn sample(count: u64) -> Vec<Event> {
    let mut random = Random::from_seed(5);
    (1001..=1000 + count).map(|number| random_event(number, &mut random)).collect()
}

#[test]
fn events_come_back_exactly() {
    for ending in ENDINGS {
        let mut events = sample(600);
        let (found_header, found) = read(written(ending, &events)).unwrap();
        assert_eq!(found_header, header());
        // Without the origin, LHE does not tell an unknown resonance from a hadron.
        for event in events.iter_mut().filter(|event| event.origin.is_none() && ending.starts_with("lhe")) {
            event.particles[2].status = Status::Decayed;
        }
        assert_eq!(found, events, "{ending}");
        assert_eq!(read(written(ending, &[])).unwrap().1, []);
    }
}

#[test]
fn a_decayed_outgoing_boson_is_no_resonance() {
    let mut events = sample(2).split_off(1);
    let boson = &mut events[0].particles[3];
    (boson.id, boson.status) = (23, Status::Decayed);
    ENDINGS.iter().for_each(|ending| assert_eq!(read(written(ending, &events)).unwrap().1, events));
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    for ending in ENDINGS {
        let bytes = written(ending, &sample(2));
        let end = if ending.ends_with("gz") { bytes.len() } else { bytes.trim_ascii_end().len() };
        (0..end).for_each(|length| drop(refusal(&bytes[..length])));
        assert!(refusal(&bytes[..end - 50]).contains("truncated"), "{ending}");
        assert!(refusal([&bytes[..], &bytes[..]].concat()).contains("more events follow"));
    }
}

#[test]
fn windows_text_is_the_same_and_a_newer_format_is_refused() {
    for (ending, version) in [("lhe", "format=\""), ("hepmc", "diboson_format ")] {
        let text = String::from_utf8(written(ending, &sample(3))).unwrap();
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        assert_eq!(read(windows).unwrap(), read(text.clone()).unwrap());
        assert!(refusal(text.replace(&format!("{version}1"), &format!("{version}3"))).contains("format 3"));
    }
}

const FOREIGN_LHE: &str = "<?xml version='1.0'?>\n<LesHouchesEvents version='1.0'>\n<!-- no <init> here\n-->\n\
    <header><card> a < b & c <![CDATA[ <init> ]]></card></header>\n<init>\n 11 -11 1.0D+02 .1d3 -1 -1 -1 -1 3 2\n\
    1.0 3.0 1 1\n 2.0 4.0 1 2\n</init>\n\
    <event npLO=' -1 '>\n# comment\n 4 1 +1.0E+00 200 -1 -1\n\
    13 1 4 0 0 0 1.0-100 0 0 5 0 0. 9.\n 11 -1 0 0 0 0 0 0 100 100 0 0 -1\n-11 -1 0 0 0 0 0 0 -100 100 0 0 1\n\
    23 2 3 2 0 0 0 0 0 200 200 0 9\n<rwgt>\n<wgt id='a'> 2 </wgt><wgt id='b'>3D0</wgt>\n</rwgt>\n</event>\n\
    <event> 0 1 1 1 1 1\n<rwgt><wgt id='b'>5</wgt><wgt id='a'>4</wgt></rwgt></event>\n</LesHouchesEvents>\n# end";

fn history(event: &Event) -> Vec<(i32, std::ops::Range<usize>)> {
    event.particles.iter().map(|particle| (particle.id, particle.mothers.clone())).collect()
}

#[test]
fn other_programs_lhe_is_read() {
    let (header, events) = read(FOREIGN_LHE).unwrap();
    assert_eq!((header.card, header.beam_energies), (None, [100.0; 2]));
    assert_eq!(header.cross_section, Some(Estimate { value: 3.0, error: 5.0 }));
    assert_eq!(header.weight_names, ["a", "b"]);
    assert_eq!([&events[0].weights[..], &events[1].weights[..]], [[1.0, 2.0, 3.0], [1.0, 4.0, 5.0]]);
    assert_eq!(history(&events[0]), [(11, 0..0), (-11, 0..0), (23, 0..2), (13, 2..3)]);
    assert_eq!(
        (events[0].particles[3].momentum.x, events[0].particles[2].status),
        (1e-100, Status::Resonance)
    );

    let escaped = FOREIGN_LHE.replace("id='a'", "id='&amp;amp;'").replace("id='b'", "id='&amp;'");
    assert_eq!(read(escaped).unwrap().1, events);

    let listed = FOREIGN_LHE.replace("<wgt id='a'> 2 </wgt><wgt id='b'>3D0</wgt>", "<weights>6 7</weights>");
    let listed = listed.replace("<wgt id='b'>5</wgt><wgt id='a'>4</wgt>", "<weights> 8\n9 </weights>");
    assert_eq!(read(listed).unwrap().1[1].weights, [1.0, 8.0, 9.0]);
}

#[test]
fn two_mothers_need_not_be_neighbours() {
    let particle = |head| format!("{head} 0 0 0 0 0 1 0 0 9\n");
    let particles =
        ["11 -9 0 0", "-11 -9 0 0", "11 -1 1 0", "22 1 1 0", "-11 -1 2 0", "23 1 3 5"].map(particle);
    let (start, _) = FOREIGN_LHE.split_once("<event ").unwrap();
    let text = format!("{start}<event>\n6 1 1 1 1 1\n{}</event>\n</LesHouchesEvents>", particles.concat());
    let expected = [(11, 0..0), (-11, 0..0), (11, 0..1), (-11, 1..2), (22, 0..1), (23, 2..4)];
    assert_eq!(history(&read(text).unwrap().1[0]), expected);
}

#[test]
fn faults_are_named_with_their_event_and_line() {
    for (right, wrong, message) in [
        ("1.0-100", "1,5", "file, event 1, line 14: a momentum is `1,5`"),
        ("+1.0E+00", "NaN", "event 1, line 13: the weight is `NaN`"),
        (" 4 1 +", " 5 1 +", "event 1, line 18: a line of numbers is missing"),
        (" 4 1 +", " 400000 1 +", "more than the limit"),
        ("23 2 3 2", "23 2 1 1", "its own ancestor"),
        ("<wgt id='a'>4</wgt>", "", "event 2, line 23: has 2 weights, but the file has 3"),
        ("<wgt id='a'>4", "<wgt id='b'>4", "`b` is unknown or comes twice"),
    ] {
        let found = refusal(FOREIGN_LHE.replace(right, wrong));
        assert!(found.contains(message), "{found}");
    }
    assert!(refusal(FOREIGN_LHE.replace('\n', "\r")).contains("CR alone"));
    assert!(
        refusal(FOREIGN_LHE.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()).contains("UTF-16")
    );
    assert!(refusal("px,py\n1,2\n").contains("neither"));
    assert!(refusal("HepMC::Version 2.06\nHepMC::IO_GenEvent-START_EVENT_LISTING\n").contains("truncated"));
}

#[test]
fn other_programs_hepmc_is_read() {
    let text = "HepMC::Version 3.02.05\nHepMC::Asciiv3-START_EVENT_LISTING\nE 0 3 6\nU MEV CM\n\
        A 0 GenCrossSection 1.2e+00 1e-01 -1 -1\nA 3 flow1 7\nP 1 0 11 0 0 1e5 1e5 0 4\nP 2 1 11 0 0 9e4 9e4 0 21\n\
        P 3 1 22 0 0 1e4 1e4 0 1\nP 4 0 -11 0 0 -1e5 1e5 0 4\nV -2 0 [4,2] @ 1 0 0 2\nP 5 -2 23 0 0 0 19e4 9e4 62\n\
        P 6 5 13 0 0 0 19e4 105 1\nHepMC::Asciiv3-END_EVENT_LISTING\n";
    let (header, events) = read(text).unwrap();
    assert_eq!((header.beam_ids, header.beam_energies, header.counts), ([11, -11], [100.0; 2], None));
    assert_eq!(header.cross_section.unwrap().value, 1.2);
    assert_eq!(
        history(&events[0]),
        [(11, 0..0), (11, 0..1), (-11, 0..0), (22, 0..1), (23, 1..3), (13, 4..5)]
    );
    let muon = &events[0].particles[5];
    assert_eq!((muon.mass, muon.vertex), (0.105, FourVector::new(20.0, 10.0, 0.0, 0.0)));
    assert_eq!((events[0].particles[3].colour, &events[0].weights[..]), ([7, 0], &[1.0][..]));
}

#[test]
fn a_stream_without_end_is_refused() {
    for start in ["", "<LesHouchesEvents>\n<!--", "HepMC::Version 3\nE 1 0 0\n"] {
        for byte in [b'\n', b' '] {
            let endless = || start.as_bytes().chain(std::io::repeat(byte));
            let gzip = flate2::read::GzEncoder::new(endless(), flate2::Compression::fast());
            for error in [read_from(endless()).unwrap_err(), read_from(gzip).unwrap_err()] {
                assert!(error.to_string().contains("limit"), "{error}");
            }
        }
    }
}
