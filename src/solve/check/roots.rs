//! Each given root beside the nearest true one, which is known from a proved disc.

use rayon::prelude::*;

use crate::budget::Budget;
use crate::error::{ErrorKind, Result};
use crate::exact::gaussian::square_free_parts;
use crate::number::{Ball, Literal, WideFloat};
use crate::numeric::discs;
use crate::poly::{ComplexPoly, complex_text, unit_name};
use crate::problem::{Approximation, Problem};
use crate::solve::factors::Factor;

/// Discs for a factor of this degree take about ten seconds, and that grows as the square.
const HIGHEST_DEGREE: u64 = 1_200;
/// Word multiplications for all the discs: about half a minute.
const WORK: u64 = 30_000_000_000;
/// Below this degree the discs take less time than threads take to start.
const PARALLEL_DEGREE: u64 = 20;
/// An error is known to this many bits, which is three digits.
const ERROR_BITS: i64 = 10;
/// A given root is plainly one true root if all others are 2^5 times as far.
/// Scattered copies of a root are not.
const SEPARATION_BITS: i64 = 5;

/// A root that was given, beside the nearest true root.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RootAccuracy {
    /// The approximation, counted from 1.
    pub from: usize,
    /// The true root to 17 digits, or as many as the approximation has, without trailing zeros, such as
    /// `0.5 + 0.86602540378443865*I`.
    pub value: String,
    /// The multiplicity of the true root.
    pub multiplicity: u32,
    /// The distance between the two, or about 1e307 if it is beyond the range of `f64`.
    pub error: f64,
    /// The correct significant digits, or decimal places if the true root is 0.
    /// `None` if there is no error at all.
    pub digits: Option<u64>,
    /// The given root, the true one and the distance, which may be beyond the range of `f64`.
    pub(crate) floats: [WideFloat; 3],
}

/// What the true roots say of the given ones.
#[derive(Default)]
pub(super) struct JudgedRoots {
    pub(super) rows: Vec<RootAccuracy>,
    /// Empty unless every approximation is plainly one true root.
    pub(super) miscounts: Vec<Miscount>,
}

/// A true root that is given too often or too seldom.
pub(super) struct Miscount {
    pub(super) value: WideFloat,
    pub(super) multiplicity: u32,
    pub(super) given: u64,
}

/// The index of a true root's factor, and its index among the roots of that factor.
type RootPlace = (usize, usize);

/// The roots of one square-free factor.
struct TrueRoots {
    part: ComplexPoly,
    multiplicity: u32,
    dense: Vec<Ball>,
    discs: Vec<Ball>,
}

/// Judges each linear approximation, if the polynomial is in one variable. `None` if that is past a limit.
pub(super) fn judge_roots(
    problem: &Problem,
    factors: &[Factor],
    clock: &Budget,
) -> Result<Option<JudgedRoots>> {
    let given: Vec<&Approximation> =
        problem.approximations.iter().filter(|each| each.numerator.degree() == 1).collect();
    let Some(variable) = problem.only_variable().ok().filter(|_| !given.is_empty()) else {
        return Ok(Some(JudgedRoots::default()));
    };
    let budget = &clock.with_work(WORK);
    let judge_all = || -> Result<_> {
        let bits = Ball::bits_beyond(
            given.iter().filter_map(|each| each.digits()).fold(discs::PLAIN_DIGITS, u32::max),
        );
        let Some(mut known) = true_roots(problem, factors, bits, budget)? else { return Ok(None) };
        let own = given.iter().filter(|each| each.numerator.envelope().variables() == [variable]);
        let (rows, places): (Vec<_>, Vec<_>) =
            own.map(|each| judge(problem, each, &mut known, bits, budget)).collect::<Result<_>>()?;
        Ok(Some(JudgedRoots { miscounts: miscounts(problem, &rows, &places, &known), rows }))
    };
    judge_all().or_else(|error| if error.kind() == ErrorKind::Limit { Ok(None) } else { Err(error) })
}

fn true_roots(
    problem: &Problem,
    factors: &[Factor],
    bits: u64,
    budget: &Budget,
) -> Result<Option<Vec<TrueRoots>>> {
    let parts = if !factors.is_empty() && factors.iter().all(|factor| factor.irreducible == Some(true)) {
        factors.iter().map(|factor| (factor.value().into_owned(), factor.multiplicity)).collect()
    } else if problem.polynomial.degree() > 8 * HIGHEST_DEGREE {
        return Ok(None);
    } else {
        square_free_parts(&problem.parts(), problem.only_variable()?, budget)?
    };
    if parts.iter().any(|(part, _)| part.degree() > HIGHEST_DEGREE) {
        return Ok(None);
    }
    let isolate = |(part, multiplicity): (ComplexPoly, u32)| {
        let dense = part.to_balls().dense();
        Ok(TrueRoots { discs: discs::isolate(&dense, bits, budget)?, part, multiplicity, dense })
    };
    if problem.polynomial.degree() < PARALLEL_DEGREE {
        return parts.into_iter().map(isolate).collect::<Result<_>>().map(Some);
    }
    parts.into_par_iter().map(isolate).collect::<Result<_>>().map(Some)
}

/// Doubles `bits` until the nearest true root is certain, and the error is known to `ERROR_BITS`.
fn judge(
    problem: &Problem,
    given: &Approximation,
    known: &mut [TrueRoots],
    mut bits: u64,
    budget: &Budget,
) -> Result<(RootAccuracy, RootPlace)> {
    let linear = given.numerator.primitive();
    let [constant, lead] = &linear.to_balls().dense()[..] else { unreachable!("it is linear") };
    loop {
        let root = -&(constant * &lead.reciprocal(bits).expect("it is exact, and not zero"));
        let Nearest { place: (owner, index), rivals } = nearest(known, &root, budget)?;
        let TrueRoots { part, multiplicity, discs, .. } = &known[owner];
        let (truth, gap) = (&discs[index], &discs[index] - &root);
        let is_exact = gap.may_be_zero() && part.divide(&linear, budget)?.is_some();
        if is_exact || rivals.is_empty() && gap.accuracy() >= ERROR_BITS as f64 && !gap.may_be_zero() {
            let error = if is_exact { WideFloat::ZERO } else { gap.to_float().abs() };
            let unit = if truth.may_be_zero() { WideFloat::ONE } else { truth.to_float() };
            let decimals = truth.to_decimals(given.digits().unwrap_or(0).max(discs::PLAIN_DIGITS));
            let shortened = |part: Literal| {
                part.integer()
                    .filter(|_| is_exact && part.exponent < 0)
                    .map_or_else(|| part.without_final_zeros(), Literal::from)
            };
            let row = RootAccuracy {
                from: given.number,
                value: complex_text(&decimals.map(shortened), unit_name(&problem.variables)),
                multiplicity: *multiplicity,
                error: error.magnitude(),
                digits: (!is_exact).then(|| (1e-9 - (error / unit).log10()).max(0.0) as u64),
                floats: [root.to_float(), truth.to_float(), error],
            };
            return Ok((row, (owner, index)));
        }
        bits *= 2;
        for factor in rivals.into_iter().chain([owner]) {
            let TrueRoots { dense, discs, .. } = &mut known[factor];
            *discs = discs::sharpen(dense, discs, bits, budget)?;
        }
    }
}

fn miscounts(
    problem: &Problem,
    rows: &[RootAccuracy],
    places: &[RootPlace],
    known: &[TrueRoots],
) -> Vec<Miscount> {
    if rows.len() < problem.approximations.len() {
        return Vec::new();
    }
    let unclaimed = |roots: &TrueRoots| -> Vec<Miscount> {
        let count =
            |disc: &Ball| Miscount { value: disc.to_float(), multiplicity: roots.multiplicity, given: 0 };
        roots.discs.iter().map(count).collect()
    };
    let mut counts: Vec<_> = known.iter().map(unclaimed).collect();
    for (given, &(owner, index)) in problem.approximations.iter().zip(places) {
        counts[owner][index].given += u64::from(given.multiplicity);
    }
    let mut counts: Vec<Miscount> = counts.into_iter().flatten().collect();
    let is_wrong = |count: &Miscount| count.given != u64::from(count.multiplicity);
    let is_plain = |row: &RootAccuracy| {
        let [_, truth, error] = row.floats;
        counts.iter().filter(|other| !(other.value - truth).exceeds(error.shifted(SEPARATION_BITS))).count()
            == 1
    };
    if !counts.iter().any(is_wrong) || !rows.iter().all(is_plain) {
        return Vec::new();
    }
    counts.retain(is_wrong);
    counts
}

struct Nearest {
    /// The disc with the nearest center.
    place: RootPlace,
    /// The factors with a disc so wide, for its distance, that its root may be nearer than its center shows.
    rivals: Vec<usize>,
}

fn nearest(known: &[TrueRoots], root: &Ball, budget: &Budget) -> Result<Nearest> {
    let (mut best, mut rivals, float) = (None::<(WideFloat, RootPlace)>, Vec::new(), root.to_float());
    for (owner, roots) in known.iter().enumerate() {
        budget.spend(100 * roots.discs.len())?;
        for (index, disc) in roots.discs.iter().enumerate() {
            let distance = discs::difference((root, float), (disc, disc.to_float()));
            if best.is_none_or(|(least, _)| least.exceeds(distance)) {
                best = Some((distance, (owner, index)));
            }
            if disc.radius().shifted(ERROR_BITS).exceeds(distance) && rivals.last() != Some(&owner) {
                rivals.push(owner);
            }
        }
    }
    Ok(Nearest { place: best.expect("the polynomial has a variable").1, rivals })
}

#[cfg(test)]
mod tests {
    use crate::{CheckOptions, Problem, check};

    #[test]
    fn roots_of_two_factors_are_told_apart_however_close() {
        for gap in (30..=120).step_by(10) {
            let near = format!("(3x - 1 - 10^-{gap})^2");
            let problem = Problem::parse(&format!("p = (3x - 1)*{near}; g1 = 3x - 1; g2 = {near}")).unwrap();
            let roots = check(&problem, &CheckOptions::default()).unwrap().roots;
            let found: Vec<_> = roots.iter().map(|root| (root.multiplicity, root.digits)).collect();
            assert_eq!(found, [(1, None), (2, None)], "10^-{gap}");
        }
    }
}
