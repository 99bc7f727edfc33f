//! From a command line to a call of the library, with no input or output. The playground compiles this folder too.

pub(crate) mod arguments;
pub(crate) mod job;
mod minus;
mod quantities;
