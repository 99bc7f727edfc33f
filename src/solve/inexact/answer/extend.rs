//! The exact factors of an inexact polynomial, split over a number field, R or C.

use crate::algebraic::{Generator, NumberField, Over};
use crate::budget::Budget;
use crate::error::Result;
use crate::limits;
use crate::note::NoteKind;
use crate::poly::{FieldPoly, Polynomial};
use crate::problem::Problem;
use crate::solve::extension::pieces::Splits;
use crate::solve::factors::{Factor, Use};
use crate::solve::inexact::outcome::{NearFactor, NearFactorization, PrintedAnswer};

/// Splits the exact factors of `answer` as far as `over` asks.
/// `named` is the field that the user named, or that the radicals of the input generate.
pub(in crate::solve::inexact) fn extend(
    problem: &Problem,
    answer: &mut NearFactorization,
    (over, named): (Over, &NumberField),
    clock: &Budget,
) -> Result<()> {
    if !over.extends(named) || answer.failure.is_some() {
        return Ok(());
    }
    let (budget, rationals) = (clock.with_work(limits::ALGEBRAIC_WORK), NumberField::default());
    let (mut splits, mut factors) = (Splits::new(problem, over, &budget)?, Vec::new());
    answer.unsplit = std::mem::take(&mut answer.factors);
    for near in answer.unsplit.clone() {
        if !near.is_exact() {
            let least = if over == Over::Reals && problem.variables.len() == 1 { 2 } else { 1 };
            if near.polynomial.degree() > least && over != Over::Rationals {
                let note = format!("a factor in decimals is not proved irreducible over {}", over.name());
                answer.notes.add_once(NoteKind::Incomplete, note);
            }
            factors.push(near);
            continue;
        }
        let given =
            problem.approximations.iter().enumerate().filter(|(_, given)| near.from.contains(&given.number));
        let uses = given.map(|(index, given)| Use {
            index,
            is_whole: given.numerator.degree() == near.polynomial.degree(),
        });
        let (field, [monic]) =
            if over == Over::Rationals { named } else { &rationals }.holding([&near.polynomial], &budget)?;
        let whole = splits.factor(
            &field,
            FieldPoly::of_elements(&monic, field.basis()).0,
            (near.multiplicity, near.method),
        )?;
        let whole = Factor { irreducible: near.irreducible, uses: uses.collect(), ..whole };
        let is_known = near.rounded.is_none() && over != Over::Rationals;
        let mut pieces =
            if is_known { vec![whole] } else { splits.over_field(&whole, &field)?.into_factors() };
        if over != Over::Rationals {
            let finer = pieces.iter().map(|piece| splits.pieces(piece, &field).map(|own| own.into_factors()));
            pieces = finer.collect::<Result<Vec<_>>>()?.concat();
        }
        // The digits decided the whole factor, so that is how its pieces were found too.
        factors.extend(pieces.into_iter().map(|piece| {
            NearFactor {
                from: piece.approximations(problem).map(|given| given.number).collect(),
                multiplicity: piece.multiplicity,
                irreducible: piece.irreducible,
                rounded: (!piece.polynomial.is_gaussian())
                    .then(|| Polynomial::monic_from_complex(&problem.variables, &piece.value().primitive())),
                polynomial: piece.polynomial,
                ..near.clone()
            }
        }));
    }
    factors.sort_by_key(|factor| (!factor.is_exact(), factor.polynomial.degree()));
    let (generators, steps) = splits.finish();
    if let Some(working) = &mut answer.working {
        working.splits = steps;
    }
    (answer.factors, answer.generators, answer.over) = (factors, generators, over);
    Ok(())
}

/// Writes the parts of a quotient in one list of generators, which starts with those of the field that was `named`.
pub(in crate::solve::inexact) fn name_generators(
    printed: &mut PrintedAnswer,
    variables: &[String],
    named: &NumberField,
    budget: &Budget,
) -> Result<Vec<Generator>> {
    let mut generators = named.generators(variables, budget)?;
    let all = printed
        .factors
        .iter_mut()
        .map(|factor| &mut factor.polynomial)
        .chain(&mut printed.constant.algebraic);
    for polynomial in all.filter(|own| !own.is_gaussian()) {
        let (field, [poly]) = named.holding([polynomial as &Polynomial], budget)?;
        *polynomial = field.write(&poly, variables, &mut generators, budget)?;
    }
    Ok(generators.list)
}
