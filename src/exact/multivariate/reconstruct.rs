//! Integer factors from their lifts modulo primes: Chinese remainders, rational reconstruction and an exact check.

use super::image;
use super::zippel::Lifting;
use crate::budget::Stopped;
use crate::exact::density::is_dense;
use crate::exact::prime::chinese_remainders::Remainders;
use crate::exact::prime::field::Field;
use crate::exact::prime::tree::Reductions;
use crate::number::Int;
use crate::poly::univariate::{Univariate, primitive};
use crate::poly::{Poly, factor_height_within};

/// The integer factors with the degrees and multiplicities of the images, and their cofactor.
/// `None` after an unlucky point or prime.
pub(super) fn integer_factors(
    lifting: &Lifting,
    fields: &mut impl Iterator<Item = Field>,
) -> Result<Option<(Vec<Poly>, Poly)>, Stopped> {
    let poly = lifting.poly;
    if lifting.images.is_empty() {
        return Ok(Some((Vec::new(), poly.clone())));
    }
    let mignotte = factor_height_within(poly.height(), lifting.degrees);
    let mut primes = Reductions::new(fields, poly, poly.height(), Poly::remainders);
    // For each factor, its terms modulo the first prime, and the residues of their coefficients.
    let mut known: Vec<(Poly<u64>, Remainders)> = Vec::new();
    while let Some((field, reduced)) = primes.next_prime() {
        let Some(factors) = Lifting { poly: reduced, ..*lifting }.factors_modulo(field)? else { break };
        if known.is_empty() {
            known = factors.iter().map(|factor| (factor.clone(), Remainders::default())).collect();
        }
        for (factor, (support, remainders)) in factors.iter().zip(&mut known) {
            if factor.is_zero() || !factor.monomials().eq(support.monomials()) {
                return Ok(None);
            }
            remainders.include(field, factor.coefficients().copied().collect());
        }
        if !known[0].1.is_due() {
            continue;
        }
        for reconstruct in [with_small_content, |own: &Remainders| own.over_first().reconstruct()] {
            let candidate = |(support, own): &(_, _)| Some(with_coefficients(support, reconstruct(own)?));
            if let Some(candidates) = known.iter().map(candidate).collect::<Option<Vec<_>>>()
                && let Some(left) = divide_out(lifting, &candidates)?
            {
                return Ok(Some((candidates, left)));
            }
        }
        if known[0].1.is_past(2 * mignotte) {
            break;
        }
    }
    Ok(None)
}

/// A lifted factor is the true one over the content of its image. That content is mostly tiny, which leaves nearly
/// all the bits for the coefficients, and takes half the primes that fractions would.
fn with_small_content(known: &Remainders) -> Option<Vec<Int>> {
    /// Two random values share a larger divisor about once in 64 times, and more values hardly ever do.
    const CONTENT_BITS: u64 = 6;
    // A sixteenth of a long modulus costs few primes, and allows for any likely content.
    known.reconstruct_over(|bits| CONTENT_BITS.max(bits / 16))
}

fn with_coefficients(support: &Poly<u64>, coefficients: Vec<Int>) -> Poly {
    Poly::collect(support.layout, support.monomials().cloned().zip(coefficients).collect()).primitive()
}

/// The cofactor of the `candidates`, if each specializes to its image and their powers divide the polynomial.
fn divide_out(lifting: &Lifting, candidates: &[Poly]) -> Result<Option<Poly>, Stopped> {
    let Lifting { poly, images, budget, .. } = *lifting;
    let mut copies = Vec::new();
    for (candidate, (image, multiplicity)) in candidates.iter().zip(images) {
        if !specializes_to(lifting, candidate, image)? {
            return Ok(None);
        }
        copies.extend(std::iter::repeat_n(candidate, *multiplicity as usize));
    }
    // Multiplying is faster than dividing, and no product of this degree is much larger than a dense polynomial.
    if let [first @ .., last] = &copies[..]
        && copies.iter().map(|copy| copy.degree()).sum::<u64>() == poly.degree()
    {
        let powers = Vec::from_iter(candidates.iter().zip(images).map(|(own, image)| (own, image.1)));
        let mut is_product = poly.is_product_of_high_powers(&powers, budget)?;
        if is_product.is_none() && is_dense(poly) {
            let others = Poly::product(poly.layout, first.iter().map(|&copy| (copy, 1)), budget)?;
            is_product = Some(poly.is_product(&others, last, budget)?);
        }
        if let Some(is_product) = is_product {
            return Ok(is_product.then(|| Poly::constant(poly.layout, Int::ONE)));
        }
    }
    let mut left = poly.clone();
    for copy in copies {
        let Some(quotient) = left.divide(copy, budget)? else { return Ok(None) };
        left = quotient;
    }
    Ok(Some(left))
}

/// Whether `candidate` has this irreducible `image`. The proof of irreducibility rests on the answer,
/// so the check is over the integers.
fn specializes_to(lifting: &Lifting, candidate: &Poly, image: &Univariate) -> Result<bool, Stopped> {
    let degree = candidate.degrees()[lifting.main];
    let own = image::over_integers(candidate, lifting.main, degree, lifting.point, lifting.budget)?;
    Ok(!own[own.len() - 1].is_zero() && primitive(&own) == *image)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::budget::Budget;
    use crate::testing::{dense_poly, product};

    #[test]
    fn a_factor_is_lifted_whatever_the_content_of_its_image() {
        let a = dense_poly(&mut fastrand::Rng::with_seed(13), 2, 3, 2_000).primitive();
        // At y = 2^40, the image has a content of 2^120.
        let of = |terms: [[u32; 2]; 3]| {
            Poly::from_exponents(2, terms.iter().map(|own| (own, Int::ONE)).collect()).unwrap()
        };
        let mut factor = of([[2, 3], [1, 4], [0, 0]]);
        factor.terms[2].1 = &Int::ONE << 200;
        let (budget, point) = (&Budget::unlimited(), &[0, 1 << 40]);
        let images = &[(primitive(&image::over_integers(&factor, 0, 2, point, budget).unwrap()), 1)];
        let poly = &product([(&factor, 1), (&a, 1)]);
        let lifting = Lifting { poly, degrees: &poly.degrees(), main: 0, point, images, budget };
        assert_eq!(integer_factors(&lifting, &mut Field::all()), Ok(Some((vec![factor], a))));
    }
}
