//! A cleaned text, and the way back from it to a place in its source.

use std::borrow::Cow;

use super::source::{Part, end_of};
use super::statement::{self, Position};
use super::tree::Statement;
use crate::error::{Error, Result};

pub(super) struct Text<'a> {
    pub(super) part: &'a Part<'a>,
    pub(super) position: Position,
    pub(super) cleaned: Cow<'a, str>,
}

impl Text<'_> {
    pub(super) fn statements(&self, lettered: bool) -> Result<Vec<Statement<'_>>> {
        statement::parse(&self.cleaned, self.position, lettered).map_err(|error| self.locate(error))
    }

    pub(super) fn locate(&self, error: Error) -> Error {
        match error.offset() {
            Some(offset) => self.part.place(error, end_of(&self.cleaned[..offset])),
            None => error,
        }
    }
}
