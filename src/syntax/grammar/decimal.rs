//! A number with what may follow its digits: a repeating block, or the radius of a ball.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::character::complete::{char, satisfy};
use nom::combinator::{opt, verify};
use nom::multi::many0;
use nom::sequence::{delimited, preceded, terminated};

use super::numeral::{Numeral, numeral};
use super::parse::{Parsed, any_digits, any_of, digit, digits, pad, refusal};
use super::state::Grammar;
use crate::error::{Error, abridged};
use crate::note::NoteKind;
use crate::number::Literal;

/// Brackets after more decimals than this are as likely to hold an uncertainty, as in `6.674(15)`.
const DECIMALS_BEFORE_PERIOD: usize = 2;
/// The longest repeating block that is looked for before `...`. The bound keeps a long number linear.
const LONGEST_PERIOD: usize = 100;

pub(super) fn number<'a>(grammar: &Grammar<'a>, input: &'a str) -> Parsed<'a, Literal> {
    let (rest, numeral) = numeral(input, grammar.mode.lettered.get())?;
    let refuse = |error: Error| grammar.refuse(error, input);
    if numeral.whole == "0"
        && numeral.fraction.is_none()
        && (char::<_, ()>('x'), satisfy(|c| c.is_ascii_hexdigit())).parse(rest).is_ok()
    {
        return Err(refuse(Error::input("this looks like a hexadecimal number").help("write it in decimal")));
    }
    let decimals = numeral.fraction.filter(|_| !numeral.has_exponent());
    let Some((rest, (period, is_certain))) = decimals.and_then(|decimals| period(rest, decimals).ok()) else {
        return Ok((rest, grammar.literal(numeral, input).map_err(refusal)?));
    };
    let written = abridged(&input[..input.len() - rest.len()], 30);
    if written.ends_with(')') && decimals.is_some_and(|decimals| decimals.len() > DECIMALS_BEFORE_PERIOD) {
        let error =
            Error::input(format!("`{written}` may be a repeating decimal, or a number with its uncertainty"));
        return Err(refuse(error.help(
            "write a fraction or `\\overline{...}` for the first, and leave out the bracket for the second",
        )));
    }
    grammar.interpret();
    if period.is_empty() {
        grammar.note(NoteKind::Rounded, || {
            format!("`{written}` is cut short, and only the digits shown were read")
        });
        return Ok((rest, Numeral { mark: "?", ..numeral }.literal().map_err(refuse)?));
    }
    let value = numeral.repeating(&period).map_err(refuse)?;
    if !is_certain {
        grammar.note(NoteKind::Assumed, || {
            format!("read `{written}` as the repeating decimal {}", abridged(&value.to_string(), 30))
        });
    }
    Ok((rest, value))
}

/// The digits that repeat after `decimals`, and whether the notation can mean nothing else.
/// There are none after dots that only cut the number short.
fn period<'a>(input: &'a str, decimals: &str) -> Parsed<'a, (String, bool)> {
    let argument = || preceded(pad, alt((delimited(char('{'), digits, char('}')), digit)));
    let dotted = || preceded(tag("\\dot"), argument());
    let last = &decimals[decimals.len().saturating_sub(1)..];
    let overlined = preceded(char('\u{305}'), many0(terminated(digit, char('\u{305}'))));
    alt((
        preceded(any_of(&["\\overline", "\\bar"]), argument()).map(|period: &str| (period.into(), true)),
        (dotted(), opt((any_digits, dotted()))).map(|(first, more)| {
            (more.map_or(first.into(), |(inner, end)| [first, inner, end].concat()), true)
        }),
        // The first digit under the line is already among the decimals.
        overlined.map(|later| (String::from_iter(later) + last, true)),
        alt((delimited(char('('), digits, char(')')), delimited(char('['), digits, char(']'))))
            .map(|period: &str| (period.into(), false)),
        verify(any_of(&["...", "…"]), |_: &str| !decimals.is_empty())
            .map(|_| (repeated_end(decimals).into(), false)),
    ))
    .parse(input)
}

/// The shortest block that ends `decimals` three times over, or that makes up all of four or more decimals.
/// Empty if there is none, as for `2.44` and `2.718281828`.
fn repeated_end(decimals: &str) -> &str {
    let repeats = |block: &&str| {
        let run = decimals.len() - decimals.trim_end_matches(block).len();
        run >= 3 * block.len() || run >= 4.max(2 * block.len()) && run == decimals.len()
    };
    (1..=(decimals.len() / 2).min(LONGEST_PERIOD))
        .map(|length| &decimals[decimals.len() - length..])
        .find(repeats)
        .unwrap_or("")
}

/// A midpoint and a radius, as Arb prints them: `[-0.666 +/- 3.34e-4]`. The radius limits the digits.
pub(super) fn ball<'a>(grammar: &Grammar<'a>, input: &'a str) -> Parsed<'a, Literal> {
    let numeral = |input| numeral(input, false);
    let (rest, (sign, midpoint, _, _, _, radius)) = delimited(
        (char('['), pad),
        (opt(char('-')), opt(numeral), pad, tag("+/-"), pad, numeral),
        (pad, char(']')),
    )
    .parse(input)?;
    let read = |numeral: Numeral| numeral.literal().map_err(|error| grammar.refuse(error, input));
    let (mut midpoint, radius) = (midpoint.map(read).transpose()?.unwrap_or_default(), read(radius)?);
    if !radius.is_zero() {
        midpoint = midpoint.known_within(&radius);
    }
    grammar.note(NoteKind::Rounded, || {
        "read each ball as its midpoint, with the digits that its radius leaves".into()
    });
    Ok((rest, midpoint.negated_if(sign.is_some())))
}
