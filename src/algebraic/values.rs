//! The value of an exact number, in a ball, and which root of a polynomial it is.

use std::sync::Arc;

use super::series;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::exact;
use crate::limits;
use crate::number::{Ball, Expression, Int, IsolatedRoot, Transcendental};
use crate::numeric::discs::{self, PLAIN_BITS};
use crate::poly::univariate::{Univariate, primitive};
use crate::poly::{Polynomial, SizeBound, balls};

/// A number whose terms cancel in more bits than these is given up on: it may be exactly zero.
const MOST_CANCELLED_BITS: u64 = 1 << 16;

/// A ball, and whether the number in it is known to be real.
type Enclosure = (Ball, bool);

impl IsolatedRoot {
    pub(crate) fn to_ball(&self, bits: u64, budget: &Budget) -> Result<Ball> {
        Ok(discs::sharpen(&balls::exact(&self.minimal), std::slice::from_ref(self.disc()), bits, budget)?
            .remove(0))
    }
}

impl Expression {
    /// The value of a polynomial that has no variable.
    pub(crate) fn of_constant(constant: &Polynomial) -> Self {
        let (layout, first) = (constant.primitive.layout, constant.unknowns().len());
        let term = |(monomial, value)| {
            let powers = layout
                .powers(monomial)
                .map(|(at, power)| (constant.values()[at - first].clone(), power.into()));
            Self::Product(powers.chain([(Self::Rational(value), 1)]).collect())
        };
        Self::Sum(constant.fractions().map(term).collect())
    }

    /// Accurate to `bits` bits.
    pub(crate) fn to_ball(&self, bits: u64, budget: &Budget) -> Result<Ball> {
        let mut precision = bits + 32;
        while precision < 4 * bits + MOST_CANCELLED_BITS {
            match Encloser::new(precision, budget).enclosure(self)? {
                Some((ball, _)) if ball.accuracy() >= bits as f64 => return Ok(ball),
                _ => precision *= 2,
            }
        }
        let error = Error::input("the terms of this number cancel, so that its sign cannot be told");
        Err(error.help("simplify it, or write it as a decimal"))
    }
}

/// Evaluates numbers at one working precision, and each transcendental one only once.
pub(crate) struct Encloser<'a> {
    bits: u64,
    known: Vec<(Arc<Transcendental>, Ball)>,
    budget: &'a Budget<'a>,
}

impl<'a> Encloser<'a> {
    pub(crate) fn new(bits: u64, budget: &'a Budget) -> Self {
        Self { bits, known: Vec::new(), budget }
    }

    /// `None` unless `number` is seen to be real.
    pub(crate) fn real(&mut self, number: &Expression) -> Result<Option<Ball>> {
        Ok(self.enclosure(number)?.filter(|own| own.1).map(|own| own.0.real_part()))
    }

    /// `None` if it takes more bits to keep a divisor from zero, or a radicand from the negative numbers.
    fn enclosure(&mut self, number: &Expression) -> Result<Option<Enclosure>> {
        let Self { bits, budget, .. } = *self;
        budget.spend(4 * Ball::work(bits))?;
        let (mut value, mut is_real) = (Ball::default(), true);
        match number {
            Expression::Rational(own) => value = Ball::of_fraction(own, bits),
            Expression::Root(root) => {
                (value, is_real) = (root.to_ball(bits, budget)?, root.disc().has_real_center())
            }
            Expression::Transcendental(own) => return Ok(self.transcendental(own)?.map(|own| (own, true))),
            Expression::Radical(radicand, index) => {
                return self.enclosure(radicand)?.map_or(Ok(None), |own| principal_root(own, *index, bits));
            }
            Expression::Sum(terms) => {
                for term in terms {
                    let Some(term) = self.enclosure(term)? else { return Ok(None) };
                    (value, is_real) = (&value + &term.0, is_real && term.1);
                }
            }
            Expression::Product(factors) => {
                value = Int::ONE.into();
                for (base, exponent) in factors {
                    let Some(base) = self.enclosure(base)? else { return Ok(None) };
                    let Some(power) = power(&base.0, *exponent, bits)? else { return Ok(None) };
                    (value, is_real) = (&value * &power, is_real && base.1);
                }
            }
        }
        is_real |= value.radius().is_zero() && value.has_real_center();
        Ok(Some((value, is_real)))
    }

    fn transcendental(&mut self, number: &Arc<Transcendental>) -> Result<Option<Ball>> {
        if let Some((_, value)) = self.known.iter().find(|known| known.0 == *number) {
            return Ok(Some(value.clone()));
        }
        let Self { bits, budget, .. } = *self;
        let value = match &**number {
            Transcendental::Pi => Some(series::pi(bits, budget)?),
            Transcendental::EulerGamma => Some(series::euler_gamma(bits, budget)?),
            Transcendental::Catalan => Some(series::catalan(bits, budget)?),
            Transcendental::Zeta(point) => Some(series::zeta(*point, bits, budget)?),
            Transcendental::Exp(own) => match self.real(own)? {
                Some(own) if own.greatest().magnitude() > limits::DIGITS as f64 => {
                    return Err(SizeBound::digits_error());
                }
                own => own.map(|own| series::exp(&own, bits, budget)).transpose()?,
            },
            Transcendental::Log(own) => {
                let positive = self.real(own)?.filter(|own| !own.to_float().is_negative());
                positive.map_or(Ok(None), |own| series::log(&own, bits, budget))?
            }
            Transcendental::Arctan(own) => {
                let point = self.real(own)?.map(|own| &own.times_i() + &Int::ONE.into());
                point.map_or(Ok(None), |own| series::log(&own, bits, budget))?.map(|own| own.imaginary_part())
            }
            Transcendental::Named(_, value, error) => {
                self.real(value)?.map(|own| own.widened(error.to_float()))
            }
        };
        self.known.extend(value.clone().map(|value| (number.clone(), value)));
        Ok(value)
    }
}

fn power(base: &Ball, exponent: i64, bits: u64) -> Result<Option<Ball>> {
    if base.greatest().is_zero() {
        return if exponent < 0 {
            Err(Error::input("division by zero"))
        } else {
            Ok(Some(base.pow(exponent as u32)))
        };
    }
    if (base.greatest().log10() * exponent as f64).abs() > limits::DIGITS as f64 {
        return Err(SizeBound::digits_error());
    }
    let base = if exponent < 0 { base.reciprocal(bits) } else { Some(base.clone()) };
    Ok(base.map(|base| base.pow(exponent.unsigned_abs() as u32)))
}

/// `None` if the ball is too wide to tell the branch.
fn principal_root((radicand, is_real): Enclosure, index: u32, bits: u64) -> Result<Option<Enclosure>> {
    let is_left = radicand.to_float().real().is_negative();
    let is_on_axis = radicand.imaginary_part().may_be_zero();
    Ok(match radicand {
        _ if radicand.greatest().is_zero() => Some((radicand, true)),
        _ if radicand.may_be_zero() || is_left && is_on_axis && !is_real => None,
        _ if is_left && is_real && index % 2 == 1 => {
            let error = Error::input(
                "this root of a negative number is real to some programs, and complex to others",
            );
            return Err(error
                .help("write the sign outside the root, or write the complex root with the imaginary unit"));
        }
        _ if is_left && is_real => match principal_root((-&radicand, true), 2, bits)? {
            Some((size, _)) if index > 2 => principal_root((size.times_i(), false), index / 2, bits)?,
            size => size.map(|(size, _)| (size.times_i(), false)),
        },
        _ if radicand.radius().is_zero() && radicand.overlaps(&Int::ONE.into()) => {
            Some((Int::ONE.into(), true))
        }
        _ => radicand.root(index, bits).map(|root| (root, is_real)),
    })
}

/// Of several numbers, exactly one is zero: its index. `values` encloses them to any number of bits.
pub(super) fn vanishing(values: impl Fn(u64) -> Result<Vec<Ball>>, budget: &Budget) -> Result<usize> {
    let mut bits = PLAIN_BITS;
    loop {
        budget.spend(Ball::work(bits))?;
        let mut zeros = values(bits)?.into_iter().enumerate().filter(|(_, value)| value.may_be_zero());
        match (zeros.next().expect("one is zero"), zeros.next()) {
            ((only, _), None) => return Ok(only),
            _ => bits *= 2,
        }
    }
}

/// The distinct irreducible factors of a polynomial that is not constant.
pub(super) fn irreducible_parts(poly: &[Int], budget: &Budget) -> Result<Vec<Univariate>> {
    let zeros = poly.iter().take_while(|value| value.is_zero()).count();
    let rest = (poly.len() > zeros + 1).then(|| exact::factor_univariate(&primitive(&poly[zeros..]), budget));
    let rest = rest.transpose()?.into_iter().flatten().map(|(factor, _)| factor);
    Ok(rest.chain((zeros > 0).then(|| vec![Int::ZERO, Int::ONE])).collect())
}

/// The root of the irreducible `minimal` that `value` gives to any number of bits.
pub(super) fn isolated(
    minimal: &[Int],
    value: impl Fn(u64) -> Result<Ball>,
    budget: &Budget,
) -> Result<IsolatedRoot> {
    let discs = match minimal {
        [constant, _] if constant.is_zero() => vec![Ball::default()],
        _ => discs::isolate(&balls::exact(minimal), PLAIN_BITS, budget)?,
    };
    let misses = |bits| value(bits).map(|value| discs.iter().map(|disc| disc - &value).collect());
    let index = vanishing(misses, budget)?;
    Ok(IsolatedRoot { name: None, minimal: minimal.to_vec(), discs: discs.into(), index })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Fraction;

    #[test]
    fn a_radical_is_the_principal_root_to_all_its_bits() {
        let (mut rng, budget) = (fastrand::Rng::with_seed(3), &Budget::unlimited());
        for _ in 0..100 {
            let (index, bits) = (rng.u32(2..=32), rng.u64(20..900));
            let mut part = || Expression::Rational(Fraction::new(rng.i64(..).into(), rng.i64(1..).into()));
            let radicand = Expression::Sum(vec![part(), part().times(Expression::unit())]);
            let root = radicand.clone().radical(index).to_ball(bits, budget).unwrap();
            assert!(root.accuracy() >= bits as f64);
            assert!(root.pow(index).overlaps(&radicand.to_ball(2 * bits, budget).unwrap()));
            assert!(root.to_float().to_complex().arg().abs() * f64::from(index) <= std::f64::consts::PI);
        }
    }
}
