//! The `refined` rung: iterate against the exact polynomial until rounding succeeds.

use super::newton_start;
use super::newton_start::{Cluster, Plan};
use super::progress::Progress;
use super::round::Sieve;
use crate::budget::Stopped;
use crate::number::WideFloat;
use crate::numeric::Newton;
use crate::poly::Poly;
use crate::solve::factorization::{Found, Method};
use crate::solve::trace::Refinement;

/// More factors than this are a list of roots, whose product is too ill-conditioned to refine.
const MOST_FACTORS: usize = 40;
const MOST_PLANS: usize = 6;
/// Steps allowed for finding the basin. After that, each must add `BITS_PER_STEP` on average.
const SEARCH_STEPS: u64 = 20;
const BITS_PER_STEP: u64 = 8;

pub(crate) fn refine(progress: &mut Progress) -> Result<(), Stopped> {
    let pending = progress.pending();
    if progress.rest.is_constant() || pending.is_empty() || pending.len() > 8 * MOST_FACTORS {
        return Ok(());
    }
    let target = progress.rest.clone();
    let clusters = newton_start::clusters(progress.inputs, &pending, &target);
    if clusters.is_empty() || clusters.len() > MOST_FACTORS {
        return Ok(());
    }
    for plan in newton_start::plans(&clusters, &target).take(MOST_PLANS) {
        if follow(&plan, &clusters, &target, progress)? {
            break;
        }
    }
    Ok(())
}

/// Whether the plan led to any factor.
fn follow(
    plan: &Plan,
    clusters: &[Cluster],
    target: &Poly,
    progress: &mut Progress,
) -> Result<bool, Stopped> {
    let (starts, rest) = plan.starts(clusters, target);
    let unknowns = rest.len() + starts.iter().map(|start| start.poly.len() - 1).sum::<usize>();
    let Ok(mut newton) = Newton::new(target, &starts, rest, progress.budget) else { return Ok(false) };
    let sieve = Sieve::new(target);
    let known = progress.found.len();
    for _ in 0..SEARCH_STEPS + 3 * target.height() / BITS_PER_STEP {
        let Some(errors) = newton.step()? else { break };
        let (factors, precision) = newton.factors();
        let mut candidates = Vec::new();
        let mut is_final = true;
        for (factor, (cluster, _, multiplicity)) in
            factors.iter().zip(plan.members(clusters)).filter(|(factor, _)| !factor.is_constant())
        {
            // Dividing by a small leading coefficient magnifies the error twice over.
            let lead = WideFloat::from(factor.leading_coefficient()).log2() - precision as f64;
            let errors = errors.map(|error| (error - 2.0 * lead.min(0.0)).ceil() as i64 + 1);
            is_final &= errors[1] + (sieve.lcm().bits() as i64) < -4;
            let is_near = |exact: &Poly| progress.inputs[cluster.inputs[0]].is_near(exact);
            let rounded =
                errors.into_iter().find_map(|error| sieve.round_within(&factor.terms, error).filter(is_near));
            candidates
                .extend(rounded.map(|poly| Found::new(poly, multiplicity, Method::Refined, &cluster.inputs)));
        }
        let is_complete = candidates.len() == factors.len();
        if is_complete && progress.take_all(&candidates) {
            break;
        }
        // Division settles what a product cannot: some factors are missing, or are not rational.
        if is_final || is_complete && plan.has_missing_factor() {
            let mut all_divide = true;
            for candidate in candidates {
                all_divide &= progress.take(candidate)?;
            }
            if is_final || all_divide {
                break;
            }
        }
    }
    let recovered = progress.found.len() - known;
    progress.trace.record(|working| {
        let factors = plan
            .members(clusters)
            .map(|(cluster, _, multiplicity)| (cluster.inputs.clone(), multiplicity))
            .collect();
        let has_missing_factor = plan.has_missing_factor();
        working.refinements.push(Refinement {
            factors,
            unknowns,
            has_missing_factor,
            residuals: newton.residuals,
            recovered,
        });
    });
    Ok(recovered > 0)
}
