//! Events as columns.

use diboson_framework::math::FourVector;
use diboson_framework::{Event, Point};
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arrays::push;

/// Room is made at once for up to this many events.
const MOST_RESERVED: usize = 1 << 20;

/// A dict of these fields of a batch, as flat arrays.
macro_rules! arrays {
    ($py:ident, $batch:ident: $($field:ident),*) => {{
        let arrays = PyDict::new($py);
        $(arrays.set_item(stringify!($field), $batch.$field.into_pyarray($py))?;)*
        arrays
    }};
}

/// The hard processes of some events, in the laboratory.
#[derive(Default)]
pub struct HardBatch {
    beams: Vec<f64>,
    ids: Vec<i32>,
    fermions: Vec<f64>,
    /// For each event the beams' photons and then the W pair's, and how many there are of either.
    photons: Vec<f64>,
    counts: Vec<i64>,
}

impl HardBatch {
    pub fn is_empty(&self) -> bool {
        self.ids.is_empty()
    }

    pub fn add_point(&mut self, ids: &[i32], point: &Point) {
        let to_laboratory = point.to_laboratory();
        push(&mut self.beams, [to_laboratory(point.beams[0] + point.beams[1])]);
        self.ids.extend(ids);
        push(&mut self.fermions, point.outgoing.iter().copied().map(&to_laboratory));
        push(&mut self.photons, point.photons().map(&to_laboratory));
        self.counts.extend([point.initial_photons.len() as i64, point.final_photons.len() as i64]);
    }

    fn add_event(&mut self, event: &Event) {
        let (origin, [fermions, photons @ ..]) =
            event.origin.as_ref().zip(event.hard_process()).expect("the generator gives an origin");
        push(&mut self.beams, [event.particles[0].momentum + event.particles[1].momentum]);
        self.ids.extend(fermions.iter().map(|fermion| fermion.id));
        push(&mut self.fermions, origin.outgoing.iter().copied());
        push(&mut self.photons, photons.into_iter().flatten().map(|photon| photon.momentum));
        self.counts.extend(photons.map(|photons| photons.len() as i64));
    }

    pub fn into_arrays(self, py: Python) -> PyResult<Bound<PyDict>> {
        Ok(arrays!(py, self: beams, ids, fermions, photons, counts))
    }
}

/// The event records of some events, one after the other.
#[derive(Default)]
struct Records {
    ends: Vec<i64>,
    id: Vec<i32>,
    status: Vec<i8>,
    mothers: Vec<i32>,
    momentum: Vec<f64>,
    mass: Vec<f64>,
    /// Up to the last one that is not at the origin, as none is at the parton level.
    vertex: Vec<f64>,
}

impl Records {
    fn add(&mut self, event: &Event) {
        for particle in &event.particles {
            if particle.vertex != FourVector::ZERO {
                self.vertex.resize(self.momentum.len(), 0.0);
                push(&mut self.vertex, [particle.vertex]);
            }
            self.id.push(particle.id);
            self.status.push(particle.status.hepmc_code() as i8);
            self.mothers.extend([particle.mothers.start as i32, particle.mothers.end as i32]);
            push(&mut self.momentum, [particle.momentum]);
            self.mass.push(particle.mass);
        }
        self.ends.push(self.id.len() as i64);
    }
}

/// Some events, with or without their records.
pub struct Batch {
    weights: Vec<f64>,
    hard: HardBatch,
    records: Option<Records>,
}

impl Batch {
    /// A batch for `count` events, each with this many `weights`.
    pub fn new(with_records: bool, count: usize, weights: usize) -> Self {
        Self {
            weights: Vec::with_capacity(count.min(MOST_RESERVED) * weights),
            hard: HardBatch::default(),
            records: with_records.then(Records::default),
        }
    }

    pub fn add(&mut self, event: &Event) {
        self.weights.extend_from_slice(&event.weights);
        self.hard.add_event(event);
        self.records.iter_mut().for_each(|records| records.add(event));
    }

    pub fn into_arrays(self, py: Python) -> PyResult<Bound<PyDict>> {
        let all = self.hard.into_arrays(py)?;
        all.set_item("weights", self.weights.into_pyarray(py))?;
        if let Some(records) = self.records {
            all.update(arrays!(py, records: ends, id, status, mothers, momentum, mass, vertex).as_mapping())?;
        }
        Ok(all)
    }
}
