//! The constants of analysis, where a text may have them: `pi`, `log(2)`, `zeta(3)`.

use super::radical::{expression, named};
use crate::error::{Error, abridged};
use crate::number::{Expression, Int, Transcendental};
use crate::syntax::grammar::list::brackets;
use crate::syntax::grammar::name::word;
use crate::syntax::grammar::parse::{Parsed, miss, refusal};
use crate::syntax::grammar::state::{Grammar, Rule};
use crate::syntax::grammar::tree::Node;

/// Further on, the values of zeta are 1 to thirty digits.
const LAST_ZETA: i128 = 100;

pub(super) fn constant<'a>(grammar: &Grammar<'a>, input: &'a str, item: Rule<'a>) -> Parsed<'a, Node> {
    if !grammar.has_constants.get() {
        return miss();
    }
    let (mut rest, name) = word(input)?;
    let mut argument = || {
        if !rest.starts_with(['(', '[']) {
            return Err(
                grammar.refuse(Error::input(format!("`{name}` needs its argument in brackets")), input)
            );
        }
        let (after, node) = brackets(grammar, rest, item)?;
        rest = after;
        let number = expression(&node, &grammar.vocabulary.borrow()).map_err(refusal)?;
        Ok((number, node.unwrapped().as_number().and_then(|own| own.integer()?.small())))
    };
    let number = match name {
        "pi" | "Pi" | "π" => Transcendental::Pi,
        "E" | "e" => Transcendental::Exp(Expression::from(Int::ONE)),
        "EulerGamma" | "γ" => Transcendental::EulerGamma,
        "Catalan" => Transcendental::Catalan,
        "exp" | "Exp" => Transcendental::Exp(argument()?.0),
        "log" | "Log" | "ln" => Transcendental::Log(argument()?.0),
        "atan" | "arctan" => Transcendental::Arctan(argument()?.0),
        "zeta" | "Zeta" | "ζ" => match argument()?.1 {
            Some(point @ 2..=LAST_ZETA) => Transcendental::Zeta(point as u32),
            _ => return Err(grammar.refuse(Error::input("`zeta` takes a whole number from 2 to 100"), input)),
        },
        "sqrt" | "Sqrt" | "cbrt" => return miss(),
        _ => return Err(grammar.refuse(Error::input(format!("`{}` is unknown", abridged(name, 30))), input)),
    };
    Ok((rest, named(grammar, "√".into(), number.into(), input)?))
}
