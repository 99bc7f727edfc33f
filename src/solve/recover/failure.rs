//! Why recovery failed, and what would help.

use super::departures::coefficient_name;
use super::input::Input;
use super::rule::Rule;
use crate::error::abridged;
use crate::number::continued::best::Radius;
use crate::number::{Fraction, Int, Literal};
use crate::poly::{Monomial, Poly, SizeBound};
use crate::problem::Problem;

/// Rounded wrongly, coefficients have unrelated denominators, and their product is huge.
/// So only the leading terms are multiplied: first a few, then more.
const LEADING_TERMS: [usize; 3] = [8, 64, 512];
const PRODUCT_WORK: f64 = 1e9;

/// Why no verified factorization was found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Failure {
    /// What went wrong, with the first term that differs where there is one.
    pub reason: String,
    /// What would help.
    pub help: String,
    /// The decimal places of the monic factors that guarantee success for Algorithm 1.
    pub places_needed: u64,
    pub(crate) mismatch: Option<Mismatch>,
}

/// The first term in which the product of the rounded factors differs from the polynomial.
#[derive(Clone, Debug)]
pub(crate) struct Mismatch {
    pub(crate) term: String,
    pub(crate) expected: Fraction,
    pub(crate) found: Fraction,
}

/// How far the search went.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reach {
    PapersRule,
    WholeLadder,
    OutOfBudget,
}

impl Failure {
    pub(crate) fn new(problem: &Problem, inputs: &[Input], bound: &Int, reach: Reach) -> Self {
        let poly = &problem.polynomial.primitive;
        // Rounding to d places errs by at most 10^-d / 2.
        let places_needed = (-Radius::Paper.at(bound).scaled().shifted(1).log10()).floor() as u64 + 1;
        let places = inputs
            .iter()
            .flat_map(|input| input.given.precisions.coefficients())
            .map(|precision| -i64::from(precision.place));
        let has_enough = places.max().is_some_and(|given| given >= places_needed as i64);
        let enough = format!(
            "Algorithm 1 is sure to succeed with the monic factors right to decimal place {places_needed}"
        );
        let degree = problem.given_degree();

        let mismatch =
            (degree == poly.degree().into()).then(|| first_mismatch(problem, inputs, bound)).flatten();
        let mut reason = match reach {
            Reach::PapersRule => "the fractions from Algorithm 1 do not multiply back to the polynomial",
            Reach::WholeLadder => "no approximation is near an exact factor of the polynomial",
            Reach::OutOfBudget => "no factor was confirmed within the limits on work and memory",
        }
        .to_string();
        match &mismatch {
            Some(Mismatch { term, expected, found }) => {
                let [expected, found] = [expected, found].map(|value| abridged(&value.to_string(), 40));
                let term = coefficient_name(term);
                reason += &format!("; in the rounded product {term} is {found}, not {expected}");
            }
            None if degree != poly.degree().into() => {
                reason += &format!(
                    "; the degrees add up to {degree}, and the polynomial has degree {}",
                    poly.degree()
                )
            }
            None => {}
        }
        let help = match reach {
            Reach::PapersRule if bound < poly.leading_coefficient() => {
                format!(
                    "N may be too small: denominators can be as large as {}",
                    abridged(&poly.leading_coefficient().to_string(), 40)
                )
            }
            Reach::PapersRule => {
                format!("{enough}; without `--method convergent`, 3 or 4 digits usually are")
            }
            Reach::WholeLadder if has_enough => {
                format!(
                    "{enough}, and that many digits are shown: check that these approximate this polynomial"
                )
            }
            Reach::WholeLadder => format!(
                "check that these approximate this polynomial, or give more digits: 4 are usually enough, and {enough}"
            ),
            Reach::OutOfBudget => {
                format!("give every factor, so that none has to be divided out or searched for; {enough}")
            }
        };
        Self { reason, help, places_needed, mismatch }
    }
}

fn first_mismatch(problem: &Problem, inputs: &[Input], bound: &Int) -> Option<Mismatch> {
    let poly = &problem.polynomial.primitive;
    let (layout, lead) =
        (poly.layout, &problem.polynomial.content * &poly.leading_coefficient().clone().into());
    for count in LEADING_TERMS {
        let mut factors = Vec::new();
        for input in inputs {
            let terms = &input.real.as_ref()?.terms;
            let round = |(monomial, value): &(Monomial, Int)| {
                let value = Fraction::new(value.clone(), terms[0].1.clone());
                (monomial.clone(), Literal::from_fraction(Rule::Convergent.apply(&value, bound, bound), 0))
            };
            let leading = Poly::collect(layout, terms.iter().take(count).map(round).collect());
            factors.push((leading.clear_denominators().ok()?.0, input.given.multiplicity, terms.get(count)));
        }
        let powers = factors.iter().map(|(factor, multiplicity, _)| (factor, *multiplicity));
        SizeBound::of_product(layout.variables(), powers.clone()).check_within(PRODUCT_WORK).ok()?;
        let product = Poly::product(powers)?;
        // A term that was left out affects nothing above its product with the other leading terms.
        let reach = |(factor, _, next): &(Poly, u32, Option<&(Monomial, Int)>)| {
            Some(layout.quotient(product.lead(), factor.lead())?.times(&(*next)?.0))
        };
        let untouched_above = factors.iter().filter_map(reach).max();
        let monic = |poly: &Poly, monomial: &Monomial| {
            Fraction::new(
                poly.coefficient(monomial).cloned().unwrap_or_default(),
                poly.leading_coefficient().clone(),
            )
        };
        let is_known = |monomial: &&Monomial| untouched_above.as_ref().is_none_or(|floor| *monomial > floor);
        let first_in = |side: &Poly| {
            side.monomials().take_while(is_known).find(|m| monic(poly, m) != monic(&product, m)).cloned()
        };
        if let Some(monomial) = first_in(poly).max(first_in(&product)) {
            let [expected, found] = [poly, &product].map(|side| (&monic(side, &monomial) * &lead).reduced());
            return Some(Mismatch {
                term: problem.polynomial.monomial_text(layout, &monomial),
                expected,
                found,
            });
        }
        untouched_above?;
    }
    None
}
