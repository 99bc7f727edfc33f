//! The first three rungs: make an approximation monic, and turn each coefficient into a fraction.

use super::input::Input;
use super::rule::Rule;
use crate::number::continued::best::{Radius, simplest};
use crate::number::{Fraction, Int};
use crate::poly::{Monomial, Poly};
use crate::solve::factorization::Method;
use crate::solve::trace::{Attempt, Rejection, Trace};

/// What a factor must satisfy, of the things that cost almost nothing to test.
pub(crate) struct Sieve<'a> {
    poly: &'a Poly,
    /// With every variable at 1, and at -1.
    values: [Int; 2],
}

fn values_at_ones(poly: &Poly) -> [Int; 2] {
    let mut sums = [Int::ZERO, Int::ZERO];
    poly.terms.iter().for_each(|(monomial, value)| sums[poly.layout.degree(monomial) as usize % 2] += value);
    [&sums[0] + &sums[1], &sums[0] - &sums[1]]
}

impl<'a> Sieve<'a> {
    pub(crate) fn new(poly: &'a Poly) -> Self {
        Self { poly, values: values_at_ones(poly) }
    }

    /// L. By Gauss's lemma, every denominator in a monic factor divides it.
    pub(crate) fn lcm(&self) -> &'a Int {
        self.poly.leading_coefficient()
    }

    fn admits(&self, factor: &Poly) -> bool {
        let divides = |part: &(Monomial, Int), whole: &(Monomial, Int)| {
            part.1.divides(&whole.1) && self.poly.layout.quotient(&whole.0, &part.0).is_some()
        };
        divides(&factor.terms[0], &self.poly.terms[0])
            && divides(&factor.terms[factor.len() - 1], &self.poly.terms[self.poly.len() - 1])
            && values_at_ones(factor).iter().zip(&self.values).all(|(part, whole)| part.divides(whole))
    }

    /// The primitive factor whose monic coefficients are those of `terms`, rounded by `round`.
    /// It is told the common denominator so far.
    fn round(
        &self,
        terms: &[(Monomial, Int)],
        mut round: impl FnMut(&Monomial, Fraction, &Int) -> Fraction,
    ) -> Result<Poly, Rejection> {
        let mut common = Int::ONE;
        let mut fractions = Vec::with_capacity(terms.len());
        for (monomial, value) in terms {
            let fraction = round(monomial, Fraction::new(value.clone(), terms[0].1.clone()), &common);
            if fraction.denominator != common && !fraction.denominator.divides(&common) {
                if !fraction.denominator.divides(self.lcm()) {
                    return Err(Rejection::Denominator);
                }
                common = common.lcm(&fraction.denominator);
            }
            fractions.push((monomial, fraction));
        }
        let integer = |(monomial, Fraction { numerator, denominator }): (&Monomial, Fraction)| {
            (
                monomial.clone(),
                if denominator == common { numerator } else { numerator * &(&common / &denominator) },
            )
        };
        let factor =
            Poly::collect(self.poly.layout, fractions.into_iter().map(integer).collect()).primitive();
        if self.admits(&factor) { Ok(factor) } else { Err(Rejection::Values) }
    }

    /// For `terms` whose monic coefficients are known to within `2^error`.
    pub(crate) fn round_within(&self, terms: &[(Monomial, Int)], error: i64) -> Option<Poly> {
        if error + (self.lcm().bits() as i64) < 0 {
            return self
                .round(terms, |_, value, _| Rule::Multiple.apply(&value, self.lcm(), self.lcm()))
                .ok();
        }
        if error > -2 {
            return None;
        }
        // Coefficients share most of their denominator, so each leaves less for the next to find.
        let unit = &Int::ONE << error.min(0).unsigned_abs();
        let round = |_: &Monomial, value: Fraction, common: &Int| {
            let scaled = Fraction { numerator: value.numerator * common, ..value };
            let fraction = simplest(&scaled, &Fraction::new(common.clone(), unit.clone()));
            Fraction { denominator: fraction.denominator * common, ..fraction }
        };
        self.round(terms, round).ok()
    }
}

/// Rounds approximations of the factors of one polynomial.
pub(crate) struct Rounder<'a> {
    pub(crate) sieve: Sieve<'a>,
    /// N.
    pub(crate) bound: &'a Int,
    /// Whether to use Algorithm 1 and nothing more, and to take the first term as the leading one.
    pub(crate) is_papers_rule: bool,
    pub(crate) trace: &'a Trace,
}

impl Rounder<'_> {
    /// The factors that approximation `index` may stand for, lowest rung first.
    pub(crate) fn candidates<'i>(
        &'i self,
        index: usize,
        input: &'i Input,
    ) -> impl Iterator<Item = (Poly, Method)> {
        let (rules, leads) = if self.is_papers_rule { (&Rule::ALL[..1], 1) } else { (&Rule::ALL[..], 6) };
        let leads = input
            .possible_leads(self.sieve.poly.lead())
            .take_while(|&lead| lead == 0 || !self.is_papers_rule)
            .take(leads);
        leads.flat_map(move |lead| {
            rules
                .iter()
                .filter_map(move |&rule| Some((self.attempt(index, input, lead, rule)?, rule.method())))
        })
    }

    fn attempt(&self, index: usize, input: &Input, lead: usize, rule: Rule) -> Option<Poly> {
        let terms = &input.real.as_ref()?.terms[lead..];
        let mut attempt = self.trace.is_on().then(|| Attempt::new(index, rule, lead, terms.len()));
        let round = |monomial: &Monomial, value: Fraction, _: &Int| {
            let fraction = rule.apply(&value, self.bound, self.sieve.lcm());
            if let Some(attempt) = &mut attempt {
                attempt.record(monomial, value, &fraction);
            }
            fraction
        };
        let is_related = |factor: &Poly| {
            self.is_papers_rule || input.is_near(factor) || self.is_within_limit(terms, factor)
        };
        let outcome = self
            .sieve
            .round(terms, round)
            .and_then(|factor| if is_related(&factor) { Ok(factor) } else { Err(Rejection::Far) });
        self.trace.add_attempt(attempt, outcome.as_ref().err());
        outcome.ok()
    }

    /// Whether every coefficient is inside the radius where its fraction is the only one.
    fn is_within_limit(&self, terms: &[(Monomial, Int)], factor: &Poly) -> bool {
        let radius = Radius::Limit.at(&self.bound.clone().max(2.into()));
        terms.iter().all(|(monomial, value)| {
            let exact = factor.monic(factor.coefficient(monomial).unwrap_or(&Int::ZERO));
            Fraction::new(value.clone(), terms[0].1.clone()).distance(&exact) < radius
        })
    }
}
