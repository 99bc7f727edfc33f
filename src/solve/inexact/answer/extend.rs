//! The exact factors of an inexact polynomial, split over R or C.

use crate::algebraic::Over;
use crate::budget::Budget;
use crate::error::Result;
use crate::limits;
use crate::note::NoteKind;
use crate::problem::Problem;
use crate::solve::extension::pieces::Splits;
use crate::solve::factors::{Factor, Use};
use crate::solve::inexact::outcome::{NearFactor, NearFactorization};

pub(in crate::solve::inexact) fn split(
    problem: &Problem,
    answer: &mut NearFactorization,
    over: Over,
    clock: &Budget,
) -> Result<()> {
    if over == Over::Rationals || answer.failure.is_some() {
        return Ok(());
    }
    let budget = clock.with_work(limits::ALGEBRAIC_WORK);
    let (mut splits, mut factors) = (Splits::new(problem, over, &budget), Vec::new());
    for near in std::mem::take(&mut answer.factors) {
        if !near.is_exact() {
            if near.polynomial.degree() > 1 {
                answer.notes.add_once(
                    NoteKind::Incomplete,
                    format!("a factor in decimals is not split over {}", over.name()),
                );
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
        let value = near.polynomial.parts().primitive().into_layout(problem.layout());
        let whole = Factor {
            irreducible: near.irreducible,
            uses: uses.collect(),
            ..Factor::of_complex(problem, value, near.multiplicity, near.method)
        };
        // The digits decided the whole factor, so that is how its pieces were found too.
        let piece = |piece: Factor| NearFactor {
            from: piece.approximations(problem).map(|given| given.number).collect(),
            polynomial: piece.polynomial,
            irreducible: piece.irreducible,
            ..near.clone()
        };
        factors.extend(splits.pieces(&whole)?.into_factors().into_iter().map(piece));
    }
    factors.sort_by_key(|factor| (!factor.is_exact(), factor.polynomial.degree()));
    let (generators, steps) = splits.finish();
    answer.working.iter_mut().for_each(|working| working.splits = steps.clone());
    (answer.factors, answer.generators, answer.over) = (factors, generators, over);
    Ok(())
}
