//! One row of a table, and the numbers in its fields.

use std::borrow::Cow;

use nom::character::complete::space1;
use nom::multi::separated_list1;

use crate::error::{Error, Result};
use crate::syntax::frame::line::{Framing, Line};
use crate::syntax::grammar::{cell, is_digit_group, spaced_digits, whole};

/// Field separators, in the order in which they are tried. A comma comes late, because it may be a decimal
/// comma.
pub(super) const SEPARATORS: [char; 5] = ['\t', ';', '|', ',', ' '];
/// A longer field is not tried as a number with a decimal comma or grouped digits.
const LONGEST_WITH_COMMAS: usize = 400;

pub(crate) struct ListedTable {
    /// The table as a list or a matrix, for the grammar.
    pub(crate) text: String,
    /// How many lines of the input the table takes.
    pub(crate) lines: usize,
}

pub(super) type Row<'t> = Vec<Cow<'t, str>>;

/// The numbers of a `line` that has only spaces between them.
fn spaced_cells(line: &str) -> Option<Vec<&str>> {
    whole(separated_list1(space1, cell), line)
}

/// The fields of `line`, without their quotes. A separator inside quotes or brackets ends none.
pub(super) fn fields(line: &str, separator: char) -> Vec<&str> {
    if separator == ' '
        && let Some(cells) = spaced_cells(line.trim_ascii())
    {
        return cells;
    }
    let line = if separator == '|' { line.trim_ascii().trim_matches('|') } else { line };
    let (mut is_quoted, mut depth) = (false, 0);
    let ends_field = move |c: char| {
        is_quoted ^= c == '"';
        depth += i32::from(c == '(') - i32::from(c == ')');
        !is_quoted && depth <= 0 && (c == separator || separator == ' ' && c == '\t')
    };
    let fields = line.split(ends_field).filter(|field| separator != ' ' || !field.is_empty());
    fields.map(|field| field.trim_ascii().trim_matches('"').trim_ascii()).collect()
}

/// The separators other than the space that occur in `line`, in the order in which they are tried.
pub(super) fn separators_in(line: &str) -> impl Iterator<Item = char> {
    SEPARATORS.into_iter().filter(|&separator| separator != ' ' && line.contains(separator))
}

pub(super) fn is_number(field: &str) -> bool {
    whole(cell, field).is_some()
        || field.len() < LONGEST_WITH_COMMAS
            && field.contains(',')
            && whole(cell, &field.replace(['.', ','], "")).is_some()
}

/// The numbers of a line that has nothing else, and what separates them if there are several.
pub(super) fn numbers(line: &str) -> Option<(Vec<&str>, Option<char>)> {
    if !line.starts_with(|c: char| c.is_ascii_digit() || "+-.(\"|".contains(c)) {
        return None;
    }
    // Most lines that start like a row are formulas, and show it soon.
    let is_foreign = |c: char| "[]{}=".contains(c) || c.is_alphabetic() && !"eEdDQbfijIm".contains(c);
    if line.contains(is_foreign) {
        return None;
    }
    if let Some(cells) = spaced_cells(line.strip_suffix(';').unwrap_or(line).trim_end()) {
        let separator = (cells.len() > 1).then_some(' ');
        return Some((cells, separator));
    }
    for separator in separators_in(line) {
        let mut found = fields(line, separator);
        while found.pop_if(|last| last.is_empty()).is_some() {}
        if !found.is_empty() && found.iter().all(|field| is_number(field)) {
            return Some((found, Some(separator)));
        }
    }
    let quoted = line.starts_with('"').then(|| fields(line, ' '))?;
    quoted.iter().all(|field| is_number(field)).then_some((quoted, None))
}

pub(crate) fn is_row(line: &str) -> bool {
    numbers(line).is_some()
}

pub(crate) fn width(line: &str) -> Option<usize> {
    numbers(line).map(|(cells, _)| cells.len())
}

/// Whether `numbers` count up from 0 or from 1.
pub(super) fn is_index<'t>(mut numbers: impl Iterator<Item = &'t str>) -> bool {
    let first = numbers.next().and_then(|first| first.parse::<usize>().ok()).filter(|&first| first <= 1);
    first.is_some_and(|first| numbers.zip(first + 1..).all(|(number, next)| number.parse() == Ok(next)))
}

/// Makes points of decimal commas, and refuses digits that are grouped. `lines` has the line of each row.
pub(super) fn settle_commas(
    rows: &mut [Row],
    lines: &[&Line],
    separator: char,
    framing: &mut Framing,
) -> Result<()> {
    let has_comma = |field: &str| field.contains(',') && !field.starts_with('(') && is_number(field);
    let is_group = |(whole, rest): (&str, &str)| {
        rest.len() == 3 && !whole.trim_start_matches(['-', '+']).starts_with('0')
    };
    let is_grouped = |field: &str| field.split_once(',').is_some_and(is_group);
    let places = || rows.iter().zip(lines);
    let all = || rows.iter().flatten().map(|field| &**field);
    let has_group = |row: &Row| separator == ' ' && row.iter().skip(1).any(|field| is_digit_group(field));
    if let Some((_, line)) = places().find(|(row, _)| has_group(row)) {
        return Err(framing.refuse(spaced_digits(), line));
    }
    let Some((_, line)) = places().find(|(row, _)| row.iter().any(|own| has_comma(own))) else {
        return Ok(());
    };
    let is_thousands = all().any(|field| {
        is_number(field) && field.contains('.')
            || has_comma(field) && field.matches(',').count() > 1 + usize::from(field.ends_with(['i', 'j']))
    });
    // Spreadsheets separate with `;` only in locales where the comma is the decimal mark.
    if is_thousands || separator != ';' && all().all(|field| !has_comma(field) || is_grouped(field)) {
        let error = Error::input("the commas in these numbers may group thousands, or be decimal commas")
            .help("save the table with decimal points, and with no grouping");
        return Err(framing.refuse(error, line));
    }
    framing.assume("read the commas in the table's numbers as decimal points");
    let marked = rows.iter_mut().flatten().filter(|field| has_comma(field));
    marked.for_each(|field| *field = field.replace(',', ".").into());
    Ok(())
}

/// A row or a column as a list, and anything else as a matrix.
pub(super) fn bracketed(rows: &[Row]) -> String {
    let is_column = rows.iter().all(|row| row.len() == 1);
    let rows: Vec<_> = rows.iter().map(|row| row.join(", ")).collect();
    format!("[{}]", rows.join(if is_column { ", " } else { "; " }))
}
