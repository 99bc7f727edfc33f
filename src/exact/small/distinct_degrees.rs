//! The factors of each degree modulo a prime, by baby steps and giant steps (Kaltofen and Shoup).
//!
//! `x^(p^a) - x^(p^b)` is the product of the irreducible polynomials whose degree divides `a - b`.

use super::equal_degrees::split_equal;
use super::modulus::{Composer, Modulus};
use super::ring::{SmallPoly, SmallPrime};
use crate::budget::{Budget, Stopped};

/// Once the unsplit part has this share of the modulus's degree, new tables for it cost less than they save.
const SHRUNK: f64 = 0.7;

/// A monic square-free polynomial, split by the degrees of its irreducible factors.
pub(crate) struct DegreeSplit {
    pub(crate) ring: SmallPrime,
    /// `x^p` modulo the polynomial.
    frobenius: SmallPoly,
    /// Each degree, with the product of the factors of that degree.
    parts: Vec<(usize, SmallPoly)>,
}

/// The state of the search.
struct DegreeSteps<'a> {
    modulus: Modulus<'a>,
    /// The unsplit part, which has no factor of degree `done` or less.
    rest: SmallPoly,
    done: usize,
    parts: Vec<(usize, SmallPoly)>,
    budget: &'a Budget<'a>,
}

impl DegreeSplit {
    pub(crate) fn new(ring: SmallPrime, poly: &[f64], budget: &Budget) -> Result<Self, Stopped> {
        let modulus = Modulus::new(ring, poly.to_vec(), budget);
        let frobenius = modulus.pow(&[0.0, 1.0], ring.prime as u64)?;
        let mut steps = DegreeSteps { modulus, rest: poly.to_vec(), done: 0, parts: Vec::new(), budget };
        let babies = steps.baby_steps(&frobenius)?;
        steps.giant_steps(babies)?;
        let DegreeSteps { rest, mut parts, .. } = steps;
        parts.extend((rest.len() > 1).then(|| (rest.len() - 1, rest)));
        Ok(Self { ring, frobenius, parts })
    }

    /// The degree of each irreducible factor.
    pub(crate) fn degrees(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().flat_map(|(degree, part)| std::iter::repeat_n(*degree, (part.len() - 1) / degree))
    }

    /// The monic irreducible factors.
    pub(crate) fn factors(&self, budget: &Budget) -> Result<Vec<SmallPoly>, Stopped> {
        let mut factors = Vec::new();
        for (degree, part) in &self.parts {
            factors.extend(split_equal(self.ring, part, *degree, &self.frobenius, budget)?);
        }
        Ok(factors)
    }
}

impl DegreeSteps<'_> {
    /// Whether `rest` may have two factors.
    fn may_split(&self) -> bool {
        2 * (self.done + 1) < self.rest.len()
    }

    /// `x^(p^i)` from `i = 0` on. Many polynomials have only small factors, so those are taken out on the way.
    fn baby_steps(&mut self, frobenius: &[f64]) -> Result<Vec<SmallPoly>, Stopped> {
        let (ring, last) = (self.modulus.ring, (self.rest.len() / 3).isqrt().max(1));
        let mut babies = vec![vec![0.0, 1.0], frobenius.to_vec()];
        let mut composer = Composer::new(&self.modulus, frobenius);
        while self.may_split() && self.done < last {
            let end = (2 * self.done).max(2).min(last);
            while babies.len() <= end {
                babies.push(composer.compose(&self.modulus, &babies[babies.len() - 1])?);
            }
            let minus_x = |baby: &SmallPoly| ring.plus_multiple(baby, -1.0, &babies[0]);
            self.take_out(babies[self.done + 1..=end].iter().map(minus_x).collect())?;
            if self.shrink(&mut babies) {
                composer = Composer::new(&self.modulus, &babies[1]);
            }
        }
        Ok(babies)
    }

    /// Takes out the factors of `stride` degrees at a time, where `steps` are the baby steps up to `x^(p^stride)`.
    fn giant_steps(&mut self, mut steps: Vec<SmallPoly>) -> Result<(), Stopped> {
        let (ring, stride) = (self.modulus.ring, steps.len() - 1);
        let mut composer = Composer::new(&self.modulus, &steps[stride]);
        // The latest giant step is kept after the baby steps, so that `shrink` reduces them all.
        steps.push(steps[stride].clone());
        while self.may_split() {
            steps[stride + 1] = composer.compose(&self.modulus, &steps[stride + 1])?;
            let giant_minus = |baby: &SmallPoly| ring.plus_multiple(&steps[stride + 1], -1.0, baby);
            self.take_out(steps[..stride].iter().rev().map(giant_minus).collect())?;
            if self.shrink(&mut steps) {
                composer = Composer::new(&self.modulus, &steps[stride]);
            }
        }
        Ok(())
    }

    /// Moves factors from `rest` to `parts`. `multiples[i]` is divisible by those of degree `done + 1 + i`.
    fn take_out(&mut self, multiples: Vec<SmallPoly>) -> Result<(), Stopped> {
        let ring = self.modulus.ring;
        let all = multiples[1..]
            .iter()
            .try_fold(multiples[0].clone(), |all, each| self.modulus.times(&all, each))?;
        self.budget.spend(self.rest.len() * self.rest.len() / 2)?;
        let mut common = ring.gcd(&self.rest, &all);
        self.rest = ring.divide(&self.rest, &common).0;
        for multiple in multiples {
            self.done += 1;
            if common.len() > 2 * self.done {
                self.budget.spend(common.len() * multiple.len() / 2)?;
                let part = ring.gcd(&multiple, &common);
                common = ring.divide(&common, &part).0;
                self.parts.extend((part.len() > 1).then_some((self.done, part)));
            }
        }
        self.parts.extend((common.len() > 1).then(|| (common.len() - 1, common)));
        Ok(())
    }

    /// Makes `rest` the modulus, if it is much smaller, and reduces `residues` to match. True if so.
    fn shrink(&mut self, residues: &mut [SmallPoly]) -> bool {
        let ring = self.modulus.ring;
        let has_shrunk =
            self.may_split() && (self.rest.len() as f64) < SHRUNK * self.modulus.poly.len() as f64;
        if has_shrunk {
            residues.iter_mut().for_each(|residue| *residue = ring.remainder(residue, &self.rest));
            self.modulus = Modulus::new(ring, self.rest.clone(), self.budget);
        }
        has_shrunk
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// By the definition: it shares no factor with `x^(p^d) - x` for any `d` up to half its degree.
    fn is_irreducible(ring: SmallPrime, poly: &[f64]) -> bool {
        let budget = Budget::unlimited();
        let (modulus, mut power) = (Modulus::new(ring, poly.to_vec(), &budget), vec![0.0, 1.0]);
        (0..modulus.degree() / 2).all(|_| {
            power = modulus.pow(&power, ring.prime as u64).unwrap();
            ring.gcd(poly, &ring.plus_multiple(&power, -1.0, &[0.0, 1.0])).len() == 1
        })
    }

    #[test]
    fn the_factors_are_irreducible_and_multiply_back() {
        let (mut rng, budget) = (fastrand::Rng::with_seed(1), Budget::unlimited());
        for (least, degrees) in [
            (3, vec![40]),
            (7, vec![1]),
            (4096, vec![130]),
            (4096, vec![2; 40]),
            (4_000_000, vec![30, 30, 5, 5, 1]),
        ] {
            let ring = SmallPrime::from(least).next().unwrap();
            let poly = std::iter::repeat_with(|| {
                let factors = degrees.iter().map(|&degree| {
                    (0..degree).map(|_| ring.random(&mut rng)).chain([1.0]).collect::<Vec<_>>()
                });
                factors.fold(vec![1.0], |product, factor| ring.product(&product, &factor))
            })
            .find(|poly| ring.is_square_free(poly))
            .unwrap();
            let factors = DegreeSplit::new(ring, &poly, &budget).unwrap().factors(&budget).unwrap();
            let product = factors.iter().fold(vec![1.0], |product, factor| ring.product(&product, factor));
            assert!(
                ring.plus_multiple(&product, -1.0, &poly).is_empty()
                    && factors.iter().all(|factor| is_irreducible(ring, factor))
            );
        }
    }
}
