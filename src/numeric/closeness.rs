//! Whether an approximation has anything to do with an exact polynomial.

use crate::number::WideFloat;
use crate::poly::{Monomial, Poly};

/// An approximation further away than this is of something else.
pub(crate) const NEAR: f64 = 0.125;

/// A term on one side only may be noise or lost in print, if it is this many bits below the largest.
const ABSENT_BITS: i64 = 10;
/// Errors this many bits below the largest term do not count, except in the leading one.
const NEGLIGIBLE_BITS: i64 = 20;

/// The term of greatest modulus, in a polynomial that is not zero.
pub(crate) fn largest_term(poly: &Poly<WideFloat>) -> &(Monomial, WideFloat) {
    poly.terms.iter().reduce(|best, term| if term.1.exceeds(best.1) { term } else { best }).expect("not zero")
}

/// The largest error of a coefficient once the scales agree, relative to that coefficient or to
/// a typical one. A norm would not do: it finds `x - 37` close to `x - 100`.
///
/// The two polynomials share a layout.
pub(crate) fn distance(exact: &Poly<WideFloat>, approximate: &Poly<WideFloat>) -> f64 {
    let (pivot, largest) = largest_term(exact);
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
