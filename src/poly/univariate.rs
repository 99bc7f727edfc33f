//! Dense integer polynomials in one variable.

use super::factor_height;
use crate::number::Int;

/// Coefficients from the constant term up, the last one nonzero.
pub(crate) type Univariate = Vec<Int>;

/// Without zeros at the top, for any kind of coefficient whose default is zero.
#[inline]
pub(crate) fn trimmed<C: Default + PartialEq>(mut poly: Vec<C>) -> Vec<C> {
    poly.truncate(poly.iter().rposition(|value| *value != C::default()).map_or(0, |top| top + 1));
    poly
}

/// Coprime coefficients, the leading one positive.
pub(crate) fn primitive(poly: &[Int]) -> Univariate {
    let content = Int::gcd_of(poly.iter().rev()).negated_if(poly[poly.len() - 1].is_negative());
    poly.iter().map(|coefficient| coefficient / &content).collect()
}

pub(crate) fn derivative(poly: &[Int]) -> Univariate {
    poly.iter().enumerate().skip(1).map(|(power, coefficient)| coefficient * &power.into()).collect()
}

/// The bits of the largest coefficient.
pub(crate) fn height(poly: &[Int]) -> u64 {
    poly.iter().map(Int::bits).max().unwrap_or(0)
}

/// The coefficient of `x^power` in `a * b`.
pub(crate) fn product_coefficient(a: &[Int], b: &[Int], power: usize) -> Int {
    let from = (power + 1).saturating_sub(b.len()).min(a.len());
    Int::dot(&a[from..], b[..b.len().min(power + 1)].iter().rev())
}

/// `None` if the division leaves a remainder.
pub(crate) fn divide(dividend: &[Int], divisor: &[Int]) -> Option<Univariate> {
    let (lead, degree) = (divisor.last()?, divisor.len() - 1);
    if !divisor[0].divides(&dividend[0]) {
        return None;
    }
    // A false divisor makes the quotient grow past the bound on any factor, which ends the division early.
    let mignotte = factor_height(height(dividend), dividend.len() as u64);
    let mut quotient = vec![Int::ZERO; dividend.len().checked_sub(degree)?];
    for power in (0..quotient.len()).rev() {
        let left = &dividend[power + degree] - &product_coefficient(&quotient, divisor, power + degree);
        quotient[power] = left.div_exact(lead).filter(|value| value.bits() <= mignotte)?;
    }
    (0..degree)
        .all(|power| product_coefficient(&quotient, divisor, power) == dividend[power])
        .then_some(quotient)
}
