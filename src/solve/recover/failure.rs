//! Why recovery failed, and what would help.

use super::input::Job;
use crate::error::abridged;
use crate::note::Setting;
use crate::number::continued::best::Radius;
use crate::number::continued::last_convergent;
use crate::number::{Fraction, Int, Literal};
use crate::poly::{Monomial, Poly, SizeBound, coefficient_name};
use crate::solve::factors::Method;
use crate::solve::outcome::{Failure, Mismatch};

/// Rounded wrongly, coefficients have unrelated denominators, and their product is huge.
/// So only the leading terms are multiplied: first a few, then more.
const LEADING_TERMS: [usize; 3] = [8, 64, 512];
/// The mismatch only illustrates a failure, so it gets about a tenth of a second.
const PRODUCT_WORK: f64 = 1e8;
/// With this many digits, the ladder recovers every planted problem of `benches/digits.py`, and groups irrational roots.
const USUAL_DIGITS: u32 = 4;

pub(super) fn explain(job: &Job, bound: &Int, was_stopped: bool) -> Failure {
    let (poly, degree) = (&job.problem.polynomial.primitive, job.problem.given_degree());
    // Rounding to d places errs by at most 10^-d / 2.
    let places_needed = (-Radius::Paper.at(bound).to_float().shifted(1).log10()).floor() as u64 + 1;
    let (cause, help, setting) = advice(job, bound, places_needed, was_stopped);
    let has_right_degree = degree == poly.degree().into();
    let mismatch = has_right_degree.then(|| first_mismatch(job, bound)).flatten();
    let reason = match &mismatch {
        Some(Mismatch { term, expected, found }) => {
            let [expected, found] = [expected, found].map(|value| abridged(&value.to_string(), 40));
            format!("{cause}; in the rounded product {} is {found}, not {expected}", coefficient_name(term))
        }
        None if has_right_degree => cause.into(),
        None => format!(
            "{cause}; the degrees add up to {degree}, and the polynomial has degree {}",
            poly.degree()
        ),
    };
    Failure { reason, cause, help, setting, places_needed, mismatch, was_stopped }
}

/// The cause of the failure, what would help, and the setting that does it.
fn advice(
    job: &Job,
    bound: &Int,
    places_needed: u64,
    was_stopped: bool,
) -> (&'static str, String, Option<Setting>) {
    let enough = format!(
        "Algorithm 1 is sure to find a monic rational factor that is right to decimal place {places_needed}"
    );
    if job.highest == Method::Convergent {
        let cause = "the fractions from Algorithm 1 do not multiply back to the polynomial";
        let lcm = job.problem.polynomial.primitive.leading_coefficient();
        if bound < lcm {
            let lcm = abridged(&lcm.to_string(), 40);
            let help =
                format!("N may be too small: denominators can be as large as {lcm}, which can be allowed");
            return (cause, help, Some(Setting::MaxDenominator));
        }
        let help = format!("{enough}; 3 or 4 digits usually do if every rung is allowed");
        return (cause, help, Some(Setting::WholeLadder));
    }
    if was_stopped {
        let help = format!("give every factor, so that none has to be divided out or searched for; {enough}");
        return ("no factor was confirmed within the limits on work and memory", help, None);
    }
    let precisions = || job.inputs.iter().flat_map(|input| input.given.decimals());
    // Irrational roots need their digits whatever N is.
    let has_enough = precisions().any(|each| -i64::from(each.place) >= places_needed as i64)
        && precisions().any(|each| each.digits >= USUAL_DIGITS);
    let help = if has_enough {
        format!("the digits look enough, so check that these approximate this polynomial; {enough}")
    } else {
        format!(
            "check that these approximate this polynomial, or give more digits: {USUAL_DIGITS} are usually enough; {enough}"
        )
    };
    ("no approximation is near an exact factor of the polynomial", help, None)
}

/// The first term in which the polynomial differs from the product of the factors as Algorithm 1 rounds them.
fn first_mismatch(Job { problem, inputs, budget, .. }: &Job, bound: &Int) -> Option<Mismatch> {
    let poly = &problem.polynomial.primitive;
    let (layout, lead) = (poly.layout, Fraction::from(&problem.polynomial.monic().0));
    for count in LEADING_TERMS {
        let mut factors = Vec::new();
        for input in inputs {
            let terms = &input.real.as_ref()?.terms;
            let round = |(monomial, value): &(Monomial, Int)| {
                let value = Fraction::new(value.clone(), terms[0].1.clone());
                (monomial.clone(), Literal::from_fraction(last_convergent(&value, bound), 0))
            };
            let leading = Poly::collect(layout, terms.iter().take(count).map(round).collect());
            factors.push((
                leading.clear_denominators(budget).ok()?.0,
                input.given.multiplicity,
                terms.get(count),
            ));
        }
        let powers = factors.iter().map(|(factor, multiplicity, _)| (factor, *multiplicity));
        let size = SizeBound::of_product(layout.variables(), powers.clone());
        size.check().ok().filter(|()| size.work() <= PRODUCT_WORK)?;
        let product = Poly::product(layout, powers, budget).ok()?;
        // A term that was cut off changes no term of the product above itself times the other factors' leading terms.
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
            let [expected, found] =
                [&**poly, &*product].map(|side| (&monic(side, &monomial) * &lead).reduced());
            return Some(Mismatch {
                term: problem.polynomial.monomial_text(layout, &monomial),
                expected,
                found,
            });
        }
        // With no term cut off, the whole product agrees.
        untouched_above?;
    }
    None
}
