//! Whether a line names the columns of a table, and which character separates the fields.

use super::marks::{RIndex, r_index};
use super::row::{SEPARATORS, fields, is_index, is_number, separators_in};
use crate::syntax::frame::line::Line;
use crate::syntax::grammar::{Role, matched};
use crate::syntax::text::is_digit;

/// A longer line is a formula, and is not split into fields.
const LONGEST_HEADER: usize = 2000;

pub(super) struct Header<'t> {
    /// The first is empty if the rows have an index that the header leaves out.
    pub(super) names: Vec<&'t str>,
    pub(super) separator: char,
    /// How many lines the header takes, with a `sep=` line above and any rules below.
    pub(super) lines: usize,
}

fn is_name(field: &str) -> bool {
    let is_worded = field.contains(char::is_alphabetic)
        && !is_number(field)
        && !field.split_once('(').is_some_and(|(_, unit)| unit.contains(is_digit));
    let is_known =
        || field.starts_with("Unnamed") || Role::of(field) != Role::Unknown && !field.contains(':');
    let is_plain = !field.contains(['^', '*', '+', '=', '·', '[', '{', '²']);
    matches!(field, "" | "#") || is_worded && is_plain && (!field.contains(['-', '/', ':']) || is_known())
}

/// Whether the text of a comment is the header of a table.
pub(crate) fn names_every_column(text: &str) -> bool {
    let roles = || text.split(SEPARATORS).filter(|name| !name.is_empty()).map(Role::of);
    text.len() < LONGEST_HEADER && roles().any(Role::is_attached) && roles().all(|role| role != Role::Unknown)
}

/// Whether `text` is only names of columns, one of which says what its values are.
pub(crate) fn is_lone_header(text: &str) -> bool {
    let names = || text.split(SEPARATORS).map(|name| name.trim_matches('"'));
    let has_role = |name| !matches!(Role::of(name), Role::Unknown | Role::Aside | Role::Polynomial);
    text.len() < LONGEST_HEADER
        && names().all(|name| name.chars().all(|c| c.is_alphabetic() || c == '_'))
        && names().any(|name| name.len() > 1 && text != "im" && has_role(name))
}

pub(crate) fn starts_with_header(lines: &[Line]) -> bool {
    header(lines).is_some()
}

pub(super) fn is_empty_row(line: &Line) -> bool {
    line.text.chars().all(|c| "-─=+┼:\"".contains(c) || SEPARATORS.contains(&c))
}

/// The fields of a row. R's index `[2,]` becomes the field `2`.
pub(super) fn row<'t>(line: &'t Line, separator: char) -> Vec<&'t str> {
    let Some((rest, RIndex { is_row: true, .. })) = matched(r_index, line.trimmed()) else {
        return fields(&line.text, separator);
    };
    line.trimmed()[1..].split([',', ']']).take(1).map(str::trim).chain(fields(rest, separator)).collect()
}

/// The header that `lines` start with. Each way to split the line is tried against the first row below.
pub(super) fn header<'t>(lines: &'t [Line]) -> Option<Header<'t>> {
    let first = usize::from(lines.first()?.trimmed().trim_matches('"').starts_with("sep="));
    let text = &lines.get(first).filter(|line| line.text.len() < LONGEST_HEADER)?.text;
    let rules = lines[first + 1..].iter().take(2).take_while(|line| is_empty_row(line)).count();
    let start = first + 1 + rules;
    let below = lines.get(start).filter(|line| line.text.len() < 100 * LONGEST_HEADER)?;

    let separated = separators_in(text).map(|separator| (separator, fields(text, separator)));
    // A name may have a space in it, where wider gaps separate the names.
    let spaced =
        [text.split("  ").map(str::trim).filter(|name| !name.is_empty()).collect(), fields(text, ' ')]
            .map(|names| (' ', names));
    let alone = [(';', vec![text.trim().trim_matches('"')]), (',', fields(text, ','))];
    let alone = alone.into_iter().filter(|_| !text.contains(SEPARATORS) && text.len() > 1);
    separated.chain(spaced).chain(alone).find_map(|(separator, names)| {
        let names = column_names(text, names, separator, below, rules > 0)?;
        Some(Header { names, separator, lines: start })
    })
}

/// One name for each field of the row `below`, if `names`, the fields of `text`, are a header for that row.
/// With `is_ruled`, a rule or an empty row lies between the two.
fn column_names<'t>(
    text: &str,
    names: Vec<&'t str>,
    separator: char,
    below: &Line,
    is_ruled: bool,
) -> Option<Vec<&'t str>> {
    if separator == ' ' && names.len() == 1 && names[0].contains(' ') && row(below, ' ').len() > 1 {
        return None;
    }
    let is_numbered = names.len() > 1 && names[0].is_empty() && is_index(names[1..].iter().copied());
    if !is_numbered && (!names.iter().all(|name| is_name(name)) || names.iter().all(|name| name.is_empty())) {
        return None;
    }
    let has_role = |roles: &[Role]| names.iter().any(|name| roles.contains(&Role::of(name)));
    let has_known_name = names.iter().any(|name| Role::of(name) != Role::Unknown && name.len() > 1);
    let values = row(below, separator);
    let has_index = values.len() == names.len() + 1
        && values[0].parse::<u64>().is_ok()
        && (separator != ',' || below.text.starts_with('"'));
    // One word alone is a title or a value, unless it says what the values are or stands over them.
    if names.len() == 1 && !(has_known_name || text.contains('"') || has_index && text.starts_with("  ")) {
        return None;
    }
    // The words of a title are separated by spaces too.
    let is_sentence = separator == ' '
        && names.len() > 1
        && !text.trim().contains("  ")
        && !text.contains('"')
        && !has_role(&[Role::Imaginary, Role::Multiplicities, Role::Coefficients])
        && names.iter().any(|name| name.len() > 2);
    let numbers = values.iter().filter(|value| is_number(value)).count();
    let has_value = numbers > 0 || has_role(&[Role::Factor, Role::Factors]);
    let is_filled = if separator == ' ' { numbers + 1 >= values.len().max(2) } else { has_value };
    // A row of numbers with the wrong length still counts, so that it is refused and not misread.
    let is_row_of_table = has_index
        || values.len() == names.len()
        || has_known_name && names.len() > 1 && separator != ' ' && numbers == values.len();
    (is_row_of_table && is_filled && (is_ruled || !is_sentence))
        .then(|| [vec![""; has_index.into()], names].concat())
}
