//! The ways to turn one coefficient into a fraction, weakest first.

use crate::number::continued::best::{Truncation, last_dividing_convergent};
use crate::number::{Fraction, Int};
use crate::solve::factorization::Method;

/// How a coefficient of a monic factor becomes a fraction.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Rule {
    Convergent,
    Nearest,
    /// Round `L * c` to an integer.
    Multiple,
    /// The last convergent whose denominator divides L.
    DividingConvergent,
}

impl Rule {
    pub(crate) const ALL: [Self; 4] =
        [Self::Convergent, Self::Nearest, Self::Multiple, Self::DividingConvergent];

    pub(crate) fn method(self) -> Method {
        match self {
            Self::Convergent => Method::Convergent,
            Self::Nearest => Method::Nearest,
            Self::Multiple | Self::DividingConvergent => Method::Divisor,
        }
    }

    /// `bound` is N, and `lcm` is L.
    #[inline]
    pub(crate) fn apply(self, value: &Fraction, bound: &Int, lcm: &Int) -> Fraction {
        match self {
            Self::Convergent => Truncation::new(value, bound).convergent(),
            Self::Nearest => Truncation::new(value, bound).nearest(),
            Self::Multiple => {
                Fraction::new((&value.numerator * lcm).div_round(&value.denominator), lcm.clone())
            }
            Self::DividingConvergent => last_dividing_convergent(value, lcm),
        }
    }
}
