//! From factors over Q to factors over a larger field: Q(i) by way of the `norm`, and then R or C.

mod link;
pub(super) mod norm;

use super::factors::{Factor, Method};
use super::outcome::{Extension, Recovery, SplitStep};
use crate::algebraic::{Generator, Over, Splitter};
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::note::NoteKind;
use crate::number::WideFloat;
use crate::poly::Poly;
use crate::problem::{Approximation, Problem};

/// The value of a factor has this many bits beyond the longest approximation, so that errors show in full.
const SPARE_BITS: u64 = 64;

pub(super) fn check_field(problem: &Problem, over: Over) -> Result<()> {
    if over == Over::Reals && problem.complex.as_ref().is_some_and(|parts| !parts.primitive().is_real()) {
        let error =
            Error::input("the polynomial has complex coefficients, so it has no factorization over R");
        return Err(error.help("factor it over C"));
    }
    Ok(())
}

/// Splits each factor that is proved irreducible. With `spares_cofactors`, one that is past a limit and that
/// nothing approximates stays whole, with a note.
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
    let digits = problem.approximations.iter().filter_map(Approximation::digits).max().unwrap_or(0);
    let (budget, bits) = (clock.with_work(limits::ALGEBRAIC_WORK), bits_for(digits));
    let (mut splitter, mut steps, mut notes) =
        (Splitter::new(&problem.variables, bits, &budget), Vec::new(), recovery.notes.clone());
    let mut splittings = Vec::new();
    for factor in verified.factors() {
        let hints: Vec<Poly<WideFloat>> =
            factor.approximations(problem).map(Approximation::to_floats).collect();
        let outcome = match factor.irreducible {
            Some(true) => splitter.split(&factor.value(), over, &hints),
            _ => Err(Error::new(ErrorKind::Limit, "a factor is too large to prove irreducible over Q")
                .help(limits::ALGEBRAIC_RANGE)),
        };
        splittings.push(match outcome {
            Err(error) if error.kind() == ErrorKind::Limit && spares_cofactors && hints.is_empty() => {
                notes.add_once(NoteKind::Incomplete, format!("{}, and is left whole", error.message()));
                None
            }
            outcome => Some(outcome?),
        });
    }
    let describe = |whole: &Factor, pieces: &mut [Factor], is_from_hints: bool| {
        let has_several_variables = whole.support().variables().len() > 1;
        let method = match (has_several_variables, is_from_hints) {
            (false, _) => whole.method,
            (true, true) => Method::Refined,
            (true, false) => Method::Traced,
        };
        pieces.iter_mut().for_each(|piece| piece.method = method);
        steps.push(SplitStep {
            whole: whole.polynomial.clone(),
            method,
            pieces: pieces.len(),
            has_several_variables,
        });
        link::share(problem, whole, pieces, clock)
    };
    let generators: Vec<Generator> = splitter.into_generators();
    let outcome = Ok(verified.extended(problem, splittings, generators, describe)?);
    let extension = match recovery.extension.clone() {
        Some(known) => Extension { over, steps, ..*known },
        None => Extension { over, steps, rational: recovery.clone(), is_of_norm: false },
    };
    Ok(Recovery { outcome, notes, extension: Some(extension.into()), ..recovery.clone() })
}

/// How finely a true value must be known, to measure the error of one that has `digits` digits.
pub(super) fn bits_for(digits: u32) -> u64 {
    (f64::from(digits) * std::f64::consts::LOG2_10) as u64 + SPARE_BITS
}
