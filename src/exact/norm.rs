//! The norm of a polynomial over a large number field, from resultants modulo primes (Collins).

use super::prime::chinese_remainders::Remainders;
use super::prime::field::Field;
use super::prime::residues::Residues;
use crate::budget::Budget;
use crate::error::Result;
use crate::poly::univariate::{self, trimmed};
use crate::poly::{FieldPoly, Poly};

/// Traces cost the cube of the field's degree in products of polynomials. From this degree on, primes are faster.
const MODULAR_DEGREE: usize = 8;
/// Interpolation costs the square of the norm's degree. Past this, only a sparse polynomial can be factored anyway.
const MOST_POINTS: usize = 2_000;

/// The primitive part of the product of all the conjugates.
pub(crate) fn norm(poly: &FieldPoly, budget: &Budget) -> Result<Poly> {
    let (degree, points) = (poly.basis.degree(), poly.basis.degree() * poly.degree() as usize + 1);
    let variable = match poly.support().variables()[..] {
        [only] if degree >= MODULAR_DEGREE && points <= MOST_POINTS => only,
        _ => return poly.norm(budget),
    };
    // Hadamard's bound on Sylvester's determinant, for a variable on the unit circle.
    let height = poly.height() + univariate::height(poly.basis.minimal());
    let bits = degree as u64 * (height + 2 * u64::from(points.ilog2() + 2));
    let (rows, mut known) = (poly.dense_parts(), Remainders::default());
    for field in Field::all() {
        budget.spend(points * (4 * degree * degree + 3 * points + known.bits() as usize / 16))?;
        let minimal = field.image(poly.basis.minimal());
        let rows: Vec<Residues> = rows.iter().map(|row| field.image(row)).collect();
        let at = |point: u64| {
            let in_theta = rows.iter().map(|row| field.value(row.iter().copied(), point));
            resultant(field, minimal.clone(), trimmed(in_theta.collect()))
        };
        known.include(field, field.interpolated((0..points as u64).map(at).collect()));
        if known.bits() > bits + 1 {
            break;
        }
    }
    let layout = poly.layout().holding(points as u64);
    Ok(Poly::univariate(layout, variable, &Vec::from_iter(known.integers())).primitive())
}

/// The product of the values of `b` at the roots of the monic `a`, by Euclid's algorithm.
fn resultant(field: Field, mut a: Residues, mut b: Residues) -> u64 {
    // Pseudo-remainders need no inverse. Their scales are collected in the denominator, which takes one.
    let (mut numerator, mut denominator) = (1, 1);
    while let Some((&lead, lower)) = b.split_last() {
        let (degree, mut scale) = (a.len() as u64 - 1, 1);
        if lower.is_empty() {
            return field.mul(field.mul(numerator, field.pow(lead, degree)), field.inverse(denominator));
        }
        while a.len() >= b.len() {
            let (top, start) = (a.pop().expect("it is the longer"), a.len() - lower.len());
            a.iter_mut().for_each(|value| *value = field.mul(*value, lead));
            field.subtract_multiple(&mut a[start..], top, lower);
            scale = field.mul(scale, lead);
        }
        let (rest, own) = (trimmed(a), lower.len() as u64);
        numerator = field.mul(numerator, field.pow(lead, degree + 1 - rest.len().max(1) as u64));
        numerator = if degree * own % 2 == 1 { field.sub(0, numerator) } else { numerator };
        denominator = field.mul(denominator, field.pow(scale, own));
        a = std::mem::replace(&mut b, rest);
    }
    0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Int;
    use crate::poly::{Layout, PowerBasis};
    use crate::testing::random_int;

    #[test]
    fn the_norm_by_primes_is_that_by_traces() {
        let (mut rng, budget) = (fastrand::Rng::with_seed(8), &Budget::unlimited());
        for round in 0..12 {
            // Irreducible by Eisenstein's criterion.
            let mut minimal: Vec<Int> = (0..8 + round % 3).map(|_| (2 * rng.i64(-9..9)).into()).collect();
            minimal[0] = 6.into();
            minimal.push(Int::ONE);
            let basis = PowerBasis::Shared(minimal[..].into());
            let mut part = |power: usize| {
                let mut value = |_| {
                    if power.is_multiple_of(1 + round % 4) { random_int(&mut rng, 70) } else { Int::ZERO }
                };
                Poly::univariate(
                    Layout::new(2, 4),
                    round % 2,
                    &Vec::from_iter((0..2 + round % 3).map(&mut value)),
                )
            };
            let poly = FieldPoly::new(&basis, (0..basis.degree()).map(&mut part).collect());
            assert_eq!(norm(&poly, budget).unwrap(), poly.norm(budget).unwrap());
        }
    }
}
