//! Real numbers that are written as formulas, in the spelling of SymPy: `1/2*sqrt(2)/sqrt(pi)`, `exp(1 + sqrt(2))`.

use std::collections::BTreeMap;

use super::generators::Generators;
use super::pure_radical::PureRadical;
use super::surd::coprime_factors;
use super::written::{Rank, Written};
use crate::algebraic::values::Encloser;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::number::{Expression, Fraction, Int, Transcendental};
use crate::numeric::discs::PLAIN_BITS;

pub(crate) struct FormulaWriter<'a> {
    pub(crate) variables: &'a [String],
    pub(crate) generators: &'a mut Generators,
    pub(crate) budget: &'a Budget<'a>,
}

/// A product with each base once.
struct Powers {
    coefficient: Fraction,
    /// Coprime integers, and then all other bases, each with its exponent.
    integers: BTreeMap<Int, Fraction>,
    others: Vec<(Expression, Fraction)>,
}

/// The numerator and the denominator of an exponent. Nested radicals multiply their indices, so these may not fit.
fn power_and_index(exponent: &Fraction) -> Result<(i64, u32)> {
    let Fraction { numerator, denominator } = exponent.reduced();
    let fitting = || Some((numerator.small()?.try_into().ok()?, denominator.small()?.try_into().ok()?));
    fitting().ok_or_else(|| Error::limit("the combined exponent of nested roots and powers", u32::MAX))
}

impl FormulaWriter<'_> {
    pub(crate) fn write(&mut self, number: &Expression) -> Result<Written> {
        if let Expression::Sum(terms) = number {
            return terms.iter().map(|term| self.write(term)).sum();
        }
        let mut powers = Powers { coefficient: Fraction::ONE, integers: BTreeMap::new(), others: Vec::new() };
        self.collect(number, Fraction::ONE, &mut powers)?;
        for exponent in powers.integers.values() {
            power_and_index(exponent)?;
        }
        let (outside, radical) = PureRadical::of_powers(powers.integers.into_iter());
        let mut product = radical.to_written().scaled(&(&outside * &powers.coefficient));
        powers.others.retain(|(_, exponent)| !exponent.is_zero());
        for (base, exponent) in &powers.others {
            let is_alone = powers.others.len() == 1 && *exponent == Fraction::ONE;
            let factor = match base {
                Expression::Sum(_) if is_alone => self.write(base)?,
                _ => self.power(base, exponent)?,
            };
            product = product.times(&factor);
        }
        Ok(product)
    }

    /// Multiplies `powers` by `base^exponent`.
    fn collect(&self, base: &Expression, exponent: Fraction, powers: &mut Powers) -> Result<()> {
        let is_whole = exponent.reduced().denominator.is_one();
        match base {
            Expression::Rational(value) if is_whole => {
                let power = power_and_index(&exponent)?.0;
                let value = if power < 0 { value.reciprocal() } else { value.clone() };
                let [above, below] =
                    [value.numerator, value.denominator].map(|own| own.pow(power.unsigned_abs() as u32));
                powers.coefficient = &powers.coefficient * &Fraction::new(above, below);
            }
            Expression::Rational(value) if *value > Fraction::ZERO => {
                for (whole, is_below) in [(&value.numerator, false), (&value.denominator, true)] {
                    for (factor, count) in coprime_factors(whole) {
                        let own = powers.integers.entry(factor).or_insert(Fraction::ZERO);
                        *own = &*own + &(&exponent * &Int::from(count).negated_if(is_below).into());
                    }
                }
            }
            Expression::Sum(terms) if terms.len() == 1 => self.collect(&terms[0], exponent, powers)?,
            Expression::Radical(radicand, index) => {
                self.collect(radicand, &exponent * &Fraction::new(Int::ONE, (*index).into()), powers)?
            }
            Expression::Product(factors) if is_whole || self.are_positive(factors)? => {
                for (base, power) in factors {
                    self.collect(base, &exponent * &Int::from(*power).into(), powers)?;
                }
            }
            _ => match powers.others.iter_mut().find(|own| own.0 == *base) {
                Some((_, own)) => *own = &*own + &exponent,
                None => powers.others.push((base.clone(), exponent)),
            },
        }
        Ok(())
    }

    /// Only then is the root of a product the product of the roots.
    fn are_positive(&self, factors: &[(Expression, i64)]) -> Result<bool> {
        let mut encloser = Encloser::new(PLAIN_BITS, self.budget);
        factors.iter().try_fold(true, |all, (base, _)| {
            Ok(all && encloser.real(base)?.is_some_and(|own| !own.to_float().is_negative()))
        })
    }

    fn text(&mut self, number: &Expression) -> Result<String> {
        Ok(self.write(number)?.to_constant(self.budget)?.to_string())
    }

    /// One symbol, or a power of a generator.
    fn power(&mut self, base: &Expression, exponent: &Fraction) -> Result<Written> {
        let (above, below) = power_and_index(exponent)?;
        let value = if below == 1 { base.clone() } else { base.clone().radical(below) }.pow(above);
        let (bare, is_atom) = match base {
            Expression::Root(root) if above > 0 && below == 1 => {
                return Ok(Written::power(&self.generators.find_or_add(root, self.budget)?, above as u32));
            }
            Expression::Transcendental(own) if let Transcendental::Exp(argument) = &**own => {
                let name = match &*self.text(&argument.clone().times(exponent.clone().into()))? {
                    "1" if !self.variables.iter().any(|name| name == "E") => "E".into(),
                    argument => format!("exp({argument})"),
                };
                return Ok(Written::symbol(Rank::Formula, name, value));
            }
            Expression::Transcendental(own) => (self.name(own)?, true),
            _ => (self.text(base)?, false),
        };
        let whole = if is_atom { bare.clone() } else { format!("({bare})") };
        let name = match (above.abs(), below) {
            (1, 1) => whole,
            (1, 2) => format!("sqrt({bare})"),
            (power, 1) => format!("{whole}^{power}"),
            (power, index) => format!("{whole}^({power}/{index})"),
        };
        Ok(match &*bare {
            _ if above < 0 => Written::symbol(Rank::Divisor, format!("1/{name}"), value),
            "pi" => Written::symbol(Rank::Pi, name, value),
            _ => Written::symbol(Rank::Formula, name, value),
        })
    }

    fn name(&mut self, number: &Transcendental) -> Result<String> {
        Ok(match number {
            Transcendental::Pi => "pi".into(),
            Transcendental::EulerGamma => "EulerGamma".into(),
            Transcendental::Catalan => "Catalan".into(),
            Transcendental::Zeta(point) => format!("zeta({point})"),
            Transcendental::Exp(own) => format!("exp({})", self.text(own)?),
            Transcendental::Log(own) => format!("log({})", self.text(own)?),
            Transcendental::Arctan(own) => format!("atan({})", self.text(own)?),
            Transcendental::Named(name, ..) => name.clone(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::ErrorKind;

    #[test]
    fn an_index_beyond_a_word_is_refused() {
        let (budget, generators) = (&Budget::unlimited(), &mut Generators::new(&[]));
        let mut writer = FormulaWriter { variables: &[], generators, budget };
        let two = Expression::from(Int::from(2));
        let nested = |depth: u32| (0..depth).fold(two.clone(), |radicand, _| radicand.radical(2));
        assert_eq!(writer.text(&nested(31)).unwrap(), "2^(1/2147483648)");
        for number in [nested(32), nested(31).times(two.clone().radical(3))] {
            assert_eq!(writer.text(&number).unwrap_err().kind(), ErrorKind::Limit);
        }
    }
}
