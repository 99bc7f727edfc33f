//! The marks of a list as people write it: `1)`, `2.`, `-`, and Markdown's emphasis around the items.
//! The number of an exercise or an equation comes off here too.

use nom::Parser;
use nom::branch::alt;
use nom::character::complete::{alphanumeric1, char, one_of, space1};
use nom::combinator::{opt, recognize, verify};
use nom::sequence::{delimited, terminated};

use super::line::{Framing, Line, Wanted};
use super::table::is_row;
use crate::error::{Error, Result};
use crate::syntax::grammar::{digits, label, matched};
use crate::syntax::text::{ends_in_operator, is_digit, offset_in};

pub(super) fn strip(lines: &mut [Line], framing: &mut Framing) -> Result<()> {
    for (index, line) in lines.iter_mut().enumerate() {
        framing.poll(index)?;
        strip_emphasis(line);
    }
    let mut start = 0;
    while start < lines.len() {
        framing.poll(start)?;
        let (items, is_list) = match numbered(&lines[start..], framing) {
            items if items.len() > 1 => (items, true),
            _ => bulleted(lines, start, framing),
        };
        for (line, &length) in lines[start..].iter_mut().zip(&items).filter(|_| is_list) {
            line.keep_last(length);
            line.text.to_mut().push(';');
        }
        start += items.len().max(1);
    }
    // The polynomial is on the first line, or on the second below a title.
    let has_title = lines.first().is_some_and(|first| !first.text.contains(['^', '²', '*', '[', '=']));
    let count = if framing.wanted == Wanted::Polynomial { 1 + usize::from(has_title) } else { 0 };
    lines.iter_mut().take(count).try_for_each(|line| {
        strip_equation_number(line, framing);
        strip_exercise_number(line, framing)
    })
}

/// `(12)` or `(2.1)` at the end of the polynomial, after a wide gap. The grammar refuses less certain cases.
fn strip_equation_number(line: &mut Line, framing: &mut Framing) {
    let end = line.trimmed().strip_suffix(')').and_then(|text| text.rsplit_once('('));
    let (before, number) = end.unwrap_or_default();
    let formula = ["\\quad", "\\qquad", "\\eqno"].iter().find_map(|gap| before.trim_end().strip_suffix(gap));
    let formula = formula.or(before.strip_suffix("   ")).or(before.strip_suffix('\t')).unwrap_or_default();
    let formula = formula.trim_end_matches([' ', '\t', ',']);
    let is_number = number.split('.').all(|part| (1..=3).contains(&part.len()) && part.chars().all(is_digit));
    if is_number && formula.contains(char::is_alphabetic) && !ends_in_operator(formula) {
        let end = offset_in(&line.text, formula) + formula.len();
        framing.skip("number of the equation", &format!("({number})"));
        line.rewrite(line.text[..end].to_string());
    }
}

/// Blanks the marks of `**bold**` and `` `code` ``. Unlike a power or a precision mark, they open after no
/// value.
fn strip_emphasis(line: &mut Line) {
    if memchr::memchr2(b'*', b'`', line.text.as_bytes()).is_none() {
        return;
    }
    for mark in ["**", "`"] {
        let mut from = 0;
        let finder = memchr::memmem::Finder::new(mark);
        while let Some(open) = finder.find(&line.text.as_bytes()[from..]).map(|at| from + at) {
            from = open + mark.len();
            let (before, inside) = (&line.text[..open], &line.text[from..]);
            let follows_value = || before.trim_end().ends_with(|c: char| c.is_alphanumeric() || c == ')');
            let may_open = before.is_empty() || before.ends_with(' ') && (mark == "`" || !follows_value());
            if !may_open || inside.starts_with([' ', '`', '*']) {
                continue;
            }
            let is_end = |&(at, _): &(usize, &str)| {
                !inside[at + mark.len()..].starts_with(|c: char| c.is_alphanumeric() || c == '(')
            };
            let Some((length, _)) = inside.match_indices(mark).find(is_end) else { break };
            for at in [open, from + length] {
                line.text.to_mut().replace_range(at..at + mark.len(), &"  "[..mark.len()]);
            }
        }
    }
}

/// For a numbered line: the number, its punctuation, and the length of the item after them.
fn number(line: &Line) -> Option<(usize, char, usize)> {
    let round = delimited(char('('), digits, char(')')).map(|number| (number, '('));
    let square = delimited(char('['), digits, (char(']'), char(':'))).map(|number| (number, '['));
    let marked = terminated(alt(((digits, one_of(".):")), round, square)), space1);
    let (item, (number, mark)) = matched(marked, line.text.trim_ascii_start())?;
    // `1. + 2. I` is how Mathematica writes a sum.
    let is_value = mark == '.' && (item.starts_with("+ ") || item.starts_with("- ") || item.starts_with('*'));
    (!item.is_empty() && !is_value).then_some((number.parse().ok()?, mark, item.len()))
}

/// The length of each item, in lines that are numbered in order from 0 or 1.
fn numbered(lines: &[Line], framing: &mut Framing) -> Vec<usize> {
    let (first, mark, _) = number(&lines[0]).filter(|found| found.0 <= 1).unwrap_or_default();
    let item = |(line, next): (&Line, usize)| {
        number(line).filter(|found| (found.0, found.1) == (next, mark)).map(|found| found.2)
    };
    let items: Vec<usize> = lines.iter().zip(first..).map_while(item).collect();
    if items.len() > 1 && ".:".contains(mark) {
        framing.assume(format_args!("took `{first}{mark}`, `{}{mark}` for the numbers of a list", first + 1));
    }
    items
}

/// The length of each item in lines that start with `- `, `* ` or `+ `, and whether those marks are bullets
/// and not operators.
fn bulleted(lines: &[Line], start: usize, framing: &mut Framing) -> (Vec<usize>, bool) {
    let mark = ["- ", "* ", "+ "].into_iter().find(|mark| lines[start].trimmed().starts_with(mark));
    let Some(mark) = mark else { return (Vec::new(), false) };
    let items: Vec<&str> =
        lines[start..].iter().map_while(|line| line.text.trim_ascii_start().strip_prefix(mark)).collect();
    let is_plainly_item = |item: &&str| {
        let own = item.trim_start();
        // A dash with no value right after it is the bar of a fraction.
        let is_signed = matches!(own.as_bytes(), [b'-', next, ..] if !b"- ".contains(next));
        is_signed || own.starts_with('$') || item.starts_with("\\(") || matched(label, own).is_some()
    };
    let is_heading = |above: &Line| above.trimmed().ends_with(':');
    let is_headed = lines[..start].last().map_or(framing.wanted != Wanted::Values, is_heading);
    let is_whole =
        items.len() > 1 && !lines.get(start + items.len()).is_some_and(|next| is_row(next.trimmed()));
    // PHCpack prints a term on each line, and `;` after the last.
    let are_terms = || !items[0].trim_end().ends_with(';') && lines[lines.len() - 1].trimmed().ends_with(';');
    let is_list = items.iter().all(is_plainly_item)
        || is_headed && is_whole && (start > 0 || framing.wanted == Wanted::Approximations) && !are_terms();
    if is_list && mark == "- " && !items.iter().any(is_plainly_item) {
        framing.assume("took the `-` that starts each line for a bullet; a minus sign has no space after it");
    }
    (items.into_iter().map(str::len).collect(), is_list)
}

/// `3)`, `(a)` or `12.` before the polynomial.
fn strip_exercise_number(line: &mut Line, framing: &mut Framing) -> Result<()> {
    let is_count = |name: &str| name.len() <= 3 && name.chars().all(|c| is_digit(c) || "iv".contains(c));
    let name = || verify(alphanumeric1, |name: &str| name.len() == 1 || is_count(name));
    let bracketed = recognize((opt(char('(')), name(), char(')')));
    let mark = bracketed.or(recognize((verify(digits, is_count), char('.'))));
    let Some((rest, mark)) = matched(terminated(mark, space1), line.text.trim_ascii_start()) else {
        return Ok(());
    };
    if !rest.starts_with(|c: char| c.is_alphanumeric() || "($\\".contains(c)) || is_row(line.trimmed()) {
        return Ok(());
    }
    if mark.starts_with('(') {
        let error = Error::input(format!("`{mark}` may be the number of an exercise, or a factor"));
        return Err(framing.refuse(error.help("remove it, or put `*` after it"), line));
    }
    let starts_anew = rest.starts_with(|c: char| c.is_ascii_digit() || "$\\".contains(c));
    if mark.ends_with(')') || starts_anew || matched(label, rest).is_some() {
        framing.skip("number of the exercise", mark);
        line.keep_last(rest.len());
    } else if !rest.trim_end().trim_end_matches('.').contains('.') {
        framing.assume(format_args!("read `{mark}` as a coefficient, not as the number of an exercise"));
    }
    line.origin.is_rewritten = true;
    Ok(())
}
