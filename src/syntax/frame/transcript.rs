//! What programs print around their answers: prompts, headers and reports.

use std::borrow::Cow;

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while1};
use nom::character::complete::{char, digit1, one_of, space0, space1};
use nom::combinator::{eof, opt, recognize};

use crate::syntax::grammar::token::{Lexed, matched};
use crate::syntax::source::Line;

/// Stands for the prompt on a line that the user typed.
pub(crate) const TYPED: char = '>';

pub(crate) fn strip(lines: &mut [Line]) {
    phc_solutions(lines);
    phc_count(lines);
    singular_factors(lines);
    let mut after_prompt = false;
    for line in lines {
        let text = line.trim();
        let continues_command = after_prompt && matched(continuation_prompt, text).is_some();
        after_prompt = continues_command;
        if continues_command || is_noise(text) {
            *line = Cow::default();
        } else if let Some((rest, _)) = matched(prompt, line.trim_start()) {
            let width = line.len() - rest.len();
            *line = Cow::Owned(format!("{TYPED:<width$}{rest}"));
            after_prompt = true;
        }
    }
}

fn prompt(input: &str) -> Lexed<'_, &str> {
    alt((
        alt((tag(">>>"), tag(">>"), tag(">"), tag("-->"), tag("? "), tag("julia>"), tag("sage:"))),
        recognize((tag("In"), space0, char('['), digit1, tag("]:"), opt(char('=')))),
        recognize((tag("(%i"), digit1, char(')'))),
        recognize((tag("octave"), opt((char(':'), digit1)), char('>'))),
        recognize((opt((char('('), digit1, char(':'), digit1, tag(") "))), tag("gp"), space0, char('>'))),
    ))
    .parse(input)
}

fn continuation_prompt(input: &str) -> Lexed<'_, &str> {
    recognize((tag("..."), opt(tag(".")), opt(char(':')), alt((space1, eof)))).parse(input)
}

/// `[3]:`, which Singular prints above each entry of a list.
fn list_index(input: &str) -> Lexed<'_, &str> {
    recognize((char('['), digit1, tag("]:"), eof)).parse(input)
}

/// Whether the trimmed line carries no value.
fn is_noise(line: &str) -> bool {
    let word = || take_while1(char::is_alphabetic);
    let header = alt((
        list_index,
        // Julia's `3-element Vector{Float64}:` and MATLAB's `3×1 single column vector`.
        recognize((digit1, tag("-element "))),
        recognize((digit1, one_of("·x"), digit1, space1, word(), one_of(" {"))),
        recognize((tag("Dict{"), take_till(|c| c == '}'), tag("} with"))),
        recognize((
            tag("(%o"),
            digit1,
            char(')'),
            space0,
            alt((tag("false"), tag("true"), tag("done"))),
            eof,
        )),
        alt((
            tag("```"),
            tag("rat: replaced"),
            tag("warning: "),
            tag("Warning: "),
            tag("sep="),
            tag("setring "),
        )),
    ));
    matched(header, line).is_some() || line.len() >= 3 && line.bytes().all(|byte| byte == b'=')
}

/// Singular's `factorize` lists the factors under `[1]:` and their multiplicities under `[2]:`.
fn singular_factors(lines: &mut [Line]) {
    let Some(second) = lines.iter().rposition(|line| line.trim() == "[2]:") else { return };
    let Some(counts) = (second + 1..lines.len()).find(|&index| !lines[index].trim().is_empty()) else {
        return;
    };
    let factors: Vec<usize> =
        (0..second).filter(|&index| lines[index].trim_start().starts_with("_[")).collect();
    let counts_line = lines[counts].to_string();
    let multiplicities: Vec<&str> = counts_line.split(',').map(str::trim).collect();
    if multiplicities.len() != factors.len()
        || multiplicities.iter().any(|count| count.parse::<u32>().is_err())
    {
        return;
    }
    lines[counts] = Cow::default();
    for (index, multiplicity) in factors.into_iter().zip(multiplicities) {
        if let Some((label, factor)) = lines[index].split_once('=') {
            lines[index] = Cow::Owned(format!("{label}=({factor})^{multiplicity}"));
        }
    }
}

/// A PHCpack system starts with the number of its polynomials, each of which ends in `;`.
fn phc_count(lines: &mut [Line]) {
    let Some(first) = lines.iter().position(|line| !line.trim().is_empty()) else { return };
    let count = matched((digit1, opt((space1, digit1)), eof), lines[first].trim());
    let Some(count) = count.and_then(|(_, (count, ..))| count.parse::<usize>().ok()) else { return };
    if count > 0 && lines.iter().filter(|line| line.trim_end().ends_with(';')).count() == count {
        lines[first] = Cow::default();
    }
}

/// Of a PHCpack report, keeps the first system as `p`, and the last solutions as `x = re + im*%i`.
fn phc_solutions(lines: &mut [Line]) {
    const START: &str = "the solution for t";
    let Some(first_solution) = lines.iter().position(|line| line.trim_start().starts_with(START)) else {
        return;
    };
    let last_list =
        lines.iter().rposition(|line| line.trim_start().starts_with("THE SOLUTIONS")).unwrap_or(0);
    let first = lines.iter().position(|line| !line.trim().is_empty()).unwrap_or(0);
    let has_system = lines[first].trim_start().starts_with(|c: char| c.is_ascii_digit());
    let system_end = lines[..first_solution].iter().position(|line| line.trim_end().ends_with(';'));
    let system_end = system_end.filter(|&end| has_system && end > first);
    if system_end.is_some() {
        lines[first] = Cow::Borrowed("p =");
    }
    let mut in_solution = false;
    for (index, line) in lines.iter_mut().enumerate().skip(system_end.map_or(0, |end| end + 1)) {
        let fields: Vec<&str> = line.split_whitespace().collect();
        let root = match fields[..] {
            [name, ":", real, imaginary] if in_solution => {
                Some(format!("{name} = {real} + ({imaginary})*%i"))
            }
            _ => None,
        };
        in_solution = index >= last_list && (root.is_some() || line.trim_start().starts_with(START));
        *line = root.map(Cow::Owned).unwrap_or_default();
    }
}
