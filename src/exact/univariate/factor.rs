//! The steps of factoring in one variable, in their order.

use super::cyclotomic;
use super::images::{SmallImage, SmallImages};
use super::inflate::{deflated, inflated, stays_irreducible};
use super::square_free::{radical, with_multiplicities};
use super::van_hoeij::recombine;
use crate::budget::{Budget, Stopped};
use crate::number::Int;
use crate::poly::univariate::{Univariate, primitive};

/// A random polynomial of this degree takes a few seconds, and the time grows faster than the square.
pub(crate) const LARGEST_DEGREE: u32 = 8_000;
/// If the image is not square-free modulo this many primes, the polynomial likely has a repeated factor.
const MERGING_PRIMES: usize = 2;

/// The irreducible factors of a nonzero polynomial, primitive, with their multiplicities.
pub(crate) fn factor(poly: &[Int], budget: &Budget) -> Result<Vec<(Univariate, u32)>, Stopped> {
    let mut irreducible = Vec::new();
    find_irreducible(poly, &mut irreducible, budget)?;
    let (factors, _) = with_multiplicities(poly, irreducible, true, budget);
    budget.poll().map(|()| factors)
}

/// Adds the distinct irreducible factors to `found`, where they stay if the search is stopped.
pub(crate) fn find_irreducible(
    poly: &[Int],
    found: &mut Vec<Univariate>,
    budget: &Budget,
) -> Result<(), Stopped> {
    let zeros = poly.iter().take_while(|coefficient| coefficient.is_zero()).count();
    if zeros > 0 {
        found.push(vec![Int::ZERO, Int::ONE]);
    }
    let (core, exponents) = deflated(&primitive(&poly[zeros..]));
    find_inflated(core, &exponents, found, budget)
}

/// The irreducible factors of `poly`, with `x` raised to each of `exponents` in turn.
fn find_inflated(
    poly: Univariate,
    exponents: &[usize],
    found: &mut Vec<Univariate>,
    budget: &Budget,
) -> Result<(), Stopped> {
    if exponents.is_empty() {
        return find_by_lifting(poly, found, budget);
    }
    let mut factors = Vec::new();
    find_by_lifting(poly, &mut factors, budget)?;
    'factors: for mut factor in factors {
        for (done, &exponent) in exponents.iter().enumerate() {
            // Cyclotomic factors are quicker to find again than to split modulo a prime.
            let stays = !cyclotomic::is_cyclotomic(&factor) && stays_irreducible(&factor, exponent, budget)?;
            factor = inflated(&factor, exponent);
            if !stays {
                find_inflated(factor, &exponents[done + 1..], found, budget)?;
                continue 'factors;
            }
        }
        found.push(factor);
    }
    Ok(())
}

/// Adds the distinct irreducible factors of the primitive `poly`, which `x` does not divide, to `found`.
fn find_by_lifting(
    mut poly: Univariate,
    found: &mut Vec<Univariate>,
    budget: &Budget,
) -> Result<(), Stopped> {
    let mut unused = remove_repeated_and_cyclotomic(&mut poly, found, budget)?;
    while poly.len() > 2 {
        let mut images = SmallImages::new(&poly, budget);
        let first = unused.take().map_or_else(|| images.next_image(), Ok)?;
        budget.announce(|| format!("factoring degree {} modulo a prime", poly.len() - 1));
        let Some(split) = images.fewest_factors(first)? else { break };
        poly = recombine(poly, split.ring, split.factors(budget)?, found, budget)?;
    }
    found.extend((poly.len() > 1).then_some(poly));
    Ok(())
}

/// Makes `poly` square-free, and moves cyclotomic factors to `found`. Both steps need an image, which is returned
/// if it is still one of `poly`.
fn remove_repeated_and_cyclotomic(
    poly: &mut Univariate,
    found: &mut Vec<Univariate>,
    budget: &Budget,
) -> Result<Option<SmallImage>, Stopped> {
    if poly.len() <= 2 {
        return Ok(None);
    }
    let (ring, image) = match SmallImages::new(poly, budget).next_among(MERGING_PRIMES)? {
        Some(square_free) => square_free,
        None => {
            *poly = radical(poly, budget)?;
            if poly.len() <= 2 {
                return Ok(None);
            }
            SmallImages::new(poly, budget).next_image()?
        }
    };
    cyclotomic::take_out(poly, ring, &image, found, budget)?;
    Ok((poly.len() == image.len()).then_some((ring, image)))
}
