//! From an expression to its expanded polynomial, exactly.

use std::borrow::Cow;

use super::decimals::Guesses;
use super::scope::{Powers, Scope};
use super::{measure, spreads};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::limits;
use crate::number::{Ball, Expression, Fraction, Int, Literal};
use crate::poly::{Element, FieldPoly, Layout, Monomial, Poly, SizeBound};
use crate::syntax::grammar::{NameId, Node, Sum, Value};

/// The clock is read after this many terms: every few milliseconds, if each needs a guess.
const POLLED_TERMS: usize = 1024;

/// More fractions than this are added up as a tree. One at a time, each would meet the denominator of all.
const SUMMED_AT_ONCE: usize = 16;

/// A radical in an approximation is taken to this many digits: far more than any solver's, and still quick.
pub(super) const RADICAL_DIGITS: u32 = 50;

/// The real and the imaginary part of one number.
pub(crate) type Cell = [Literal; 2];

pub(crate) struct Evaluator<'a> {
    pub(super) scope: &'a Scope,
    pub(super) budget: &'a Budget<'a>,
    /// What `±` stands for, unless it is refused.
    pub(super) is_minus: Option<bool>,
    pub(super) guesses: Guesses,
}

/// The value of an expression that has no names.
pub(crate) fn constant(node: &Node, budget: &Budget) -> Result<Literal> {
    if node.has_name() {
        return Err(Error::input("expected a real number").at(node.at));
    }
    Ok(only_coefficient(Evaluator::new(&Scope::of_width(0), budget).with_generator(node)?))
}

/// `left - right`.
pub(super) fn difference(left: FieldPoly<Literal>, right: FieldPoly<Literal>) -> FieldPoly<Literal> {
    left.plus(&right.map(|value| value.clone().negated_if(true)))
}

/// The coefficient of a polynomial with at most one term.
fn only_coefficient(mut poly: Poly<Literal>) -> Literal {
    poly.terms.pop().map(|term| term.1).unwrap_or_default()
}

impl<'a> Evaluator<'a> {
    /// An evaluator that takes decimals as typed and refuses `±`.
    pub(crate) fn new(scope: &'a Scope, budget: &'a Budget<'a>) -> Self {
        Self { scope, budget, is_minus: None, guesses: Guesses::default() }
    }

    pub(crate) fn value(&mut self, node: &Node) -> Result<FieldPoly<Literal>> {
        self.with_generator(node).and_then(|poly| self.split(poly))
    }

    /// The value of `node`, with θ as one more variable.
    pub(super) fn with_generator(&mut self, node: &Node) -> Result<Poly<Literal>> {
        measure::check(node, self.scope)?;
        self.node(node)
    }

    /// The product of some of the factors of a `Product`.
    pub(super) fn partial_product(
        &mut self,
        factors: &[&(Node, i64)],
        is_negated: bool,
    ) -> Result<FieldPoly<Literal>> {
        factors.iter().try_for_each(|(base, _)| measure::check(base, self.scope))?;
        let poly = self.product(factors.iter().copied(), is_negated)?;
        self.split(poly)
    }

    /// The parts of a polynomial that has θ as its last variable.
    pub(super) fn split(&self, poly: Poly<Literal>) -> Result<FieldPoly<Literal>> {
        if self.scope.width() == self.scope.variables {
            return Ok(poly.into());
        }
        FieldPoly::of_literals(poly, &self.scope.basis, self.budget)
    }

    fn node(&mut self, node: &Node) -> Result<Poly<Literal>> {
        let result = match &node.unwrapped().value {
            Value::Number(number) => {
                Ok(Poly::constant(Layout::new(self.scope.width(), 0), self.guesses.value_of(number)))
            }
            Value::Name(name) => self.name(*name, 1).and_then(|powers| self.term(&powers, Int::ONE.into())),
            Value::Sum(sum) => self.sum(sum),
            Value::Relation(..) | Value::System(..) => {
                Err(Error::input("expected a polynomial, and found an equation, a rule or a system"))
            }
            _ => Err(Error::input("expected a polynomial, and found a list")
                .help("a list cannot be part of a sum or a product")),
        };
        result.map_err(|error| error.at(node.at))
    }

    fn name(&self, name: NameId, exponent: u32) -> Result<Powers> {
        let mut powers = Vec::new();
        self.scope.expand(&[(name, exponent)], &mut powers)?;
        Ok(powers)
    }

    fn term(&self, powers: &[(usize, u32)], coefficient: Literal) -> Result<Poly<Literal>> {
        let (layout, last) = (Layout::new(self.scope.width(), degree(powers)), self.scope.variables);
        let term = Poly::collect(
            layout,
            vec![(layout.pack(powers.iter().copied().filter(|power| power.0 <= last)), coefficient)],
        );
        if powers.iter().all(|power| power.0 <= last) {
            return Ok(term);
        }
        let numbers =
            powers.iter().filter_map(|&(index, exponent)| Some((index.checked_sub(last + 1)?, exponent)));
        Ok(term.hashed_product(&self.product_of_numbers(numbers)?, Literal::times, self.budget)?)
    }

    /// Each of `powers` is an index into the numbers of the scope, and an exponent.
    fn product_of_numbers(&self, mut powers: impl Iterator<Item = (usize, u32)>) -> Result<Poly<Literal>> {
        let Scope { numbers, values, basis, .. } = self.scope;
        let Some(values) = values else {
            let product = Expression::Product(
                powers.map(|(at, exponent)| (numbers[at].clone(), exponent.into())).collect(),
            );
            let value = product.to_ball(Ball::bits_beyond(RADICAL_DIGITS), self.budget)?;
            return Ok(self.in_generator(value.to_decimals(RADICAL_DIGITS).into()));
        };
        let times = |product: Element, (at, exponent): (usize, u32)| {
            values[at]
                .pow(exponent.into(), basis.minimal(), self.budget)
                .map(|power| power.times(&product, basis.minimal()))
        };
        powers.try_fold(Int::ONE.into(), times).map(|product| self.of_element(&product))
    }

    fn of_element(&self, number: &Element) -> Poly<Literal> {
        self.in_generator(
            number.fractions().map(|value| Literal::from_fraction(value.reduced(), 0)).collect(),
        )
    }

    /// The polynomial in θ with these coefficients.
    fn in_generator(&self, mut coefficients: Vec<Literal>) -> Poly<Literal> {
        let layout = Layout::new(self.scope.width(), 0);
        match coefficients.len() {
            ..=1 => Poly::constant(layout, coefficients.pop().unwrap_or_default()),
            _ => Poly::univariate(layout, self.scope.variables, &coefficients),
        }
    }

    fn sum(&mut self, sum: &Sum) -> Result<Poly<Literal>> {
        let mut products = Vec::new();
        for product in &sum.products {
            if product.has_both_signs && self.is_minus.is_none() {
                let error = Error::input(
                    "`±` gives two values or an uncertainty, and here one exact value is needed",
                )
                .help("write the value alone; an uncertainty can be given as the error of `rationalize`");
                return Err(error.at(product.factors[0].0.at));
            }
            let is_flipped = product.has_both_signs && self.is_minus == Some(true);
            products.push(self.product(product.factors.iter(), product.is_negated != is_flipped)?);
        }
        if sum.len() == 1
            && let Some(only) = products.pop()
        {
            return Ok(only);
        }
        let poly = self.plus_plain_terms(sum, products)?;
        Ok(self.guesses.without_dust(poly, self.scope.variables))
    }

    /// The sum of `products` and of the plain terms of `sum`.
    pub(super) fn plus_plain_terms(
        &mut self,
        sum: &Sum,
        mut products: Vec<Poly<Literal>>,
    ) -> Result<Poly<Literal>> {
        let count = sum.plain.len() + products.iter().map(Poly::len).sum::<usize>();
        SizeBound::check_terms(count as f64)?;

        let mut layout =
            Layout::new(self.scope.width(), products.iter().map(Poly::degree).max().unwrap_or(0));
        let (mut terms, mut powers, has_numbers) =
            (Vec::with_capacity(count), Vec::new(), !self.scope.numbers.is_empty());
        SizeBound::check_bits(64.0 * (count * layout.words()) as f64)?;
        for (index, (coefficient, names)) in sum.plain_terms().enumerate() {
            if index % POLLED_TERMS == POLLED_TERMS - 1 {
                self.budget.poll()?;
            }
            powers.clear();
            self.scope.expand(names, &mut powers)?;
            let wider = layout.holding(checked_degree(&powers)?);
            if wider != layout {
                SizeBound::check_bits(64.0 * (count * wider.words()) as f64)?;
                terms = Poly { layout, terms }.into_layout(wider).terms;
                layout = wider;
            }
            let coefficient = self.guesses.value_of(coefficient);
            match has_numbers {
                true => products.push(self.term(&powers, coefficient)?),
                false => terms.push((layout.pack(powers.iter().copied()), coefficient)),
            }
        }
        layout = products.iter().fold(layout, |layout, own| layout.holding(own.degree()));
        products.into_iter().for_each(|product| terms.extend(product.into_layout(layout).terms));
        self.collected(layout, terms)
    }

    /// Adds up like terms. Many fractions are added in rounds, as a tree.
    fn collected(&self, layout: Layout, mut terms: Vec<(Monomial, Literal)>) -> Result<Poly<Literal>> {
        let mut is_shrinking =
            terms.len() > SUMMED_AT_ONCE && terms.iter().any(|term| term.1.divisor().is_some());
        while is_shrinking {
            terms.sort_by(|a, b| b.0.cmp(&a.0));
            let mut sums = Vec::new();
            for some in terms.chunks(SUMMED_AT_ONCE) {
                self.budget.poll()?;
                sums.extend(Poly::collect(layout, some.to_vec()).terms);
            }
            (is_shrinking, terms) = (2 * sums.len() < terms.len(), sums);
        }
        Ok(Poly::collect(layout, terms))
    }

    fn product<'n>(
        &mut self,
        factors: impl Iterator<Item = &'n (Node, i64)>,
        is_negated: bool,
    ) -> Result<Poly<Literal>> {
        self.budget.poll()?;
        let mut coefficient = Literal::from(Int::ONE).negated_if(is_negated);
        let (mut powers, mut sums) = (Powers::new(), Vec::new());
        for (base, exponent) in factors {
            let magnitude = exponent.unsigned_abs() as u32;
            if let (Value::Name(name), 0..) = (&base.value, exponent) {
                powers.extend(self.name(*name, magnitude).map_err(|error| error.at(base.at))?);
                continue;
            }
            let (mut poly, mut exponent) = (self.node(base)?, *exponent);
            if exponent < 0 && !poly.is_constant() && self.scope.is_constant(base) {
                (poly, exponent) = (self.reciprocal(poly).map_err(|error| error.at(base.at))?, -exponent);
            }
            if exponent < 0 && !poly.is_constant() {
                let error =
                    Error::input("a negative power of a variable, or a division by one, is not a polynomial");
                return Err(error.help("use `cancel` for a quotient, or multiply through so that every exponent is at least 0").at(base.at));
            }
            if poly.len() > 1 {
                sums.push((poly, magnitude));
                continue;
            }
            for (variable, inner) in poly.monomials().flat_map(|monomial| poly.layout.powers(monomial)) {
                powers.push((
                    variable,
                    inner.checked_mul(magnitude).ok_or_else(|| SizeBound::exponent_error().at(base.at))?,
                ));
            }
            coefficient = times_power(&coefficient, &only_coefficient(poly), exponent)
                .map_err(|error| error.at(base.at))?;
        }
        checked_degree(&powers)?;
        let term = self.term(&powers, coefficient)?;
        let expanded = match &sums[..] {
            [] => return Ok(term),
            [(only, 1)] => Cow::Borrowed(only),
            _ => Cow::Owned(self.expand(&sums)?),
        };
        if term.degree() + expanded.degree() > limits::EXPONENT {
            checked_degree(&[powers, expanded.degrees().into_iter().enumerate().collect()].concat())?;
        }
        if let Some((_, scale)) = term.terms.first() {
            SizeBound::check_bits(expanded.len() as f64 * std::f64::consts::LOG2_10 * scale.length())?;
            if expanded.coefficients().any(|each| each.length() + scale.length() > limits::DIGITS as f64) {
                return Err(SizeBound::digits_error());
            }
        }
        Ok(expanded.hashed_product(&term, Literal::times, self.budget)?)
    }

    /// The reciprocal of a number that is not rational. Complex decimals keep their digits.
    fn reciprocal(&self, number: Poly<Literal>) -> Result<Poly<Literal>> {
        let number = self.split(number)?;
        if self.scope.values.is_some() {
            let (whole, denominator) = number.clear_denominators(self.budget)?;
            let (_, own) = whole
                .to_elements(&denominator)
                .terms
                .pop()
                .ok_or_else(|| Error::input("division by zero"))?;
            return Ok(self.of_element(&own.reciprocal(self.scope.basis.minimal())));
        }
        let [real, imaginary] = number.number();
        let norm = times_power(&real, &real, 1)?.plus(&times_power(&imaginary, &imaginary, 1)?);
        Ok(self.in_generator(vec![
            times_power(&real, &norm, -1)?,
            times_power(&imaginary, &norm, -1)?.negated_if(true),
        ]))
    }

    /// Multiplies powers of sums, over the integers. Every coefficient of the result gets the digits of the
    /// shortest decimal.
    pub(super) fn expand(&self, sums: &[(Poly<Literal>, u32)]) -> Result<Poly<Literal>> {
        let (mut factors, mut denominator) = (Vec::new(), Literal::from(Int::ONE));
        for (sum, exponent) in sums {
            let (integer, own) = sum.clone().clear_denominators(self.budget)?;
            denominator = times_power(&denominator, &own.into(), (*exponent).into())?;
            factors.push((integer, *exponent));
        }
        let factors = factors.iter().map(|(factor, exponent)| (factor, *exponent));
        SizeBound::of_product(self.scope.width(), factors.clone()).check()?;
        let digits = sums
            .iter()
            .flat_map(|sum| sum.0.coefficients())
            .map(|each| each.digits)
            .filter(|&digits| digits > 0)
            .min();
        let denominator = denominator.value().numerator;
        let product = Poly::product(sums[0].0.layout, factors, self.budget)?;
        let product = product.map(|numerator| {
            Literal::from_fraction(Fraction::new(numerator.clone(), denominator.clone()), digits.unwrap_or(0))
        });
        Ok(spreads::carry(sums, product, self.budget)?)
    }
}

/// `number * base^exponent`.
pub(super) fn times_power(number: &Literal, base: &Literal, exponent: i64) -> Result<Literal> {
    if exponent < 0 && base.is_zero() {
        return Err(Error::input("division by zero"));
    }
    let magnitude = exponent.unsigned_abs();
    if base.length() * magnitude as f64 + number.length() > limits::DIGITS as f64 {
        return Err(SizeBound::digits_error());
    }
    let power = if magnitude == 1 { base.clone() } else { base.pow(magnitude as u32) };
    Ok(number.times(&if exponent < 0 { power.reciprocal() } else { power }))
}

#[inline]
fn degree(powers: &[(usize, u32)]) -> u64 {
    powers.iter().map(|power| u64::from(power.1)).sum()
}

/// The total degree, if no variable's exponents add up past the limit.
#[inline]
fn checked_degree(powers: &[(usize, u32)]) -> Result<u64> {
    let total = degree(powers);
    if total > limits::EXPONENT {
        let mut sorted = powers.to_vec();
        sorted.sort_by(Ord::cmp);
        if sorted.chunk_by(|a, b| a.0 == b.0).any(|one_variable| degree(one_variable) > limits::EXPONENT) {
            return Err(SizeBound::exponent_error());
        }
    }
    Ok(total)
}
