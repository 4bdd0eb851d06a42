//! Events as columns.

use diboson_framework::math::FourVector;
use diboson_framework::{Event, Particle, Point};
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
    /// How many outgoing particles an event has.
    outgoing: usize,
    beams: Vec<f64>,
    ids: Vec<i32>,
    fermions: Vec<f64>,
    beam_photons: Vec<f64>,
    pair_photons: Vec<f64>,
    /// For each event, how many photons there are of either kind.
    counts: Vec<i64>,
    /// Empty unless the decays radiate before the weights.
    photons_per_decay: Vec<i64>,
}

impl HardBatch {
    pub fn with_room(events: usize, outgoing: usize) -> Self {
        let [beams, fermions, beam_photons] =
            [1, outgoing, 2].map(|vectors| Vec::with_capacity(4 * vectors * events));
        Self { outgoing, beams, fermions, beam_photons, ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.ids.is_empty()
    }

    pub fn add_point(&mut self, ids: &[i32], point: &Point) {
        let to_laboratory = point.to_laboratory();
        push(&mut self.beams, [to_laboratory(point.beams[0] + point.beams[1])]);
        self.ids.extend(ids);
        push(&mut self.fermions, point.outgoing.iter().copied().map(&to_laboratory));
        push(&mut self.beam_photons, point.initial_photons.iter().copied().map(&to_laboratory));
        push(&mut self.pair_photons, point.final_photons.iter().copied().map(&to_laboratory));
        self.counts.extend([point.initial_photons.len() as i64, point.final_photons.len() as i64]);
    }

    fn add_event(&mut self, event: &Event) {
        let (origin, [fermions, photons @ ..]) =
            event.origin.as_ref().zip(event.hard_process()).expect("the generator gives an origin");
        push(&mut self.beams, [event.particles[0].momentum + event.particles[1].momentum]);
        self.ids.extend(fermions.iter().map(|fermion| fermion.id));
        push(&mut self.fermions, origin.outgoing.iter().copied());
        push(&mut self.beam_photons, photons[0].iter().map(|photon| photon.momentum));
        push(&mut self.pair_photons, photons[1].iter().map(|photon| photon.momentum));
        self.counts.extend(photons.map(|photons| photons.len() as i64));
        self.photons_per_decay.extend(origin.photons_per_decay.iter().map(|&count| count as i64));
    }

    pub fn into_arrays(self, py: Python) -> PyResult<Bound<PyDict>> {
        let arrays =
            arrays!(py, self: beams, ids, fermions, beam_photons, pair_photons, counts, photons_per_decay);
        arrays.set_item("outgoing", vec![self.outgoing].into_pyarray(py))?;
        Ok(arrays)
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
    /// With room for parton-level events.
    fn with_room(events: usize) -> Self {
        let particles = 10 * events;
        let (id, mothers) = (Vec::with_capacity(particles), Vec::with_capacity(2 * particles));
        let (momentum, mass) = (Vec::with_capacity(4 * particles), Vec::with_capacity(particles));
        Self { id, mothers, momentum, mass, ..Self::default() }
    }

    fn add(&mut self, event: &Event) {
        let particles = || event.particles.iter();
        for (place, particle) in (self.id.len()..).zip(particles()) {
            if particle.vertex != FourVector::ZERO {
                self.vertex.resize(4 * place, 0.0);
                push(&mut self.vertex, [particle.vertex]);
            }
        }
        self.id.extend(particles().map(|particle| particle.id));
        self.status.extend(particles().map(|particle| particle.status.hepmc_code() as i8));
        self.mothers.extend(
            particles().flat_map(|Particle { mothers, .. }| [mothers.start as i32, mothers.end as i32]),
        );
        push(&mut self.momentum, particles().map(|particle| particle.momentum));
        self.mass.extend(particles().map(|particle| particle.mass));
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
    /// A batch for `count` events, each with this many `weights` and `outgoing` particles.
    pub fn new(with_records: bool, count: usize, weights: usize, outgoing: usize) -> Self {
        let count = count.min(MOST_RESERVED);
        Self {
            weights: Vec::with_capacity(count * weights),
            hard: HardBatch::with_room(count, outgoing),
            records: with_records.then(|| Records::with_room(count)),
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
