//! Output in two dimensions: exponents printed on the line above, and fraction bars.

use std::borrow::Cow;

use crate::error::Error;
use crate::syntax::source::Line;

/// An error, with its line and column from 0.
type Placed = (Error, (usize, usize));

/// Brings raised exponents down to their line, and refuses what cannot be brought down.
pub(crate) fn flatten(lines: &mut [Line]) -> Result<(), Placed> {
    if lines.iter().filter(|line| !line.trim().is_empty()).nth(1).is_none() {
        return Ok(());
    }
    for index in 0..lines.len() {
        if let Some(column) = drawing(lines, index) {
            let error = Error::input(
                "this is two-dimensional output, with exponents and fractions on lines of their own",
            );
            let help = "print it on one line: `print(p)` in SymPy, `display2d: false` in Maxima, \
                        `lprint` in Maple, `InputForm` in Mathematica";
            return Err((error.help(help), (index, column)));
        }
        let Some([above, below]) = lines.get_mut(index..index + 2) else { continue };
        if above.trim().is_empty() || !above.bytes().all(|byte| b" \t-0123456789".contains(&byte)) {
            continue;
        }
        match lowered(&columns(above), &columns(below)) {
            Some(line) => (*above, *below) = (Cow::default(), Cow::Owned(line)),
            None if is_stray_exponents(above, below) => {
                let error = Error::input(
                    "these look like exponents for the line below, but they do not line up with it",
                );
                let column = above.len() - above.trim_start().len();
                return Err((error.help("write the exponents with `^`, as in `x^2`"), (index, column)));
            }
            None => {}
        }
    }
    Ok(())
}

/// The column of a fraction bar or a tall bracket.
fn drawing(lines: &[Line], index: usize) -> Option<usize> {
    let line = &lines[index];
    let drawn = || line.chars().position(|c| matches!(c, '─' | '⎛'..='⎭'));
    if let Some(column) = (!line.is_ascii()).then(drawn).flatten() {
        return Some(column);
    }
    // A bar of dashes has a numerator above it and a denominator below, in lines with little else.
    let (above, below) = (lines.get(index.checked_sub(1)?)?, lines.get(index + 1)?);
    if !(above.starts_with([' ', '\t']) || below.starts_with([' ', '\t'])) || !line.contains('-') {
        return None;
    }
    let (line, above, below) = (columns(line), columns(above), columns(below));
    let is_filled = |row: &[char], column: usize| row.get(column).is_some_and(|c| c.is_alphanumeric());
    let is_alone = |column: usize| {
        let mut others =
            line.iter().zip(&below).filter(|(main, under)| **under != ' ' && !matches!(main, '-' | ' '));
        is_filled(&above, column) && is_filled(&below, column) && others.next().is_none()
    };
    (0..line.len())
        .find(|&column| line[column] == '-' && is_alone(column))
        .filter(|_| line.iter().any(|c| c.is_alphabetic()))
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
            let base = line.trim_end_matches(|c: char| c.is_ascii_digit());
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

/// Whole numbers above a line that has gaps where their bases would be, and no exponent of its own.
fn is_stray_exponents(above: &str, below: &str) -> bool {
    let bases =
        below.split([' ', '\t']).filter(|word| word.ends_with(char::is_alphabetic) || word.ends_with(')'));
    let repeats_a_base = || {
        let bases: Vec<&str> = bases.clone().filter(|word| word.len() == 1).take(100).collect();
        (1..bases.len()).any(|index| bases[..index].contains(&bases[index]))
    };
    let is_numpy =
        || below.trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '-') && below.contains(" x ");
    !above.contains('-')
        && !below.contains(['^', '*', '='])
        && (repeats_a_base() || is_numpy() || above.starts_with([' ', '\t']) && bases.count() > 0)
}
