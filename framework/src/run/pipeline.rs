//! Work on all threads, results in order.

use std::ops::Range;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use crate::Result;

/// With a spare worker, a thread that is ahead need not wait for the turn of its job.
const WORKERS_PER_THREAD: usize = 2;

/// Runs `jobs` on the current rayon pool.
///
/// Each job gets a worker, on which `claim`, `work` and `commit` are called. The first and the last run one at
/// a time and in the order of the jobs. Once `claim` returns false, only the earlier jobs are completed.
/// Workers are reused, so memory does not grow with the jobs, and an error is that of the first job that fails.
/// They are returned at the end.
pub(crate) fn in_order<Worker: Send>(
    jobs: Range<u64>,
    new_worker: impl Fn() -> Worker + Sync,
    claim: impl FnMut(&mut Worker, u64) -> Result<bool> + Send,
    work: impl Fn(&mut Worker, u64) -> Result<()> + Sync,
    commit: impl FnMut(&mut Worker) -> Result<()> + Send,
) -> Result<Vec<Worker>> {
    let idle = (0..WORKERS_PER_THREAD * rayon::current_num_threads()).map(|_| None).collect();
    let queue = Queue { turn: jobs.start, done: Vec::new(), idle, failed: false };
    let shared = Shared { queue: Mutex::new(queue), changed: Condvar::new() };
    let (claims, commit) = (Mutex::new((jobs, claim)), Mutex::new(commit));

    let next_job = |worker: &mut Option<Worker>| {
        let (jobs, claim) = &mut *lock(&claims);
        let job = jobs.next()?;
        let claimed = claim(worker.get_or_insert_with(&new_worker), job);
        if !matches!(claimed, Ok(true)) {
            jobs.start = jobs.end;
        }
        claimed.map(|go_on| go_on.then_some(())).transpose().map(|claimed| (job, claimed))
    };
    let thread = |_: rayon::BroadcastContext| {
        let mut stop_others = StopOnDrop(Some(&shared));
        while let Some(mut slot) = shared.wait_for_worker() {
            let Some((job, claimed)) = next_job(&mut slot) else {
                shared.change(|queue| queue.idle.push(slot));
                break;
            };
            let mut worker = slot.expect("a job that is claimed has a worker");
            let worked = claimed.and_then(|()| work(&mut worker, job));
            lock(&shared.queue).done.push((job, worker, worked));
            while let Some((_, mut worker, worked)) = shared.take_due() {
                worked.and_then(|()| lock(&commit)(&mut worker))?;
                shared.change(|queue| {
                    queue.turn += 1;
                    queue.idle.push(Some(worker));
                });
            }
        }
        stop_others.0 = None;
        Ok(())
    };
    rayon::broadcast(thread).into_iter().collect::<Result<()>>()?;
    Ok(lock(&shared.queue).idle.drain(..).flatten().collect())
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Queue<Worker> {
    /// The job that is to be committed next.
    turn: u64,
    /// The jobs that wait for their turn.
    done: Vec<(u64, Worker, Result<()>)>,
    /// The workers without a job; `None` for one that has not been needed yet.
    idle: Vec<Option<Worker>>,
    failed: bool,
}

struct Shared<Worker> {
    queue: Mutex<Queue<Worker>>,
    changed: Condvar,
}

impl<Worker> Shared<Worker> {
    /// An idle worker, or `None` after a failure.
    fn wait_for_worker(&self) -> Option<Option<Worker>> {
        let waiting = |queue: &mut Queue<Worker>| queue.idle.is_empty() && !queue.failed;
        let mut queue =
            self.changed.wait_while(lock(&self.queue), waiting).unwrap_or_else(PoisonError::into_inner);
        if queue.failed { None } else { queue.idle.pop() }
    }

    /// The job whose turn it is, if it is done and no other thread has taken it.
    fn take_due(&self) -> Option<(u64, Worker, Result<()>)> {
        let mut queue = lock(&self.queue);
        let index = queue.done.iter().position(|(job, ..)| *job == queue.turn)?;
        Some(queue.done.swap_remove(index))
    }

    fn change(&self, change: impl FnOnce(&mut Queue<Worker>)) {
        change(&mut lock(&self.queue));
        self.changed.notify_all();
    }
}

/// Releases the waiting threads when this one leaves by an error or a panic.
struct StopOnDrop<'a, Worker>(Option<&'a Shared<Worker>>);

impl<Worker> Drop for StopOnDrop<'_, Worker> {
    fn drop(&mut self) {
        if let Some(shared) = self.0 {
            shared.change(|queue| queue.failed = true);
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
        let result = pool.install(|| in_order(0..1000, || 0, |_, _| Ok(true), work, commit));
        assert_eq!(result.unwrap_err().to_string(), "job 300");
        assert_eq!(committed, (0..300).collect::<Vec<_>>());
    }
}
