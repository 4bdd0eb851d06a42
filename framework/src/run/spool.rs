//! Blocks that wait for their normalisation. A change of their layout needs a new format of the journal.

use std::io::{self, Read};

use crate::Trial;
use crate::generator::Block;
use crate::math::FourVector;

const NUMBER: usize = size_of::<f64>();

impl Block {
    /// Replaces `record` by this block. The first number is the record's length.
    pub fn save(&self, record: &mut Vec<u8>) {
        record.clear();
        put(record, [0.0, self.len as f64]);
        put(record, self.tally.counts().map(|count| count as f64));
        put(record, self.tally.sums());
        put(record, self.rows[..self.len * self.width].iter().copied());
        for Trial { point, .. } in &self.accepted[..self.len] {
            put(record, [point.final_state as f64, point.rapidity]);
            point.beams.iter().for_each(|p| put(record, p.to_array()));
            for momenta in [&point.outgoing, &point.initial_photons, &point.final_photons] {
                put(record, [momenta.len() as f64]);
                momenta.iter().for_each(|p| put(record, p.to_array()));
            }
        }
        // The rest is optional, so that a record without a second stage or decay photons is that of format 1.
        let of_decays = || self.accepted[..self.len].iter().map(|trial| &trial.point.photons_per_decay);
        let has_decay_photons = of_decays().any(|counts| !counts.is_empty());
        put(record, (self.tally.unstable > 0 || has_decay_photons).then_some(self.tally.unstable as f64));
        for counts in of_decays().filter(|_| has_decay_photons) {
            put(record, [counts.len()].iter().chain(counts).map(|&count| count as f64));
        }
        let length = record.len() as f64;
        record[..NUMBER].copy_from_slice(&length.to_le_bytes());
    }

    /// Becomes the block in `record`, without its reduced kinematics.
    pub fn load(&mut self, record: &[u8]) {
        let mut numbers = record.as_chunks().0.iter().skip(1).copied().map(f64::from_le_bytes);
        let mut number = || numbers.next().expect("a record is whole");
        self.len = number() as usize;
        self.tally.counts_mut().into_iter().for_each(|count| *count = number() as u64);
        self.tally.sums_mut().for_each(|sum| *sum = number());
        self.rows[..self.len * self.width].fill_with(&mut number);
        self.tally.note_largest(&self.rows, self.len);
        for Trial { point, .. } in &mut self.accepted[..self.len] {
            (point.final_state, point.rapidity) = (number() as usize, number());
            point.beams.fill_with(|| FourVector::new(number(), number(), number(), number()));
            for momenta in [&mut point.outgoing, &mut point.initial_photons, &mut point.final_photons] {
                momenta.clear();
                momenta.resize_with(number() as usize, || {
                    FourVector::new(number(), number(), number(), number())
                });
            }
        }
        let mut optional = || numbers.next().unwrap_or_default() as usize;
        self.tally.unstable = optional() as u64;
        for Trial { point, .. } in &mut self.accepted[..self.len] {
            point.photons_per_decay.clear();
            point.photons_per_decay.resize_with(optional(), &mut optional);
        }
        self.note_tails();
    }
}

fn put(record: &mut Vec<u8>, numbers: impl IntoIterator<Item = f64>) {
    numbers.into_iter().for_each(|number| record.extend_from_slice(&number.to_le_bytes()));
}

/// Replaces `record` by the next one of `spool`.
pub(super) fn next_record(spool: &mut impl Read, record: &mut Vec<u8>) -> io::Result<()> {
    let mut length = [0; NUMBER];
    spool.read_exact(&mut length)?;
    record.resize((f64::from_le_bytes(length) as usize).max(NUMBER), 0);
    spool.read_exact(&mut record[NUMBER..])
}
