//! The library's errors as Python's exceptions, in terms of keywords.

use exactify::{Error, ErrorKind, Format, Report, Setting, Style};
use pyo3::PyErr;
use pyo3::exceptions::{PyRuntimeError, PyTimeoutError};

pyo3::import_exception!(exactify, InputError);

fn keyword(setting: Setting) -> &'static str {
    match setting {
        Setting::Variables => "variables=[...]",
        Setting::Exact => "exact=True",
        Setting::MaxDenominator => "max_denominator=...",
        Setting::WholeLadder => "method='auto'",
        Setting::Timeout => "timeout=...",
        Setting::Batch => "for",
        Setting::Inexact => "inexact=True",
        Setting::Tolerance => "tolerance=...",
        Setting::Digits => "digits=...",
        Setting::ForwardTolerance => "forward_tolerance=...",
        Setting::Over => "over=...",
        Setting::Matrix => "matrix=...",
        _ => "a keyword",
    }
}

pub(crate) fn style(format: Format) -> Style {
    let mut style = Style::from(format);
    style.spelling = Some(keyword);
    style
}

pub(crate) fn bad_input(message: impl Into<String>) -> PyErr {
    InputError::new_err((message.into(),))
}

/// Why a job that runs without the interpreter has no answer.
pub(crate) enum Refusal {
    Library(Error),
    Input(String),
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Library(error)
    }
}

impl From<Refusal> for PyErr {
    fn from(refusal: Refusal) -> Self {
        let error = match refusal {
            Refusal::Library(error) => error,
            Refusal::Input(message) => return bad_input(message),
        };
        let message =
            error.remarks_in(style(Format::Text)).trim_start_matches("error: ").trim_end().to_owned();
        let (line, column) = error.line_and_column().unzip();
        match error.kind() {
            ErrorKind::Input | ErrorKind::Limit => InputError::new_err((message, line, column)),
            ErrorKind::Timeout => PyTimeoutError::new_err(message),
            _ => PyRuntimeError::new_err(message),
        }
    }
}
