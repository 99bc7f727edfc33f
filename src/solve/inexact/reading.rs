//! The question, and the ways to read it: what is left to factor once dust and monomial factors are set aside.

use std::f64::consts::LOG2_10;

use super::exactly::irreducible_factors;
use crate::algebraic::NumberField;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::{ComplexFraction, Int, Literal, Precise};
use crate::numeric::structure::FloatPoly;
use crate::poly::{Coefficient, FieldPoly, Layout, Monomial, Poly, Polynomial, Variables};
use crate::priors::{DISPLAYED_DIGITS, TINY_TERM_ODDS};
use crate::problem::uncertainty::{Uncertain, UncertainPoly, Writing, measure, measure_list};
use crate::problem::{Approximation, Derivation, dust};
use crate::solve::options::InexactOptions;

/// The work for the factors of a product that was typed: about 100 ms.
const TYPED_WORK: u64 = 100_000_000;

/// A term is noise if disturbing the entries by their rounding moves it by half of itself.
const NOISE_WIDTHS: f64 = 2.0;

/// A polynomial to factor, or the numerator and the denominator of a quotient: its one or two *sides*.
pub(super) struct Question<'a> {
    pub(super) variables: &'a Variables,
    /// Each side, in one layout that holds their products.
    pub(super) written: Vec<FieldPoly<Literal>>,
    /// The exact value of each side.
    pub(super) typed: Vec<Polynomial>,
    pub(super) given: &'a [Approximation],
    pub(super) options: &'a InexactOptions,
    /// The field that was named, or that the radicals of the input generate.
    pub(super) field: NumberField,
    /// Whether the sides were computed from rounded radicals or rounded roots, so that nothing is exact as typed.
    pub(super) is_rounded: bool,
    /// Whether factors may have Gaussian rational coefficients.
    pub(super) is_complex: bool,
    /// What the sides were computed from, unless they were typed.
    pub(super) derivation: Option<&'a Derivation>,
}

impl<'a> Question<'a> {
    pub(super) fn new(
        variables: &'a Variables,
        sides: &[FieldPoly<Literal>],
        given: &'a [Approximation],
        options: &'a InexactOptions,
        budget: &Budget,
    ) -> Result<Self> {
        options.check()?;
        let layout = Layout::new(variables.len(), 2 * sides.iter().map(FieldPoly::degree).max().unwrap_or(0));
        let exact = |side: &FieldPoly<Literal>| {
            Polynomial::from_literals_within(variables.clone(), side.clone(), budget)
        };
        let typed: Vec<Polynomial> = sides.iter().map(exact).collect::<Result<_>>()?;
        let written = sides.iter().map(|side| side.clone().into_layout(layout)).collect();
        Ok(Self {
            is_complex: typed.iter().any(|side| !side.numbers().is_empty()),
            variables,
            written,
            typed,
            given,
            options,
            field: NumberField::default(),
            is_rounded: false,
            derivation: None,
        })
    }

    /// Records what the sides were computed from, and removes what that computation left in place of zero.
    pub(super) fn derived_from(mut self, derivation: Option<&'a Derivation>) -> Self {
        self.derivation = derivation;
        if let Some(Derivation::Roots(roots)) = derivation {
            self.is_rounded |= measure_list(roots, self.options.digits).writing == Writing::Rounded;
        }
        match derivation {
            None => {}
            // Rounded entries leave a trace of the terms that would have cancelled.
            Some(Derivation::System(_)) => {
                self.written =
                    self.written.iter().map(|side| without_noise(side, self.options.digits)).collect()
            }
            // Conjugates that are off in their last digits leave imaginary dust.
            Some(_) if self.is_complex => {
                let cleaned = measure(&self.written, None, true).remove(0);
                self.is_complex = cleaned.terms.coefficients().any(|term| !term.parts[1].is_zero());
            }
            Some(_) => {}
        }
        self
    }

    /// The sides with nothing set aside, for the answers that come from the `derivation`.
    pub(super) fn as_derived(&self, budget: &Budget) -> Result<CoreReading<'_>> {
        CoreReading::new(self, measure(&self.written, self.options.digits, false), Purpose::Derived, budget)
    }

    /// The main reading, which lacks the dust, and then any others.
    pub(super) fn readings(&self, budget: &Budget) -> Result<Vec<CoreReading<'_>>> {
        let read = |cleans| measure(&self.written, self.options.digits, cleans);
        let cleaned = read(true);
        let has_dust = cleaned.iter().any(|side| side.dust.is_some());
        let floats = || cleaned[0].terms.map(|term| ComplexFraction::of(&term.parts).to_float());
        if has_dust && dust::is_confirmed(&self.typed[0].parts().to_floats(), &floats(), self.given, budget)?
        {
            return Ok(vec![CoreReading::new(self, read(false), Purpose::Confirmed, budget)?]);
        }
        let mut readings = vec![CoreReading::new(self, cleaned, Purpose::Searched, budget)?];
        if let (Some(tolerance), [_]) = (self.options.tolerance, &self.written[..]) {
            let trimmed = CoreReading::new(
                self,
                vec![trimmed(read(false).remove(0), tolerance)],
                Purpose::Searched,
                budget,
            )?;
            let shape =
                |Core { monomial, hidden, terms, .. }: &Core| (monomial.clone(), *hidden, terms.degree());
            if shape(&trimmed.cores[0]) != shape(&readings[0].cores[0])
                && !trimmed.cores[0].terms.is_constant()
            {
                readings.push(trimmed);
            }
        }
        if has_dust {
            readings.push(CoreReading::new(self, read(false), Purpose::Verbatim, budget)?);
        }
        Ok(readings)
    }

    pub(super) fn last_resort(&self, budget: &Budget) -> Result<CoreReading<'_>> {
        CoreReading::new(self, measure(&self.written, None, false), Purpose::LastResort, budget)
    }
}

/// Without the computed terms that are within their own errors of zero, if another stands well clear of its own.
fn without_noise(side: &FieldPoly<Literal>, stated: Option<u32>) -> FieldPoly<Literal> {
    let is_within = |value: &Literal, errors: f64| {
        let digits = f64::from(stated.unwrap_or(value.digits));
        value.is_computed()
            && value
                .spread()
                .bits()
                .is_some_and(|bits| value.log2() < bits - digits * LOG2_10 + errors.log2())
    };
    let is_typed = stated.is_none() && side.coefficients().all(|value| value.digits < DISPLAYED_DIGITS);
    if is_typed || side.coefficients().all(|value| is_within(value, TINY_TERM_ODDS)) {
        return side.clone();
    }
    side.map_parts(|part| part.filtered(|_, value| !is_within(value, NOISE_WIDTHS))).narrowed()
}

/// Without as many of the smallest terms as fit in `tolerance`.
fn trimmed(mut side: UncertainPoly, tolerance: f64) -> UncertainPoly {
    let size = |term: &Uncertain| ComplexFraction::of(&term.parts).to_float();
    let norm = side.terms.map(size).norm();
    let mut ascending: Vec<_> =
        side.terms.coefficients().map(|term| ((size(term) / norm).magnitude(), term.size)).collect();
    ascending.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut total = 0.0f64;
    let kept = ascending.iter().position(|term| {
        total = total.hypot(term.0);
        total > tolerance
    });
    let least = ascending[kept.unwrap_or(ascending.len() - 1)].1;
    side.dust = ascending.iter().map(|term| term.1).filter(|&size| size < least).reduce(f64::max);
    side.terms.terms.retain(|term| term.1.size >= least);
    side
}

/// Why a question is read in this way.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// Without its dust, for every source of candidates.
    Searched,
    /// The same, with tiny terms that an approximation has shown to be real. No answer may lack them.
    Confirmed,
    /// With its dust, in case it splits exactly as typed.
    Verbatim,
    /// The same whether it splits or not, since only that is within every tolerance.
    LastResort,
    /// Each side whole, since the search is on the matrix or the roots that it was computed from.
    Derived,
}

/// One way to read a question.
pub(super) struct CoreReading<'a> {
    pub(super) question: &'a Question<'a>,
    /// One for each side.
    pub(super) cores: Vec<Core>,
    pub(super) purpose: Purpose,
}

impl<'a> CoreReading<'a> {
    fn new(
        question: &'a Question,
        sides: Vec<UncertainPoly>,
        purpose: Purpose,
        budget: &Budget,
    ) -> Result<Self> {
        // The two sides of a quotient must stay in the same variables.
        let may_hide = sides.len() == 1;
        let cores = sides
            .into_iter()
            .map(|side| Core::new(side, may_hide, purpose, budget))
            .collect::<Result<_>>()?;
        Ok(Self { question, cores, purpose })
    }

    pub(super) fn is_searched(&self) -> bool {
        matches!(self.purpose, Purpose::Searched | Purpose::Confirmed)
    }

    pub(super) fn has_dust(&self) -> bool {
        self.cores.iter().any(|core| core.dust.is_some())
    }

    pub(super) fn is_quotient(&self) -> bool {
        self.cores.len() == 2
    }

    pub(super) fn is_univariate(&self) -> bool {
        let mut variables = self.cores.iter().flat_map(|core| core.terms.variables());
        variables.next().is_some_and(|first| variables.all(|other| other == first))
    }
}

/// A side is its dust plus `monomial` times its core, made homogeneous again if it was.
pub(super) struct Core {
    pub(super) terms: Poly<Uncertain>,
    /// The terms exactly as they were typed, up to a constant.
    pub(super) typed: FieldPoly,
    /// If the text computed it from decimals, how many distinct factors that has. Otherwise 0.
    pub(super) typed_factors: usize,
    pub(super) monomial: Monomial,
    /// The variable that was set to 1 in a homogeneous polynomial.
    pub(super) hidden: Option<usize>,
    pub(super) writing: Writing,
    /// The significant digits that it was printed with.
    pub(super) digits: u32,
    /// The binary logarithm of the relative error of its arithmetic.
    pub(super) precision: f64,
    /// The binary logarithm of the largest term that was dropped.
    pub(super) dust: Option<f64>,
}

/// The distinct irreducible factors that a quick search finds.
pub(super) fn factor_count(poly: &FieldPoly, budget: &Budget) -> Result<usize> {
    Ok(irreducible_factors(poly, !poly.is_rational(), &budget.with_work(TYPED_WORK))?.0.len())
}

impl Core {
    fn new(side: UncertainPoly, may_hide: bool, purpose: Purpose, budget: &Budget) -> Result<Self> {
        let UncertainPoly { terms, writing, digits, precision, dust } = side;
        let (layout, is_whole) = (terms.layout, purpose == Purpose::Derived);
        let monomial = if is_whole { layout.one() } else { terms.common_monomial() };
        let mut terms = terms.over(&monomial);
        let is_homogeneous = terms.monomials().all(|term| layout.degree(term) == terms.degree());
        let hidden = terms.variables().last().copied().filter(|_| is_homogeneous && may_hide && !is_whole);
        if let Some(hidden) = hidden {
            let without =
                |term: &Monomial| layout.pack(layout.powers(term).filter(|power| power.0 != hidden));
            terms = Poly::collect(
                layout,
                terms.terms.into_iter().map(|(term, value)| (without(&term), value)).collect(),
            );
        }
        let literals =
            FieldPoly::complex([0, 1].map(|part| terms.map(|term| term.parts[part].clone()))).narrowed();
        let typed = literals.clear_denominators(&budget.renewed())?.0.primitive();
        let is_computed = terms.coefficients().any(|term| term.parts.iter().any(Literal::is_computed));
        let typed_factors =
            if is_computed && typed.degree() > 1 && !is_whole { factor_count(&typed, budget)? } else { 0 };
        Ok(Self { terms, typed, typed_factors, monomial, hidden, writing, digits, precision, dust })
    }

    pub(super) fn layout(&self) -> Layout {
        self.terms.layout
    }

    pub(super) fn sizes(&self) -> Poly<f64> {
        self.terms.map(|term| term.size)
    }

    /// The binary logarithms of the smallest term and of the largest.
    pub(super) fn size_range(&self) -> (f64, f64) {
        let sizes = self.terms.coefficients().map(|term| term.size);
        sizes.fold((f64::MAX, f64::MIN), |(least, most), size| (least.min(size), most.max(size)))
    }

    /// Each term times two to the power that `shift` gives for it, with all the digits that it has.
    pub(super) fn floats(&self, shift: impl Fn(&Monomial) -> i64) -> FloatPoly {
        let is_long = f64::from(self.digits) * LOG2_10 > Precise::BITS[0];
        let term = |(monomial, term): &(Monomial, Uncertain)| {
            (monomial.clone(), Precise::new(&ComplexFraction::of(&term.parts).0, shift(monomial), is_long))
        };
        Poly { layout: self.layout(), terms: self.terms.terms.iter().map(term).collect() }
    }

    /// The terms in a form that loses none, however unequal they are.
    pub(super) fn in_full(&self) -> FloatPoly {
        let top = self.size_range().1 as i64;
        self.terms.map(|term| Precise::new(&ComplexFraction::of(&term.parts).0, -top, true))
    }

    /// A factor of the side, from a factor of the core of this `degree`, or from a part of one.
    pub(super) fn restored<C: Coefficient>(&self, factor: Poly<C>, degree: u64) -> Poly<C> {
        let (Some(hidden), layout) = (self.hidden, factor.layout) else { return factor };
        let restore =
            |term: &Monomial| term.times(&layout.pack([(hidden, (degree - layout.degree(term)) as u32)]));
        Poly::collect(layout, factor.terms.into_iter().map(|(term, value)| (restore(&term), value)).collect())
    }

    pub(super) fn restored_exact(&self, factor: &FieldPoly) -> FieldPoly {
        factor.map_parts(|part| self.restored(part.in_layout(self.layout()).into_owned(), factor.degree()))
    }

    /// The variables that divide the side, and the hidden one if the factors fall short by `missing` degrees.
    pub(super) fn plain_factors(&self, missing: u64) -> Vec<(Poly<Int>, u32)> {
        let layout = self.layout();
        let monomial = self.monomial.times(&layout.pack(self.hidden.map(|hidden| (hidden, missing as u32))));
        layout.powers(&monomial).map(|(variable, power)| (Poly::variable(layout, variable), power)).collect()
    }
}
