//! A session with a program: commands after prompts, and what it printed in answer.
//!
//! Nothing is run. Assignments are followed by substitution, as far as the call of a solver,
//! whose argument is the polynomial and whose output approximates it.

mod bindings;
mod command;
mod prompt;
mod replay;
mod scan;
mod select;

pub(super) use prompt::{is_typed, split};
pub(super) use select::interpret;
