//! The verifier, and the one type that only it can make.

use std::borrow::Cow;

use num_rational::BigRational;

use super::factorization::{Factor, Found};
use crate::budget::Budget;
use crate::number::Fraction;
use crate::poly::{Poly, Polynomial, SizeBound, Variables};
use crate::problem::Problem;

/// A product of fewer pairs of terms than this cannot be past a limit.
const SURELY_SMALL: f64 = 1e6;

/// A constant and monic factors whose product is exactly the polynomial.
///
/// It exists only if exact multiplication confirmed that, and displays as
/// `64*(x + 5/8*y + 9/8*z + 1/2)*(x - 9/8*y - 3/8*z - 1/2)`.
#[derive(Clone, Debug)]
pub struct Factorization {
    variables: Variables,
    constant: Fraction,
    factors: Vec<Factor>,
}

/// Whether the primitive `factors` multiply to the primitive `poly`.
pub(crate) fn multiplies_to(factors: &[Found], poly: &Poly) -> bool {
    let factors = || factors.iter().map(|factor| (&factor.poly, factor.multiplicity));
    let degree: u128 = factors().map(|(factor, m)| u128::from(factor.degree()) * u128::from(m)).sum();
    if degree != poly.degree().into() {
        return false;
    }
    // Wrong factors may have a product far larger than the polynomial.
    let size = |(factor, m): (&Poly, u32)| (factor.len() as f64).powf(m.into()) * f64::from(m);
    let is_affordable = factors().map(size).product::<f64>() < SURELY_SMALL || {
        let estimate = SizeBound::of_product(poly.layout.variables(), factors());
        estimate.terms() <= 64.0 * poly.len() as f64 || estimate.check().is_ok()
    };
    is_affordable
        && match factors().collect::<Vec<_>>()[..] {
            [] => poly.leading_coefficient().is_one(),
            [(a, 1), (b, 1)] => poly.is_product(a, b),
            [ref first @ .., (last, 1)] if !first.is_empty() => {
                Poly::product(first.iter().copied()).is_some_and(|product| poly.is_product(&product, last))
            }
            _ => Poly::product(factors()).as_ref() == Some(poly),
        }
}

/// Divides where multiplying is unaffordable, as for the many factors of `x^n - 1` in several variables.
fn divides_out(factors: &[Found], poly: &Poly) -> bool {
    let budget = Budget::unlimited();
    let mut copies =
        factors.iter().flat_map(|factor| std::iter::repeat_n(&factor.poly, factor.multiplicity as usize));
    let rest = copies.try_fold(poly.clone(), |rest, factor| rest.divide(factor, &budget).ok().flatten());
    rest.is_some_and(|rest| rest.is_constant() && rest.leading_coefficient().is_one())
}

impl Factorization {
    /// Multiplies `candidates` back and compares. Returns them if they are wrong.
    pub(crate) fn verify(problem: &Problem, candidates: Vec<Found>) -> Result<Self, Vec<Found>> {
        if multiplies_to(&candidates, &problem.polynomial.primitive) {
            Ok(Self::new(problem, candidates))
        } else {
            Err(candidates)
        }
    }

    /// For factors that an exact search produced, which are confirmed whatever it costs.
    pub(crate) fn confirm(problem: &Problem, factors: Vec<Found>) -> Option<Self> {
        match Self::verify(problem, factors) {
            Ok(verified) => Some(verified),
            Err(factors) => {
                divides_out(&factors, &problem.polynomial.primitive).then(|| Self::new(problem, factors))
            }
        }
    }

    fn new(problem: &Problem, factors: Vec<Found>) -> Self {
        let Polynomial { variables, content, primitive } = &problem.polynomial;
        let factor = |Found { poly, multiplicity, method, mut uses, irreducible }| {
            uses.sort_unstable();
            uses.dedup_by_key(|each| each.index);
            let from = uses.iter().map(|each| problem.approximations[each.index].number).collect();
            Factor {
                polynomial: Polynomial::monic(variables.clone(), poly),
                multiplicity,
                method,
                from,
                irreducible,
                uses,
            }
        };
        let lead =
            Fraction::new(primitive.leading_coefficient().clone(), content.denominator.clone()).reduced();
        let constant = Fraction { numerator: lead.numerator * &content.numerator, ..lead };
        Self { variables: variables.clone(), constant, factors: factors.into_iter().map(factor).collect() }
    }

    /// The factors again as candidates, to be split further and verified anew.
    pub(crate) fn into_candidates(self) -> Vec<Found> {
        let found = |Factor { polynomial, multiplicity, method, irreducible, uses, .. }| Found {
            poly: polynomial.primitive,
            multiplicity,
            method,
            uses,
            irreducible,
        };
        self.factors.into_iter().map(found).collect()
    }

    pub(crate) fn set_irreducible(&mut self, index: usize, irreducible: Option<bool>) {
        self.factors[index].irreducible = irreducible;
    }

    /// The leading coefficient of the polynomial.
    pub fn constant(&self) -> BigRational {
        self.constant.to_rational()
    }

    /// The distinct factors.
    pub fn factors(&self) -> &[Factor] {
        &self.factors
    }

    pub(crate) fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The constant and the factors, which with `integer` are primitive in place of monic.
    pub(crate) fn written(
        &self,
        integer: bool,
    ) -> (Fraction, impl Iterator<Item = (Cow<'_, Polynomial>, &Factor)>) {
        let mut constant = self.constant.clone();
        if integer {
            let leads = self
                .factors
                .iter()
                .map(|factor| factor.polynomial.content.denominator.pow(factor.multiplicity));
            constant.denominator = leads.fold(constant.denominator, |all, lead| all * &lead);
            constant = constant.reduced();
        }
        let factors = self.factors.iter().map(move |factor| {
            let primitive = || Polynomial { content: Fraction::ONE, ..factor.polynomial.clone() };
            (if integer { Cow::Owned(primitive()) } else { Cow::Borrowed(&factor.polynomial) }, factor)
        });
        (constant, factors)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::Method;

    #[test]
    fn only_the_exact_product_is_verified() {
        let problem = Problem::parse("(x - y)^2 * (2x + 1) * 10^30").unwrap();
        let candidates = |factors: &[(&str, u32)]| -> Vec<Found> {
            let read = |text| Problem::parse(&format!("{text} + 0*x*y")).unwrap().polynomial.primitive;
            factors.iter().map(|(text, m)| Found::new(read(text), *m, Method::Modular, &[])).collect()
        };
        assert!(Factorization::verify(&problem, candidates(&[("x - y", 2), ("2*x + 1", 1)])).is_ok());
        for wrong in
            [[("x - y", 1), ("2*x + 1", 2)], [("x - y", 2), ("2*x - 1", 1)], [("x - y", 1), ("2*x + 1", 1)]]
        {
            assert!(Factorization::confirm(&problem, candidates(&wrong)).is_none(), "{wrong:?}");
        }
    }
}
