//! Constants and functions of analysis, to any precision.

use std::f64::consts::LN_2;

use num_complex::Complex64;

use crate::budget::{Budget, Stopped};
use crate::number::{Ball, Fraction, Int, WideFloat};

/// A series rounds each of its terms, which these bits absorb.
const GUARD_BITS: u64 = 48;

/// `a_0 - a_1 + a_2 - ...`, where `a_k = 1/denominator(k)` are the moments of a positive measure.
/// Weights from a Chebyshev polynomial make each term worth 2.54 bits (Cohen, Rodriguez Villegas and Zagier).
fn alternating(denominator: impl Fn(u64) -> Int, bits: u64, budget: &Budget) -> Result<Ball, Stopped> {
    let count = (bits + GUARD_BITS) * 2 / 5;
    let work = (bits / 16 + 50) * (denominator(count).bits() / 64 + 1);
    let (mut total, mut before) = (Int::ONE, Int::from(3));
    for _ in 0..count {
        budget.spend(work as usize)?;
        (total, before) = (&total * &6.into() - &before, total);
    }
    let (mut step, mut weight, mut sum) = (Int::from(-1), -&total, Int::ZERO);
    for k in 0..count {
        budget.spend(2 * work as usize)?;
        weight = &step - &weight;
        sum += &(&weight / &denominator(k));
        step = -&(&(&step * &(2 * (count + k) * (count - k)).into()) / &((2 * k + 1) * (k + 1)).into());
    }
    Ok(Ball::of_fraction(&Fraction::new(sum, total), bits).blurred(bits))
}

pub(super) fn pi(bits: u64, budget: &Budget) -> Result<Ball, Stopped> {
    Ok(alternating(|k| (2 * k + 1).into(), bits, budget)?.shifted(2))
}

pub(super) fn catalan(bits: u64, budget: &Budget) -> Result<Ball, Stopped> {
    alternating(|k| Int::from(2 * k + 1).pow(2), bits, budget)
}

/// From the same sum with alternating signs, which is `1 - 2^(1 - point)` of it.
pub(super) fn zeta(point: u32, bits: u64, budget: &Budget) -> Result<Ball, Stopped> {
    let power = &Int::ONE << u64::from(point - 1);
    let scale = Ball::of_fraction(&Fraction::new(power.clone(), power - &Int::ONE), bits);
    Ok(&alternating(|k| Int::from(k + 1).pow(point), bits, budget)? * &scale)
}

/// The mean of the harmonic numbers under the weights `(n^k/k!)^2` is `γ + log n`, within `4*exp(-4n)`
/// (Brent and McMillan).
pub(super) fn euler_gamma(bits: u64, budget: &Budget) -> Result<Ball, Stopped> {
    let precision = bits + GUARD_BITS;
    let n = Int::from((precision as f64 * LN_2 / 4.0) as u64 + 1);
    let (square, mut weight, mut weighted) = (n.pow(2), &Int::ONE << precision, Int::ZERO);
    let (mut above, mut below) = (Int::ZERO, Int::ZERO);
    for k in (1u64..).map(Int::from) {
        if weight.is_zero() {
            break;
        }
        budget.spend(precision as usize / 4)?;
        (above, below) = (above + &weighted, below + &weight);
        weight = &(&weight * &square) / &k.pow(2);
        weighted = &(&(&weighted * &square) / &k + &weight) / &k;
    }
    let logarithm = log(&n.into(), precision, budget)?.expect("it is not zero");
    Ok((&Ball::of_fraction(&Fraction::new(above, below), precision) - &logarithm).blurred(bits))
}

/// Scaling and squaring, with Taylor's series. The caller bounds the size of `point`.
pub(crate) fn exp(point: &Ball, bits: u64, budget: &Budget) -> Result<Ball, Stopped> {
    let size = if point.greatest().exceeds(WideFloat::ONE) { point.greatest().log2() as u64 } else { 0 };
    let halvings = size + 2 + bits.isqrt() / 2;
    let precision = bits + halvings + 16;
    let (scaled, last) =
        (point.blurred(precision).shifted(-(halvings as i64)), WideFloat::ONE.shifted(-(precision as i64)));
    let mut term = Ball::from(Int::ONE).blurred(precision);
    let mut sum = term.clone();
    for k in 1u64.. {
        budget.spend(Ball::work(precision) / 2)?;
        term = &(&term * &scaled) * &Ball::of_fraction(&Fraction::new(Int::ONE, k.into()), precision);
        sum = &sum + &term;
        if !term.greatest().exceeds(last) {
            break;
        }
    }
    // The terms at least halve, so the rest is less than the last.
    let squared = |power: Ball, _| budget.spend(Ball::work(precision) / 2).map(|()| &power * &power);
    (0..halvings).try_fold(sum.widened(last), squared)
}

/// The principal logarithm, to `bits` bits after the point. `None` if the ball is near zero.
/// With a rough logarithm `r`, `point/exp(r)` is nearly 1, where a few terms of the series are enough.
pub(crate) fn log(point: &Ball, bits: u64, budget: &Budget) -> Result<Option<Ball>, Stopped> {
    /// The series has about this many terms, so the rough logarithm needs only `bits / TERMS` bits.
    const TERMS: u64 = 8;
    let float = point.to_float();
    let rough = match bits / TERMS {
        _ if point.may_be_zero() => None,
        ..40 => {
            let angle = float.shifted(-float.exponent()).to_complex().arg();
            Some(Ball::point(Complex64::new(float.log2() * LN_2, angle).into()))
        }
        fewer => log(point, fewer, budget)?.map(|own| own.center()),
    };
    let Some(mut sum) = rough else { return Ok(None) };
    let step = &(point * &exp(&-&sum, bits, budget)?) - &Int::ONE.into();
    let (mut power, last) = (step.clone(), step.radius().larger(WideFloat::ONE.shifted(-(bits as i64))));
    if step.greatest().magnitude() > 0.25 {
        return Ok(None);
    }
    for k in 1i64.. {
        budget.spend(Ball::work(bits))?;
        sum = &sum + &(&power * &Ball::of_fraction(&Fraction::new(Int::ONE, k.into()), bits));
        power = -&(&power * &step);
        if !power.greatest().exceeds(last) {
            break;
        }
    }
    Ok(Some(sum.widened(last.shifted(1))))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The constant at 200 bits, as 50 digits. Its ball must hold the value at 700.
    fn digits(constant: impl Fn(u64, &Budget) -> Result<Ball, Stopped>) -> String {
        let [coarse, fine] = [200, 700].map(|bits| constant(bits, &Budget::unlimited()).unwrap());
        assert!(coarse.overlaps(&fine) && coarse.accuracy() > 190.0 && fine.accuracy() > 690.0);
        coarse.to_decimals(50)[0].to_string()
    }

    #[test]
    fn the_constants_have_their_known_digits() {
        let of = |whole: i32| Ball::from(Int::from(whole));
        assert_eq!(digits(pi), "3.1415926535897932384626433832795028841971693993751");
        assert_eq!(digits(catalan), "0.91596559417721901505460351493238411077414937428167");
        assert_eq!(digits(euler_gamma), "0.57721566490153286060651209008240243104215933593992");
        assert_eq!(
            digits(|bits, budget| zeta(3, bits, budget)),
            "1.2020569031595942853997381615114499907649862923405"
        );
        assert_eq!(
            digits(|bits, budget| exp(&of(5), bits, budget)),
            "148.41315910257660342111558004055227962348766759388"
        );
        assert_eq!(
            digits(|bits, budget| Ok(log(&of(2), bits, budget)?.unwrap())),
            "0.69314718055994530941723212145817656807550013436026"
        );
    }
}
