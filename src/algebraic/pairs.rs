//! The real factors that are products of a complex factor and its *mirror image*, the complex conjugate.
//!
//! Such a product may need a far smaller field than its halves do, as `x^2 + sqrt(2)*x + 1` does. Its
//! Galois conjugates are among the products of all pairs, and a resolvent with one root for each pair
//! shows which.

use fastrand::Rng;

use super::conjugates::{self, Conjugates};
use crate::budget::{Budget, Stopped};
use crate::exact;
use crate::number::{Ball, Int};
use crate::numeric::discs;
use crate::poly::{Poly, balls};

/// With more conjugates, the resolvent has a degree above 120, and takes seconds.
const MOST_CONJUGATES: usize = 16;

/// The indices of two conjugates, the lower first.
pub(super) type Pair = [usize; 2];

/// Each complex conjugate with its mirror image.
pub(super) fn mirror_pairs(conjugates: &mut Conjugates, budget: &Budget) -> Result<Vec<Pair>, Stopped> {
    let mut bits = discs::PLAIN_BITS;
    loop {
        let roots = &conjugates.roots;
        let complex = (0..roots.len()).filter(|&index| !roots[index].has_real_center());
        let pairs =
            complex.map(|index| Some([index, discs::only_overlap(roots, &roots[index].conjugate())?]));
        if let Some(pairs) = pairs.collect::<Option<Vec<Pair>>>() {
            return Ok(pairs.into_iter().filter(|pair| pair[0] < pair[1]).collect());
        }
        bits *= 2;
        conjugates.values(bits, budget)?;
    }
}

/// Products of pairs that are conjugate to one another, and need no larger a field than one half does.
pub(super) struct PairOrbit {
    pub(super) conjugates: Conjugates,
    /// The pair that each of the `conjugates` is proved to be the product of.
    pub(super) pairs: Vec<Pair>,
}

/// The small orbits that hold any of the `wanted` pairs.
pub(super) fn small_orbits(
    poly: &Poly,
    halves: &mut Conjugates,
    wanted: &[Pair],
    budget: &Budget,
) -> Result<Vec<PairOrbit>, Stopped> {
    let count = halves.roots.len();
    if wanted.is_empty() || count > MOST_CONJUGATES {
        return Ok(Vec::new());
    }
    let all: Vec<Pair> = (0..count).flat_map(|b| (0..b).map(move |a| [a, b])).collect();
    let (mut rng, mut bits) = (Rng::with_seed(0), 2 * discs::PLAIN_BITS + count as u64 * poly.height());
    for round in 0.. {
        let point =
            (0..poly.layout.variables()).map(|_| Int::from(rng.i64(2..=4 << round.min(30))).into()).collect();
        let products = Products::new(poly, halves.values(bits, budget)?, &all, point, bits);
        if let Some(orbits) = products.orbits(halves, wanted, budget)? {
            return Ok(orbits);
        }
        bits += bits / 2;
    }
    unreachable!("the budget ends the search")
}

/// The products of all pairs, told apart by their values at one point.
struct Products<'a> {
    poly: &'a Poly,
    halves: Vec<Poly<Ball>>,
    pairs: &'a [Pair],
    point: Vec<Ball>,
    values: Vec<Ball>,
    bits: u64,
}

impl<'a> Products<'a> {
    fn new(poly: &'a Poly, halves: Vec<Poly<Ball>>, pairs: &'a [Pair], point: Vec<Ball>, bits: u64) -> Self {
        let single: Vec<Ball> = halves.iter().map(|half| half.value_at(&point)).collect();
        Self {
            poly,
            values: pairs.iter().map(|&[a, b]| &single[a] * &single[b]).collect(),
            halves,
            pairs,
            point,
            bits,
        }
    }

    /// One orbit for each small factor of the resolvent that has a `wanted` pair. `None` if another point or
    /// more bits are needed.
    fn orbits(
        &self,
        halves: &Conjugates,
        wanted: &[Pair],
        budget: &Budget,
    ) -> Result<Option<Vec<PairOrbit>>, Stopped> {
        budget.spend(self.values.len().pow(2) * Ball::work(self.bits))?;
        let resolvent = discs::are_apart(&self.values).then(|| balls::rational_from_roots(&self.values));
        let Some(resolvent) = resolvent.flatten() else { return Ok(None) };
        let mut orbits = Vec::new();
        for (part, _) in exact::factor_univariate(&resolvent, budget)? {
            if part.len() > self.halves.len() + 1 {
                continue;
            }
            let part = balls::exact(&part);
            let is_member = |&index: &usize| balls::value(&part, &self.values[index]).may_be_zero();
            let members: Vec<Pair> =
                (0..self.pairs.len()).filter(is_member).map(|index| self.pairs[index]).collect();
            if members.iter().any(|pair| wanted.contains(pair)) {
                let Some(orbit) = self.orbit(halves, &members, budget)? else { return Ok(None) };
                orbits.push(orbit);
            }
        }
        Ok(Some(orbits))
    }

    fn orbit(
        &self,
        halves: &Conjugates,
        members: &[Pair],
        budget: &Budget,
    ) -> Result<Option<PairOrbit>, Stopped> {
        budget.spend(members.len() * self.halves[0].len().pow(2) * Ball::work(self.bits))?;
        let product = |&[a, b]: &Pair| self.halves[a].hashed_product(&self.halves[b], |a, b| a * b, budget);
        let products: Vec<Poly<Ball>> = members.iter().map(product).collect::<Result<_, _>>()?;
        let Some(products) = conjugates::monic(&products, products[0].lead(), self.bits) else {
            return Ok(None);
        };
        // Of three conjugates, the one left out generates the field of the pair, and the answer names
        // it already.
        let left_out = |&[a, b]: &Pair| halves.roots[3 - a - b].clone();
        let preferred = (halves.roots.len() == 3).then(|| members.iter().map(left_out).collect());
        let Some(mut conjugates) = Conjugates::round(self.poly, &products, preferred, self.bits, budget)?
        else {
            return Ok(None);
        };
        // An exact monic factor of this degree is the product of some pair, and its value at the point
        // tells which.
        let pair = |exact: &Poly<Ball>| {
            Some(self.pairs[discs::only_overlap(&self.values, &exact.value_at(&self.point))?])
        };
        let pairs: Option<Vec<Pair>> = conjugates.values(self.bits, budget)?.iter().map(pair).collect();
        Ok(pairs.map(|pairs| PairOrbit { conjugates, pairs }))
    }
}
