//! Output in two dimensions: exponents printed on the line above, and fraction bars.

pub(super) mod transfer;

use std::mem::replace;
use std::ops::Range;

use super::line::{Framing, Line};
use super::table;
use crate::error::{Error, Result};
use crate::syntax::text::{has_repeat, is_digit, letter_runs};

/// No terminal is wider.
const WIDEST_DRAWING: usize = 2000;

/// Brings raised exponents and stacked fractions to their line, and refuses what cannot be brought there.
pub(super) fn flatten(lines: &mut Vec<Line>, framing: &Framing) -> Result<()> {
    for index in 0..lines.len().saturating_sub(1) {
        framing.poll(index)?;
        if let Some(column) = drawing(&lines[index..]).filter(|_| unstack(lines, index + 1).is_none()) {
            let error =
                Error::input("this is two-dimensional output, in which not all can be brought to one line");
            let help = "print it on one line: `print(p)` in SymPy, `display2d: false` in Maxima, \
                        `lprint` in Maple, `InputForm` in Mathematica";
            return Err(framing.refuse_at(error.help(help), &lines[index + 1], column));
        }
        // The exponents of a numerator are left for its bar.
        let is_over_bar = || index + 2 < lines.len() && drawing(&lines[index + 1..]).is_some();
        if !may_be_exponents(&lines[index].text) || is_over_bar() {
            continue;
        }
        let [above, below] = &mut lines[index..index + 2] else { continue };
        if !is_next(above, below) || table::is_row(below.trimmed()) || table::is_frame(below.trimmed()) {
            continue;
        }
        let line = lowered(&columns(&above.text), &columns(&below.text));
        if let Some(line) = line.filter(|line| line.contains(char::is_alphabetic)) {
            above.rewrite("");
            below.rewrite(line);
        } else if is_stray_exponents(&above.text, &below.text) {
            let error = Error::input("these look like exponents, but do not line up with the line below");
            return Err(framing.refuse(error.help("write the exponents with `^`, as in `x^2`"), above));
        }
    }
    lines.retain(|line| !line.is_blank());
    Ok(())
}

pub(super) fn may_be_exponents(line: &str) -> bool {
    line.bytes().all(|byte| b" \t-0123456789".contains(&byte)) && line.contains(is_digit)
}

fn is_next(above: &Line, below: &Line) -> bool {
    above.origin.row + 1 == below.origin.row
}

/// The column of a fraction bar or a tall bracket in the second of `lines`.
fn drawing(lines: &[Line]) -> Option<usize> {
    let (above, line) = (&lines[0], &lines[1]);
    let is_drawn = |c: char| matches!(c, '─' | '⎛'..='⎭');
    if !line.text.is_ascii() && line.text.contains(is_drawn) && !table::starts_with_header(lines) {
        return line.text.chars().position(is_drawn);
    }
    let below = lines.get(2).filter(|below| is_next(above, line) && is_next(line, below))?;
    let is_inset =
        above.indent().max(below.indent()) > 0 || matches!(line.trimmed().get(..2), Some("--" | "- "));
    if !line.text.contains('-') || !is_inset || above.text.len().max(below.text.len()) > WIDEST_DRAWING {
        return None;
    }
    // A bar of dashes has a numerator above it and a denominator below, and nothing else has.
    let (main, over, under) = (columns(&line.text), columns(&above.text), columns(&below.text));
    let is_clear =
        |row: &[char]| main.iter().zip(row).all(|(main, other)| *other == ' ' || matches!(main, '-' | ' '));
    let is_underline =
        main.iter().all(|c| matches!(c, '-' | ' ')) && letter_runs(&above.text).any(|word| word.len() > 2);
    let first = bars([&over, &main, &under]).next()?;
    (is_clear(&over) && is_clear(&under) && !is_underline).then_some(first.start)
}

/// The runs of dashes that have something both above and below them.
fn bars<'r>([over, main, under]: [&'r [char]; 3]) -> impl Iterator<Item = Range<usize>> + 'r {
    let runs = main.chunk_by(|a, b| a == b).scan(0, |end, run| Some(replace(end, *end + run.len())..*end));
    let is_filled = |row: &[char], run: &Range<usize>| {
        row.iter().take(run.end).skip(run.start).any(|c| c.is_alphanumeric())
    };
    runs.filter(move |run| main[run.start] == '-' && is_filled(over, run) && is_filled(under, run))
}

/// Writes each stacked fraction of the line at `index` as `((a)/(b))`, and blanks the lines that held its parts.
/// `None` if anything in those lines would be left over, or a denominator goes on below.
fn unstack(lines: &mut [Line], index: usize) -> Option<()> {
    let has_top = index > 1
        && may_be_exponents(&lines[index - 2].text)
        && is_next(&lines[index - 2], &lines[index - 1]);
    let is_deeper =
        lines.get(index + 2).is_some_and(|next| is_next(&lines[index + 1], next) && next.indent() > 0);
    lines.get(index + 1).filter(|_| !is_deeper && lines[index].text.is_ascii())?;
    let mut top = if has_top { columns(&lines[index - 2].text) } else { Vec::new() };
    let [mut over, mut main, mut under] = [index - 1, index, index + 1].map(|at| columns(&lines[at].text));
    for bar in bars([&over, &main, &under]).collect::<Vec<_>>().into_iter().rev() {
        let cut = |row: &mut Vec<char>| {
            row.resize(row.len().max(bar.end), ' ');
            row.drain(bar.clone()).collect::<Vec<char>>()
        };
        let (above, below) = (lowered(&cut(&mut top), &cut(&mut over))?, String::from_iter(cut(&mut under)));
        let fraction = format!("(({})/({}))", above.trim(), below.trim());
        over.splice(bar.start..bar.start, fraction.chars().map(|_| ' '));
        main.splice(bar, fraction.chars());
    }
    let line = lowered(&over, &main).filter(|_| top.iter().chain(&under).all(|c| *c == ' '))?;
    lines[index - 1 - usize::from(has_top)..=index + 1].iter_mut().for_each(|line| line.rewrite(""));
    lines[index].rewrite(line);
    Some(())
}

/// One character for each column, with tabs expanded.
fn columns(line: &str) -> Vec<char> {
    let mut columns = Vec::new();
    for character in line.chars() {
        match character {
            '\t' => columns.resize((columns.len() + 1).next_multiple_of(8), ' '),
            _ => columns.push(character),
        }
    }
    columns
}

/// `below` with the exponents put in, if each one stands over a gap just after its base.
fn lowered(above: &[char], below: &[char]) -> Option<String> {
    let at = |row: &[char], column: usize| row.get(column).copied().unwrap_or(' ');
    let mut line = String::new();
    for column in 0..above.len().max(below.len()) {
        if at(above, column) == ' ' {
            line.push(at(below, column));
            continue;
        }
        if at(below, column) != ' ' {
            return None;
        }
        if at(above, column.checked_sub(1)?) == ' ' {
            let base = line.trim_end_matches(is_digit);
            let is_name =
                base.ends_with(char::is_alphabetic) && !base.ends_with(['i', 'j']) || line.ends_with(')');
            if !is_name && !line.ends_with(" 10") {
                return None;
            }
            line.push('^');
        }
        line.push(above[column]);
    }
    Some(line)
}

/// Whether `above` looks like exponents for `below`, which has bases for them and no exponent of its own.
fn is_stray_exponents(above: &str, below: &str) -> bool {
    let bases =
        below.split([' ', '\t']).filter(|word| word.ends_with(char::is_alphabetic) || word.ends_with(')'));
    let repeats_a_base =
        || has_repeat(&bases.clone().filter(|word| word.len() == 1).take(100).collect::<Vec<_>>());
    let is_numpy =
        || below.trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '-') && below.contains(" x ");
    !above.contains('-')
        && !below.contains(['^', '*', '='])
        && (repeats_a_base() || is_numpy() || above.starts_with([' ', '\t']) && bases.count() > 0)
}
