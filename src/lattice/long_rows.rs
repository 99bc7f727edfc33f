//! A proof that no short vector of a lattice needs the last rows of its basis.
//!
//! A vector that uses the last row is at least as long as that row's Gram-Schmidt vector. Lower bounds on those norms
//! come from floating point if the basis is well conditioned, and otherwise from exact determinants.

use multiversion::multiversion;

use super::vectors::dot;
use crate::budget::{Budget, Stopped};
use crate::number::Int;

/// How many leading rows span every vector whose squared norm is at most `bound`.
pub(super) fn rows_spanning_short_vectors(
    basis: &[Vec<i64>],
    bound: i64,
    budget: &Budget,
) -> Result<usize, Stopped> {
    budget.spend(basis.len() * basis.len() * basis[0].len() / 4)?;
    let rows: Vec<Vec<f64>> =
        basis.iter().map(|row| row.iter().map(|&entry| entry as f64).collect()).collect();
    let is_enough = |norms: &Vec<f64>| norms[norms.len() - 1] > bound as f64;
    match least_norms(&rows, &vec![0.0; rows.len()])
        .filter(is_enough)
        .or_else(|| least_norms_preconditioned(&rows))
    {
        Some(norms) => Ok(basis.len() - norms.iter().rev().take_while(|&&norm| norm > bound as f64).count()),
        None => by_determinants(basis, bound, budget),
    }
}

/// Lower bounds on the squared Gram-Schmidt norms, by Cholesky factorization of the Gram matrix with
/// `lowered` taken from its diagonal. `None` if the rows are too skewed for doubles.
///
/// Forming the Gram matrix and factoring it errs, in the entry for two rows, by less than `(rows + columns + 3) * 2^-53`
/// times their norms (Higham). With the diagonal lowered by more than a whole row of such errors, the factors
/// belong to a matrix below the true one, whose pivots are smaller too (Rump).
#[multiversion(targets("x86_64+avx2+fma"))]
fn least_norms(rows: &[Vec<f64>], lowered: &[f64]) -> Option<Vec<f64>> {
    let kept = 1.0 - (rows.len() * (rows.len() + rows[0].len() + 8)) as f64 * f64::EPSILON;
    let mut triangle: Vec<Vec<f64>> = Vec::with_capacity(rows.len());
    for (row, lowered) in rows.iter().zip(lowered) {
        let mut own = Vec::with_capacity(triangle.len() + 1);
        for (other, earlier) in rows.iter().zip(&triangle) {
            own.push((dot(row, other) - dot(&own, &earlier[..own.len()])) / earlier[own.len()]);
        }
        let pivot = kept * dot(row, row) - lowered - dot(&own, &own);
        own.push((pivot > 0.0).then(|| pivot.sqrt())?);
        triangle.push(own);
    }
    Some(triangle.iter().map(|row| kept * row[row.len() - 1].powi(2)).collect())
}

/// `least_norms` for a skewed basis. Adding any multiples of earlier rows keeps the Gram-Schmidt vectors, so the
/// rows are first made nearly orthogonal. Unlike a Gram matrix, that step does not square the condition number.
#[multiversion(targets("x86_64+avx2+fma"))]
fn least_norms_preconditioned(rows: &[Vec<f64>]) -> Option<Vec<f64>> {
    /// The `t` in `(a - b)^2 >= (1 - t) * a^2 - b^2 / t`, which sets a row apart from its rounding error.
    const SHARE: f64 = 1.0 / 128.0;
    let (count, lengths) = (rows.len(), rows.iter().map(|row| dot(row, row).sqrt()).collect::<Vec<_>>());
    let (mut orthogonal, mut combinations, mut lowered) =
        (Vec::<Vec<f64>>::new(), Vec::<Vec<f64>>::new(), Vec::new());
    for (index, row) in rows.iter().enumerate() {
        let (mut rough, mut combination) = (row.clone(), vec![0.0; index + 1]);
        combination[index] = 1.0;
        for (earlier, own) in orthogonal.iter().zip(&combinations) {
            let times = -dot(&rough, earlier) / dot(earlier, earlier);
            add_multiple(&mut rough, times, earlier);
            add_multiple(&mut combination, times, own);
        }
        let mut sum = vec![0.0; row.len()];
        combination.iter().zip(rows).for_each(|(&times, row)| add_multiple(&mut sum, times, row));
        let error = (count + 2) as f64
            * f64::EPSILON
            * combination.iter().zip(&lengths).map(|(times, length)| times.abs() * length).sum::<f64>();
        lowered.push(count as f64 * error * error / (SHARE * (1.0 - SHARE)));
        orthogonal.push(sum);
        combinations.push(combination);
    }
    Some(least_norms(&orthogonal, &lowered)?.into_iter().map(|norm| (1.0 - SHARE) * norm).collect())
}

#[inline(always)]
fn add_multiple(sums: &mut [f64], times: f64, row: &[f64]) {
    sums.iter_mut().zip(row).for_each(|(sum, entry)| *sum += times * entry);
}

/// The exact count, by fraction-free elimination: each squared norm is a ratio of Gram determinants.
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
            let needed = rows_spanning_short_vectors(&basis, bound, &budget).unwrap();
            let exactly = |bound| by_determinants(&basis, bound, &budget).unwrap();
            assert!((exactly(bound)..=exactly(bound + bound / 64)).contains(&needed));
        }
        let skewed = [vec![1e9, 1.0], vec![1e9, 2.0]];
        assert_eq!(least_norms(&skewed, &[0.0; 2]), None);
        assert!((0.98..=1.0).contains(&least_norms_preconditioned(&skewed).unwrap()[1]));
    }
}
