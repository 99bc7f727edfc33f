//! Deep nesting needs more stack than a caller's thread may have.

use super::grammar::state::{Allowance, too_deep};
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;

/// Nearly all input is within this, and it fits the smallest stacks.
const SHALLOW_NESTING: usize = 16;
/// The limit on nesting takes about a quarter of this in a build without optimization.
const DEEP_STACK_BYTES: usize = 64 << 20;

/// Runs `read`, and again on a thread of its own if the input turns out to be deeply nested.
pub(super) fn with_enough<T: Send>(
    budget: &Budget,
    read: impl Fn(Allowance) -> Result<T> + Sync,
) -> Result<T> {
    match read(Allowance { nesting: SHALLOW_NESTING, budget }) {
        Err(error)
            if error.kind() == ErrorKind::Limit && error.message() == too_deep(SHALLOW_NESTING).message() =>
        {
            std::thread::scope(|scope| {
                let thread = std::thread::Builder::new().stack_size(DEEP_STACK_BYTES);
                let deep =
                    thread.spawn_scoped(scope, || read(Allowance { nesting: limits::NESTING, budget }));
                let deep = deep.map_err(|cause| {
                    Error::new(ErrorKind::Limit, format!("cannot start a thread for this nesting: {cause}"))
                })?;
                deep.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            })
        }
        result => result,
    }
}
