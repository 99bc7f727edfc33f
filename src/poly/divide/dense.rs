//! Exact division with the remainder in an array, for dense polynomials with word-sized coefficients.

use crate::budget::{Budget, Stopped};
use crate::number::Int;
use crate::poly::{Monomial, Poly};

/// An array is scanned faster than a table is hashed, up to about this many places for each term.
const PLACES_PER_TERM: usize = 64;
/// 64 MiB of sums.
const MOST_PLACES: usize = 1 << 22;
/// With operands up to this, and fewer than `2^22` products in a place, no sum leaves an `i128`.
const OPERAND_BITS: u64 = 52;

/// `None` if this method does not apply, and `Some(None)` if the division leaves a remainder.
/// `room` is the degree of the quotient in each variable.
pub(super) fn divide(
    dividend: &Poly,
    divisor: &Poly,
    room: &[u32],
    budget: &Budget,
) -> Result<Option<Option<Poly>>, Stopped> {
    let layout = dividend.layout;
    let sides: Vec<usize> =
        divisor.degrees().iter().zip(room).map(|(own, room)| *own as usize + *room as usize + 1).collect();
    let places = sides.iter().fold(1, |all: usize, side| all.saturating_mul(*side));
    if places > MOST_PLACES.min(PLACES_PER_TERM * dividend.len())
        || divisor.height() > OPERAND_BITS
        || dividend.height() > 2 * OPERAND_BITS
    {
        return Ok(None);
    }
    let place = |monomial: &Monomial| {
        (0..sides.len()).fold(0, |place, v| place * sides[v] + layout.exponent(monomial, v) as usize)
    };
    let small = |value: &Int| value.small().expect("the height is bounded");
    let mut remainder = vec![0i128; places];
    dividend.terms.iter().for_each(|(monomial, value)| remainder[place(monomial)] = small(value));
    let mut terms: Vec<(usize, i64)> =
        divisor.terms.iter().map(|(monomial, value)| (place(monomial), small(value) as i64)).collect();
    terms.sort_unstable();
    let (lead_place, lead) = terms.pop().expect("the divisor is not zero");

    let (mut quotient, mut exponents) = (Vec::new(), vec![0; sides.len()]);
    for start in (0..places - lead_place).rev() {
        let left = std::mem::take(&mut remainder[start + lead_place]);
        if left == 0 {
            continue;
        }
        let mut rest = start;
        for (exponent, side) in exponents.iter_mut().zip(&sides).rev() {
            (*exponent, rest) = ((rest % side) as u32, rest / side);
        }
        let value = left / i128::from(lead);
        let degree: u64 = exponents.iter().map(|&exponent| u64::from(exponent)).sum();
        let fits = exponents.iter().zip(room).all(|(own, room)| own <= room)
            && degree + divisor.degree() <= dividend.degree();
        if !fits || value * i128::from(lead) != left {
            return Ok(Some(None));
        }
        if value.unsigned_abs() >> OPERAND_BITS != 0 {
            return Ok(None);
        }
        budget.spend(2 * terms.len() + 50)?;
        let (window, factor) = (&mut remainder[start..], i128::from(value as i64));
        terms.iter().for_each(|&(place, other)| window[place] -= factor * i128::from(other));
        quotient.push((layout.pack(exponents.iter().copied().enumerate()), value.into()));
    }
    Ok(Some(remainder[..lead_place].iter().all(|&left| left == 0).then(|| Poly::collect(layout, quotient))))
}
