//! Exact numbers as they are written: radicals, roots of polynomials, and the constants of analysis.

use std::sync::Arc;

use super::{Ball, Fraction, Int};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Expression {
    Rational(Fraction),
    Sum(Vec<Self>),
    /// Bases with their exponents.
    Product(Vec<(Self, i64)>),
    /// The principal root with this index.
    Radical(Arc<Self>, u32),
    Root(Arc<IsolatedRoot>),
    Transcendental(Arc<Transcendental>),
}

/// A real number that is taken to lie in no number field.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Transcendental {
    Pi,
    EulerGamma,
    Catalan,
    /// At a whole number from 2 on.
    Zeta(u32),
    Exp(Expression),
    Log(Expression),
    Arctan(Expression),
    /// A constant that the user defines: its name, its value, and the error of that value.
    Named(String, Expression, Fraction),
}

impl From<Transcendental> for Expression {
    fn from(value: Transcendental) -> Self {
        Self::Transcendental(value.into())
    }
}

impl From<Fraction> for Expression {
    fn from(value: Fraction) -> Self {
        Self::Rational(value)
    }
}

impl From<Int> for Expression {
    fn from(value: Int) -> Self {
        Self::Rational(value.into())
    }
}

/// One root of an irreducible polynomial.
#[derive(Clone, Debug)]
pub(crate) struct IsolatedRoot {
    /// What the user calls it. An answer keeps such a name.
    pub(crate) name: Option<String>,
    /// Primitive, from the constant term up.
    pub(crate) minimal: Vec<Int>,
    /// A disc for each root, of which `index` is this one.
    pub(crate) discs: Arc<[Ball]>,
    pub(crate) index: usize,
}

impl IsolatedRoot {
    pub(crate) fn disc(&self) -> &Ball {
        &self.discs[self.index]
    }

    pub(crate) fn is_same_number(&self, other: &Self) -> bool {
        self.minimal == other.minimal && self.disc().overlaps(other.disc())
    }
}

impl PartialEq for IsolatedRoot {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.is_same_number(other)
    }
}

impl Expression {
    /// The imaginary unit.
    pub(crate) fn unit() -> Self {
        Self::from(Int::from(-1)).radical(2)
    }

    pub(crate) fn radical(self, index: u32) -> Self {
        Self::Radical(self.into(), index)
    }

    pub(crate) fn times(self, other: Self) -> Self {
        Self::Product(vec![(self, 1), (other, 1)])
    }

    pub(crate) fn pow(self, exponent: i64) -> Self {
        Self::Product(vec![(self, exponent)])
    }

    /// Whether `test` holds for this or for a part of it, outside any transcendental number.
    pub(crate) fn any(&self, test: &mut impl FnMut(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::Sum(terms) => terms.iter().any(|term| term.any(test)),
                Self::Product(factors) => factors.iter().any(|own| own.0.any(test)),
                Self::Radical(radicand, _) => radicand.any(test),
                _ => false,
            }
    }
}
