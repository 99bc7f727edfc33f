//! Factoring over Q(i), by way of the norm (Trager).
//!
//! A polynomial that is irreducible over Q either stays so, or is a factor times its conjugate.

use super::gcd::gaussian_gcd;
use super::multivariate::factor::factor;
use crate::budget::{Budget, Stopped};
use crate::error::{Error, Result};
use crate::number::Int;
use crate::poly::{ComplexPoly, Poly};

/// The irreducible factors over Q(i) of a `rational` that is irreducible over Q: itself, or two conjugates.
///
/// If just one of the two divides `multiple`, a GCD finds that one without the norm.
pub(crate) fn split(rational: &Poly, multiple: &ComplexPoly, budget: &Budget) -> Result<Vec<ComplexPoly>> {
    let whole = ComplexPoly::from(rational.clone());
    if rational.degrees().iter().any(|degree| degree % 2 == 1) || rational.degree() % 2 == 1 {
        return Ok(vec![whole]);
    }
    let mut half = gaussian_gcd(&whole, multiple, budget)?;
    if half.is_real() {
        half = half_by_norm(&whole, budget)?;
    }
    Ok(if half.is_real() { vec![whole] } else { vec![half.conjugate(), half] })
}

/// An irreducible factor over Q(i).
pub(crate) struct Half {
    pub(crate) poly: ComplexPoly,
    pub(crate) multiplicity: u32,
    /// The index of the rational factor that this one divides.
    pub(crate) whole: usize,
}

/// The factors over Q(i) that `poly` shares with `rationals`, which are irreducible over Q, and their cofactor.
pub(crate) fn halves<'r>(
    poly: &ComplexPoly,
    rationals: impl Iterator<Item = &'r Poly>,
    budget: &Budget,
) -> Result<(Vec<Half>, ComplexPoly)> {
    let (mut rest, mut halves) = (poly.primitive(), Vec::new());
    for (whole, rational) in rationals.enumerate() {
        for half in split(rational, &rest, budget)? {
            let (poly, mut multiplicity) = (half.into_layout(poly.real.layout), 0);
            while let Some(quotient) = rest.divide(&poly, budget)? {
                (rest, multiplicity) = (quotient, multiplicity + 1);
            }
            halves.extend((multiplicity > 0).then_some(Half { poly, multiplicity, whole }));
        }
    }
    Ok((halves, rest))
}

/// One irreducible factor of `poly`. After a shift by a multiple of `i` that makes the norm square-free,
/// each factor of the norm is divisible by exactly one factor of the shifted `poly`.
fn half_by_norm(poly: &ComplexPoly, budget: &Budget) -> Result<ComplexPoly> {
    let variable = poly.real.variables()[0];
    for shift in 1.. {
        let found = factor(&shifted(poly, variable, shift, budget)?.norm(budget)?, budget);
        if !found.rest.is_constant() {
            return Err(budget.poll().err().unwrap_or(Stopped::Limit).into());
        }
        if found.powers.iter().all(|(_, multiplicity)| *multiplicity == 1) {
            let first = shifted(&found.powers[0].0.clone().into(), variable, -shift, budget)?;
            return gaussian_gcd(poly, &first, budget);
        }
    }
    unreachable!("only finitely many shifts merge two roots")
}

/// With `variable + shift * i` in place of `variable`.
fn shifted(poly: &ComplexPoly, variable: usize, shift: i64, budget: &Budget) -> Result<ComplexPoly> {
    let wide = poly.with_unit();
    budget.spend(wide.len() * (poly.degree() as usize).pow(2) * (100 + poly.degree() as usize))?;
    let unit = Poly::variable(wide.layout, wide.layout.variables() - 1);
    let moved = Poly::variable(wide.layout, variable).plus(&unit.scaled(&Int::from(shift)));
    Ok(ComplexPoly::of_unit(&wide.substitute(variable, &moved, budget)?))
}

/// The square-free decomposition of a polynomial in one variable: each part, with its multiplicity.
pub(crate) fn square_free_parts(
    poly: &ComplexPoly,
    variable: usize,
    budget: &Budget,
) -> Result<Vec<(ComplexPoly, u32)>> {
    let quotient = |a: &ComplexPoly, b: &ComplexPoly| {
        Ok::<_, Error>(a.divide(b, budget)?.expect("it is a common divisor"))
    };
    let derivative =
        ComplexPoly { real: poly.real.derivative(variable), imaginary: poly.imaginary.derivative(variable) };
    let mut repeated = gaussian_gcd(poly, &derivative, budget)?;
    let (mut distinct, mut parts) = (quotient(poly, &repeated)?, Vec::new());
    for multiplicity in 1.. {
        if distinct.degree() == 0 {
            break;
        }
        let later = gaussian_gcd(&distinct, &repeated, budget)?;
        let part = quotient(&distinct, &later)?;
        if part.degree() > 0 {
            parts.push((part, multiplicity));
        }
        (repeated, distinct) = (quotient(&repeated, &later)?, later);
    }
    Ok(parts)
}
