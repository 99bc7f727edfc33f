//! The constant before a product or a quotient of monic polynomials.

use num_rational::BigRational;

use crate::budget::Budget;
use crate::error::Result;
use crate::number::{Fraction, Literal};
use crate::poly::{FieldPoly, Layout, Notation, Poly, Polynomial, Variables, complex_text, unit_name};
use crate::problem::Problem;

#[derive(Clone, Debug)]
pub(crate) struct Multiplier {
    /// The real and the imaginary part. One that has digits is written as a decimal, and otherwise as a fraction.
    pub(crate) parts: [Literal; 2],
    /// The exact value, if `parts` only approximate it.
    pub(crate) algebraic: Option<Polynomial>,
}

impl From<[Literal; 2]> for Multiplier {
    fn from(parts: [Literal; 2]) -> Self {
        Self { parts, algebraic: None }
    }
}

impl Multiplier {
    /// The leading coefficient of the polynomial.
    pub(super) fn of(problem: &Problem) -> Self {
        let algebraic = problem.irrational.as_ref().and_then(|own| own.lead.clone());
        let parts = problem.leading().map(|part| Literal::from_fraction(part.reduced(), 0));
        Self { parts, algebraic }.simplified()
    }

    /// With exact `parts`, if they can be.
    pub(super) fn simplified(self) -> Self {
        let Some(exact) = self.algebraic.as_ref().filter(|own| own.is_gaussian()) else { return self };
        let part = |part| Literal::from_fraction(&Fraction::from(&exact.content) * &Fraction::from(part), 0);
        exact.parts().number().map(part).into()
    }

    pub(super) fn is_exact(&self) -> bool {
        self.parts.iter().all(|part| part.digits == 0)
    }

    /// As a polynomial over Q or Q(i), so that an algebraic number is rounded.
    pub(super) fn value(&self, variables: &Variables) -> Result<Polynomial> {
        let layout = Layout::new(variables.len(), 0);
        let parts = self.parts.clone().map(|part| Poly::constant(layout, part));
        Polynomial::from_literals(variables.clone(), FieldPoly::complex(parts).narrowed())
    }

    pub(super) fn to_polynomial(&self, variables: &Variables) -> Result<Polynomial> {
        self.algebraic.clone().map_or_else(|| self.value(variables), Ok)
    }

    /// Like `to_polynomial`, with no limit on the size.
    pub(crate) fn to_number(&self, variables: &[String]) -> Polynomial {
        self.algebraic.clone().unwrap_or_else(|| {
            let [real, imaginary] = [0, 1].map(|part| self.parts[part].value().reduced());
            let denominator = &real.denominator * &imaginary.denominator;
            let wholes = [&real.numerator * &imaginary.denominator, &imaginary.numerator * &real.denominator];
            let poly = FieldPoly::complex(
                wholes.map(|whole| Poly::constant(Layout::new(variables.len(), 0), whole)),
            );
            Polynomial::of_complex(variables.into(), poly, denominator, &Budget::unlimited())
                .expect("nothing stops it")
        })
    }

    pub(super) fn part(&self, part: usize) -> BigRational {
        self.parts[part].value().reduced().to_rational()
    }

    /// The text of the constant times `scale`, exactly. Decimals keep their digits.
    pub(super) fn text(&self, variables: &[String], scale: &Fraction, notation: Notation) -> String {
        let text = |parts: &[Literal; 2]| complex_text(parts, unit_name(variables));
        match (&self.algebraic, &self.parts) {
            (Some(exact), _) => exact
                .scaled(&scale.reduced().to_rational())
                .in_notation(Notation { is_integer: false, ..notation })
                .to_string(),
            (_, [real, imaginary]) if imaginary.is_zero() => real.times_text(scale),
            (_, parts) if *scale == Fraction::ONE => text(parts),
            (_, parts) if parts.iter().any(|part| part.digits > 0) => format!("{scale}*({})", text(parts)),
            (_, parts) => {
                text(&parts.each_ref().map(|part| Literal::from_fraction(&part.value() * scale, 0)))
            }
        }
    }
}
