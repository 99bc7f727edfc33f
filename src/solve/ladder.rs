//! The ladder: each rung takes the approximations that the ones below could not use.

use super::found::{Found, Method, Use, merge};
use super::input::Input;
use super::rounding::Rounder;
use super::trace::Trace;
use super::verify::multiplies_to;
use super::{refine, regroup};
use crate::budget::{Budget, Stopped};
use crate::number::Int;
use crate::poly::Poly;

/// The factors so far. With `rest` they always multiply to the polynomial.
pub(super) struct Progress<'a> {
    pub(super) inputs: &'a [Input<'a>],
    pub(super) found: Vec<Found>,
    pub(super) rest: Poly,
    pub(super) budget: &'a Budget<'a>,
    pub(super) trace: &'a Trace,
    /// Whether a rung ran out of budget.
    pub(super) was_stopped: bool,
}

/// The lowest candidate for each input, if each has one. This is all that good input needs.
pub(super) fn round_all(inputs: &[Input], rounder: &Rounder) -> Option<Vec<Found>> {
    let mut found = Vec::with_capacity(inputs.len());
    for (index, input) in inputs.iter().enumerate() {
        let (poly, method) = rounder.candidates(index, input).next()?;
        merge(&mut found, Found::new(poly, input.given.multiplicity, method, &[index]));
    }
    Some(found)
}

impl<'a> Progress<'a> {
    pub(super) fn new(
        poly: &Poly,
        inputs: &'a [Input<'a>],
        budget: &'a Budget<'a>,
        trace: &'a Trace,
    ) -> Self {
        Self { inputs, found: Vec::new(), rest: poly.clone(), budget, trace, was_stopped: false }
    }

    /// Rounds and refines; with `may_search`, goes on to the exact search.
    pub(super) fn climb(&mut self, rounder: &Rounder, may_search: bool) {
        self.trace.record(|working| working.attempts.clear());
        let outcomes = [
            self.round_each(rounder),
            refine::refine(self),
            if may_search { regroup::regroup(self) } else { Ok(()) },
        ];
        self.was_stopped = outcomes.contains(&Err(Stopped));
    }

    /// The factors in the order of their inputs, then the cofactor.
    pub(super) fn finish(mut self) -> Vec<Found> {
        self.found.iter_mut().for_each(|factor| factor.uses.sort_unstable());
        self.found.sort_by_key(|factor| factor.uses.first().map_or(usize::MAX, |first| first.index));
        if !self.rest.is_constant() {
            self.found.push(Found::new(self.rest, 1, Method::Cofactor, &[]));
        }
        self.found
    }

    /// The inputs that no factor has used.
    pub(super) fn pending(&self) -> Vec<usize> {
        let mut is_used = vec![false; self.inputs.len()];
        self.found.iter().flat_map(|factor| &factor.uses).for_each(|each| is_used[each.index] = true);
        (0..is_used.len()).filter(|&index| !is_used[index]).collect()
    }

    /// Takes `candidate` out of the rest as often as it divides. False if it is no factor.
    pub(super) fn take(&mut self, candidate: Found) -> Result<bool, Stopped> {
        let is_known = self.found.iter().any(|known| known.poly == candidate.poly);
        let multiplicity = if is_known { 0 } else { self.rest.remove(&candidate.poly, self.budget)? };
        if is_known || multiplicity > 0 {
            merge(&mut self.found, Found { multiplicity, ..candidate });
        }
        Ok(is_known || multiplicity > 0)
    }

    /// Takes `candidates` if they are all of the rest. Multiplying is far faster than dividing.
    pub(super) fn take_all(&mut self, candidates: &[Found]) -> bool {
        let is_everything = multiplies_to(candidates, &self.rest);
        if is_everything {
            self.rest = Poly::constant(self.rest.layout, Int::ONE);
            candidates.iter().for_each(|candidate| merge(&mut self.found, candidate.clone()));
        }
        is_everything
    }

    fn round_each(&mut self, rounder: &Rounder) -> Result<(), Stopped> {
        // Low degrees first, so that a power is not mistaken for a factor.
        let inputs = self.inputs;
        let mut order: Vec<usize> = (0..inputs.len()).collect();
        order.sort_by_key(|&index| inputs[index].floats().degree());
        for index in order {
            let mut rejected = None;
            for (poly, method) in rounder.candidates(index, &inputs[index]) {
                if rejected.as_ref() != Some(&poly)
                    && self.take(Found::new(poly.clone(), 1, method, &[index]))?
                {
                    break;
                }
                self.trace.reject_latest(index);
                rejected = Some(poly);
            }
        }
        // An irrational root may round to its rational neighbour: a factor keeps only its nearest inputs.
        for factor in self.found.iter_mut().filter(|factor| factor.uses.len() > factor.multiplicity as usize)
        {
            let distance = |each: &Use| inputs[each.index].distance_to(&factor.poly);
            factor.uses.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
            factor.uses.truncate(factor.multiplicity as usize);
        }
        Ok(())
    }
}
