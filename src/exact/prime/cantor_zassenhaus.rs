//! Factoring modulo a prime: by distinct degrees, then Cantor and Zassenhaus's random splitting.

use super::field::Field;
use super::residues::{Residues, trimmed};
use crate::budget::{Budget, Stopped};

/// Degrees that share one gcd, which costs several products.
const DEGREES_PER_GCD: usize = 8;

/// A monic square-free polynomial, split by the degrees of its irreducible factors.
pub(crate) struct DegreeSplit {
    pub(crate) field: Field,
    /// The matrix of `a -> a^p` modulo the polynomial, by rows.
    frobenius: Vec<Vec<u64>>,
    /// Each degree, with the product of the factors of that degree.
    parts: Vec<(usize, Residues)>,
}

impl DegreeSplit {
    pub(crate) fn new(field: Field, poly: &[u64], budget: &Budget) -> Result<Self, Stopped> {
        let degree = poly.len() - 1;
        let x = [0, 1];

        let x_to_the_p = field.power_modulo(&x, field.prime, poly, budget)?;
        let mut split = Self { field, frobenius: vec![vec![0; degree]; degree], parts: Vec::new() };
        let mut column = vec![1];
        for index in 0..degree {
            budget.spend(2 * degree * degree)?;
            split.frobenius.iter_mut().zip(&column).for_each(|(row, &entry)| row[index] = entry);
            column = field.product_modulo(&column, &x_to_the_p, poly);
        }

        let (mut rest, mut power, mut done) = (poly.to_vec(), x.to_vec(), 0);
        while 2 * (done + 1) < rest.len() {
            budget.spend(4 * DEGREES_PER_GCD * degree * degree)?;
            // x^(p^d) - x is the product of the irreducibles whose degree divides d.
            let mut block = Vec::new();
            while block.len() < DEGREES_PER_GCD && 2 * (done + 1) < rest.len() {
                (power, done) = (split.to_the_p(&power), done + 1);
                block.push((done, field.remainder(&field.difference(&power, &x), &rest)));
            }
            let all = block.iter().fold(vec![1], |all, (_, each)| field.product_modulo(&all, each, &rest));
            let mut common = field.gcd(&rest, &all);
            rest = field.quotient(&rest, &common);
            for (factor_degree, each) in block {
                let part = field.gcd(&common, &each);
                if part.len() > 1 {
                    common = field.quotient(&common, &part);
                    split.parts.push((factor_degree, part));
                }
            }
        }
        if rest.len() > 1 {
            split.parts.push((rest.len() - 1, rest));
        }
        Ok(split)
    }

    fn to_the_p(&self, poly: &[u64]) -> Residues {
        trimmed(self.frobenius.iter().map(|row| self.field.dot(row, poly)).collect())
    }

    /// The degree of each irreducible factor.
    pub(crate) fn degrees(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().flat_map(|(degree, part)| std::iter::repeat_n(*degree, (part.len() - 1) / degree))
    }

    pub(crate) fn factor_count(&self) -> usize {
        self.degrees().count()
    }

    /// The monic irreducible factors.
    pub(crate) fn factors(&self, budget: &Budget) -> Result<Vec<Residues>, Stopped> {
        let field = self.field;
        let mut rng = fastrand::Rng::with_seed(field.prime);
        let (mut pending, mut factors) = (self.parts.clone(), Vec::new());
        while let Some((degree, part)) = pending.pop() {
            if part.len() - 1 == degree {
                factors.push(part);
                continue;
            }
            budget.spend(degree * self.frobenius.len() * part.len())?;
            // Modulo each factor the trace is a random number, and a square half of the time.
            let mut conjugate: Residues = (1..part.len()).map(|_| field.random(&mut rng)).collect();
            let mut negated_trace = field.difference(&[], &conjugate);
            for _ in 1..degree {
                conjugate = field.remainder(&self.to_the_p(&conjugate), &part);
                negated_trace = field.difference(&negated_trace, &conjugate);
            }
            let character = field.power_modulo(&negated_trace, field.prime / 2, &part, budget)?;
            let squares = field.gcd(&part, &field.difference(&character, &[1]));
            let halves = [field.quotient(&part, &squares), squares];
            pending.extend(halves.into_iter().filter(|half| half.len() > 1).map(|half| (degree, half)));
        }
        Ok(factors)
    }
}
