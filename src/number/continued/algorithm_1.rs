//! Algorithm 1 of Zhang and Feng: the last convergent under a bound.

use num_integer::Integer;

use super::best::Truncation;
use crate::number::{Fraction, Int};

/// The last convergent `(h, k)` of `above / below >= 0` with `k <= bound`, for `bound >= 1`.
///
/// Recovers every `p/q` with `q <= bound` and `|above/below - p/q| < 1 / (4 * bound * (bound - 1))`.
fn algorithm_1<T: Integer + Clone>(mut above: T, mut below: T, bound: &T) -> (T, T) {
    // Step 1: the two convergents before the first.
    let (mut h, mut earlier_h) = (T::one(), T::zero());
    let (mut k, mut earlier_k) = (T::zero(), T::one());
    while !below.is_zero() {
        // Step 2: the integral part, and what remains.
        let (a, remainder) = above.div_rem(&below);
        // Steps 3 and 4: the next convergent, unless its denominator is past the bound.
        let next_k = a.clone() * k.clone() + earlier_k;
        if next_k > *bound {
            break;
        }
        (h, earlier_h) = (a * h.clone() + earlier_h, h);
        (k, earlier_k) = (next_k, k);
        // Step 5: go on with the reciprocal of what remains.
        (above, below) = (below, remainder);
    }
    (h, k)
}

/// Algorithm 1 on a value of either sign and any length.
#[inline]
pub(crate) fn last_convergent(value: &Fraction, bound: &Int) -> Fraction {
    let (Some(above), Some(below)) = (value.numerator.word_magnitude(), value.denominator.word_magnitude())
    else {
        // The same convergent, many quotients at a time.
        return Truncation::new(value, bound).convergent();
    };
    let (h, k) = algorithm_1(above, below, &bound.word_magnitude().unwrap_or(u64::MAX));
    Fraction::new(Int::from(h).negated_if(value.numerator.is_negative()), k.into())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::random_int;

    /// The lengths reach one word, two words, Lehmer's leaps and their recursion.
    #[test]
    fn the_word_sized_and_lehmer_versions_agree_with_algorithm_1() {
        let mut rng = fastrand::Rng::with_seed(16);
        for bits in [3, 30, 63, 64, 65, 127, 128, 300, 4000] {
            for round in 0..60 {
                let value = Fraction::new(random_int(&mut rng, bits), random_int(&mut rng, bits));
                let bound = random_int(&mut rng, 1 + bits * (round % 5) / 3).abs();
                let [above, below] =
                    [&value.numerator, &value.denominator].map(|n| n.abs().big().into_owned());
                let (h, k) = algorithm_1(above, below, &bound.big());
                let expected = (Int::from(h).negated_if(value.numerator.is_negative()), Int::from(k));
                for found in [last_convergent(&value, &bound), Truncation::new(&value, &bound).convergent()] {
                    assert_eq!((found.numerator, found.denominator), expected, "{value}, N = {bound}");
                }
            }
        }
    }
}
