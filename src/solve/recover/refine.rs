//! The `refined` rung: iterate against the exact polynomial until rounding succeeds.

use super::input::Job;
use super::newton_start::{self, Cluster, Member, Plan};
use super::sieve::Sieve;
use crate::budget::Stopped;
use crate::number::WideFloat;
use crate::numeric::Newton;
use crate::poly::Poly;
use crate::solve::factors::{Factor, Method, unused};
use crate::solve::trace::Refinement;
use crate::solve::verify::Partial;

/// More factors than this are a list of roots. The condition of their product can grow by a bit
/// or more with each, which leaves the 53 of a double too few; grouping takes them instead.
const MOST_FACTORS: usize = 40;
/// The stated multiplicities, the fitted ones, and a factor left out, each with two choices of leading terms.
const MOST_PLANS: usize = 6;
/// Steps allowed for reaching the basin, beyond those for the digits. Stalls end a hopeless run far sooner.
const SEARCH_STEPS: u64 = 20;
/// A step adds from 10 bits to 30, so a run that averages fewer than this is not converging.
const BITS_PER_STEP: u64 = 8;
/// With an error this many bits below 1/L, rounding to a multiple of 1/L cannot go wrong, so more steps are wasted.
const SAFE_ROUNDING_BITS: i64 = 4;

pub(super) fn refine(job: &Job, partial: &mut Partial) -> Result<(), Stopped> {
    let target = partial.rest().clone();
    if target.is_constant() {
        return Ok(());
    }
    let pending = unused(job.problem, partial.factors());
    let Some(clusters) = newton_start::clusters(&job.inputs, &pending, &target, MOST_FACTORS) else {
        return Ok(());
    };
    for plan in newton_start::plans(&clusters, &target).take(MOST_PLANS) {
        if follow(job, &plan, &clusters, &target, partial)? {
            break;
        }
    }
    Ok(())
}

/// Runs Gauss-Newton from `plan`, and tries rounding after each step. Returns whether any factor was found.
fn follow(
    job: &Job,
    plan: &Plan,
    clusters: &[Cluster],
    target: &Poly,
    partial: &mut Partial,
) -> Result<bool, Stopped> {
    let (starts, rest) = plan.starts(clusters, target);
    let unknowns = rest.len() + starts.iter().map(|start| start.poly.len() - 1).sum::<usize>();
    let Ok(mut newton) = Newton::new(target, &starts, rest, job.budget) else { return Ok(false) };
    let sieve = Sieve::new(target);
    let known = partial.factors().len();
    // A monic coefficient and its denominator together need up to three times the bits of the polynomial.
    for _ in 0..SEARCH_STEPS + 3 * target.height() / BITS_PER_STEP {
        let Some(errors) = newton.step()? else { break };
        let (factors, precision) = newton.factors();
        let (mut candidates, mut is_final) = (Vec::new(), true);
        for (factor, member) in
            factors.iter().zip(plan.members(clusters)).filter(|pair| !pair.0.is_constant())
        {
            // Making the factor monic divides the error by the square of a small leading coefficient.
            let lead = WideFloat::from(factor.leading_coefficient()).log2() - precision as f64;
            let errors = errors.map(|error| (error - 2.0 * lead.min(0.0)).ceil() as i64 + 1);
            is_final &= errors[1] + (sieve.lcm().bits() as i64) < -SAFE_ROUNDING_BITS;
            candidates.extend(rounded(job, &sieve, factor, errors, member));
        }
        let is_complete = candidates.len() == factors.len();
        if is_complete && partial.multiply_out(&candidates, job.budget)? {
            break;
        }
        // Division settles what a product cannot: some factors are missing, or are not rational.
        if is_final || is_complete && plan.has_missing_factor() {
            let mut all_divide = true;
            for candidate in candidates {
                all_divide &= partial.divide_out(candidate, job.budget)?;
            }
            if is_final || all_divide {
                break;
            }
        }
    }
    let recovered = partial.factors().len() - known;
    job.trace.record(|working| {
        let factors =
            plan.members(clusters).map(|member| (member.cluster.inputs.clone(), member.multiplicity));
        working.refinements.push(Refinement {
            factors: factors.collect(),
            unknowns,
            has_missing_factor: plan.has_missing_factor(),
            residuals: newton.residuals,
            recovered,
        });
    });
    Ok(recovered > 0)
}

/// The exact factor that `iterate` rounds to, if it is near the input. `errors` are the binary logarithms of two
/// estimates for the error of the monic coefficients, which are tried in turn.
fn rounded(job: &Job, sieve: &Sieve, iterate: &Poly, errors: [i64; 2], member: Member) -> Option<Factor> {
    let inputs = &member.cluster.inputs;
    let is_near = |exact: &Poly| job.inputs[inputs[0]].is_near(exact);
    let poly =
        errors.into_iter().find_map(|error| sieve.round_within(&iterate.terms, error).filter(is_near))?;
    Some(Factor::new(job.problem, poly, member.multiplicity, Method::Refined).approximated_by(inputs))
}
