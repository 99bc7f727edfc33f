//! Where one value of a stream ends. Most values end with their line, which is known without waiting for the
//! next line.

use super::line::Line;
use super::{body, paragraph, planar, prose, session, table, typography};
use crate::syntax::grammar::{label, matched, open_brackets};
use crate::syntax::passage::LineOrigin;
use crate::syntax::text::ends_in_operator;

/// What the lines so far leave open.
#[derive(Clone, Copy, PartialEq)]
enum Extent {
    Complete,
    /// Something must follow.
    Unfinished,
    /// A label, which the rows of a matrix may follow.
    Labelled,
    /// Rows of this width may follow.
    Matrix(usize),
    /// Any rows and their frames may follow.
    Rows,
    /// One line that is a value, unless the next shows it to be a header or exponents.
    Doubtful,
    /// A value with a name that `where` lines may define.
    Named,
}

/// The length of the first value of `text` with its line end, or `None` if later text could still belong to it.
#[inline]
pub(crate) fn of_first_value(text: &[u8], is_last: bool) -> Option<usize> {
    let line_end = |from: usize| match memchr::memchr2(b'\n', b'\r', &text[from..]) {
        Some(length) => Some(from + length + 1 + usize::from(text[from + length..].starts_with(b"\r\n"))),
        None => is_last.then_some(text.len()),
    };
    // A line that is one number ends before any space.
    let length = memchr::memchr3(b'\n', b'\r', b' ', text).unwrap_or(0);
    if let [b'-'..=b'9', .., b'0'..=b'9'] = text[..length] {
        match text[length..] {
            [b'\n', ..] => return Some(length + 1),
            [b'\r', b'\n', ..] => return Some(length + 2),
            _ => {}
        }
    }
    several_lines(text, line_end)
}

fn several_lines(text: &[u8], line_end: impl Fn(usize) -> Option<usize>) -> Option<usize> {
    let (mut extent, mut depth, mut start, mut taken) = (Extent::Unfinished, 0, 0, 0);
    let mut above: Option<Line> = None;
    loop {
        let end = line_end(start)?;
        if end == start {
            return Some(end);
        }
        let decoded = String::from_utf8_lossy(&text[start..end]);
        let plain =
            typography::plain(decoded.trim_end_matches(['\n', '\r']).split('#').next().unwrap_or_default());
        let line = Line { text: plain.into_owned().into(), origin: LineOrigin::default() };
        start = end;
        match above {
            None if line.is_blank() => return Some(end),
            _ if line.is_blank() => continue,
            _ => {}
        }
        let count = |mark| line.text.matches(mark).count() as isize;
        depth += open_brackets(line.text.as_bytes()) + count("\\begin{") - count("\\end{");
        extent = match after(extent, above.take(), &line) {
            None => return Some(taken),
            Some(_) if depth > 0 => Extent::Unfinished,
            Some(Extent::Complete) => return Some(end),
            Some(extent) => extent,
        };
        (above, taken) = (Some(line), end);
    }
}

/// The extent once `line` is added, or `None` if `line` starts another value.
fn after(extent: Extent, above: Option<Line>, line: &Line) -> Option<Extent> {
    let text = line.trimmed();
    let labelled = matched(label, text).map(|(value, _)| value.trim_ascii());
    let is_table = table::is_row(text) || table::is_frame(text) || prose::is_rule(text);
    let has_name = text.contains(|c: char| c.is_alphabetic() && !"eEij".contains(c));
    let is_head =
        table::is_frame(text) || labelled.is_some_and(|own| table::is_frame(own) || table::is_size(own));
    let is_words = text.contains(char::is_alphabetic) && !text.contains(['.', '^', '+', '*', '[', '/']);
    match (extent, above) {
        _ if super::definition(text).is_some() => Some(Extent::Named),
        (Extent::Named, _) => None,
        (Extent::Matrix(width), _) => (table::width(text) == Some(width)).then_some(extent),
        (Extent::Rows, Some(above)) => {
            let counts =
                [',', ';', '\t', '|'].map(|mark| [text, &above.text].map(|own| own.matches(mark).count()));
            let is_alike = counts.iter().any(|&[own, other]| own > 0 && own == other);
            (is_table || is_alike && labelled.is_none() && !text.contains(['[', '('])).then_some(Extent::Rows)
        }
        (Extent::Doubtful, Some(above)) if has_name && planar::may_be_exponents(&above.text) => {
            Some(Extent::Complete)
        }
        (Extent::Doubtful, Some(above)) => {
            // pandas starts its index with 0, and sets it well apart.
            let is_series = is_indexed(above.trimmed(), '0')
                && (is_indexed(text, '1') || table::is_frame(text))
                || above.trimmed().split(' ').next() == Some("0") && is_indexed(text, '0');
            let is_title =
                prose::is_prose(above.trimmed()) || above.text.starts_with("[[") && table::is_frame(text);
            match is_series || table::starts_with_header(&[above, line.clone()]) {
                true => Some(Extent::Rows),
                false => is_title.then(|| after(Extent::Unfinished, None, line)).flatten(),
            }
        }
        _ if is_head => Some(Extent::Rows),
        (Extent::Labelled, _)
            if let Some(width @ 2..) = table::width(text).filter(|_| !is_indexed(&line.text, '0')) =>
        {
            Some(Extent::Matrix(width))
        }
        (Extent::Labelled, _) if prose::is_prose(text) => Some(Extent::Labelled),
        _ if session::is_typed(text) || paragraph::is_bare_label(text) => Some(Extent::Labelled),
        _ if body::unbroken(text).is_some() || ends_in_operator(text) && !text.ends_with(',') => {
            Some(Extent::Unfinished)
        }
        _ if line.text.starts_with(' ') && planar::may_be_exponents(&line.text) => Some(Extent::Doubtful),
        _ if is_indexed(text, '0') || text.starts_with(',') || table::is_entry(text) => {
            Some(Extent::Doubtful)
        }
        _ if labelled.is_none() && is_words => Some(Extent::Doubtful),
        _ if text.contains('a') && labelled.is_none() => Some(Extent::Named),
        _ => Some(Extent::Complete),
    }
}

/// Whether `line` starts with `index` and a wide gap, as the rows of a pandas series do.
fn is_indexed(line: &str, index: char) -> bool {
    line.strip_prefix(index).is_some_and(|rest| rest.starts_with("  "))
}
