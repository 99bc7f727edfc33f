//! A line on its way through the frames, and what the frames share.

use std::borrow::Cow;
use std::fmt::Display;

use crate::budget::Budget;
use crate::error::{Error, abridged};
use crate::note::{NoteKind, Notes};
use crate::syntax::passage::LineOrigin;
use crate::syntax::source::Part;

/// The clock is read after this many lines: every millisecond or so.
const POLLED_LINES: usize = 1024;
/// After this many notes on one text, one more says that there are others.
const MOST_NOTES: usize = 20;

/// A line of a part. Blank lines are dropped, and show only as gaps in the row numbers.
#[derive(Clone, Debug)]
pub(crate) struct Line<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) origin: LineOrigin,
}

impl Line<'_> {
    pub(super) fn trimmed(&self) -> &str {
        self.text.trim_ascii()
    }

    pub(super) fn is_blank(&self) -> bool {
        self.text.trim_ascii_start().is_empty()
    }

    /// The column of its first character.
    pub(super) fn indent(&self) -> usize {
        self.origin.column as usize + self.text.len() - self.text.trim_ascii_start().len()
    }

    pub(super) fn rewrite(&mut self, text: impl Into<String>) {
        (self.text, self.origin.is_rewritten) = (text.into().into(), true);
    }

    /// Blanks all but the last `kept` bytes, which keep their columns.
    pub(super) fn keep_last(&mut self, kept: usize) {
        let (front, back) = self.text.split_at(self.text.len() - kept);
        self.text = (" ".repeat(front.chars().count()) + back).into();
    }

    /// Cuts off the last `length` bytes as a line of their own.
    pub(super) fn split_off(&mut self, length: usize) -> Self {
        let mut back = self.clone();
        back.keep_last(length);
        let front = self.text.len() - length;
        self.text.to_mut().truncate(front);
        back
    }
}

/// What a text is expected to start with.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wanted {
    Polynomial,
    Approximations,
    /// A polynomial, or one over another.
    Quotient,
    /// A matrix in place of the polynomial.
    Matrix,
    /// Numbers in any shape, for `rationalize`.
    Values,
}

/// What every frame needs while one part is read.
pub(crate) struct Framing<'a, 'n> {
    pub(super) part: &'a Part<'a>,
    pub(super) wanted: Wanted,
    /// Whether the polynomial that is wanted may be a quotient.
    pub(super) is_quotient: bool,
    /// Whether a square matrix stands in its place.
    pub(super) is_matrix: bool,
    pub(super) budget: &'n Budget<'n>,
    notes: &'n mut Notes,
    /// The notes so far, including those left out.
    count: usize,
}

impl<'a, 'n> Framing<'a, 'n> {
    pub(super) fn new(part: &'a Part<'a>, wanted: Wanted, budget: &'n Budget, notes: &'n mut Notes) -> Self {
        let (is_quotient, is_matrix) = (wanted == Wanted::Quotient, wanted == Wanted::Matrix);
        let wanted = if is_quotient || is_matrix { Wanted::Polynomial } else { wanted };
        Self { part, wanted, is_quotient, is_matrix, budget, notes, count: 0 }
    }

    pub(super) fn note(&mut self, kind: NoteKind, text: impl FnOnce() -> String) {
        self.count += 1;
        if self.count <= MOST_NOTES {
            self.notes.add(kind, text());
        } else if self.count == MOST_NOTES + 1 {
            self.notes.add(NoteKind::Skipped, "more was skipped or assumed than these notes list");
        }
    }

    pub(super) fn assume(&mut self, text: impl Display) {
        self.note(NoteKind::Assumed, || text.to_string());
    }

    /// Polls the budget once in [`POLLED_LINES`] lines.
    pub(super) fn poll(&self, line: usize) -> Result<(), Error> {
        if line.is_multiple_of(POLLED_LINES) {
            self.budget.poll()?;
        }
        Ok(())
    }

    pub(super) fn skip(&mut self, what: &str, text: &str) {
        self.note(NoteKind::Skipped, || format!("skipped the {what} \"{}\"", abridged(text.trim(), 50)));
    }

    pub(super) fn refuse(&self, error: Error, line: &Line) -> Error {
        self.refuse_at(error, line, line.indent())
    }

    pub(super) fn refuse_at(&self, error: Error, line: &Line, column: usize) -> Error {
        self.part.place(error, (line.origin.row as usize, column))
    }
}
