//! From an expression to its expanded polynomial, exactly.

use std::borrow::Cow;

use super::decimals::Guesses;
use super::scope::{Powers, Scope};
use super::{measure, spreads};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::limits;
use crate::number::{Fraction, Int, Literal};
use crate::poly::{Layout, Poly, SizeBound};
use crate::syntax::grammar::{NameId, Node, Sum, Value};

/// The clock is read after this many terms: every few milliseconds, if each needs a guess.
const POLLED_TERMS: usize = 1024;

/// More fractions than this are added up as a tree. One at a time, each would meet the denominator of all.
const SUMMED_AT_ONCE: usize = 16;

/// Real and imaginary part.
pub(crate) type Complex<T> = [T; 2];
/// One number of a list.
pub(crate) type Cell = Complex<Literal>;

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
    Ok(only_coefficient(Evaluator::new(&Scope::EMPTY, budget).with_unit(node)?))
}

/// `left - right`.
pub(crate) fn difference(left: Poly<Literal>, right: Poly<Literal>) -> Poly<Literal> {
    let layout = left.layout.wider(right.layout);
    let negated = right
        .into_layout(layout)
        .terms
        .into_iter()
        .map(|(monomial, value)| (monomial, value.negated_if(true)));
    Poly::collect(layout, left.into_layout(layout).terms.into_iter().chain(negated).collect())
}

/// The polynomial in `variable`, one of `variables`, whose `coefficients` start with the constant term.
pub(super) fn univariate<'c>(
    variables: usize,
    variable: usize,
    coefficients: impl Iterator<Item = &'c Complex<Literal>> + Clone,
) -> Complex<Poly<Literal>> {
    [0, 1].map(|part| {
        let coefficients: Vec<Literal> = coefficients.clone().map(|value| value[part].clone()).collect();
        Poly::univariate(Layout::new(variables, 0), variable, &coefficients)
    })
}

/// The coefficient of a polynomial with at most one term.
pub(crate) fn only_coefficient(mut poly: Poly<Literal>) -> Literal {
    poly.terms.pop().map(|term| term.1).unwrap_or_default()
}

impl<'a> Evaluator<'a> {
    /// An evaluator that takes decimals as typed and refuses `±`.
    pub(crate) fn new(scope: &'a Scope, budget: &'a Budget<'a>) -> Self {
        Self { scope, budget, is_minus: None, guesses: Guesses::default() }
    }

    /// The real and the imaginary part of `node`.
    pub(crate) fn complex(&mut self, node: &Node) -> Result<Complex<Poly<Literal>>> {
        self.with_unit(node).map(|poly| self.split(poly))
    }

    /// The value of `node`, with the imaginary unit as one more variable.
    pub(super) fn with_unit(&mut self, node: &Node) -> Result<Poly<Literal>> {
        measure::check(node, self.scope)?;
        self.node(node)
    }

    /// The real and the imaginary part of the product of some of the factors of a `Product`.
    pub(crate) fn partial_product(
        &mut self,
        factors: &[&(Node, i64)],
        is_negated: bool,
    ) -> Result<Complex<Poly<Literal>>> {
        factors.iter().try_for_each(|(base, _)| measure::check(base, self.scope))?;
        let poly = self.product(factors.iter().copied(), is_negated)?;
        Ok(self.split(poly))
    }

    /// The real and the imaginary part of a polynomial that has the imaginary unit as its last variable.
    pub(crate) fn split(&self, poly: Poly<Literal>) -> Complex<Poly<Literal>> {
        if !self.scope.is_complex {
            let imaginary = Poly::zero(poly.layout);
            return [poly, imaginary];
        }
        poly.split_unit(|value| value.negated_if(true))
    }

    fn node(&mut self, node: &Node) -> Result<Poly<Literal>> {
        let result = match &node.unwrapped().value {
            Value::Number(number) => {
                Ok(Poly::constant(Layout::new(self.scope.width(), 0), self.guesses.value_of(number)))
            }
            Value::Name(name) => self.name(*name, 1).map(|powers| self.term(&powers, Int::ONE.into())),
            Value::Sum(sum) => self.sum(sum),
            Value::Relation(..) => {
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

    fn term(&self, powers: &[(usize, u32)], coefficient: Literal) -> Poly<Literal> {
        let layout = Layout::new(self.scope.width(), degree(powers));
        Poly::collect(layout, vec![(layout.pack(powers.iter().copied()), coefficient)])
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
        products: Vec<Poly<Literal>>,
    ) -> Result<Poly<Literal>> {
        let count = sum.plain.len() + products.iter().map(Poly::len).sum::<usize>();
        SizeBound::check_terms(count as f64)?;

        let mut layout =
            Layout::new(self.scope.width(), products.iter().map(Poly::degree).max().unwrap_or(0));
        let (mut terms, mut powers) = (Vec::with_capacity(count), Vec::new());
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
            terms.push((layout.pack(powers.iter().copied()), self.guesses.value_of(coefficient)));
        }
        products.into_iter().for_each(|product| terms.extend(product.into_layout(layout).terms));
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
        let term = self.term(&powers, coefficient);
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

    /// The reciprocal of a complex number.
    fn reciprocal(&self, number: Poly<Literal>) -> Result<Poly<Literal>> {
        let [real, imaginary] = self.split(number).map(only_coefficient);
        let norm = times_power(&real, &real, 1)?.plus(&times_power(&imaginary, &imaginary, 1)?);
        let real = self.term(&[], times_power(&real, &norm, -1)?);
        Ok(difference(real, self.term(&[(self.scope.variables, 1)], times_power(&imaginary, &norm, -1)?)))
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
