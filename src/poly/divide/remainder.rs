//! The terms that are still to be divided, which come out largest first.

use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::number::Int;
use crate::poly::{Monomial, Poly};

/// Up to so many terms in the divisor, a linear scan is quicker than a heap and a table.
const MERGED_TERMS: usize = 12;

type Term = (Monomial, Int);

pub(super) struct Remainder<'a> {
    /// The divisor without its leading term.
    tail: &'a [Term],
    kept: Kept<'a>,
}

enum Kept<'a> {
    /// The rest of the dividend, and for each term of the tail, the index of the next term of the quotient to multiply
    /// it by. A product is formed only when it is the largest (Johnson).
    Merged(&'a [Term], Vec<usize>),
    /// The monomials of the remainder in a heap, and their coefficients.
    Hashed(BinaryHeap<Monomial>, FxHashMap<Monomial, Int>),
}

impl<'a> Remainder<'a> {
    pub(super) fn new(dividend: &'a Poly, divisor: &'a Poly) -> Self {
        let kept = match divisor.len() {
            count @ ..=MERGED_TERMS => Kept::Merged(&dividend.terms, vec![0; count - 1]),
            _ => Kept::Hashed(
                dividend.monomials().cloned().collect(),
                dividend.terms.iter().cloned().collect(),
            ),
        };
        Self { tail: &divisor.terms[1..], kept }
    }

    /// The terms that it holds in memory.
    pub(super) fn len(&self) -> usize {
        if let Kept::Hashed(order, _) = &self.kept { order.len() } else { 0 }
    }

    /// Subtracts the tail times a new term of the quotient. A merged remainder leaves that to `pop`.
    pub(super) fn subtract(&mut self, monomial: &Monomial, coefficient: &Int) {
        let (Kept::Hashed(order, sums), negated) = (&mut self.kept, -coefficient) else { return };
        for (other, factor) in self.tail {
            match sums.entry(monomial.times(other)) {
                Entry::Occupied(mut sum) => *sum.get_mut() += &(&negated * factor),
                Entry::Vacant(place) => {
                    order.push(place.key().clone());
                    place.insert(&negated * factor);
                }
            }
        }
    }

    /// The largest term that is not zero, with this `quotient` so far.
    pub(super) fn pop(&mut self, quotient: &[Term]) -> Option<Term> {
        let next = || match &mut self.kept {
            Kept::Hashed(order, sums) => sums.remove_entry(&order.pop()?),
            Kept::Merged(dividend, places) => {
                let product = |own: &Term, place: usize| Some(quotient.get(place)?.0.times(&own.0));
                let products = self.tail.iter().zip(&*places).filter_map(|(own, &place)| product(own, place));
                let largest = products.chain(dividend.first().map(|own| own.0.clone())).max()?;
                let is_there = dividend.first().is_some_and(|own| own.0 == largest);
                let mut sum = if is_there { dividend.split_off_first()?.1.clone() } else { Int::ZERO };
                for (own, place) in self.tail.iter().zip(places) {
                    if product(own, *place).as_ref() == Some(&largest) {
                        (sum, *place) = (sum - &(&quotient[*place].1 * &own.1), *place + 1);
                    }
                }
                Some((largest, sum))
            }
        };
        std::iter::from_fn(next).find(|(_, sum)| !sum.is_zero())
    }
}
