//! From factors over Q to factors over a larger field: Q(i) by way of the `norm`, and then R or C.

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
    if over == Over::Reals && problem.complex.as_ref().is_some_and(|parts| !parts.primitive().is_real()) {
        let error =
            Error::input("the polynomial has complex coefficients, so it has no factorization over R");
        return Err(error.help("factor it over C"));
    }
    Ok(())
}

/// Splits the factors of `recovery` over R or C. With `spares_cofactors`, a factor that is past a limit and
/// that nothing approximates stays whole, with a note. Otherwise it is an error.
pub(super) fn split(
    problem: &Problem,
    recovery: &Recovery,
    over: Over,
    spares_cofactors: bool,
    clock: &Budget,
) -> Result<Recovery> {
    let Some(verified) = recovery.factorization().filter(|_| over != Over::Rationals) else {
        return Ok(recovery.clone());
    };
    let budget = clock.with_work(limits::ALGEBRAIC_WORK);
    let (mut splits, mut pieces, mut notes) =
        (Splits::new(problem, over, &budget), Vec::new(), recovery.notes.clone());
    for factor in verified.factors() {
        pieces.push(match splits.pieces(factor) {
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
        None => Extension { over, steps, rational: recovery.clone(), is_of_norm: false },
    };
    Ok(Recovery { outcome, notes, extension: Some(extension.into()), ..recovery.clone() })
}
