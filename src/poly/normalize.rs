//! Normal forms: integer, primitive, and free of monomial factors.

use super::{Monomial, Poly, SizeBound};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::{Fraction, Int, Literal};

impl Poly<Literal> {
    pub(crate) fn has_decimals(&self) -> bool {
        self.coefficients().any(|literal| literal.digits > 0)
    }

    /// An integer polynomial, and the positive denominator that it stands over.
    pub(crate) fn clear_denominators(self, budget: &Budget) -> Result<(Poly, Int)> {
        let nonzero = || self.coefficients().filter(|literal| !literal.is_zero());
        let lowest = nonzero().map(|literal| literal.exponent).fold(0, i32::min);
        // The zeros that the common power of ten appends, over all terms.
        let zeros: f64 = nonzero().map(|literal| f64::from(literal.exponent) - f64::from(lowest)).sum();
        let mut divisor = Int::ONE;
        let check = |divisor: &Int| {
            SizeBound::check_bits(
                zeros * std::f64::consts::LOG2_10 + self.len() as f64 * divisor.bits() as f64,
            )
        };
        // Work on words is too quick to be worth a look at the clock.
        let poll = |divisor: &Int| if divisor.small().is_some() { Ok(()) } else { budget.poll() };
        check(&divisor)?;
        for other in nonzero().filter_map(Literal::divisor) {
            poll(&divisor)?;
            divisor = divisor.lcm(other);
            check(&divisor)?;
        }
        // Most terms need the same power of ten as the term before.
        let mut power = (0, Int::ONE);
        let integer = |(monomial, literal): (Monomial, Literal)| {
            let places = literal.exponent.abs_diff(lowest);
            // After an interruption the terms pass unscaled, and the poll below discards them.
            if places == 0 && divisor.is_one() || poll(&divisor).is_err() {
                return (monomial, literal.mantissa);
            }
            if places != power.0 {
                power = (places, Int::power_of_ten(places));
            }
            let shifted = &literal.mantissa * &power.1;
            let whole = match literal.divisor() {
                Some(own) => shifted * &(&divisor / own),
                None => shifted * &divisor,
            };
            (monomial, whole)
        };
        // Collected in place, which saves touching fresh memory.
        let terms = self.terms.into_iter().filter(|term| !term.1.is_zero()).map(integer).collect();
        poll(&divisor)?;
        Ok((Poly { layout: self.layout, terms }, divisor * &Int::power_of_ten(lowest.unsigned_abs())))
    }
}

impl<C: Clone> Poly<C> {
    /// The largest monomial that divides every term.
    pub(crate) fn common_monomial(&self) -> Monomial {
        let layout = self.layout;
        let mut common: Vec<_> = layout.powers(self.lead()).collect();
        for monomial in self.monomials() {
            common
                .iter_mut()
                .for_each(|(variable, least)| *least = layout.exponent(monomial, *variable).min(*least));
            common.retain(|(_, least)| *least > 0);
        }
        layout.pack(common)
    }

    /// The largest monomial that divides every term of both, which share a layout.
    pub(crate) fn shared_monomial(&self, other: &Self) -> Monomial {
        let (layout, theirs) = (self.layout, other.common_monomial());
        layout.pack(
            layout.powers(&self.common_monomial()).map(|(v, own)| (v, own.min(layout.exponent(&theirs, v)))),
        )
    }

    /// The layout must hold the degree of the product.
    pub(crate) fn times_monomial(mut self, factor: &Monomial) -> Self {
        self.terms.iter_mut().for_each(|term| term.0 = term.0.times(factor));
        self
    }

    /// The quotient by the `common_monomial`, which no variable divides.
    pub(crate) fn without_monomial_factor(&self) -> Self {
        self.over(&self.common_monomial())
    }

    /// The quotient by a monomial that divides every term.
    pub(crate) fn over(&self, divisor: &Monomial) -> Self {
        let divide = |(monomial, coefficient): &(Monomial, C)| {
            (self.layout.quotient(monomial, divisor).expect("a common factor"), coefficient.clone())
        };
        Self { layout: self.layout, terms: self.terms.iter().map(divide).collect() }
    }
}

impl Poly {
    /// `self` must not be zero. In a primitive polynomial this is the paper's LCM:
    /// the least common multiple of the denominators of the monic form.
    pub(crate) fn leading_coefficient(&self) -> &Int {
        &self.terms[0].1
    }

    /// The bits of the largest coefficient.
    pub(crate) fn height(&self) -> u64 {
        self.coefficients().map(Int::bits).max().unwrap_or(0)
    }

    /// The content, and the `primitive` part. Long coefficients make this slow enough to interrupt.
    pub(super) fn split_content_within(self, budget: &Budget) -> Result<(Int, Self)> {
        let content = Int::gcd_of(
            self.coefficients().take_while(|value| value.small().is_some() || budget.poll().is_ok()),
        );
        budget.poll()?;
        Ok(self.without_content(content))
    }

    fn without_content(mut self, content: Int) -> (Int, Self) {
        let content = content.negated_if(!self.is_zero() && self.leading_coefficient().is_negative());
        if !content.is_one() {
            self.terms.iter_mut().for_each(|(_, coefficient)| *coefficient = &*coefficient / &content);
        }
        (content, self)
    }

    /// The multiple with coprime coefficients, the first positive.
    pub(crate) fn primitive(self) -> Self {
        let content = Int::gcd_of(self.coefficients());
        self.without_content(content).1
    }

    /// A coefficient of the monic form, reduced.
    pub(crate) fn monic_coefficient(&self, coefficient: &Int) -> Fraction {
        Fraction::new(coefficient.clone(), self.leading_coefficient().clone()).reduced()
    }
}
