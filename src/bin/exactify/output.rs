//! Standard output, standard error and the exit code.

use std::fmt;
use std::io::{self, Write};

use exactify::{Format, Report, Style};

use super::request::arguments::flag;

/// The worst of several is the greatest.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exit {
    #[default]
    Positive = 0,
    Negative = 1,
    Refused = 2,
}

impl Exit {
    pub(crate) fn of(is_positive: bool) -> Self {
        if is_positive { Self::Positive } else { Self::Negative }
    }
}

/// Why there is no answer at all.
pub(crate) enum Refusal {
    Input(exactify::Error),
    File(String, io::Error),
    Output(io::Error),
    Other(String),
}

impl From<exactify::Error> for Refusal {
    fn from(error: exactify::Error) -> Self {
        Self::Input(error)
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(error) => {
                let mut style = Style::default();
                style.spelling = Some(flag);
                f.write_str(&error.remarks_in(style))
            }
            Self::File(name, error) if error.kind() == io::ErrorKind::NotFound => {
                writeln!(f, "error: cannot read {}: no such file", name.escape_debug())?;
                if name.contains(['^', '+', '*', '(']) {
                    writeln!(f, "help: to give the text itself, use `--poly` and `--factor`")?;
                }
                Ok(())
            }
            Self::File(name, error) => writeln!(f, "error: cannot read {}: {error}", name.escape_debug()),
            Self::Output(error) => writeln!(f, "error: cannot write the output: {error}"),
            Self::Other(message) => writeln!(f, "error: {message}"),
        }
    }
}

/// Returns whether anyone is still reading. A closed pipe is the reader's choice, and no error.
pub(crate) fn print(bytes: &[u8]) -> Result<bool, Refusal> {
    let mut out = io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Ok(()) => Ok(true),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(error) => Err(Refusal::Output(error)),
    }
}

/// If standard error is closed, there is nowhere left to complain.
pub(crate) fn remark(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Whether the report is an answer with no verdict in it, which then goes to standard error.
pub(crate) fn is_bare(style: Style, is_explained: bool) -> bool {
    style.format != Format::Json && !(style.format == Format::Text && is_explained)
}
