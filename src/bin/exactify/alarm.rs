//! Ends the process if a problem overruns `--timeout`.
//!
//! The library stops between operations. One operation on huge numbers, or the printing of a huge answer, may take
//! far longer than the timeout, and no thread can be stopped from outside.

use std::sync::{Mutex, Once, PoisonError};
use std::time::{Duration, Instant};

use super::output::{self, Exit};
use super::request::arguments::LEAST_READING_TIME;

/// The time for the library to notice its deadline, and to write what it has.
const GRACE: Duration = Duration::from_millis(500);
const INTERVAL: Duration = Duration::from_millis(50);

/// One for each problem that is being worked on.
static DEADLINES: Mutex<Vec<Instant>> = Mutex::new(Vec::new());
static WATCHER: Once = Once::new();

/// Runs `work`, which must not print.
pub(crate) fn within<T>(timeout: Option<Duration>, work: impl FnOnce() -> T) -> T {
    let end =
        |timeout: Duration| Instant::now().checked_add(timeout.max(LEAST_READING_TIME).saturating_add(GRACE));
    let Some(deadline) = timeout.and_then(end) else { return work() };
    WATCHER.call_once(|| drop(std::thread::Builder::new().spawn(watch)));
    with_deadlines(|all| all.push(deadline));
    let result = work();
    with_deadlines(|all| all.iter().position(|&each| each == deadline).map(|own| all.swap_remove(own)));
    result
}

fn with_deadlines<T>(change: impl FnOnce(&mut Vec<Instant>) -> T) -> T {
    change(&mut DEADLINES.lock().unwrap_or_else(PoisonError::into_inner))
}

fn watch() {
    loop {
        std::thread::sleep(INTERVAL);
        with_deadlines(|all| {
            if all.iter().any(|&deadline| deadline <= Instant::now()) {
                // Earlier results of a stream are not cut off in the middle.
                let _output = std::io::stdout().lock();
                output::remark(
                    "error: the time ran out before there was an answer\nhelp: allow more time with `--timeout`\n",
                );
                std::process::exit(Exit::Refused as i32);
            }
        });
    }
}
