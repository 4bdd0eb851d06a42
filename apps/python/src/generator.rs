//! Runs and batches of events.

use std::path::PathBuf;
use std::sync::Arc;

use diboson::Card;
use diboson_framework::{Ending, Estimate, EventFile, EventStream, Job, Remark, Summary};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::batch::Batch;
use crate::histograms::{self, HistogramFile};
use crate::interrupt::Interrupt;
use crate::own_parts::OwnPart;
use crate::settings::Settings;

/// The events between two looks for Ctrl-C: about a second of complete ones.
const UNINTERRUPTED: usize = 16_384;

#[pyclass(module = "diboson._native")]
pub struct Generator {
    card: Card,
    /// How many outgoing particles an event has.
    outgoing: usize,
    stream: EventStream,
    pool: ThreadPool,
    interrupt: Arc<Interrupt>,
    /// Whether events were taken from the stream and never delivered.
    lost_events: bool,
}

/// The fields of the package's `Summary`, with the main weight first among the cross sections, and the
/// warnings last.
type Fields = (Vec<(f64, f64)>, u64, u64, f64, f64, f64, Vec<(bool, String)>);

/// Each remark's text, after whether it is a warning.
pub fn remarks(remarks: &[Remark]) -> Vec<(bool, String)> {
    remarks.iter().map(|remark| (matches!(remark, Remark::Warning(_)), remark.text().into())).collect()
}

#[pymethods]
impl Generator {
    #[new]
    fn new(
        py: Python,
        settings: &Settings,
        weights: Vec<(String, Py<PyAny>)>,
        afterburners: Vec<Py<PyAny>>,
        threads: usize,
    ) -> PyResult<Self> {
        let (mut card, interrupt) = (settings.card()?, Arc::default());
        for (name, function) in weights {
            card.add_weight(&name, OwnPart::new(function, &interrupt)).map_err(crate::exception)?;
        }
        afterburners
            .into_iter()
            .for_each(|function| card.add_afterburner(OwnPart::new(function, &interrupt)));
        let pool = ThreadPoolBuilder::new().num_threads(threads).build();
        let pool = pool.map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
        let stream = EventStream::new(interrupt.run(py, &pool, || card.generator())?, card.run.options());
        let outgoing = card.setup().map_err(crate::exception)?.process.final_states[0].particles.len();
        Ok(Self { card, outgoing, stream, pool, interrupt, lost_events: false })
    }

    fn weight_names(&self) -> Vec<String> {
        self.stream.generator().weight_names().into()
    }

    fn remarks(&self) -> Vec<(bool, String)> {
        remarks(self.stream.generator().remarks())
    }

    /// Also gives the JSON of each histogram. It takes `&mut self` so that Python refuses a second call while this one runs.
    fn run(
        &mut self,
        py: Python,
        events: Option<u64>,
        outputs: Vec<PathBuf>,
        wants_histograms: bool,
    ) -> PyResult<(Fields, Vec<(String, String)>)> {
        let (text, mut options) = (self.card.to_toml(), self.card.run.options());
        options.events = events.unwrap_or(options.events);
        let generator = self.stream.generator();
        let (summary, histograms) = self.interrupt.run(py, &self.pool, || {
            let mut event_files = Vec::new();
            let mut other_files = Vec::new();
            for path in &outputs {
                match HistogramFile::create(path)? {
                    Some(file) => other_files.push(file),
                    None => event_files.push(EventFile::create(path)?),
                }
            }
            let analysis =
                self.card.analysis(generator.weight_names(), wants_histograms || !other_files.is_empty())?;
            let job =
                Job::new(generator, options).card(&text).files(event_files).stop_flag(&self.interrupt.stop);
            let Some(analysis) = analysis else { return Ok((job.run()?, Vec::new())) };
            let mut sums = analysis.sums().clone();
            let summary = job.observe(&analysis, &mut sums)?;
            if summary.ending == Ending::Stopped {
                return Ok((summary, Vec::new()));
            }
            let remarks = [generator.remarks(), &generator.doubts(&summary)].concat();
            let histograms = histograms::deliver(other_files, sums, &summary, &text, &remarks)?;
            Ok((summary, histograms))
        })?;
        Ok((self.fields(&summary), histograms))
    }

    fn events<'py>(&mut self, py: Python<'py>, count: usize, records: bool) -> PyResult<Bound<'py, PyDict>> {
        self.require_all_delivered()?;
        let Self { outgoing, stream, pool, interrupt, lost_events, .. } = self;
        *lost_events = true;
        let batch = interrupt.run(py, pool, || {
            let mut batch =
                Batch::new(records, count, stream.generator().weight_names().len() + 1, *outgoing);
            for done in (0..count).step_by(UNINTERRUPTED).take_while(|_| !interrupt.is_raised()) {
                stream.visit(UNINTERRUPTED.min(count - done) as u64, |event| batch.add(event))?;
            }
            Ok(batch)
        })?;
        *lost_events = false;
        batch.into_arrays(py)
    }

    fn summary(&mut self, py: Python) -> PyResult<Fields> {
        self.require_all_delivered()?;
        Ok(self.fields(&self.interrupt.run(py, &self.pool, || Ok(self.stream.summary()?))?))
    }
}

impl Generator {
    /// The unit of a summary would not fit the events that the caller holds.
    fn require_all_delivered(&self) -> PyResult<()> {
        let problem =
            "an exception has ended a batch of this generator, whose events are lost: make a new one";
        if self.lost_events { Err(PyRuntimeError::new_err(problem)) } else { Ok(()) }
    }

    fn fields(&self, summary: &Summary) -> Fields {
        (
            summary.cross_sections().map(|Estimate { value, error }| (value, error)).collect(),
            summary.events,
            summary.trials,
            self.stream.unit(summary),
            summary.overweight_fraction,
            summary.negative_fraction,
            remarks(&self.stream.generator().doubts(summary)),
        )
    }
}
