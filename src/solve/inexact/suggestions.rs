//! Quick tries with other settings, for a note that advises them.

use super::factors;
use super::outcome::{NearFactor, NearFactorization};
use crate::algebraic::Over;
use crate::budget::Budget;
use crate::error::abridged;
use crate::note::{NoteKind, Setting};
use crate::poly::Notation;
use crate::problem::Problem;
use crate::solve::extension;
use crate::solve::options::InexactOptions;
use crate::solve::outcome::{Recovery, Status};

/// The work of a quick try: about 20 ms.
const SUGGESTION_WORK: u64 = 20_000_000;

/// Adds a note if decimals of `answer` are recognized as algebraic in a quick try over R or C.
pub(super) fn suggest_field(problem: &Problem, options: &InexactOptions, answer: &mut NearFactorization) {
    /// Longer polynomials leave their factors too few digits to show a field.
    const MOST_TERMS: usize = 24;
    /// Even the square root of 2 needs so many.
    const FEWEST_DIGITS: u32 = 6;
    let is_unexplained =
        answer.status() == Status::Numerical || !answer.is_guess && problem.written.is_some();
    if options.over != Over::Rationals || !is_unexplained || problem.polynomial.primitive.len() > MOST_TERMS {
        return;
    }
    if problem.literals().coefficients().all(|number| number.digits < FEWEST_DIGITS) {
        return;
    }
    let over =
        if extension::check_field(problem, Over::Reals).is_ok() { Over::Reals } else { Over::Complexes };
    let wider = options.clone().with_over(over).with_explain(false);
    let Ok(near) = factors(problem, &[], &wider, &wider.clock().with_work(SUGGESTION_WORK)) else { return };
    if near.unsplit.iter().any(|factor| factor.rounded.is_some()) {
        let product = abridged(&near.product(Notation::PROSE), 70);
        let note = format!("over {} it is near {product}; the field can be chosen", over.name());
        answer.notes.advise(NoteKind::Rounded, note, Setting::Over);
    }
}

/// Adds a note if a quick try at the decimals as inexact finds a well supported answer other than `result`.
pub(in crate::solve) fn suggest(problem: &Problem, result: &mut Recovery, clock: &Budget) {
    /// Reading so many terms again takes about as long.
    const MOST_TERMS: usize = 2000;
    let Some(written) = &problem.written else { return };
    if written.is_declared_exact || written.literals.coefficients().count() > MOST_TERMS {
        return;
    }
    let Ok(near) = factors(problem, &[], &InexactOptions::default(), &clock.with_work(SUGGESTION_WORK))
    else {
        return;
    };
    let is_known = |factor: &NearFactor| {
        let mut known = result.over_rationals().factors().iter().chain(result.factors());
        known.any(|known| known.polynomial == factor.polynomial && known.multiplicity == factor.multiplicity)
    };
    let is_split = near.factors.iter().map(|factor| u64::from(factor.multiplicity)).sum::<u64>() > 1;
    if near.is_guess
        && !near.is_equal
        && (is_split || near.chance.is_some())
        && !near.factors.iter().all(is_known)
    {
        let note = format!(
            "the polynomial is near {}; decimals can be taken as approximate",
            abridged(&near.to_string(), 90)
        );
        result.notes.advise(NoteKind::Rounded, note, Setting::Inexact);
    }
}
