//! Text without its frames, and the way back from it to a place in its source.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::source::{Content, Part, end_of};
use crate::error::Error;

/// Where a line starts in its source, counted from 0.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LineOrigin {
    pub(crate) row: u32,
    pub(crate) column: u32,
    /// Whether a frame has changed more than its typography.
    pub(crate) is_rewritten: bool,
}

/// How a passage came to be in the input.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Standing {
    /// The user wrote it as a statement.
    #[default]
    Stated,
    /// It is the argument of a solver in a session.
    Implied,
    /// A program printed it in answer to a command that was read, so it should only repeat the polynomial.
    Echo,
    /// A program printed it as a result.
    Output,
    /// It stands above or below the bar of a transfer function.
    Side,
}

/// How a session's commands were taken. Only its output can confirm that.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Inference {
    /// Whether a bare list of coefficients starts with the constant term.
    pub(crate) is_ascending: bool,
    /// Whether the commands may mean something else in another language or version.
    pub(crate) is_doubtful: bool,
    /// Whether assignments were followed, one of which a command may have changed unseen.
    pub(crate) is_followed: bool,
}

/// Statements separated by `;`. Line breaks are kept only to locate errors.
pub(crate) struct Passage<'a> {
    pub(crate) part: &'a Part<'a>,
    pub(crate) text: Cow<'a, str>,
    /// One for each line of `text`, or none if that is all of `part`.
    pub(crate) origins: Vec<LineOrigin>,
    pub(crate) content: Content,
    pub(crate) standing: Standing,
    /// Where the statements start. In a session, the lines above are the values of the names that they use.
    pub(crate) start: usize,
    /// The place of each such name in the text and that of its value, in order.
    pub(crate) links: Vec<[Range<usize>; 2]>,
    /// The variables that a session declared.
    pub(crate) variables: Option<Arc<[String]>>,
    pub(crate) inference: Inference,
}

impl<'a> Passage<'a> {
    pub(crate) fn new(part: &'a Part<'a>, text: Cow<'a, str>, origins: Vec<LineOrigin>) -> Self {
        let (standing, start, links, variables, inference) = Default::default();
        Self { part, text, origins, content: part.content, standing, start, links, variables, inference }
    }

    /// Whether the passage should only repeat the polynomial.
    pub(super) fn is_repetition(&self) -> bool {
        matches!(self.standing, Standing::Echo | Standing::Implied)
    }

    /// Whether the caller, or a JSON key, says that the passage is the polynomial.
    pub(super) fn is_declared_polynomial(&self) -> bool {
        self.standing == Standing::Stated && self.content == Content::Polynomial
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.text.trim_ascii_start().is_empty()
    }

    /// Whether a frame changed any line up to the byte `end`.
    pub(super) fn is_rewritten_before(&self, end: usize) -> bool {
        let lines = || memchr::memchr_iter(b'\n', &self.text.as_bytes()[..end]).count();
        self.origins.iter().position(|origin| origin.is_rewritten).is_some_and(|first| first <= lines())
    }

    /// Turns the offset of `error` in this passage, or else its start, into a line and a column of the source.
    pub(crate) fn refuse(&self, error: Error) -> Error {
        let error = error.at(self.start);
        let Some((line, column)) = error.offset().map(|at| end_of(&self.text[..at])) else { return error };
        let origin = self.origins.get(line).copied().unwrap_or_default();
        self.part.place(error, (origin.row as usize, origin.column as usize + column))
    }
}
