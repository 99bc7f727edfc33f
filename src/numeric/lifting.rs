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
use crate::poly::{Monomial, Poly};

/// More than the 53 bits of a double, so that the way back to integers loses none.
const FIXED_POINT_BITS: i64 = 60;

/// One multiple of an approximate factor, with its multiplicity, for each irreducible factor
/// of `poly` on the line that `seed` picks. So `poly` has no more factors than these.
///
/// `None` if the line lowers the degree or the arithmetic overflows.
pub(crate) fn approximate_factors(poly: &Poly, seed: u64, budget: &Budget) -> Option<Vec<(Poly, u32)>> {
    let (layout, variables) = (poly.layout, poly.variables());
    let (&main, others) = variables.split_first()?;
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut small = || rng.i64(1..=3 + 2 * seed as i64) * if rng.bool() { 1 } else { -1 };
    let line: Vec<[i64; 2]> = others.iter().map(|_| [small(), small()]).collect();
    let moved = |poly: &Poly, sign: i64| {
        others.iter().zip(&line).try_fold(poly.clone(), |poly, (&other, point)| {
            let offset =
                Poly::univariate(layout, main, &point.map(|coordinate| Int::from(sign * coordinate)));
            poly.substitute(other, &Poly::variable(layout, other).plus(&offset), budget).ok()
        })
    };
    let target = moved(poly, 1)?;
    let on_axis = |power| target.coefficient(&layout.pack([(main, power)])).cloned().unwrap_or_default();
    let image: Vec<Int> = (0..=poly.degree() as u32).map(on_axis).collect();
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
    let factors = lift(&target, starts.collect(), main, budget)?;
    let back = |(factor, multiplicity): (Poly<f64>, u32)| {
        let fixed = factor
            .map(|&value| Int::from_float(value, FIXED_POINT_BITS))
            .filtered(|_, value| !value.is_zero());
        Some((moved(&fixed, -1)?, multiplicity))
    };
    factors.into_iter().map(back).collect()
}

/// Extends `factors` of `target` on the axis of `main` to factors of all of it.
fn lift(
    target: &Poly,
    mut factors: Vec<(Poly<f64>, u32)>,
    main: usize,
    budget: &Budget,
) -> Option<Vec<(Poly<f64>, u32)>> {
    let layout = target.layout;
    let off_axis = |monomial: &Monomial| layout.degree(monomial) - u64::from(layout.exponent(monomial, main));
    // Up to `order` in the other variables, and with one copy of factor `without` left out.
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
