//! The product of sparse polynomials, with like terms collected in a hash table.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Stopped};
use crate::poly::{Coefficient, Monomial, Poly};

/// Sorting up to this many products takes less time than making a table.
const SORTED_PAIRS: usize = 32;

impl<C: Coefficient> Poly<C> {
    /// `self * other`, where `times` multiplies two coefficients.
    pub(crate) fn hashed_product(
        &self,
        other: &Self,
        times: impl Fn(&C, &C) -> C,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let layout = self.layout.wider(other.layout).holding(self.degree() + other.degree());
        let (a, b) = (self.in_layout(layout), other.in_layout(layout));
        let product = |x: &(Monomial, C), y: &(Monomial, C)| (x.0.times(&y.0), times(&x.1, &y.1));
        if a.len().min(b.len()) == 1 || a.len() * b.len() <= SORTED_PAIRS {
            let mut terms = Vec::with_capacity(a.len() * b.len());
            a.terms.iter().for_each(|x| terms.extend(b.terms.iter().map(|y| product(x, y))));
            return Ok(Self::collect(layout, terms));
        }
        let mut sums: FxHashMap<Monomial, C> = FxHashMap::default();
        sums.reserve((a.len() * b.len()).min(1 << 12));
        for x in &a.terms {
            budget.poll()?;
            for (monomial, value) in b.terms.iter().map(|y| product(x, y)) {
                match sums.entry(monomial) {
                    Entry::Occupied(mut sum) => sum.get_mut().absorb(&value),
                    Entry::Vacant(place) => drop(place.insert(value)),
                }
            }
        }
        Ok(Self::collect(layout, sums.into_iter().collect()))
    }
}
