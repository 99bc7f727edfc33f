//! The tokens of `grammar/exactify.ebnf`, as nom parsers.

use std::borrow::Cow;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while, take_while1};
use nom::character::complete::{alpha1, char, digit0, digit1, one_of, satisfy, space0};
use nom::combinator::{cond, consumed, map_opt, not, opt, peek, recognize, value, verify};
use nom::multi::many0_count;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use crate::error::Result;
use crate::limits;
use crate::number::{Int, Literal};
use crate::poly::SizeBound;

pub(crate) type Lexed<'a, T> = IResult<&'a str, T, ()>;

/// What is left of `input` and what `parser` found, if it matches.
#[inline]
pub(crate) fn matched<'a, T>(
    mut parser: impl Parser<&'a str, Output = T, Error = ()>,
    input: &'a str,
) -> Option<(&'a str, T)> {
    parser.parse(input).ok()
}

/// The parts of a number without its sign.
#[derive(Clone, Copy)]
pub(crate) struct Numeral<'a> {
    whole: &'a str,
    fraction: Option<&'a str>,
    /// The marker, and the signed digits.
    exponent: Option<(char, &'a str)>,
}

/// Digits, as bytes: the `&str` parsers decode characters, and numbers are most of the input.
#[inline]
fn digits(input: &str) -> Lexed<'_, &str> {
    let (found, rest) = input.split_at(input.bytes().take_while(u8::is_ascii_digit).count());
    Ok((rest, found))
}

/// A number. With `lettered`, Maxima's `1.5b0` and Julia's `1.5f0` are numbers too.
#[inline]
pub(crate) fn numeral<'a>(lettered: bool) -> impl Fn(&'a str) -> Lexed<'a, Numeral<'a>> {
    move |input| {
        let mantissa = (digits, opt(preceded(char('.'), digits)));
        let has_digit = |(whole, fraction): &(&str, Option<&str>)| {
            !whole.is_empty() || fraction.is_some_and(|f| !f.is_empty())
        };
        let (rest, (whole, fraction)) = verify(mantissa, has_digit).parse(input)?;
        let could_go_on = match rest.as_bytes() {
            [b'*', second, ..] => *second == b'^',
            [b' ', second, ..] => *second == b'E',
            [first, ..] => b"eEbfdD`?".contains(first),
            [] => false,
        };
        let (rest, exponent) =
            if could_go_on { suffix(rest, fraction.is_some(), lettered)? } else { (rest, None) };
        Ok((rest, Numeral { whole, fraction, exponent }))
    }
}

fn suffix<'a>(input: &'a str, has_point: bool, lettered: bool) -> Lexed<'a, Option<(char, &'a str)>> {
    let signed = |signs: &'static str| recognize((opt(one_of(signs)), digit1));
    let precision_mark = (char('`'), opt(char('`')), digit0, opt((char('.'), digit0)));
    let uncertain_digit = cond(has_point, opt(char('?')));
    let after_point = alt((
        // PARI's `1.5 E-20` and Fortran's `1.5D+02`.
        (preceded(char(' '), char('E')), signed("-")),
        (
            one_of("dD"),
            verify(recognize((one_of("+-"), digit1)), |found: &str| {
                found.len() == 3 && found[1..].starts_with('0')
            }),
        ),
        (verify(one_of("bf"), |_| lettered), signed("-")),
    ));
    let exponent = alt((
        (one_of("eE"), signed("+-")),
        (value('^', tag("*^")), signed("+-")),
        verify(after_point, |_| has_point),
    ));
    preceded((opt(precision_mark), uncertain_digit), opt(exponent)).parse(input)
}

impl Numeral<'_> {
    #[inline]
    pub(crate) fn literal(self) -> Result<Literal> {
        let fraction = self.fraction.unwrap_or_default();
        let exponent = self.exponent.map_or(Some(0), |(_, digits)| digits.parse::<i32>().ok());
        let length = (self.whole.len() + fraction.len()) as u64;
        let Some(exponent) = exponent.filter(|e| length + u64::from(e.unsigned_abs()) <= limits::DIGITS)
        else {
            return Err(SizeBound::digits_error());
        };
        let is_integer = self.fraction.is_none() && self.exponent.is_none();
        if length <= 19 {
            let mantissa = self
                .whole
                .bytes()
                .chain(fraction.bytes())
                .fold(0u64, |sum, digit| sum * 10 + u64::from(digit - b'0'));
            let digits = if is_integer { 0 } else { mantissa.max(1).ilog10() + 1 };
            return Ok(Literal::decimal(mantissa.into(), exponent - fraction.len() as i32, digits));
        }
        let whole = Int::from_digits(self.whole.as_bytes());
        if is_integer {
            return Ok(whole.into());
        }
        let mantissa =
            whole * &Int::power_of_ten(fraction.len() as u32) + &Int::from_digits(fraction.as_bytes());
        let leading_zeros =
            self.whole.bytes().chain(fraction.bytes()).take_while(|&digit| digit == b'0').count();
        let digits = (length as u32 - leading_zeros as u32).max(1);
        Ok(Literal::decimal(mantissa, exponent - fraction.len() as i32, digits))
    }

    /// The letter of the exponent, if it could as well be a variable: `2e+1` may be `2*e + 1`.
    pub(crate) fn doubtful_letter(self) -> Option<char> {
        let (letter, digits) = self.exponent?;
        let is_padded = digits.len() > 2 && digits[1..].starts_with('0');
        let is_doubtful =
            matches!(letter, 'b' | 'f') || matches!(letter, 'e' | 'E') && digits.starts_with(['+', '-']);
        (is_doubtful && !is_padded).then_some(letter)
    }

    pub(crate) fn has_exponent(self) -> bool {
        self.exponent.is_some()
    }
}

fn is_superscript(character: char) -> bool {
    superscript_digit(character).is_some()
}

fn superscript_digit(character: char) -> Option<i64> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|digit| digit == character).map(|digit| digit as i64)
}

/// A raised exponent. One that overflows saturates, for the limit to refuse.
pub(crate) fn superscript(input: &str) -> Lexed<'_, i64> {
    let number = |(sign, digits): (Option<char>, &str)| {
        let magnitude = digits
            .chars()
            .filter_map(superscript_digit)
            .fold(0i64, |n, d| n.saturating_mul(10).saturating_add(d));
        if sign == Some('⁻') { -magnitude } else { magnitude }
    };
    (opt(one_of("⁺⁻")), take_while1(is_superscript)).map(number).parse(input)
}

fn is_name_part(character: char) -> bool {
    character.is_alphabetic() || character.is_ascii_digit()
}

/// Letters, digits and inner underscores.
pub(crate) fn word(input: &str) -> Lexed<'_, &str> {
    recognize((
        satisfy(char::is_alphabetic),
        take_while(is_name_part),
        many0_count((char('_'), take_while1(is_name_part))),
    ))
    .parse(input)
}

/// A name as the output will spell it: `x_{1}` and `x[1]` are `x_1`, and `\alpha` is `alpha`.
pub(crate) fn name<'a>(input: &'a str) -> Lexed<'a, Cow<'a, str>> {
    let greek = preceded(char('\\'), verify(alpha1, |name: &str| greek_letter(name).is_some()));
    let stem = alt((word, greek, recognize((char('%'), alpha1))));
    let subscript = alt((
        delimited((char('_'), char('{'), space0), take_while1(is_name_part), (space0, char('}'))),
        preceded(char('_'), take_while1(is_name_part)),
        delimited(char('['), digit1, char(']')),
    ));
    let join = |(stem, subscript): (&'a str, Option<&str>)| match subscript {
        Some(subscript) => Cow::Owned(format!("{stem}_{subscript}")),
        None => Cow::Borrowed(stem),
    };
    (stem, opt(subscript)).map(join).parse(input)
}

pub(crate) const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa", "lambda", "mu",
    "nu", "xi", "omicron", "pi", "rho", "varsigma", "sigma", "tau", "upsilon", "phi", "chi", "psi", "omega",
];

/// The letter that `alpha` or `Omega` spells.
pub(crate) fn greek_letter(name: &str) -> Option<char> {
    let index =
        GREEK.iter().position(|each| each.eq_ignore_ascii_case(name) && name.ends_with(&each[1..]))?;
    char::from_u32(if name.starts_with(char::is_uppercase) { 'Α' } else { 'α' } as u32 + index as u32)
}

/// How a product was written.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Operator {
    Star,
    Dot,
    Slash,
}

pub(crate) fn command<'a>(name: &'static str) -> impl Parser<&'a str, Output = &'a str, Error = ()> {
    preceded(char('\\'), verify(alpha1, move |found: &str| found == name))
}

pub(crate) fn product_operator(input: &str) -> Lexed<'_, Operator> {
    alt((
        value(Operator::Star, (alt((tag("*"), tag(".*"))), not(char('*')))),
        value(Operator::Slash, alt((tag("//"), tag("/"), tag("./")))),
        value(Operator::Dot, alt((tag("·"), command("cdot"), command("times")))),
    ))
    .parse(input)
}

pub(crate) fn power_operator(input: &str) -> Lexed<'_, &str> {
    alt((tag("^"), tag("**"), tag(".^"))).parse(input)
}

pub(crate) fn fraction_command(input: &str) -> Lexed<'_, &str> {
    alt((command("frac"), command("dfrac"), command("tfrac"))).parse(input)
}

/// What joins the two sides of a rule, an equation or a dictionary entry.
pub(crate) fn arrow(input: &str) -> Lexed<'_, &str> {
    let latex = alt((command("to"), command("rightarrow"), command("approx")));
    alt((tag("->"), tag("=>"), tag("=="), tag("="), tag("→"), latex)).parse(input)
}

pub(crate) fn imaginary_unit(input: &str) -> Lexed<'_, &str> {
    (alt((tag("im"), tag("%i"), recognize(one_of("ijI")))), not(satisfy(is_name_part)))
        .map(|(unit, ())| unit)
        .parse(input)
}

/// One real or complex number in a row of numbers that only spaces separate.
pub(crate) fn cell<'a>(lettered: bool) -> impl Fn(&'a str) -> Lexed<'a, &'a str> {
    move |input| {
        let real = || (numeral(lettered), opt((char('/'), digit1)));
        let unit = || preceded(opt(char('*')), imaginary_unit);
        // NumPy pads `1. -2.j`, but in MATLAB `[1 -2i]` has two entries.
        let imaginary =
            map_opt((space0, one_of("+-"), space0, real(), unit()), |(before, _, after, _, unit)| {
                (unit != "i" || before.is_empty() || !after.is_empty()).then_some(())
            });
        let number = (opt(one_of("+-")), real(), opt(alt((value((), unit()), imaginary))));
        let end = peek(not(satisfy(|c| !c.is_whitespace() && !"];,".contains(c))));
        (consumed(number), end).map(|((text, _), ())| text).parse(input)
    }
}
