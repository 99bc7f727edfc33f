//! Hensel lifting, one digit at a time and in machine words.
//!
//! A series is a list of polynomials modulo p: its digits in base p, or its coefficients in a
//! second variable. The two differ only in whether products carry.

use super::field::Field;
use super::residues::{Residues, trimmed};
use crate::budget::{Budget, Stopped};

/// Digits from the lowest up.
pub(crate) type Series = Vec<Vec<u64>>;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Base {
    Prime,
    Variable,
}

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
    base: Base,
    target: &Series,
    factors: &[Residues],
    budget: &Budget,
) -> Result<Option<Vec<Series>>, Stopped> {
    let size = target[0].len();
    let inverse = |factor: &Residues| field.inverse_modulo(&field.quotient(&target[0], factor), factor);
    let Some(inverses) = factors.iter().map(inverse).collect::<Option<Vec<_>>>() else { return Ok(None) };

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
            let settle = |sum: &mut u128| {
                let residue = field.reduce(*sum);
                *sum = if base == Base::Prime { *sum / u128::from(field.prime) } else { 0 };
                residue
            };
            partial[i].push(trimmed(sums[i].iter_mut().map(settle).collect()));
        }
    }
    Ok(Some(lifted))
}
