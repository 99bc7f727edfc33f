//! `exactify._native`: the library's operations, on values that the Python layer has put in a few plain forms.

mod answer;
#[expect(dead_code, reason = "its `main` is the binary's")]
#[path = "../../src/bin/exactify/main.rs"]
mod command;
mod errors;
mod given;
mod interrupt;
mod numbers;
mod options;
mod problems;
mod values;

#[pyo3::pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::answer::Answer;
    #[pymodule_export]
    use super::problems::{of_quotient, solve};
    #[pymodule_export]
    use super::values::{convert, fractions};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command line, and returns its exit code.
    #[pyfunction]
    fn command(py: Python, arguments: Vec<std::ffi::OsString>) -> u8 {
        py.detach(|| super::command::exit_code(arguments))
    }
}
