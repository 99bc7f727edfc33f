//! Lattice reduction (Lenstra, Lenstra, Lovász).
//!
//! Floating point chooses the row operations, which are exact, so a rounding error can cost
//! time but never change the lattice.

use multiversion::multiversion;

use super::vectors::dot;
use crate::budget::{Budget, Stopped};
use crate::number::Int;
use crate::poly::multiply::fourier::nearest_whole;

/// The δ of the Lovász condition. Near 1, the basis is reduced more strongly, so the knapsack drops vectors sooner.
const LOVASZ: f64 = 0.98;
/// The most passes. One that changes nothing confirms the one before, from a fresh orthogonalization.
const PASSES: usize = 4;
/// The η of size reduction. A little over 1/2, so that rounding errors cannot flip a row back and forth.
const REDUCED: f64 = 0.51;
/// The Lovász test reads only the coefficient on the row before, so until the end of a pass the other
/// Gram-Schmidt coefficients may be this large: up to `MANY_ROWS` rows, and beyond.
const LOOSELY_REDUCED: [f64; 2] = [4.0, 1.0];
/// At 256 rows, coefficients of up to 4 lose all the bits of a double.
const MANY_ROWS: usize = 160;
/// Entries stay below this, so that a sum of two cannot overflow.
const LARGEST_ENTRY: i64 = 1 << 61;

/// Reduces independent rows, and returns the squared norms of their Gram-Schmidt vectors.
pub(crate) fn reduce(basis: &mut [Vec<i64>], budget: &Budget) -> Result<Vec<f64>, Stopped> {
    let (mut norms, mut swaps) = pass(basis, budget)?;
    for _ in 1..PASSES {
        if swaps == 0 {
            break;
        }
        (norms, swaps) = pass(basis, budget)?;
    }
    Ok(norms)
}

/// `reduce` in one pass, for a basis that will soon be reduced again.
pub(super) fn reduce_roughly(basis: &mut [Vec<i64>], budget: &Budget) -> Result<Vec<f64>, Stopped> {
    Ok(pass(basis, budget)?.0)
}

/// Row `index` of the identity matrix. Appended to a basis, such rows record its row operations.
pub(crate) fn unit_row(index: usize, size: usize) -> impl Iterator<Item = i64> {
    (0..size).map(move |other| i64::from(other == index))
}

/// The sum of `multiples[i] * rows[i]`: recorded row operations, applied to rows of long integers.
pub(super) fn combination<'a>(
    multiples: &[i64],
    rows: impl Iterator<Item = &'a [Int]>,
    length: usize,
) -> Vec<Int> {
    let mut sums = vec![Int::ZERO; length];
    for (&times, row) in multiples.iter().zip(rows).filter(|(times, _)| **times != 0) {
        let times = Int::from(times);
        sums.iter_mut().zip(row).for_each(|(sum, entry)| *sum += &(entry * &times));
    }
    sums
}

/// One run of LLL from a fresh orthogonalization. Returns the squared norms and the number of swaps.
#[multiversion(targets("x86_64+avx2+fma"))]
fn pass(basis: &mut [Vec<i64>], budget: &Budget) -> Result<(Vec<f64>, usize), Stopped> {
    budget.spend(basis.len() * basis.len() * basis[0].len() / 2)?;
    if basis.iter().flatten().any(|entry| entry.unsigned_abs() >= LARGEST_ENTRY as u64) {
        return Err(Stopped::Limit);
    }
    let loose = LOOSELY_REDUCED[usize::from(basis.len() > MANY_ROWS)];
    let (mut orthogonal, mut k, mut swaps) = (GramSchmidt::new(basis), 1, 0);
    // Exact reduction of word-sized entries takes fewer swaps. More means that rounding has made a cycle.
    while k < basis.len() && swaps < 1000 * basis.len() * basis.len() {
        orthogonal.size_reduce(basis, k, k - 1)?;
        let mu = orthogonal.mu[k][k - 1];
        if orthogonal.norms[k] < (LOVASZ - mu * mu) * orthogonal.norms[k - 1] {
            if swaps % 1024 == 1023 {
                budget.spend(1024 * 8 * basis.len())?;
            }
            basis.swap(k - 1, k);
            orthogonal.swap(k);
            (k, swaps) = ((k - 1).max(1), swaps + 1);
            continue;
        }
        if orthogonal.mu[k].iter().fold(false, |found, mu| found | (mu.abs() > loose)) {
            orthogonal.size_reduce_row(basis, k)?;
        }
        k += 1;
    }
    for k in 1..basis.len() {
        orthogonal.size_reduce_row(basis, k)?;
    }
    Ok((orthogonal.norms, swaps))
}

struct GramSchmidt {
    /// Row `i` holds the coefficients of basis vector `i` on the orthogonal vectors before it.
    mu: Vec<Vec<f64>>,
    norms: Vec<f64>,
}

impl GramSchmidt {
    #[inline(always)]
    fn new(basis: &[Vec<i64>]) -> Self {
        let (mut vectors, mut mu, mut norms) = (Vec::<Vec<f64>>::new(), Vec::new(), Vec::new());
        for row in basis {
            let mut vector: Vec<f64> = row.iter().map(|&entry| entry as f64).collect();
            let mut own = Vec::with_capacity(basis.len());
            for (earlier, norm) in vectors.iter().zip(&norms) {
                let coefficient = dot(&vector, earlier) / norm;
                vector.iter_mut().zip(earlier).for_each(|(entry, other)| *entry -= coefficient * other);
                own.push(coefficient);
            }
            mu.push(own);
            norms.push(dot(&vector, &vector));
            vectors.push(vector);
        }
        Self { mu, norms }
    }

    #[inline(always)]
    fn size_reduce_row(&mut self, basis: &mut [Vec<i64>], k: usize) -> Result<(), Stopped> {
        for j in (0..k).rev() {
            self.size_reduce(basis, k, j)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn size_reduce(&mut self, basis: &mut [Vec<i64>], k: usize, j: usize) -> Result<(), Stopped> {
        if self.mu[k][j].abs() <= REDUCED {
            return Ok(());
        }
        let times = nearest_whole(self.mu[k][j]);
        let (earlier, later) = basis.split_at_mut(k);
        subtract_multiple(&mut later[0], times as i64, &earlier[j])?;
        let (earlier, later) = self.mu.split_at_mut(k);
        later[0].iter_mut().zip(&earlier[j]).for_each(|(entry, other)| *entry -= times * other);
        later[0][j] -= times;
        Ok(())
    }

    /// Follows an exchange of rows `k - 1` and `k`.
    #[inline(always)]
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

/// Fails if an entry reaches `LARGEST_ENTRY`. Most multiples are 1 or -1, which need no product and no branch.
#[inline(always)]
fn subtract_multiple(row: &mut [i64], times: i64, other: &[i64]) -> Result<(), Stopped> {
    let mut excess = 0;
    let mut store = |entry: &mut i64, value: i64| {
        *entry = value;
        excess |= value.wrapping_add(LARGEST_ENTRY) as u64 >> 62;
    };
    let pairs = row.iter_mut().zip(other);
    match times {
        1 => pairs.for_each(|(entry, other)| store(entry, *entry - other)),
        -1 => pairs.for_each(|(entry, other)| store(entry, *entry + other)),
        _ => pairs.for_each(|(entry, other)| store(entry, entry.saturating_sub(other.saturating_mul(times)))),
    }
    if excess == 0 { Ok(()) } else { Err(Stopped::Limit) }
}

#[cfg(test)]
mod tests {
    use num_rational::BigRational;
    use num_traits::{Signed, ToPrimitive, Zero};

    use super::*;
    use crate::lattice::long_rows::rows_spanning_short_vectors;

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
        let row = |(i, &weight): (usize, &i64)| unit_row(i, weights.len()).chain([weight]).collect();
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
