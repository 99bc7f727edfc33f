//! The top of the grammar: statements, each a value with an optional label.

use nom::Parser;
use nom::branch::alt;
use nom::character::complete::{char, one_of};
use nom::combinator::{eof, not, opt, peek, recognize};
use nom::multi::many0_count;
use nom::sequence::preceded;

use super::expression::{item, sum};
use super::label::{Label, LabelKind, label};
use super::list::{comma, row_or_item, separator};
use super::parse::{Miss, Parsed, gap, matched};
use super::role::Role;
use super::state::{Grammar, Mode};
use super::tree::{Node, Statement};
use crate::error::{Error, Result};
use crate::syntax::passage::Passage;

/// All the statements of a passage. With `has_polynomial`, the first may be an equation.
pub(crate) fn text<'a>(own: &'a Passage, has_polynomial: bool, mode: Mode<'a>) -> Result<Vec<Statement<'a>>> {
    let grammar = &Grammar::new(&own.text, &own.links, mode);
    let (mut statements, mut heading, mut rest) = (Vec::new(), None::<Label>, &own.text[own.start..]);
    loop {
        rest = matched(ends, rest).map_or(rest, |(rest, _)| rest);
        if rest.is_empty() {
            return Ok(statements);
        }
        let (after, (label, node)) = match statement(grammar, rest, has_polynomial && statements.is_empty()) {
            Ok(parsed) => parsed,
            Err(nom::Err::Failure(Miss(Some(error)))) => return Err(own.refuse(error)),
            Err(_) => return Err(own.refuse(Error::input("expected a value").at(grammar.offset(rest)))),
        };
        // A label also heads the lines below it, unless it names a single value.
        let heads = |above: &Label| matches!(above.role(), Role::Roots | Role::Factors | Role::Unknown);
        heading = label.or(heading.filter(heads));
        let (vocabulary, end) = (grammar.take_vocabulary(), grammar.offset(after));
        statements.extend(node.map(|node| Statement { passage: own, label: heading, end, node, vocabulary }));
        rest = after;
    }
}

/// What stands between statements.
fn ends(input: &str) -> Parsed<'_, &str> {
    let (rest, _) = gap(input)?;
    if rest.is_empty() || rest.starts_with(|c: char| c.is_ascii_digit() || c == '-') {
        Ok((rest, rest))
    } else {
        recognize(many0_count((alt((recognize(one_of(";:")), full_stop, separator)), gap))).parse(rest)
    }
}

fn full_stop(input: &str) -> Parsed<'_, &str> {
    recognize((char('.'), peek(alt((eof, recognize(char(';'))))))).parse(input)
}

/// Succeeds, and consumes only spaces, where a statement may end.
fn end(input: &str) -> Parsed<'_, &str> {
    if input.is_empty() {
        return Ok((input, input));
    }
    // Maple ends a silent statement with a colon.
    let colon = recognize((char(':'), gap, alt((eof, recognize(char(';'))))));
    preceded(gap, peek(alt((eof, recognize(char(';')), separator, colon, full_stop)))).parse(input)
}

fn statement<'a>(
    grammar: &Grammar<'a>,
    input: &'a str,
    is_polynomial: bool,
) -> Parsed<'a, (Option<Label<'a>>, Option<Node>)> {
    // In `p = 0` from a session, `p` is a value.
    let (after, first) =
        if grammar.link(input).is_some() { (input, None) } else { opt(label).parse(input)? };
    // In `Root 1: x = 2` and `(%o2) x = 2`, a second label follows.
    let outer = first.filter(|label| matches!(label.kind, LabelKind::Result | LabelKind::Colon));
    let start = if outer.is_some() { after.trim_ascii_start() } else { input };
    let (rest, inner) = if outer.is_some() { opt(label).parse(start)? } else { (after, first) };
    let names_polynomial = outer.is_some_and(|outer| outer.role() == Role::Polynomial);
    let mut own = inner.filter(|inner| !names_polynomial || inner.role() != Role::Unknown).or(outer);
    if let Some(own) = own.filter(|_| end(rest).is_ok()) {
        let error = || grammar.refuse(Error::input(format!("`{}` has no value", own.text)), input);
        return if own.may_stand_alone() { Ok((rest, (Some(own), None))) } else { Err(error()) };
    }
    let (mut rest, mut node) = sequence(grammar, rest)?;
    let may_be_equation = is_polynomial && node.is_expression();
    if let Some(inner) = inner.filter(|label| may_be_equation && label.kind == LabelKind::Equals) {
        if inner.count > 1 || is_equation(grammar, inner) {
            grammar.take_vocabulary();
            ((rest, node), own) = (sequence(grammar, start)?, outer);
        } else if ["u", "v", "w", "x", "y", "z"].contains(&inner.text)
            || may_be_product(inner)
            || grammar.vocabulary.borrow().names.iter().any(|name| name.text == inner.text)
        {
            let name = inner.text;
            grammar.assume(format!("took `{name} =` for the polynomial's name; for an equation, write `==`"));
        }
    }
    end(rest).map(|_| (rest, (own, Some(node)))).map_err(|_| grammar.unexpected(rest))
}

/// Whether `label =` and the value just read are an equation: `x = 2`, `x = x^2 - 2`, `xy = x + y`.
fn is_equation(grammar: &Grammar, label: Label) -> bool {
    let names = &grammar.vocabulary.borrow().names;
    let occurs = |letter: char| names.iter().any(|name| name.text.len() <= 3 && name.text.contains(letter));
    match names.is_empty() {
        true => label.is_name() && label.role() == Role::Unknown,
        false if label.role() == Role::Polynomial => false,
        false if may_be_product(label) => label.text.chars().any(occurs),
        false => {
            names.iter().any(|name| name.text == label.text)
                || label.text.contains('(') && label.text.chars().filter(|c| !"()".contains(*c)).all(occurs)
        }
    }
}

/// Whether a label is two or three letters that may be a product. Usual names such as `fx` and `eqn` are not.
fn may_be_product(label: Label) -> bool {
    let is_usual = label.text.starts_with(['f', 'g', 'h', 'p', 'q'])
        || ["eq", "eqn", "ans", "res", "num", "den", "ex", "out"].contains(&&*label.text.to_lowercase());
    (2..=3).contains(&label.text.len())
        && label.text.chars().all(|c| c.is_ascii_alphabetic())
        && label.role() == Role::Unknown
        && !is_usual
}

/// A row of numbers, or values with commas between them.
fn sequence<'a>(grammar: &Grammar<'a>, input: &'a str) -> Parsed<'a, Node> {
    let (mut rest, mut items) = (input, Vec::new());
    loop {
        rest = row_or_item(grammar, rest.trim_ascii_start(), Some(sum), item, &mut items)?.0;
        let count = items.len();
        let comma = |input| comma(grammar, input, count);
        match opt((not(eof), comma, gap, not(end), not(label))).parse(rest)? {
            (after, Some(_)) => rest = after,
            _ if items.len() == 1 => return Ok((rest, items.remove(0))),
            _ => return Ok((rest, Node::list(items[0].at, items))),
        }
    }
}
