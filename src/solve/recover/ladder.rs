//! The ladder: each rung takes the approximations that the ones below could not use.

use super::evidence::is_supported;
use super::input::Job;
use super::round::Rounder;
use super::{failure, group, refine};
use crate::budget::Stopped;
use crate::exact;
use crate::solve::factors::{Factor, Method, unused};
use crate::solve::outcome::Failure;
use crate::solve::verify::{Factorization, Partial};

/// From this many unknown coefficients on, exact lifting of a dense polynomial is quicker than least squares.
const SEARCHED_UNKNOWNS: usize = 250;
/// Polishing this many roots of a dense polynomial takes about 10 ms, which grows as the square.
const SEARCHED_ROOTS: usize = 33;
/// Up to these degrees the exact search takes about a second at most.
const SEARCHED_UNIVARIATE_DEGREE: u64 = 4_000;
const SEARCHED_MULTIVARIATE_DEGREE: u64 = 100;

/// `rounded` holds the candidates from Algorithm 1, which are incomplete or did not multiply back.
pub(super) fn climb(rounder: &Rounder, rounded: Vec<Factor>) -> Result<Factorization, Box<Failure>> {
    let job = rounder.job;
    let mut partial = Partial::new(job.problem);
    // A rung that runs out of budget does not keep the next from trying.
    let mut climbed = Ok(());
    if job.highest >= Method::Divisor {
        climbed = job.budget.sparing(|| round(rounder, rounded, &mut partial));
    }
    if job.highest >= Method::Modular && !are_many_roots(job, &partial) {
        climbed = climbed.and(job.budget.sparing(|| group::group_roots(job, &mut partial)));
    }
    let searches_first = job.highest >= Method::Modular && is_search_quicker(job, &partial);
    if searches_first {
        climbed = climbed.and(job.budget.sparing(|| group::search_and_match(job, &mut partial)));
    }
    if job.highest >= Method::Refined {
        climbed = climbed.and(job.budget.sparing(|| refine::refine(job, &mut partial)));
    }
    if job.highest >= Method::Modular && !searches_first {
        climbed = climbed.and(group::search_and_match(job, &mut partial));
    }
    if !is_supported(job, partial.factors()) {
        return Err(failure::explain(job, rounder.bound, climbed.is_err()).into());
    }
    Ok(partial.finish(|a, b| a.first_input().cmp(&b.first_input())))
}

/// Whether factoring the rest exactly is likely to be quicker than refining the unused inputs.
fn is_search_quicker(job: &Job, partial: &Partial) -> bool {
    let terms = |index: usize| job.inputs[index].given.numerator.real().len();
    let (unknowns, rest) =
        (unused(job.problem, partial.factors()).into_iter().map(terms).sum::<usize>(), partial.rest());
    let highest_degree =
        || if rest.variables().len() > 1 { SEARCHED_MULTIVARIATE_DEGREE } else { SEARCHED_UNIVARIATE_DEGREE };
    are_many_roots(job, partial)
        || unknowns >= SEARCHED_UNKNOWNS && rest.degree() <= highest_degree() && exact::is_dense(rest)
}

/// Whether the unused inputs are many of the roots of the rest, which is then quicker to factor than they are to polish.
fn are_many_roots(job: &Job, partial: &Partial) -> bool {
    let (count, rest) = (unused(job.problem, partial.factors()).len(), partial.rest());
    count >= SEARCHED_ROOTS
        && rest.degree() <= SEARCHED_UNIVARIATE_DEGREE.min(2 * count as u64)
        && rest.variables().len() == 1
}

/// The rungs `nearest` and `divisor`, and whatever division can confirm of `convergent`.
fn round(rounder: &Rounder, rounded: Vec<Factor>, partial: &mut Partial) -> Result<(), Stopped> {
    let Job { inputs, budget, trace, .. } = rounder.job;
    let was_multiplied = rounded.len() == inputs.len();
    let mut rounded = rounded.into_iter().peekable();
    let candidates_of = |index: usize| {
        let papers = rounded.next_if(|factor| factor.uses[0].index == index);
        (index, papers.into_iter().chain(rounder.beyond_the_paper(index)).peekable())
    };
    let mut candidates: Vec<_> = (0..inputs.len()).map(candidates_of).collect();

    // One product is far cheaper than a division for each factor, so the lowest candidates are tried together.
    if !was_multiplied
        && let Some(lowest) =
            candidates.iter_mut().map(|(_, each)| each.peek().cloned()).collect::<Option<Vec<_>>>()
        && partial.multiply_out(&lowest, budget)?
    {
        return Ok(());
    }
    // Low degrees first, so that a power is not mistaken for a factor.
    candidates.sort_by_key(|&(index, _)| inputs[index].given.numerator.degree());
    for (index, candidates) in candidates {
        let mut rejected: Option<Factor> = None;
        for candidate in candidates {
            let is_new = rejected.is_none_or(|earlier| earlier.poly() != candidate.poly());
            if is_new && partial.divide_out(candidate.clone(), budget)? {
                break;
            }
            trace.reject_latest(index);
            rejected = Some(candidate);
        }
    }
    keep_nearest_inputs(rounder.job, partial);
    Ok(())
}

/// An irrational root may round to its rational neighbour, so a factor keeps no more inputs than its multiplicity.
fn keep_nearest_inputs(job: &Job, partial: &mut Partial) {
    for index in 0..partial.factors().len() {
        let factor = &partial.factors()[index];
        if factor.uses.len() > factor.multiplicity as usize {
            let mut uses = factor.uses.clone();
            // Floats that are not negative sort as their bits do.
            uses.sort_by_cached_key(|each| job.inputs[each.index].distance_to(factor.poly()).to_bits());
            uses.truncate(factor.multiplicity as usize);
            *partial.uses_mut(index) = uses;
        }
    }
}
