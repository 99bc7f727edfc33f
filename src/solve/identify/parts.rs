//! One real or complex number: taken as typed, or searched for part by part or as a whole.

use super::search::{Measured, THRESHOLD, Try};
use crate::algebraic::Constant;
use crate::budget::{Budget, Stopped};
use crate::limits;
use crate::number::continued::guess;
use crate::number::{Int, Literal};
use crate::solve::options::IdentifyOptions;

/// A float prints sixteenths in full, so `0.0625` was not rounded.
const TYPED_DENOMINATOR: i32 = 16;
/// Beside a decimal this many times as long, a short one has lost its zeros.
const TRIMMED_RATIO: u32 = 3;

/// A number, with the logarithm of its chance unless it is taken as typed.
pub(super) type Found = Option<(Constant, Option<f64>)>;

pub(super) struct NumberSearch<'a> {
    pub(super) options: &'a IdentifyOptions,
    /// The digits of the longest decimal in the input.
    pub(super) longest: u32,
    pub(super) tries: Vec<Try>,
    pub(super) budget: &'a Budget<'a>,
}

impl NumberSearch<'_> {
    /// Tries a complex number part by part, which takes fewer digits if both parts are simple, and then
    /// as a whole.
    pub(super) fn number(&mut self, parts @ [real, imaginary]: &[Literal; 2]) -> Result<Found, Stopped> {
        if imaginary.is_zero() {
            return self.real(real);
        }
        if let Some((a, first)) = self.real(real)?
            && let Some((b, second)) = self.real(imaginary)?
        {
            let constant = Constant::complex(a, b, self.budget)?;
            if constant
                .minimal_polynomial()
                .is_none_or(|minimal| minimal.degree() <= self.highest_degree().into())
            {
                return Ok(Some((constant, first.into_iter().chain(second).reduce(|a, b| a + b))));
            }
        }
        self.tries.clear();
        let known = parts.each_ref().map(|part| {
            if self.is_typed(part) { Literal::from_fraction(part.value(), 0) } else { part.clone() }
        });
        if known.iter().all(|part| part.digits == 0) { Ok(None) } else { self.search(&known) }
    }

    fn real(&mut self, value: &Literal) -> Result<Found, Stopped> {
        let as_typed = || self.is_typed(value).then(|| (Constant::rational(&value.value()), None));
        match as_typed() {
            Some(typed) if value.digits < guess::FEWEST_DIGITS || value.is_zero() => Ok(Some(typed)),
            typed => Ok(self.search(&[value.clone(), Literal::default()])?.or(typed)),
        }
    }

    /// Whether `value` may be meant exactly: it is short, has lost trailing zeros, or is a sixteenth
    /// below 1,000.
    fn is_typed(&self, value: &Literal) -> bool {
        value.digits < guess::FEWEST_DIGITS
            || value.digits * TRIMMED_RATIO <= self.longest
            || value.exponent <= 0
                && value.times(&Int::from(TYPED_DENOMINATOR).into()).integer().is_some()
                && value.value().to_float().magnitude() < 1.0 / THRESHOLD
    }

    fn highest_degree(&self) -> u32 {
        self.options.degree.unwrap_or(limits::IDENTIFIED_DEGREE)
    }

    fn search(&mut self, parts: &[Literal; 2]) -> Result<Found, Stopped> {
        let mut measured = Measured::new(parts);
        let found = measured.identify(self.highest_degree(), self.options.degree.is_none(), self.budget);
        self.tries.append(&mut measured.tries);
        Ok(found?.map(|(constant, chance)| (constant, Some(chance))))
    }
}
