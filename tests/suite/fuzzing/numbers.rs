//! The operations on single numbers, against brute force and against doubles.

use exactify::{BigInt, BigRational, Certainty, Complex64, IdentifyOptions, RationalizeOptions};
use num_traits::{Signed, ToPrimitive};

use super::choices::Choices;
use super::naive::evaluate;
use super::{PATIENCE, answered, assert_reports};

fn power_of_ten(exponent: i32) -> BigRational {
    BigRational::from_integer(10.into()).pow(exponent)
}

/// No fraction under the bound is nearer, none within the error is simpler, and a guess is near the digits.
pub fn rationalize(bytes: &[u8]) {
    let mut choices = Choices(bytes);
    let (places, bound) = (choices.below(45), 1 + choices.below(255));
    let (error, unit) =
        (power_of_ten(-choices.below(6)) / BigInt::from(1 + choices.below(9)), power_of_ten(-places));
    let noise = choices.fraction() * power_of_ten(-choices.below(50));
    let digits = ((choices.fraction() * choices.fraction() + noise) / &unit).round();
    let (text, value) = (format!("{digits}e-{places}"), digits * &unit);
    let answer = |options: RationalizeOptions| {
        let result = exactify::rationalize(&*text, &options).unwrap();
        assert_reports(&result, &text);
        (result.number().unwrap(), result.certainty())
    };
    let miss = |denominator: i32| {
        let denominator = BigInt::from(denominator);
        ((&value * &denominator).round() / denominator - &value).abs()
    };
    let options = RationalizeOptions::default().with_explain(choices.one_in(8));

    let (nearest, _) = answer(options.clone().with_max_denominator(bound));
    assert!(*nearest.denom() <= bound.into(), "{text} {bound}");
    assert_eq!(Some((nearest - &value).abs()), (1..=bound).map(miss).min(), "{text} {bound}");

    let (simplest, _) = answer(options.clone().with_absolute_error(error.clone()));
    assert!((&simplest - &value).abs() <= error, "{text} {error}");
    assert!(
        (1..simplest.denom().to_i32().unwrap().min(200)).all(|smaller| miss(smaller) > error),
        "{text} {error}"
    );

    let (guess, certainty) = answer(options);
    let widest = (unit * BigInt::from(2)).max(value.abs() * power_of_ten(-12));
    assert!(
        (&guess - &value).abs() <= widest && (certainty == Certainty::Exact) == (guess == value),
        "{text}"
    );
}

/// A form that is claimed has the value that was given, and is a root of its minimal polynomial.
pub fn identify(bytes: &[u8]) {
    let mut choices = Choices(bytes);
    let mut options = IdentifyOptions::default().with_explain(choices.one_in(8)).with_timeout(PATIENCE);
    options.degree = choices.pick([None, Some(1), Some(2), Some(4), Some(8)]);
    let mut number = || choices.fraction().to_f64().unwrap();
    let [a, b, c] = [number(), number(), number()];
    let root = Complex64::from(c).powf(choices.pick([1.0, 0.5, 0.5, 1.0 / 3.0, 0.25, std::f64::consts::E]));
    let scale = choices.pick([1.0, 1.0, 1.0, std::f64::consts::PI, 1e-9, 1e7]);
    let value = (choices.pick([0.0, a]) + choices.pick([1.0, b]) * root) * scale;
    let places = choices.below(19) as usize;
    let text = format!("{:.places$e} + {:.places$e}j", value.re, value.im).replace("+ -", "- ");
    let Some(result) = answered(exactify::identify(&*text, &options), &text) else { return };
    assert_reports(&result, &text);
    let Some(exact) = &result.numbers()[0].exact else { return };
    let (claimed, size) = evaluate(exact, result.generators());
    let allowed = value.norm() * 4.0 * 0.1f64.powi(places as i32) + size * 1e-12;
    assert!((claimed - value).norm() <= allowed, "{text}: {exact}");
    if let Some(minimal) = &result.numbers()[0].minimal_polynomial {
        let terms = minimal.terms().map(|(power, factor)| claimed.powu(power[0]) * factor.to_f64().unwrap());
        let (sum, scale) = (terms.collect::<Vec<_>>(), size.max(claimed.norm()) / claimed.norm().max(1e-300));
        let bound = 1e-12 * scale * sum.iter().map(|term| term.norm()).sum::<f64>();
        assert!(sum.iter().sum::<Complex64>().norm() <= bound, "{text}: {minimal}");
        assert!(minimal.degree() <= options.degree.unwrap_or(32).max(2).into(), "{text}: {minimal}");
    }
}
