//! Progress, cancelling, and the threads that the library starts and joins within one call.

use std::cell::Cell;
use std::ops::{ControlFlow, Range};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use crate::error::{Error, Result, error, reserved};

/// How long the calling thread waits for workers before it reports again.
const POLL: Duration = Duration::from_millis(20);
/// So many elements or samples make one piece of work.
const PIECE: usize = 512;

/// How far a long call has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, in a few words.
    pub stage: &'static str,
    /// Steps of this stage that are done.
    pub done: usize,
    /// Steps in this stage.
    pub total: usize,
}

/// Watches a long call, always on the calling thread. `()` watches nothing.
pub trait Monitor {
    /// Hears of progress; `Break` cancels the call.
    fn progress(&mut self, _progress: Progress) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    /// Hears of what the library repaired or left out.
    fn log(&mut self, _message: &str) {}
}

impl Monitor for () {}

pub(crate) fn report(monitor: &mut dyn Monitor, stage: &'static str, done: usize, total: usize) -> Result<()> {
    match monitor.progress(Progress { stage, done, total }) {
        ControlFlow::Continue(()) => Ok(()),
        ControlFlow::Break(()) => Err(Error::cancelled()),
    }
}

/// Tells workers that their results are no longer wanted, shares their work out, and times it.
#[derive(Default)]
pub(crate) struct Stop {
    is_raised: AtomicBool,
    shares_work: AtomicBool,
    stages: Mutex<Vec<(&'static str, f64)>>,
}

impl Stop {
    /// Adds the time from `start` to that of a stage, and starts anew.
    pub fn lap(&self, stage: &'static str, start: &mut Instant) {
        let seconds = std::mem::replace(start, Instant::now()).elapsed().as_secs_f64();
        let mut stages = self.stages.lock().unwrap_or_else(PoisonError::into_inner);
        match stages.iter_mut().find(|entry| entry.0 == stage) {
            Some(entry) => entry.1 += seconds,
            None => stages.push((stage, seconds)),
        }
    }

    /// The seconds of each stage, summed over all threads.
    pub fn stages(&self) -> Vec<(&'static str, f64)> {
        self.stages.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// From now on, `pieces` shares its work out. Only for jobs of `with_workers`, or rayon's global pool would start.
    pub fn share_work(&self) {
        self.shares_work.store(true, Ordering::Relaxed);
    }

    /// `work` on each piece of the range below `total`, in order. The pieces are the same at any thread count.
    pub fn pieces<T: Send>(&self, total: usize, work: impl Fn(Range<usize>) -> T + Sync) -> Result<Vec<T>> {
        let outcomes: Vec<Mutex<Option<T>>> = (0..total.div_ceil(PIECE)).map(|_| Mutex::new(None)).collect();
        self.each_index(outcomes.len(), &|index| {
            let outcome = work(index * PIECE..total.min((index + 1) * PIECE));
            *outcomes[index].lock().unwrap_or_else(PoisonError::into_inner) = Some(outcome);
        })?;
        Ok(outcomes.into_iter().filter_map(|own| own.into_inner().unwrap_or_else(PoisonError::into_inner)).collect())
    }

    /// `work` for each index below `total`, in order.
    pub fn map<T: Send>(&self, total: usize, work: impl Fn(usize) -> T + Sync) -> Result<Vec<T>> {
        let mut all = reserved(total)?;
        // In turns, so that the results are not all held twice.
        for start in (0..total).step_by(32 * PIECE) {
            let piece = |range: Range<usize>| range.map(|index| work(start + index)).collect::<Vec<T>>();
            self.pieces((total - start).min(32 * PIECE), piece)?.into_iter().for_each(|piece| all.extend(piece));
        }
        Ok(all)
    }

    fn each_index(&self, total: usize, work: &(dyn Fn(usize) + Sync)) -> Result<()> {
        let step = |index| self.check().map(|()| work(index));
        if self.shares_work.load(Ordering::Relaxed) {
            (0..total).into_par_iter().try_for_each(|index| catching(|| step(index)))
        } else {
            (0..total).try_for_each(step)
        }
    }

    /// Raises the flag when the guard goes, however its scope is left.
    pub fn on_drop(&self) -> impl Drop {
        struct Guard<'a>(&'a AtomicBool);
        impl Drop for Guard<'_> {
            fn drop(&mut self) {
                self.0.store(true, Ordering::Relaxed);
            }
        }
        Guard(&self.is_raised)
    }

    #[inline]
    pub fn check(&self) -> Result<()> {
        if self.is_raised.load(Ordering::Relaxed) { Err(Error::cancelled()) } else { Ok(()) }
    }
}

/// For a long call within a worker's job.
impl Monitor for &Stop {
    fn progress(&mut self, _: Progress) -> ControlFlow<()> {
        if self.check().is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }
}

/// What workers have finished. A channel of the standard library would leave its state on the host's thread.
pub(crate) struct Inbox<T>(Mutex<Vec<T>>, Condvar);

impl<T> Inbox<T> {
    pub fn new() -> Self {
        Self(Mutex::new(Vec::new()), Condvar::new())
    }

    pub fn send(&self, item: T) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(item);
        self.1.notify_one();
    }

    /// All that has come, after waiting until the next report is due if nothing has.
    pub fn receive(&self) -> Vec<T> {
        let items = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let waited = self.1.wait_timeout_while(items, POLL, |items| items.is_empty());
        std::mem::take(&mut waited.unwrap_or_else(PoisonError::into_inner).0)
    }

    pub fn is_empty(&self) -> bool {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).is_empty()
    }
}

thread_local! {
    static CATCHING: Cell<bool> = const { Cell::new(false) };
}

/// Whether a panic on this thread would become an error, so that it need not be printed.
pub(crate) fn is_catching() -> bool {
    CATCHING.get()
}

/// Runs `work`, turning a panic into an error.
pub(crate) fn catching<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    let outer = CATCHING.replace(true);
    let outcome = catch_unwind(AssertUnwindSafe(work));
    CATCHING.set(outer);
    outcome.unwrap_or_else(|payload| Err(Error::from_panic(payload.as_ref())))
}

/// Runs `body` on the calling thread, with a scope whose jobs run on threads that are joined before the return.
pub(crate) fn with_workers<'env, T>(threads: usize, body: impl FnOnce(&rayon::Scope<'env>) -> Result<T>) -> Result<T> {
    let mut handles = Vec::new();
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .spawn_handler(|worker| {
            handles.push(std::thread::Builder::new().name("meshfront".into()).spawn(|| worker.run())?);
            Ok(())
        })
        .build();
    let outcome = match pool {
        Ok(pool) => catching(|| pool.in_place_scope(body)),
        Err(cause) => Err(error!(Limit, "cannot start {threads} threads ({cause}); lower the option threads")),
    };
    for handle in handles {
        // Jobs catch their own panics, so a worker has nothing to report.
        let _ = handle.join();
    }
    // Each of rayon's workers leaves a record in a list of the process. One more pass unlinks them.
    apart(|| crossbeam_epoch::pin().flush());
    outcome
}

/// Runs `work` on a thread that ends with it, for libraries whose state would else stay on the host's thread, where a
/// leak checker takes it for lost. If no thread can be had, it runs here.
pub(crate) fn apart<T: Send + 'static>(work: impl FnOnce() -> T + Clone + Send + 'static) -> T {
    let (is_caught, copy) = (is_catching(), work.clone());
    let elsewhere = move || {
        CATCHING.set(is_caught);
        copy()
    };
    // A scoped thread would itself leave a record on this one.
    match std::thread::Builder::new().spawn(elsewhere) {
        Ok(thread) => thread.join().unwrap_or_else(|payload| resume_unwind(payload)),
        Err(_) => work(),
    }
}

/// Runs one long step, while the calling thread reports and may cancel.
pub(crate) fn on_worker<T: Send>(
    stage: &'static str,
    monitor: &mut dyn Monitor,
    work: impl Fn(&Stop) -> Result<T> + Sync,
) -> Result<T> {
    Ok(Crew { threads: 1, monitor }.map_with_stop(stage, 1, |_, stop| work(stop))?.remove(0))
}

/// The threads and the monitor of one long call.
pub(crate) struct Crew<'a> {
    pub threads: usize,
    pub monitor: &'a mut dyn Monitor,
}

impl Crew<'_> {
    /// `work` for each index below `total`, in order. Of several errors, that of the lowest index is returned.
    pub fn map<T: Send>(
        &mut self,
        stage: &'static str,
        total: usize,
        work: impl Fn(usize) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        self.map_with_stop(stage, total, |index, _| work(index))
    }

    /// For steps so long that each must itself be told to stop.
    pub fn map_with_stop<T: Send>(
        &mut self,
        stage: &'static str,
        total: usize,
        work: impl Fn(usize, &Stop) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let outcomes: Vec<Mutex<Option<Result<T>>>> = (0..total).map(|_| Mutex::new(None)).collect();
        self.run(stage, total, &|index, stop| {
            let outcome = catching(|| work(index, stop));
            *outcomes[index].lock().unwrap_or_else(PoisonError::into_inner) = Some(outcome);
        })?;
        let taken = outcomes.into_iter().map(|outcome| outcome.into_inner().unwrap_or_else(PoisonError::into_inner));
        taken.map(|outcome| outcome.unwrap_or_else(|| Err(Error::cancelled()))).collect()
    }

    /// Not generic, so that the thread pool is compiled once.
    fn run(&mut self, stage: &'static str, total: usize, work: &(dyn Fn(usize, &Stop) + Sync)) -> Result<()> {
        let (stop, done, inbox) = (Stop::default(), AtomicUsize::new(0), Inbox::new());
        let step = |index| {
            stop.check()?;
            work(index, &stop);
            done.fetch_add(1, Ordering::Relaxed);
            Ok(())
        };
        report(self.monitor, stage, 0, total)?;
        with_workers(self.threads.min(total).max(1), |scope| {
            let _abandon_the_rest = stop.on_drop();
            let (step, inbox) = (&step, &inbox);
            scope.spawn(move |_| inbox.send(catching(|| (0..total).into_par_iter().try_for_each(step))));
            loop {
                match inbox.receive().pop() {
                    Some(outcome) => return outcome,
                    None => report(self.monitor, stage, done.load(Ordering::Relaxed), total)?,
                }
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

    #[test]
    fn a_panic_on_a_worker_becomes_an_error() {
        let mut crew = Crew { threads: 2, monitor: &mut () };
        let error = crew.map("test", 8, |i| if i < 5 { Ok(i) } else { panic!("item {i}") }).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Internal);
        assert!(error.to_string().contains("item 5"), "{error}");
    }
}
