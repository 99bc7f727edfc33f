//! The reports of Singular and PHCpack, which put one value in several places.

use nom::bytes::complete::tag;
use nom::character::complete::{char, space1};
use nom::combinator::opt;
use nom::sequence::{delimited, terminated};

use super::line::{Framing, Line};
use crate::error::{Error, Result};
use crate::note::NoteKind;
use crate::syntax::grammar::{digits, whole};
use crate::syntax::text::is_digit;

pub(super) fn strip(lines: &mut Vec<Line>, framing: &mut Framing) -> Result<()> {
    phc_solutions(lines, framing);
    phc_count(lines);
    singular_factors(lines, framing)?;
    lines.retain(|line| !line.is_blank() && list_index(line).is_none());
    Ok(())
}

/// `[3]:`, which Singular prints above each entry of a list.
fn list_index<'t>(line: &'t Line) -> Option<&'t str> {
    whole(delimited(char('['), digits, tag("]:")), line.trimmed())
}

/// Singular's `factorize` lists the factors under `[1]:` and their multiplicities under `[2]:`.
fn singular_factors(lines: &mut [Line], framing: &Framing) -> Result<()> {
    let Some(second) = lines.iter().rposition(|line| list_index(line) == Some("2")) else { return Ok(()) };
    let (above, [_, counts, ..]) = lines.split_at_mut(second) else { return Ok(()) };
    let factors: Vec<&mut Line> = above.iter_mut().filter(|line| line.trimmed().starts_with("_[")).collect();
    let multiplicities: Vec<&str> = counts.text.split(',').map(str::trim).collect();
    if factors.is_empty() || multiplicities.iter().any(|count| count.parse::<u32>().is_err()) {
        return Ok(());
    }
    if multiplicities.len() != factors.len() {
        let message =
            format!("there are {} factors, and {} multiplicities", factors.len(), multiplicities.len());
        return Err(framing.refuse(Error::input(message), counts));
    }
    for (line, multiplicity) in factors.into_iter().zip(multiplicities) {
        if let Some((label, factor)) = line.text.split_once('=') {
            line.rewrite(format!("{label}=({factor})^{multiplicity}"));
        }
    }
    counts.rewrite("");
    Ok(())
}

/// A PHCpack system starts with the number of its polynomials, each of which ends in `;`.
fn phc_count(lines: &mut [Line]) {
    let count =
        lines.first().and_then(|first| whole(terminated(digits, opt((space1, digits))), first.trimmed()));
    let is_end = |line: &&Line| line.trimmed().ends_with(';') && line.text.contains(char::is_alphabetic);
    if count.is_some_and(|count| count != "0" && count.parse() == Ok(lines.iter().filter(is_end).count())) {
        lines[0].rewrite("");
    }
}

/// Of a PHCpack report, keeps the first system as `p`, and the last solutions as `x = re + im*%i`.
fn phc_solutions(lines: &mut [Line], framing: &mut Framing) {
    let starts_solution = |line: &Line| line.trimmed().starts_with("the solution for t");
    let Some(first_solution) = lines.iter().position(starts_solution) else { return };
    framing.note(NoteKind::Skipped, || {
        "of the PHCpack report, read only the system and the last list of solutions".into()
    });
    let last_list = lines.iter().rposition(|line| line.trimmed().starts_with("THE SOLUTIONS")).unwrap_or(0);
    let has_system = lines[0].trimmed().starts_with(is_digit);
    let first_end = lines[..first_solution].iter().position(|line| line.trimmed().ends_with(';'));
    let system_end = first_end.filter(|&end| has_system && end > 0);
    if let Some(end) = system_end {
        let system: String = lines[1..=end].iter().map(Line::trimmed).collect();
        lines[0].rewrite(format!("p = {system}"));
    }
    let mut in_solution = false;
    for (index, line) in lines.iter_mut().enumerate().skip(system_end.is_some().into()) {
        let root = match line.text.split_whitespace().collect::<Vec<_>>()[..] {
            [name, ":", real, imaginary] if in_solution => {
                Some(format!("{name} = {real} + ({imaginary})*%i"))
            }
            _ => None,
        };
        in_solution = index >= last_list && (root.is_some() || starts_solution(line));
        line.rewrite(root.unwrap_or_default());
    }
}
