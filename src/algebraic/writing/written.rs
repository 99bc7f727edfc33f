//! Numbers as sums of products of symbols, and polynomials with such coefficients.

use std::sync::Arc;

use super::surd::Surd;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::{Expression, Fraction, Int, Literal};
use crate::poly::{Coefficient, Layout, NumberSymbols, Poly, Polynomial, unit_name};

/// In the order in which a product writes them.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    /// With its place in the list of generators.
    Generator(usize),
    /// With its base.
    Radical(Int),
    /// With the length of its text.
    Nested(usize),
    /// A power of π.
    Pi,
    /// Any other real number.
    Formula,
    /// Such as `1/pi`.
    Divisor,
    Unit,
}

#[derive(Debug)]
pub(crate) struct Symbol {
    pub(crate) rank: Rank,
    pub(crate) name: String,
    pub(crate) value: Expression,
    /// A generator in nested square roots, as a factor of a product.
    pub(crate) spelling: Option<String>,
}

/// Powers of symbols, and a fraction.
type SymbolicTerm = (Vec<(Arc<Symbol>, u32)>, Fraction);

/// A sum, in which like terms are not yet collected.
#[derive(Clone, Debug, Default)]
pub(crate) struct Written {
    terms: Vec<SymbolicTerm>,
    /// The same number in nested square roots, if `terms` has a generator and such a form is known.
    spelled: Option<Vec<SymbolicTerm>>,
}

impl From<Fraction> for Written {
    fn from(value: Fraction) -> Self {
        Self { terms: Vec::from_iter((!value.is_zero()).then_some((Vec::new(), value))), spelled: None }
    }
}

impl From<&Surd> for Written {
    fn from(surd: &Surd) -> Self {
        let term = |(radicand, value): (&Int, &Fraction)| {
            let root = Self::radical(&radicand.abs(), 1, 2).scaled(value);
            if radicand.is_negative() { root.times(&Self::unit()) } else { root }
        };
        surd.0.iter().map(term).sum()
    }
}

impl std::iter::Sum for Written {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), |mut sum, term| {
            sum.absorb(&term);
            sum
        })
    }
}

impl Coefficient for Written {
    fn vanishes(&self) -> bool {
        self.terms.is_empty()
    }

    fn absorb(&mut self, other: &Self) {
        if self.spelled.is_some() || other.spelled.is_some() {
            self.spelled = Some([self.in_radicals(), other.in_radicals()].concat());
        }
        self.terms.extend_from_slice(&other.terms);
    }
}

impl Written {
    pub(crate) fn power(symbol: &Arc<Symbol>, exponent: u32) -> Self {
        let powers = Vec::from_iter((exponent > 0).then(|| (symbol.clone(), exponent)));
        Self { terms: vec![(powers, Fraction::ONE)], spelled: None }
    }

    pub(crate) fn symbol(rank: Rank, name: String, value: Expression) -> Self {
        Self::power(&Symbol { rank, name, value, spelling: None }.into(), 1)
    }

    pub(crate) fn unit() -> Self {
        Self::symbol(Rank::Unit, "I".into(), Expression::unit())
    }

    /// `base^(power/index)`, for a positive base and a proper fraction.
    pub(crate) fn radical(base: &Int, power: u32, index: u32) -> Self {
        let name = match index {
            _ if base.is_one() => return Fraction::ONE.into(),
            2 => format!("sqrt({base})"),
            _ => format!("{base}^({power}/{index})"),
        };
        Self::symbol(Rank::Radical(base.clone()), name, Expression::from(base.pow(power)).radical(index))
    }

    pub(crate) fn scaled(mut self, factor: &Fraction) -> Self {
        if factor.is_zero() {
            return Self::default();
        }
        self.terms
            .iter_mut()
            .chain(self.spelled.iter_mut().flatten())
            .for_each(|term| term.1 = &term.1 * factor);
        self
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let pairs = self.terms.iter().flat_map(|a| other.terms.iter().map(move |b| (a, b)));
        Self { terms: pairs.map(|(a, b)| ([&a.0[..], &b.0].concat(), &a.1 * &b.1)).collect(), spelled: None }
    }

    /// Whether it has a generator that can be written in square roots.
    pub(crate) fn may_be_spelled(&self) -> bool {
        self.terms.iter().flat_map(|term| &term.0).any(|(symbol, _)| symbol.spelling.is_some())
    }

    pub(crate) fn spelled_as(self, nested: Option<Self>) -> Self {
        Self { spelled: nested.map(|nested| nested.terms), ..self }
    }

    fn in_radicals(&self) -> &[SymbolicTerm] {
        self.spelled.as_ref().unwrap_or(&self.terms)
    }

    /// As a polynomial with no variable.
    pub(crate) fn to_constant(&self, budget: &Budget) -> Result<Polynomial> {
        Poly::constant(Layout::new(0, 0), self.clone()).to_polynomial(&[], budget)
    }
}

impl Poly<Written> {
    /// The polynomial in `variables`, with the symbols that occur as further variables.
    pub(crate) fn to_polynomial(&self, variables: &[String], budget: &Budget) -> Result<Polynomial> {
        let in_radicals = self.coefficients().any(Written::may_be_spelled).then(|| {
            let name = |symbol: &Symbol| symbol.spelling.as_ref().unwrap_or(&symbol.name).clone();
            self.collected(variables, Written::in_radicals, name, None, budget)
        });
        self.collected(
            variables,
            |own| &own.terms,
            |symbol| symbol.name.clone(),
            in_radicals.transpose()?,
            budget,
        )
    }

    fn collected(
        &self,
        variables: &[String],
        terms_of: fn(&Written) -> &[SymbolicTerm],
        name: impl Fn(&Symbol) -> String,
        in_radicals: Option<Polynomial>,
        budget: &Budget,
    ) -> Result<Polynomial> {
        let terms = || {
            self.terms
                .iter()
                .flat_map(|(monomial, own)| terms_of(own).iter().map(move |term| (monomial, term)))
        };
        let order = |a: &Symbol, b: &Symbol| (&a.rank, &a.name).cmp(&(&b.rank, &b.name));
        let mut symbols: Vec<&Symbol> =
            terms().flat_map(|(_, term)| &term.0).map(|power| &*power.0).collect();
        symbols.sort_by(|a, b| order(a, b));
        symbols.dedup_by(|a, b| order(a, b).is_eq());
        let highest = terms().map(|(_, term)| term.0.iter().map(|power| u64::from(power.1)).sum()).max();
        let layout = Layout::new(variables.len() + symbols.len(), self.degree() + highest.unwrap_or(0));
        let place = |(symbol, power): &(Arc<Symbol>, u32)| {
            (variables.len() + symbols.partition_point(|other| order(other, symbol).is_lt()), *power)
        };
        let terms = terms().map(|(monomial, (powers, value))| {
            let monomial = layout.pack(self.layout.powers(monomial).chain(powers.iter().map(place)));
            (monomial, Literal::from_fraction(value.reduced(), 0))
        });
        let name = |symbol: &&Symbol| match name(symbol) {
            own if own == symbol.name
                && matches!(symbol.rank, Rank::Generator(_) | Rank::Formula | Rank::Divisor) =>
            {
                own
            }
            radicals => radicals.replace('I', unit_name(variables)),
        };
        let names = variables.iter().cloned().chain(symbols.iter().map(name)).collect();
        let polynomial =
            Polynomial::from_literals_within(names, Poly::collect(layout, terms.collect()).into(), budget)?;
        let values = symbols.iter().map(|symbol| symbol.value.clone()).collect();
        let symbols = (!symbols.is_empty()).then(|| NumberSymbols { values, in_radicals }.into());
        Ok(Polynomial { symbols, ..polynomial })
    }
}
