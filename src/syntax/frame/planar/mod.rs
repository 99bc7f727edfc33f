//! Output in two dimensions: exponents printed on the line above, and fraction bars.

pub(super) mod stacked;
pub(super) mod transfer_call;

use super::line::{Framing, Line};
use super::table;
use crate::error::{Error, Result};
use crate::syntax::text::{has_repeat, is_digit, letter_runs};

/// No terminal is wider.
const WIDEST_DRAWING: usize = 2000;

/// Brings raised exponents down to their line, and refuses what cannot be brought down.
pub(super) fn flatten(lines: &mut Vec<Line>, framing: &Framing) -> Result<()> {
    for index in 0..lines.len().saturating_sub(1) {
        framing.poll(index)?;
        if let Some((line, column)) = drawing(&lines[index..]) {
            let error = Error::input(
                "this is two-dimensional output, with exponents and fractions on lines of their own",
            );
            let help = "print it on one line: `print(p)` in SymPy, `display2d: false` in Maxima, \
                        `lprint` in Maple, `InputForm` in Mathematica; `cancel` reads one stacked fraction";
            return Err(framing.refuse_at(error.help(help), line, column));
        }
        let [above, below] = &mut lines[index..index + 2] else { continue };
        if !may_be_exponents(&above.text)
            || !is_next(above, below)
            || table::is_row(below.trimmed())
            || table::is_frame(below.trimmed())
        {
            continue;
        }
        match lowered(&columns(&above.text), &columns(&below.text)) {
            Some(line) => {
                above.rewrite("");
                below.rewrite(line);
            }
            None if is_stray_exponents(&above.text, &below.text) => {
                let error = Error::input(
                    "these look like exponents for the line below, but they do not line up with it",
                );
                return Err(framing.refuse(error.help("write the exponents with `^`, as in `x^2`"), above));
            }
            None => {}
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

/// The line and the column of a fraction bar or a tall bracket in the second of `lines`.
fn drawing<'l, 'a>(lines: &'l [Line<'a>]) -> Option<(&'l Line<'a>, usize)> {
    let (above, line) = (&lines[0], &lines[1]);
    let is_drawn = |c: char| matches!(c, '─' | '⎛'..='⎭');
    if !line.text.is_ascii() && line.text.contains(is_drawn) && !table::starts_with_header(lines) {
        return Some((line, line.text.chars().position(is_drawn)?));
    }
    let below = lines
        .get(2)
        .filter(|below| is_next(above, line) && is_next(line, below) && line.text.contains('-'))?;
    if above.indent().max(below.indent()) == 0
        && !line.trimmed().starts_with("--")
        && !line.trimmed().starts_with("- ")
        || [above, below].iter().any(|each| each.text.len() > WIDEST_DRAWING)
    {
        return None;
    }
    // A bar of dashes has a numerator above it and a denominator below, and nothing else has.
    let (main, over, under) = (columns(&line.text), columns(&above.text), columns(&below.text));
    let is_filled = |row: &[char], column: usize| row.get(column).is_some_and(|c| c.is_alphanumeric());
    let is_clear =
        |row: &[char]| main.iter().zip(row).all(|(main, other)| *other == ' ' || matches!(main, '-' | ' '));
    let is_bar =
        |&column: &usize| main[column] == '-' && is_filled(&over, column) && is_filled(&under, column);
    let is_underline =
        main.iter().all(|c| matches!(c, '-' | ' ')) && letter_runs(&above.text).any(|word| word.len() > 2);
    (0..main.len())
        .find(is_bar)
        .filter(|_| is_clear(&over) && is_clear(&under) && !is_underline)
        .map(|column| (line, column))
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
    line.contains(char::is_alphabetic).then_some(line)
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
