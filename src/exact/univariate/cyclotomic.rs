//! Cyclotomic factors, which split into many modulo every prime, but are known and irreducible.

use super::inflate::prime_factors;
use crate::budget::{Budget, Stopped};
use crate::exact::small::ring::SmallPrime;
use crate::number::Int;
use crate::poly::univariate::{Univariate, divide};

/// No order is more than this many times its totient, up to a degree of a million.
const ORDER_PER_DEGREE: usize = 6;
/// Below this degree the general method is as quick.
const LEAST_DEGREE: usize = 24;

/// Moves the cyclotomic factors of the square-free `poly` to `found`. `image` is `poly` modulo
/// a prime that divides neither its leading nor its constant coefficient.
pub(super) fn take_out(
    poly: &mut Univariate,
    ring: SmallPrime,
    image: &[f64],
    found: &mut Vec<Univariate>,
    budget: &Budget,
) -> Result<(), Stopped> {
    // A root of unity comes with its reciprocal, so the GCD with the reversal bounds the cyclotomic part.
    let mut room = ring.gcd(image, &image.iter().rev().copied().collect::<Vec<_>>()).len() - 1;
    if room < LEAST_DEGREE {
        return Ok(());
    }
    let at_two = poly.iter().rev().fold(Int::ZERO, |value, coefficient| (&value << 1) + coefficient);
    // A factor's value at 2 divides that of `poly`, which rules out most orders unless that value is zero.
    if at_two.is_zero() {
        return Ok(());
    }
    for order in 1.. {
        if order > ORDER_PER_DEGREE * room {
            break;
        }
        let cyclotomic = Cyclotomic::new(order);
        if cyclotomic.degree <= room {
            budget.spend((order / 16 + poly.len() / 16 + 20).pow(2))?;
            if cyclotomic.at_two().divides(&at_two) {
                budget.spend(8 * poly.len() * cyclotomic.degree)?;
                let factor = cyclotomic.coefficients();
                if let Some(rest) = divide(poly, &factor) {
                    (*poly, room) = (rest, room - cyclotomic.degree);
                    found.push(factor);
                }
            }
        }
    }
    Ok(())
}

/// Whether `poly` is a cyclotomic polynomial other than `x - 1`.
pub(super) fn is_cyclotomic(poly: &[Int]) -> bool {
    let mut candidates = (poly.len()..=ORDER_PER_DEGREE * poly.len()).map(Cyclotomic::new);
    poly[0].is_one()
        && poly.iter().eq(poly.iter().rev())
        && candidates.any(|each| each.degree + 1 == poly.len() && each.coefficients() == poly)
}

/// A product of binomials `x^d - 1` over another, by Möbius inversion.
struct Cyclotomic {
    degree: usize,
    /// The exponents `d` in the numerator, and those in the denominator.
    binomials: [Vec<usize>; 2],
}

impl Cyclotomic {
    fn new(order: usize) -> Self {
        let (mut degree, mut binomials) = (order, [vec![order], Vec::new()]);
        let mut primes = prime_factors(order);
        primes.dedup();
        for prime in primes {
            let [above, below] =
                binomials.each_ref().map(|side| side.iter().map(|power| power / prime).collect::<Vec<_>>());
            binomials[0].extend(below);
            binomials[1].extend(above);
            degree -= degree / prime;
        }
        Self { degree, binomials }
    }

    fn at_two(&self) -> Int {
        let product = |side: &Vec<usize>| {
            side.iter().fold(Int::ONE, |product, &power| (&product << power as u64) - &product)
        };
        &product(&self.binomials[0]) / &product(&self.binomials[1])
    }

    /// Multiplies and divides by each `1 - x^d` as a power series, cut off at the degree.
    fn coefficients(&self) -> Univariate {
        let mut series = vec![Int::ZERO; self.degree + 1];
        series[0] = Int::ONE;
        for &power in &self.binomials[0] {
            (power..series.len()).rev().for_each(|at| series[at] = &series[at] - &series[at - power]);
        }
        for &power in &self.binomials[1] {
            (power..series.len()).for_each(|at| series[at] = &series[at] + &series[at - power]);
        }
        series.reverse();
        series
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn those_of_the_divisors_multiply_to_a_binomial() {
        for order in [1, 2, 9, 30, 105, 360] {
            let mut rest = vec![Int::ZERO; order + 1];
            (rest[0], rest[order]) = ((-1).into(), Int::ONE);
            let mut value = Int::ONE;
            for cyclotomic in (1..=order).filter(|divisor| order % divisor == 0).map(Cyclotomic::new) {
                rest = divide(&rest, &cyclotomic.coefficients()).unwrap();
                value = value * &cyclotomic.at_two();
            }
            assert!(rest == [Int::ONE] && value + &Int::ONE == &Int::ONE << order as u64);
        }
    }
}
