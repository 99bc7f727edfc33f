//! Lists, tuples and matrices, and what separates their items.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::character::complete::{char, one_of, satisfy};
use nom::combinator::{eof, not, opt, peek, recognize};
use nom::sequence::{preceded, terminated};

use super::name::{IMAGINARY_UNITS, keyword};
use super::numeral::cell;
use super::parse::{Parsed, any_of, closing, gap, matched, miss};
use super::state::{Bracket, Cost, Grammar, Rule};
use super::tree::Node;
use crate::error::Error;
use crate::number::Expression;
use crate::syntax::text::{is_digit, offset_in};

/// NumPy wraps a list only when a line is full. Shorter lines in a bracket are the rows of a matrix.
const WRAPPED_LINE: usize = 48;
/// The bytes examined on each side of a comma that may be decimal. The bound keeps a long list linear.
const COMMA_CONTEXT: usize = 200;

/// Whatever stands in a bracket. One value in round brackets is that value.
pub(super) fn brackets<'a>(grammar: &Grammar<'a>, input: &'a str, item: Rule<'a>) -> Parsed<'a, Node> {
    let (inside, open) = one_of("([{").parse(input)?;
    let has_commas =
        || memchr::memchr2(b',', b']', inside.as_bytes()).is_some_and(|at| inside.as_bytes()[at] == b',');
    let bracket = Bracket { open, at: grammar.offset(input), is_spaced: open == '[' && !has_commas() };
    let (rest, mut rows) =
        grammar.nested(Some(bracket), inside, |inside| rows(grammar, inside, open, item))?;
    let (rest, mark) = if open == '[' { opt(transpose).parse(rest)? } else { (rest, None) };
    let is_matrix = || rows.len() > 1 && rows.iter().all(|row| row.len() == rows[0].len().max(2));
    if mark.is_some() && is_matrix() {
        let mut cells: Vec<_> = std::mem::take(&mut rows).into_iter().map(Vec::into_iter).collect();
        rows.extend(std::iter::from_fn(|| cells.iter_mut().map(Iterator::next).collect()));
    }
    if mark == Some("'") {
        let vocabulary = grammar.vocabulary.borrow();
        let is_real =
            |own: &Expression| own.to_ball(1, grammar.mode.budget).is_ok_and(|value| value.has_real_center());
        if !vocabulary.names.iter().flat_map(|name| &name.number).all(is_real) {
            let error = Error::input("a root that is not real is not conjugated here")
                .help("write `.'`, or the conjugate itself");
            return Err(grammar.refuse(error, input));
        }
        let is_unit = |name| IMAGINARY_UNITS.contains(&vocabulary.text(name));
        rows.iter_mut().flatten().for_each(|item| item.conjugate(&is_unit));
    }
    let list = |items: Vec<Node>| Node::list(items.first().map_or(bracket.at, |item| item.at), items);
    let mut items = if rows.len() == 1 { rows.remove(0) } else { rows.into_iter().map(list).collect() };
    Ok((rest, if open == '(' && items.len() == 1 { items.remove(0) } else { Node::list(bracket.at, items) }))
}

/// PARI's mark of a column, and MATLAB's two, of which `'` also conjugates.
fn transpose(input: &str) -> Parsed<'_, &str> {
    alt((any_of(&["~", ".'"]), terminated(tag("'"), peek(alt((eof, any_of(&[";", "\n", ")"])))))))
        .parse(input)
}

/// The rows inside a bracket, and the closing bracket.
fn rows<'a>(grammar: &Grammar<'a>, input: &'a str, open: char, item: Rule<'a>) -> Parsed<'a, Vec<Vec<Node>>> {
    let (mut rows, mut items, mut rest) = (Vec::new(), Vec::new(), input);
    loop {
        rest = rest.trim_ascii_start();
        if let Some(after) = rest.strip_prefix(closing(open)) {
            if rows.is_empty() {
                return Ok((after, lines_as_rows(grammar, &input[..input.len() - rest.len()], items)));
            }
            rows.extend((!items.is_empty()).then_some(items));
            return Ok((after, rows));
        }
        rest = row_or_item(grammar, rest, (open == '[').then_some(item), item, &mut items)?.0;
        let (next, space) = gap(rest)?;
        rest = if let Some(after) = next.strip_prefix(';') {
            rows.push(std::mem::take(&mut items));
            after
        } else if let (after, Some(_)) = opt(|input| comma(grammar, input, items.len())).parse(rest)? {
            after
        } else if next.starts_with(closing(open)) || open == '[' && !space.is_empty() {
            next
        } else {
            return Err(grammar.unexpected(next));
        };
    }
}

/// Appends a row of numbers, if there is a rule for a `cell`, or else one item.
pub(super) fn row_or_item<'a>(
    grammar: &Grammar<'a>,
    input: &'a str,
    cell: Option<Rule<'a>>,
    item: Rule<'a>,
    items: &mut Vec<Node>,
) -> Parsed<'a, ()> {
    match opt(|input| cell.map_or_else(miss, |cell| row(grammar, input, cell))).parse(input)? {
        (rest, Some(cells)) => Ok((rest, items.extend(cells))),
        _ => item(grammar, input).map(|(rest, node)| (rest, items.push(node))),
    }
}

/// Splits `items` into one row for each line of `text`, if the lines look like a MATLAB matrix and not like a
/// list that NumPy wrapped.
fn lines_as_rows(grammar: &Grammar, text: &str, mut items: Vec<Node>) -> Vec<Vec<Node>> {
    let is_row =
        |line: &str| line.len() < WRAPPED_LINE && !line.contains('[') && !line.trim_end().ends_with(',');
    let lines = || text.trim_ascii().split('\n');
    let is_square = grammar.bracket.get().is_some_and(|bracket| bracket.open == '[');
    let height = if is_square && items.len() >= 4 && lines().all(is_row) { lines().count() } else { 1 };
    let width = items.len() / height;
    let starts_its_line = |(line, first): (&str, &Node)| first.at == grammar.offset(line.trim_ascii_start());
    let is_matrix = height > 1 && width > 1 && items.len() == width * height;
    match is_matrix && lines().zip(items.iter().step_by(width)).all(starts_its_line) {
        true => lines().map(|_| items.drain(..width).collect()).collect(),
        false => vec![items],
    }
}

/// Two or more numbers with only spaces between them.
fn row<'a>(grammar: &Grammar<'a>, input: &'a str, number: Rule<'a>) -> Parsed<'a, Vec<Node>> {
    // Most values are no row, and show it in their first word.
    let mut first = input.trim_ascii_start().bytes().take_while(|byte| !byte.is_ascii_whitespace());
    if first.any(|byte| matches!(byte, b'x' | b'y' | b'z' | b'[' | b']' | b',' | b';'))
        && !input.trim_ascii_start().starts_with('(')
    {
        return miss();
    }
    let (mut cells, mut rest) = (Vec::new(), input);
    while let Some((after, found)) = matched(preceded(gap, cell), rest) {
        if cells.len() > 1 {
            grammar.charge(Cost::Term, found)?;
        }
        cells.push(found);
        rest = after;
    }
    if !matches!(rest.trim_ascii_start().as_bytes(), [] | [b']' | b';' | b',', ..]) {
        // The last cell may start an expression. That is allowed only in `[..]`, where the caller reads it
        // next.
        let Some(last) = cells.pop().filter(|_| grammar.is_spaced()) else { return miss() };
        rest = &input[input[..offset_in(input, last)].trim_ascii_end().len()..];
    }
    if cells.len() < 2 {
        return miss();
    }
    if cells.len() == 2 && grammar.bracket.get().is_none() && is_mixed_number(cells[0], cells[1]) {
        let error = Error::input("this may be a mixed number, or two numbers");
        return Err(grammar.refuse(error.help("put `+` or a comma between them"), cells[1]));
    }
    let are_digits = || cells.len() > 2 && cells[1..].iter().all(|cell| !cell.contains(['.', '-']));
    let is_group = |cell: &&&str| is_digit_group(cell) || continues_decimals(cells[0], cell) && are_digits();
    if let Some(group) = cells[1..].iter().find(is_group) {
        return Err(grammar.refuse(spaced_digits(), group));
    }
    let read = |cell: &'a str| grammar.charge(Cost::Value, cell).and_then(|()| grammar.within(cell, number));
    Ok((rest, cells.into_iter().map(read).collect::<Result<_, _>>()?))
}

/// An integer and a proper fraction: `1 1/2`.
fn is_mixed_number(whole: &str, part: &str) -> bool {
    let Some((above, below)) = part.split_once('/') else { return false };
    whole.parse::<i64>().is_ok()
        && matches!((above.parse::<u64>(), below.parse()), (Ok(above), Ok(below)) if above < below)
}

/// Whether `cell` may be more decimals of `first`, as in `3.141 592`.
fn continues_decimals(first: &str, cell: &str) -> bool {
    first.split_once('.').is_some_and(|(_, decimals)| {
        (3..=6).contains(&cell.len()) && decimals.len() == cell.len() && !decimals.ends_with("00")
    })
}

/// Whether `cell` has a leading zero, like the `000` of `1 000`.
pub(crate) fn is_digit_group(cell: &str) -> bool {
    matches!(cell.as_bytes(), [b'0', b'0'..=b'9', ..])
}

pub(crate) fn spaced_digits() -> Error {
    Error::input("digits are not grouped with spaces").help("remove the space")
}

pub(super) fn separator(input: &str) -> Parsed<'_, &str> {
    let word = terminated(keyword(&["or", "and"]), peek(satisfy(char::is_whitespace)));
    let comma = recognize((char(','), opt((gap, keyword(&["or", "and"]), not(one_of("*^"))))));
    alt((comma, any_of(&["||", "∨"]), word)).parse(input)
}

/// A separator after the `count`th item, unless it looks like a decimal comma.
pub(super) fn comma<'a>(grammar: &Grammar<'a>, input: &'a str, count: usize) -> Parsed<'a, &'a str> {
    if input.starts_with(',') && is_decimal_comma(grammar, input, count) {
        let error = Error::input("this looks like a decimal comma, or digits grouped in thousands")
            .help("write decimals with a point, as in 0.625; in a list, put a space after the comma");
        return Err(grammar.refuse(error, input));
    }
    preceded(gap, separator).parse(input)
}

/// Whether the comma at `input` may be decimal or group thousands: it stands between two integers, and the
/// text around does not show a list.
fn is_decimal_comma(grammar: &Grammar, input: &str, count: usize) -> bool {
    let (before, after) = (&grammar.text[..grammar.offset(input)], &input[1..]);
    let (left, right) = (before.trim_end_matches(is_digit), after.trim_start_matches(is_digit));
    let is_whole = !left.ends_with(|c: char| c == '.' || c == '^' || c.is_alphabetic());
    if left.len() == before.len() || right.len() == after.len() || !is_whole {
        return false;
    }
    if is_digit_group(after) || right.starts_with('.') {
        // `1,000` and `1,234.5`, but not `[1,0.5]`.
        return is_digit_group(after) || after.len() - right.len() == 3 && grammar.bracket.get().is_none();
    }
    let bracket = grammar.bracket.get();
    let list = &before[bracket.map_or(0, |bracket| bracket.at + 1)..];
    let near_left = &list[list.floor_char_boundary(list.len().saturating_sub(COMMA_CONTEXT))..];
    let near_left = near_left.rsplit(['\n', '=', ':']).next().unwrap_or_default();
    let close = bracket.map_or('\n', |bracket| closing(bracket.open));
    let near_right =
        after[..after.floor_char_boundary(COMMA_CONTEXT)].split(['\n', close]).next().unwrap_or_default();
    let near = format!("{near_left},{}", near_right.trim_end_matches(';'));
    let is_only_numbers = !near.trim().contains(|c: char| !is_digit(c) && !",-/()".contains(c));
    // No number has a sign after its decimal comma, or two such commas.
    let is_list = near.contains(",-") || right.starts_with(',') && right[1..].starts_with(is_digit);
    match bracket.map(|bracket| bracket.open) {
        _ if near.contains('.') => false,
        Some(_) if is_list && !near.contains(char::is_alphabetic) => false,
        // `[x-1,2]` is a pair, and `[x-0,5]` is not.
        Some('[' | '{') => {
            // `[1,2; 3,4]` may be a matrix or two decimals, and `[1,5 2,5]` only the decimals.
            let has_other_separator = near.trim().contains([' ', '\t', ';']);
            has_other_separator
                || !is_only_numbers && before[left.len()..] == *"0" && !left.ends_with([',', ';', '[', '{'])
        }
        Some(_) => !is_only_numbers,
        // `1,2,3` is a list, and `1,5` alone is not.
        None => !is_only_numbers || count == 1 && !right.starts_with(','),
    }
}
