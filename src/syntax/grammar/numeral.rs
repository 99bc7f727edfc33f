//! The digits of one number, and the cells of a row. Frames use these rules too.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::{char, one_of, satisfy};
use nom::combinator::{not, opt, peek, recognize, value, verify};
use nom::sequence::{preceded, terminated};

use super::name::unit;
use super::parse::{Parsed, any_digits, any_of, digits, miss, pad};
use crate::error::Result;
use crate::limits;
use crate::number::{Fraction, Int, Literal, WORD_DIGITS, append_digits, digit_run};
use crate::poly::SizeBound;

/// The parts of a number without its sign.
#[derive(Clone, Copy)]
pub(crate) struct Numeral<'a> {
    pub(super) whole: &'a str,
    pub(super) fraction: Option<&'a str>,
    /// What is said of its digits: Sage's `?`, or Mathematica's `` `20 `` and ``` ``20 ```.
    pub(super) mark: &'a str,
    /// The letter, and the signed digits.
    pub(super) exponent: Option<(char, &'a str)>,
}

/// With `lettered`, exponents are read after every letter that some program uses, as in `1.5b0` and `1.5D-12`.
#[inline]
pub(crate) fn numeral(input: &str, lettered: bool) -> Parsed<'_, Numeral<'_>> {
    let (rest, (whole, fraction)) = (any_digits, opt(preceded(char('.'), any_digits))).parse(input)?;
    let mantissa = Numeral { whole, fraction, mark: "", exponent: None };
    if whole.is_empty() && fraction.is_none_or(str::is_empty) {
        return miss();
    }
    if may_be_suffix(rest.as_bytes()) { suffix(rest, mantissa, lettered) } else { Ok((rest, mantissa)) }
}

#[inline]
fn may_be_suffix(text: &[u8]) -> bool {
    matches!(
        text,
        [b'*', b'^', ..]
            | [b' ', b'E', ..]
            | [b'e' | b'E' | b'b' | b'f' | b'd' | b'D' | b'Q' | b'`' | b'?', ..]
    )
}

/// What follows the mantissa: Mathematica's precision mark, Sage's `?`, and an exponent.
fn suffix<'a>(input: &'a str, mantissa: Numeral<'a>, lettered: bool) -> Parsed<'a, Numeral<'a>> {
    let signed = |signs: &'static str| recognize((opt(one_of(signs)), digits));
    let precision = (char('`'), opt((char('`'), opt(char('-')))), any_digits, opt((char('.'), any_digits)));
    let other_letter = alt((
        (preceded(char(' '), char('E')), signed("-")),
        (one_of("dDQ"), signed("+-")),
        (one_of("bf"), signed("-")),
    ));
    // Nobody writes the coefficient 1, so `1d-3` is a number where `5d-3` is a difference.
    let may_be_lettered =
        mantissa.fraction.is_some() || mantissa.whole == "1" && input.starts_with(['d', 'D']);
    // In `2.25 E1^2` and `1.5b2x`, the letter and the digits are a name, and `1.2D+1.6L` is a sum.
    let goes_on = alt((any_of(&["^", "**", "."]), recognize(superscript)));
    let variable = peek(opt(preceded(not(unit), satisfy(char::is_alphabetic))));
    let is_exponent = |&((letter, power), variable): &((char, &str), Option<char>)| {
        // Fortran prints a capital, a sign and two digits or more.
        let is_fortran = "DQ".contains(letter) && power.len() > 2 && power.starts_with(['+', '-']);
        may_be_lettered && (is_padded(power) || lettered && (is_fortran || variable.is_none()))
    };
    let exponent = alt((
        (one_of("eE"), signed("+-")),
        (value('^', tag("*^")), signed("+-")),
        verify((terminated(other_letter, not(goes_on)), variable), is_exponent).map(|read| read.0),
    ));
    let (rest, (mark, exponent)) =
        (alt((tag("?"), recognize(opt(precision)))), opt(exponent)).parse(input)?;
    Ok((rest, Numeral { mark, exponent, ..mantissa }))
}

/// Whether an exponent has a leading zero, as in `+05`. Only a program writes that, so the letter before is
/// no variable.
fn is_padded(power: &str) -> bool {
    power.len() > 2 && (power.starts_with("+0") || power.starts_with("-0"))
}

/// The usual number, which has no suffix and fits in a word, with its sign. It is what [`numeral`] and
/// [`Numeral::literal`] give, without their steps between.
#[inline(always)]
pub(super) fn short_literal(input: &str, is_negated: bool) -> Option<(&str, Literal)> {
    let (whole, rest) = input.as_bytes().split_at(digit_run(input.as_bytes()));
    let decimals = rest.strip_prefix(b".");
    let (fraction, rest) = decimals.map_or((&[][..], rest), |after| after.split_at(digit_run(after)));
    if whole.is_empty() || whole.len() + fraction.len() > WORD_DIGITS || may_be_suffix(rest) {
        return None;
    }
    let magnitude = append_digits(append_digits(0, whole), fraction);
    let digits = if decimals.is_some() { magnitude.max(1).ilog10() + 1 } else { 0 };
    let mantissa = if is_negated { -i128::from(magnitude) } else { magnitude.into() };
    Some((
        &input[input.len() - rest.len()..],
        Literal::decimal(mantissa.into(), -(fraction.len() as i32), digits),
    ))
}

impl Numeral<'_> {
    #[inline]
    pub(crate) fn literal(self) -> Result<Literal> {
        let literal = self.as_written()?;
        Ok(if self.mark.is_empty() { literal } else { self.marked(literal) })
    }

    /// After `?`, the last digit may be off by one. One backquote gives the significant digits, and two the places.
    fn marked(self, mut literal: Literal) -> Literal {
        let count = self.mark.trim_start_matches('`').parse::<f64>().map(|count| count.floor() as i32);
        match count.ok().filter(|count| u64::from(count.unsigned_abs()) <= limits::DIGITS) {
            _ if self.mark == "?" => {
                literal.digits = literal.digits.max(2) - 1;
                literal
            }
            Some(places) if self.mark.starts_with("``") => {
                literal.known_within(&Literal::decimal(5.into(), -places - 1, 0))
            }
            Some(digits) if !literal.is_zero() => {
                Literal::from_fraction(literal.value(), digits.max(1) as u32)
            }
            _ => literal,
        }
    }

    #[inline]
    fn as_written(self) -> Result<Literal> {
        let fraction = self.fraction.unwrap_or_default();
        let exponent = self.exponent.map_or(Some(0), |(_, digits)| digits.parse::<i32>().ok());
        let length = (self.whole.len() + fraction.len()) as u64;
        let Some(exponent) = exponent.filter(|e| length + u64::from(e.unsigned_abs()) <= limits::DIGITS)
        else {
            return Err(SizeBound::digits_error());
        };
        let is_integer = self.fraction.is_none() && self.exponent.is_none();
        if length <= WORD_DIGITS as u64 {
            let mantissa = append_digits(append_digits(0, self.whole.as_bytes()), fraction.as_bytes());
            let digits = if is_integer { 0 } else { mantissa.max(1).ilog10() + 1 };
            if self.exponent.is_some() && exponent == fraction.len() as i32 && mantissa > 0 {
                // Stored with exponent 0, `1.2e1` would look like `12.`, whose trailing zeros a printer may
                // have dropped.
                return Ok(Literal::decimal(Int::from(mantissa) * &Int::from(10), -1, digits));
            }
            return Ok(Literal::decimal(mantissa.into(), exponent - fraction.len() as i32, digits));
        }
        Ok(self.beyond_a_word(exponent))
    }

    #[inline(never)]
    fn beyond_a_word(self, exponent: i32) -> Literal {
        let (whole, fraction) = (Int::from_digits(self.whole.as_bytes()), self.fraction.unwrap_or_default());
        if self.fraction.is_none() && self.exponent.is_none() {
            return whole.into();
        }
        let mantissa =
            whole * &Int::power_of_ten(fraction.len() as u32) + &Int::from_digits(fraction.as_bytes());
        let leading_zeros =
            self.whole.bytes().chain(fraction.bytes()).take_while(|&digit| digit == b'0').count();
        let digits = (self.whole.len() + fraction.len() - leading_zeros).max(1) as u32;
        Literal::decimal(mantissa, exponent - fraction.len() as i32, digits)
    }

    /// The letter of the exponent, if it could as well be a variable: `2e+1` may be `2*e + 1`.
    #[inline]
    pub(crate) fn doubtful_letter(self) -> Option<char> {
        let (letter, power) = self.exponent?;
        let is_usual = letter == '^' || letter == 'e' && !power.starts_with(['+', '-']);
        (!is_usual && !is_padded(power)).then_some(letter)
    }

    pub(super) fn has_exponent(self) -> bool {
        self.exponent.is_some()
    }

    /// `self` followed by `period` for ever.
    pub(super) fn repeating(self, period: &str) -> Result<Literal> {
        let period = Numeral { whole: period, fraction: None, mark: "", exponent: None };
        let nines = Int::power_of_ten(period.whole.len() as u32) - &Int::ONE;
        let (head, tail) = (self.literal()?.value(), period.literal()?.mantissa);
        let value = Fraction::new(head.numerator * &nines + &tail, head.denominator * &nines);
        Ok(Literal::from_fraction(value.reduced(), 0))
    }
}

fn is_superscript(character: char) -> bool {
    superscript_digit(character).is_some()
}

fn superscript_digit(character: char) -> Option<i64> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|digit| digit == character).map(|digit| digit as i64)
}

/// A raised exponent. One that overflows saturates, for the limit to refuse.
pub(crate) fn superscript(input: &str) -> Parsed<'_, i64> {
    let number = |(sign, digits): (Option<char>, &str)| {
        let magnitude = digits
            .chars()
            .filter_map(superscript_digit)
            .fold(0i64, |n, d| n.saturating_mul(10).saturating_add(d));
        if sign == Some('⁻') { -magnitude } else { magnitude }
    };
    (opt(one_of("⁺⁻")), take_while1(is_superscript)).map(number).parse(input)
}

fn real(input: &str) -> Parsed<'_, &str> {
    recognize((|input| numeral(input, true), opt((any_of(&["//", "/"]), digits)))).parse(input)
}

fn complex(input: &str) -> Parsed<'_, &str> {
    let times_unit = || preceded(opt(char('*')), unit);
    // NumPy pads `1. -2.j`, but `[1 -2i]`, `[1 -2j]` and `[1 -2im]` have two entries in MATLAB and Julia.
    let is_one_number = |&(before, _, after, size, unit): &(&str, char, &str, &str, &str)| {
        unit != "i" && size.contains('.') || before.is_empty() || !after.is_empty()
    };
    let imaginary = recognize(verify((pad, one_of("+-"), pad, real, times_unit()), is_one_number));
    recognize((opt(one_of("+-")), real, opt(alt((times_unit(), imaginary))))).parse(input)
}

/// One number in a row that only spaces separate. Python and Fortran put a complex one in brackets.
pub(crate) fn cell(input: &str) -> Parsed<'_, &str> {
    let bracketed = recognize((char('('), pad, complex, opt((pad, char(','), pad, complex)), pad, char(')')));
    terminated(alt((complex, bracketed)), peek(not(satisfy(|c| !c.is_whitespace() && !"];,".contains(c)))))
        .parse(input)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_literal_is_what_the_general_rule_reads() {
        let mut rng = fastrand::Rng::with_seed(1);
        let pieces: Vec<_> = "0|7|00|123456789|9999999999|.|.|e|E|d| |*|^|-|?|`|x|é".split('|').collect();
        let mut taken = 0;
        for _ in 0..20_000 {
            let text: String = (0..rng.usize(1..7)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
            let is_negated = rng.bool();
            let Some(short) = short_literal(&text, is_negated) else { continue };
            let (rest, general) = numeral(&text, true).unwrap();
            assert_eq!(short, (rest, general.literal().unwrap().negated_if(is_negated)), "{text}");
            taken += 1;
        }
        assert!(taken > 2_000, "{taken}");
    }
}
