//! The result type that every rule shares, and the scanners for spaces, digits and brackets.

use nom::Parser;
use nom::error::{ErrorKind, ParseError};

use crate::error::Error;
use crate::number::digit_run;
use crate::syntax::text::is_digit;

/// The error of a rule: `None` if the rule does not apply, so that another may be tried, or else why the
/// input is refused.
#[derive(Debug)]
pub(crate) struct Miss(pub(crate) Option<Error>);

pub(crate) type Checked<T> = Result<T, nom::Err<Miss>>;
pub(crate) type Parsed<'a, T> = Checked<(&'a str, T)>;

impl ParseError<&str> for Miss {
    #[inline]
    fn from_error_kind(_: &str, _: ErrorKind) -> Self {
        Self(None)
    }

    #[inline]
    fn append(_: &str, _: ErrorKind, other: Self) -> Self {
        other
    }
}

#[inline]
pub(super) fn miss<'a, T>() -> Parsed<'a, T> {
    Err(nom::Err::Error(Miss(None)))
}

pub(super) fn refusal(error: Error) -> nom::Err<Miss> {
    nom::Err::Failure(Miss(Some(error)))
}

/// A rule that needs no state.
pub(crate) trait Lexeme<'a, T>: Parser<&'a str, Output = T, Error = Miss> {}
impl<'a, T, P: Parser<&'a str, Output = T, Error = Miss>> Lexeme<'a, T> for P {}

/// What is left of `input` and what `rule` found, if it applies.
#[inline]
pub(crate) fn matched<'a, T>(mut rule: impl Lexeme<'a, T>, input: &'a str) -> Option<(&'a str, T)> {
    rule.parse(input).ok()
}

/// What `rule` finds, if it accounts for all of `input`.
pub(crate) fn whole<'a, T>(rule: impl Lexeme<'a, T>, input: &'a str) -> Option<T> {
    matched(rule, input).and_then(|(rest, found)| rest.is_empty().then_some(found))
}

/// The bytes at the start of `input` that pass `test`. nom's parsers decode characters, which is wasted on
/// the spaces between terms.
#[inline]
fn bytes_while(input: &str, test: impl Fn(&u8) -> bool) -> Parsed<'_, &str> {
    let (found, rest) = input.split_at(input.bytes().take_while(test).count());
    Ok((rest, found))
}

/// Any spaces and line breaks.
#[inline]
pub(super) fn gap(input: &str) -> Parsed<'_, &str> {
    bytes_while(input, u8::is_ascii_whitespace)
}

/// Any spaces within a line.
pub(crate) fn pad(input: &str) -> Parsed<'_, &str> {
    bytes_while(input, |byte| matches!(byte, b' ' | b'\t'))
}

/// Any digits, or none.
#[inline]
pub(super) fn any_digits(input: &str) -> Parsed<'_, &str> {
    let (found, rest) = input.split_at(digit_run(input.as_bytes()));
    Ok((rest, found))
}

#[inline]
pub(crate) fn digits(input: &str) -> Parsed<'_, &str> {
    any_digits(input).and_then(|(rest, found)| if found.is_empty() { miss() } else { Ok((rest, found)) })
}

/// One digit, which is all that TeX takes for an argument without braces.
pub(super) fn digit(input: &str) -> Parsed<'_, &str> {
    if input.starts_with(is_digit) { Ok((&input[1..], &input[..1])) } else { miss() }
}

/// The first of `texts` that `input` starts with.
pub(crate) fn any_of<'a>(texts: &'static [&'static str]) -> impl Fn(&'a str) -> Parsed<'a, &'a str> {
    move |input| {
        let found = texts.iter().find(|text| input.starts_with(**text));
        found.map_or_else(miss, |text| Ok((&input[text.len()..], &input[..text.len()])))
    }
}

/// Splits `text` before the first of `ends` that is outside all brackets, or before a bracket that closes none in `text`.
pub(crate) fn split_outside_brackets<'a>(text: &'a str, ends: &str) -> (&'a str, &'a str) {
    let mut depth = 0;
    let is_end = |character: char| {
        depth += depth_change(character);
        depth < 0 || depth == 0 && ends.contains(character)
    };
    text.split_at(text.find(is_end).unwrap_or(text.len()))
}

/// 1 for an opening bracket, -1 for a closing one, and otherwise 0.
pub(crate) fn depth_change(character: char) -> i32 {
    match character {
        '(' | '[' | '{' => 1,
        ')' | ']' | '}' => -1,
        _ => 0,
    }
}

/// How many more brackets `text` opens than it closes.
pub(crate) fn open_brackets(text: &[u8]) -> isize {
    memchr::memchr3_iter(b'(', b'[', b'{', text).count() as isize
        - memchr::memchr3_iter(b')', b']', b'}', text).count() as isize
}

pub(super) fn closing(open: char) -> char {
    match open {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}
