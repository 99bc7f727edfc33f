//! What it means for an approximate factor to be near.
//!
//! Closeness has two measures, both relative errors: the forward error of an approximation beside
//! an exact factor ([`distance`]), and its backward error when no factor is known yet ([`misfit`]).
//! Either is graded by the same three rules:
//!
//! | Grade | Rule | Consequence |
//! |---|---|---|
//! | unrelated | error ≥ 1/2 | The approximation is not of this factor |
//! | near | error ≤ 1/8 | It may stand for the factor, if the other approximations fit too |
//! | sure | near, and too close for chance | It stands for the factor on its own evidence |
//!
//! A term of an approximation that is 32 times below the largest may be noise. Both readings are tried, and the
//! exact product decides.

use super::roots::slice::Slice;
use crate::budget::{Budget, Stopped};
use crate::number::{Int, WideFloat};
use crate::poly::{Monomial, Poly};

/// At this error not even the leading bit is right.
const UNRELATED: f64 = 0.5;
/// Rounding to two digits errs by up to 5%, in a coefficient and again in the one that sets the scale.
const NEAR: f64 = 0.125;
/// The largest chance that is accepted for a sure match: the error of rounding to three digits.
const LOOSEST_CHANCE: f64 = 5e-3;
/// The chance that is accepted from five digits on, because a solver prints more digits than it gets right.
const STRICTEST_CHANCE: f64 = 1e-4;
/// A term 2^-5 of the largest is as large as the error of two digits can be.
const NOISE_BITS: i64 = 5;

/// Printing to four places loses terms below 1e-4 of the largest, which is `NEAR` times 2^-10.
const ABSENT_BITS: i64 = 10;
/// Single precision errs by 2^-23 of the largest term, which is `NEAR` times 2^-20.
const NEGLIGIBLE_BITS: i64 = 20;

pub(crate) fn is_unrelated(error: f64) -> bool {
    error >= UNRELATED
}

pub(crate) fn is_near(error: f64) -> bool {
    error <= NEAR
}

/// Whether a polynomial of `terms` terms, written with `digits` digits, is too close for chance.
/// Apart from the scale, each random coefficient falls within `error` with about that probability.
pub(crate) fn is_sure(error: f64, terms: usize, digits: Option<u32>) -> bool {
    let chance = digits
        .map_or(0.0, |digits| 10f64.powf(1.0 - f64::from(digits)))
        .clamp(STRICTEST_CHANCE, LOOSEST_CHANCE);
    is_near(error) && error.powf(terms.max(2) as f64 - 1.0) <= chance
}

/// The same for the relative error of a root, whose linear factor has two terms.
pub(crate) fn is_sure_root(error: f64, digits: Option<u32>) -> bool {
    is_sure(error, 2, digits)
}

/// Whether two approximations are of one factor. Their digits say nothing here:
/// the copies of a multiple factor scatter far beyond them.
pub(crate) fn are_copies(a: &Poly<WideFloat>, b: &Poly<WideFloat>) -> bool {
    is_sure(distance(a, b), b.len(), Some(1))
}

/// The correct digits that a relative `error` leaves, capped at the four that make any match sure.
pub(crate) fn sure_digits(error: f64) -> f64 {
    -error.max(STRICTEST_CHANCE).log10()
}

/// The largest error of a coefficient once the scales agree, relative to that coefficient or to
/// the median one. A norm would not do: it finds `x - 37` close to `x - 100`.
///
/// The two polynomials share a layout.
pub(crate) fn distance(exact: &Poly<WideFloat>, approximate: &Poly<WideFloat>) -> f64 {
    let (pivot, largest) = exact.largest_term();
    let Some(&counterpart) = approximate.coefficient(pivot) else { return f64::INFINITY };
    let scale = *largest / counterpart;
    let mut sizes: Vec<WideFloat> = exact.coefficients().copied().collect();
    let middle = (sizes.len() - 1) / 2;
    let median = *sizes.select_nth_unstable_by(middle, |a, b| a.compare_moduli(*b)).1;
    let at_least = |bits: i64| median.larger(largest.shifted(-bits));
    let (absent_floor, present_floor) = (at_least(ABSENT_BITS), at_least(NEGLIGIBLE_BITS));

    let mut given = approximate.terms.iter().peekable();
    let mut worst: f64 = 0.0;
    let mut count = |error: WideFloat, weight: WideFloat| worst = worst.max((error / weight).magnitude());
    for (index, (monomial, wanted)) in exact.terms.iter().enumerate() {
        while let Some((_, noise)) = given.next_if(|term| term.0 > *monomial) {
            count(*noise * scale, absent_floor);
        }
        match given.next_if(|term| term.0 == *monomial) {
            Some((_, value)) => count(
                *value * scale - *wanted,
                wanted.larger(if index == 0 { median } else { present_floor }),
            ),
            None => count(*wanted, wanted.larger(absent_floor)),
        }
    }
    given.for_each(|(_, noise)| count(*noise * scale, absent_floor));
    worst
}

/// A sufficient condition for `distance` to be near, checked in integers: the same terms, each with a
/// small error.
pub(crate) fn agrees_termwise(exact: &Poly, approximate: &Poly) -> bool {
    let agrees = |((monomial, own), (other, wanted)): (&(Monomial, Int), &(Monomial, Int))| {
        let wanted = wanted * approximate.leading_coefficient();
        // Errors under 2^-5 leave room for the scale to be set by another term.
        monomial == other && (own * exact.leading_coefficient() - &wanted).bits() + 5 < wanted.bits()
    };
    approximate.len() == exact.len() && approximate.terms.iter().zip(&exact.terms).all(agrees)
}

/// The backward error of the roots of `factor` as roots of `poly`, along its best variable:
/// near 0 for a true factor, and not far below 1 for an unrelated one.
pub(crate) fn misfit(
    poly: &Poly<WideFloat>,
    factor: &Poly<WideFloat>,
    budget: &Budget,
) -> Result<f64, Stopped> {
    // The largest term that is not constant is surely no noise, so its variables are the factor's own.
    let largest = factor.terms.iter().filter(|term| !term.0.is_one()).max_by(|a, b| a.1.compare_moduli(b.1));
    let mut best: f64 = 1.0;
    for (variable, _) in largest.into_iter().flat_map(|term| factor.layout.powers(&term.0)) {
        let Some((whole, part)) = Slice::new(poly, variable).zip(Slice::new(factor, variable)) else {
            continue;
        };
        budget.spend(whole.work() * part.degree() + 100 * poly.len())?;
        let mut errors: Vec<f64> = part.roots(budget)?.into_iter().map(|z| whole.backward_error(z)).collect();
        errors.sort_by(f64::total_cmp);
        // The median ignores the spurious roots that noise terms add.
        best = errors.get(errors.len().saturating_sub(1) / 2).map_or(best, |&median| best.min(median));
    }
    Ok(best)
}

/// The `misfit` of whichever polynomial has the lower degree, as a factor of the other.
pub(crate) fn mutual_misfit(
    a: &Poly<WideFloat>,
    b: &Poly<WideFloat>,
    budget: &Budget,
) -> Result<f64, Stopped> {
    if a.degree() >= b.degree() { misfit(a, b, budget) } else { misfit(b, a, budget) }
}

/// Whether a term of `bits` bits may be noise beside a largest term of `largest` bits.
pub(crate) fn may_be_noise(bits: i64, largest: i64) -> bool {
    bits + NOISE_BITS <= largest
}

/// The indices of the terms that could be the true leading term, from the bits of each coefficient.
/// Such a term is larger than every earlier term, and all the earlier terms may be noise.
pub(crate) fn possible_leads(bits: impl Iterator<Item = i64> + Clone) -> impl Iterator<Item = usize> {
    let (all, mut before) = (bits.clone(), None);
    // Lazy, so that a caller who takes only the first term does not pay for a pass over all.
    let largest = std::cell::LazyCell::new(move || all.max().unwrap_or(0));
    let step = move |(index, bits): (usize, i64)| {
        before.is_none_or(|before| may_be_noise(before, *largest)).then(|| {
            let stands_out = before < Some(bits);
            before = before.max(Some(bits));
            stands_out.then_some(index)
        })
    };
    bits.enumerate().map_while(step).flatten()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::dense_poly;

    #[test]
    fn what_agrees_termwise_is_near() {
        let mut rng = fastrand::Rng::with_seed(17);
        let mut agreeing = 0;
        for round in 0..2000 {
            let exact = dense_poly(&mut rng, 1 + round % 2, 1, 20);
            let approximate = exact.map(|value| value * &rng.i32(975..1025).into());
            if agrees_termwise(&exact, &approximate) {
                assert!(is_near(distance(&exact.to_floats(), &approximate.to_floats())), "{approximate:?}");
                agreeing += 1;
            }
        }
        assert!((100..1900).contains(&agreeing), "{agreeing}");
    }

    #[test]
    fn more_terms_and_fewer_digits_make_a_match_surer() {
        assert!(is_sure(4e-3, 2, Some(3)) && !is_sure(4e-3, 2, Some(8)) && !is_sure(4e-3, 2, None));
        assert!(is_sure(0.05, 3, Some(2)) && !is_sure(0.05, 2, Some(2)) && !is_sure(0.2, 50, Some(2)));
    }

    #[test]
    fn a_term_leads_only_if_all_before_it_may_be_noise() {
        let leads = |bits: &[i64]| possible_leads(bits.iter().copied()).collect::<Vec<_>>();
        assert_eq!(leads(&[3, 1, 10, 18, 20]), [0, 2, 3]);
        assert_eq!(leads(&[18, 20]), [0]);
    }
}
