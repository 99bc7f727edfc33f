//! What MATLAB, Octave, Julia, R and pandas print around an array: sizes, scales, column ranges and indices.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_until, take_while};
use nom::character::complete::{alpha1, char, one_of, space1};
use nom::combinator::{map_opt, opt, recognize, rest};
use nom::multi::separated_list1;
use nom::sequence::{delimited, preceded, terminated};

use super::row::is_row;
use crate::syntax::frame::line::Line;
use crate::syntax::grammar::{Parsed, any_of, digits, label, matched, pad, superscript, whole};

fn count(input: &str) -> Parsed<'_, usize> {
    map_opt(digits, |digits: &str| digits.parse().ok()).parse(input)
}

/// What Julia's `3-element Vector{Float64}:` or MATLAB's `2×1 complex` announces.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub(super) count: usize,
    /// Whether words follow, without which `2x1` may be a term.
    pub(super) is_worded: bool,
}

pub(super) fn size(line: &str) -> Option<Size> {
    let words = || preceded(space1, (alpha1.map(str::len), rest));
    let vector = terminated(count, (tag("-element"), words()));
    let entries = delimited((tag("Dict{"), take_until(" with "), tag(" with ")), count, rest);
    let matrix = map_opt((count, one_of("·x"), count, opt(words())), |(rows, _, columns, words)| {
        Some(Size { count: rows.checked_mul(columns)?, is_worded: words.is_some() })
            .filter(|_| words.is_none_or(|(length, _)| length > 2))
    });
    whole(alt((vector, entries)).map(|count| Size { count, is_worded: true }).or(matrix), line)
}

pub(crate) fn is_size(line: &str) -> bool {
    size(line).is_some()
}

/// The power of ten in `1.0e+03 *`, or in `10³ ×` with the exponent raised or not.
pub(super) fn scale(line: &str) -> Option<i64> {
    let signed = || map_opt(recognize((opt(one_of("+-")), digits)), |power: &str| power.parse().ok());
    let one = (tag("1."), take_while(|c| c == '0'), char('e'));
    let scientific = delimited(one, signed(), (space1, one_of("*·")));
    let raised = delimited((tag("10"), opt(char('^'))), alt((superscript, signed())), (pad, char('·')));
    whole(alt((scientific, raised)), line)
}

/// The first and the last column that a header announces.
pub(super) fn column_range(line: &str) -> Option<(usize, usize)> {
    matlab_column_range(line).or_else(|| r_column_range(line))
}

/// `Columns 1 through 3`.
fn matlab_column_range(line: &str) -> Option<(usize, usize)> {
    let last = opt(preceded((space1, any_of(&["through", "and"]), space1), count));
    whole(delimited((tag("Column"), opt(char('s')), space1), (count, last), opt(char(':'))), line)
        .map(|(first, last)| (first, last.unwrap_or(first)))
}

/// R's `[,1] [,2] [,3]`. If a column is missing, the last is given as 0, which no row can match.
fn r_column_range(line: &str) -> Option<(usize, usize)> {
    let columns = whole(separated_list1(space1, delimited(tag("[,"), count, char(']'))), line)?;
    let is_range = columns.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]));
    Some((columns[0], if is_range { columns[columns.len() - 1] } else { 0 }))
}

/// R's `[4]` before the fourth value of a vector, or `[4,]` before the fourth row of a matrix.
#[derive(Clone, Copy)]
pub(super) struct RIndex {
    pub(super) number: usize,
    pub(super) is_row: bool,
}

pub(super) fn r_index(input: &str) -> Parsed<'_, RIndex> {
    let index = (count, opt(char(','))).map(|(number, comma)| RIndex { number, is_row: comma.is_some() });
    delimited((char('['), pad), index, (char(']'), space1)).parse(input)
}

/// R heads each entry of a list with `[[1]]`.
pub(crate) fn is_entry(line: &str) -> bool {
    whole((tag("[["), digits, tag("]]")), line).is_some()
}

/// What pandas prints below a series or a large frame.
pub(super) fn is_footer(line: &str) -> bool {
    line.starts_with("dtype: ")
        || ["Name: ", "Length: "].iter().any(|start| line.starts_with(start)) && line.contains("dtype: ")
}

/// Whether `line` belongs to a table and is no plain row.
pub(crate) fn is_frame(line: &str) -> bool {
    size(line).is_some_and(|size| size.is_worded)
        || scale(line).is_some()
        || is_footer(line)
        || column_range(line).is_some()
        || matched(r_index, line).is_some_and(|(rest, _)| is_row(rest))
}

/// MATLAB's live editor writes `r = 2×1` above the rows.
pub(crate) fn split_sizes_from_labels(lines: &mut Vec<Line>) {
    let mut split = Vec::with_capacity(lines.len());
    for mut line in lines.drain(..) {
        let value = matched(label, line.text.trim_ascii_start()).map(|(value, _)| value);
        let length =
            value.filter(|value| is_size(value.trim_ascii()) || is_frame(value.trim_ascii())).map(str::len);
        let value = length.map(|length| line.split_off(length));
        split.extend([line].into_iter().chain(value));
    }
    *lines = split;
}
