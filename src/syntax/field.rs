//! Number fields and generators in text: `Q(sqrt(2), I)`, `Q[a]/(a^3 - 2)`, and the `where` lines of an answer.

use std::sync::Arc;

use super::frame::definition;
use super::grammar::split_outside_brackets;
use super::meaning::decimals::Decimals;
use super::meaning::polynomial::Exact;
use super::source::Part;
use super::value::{LoneValue, read_value};
use crate::algebraic::{NumberField, named_root};
use crate::budget::Budget;
use crate::error::{Error, Result, abridged};
use crate::number::{Ball, Expression, IsolatedRoot};

/// `Q`, `Q(sqrt(2), I)` with any radicals, or `Q[a]/(a^3 - 2)`. There `a` is the largest real root, if there is one.
impl std::str::FromStr for NumberField {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (budget, rationals) = (&Budget::unlimited(), Self::default());
        let rest = text.trim().strip_prefix(['Q', 'q', 'ℚ']).map(|rest| rest.trim_start_matches(['Q', ' ']));
        let modulus = rest.and_then(|rest| rest.strip_prefix('[')?.split_once(']'));
        let modulus =
            modulus.and_then(|(name, rest)| Some((name.trim(), rest.trim_start().strip_prefix('/')?)));
        let list = rest.and_then(|rest| rest.strip_prefix(['(', '['])?.strip_suffix([')', ']']));
        let refusal = |cause: &str| {
            Error::input(format!("`{}` is no number field{cause}", abridged(text, 40)))
                .help("write `Q(sqrt(2), I)` with any radicals, or `Q[a]/(a^3 - 2)`")
        };
        if let Some((name, minimal)) = modulus {
            let root = Expression::Root(root(name, minimal, None, budget)?.into());
            return rationals.adjoining(&[root], budget).map(|(field, _)| field);
        }
        let (mut field, mut list) =
            (rationals, list.or(rest.filter(|rest| rest.is_empty())).ok_or_else(|| refusal(""))?);
        while !list.is_empty() {
            let (item, rest) = split_outside_brackets(list, ",");
            let shown = abridged(item.trim(), 30);
            let number = exact(item, Some(&[]), budget).map_err(|cause| match cause.setting() {
                Some(_) => refusal(&format!(": `{shown}` is transcendental, or has a variable")),
                None => cause,
            })?;
            if number.has_decimals() {
                return Err(refusal(&format!(": `{shown}` has a decimal, which is rational")));
            }
            field = field.holding([&number.into_polynomial(budget)?], budget)?.0;
            list = rest.get(1..).unwrap_or_default();
        }
        Ok(field)
    }
}

fn exact(text: &str, variables: Option<&[String]>, budget: &Budget) -> Result<Exact> {
    let (LoneValue::Polynomial(exact) | LoneValue::Array(_, exact), _) =
        read_value(&text.into(), variables, Decimals::AsTyped, true, budget)?;
    Ok(exact)
}

/// The root of `minimal` that is called `name`, and is `near` a value.
fn root(name: &str, minimal: &str, near: Option<&str>, budget: &Budget) -> Result<IsolatedRoot> {
    let near = near.map(|value| exact(value, Some(&[]), budget)?.to_decimals(budget)).transpose()?;
    let near = near.map(|value| {
        let [real, imaginary] =
            value.number().map(|part| Ball::of_fraction(&part.value(), Ball::bits_beyond(part.digits)));
        &real + &imaginary.times_i()
    });
    named_root(&exact(minimal, Some(&[name.into()]), budget)?.into_polynomial(budget)?, near.as_ref(), budget)
}

/// The numbers that have a name in `field`, or get one in a line of `parts`.
pub(super) fn defined_roots(
    parts: &[Part],
    field: &NumberField,
    budget: &Budget,
) -> Result<Vec<Arc<IsolatedRoot>>> {
    let mut roots: Vec<_> = field.roots().filter(|root| root.name.is_some()).cloned().collect();
    for part in parts.iter().filter(|part| part.text.contains(" is a root of ")) {
        for (row, [name, value, minimal]) in
            part.text.lines().enumerate().filter_map(|(row, line)| Some((row, definition(line)?)))
        {
            let refuse = |cause: Error| part.place(Error::new(cause.kind(), cause.message()), (row, 0));
            let root = root(name, minimal, Some(value), budget).map_err(refuse)?;
            match roots.iter().find(|known| known.name == root.name) {
                Some(known) if **known != root => {
                    return Err(refuse(Error::input(format!("`{name}` is already another number"))));
                }
                known => roots.extend(known.is_none().then(|| root.into())),
            }
        }
    }
    Ok(roots)
}
