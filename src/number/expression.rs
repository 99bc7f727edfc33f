//! Exact numbers as they are written: radicals, and roots of polynomials.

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
    Pi,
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

impl From<Int> for Expression {
    fn from(value: Int) -> Self {
        Self::Rational(value.into())
    }
}

impl Expression {
    pub(crate) fn unit() -> Self {
        Self::from(Int::from(-1)).radical(2)
    }

    pub(crate) fn radical(self, index: u32) -> Self {
        Self::Radical(self.into(), index)
    }

    pub(crate) fn times(self, other: Self) -> Self {
        Self::Product(vec![(self, 1), (other, 1)])
    }
}
