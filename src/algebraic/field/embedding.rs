//! The values of a number field's polynomials, for the steps that work in floating point.

use super::number_field::NumberField;
use crate::algebraic::constant::Constant;
use crate::algebraic::writing::generators::root_of;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::{Ball, Fraction, Int, Literal};
use crate::poly::{Element, FieldPoly, Poly};
use crate::priors::DISPLAYED_DIGITS;

/// Decimals that stand for algebraic numbers have this many digits more than any that was typed.
const SPARE_DIGITS: u32 = 40;

impl NumberField {
    /// Whether `poly` is over Q or Q(i), so that its parts are the real and the imaginary one.
    pub(crate) fn is_plain<C: Clone>(&self, poly: &FieldPoly<C>) -> bool {
        let is_upper = || !self.root().disc().to_float().imaginary().is_negative();
        poly.is_rational() || self.degree() == 1 || self.basis().is_gaussian() && is_upper()
    }

    /// With every coefficient accurate to `bits` bits.
    pub(crate) fn to_balls(&self, poly: &Poly<Element>, bits: u64, budget: &Budget) -> Result<Poly<Ball>> {
        let mut precision = bits + 32;
        loop {
            budget.spend(poly.len() * self.degree() * Ball::work(precision))?;
            let root = self.root().to_ball(precision, budget)?;
            let values = poly.map(|number| number.value_at(&root, precision));
            if values.coefficients().all(|value| value.accuracy() >= bits as f64) {
                return Ok(values);
            }
            precision *= 2;
        }
    }

    /// A polynomial over Q or Q(i), and the unit in which it is `poly`: exactly if that [`is_plain`](Self::is_plain),
    /// and otherwise to `bits` bits in each coefficient.
    pub(crate) fn rounded(
        &self,
        poly: &FieldPoly,
        bits: u64,
        budget: &Budget,
    ) -> Result<(FieldPoly, Fraction)> {
        if self.is_plain(poly) {
            return Ok((FieldPoly::complex([0, 1].map(|part| poly.part(part).into_owned())), Fraction::ONE));
        }
        let (rounded, unit) = self.to_balls(&poly.to_elements(&Int::ONE), bits, budget)?.to_gaussian();
        Ok((rounded, Fraction::new(Int::ONE, Int::ONE.shifted(-unit))))
    }

    /// The real and the imaginary part of `poly`. An irrational coefficient is far more accurate than the decimals
    /// beside it, and counts as having their digits, or those of a double if they are short.
    pub(crate) fn to_decimals(
        &self,
        poly: &FieldPoly<Literal>,
        budget: &Budget,
    ) -> Result<FieldPoly<Literal>> {
        if self.is_plain(poly) {
            return Ok(FieldPoly::complex([0, 1].map(|part| poly.part(part).into_owned())).narrowed());
        }
        let longest =
            poly.coefficients().map(|value| value.digits).filter(|&digits| digits >= DISPLAYED_DIGITS).max();
        let digits = longest.unwrap_or(f64::DIGITS + 2);
        let (whole, denominator) = poly.clone().clear_denominators(budget)?;
        let irrational = whole.to_elements(&denominator).filtered(|_, number| number.rational().is_none());
        let values = self.to_balls(&irrational, Ball::bits_beyond(digits + SPARE_DIGITS), budget)?;
        let part = |part: usize| {
            let decimal = |value: &Ball| value.to_decimals(digits + SPARE_DIGITS)[part].value();
            values
                .map(decimal)
                .filtered(|_, value| !value.is_zero())
                .map(|value| Literal::from_fraction(value.clone(), digits))
        };
        let rational = poly.real().filtered(|monomial, _| irrational.coefficient(monomial).is_none());
        Ok(FieldPoly::complex([rational.plus(&part(0)), part(1)]))
    }

    /// `number`, as a root of its own minimal polynomial.
    pub(crate) fn constant(&self, number: &Element, budget: &Budget) -> Result<Constant> {
        root_of(number, self.root(), budget).map(Constant::from)
    }
}
