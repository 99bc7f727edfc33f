//! The state of a climb up the ladder.

use super::input::Input;
use crate::budget::{Budget, Stopped};
use crate::number::Int;
use crate::poly::Poly;
use crate::solve::factorization::{Found, Method, merge};
use crate::solve::trace::Trace;
use crate::solve::verify::multiplies_to;

/// The factors so far. With `rest` they always multiply to the polynomial.
pub(crate) struct Progress<'a> {
    pub(crate) inputs: &'a [Input<'a>],
    pub(crate) found: Vec<Found>,
    pub(crate) rest: Poly,
    pub(crate) budget: &'a Budget<'a>,
    pub(crate) trace: &'a Trace,
}

impl<'a> Progress<'a> {
    pub(crate) fn new(
        poly: &Poly,
        inputs: &'a [Input<'a>],
        budget: &'a Budget<'a>,
        trace: &'a Trace,
    ) -> Self {
        Self { inputs, found: Vec::new(), rest: poly.clone(), budget, trace }
    }

    /// The factors in the order of their inputs, then the cofactor.
    pub(crate) fn finish(mut self) -> Vec<Found> {
        self.found.sort_by_cached_key(|factor| factor.uses.iter().map(|each| each.index).min());
        if !self.rest.is_constant() {
            self.found.push(Found::new(self.rest, 1, Method::Cofactor, &[]));
        }
        self.found
    }

    /// The inputs that no factor has used.
    pub(crate) fn pending(&self) -> Vec<usize> {
        let mut is_used = vec![false; self.inputs.len()];
        self.found.iter().flat_map(|factor| &factor.uses).for_each(|each| is_used[each.index] = true);
        (0..is_used.len()).filter(|&index| !is_used[index]).collect()
    }

    /// Whether anything was found that is no coincidence. Among many unrelated roots,
    /// one is likely to be somewhat near a rational root.
    pub(crate) fn is_convincing(&self) -> bool {
        let is_close = |factor: &Found| {
            factor.uses.iter().any(|each| {
                let input = &self.inputs[each.index];
                let free_coefficients = factor.poly.len().clamp(2, 100) as i32 - 1;
                !each.is_whole || input.distance_to(&factor.poly).powi(free_coefficients) <= input.tolerance()
            })
        };
        2 * self.pending().len() < self.inputs.len() || self.found.iter().any(is_close)
    }

    /// Takes `candidate` out of the rest as often as it divides. False if it is no factor.
    pub(crate) fn take(&mut self, candidate: Found) -> Result<bool, Stopped> {
        let is_known = self.found.iter().any(|known| known.poly == candidate.poly);
        let multiplicity = if is_known { 0 } else { self.rest.remove(&candidate.poly, self.budget)? };
        if is_known || multiplicity > 0 {
            merge(&mut self.found, Found { multiplicity, ..candidate });
        }
        Ok(is_known || multiplicity > 0)
    }

    /// Takes `candidates` if they are all of the rest. Multiplying is far faster than dividing.
    pub(crate) fn take_all(&mut self, candidates: &[Found]) -> bool {
        let is_everything = multiplies_to(candidates, &self.rest);
        if is_everything {
            self.rest = Poly::constant(self.rest.layout, Int::ONE);
            candidates.iter().for_each(|candidate| merge(&mut self.found, candidate.clone()));
        }
        is_everything
    }
}
