//! The two reasons to read an input again: deep nesting, and a number such as `1.5b-1` that turns out to be a
//! product.

use std::cell::Cell;
use std::sync::Arc;

use super::grammar::Mode;
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::number::IsolatedRoot;

/// Nearly all input is nested less deeply than this, and this depth fits the smallest stacks.
const SHALLOW_NESTING: usize = 16;
/// Input at the limit on nesting takes about a quarter of this stack in a build without optimization.
const DEEP_STACK_BYTES: usize = 64 << 20;

/// Runs `read` on the caller's stack, and again on a thread with a large stack if the input is deeply nested.
/// If it fails because a letter that marked an exponent proves to be a variable, it is run without such exponents.
pub(super) fn with_retries<T: Send>(
    defined: &[Arc<IsolatedRoot>],
    budget: &Budget,
    read: impl Fn(Mode) -> Result<T> + Sync,
) -> Result<T> {
    let read_within = |nesting| {
        let mode = Mode { nesting, lettered: &Cell::new(true), defined, budget };
        read(mode).or_else(|error| if mode.lettered.get() { Err(error) } else { read(mode) })
    };
    match read_within(SHALLOW_NESTING) {
        // A browser has no threads, and the playground is built with a large stack.
        Err(error) if error.kind() == ErrorKind::Limit && cfg!(target_family = "wasm") => {
            read_within(limits::NESTING)
        }
        // If another limit was the cause, the second reading fails as the first did.
        Err(error) if error.kind() == ErrorKind::Limit => std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().stack_size(DEEP_STACK_BYTES);
            let deep = thread.spawn_scoped(scope, || read_within(limits::NESTING)).map_err(|cause| {
                Error::new(ErrorKind::Limit, format!("cannot start a thread for this nesting: {cause}"))
            })?;
            deep.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        }),
        result => result,
    }
}
