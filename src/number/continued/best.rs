//! Best rational approximations: the nearest under a bound, and the simplest within an error.
//!
//! Every function takes values of any sign and size. Results are reduced, except that of `nearest_multiple`.

use super::euclid::Euclid;
use crate::number::{Convergents, Fraction, Int};

/// `last_dividing_convergent` looks no further: denominators there typically have over 100 digits,
/// and refinement finds such fractions sooner.
const DIVISOR_STEPS: usize = 256;

/// The continued fraction of a value, cut where its denominators pass a bound.
pub(crate) struct Truncation<'a> {
    value: &'a Fraction,
    bound: &'a Int,
    state: Euclid,
}

impl<'a> Truncation<'a> {
    /// `bound` must be positive. Takes `O(log bound)` divisions.
    #[inline]
    pub(crate) fn new(value: &'a Fraction, bound: &'a Int) -> Self {
        let state = Euclid::up_to(value.numerator.abs(), value.denominator.clone(), bound);
        Self { value, bound, state }
    }

    /// The last convergent with a denominator of at most `bound`, as Algorithm 1 finds it.
    pub(crate) fn convergent(&self) -> Fraction {
        self.signed(&self.state.h[0], &self.state.k[0])
    }

    /// The fraction nearest to `value` with a denominator of at most `bound`.
    ///
    /// Recovers every `p/q` with `q <= bound` and `|value - p/q| < 1 / (2 * bound * (bound - 1))`.
    /// Of two equally near, returns the one with the smaller denominator, then the one nearer zero.
    #[inline]
    pub(crate) fn nearest(&self) -> Fraction {
        let Euclid { h, k, r, .. } = &self.state;
        let (steps, denominator, remainder) = self.last_semiconvergent();
        if Int::compare_products([&r[0], &denominator], [&remainder, &k[0]]).is_le() {
            return self.convergent();
        }
        self.signed(&(steps * &h[0] + &h[1]), &denominator)
    }

    /// Whether the nearest fraction is inside `Radius::Limit`, so that no other can be meant.
    pub(crate) fn is_unique(&self) -> bool {
        let Euclid { k, r, .. } = &self.state;
        let (_, denominator, remainder) = self.last_semiconvergent();
        let limit = Radius::Limit.at(self.bound).denominator;
        let is_inside =
            |r: &Int, k: &Int| Int::compare_products([r, &limit], [k, &self.value.denominator]).is_lt();
        is_inside(&r[0], &k[0]) || is_inside(&remainder, &denominator)
    }

    /// The largest `t` for which `(t*h[0] + h[1]) / (t*k[0] + k[1])` is within the bound, and the
    /// denominator and the remainder of that fraction. It and the convergent lie on either side of the value.
    #[inline]
    fn last_semiconvergent(&self) -> (Int, Int, Int) {
        let Euclid { k, r, .. } = &self.state;
        let steps = (self.bound - &k[1]) / &k[0];
        let (denominator, remainder) = (&steps * &k[0] + &k[1], &r[1] - &(&steps * &r[0]));
        (steps, denominator, remainder)
    }

    #[inline]
    fn signed(&self, magnitude: &Int, denominator: &Int) -> Fraction {
        Fraction::new(magnitude.negated_if(self.value.numerator.is_negative()), denominator.clone())
    }
}

/// The fractions next below and next above the reduced `fraction`, among those
/// with a denominator of at most `bound`.
pub(crate) fn farey_neighbours(fraction: &Fraction, bound: &Int) -> [Fraction; 2] {
    let Fraction { numerator: p, denominator: q } = fraction;
    let inverse = p.inverse_modulo(q);
    [Int::ONE, Int::from(-1)].map(|side| {
        // The largest `k <= bound` with `p*k - h*q = side`.
        let k = bound - &(bound - &(&inverse * &side)).modulo(q);
        Fraction::new((p * &k - &side) / q, k)
    })
}

/// The fraction with the smallest denominator within `error >= 0` of `value`;
/// of several integers, the one nearest zero.
pub(crate) fn simplest(value: &Fraction, error: &Fraction) -> Fraction {
    if error.is_zero() {
        return value.reduced();
    }
    let negative = value.numerator.is_negative();
    let signed = |h: &Int, k: &Int| Fraction::new(h.negated_if(negative), k.clone());
    let magnitude = value.abs();
    let low = &magnitude - error;
    let integer = Fraction::from(ceiling(&low.numerator.max(Int::ZERO), &low.denominator));
    if integer.distance(&magnitude) <= *error {
        return signed(&integer.numerator, &Int::ONE);
    }
    // Up to a denominator of `2^sparse`, fractions are too far apart for two to lie within the error.
    let sparse = error.denominator.bits().saturating_sub(error.numerator.bits() + 3) / 2;
    let mut state = Euclid::up_to(magnitude.numerator, magnitude.denominator, &(&Int::ONE << sparse));
    let allowed = &error.numerator * &value.denominator;
    loop {
        let Euclid { h, k, r, .. } = &state;
        let (miss, slack) = (&r[0] * &error.denominator, &allowed * &k[0]);
        if miss <= slack {
            return signed(&h[0], &k[0]);
        }
        // The semiconvergents `(t*h[0] + h[1]) / (t*k[0] + k[1])` close in as `t` grows.
        let first_inside = ceiling(&(&r[1] * &error.denominator - &(&allowed * &k[1])), &(miss + &slack));
        if &first_inside * &r[0] <= r[1] {
            return signed(&(&first_inside * &h[0] + &h[1]), &(first_inside * &k[0] + &k[1]));
        }
        state.step(None);
    }
}

/// The quotient rounded up, for `numerator >= 0` and `denominator > 0`.
fn ceiling(numerator: &Int, denominator: &Int) -> Int {
    (numerator + denominator - &Int::ONE) / denominator
}

/// The nearest multiple of `1/denominator`, not reduced.
pub(crate) fn nearest_multiple(value: &Fraction, denominator: &Int) -> Fraction {
    Fraction::new((&value.numerator * denominator).div_round(&value.denominator), denominator.clone())
}

/// The last convergent of `value` whose denominator divides `multiple`.
pub(crate) fn last_dividing_convergent(value: &Fraction, multiple: &Int) -> Fraction {
    let mut convergents = Convergents::of(value);
    std::iter::from_fn(|| convergents.next_with_quotient())
        .take(DIVISOR_STEPS)
        .map(|(_, convergent)| convergent)
        .take_while(|convergent| convergent.denominator <= *multiple)
        .filter(|convergent| convergent.denominator.divides(multiple))
        .last()
        .expect("the first convergent is an integer")
}

/// The errors below which a fraction with a denominator of at most N is sure to be found.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Radius {
    /// `1/((2N+2)N(N-1))`, from Zhang and Feng's earlier paper.
    Earlier,
    /// `1/(4N(N-1))`, for Algorithm 1.
    Paper,
    /// `1/(2N(N-1))`: any wider, and two fractions may fit.
    Limit,
}

impl Radius {
    /// The formulas need N >= 2. Integers are 1 apart, which is what `N(N-1) = 1` gives.
    #[inline]
    pub(crate) fn at(self, bound: &Int) -> Fraction {
        let spacing = (bound * &(bound - &Int::ONE)).max(Int::ONE);
        let factor = match self {
            Self::Earlier => &(bound + &Int::ONE) << 1,
            Self::Paper => 4.into(),
            Self::Limit => 2.into(),
        };
        Fraction::new(Int::ONE, spacing * &factor)
    }
}

#[cfg(test)]
mod tests;
