//! A session with a program: commands after prompts, and what it printed in answer.
//!
//! Nothing is run. Each name is linked to the value that was assigned to it, as far as the call of a solver,
//! whose argument is the polynomial and whose output approximates it. `assemble/confirm.rs` tests that reading.
//!
//! | Step | Where |
//! |---|---|
//! | Pair each command with its output | `prompt` |
//! | Go through the statements in order, keeping the value of each name | `replay`, `bindings`, `formula` |
//! | Find what a statement does, from its names and calls | `evaluate`, `command`, `scan` |
//! | Work back from the result to the steps that it needs | `select` |

mod bindings;
mod command;
mod evaluate;
mod formula;
mod prompt;
mod replay;
mod scan;
mod select;

pub(super) use prompt::{is_typed, split};
pub(super) use select::interpret;
