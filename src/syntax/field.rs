//! Number fields in text: `Q(sqrt(2), I)` and `Q[a]/(a^3 - 2)`.

use super::grammar::split_outside_brackets;
use super::value::{exact, root};
use crate::algebraic::NumberField;
use crate::budget::Budget;
use crate::error::{Error, Result, abridged};
use crate::number::Expression;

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
        // `Q` alone has an empty list.
        let mut list = list.or(rest.filter(|rest| rest.is_empty())).ok_or_else(|| refusal(""))?;
        let mut field = rationals;
        while !list.is_empty() {
            let (item, rest) = split_outside_brackets(list, ",");
            let shown = abridged(item.trim(), 30);
            let number = exact(item, &[], budget).map_err(|cause| match cause.setting() {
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
