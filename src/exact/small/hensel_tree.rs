//! Quadratic Hensel lifting of many factors at once.
//!
//! If the product errs by `e`, each factor `g` gains `e * w mod g`, where `w` is the inverse of the other
//! factors modulo `g`. Products go up a tree, and remainders come down it as series in `1/x` (Bernstein).

use super::padic::{LARGEST_PADIC, Padic};
use super::ring::{SmallPoly, SmallPrime};
use crate::budget::{Budget, Stopped};
use crate::number::Int;

/// From this many coefficients times digits on, two subtrees are worth two threads: about 100 µs of work.
const PARALLEL_SIZE: usize = 1_500;
/// Word multiplications for each coefficient and digit in one node.
const NODE_WORK: usize = 150;

struct Subtree {
    product: Padic,
    shape: Branching,
}

enum Branching {
    /// One factor, with its inverse `w`.
    Leaf(Padic),
    Fork(Box<[Subtree; 2]>),
}

/// What a correction is added to.
#[derive(Clone, Copy)]
enum Corrected {
    Factors,
    Inverses,
}

/// The monic factors of `poly` to `digits` digits, from its coprime monic factors modulo the prime, in their order.
pub(crate) fn lift(
    ring: SmallPrime,
    poly: &[Int],
    local: &[SmallPoly],
    digits: usize,
    budget: &Budget,
) -> Result<Vec<Padic>, Stopped> {
    if poly.len() * digits > LARGEST_PADIC {
        return Err(Stopped::Limit);
    }
    budget.spend(poly.len() * (poly.len() + digits * digits))?;
    let (degree, target) = (poly.len() - 1, Padic::of_integers(ring, poly, digits));
    let over_lead = target.part(degree..degree + 1).inverse_series(1, digits, budget)?;
    let target = target.scaled(&over_lead, budget)?;
    let mut tree = Subtree::new(ring, &ring.derivative(&target.residues()), local);
    let mut precisions: Vec<usize> =
        std::iter::successors(Some(digits), |&digits| (digits > 1).then(|| digits.div_ceil(2))).collect();
    precisions.reverse();
    let reciprocal = target.clone().reversed().inverse_series(degree, digits.div_ceil(2), budget)?;
    let series = |error: Padic, digits: usize| {
        budget.poll().map(|()| error.part(0..degree).reversed().product_part(&reciprocal, 0..degree, digits))
    };
    for round in 1..precisions.len() {
        let (known, wanted) = (precisions[round - 1], precisions[round]);
        tree.multiply_up(wanted, budget)?;
        // The inverses lag one round behind the factors, which is all that a correction needs.
        if let Some(&before) = precisions[..round - 1].last() {
            let one = Padic::of_residues(ring, &[1.0], 1);
            let error = one.plus(-1.0, &tree.combination(known, budget)?, 0, known).over_power(before);
            tree.correct(Corrected::Inverses, &series(error, known - before)?, before, known, budget)?;
        }
        let error = target.plus(-1.0, &tree.product, 0, wanted).over_power(known);
        tree.correct(Corrected::Factors, &series(error, wanted - known)?, known, wanted, budget)?;
    }
    let mut factors = Vec::with_capacity(local.len());
    tree.into_leaves(&mut factors);
    Ok(factors)
}

/// Applies `work` to two things, in two threads if they are large.
fn both<T: Send, R: Send>(
    [a, b]: [T; 2],
    size: usize,
    work: impl Fn(T) -> Result<R, Stopped> + Sync,
) -> Result<[R; 2], Stopped> {
    let (a, b) = if size >= PARALLEL_SIZE { rayon::join(|| work(a), || work(b)) } else { (work(a), work(b)) };
    Ok([a?, b?])
}

/// `product` modulo the monic `factor`, by Newton division. `product` is of two residues modulo `factor`,
/// and `reversed` is `factor` from its leading coefficient down.
fn remainder(
    product: Padic,
    factor: &Padic,
    reversed: &Padic,
    digits: usize,
    budget: &Budget,
) -> Result<Padic, Stopped> {
    let degree = factor.length - 1;
    if degree == 1 {
        return Ok(product);
    }
    let top = product.part(degree..product.length).reversed();
    let reciprocal = reversed.inverse_series(degree - 1, digits, budget)?;
    let quotient = top.product_part(&reciprocal, 0..degree - 1, digits).reversed();
    Ok(product.part(0..degree).plus(-1.0, &quotient.product_part(factor, 0..degree, digits), 0, digits))
}

impl Subtree {
    /// `derivative` is that of the whole product, of which `factors` are a part.
    fn new(ring: SmallPrime, derivative: &[f64], factors: &[SmallPoly]) -> Self {
        if let [factor] = factors {
            // Modulo one factor, the derivative of the product is that of the factor times the others.
            let inverse = ring.remainder(
                &ring.product(&ring.inverse_modulo(derivative, factor), &ring.derivative(factor)),
                factor,
            );
            let shape = Branching::Leaf(Padic::of_residues(ring, &inverse, factor.len() - 1));
            return Self { product: Padic::of_residues(ring, factor, factor.len()), shape };
        }
        // The split that gives both halves nearly the same degree.
        let total: usize = factors.iter().map(Vec::len).sum();
        let before = factors.iter().scan(0, |sum, factor| Some(std::mem::replace(sum, *sum + factor.len())));
        let middle = before
            .enumerate()
            .skip(1)
            .min_by_key(|(_, sum)| (2 * sum).abs_diff(total))
            .expect("there are two")
            .0;
        let halves = [&factors[..middle], &factors[middle..]].map(|half| Self::new(ring, derivative, half));
        Self {
            product: halves[0].product.times(&halves[1].product, 1),
            shape: Branching::Fork(halves.into()),
        }
    }

    fn multiply_up(&mut self, digits: usize, budget: &Budget) -> Result<(), Stopped> {
        let size = self.product.length * digits;
        if let Branching::Fork(halves) = &mut self.shape {
            budget.spend(NODE_WORK * size)?;
            both(halves.each_mut(), size, |half| half.multiply_up(digits, budget))?;
            budget.poll()?;
            self.product = halves[0].product.times(&halves[1].product, digits);
        }
        Ok(())
    }

    /// The sum of each inverse times the other factors, which should be 1.
    fn combination(&self, digits: usize, budget: &Budget) -> Result<Padic, Stopped> {
        let [left, right] = match &self.shape {
            Branching::Leaf(inverse) => return Ok(inverse.clone()),
            Branching::Fork(halves) => halves.each_ref(),
        };
        budget.spend(NODE_WORK * self.product.length * digits)?;
        let term =
            |[own, other]: [&Self; 2]| Ok(own.combination(digits, budget)?.times(&other.product, digits));
        let [a, b] = both([[left, right], [right, left]], self.product.length * digits, term)?;
        Ok(a.plus(1.0, &b, 0, digits))
    }

    /// Corrects the digits from `known` to `wanted` in each leaf. `series` is the error divided by this
    /// product, as a series in `1/x` without its polynomial part.
    fn correct(
        &mut self,
        corrected: Corrected,
        series: &Padic,
        known: usize,
        wanted: usize,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let (degree, digits) = (self.product.length - 1, wanted - known);
        budget.spend(2 * NODE_WORK * degree * digits)?;
        match &mut self.shape {
            Branching::Fork(halves) => {
                let [left, right] = halves.each_mut();
                let others = [right.product.clone().reversed(), left.product.clone().reversed()];
                let descend = |(half, other): (&mut Self, &Padic)| {
                    let own = series.product_part(other, other.length - 1..degree, digits);
                    half.correct(corrected, &own, known, wanted, budget)
                };
                both([(left, &others[0]), (right, &others[1])], degree * digits, descend)?;
            }
            Branching::Leaf(inverse) => {
                let reversed = self.product.clone().reversed();
                let error = series.product_part(&reversed, 0..degree, digits).reversed();
                let change =
                    remainder(error.times(inverse, digits), &self.product, &reversed, digits, budget)?;
                let target = if let Corrected::Factors = corrected { &mut self.product } else { inverse };
                *target = target.plus(1.0, &change, known, wanted);
            }
        }
        Ok(())
    }

    fn into_leaves(self, leaves: &mut Vec<Padic>) {
        match self.shape {
            Branching::Leaf(_) => leaves.push(self.product),
            Branching::Fork(halves) => halves.into_iter().for_each(|half| half.into_leaves(leaves)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::poly::univariate::product_coefficient;
    use crate::testing::random_int;

    #[test]
    fn planted_factors_are_lifted_from_their_images() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (least, degrees) in
            [(4096, vec![1, 1]), (4096, vec![3, 40, 1, 7, 2]), (4_000_000, vec![20, 1, 30])]
        {
            let ring = SmallPrime::from(least).next().unwrap();
            let planted: Vec<Vec<Int>> = degrees
                .iter()
                .map(|&degree| (0..degree).map(|_| random_int(&mut rng, 120)).chain([Int::ONE]).collect())
                .collect();
            let times = |a: Vec<Int>, b: &Vec<Int>| {
                (0..a.len() + b.len() - 1).map(|power| product_coefficient(&a, b, power)).collect()
            };
            let (poly, local): (Vec<Int>, Vec<_>) = (
                planted.iter().fold(vec![7.into()], times),
                planted.iter().map(|factor| ring.image(factor)).collect(),
            );
            let lifted = lift(ring, &poly, &local, 11, &Budget::unlimited()).unwrap();
            assert!(lifted.iter().map(Padic::integers).eq(planted));
        }
    }
}
