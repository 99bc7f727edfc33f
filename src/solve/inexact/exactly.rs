//! The exact factors of a polynomial, and the lowest terms of a quotient, over Q and Q(i) alike.

use crate::budget::Budget;
use crate::error::Result;
use crate::exact::{self, Factored, gaussian, gcd};
use crate::poly::ComplexPoly;

/// The irreducible factors over Q or Q(i) with their powers, and what is left when the budget ends.
pub(super) fn irreducible_factors(
    poly: &ComplexPoly,
    is_complex: bool,
    budget: &Budget,
) -> Result<(Vec<(ComplexPoly, u32)>, ComplexPoly)> {
    let norm = is_complex.then(|| poly.norm(budget)).transpose()?;
    let Factored { powers, rest } = exact::factor(norm.as_ref().unwrap_or(&poly.real), budget);
    budget.poll()?;
    if !is_complex {
        return Ok((powers.into_iter().map(|(factor, power)| (factor.into(), power)).collect(), rest.into()));
    }
    let (halves, rest) = gaussian::halves(poly, powers.iter().map(|(factor, _)| factor), budget)?;
    Ok((halves.into_iter().map(|half| (half.poly.primitive(), half.multiplicity)).collect(), rest))
}

/// What is left of each of two primitive polynomials that are not zero, and their greatest common divisor.
pub(super) fn lowest_terms(
    above: &ComplexPoly,
    below: &ComplexPoly,
    budget: &Budget,
) -> Result<[ComplexPoly; 3]> {
    if above.is_real() && below.is_real() {
        let gcd::Gcd { divisor, cofactors: [above, below] } = gcd::gcd(&above.real, &below.real, budget)?;
        return Ok([above, below, divisor].map(Into::into));
    }
    let common = gcd::gaussian_gcd(above, below, budget)?;
    let [above, below] = [above, below].map(|side| side.divide(&common, budget));
    let [above, below] = [above?, below?].map(|rest| rest.expect("it is a common divisor"));
    Ok([above, below, common])
}
