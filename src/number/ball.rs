//! Complex numbers of any precision, each with a proved bound on its error.
//!
//! A result contains the true value whenever its operands do. There is no setting for the precision:
//! a ball keeps the bits that its radius leaves meaningful, and an exact one keeps all.

use std::f64::consts::LOG10_2;
use std::ops::{Add, Mul, Neg, Sub};

use super::continued::best::simplest;
use super::{Fraction, Int, Literal, WideFloat};

/// Bits kept below the radius, so that a million roundings do not double the radius.
const GUARD_BITS: i64 = 24;
/// Radii are computed in floating point. This covers a few thousand roundings of 2^-53.
const SAFETY: f64 = 1.0 + 1e-12;
/// A fraction is worth an exact test if one as simple falls in the ball less than once in 2^20 times.
const CHANCE_BITS: i64 = 20;

/// The disc of `radius` around `(real + imaginary * i) * 2^exponent`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ball {
    real: Int,
    imaginary: Int,
    exponent: i64,
    radius: WideFloat,
}

fn power_of_two(exponent: i64) -> WideFloat {
    WideFloat::ONE.shifted(exponent)
}

fn rounded_up(bound: WideFloat) -> WideFloat {
    bound * SAFETY.into()
}

impl Ball {
    pub(crate) fn gaussian(real: Int, imaginary: Int) -> Self {
        Self { real, imaginary, ..Self::default() }
    }

    /// The exact ball at `value`, rounded down to 52 bits after the leading bit of its larger part.
    pub(crate) fn point(value: WideFloat) -> Self {
        let (real, imaginary, exponent) = value.to_integers();
        Self { real, imaginary, exponent, radius: WideFloat::ZERO }
    }

    /// `value` to at least `bits` bits, and exact if its denominator is 1.
    pub(crate) fn of_fraction(value: &Fraction, bits: u64) -> Self {
        if value.denominator.is_one() || value.is_zero() {
            return value.numerator.clone().into();
        }
        let shift = (bits + value.denominator.bits() + 1).saturating_sub(value.numerator.bits());
        let (real, exponent) = (&(&value.numerator << shift) / &value.denominator, -(shift as i64));
        Self { real, imaginary: Int::ZERO, exponent, radius: power_of_two(exponent) }
    }

    /// The principal square root, to `bits` bits.
    pub(crate) fn square_root(radicand: &Int, bits: u64) -> Self {
        let (real, exponent) = ((&radicand.abs() << (2 * bits)).floor_sqrt(), -(bits as i64));
        let root = Self { real, imaginary: Int::ZERO, exponent, radius: power_of_two(exponent) };
        if radicand.is_negative() { root.times_i() } else { root }
    }

    /// The principal root to about `bits` bits, of a ball that holds neither zero nor any negative number.
    pub(crate) fn root(&self, index: u32, bits: u64) -> Option<Self> {
        let float = self.to_float();
        let angle = float.shifted(-float.exponent()).to_complex().arg();
        let mut root =
            Self::point(WideFloat::polar(float.log2() / f64::from(index), angle / f64::from(index)));
        // Newton's step doubles the bits. Some root lies within `index` times the length of the step.
        for round in 0.. {
            let precision = (32 << round).min(bits + 16);
            let blurred = root.blurred(2 * precision);
            let slope = blurred.pow(index - 1);
            let step = &(&(&slope * &blurred) - self) * &slope.scaled(&index.into()).reciprocal(precision)?;
            if 16 << round > bits {
                return Some(blurred.widened(step.greatest() * f64::from(index).into()));
            }
            root = (&root - &step.center()).blurred(2 * precision).center();
        }
        None
    }

    pub(crate) fn radius(&self) -> WideFloat {
        self.radius
    }

    pub(crate) fn to_float(&self) -> WideFloat {
        WideFloat::complex(&self.real, &self.imaginary).shifted(self.exponent)
    }

    /// The center as the sum of two floats, to 2^-102 of its modulus.
    pub(crate) fn to_floats(&self) -> [WideFloat; 2] {
        let high = Self::point(self.to_float());
        [high.to_float(), (&self.center() - &high).to_float()]
    }

    /// No point of the ball has a greater modulus.
    pub(crate) fn greatest(&self) -> WideFloat {
        rounded_up(self.to_float().abs() + self.radius)
    }

    /// No point of the ball has a smaller modulus.
    pub(crate) fn least(&self) -> WideFloat {
        let gap = self.to_float().abs() / SAFETY.into() - self.radius;
        if gap.is_negative() { WideFloat::ZERO } else { gap / SAFETY.into() }
    }

    pub(crate) fn may_be_zero(&self) -> bool {
        self.least().is_zero()
    }

    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        (self - other).may_be_zero()
    }

    /// How many leading bits are certain: infinitely many in an exact ball.
    pub(crate) fn accuracy(&self) -> f64 {
        if self.radius.is_zero() { f64::INFINITY } else { self.to_float().log2() - self.radius.log2() }
    }

    pub(crate) fn center(&self) -> Self {
        Self { radius: WideFloat::ZERO, ..self.clone() }
    }

    /// The exact ball at the multiple of `2^unit` that is nearest to the center.
    pub(crate) fn rounded_to(&self, unit: i64) -> Self {
        let [real, imaginary] = self.in_units(unit - 1).map(|halves| (halves + &Int::ONE).shifted(-1));
        Self { real, imaginary, exponent: unit, radius: WideFloat::ZERO }
    }

    /// An exact ball that differs from the center in the last bit of each part.
    pub(crate) fn nudged(&self) -> Self {
        Self { real: &self.real + &Int::ONE, imaginary: &self.imaginary + &Int::ONE, ..self.center() }
    }

    pub(crate) fn widened(&self, more: WideFloat) -> Self {
        Self { radius: rounded_up(self.radius + more), ..self.clone() }.trimmed()
    }

    /// Widened by a relative error of `2^-bits`, which sets the working precision of later arithmetic.
    pub(crate) fn blurred(&self, bits: u64) -> Self {
        self.widened(self.to_float().abs().shifted(-(bits as i64)))
    }

    pub(crate) fn has_real_center(&self) -> bool {
        self.imaginary.is_zero()
    }

    pub(crate) fn real_part(&self) -> Self {
        Self { imaginary: Int::ZERO, ..self.clone() }
    }

    pub(crate) fn imaginary_part(&self) -> Self {
        Self { real: self.imaginary.clone(), imaginary: Int::ZERO, ..*self }
    }

    pub(crate) fn conjugate(&self) -> Self {
        Self { real: self.real.clone(), imaginary: -&self.imaginary, ..*self }
    }

    pub(crate) fn times_i(&self) -> Self {
        Self { real: -&self.imaginary, imaginary: self.real.clone(), ..*self }
    }

    /// `self * 2^shift`.
    pub(crate) fn shifted(&self, shift: i64) -> Self {
        Self { exponent: self.exponent + shift, radius: self.radius.shifted(shift), ..self.clone() }
    }

    pub(crate) fn scaled(&self, factor: &Int) -> Self {
        let radius = rounded_up(self.radius * WideFloat::from(factor).abs());
        Self { real: &self.real * factor, imaginary: &self.imaginary * factor, radius, ..*self }.trimmed()
    }

    pub(crate) fn pow(&self, exponent: u32) -> Self {
        match exponent {
            0 => Int::ONE.into(),
            1 => self.clone(),
            _ if exponent.is_multiple_of(2) => (self * self).pow(exponent / 2),
            _ => self * &self.pow(exponent - 1),
        }
    }

    /// To at most `bits` bits. `None` if the ball may hold zero.
    pub(crate) fn reciprocal(&self, bits: u64) -> Option<Self> {
        let least = self.least();
        if least.is_zero() {
            return None;
        }
        let norm = &self.real * &self.real + &(&self.imaginary * &self.imaginary);
        let shift = self.accuracy().min(bits as f64) as u64 + GUARD_BITS as u64 + norm.bits().div_ceil(2);
        let exponent = -self.exponent - shift as i64;
        let radius = rounded_up(self.radius / (least * least) + power_of_two(exponent + 1));
        let [real, imaginary] = [&self.real, &self.imaginary].map(|part| &(part << shift) / &norm);
        Some(Self { real, imaginary: -&imaginary, exponent, radius }.trimmed())
    }

    /// The parts of the center in units of `2^unit`, rounded down.
    pub(crate) fn in_units(&self, unit: i64) -> [Int; 2] {
        [&self.real, &self.imaginary].map(|part| part.shifted(self.exponent - unit))
    }

    /// The parts of the center, not reduced.
    pub(crate) fn to_fractions(&self) -> [Fraction; 2] {
        [&self.real, &self.imaginary].map(|part| Fraction::dyadic(part, self.exponent))
    }

    /// The parts of the center, each to `digits` digits or to as many as are certain.
    /// A part that may be zero is 0.
    pub(crate) fn to_decimals(&self, digits: u32) -> [Literal; 2] {
        [self.real_part(), self.imaginary_part()].map(|part| match part.may_be_zero() {
            true => Literal::default(),
            false => {
                let certain = (part.accuracy() * LOG10_2).clamp(1.0, digits.into());
                Literal::rounded(&part.to_fractions()[0], certain as u32)
            }
        })
    }

    /// The integer in the ball, if there is one and the radius is too small for a coincidence.
    pub(crate) fn only_integer(&self) -> Option<Int> {
        let nearest = self.rounded_to(0).real;
        let is_small = !self.radius.exceeds(power_of_two(-CHANCE_BITS));
        (is_small && self.overlaps(&nearest.clone().into())).then_some(nearest)
    }

    /// Numerators over one denominator, if each ball holds a fraction that is too simple for chance.
    pub(crate) fn to_rationals(balls: &[Self]) -> Option<(Vec<Int>, Int)> {
        let (mut common, mut fractions) = (Int::ONE, Vec::with_capacity(balls.len()));
        for ball in balls {
            // The numbers share most of their denominator, so each leaves less for the next to find.
            let scaled = ball.scaled(&common);
            if !scaled.imaginary_part().may_be_zero() {
                return None;
            }
            let [value, _] = scaled.to_fractions();
            let [error, _] = Self::point(scaled.radius.shifted(1)).to_fractions();
            let Fraction { numerator, denominator } = simplest(&value, &error);
            if (WideFloat::from(&denominator).pow(2) * scaled.radius).exceeds(power_of_two(-CHANCE_BITS)) {
                return None;
            }
            common = common * &denominator;
            fractions.push((numerator, common.clone()));
        }
        Some((fractions.into_iter().map(|(numerator, own)| numerator * &(&common / &own)).collect(), common))
    }

    /// The precision at which a true value shows the error of a `digits`-digit approximation to 64 bits.
    pub(crate) fn bits_beyond(digits: u32) -> u64 {
        (f64::from(digits) / LOG10_2) as u64 + 64
    }

    /// The cost of a product and a sum of balls of `bits` bits, in word multiplications.
    pub(crate) fn work(bits: u64) -> usize {
        1000 + 4 * (bits as usize / 64).pow(2)
    }

    /// The exponent of the last bit worth keeping in a ball of this radius.
    fn least_unit(radius: WideFloat) -> i64 {
        if radius.is_zero() { i64::MIN } else { radius.exponent() - GUARD_BITS }
    }

    /// Without the bits of the center that lie far below the radius.
    fn trimmed(self) -> Self {
        let exponent = Self::least_unit(self.radius);
        if exponent <= self.exponent {
            return self;
        }
        let [real, imaginary] = self.in_units(exponent);
        Self { real, imaginary, exponent, radius: rounded_up(self.radius + power_of_two(exponent + 1)) }
    }

    /// A sum or a difference, with both centers aligned to the last bit worth keeping.
    fn combined(&self, other: &Self, combine: impl Fn(&Int, &Int) -> Int) -> Self {
        let (mut radius, finest) = (self.radius + other.radius, self.exponent.min(other.exponent));
        let exponent = finest.max(Self::least_unit(radius));
        if exponent > finest {
            radius = radius + power_of_two(exponent + 2);
        }
        let [aligned_self, aligned_other] =
            [self, other].map(|ball| (ball.exponent != exponent).then(|| ball.in_units(exponent)));
        let [a, b] = aligned_self.as_ref().map_or([&self.real, &self.imaginary], <[Int; 2]>::each_ref);
        let [c, d] = aligned_other.as_ref().map_or([&other.real, &other.imaginary], <[Int; 2]>::each_ref);
        Self { real: combine(a, c), imaginary: combine(b, d), exponent, radius: rounded_up(radius) }
    }
}

impl From<Int> for Ball {
    fn from(value: Int) -> Self {
        Self::gaussian(value, Int::ZERO)
    }
}

impl Add for &Ball {
    type Output = Ball;

    fn add(self, other: &Ball) -> Ball {
        self.combined(other, |a, b| a + b)
    }
}

impl Sub for &Ball {
    type Output = Ball;

    fn sub(self, other: &Ball) -> Ball {
        self.combined(other, |a, b| a - b)
    }
}

impl Neg for &Ball {
    type Output = Ball;

    fn neg(self) -> Ball {
        Ball { real: -&self.real, imaginary: -&self.imaginary, ..*self }
    }
}

impl Mul for &Ball {
    type Output = Ball;

    fn mul(self, other: &Ball) -> Ball {
        let (a, b, c, d) = (&self.real, &self.imaginary, &other.real, &other.imaginary);
        let (real, imaginary) = match (b.is_zero(), d.is_zero()) {
            (true, true) => (a * c, Int::ZERO),
            (true, false) => (a * c, a * d),
            (false, true) => (a * c, b * c),
            (false, false) => (a * c - &(b * d), a * d + &(b * c)),
        };
        let radius =
            self.radius * (other.to_float().abs() + other.radius) + other.radius * self.to_float().abs();
        Ball { real, imaginary, exponent: self.exponent + other.exponent, radius: rounded_up(radius) }
            .trimmed()
    }
}

impl std::iter::Sum for Ball {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.reduce(|sum, term| &sum + &term).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::random_int;

    type Exact = [Fraction; 2];

    fn holds(ball: &Ball, [real, imaginary]: &Exact) -> bool {
        let [a, b] = ball.to_fractions();
        let gap = (&a - real).to_float() + (&b - imaginary).to_float() * WideFloat::I;
        !gap.exceeds(ball.radius)
    }

    #[test]
    fn a_chain_of_operations_holds_the_exact_value_and_loses_few_bits() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let bits = rng.u64(40..300);
            let mut number = || {
                let exact: Exact = [0; 2].map(|_| {
                    let sizes = [rng.u64(1..90), rng.u64(1..90)];
                    Fraction::new(random_int(&mut rng, sizes[0]), random_int(&mut rng, sizes[1]))
                });
                let [real, imaginary] = exact.each_ref().map(|part| Ball::of_fraction(part, bits));
                (&real + &imaginary.times_i(), exact)
            };
            let [(x, [a, b]), (y, [c, d]), (z, [e, f])] = [number(), number(), number()];
            let (ball, [a, b]) =
                (&(&x * &y) - &z, [&(&(&a * &c) - &(&b * &d)) - &e, &(&(&a * &d) + &(&b * &c)) - &f]);
            let scale = (&(&a * &a) + &(&b * &b)).reciprocal();
            let reciprocal = ball.reciprocal(bits).unwrap();
            assert!(holds(&reciprocal, &[&a * &scale, &(&Fraction::ZERO - &b) * &scale]));
            assert!(holds(&ball, &[a, b]) && reciprocal.accuracy() > bits as f64 - 16.0);
        }
    }

    #[test]
    fn fractions_come_back_only_from_enough_bits() {
        let balls = |bits| {
            [(22, 7), (-5, 21), (0, 1)]
                .map(|(p, q)| Ball::of_fraction(&Fraction::new(p.into(), q.into()), bits))
        };
        assert_eq!(
            Ball::to_rationals(&balls(40)),
            Some((vec![66.into(), (-5).into(), Int::ZERO], 21.into()))
        );
        assert_eq!(Ball::to_rationals(&balls(12)), None);
        assert_eq!(Ball::to_rationals(&[Ball::square_root(&2.into(), 200)]), None);
        assert_eq!(Ball::to_rationals(&[Ball::square_root(&(-4).into(), 200)]), None);
    }
}
