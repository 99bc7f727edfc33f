//! A byte scanner for terms like `-3/7*x^2*y`, of which a long polynomial is made.
//!
//! It builds no nodes, and leaves anything unusual to the general rules, against which it is tested.

use crate::number::Int;
use crate::syntax::grammar::name::unit;
use crate::syntax::grammar::numeral::{numeral, short_literal};
use crate::syntax::grammar::parse::{Checked, refusal};
use crate::syntax::grammar::state::{Cost, Grammar};
use crate::syntax::grammar::tree::Sum;

/// Exponents of more digits may pass the limit.
const EXPONENT_DIGITS: usize = 9;

/// The text after what was read, or `None` if the scanner gives up.
type Scanned<'a> = Checked<Option<&'a str>>;

/// Adds the next term to `sum`. If the scanner gives up, `sum` and the product style are left as they were.
#[inline]
pub(super) fn plain_term<'a>(
    grammar: &Grammar<'a>,
    input: &'a str,
    is_negated: bool,
    sum: &mut Sum,
) -> Scanned<'a> {
    let (terms, powers, style) = (sum.plain.len(), sum.powers.len(), grammar.style.get());
    let ends_term = |rest: &&str| {
        matches!(
            rest.trim_ascii_start().as_bytes(),
            [] | [b'+' | b'-' | b')' | b']' | b'}' | b',' | b';', ..]
        )
    };
    let rest = factors(grammar, input, is_negated, sum)?.filter(ends_term);
    if rest.is_some() {
        sum.plain[terms].1 = sum.powers.len();
    } else {
        sum.plain.truncate(terms);
        sum.powers.truncate(powers);
        grammar.style.set(style);
    }
    Ok(rest)
}

#[inline]
fn factors<'a>(grammar: &Grammar<'a>, input: &'a str, is_negated: bool, sum: &mut Sum) -> Scanned<'a> {
    let term = sum.plain.len();
    let mut rest = match coefficient(grammar, input, is_negated, sum)? {
        Some(_) if input.starts_with("0x") => None,
        Some(rest) => Some(rest),
        None => power(grammar, input, sum)?,
    };
    while let Some(here) = rest {
        let next = here.trim_ascii_start();
        rest = match next.as_bytes() {
            [b'*', ..] => {
                grammar.restyle(|style| style.has_star = true);
                power(grammar, next[1..].trim_ascii_start(), sum)?
            }
            [b'/', b'1'..=b'9', ..]
                if sum.plain[term].0.digits == 0 && sum.plain[term].0.divisor().is_none() =>
            {
                let divisor = numeral(&next[1..], grammar.mode.lettered.get())
                    .ok()
                    .and_then(|(rest, numeral)| Some((rest, numeral.literal().ok()?)));
                // A name right after a divisor, as in `6x^2/3x`, is left to `product`, which records the
                // ambiguity.
                let is_plain = |rest: &str| !rest.trim_ascii_start().starts_with(char::is_alphabetic);
                let Some((rest, divisor)) =
                    divisor.filter(|(rest, divisor)| divisor.digits == 0 && is_plain(rest))
                else {
                    return Ok(None);
                };
                sum.plain[term].0.divide_by(divisor.mantissa);
                Some(rest)
            }
            // After a space, a longer name may be a word such as `or`.
            [_, b'a'..=b'z' | b'A'..=b'Z', ..]
                if next.len() < here.len() && next.as_bytes()[0].is_ascii_alphabetic() =>
            {
                None
            }
            [b'a'..=b'z' | b'A'..=b'Z', ..] if !grammar.is_spaced() => {
                grammar.restyle(|style| {
                    style.has_implicit_product = style.has_implicit_product || unit(next).is_err()
                });
                power(grammar, next, sum)?
            }
            _ => break,
        };
    }
    Ok(rest)
}

/// Starts a term of `sum` with the number that `input` starts with, or else with one.
#[inline(always)]
fn coefficient<'a>(grammar: &Grammar<'a>, input: &'a str, is_negated: bool, sum: &mut Sum) -> Scanned<'a> {
    if let Some((rest, literal)) = short_literal(input, is_negated) {
        sum.plain.push((literal, 0));
        return Ok(Some(rest));
    }
    let found = numeral(input, grammar.mode.lettered.get()).ok();
    let literal =
        found.map_or(Ok(Int::ONE.into()), |(_, numeral)| grammar.literal(numeral, input)).map_err(refusal)?;
    sum.plain.push((literal.negated_if(is_negated), 0));
    Ok(found.map(|(rest, _)| rest))
}

/// An ASCII name with a short exponent.
#[inline]
fn power<'a>(grammar: &Grammar<'a>, input: &'a str, sum: &mut Sum) -> Scanned<'a> {
    let bytes = input.as_bytes();
    if !bytes.first().is_some_and(u8::is_ascii_alphabetic) {
        return Ok(None);
    }
    let length = bytes.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    let (operator, close): (usize, &[u8]) = match bytes[length..] {
        [b'^', b'{', ..] => (2, b"}"),
        [b'^', ..] => (1, b""),
        [b'*', b'*', ..] => {
            grammar.restyle(|style| style.has_star = true);
            (2, b"")
        }
        [b'(' | b'[' | b'{' | b'.' | b'_' | 0x80..=0xff, ..] => return Ok(None),
        _ => (0, b""),
    };
    let after = &bytes[length + operator..];
    let (digits, after) = after.split_at(after.iter().take_while(|byte| byte.is_ascii_digit()).count());
    if operator > 0
        && !((1..=EXPONENT_DIGITS).contains(&digits.len())
            && close.first().is_none_or(|close| after.first() == Some(close)))
    {
        return Ok(None);
    }
    let exponent =
        if operator == 0 { 1 } else { digits.iter().fold(0, |n, digit| n * 10 + u32::from(digit - b'0')) };
    sum.powers.push((grammar.intern_ascii(&input[..length])?, exponent));
    grammar.charge(Cost::Power, input)?;
    Ok(Some(&input[input.len() - after.len() + close.len()..]))
}
