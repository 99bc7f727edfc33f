//! Roots of numbers: `sqrt(2)`, `√2`, `\sqrt[3]{2}` and `2^(1/3)`.

use nom::Parser;
use nom::branch::alt;
use nom::character::complete::{char, one_of};
use nom::combinator::{opt, peek, value};
use nom::multi::many0_count;
use nom::sequence::{delimited, preceded, terminated};

use crate::error::{Error, Result};
use crate::limits;
use crate::number::continued::guess::FEWEST_DIGITS;
use crate::number::{Expression, Int};
use crate::syntax::grammar::decimal::number;
use crate::syntax::grammar::list::brackets;
use crate::syntax::grammar::name::word;
use crate::syntax::grammar::parse::{Checked, Parsed, any_of, digit, digits, matched, pad, refusal};
use crate::syntax::grammar::state::{Grammar, Rule};
use crate::syntax::grammar::tree::{NameId, Node, Product, Value, Vocabulary};

/// A radical reuses an equal one among this many earlier names. The bound keeps a long list linear.
const COMPARED_NAMES: usize = 64;

/// What starts a radical, and the index that it shows.
pub(super) fn radical_sign(input: &str) -> Parsed<'_, Int> {
    let function = alt((value(2, any_of(&["sqrt", "Sqrt"])), value(3, any_of(&["cbrt", "CubeRoot"]))));
    let function = delimited(many0_count((word, char('.'))), function, peek(one_of("([")));
    let sign = alt((value(2, char('√')), value(3, char('∛')), value(4, char('∜')), function)).map(Int::from);
    let index = opt(delimited(char('['), digits, char(']')));
    let command =
        preceded(any_of(&["\\sqrt"]), index).map(|index| Int::from_digits(index.unwrap_or("2").as_bytes()));
    terminated(alt((sign, command)), pad).parse(input)
}

pub(super) fn radical<'a>(grammar: &Grammar<'a>, input: &'a str, item: Rule<'a>) -> Parsed<'a, Node> {
    let (after, index) = radical_sign(input)?;
    let (rest, radicand) = match matched(digit, after) {
        Some((rest, digit)) if input.starts_with('\\') => (rest, grammar.within(digit, item)?),
        Some(_) => number(grammar, after)
            .map(|(rest, own)| (rest, Node { at: grammar.offset(after), value: Value::Number(own) }))?,
        None if after.starts_with(['(', '[', '{']) => brackets(grammar, after, item)?,
        None if after.starts_with(char::is_alphabetic) => return Err(grammar.refuse(not_a_number(), after)),
        None => {
            let error = Error::input("expected a number or a bracket after the sign of a root");
            return Err(grammar.refuse(error.help("write it as in `√2` or `√(-2)`"), after));
        }
    };
    Ok((rest, root(grammar, &radicand, &index, input)?))
}

/// The principal root of `radicand`, which is written at `input`.
pub(super) fn root(grammar: &Grammar, radicand: &Node, index: &Int, input: &str) -> Checked<Node> {
    let Some(index @ 1..) = index.small().filter(|&index| index <= limits::FIELD_DEGREE as i128) else {
        let error = Error::input(format!("the index of a root must be from 1 to {}", limits::FIELD_DEGREE));
        return Err(grammar.refuse(error.help("write the value as a decimal"), input));
    };
    // The name shows which letters were taken for the imaginary unit, in case one proves to be a variable.
    let (mut text, vocabulary) = (String::from('√'), grammar.vocabulary.borrow());
    let number = expression(radicand, &vocabulary).map_err(refusal)?.radical(index as u32);
    radicand.any_name(&mut |name| {
        let letter = vocabulary.text(name).trim_start_matches('√').chars().next();
        let letter = letter.filter(|&letter| "ijI".contains(letter) && !text.contains(letter));
        text.extend(letter);
        false
    });
    drop(vocabulary);
    grammar.vocabulary.borrow_mut().has_rounded_radicand |= radicand.has_decimal(FEWEST_DIGITS);
    named(grammar, text, number, input)
}

/// A name that starts with `text`, and stands for `number`.
pub(super) fn named(grammar: &Grammar, text: String, number: Expression, input: &str) -> Checked<Node> {
    let (vocabulary, number) = (grammar.vocabulary.borrow(), Some(number));
    let known = vocabulary
        .names
        .iter()
        .enumerate()
        .rev()
        .take(COMPARED_NAMES)
        .find(|(_, name)| name.number == number);
    let (known, text) = (known.map(|(id, _)| id as NameId), format!("{text}{}", vocabulary.names.len()));
    drop(vocabulary);
    let name = known.map_or_else(|| grammar.intern(text.into(), input), Ok)?;
    grammar.vocabulary.borrow_mut().names[name as usize].number = number;
    Ok(Node { at: grammar.offset(input), value: Value::Name(name) })
}

/// The exact number that `node` is. A variable in it is refused.
pub(super) fn expression(node: &Node, vocabulary: &Vocabulary) -> Result<Expression> {
    let named = |name: NameId| match &vocabulary.names[name as usize].number {
        None if vocabulary.is_number(name) => Ok(Expression::unit()),
        number => number
            .clone()
            .ok_or_else(|| not_a_number().at(vocabulary.names[name as usize].first_at.max(node.at))),
    };
    let product = |product: &Product| {
        let sign = Ok((Int::ONE.negated_if(product.is_negated).into(), 1));
        let factors =
            product.factors.iter().map(|(base, exponent)| Ok((expression(base, vocabulary)?, *exponent)));
        factors.chain([sign]).collect::<Result<_>>().map(Expression::Product)
    };
    match &node.unwrapped().value {
        Value::Number(number) => Ok(Expression::Rational(number.value())),
        Value::Name(name) => named(*name),
        Value::Sum(sum) if !node.has_both_signs() => {
            let plain = sum.plain_terms().map(|(coefficient, powers)| {
                let powers = powers.iter().map(|&(name, exponent)| Ok((named(name)?, exponent.into())));
                powers
                    .chain([Ok((Expression::Rational(coefficient.value()), 1))])
                    .collect::<Result<_>>()
                    .map(Expression::Product)
            });
            plain.chain(sum.products.iter().map(product)).collect::<Result<_>>().map(Expression::Sum)
        }
        _ => Err(Error::input("expected one number under this root").at(node.at)),
    }
}

fn not_a_number() -> Error {
    Error::input("a root of a variable, or of a transcendental number, has no place in a polynomial")
        .help("roots of rational and algebraic numbers are read, as in `sqrt(2)`, `2^(1/3)` and `sqrt(1 + sqrt(2))`")
}
