//! A polynomial as its list of terms, over any kind of coefficient.

use std::borrow::Cow;

use super::{Layout, Monomial};
use crate::error::{Error, Result};
use crate::number::{Int, Literal, Precise, WideFloat};

/// What it takes to collect like terms.
pub(crate) trait Coefficient: Clone {
    /// Whether a term with this coefficient is left out.
    fn vanishes(&self) -> bool;
    fn absorb(&mut self, other: &Self);
}

impl Coefficient for Int {
    fn vanishes(&self) -> bool {
        self.is_zero()
    }

    #[inline]
    fn absorb(&mut self, other: &Self) {
        *self += other;
    }
}

impl Coefficient for Literal {
    /// A printed `0.0000` stays, because it tells how small the term is.
    fn vanishes(&self) -> bool {
        self.is_zero() && self.digits == 0
    }

    fn absorb(&mut self, other: &Self) {
        *self = self.plus(other);
    }
}

impl Coefficient for f64 {
    fn vanishes(&self) -> bool {
        *self == 0.0
    }

    fn absorb(&mut self, other: &Self) {
        *self += other;
    }
}

impl Coefficient for Precise {
    /// A term that is being fitted keeps its place while it passes through zero.
    fn vanishes(&self) -> bool {
        false
    }

    fn absorb(&mut self, other: &Self) {
        *self = &*self + other;
    }
}

impl Coefficient for WideFloat {
    fn vanishes(&self) -> bool {
        self.is_zero()
    }

    fn absorb(&mut self, other: &Self) {
        *self = *self + *other;
    }
}

/// Terms have distinct monomials, in decreasing graded lexicographic order.
#[derive(Clone, Debug)]
pub(crate) struct Poly<C = Int> {
    pub(crate) layout: Layout,
    pub(crate) terms: Vec<(Monomial, C)>,
}

impl<C: Coefficient> Poly<C> {
    /// The sum of terms in any order. Terms that are already in order cost one pass.
    pub(crate) fn collect(layout: Layout, mut terms: Vec<(Monomial, C)>) -> Self {
        if !terms.is_sorted_by(|a, b| a.0 > b.0) {
            terms.sort_unstable_by(|a, b| b.0.cmp(&a.0));
            terms.dedup_by(|later, kept| {
                let alike = later.0 == kept.0;
                if alike {
                    kept.1.absorb(&later.1);
                }
                alike
            });
        }
        terms.retain(|(_, coefficient)| !coefficient.vanishes());
        Self { layout, terms }
    }

    /// The sum of terms given by a caller of the library.
    pub(crate) fn from_exponents(variables: usize, terms: Vec<(impl AsRef<[u32]>, C)>) -> Result<Self> {
        if let Some(count) = terms.iter().map(|term| term.0.as_ref().len()).find(|&count| count != variables)
        {
            return Err(Error::input(format!(
                "a term has {count} exponents, but there are {variables} variables"
            )));
        }
        let degrees =
            terms.iter().map(|term| term.0.as_ref().iter().map(|&exponent| u64::from(exponent)).sum());
        let layout = Layout::new(variables, degrees.max().unwrap_or(0));
        let packed = terms.into_iter().map(|(e, c)| (layout.pack(e.as_ref().iter().copied().enumerate()), c));
        Ok(Self::collect(layout, packed.collect()))
    }

    pub(crate) fn constant(layout: Layout, value: C) -> Self {
        Self::collect(layout, vec![(layout.one(), value)])
    }

    /// From the coefficients of `variable^0`, `variable^1`, and so on.
    pub(crate) fn univariate(layout: Layout, variable: usize, coefficients: &[C]) -> Self {
        let layout = layout.holding(coefficients.len().saturating_sub(1) as u64);
        let terms = coefficients.iter().enumerate().rev();
        Self::collect(
            layout,
            terms.map(|(power, c)| (layout.pack([(variable, power as u32)]), c.clone())).collect(),
        )
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        let layout = self.layout.wider(other.layout);
        let (a, b) = (self.in_layout(layout), other.in_layout(layout));
        let mut terms = Vec::with_capacity(a.len().max(b.len()));
        let mut rest = b.terms.iter().peekable();
        for (monomial, coefficient) in &a.terms {
            terms.extend(std::iter::from_fn(|| rest.next_if(|term| term.0 > *monomial)).cloned());
            let mut sum = coefficient.clone();
            if let Some((_, like)) = rest.next_if(|term| term.0 == *monomial) {
                sum.absorb(like);
            }
            if !sum.vanishes() {
                terms.push((monomial.clone(), sum));
            }
        }
        terms.extend(rest.cloned());
        Self { layout, terms }
    }
}

impl<C: Clone> Poly<C> {
    /// The same polynomial in a layout that holds its degree.
    pub(crate) fn in_layout(&self, layout: Layout) -> Cow<'_, Self> {
        if layout == self.layout {
            return Cow::Borrowed(self);
        }
        let terms = self.terms.iter().map(|(m, c)| (layout.pack(self.layout.powers(m)), c.clone()));
        Cow::Owned(Self { layout, terms: terms.collect() })
    }

    pub(crate) fn into_layout(self, layout: Layout) -> Self {
        if layout == self.layout { self } else { self.in_layout(layout).into_owned() }
    }

    pub(crate) fn filtered(&self, mut keep: impl FnMut(&Monomial, &C) -> bool) -> Self {
        Self { layout: self.layout, terms: self.terms.iter().filter(|(m, c)| keep(m, c)).cloned().collect() }
    }
}

impl<C: Clone + Default> Poly<C> {
    /// The coefficients from the constant term up, if at most one variable occurs. The zero polynomial has one.
    pub(crate) fn dense(&self) -> Vec<C> {
        let mut dense = vec![C::default(); self.degree() as usize + 1];
        for (monomial, value) in &self.terms {
            dense[self.layout.degree(monomial) as usize] = value.clone();
        }
        dense
    }
}

impl<C> Poly<C> {
    pub(crate) fn zero(layout: Layout) -> Self {
        Self { layout, terms: Vec::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.terms.len()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.terms.first().is_none_or(|(monomial, _)| monomial.is_one())
    }

    /// The leading monomial, of a polynomial that is not zero.
    pub(crate) fn lead(&self) -> &Monomial {
        &self.terms[0].0
    }

    /// The total degree; 0 for the zero polynomial.
    pub(crate) fn degree(&self) -> u64 {
        self.terms.first().map_or(0, |(monomial, _)| self.layout.degree(monomial))
    }

    /// The degree in each variable.
    pub(crate) fn degrees(&self) -> Vec<u32> {
        // Within one word, a pass for each variable has no branch.
        if self.layout.words() == 1 {
            let highest = |variable| {
                self.monomials().map(|monomial| self.layout.exponent(monomial, variable)).max().unwrap_or(0)
            };
            return (0..self.layout.variables()).map(highest).collect();
        }
        let mut degrees = vec![0; self.layout.variables()];
        for (variable, exponent) in self.monomials().flat_map(|monomial| self.layout.powers(monomial)) {
            degrees[variable] = degrees[variable].max(exponent);
        }
        degrees
    }

    /// The variables that occur.
    pub(crate) fn variables(&self) -> Vec<usize> {
        self.degrees().iter().enumerate().filter(|(_, degree)| **degree > 0).map(|(index, _)| index).collect()
    }

    pub(crate) fn monomials(&self) -> impl Iterator<Item = &Monomial> + Clone {
        self.terms.iter().map(|(monomial, _)| monomial)
    }

    pub(crate) fn coefficients(&self) -> impl Iterator<Item = &C> + Clone {
        self.terms.iter().map(|(_, coefficient)| coefficient)
    }

    pub(crate) fn coefficient(&self, monomial: &Monomial) -> Option<&C> {
        self.terms.binary_search_by(|term| monomial.cmp(&term.0)).ok().map(|index| &self.terms[index].1)
    }

    pub(crate) fn try_map<D>(&self, mut convert: impl FnMut(&C) -> Result<D>) -> Result<Poly<D>> {
        let terms = self.terms.iter().map(|(monomial, value)| Ok((monomial.clone(), convert(value)?)));
        Ok(Poly { layout: self.layout, terms: terms.collect::<Result<_>>()? })
    }

    /// The same monomials with other coefficients, zeros included.
    pub(crate) fn map<D>(&self, mut convert: impl FnMut(&C) -> D) -> Poly<D> {
        Poly { layout: self.layout, terms: self.terms.iter().map(|(m, c)| (m.clone(), convert(c))).collect() }
    }
}

impl Poly {
    pub(crate) fn variable(layout: Layout, index: usize) -> Self {
        Self::univariate(layout, index, &[Int::ZERO, Int::ONE])
    }

    pub(crate) fn scaled(&self, factor: &Int) -> Self {
        if factor.is_zero() { Self::zero(self.layout) } else { self.map(|coefficient| coefficient * factor) }
    }

    /// Each coefficient's remainder by `modulus`, with its sign. Terms that become zero keep their places.
    pub(crate) fn remainders(&self, modulus: &Int) -> Self {
        self.map(|coefficient| coefficient % modulus)
    }

    pub(crate) fn derivative(&self, variable: usize) -> Self {
        let (layout, once) = (self.layout, self.layout.pack([(variable, 1)]));
        let term = |(monomial, value): &(_, Int)| {
            Some((layout.quotient(monomial, &once)?, value * &layout.exponent(monomial, variable).into()))
        };
        Self { layout, terms: self.terms.iter().filter_map(term).collect() }
    }

    /// The inner product of the coefficients.
    pub(super) fn dot(&self, other: &Self) -> Int {
        let layout = self.layout.wider(other.layout);
        let (own, other) = (self.in_layout(layout), other.in_layout(layout));
        let (mut others, mut sum) = (other.terms.iter().peekable(), Int::ZERO);
        for (monomial, value) in &own.terms {
            while others.next_if(|other| other.0 > *monomial).is_some() {}
            if let Some((_, other)) = others.next_if(|other| other.0 == *monomial) {
                sum += &(value * other);
            }
        }
        sum
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        self.plus(&other.map(|coefficient| -coefficient))
    }
}

impl<C: Clone + PartialEq> PartialEq for Poly<C> {
    fn eq(&self, other: &Self) -> bool {
        let layout = self.layout.wider(other.layout);
        let is_alike = self.len() == other.len() && self.layout.variables() == other.layout.variables();
        is_alike && self.in_layout(layout).terms == other.in_layout(layout).terms
    }
}
