//! A factorization as it is printed.

use super::comparison::Comparison;
use super::digits::ErrorAllowance;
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
        let backward_error = comparison.error(&constant.value());
        let notes = comparison.notes(&constant.value());
        factors.sort_by(|a, b| {
            let by_terms = || listing_order(&a.polynomial.primitive, &b.polynomial.primitive);
            b.is_exact().cmp(&a.is_exact()).then_with(by_terms)
        });
        let is_rounded = backward_error > 0.0 || !candidate.numerical.is_empty();
        let answer = NearFactorization {
            chance: candidate.chance.filter(|_| is_rounded),
            is_supported: is_significant(candidate.score()),
            notes,
            ..NearFactorization::new(
                &self.polynomial.variables,
                [constant, Literal::default()],
                factors,
                backward_error,
            )
        };
        Ok(self.options.allows(backward_error).then_some(answer))
    }

    fn factors(&self, reading: &CoreReading, candidate: &Candidate, digits: u32) -> Result<Vec<NearFactor>> {
        let variables = &self.polynomial.variables;
        let missing =
            reading.core.degree().saturating_sub(candidate.shape().map(|(degree, m)| degree * m).sum());
        let mut factors = Vec::new();
        for (variable, power) in reading.plain_factors(missing) {
            factors
                .push(NearFactor::exact(variables, variable, power, Method::Cofactor).irreducible_if(true));
        }
        for part in &candidate.exact {
            let factor = NearFactor::exact(
                variables,
                reading.restored(part.poly.clone()),
                part.multiplicity,
                part.method,
            );
            factors.push(factor.irreducible_if(part.is_irreducible));
        }
        for piece in &candidate.numerical {
            let poly = self.without_noise(reading.restored(piece.poly.clone()));
            let factor = NearFactor::in_decimals(variables, &poly, piece.multiplicity, digits)?;
            // Terms beyond the range of a double underflow, and may leave only the constant.
            factors.extend(Some(factor).filter(|factor| factor.polynomial.degree() > 0));
        }
        Ok(factors)
    }

    /// Drops the tiny values that a fit leaves in place of zero. They are far smaller than any term that was typed.
    fn without_noise(&self, mut factor: Poly<DoubleDouble>) -> Poly<DoubleDouble> {
        /// Half the precision of the fit.
        const RESIDUE_DIGITS: f64 = 16.0;
        let sizes = || self.written.coefficients().filter(|value| !value.is_zero()).map(Literal::log10);
        let spread = sizes().fold(f64::MIN, f64::max) - sizes().fold(f64::MAX, f64::min);
        let size = |value: &DoubleDouble| value.high.abs().log10();
        let floor = factor.coefficients().map(size).fold(f64::MIN, f64::max) - spread - RESIDUE_DIGITS;
        let lead = factor.lead().clone();
        factor.terms.retain(|(monomial, value)| *monomial == lead || size(value) > floor);
        factor
    }
}
