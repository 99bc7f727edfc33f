//! From factors over Q to factors over a larger field. A polynomial that is not rational goes by way of its `norm`.
//! Its factors, or those of a rational one, then fall into `pieces` over R, over C, or over a field that was named.

mod link;
pub(super) mod norm;
pub(super) mod pieces;

use pieces::{Pieces, Splits};

use super::outcome::{Extension, Recovery};
use super::verify::Factorization;
use crate::algebraic::Over;
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::note::NoteKind;
use crate::problem::Problem;

/// Refuses a field that the polynomial has no factorization over.
pub(super) fn check_field(problem: &Problem, over: Over) -> Result<()> {
    if over == Over::Reals
        && problem.irrational.is_some()
        && !problem.field.is_real()
        && !problem.exact().primitive().is_rational()
    {
        let error =
            Error::input("the polynomial has complex coefficients, so it has no factorization over R");
        return Err(error.help("factor it over C"));
    }
    Ok(())
}

/// Whether [`split`] has anything to do.
pub(super) fn is_needed(problem: &Problem, over: Over) -> bool {
    over != Over::Rationals || problem.irrational.is_none() && problem.field.degree() > 1
}

/// Splits the factors of `recovery` over the larger field. With `spares_cofactors`, a factor that is past a limit and
/// that nothing approximates stays whole, with a note. Otherwise it is an error.
pub(super) fn split(
    problem: &Problem,
    recovery: &Recovery,
    over: Over,
    spares_cofactors: bool,
    clock: &Budget,
) -> Result<Recovery> {
    let Some(verified) = recovery.factorization().filter(|_| is_needed(problem, over)) else {
        return Ok(recovery.clone());
    };
    let budget =
        clock.with_work(if over == Over::Rationals { limits::SEARCH_WORK } else { limits::ALGEBRAIC_WORK });
    let (mut splits, mut pieces, mut notes) =
        (Splits::new(problem, over, &budget)?, Vec::new(), recovery.notes.clone());
    for factor in verified.factors() {
        pieces.push(match splits.pieces(factor, &problem.field) {
            Err(error) if error.kind() == ErrorKind::Limit && spares_cofactors && factor.uses.is_empty() => {
                notes.add_once(NoteKind::Incomplete, format!("{}, and is left whole", error.message()));
                Pieces::left_whole(factor)
            }
            outcome => outcome?,
        });
    }
    let (generators, steps) = splits.finish();
    let outcome = Ok(Factorization::of_pieces(problem, pieces, generators));
    let extension = match recovery.extension.clone() {
        Some(known) => Extension { over, steps, ..*known },
        None => Extension {
            over,
            field: problem.field.clone(),
            steps,
            rational: recovery.clone(),
            is_of_norm: false,
        },
    };
    Ok(Recovery { outcome, notes, extension: Some(extension.into()), ..recovery.clone() })
}
