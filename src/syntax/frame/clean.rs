//! From text as it was saved to text that the grammar reads.
//!
//! Comments and decoration become spaces, and typography becomes ASCII. Lines keep their
//! numbers and, but for a few rewritten ones, their columns, so errors point at the original.

use std::borrow::Cow;

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till};
use nom::character::complete::{alpha1, char, one_of};
use nom::combinator::{peek, recognize, verify};

use super::{planar, title, transcript};
use crate::error::{Error, Result};
use crate::limits;
use crate::note::{NoteKind, Notes};
use crate::syntax::grammar::token::{Lexed, matched};
use crate::syntax::source::{Line, Part, lines};

/// LaTeX commands that affect only the look.
const DECORATIONS: &[&str] = &[
    "left",
    "right",
    "big",
    "Big",
    "bigl",
    "bigr",
    "Bigl",
    "Bigr",
    "bigg",
    "Bigg",
    "biggl",
    "biggr",
    "quad",
    "qquad",
    "displaystyle",
    "textstyle",
    "bar",
    "hat",
    "tilde",
    "overline",
    "widetilde",
    "mathrm",
    "mathit",
    "mathbf",
    "text",
    "operatorname",
    "nonumber",
    "notag",
];

pub(crate) fn clean<'a>(part: &'a Part, wants_polynomial: bool, notes: &mut Notes) -> Result<Cow<'a, str>> {
    let text = &*part.text;
    let is_one_line = memchr::memchr2(b'\n', b'\r', text.as_bytes()).is_none();
    if is_one_line && is_plain(text) && !text.contains(['>', ':']) && !text.starts_with("(%") {
        return Ok(Cow::Borrowed(text));
    }
    if lines(text).nth(limits::LINES).is_some() {
        return Err(Error::limit(part.source.name, "20,000,000 lines"));
    }
    let mut comment_end = None;
    let mut lines: Vec<Line> = lines(text).map(|line| simplified(line, &mut comment_end)).collect();
    join_broken_lines(&mut lines);
    transcript::strip(&mut lines);
    title::strip(&mut lines, wants_polynomial)
        .into_iter()
        .for_each(|note| notes.add(NoteKind::Skipped, note));
    planar::flatten(&mut lines).map_err(|(error, place)| part.place(error, place))?;
    let is_unchanged = lines.iter().map(|line| line.len() + 1).sum::<usize>() == text.len() + 1
        && lines.iter().all(|line| matches!(line, Cow::Borrowed(_)))
        && memchr::memchr(b'\r', text.as_bytes()).is_none();
    Ok(if is_unchanged { Cow::Borrowed(text) } else { Cow::Owned(lines.join("\n")) })
}

/// Whether `simplified` has nothing to do. Written without branches, so that it vectorizes.
fn is_plain(line: &str) -> bool {
    let bytes = line.as_bytes();
    let is_special =
        |b: u8| !(b' '..b'\x7f').contains(&b) | (b'#'..=b'&').contains(&b) | (b == b'\\') | (b == b'?');
    let opens_comment =
        |(&a, &b): (&u8, &u8)| (a == b'/') & (b == b'/') | ((a == b'/') | (a == b'(')) & (b == b'*');
    !bytes.iter().fold(false, |found, &byte| found | is_special(byte))
        && !bytes
            .iter()
            .zip(bytes.get(1..).unwrap_or_default())
            .fold(false, |found, pair| found | opens_comment(pair))
}

/// `comment_end` is what will close a block comment that an earlier line opened.
fn simplified<'a>(line: &'a str, comment_end: &mut Option<&'static str>) -> Line<'a> {
    if comment_end.is_none() && is_plain(line) {
        return Cow::Borrowed(line);
    }
    let mut out = String::with_capacity(line.len());
    let mut rest = line;
    while let Some(character) = rest.chars().next() {
        let hidden = if let Some(end) = *comment_end {
            let length = rest.find(end).map(|at| at + end.len());
            *comment_end = comment_end.filter(|_| length.is_none());
            length.unwrap_or(rest.len())
        } else if rest.starts_with("(*") || rest.starts_with("/*") {
            *comment_end = Some(if character == '(' { "*)" } else { "*/" });
            2
        } else if starts_line_comment(&line[..line.len() - rest.len()], rest) {
            break;
        } else {
            matched(decoration, rest).map_or(0, |(_, found)| found.len())
        };
        if hidden > 0 {
            out.extend(rest[..hidden].chars().map(|_| ' '));
            rest = &rest[hidden..];
        } else {
            out.push(plain_character(character));
            rest = &rest[character.len_utf8()..];
        }
    }
    Cow::Owned(out)
}

/// `%` and `//` also spell Maxima's `%i`, PARI's `%1 =` and Julia's `1//3`.
fn starts_line_comment(before: &str, rest: &str) -> bool {
    let follows_space = || before.is_empty() || before.ends_with([' ', '\t', ';']);
    if let Some(after) = rest.strip_prefix('%') {
        let word = after.split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
        return follows_space()
            && !["i", "pi", "e"].contains(&word)
            && !word.starts_with(|c: char| c.is_ascii_digit());
    }
    if let Some(after) = rest.strip_prefix("//") {
        return follows_space()
            && !(after.trim_start().starts_with(|c: char| c.is_ascii_digit())
                && before.trim_end().ends_with(|c: char| c.is_ascii_digit()));
    }
    rest.starts_with('#') || rest.starts_with("\\\\ ") && before.trim().is_empty()
}

fn decoration(input: &str) -> Lexed<'_, &str> {
    let argument = || (char('{'), take_till(|c| c == '}'), char('}'));
    alt((
        tag("$"),
        tag("&"),
        recognize((tag("\u{1b}["), take_till(|c: char| c.is_ascii_alphabetic()), one_of("mK"))),
        recognize((tag("\\begin{array}"), argument())),
        recognize((alt((tag("\\begin"), tag("\\end"), tag("\\label"))), argument())),
        recognize((alt((tag("\\left"), tag("\\right"))), char('.'))),
        recognize((char('\\'), verify(alpha1, |name: &str| DECORATIONS.contains(&name)))),
        recognize((char('\\'), one_of(",;:! ()[]\\"))),
        recognize((char('\\'), peek(one_of("{}")))),
    ))
    .parse(input)
}

fn plain_character(character: char) -> char {
    match character {
        '\t' => '\t',
        '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{fe63}' => '-',
        '⋅' | '∙' | '•' | '×' | '\u{2062}' => '·',
        '∗' => '*',
        '÷' | '⁄' | '∕' => '/',
        'ˆ' => '^',
        '≈' => '=',
        '‘' | '’' => '\'',
        '“' | '”' => '"',
        'ⅈ' => 'I',
        '₀'..='₉' => char::from(b'0' + (character as u32 - '₀' as u32) as u8),
        // Full-width forms.
        '\u{ff01}'..='\u{ff5e}' => char::from((character as u32 - 0xfee0) as u8),
        '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{1a}' => ' ',
        _ if character.is_whitespace() => ' ',
        _ => character,
    }
}

/// Maple and Mathematica break a line anywhere with `\`, and MATLAB between tokens with `...`.
fn join_broken_lines(lines: &mut [Line]) {
    let is_broken = |line: &str| line.ends_with('\\') || line.trim_end().ends_with(" ...");
    let mut index = 0;
    while index < lines.len() {
        let first = index;
        while is_broken(&lines[first]) && index + 1 < lines.len() {
            index += 1;
            let next = std::mem::take(&mut lines[index]);
            if next.trim().is_empty() {
                continue;
            }
            let joined = lines[first].to_mut();
            joined.truncate(
                joined.strip_suffix('\\').unwrap_or_else(|| joined.trim_end().trim_end_matches('.')).len(),
            );
            joined.push_str(next.trim_start().trim_start_matches("> ").trim_start());
        }
        index += 1;
    }
}
