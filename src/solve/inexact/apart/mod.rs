//! Partial fractions: cancel, factor the denominator, `expand` exactly, and add up again.
//!
//! The multiplicities come from the factors, so no computed root is ever compared with another. Factors in decimals
//! are expanded exactly too, at their printed values. Only then are the numerators rounded.

mod decimals;
mod expand;
mod outcome;

pub use outcome::{PartialFraction, PartialFractions};

use expand::{Expansion, FactoredQuotient};

use super::answer::Distance;
use super::cancellation::Cancellation;
use super::outcome::{NearFactor, NearFactorization};
use super::{factors, in_lowest_terms};
use crate::algebraic::{NumberField, Over};
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result, abridged};
use crate::limits;
use crate::note::{NoteKind, Setting};
use crate::number::{ComplexFraction, DOUBLE_DIGITS, Fraction};
use crate::numeric::roots_along;
use crate::poly::{Element, FieldPoly, Poly, Polynomial};
use crate::problem::{Derivation, Problem, Quotient};
use crate::solve::factors::Method;
use crate::solve::options::InexactOptions;
use crate::solve::outcome::Status;
use crate::solve::trace::PLOTTED_ROOTS;

/// Rounding the numerators may make the error this many times larger.
const PRINTING_GROWTH: f64 = 2.0;
/// The terms of close poles cancel, and need more digits than the input has. Past so many more, the error shows it.
const MOST_EXTRA_DIGITS: u32 = 200;

/// The partial fractions of a quotient in one variable. Its decimals are approximate as they are for
/// [`cancel`](crate::cancel), and a multiple pole is found from them as [`factor_inexact`](crate::factor_inexact) finds it.
///
/// ```
/// use exactify::{InexactOptions, Quotient, Status, apart};
///
/// let quotient = Quotient::parse("1/(s^3 + 2.6666667s^2 + 1.4444444s + 0.2222222)")?;
/// let result = apart(&quotient, &InexactOptions::default())?;
/// assert_eq!(result.to_string(), "-9/25/(s + 1/3) + 3/5/(s + 1/3)^2 + 9/25/(s + 2)");
/// assert_eq!((result.status(), result.terms()[1].power()), (Status::Near, 2));
/// # Ok::<(), exactify::Error>(())
/// ```
///
/// # Errors
/// As for `cancel`, or if the quotient has several variables or a degree above 1,000, or if the denominator is too
/// large to factor over the field.
pub fn apart(quotient: &Quotient, options: &InexactOptions) -> Result<PartialFractions> {
    let (clock, variable) = (options.clock(), only_variable(quotient)?);
    let fuller = options.clone().with_keep_digits(true);
    let lowest = in_lowest_terms(quotient, &fuller, &clock)?;
    let denominator = denominator(quotient, &lowest, options, &clock)?;
    let mut poles = denominator.factors.clone();
    // As in a table of transforms, the slowest pole comes first.
    poles.sort_by_cached_key(|factor| (factor.polynomial.degree(), damping(factor.value())));

    let writer = TermWriter {
        quotient,
        variable,
        lowest: &lowest,
        poles: &poles,
        budget: &clock.with_work(limits::SEARCH_WORK),
    };
    let is_exact =
        lowest.numerator().is_exact() && lowest.constant.is_exact() && poles.iter().all(NearFactor::is_exact);
    let written = if is_exact { writer.exactly(&denominator) } else { writer.in_decimals(options) };
    let written = written.map_err(|error| match error.kind() {
        ErrorKind::Limit if options.over != Over::Rationals => {
            error.help("over Q, the poles of one factor stay together")
        }
        _ => error,
    })?;
    let mut result = written.ok_or_else(|| {
        Error::new(ErrorKind::Limit, "two poles are too close to be told apart in these digits")
            .help("give more digits, or state how many are right, so that they can be taken for one")
    })?;
    result.chance = lowest
        .chance
        .into_iter()
        .chain(denominator.chance)
        .reduce(f64::max)
        .filter(|_| result.status() != Status::Verified);
    result.notes.include(&denominator.notes);
    if options.over == Over::Rationals && poles.iter().any(|factor| factor.polynomial.degree() > 2) {
        let note = "a factor has several poles that are not fractions; to part them, R or C can be chosen";
        result.notes.advise(NoteKind::Incomplete, note, Setting::Over);
    }
    if options.explain {
        plot_poles(&mut result, &poles, variable, &clock)?;
    }
    Ok(result)
}

/// Adds the roots of the `poles`, for a lesson.
fn plot_poles(
    result: &mut PartialFractions,
    poles: &[NearFactor],
    variable: usize,
    clock: &Budget,
) -> Result<()> {
    for factor in poles.iter().filter(|factor| factor.polynomial.degree() <= PLOTTED_ROOTS) {
        result
            .poles
            .push((factor.clone(), roots_along(&factor.value().parts().to_floats(), variable, clock)?));
    }
    if let Some(working) = &mut result.lowest.working {
        // The denominator's factors may be exact where it was only taken as typed, and the other way round.
        working.exact.retain(|root| root.part != 1);
        working.exact.extend(poles.iter().flat_map(|factor| factor.exact_roots(1, clock)));
    }
    Ok(())
}

/// The real part of the second coefficient of a monic polynomial, which is minus the sum of its roots.
fn damping(monic: &Polynomial) -> Fraction {
    let (parts, below_top) = (monic.parts(), monic.degree().saturating_sub(1));
    let second = parts.real().terms.iter().find(|term| parts.layout().degree(&term.0) == below_top);
    second.map_or(Fraction::ZERO, |term| {
        Fraction::new(term.1.clone(), parts.real().leading_coefficient().clone())
    })
}

fn only_variable(quotient: &Quotient) -> Result<usize> {
    let mut used: Vec<usize> = quotient.sides.iter().flat_map(|side| side.support().variables()).collect();
    used.sort_unstable();
    used.dedup();
    if used.len() > 1 {
        let names = abridged(&Vec::from_iter(used.iter().map(|&at| &*quotient.variables[at])).join(", "), 40);
        let error =
            Error::input(format!("partial fractions need one variable, and this quotient has {names}"));
        return Err(error.help("put numbers in place of the others"));
    }
    if quotient.sides.iter().any(|side| side.degree() > limits::APART_DEGREE) {
        return Err(Error::limit("this quotient", "degree 1,000 for partial fractions"));
    }
    Ok(used.first().copied().unwrap_or(0))
}

/// The factors of what is left of the denominator.
fn denominator(
    quotient: &Quotient,
    lowest: &Cancellation,
    options: &InexactOptions,
    clock: &Budget,
) -> Result<NearFactorization> {
    let (below, mut options) = (lowest.denominator(), options.clone().with_explain(false));
    // The digits as typed say most about the noise, as long as they are still those of the denominator.
    let is_whole =
        lowest.common().polynomial.degree() == 0 && below.polynomial.degree() == quotient.sides[1].degree();
    let may_be_noisy = !below.is_exact()
        || !quotient.is_exact && quotient.algebraic.is_none() && quotient.derivation.is_none();
    let is_as_typed = is_whole && may_be_noisy;
    let decimals = if is_as_typed { Some(&quotient.sides[1]) } else { below.decimals.as_ref() };
    let mut problem = match decimals {
        Some(literals) => Problem::from_literals(quotient.variables.clone(), literals.clone())?,
        None => {
            (options.tolerance, options.digits) = (None, None);
            Problem::new(below.polynomial.clone())?
        }
    };
    if is_as_typed && let Some(Derivation::System(system)) = quotient.derivation.as_deref() {
        problem.derivation = Some(Derivation::Matrix(system.without_border()).into());
    }
    let constant = lowest.constant.to_polynomial(&quotient.variables)?;
    let field = match options.over {
        Over::Rationals => quotient.field.holding([&constant, &lowest.numerator().polynomial], clock)?.0,
        _ => NumberField::default(),
    };
    options.splits_decimals = true;
    let found = factors(&problem.with_field(&field)?, &[], &options, &clock.with_work(limits::INEXACT_WORK))?;
    let is_unfinished = |factor: &NearFactor| {
        factor.is_exact() && factor.irreducible != Some(true) && factor.polynomial.degree() > 1
    };
    if found.factors.iter().any(is_unfinished) {
        clock.poll()?;
        return Err(Error::new(ErrorKind::Limit, "the denominator is too large to factor"));
    }
    Ok(found)
}

/// Expands and writes the terms, `exactly` or `in_decimals`. Either gives `None` if two poles coincide.
struct TermWriter<'a> {
    quotient: &'a Quotient,
    variable: usize,
    lowest: &'a Cancellation,
    /// The factors of the denominator.
    poles: &'a [NearFactor],
    budget: &'a Budget<'a>,
}

impl TermWriter<'_> {
    fn exactly(&self, denominator: &NearFactorization) -> Result<Option<PartialFractions>> {
        let (Quotient { variables, field, .. }, budget) = (self.quotient, self.budget);
        let below = if denominator.unsplit.is_empty() { self.poles } else { &denominator.unsplit };
        let expansion = FactoredQuotient {
            field,
            constant: &self.lowest.constant.to_polynomial(variables)?,
            above: &self.lowest.numerator().polynomial,
            below: below.iter().map(|factor| (&factor.polynomial, factor.multiplicity)).collect(),
            factors: self.poles.iter().map(|factor| (&factor.polynomial, factor.multiplicity)).collect(),
        }
        .expand(budget)?;
        let Some(expansion) = expansion else { return Ok(None) };
        let mut generators = field.generators(variables, budget)?;
        let mut result = self.written(&expansion, |field, poly, _| {
            Ok(NearFactor::plain(field.write(&poly, variables, &mut generators, budget)?))
        })?;
        if !self.lowest.is_equal || !denominator.is_equal {
            let error = self.error_before_rounding(below)?;
            result.backward_error =
                error.max(if self.quotient.algebraic.is_some() { f64::MIN_POSITIVE } else { 0.0 });
        }
        result.generators = generators.list;
        Ok(Some(result))
    }

    fn in_decimals(&self, options: &InexactOptions) -> Result<Option<PartialFractions>> {
        let (variables, budget) = (&self.quotient.variables, self.budget);
        let constant = self.lowest.constant.value(variables)?;
        let factors: Vec<_> = self.poles.iter().map(|factor| (factor.value(), factor.multiplicity)).collect();
        let expansion = FactoredQuotient {
            field: &NumberField::gaussian(),
            constant: &constant,
            above: self.lowest.numerator().value(),
            below: factors.clone(),
            factors,
        }
        .expand(budget)?;
        let Some(expansion) = expansion else { return Ok(None) };
        let (rounded, digits, backward_error) = self.shortest(&expansion, options)?;
        let mut generators = self.quotient.field.generators(variables, budget)?;
        let mut result = self.written(&rounded, |_, poly, factor| match factor {
            None => NearFactor::of_decimals(variables, decimals::literals(&poly, digits), 1),
            Some(factor) if !factor.is_exact() => Ok(factor.clone()),
            Some(factor) => {
                let (field, [poly]) = self.quotient.field.holding([&factor.polynomial], budget)?;
                Ok(NearFactor::plain(field.write(&poly, variables, &mut generators, budget)?))
            }
        })?;
        (result.backward_error, result.generators) = (backward_error, generators.list);
        Ok(Some(result))
    }

    /// The expansion with the fewest digits that add little to the error, those digits, and that error.
    fn shortest(&self, expansion: &Expansion, options: &InexactOptions) -> Result<(Expansion, u32, f64)> {
        let typed =
            self.quotient.sides.iter().flat_map(FieldPoly::coefficients).map(|number| number.digits).max();
        let typed = options.digits.or(typed).filter(|&digits| digits > 0).unwrap_or(DOUBLE_DIGITS);
        let shown = if options.keep_digits { typed.max(DOUBLE_DIGITS) } else { typed };
        let least = self.error_before_rounding(self.poles)?;
        let allowed = (PRINTING_GROWTH * least)
            .max(10f64.powi(1 - shown as i32) / 2.0)
            .min(options.tolerance.unwrap_or(1.0).max(least));
        let mut digits = if options.keep_digits {
            shown
        } else {
            (1.0 - allowed.log10()).clamp(2.0, shown.max(2).into()) as u32
        };
        loop {
            let rounded = expansion.rounded(digits);
            let error = self.error_of_sum(&rounded)?;
            if error <= allowed || digits >= shown + MOST_EXTRA_DIGITS {
                return Ok((rounded, digits, error));
            }
            digits += ((error / allowed).log10() as u32).clamp(1, MOST_EXTRA_DIGITS);
        }
    }

    fn sparse(&self, dense: &[Element]) -> Poly<Element> {
        Poly::of_dense(dense, self.variable, self.quotient.variables.len())
    }

    /// `write` is also told which factor a polynomial is, if it is one.
    fn written(
        &self,
        expansion: &Expansion,
        mut write: impl FnMut(&NumberField, Poly<Element>, Option<&NearFactor>) -> Result<NearFactor>,
    ) -> Result<PartialFractions> {
        let mut terms = Vec::new();
        for (part, pole) in expansion.parts.iter().zip(self.poles) {
            let polynomial = write(&part.field, self.sparse(&part.factor), Some(pole))?.polynomial;
            let factor = NearFactor { polynomial, ..pole.clone() };
            for (numerator, power) in part.numerators.iter().zip(1..).filter(|(own, _)| !own.is_empty()) {
                let numerator = write(&part.field, self.sparse(numerator), None)?;
                terms.push(PartialFraction { numerator, factor: factor.clone(), power });
            }
        }
        let whole = Some(&expansion.whole).filter(|whole| !whole.is_empty());
        Ok(PartialFractions {
            whole: whole.map(|whole| write(&expansion.field, self.sparse(whole), None)).transpose()?,
            terms,
            generators: Vec::new(),
            backward_error: 0.0,
            chance: None,
            notes: self.lowest.notes.clone(),
            lowest: self.lowest.clone(),
            poles: Vec::new(),
        })
    }

    /// The backward error of the quotient in lowest terms, with the factors `below` for its denominator.
    fn error_before_rounding(&self, below: &[NearFactor]) -> Result<f64> {
        self.error(&ComplexFraction::of(&self.lowest.constant.parts), self.lowest.numerator(), below)
    }

    /// The backward error of the quotient that the terms add up to.
    fn error_of_sum(&self, expansion: &Expansion) -> Result<f64> {
        let [above, _] = expansion.added(self.budget)?;
        let Some(lead) = above.last().map(decimals::complex) else { return Ok(1.0) };
        let poly = FieldPoly::of_elements(&self.sparse(&above), expansion.field.basis()).0.primitive();
        self.error(
            &lead,
            &NearFactor::exact(&self.quotient.variables, &poly, 1, Method::Numerical),
            self.poles,
        )
    }

    /// The backward error of `constant * above` over the product of `below`, with the common factor put back.
    fn error(&self, constant: &ComplexFraction, above: &NearFactor, below: &[NearFactor]) -> Result<f64> {
        let (Quotient { variables, sides, .. }, common) = (self.quotient, self.lowest.common());
        let [top, bottom] =
            sides.each_ref().map(|side| Polynomial::from_literals(variables.clone(), side.clone()));
        let bottom = Distance::new(&bottom?, &Vec::from_iter(below.iter().chain([common])), self.budget)?;
        let top = Distance::new(&top?, &[above, common], self.budget)?.over(&bottom.best());
        Ok(top.error(constant).max(bottom.least_error()))
    }
}
