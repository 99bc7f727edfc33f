//! Polynomials in a power of `x`, which are factored in that power first.
//!
//! For a prime q and an irreducible `g`, `g(x^q)` is irreducible unless a root of `g` is a q-th power in its own
//! field (Capelli). Modulo any prime, the product of the roots of each factor would then be a q-th power too.

use num_integer::Integer;

use super::images::SmallImages;
use crate::budget::{Budget, Stopped};
use crate::exact::small::distinct_degrees::DegreeSplit;
use crate::number::Int;
use crate::poly::univariate::Univariate;

/// Primes tried. If `g(x^q)` is irreducible, each shows it at least half of the time, and a failure costs only time.
const PRIMES: usize = 3;

/// The `g` with `poly = g(x^k)` for the largest `k`, and the prime factors of `k`.
pub(super) fn deflated(poly: &[Int]) -> (Univariate, Vec<usize>) {
    let powers = (0..poly.len()).filter(|&power| !poly[power].is_zero());
    let exponent = powers.fold(0, |common: usize, power| common.gcd(&power)).max(1);
    (poly.iter().step_by(exponent).cloned().collect(), prime_factors(exponent))
}

/// In increasing order, each as often as it divides.
pub(super) fn prime_factors(mut number: usize) -> Vec<usize> {
    let mut primes = Vec::new();
    for prime in 2..=number.isqrt() {
        while number.is_multiple_of(prime) {
            number /= prime;
            primes.push(prime);
        }
    }
    primes.extend((number > 1).then_some(number));
    primes
}

/// `poly` with `x^exponent` in place of `x`.
pub(super) fn inflated(poly: &[Int], exponent: usize) -> Univariate {
    let mut wider = vec![Int::ZERO; (poly.len() - 1) * exponent + 1];
    wider.iter_mut().step_by(exponent).zip(poly).for_each(|(place, value)| place.clone_from(value));
    wider
}

/// Whether the irreducible `poly` is proved to stay so with `x^prime` in place of `x`.
pub(super) fn stays_irreducible(poly: &[Int], prime: usize, budget: &Budget) -> Result<bool, Stopped> {
    let mut images = SmallImages::new(poly, budget).with_roots_of_unity(prime as u64);
    for _ in 0..PRIMES {
        let (ring, image) = images.next_image()?;
        let is_no_power = |factor: &Vec<f64>| {
            let product_of_roots = if factor.len().is_multiple_of(2) { -factor[0] } else { factor[0] };
            ring.pow(product_of_roots, (ring.prime as u64 - 1) / prime as u64) != 1.0
        };
        if is_no_power(&image)
            || DegreeSplit::new(ring, &image, budget)?.factors(budget)?.iter().any(is_no_power)
        {
            return Ok(true);
        }
    }
    Ok(false)
}
