//! Repeated factors in one variable: the square-free part before factoring, and the multiplicities after.

use crate::budget::{Budget, Stopped};
use crate::exact::prime::chinese_remainders::Remainders;
use crate::exact::prime::field::Field;
use crate::exact::prime::tree::Reductions;
use crate::number::Int;
use crate::poly::univariate::{Univariate, derivative, divide, height, primitive};

/// Whether `poly` is square-free modulo the prime that `seed` picks. True is a proof, and false is seldom wrong.
pub(crate) fn is_surely_square_free(poly: &[Int], seed: usize) -> bool {
    let mut images = Field::all().skip(seed).map(|field| (field, field.image(poly)));
    images
        .find(|(_, image)| image.len() == poly.len())
        .is_some_and(|(field, image)| field.is_square_free(&image))
}

/// The product of the distinct irreducible factors of a primitive polynomial.
pub(super) fn radical(poly: &[Int], budget: &Budget) -> Result<Univariate, Stopped> {
    let (mut known, whole) = (Remainders::default(), poly.to_vec());
    let reduce = |own: &Univariate, by: &Int| own.iter().map(|value| value % by).collect();
    let mut primes = Reductions::new(Field::all(), &whole, height(poly), reduce);
    while let Some((field, reduced)) = primes.next_prime() {
        budget.spend(8 * poly.len() * (poly.len() + height(reduced) as usize / 64) + known.work())?;
        let image = field.image(reduced);
        if image.len() < poly.len() {
            continue;
        }
        let image = field.monic(&field.quotient(&image, &field.gcd(&image, &field.derivative(&image))));
        if image.len() == poly.len() {
            return Ok(whole);
        }
        // A prime that merges roots gives too low a degree.
        if image.len() > known.len() {
            known = Remainders::default();
        }
        if image.len() >= known.len() {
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

/// Pairs each factor with how often it divides `poly`, and returns the cofactor. `are_complete` says that no
/// irreducible factor is missing. After an interruption, each factor is divided out only once more.
pub(crate) fn with_multiplicities(
    poly: &[Int],
    factors: Vec<Univariate>,
    are_complete: bool,
    budget: &Budget,
) -> (Vec<(Univariate, u32)>, Univariate) {
    let adds_up = |counts: &Vec<u32>| {
        factors.iter().zip(counts).map(|(factor, &count)| (factor.len() - 1) * count as usize).sum::<usize>()
            == poly.len() - 1
    };
    // Lower bounds that fill the degree are exact.
    let mut counts = Some(vec![1; factors.len()]).filter(adds_up);
    if counts.is_none() && are_complete {
        counts = modular_multiplicities(poly, &factors, budget).filter(adds_up);
    }
    if let Some(counts) = counts {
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

/// The multiplicities of a complete list of `factors`, from one image in which they are coprime. At a root,
/// the multiplicity is the residue of the logarithmic derivative.
fn modular_multiplicities(poly: &[Int], factors: &[Univariate], budget: &Budget) -> Option<Vec<u32>> {
    let field = Field::all().find(|field| field.of(&poly[poly.len() - 1]) != 0)?;
    let image = field.image(poly);
    let derivative = field.derivative(&image);
    let repeated = field.gcd_within(&image, &derivative, &budget.with_work(u64::MAX)).ok()?;
    let (radical, numerator) = (field.quotient(&image, &repeated), field.quotient(&derivative, &repeated));
    let denominator = field.derivative(&radical);
    let count = |factor: &Univariate| {
        let factor = field.image(factor);
        let [numerator, denominator] = [&numerator, &denominator].map(|own| field.remainder(own, &factor));
        u32::try_from(field.mul(*numerator.last()?, field.inverse(*denominator.last()?))).ok()
    };
    let are_coprime = factors.iter().map(|own| own.len() - 1).sum::<usize>() == radical.len() - 1;
    factors.iter().map(count).collect::<Option<_>>().filter(|_| are_coprime)
}
