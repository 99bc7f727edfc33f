//! Which line breaks end a statement.

use super::line::{Framing, Line, Wanted};
use super::{prose, table};
use crate::error::{Result, abridged};
use crate::syntax::grammar::{IMAGINARY_UNITS, LabelKind, Role, keyword, label, matched, open_brackets};
use crate::syntax::passage::{LineOrigin, Passage};
use crate::syntax::text::{ends_in_operator, is_digit};

/// The statement that the last line is part of.
#[derive(Clone, Copy)]
struct Paragraph {
    /// The index of its first line.
    start: usize,
    /// The number of brackets that are open.
    depth: isize,
}

/// Puts `;` after each statement, and writes each table as a list.
pub(super) fn join<'a>(mut lines: Vec<Line<'a>>, framing: &mut Framing<'a, '_>) -> Result<Passage<'a>> {
    table::split_sizes_from_labels(&mut lines);
    let mut text = String::with_capacity(lines.iter().map(|line| line.text.len() + 2).sum());
    let (mut origins, mut open, mut index) = (Vec::new(), None::<Paragraph>, 0);
    while let Some(line) = lines.get(index) {
        framing.poll(index)?;
        let awaits_value = open.is_some() && is_bare_label(lines[index - 1].trimmed());
        let continued = open
            .filter(|&open| open.depth > 0 || !awaits_value && continues(&lines, open.start, index, framing));
        let is_polynomial = framing.wanted == Wanted::Polynomial && origins.len() <= awaits_value.into();
        let table =
            if continued.is_none() { table::read(&lines[index..], is_polynomial, framing)? } else { None };
        let is_rule = prose::is_rule(line.trimmed());
        let is_aside = || is_rule || lines.len() > 1 && prose::is_remark(line.trimmed());
        if continued.is_none() && table.is_none() && is_aside() {
            if !is_rule {
                framing.skip("remark", &line.text);
            }
            (open, index) = (None, index + 1);
            continue;
        }
        let written = table.as_ref().map_or(&*line.text, |table| &table.text);
        let is_value = awaits_value && matched(label, written.trim_ascii_start()).is_none();
        let continued = continued.or(open.filter(|_| is_value));
        if continued.is_none() && !origins.is_empty() && line.trimmed().starts_with("- ") {
            let own = abridged(line.trimmed(), 30);
            framing.assume(format_args!("read the `-` of \"{own}\" as a minus sign, not as a bullet"));
        }
        if !origins.is_empty() {
            text.push_str(if continued.is_some() { "\n" } else { ";\n" });
        }
        text.push_str(written.trim_ascii_end());

        // A line that starts with `-` or `(` might have stood alone, so the result shows what was read.
        let is_doubtful = continued.is_some_and(|open| open.depth <= 0)
            && !awaits_value
            && line.trimmed().starts_with(['-', '(']);
        let is_rewritten = line.origin.is_rewritten || table.is_some() || is_doubtful;
        origins.push(LineOrigin { is_rewritten, ..line.origin });
        let (start, depth) = continued.map_or((index, 0), |open| (open.start, open.depth));
        open = table.is_none().then(|| Paragraph { start, depth: depth + open_brackets(written.as_bytes()) });
        index += table.map_or(1, |table| table.lines);
    }
    Ok(Passage::new(framing.part, text.into(), origins))
}

pub(crate) fn is_bare_label(line: &str) -> bool {
    matched(label, line).is_some_and(|(rest, _)| rest.trim_ascii_start().is_empty())
}

/// Whether the line at `index` goes on with the statement that starts at `start`, outside all brackets.
fn continues(lines: &[Line], start: usize, index: usize, framing: &mut Framing) -> bool {
    let (above, line) = (lines[index - 1].trimmed(), lines[index].trimmed());
    if above.ends_with(';') || prose::is_rule(line) || matched(label, line).is_some() {
        return false;
    }
    let is_indented = lines[index].indent() > lines[start].indent();
    match line.chars().next() {
        _ if ends_in_operator(above) => true,
        Some('*') => !line.starts_with("***"),
        Some(',') => !table::starts_with_header(&lines[index..]),
        Some('/' | '^' | '·' | '=' | '≈' | '∨') => true,
        Some('(') => {
            let base = above.trim_end_matches(|c: char| c.is_ascii_digit() || "^{}".contains(c));
            is_indented && base.ends_with(')') && !table::is_row(line) && !table::is_row(above)
        }
        Some('+' | '-') => is_next_term(lines, start, index, framing),
        _ => line.starts_with("||") || matched(keyword(&["or", "and"]), line).is_some(),
    }
}

/// Whether the sign that starts the line at `index` starts the next term of a sum, and not a negative root or
/// a new factor.
fn is_next_term(lines: &[Line], start: usize, index: usize, framing: &mut Framing) -> bool {
    let (first, line) = (lines[start].trimmed(), lines[index].trimmed());
    let (value, own) =
        matched(label, first).map_or((first, None), |(value, label)| (value.trim_ascii_start(), Some(label)));
    let above = if index == start + 1 { value } else { lines[index - 1].trimmed() };
    let is_spaced = line[1..].starts_with(' ');
    if index <= start + 2 && (!has_variable(above) && !has_variable(value) || above.ends_with(']')) {
        // Only a complex number is broken between its parts.
        let is_imaginary = IMAGINARY_UNITS.iter().any(|unit| line.ends_with(unit));
        return is_spaced && is_imaginary && !above.contains(['i', 'j', 'I']);
    }
    // Where each statement ends in `;`, one that has not ended yet goes on.
    let is_ended = |line: &Line| line.trimmed().ends_with(';');
    let follows_end = lines[..start].last().map_or(framing.wanted == Wanted::Approximations, is_ended);
    if follows_end && lines.last().is_some_and(is_ended) {
        return true;
    }
    let is_one_value = own.is_some_and(|own| {
        own.kind != LabelKind::Colon && !matches!(own.role(), Role::Factors | Role::Roots)
            || own.role() == Role::Polynomial
    });
    let is_continued = is_spaced && above.starts_with(['+', '-']) && index > start + 1;
    if !(is_one_value
        || is_continued
        || line.starts_with('+')
        || lines[index].indent() > lines[start].indent())
    {
        return false;
    }
    if is_spaced || line.starts_with('+') && has_variable(line) {
        return true;
    }
    let is_above_row = || lines.get(index + 1).is_some_and(|next| table::is_row(next.trimmed()));
    let starts_numbers = table::is_row(line) && (line.contains([' ', ',', 'i', 'j']) || is_above_row());
    if starts_numbers || line.contains('.') && !above.contains('.') && !value.contains('.') {
        return false;
    }
    let own = abridged(line, 30);
    framing.assume(format_args!("joined \"{own}\" to the line above; a `;` between them keeps them apart"));
    true
}

/// Whether `text` has a letter that is neither an exponent mark nor the imaginary unit.
fn has_variable(text: &str) -> bool {
    let mut follows_number = false;
    for character in text.chars() {
        if character.is_alphabetic() && !(follows_number && "eEijIm".contains(character)) {
            return true;
        }
        if !" *%i".contains(character) {
            follows_number = is_digit(character) || character == '.';
        }
    }
    false
}
