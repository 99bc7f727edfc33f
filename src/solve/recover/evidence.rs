//! Whether the approximations are evidence for the exact factors that the ladder found.

use super::input::Job;
use crate::numeric::closeness;
use crate::solve::factors::{Factor, Use, unused};

/// The best of n pairs of unrelated roots near one circle misses by about 1/n or more. This is far below that.
const LUCKY_MISFIT: f64 = 0.05;

/// Fewer roots than this seldom lie all along one circle.
const CROWD: usize = 50;

/// Whether the inputs are about `factors`: most of them are used, or one is a sure match.
/// Among many unrelated roots, one is likely to be merely near a rational root.
pub(super) fn is_supported(job: &Job, factors: &[Factor]) -> bool {
    let unused = unused(job.problem, factors).len();
    let is_sure = |factor: &Factor, each: &Use| {
        let input = &job.inputs[each.index];
        if each.is_whole {
            return input.is_sure(input.distance_to(factor.poly()), factor.poly().len());
        }
        // A part is used only once it is confirmed. But a few roots of a factor may be the luckiest of many pairs.
        let degree = factor.approximations(job.problem).map(|given| given.numerator.degree()).sum::<u64>();
        let pairs = unused as f64 * job.problem.polynomial.degree() as f64;
        let misfit = || closeness::misfit(&factor.poly().to_floats(), input.floats(), job.budget);
        degree >= factor.poly().degree()
            || input.given.numerator.degree() > 2
            || misfit().is_ok_and(|misfit| misfit * pairs <= LUCKY_MISFIT)
    };
    // Where the roots are closer together than the digits tell apart, about half of any list matches.
    let digits = job.inputs.iter().filter_map(|input| input.given.digits()).max();
    let is_crowded = job.inputs.len() > CROWD
        && digits.is_some_and(|digits| f64::from(digits) - 1.0 <= (job.inputs.len() as f64).log10());
    unused * (if is_crowded { 10 } else { 2 }) < job.inputs.len()
        || factors.iter().any(|factor| factor.uses.iter().any(|each| is_sure(factor, each)))
}
