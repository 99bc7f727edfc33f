//! The polynomial of a problem in the forms that the solvers need: exact, rounded to Q(i), or in floating point.

use std::borrow::Cow;

use super::{Approximation, Problem};
use crate::budget::Budget;
use crate::limits;
use crate::number::{Ball, Fraction, Literal, WideFloat};
use crate::poly::{FieldPoly, Poly};

impl Problem {
    /// A multiple of the polynomial with whole parts, over Q or over `field`.
    pub(crate) fn exact(&self) -> Cow<'_, FieldPoly> {
        self.irrational
            .as_ref()
            .map_or_else(|| Cow::Owned(self.polynomial.parts()), |own| Cow::Borrowed(&own.poly))
    }

    /// The polynomial divided by [`exact`](Self::exact).
    fn content(&self) -> Fraction {
        self.irrational.as_ref().map_or_else(|| (&self.polynomial.content).into(), |own| own.content.clone())
    }

    /// The bits to which algebraic coefficients are rounded, for measuring the errors of the approximations.
    /// A multiple root doubles the digits that a measurement takes. Roots lose bits in step with the degree and the height.
    pub(crate) fn working_bits(&self) -> u64 {
        let digits = self.approximations.iter().filter_map(Approximation::digits).max().unwrap_or(0);
        2 * Ball::bits_beyond(digits)
            + self.polynomial.degree().min(limits::CHECKED_ROOTS) * (8 + self.polynomial.primitive.height())
    }

    /// The polynomial as a fraction times one with Gaussian integer coefficients. Algebraic ones are rounded.
    pub(crate) fn gaussian(&self) -> (Fraction, Cow<'_, FieldPoly>) {
        let Some(own) = self.irrational.as_ref().filter(|own| own.lead.is_some()) else {
            return (self.content(), self.exact());
        };
        let rounded = self.field.rounded(&own.poly, self.working_bits(), &Budget::unlimited());
        let (poly, unit) = rounded.expect("the budget is unlimited");
        (&own.content * &unit, Cow::Owned(poly))
    }

    /// A multiple of the polynomial, in floating point.
    pub(crate) fn floats(&self) -> Poly<WideFloat> {
        if self.irrational.is_none() {
            self.polynomial.primitive.to_floats()
        } else {
            self.gaussian().1.to_floats()
        }
    }

    /// The polynomial itself, in floating point.
    pub(crate) fn scaled_floats(&self) -> Poly<WideFloat> {
        let (content, poly) = self.gaussian();
        let content = content.to_float();
        poly.to_floats().map(|&value| value * content)
    }

    /// The real and the imaginary part of the leading coefficient, as in [`gaussian`](Self::gaussian).
    pub(crate) fn leading(&self) -> [Fraction; 2] {
        if self.irrational.is_none() {
            let lead = self.polynomial.primitive.leading_coefficient().clone();
            return [&self.content() * &lead.into(), Fraction::ZERO];
        }
        let (content, poly) = self.gaussian();
        poly.number_at(poly.lead()).map(|part| &content * &part.into())
    }

    pub(crate) fn leading_float(&self) -> WideFloat {
        let [real, imaginary] = self.leading().map(|part| part.to_float());
        real + imaginary * WideFloat::I
    }

    /// The coefficients as they were written, before any guess, over Q or Q(i). Algebraic ones are rounded.
    pub(crate) fn literals(&self) -> Cow<'_, FieldPoly<Literal>> {
        if let Some(written) = &self.written {
            return Cow::Borrowed(&written.literals);
        }
        let content = self.content();
        let literals =
            self.exact().map(|value| Literal::from_fraction((&content * &value.clone().into()).reduced(), 0));
        Cow::Owned(self.field.to_decimals(&literals, &Budget::unlimited()).expect("it is within the limits"))
    }
}
