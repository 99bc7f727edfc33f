//! Words and names.

use std::borrow::Cow;

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while, take_while1};
use nom::character::complete::{alpha1, anychar, char, satisfy};
use nom::combinator::{map_opt, not, opt, recognize, verify};
use nom::multi::{many0_count, many1};
use nom::sequence::{delimited, preceded, terminated};

use super::parse::{Parsed, any_digits, any_of, digits, pad};
use crate::syntax::text::is_among_in_any_case;

/// The spellings of the imaginary unit, longest first.
pub(crate) const IMAGINARY_UNITS: &[&str] = &["im", "%i", "ⅈ", "i", "j", "I"];
/// Those that are never taken for a variable.
pub(crate) const ONLY_UNITS: &[&str] = &["im", "%i", "ⅈ"];

/// What programs print for a number that is not finite.
pub(crate) const NOT_FINITE: &str = "nan inf infinity indeterminate complexinfinity undefined zoo";
/// What programs print for a missing value.
pub(crate) const MISSING: &str = "none null";

/// Whether `word` stands in place of a number, and so is never a variable.
pub(crate) fn is_non_number(word: &str) -> bool {
    [NOT_FINITE, MISSING, "nanj infj true false"].iter().any(|list| is_among_in_any_case(list, word))
        || matches!(word, "oo" | "NA")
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

/// Raised and lowered letters are left out: the `ⁿ` of `xⁿ` is no part of a name.
fn is_letter(character: char) -> bool {
    character.is_alphabetic()
        && !matches!(character, 'ª' | 'º' | '\u{2b0}'..='\u{36f}' | '\u{1d2c}'..='\u{1dbf}' | '\u{2070}'..='\u{209f}' | 'ⱼ')
}

fn is_name_part(character: char) -> bool {
    is_letter(character) || character.is_ascii_digit()
}

/// Letters, digits and inner underscores.
pub(crate) fn word(input: &str) -> Parsed<'_, &str> {
    recognize((
        satisfy(is_letter),
        take_while(is_name_part),
        many0_count((char('_'), take_while1(is_name_part))),
    ))
    .parse(input)
}

/// One of `words`, whole and in any case.
pub(crate) fn keyword<'a>(words: &'static [&'static str]) -> impl Fn(&'a str) -> Parsed<'a, &'a str> {
    move |input| {
        verify(word, |found: &str| words.iter().any(|each| each.eq_ignore_ascii_case(found))).parse(input)
    }
}

pub(crate) fn unit(input: &str) -> Parsed<'_, &str> {
    terminated(any_of(IMAGINARY_UNITS), not(satisfy(is_name_part))).parse(input)
}

/// A name as the output will spell it: `x_{1}` and `x[1]` are `x_1`, `Kₚ` is `K_p`, `\alpha` is `alpha`, and `\bar{x}` is `xbar`.
pub(crate) fn name(input: &str) -> Parsed<'_, Cow<'_, str>> {
    let (rest, (stem, index)) =
        (alt((stem.map(Cow::Borrowed), accented)), opt(alt((subscript.map(Cow::Borrowed), lowered))))
            .parse(input)?;
    Ok((rest, index.map_or(stem.clone(), |index| format!("{stem}_{index}").into())))
}

fn stem(input: &str) -> Parsed<'_, &str> {
    let greek = preceded(char('\\'), verify(alpha1, |name: &str| greek_letter(name).is_some()));
    alt((word, greek, recognize((char('%'), alpha1)))).parse(input)
}

fn accented(input: &str) -> Parsed<'_, Cow<'_, str>> {
    let accent = alt((
        tag("overline").map(|_| "bar"),
        preceded(opt(tag("wide")), any_of(&["bar", "hat", "tilde", "dot"])),
    ));
    let base = alt((delimited((char('{'), pad), stem, (pad, char('}'))), stem));
    let (rest, (_, accent, (), _, base)) = (char('\\'), accent, not(alpha1), pad, base).parse(input)?;
    let (letters, index) = base.split_at(base.find(|c: char| !c.is_alphabetic()).unwrap_or(base.len()));
    Ok((rest, format!("{letters}{accent}{index}").into()))
}

fn subscript(input: &str) -> Parsed<'_, &str> {
    alt((
        delimited((tag("_{"), pad), take_while1(is_name_part), (pad, char('}'))),
        preceded(char('_'), take_while1(is_name_part)),
        delimited(char('['), digits, char(']')),
    ))
    .parse(input)
}

fn lowered(input: &str) -> Parsed<'_, Cow<'_, str>> {
    let letters = "ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ".chars().zip("aehijklmnoprstuvx".chars());
    let letter =
        map_opt(anychar, move |found| letters.clone().find(|pair| pair.0 == found).map(|pair| pair.1));
    (many1(letter), any_digits)
        .map(|(letters, digits)| (String::from_iter(letters) + digits).into())
        .parse(input)
}
