//! Factoring in one variable over the integers: square-free part, factors modulo a prime,
//! lifting, recombination.

use super::cyclotomic;
use super::images::SmallImages;
use super::inflate::{deflated, inflated, stays_irreducible};
use super::van_hoeij::recombine;
use crate::budget::{Budget, Stopped};
use crate::exact::prime::chinese_remainders::Remainders;
use crate::exact::prime::field::Field;
use crate::number::Int;
use crate::poly::univariate::{Univariate, derivative, divide, height, primitive};

/// A random polynomial of this degree takes a few seconds, and the time grows faster than the square.
pub(crate) const LARGEST_DEGREE: u32 = 8_000;
/// If so many primes merge roots, the polynomial likely has a repeated factor.
const MERGING_PRIMES: usize = 2;

/// The irreducible factors of a nonzero polynomial, primitive, with their multiplicities.
pub(crate) fn factor(poly: &[Int], budget: &Budget) -> Result<Vec<(Univariate, u32)>, Stopped> {
    let mut irreducible = Vec::new();
    find_irreducible(poly, &mut irreducible, budget)?;
    let (factors, _) = with_multiplicities(poly, irreducible, true, budget);
    budget.poll().map(|()| factors)
}

/// Pairs each factor with how often it divides `poly`, and returns what is left.
/// After an interruption, each is taken out only once more.
pub(crate) fn with_multiplicities(
    poly: &[Int],
    factors: Vec<Univariate>,
    are_all: bool,
    budget: &Budget,
) -> (Vec<(Univariate, u32)>, Univariate) {
    let adds_up = |counts: &Vec<u32>| {
        factors.iter().zip(counts).map(|(factor, &count)| (factor.len() - 1) * count as usize).sum::<usize>()
            == poly.len() - 1
    };
    let modular = || are_all.then(|| most_multiplicities(poly, &factors, budget))?.filter(adds_up);
    if let Some(counts) = Some(vec![1; factors.len()]).filter(adds_up).or_else(modular) {
        return (factors.into_iter().zip(counts).collect(), vec![Int::ONE]);
    }
    let mut rest = poly.to_vec();
    let count = |factor: Univariate| {
        let mut multiplicity = 0;
        while let Some(quotient) = divide(&rest, &factor) {
            (rest, multiplicity) = (quotient, multiplicity + 1);
            if budget.poll().is_err() {
                break;
            }
        }
        (factor, multiplicity)
    };
    (factors.into_iter().map(count).collect(), rest)
}

/// How often each factor divides modulo a prime, which is no less often than over the integers.
fn most_multiplicities(poly: &[Int], factors: &[Univariate], budget: &Budget) -> Option<Vec<u32>> {
    let field = Field::all().find(|field| field.of(&poly[poly.len() - 1]) != 0)?;
    let image = field.image(poly);
    let count = |factor: &Univariate| {
        let factor = field.monic(&field.image(factor));
        let next = |rest: &Vec<u64>| {
            (budget.poll().is_ok() && field.remainder(rest, &factor).is_empty())
                .then(|| field.quotient(rest, &factor))
        };
        std::iter::successors(next(&image), next).count() as u32
    };
    Some(factors.iter().map(count).collect()).filter(|_| budget.poll().is_ok())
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

fn find_by_lifting(
    mut poly: Univariate,
    found: &mut Vec<Univariate>,
    budget: &Budget,
) -> Result<(), Stopped> {
    let mut first = None;
    if poly.len() > 2 {
        first = SmallImages::new(&poly, 2, budget).next_among(MERGING_PRIMES)?;
        poly = if first.is_some() { poly } else { radical(&poly, budget)? };
    }
    let mut is_first_round = true;
    while poly.len() > 2 {
        let (length, mut images) = (poly.len(), SmallImages::new(&poly, 2, budget));
        let (ring, image) = first.take().map_or_else(|| images.next_image(), Ok)?;
        if std::mem::take(&mut is_first_round) {
            cyclotomic::take_out(&mut poly, ring, &image, found, budget)?;
            if poly.len() < length {
                continue;
            }
        }
        budget.announce(|| format!("factoring degree {} modulo a prime", poly.len() - 1));
        let Some(split) = SmallImages::new(&poly, 2, budget).fewest_factors((ring, image))? else { break };
        poly = recombine(poly, split.ring, split.factors(budget)?, found, budget)?;
    }
    found.extend((poly.len() > 1).then_some(poly));
    Ok(())
}

/// By the image modulo the prime that `seed` picks, which seldom hides that it is.
pub(crate) fn is_surely_square_free(poly: &[Int], seed: usize) -> bool {
    let mut images = Field::all().skip(seed).map(|field| (field, field.image(poly)));
    images
        .find(|(_, image)| image.len() == poly.len())
        .is_some_and(|(field, image)| field.is_square_free(&image))
}

/// The product of the distinct irreducible factors of a primitive polynomial.
fn radical(poly: &[Int], budget: &Budget) -> Result<Univariate, Stopped> {
    let mut known = Remainders::new(0);
    for field in Field::all() {
        budget.spend(8 * poly.len() * (poly.len() + height(poly) as usize / 64))?;
        let image = field.image(poly);
        if image.len() < poly.len() {
            continue;
        }
        let image = field.monic(&field.quotient(&image, &field.gcd(&image, &field.derivative(&image))));
        if image.len() == poly.len() {
            return Ok(poly.to_vec());
        }
        // A prime that merges roots gives too low a degree.
        if image.len() > known.len() {
            known = Remainders::new(image.len());
        }
        if image.len() == known.len() {
            known.include(field, image);
            // If poly/c divides the derivative, then c has every root of poly.
            let has_every_root =
                |c: &Univariate| divide(poly, c).and_then(|rest| divide(&derivative(poly), &rest)).is_some();
            if let Some(radical) = known.reconstruct().map(|c| primitive(&c)).filter(has_every_root) {
                return Ok(radical);
            }
        }
    }
    Err(Stopped::Limit)
}
