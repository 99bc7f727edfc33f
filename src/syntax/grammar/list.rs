//! Lists, tuples, matrices and rules.

use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::character::complete::{char, multispace0, one_of};
use nom::combinator::peek;
use nom::multi::many_m_n;
use nom::sequence::{preceded, terminated};

use super::parser::{Cost, Parser, starts_statement};
use super::token;
use super::token::matched;
use super::tree::{Node, Value};
use crate::error::{Error, Result};

/// A longer row is read in several goes, so that the memory limit gets its say.
const CELLS_AT_A_TIME: usize = 256;

pub(crate) fn closing(open: char) -> char {
    match open {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}

impl<'a> Parser<'a> {
    /// A sum, or a rule between two.
    pub(crate) fn value(&mut self) -> Result<Node> {
        self.charge(Cost::Value, 1)?;
        let left = self.sum()?;
        let is_entry = self.bracket.is_some() && self.eat_next(char(':')).is_some();
        if !is_entry && self.eat_next(token::arrow).is_none() {
            return Ok(left);
        }
        let right = self.nested(None, Self::value)?;
        Ok(Node { at: left.at, value: Value::Rule(Box::new([left, right])) })
    }

    /// Values with commas between them, outside all brackets.
    pub(crate) fn sequence(&mut self) -> Result<Node> {
        let mut items = vec![self.value()?];
        while self.eat_separator(items.len())? {
            let next = self.rest.trim_start();
            if next.is_empty() || next.starts_with([',', ';']) || starts_statement(next) {
                break;
            }
            items.push(self.value()?);
        }
        Ok(if items.len() == 1 {
            items.remove(0)
        } else {
            Node { at: items[0].at, value: Value::List(items) }
        })
    }

    /// Whatever stands in the bracket that comes next.
    pub(crate) fn bracketed(&mut self) -> Result<Node> {
        let at = self.offset();
        let open = self.eat(one_of("([{")).ok_or_else(|| self.unexpected())?;
        let mut rows = self.nested(Some(open), |parser| parser.rows(open, at))?;
        let list = |items: Vec<Node>| Node {
            at: items.first().map_or(at, |item| item.at),
            value: Value::List(items),
        };
        let mut items = if rows.len() == 1 { rows.remove(0) } else { rows.into_iter().map(list).collect() };
        if open == '[' {
            // PARI's column vector, and MATLAB's transpose.
            self.eat(alt((tag("~"), tag(".'"), terminated(tag("'"), peek(one_of(";\n"))))));
        }
        Ok(if open == '(' && items.len() == 1 {
            items.remove(0)
        } else {
            Node { at, value: Value::List(items) }
        })
    }

    fn rows(&mut self, open: char, at: usize) -> Result<Vec<Vec<Node>>> {
        let (mut rows, mut row) = (Vec::new(), Vec::new());
        loop {
            self.rest = self.rest.trim_start();
            if self.eat(char(closing(open))).is_some() {
                rows.extend((rows.is_empty() || !row.is_empty()).then_some(row));
                return Ok(rows);
            }
            if self.rest.is_empty() {
                return Err(unclosed(open, at));
            }
            match (open == '[').then(|| self.number_row()).flatten() {
                Some(cells) => row.extend(self.cells(cells)?),
                None => row.push(self.value().map_err(|error| self.blame_bracket(error, open, at))?),
            }
            let is_spaced = self.rest.starts_with(char::is_whitespace);
            if self.eat_next(char(';')).is_some() {
                rows.push(std::mem::take(&mut row));
            } else if !self.eat_separator(row.len())? {
                self.rest = self.next();
                let is_closed = self.rest.is_empty() || self.rest.starts_with(closing(open));
                if !(is_closed || open == '[' && is_spaced) {
                    let is_other_bracket = self.rest.starts_with([')', ']', '}', '=']);
                    return Err(if is_other_bracket { unclosed(open, at) } else { self.unexpected() });
                }
            }
        }
    }

    /// Running into the end of the input is the fault of the bracket.
    fn blame_bracket(&self, error: Error, open: char, at: usize) -> Error {
        if self.rest.trim().is_empty() && error.offset() == Some(self.offset()) {
            unclosed(open, at)
        } else {
            error
        }
    }

    /// Two or more numbers with only spaces between them.
    fn number_row(&self) -> Option<Vec<&'a str>> {
        let next_cell = preceded(multispace0, token::cell(self.lettered));
        let (rest, mut cells) = matched(many_m_n(1, CELLS_AT_A_TIME, next_cell), self.rest)?;
        if !rest.trim_start().starts_with([']', ';', ',']) {
            // The last may start an expression.
            cells.pop();
        }
        (cells.len() > 1).then_some(cells)
    }

    pub(crate) fn cells(&mut self, cells: Vec<&'a str>) -> Result<Vec<Node>> {
        self.charge(Cost::Value, cells.len())?;
        cells.into_iter().map(|cell| self.within(cell, Self::sum)).collect()
    }

    /// Eats a comma after the `count`th item, unless it looks like a decimal comma.
    fn eat_separator(&mut self, count: usize) -> Result<bool> {
        if self.rest.starts_with(',') && self.is_decimal_comma(count) {
            let error = Error::input("this looks like a decimal comma");
            return Err(error
                .help("write decimals with a point, as in 0.625; in a list, put a space after the comma")
                .at(self.offset()));
        }
        Ok(self.eat_next(alt((tag(","), tag("||")))).is_some())
    }

    /// A comma between two runs of digits, unless the whole list is plainly written that way.
    fn is_decimal_comma(&self, count: usize) -> bool {
        let is_digit = |c: char| c.is_ascii_digit();
        let (before, after) = (self.before(), &self.rest[1..]);
        let (left, right) = (before.trim_end_matches(is_digit), after.trim_start_matches(is_digit));
        let is_whole_before = !left.ends_with(|c: char| c == '.' || c == '^' || c.is_alphabetic());
        if left.len() == before.len()
            || right.len() == after.len()
            || !is_whole_before
            || right.starts_with('.')
        {
            return false;
        }
        let near_left = left.char_indices().rev().take(200).take_while(|(_, c)| !"[{\n=".contains(*c)).last();
        let near_left = &before[near_left.map_or(left.len(), |(index, _)| index)..];
        let near_right: String = after.chars().take(200).take_while(|c| !"]}\n".contains(*c)).collect();
        let near = format!("{near_left},{near_right}");
        let has_leading_zero = after.starts_with('0') && after[1..].starts_with(is_digit);
        match self.bracket {
            _ if has_leading_zero => true,
            _ if near.contains('.') => false,
            Some('[' | '{') => {
                near.trim().contains([' ', ';', '\t'])
                    || near.contains(char::is_alphabetic)
                        && near_left.ends_with('0')
                        && left.len() + 1 == before.len()
            }
            // `1,2,3` is a list, and `1,5` alone is not.
            _ => {
                near.trim().contains(|c: char| !is_digit(c) && !",-/()".contains(c))
                    || count == 1 && !right.starts_with(',')
            }
        }
    }
}

fn unclosed(open: char, at: usize) -> Error {
    Error::input(format!("this `{open}` is never closed"))
        .help(format!("add the missing `{}`", closing(open)))
        .at(at)
}
