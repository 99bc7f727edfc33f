//! The last rung: factor what is left exactly, and see which factors the remaining inputs describe.
//!
//! This groups the factors over R or C that `by_value` could not. A factor that no input
//! describes is not reported on its own: it stays part of the cofactor.

mod assign;
mod by_value;

use assign::{Link, distinct};
pub(super) use by_value::group_roots;

use super::input::Job;
use crate::budget::Stopped;
use crate::exact;
use crate::numeric::closeness::{is_near, misfit};
use crate::poly::Poly;
use crate::solve::factors::{Factor, Method, Use, unused};
use crate::solve::verify::Partial;

/// The `modular` rung.
pub(super) fn search_and_match(job: &Job, partial: &mut Partial) -> Result<(), Stopped> {
    let pending = unused(job.problem, partial.factors());
    if pending.is_empty() {
        return Ok(());
    }
    let (known, mut factors) = (partial.factors().len(), partial.factors().to_vec());
    if is_worth_searching(job, partial.rest(), &pending)? {
        let found = exact::factor(partial.rest(), job.budget);
        if !found.rest.is_constant() {
            return Err(Stopped::Limit);
        }
        job.trace.record(|working| working.searched = Some(found.powers.len()));
        factors.extend(Factor::from_search(job.problem, found));
    }

    let (mut described, mut is_described) = (Vec::new(), vec![false; factors.len()]);
    for links in assign::groups(&job.inputs, &pending, &factors, job.budget)? {
        let members = distinct(links.iter().map(|link| link.factor));
        members.iter().for_each(|&member| is_described[member] = true);
        if members[0] >= known
            && let Some(whole) = as_given(job, &links, &members, &factors)?
        {
            described.push(whole);
            continue;
        }
        for member in members {
            let links = links.iter().filter(|link| link.factor == member);
            let uses = links.map(|link| Use { index: link.input, is_whole: link.is_whole });
            if member < known {
                partial.uses_mut(member).extend(uses);
            } else {
                described.push(Factor { uses: uses.collect(), ..factors[member].clone() });
            }
        }
    }
    if described.is_empty() {
        return Ok(());
    }
    let left = (known..factors.len()).filter(|&member| !is_described[member]);
    let left = left.map(|member| (factors[member].poly(), factors[member].multiplicity));
    let cofactor = Poly::product(partial.rest().layout, left, job.budget)?.into_owned();
    described
        .extend((!cofactor.is_constant()).then(|| Factor::new(job.problem, cofactor, 1, Method::Cofactor)));
    partial.multiply_out(&described, job.budget).map(drop)
}

/// Whether `rest` nearly vanishes where one of the `pending` inputs does.
fn is_worth_searching(job: &Job, rest: &Poly, pending: &[usize]) -> Result<bool, Stopped> {
    let floats = rest.to_floats();
    for &index in pending.iter().filter(|_| !rest.is_constant()) {
        if is_near(misfit(&floats, job.inputs[index].floats(), job.budget)?) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The product of the `members`, if their group is one input that is near it: a reducible factor is kept as given.
fn as_given(
    job: &Job,
    links: &[Link],
    members: &[usize],
    factors: &[Factor],
) -> Result<Option<Factor>, Stopped> {
    let (input, first) = (links[0].input, &factors[members[0]]);
    let is_one_power = members.iter().all(|&member| factors[member].multiplicity == first.multiplicity);
    if members.len() == 1 || !is_one_power || links.iter().any(|link| link.input != input) {
        return Ok(None);
    }
    let layout = first.poly().layout;
    let product =
        Poly::product(layout, members.iter().map(|&member| (factors[member].poly(), 1)), job.budget)?;
    let whole = Factor::new(
        job.problem,
        product.into_owned().into_layout(layout),
        first.multiplicity,
        Method::Modular,
    );
    Ok(job.inputs[input]
        .is_near(whole.poly())
        .then(|| Factor { irreducible: Some(false), ..whole.approximated_by(&[input]) }))
}
