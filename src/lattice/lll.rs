//! Lattice reduction (Lenstra, Lenstra, Lovász).
//!
//! Floating point chooses the row operations, which are exact, so a rounding error can cost
//! time but never change the lattice. Dropping rows is decided in integers.

use crate::budget::{Budget, Stopped};
use crate::number::Int;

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
        if self.mu[k][j].abs() <= 0.51 {
            return Ok(());
        }
        let times = self.mu[k][j].round();
        let (earlier, later) = basis.split_at_mut(k);
        for (entry, &other) in later[0].iter_mut().zip(&earlier[j]) {
            *entry =
                other.checked_mul(times as i64).and_then(|step| entry.checked_sub(step)).ok_or(Stopped)?;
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
        determinants.push(current.pop().filter(|determinant| !determinant.is_zero()).ok_or(Stopped)?);
        minors.push(current);
    }
    let is_too_long = |pair: &&[Int]| pair[1] > &pair[0] * &bound.into();
    Ok(basis.len() - determinants.windows(2).rev().take_while(is_too_long).count())
}
