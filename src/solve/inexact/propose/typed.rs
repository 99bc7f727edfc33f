//! The candidate that takes the digits as typed, which every guess must beat.
//!
//! Rounded decimals are taken as exact only if they then split, since rounding hardly ever leaves a product.

use std::f64::consts::LOG10_2;

use super::within_limit;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::{Fraction, Precise};
use crate::numeric::structure::Piece;
use crate::poly::{Monomial, Poly};
use crate::solve::factors::Method;
use crate::solve::inexact::candidate::{Candidate, ExactPart};
use crate::solve::inexact::contest::Contest;
use crate::solve::inexact::reading::CoreReading;

/// The work for the exact factors beside a guess that has decimals: about 100 ms. Only short factors could still
/// win, and those are quick to find.
pub(super) const WORK_BESIDE_DECIMALS: u64 = 100_000_000;
/// The same beside a guess that is all exact: about 0.1 ms.
const WORK_BESIDE_FRACTIONS: u64 = 100_000;
/// The coefficients of a factor of decimals may be this much shorter than they, by a common divisor such as 8.
const SHARED_DIGITS: f64 = 2.0;

/// The `candidate`, with less work if `contest` has admitted a guess. `None` if that work is too little.
pub(super) fn beside_guesses(
    reading: &CoreReading,
    is_exact: &[bool],
    contest: &Contest,
    budget: &Budget,
) -> Result<Option<Candidate>> {
    let guesses =
        contest.entrants.iter().filter(|entrant| entrant.candidate.is_guess && entrant.score.is_admitted);
    let work = guesses.map(|guess| {
        if guess.candidate.is_all_exact() { WORK_BESIDE_FRACTIONS } else { WORK_BESIDE_DECIMALS }
    });
    if let Some(work) = work.min() {
        let quick = within_limit(candidate(reading, is_exact, &budget.with_work(work)))?;
        // Exact factors may win, and must then be all there.
        let is_unfinished = |typed: &Candidate| typed.exact.iter().any(|part| !part.is_irreducible);
        if reading.is_quotient() || !quick.as_ref().is_some_and(is_unfinished) {
            return Ok(quick);
        }
    }
    candidate(reading, is_exact, &budget.renewed()).map(Some)
}

/// The cores in exact factors if they split, and otherwise in decimals, except for each side that `is_exact`.
pub(super) fn candidate(reading: &CoreReading, is_exact: &[bool], budget: &Budget) -> Result<Candidate> {
    budget.announce(|| "factoring the polynomial as typed".into());
    let is_rounded = reading.question.is_rounded;
    // Dust shows that the other decimals were rounded too.
    if !is_rounded && !reading.has_dust() {
        let exact = with_exact_sides(reading, |_| true, budget)?;
        if !is_exact.contains(&false) || !reading.is_searched() || shows_exactness(reading, &exact) {
            return Ok(exact);
        }
        // Multiplied out in decimals, a power would fall apart into roots that merely agree.
        if exact.exact.iter().any(|part| part.multiplicity > 1) {
            let numerical = exact.exact.iter().map(in_decimals).collect();
            return Ok(Candidate { numerical, ..Candidate::new(reading) });
        }
    }
    with_exact_sides(reading, |side| is_exact[side] && !is_rounded, budget)
}

fn in_decimals(ExactPart { poly, multiplicity, .. }: &ExactPart) -> Piece {
    let precise = |(monomial, _): &(Monomial, _)| {
        let parts = poly.number_at(monomial).map(Fraction::from);
        (monomial.clone(), Precise::new(&parts, -(poly.height() as i64), true))
    };
    Piece::new(
        Poly { layout: poly.layout(), terms: poly.support().terms.iter().map(precise).collect() },
        *multiplicity,
    )
}

/// Whether the `exact` factors of rounded decimals are a reason to take them as exact.
fn shows_exactness(reading: &CoreReading, exact: &Candidate) -> bool {
    // Over R or C, a factor that keeps all the digits would pass its rounding errors on as algebraic numbers.
    let is_split_further = reading.question.options.wants_roots() && !reading.is_quotient();
    let digits = f64::from(reading.cores[0].digits);
    let keeps_digits = |part: &ExactPart| {
        part.poly.degree() > 1 && part.poly.height() as f64 * LOG10_2 > digits - SHARED_DIGITS
    };
    exact.is_split(reading) && !(is_split_further && exact.exact.iter().any(keeps_digits))
}

/// The other sides stay in decimals, unless they are constant.
fn with_exact_sides(
    reading: &CoreReading,
    is_exact: impl Fn(usize) -> bool,
    budget: &Budget,
) -> Result<Candidate> {
    let cores = reading.cores.iter().enumerate();
    let polys = cores.map(|(side, core)| (is_exact(side) || core.terms.is_constant()).then_some(&core.typed));
    let mut candidate = Candidate::new(reading);
    candidate.add_cores(reading, &Vec::from_iter(polys), Method::Modular, budget)?;
    Ok(candidate)
}
