//! Work on all threads, results in order.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use crate::Result;

/// Runs the jobs `0..count` on the current rayon pool, and returns each thread's worker.
///
/// For each job a thread calls `claim`, `work` and `commit`. The first and the last run one at a time and
/// in the order of the jobs. A thread holds one job at most, so memory does not grow with `count`, and an
/// error is that of the first job that fails.
pub(crate) fn in_order<Worker: Send>(
    count: u64,
    new_worker: impl Fn() -> Worker + Sync,
    claim: impl FnMut(&mut Worker) -> Result<()> + Send,
    work: impl Fn(&mut Worker, u64) -> Result<()> + Sync,
    commit: impl FnMut(&mut Worker) -> Result<()> + Send,
) -> Result<Vec<Worker>> {
    let claims = Mutex::new((0..count, claim));
    let commit = Mutex::new(commit);
    let turns = Turns { current: Mutex::new(Some(0)), changed: Condvar::new() };

    let thread = |_: rayon::BroadcastContext| {
        let mut stop_others = StopOnDrop(Some(&turns));
        let mut worker = new_worker();
        loop {
            let (job, claimed) = {
                let (jobs, claim) = &mut *lock(&claims);
                let Some(job) = jobs.next() else { break };
                (job, claim(&mut worker))
            };
            let worked = claimed.and_then(|()| work(&mut worker, job));
            if !turns.wait_for(job) {
                break;
            }
            worked.and_then(|()| lock(&commit)(&mut worker))?;
            turns.set(Some(job + 1));
        }
        stop_others.0 = None;
        Ok(worker)
    };
    rayon::broadcast(thread).into_iter().collect()
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Which job may commit; `None` after a failure.
struct Turns {
    current: Mutex<Option<u64>>,
    changed: Condvar,
}

impl Turns {
    /// Whether the turn of `job` has come, as opposed to a failure.
    fn wait_for(&self, job: u64) -> bool {
        let waiting = |current: &mut Option<u64>| current.is_some_and(|current| current != job);
        self.changed
            .wait_while(lock(&self.current), waiting)
            .unwrap_or_else(PoisonError::into_inner)
            .is_some()
    }

    fn set(&self, next: Option<u64>) {
        let mut current = lock(&self.current);
        *current = current.and(next);
        self.changed.notify_all();
    }
}

/// Releases the waiting threads when this one leaves by an error or a panic.
struct StopOnDrop<'a>(Option<&'a Turns>);

impl Drop for StopOnDrop<'_> {
    fn drop(&mut self) {
        if let Some(turns) = self.0 {
            turns.set(None);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Error;

    #[test]
    fn commits_in_order_up_to_the_first_failure() {
        let mut committed = Vec::new();
        let work = |worker: &mut u64, job| {
            *worker = job;
            if job < 300 { Ok(()) } else { Err(Error::Failed(format!("job {job}"))) }
        };
        let commit = |worker: &mut u64| {
            committed.push(*worker);
            Ok(())
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(5).build().unwrap();
        let result = pool.install(|| in_order(1000, || 0, |_| Ok(()), work, commit));
        assert_eq!(result.unwrap_err().to_string(), "job 300");
        assert_eq!(committed, (0..300).collect::<Vec<_>>());
    }
}
