//! Polynomials with floating-point coefficients: norms, projections and values.

use super::{Monomial, Poly};
use crate::number::WideFloat;

impl Poly {
    pub(crate) fn to_floats(&self) -> Poly<WideFloat> {
        self.map(|coefficient| coefficient.into())
    }
}

impl Poly<WideFloat> {
    /// The term of greatest modulus, in a polynomial that is not zero.
    pub(crate) fn largest_term(&self) -> &(Monomial, WideFloat) {
        self.terms
            .iter()
            .reduce(|best, term| if term.1.exceeds(best.1) { term } else { best })
            .expect("not zero")
    }

    /// The least-squares scale: the `c` for which `c * other` is nearest to `self` in the 2-norm.
    pub(crate) fn share_of(&self, other: &Self) -> WideFloat {
        let layout = self.layout.wider(other.layout);
        let (own, other) = (self.in_layout(layout), other.in_layout(layout));
        let products =
            other.terms.iter().filter_map(|(m, value)| Some(*own.coefficient(m)? * value.conjugate()));
        products.sum::<WideFloat>() / other.norm().pow(2)
    }

    /// The value of each term at `point`.
    pub(crate) fn terms_at(&self, point: &[WideFloat]) -> impl Iterator<Item = WideFloat> + Clone {
        self.terms.iter().map(move |(monomial, coefficient)| {
            self.layout
                .powers(monomial)
                .fold(*coefficient, |value, (variable, power)| value * point[variable].pow(power))
        })
    }

    /// The 2-norm of the coefficients.
    pub(crate) fn norm(&self) -> WideFloat {
        self.coefficients().map(|value| value.abs() * value.abs()).sum::<WideFloat>().sqrt()
    }
}
