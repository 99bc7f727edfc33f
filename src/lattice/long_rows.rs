//! A proof that the last rows of a basis have no part in any short vector.
//!
//! A vector that uses the last row is at least as long as that row's Gram-Schmidt vector.

use multiversion::multiversion;

use super::lll::dot;
use crate::budget::{Budget, Stopped};
use crate::number::Int;

/// How many leading rows span every vector whose squared norm is at most `bound`.
pub(crate) fn rows_spanning_short_vectors(
    basis: &[Vec<i64>],
    bound: i64,
    budget: &Budget,
) -> Result<usize, Stopped> {
    budget.spend(basis.len() * basis.len() * basis[0].len() / 4)?;
    match least_norms(basis) {
        Some(norms) => Ok(basis.len() - norms.iter().rev().take_while(|&&norm| norm > bound as f64).count()),
        None => by_determinants(basis, bound, budget),
    }
}

/// Lower bounds on the squared Gram-Schmidt norms, unless the basis is too skewed for doubles.
///
/// Forming the Gram matrix and factoring it errs, in the entry for two rows, by less than `(rows + columns + 3) * 2^-53`
/// times their norms (Higham). With the diagonal lowered by more than a whole row of such errors, the factors
/// belong to a matrix below the true one, whose pivots are smaller too (Rump).
#[multiversion(targets("x86_64+avx2+fma"))]
fn least_norms(basis: &[Vec<i64>]) -> Option<Vec<f64>> {
    let rows: Vec<Vec<f64>> =
        basis.iter().map(|row| row.iter().map(|&entry| entry as f64).collect()).collect();
    let kept = 1.0 - (rows.len() * (rows.len() + rows[0].len() + 8)) as f64 * f64::EPSILON;
    let mut triangle: Vec<Vec<f64>> = Vec::with_capacity(rows.len());
    for row in &rows {
        let mut own = Vec::with_capacity(triangle.len() + 1);
        for (other, earlier) in rows.iter().zip(&triangle) {
            own.push((dot(row, other) - dot(&own, &earlier[..own.len()])) / earlier[own.len()]);
        }
        own.push(Some(kept * dot(row, row) - dot(&own, &own)).filter(|&pivot| pivot > 0.0)?.sqrt());
        triangle.push(own);
    }
    Some(triangle.iter().map(|row| kept * row[row.len() - 1].powi(2)).collect())
}

/// Each squared norm is a ratio of Gram determinants.
fn by_determinants(basis: &[Vec<i64>], bound: i64, budget: &Budget) -> Result<usize, Stopped> {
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
    use super::*;

    #[test]
    fn doubles_drop_the_rows_that_determinants_do() {
        let (mut rng, budget) = (fastrand::Rng::with_seed(1), Budget::unlimited());
        for size in (2..14).cycle().take(100) {
            let basis: Vec<Vec<i64>> = (0..size)
                .map(|row| (0..size + 2).map(|_| rng.i64(-30 << (row / 2)..30 << (row / 2))).collect())
                .collect();
            let bound = 1 << rng.u32(8..24);
            assert!(least_norms(&basis).is_some());
            assert_eq!(
                rows_spanning_short_vectors(&basis, bound, &budget),
                by_determinants(&basis, bound, &budget)
            );
        }
        assert_eq!(least_norms(&[vec![1 << 40, 1], vec![1 << 40, 2]]), None);
    }
}
