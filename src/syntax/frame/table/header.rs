//! Whether a line names the columns of a table, and which character separates the fields.

use super::marks::r_index;
use super::row::{SEPARATORS, fields, is_index, is_number};
use crate::syntax::frame::line::Line;
use crate::syntax::grammar::parse::matched;
use crate::syntax::grammar::role::Role;

/// A longer line is a formula, and is not split into fields.
const LONGEST_HEADER: usize = 2000;

pub(super) struct Header<'t> {
    /// The first is empty if the rows have an index that the header leaves out.
    pub(super) names: Vec<&'t str>,
    pub(super) separator: char,
    /// With a `sep=` above it, and a rule below.
    pub(super) lines: usize,
}

fn is_name(field: &str) -> bool {
    let is_worded = field.contains(char::is_alphabetic)
        && !is_number(field)
        && !field.split_once('(').is_some_and(|(_, unit)| unit.contains(|c: char| c.is_ascii_digit()));
    field.is_empty()
        || field == "#"
        || is_worded
            && !field.contains(['^', '*', '+', '=', '·', '[', '{', '²'])
            && (!field.contains(['-', '/', ':'])
                || field.starts_with("Unnamed")
                || Role::of(field) != Role::Unknown && !field.contains(':'))
}

/// Whether the text of a comment is the header of a table.
pub(crate) fn names_every_column(text: &str) -> bool {
    let roles = || text.split(SEPARATORS).filter(|name| !name.is_empty()).map(Role::of);
    text.len() < LONGEST_HEADER
        && roles().any(|role| matches!(role, Role::Imaginary | Role::Multiplicities))
        && roles().all(|role| role != Role::Unknown)
}

pub(crate) fn starts_with_header(lines: &[Line]) -> bool {
    header(lines).is_some()
}

pub(super) fn is_empty_row(line: &Line) -> bool {
    line.text.chars().all(|c| "-─=+┼:\"".contains(c) || SEPARATORS.contains(&c))
}

pub(super) fn row<'t>(line: &'t Line, separator: char) -> Vec<&'t str> {
    match matched(r_index, line.trimmed()) {
        Some((rest, (_, true))) => [
            vec![line.trimmed()[1..].split([',', ']']).next().unwrap_or_default().trim()],
            fields(rest, separator),
        ]
        .concat(),
        _ => fields(&line.text, separator),
    }
}

pub(super) fn header<'t>(lines: &'t [Line]) -> Option<Header<'t>> {
    let first = usize::from(lines.first()?.trimmed().trim_matches('"').starts_with("sep="));
    let text = &lines.get(first).filter(|line| line.text.len() < LONGEST_HEADER)?.text;
    let start = first + 1 + lines[first + 1..].iter().take(2).take_while(|line| is_empty_row(line)).count();
    let below = lines.get(start).filter(|line| line.text.len() < 100 * LONGEST_HEADER)?;
    let is_ruled = start > first + 1;
    let with = |separator: char, names: Vec<&'t str>| {
        if separator == ' ' && names.len() == 1 && names[0].contains(' ') && row(below, ' ').len() > 1 {
            return None;
        }
        let is_numbered = names.len() > 1 && names[0].is_empty() && is_index(names[1..].iter().copied());
        let has_role = |roles: &[Role]| names.iter().any(|name| roles.contains(&Role::of(name)));
        let is_telling = names.iter().any(|name| Role::of(name) != Role::Unknown && name.len() > 1);
        if !is_numbered
            && (!names.iter().all(|name| is_name(name)) || names.iter().all(|name| name.is_empty()))
        {
            return None;
        }
        let values = row(below, separator);
        let has_index = values.len() == names.len() + 1
            && values[0].parse::<u64>().is_ok()
            && (separator != ',' || below.text.starts_with('"'));
        // One word alone is a title or a value, unless it says what the values are or stands over them.
        let is_marked = is_telling || text.contains('"') || has_index && text.starts_with("  ");
        if names.len() == 1 && !is_marked {
            return None;
        }
        // The words of a title are parted by spaces too.
        let is_sentence = separator == ' '
            && names.len() > 1
            && !text.trim().contains("  ")
            && !text.contains('"')
            && !has_role(&[Role::Imaginary, Role::Multiplicities, Role::Coefficients])
            && names.iter().any(|name| name.len() > 2);
        let numbers = values.iter().filter(|value| is_number(value)).count();
        let is_filled = if separator == ' ' {
            numbers + 1 >= values.len().max(2)
        } else {
            numbers > 0 || has_role(&[Role::Factor, Role::Factors])
        };
        ((has_index
            || values.len() == names.len()
            || is_telling && names.len() > 1 && separator != ' ' && numbers == values.len())
            && is_filled
            && (is_ruled || !is_sentence))
            .then(|| Header { names: [vec![""; has_index.into()], names].concat(), separator, lines: start })
    };
    let separated = SEPARATORS[..4]
        .iter()
        .filter(|&&separator| text.contains(separator))
        .map(|&separator| (separator, fields(text, separator)));
    // A name may have a space in it, where wider gaps part the names.
    let spaced =
        [text.split("  ").map(str::trim).filter(|name| !name.is_empty()).collect(), fields(text, ' ')]
            .map(|names| (' ', names));
    let alone = [(';', vec![text.trim().trim_matches('"')]), (',', fields(text, ','))];
    separated
        .chain(spaced)
        .chain(alone.into_iter().filter(|_| !text.contains(SEPARATORS) && text.len() > 1))
        .find_map(|(separator, names)| with(separator, names))
}
