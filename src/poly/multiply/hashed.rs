//! The product of sparse polynomials, with like terms collected in a hash table.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::budget::{Budget, Stopped};
use crate::number::Int;
use crate::poly::{Coefficient, Monomial, Poly};

/// Sorting up to this many products takes less time than making a table.
const SORTED_PAIRS: usize = 32;
/// One term times a polynomial is sorted already. For a factor of up to this many terms, those products are merged.
pub(super) const MERGED_TERMS: usize = 4;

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
        let (short, long) = if a.len() < b.len() { (&a, &b) } else { (&b, &a) };
        if short.len() <= MERGED_TERMS {
            let row = |x| Self {
                layout,
                terms: long.terms.iter().map(|y| product(x, y)).filter(|own| !own.1.vanishes()).collect(),
            };
            return short
                .terms
                .iter()
                .try_fold(Self::zero(layout), |sum, x| budget.poll().map(|()| sum.plus(&row(x))));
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

impl Poly {
    /// Whether `self` is `a * b`. The products of terms are added up in the places of the terms of `self`,
    /// so nothing is sorted. Only those with no such place are hashed, and they must cancel.
    pub(super) fn is_hashed_product(&self, a: &Self, b: &Self, budget: &Budget) -> Result<bool, Stopped> {
        if self.layout.variables() != a.layout.variables() {
            return Ok(false);
        }
        let layout = self.layout.wider(a.layout).wider(b.layout).holding(a.degree() + b.degree());
        let [whole, a, b] = [self, a, b].map(|poly| poly.in_layout(layout));
        let (mut sums, mut others) = (vec![Int::ZERO; whole.len()], FxHashMap::<Monomial, Int>::default());
        for x in &a.terms {
            budget.poll()?;
            for y in &b.terms {
                let monomial = x.0.times(&y.0);
                let sum = match whole.terms.binary_search_by(|term| monomial.cmp(&term.0)) {
                    Ok(place) => &mut sums[place],
                    Err(_) => others.entry(monomial).or_default(),
                };
                *sum += &(&x.1 * &y.1);
            }
        }
        Ok(whole.coefficients().eq(&sums) && others.values().all(Int::is_zero))
    }
}
