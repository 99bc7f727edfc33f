//! Lattice reduction (Lenstra, Lenstra, Lovász).
//!
//! Floating point chooses the row operations, which are exact, so a rounding error can cost
//! time but never change the lattice. Dropping rows is decided in integers.

use crate::budget::{Budget, Stopped};
use crate::number::Int;

/// Near 1, the basis is reduced more strongly, so the knapsack drops vectors sooner.
const LOVASZ: f64 = 0.98;
/// A pass that changes nothing confirms the one before, from a fresh orthogonalization.
const PASSES: usize = 4;

/// Reduces independent rows, and returns the squared norms of their Gram-Schmidt vectors.
pub(crate) fn reduce(basis: &mut [Vec<i64>], budget: &Budget) -> Result<Vec<f64>, Stopped> {
    let mut norms = Vec::new();
    for _ in 0..PASSES {
        budget.spend(basis.len() * basis.len() * basis[0].len())?;
        let mut orthogonal = GramSchmidt::new(basis);
        let swaps = orthogonal.reduce(basis, budget)?;
        norms = orthogonal.norms;
        if swaps == 0 {
            break;
        }
    }
    Ok(norms)
}

struct GramSchmidt {
    /// Row `i` holds the coefficients of basis vector `i` on the orthogonal vectors before it.
    mu: Vec<Vec<f64>>,
    norms: Vec<f64>,
}

impl GramSchmidt {
    fn new(basis: &[Vec<i64>]) -> Self {
        let mut vectors: Vec<nalgebra::DVector<f64>> = Vec::new();
        let (mut mu, mut norms) = (Vec::new(), Vec::new());
        for row in basis {
            let mut vector =
                nalgebra::DVector::from_iterator(row.len(), row.iter().map(|&entry| entry as f64));
            let project = |(earlier, norm): (&nalgebra::DVector<f64>, &f64)| {
                let coefficient = vector.dot(earlier) / norm;
                vector.axpy(-coefficient, earlier, 1.0);
                coefficient
            };
            mu.push(vectors.iter().zip(&norms).map(project).collect());
            norms.push(vector.norm_squared());
            vectors.push(vector);
        }
        Self { mu, norms }
    }

    /// Returns the number of swaps.
    fn reduce(&mut self, basis: &mut [Vec<i64>], budget: &Budget) -> Result<usize, Stopped> {
        let (mut k, mut swaps) = (1, 0);
        // Exact reduction of word-sized entries takes fewer swaps. More means that rounding has made a cycle.
        while k < basis.len() && swaps < 1000 * basis.len() * basis.len() {
            self.size_reduce(basis, k, k - 1)?;
            let mu = self.mu[k][k - 1];
            if self.norms[k] < (LOVASZ - mu * mu) * self.norms[k - 1] {
                if swaps % 1024 == 0 {
                    budget.spend(1024 * 8 * basis.len())?;
                }
                basis.swap(k - 1, k);
                self.swap(k);
                (k, swaps) = ((k - 1).max(1), swaps + 1);
            } else {
                (0..k - 1).rev().try_for_each(|j| self.size_reduce(basis, k, j))?;
                k += 1;
            }
        }
        Ok(swaps)
    }

    fn size_reduce(&mut self, basis: &mut [Vec<i64>], k: usize, j: usize) -> Result<(), Stopped> {
        // A little over 1/2, so that rounding errors cannot flip a row back and forth.
        if self.mu[k][j].abs() <= 0.51 {
            return Ok(());
        }
        let times = self.mu[k][j].round();
        let (earlier, later) = basis.split_at_mut(k);
        for (entry, &other) in later[0].iter_mut().zip(&earlier[j]) {
            *entry = other
                .checked_mul(times as i64)
                .and_then(|step| entry.checked_sub(step))
                .ok_or(Stopped::Limit)?;
        }
        let (earlier, later) = self.mu.split_at_mut(k);
        later[0].iter_mut().zip(&earlier[j]).for_each(|(entry, other)| *entry -= times * other);
        later[0][j] -= times;
        Ok(())
    }

    /// Follows an exchange of rows `k - 1` and `k`.
    fn swap(&mut self, k: usize) {
        let old = self.mu[k].pop().expect("row k has k entries");
        let norm = self.norms[k] + old * old * self.norms[k - 1];
        let new = old * self.norms[k - 1] / norm;
        (self.norms[k - 1], self.norms[k]) = (norm, self.norms[k] * self.norms[k - 1] / norm);
        self.mu.swap(k - 1, k);
        self.mu[k].push(new);
        for row in &mut self.mu[k + 1..] {
            let on_second = row[k];
            row[k] = row[k - 1] - old * on_second;
            row[k - 1] = on_second + new * row[k];
        }
    }
}

/// How many leading rows span every vector whose squared norm is at most `bound`.
///
/// A vector that uses the last row is at least as long as that row's Gram-Schmidt vector,
/// whose squared norm is a ratio of Gram determinants.
pub(crate) fn rows_spanning_short_vectors(
    basis: &[Vec<i64>],
    bound: i64,
    budget: &Budget,
) -> Result<usize, Stopped> {
    let mut determinants = vec![Int::ONE];
    let mut minors: Vec<Vec<Int>> = Vec::new();
    for (i, row) in basis.iter().enumerate() {
        budget.spend(i * i * (determinants[i].bits() as usize / 64 + 4).pow(2))?;
        let mut current: Vec<Int> = Vec::new();
        for (j, other) in basis[..=i].iter().enumerate() {
            let mut minor =
                row.iter().zip(other).fold(Int::ZERO, |sum, (&a, &b)| sum + &(Int::from(a) * &b.into()));
            for (k, (mine, theirs)) in current.iter().zip(minors.get(j).unwrap_or(&current)).enumerate() {
                minor = (minor * &determinants[k + 1] - &(mine * theirs)) / &determinants[k];
            }
            current.push(minor);
        }
        determinants.push(current.pop().filter(|determinant| !determinant.is_zero()).ok_or(Stopped::Limit)?);
        minors.push(current);
    }
    let is_too_long = |pair: &&[Int]| pair[1] > &pair[0] * &bound.into();
    Ok(basis.len() - determinants.windows(2).rev().take_while(is_too_long).count())
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;
    use num_traits::{Signed, ToPrimitive, Zero};

    use super::*;

    /// The Gram-Schmidt coefficients and squared norms, in exact arithmetic.
    fn orthogonalized(basis: &[Vec<i64>]) -> (Vec<Vec<BigRational>>, Vec<BigRational>) {
        let dot =
            |a: &[BigRational], b: &[BigRational]| a.iter().zip(b).map(|(x, y)| x * y).sum::<BigRational>();
        let (mut vectors, mut all_mu): (Vec<Vec<BigRational>>, Vec<_>) = Default::default();
        for row in basis {
            let mut vector: Vec<_> =
                row.iter().map(|&entry| BigRational::from_integer(entry.into())).collect();
            let mu: Vec<_> =
                vectors.iter().map(|earlier| dot(&vector, earlier) / dot(earlier, earlier)).collect();
            for (earlier, mu) in vectors.iter().zip(&mu) {
                vector.iter_mut().zip(earlier).for_each(|(entry, other)| *entry -= mu * other);
            }
            vectors.push(vector);
            all_mu.push(mu);
        }
        (all_mu, vectors.iter().map(|vector| dot(vector, vector)).collect())
    }

    /// The identity, with a column of `weights`: its short vectors are the small relations among them.
    fn relations(weights: &[i64]) -> Vec<Vec<i64>> {
        let row = |(i, &weight): (usize, &i64)| {
            (0..weights.len()).map(|j| i64::from(i == j)).chain([weight]).collect()
        };
        weights.iter().enumerate().map(row).collect()
    }

    #[test]
    fn a_reduced_basis_meets_the_conditions_and_spans_the_same_lattice() {
        let mut rng = fastrand::Rng::with_seed(18);
        for size in 2..9 {
            let weights: Vec<i64> = (0..size).map(|_| rng.i64(..) >> 40).collect();
            let mut basis = relations(&weights);
            let volume = orthogonalized(&basis).1.into_iter().product::<BigRational>();
            let reported = reduce(&mut basis, &Budget::unlimited()).unwrap();
            let (mu, norms) = orthogonalized(&basis);
            assert!(
                basis
                    .iter()
                    .all(|row| row.iter().zip(&weights).map(|(a, b)| a * b).sum::<i64>() == row[size])
            );
            assert_eq!(norms.iter().product::<BigRational>(), volume);
            let float = |value: &BigRational| value.to_f64().unwrap();
            assert!(mu.iter().flatten().all(|mu| float(&mu.abs()) < 0.52));
            for k in 1..size {
                assert!(float(&norms[k]) >= (0.97 - float(&mu[k][k - 1]).powi(2)) * float(&norms[k - 1]));
                assert!(!norms[k].is_zero() && (reported[k] / float(&norms[k]) - 1.0).abs() < 1e-6);
            }
        }
    }

    #[test]
    fn a_planted_relation_comes_first_and_alone_spans_the_short_vectors() {
        let (a, b, c) = (9_130_481, 7_654_319, 3_868_027);
        let mut basis = relations(&[a, b, c, 2 * a - 3 * b + c]);
        reduce(&mut basis, &Budget::unlimited()).unwrap();
        assert_eq!(basis[0].iter().map(|entry| entry * basis[0][2]).collect::<Vec<_>>(), [2, -3, 1, -1, 0]);
        let spanning = |bound| rows_spanning_short_vectors(&basis, bound, &Budget::unlimited()).unwrap();
        assert_eq!([14, 15, i64::MAX].map(spanning), [0, 1, 4]);
    }
}
