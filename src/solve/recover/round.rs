//! The first three rungs: make an approximation monic, and turn each coefficient into a fraction.

use super::input::{Job, possible_leads};
use super::sieve::Sieve;
use crate::number::continued::best::{Radius, Truncation, last_dividing_convergent, nearest_multiple};
use crate::number::continued::last_convergent;
use crate::number::{Fraction, Int};
use crate::poly::{Monomial, Poly, Polynomial};
use crate::solve::factors::{Factor, Method};
use crate::solve::trace::{Attempt, Rejection};

/// Among n terms of random noise, about ln n are larger than all before them: six for 400 terms.
const MOST_LEADS: usize = 7;

/// One way to turn a coefficient into a fraction.
struct Rounding {
    rung: Method,
    /// For an explanation.
    name: &'static str,
    rationalize: fn(value: &Fraction, bound: &Int, lcm: &Int) -> Fraction,
}

/// The paper's rung.
const BY_CONVERGENT: &Rounding = &ROUNDINGS[0];
const ROUNDINGS: [Rounding; 4] = [
    Rounding {
        rung: Method::Convergent,
        name: "convergent",
        rationalize: |value, bound, _| last_convergent(value, bound),
    },
    Rounding {
        rung: Method::Nearest,
        name: "nearest",
        rationalize: |value, bound, _| Truncation::new(value, bound).nearest(),
    },
    Rounding {
        rung: Method::Divisor,
        name: "divisor (round L*c)",
        rationalize: |value, _, lcm| nearest_multiple(value, lcm),
    },
    Rounding {
        rung: Method::Divisor,
        name: "divisor (convergent)",
        rationalize: |value, _, lcm| last_dividing_convergent(value, lcm),
    },
];

/// Rounds the approximations of one job.
pub(super) struct Rounder<'a> {
    pub(super) job: &'a Job<'a>,
    /// N, the bound on denominators.
    pub(super) bound: &'a Int,
    poly: &'a Poly,
    sieve: Sieve<'a>,
}

impl<'a> Rounder<'a> {
    pub(super) fn new(job: &'a Job, monic: &'a Polynomial, bound: &'a Int) -> Self {
        Self { job, bound, poly: &monic.primitive, sieve: Sieve::new(&monic.primitive) }
    }

    /// The paper's step: each approximation is divided by its first coefficient, and `convergent`
    /// rounds the quotients. If some result cannot be a factor, the error holds the others.
    pub(super) fn round_all(
        &self,
        convergent: impl Fn(&Fraction) -> Fraction,
    ) -> Result<Vec<Factor>, Vec<Factor>> {
        let round = |index: usize| {
            // A first term that may be noise is left to the ladder.
            let starts_with_lead = self.leads(index).next() == Some(0);
            starts_with_lead.then(|| self.round(index, 0, BY_CONVERGENT, &convergent))?
        };
        let factors: Vec<Factor> = (0..self.job.inputs.len()).filter_map(round).collect();
        if factors.len() == self.job.inputs.len() { Ok(factors) } else { Err(factors) }
    }

    /// The other candidates for approximation `index`: for each possible leading term, the lowest rung first.
    pub(super) fn beyond_the_paper(&self, index: usize) -> impl Iterator<Item = Factor> {
        self.leads(index).take(MOST_LEADS).flat_map(move |lead| {
            // With no term taken for noise, `round_all` has tried the first rounding.
            ROUNDINGS[usize::from(lead == 0)..].iter().filter_map(move |rounding| {
                self.round(index, lead, rounding, |value| {
                    (rounding.rationalize)(value, self.bound, self.sieve.lcm())
                })
            })
        })
    }

    /// The terms of approximation `index` that could lead its factor.
    fn leads(&self, index: usize) -> impl Iterator<Item = usize> {
        let real = self.job.inputs[index].real.iter();
        real.flat_map(|real| possible_leads(real, |value| value.bits() as i64, self.poly))
    }

    /// Rounds approximation `index`, with the terms before `lead` taken for noise. The sieve
    /// divides each coefficient by the leading one, and stops at the first fraction that no factor can have.
    fn round(
        &self,
        index: usize,
        lead: usize,
        &Rounding { rung, name, .. }: &Rounding,
        rationalize: impl Fn(&Fraction) -> Fraction,
    ) -> Option<Factor> {
        let Job { problem, inputs, highest, budget, trace } = self.job;
        budget.poll().ok()?;
        let (input, terms) = (&inputs[index], &inputs[index].real.as_ref()?.terms[lead..]);
        let mut attempt = trace.is_on().then(|| Attempt::new(index, name, lead, terms.len()));
        let rounded = self.sieve.round(terms, |monomial, value, _| {
            let fraction = rationalize(&value);
            if let Some(attempt) = &mut attempt {
                attempt.record(monomial, value, &fraction);
            }
            fraction
        });
        // The paper accepts whatever multiplies back. The ladder also requires the input to be near the factor.
        let is_related = |poly: &Poly| {
            *highest == Method::Convergent || input.is_near(poly) || self.is_unique(terms, poly)
        };
        let outcome = rounded.and_then(|poly| if is_related(&poly) { Ok(poly) } else { Err(Rejection::Far) });
        trace.add_attempt(attempt, outcome.as_ref().err());
        Some(Factor::new(problem, outcome.ok()?, input.given.multiplicity, rung).approximated_by(&[index]))
    }

    /// Whether every coefficient is inside the radius where its fraction is the only one under N.
    fn is_unique(&self, terms: &[(Monomial, Int)], factor: &Poly) -> bool {
        let radius = Radius::Limit.at(&self.bound.clone().max(2.into()));
        terms.iter().all(|(monomial, value)| {
            let exact = factor.monic_coefficient(factor.coefficient(monomial).unwrap_or(&Int::ZERO));
            Fraction::new(value.clone(), terms[0].1.clone()).distance(&exact) < radius
        })
    }
}
