//! The operands of an expression: numbers, names, brackets, radicals, quoted values and LaTeX fractions.

use nom::Parser;
use nom::branch::alt;
use nom::character::complete::{char, one_of};
use nom::combinator::peek;
use nom::sequence::{delimited, preceded, terminated};

use super::constant::constant;
use super::radical::radical;
use crate::error::Error;
use crate::number::Literal;
use crate::syntax::grammar::call::call;
use crate::syntax::grammar::decimal::{ball, number};
use crate::syntax::grammar::list::brackets;
use crate::syntax::grammar::name::name;
use crate::syntax::grammar::parse::{Parsed, any_of, digit, digits, matched};
use crate::syntax::grammar::state::{Bracket, Grammar, Rule};
use crate::syntax::grammar::tree::{Node, Product, Value};

pub(super) fn atom<'a>(grammar: &Grammar<'a>, input: &'a str, item: Rule<'a>) -> Parsed<'a, Node> {
    if let Some((rest, value)) = grammar.link(input) {
        let outer = grammar.bracket.take();
        let (rest, node) = grammar.nested(None, value, |value| Ok((rest, grammar.within(value, item)?)))?;
        grammar.bracket.set(outer);
        return Ok((rest, Node { at: grammar.offset(input), ..node }));
    }
    let node = |number: Literal| Node { at: grammar.offset(input), value: Value::Number(number) };
    let found = alt((
        (|input| number(grammar, input)).map(node),
        (|input| ball(grammar, input)).map(node),
        |input| brackets(grammar, input, item),
        |input| quoted(grammar, input, item),
        |input| fraction(grammar, input, item),
        |input| constant(grammar, input, item),
        |input| call(grammar, input, item),
        |input| radical(grammar, input, item),
        |input| imaginary(grammar, input),
        |input| variable(grammar, input),
    ))
    .parse(input);
    if matches!(found, Err(nom::Err::Error(_))) { Err(grammar.unexpected(input)) } else { found }
}

/// Engineers put the unit first: `j0.866`.
fn imaginary<'a>(grammar: &Grammar<'a>, input: &'a str) -> Parsed<'a, Node> {
    let (after, _) = terminated(one_of("ij"), peek((digits, char('.'), digits))).parse(input)?;
    let ((rest, size), at) = (number(grammar, after)?, grammar.offset(input));
    let factors = vec![(Node { at, value: Value::Number(size) }, 1), (grammar.unit(input)?, 1)];
    Ok((rest, Product::of(factors).into_node(at)))
}

fn variable<'a>(grammar: &Grammar<'a>, input: &'a str) -> Parsed<'a, Node> {
    let (mut rest, mut text) = name(input)?;
    // Singular writes indexed variables as `x(1)`.
    if let (1, Some((after, index))) = (text.len(), matched(delimited(char('('), digits, char(')')), rest)) {
        grammar.assume(format_args!("read `{text}({index})` as one variable; for a product, write `*`"));
        (rest, text) = (after, format!("{text}_{index}").into());
    }
    let (name, at) = (grammar.intern(text, input)?, grammar.offset(input));
    if rest.starts_with(['(', '[']) {
        grammar.vocabulary.borrow_mut().names[name as usize].called_at.get_or_insert(at);
    }
    Ok((rest, Node { at, value: Value::Name(name) }))
}

pub(super) fn fraction_command(input: &str) -> Parsed<'_, &str> {
    any_of(&["\\frac", "\\dfrac", "\\tfrac"])(input)
}

fn fraction<'a>(grammar: &Grammar<'a>, input: &'a str, item: Rule<'a>) -> Parsed<'a, Node> {
    let part = |input: &'a str| {
        let input = input.trim_ascii_start();
        match matched(digit, input) {
            Some((rest, digit)) => Ok((rest, grammar.within(digit, item)?)),
            None if input.starts_with('{') => brackets(grammar, input, item),
            None => Err(grammar.unexpected(input)),
        }
    };
    let (rest, (above, below)) = preceded(fraction_command, (part, part)).parse(input)?;
    grammar.interpret();
    Ok((rest, Product::of(vec![(above, 1), (below, -1)]).into_node(grammar.offset(input))))
}

fn quoted<'a>(grammar: &Grammar<'a>, input: &'a str, item: Rule<'a>) -> Parsed<'a, Node> {
    let (after, open) = one_of("'\"").parse(input)?;
    let Some((inside, rest)) = after.split_once(open) else {
        return Err(grammar.refuse(Error::input("this quotation mark is never closed"), input));
    };
    let bracket = Bracket { open: '(', at: grammar.offset(input), is_spaced: false };
    grammar.nested(Some(bracket), inside, |inside| Ok((rest, grammar.within(inside, item)?)))
}
