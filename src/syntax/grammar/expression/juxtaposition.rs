//! Products with no operator, such as `2x(x + 1)`, and the text that only looks like one.

use nom::character::complete::char;
use nom::combinator::opt;
use nom::sequence::delimited;

use super::atom::fraction_command;
use super::multiplicity::multiplicity;
use super::radical::radical_sign;
use crate::error::Error;
use crate::number::Literal;
use crate::syntax::grammar::list::separator;
use crate::syntax::grammar::name::{name, unit};
use crate::syntax::grammar::parse::{Checked, digits, matched};
use crate::syntax::grammar::state::Grammar;
use crate::syntax::grammar::tree::{Node, Value};

/// Whether a factor follows at `input` with no operator before it.
pub(super) fn is_juxtaposed<'a>(grammar: &Grammar<'a>, input: &'a str, ends_at_space: bool) -> bool {
    let next = input.trim_ascii_start();
    let (space, follows_bracket) =
        (&input[..input.len() - next.len()], grammar.text[..grammar.offset(input)].ends_with(')'));
    let starts_factor = match next.chars().next() {
        Some('(') => true,
        Some('{') => !grammar.is_spaced(),
        Some('[') => space.is_empty() && !grammar.is_spaced(),
        Some('0'..='9') => follows_bracket && space.is_empty() || next.starts_with("10^"),
        _ => name(next).is_ok() || fraction_command(next).is_ok() || radical_sign(next).is_ok(),
    };
    if !starts_factor || space.is_empty() || unit(next).is_ok() && grammar.link(next).is_none() {
        return starts_factor;
    }
    let is_number =
        radical_sign(next).is_ok() || name(next).is_ok_and(|(_, own)| grammar.defined(&own).is_some());
    let separates_items = ends_at_space
        || space.contains('\n')
        || next.starts_with('(')
        || is_number
        || grammar.link(next).is_some();
    !(grammar.is_spaced() && separates_items)
        && separator(next).is_err()
        && multiplicity(grammar, input).is_err()
}

/// Refuses or notes a product without an operator if such text usually means something else. `space` lies
/// between `left` and `right`, and `next` is the text from `right` on.
pub(super) fn check_juxtaposition(
    grammar: &Grammar,
    left: &Node,
    space: &str,
    next: &str,
    right: &Node,
) -> Checked<()> {
    let is_number = |node: &Node| !node.any_name(&mut |name| !grammar.vocabulary.borrow().is_number(name));
    let is_argument = || right.terms() == 1 && !is_number(right) || !right.is_expression();
    let is_x = |name| grammar.vocabulary.borrow().text(name).eq_ignore_ascii_case("x");
    let refuse = |message: &str, help: &str| Err(grammar.refuse(Error::input(message).help(help), next));
    match left.value {
        Value::Name(name) if next.starts_with('(') && is_argument() => {
            let name = &mut grammar.vocabulary.borrow_mut().names[name as usize];
            name.has_argument = true;
            name.called_at.get_or_insert(left.at);
        }
        Value::Name(name) if next.starts_with("10^") && is_x(name) => {
            grammar.assume("read the `x` before a power of ten as a variable; for times, write `*`");
        }
        Value::Number(Literal { digits: 0, .. }) if fraction_command(next).is_ok() && is_number(right) => {
            let help = "put `+` or `*` before the fraction, or write one fraction";
            return refuse("this may be a mixed number or a product", help);
        }
        _ if !space.is_empty() && is_equation_number(next, space) => {
            let help = "remove it, or put `*` before it";
            return refuse("this may be the number of an equation, or a factor", help);
        }
        _ if next.starts_with('(') && !space.is_empty() && is_number(right) && is_number(left) => {
            grammar.assume("multiplied two numbers that stand side by side; a comma keeps them apart");
        }
        _ => {}
    }
    Ok(())
}

/// `(3)` or `(2.1)`, at the end or after a wide gap. After the polynomial, the frames remove one that is both.
fn is_equation_number(text: &str, space: &str) -> bool {
    let number = delimited(char('('), (digits, opt((char('.'), digits))), char(')'));
    matched(number, text).is_some_and(|(rest, (_, part))| {
        part.is_none_or(|(_, part)| part.len() <= 2)
            && (space != " " || matches!(rest.trim_ascii_start().as_bytes(), [] | [b';', ..]))
    })
}
