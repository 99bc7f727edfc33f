//! What a decimal probably stands for, when no bound or error is given.

use super::best::{Radius, simplest};
use super::euclid::Words;
use crate::number::wide_float::power_of_two;
use crate::number::{Fraction, Int, Literal, WideFloat};

/// Shorter decimals are taken as typed: `0.14` is not 1/7.
pub(crate) const FEWEST_DIGITS: u32 = 3;
/// A decimal with this many digits is *long*: its fraction must pass the test of `CHANCE`,
/// not just the paper's bound.
pub(crate) const LONG_DIGITS: u32 = 10;
/// The chance of a false match allowed in each of the four windows,
/// so that random digits pass less than once in a thousand.
const CHANCE: f64 = 1.0 / 4000.0;
/// A computed double is often 16 ulps off, and after a solver up to a thousand.
const DOUBLE_ULPS_LOG2: [i64; 2] = [4, 10];

/// The digits of a double printed in full. NumPy's `savetxt` prints 19, and C's `%.20g` one more.
pub(crate) const PRINTED_DOUBLE: std::ops::RangeInclusive<u32> = 15..=20;

pub(crate) fn is_printed_double(literal: &Literal) -> bool {
    PRINTED_DOUBLE.contains(&literal.digits) && !literal.is_zero()
}

/// Whether a decimal ends in so many zeros that luck would give them only once in 1,000.
pub(crate) fn is_padded(literal: &Literal) -> bool {
    literal.digits > 3 && literal.divisor().is_none() && literal.mantissa.residue(1000) == 0
}

/// Whether a decimal is too short for a guess, or has at most a third of the digits of the `longest` beside it.
/// Such a decimal was printed without its final zeros.
pub(crate) fn is_meant_as_typed(literal: &Literal, longest: u32) -> bool {
    literal.digits < FEWEST_DIGITS || literal.digits * 3 <= longest
}

/// Window radii in halves of the last place: 1 for rounding, and 3 if a long decimal's last digit is off by one.
fn half_units(literal: &Literal) -> impl Iterator<Item = u8> {
    [1, 3].into_iter().take(if literal.digits < LONG_DIGITS { 1 } else { 2 })
}

/// How far from its value a decimal may be: half a unit in its last place if it was rounded,
/// one more if its last digit is off, and some ulps if it was computed as a double.
pub(crate) fn windows(literal: &Literal) -> impl Iterator<Item = Fraction> {
    let halves = |halves: u8| {
        Some(Literal::decimal((5 * i32::from(halves)).into(), literal.precision()?.place - 1, 0).value())
    };
    let ulps = |log2: i64| {
        let exponent = literal.value().to_float().log2().floor() as i64 - 52 + log2;
        Fraction::dyadic(&Int::ONE, exponent)
    };
    let computed = DOUBLE_ULPS_LOG2.into_iter().filter(|_| is_printed_double(literal)).map(ulps);
    half_units(literal).filter_map(halves).chain(computed)
}

/// A far simpler fraction that `literal` may stand for, and the window that it lies in.
///
/// `tries` is the number of decimals among which one lucky match would be taken for a discovery.
pub(crate) fn simpler_fraction(literal: &Literal, tries: usize) -> Option<(Fraction, Fraction)> {
    if literal.digits < FEWEST_DIGITS {
        return None;
    }
    in_words(literal, tries).unwrap_or_else(|| at_any_length(literal, tries))
}

/// `simpler_fraction` in exact arithmetic: the simplest fraction in each window, until one is convincing.
fn at_any_length(literal: &Literal, tries: usize) -> Option<(Fraction, Fraction)> {
    let value = literal.value();
    let is_convincing = |candidate: &Fraction, window: &Fraction| match literal.digits {
        // The paper's bound, for N = q: the window is below 1/(4q(q-1)).
        ..LONG_DIGITS => *window < Radius::Paper.at(&candidate.denominator.clone().max(2.into())),
        _ => chance(candidate, window, &value).magnitude() * tries as f64 <= CHANCE,
    };
    let windows: Vec<Fraction> = windows(literal).collect();
    // A narrower window holds no simpler fraction, so the widest rules out most others without a search.
    let mut searched: Option<(Fraction, &Fraction)> = None;
    let has_match = windows.iter().rev().any(|window| {
        if let Some((simple, wider)) = &searched
            && window <= *wider
            && !is_convincing(simple, window)
        {
            return false;
        }
        let (candidate, _) = searched.insert((simplest(&value, window), window));
        is_convincing(candidate, window)
    });
    if !has_match {
        return None;
    }
    let candidates = windows.into_iter().map(|window| (simplest(&value, &window), window));
    candidates
        .take_while(|(candidate, _)| *candidate != value)
        .find(|(candidate, window)| is_convincing(candidate, window))
}

/// `simpler_fraction` for a decimal `a/b` that fits in words, as most in a stream do.
/// The outer `None` leaves the decimal to `at_any_length`.
///
/// A convincing fraction has `window * q * (q - 1)` below 1/4, or below `CHANCE` if the decimal is long,
/// so it is the last convergent with such a denominator.
#[inline]
fn in_words(literal: &Literal, tries: usize) -> Option<Option<(Fraction, Fraction)>> {
    let a = literal.mantissa.word_magnitude()?;
    let b = 10u128.checked_pow(u32::try_from(-literal.exponent).ok()?)?;
    if a.checked_ilog10()? + 1 != literal.digits || literal.divisor().is_some() {
        return None;
    }
    let value = a as f64 / b as f64;
    let convergent = |bound: f64| match u64::try_from(b) {
        Ok(b) => Words::up_to(a, b, (bound as u64).saturating_add(1)).last().map(u128::from),
        Err(_) => Words::up_to(a.into(), b, bound as u128 + 1).last(),
    };
    // Each window is `width / (b * 2^shift)`.
    let ulp_shift = 52 - value.log2().floor() as i64;
    let computed = DOUBLE_ULPS_LOG2.map(|log2| (b, ulp_shift - log2));
    let windows = half_units(literal).map(|halves| (u128::from(halves), 1));
    let (is_long, mut narrowest) = (literal.digits >= LONG_DIGITS, f64::INFINITY);
    for (width, shift) in windows.chain(computed.into_iter().filter(|_| is_printed_double(literal))) {
        let shift = u32::try_from(shift).ok()?;
        let window = width as f64 / b as f64 * power_of_two(-i64::from(shift));
        let [h, k, r] = convergent((if is_long { CHANCE } else { 0.25 } / window).sqrt());
        let is_inside = r <= width.checked_mul(k)?.checked_shr(shift)?;
        let is_convincing = || {
            if is_long {
                window * (h as f64 + 1.0) * (k as f64 + 1.0) / value * tries as f64 <= CHANCE
            } else {
                2 * (k * (k - 1)).max(2) < b
            }
        };
        if is_inside && is_convincing() {
            if r == 0 {
                return Some(None);
            }
            // With so small a denominator, the decimal itself may be the simplest in an earlier window.
            if convergent((2.0 / narrowest).sqrt())[2] == 0 {
                return None;
            }
            let [h, k, width, b] = [h, k, width, b].map(|word| Int::from(word as i128));
            let numerator = h.negated_if(literal.mantissa.is_negative());
            let window = Fraction::new(width, &b << u64::from(shift));
            return Some(Some((Fraction::new(numerator, k), window)));
        }
        narrowest = narrowest.min(window);
    }
    Some(None)
}

/// Bounds the probability that a window this wide holds a fraction as short as `candidate`.
/// Near x, those with `p*q <= h` lie about `x/h` apart.
pub(crate) fn chance(candidate: &Fraction, window: &Fraction, value: &Fraction) -> WideFloat {
    let height = (candidate.numerator.abs() + &Int::ONE) * &(&candidate.denominator + &Int::ONE);
    window.to_float() * Fraction::from(height).to_float() / value.to_float()
}

/// Whether the square of a decimal is near a fraction whose chance is below `threshold`. It takes a few
/// divisions in floating point, so that a stream can afford it for every number.
#[inline]
pub(crate) fn may_be_square_root(literal: &Literal, threshold: f64) -> bool {
    let Some(mantissa) = literal.mantissa.small().filter(|_| literal.digits > 0) else {
        return literal.digits > 0;
    };
    let square = (mantissa as f64 * 10f64.powi(literal.exponent)).powi(2);
    // Twice a unit in the last place, or a few roundings of a double.
    let relative = (2.0 / (mantissa as f64).abs()).max(16.0 * f64::EPSILON);
    let (mut rest, mut numerators, mut denominators) = (square, (1.0, 0.0), (0.0, 1.0));
    while relative * numerators.0 * denominators.0 < threshold && rest.is_normal() {
        let quotient = (rest as u64) as f64;
        numerators = (quotient * numerators.0 + numerators.1, numerators.0);
        denominators = (quotient * denominators.0 + denominators.1, denominators.0);
        if (square * denominators.0 - numerators.0).abs() < relative * numerators.0 {
            return relative * numerators.0 * denominators.0 < threshold;
        }
        rest = 1.0 / (rest - quotient);
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn random_long_digits_pass_less_than_once_in_a_thousand() {
        let mut rng = fastrand::Rng::with_seed(5);
        let is_guessed = |round: &u32| {
            let digits = 10 + round % 10;
            let mantissa = rng.u64(10u64.pow(digits - 1)..10u64.pow(digits));
            simpler_fraction(&Literal::decimal(mantissa.into(), rng.i32(-12..8) - digits as i32, digits), 1)
                .is_some()
        };
        let guessed = (0..20_000).filter(is_guessed).count();
        assert!(guessed < 20, "{guessed}");
    }

    #[test]
    fn words_agree_with_the_search_at_any_length() {
        let (mut rng, mut guessed) = (fastrand::Rng::with_seed(7), 0);
        for round in 0..40_000 {
            let size = 10i64.pow(rng.u32(1..9));
            let denominator = if round % 4 == 0 {
                1 << rng.u32(..30)
            } else {
                rng.i64(1..size) * 10i64.pow(rng.u32(..3) * 5)
            };
            let exact = Fraction::new((rng.i64(-size..size) | 1).into(), denominator.into());
            let mut literal = Literal::rounded(&exact, rng.u32(FEWEST_DIGITS..=20));
            let slip = [0, 1, 10, 1000, 100_000][round % 5];
            literal.mantissa += &rng.i32(-slip..=slip).into();
            let tries = rng.usize(1..4);
            if let Some(found) = in_words(&literal, tries) {
                guessed += usize::from(found.is_some());
                assert_eq!(found, at_any_length(&literal, tries), "{literal}");
            }
        }
        assert!(guessed > 2000, "{guessed}");
    }

    #[test]
    fn rounded_fractions_are_found_though_the_last_digit_is_off() {
        let mut rng = fastrand::Rng::with_seed(6);
        for round in 0..2000 {
            let exact = Fraction::new(rng.i32(1..300).into(), (3 * rng.i32(1..100)).into()).reduced();
            let mut literal = Literal::rounded(&exact, 10 + round % 30);
            literal.mantissa += &rng.i32(-1..=1).into();
            assert_eq!(
                simpler_fraction(&literal, 1).map_or(literal.value(), |found| found.0),
                exact,
                "{literal}"
            );
        }
    }
}
