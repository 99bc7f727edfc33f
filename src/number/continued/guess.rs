//! What a decimal probably stands for, when no bound or error is given.

use super::best::{Radius, simplest};
use crate::number::{Fraction, Int, Literal, WideFloat};

/// Shorter decimals are taken as typed: `0.14` is not 1/7.
pub(crate) const FEWEST_DIGITS: u32 = 3;
/// From here on there are digits enough to ask for strong evidence.
pub(crate) const LONG_DIGITS: u32 = 10;
/// What is allowed for each of the four windows, so that random digits pass less than once in a thousand.
const CHANCE: f64 = 1.0 / 4000.0;
/// A computed double is often 16 ulps off, and after a solver up to a thousand.
const DOUBLE_ULPS_LOG2: [i64; 2] = [4, 10];

/// NumPy's `savetxt` prints 19 digits, and C's `%.20g` one more.
pub(crate) fn is_printed_double(literal: &Literal) -> bool {
    (15..=20).contains(&literal.digits) && !literal.is_zero()
}

/// How far from its value a decimal may be: half a unit in its last place if it was rounded,
/// one more if its last digit is off, and some ulps if it was computed as a double.
pub(crate) fn windows(literal: &Literal) -> impl Iterator<Item = Fraction> {
    let halves =
        |halves: i32| Some(Literal::decimal((5 * halves).into(), literal.precision()?.place - 1, 0).value());
    let ulps = |log2: i64| {
        let exponent = literal.value().to_float().log2().floor() as i64 - 52 + log2;
        Fraction::new(Int::ONE.shifted(exponent.max(0)), Int::ONE.shifted((-exponent).max(0)))
    };
    let computed = DOUBLE_ULPS_LOG2.into_iter().filter(|_| is_printed_double(literal)).map(ulps);
    [1, 3]
        .into_iter()
        .take(if literal.digits < LONG_DIGITS { 1 } else { 2 })
        .filter_map(halves)
        .chain(computed)
}

/// A far simpler fraction that `literal` may stand for, and the window that it lies in.
///
/// `tries` is the number of decimals among which one lucky match would be taken for a discovery.
pub(crate) fn simpler_fraction(literal: &Literal, tries: usize) -> Option<(Fraction, Fraction)> {
    if literal.digits < FEWEST_DIGITS {
        return None;
    }
    let value = literal.value();
    let is_convincing = |candidate: &Fraction, window: &Fraction| match literal.digits {
        // The paper's bound turned round: the window is below 1/(4q(q-1)).
        ..LONG_DIGITS => *window < Radius::Paper.at(&candidate.denominator.clone().max(2.into())),
        _ => chance(candidate, window, &value).magnitude() * tries as f64 <= CHANCE,
    };
    // A narrower window holds no simpler fraction, so the widest rules out most others without a search.
    let (windows, mut wider) = (windows(literal).collect::<Vec<_>>(), None::<(Fraction, &Fraction)>);
    windows.iter().rfind(|window| {
        let is_ruled_out =
            wider.as_ref().is_some_and(|(simple, own)| window <= own && !is_convincing(simple, window));
        !is_ruled_out && is_convincing(&wider.insert((simplest(&value, window), window)).0, window)
    })?;
    let candidates = windows.into_iter().map(|window| (simplest(&value, &window), window));
    candidates
        .take_while(|(candidate, _)| *candidate != value)
        .find(|(candidate, window)| is_convincing(candidate, window))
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
