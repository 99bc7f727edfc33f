//! `1)`, `2)`, ... before the items of a list.

use nom::Parser;
use nom::branch::alt;
use nom::character::complete::{char, one_of, space1};
use nom::sequence::{delimited, terminated};

use crate::note::NoteKind;
use crate::syntax::frame::line::{Framing, Line};
use crate::syntax::grammar::parse::{digits, matched};

/// The number, the mark after it, and the length of the item.
fn number(line: &Line) -> Option<(usize, char, usize)> {
    let bracketed = alt((
        delimited(char('('), digits, char(')')).map(|number| (number, '(')),
        delimited(char('['), digits, (char(']'), char(':'))).map(|number| (number, '[')),
    ));
    let (item, (number, mark)) =
        matched(terminated(alt(((digits, one_of(".):")), bracketed)), space1), line.text.trim_ascii_start())?;
    // `1. + 2. I` and `1. x` are how Mathematica writes a sum and a product.
    let is_value =
        mark == '.' && (item.starts_with("+ ") || item.starts_with("- ") || item.starts_with(['*', '(']));
    (!item.is_empty() && !is_value).then_some((number.parse().ok()?, mark, item.len()))
}

/// Two lines or more, numbered in order from 0 or 1.
pub(crate) fn strip(lines: &mut [Line], framing: &mut Framing) {
    let mut start = 0;
    while start < lines.len() {
        let (first, mark, _) = number(&lines[start]).filter(|found| found.0 <= 1).unwrap_or_default();
        let item = |(line, next): (&Line, usize)| {
            number(line).filter(|found| (found.0, found.1) == (next, mark)).map(|found| found.2)
        };
        let items: Vec<usize> = lines[start..].iter().zip(first..).map_while(item).collect();
        if items.len() > 1 {
            if ".:".contains(mark) {
                framing.note(NoteKind::Assumed, || {
                    format!("took `{first}{mark}`, `{}{mark}` for the numbers of a list", first + 1)
                });
            }
            for (line, &length) in lines[start..].iter_mut().zip(&items) {
                line.keep_last(length);
                line.text.to_mut().push(';');
            }
        }
        start += items.len().max(1);
    }
}
