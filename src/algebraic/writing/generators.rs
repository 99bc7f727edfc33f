//! The algebraic numbers that an answer names.

use std::f64::consts::LOG2_10;
use std::sync::Arc;

use super::nested::nested;
use super::surd::Surd;
use super::written::{Rank, Symbol, Written};
use crate::algebraic::values::isolated;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::{Ball, Expression, Fraction, Int, IsolatedRoot, WideFloat};
use crate::numeric::discs;
use crate::poly::{Element, Layout, Poly, Polynomial, complex_text, unit_name};

/// Shown beyond those that tell a root from the nearest other, so that the printed disc holds only one.
const SPARE_DIGITS: f64 = 4.0;

/// An algebraic number: the one root of a polynomial that lies in a disc.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Generator {
    /// What coefficients call it, such as `a1`.
    pub name: String,
    /// Irreducible over the rationals, with coprime integer coefficients, in the variable `name`.
    pub minimal_polynomial: Polynomial,
    /// The center of the disc to 17 digits or more, such as `-0.62996052494743658 + 1.0911236359717214*I`.
    pub value: String,
    /// The radius of the disc, such as `1e-15`. It is proved to hold this root and no other.
    pub radius: String,
    /// The same number in nested square roots, such as `sqrt(2 + sqrt(2))`, if it has such a form and a degree of
    /// at most 8. `None` for a number that the input named, since the answer is to be written in it.
    pub radicals: Option<String>,
    symbol: Arc<Symbol>,
}

/// Each number once, in the order of its first use.
#[derive(Clone)]
pub(crate) struct Generators {
    pub(crate) list: Vec<Generator>,
    stem: String,
    unit: &'static str,
}

impl Generators {
    /// The names of the generators will differ from those of the `variables`.
    pub(crate) fn new(variables: &[String]) -> Self {
        let stem_of =
            |name: &str| name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_').to_string();
        let stems =
            ["a", "b", "c", "r"].map(String::from).into_iter().chain((2..).map(|length| "a".repeat(length)));
        let mut free = stems.filter(|stem| variables.iter().all(|name| stem_of(name) != *stem));
        Self {
            list: Vec::new(),
            stem: free.next().expect("the stems do not end"),
            unit: unit_name(variables),
        }
    }

    /// The symbol of `root`, which is added if it is new.
    pub(crate) fn find_or_add(&mut self, root: &IsolatedRoot, budget: &Budget) -> Result<Arc<Symbol>> {
        let is_same = |known: &&Generator| matches!(&known.symbol.value, Expression::Root(own) if own.is_same_number(root));
        if let Some(known) = self.list.iter().find(is_same) {
            return Ok(known.symbol.clone());
        }
        let mut names = (1..).map(|number| format!("{}{number}", self.stem));
        let free = || names.find(|name| self.list.iter().all(|known| known.name != *name));
        let name = root.name.clone().or_else(free).expect("the names do not end");
        let nest = if root.name.is_none() { nested(root, budget)? } else { None };
        let radicals = nest.map(|nest| nest.written.to_constant(budget)).transpose()?;
        let spelling = radicals.as_ref().map(|own| match own.to_string() {
            bare if own.numbers().contains(&bare) => bare,
            sum => format!("({sum})"),
        });
        let (rank, value) = (Rank::Generator(self.list.len()), Expression::Root(root.clone().into()));
        let symbol = Arc::new(Symbol { rank, name: name.clone(), value, spelling });
        let (value, radius) = self.printed_disc(root, budget)?;
        self.list.push(Generator {
            minimal_polynomial: in_variable(&name, &root.minimal),
            name,
            value,
            radius,
            radicals: radicals.map(|own| own.to_string().replace('I', self.unit)),
            symbol: symbol.clone(),
        });
        Ok(symbol)
    }

    /// The center and the radius, in text.
    fn printed_disc(&self, root: &IsolatedRoot, budget: &Budget) -> Result<(String, String)> {
        let others = root.discs.iter().enumerate().filter(|(other, _)| *other != root.index);
        let gap = others.map(|(_, other)| (root.disc() - other).least().log10()).fold(f64::MAX, f64::min);
        let digits = discs::PLAIN_DIGITS.max((root.disc().greatest().log10() - gap + SPARE_DIGITS) as u32);
        let bits = ((f64::from(digits) + SPARE_DIGITS) * LOG2_10) as u64;
        let disc = root.to_ball(bits, budget)?;
        let value = disc.to_decimals(digits);
        let [real, imaginary] = value.each_ref().map(|part| Ball::of_fraction(&part.value(), bits + 64));
        let reach: WideFloat = (&(&real + &imaginary.times_i()) - &disc).greatest();
        Ok((complex_text(&value, self.unit), format!("1e{}", (reach.log10() + 1e-9).ceil() as i64)))
    }

    /// `poly` over the field of `root`. The root is written as its `surd` if it has one, and else as a generator.
    pub(crate) fn write(
        &mut self,
        poly: &Poly<Element>,
        root: &IsolatedRoot,
        surd: Option<&Surd>,
        budget: &Budget,
    ) -> Result<Poly<Written>> {
        if let Some(surd) = surd {
            let next = |sum: Surd, next: Fraction| sum.times(surd).plus(&next.into());
            return Ok(poly.map(|number| (&number.fractions().rev().fold(Surd::default(), next)).into()));
        }
        let symbol = self.find_or_add(root, budget)?;
        poly.try_map(|number| {
            let terms = number
                .fractions()
                .zip(0..)
                .map(|(value, power)| Written::power(&symbol, power).scaled(&value));
            with_radicals(terms.sum(), number, root, budget)
        })
    }
}

/// Gives `written`, which is `number` in the field of `root`, its own form in nested square roots, which is far
/// shorter than a polynomial in the generator's form.
pub(crate) fn with_radicals(
    written: Written,
    number: &Element,
    root: &IsolatedRoot,
    budget: &Budget,
) -> Result<Written> {
    if !written.may_be_spelled() {
        return Ok(written);
    }
    Ok(written.spelled_as(nested(&root_of(number, root, budget)?, budget)?.map(|nest| nest.written)))
}

/// A number in the field of `root`, as a root of its own minimal polynomial.
pub(crate) fn root_of(number: &Element, root: &IsolatedRoot, budget: &Budget) -> Result<IsolatedRoot> {
    let (_, minimal) = number.powers(&root.minimal, budget)?;
    isolated(&minimal, |bits| Ok(number.value_at(&root.to_ball(bits, budget)?, bits)), budget)
}

/// A minimal polynomial as the user sees it, in the variable `name`.
pub(crate) fn in_variable(name: &str, minimal: &[Int]) -> Polynomial {
    Polynomial::of_integers([name.into()].into(), Poly::univariate(Layout::new(1, 0), 0, minimal))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_radius_of_one_has_no_sign_in_its_exponent() {
        let minimal = [Int::power_of_ten(48) * &Int::from(-2), Int::ZERO, Int::ZERO, Int::ONE];
        let (budget, mut generators) = (Budget::unlimited(), Generators::new(&[]));
        let discs =
            discs::isolate(&crate::poly::balls::exact(&minimal), discs::PLAIN_BITS, &budget).unwrap().into();
        generators
            .find_or_add(&IsolatedRoot { name: None, minimal: minimal.into(), discs, index: 0 }, &budget)
            .unwrap();
        assert_eq!(generators.list[0].radius, "1e0");
    }
}
