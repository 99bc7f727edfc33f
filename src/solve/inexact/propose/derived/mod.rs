//! Candidates from what the polynomial was computed from: a matrix, a linear system, or a list of roots.
//!
//! Coefficients lose what these know. Those of twenty whole eigenvalues need 20 digits, and two eigenvalues
//! that lie 1e-9 apart look like one.
//!
//! So `entries` first rounds a matrix itself to fractions. Failing that, `clustered` rounds its eigenvalues,
//! or the roots.

mod clustered;
mod entries;

use nalgebra::DMatrix;

use super::{typed, within_limit};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::ComplexFraction;
use crate::number::continued::guess::PRINTED_DOUBLE;
use crate::numeric::spectrum::Spectrum;
use crate::problem::Derivation;
use crate::problem::uncertainty::{UncertainList, Writing, measure_list};
use crate::solve::inexact::contest::{Contest, Entrant};
use crate::solve::inexact::reading::CoreReading;
use crate::solve::inexact::score::is_decisive;

/// Enters the candidates, and returns whether that settles it. If not, the coefficients are searched too.
pub(in crate::solve::inexact) fn from_derivation<'a>(
    reading: &'a CoreReading,
    contest: &mut Contest<'a>,
    budget: &Budget,
) -> Result<bool> {
    let (question, options) = (reading.question, reading.question.options);
    let (Some(derivation), budget) = (question.derivation, &budget.renewed()) else { return Ok(false) };
    let list = match derivation {
        Derivation::Matrix(matrix) | Derivation::System(matrix) => matrix.measured(options.digits),
        Derivation::Roots(roots) => measure_list(roots, options.digits),
    };
    // A tolerance is on the coefficients, so they must be searched.
    let is_enough = options.tolerance.is_none();
    if list.writing != Writing::Rounded && !question.is_rounded {
        contest.enter(reading, typed::candidate(reading, &[true; 2], budget)?);
        return Ok(is_enough);
    }
    if let Derivation::Matrix(matrix) | Derivation::System(matrix) = derivation
        && !question.is_rounded
        && let Some(rounded) = within_limit(entries::candidate(reading, matrix, &list, budget))?.flatten()
        && contest.enter(reading, rounded).score.is_admitted
    {
        return Ok(is_enough);
    }
    // Doubles would lose the digits of longer numbers.
    if reading.is_quotient() || list.digits > *PRINTED_DOUBLE.end() {
        return Ok(false);
    }
    let Some(Some(spectrum)) = within_limit(spectrum(derivation, &list, options.digits.is_some(), budget))?
    else {
        return Ok(false);
    };
    let typed = typed::candidate(reading, &[false], &budget.with_work(typed::WORK_BESIDE_DECIMALS))?;
    // A triangular matrix has its eigenvalues as typed. Other exact factors would only spell out the rounding.
    if typed.is_all_exact() && typed.exact.iter().all(|part| part.poly.degree() == 1) {
        contest.enter(reading, typed);
    }
    contest.is_cut_short |=
        within_limit(clustered::search(reading, &spectrum, &list, contest, &budget.renewed()))?.is_none();
    // The roots of an ill-conditioned polynomial are far off, but in full their product is right.
    let is_whole = |own: &Entrant| {
        own.score.is_admitted && own.candidate.is_all_exact() && is_decisive(reading, own.score.chance)
    };
    let has_product = matches!(derivation, Derivation::Roots(_))
        && PRINTED_DOUBLE.contains(&list.digits)
        && options.digits.is_none();
    Ok(is_enough && !contest.ranked().is_empty() && (!has_product || contest.entrants.iter().any(is_whole)))
}

fn spectrum(
    derivation: &Derivation,
    list: &UncertainList,
    is_stated: bool,
    budget: &Budget,
) -> Result<Option<Spectrum>> {
    budget.announce(|| "measuring how far noise moves the eigenvalues".into());
    match derivation {
        Derivation::Matrix(matrix) | Derivation::System(matrix) => {
            let errors = DMatrix::from_row_slice(matrix.order, matrix.order, &list.errors);
            Ok(Spectrum::of_matrix(&matrix.to_floats(), &errors, budget)?)
        }
        Derivation::Roots(roots) => {
            let values = roots.iter().map(|root| ComplexFraction::of(root).to_float().to_complex());
            let precision = if is_stated { 0.0 } else { list.precision.exp2() };
            Ok(Spectrum::of_roots(&Vec::from_iter(values.zip(list.errors.iter().copied())), precision))
        }
    }
}
