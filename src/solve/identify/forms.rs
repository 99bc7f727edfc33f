//! One real number as a formula in the constants of a catalogue.

use std::cell::OnceCell;
use std::f64::consts::LN_2;

use super::catalogue::{Catalogue, Known, PRIMES};
use super::matches::{Family, Form, Match};
use super::measured::Measured;
use super::roots::RootSearch;
use super::shares;
use crate::algebraic::{exp, log};
use crate::budget::Budget;
use crate::error::Result;
use crate::number::{Ball, Expression, Fraction, Int, Transcendental, WideFloat};

/// Beyond this many bits from 1, a number has no short relation with constants near 1.
const RANGE_BITS: f64 = 64.0;
/// The logarithm of a number with a few hundred digits.
const LARGEST_LOGARITHM: f64 = 700.0;

/// The search for formulas for one number.
pub(super) struct FormSearch<'a> {
    number: &'a Measured,
    catalogue: &'a Catalogue,
    /// The logarithm of the number's modulus, once a form has needed it.
    logarithm: OnceCell<Option<Ball>>,
    budget: &'a Budget<'a>,
}

fn ratio(above: &Int, below: &Int) -> Expression {
    Fraction::new(above.clone(), below.clone()).reduced().into()
}

/// Each constant, with `number` at the part of its share that the weight of the constant gives.
fn in_turn<'k>(
    number: &Measured,
    weighted: &'k [(Known, f64)],
) -> impl Iterator<Item = (&'k Known, Measured)> {
    let total: f64 = weighted.iter().map(|own| own.1).sum();
    weighted.iter().map(move |(known, weight)| (known, number.sharing(weight / total)))
}

impl<'a> FormSearch<'a> {
    pub(super) fn new(number: &'a Measured, catalogue: &'a Catalogue, budget: &'a Budget) -> Self {
        Self { number, catalogue, logarithm: OnceCell::new(), budget }
    }

    /// What fits in one `family`, which has this `share` of the threshold.
    pub(super) fn matches(&self, family: Family, share: f64) -> Result<Vec<Match>> {
        let number = &self.number.sharing(share);
        let Catalogue { singles, common, bases, factors } = self.catalogue;
        let is_moderate = number.size().log2().abs() < RANGE_BITS;
        let found: Vec<Result<Option<Match>>> = match family {
            Family::Multiple => {
                in_turn(number, singles).map(|(own, number)| self.multiple(&number, own)).collect()
            }
            Family::Shifted if is_moderate => in_turn(number, singles)
                .map(|(own, number)| self.combination(family, &number, std::slice::from_ref(own)))
                .collect(),
            Family::Quotient if is_moderate => in_turn(number, &singles[..*common])
                .map(|(own, number)| self.quotient(&number, own))
                .collect(),
            Family::Combination if is_moderate => {
                let number = number.sharing(1.0 / bases.len() as f64);
                bases.iter().map(|basis| self.combination(family, &number, basis)).collect()
            }
            Family::Product if factors.len() > PRIMES => {
                [PRIMES + 1, factors.len()].map(|count| self.product(number, &factors[..count])).into()
            }
            Family::Exp | Family::Log | Family::SquareRoot => return self.through(family, number),
            _ => Vec::new(),
        };
        found.into_iter().filter_map(Result::transpose).collect()
    }

    fn multiple(&self, number: &Measured, constant: &Known) -> Result<Option<Match>> {
        let Some(scale) = constant.value.reciprocal(number.bits) else { return Ok(None) };
        Ok(number.times(&scale).fraction(self.budget)?.map(|(times, chance)| {
            let integers = [times.numerator.clone(), times.denominator.clone()];
            let formula = constant.number.clone().times(times.into());
            Match::new(Family::Multiple, &integers, chance, Form::Formula(formula))
        }))
    }

    fn combination(&self, family: Family, number: &Measured, basis: &[Known]) -> Result<Option<Match>> {
        let one = Ball::from(Int::ONE);
        let values =
            Vec::from_iter([&number.value, &one].into_iter().chain(basis.iter().map(|own| &own.value)));
        let found = number.short_relation(&values, &[WideFloat::ONE], self.budget)?;
        Ok(found.filter(|(relation, _)| !relation[1..].iter().all(Int::is_zero)).map(|(relation, chance)| {
            let coefficient = |weight: &Int| ratio(&-weight, &relation[0]);
            let present = basis.iter().zip(&relation[2..]).filter(|(_, weight)| !weight.is_zero());
            let terms = present.map(|(own, weight)| own.number.clone().times(coefficient(weight)));
            let sum = Expression::Sum([coefficient(&relation[1])].into_iter().chain(terms).collect());
            Match::new(family, &relation, chance, Form::Formula(sum))
        }))
    }

    /// From `a*x*c + b*x + d*c + e = 0`, written as `-d/a + (b*d - a*e)/a/(a*c + b)`.
    fn quotient(&self, number: &Measured, constant: &Known) -> Result<Option<Match>> {
        let values = [&(&number.value * &constant.value), &number.value, &constant.value, &Int::ONE.into()];
        let found =
            number.short_relation(&values, &[constant.value.to_float(), WideFloat::ONE], self.budget)?;
        Ok(found.and_then(|(relation, chance)| {
            let [a, b, d, e] = &relation[..] else { unreachable!("there are four values") };
            let above = b * d - &(a * e);
            if above.is_zero() || a.is_zero() || b.is_zero() {
                return None;
            }
            let common = a.gcd(b).negated_if(a.is_negative());
            let below =
                Expression::Sum(vec![ratio(b, &common), constant.number.clone().times(ratio(a, &common))]);
            let sum =
                Expression::Sum(vec![ratio(&-d, a), ratio(&above, &(a * &common)).times(below.pow(-1))]);
            Some(Match::new(Family::Quotient, &relation, chance, Form::Formula(sum)))
        }))
    }

    /// From a relation among logarithms. Most exponents are zero, so a prior on each one measures how simple it is.
    fn product(&self, number: &Measured, factors: &[Known]) -> Result<Option<Match>> {
        let Some(logarithm) = self.logarithm(number)? else { return Ok(None) };
        let values =
            Vec::from_iter([&logarithm.value].into_iter().chain(factors.iter().map(|own| &own.value)));
        // The prior of the size k is 1/(k(k + 1)).
        let of_size = |size: &Int| WideFloat::from(&(size.abs() * &(size.abs() + &Int::ONE))).log2() * LN_2;
        let density = |relation: &[Int]| {
            let of_factor = |index: usize| {
                let absent = if index < PRIMES { shares::ABSENT_PRIME } else { shares::ABSENT_CONSTANT };
                let exponent = relation.get(index + 1).filter(|own| !own.is_zero());
                exponent.map_or(-absent.ln(), |own| of_size(own) - ((1.0 - absent) / 2.0).ln())
            };
            LN_2 + of_size(&relation[0]) + (0..self.catalogue.factors.len()).map(of_factor).sum::<f64>()
        };
        let found = logarithm.relation(&values, &[WideFloat::ONE], density, self.budget)?;
        Ok(found.and_then(|(relation, chance)| {
            let power = |(own, weight): (&Known, &Int)| {
                let Fraction { numerator, denominator } =
                    Fraction::new(-weight, relation[0].clone()).reduced();
                let [power, index] = [numerator, denominator].map(|own| i16::try_from(own.small()?).ok());
                let (base, index) = (own.number.clone(), index? as u32);
                Some((if index > 1 { base.radical(index) } else { base }, power?.into()))
            };
            let present = factors.iter().zip(&relation[1..]).filter(|(_, weight)| !weight.is_zero());
            let product = Expression::Product(present.map(power).collect::<Option<_>>()?);
            Some(Match::new(Family::Product, &relation, chance, Form::Formula(with_sign(product, number))))
        }))
    }

    /// The logarithm of the modulus of `number`, which is the number of this search at some share.
    fn logarithm(&self, number: &Measured) -> Result<Option<Measured>> {
        let value = match self.logarithm.get() {
            Some(known) => known,
            None => {
                let is_negative = number.value.to_float().is_negative();
                let modulus = if is_negative { -&number.value } else { number.value.clone() };
                let value = log(&modulus, number.bits, self.budget)?.filter(|value| !value.may_be_zero());
                self.logarithm.get_or_init(|| value)
            }
        };
        Ok(value.clone().map(|value| number.mapped(value, WideFloat::ONE / number.size())))
    }

    /// The number as the exponential, the logarithm or the square root of a simpler form.
    fn through(&self, family: Family, number: &Measured) -> Result<Vec<Match>> {
        let inner = match family {
            Family::Exp => self.logarithm(number)?,
            Family::Log if (-RANGE_BITS..LARGEST_LOGARITHM.log2()).contains(&number.size().log2()) => {
                let value = exp(&number.value, number.bits, self.budget)?;
                Some(number.mapped(value.clone(), value.to_float()))
            }
            Family::SquareRoot => Some(number.pow(2)),
            _ => None,
        };
        let Some(inner) = inner else { return Ok(Vec::new()) };
        // Other forms write the exponential of a logarithm more plainly.
        let undoes = |own: &Known| {
            family == Family::Exp
                && matches!(&own.number, Expression::Transcendental(own) if matches!(**own, Transcendental::Log(_)))
        };
        let common = self.catalogue.singles[..self.catalogue.common].iter().filter(|own| !undoes(&own.0));
        let common = Catalogue { singles: common.cloned().collect(), ..Catalogue::default() };
        let mut found = Vec::new();
        // The square root of an algebraic number is algebraic, and the search for roots finds it directly.
        if family != Family::SquareRoot {
            let logarithm = if family == Family::Log { number } else { &inner };
            let is_small = logarithm.size().magnitude() < shares::SMALL_LOGARITHM;
            let search = RootSearch {
                number: &inner.sharing(shares::INNER_ROOTS),
                is_capped: true,
                budget: self.budget,
            };
            search.add(1..=if is_small { 1 } else { shares::INNER_DEGREE }, &mut found)?;
        }
        let search = FormSearch::new(&inner, &common, self.budget);
        for (inner_family, share) in shares::INNER_FORMULAS {
            found.extend(search.matches(inner_family, share)?);
        }
        let wrapped = |mut own: Match| {
            let argument = own.formula(&inner.value)?;
            own.form = Form::Formula(match family {
                Family::Exp => with_sign(Transcendental::Exp(argument).into(), number),
                Family::Log => Transcendental::Log(argument).into(),
                _ => with_sign(argument.radical(2), number),
            });
            own.evidence.family = family;
            Some(own)
        };
        Ok(found.into_iter().filter_map(wrapped).collect())
    }
}

fn with_sign(modulus: Expression, number: &Measured) -> Expression {
    modulus.times(Int::ONE.negated_if(number.value.to_float().is_negative()).into())
}
