//! Hensel lifting to a second variable, one power at a time.
//!
//! A series is a truncated power series in that variable. Its coefficients, here called digits, are
//! polynomials in the first variable modulo p.

use super::field::Field;
use super::residues::Residues;
use crate::budget::{Budget, Stopped};
use crate::poly::univariate::trimmed;

/// From this length on, one product of digits takes far longer than a look at the clock.
const POLLED_LENGTH: usize = 256;

/// Digits from the lowest up.
pub(crate) type Series = Vec<Vec<u64>>;

fn add_product(sums: &mut [u128], a: &[u64], b: &[u64]) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    for (shift, &factor) in short.iter().enumerate().filter(|(_, factor)| **factor != 0) {
        for (sum, &other) in sums[shift..].iter_mut().zip(long) {
            *sum += u128::from(factor) * u128::from(other);
        }
    }
}

/// Extends monic `factors` of the first digit of the monic `target` to factors of all of it.
/// `None` if two of them share a factor.
pub(crate) fn lift(
    field: Field,
    target: &Series,
    factors: &[Residues],
    budget: &Budget,
) -> Result<Option<Vec<Series>>, Stopped> {
    let size = target[0].len();
    let mut inverses = Vec::with_capacity(factors.len());
    for factor in factors {
        budget.poll()?;
        let others = field.quotient(&target[0], factor);
        let Some(inverse) = field.inverse_modulo(&others, factor) else { return Ok(None) };
        inverses.push(inverse);
    }

    let mut lifted: Vec<Series> = factors.iter().map(|factor| vec![factor.clone()]).collect();
    // `partial[i]` is the product of factors 0..=i, and `sums[i]` its next digit, unreduced.
    let mut partial: Vec<Series> = vec![Vec::new(); factors.len()];
    let mut length = 1;
    let mut grow = |factor: &Residues| {
        length += factor.len() - 1;
        vec![0u128; length]
    };
    let mut sums: Vec<Vec<u128>> = factors.iter().map(&mut grow).collect();

    for (digit, wanted) in target.iter().enumerate() {
        budget.spend((digit + 8) * size * size)?;
        if digit > 0 {
            // What the product's digit would be if the factors' digits were zero.
            let mut reached: Residues = Vec::new();
            for i in 1..factors.len() {
                for earlier in 1..digit {
                    if size >= POLLED_LENGTH {
                        budget.poll()?;
                    }
                    add_product(&mut sums[i], &partial[i - 1][earlier], &lifted[i][digit - earlier]);
                }
                let mut total = sums[i].clone();
                add_product(&mut total, &reached, &factors[i]);
                reached = total.into_iter().map(|sum| field.reduce(sum)).collect();
            }
            let error = field.difference(wanted, &reached);
            for ((series, factor), inverse) in lifted.iter_mut().zip(factors).zip(&inverses) {
                series.push(field.product_modulo(&field.remainder(&error, factor), inverse, factor));
            }
        }
        partial[0].push(lifted[0][digit].clone());
        for i in 1..factors.len() {
            add_product(&mut sums[i], &partial[i - 1][digit], &factors[i]);
            if digit > 0 {
                add_product(&mut sums[i], &partial[i - 1][0], &lifted[i][digit]);
            }
            let settle = |sum: &mut u128| field.reduce(std::mem::take(sum));
            partial[i].push(trimmed(sums[i].iter_mut().map(settle).collect()));
        }
    }
    Ok(Some(lifted))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The product of two series to as many digits, term by term.
    fn naive_product(field: Field, a: &Series, b: &Series) -> Series {
        let (prime, mut sums) = (u128::from(field.prime), vec![0u128; a[0].len() + b[0].len() - 1]);
        let digit = |digit: usize| {
            for (x, y) in (0..=digit).map(|i| (&a[i], &b[digit - i])) {
                for (i, j) in (0..x.len()).flat_map(|i| (0..y.len()).map(move |j| (i, j))) {
                    sums[i + j] += u128::from(x[i]) * u128::from(y[j]);
                }
            }
            let residues = trimmed(sums.iter().map(|sum| (sum % prime) as u64).collect());
            sums.fill(0);
            residues
        };
        (0..a.len()).map(digit).collect()
    }

    #[test]
    fn planted_factors_are_lifted_from_their_first_digits() {
        let (field, mut rng) = (Field::all().next().unwrap(), fastrand::Rng::with_seed(20));
        for _ in 0..2 {
            for degrees in [&[1, 1][..], &[4, 2], &[3, 1, 5, 2]] {
                let mut monic = |&degree: &usize| {
                    let mut series: Series =
                        (0..5).map(|_| (0..degree).map(|_| field.random(&mut rng)).collect()).collect();
                    series[0].push(1);
                    series
                };
                let planted: Vec<Series> = degrees.iter().map(&mut monic).collect();
                let target = planted.iter().cloned().reduce(|a, b| naive_product(field, &a, &b)).unwrap();
                let first: Vec<Residues> = planted.iter().map(|series| series[0].clone()).collect();
                assert_eq!(lift(field, &target, &first, &Budget::unlimited()), Ok(Some(planted)));
            }
        }
    }

    #[test]
    fn factors_that_share_a_root_are_not_lifted() {
        let (field, square) = (Field::all().next().unwrap(), vec![vec![1, 2, 1], vec![5]]);
        assert_eq!(lift(field, &square, &[vec![1, 1], vec![1, 1]], &Budget::unlimited()), Ok(None));
    }
}
