//! A polynomial over a number field as its parts, and the conversions to and from its other forms.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::basis::PowerBasis;
use super::element::Element;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::{Int, Literal, WideFloat};
use crate::poly::{Coefficient, Layout, Monomial, Poly};

/// The sum of `parts[k] * θ^k`. The parts share a layout, and there is one for each power in the basis.
/// A polynomial over Q may be combined with one over any other field.
#[derive(Clone, Debug)]
pub(crate) struct FieldPoly<C = Int> {
    pub(crate) basis: PowerBasis,
    pub(crate) parts: Vec<Poly<C>>,
}

impl<C> From<Poly<C>> for FieldPoly<C> {
    fn from(rational: Poly<C>) -> Self {
        Self { basis: PowerBasis::RATIONAL, parts: vec![rational] }
    }
}

impl<C: Clone + PartialEq> PartialEq for FieldPoly<C> {
    fn eq(&self, other: &Self) -> bool {
        (0..self.parts.len().max(other.parts.len())).all(|power| self.part(power) == other.part(power))
    }
}

impl<C: Clone> FieldPoly<C> {
    /// Missing `parts` are zero, and they need not share a layout.
    pub(crate) fn new(basis: &PowerBasis, mut parts: Vec<Poly<C>>) -> Self {
        let layout = parts.iter().fold(parts[0].layout, |layout, part| layout.wider(part.layout));
        parts.resize(basis.degree(), Poly::zero(layout));
        Self { basis: basis.clone(), parts }.into_layout(layout)
    }

    /// Over Q(i), or over Q if the imaginary part has no term.
    pub(crate) fn complex([real, imaginary]: [Poly<C>; 2]) -> Self {
        if imaginary.is_zero() {
            real.into()
        } else {
            Self::new(&PowerBasis::GAUSSIAN, vec![real, imaginary])
        }
    }

    pub(crate) fn layout(&self) -> Layout {
        self.parts[0].layout
    }

    pub(crate) fn into_layout(self, layout: Layout) -> Self {
        if self.parts.iter().all(|part| part.layout == layout) {
            return self;
        }
        Self { parts: self.parts.into_iter().map(|part| part.into_layout(layout)).collect(), ..self }
    }

    pub(crate) fn part(&self, power: usize) -> Cow<'_, Poly<C>> {
        self.parts.get(power).map_or_else(|| Cow::Owned(Poly::zero(self.layout())), Cow::Borrowed)
    }

    /// The part that is free of θ: over Q(i), the real one.
    pub(crate) fn real(&self) -> &Poly<C> {
        &self.parts[0]
    }

    pub(crate) fn imaginary(&self) -> Cow<'_, Poly<C>> {
        self.part(1)
    }

    pub(crate) fn is_rational(&self) -> bool {
        self.parts[1..].iter().all(Poly::is_zero)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.parts.iter().all(Poly::is_zero)
    }

    pub(crate) fn degree(&self) -> u64 {
        self.parts.iter().map(Poly::degree).max().unwrap_or(0)
    }

    /// The leading monomial, of a polynomial that is not zero.
    pub(crate) fn lead(&self) -> &Monomial {
        self.parts.iter().filter_map(|part| part.monomials().next()).max().expect("it is not zero")
    }

    /// The coefficients of all the parts.
    pub(crate) fn coefficients(&self) -> impl Iterator<Item = &C> + Clone {
        self.parts.iter().flat_map(Poly::coefficients)
    }

    /// The monomials that some part has.
    pub(crate) fn support(&self) -> Poly<()> {
        let mut terms: Vec<_> = self.parts.iter().flat_map(|part| part.map(|_| ()).terms).collect();
        terms.sort_by(|a, b| b.cmp(a));
        terms.dedup();
        Poly { layout: self.layout(), terms }
    }

    pub(crate) fn map_parts<D: Clone>(&self, convert: impl FnMut(&Poly<C>) -> Poly<D>) -> FieldPoly<D> {
        FieldPoly::new(&self.basis, self.parts.iter().map(convert).collect())
    }

    pub(crate) fn map<D: Clone>(&self, mut convert: impl FnMut(&C) -> D) -> FieldPoly<D> {
        self.map_parts(|part| part.map(&mut convert))
    }

    /// With θ as one more variable.
    pub(crate) fn with_generator(&self) -> Poly<C> {
        let (own, last) = (self.layout(), self.layout().variables());
        let layout = Layout::new(last + 1, self.degree() + self.parts.len() as u64);
        let terms = self.parts.iter().zip(0..).flat_map(|(part, power)| {
            let wider = move |monomial| layout.pack(own.powers(monomial).chain([(last, power)]));
            part.terms.iter().map(move |(monomial, value)| (wider(monomial), value.clone()))
        });
        let mut terms: Vec<_> = terms.collect();
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        Poly { layout, terms }
    }
}

impl<C: Clone + Default> FieldPoly<C> {
    /// Over Q or Q(i), the real and the imaginary part of a coefficient.
    pub(crate) fn number_at(&self, monomial: &Monomial) -> [C; 2] {
        let part = |power| self.parts.get(power).and_then(|part: &Poly<C>| part.coefficient(monomial));
        [0, 1].map(|power| part(power).cloned().unwrap_or_default())
    }

    /// The same for the constant term.
    pub(crate) fn number(&self) -> [C; 2] {
        self.number_at(&self.layout().one())
    }
}

impl<C: Coefficient> FieldPoly<C> {
    /// From a polynomial whose last variable is θ, to any powers. `times` multiplies a coefficient by an integer.
    pub(crate) fn of_generator(
        poly: Poly<C>,
        basis: &PowerBasis,
        times: impl Fn(&C, &Int) -> C,
        budget: &Budget,
    ) -> Result<Self> {
        let (wide, last) = (poly.layout, poly.layout.variables() - 1);
        let (layout, mut parts) = (Layout::new(last, poly.degree()), vec![Vec::new(); basis.degree()]);
        let mut reduced = BTreeMap::new();
        for (monomial, value) in poly.terms {
            let power = wide.exponent(&monomial, last);
            let monomial = layout.pack(wide.powers(&monomial).filter(|power| power.0 != last));
            if let Some(part) = parts.get_mut(power as usize) {
                part.push((monomial, value));
                continue;
            }
            if !reduced.contains_key(&power) {
                reduced.extend([(power, Element::generator().pow(power.into(), basis.minimal(), budget)?)]);
            }
            for (part, weight) in parts.iter_mut().zip(&reduced[&power].numerator) {
                part.extend((!weight.is_zero()).then(|| (monomial.clone(), times(&value, weight))));
            }
        }
        Ok(Self::new(basis, parts.into_iter().map(|terms| Poly::collect(layout, terms)).collect()))
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        let basis = self.basis.larger(&other.basis);
        Self::new(basis, (0..basis.degree()).map(|power| self.part(power).plus(&other.part(power))).collect())
    }
}

impl FieldPoly<Literal> {
    /// From a polynomial whose last variable is θ.
    pub(crate) fn of_literals(poly: Poly<Literal>, basis: &PowerBasis, budget: &Budget) -> Result<Self> {
        let times = |value: &Literal, weight: &Int| match weight.abs().is_one() {
            true => value.clone().negated_if(weight.is_negative()),
            false => value.times(&weight.clone().into()),
        };
        Self::of_generator(poly, basis, times, budget)
    }

    pub(crate) fn has_decimals(&self) -> bool {
        self.parts.iter().any(Poly::has_decimals)
    }

    /// Over Q, if each other part has the value zero.
    pub(crate) fn narrowed(mut self) -> Self {
        let is_rational = self.parts[1..].iter().flat_map(Poly::coefficients).all(Literal::is_zero);
        if is_rational { self.parts.swap_remove(0).into() } else { self }
    }

    /// A polynomial with integer parts, and the positive denominator that it stands over.
    pub(crate) fn clear_denominators(self, budget: &Budget) -> Result<(FieldPoly, Int)> {
        let cleared = self.parts.into_iter().map(|part| part.clear_denominators(budget));
        let cleared = cleared.collect::<Result<Vec<_>>>()?;
        let common = cleared[1..].iter().fold(cleared[0].1.clone(), |common, part| common.lcm(&part.1));
        let scaled =
            |(part, own): (Poly, Int)| if own == common { part } else { part.scaled(&(&common / &own)) };
        Ok((FieldPoly { basis: self.basis, parts: cleared.into_iter().map(scaled).collect() }, common))
    }
}

impl FieldPoly {
    /// A polynomial with integer parts, and the positive denominator that it stands over.
    pub(crate) fn of_elements(poly: &Poly<Element>, basis: &PowerBasis) -> (Self, Int) {
        let common = poly.coefficients().fold(Int::ONE, |common, each| common.lcm(&each.denominator));
        let mut parts = vec![Poly::zero(poly.layout); basis.degree()];
        for (monomial, Element { numerator, denominator }) in &poly.terms {
            let scale = &common / denominator;
            for (part, value) in parts.iter_mut().zip(numerator).filter(|(_, value)| !value.is_zero()) {
                part.terms.push((monomial.clone(), value * &scale));
            }
        }
        (Self::new(basis, parts), common)
    }

    /// Each coefficient, over `denominator`.
    pub(crate) fn to_elements(&self, denominator: &Int) -> Poly<Element> {
        let element = |(monomial, ())| {
            let numerator = self.element_at(&monomial).numerator;
            (monomial, Element::new(numerator, denominator.clone()).in_lowest_terms())
        };
        Poly { layout: self.layout(), terms: self.support().terms.into_iter().map(element).collect() }
    }

    /// The monic multiple of a primitive polynomial.
    pub(crate) fn to_monic(&self) -> Poly<Element> {
        self.to_elements(self.real().leading_coefficient())
    }

    /// Each part as a dense list, all of one length. At most one variable occurs.
    pub(crate) fn dense_parts(&self) -> Vec<Vec<Int>> {
        let mut rows: Vec<_> = self.parts.iter().map(Poly::dense).collect();
        rows.iter_mut().for_each(|row| row.resize(self.degree() as usize + 1, Int::ZERO));
        rows
    }

    pub(super) fn element_at(&self, monomial: &Monomial) -> Element {
        let entries = self.parts.iter().map(|part| part.coefficient(monomial).cloned().unwrap_or_default());
        Element::new(entries.collect(), Int::ONE)
    }

    /// The bits of the largest coefficient in any part.
    pub(crate) fn height(&self) -> u64 {
        self.parts.iter().map(Poly::height).max().unwrap_or(0)
    }

    /// A rational polynomial with the same monomials, and coefficients at least as large as those of any part.
    pub(crate) fn envelope(&self) -> Poly {
        self.parts[1..].iter().fold(self.real().map(Int::abs), |sum, part| sum.plus(&part.map(Int::abs)))
    }

    /// Over Q or Q(i), the inner product of the coefficients, conjugate in `self`.
    pub(crate) fn inner(&self, other: &Self) -> [Int; 2] {
        let dot = |own: usize, theirs: usize| self.part(own).dot(&other.part(theirs));
        [dot(0, 0) + &dot(1, 1), dot(0, 1) - &dot(1, 0)]
    }

    /// Over Q or Q(i), the square of the 2-norm.
    pub(crate) fn squared_norm(&self) -> Int {
        Int::dot(self.coefficients(), self.coefficients())
    }

    /// Over Q or Q(i).
    pub(crate) fn to_floats(&self) -> Poly<WideFloat> {
        debug_assert!(self.is_rational() || self.basis.is_gaussian());
        let add =
            |sum: Poly<WideFloat>, part: &Poly| sum.plus(&part.map(|c| WideFloat::complex(&Int::ZERO, c)));
        self.parts[1..].iter().filter(|part| !part.is_zero()).fold(self.real().to_floats(), add)
    }
}
