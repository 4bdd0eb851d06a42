//! Long work that Ctrl-C or an exception in a user's part can stop.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use diboson::Failure;
use pyo3::prelude::*;
use rayon::ThreadPool;

use crate::exception;

/// How often the waiting thread looks for a signal.
const PATIENCE: Duration = Duration::from_millis(50);

/// The first exception since the work began, shared by a generator and its parts.
#[derive(Debug, Default)]
pub struct Interrupt {
    pub stop: AtomicBool,
    raised: Mutex<Option<PyErr>>,
    /// Lets the user's parts run one at a time, so that they need no locks of their own.
    turn: Mutex<()>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Interrupt {
    pub fn is_raised(&self) -> bool {
        self.stop.load(Ordering::Relaxed)
    }

    fn raise(&self, error: PyErr) {
        lock(&self.raised).get_or_insert(error);
        self.stop.store(true, Ordering::Relaxed);
    }

    /// Calls into Python. `None` means that the work is to stop.
    pub fn call<T>(&self, part: impl FnOnce(Python) -> PyResult<T>) -> Option<T> {
        let _turn = lock(&self.turn);
        if self.is_raised() { None } else { Python::attach(part).map_err(|error| self.raise(error)).ok() }
    }

    /// Runs `work` on `pool`, while this thread waits for it and for signals without the GIL.
    pub fn run<T: Send>(
        &self,
        py: Python,
        pool: &ThreadPool,
        work: impl FnOnce() -> Result<T, Failure> + Send,
    ) -> PyResult<T> {
        self.stop.store(false, Ordering::Relaxed);
        let done = py.detach(|| {
            pool.in_place_scope(|scope| {
                let (sender, receiver) = mpsc::channel();
                scope.spawn(move |_| drop(sender.send(work())));
                loop {
                    match receiver.recv_timeout(PATIENCE) {
                        Err(RecvTimeoutError::Timeout) => {
                            Python::attach(|py| py.check_signals()).unwrap_or_else(|error| self.raise(error));
                        }
                        received => return received.ok(),
                    }
                }
            })
        });
        let done = done.expect("the scope passes on the panic of work that has sent nothing");
        lock(&self.raised).take().map_or_else(|| done.map_err(exception), Err)
    }
}
