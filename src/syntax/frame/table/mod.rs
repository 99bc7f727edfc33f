//! Numbers in rows and columns with no brackets. Each table is written anew as a list or a matrix.
//!
//! If the first line is a `header` of names, `columns` picks the values by those names. Otherwise `display` reads the
//! rows as a program prints an array, with its `marks`. Both split each `row` into fields in the same way.

mod columns;
mod display;
mod header;
mod marks;
mod row;

pub(super) use header::{is_lone_header, names_every_column, starts_with_header};
pub(super) use marks::{is_entry, is_frame, is_size, split_sizes_from_labels};
pub(super) use row::{ListedTable, is_row, width};

use super::line::{Framing, Line};
use crate::error::Result;

/// The table that `lines` start with, if there is one. With `is_first`, it stands where the polynomial should.
pub(super) fn read(lines: &[Line], is_first: bool, framing: &mut Framing) -> Result<Option<ListedTable>> {
    match columns::read(lines, framing)? {
        None => display::read(lines, is_first, framing),
        table => Ok(table),
    }
}
