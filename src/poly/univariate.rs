//! Dense integer polynomials in one variable.

use super::factor_height;
use crate::number::Int;

/// Coefficients from the constant term up, the last one nonzero.
pub(crate) type Univariate = Vec<Int>;

/// Coprime coefficients, the leading one positive.
pub(crate) fn primitive(poly: &[Int]) -> Univariate {
    let content = poly.iter().rev().fold(Int::ZERO, |content, coefficient| content.gcd(coefficient));
    let content = content.negated_if(poly[poly.len() - 1].is_negative());
    poly.iter().map(|coefficient| coefficient / &content).collect()
}

pub(crate) fn derivative(poly: &[Int]) -> Univariate {
    poly.iter().enumerate().skip(1).map(|(power, coefficient)| coefficient * &power.into()).collect()
}

pub(crate) fn height(poly: &[Int]) -> u64 {
    poly.iter().map(Int::bits).max().unwrap_or(0)
}

/// The coefficient of `x^power` in `a * b`.
pub(crate) fn product_coefficient(a: &[Int], b: &[Int], power: usize) -> Int {
    let from = (power + 1).saturating_sub(b.len()).min(a.len());
    let mut sum = Int::ZERO;
    for (x, y) in a[from..].iter().zip(b[..b.len().min(power + 1)].iter().rev()) {
        sum += &(x * y);
    }
    sum
}

/// Long division, where `next` makes a coefficient of the quotient from what is left at its place.
pub(crate) fn quotient(
    dividend: &[Int],
    divisor: &[Int],
    next: impl Fn(Int) -> Option<Int>,
) -> Option<Univariate> {
    let degree = divisor.len() - 1;
    let mut quotient = vec![Int::ZERO; dividend.len().checked_sub(degree)?];
    for power in (0..quotient.len()).rev() {
        let known = product_coefficient(&quotient, divisor, power + degree);
        quotient[power] = next(&dividend[power + degree] - &known)?;
    }
    Some(quotient)
}

/// `None` if the division leaves a remainder.
pub(crate) fn divide(dividend: &[Int], divisor: &[Int]) -> Option<Univariate> {
    let (lead, lower) = divisor.split_last()?;
    if !divisor[0].divides(&dividend[0]) {
        return None;
    }
    let mignotte = factor_height(height(dividend), dividend.len() as u64);
    let quotient = quotient(dividend, divisor, |left| left.div_exact(lead).filter(|c| c.bits() <= mignotte))?;
    (0..lower.len())
        .all(|power| product_coefficient(&quotient, divisor, power) == dividend[power])
        .then_some(quotient)
}
