//! A bound on the work that a search may do.

use std::cell::Cell;
use std::time::{Duration, Instant};

/// A search ran out of work, time or memory before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stopped;

/// Told of each stage of a search.
pub(crate) type Observer = dyn Fn(&str) + Send + Sync;

/// Work is counted in word multiplications, so that a search without a deadline
/// ends at the same point on every machine.
pub(crate) struct Budget<'a> {
    work_left: Cell<u64>,
    deadline: Option<Instant>,
    progress: Option<&'a Observer>,
}

impl<'a> Budget<'a> {
    pub(crate) fn of_work(work: u64) -> Self {
        Self { work_left: Cell::new(work), deadline: None, progress: None }
    }

    pub(crate) fn unlimited() -> Self {
        Self::of_work(u64::MAX)
    }

    pub(crate) fn of_time(timeout: Option<Duration>, progress: Option<&'a Observer>) -> Self {
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Self { deadline, progress, ..Self::unlimited() }
    }

    /// Call before doing `work`. A refusal costs nothing, so cheaper work may still follow.
    pub(crate) fn spend(&self, work: usize) -> Result<(), Stopped> {
        let left = self.work_left.get().checked_sub(work as u64).ok_or(Stopped)?;
        self.work_left.set(left);
        if self.is_overdue() { Err(Stopped) } else { Ok(()) }
    }

    /// Runs `search` with a third of the work kept back for whatever follows it.
    pub(crate) fn sparing<T>(&self, search: impl FnOnce() -> T) -> T {
        let reserve = self.work_left.get() / 3;
        self.work_left.set(self.work_left.get() - reserve);
        let result = search();
        self.work_left.set(self.work_left.get() + reserve);
        result
    }

    pub(crate) fn is_overdue(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Tells whoever is watching what the search is doing now.
    pub(crate) fn announce(&self, stage: impl FnOnce() -> String) {
        if let Some(progress) = self.progress {
            progress(&stage());
        }
    }
}
