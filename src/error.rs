//! The one error type, and how it is shown.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use crate::note::Setting;

/// Characters of a long line shown on each side of the caret.
const EXCERPT_RADIUS: usize = 36;

/// Why there is no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is malformed, ambiguous, or not what the operation needs.
    Input,
    /// The input is past one of the documented limits.
    Limit,
    /// The time that the options allow ran out.
    Timeout,
    /// A [`CancelToken`](crate::CancelToken) stopped the operation.
    Cancelled,
    /// A fault of this library, which [`catch_panic`] caught.
    Internal,
}

impl ErrorKind {
    /// A stable name for other languages, such as `input`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Input => "input",
            Self::Limit => "limit",
            Self::Timeout => "timeout",
            Self::Cancelled => "cancelled",
            Self::Internal => "internal",
        }
    }
}

/// Input that was refused, or work that was stopped. A negative answer to a well-formed question is not an error.
///
/// It displays as the cause, the place with a caret, and what to type instead.
///
/// ```
/// let error = exactify::Problem::parse("p = x^2 - 1\ng = q - 1.0").unwrap_err();
/// assert_eq!(error.line_and_column(), Some((2, 5)));
/// assert!(error.message().contains("`q`"));
/// ```
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    help: Option<String>,
    setting: Option<Setting>,
    /// A byte offset into the text being read. The reader turns it into a `place`.
    offset: Option<usize>,
    place: Option<Place>,
}

#[derive(Clone, Debug)]
struct Place {
    source: String,
    line: usize,
    column: usize,
    before: String,
    after: String,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            help: None,
            setting: None,
            offset: None,
            place: None,
        }))
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    /// "`what` is past the limit of `limit`".
    pub(crate) fn limit(what: &str, limit: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Limit, format!("{what} is past the limit of {limit}"))
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// The help ends so that "with" and the name of `setting` can follow it.
    pub(crate) fn setting_of_help(mut self, setting: Setting) -> Self {
        self.0.setting = Some(setting);
        self
    }

    /// Points at a byte of the text being read, unless a more exact place is already known.
    pub(crate) fn at(mut self, offset: usize) -> Self {
        self.0.offset.get_or_insert(offset);
        self
    }

    pub(crate) fn offset(&self) -> Option<usize> {
        self.0.offset.filter(|_| self.0.place.is_none())
    }

    /// Points at `column` of `text`, which is line `line` of `source`. Both count from 1.
    pub(crate) fn placed(mut self, source: &str, line: usize, column: usize, text: &str) -> Self {
        let shown = |skip: usize, take: usize| -> String {
            text.chars().skip(skip).take(take).map(printable).collect()
        };
        let hidden = (column - 1).saturating_sub(EXCERPT_RADIUS);
        let mut before = shown(hidden, column - 1 - hidden);
        let mut after = shown(column - 1, EXCERPT_RADIUS);
        if hidden > 0 {
            before.insert_str(0, "...");
        }
        if text.chars().nth(column - 1 + EXCERPT_RADIUS).is_some() {
            after.push_str("...");
        }
        let source = source.chars().map(printable).collect();
        self.0.place = Some(Place { source, line, column, before, after });
        self
    }

    /// The kind of cause: bad input, a limit, an interruption, or a fault of this library.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it, where that is known.
    pub fn hint(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The option that the end of the [`hint`](Self::hint) advises.
    pub fn setting(&self) -> Option<Setting> {
        self.0.setting
    }

    /// The place of the fault, counted from 1, where there is one.
    pub fn line_and_column(&self) -> Option<(usize, usize)> {
        self.0.place.as_ref().map(|place| (place.line, place.column))
    }
}

/// Runs `work`, and turns a panic in it into an error, so that one problem cannot end a batch.
/// No input is known to cause one. The panic hook still runs, and by default prints to standard error.
///
/// # Errors
/// Those of `work`, or one of [`ErrorKind::Internal`].
pub fn catch_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    // Operations share no state that a panic could leave half written.
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).unwrap_or_else(|cause| {
        let text =
            cause.downcast_ref::<&str>().copied().or(cause.downcast_ref::<String>().map(String::as_str));
        let message = format!("internal error: {}", abridged(text.unwrap_or("a panic"), 200));
        Err(Error::new(ErrorKind::Internal, message)
            .help("this is a bug in exactify: please report the input"))
    })
}

/// Keeps the user's text from steering the terminal.
pub(crate) fn printable(character: char) -> char {
    if character.is_control() { ' ' } else { character }
}

/// `text`, with its middle left out if it has more than `width` characters.
pub(crate) fn abridged(text: &str, width: usize) -> String {
    let length = text.chars().count();
    if length <= width {
        return text.chars().map(printable).collect();
    }
    let tail = width / 3;
    let start = text.chars().take(width.saturating_sub(tail + 3));
    start.chain("...".chars()).chain(text.chars().skip(length - tail)).map(printable).collect()
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)?;
        if let Some(Place { source, line, column, before, after }) = &self.0.place {
            let gutter = " ".repeat(line.to_string().len());
            write!(f, "\n{gutter}--> {source}:{line}:{column}")?;
            write!(f, "\n{line} | {before}{}", after.trim_end())?;
            write!(f, "\n{gutter} | {}^", " ".repeat(before.width()))?;
        }
        match &self.0.help {
            Some(help) => write!(f, "\nhelp: {help}"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Error {}
