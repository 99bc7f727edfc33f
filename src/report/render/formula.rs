//! Formulas in the plain output form, cut into the glyphs that LaTeX and MathML set.

use crate::syntax::greek_letter;

pub(crate) enum Glyph<'a> {
    /// Digits with an optional point, and an optional power of ten.
    Number(&'a str, Option<&'a str>),
    Fraction(&'a str, &'a str),
    /// Of a formula.
    SquareRoot(&'a str),
    /// A formula, and the index of its root.
    Root(String, &'a str),
    /// A stem and its index.
    Name(&'a str, &'a str),
    /// A name before its argument, such as `log`.
    Function(&'a str),
    Power(&'a str),
    /// An exponent that is a formula.
    Raised(&'a str),
    /// `*`, and whether it is needed to keep its neighbours apart.
    Times(bool),
    /// A sign between terms, before which a line may break.
    Between(char),
    Ellipsis,
    Symbol(char),
}

fn split_while(text: &str, test: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|c| !test(c)).unwrap_or(text.len()))
}

fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}

fn signed_digits(text: &str) -> Option<(&str, &str)> {
    let sign = usize::from(text.starts_with('-'));
    let digits = split_while(&text[sign..], is_digit).0.len();
    (digits > 0).then(|| text.split_at(sign + digits))
}

/// A long integer may have dots in place of its middle.
fn integer(text: &str) -> (&str, &str) {
    let (head, rest) = split_while(text, is_digit);
    match rest.strip_prefix("...").map(|tail| split_while(tail, is_digit)) {
        Some((tail, rest)) if !tail.is_empty() => text.split_at(text.len() - rest.len()),
        _ => (head, rest),
    }
}

fn number(text: &str) -> (Glyph<'_>, &str) {
    let (whole, rest) = integer(text);
    if let Some((power, rest)) = rest.strip_prefix("^(").and_then(signed_digits)
        && let Some((index, rest)) = rest.strip_prefix('/').and_then(signed_digits)
        && let Some(rest) = rest.strip_prefix(')')
    {
        return (
            Glyph::Root(if power == "1" { whole.into() } else { format!("{whole}^{power}") }, index),
            rest,
        );
    }
    if let Some((denominator, rest)) =
        rest.strip_prefix('/').filter(|rest| rest.starts_with(is_digit)).map(integer)
    {
        return (Glyph::Fraction(whole, denominator), rest);
    }
    let decimals = rest.strip_prefix('.').map_or(0, |rest| split_while(rest, is_digit).0.len());
    let (digits, rest) = text.split_at(whole.len() + decimals + usize::from(decimals > 0));
    let (exponent, rest) = rest
        .strip_prefix('e')
        .and_then(signed_digits)
        .map_or((None, rest), |(exponent, rest)| (Some(exponent), rest));
    (Glyph::Number(digits, exponent), rest)
}

/// The text up to the bracket that closes one before it, and the text after that.
fn bracketed(text: &str) -> Option<(&str, &str)> {
    let mut depth = 1;
    let end = text.find(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0 || depth > DEEPEST
    })?;
    (depth == 0).then(|| (&text[..end], &text[end + 1..]))
}

/// Before a bracket, a name or a power of one would read as a function: `x (x + 1)`, `x^2 (x + 1)`.
fn ends_in_name(glyphs: &[Glyph]) -> bool {
    matches!(glyphs, [.., Glyph::Name(..)] | [.., Glyph::Name(..), Glyph::Power(_)])
}

/// Brackets that hold formulas are set by recursion, which a user's text must not take deeper than this.
const DEEPEST: i32 = 32;

pub(crate) fn glyphs(formula: &str) -> Vec<Glyph<'_>> {
    let (mut glyphs, mut rest) = (Vec::new(), formula);
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let (glyph, later) = match first {
            '0'..='9' => number(rest),
            '.' if after.starts_with("..") => (Glyph::Ellipsis, &after[2..]),
            '^' if let Some((digits, later)) = signed_digits(after) => (Glyph::Power(digits), later),
            '^' if let Some((exponent, later)) = after.strip_prefix('(').and_then(bracketed) => {
                (Glyph::Raised(exponent), later)
            }
            // Python's power, in an expression that stays as it was typed.
            '*' if let Some((digits, later)) = after.strip_prefix('*').and_then(signed_digits) => {
                (Glyph::Power(digits), later)
            }
            '*' if let Some((exponent, later)) = after.strip_prefix("*(").and_then(bracketed) => {
                (Glyph::Raised(exponent), later)
            }
            '*' if let Some(later) = after.strip_prefix('*') => (Glyph::Symbol('^'), later),
            '*' => (
                Glyph::Times(after.starts_with(is_digit) || after.starts_with('(') && ends_in_name(&glyphs)),
                after,
            ),
            '+' | '-' | '=' if after.starts_with(' ') => (Glyph::Between(first), after),
            's' if let Some((radicand, later)) = rest.strip_prefix("sqrt(").and_then(bracketed) => {
                (Glyph::SquareRoot(radicand), later)
            }
            _ if first.is_alphabetic() => {
                let (name, later) = split_while(rest, |c| c.is_alphanumeric() || c == '_');
                let (stem, index) = name
                    .split_once('_')
                    .unwrap_or_else(|| name.split_at(name.trim_end_matches(is_digit).len()));
                match name {
                    "EulerGamma" => (Glyph::Name("gamma", ""), later),
                    _ if stem.len() > 1
                        && later.starts_with('(')
                        && name.is_ascii()
                        && as_greek(stem).is_none() =>
                    {
                        (Glyph::Function(name), later)
                    }
                    _ => (Glyph::Name(stem, index), later),
                }
            }
            _ => (Glyph::Symbol(first), after),
        };
        glyphs.extend((first != ' ').then_some(glyph));
        rest = later;
    }
    glyphs
}

/// The Greek letter that a stem is or spells.
pub(crate) fn as_greek(stem: &str) -> Option<char> {
    let only = stem.chars().next().filter(|first| first.len_utf8() == stem.len());
    greek_letter(stem).or(only.filter(|letter| ('Α'..='ω').contains(letter)))
}
