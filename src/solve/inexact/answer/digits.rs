//! How many digits an answer is printed with, and whether its constant is a fraction.

use super::comparison::Comparison;
use crate::error::Result;
use crate::number::continued::best::simplest;
use crate::number::continued::guess;
use crate::number::{Fraction, Literal, WideFloat};
use crate::poly::Poly;
use crate::solve::inexact::candidate::Candidate;
use crate::solve::inexact::luck::THRESHOLD;
use crate::solve::options::InexactOptions;
use crate::solve::outcome::DOUBLE_DIGITS;

/// The precision of the fit, which is in twice double precision.
const MOST_DIGITS: u32 = 31;
/// Fewer would not look like a decimal.
const FEWEST_DIGITS: u32 = 2;
/// Printing may make the error of the fit this many times larger.
pub(crate) const PRINTING_GROWTH: f64 = 1.25;

/// Printing may add a little to the error, but never take it past the tolerance.
pub(crate) struct ErrorAllowance {
    /// The relative error that the input is supposed to have.
    noise: f64,
    /// The backward error that the printed answer may have.
    allowed: f64,
    tolerance: Option<f64>,
    /// The digits of the longest decimal in the input.
    longest: u32,
}

impl ErrorAllowance {
    /// The draft with the fewest digits that will do, or `None` if none is within the tolerance.
    /// `draft` is told the digits, and returns the error that they leave.
    pub(in crate::solve::inexact) fn shortest<T>(
        candidate: &Candidate,
        written: &[&Poly<Literal>],
        &InexactOptions { tolerance, keep_digits, .. }: &InexactOptions,
        draft: impl Fn(u32) -> Result<(f64, T)>,
    ) -> Result<Option<(Self, T)>> {
        let (least, fullest) = draft(MOST_DIGITS)?;
        if tolerance.is_some_and(|tolerance| least > tolerance) {
            return Ok(None);
        }
        let keeps_digits = keep_digits && !candidate.numerical.is_empty();
        let unseen = if keeps_digits { candidate.noise.min(f64::EPSILON) } else { candidate.noise };
        let allowed = (PRINTING_GROWTH * least).max(unseen / 2.0).min(tolerance.unwrap_or(f64::INFINITY));
        let longest =
            written.iter().flat_map(|poly| poly.coefficients()).map(|value| value.digits).max().unwrap_or(0);
        let allowance = Self { noise: least.max(candidate.noise), allowed, tolerance, longest };
        let fewest = ((1.0 - allowed.log10()) as u32).min(longest).max(FEWEST_DIGITS);
        for digits in (fewest..MOST_DIGITS).filter(|_| !candidate.numerical.is_empty()) {
            let (error, shorter) = draft(digits)?;
            if error <= least.midpoint(allowed) {
                return Ok(Some((allowance, shorter)));
            }
        }
        Ok(Some((allowance, fullest)))
    }

    /// A fraction if the digits support one, or else the shortest decimal that will do. `lead` is its value as typed.
    /// `is_equal` says that the best constant leaves no error anywhere.
    pub(crate) fn constant(
        &self,
        comparison: &Comparison,
        lead: Option<&Literal>,
        is_equal: bool,
    ) -> Literal {
        /// The constant is one number, and is seldom more standard errors off than this.
        const ERRORS: f64 = 3.0;
        let (best, spread) = (comparison.best(), ERRORS * self.noise);
        if is_equal {
            return self.exact_constant(best.reduced(), lead);
        }
        let typed = lead
            .filter(|lead| lead.digits == 0 || lead.integer().is_some() && lead.exponent <= 0)
            .map(Literal::value);
        let radius = &best.abs() * &Literal::from_float(spread.min(0.5)).value();
        let simple = Some(simplest(&best, &radius)).filter(|simple| {
            let height = WideFloat::from(&(simple.numerator.abs() * &simple.denominator));
            (height * (2.0 * spread).into()).magnitude() * (1.0 + height.log2()) <= THRESHOLD
        });
        let limit = spread.hypot(self.allowed).min(self.tolerance.unwrap_or(f64::INFINITY));
        if let Some(fraction) =
            typed.into_iter().chain(simple).find(|fraction| comparison.error(fraction) <= limit)
        {
            return Literal::from_fraction(fraction.reduced(), 0);
        }
        // The constant has more digits than a double only if the input has.
        let most = self.longest.clamp(DOUBLE_DIGITS, MOST_DIGITS);
        let mut decimals = (FEWEST_DIGITS..most).map(|digits| Literal::rounded(&best, digits));
        let found = decimals.find(|decimal| comparison.error(&decimal.value()) <= self.allowed);
        found.unwrap_or_else(|| Literal::rounded(&best, most)).without_final_zeros()
    }

    /// The factors leave no error, so the constant is the leading coefficient. Only its own digits can show a fraction.
    fn exact_constant(&self, value: Fraction, lead: Option<&Literal>) -> Literal {
        /// A decimal with a denominator up to `2^7` was typed for the fraction.
        const TYPED_BITS: u64 = 7;
        let decimal = lead
            .filter(|lead| lead.digits > 0 && lead.value() == value && value.denominator.bits() > TYPED_BITS);
        let is_guessed = |lead: &&Literal| lead.digits >= guess::LONG_DIGITS && self.tolerance.is_none();
        match decimal.filter(is_guessed).and_then(|lead| guess::simpler_fraction(lead, 1)) {
            Some((simpler, _)) => Literal::from_fraction(simpler, 0),
            None => decimal.cloned().unwrap_or_else(|| Literal::from_fraction(value, 0)),
        }
    }
}
