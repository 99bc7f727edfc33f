//! A polynomial whose coefficients are written with square roots and generators.

use super::generators::Generators;
use super::number_field::Element;
use super::surd::Surd;
use crate::budget::{Budget, Stopped};
use crate::error::Result;
use crate::number::{Ball, Fraction, Int, Literal};
use crate::poly::{Layout, Monomial, Poly, Polynomial, unit_name};

/// In the order in which a product writes them.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Symbol {
    /// An index into the list of generators.
    Generator(usize),
    SquareRoot(Int),
    Pi,
    Unit,
}

/// A monomial in the variables, powers of symbols, and a fraction.
type SymbolicTerm = (Monomial, Vec<(Symbol, u32)>, Fraction);

/// A sum of terms, in which like terms are not yet collected.
pub(super) struct Symbolic {
    layout: Layout,
    terms: Vec<SymbolicTerm>,
}

impl Symbolic {
    pub(super) fn zero(layout: Layout) -> Self {
        Self { layout, terms: Vec::new() }
    }

    pub(super) fn term(layout: Layout, monomial: Monomial, symbol: Symbol, value: Fraction) -> Self {
        Self { layout, terms: vec![(monomial, vec![(symbol, 1)], value)] }
    }

    pub(super) fn plus(mut self, other: Self) -> Self {
        self.terms.extend(other.terms);
        self
    }

    /// `poly` over the field of `minimal`, at the root in `roots[index]`. The root is written as its surd if
    /// there are `surds`, and otherwise as one of the `generators`.
    pub(super) fn at_root(
        poly: &Poly<Element>,
        minimal: &[Int],
        roots: &[Ball],
        surds: Option<&[Surd]>,
        index: usize,
        generators: &mut Generators,
        budget: &Budget,
    ) -> std::result::Result<Self, Stopped> {
        Ok(match surds {
            Some(surds) => Self::with_surd(poly, &surds[index]),
            None => Self::with_generator(poly, generators.find_or_add(minimal, roots, index, budget)?),
        })
    }

    pub(super) fn with_generator(poly: &Poly<Element>, generator: usize) -> Self {
        let terms = poly.terms.iter().flat_map(|(monomial, element)| {
            let term =
                move |(value, power)| (monomial.clone(), vec![(Symbol::Generator(generator), power)], value);
            element.fractions().zip(0..).map(term)
        });
        Self { layout: poly.layout, terms: terms.filter(|term| !term.2.is_zero()).collect() }
    }

    /// With `root` in place of the generator.
    fn with_surd(poly: &Poly<Element>, root: &Surd) -> Self {
        let mut terms = Vec::new();
        for (monomial, element) in &poly.terms {
            let surd = element
                .fractions()
                .rev()
                .fold(Surd::default(), |sum, next| sum.times(root).plus(&next.into()));
            for (radicand, value) in surd.0 {
                let unit = radicand.is_negative().then_some(Symbol::Unit);
                let root = Some(radicand.abs()).filter(|size| !size.is_one()).map(Symbol::SquareRoot);
                terms.push((
                    monomial.clone(),
                    root.into_iter().chain(unit).map(|symbol| (symbol, 1)).collect(),
                    value,
                ));
            }
        }
        Self { layout: poly.layout, terms }
    }

    /// The layout must hold the degree of the product.
    pub(super) fn times(&self, other: &Self) -> Self {
        let pairs = self.terms.iter().flat_map(|a| other.terms.iter().map(move |b| (a, b)));
        let terms = pairs.map(|(a, b)| (a.0.times(&b.0), [&a.1[..], &b.1].concat(), &a.2 * &b.2));
        Self { layout: self.layout, terms: terms.collect() }
    }

    /// The polynomial in `variables`, with the symbols that occur as further variables.
    pub(super) fn to_polynomial(
        &self,
        variables: &[String],
        generators: &Generators,
        budget: &Budget,
    ) -> Result<Polynomial> {
        let used = self.terms.iter().flat_map(|term| &term.1).filter(|(_, power)| *power > 0);
        let mut symbols: Vec<&Symbol> = used.map(|(symbol, _)| symbol).collect();
        symbols.sort_by(Ord::cmp);
        symbols.dedup();
        let degree = |(monomial, powers, _): &SymbolicTerm| {
            self.layout.degree(monomial) + powers.iter().map(|power| u64::from(power.1)).sum::<u64>()
        };
        let layout =
            Layout::new(variables.len() + symbols.len(), self.terms.iter().map(degree).max().unwrap_or(0));
        let terms = self.terms.iter().map(|(monomial, powers, value)| {
            let place = |(symbol, power): &(Symbol, u32)| {
                Some((variables.len() + symbols.binary_search(&symbol).ok()?, *power))
            };
            let monomial = layout.pack(self.layout.powers(monomial).chain(powers.iter().filter_map(place)));
            (monomial, Literal::from_fraction(value.reduced(), 0))
        });
        let name = |symbol: &&Symbol| match symbol {
            Symbol::Generator(index) => generators.list[*index].name.clone(),
            Symbol::SquareRoot(radicand) => format!("sqrt({radicand})"),
            Symbol::Pi => "pi".into(),
            Symbol::Unit => unit_name(variables).into(),
        };
        let names = variables.iter().cloned().chain(symbols.iter().map(name)).collect();
        let polynomial =
            Polynomial::from_literals_within(names, Poly::collect(layout, terms.collect()), budget)?;
        Ok(Polynomial { numbers: symbols.len(), ..polynomial })
    }
}
