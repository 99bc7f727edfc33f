//! The convergents of a continued fraction, one at a time.

use num_rational::BigRational;

use super::euclid::Euclid;
use crate::number::{Fraction, Int};

/// The convergents of a rational number, from its integer part to the number itself.
///
/// A negative number has the negated convergents of its absolute value.
///
/// ```
/// use exactify::{BigRational, Convergents};
///
/// // The paper's Example 3.
/// let value = BigRational::new(1_881_536_615.into(), 1_000_000_000.into());
/// let first: Vec<_> = Convergents::new(&value).take(5).map(|each| each.to_string()).collect();
/// assert_eq!(first, ["1", "2", "15/8", "32/17", "111/59"]);
/// ```
#[derive(Clone, Debug)]
pub struct Convergents {
    state: Euclid,
    negative: bool,
}

impl Convergents {
    /// Starts the expansion. Each convergent then costs one division.
    pub fn new(value: &BigRational) -> Self {
        Self::of(&value.into())
    }

    pub(crate) fn of(value: &Fraction) -> Self {
        let state = Euclid::start(value.numerator.abs(), value.denominator.clone());
        Self { state, negative: value.numerator.is_negative() }
    }

    /// The next partial quotient, and the convergent that it completes.
    pub(crate) fn next_with_quotient(&mut self) -> Option<(Int, Fraction)> {
        let quotient = self.state.step(None)?;
        let numerator = self.state.h[0].negated_if(self.negative);
        Some((quotient, Fraction::new(numerator, self.state.k[0].clone())))
    }
}

impl Iterator for Convergents {
    type Item = BigRational;

    fn next(&mut self) -> Option<BigRational> {
        self.next_with_quotient().map(|(_, convergent)| convergent.to_rational())
    }
}

impl std::iter::FusedIterator for Convergents {}
