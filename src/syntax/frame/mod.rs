//! Removes frames: the prompts, comments, headers and layout around the values. Each frame is recognized
//! whole, so that the grammar sees only labels and values. Other text is kept, or skipped with a note.
//!
//! | Step | Where |
//! |---|---|
//! | Split a JSON object into its fields | `json` |
//! | Cut the text into lines of plain characters, without comments | `line`, `typography`, `comment` |
//! | Tell commands from their output, and follow the assignments | `session` |
//! | Remove list marks, LaTeX layout, the reports of solvers, drawings and titles | `body`, which calls `bullets`, `latex`, `reports`, `planar`, `prose` |
//! | Join the lines into statements, and write tables as lists | `paragraph`, `table` |
//!
//! `extent` uses the same tests to cut a stream into values.

mod body;
mod bullets;
mod comment;
pub(super) mod extent;
pub(super) mod json;
mod latex;
mod line;
mod paragraph;
mod planar;
mod prose;
mod reports;
mod session;
mod table;
mod typography;

pub(super) use line::Wanted;
use line::{Framing, Line};
pub(super) use paragraph::is_bare_label;

use super::passage::Passage;
use super::source::Part;
use crate::budget::Budget;
use crate::error::Result;
use crate::note::Notes;

/// Appends the passages of `part`: one, unless it is a session with a program or a stacked transfer function.
pub(super) fn unframe<'a>(
    part: &'a Part<'a>,
    wanted: Wanted,
    budget: &Budget,
    notes: &mut Notes,
    passages: &mut Vec<Passage<'a>>,
) -> Result<()> {
    if is_bare_line(&part.text) {
        passages.push(Passage::new(part, (*part.text).into(), Vec::new()));
        return Ok(());
    }
    let framing = &mut Framing::new(part, wanted, budget, notes);
    let mut lines = comment::strip(typography::plain_lines(&part.text, framing)?, framing)?;
    lines.retain(|line| definition(&line.text).is_none());
    if framing.is_quotient && planar::transfer::push_sides(&lines, framing, passages)? {
        return Ok(());
    }
    let (mut opening, exchanges) = session::split(lines, framing)?;
    if !exchanges.is_empty() {
        prose::strip_banner(&mut opening, framing);
    }
    passages.push(body::passage(opening, framing)?);
    session::interpret(exchanges, framing, passages)
}

/// The lines that [`unframe`] sets aside as a [`definition`], each with its row.
pub(super) fn definitions(part: &Part, budget: &Budget) -> Result<Vec<(usize, [String; 3])>> {
    if !part.text.contains("where") {
        return Ok(Vec::new());
    }
    let notes = &mut Notes::default();
    let framing = &mut Framing::new(part, Wanted::Values, budget, notes);
    let lines = comment::strip(typography::plain_lines(&part.text, framing)?, framing)?;
    let parsed = |line: &Line| Some((line.origin.row as usize, definition(&line.text)?.map(String::from)));
    Ok(lines.iter().filter_map(parsed).collect())
}

/// The name, the value and the minimal polynomial in a line `where a1 ~ 1.26 is a root of a1^3 - 2`.
pub(super) fn definition(line: &str) -> Option<[&str; 3]> {
    let (name, rest) = line.trim().strip_prefix("where ")?.split_once(['~', '≈'])?;
    rest.split_once(" is a root of ").map(|(value, minimal)| [name, value, minimal].map(str::trim))
}

/// Whether `text` is one line that no frame can be part of. Batches hold millions of these.
fn is_bare_line(text: &str) -> bool {
    // No branches, so that the loops vectorize. The `o` is in `roots`, `solve` and `factor`.
    let is_mark = |b: u8| (b == b'\\') | (b == b'`') | (b == b'o') | (b == b'>') | (b == b':') | (b == b'?');
    let is_special = |b: u8| !(b' '..b'\x7f').contains(&b) | (b'#'..=b'&').contains(&b) | is_mark(b);
    let bytes = text.as_bytes();
    let pairs = bytes.iter().zip(bytes.get(1..).unwrap_or_default());
    let starts_frame = |(&a, &b): (&u8, &u8)| {
        // A comment, or an index.
        (a == b'/') & (b == b'/') | ((a == b'/') | (a == b'(')) & (b == b'*') | (a == b']') & (b == b' ')
    };
    let start = bytes.trim_ascii_start().get(..6).unwrap_or_default();
    let word = start.iter().position(|&byte| byte == b' ').map(|end| &start[..end]);
    let may_be_numbered = matches!(word, Some([.., b')' | b'.'])) || text.starts_with("**");
    !may_be_numbered
        && !bytes.iter().fold(false, |found, &byte| found | is_special(byte))
        && (memchr::memchr3(b'/', b'(', b']', bytes).is_none()
            || !pairs.fold(false, |found, pair| found | starts_frame(pair)))
}
