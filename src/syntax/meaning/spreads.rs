//! How the uncertainty of decimals is carried through a product of sums.

use crate::budget::{Budget, Stopped};
use crate::number::{Literal, Spread, WideFloat};
use crate::poly::Poly;

/// The most products of two terms to spend on spreads, which cost several times as much as the product itself.
const WORK: u64 = 300_000;

/// Gives each coefficient of `product`, the expansion of the powers of `sums`, the spread that it inherits from them.
pub(super) fn carry(
    sums: &[(Poly<Literal>, u32)],
    mut product: Poly<Literal>,
    budget: &Budget,
) -> Result<Poly<Literal>, Stopped> {
    let all = sums.iter().flat_map(|sum| sum.0.coefficients());
    let Some(digits) = all.filter(|value| value.digits > 0).map(|value| value.spread().digits).max() else {
        return Ok(product);
    };
    let spreads = match term_by_term(sums, &budget.with_work(WORK)) {
        Err(Stopped::Limit) => None,
        outcome => Some(outcome?.into_layout(product.layout)),
    };
    // Past the limit, each coefficient is taken to have the relative error of a product in which nothing cancels.
    let relative = (sums.iter().map(|sum| f64::from(sum.1)).sum::<f64>() * 10.0).log2();
    for (monomial, value) in &mut product.terms {
        let bits = match &spreads {
            Some(spreads) => spreads.coefficient(monomial).map(|spread| spread.log2()),
            None => Some(value.log2() + relative),
        };
        value.carry(bits.map_or(Spread::NONE, |bits| Spread::new(bits, digits)));
    }
    Ok(product)
}

/// The product rule, one factor at a time.
fn term_by_term(sums: &[(Poly<Literal>, u32)], budget: &Budget) -> Result<Poly<WideFloat>, Stopped> {
    let times = |a: &Poly<WideFloat>, b: &Poly<WideFloat>| {
        budget.spend(1 + a.len() * b.len())?;
        a.hashed_product(b, |&a, &b| a * b, budget)
    };
    let sizes = |poly: &Poly<WideFloat>| poly.map(|value| value.abs());
    let layout = sums[0].0.layout;
    let (mut values, mut spreads) = (Poly::constant(layout, WideFloat::ONE), Poly::zero(layout));
    for (sum, exponent) in sums {
        let own = sum.map(|value| value.value().to_float());
        let spread = |value: &Literal| WideFloat::polar(value.spread().bits().unwrap_or(f64::NAN), 0.0);
        let own_spreads = sum.map(spread);
        for _ in 0..*exponent {
            spreads = times(&spreads, &sizes(&own))?.plus(&times(&sizes(&values), &own_spreads)?);
            values = times(&values, &own)?;
        }
    }
    Ok(spreads)
}
