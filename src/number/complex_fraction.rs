//! Complex numbers with rational parts.

use super::{Fraction, Literal, WideFloat};

/// The real and the imaginary part, which are not kept in lowest terms.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ComplexFraction(pub(crate) [Fraction; 2]);

impl ComplexFraction {
    pub(crate) fn of(parts: &[Literal; 2]) -> Self {
        Self(parts.each_ref().map(Literal::value))
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.iter().all(Fraction::is_zero)
    }

    pub(crate) fn scaled(&self, factor: &Fraction) -> Self {
        Self(self.0.each_ref().map(|part| if part.is_zero() { Fraction::ZERO } else { part * factor }))
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        Self([0, 1].map(|part| &self.0[part] - &other.0[part]))
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let ([a, b], [c, d]) = (&self.0, &other.0);
        if d.is_zero() { self.scaled(c) } else { Self([&(a * c) - &(b * d), &(a * d) + &(b * c)]) }
    }

    /// `other` must not be zero.
    pub(crate) fn over(&self, other: &Self) -> Self {
        let [c, d] = &other.0;
        if d.is_zero() {
            return self.scaled(&c.reciprocal());
        }
        self.times(&Self([c.clone(), &Fraction::ZERO - d])).scaled(&other.squared_modulus().reciprocal())
    }

    pub(crate) fn squared_modulus(&self) -> Fraction {
        let [a, b] = &self.0;
        if b.is_zero() { a * a } else { &(a * a) + &(b * b) }
    }

    pub(crate) fn to_float(&self) -> WideFloat {
        self.0[0].to_float() + self.0[1].to_float() * WideFloat::I
    }
}
