//! Whether the approximations are evidence for the exact factors that the ladder found.

use super::input::Job;
use crate::numeric::closeness;
use crate::solve::factors::{Factor, Use, unused};

/// The best of n pairs of unrelated roots near one circle misses by about 1/n. A match must miss by this share of 1/n.
const LUCKY_MISFIT: f64 = 0.05;
/// Fewer roots than this seldom lie all along one circle.
const CROWD: usize = 50;

/// Whether the inputs are approximations of `factors`: most of them are used, or one is a sure match.
/// Among many unrelated roots, one is likely to be merely near a rational root.
pub(super) fn is_supported(job: &Job, factors: &[Factor]) -> bool {
    let unused = unused(job.problem, factors).len();
    // More than half must be used, or more than nine in ten where half would match by luck.
    let inputs_per_unused = if is_crowded(job) { 10 } else { 2 };
    unused * inputs_per_unused < job.inputs.len()
        || factors
            .iter()
            .any(|factor| factor.uses.iter().any(|each| is_sure_match(job, factor, each, unused)))
}

/// Whether the roots are closer together than the digits tell apart, so that about half of any list matches.
fn is_crowded(job: &Job) -> bool {
    let digits = job.inputs.iter().filter_map(|input| input.given.digits()).max();
    job.inputs.len() > CROWD
        && digits.is_some_and(|digits| f64::from(digits) - 1.0 <= (job.inputs.len() as f64).log10())
}

/// Whether one input of `factor` is too close to be a coincidence, given that `unused` inputs matched nothing.
fn is_sure_match(job: &Job, factor: &Factor, used: &Use, unused: usize) -> bool {
    let input = &job.inputs[used.index];
    if used.is_whole {
        return input.is_sure(input.distance_to(factor.poly()), factor.poly().len());
    }
    // An input for part of a factor was confirmed before it was used. But if only a few
    // of the factor's roots were given, they may be the luckiest of many pairs.
    let degree = factor.approximations(job.problem).map(|given| given.numerator.degree()).sum::<u64>();
    let pairs = unused as f64 * job.problem.polynomial.degree() as f64;
    let misfit = || closeness::misfit(&factor.poly().to_floats(), input.floats(), job.budget);
    degree >= factor.poly().degree()
        || input.given.numerator.degree() > 2
        || misfit().is_ok_and(|misfit| misfit * pairs <= LUCKY_MISFIT)
}
