//! Complex factors as they are printed.

use crate::error::Result;
use crate::number::{Ball, Int, Literal, WideFloat};
use crate::poly::{ComplexPoly, Poly, Polynomial, Variables};
use crate::solve::factors::Method;
use crate::solve::inexact::outcome::NearFactor;
use crate::solve::outcome::DOUBLE_DIGITS;

pub(super) fn exact(
    variables: &Variables,
    poly: &ComplexPoly,
    multiplicity: u32,
    method: Method,
) -> NearFactor {
    NearFactor::of_monic(Polynomial::monic_from_complex(variables, &poly.primitive()), multiplicity, method)
}

/// Made monic, and rounded to `digits`.
pub(super) fn numerical(
    variables: &Variables,
    poly: &Poly<WideFloat>,
    multiplicity: u32,
    digits: u32,
) -> Result<NearFactor> {
    if poly.is_constant() {
        return Ok(exact(
            variables,
            &Poly::constant(poly.layout, Int::ONE).into(),
            multiplicity,
            Method::Cofactor,
        ));
    }
    let parts = in_decimals(&poly.map(|&value| value / poly.terms[0].1), digits);
    let mut parts = parts.map(|part| part.map(|value| value.clone().without_final_zeros()));
    parts[0].terms[0].1 = Int::ONE.into();
    parts[1] = parts[1].filtered(|monomial, _| monomial != poly.lead());
    NearFactor::of_decimals(variables, Poly::from_parts(parts), multiplicity)
}

/// The first of the drafts with more and more digits whose error is at most `allowed`, or else the longest.
pub(super) fn shortest<T>(allowed: f64, draft: impl Fn(u32) -> Result<(T, f64)>) -> Result<(T, f64)> {
    let fewest = ((-allowed.log10()) as u32).saturating_sub(2).clamp(2, DOUBLE_DIGITS);
    for digits in fewest..DOUBLE_DIGITS {
        let (shorter, error) = draft(digits)?;
        if error <= allowed {
            return Ok((shorter, error));
        }
    }
    draft(DOUBLE_DIGITS)
}

/// Both parts to the place at which the larger has `digits` digits.
pub(super) fn decimal_parts(value: WideFloat, digits: u32) -> [Literal; 2] {
    Ball::point(value).to_fractions().map(|part| {
        let lost = (value.log10().floor() - part.to_float().log10().floor()).max(0.0);
        if lost < digits.into() { Literal::rounded(&part, digits - lost as u32) } else { Literal::default() }
    })
}

pub(super) fn in_decimals(poly: &Poly<WideFloat>, digits: u32) -> [Poly<Literal>; 2] {
    let both = poly.map(|&value| decimal_parts(value, digits));
    [0, 1].map(|part| both.map(|parts| parts[part].clone()).filtered(|_, value| !value.is_zero()))
}
