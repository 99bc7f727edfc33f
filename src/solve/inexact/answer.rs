//! From a candidate to what is printed: decimals with the digits that they need, the constant, and the exact error.

use super::candidate::Candidate;
use super::luck::{THRESHOLD, is_significant};
use super::outcome::{NearFactor, NearFactorization};
use super::reading::CoreReading;
use crate::budget::Budget;
use crate::error::Result;
use crate::note::{NoteKind, Notes};
use crate::number::continued::best::simplest;
use crate::number::continued::guess;
use crate::number::{Fraction, Int, Literal, WideFloat};
use crate::numeric::structure::RealPoly;
use crate::poly::{Monomial, Poly, Polynomial};
use crate::solve::factor::listing_order;
use crate::solve::factors::Method;

/// All that the fit holds.
const MOST_DIGITS: u32 = 31;
/// Fewer would not look like a decimal.
const FEWEST_DIGITS: u32 = 2;
/// Enough for any double. The constant has more only if the polynomial has.
const DOUBLE_DIGITS: u32 = 17;

pub(super) struct Printer<'a> {
    /// As it was typed.
    pub(super) polynomial: &'a Polynomial,
    pub(super) written: &'a Poly<Literal>,
    pub(super) tolerance: Option<f64>,
    pub(super) budget: &'a Budget<'a>,
}

impl Printer<'_> {
    /// `None` if it is not within the tolerance.
    pub(super) fn answer(
        &self,
        reading: &CoreReading,
        candidate: &Candidate,
    ) -> Result<Option<NearFactorization>> {
        let mut factors = self.factors(reading, candidate, MOST_DIGITS)?;
        let mut comparison = self.compare(&factors)?;
        let least = comparison.error(&comparison.best);
        if self.tolerance.is_some_and(|tolerance| least > tolerance) {
            return Ok(None);
        }
        // Printing may add a little to the error, but never take it past the tolerance.
        let allowed = (1.25 * least).max(candidate.noise / 2.0).min(self.tolerance.unwrap_or(f64::INFINITY));
        let longest = self.written.coefficients().map(|value| value.digits).max().unwrap_or(0);
        if !candidate.numerical.is_empty() {
            let fewest = (1.0 - allowed.log10()).min(longest.into()).max(0.0) as u32;
            let fewest = fewest.max(FEWEST_DIGITS);
            for digits in fewest..MOST_DIGITS {
                let shorter = self.factors(reading, candidate, digits)?;
                let other = self.compare(&shorter)?;
                if other.error(&other.best) <= least.midpoint(allowed) {
                    (factors, comparison) = (shorter, other);
                    break;
                }
            }
        }
        let constant =
            self.constant(&comparison, least.max(candidate.noise), allowed, longest.max(DOUBLE_DIGITS));
        let (backward_error, is_equal) =
            (comparison.error(&constant.value()), comparison.squared_error(&constant.value()).is_zero());
        factors.sort_by(|a, b| {
            let by_terms = || listing_order(&a.polynomial.primitive, &b.polynomial.primitive);
            b.is_exact().cmp(&a.is_exact()).then_with(by_terms)
        });
        let answer = NearFactorization {
            variables: self.polynomial.variables.clone(),
            constant,
            factors,
            backward_error,
            is_equal,
            chance: candidate.chance.filter(|_| !is_equal || !candidate.numerical.is_empty()),
            is_supported: is_significant(candidate.score()),
            failure: None,
            as_read: None,
            notes: notes_on_dropped(&comparison.dropped),
            working: None,
        };
        Ok(self.tolerance.is_none_or(|tolerance| backward_error <= tolerance).then_some(answer))
    }

    fn factors(&self, reading: &CoreReading, candidate: &Candidate, digits: u32) -> Result<Vec<NearFactor>> {
        let variables = &self.polynomial.variables;
        let exact = |poly: Poly, multiplicity, method, is_irreducible: bool| NearFactor {
            polynomial: Polynomial::monic_from(variables, poly.primitive()),
            multiplicity,
            method,
            from: Vec::new(),
            irreducible: is_irreducible.then_some(true),
            decimals: None,
        };
        let missing =
            reading.core.degree().saturating_sub(candidate.shape().map(|(degree, m)| degree * m).sum());
        let plain = reading.plain_factors(missing).into_iter();
        let mut factors: Vec<_> =
            plain.map(|(poly, power)| exact(poly, power, Method::Cofactor, true)).collect();
        for part in &candidate.exact {
            factors.push(exact(
                reading.restored(part.poly.clone()),
                part.multiplicity,
                part.method,
                part.is_irreducible,
            ));
        }
        for (poly, multiplicity) in &candidate.numerical {
            let decimals = monic_decimals(&reading.restored(poly.clone()), digits);
            factors.push(NearFactor {
                polynomial: Polynomial::from_literals(variables.clone(), decimals.clone())?,
                multiplicity: *multiplicity,
                method: Method::Numerical,
                from: Vec::new(),
                irreducible: None,
                decimals: Some(decimals),
            });
        }
        Ok(factors)
    }

    fn compare(&self, factors: &[NearFactor]) -> Result<Comparison> {
        let given = &*self.polynomial.primitive;
        let powers = factors.iter().map(|factor| (&*factor.polynomial.primitive, factor.multiplicity));
        let product = Poly::product(given.layout, powers, self.budget)?;
        let layout = product.layout.wider(given.layout);
        let (given, product) = (given.in_layout(layout), product.in_layout(layout));
        let inner = |a: &Poly, b: &Poly| {
            a.terms
                .iter()
                .filter_map(|(term, value)| Some(value * b.coefficient(term)?))
                .fold(Int::ZERO, |sum, each| sum + &each)
        };
        let [own, mixed, other] = [inner(&given, &given), inner(&given, &product), inner(&product, &product)];
        let unit = &Fraction::from(&self.polynomial.content) * &product.leading_coefficient().clone().into();
        let best = &unit * &Fraction::new(mixed.clone(), other.clone());
        let nonzero = self.written.terms.iter().filter(|term| !term.1.is_zero());
        let is_dropped = |term: &&(Monomial, Literal)| {
            product.coefficient(&layout.pack(self.written.layout.powers(&term.0))).is_none()
        };
        let dropped = nonzero.filter(is_dropped).map(|term| term.1.log10()).collect();
        Ok(Comparison { own, mixed, other, unit, best, dropped })
    }

    /// A fraction if the digits support one, or else the shortest decimal that keeps the error `allowed`.
    fn constant(&self, comparison: &Comparison, noise: f64, allowed: f64, most_digits: u32) -> Literal {
        /// The constant is one number, and is seldom more standard errors off than this.
        const ERRORS: f64 = 3.0;
        let best = &comparison.best;
        let lead = self.written.coefficients().find(|value| !value.is_zero());
        let typed = lead
            .filter(|lead| lead.digits == 0 || lead.integer().is_some() && lead.exponent <= 0)
            .map(Literal::value);
        if comparison.squared_error(best).is_zero() {
            return self.exact_constant(best, lead);
        }
        let radius = &best.abs() * &Literal::from_float((ERRORS * noise).min(0.5)).value();
        let simple = Some(simplest(best, &radius)).filter(|simple| {
            let height = WideFloat::from(&(simple.numerator.abs() * &simple.denominator));
            (height * (2.0 * ERRORS * noise).into()).magnitude() * (1.0 + height.log2()) <= THRESHOLD
        });
        let limit = (ERRORS * noise).hypot(allowed).min(self.tolerance.unwrap_or(f64::INFINITY));
        if let Some(fraction) =
            typed.into_iter().chain(simple).find(|fraction| comparison.error(fraction) <= limit)
        {
            return Literal::from_fraction(fraction.reduced(), 0);
        }
        let mut decimals =
            (FEWEST_DIGITS..most_digits.min(MOST_DIGITS)).map(|digits| Literal::rounded(best, digits));
        let found = decimals.find(|decimal| comparison.error(&decimal.value()) <= allowed);
        found.unwrap_or_else(|| Literal::rounded(best, most_digits)).without_final_zeros()
    }

    /// The factors leave no error, so the constant is the leading coefficient, and only its own digits speak for it.
    fn exact_constant(&self, value: &Fraction, lead: Option<&Literal>) -> Literal {
        /// A decimal with a denominator up to `2^7` was typed for the fraction.
        const TYPED_BITS: u64 = 7;
        let value = value.reduced();
        let decimal = lead
            .filter(|lead| lead.digits > 0 && lead.value() == value && value.denominator.bits() > TYPED_BITS);
        let is_guessed = |lead: &&Literal| lead.digits >= guess::LONG_DIGITS && self.tolerance.is_none();
        match decimal.filter(is_guessed).and_then(|lead| guess::simpler_fraction(lead, 1)) {
            Some((simpler, _)) => Literal::from_fraction(simpler, 0),
            None => decimal.cloned().unwrap_or_else(|| Literal::from_fraction(value, 0)),
        }
    }
}

/// The inner products of the primitive parts of the polynomial and of the product, which give the error for any constant.
struct Comparison {
    own: Int,
    mixed: Int,
    other: Int,
    /// The constant at which the two primitive parts are subtracted as they stand.
    unit: Fraction,
    /// The constant with the least error.
    best: Fraction,
    /// The decimal logarithm of each term that the product lacks.
    dropped: Vec<f64>,
}

impl Comparison {
    fn squared_error(&self, constant: &Fraction) -> Fraction {
        let (a, b) =
            (&constant.numerator * &self.unit.denominator, &constant.denominator * &self.unit.numerator);
        let norm = &self.own * &b * &b;
        Fraction::new(&self.other * &a * &a - &(&self.mixed * &a * &b).shifted(1) + &norm, norm)
    }

    fn error(&self, constant: &Fraction) -> f64 {
        self.squared_error(constant).to_float().sqrt().magnitude()
    }
}

fn notes_on_dropped(dropped: &[f64]) -> Notes {
    let mut notes = Notes::default();
    if let Some(largest) = dropped.iter().copied().reduce(f64::max) {
        let terms = if dropped.len() == 1 { "1 term".into() } else { format!("{} terms", dropped.len()) };
        notes.add(
            NoteKind::Guessed,
            format!("took {terms} below 1e{} for noise in place of zero", (largest + 1e-9).floor() + 1.0),
        );
    }
    notes
}

fn monic_decimals(poly: &RealPoly, digits: u32) -> Poly<Literal> {
    let nonzero = poly.filtered(|_, value| value.high != 0.0);
    let lead = nonzero.terms[0].1.to_fraction();
    let reciprocal = Fraction::new(lead.denominator, lead.numerator);
    let mut decimals = nonzero
        .map(|value| Literal::rounded(&(&value.to_fraction() * &reciprocal), digits).without_final_zeros());
    decimals.terms[0].1 = Int::ONE.into();
    decimals
}
