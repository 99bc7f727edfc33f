//! Bounds on an operation: its work, its time, and its caller's patience.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::time::Duration;

// The standard library's own, except in a browser, where that has no clock.
use web_time::Instant;

use crate::error::{Error, ErrorKind};
use crate::note::Setting;

/// Stops operations from another thread. Clones share one flag.
///
/// An operation ends within about 100 ms of [`cancel`](Self::cancel) or of its timeout. Arithmetic
/// on one pair of numbers is never interrupted, so numbers beyond 50,000 digits can make it longer,
/// and so can a text of millions of lines.
///
/// ```
/// use exactify::{CancelToken, ErrorKind, Problem, RecoverOptions, recover};
///
/// let token = CancelToken::new();
/// let options = RecoverOptions::default().with_cancel(token.clone());
/// std::thread::spawn(move || token.cancel()).join().unwrap();
/// let error = recover(&Problem::parse("x^2 - 2; roots = 1.414, -1.414")?, &options).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Cancelled);
/// # Ok::<(), exactify::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops every operation that has this token, now or later.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }
}

/// Why a computation ended before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stopped {
    /// A limit on work, memory or size was reached.
    Limit,
    Timeout,
    Cancelled,
}

impl From<Stopped> for Error {
    fn from(cause: Stopped) -> Self {
        match cause {
            Stopped::Limit => Self::new(ErrorKind::Limit, "this needs more work than the limit allows").help(
                "the work grows with the degree, the number of terms and the length of the coefficients",
            ),
            Stopped::Timeout => Self::new(ErrorKind::Timeout, "the time ran out before there was an answer")
                .help("allow more time")
                .setting_of_help(Setting::Timeout),
            Stopped::Cancelled => Self::new(ErrorKind::Cancelled, "the operation was cancelled"),
        }
    }
}

/// Told of each stage of a search.
pub(crate) type Observer = dyn Fn(&str) + Send + Sync;

/// Work is counted in word multiplications, so that a search without a deadline
/// ends at the same point on every machine. Any thread may spend and poll.
pub(crate) struct Budget<'a> {
    work_left: AtomicU64,
    work_allowed: u64,
    deadline: Option<Instant>,
    cancel: Option<&'a CancelToken>,
    observer: Option<&'a Observer>,
}

impl<'a> Budget<'a> {
    /// With no limit on work. The time starts now.
    #[inline]
    pub(crate) fn new(timeout: Option<Duration>, cancel: Option<&'a CancelToken>) -> Self {
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Self { work_left: u64::MAX.into(), work_allowed: u64::MAX, deadline, cancel, observer: None }
    }

    pub(crate) fn unlimited() -> Self {
        Self::new(None, None)
    }

    pub(crate) fn observed_by(self, observer: Option<&'a Observer>) -> Self {
        Self { observer, ..self }
    }

    /// A fresh allowance of work, which ends when `self` is interrupted.
    pub(crate) fn with_work(&self, work: u64) -> Self {
        Self { work_left: work.into(), work_allowed: work, ..*self }
    }

    /// As much work again as `self` began with.
    pub(crate) fn renewed(&self) -> Self {
        self.with_work(self.work_allowed)
    }

    /// Call before doing `work`. A refusal costs nothing, so cheaper work may still follow.
    pub(crate) fn spend(&self, work: usize) -> Result<(), Stopped> {
        self.poll()?;
        let spent = self.work_left.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(work as u64));
        spent.map(drop).map_err(|_| Stopped::Limit)
    }

    /// For work whose size was bounded beforehand: fails only on a timeout or a cancellation.
    #[inline]
    pub(crate) fn poll(&self) -> Result<(), Stopped> {
        if self.cancel.is_some_and(|token| token.0.load(Relaxed)) {
            return Err(Stopped::Cancelled);
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Stopped::Timeout);
        }
        Ok(())
    }

    /// Runs `search` with a third of the remaining work kept back, so that a later search can still run.
    pub(crate) fn sparing<T>(&self, search: impl FnOnce() -> T) -> T {
        let reserve = self.work_left.load(Relaxed) / 3;
        self.work_left.fetch_sub(reserve, Relaxed);
        let result = search();
        self.work_left.fetch_add(reserve, Relaxed);
        result
    }

    /// Tells the observer what the search is doing now.
    pub(crate) fn announce(&self, stage: impl FnOnce() -> String) {
        if let Some(observer) = self.observer {
            observer(&stage());
        }
    }
}
