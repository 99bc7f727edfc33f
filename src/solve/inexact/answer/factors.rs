//! A factorization as it is printed.

use super::comparison::Comparison;
use super::digits::ErrorAllowance;
use crate::algebraic::Over;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::{DoubleDouble, Literal};
use crate::poly::{Poly, Polynomial};
use crate::solve::factors::{Method, listing_order};
use crate::solve::inexact::candidate::Candidate;
use crate::solve::inexact::luck::is_significant;
use crate::solve::inexact::outcome::{NearFactor, NearFactorization};
use crate::solve::inexact::reading::CoreReading;
use crate::solve::options::InexactOptions;

pub(in crate::solve::inexact) struct Printer<'a> {
    /// As it was typed.
    pub(in crate::solve::inexact) polynomial: &'a Polynomial,
    pub(in crate::solve::inexact) written: &'a Poly<Literal>,
    pub(in crate::solve::inexact) options: &'a InexactOptions,
    pub(in crate::solve::inexact) budget: &'a Budget<'a>,
}

impl Printer<'_> {
    /// `None` if it is not within the tolerance.
    pub(in crate::solve::inexact) fn answer(
        &self,
        reading: &CoreReading,
        candidate: &Candidate,
    ) -> Result<Option<NearFactorization>> {
        let draft = |digits| {
            let factors = self.factors(reading, candidate, digits)?;
            let powers = factors.iter().map(|factor| (&*factor.polynomial.primitive, factor.multiplicity));
            let comparison = Comparison::new(self.polynomial, self.written, powers, self.budget)?;
            Ok((comparison.least_error(), (factors, comparison)))
        };
        let Some((allowance, (mut factors, comparison))) =
            ErrorAllowance::shortest(candidate, &[self.written], self.options, draft)?
        else {
            return Ok(None);
        };
        let constant = allowance.constant(
            &comparison,
            self.written.coefficients().find(|value| !value.is_zero()),
            comparison.is_equal_at(&comparison.best()),
        );
        let (backward_error, is_equal) =
            (comparison.error(&constant.value()), comparison.is_equal_at(&constant.value()));
        let notes = comparison.notes(&constant.value());
        factors.sort_by(|a, b| {
            let by_terms = || listing_order(&a.polynomial.primitive, &b.polynomial.primitive);
            b.is_exact().cmp(&a.is_exact()).then_with(by_terms)
        });
        let answer = NearFactorization {
            variables: self.polynomial.variables.clone(),
            constant,
            imaginary_constant: Literal::default(),
            factors,
            over: Over::Rationals,
            generators: Vec::new(),
            backward_error,
            is_equal,
            chance: candidate.chance.filter(|_| !is_equal || !candidate.numerical.is_empty()),
            is_supported: is_significant(candidate.score()),
            failure: None,
            as_read: None,
            notes,
            working: None,
        };
        Ok(self.options.tolerance.is_none_or(|tolerance| backward_error <= tolerance).then_some(answer))
    }

    fn factors(&self, reading: &CoreReading, candidate: &Candidate, digits: u32) -> Result<Vec<NearFactor>> {
        let variables = &self.polynomial.variables;
        let exact = |poly, multiplicity, method, is_irreducible| {
            NearFactor::exact(variables, poly, multiplicity, method, is_irreducible)
        };
        let missing =
            reading.core.degree().saturating_sub(candidate.shape().map(|(degree, m)| degree * m).sum());
        let plain = reading.plain_factors(missing).into_iter();
        let mut factors: Vec<_> =
            plain.map(|(poly, power)| exact(poly, power, Method::Cofactor, true)).collect();
        for part in &candidate.exact {
            factors.push(exact(
                reading.restored(part.poly.clone()),
                part.multiplicity,
                part.method,
                part.is_irreducible,
            ));
        }
        for piece in &candidate.numerical {
            factors.push(NearFactor::in_decimals(
                variables,
                &self.without_noise(reading.restored(piece.poly.clone())),
                piece.multiplicity,
                digits,
            )?);
        }
        Ok(factors)
    }

    /// A fit leaves specks where a coefficient is zero. They are far smaller than any term that was typed.
    fn without_noise(&self, mut factor: Poly<DoubleDouble>) -> Poly<DoubleDouble> {
        /// Half of what the fit holds.
        const SPECK_DIGITS: f64 = 16.0;
        let sizes = || self.written.coefficients().filter(|value| !value.is_zero()).map(Literal::log10);
        let spread = sizes().fold(f64::MIN, f64::max) - sizes().fold(f64::MAX, f64::min);
        let size = |value: &DoubleDouble| value.high.abs().log10();
        let floor = factor.coefficients().map(size).fold(f64::MIN, f64::max) - spread - SPECK_DIGITS;
        let lead = factor.lead().clone();
        factor.terms.retain(|(monomial, value)| *monomial == lead || size(value) > floor);
        factor
    }
}
