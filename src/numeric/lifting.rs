//! Approximate multivariate factors in `f64`, by Hensel lifting from a line.
//!
//! A change of coordinates turns a line that keeps the total degree into the first axis. There
//! the polynomial is factored exactly, and the factors are extended one degree at a time.

use std::collections::BTreeMap;

use nalgebra::{DMatrix, DVector};

use super::linear::least_squares::least_squares;
use crate::budget::Budget;
use crate::exact::factor_univariate;
use crate::number::{Int, WideFloat};
use crate::poly::{Monomial, Poly, Tilt};

/// More than the 53 bits of a double, so that the way back to integers loses none.
const FIXED_POINT_BITS: i64 = 60;

/// An approximate factor, at any scale and with its multiplicity, for each irreducible factor of `poly`
/// on the line that `seed` picks. `poly` may have fewer factors than these, but never more.
///
/// `None` if the line lowers the degree, the arithmetic overflows, or the budget stops the work.
pub(crate) fn approximate_factors(poly: &Poly, seed: u64, budget: &Budget) -> Option<Vec<(Poly, u32)>> {
    let (layout, variables) = (poly.layout, poly.variables());
    let tilt = Tilt::random(&variables, seed, 3 + 2 * seed as i64);
    let (main, target) = (tilt.main, tilt.apply(poly, budget).ok()?);
    let image = tilt.on_axis(&target);
    if image.last()?.is_zero() {
        return None;
    }
    let images = factor_univariate(&image, budget).ok()?;
    if let [(_, 1)] = images[..] {
        return Some(vec![(poly.clone(), 1)]);
    }
    let starts = images.iter().map(|(image, multiplicity)| {
        let image = Poly::univariate(layout, main, image).to_floats();
        let largest = image.largest_term().1;
        (image.map(|&coefficient| (coefficient / largest).to_complex().re), *multiplicity)
    });
    let factors = lift(&target, starts.collect(), &tilt, budget)?;
    let back = |(factor, multiplicity): (Poly<f64>, u32)| {
        let fixed = factor
            .map(|&value| Int::from_float(value, FIXED_POINT_BITS))
            .filtered(|_, value| !value.is_zero());
        Some((tilt.inverse().apply(&fixed, budget).ok()?, multiplicity))
    };
    factors.into_iter().map(back).collect()
}

/// Extends `factors` of `target` on the axis of `tilt` to factors of all of it.
fn lift(
    target: &Poly,
    mut factors: Vec<(Poly<f64>, u32)>,
    tilt: &Tilt,
    budget: &Budget,
) -> Option<Vec<(Poly<f64>, u32)>> {
    let (layout, main) = (target.layout, tilt.main);
    let off_axis = |monomial: &Monomial| tilt.off_axis(layout, monomial);
    // The product, truncated at degree `order` off the axis, with one copy of factor `without` left out.
    let product = |factors: &[(Poly<f64>, u32)], without: Option<usize>, order: u64| {
        let mut copies = factors.iter().enumerate().flat_map(|(index, (factor, multiplicity))| {
            std::iter::repeat_n(factor, *multiplicity as usize - usize::from(without == Some(index)))
        });
        copies.try_fold(Poly::constant(layout, 1.0), |product, factor| {
            let full = product.hashed_product(factor, |a, b| a * b, budget).ok()?;
            Some(full.filtered(|monomial, _| off_axis(monomial) <= order))
        })
    };
    let scale = WideFloat::from(product(&factors, None, 0)?.terms.first()?.1)
        / WideFloat::from(target.leading_coefficient());
    let negated_target = target.map(|coefficient| -(WideFloat::from(coefficient) * scale).to_complex().re);

    // Each order solves the same Sylvester system on the axis: the sum of each correction times its cofactor.
    let degrees: Vec<u64> = factors.iter().map(|(factor, _)| factor.degree()).collect();
    let unknowns: Vec<(usize, u32)> = degrees
        .iter()
        .enumerate()
        .flat_map(|(index, &degree)| (0..degree as u32).map(move |power| (index, power)))
        .collect();
    let size = target.degree() as usize;
    let cofactors: Vec<_> =
        (0..factors.len()).map(|index| product(&factors, Some(index), 0)).collect::<Option<_>>()?;
    let solve = least_squares(DMatrix::from_fn(size, unknowns.len(), |row, column| {
        let (index, power) = unknowns[column];
        let entry = (row as u32)
            .checked_sub(power)
            .and_then(|left| cofactors[index].coefficient(&layout.pack([(main, left)])));
        entry.map_or(0.0, |entry| entry * f64::from(factors[index].1))
    }));

    for order in 1..=*degrees.iter().max()? {
        // For each monomial off the axis, the error along the axis.
        let mut errors: BTreeMap<Monomial, DVector<f64>> = BTreeMap::new();
        let excess = product(&factors, None, order)?.plus(&negated_target);
        for (monomial, value) in excess.terms.iter().filter(|term| off_axis(&term.0) == order) {
            let others = layout.pack(layout.powers(monomial).filter(|power| power.0 != main));
            errors.entry(others).or_insert_with(|| DVector::zeros(size))
                [layout.exponent(monomial, main) as usize] = -value;
        }
        for (others, error) in errors {
            for (&(index, power), &value) in unknowns.iter().zip(&solve(&error)?) {
                if u64::from(power) + order <= degrees[index] {
                    factors[index].0.terms.push((others.times(&layout.pack([(main, power)])), value));
                }
            }
        }
        factors
            .iter_mut()
            .for_each(|(factor, _)| *factor = Poly::collect(layout, std::mem::take(&mut factor.terms)));
    }
    factors.iter().all(|(factor, _)| factor.coefficients().all(|value| value.is_finite())).then_some(factors)
}
