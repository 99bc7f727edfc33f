//! Which statements are a quotient, or its numerator and its denominator.

use std::ptr::eq;

use super::grammar::{Node, Relator, Role, Stated, Statement, Value};
use super::passage::Standing;
use super::source::Content;
use crate::error::{Error, Result};

fn is_list(node: &Node) -> bool {
    node.as_coefficients().is_some()
}

/// Whether the `items` of a tuple are SciPy's `(b, a)`, perhaps with a time step.
fn are_sides(items: &[Node]) -> bool {
    let is_pair = matches!(items, [_, _]) || matches!(items, [_, _, step] if !is_list(step));
    is_pair && items[..2].iter().all(is_list)
}

/// The name and the number in `num = 1`, which on its own would be an equation.
fn assignment<'s>(statement: &'s Statement) -> Option<(&'s str, &'s Node)> {
    let Value::Relation(Relator::Equals, sides) = &statement.node.value else { return None };
    let name = sides[0].as_name()?;
    (!sides[1].has_name()).then(|| (statement.vocabulary.text(name), &sides[1]))
}

/// The quotient, or its numerator and then its denominator.
pub(super) fn operands<'s>(statements: &'s [Statement]) -> Result<Vec<Stated<'s>>> {
    let help =
        "write `(numerator)/(denominator)`, or two lists of coefficients, or label them `num =` and `den =`";
    let more = || Error::input("expected one quotient, and found more").help(help);
    let label = |own: &Statement| {
        let name = || assignment(own).filter(|_| statements.len() > 1).map(|(name, _)| name.to_lowercase());
        own.label.map(|own| own.text.to_lowercase()).or_else(name).unwrap_or_default()
    };
    let is_below = |own: &Statement| label(own) == "d" || label(own).starts_with("den");
    let are_roots = |own: &Statement| own.role() == Role::Roots || own.passage.content == Content::Roots;
    if let Some(own) = statements.iter().find(|own| are_roots(own) || label(own) == "poles") {
        let error = Error::input("these are zeros or poles, not coefficients");
        return Err(own.refuse(error.help("write the quotient as a product of factors over another")));
    }
    match statements {
        [] => Err(Error::input("there is no quotient").help(help)),
        [only] => match &only.node.value {
            Value::Relation(Relator::Over, sides) => Ok(sides.iter().map(|side| (only, side)).collect()),
            Value::List(items) if only.is_tuple(&only.node) && are_sides(items) => {
                Ok(items[..2].iter().map(|side| (only, side)).collect())
            }
            _ if !is_list(&only.node) => Ok(vec![(only, &only.node)]),
            _ => Err(only.refuse(Error::input("this is one list, and a quotient has two").help(help))),
        },
        [first, second] => {
            let [above, below] = if is_below(first) { [second, first] } else { [first, second] };
            let is_apart = !eq(above.passage.part, below.passage.part)
                || above.passage.standing == Standing::Side && !eq(above.passage, below.passage);
            if !(is_apart || is_list(&above.node) || is_list(&below.node) || is_below(below)) {
                return Err(below.refuse(more()));
            }
            Ok([above, below].map(|own| (own, assignment(own).map_or(&own.node, |own| own.1))).into())
        }
        [_, _, third, ..] => Err(third.refuse(more())),
    }
}
