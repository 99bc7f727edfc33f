//! Many primes at once, in a product tree (Borodin and Moenck).
//!
//! Remainders go down the tree and Chinese remainders up, each for the cost of a few long products.
//! One prime at a time, both would be quadratic.

use std::rc::Rc;

use super::field::Field;
use crate::number::Int;

/// Below this many bits, reducing a number by each prime is quicker than descending the tree.
const SHORT_BITS: u64 = 3_000;

pub(super) struct PrimeTree {
    pub(super) product: Int,
    node: Node,
}

enum Node {
    Prime(Field),
    Halves(Box<[PrimeTree; 2]>),
}

impl PrimeTree {
    /// There must be at least one prime.
    pub(super) fn new(fields: &[Field]) -> Self {
        match fields.split_at(fields.len() / 2) {
            ([], only) => Self { product: only[0].prime.into(), node: Node::Prime(only[0]) },
            (left, right) => {
                let halves = [left, right].map(Self::new);
                Self { product: &halves[0].product * &halves[1].product, node: Node::Halves(halves.into()) }
            }
        }
    }

    /// Appends, for each prime, the inverse of `outside` times the other primes.
    pub(super) fn weights(&self, outside: &Int, weights: &mut Vec<u64>) {
        match &self.node {
            Node::Prime(field) => weights.push(field.inverse(field.of(outside))),
            Node::Halves(halves) => {
                for (own, other) in halves.iter().zip(halves.iter().rev()) {
                    own.weights(&(&(outside % &own.product * &other.product) % &own.product), weights);
                }
            }
        }
    }

    /// The sum of each prime's `term` times the other primes. The terms are asked for in order.
    pub(super) fn sum(&self, term: &mut impl FnMut(Field) -> u64) -> Int {
        match &self.node {
            Node::Prime(field) => term(*field).into(),
            Node::Halves(halves) => {
                halves[0].sum(term) * &halves[1].product + &(halves[1].sum(term) * &halves[0].product)
            }
        }
    }
}

/// A stream of primes, each with a copy of some integers that is short and has the same residues.
///
/// The primes come in rounds, and each round doubles the precision.
pub(crate) struct Reductions<'a, T, F> {
    fields: F,
    whole: &'a T,
    bits: u64,
    modulo: fn(&T, &Int) -> T,
    taken: usize,
    /// What is left of this round, last first. `None` stands for the unreduced integers.
    pending: Vec<(PrimeTree, Option<Rc<T>>)>,
    current: Option<Rc<T>>,
}

impl<'a, T, F: Iterator<Item = Field>> Reductions<'a, T, F> {
    /// The integers in `whole` have up to so many `bits`, and `modulo` reduces them all.
    pub(crate) fn new(fields: F, whole: &'a T, bits: u64, modulo: fn(&T, &Int) -> T) -> Self {
        Self { fields, whole, bits, modulo, taken: 0, pending: Vec::new(), current: None }
    }

    pub(crate) fn next_prime(&mut self) -> Option<(Field, &T)> {
        if self.pending.is_empty() {
            // A product longer than the integers would leave them as they are.
            let useful = if self.bits > SHORT_BITS { self.bits as usize / Field::LEAST_BITS / 2 } else { 1 };
            let round = Vec::from_iter(self.fields.by_ref().take(self.taken.clamp(1, useful)));
            self.taken += round.len();
            if round.is_empty() {
                return None;
            }
            let tree = PrimeTree::new(&round);
            let reduced = (round.len() > 1).then(|| Rc::new((self.modulo)(self.whole, &tree.product)));
            self.pending.push((tree, reduced));
        }
        loop {
            let (tree, reduced) = self.pending.pop()?;
            match tree.node {
                Node::Prime(field) => {
                    self.current = reduced;
                    return Some((field, self.current.as_deref().unwrap_or(self.whole)));
                }
                Node::Halves(halves) => self.pending.extend(halves.into_iter().rev().map(|half| {
                    let shorter = |own: &Rc<T>| match tree.product.bits() {
                        ..SHORT_BITS => own.clone(),
                        _ => Rc::new((self.modulo)(own, &half.product)),
                    };
                    let own = reduced.as_ref().map(shorter);
                    (half, own)
                })),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::random_int;

    #[test]
    fn a_short_copy_has_the_residues_of_the_whole() {
        let mut rng = fastrand::Rng::with_seed(3);
        for bits in [100, 30_000] {
            let whole = random_int(&mut rng, bits);
            let mut stream = Reductions::new(Field::all().take(700), &whole, bits, |own, by| own % by);
            for (count, expected) in Field::all().take(700).enumerate() {
                let (field, copy) = stream.next_prime().unwrap();
                assert_eq!((field.prime, field.of(copy)), (expected.prime, field.of(&whole)));
                assert!(count < 2 || copy.bits() <= SHORT_BITS);
            }
            assert!(stream.next_prime().is_none());
        }
    }
}
