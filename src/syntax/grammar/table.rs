//! Numbers in rows and columns with no brackets, as MATLAB, Octave and Julia print them.

use std::cell::Cell;

use nom::Parser as _;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till};
use nom::character::complete::{char, digit1, multispace0, space0, space1};
use nom::combinator::{eof, opt, peek, recognize, verify};
use nom::multi::separated_list1;
use nom::sequence::{delimited, preceded, terminated};

use super::parser::{Cost, Parser};
use super::token;
use super::token::{Lexed, matched};
use super::tree::{Node, Product, Value};
use crate::error::{Error, Result};
use crate::limits;

const MOST_CELLS: usize = limits::EXPANSION_BYTES as usize / Cost::Value as usize;

fn line_end(input: &str) -> Lexed<'_, &str> {
    preceded(space0, peek(alt((tag("\n"), eof)))).parse(input)
}

fn column_header(input: &str) -> Lexed<'_, &str> {
    recognize((multispace0, tag("Column"), opt(char('s')), space1, take_till(|c| c == '\n'))).parse(input)
}

impl<'a> Parser<'a> {
    /// A row or a column as a list, or a matrix as a list of rows. A lone number is not a table.
    pub(crate) fn table(&mut self) -> Result<Option<Node>> {
        let (start, at) = (self.rest, self.offset());
        // Reading stops where the memory limit is sure to refuse.
        let (lettered, seen) = (self.lettered, Cell::new(0));
        let cell = |input: &'a str| {
            let has_room = |_: &str| seen.replace(seen.get() + 1) < MOST_CELLS;
            verify(token::cell(lettered), has_room).parse(input)
        };
        let scale = self.eat(terminated(&cell, (space1, char('*'), line_end)));
        // In CSV, a comma before a whole number could be a decimal comma, and is left to `sequence`.
        let separator = || {
            let comma = terminated(tag(","), peek(verify(&cell, |next: &str| next.contains('.'))));
            alt((space1, tag(";"), comma))
        };
        let row_end = || alt((preceded(opt(char(',')), line_end), preceded(space0, peek(tag(";")))));
        let row = || delimited(multispace0, separated_list1(separator(), &cell), row_end());

        // Each header starts a block of columns, which lengthens the rows before it.
        let (mut rows, mut next_row): (Vec<Vec<&str>>, _) = (Vec::new(), 0);
        loop {
            if self.eat(terminated(column_header, peek(row()))).is_some() {
                next_row = 0;
            }
            let Some(cells) = self.eat(row()) else { break };

            match rows.get_mut(next_row) {
                Some(earlier) => earlier.extend(cells),
                None => rows.push(cells),
            }
            next_row += 1;
        }
        let count: usize = rows.iter().map(Vec::len).sum();
        self.charge(Cost::Value, if seen.get() > MOST_CELLS { seen.get() } else { count })?;
        if count < if scale.is_some() { 1 } else { 2 } {
            self.rest = start;
            return Ok(None);
        }
        if let Some(group) = rows.iter().flat_map(|row| &row[1..]).find(|cell| is_digit_group(cell)) {
            return Err(Error::input("digits are not grouped with spaces")
                .help("remove the space")
                .at(self.offset_of(group)));
        }

        let end = self.rest;
        let mut read_row = |cells: Vec<&'a str>| {
            let mut read_cell = |cell: &'a str| {
                let factors =
                    scale.into_iter().chain([cell]).map(|text| Ok((self.within(text, Self::sum)?, 1)));
                Ok(Product::of(factors.collect::<Result<_>>()?).into_node(self.offset_of(cell)))
            };
            cells.into_iter().map(&mut read_cell).collect::<Result<Vec<_>>>()
        };
        let rows: Vec<Vec<Node>> = rows.into_iter().map(&mut read_row).collect::<Result<_>>()?;
        self.rest = end;
        let items = if rows.len() == 1 || rows.iter().all(|row| row.len() == 1) {
            rows.into_iter().flatten().collect()
        } else {
            rows.into_iter().map(|row| Node { at: row[0].at, value: Value::List(row) }).collect()
        };
        Ok(Some(Node { at, value: Value::List(items) }))
    }
}

/// The `000` of `1 000`.
fn is_digit_group(cell: &str) -> bool {
    matched((char('0'), digit1), cell).is_some()
}
