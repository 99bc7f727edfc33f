//! A multiplicity in words after a value: `(multiplicity 2)`, `(double root)`, `(x3)`.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::character::complete::{char, one_of, space1};
use nom::combinator::{opt, value, verify};
use nom::sequence::{delimited, preceded, terminated};

use crate::number::Int;
use crate::syntax::grammar::name::keyword;
use crate::syntax::grammar::parse::{Parsed, digits, pad};
use crate::syntax::grammar::state::Grammar;

pub(super) fn multiplicity<'a>(grammar: &Grammar<'a>, input: &'a str) -> Parsed<'a, Int> {
    let count = || {
        verify(digits, |count: &str| count.len() < 20).map(|count: &str| Int::from_digits(count.as_bytes()))
    };
    let stated = || {
        let lead = (
            opt((keyword(&["with", "of"]), pad)),
            keyword(&["multiplicity", "mult"]),
            opt(char('.')),
            pad,
            opt((one_of(":="), pad)),
        );
        preceded(lead, count())
    };
    // `(x2)` is a multiplicity after a number, and a factor after anything else.
    let is_number = || !grammar.vocabulary.borrow().has_variable();
    let root = || opt((pad, keyword(&["root"])));
    let phrase = alt((
        stated(),
        preceded((tag("m"), pad, char('='), pad), count()),
        preceded((verify(one_of("x·"), |&sign| sign == '·' || is_number()), pad), count()),
        terminated(count(), (pad, keyword(&["times"]))),
        value(2.into(), (keyword(&["double", "twice"]), root())),
        value(3.into(), (keyword(&["triple", "thrice"]), root())),
    ));
    alt((
        delimited((space1, char('('), pad), phrase, (pad, char(')'))),
        preceded((opt(char(',')), space1), stated()),
    ))
    .parse(input)
}
