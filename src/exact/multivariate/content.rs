//! The content in one variable: the GCD of the coefficients of its powers.
//!
//! Each polynomial here is primitive, and no variable divides it.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::budget::{Budget, Stopped};
use crate::exact::gcd::gcd;
use crate::number::Int;
use crate::poly::Poly;

/// Fewer terms are divided in about the time that threads take to start.
const PARALLEL_TERMS: usize = 10_000;

/// The terms of `poly`, grouped by their power of `variable`, lowest first. Each row keeps that power.
fn rows(poly: &Poly, variable: usize) -> Vec<Poly> {
    let mut rows = BTreeMap::new();
    for term in &poly.terms {
        let power = poly.layout.exponent(&term.0, variable);
        rows.entry(power).or_insert_with(|| Poly::zero(poly.layout)).terms.push(term.clone());
    }
    rows.into_values().collect()
}

/// The content in `variable`, and the primitive part.
pub(super) fn by_gcd(poly: &Poly, variable: usize, budget: &Budget) -> Result<[Poly; 2], Stopped> {
    let rows = rows(poly, variable);
    if rows.iter().any(|row| row.len() == 1) {
        return Ok([Poly::constant(poly.layout, Int::ONE), poly.clone()]);
    }
    let coefficient = |row: &Poly| row.without_monomial_factor().primitive();
    let mut content = coefficient(&rows[0]);
    for row in &rows[1..] {
        content = gcd(&content, &coefficient(row), budget)?.divisor;
    }
    let content = content.into_layout(poly.layout);
    let primitive = match content.is_constant() {
        true => poly.clone(),
        false => poly.divide(&content, budget)?.expect("the content is a factor"),
    };
    Ok([content, primitive])
}

/// The same with no GCD, in the first variable of the leading term. `None` unless the lowest coefficient divides all
/// the others, as it does in many determinants.
pub(super) fn by_trial_division(poly: &Poly, budget: &Budget) -> Result<Option<[Poly; 2]>, Stopped> {
    let layout = poly.layout;
    let (main, _) = layout.powers(poly.lead()).next().expect("the polynomial is not constant");
    let lowest = poly.filtered(|monomial, _| layout.exponent(monomial, main) == 0);
    let content = lowest.without_monomial_factor().primitive();
    if content.is_constant() {
        return Ok(None);
    }
    // Dividing row by row keeps the remainders small.
    let rows = rows(poly, main);
    let divide = |row: &Poly| row.divide(&content, budget).transpose();
    let quotients: Option<Vec<_>> = match poly.len() {
        ..PARALLEL_TERMS => rows.iter().map(divide).collect(),
        _ => rows.par_iter().map(divide).collect(),
    };
    let Some(quotients) = quotients else { return Ok(None) };
    let terms = quotients.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flat_map(|row| row.terms);
    Ok(Some([content, Poly::collect(layout, terms.collect())]))
}
