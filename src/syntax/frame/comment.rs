//! Comments. One that shares a line with mathematics gets a note, since the user may have meant it to be
//! read.

use std::cell::LazyCell;

use memchr::memchr2;

use super::line::{Framing, Line};
use super::table;
use crate::error::{Error, Result};
use crate::syntax::text::{is_digit, letter_runs, offset_in};

const PAIRS: [&str; 3] = ["//", "/*", "(*"];
const CELL_ERRORS: [&str; 6] = ["#DIV/0", "#N/A", "#VALUE!", "#NUM!", "#REF!", "#NAME?"];

pub(super) fn strip<'a>(mut lines: Vec<Line<'a>>, framing: &mut Framing) -> Result<Vec<Line<'a>>> {
    // What will close the block comment that is open, and its line.
    let mut open: Option<(&str, usize)> = None;
    for index in 0..lines.len() {
        framing.poll(index)?;
        let line = &lines[index];
        if line.trimmed().starts_with("%%MatrixMarket") {
            let error = Error::input("the Matrix Market format is not read")
                .help("give the rows of the matrix in full");
            return Err(framing.refuse_at(error, line, 0));
        }
        if let Some(header) = line.trimmed().strip_prefix('#')
            && lines.get(index + 1).is_some_and(|next| table::is_row(next.trimmed()))
            && table::names_every_column(header)
        {
            // NumPy's `savetxt` writes its header as a comment.
            lines[index].text = header.to_string().into();
            continue;
        }
        let (text, mut kept, mut cut, mut from) = (&*line.text, String::new(), None, 0);
        while from < text.len() {
            let next = || next_comment(text, from, &|error, column| framing.refuse_at(error, line, column));
            let found = open.map_or_else(next, |(close, _)| Ok(Some((from, Some(close)))))?;
            let Some((start, close)) = found else { break };
            let inside = start + if open.is_none() && close.is_some() { 2 } else { 0 };
            let end = close.and_then(|close| Some(inside + text[inside..].find(close)? + close.len()));
            open = close.filter(|_| end.is_none()).map(|close| open.unwrap_or((close, index)));
            let comment = &text[start..end.unwrap_or(text.len())];
            kept.push_str(&text[from..start]);
            kept.extend(comment.chars().map(|_| ' '));
            (cut, from) = (cut.or(Some(comment)), start + comment.len());
        }
        let Some(cut) = cut else { continue };
        kept.push_str(&text[from..]);
        if !kept.trim_start_matches([' ', '\t', '>']).is_empty() {
            framing.skip("comment", cut);
        }
        lines[index].rewrite(kept);
    }
    if let Some((close, index)) = open {
        let error = Error::input("this comment is never closed").help(format!("add `{close}`"));
        return Err(framing.refuse(error, &lines[index]));
    }
    lines.retain(|line| !line.is_blank());
    Ok(lines)
}

/// Where a comment starts, and what closes it if the end of the line does not.
type Opening = (usize, Option<&'static str>);

/// The first comment of `line` from the byte `from` on. `place` points an error at a column.
fn next_comment(line: &str, from: usize, place: &dyn Fn(Error, usize) -> Error) -> Result<Option<Opening>> {
    // PARI starts a comment with `\\`.
    if from == 0 && line.trim_ascii_start().starts_with("\\\\ ") && !line.contains('&') {
        return Ok(Some((0, None)));
    }
    let bytes = line.as_bytes();
    let is_candidate =
        |&at: &usize| matches!(bytes[at..], [b'#' | b'%', ..] | [b'/', b'/' | b'*', ..] | [b'(', b'*', ..]);
    let has_pair = || memchr2(b'/', b'(', bytes).is_some() && PAIRS.iter().any(|pair| line.contains(pair));
    if from == 0 && memchr2(b'#', b'%', bytes).is_none() && !has_pair() {
        return Ok(None);
    }
    // Found once, because a polynomial from Julia may have a `//` in every term.
    let last_word =
        LazyCell::new(|| letter_runs(line).rfind(|run| is_word(run)).map(|word| offset_in(line, word)));
    for at in (from..bytes.len()).filter(is_candidate) {
        let (before, rest) = line.split_at(at);
        let refuse = |error| place(error, before.chars().count());
        let is_cell_error = CELL_ERRORS.iter().any(|error| rest.starts_with(error))
            || rest.starts_with("####") && before.ends_with([',', ';', '\t']);
        let starts = match rest.as_bytes() {
            // But not Python's `print(*roots)`.
            [b'(', ..] if before.ends_with(char::is_alphabetic) && !rest.starts_with("(* ") => false,
            [b'(', ..] => return Ok(Some((at, Some("*)")))),
            [b'/', b'*', ..] => return Ok(Some((at, Some("*/")))),
            [b'#', ..] if is_cell_error => {
                return Err(refuse(Error::input("this cell holds a spreadsheet's error, and no number")));
            }
            // But not `Root #1:`.
            [b'#', ..] => {
                !(before.trim_end().ends_with(char::is_alphabetic) && is_numbered_label(&rest[1..]))
            }
            _ => starts_at_operator(before, rest, || *last_word > Some(at)).map_err(refuse)?,
        };
        if starts {
            return Ok(Some((at, None)));
        }
    }
    Ok(None)
}

fn is_numbered_label(text: &str) -> bool {
    let rest = text.trim_start_matches(is_digit);
    rest.len() < text.len() && rest.trim_start().starts_with([':', '='])
}

/// Whether the `%` or `//` that `rest` starts with opens a comment. These also spell a remainder, a quotient,
/// Maxima's `%i`, PARI's `%1` and Julia's `1//3`.
fn starts_at_operator(before: &str, rest: &str, has_later_word: impl Fn() -> bool) -> Result<bool> {
    if !(before.is_empty() || before.ends_with([' ', '\t', ';'])) {
        return Ok(false);
    }
    let (mark, after) = rest.split_at(if rest.starts_with('%') { 1 } else { 2 });
    let word = after.split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
    let is_name = mark == "%"
        && (["i", "pi", "e"].contains(&word) || word.trim_start_matches('o').starts_with(is_digit));
    let (value, after) = (before.trim_end(), after.trim());
    let below = after.split([' ', '*', ',', ')']).next().filter(|below| !below.is_empty());
    let is_fraction =
        mark == "//" && value.ends_with(is_digit) && below.is_some_and(|own| own.chars().all(is_digit));
    if is_name || is_fraction && !has_later_word() {
        return Ok(false);
    }
    let follows_value = value.ends_with(|c: char| c.is_alphanumeric() || ")]}.".contains(c));
    // A lone name after `%` is a caption, and Mathematica's `// N` changes no meaning.
    let is_one_name = after.starts_with(char::is_alphabetic) && after.chars().all(char::is_alphanumeric);
    let is_caption = mark == "%" && is_one_name || after == "N";
    if follows_value && after.contains(char::is_alphanumeric) && !has_later_word() && !is_caption {
        let operation = if mark == "%" { "a remainder" } else { "a division" };
        return Err(Error::input(format!("this `{mark}` may start a comment, or stand for {operation}"))
            .help("start a comment with `#`; otherwise give the result of the operation"));
    }
    Ok(true)
}

/// Two or more letters that are not a product such as `xy`.
fn is_word(letters: &str) -> bool {
    letters.chars().count() > 1 && !letters.chars().all(|c| "xyz".contains(c))
}
