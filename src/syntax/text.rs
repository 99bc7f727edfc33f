//! A cleaned text, and the way back from it to a place in its source.

use std::borrow::Cow;

use super::grammar::statement;
use super::grammar::statement::Position;
use super::grammar::tree::Statement;
use super::source::{Part, end_of};
use crate::error::{Error, Result};

pub(crate) struct Text<'a> {
    pub(crate) part: &'a Part<'a>,
    pub(crate) position: Position,
    pub(crate) cleaned: Cow<'a, str>,
}

impl Text<'_> {
    pub(crate) fn statements(&self, lettered: bool) -> Result<Vec<Statement<'_>>> {
        statement::parse(&self.cleaned, self.position, lettered).map_err(|error| self.locate(error))
    }

    pub(crate) fn locate(&self, error: Error) -> Error {
        match error.offset() {
            Some(offset) => self.part.place(error, end_of(&self.cleaned[..offset])),
            None => error,
        }
    }
}
