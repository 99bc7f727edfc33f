//! The verifier, and the one type that only it can make.

use std::borrow::Cow;
use std::sync::Arc;

use num_rational::BigRational;

use super::extension::pieces::Pieces;
use super::factors::{Factor, Method, Use, confirm_product, merge};
use super::multiplier::Multiplier;
use crate::algebraic::Generator;
use crate::budget::{Budget, Stopped};
use crate::error::Error;
use crate::number::{Fraction, Int};
use crate::poly::{Notation, Poly, Polynomial, SizeBound, monomial_count};
use crate::problem::Problem;

/// A product of fewer pairs of terms than this cannot be past a limit.
const SURELY_SMALL: f64 = 1e6;
/// A product with at most this many times the polynomial's terms costs about as much as reading the polynomial did.
const TERMS_RATIO: f64 = 64.0;

/// A constant and monic factors whose product is exactly the polynomial.
///
/// It exists only if exact arithmetic confirmed that, and displays as
/// `64*(x + 5/8*y + 9/8*z + 1/2)*(x - 9/8*y - 3/8*z - 1/2)`.
#[derive(Clone, Debug)]
pub struct Factorization {
    polynomial: Polynomial,
    pub(crate) constant: Multiplier,
    factors: Vec<Factor>,
    generators: Vec<Generator>,
}

/// Whether the primitive parts of `factors` multiply to the primitive `poly`.
fn multiply_to(factors: &[Factor], poly: &Poly, budget: &Budget) -> Result<bool, Stopped> {
    let powers: Vec<(&Poly, u32)> =
        factors.iter().map(|factor| (factor.poly(), factor.multiplicity)).collect();
    let degree: u128 = powers.iter().map(|&(factor, m)| u128::from(factor.degree()) * u128::from(m)).sum();
    if degree != poly.degree().into() {
        return Ok(false);
    }
    if let Some(is_equal) = poly.is_product_of_high_powers(&powers, budget)? {
        return Ok(is_equal);
    }
    let pairs = |&(factor, m): &(&Poly, u32)| (factor.len() as f64).powf(m.into()) * f64::from(m);
    let most_terms = TERMS_RATIO * poly.len() as f64;
    let is_dense = || monomial_count(degree as f64, poly.layout.variables() as f64) <= most_terms;
    if powers.iter().map(pairs).product::<f64>() >= SURELY_SMALL && !is_dense() {
        // Wrong factors may have a product far larger than the polynomial, and so may some of the right ones.
        let size = SizeBound::of_product(poly.layout.variables(), powers.iter().copied());
        if size.terms() > most_terms && size.check().is_err() {
            return divide_to_one(&powers, poly, budget);
        }
    }
    match &powers[..] {
        [first @ .., (last, 1)] if !first.is_empty() => {
            poly.is_product(&*Poly::product(poly.layout, first.iter().copied(), budget)?, last, budget)
        }
        _ => Ok(*Poly::product(poly.layout, powers, budget)? == *poly),
    }
}

/// The same by exact division, which stops at the first wrong factor.
fn divide_to_one(powers: &[(&Poly, u32)], poly: &Poly, budget: &Budget) -> Result<bool, Stopped> {
    let mut rest = poly.clone();
    for factor in powers.iter().flat_map(|&(factor, m)| std::iter::repeat_n(factor, m as usize)) {
        let Some(quotient) = rest.divide(factor, budget)? else { return Ok(false) };
        rest = quotient;
    }
    Ok(rest.is_constant() && rest.leading_coefficient().is_one())
}

impl Factorization {
    /// Multiplies `constant` and the monic `factors` back, and compares with the polynomial.
    /// Returns the factors if that does not confirm them.
    pub(super) fn verify(
        problem: &Problem,
        constant: BigRational,
        factors: Vec<Factor>,
        budget: &Budget,
    ) -> Result<Self, Vec<Factor>> {
        // By Gauss's lemma, equal primitive parts and equal leading coefficients make equal polynomials.
        let Polynomial { content, primitive, .. } = &problem.polynomial;
        let leading = &Fraction::from(content) * &primitive.leading_coefficient().clone().into();
        if leading == (&constant).into() && multiply_to(&factors, primitive, budget) == Ok(true) {
            Ok(Self::new(problem, factors))
        } else {
            Err(factors)
        }
    }

    /// The same over the field of the problem.
    pub(super) fn verify_over_field(
        problem: &Problem,
        factors: Vec<Factor>,
        generators: Vec<Generator>,
        budget: &Budget,
    ) -> Result<Self, Error> {
        confirm_product(
            factors.iter().map(|factor| (factor, factor.multiplicity)),
            &problem.exact(),
            budget,
        )?;
        Ok(Self { generators, ..Self::new(problem, factors) })
    }

    /// From the pieces of every factor of a verified factorization.
    pub(super) fn of_pieces(problem: &Problem, pieces: Vec<Pieces>, generators: Vec<Generator>) -> Self {
        Self { generators, ..Self::new(problem, pieces.into_iter().flat_map(Pieces::into_factors).collect()) }
    }

    /// A stable sort of the factors.
    pub(super) fn sort_by_key<K: Ord>(&mut self, key: impl Fn(&Factor) -> K) {
        self.factors.sort_by_key(key);
    }

    /// The factors are monic, so the constant is the leading coefficient.
    fn new(problem: &Problem, candidates: Vec<Factor>) -> Self {
        let mut factors = Vec::with_capacity(candidates.len());
        candidates.into_iter().for_each(|factor| merge(&mut factors, factor));
        for factor in &mut factors {
            factor.uses.sort_by(Ord::cmp);
            factor.uses.dedup_by_key(|each| each.index);
            factor.from = factor.approximations(problem).map(|each| each.number).collect();
        }
        let constant = Multiplier::of(problem);
        Self { polynomial: problem.polynomial.clone(), constant, factors, generators: Vec::new() }
    }

    /// Replaces the factors by `finer`, if those are the same or multiply back too.
    pub(super) fn split_into(self, problem: &Problem, finer: Vec<Factor>, budget: &Budget) -> Self {
        let is_same = |(a, b): (&Factor, &Factor)| a.multiplicity == b.multiplicity && a.poly() == b.poly();
        if finer.len() == self.factors.len() && finer.iter().zip(&self.factors).all(is_same) {
            return Self::new(problem, finer);
        }
        Self::verify(problem, self.constant.part(0), finer, budget).unwrap_or(self)
    }

    /// Records a verdict on each factor's irreducibility.
    pub(super) fn judge(&mut self, irreducible: impl Fn(&Factor) -> Option<bool>) {
        self.factors.iter_mut().for_each(|factor| factor.irreducible = irreducible(factor));
    }

    /// The leading coefficient of the polynomial, or its real part if the polynomial is complex.
    /// It is rounded, to 128 bits or more, if it is algebraic.
    #[deprecated(
        note = "use the `constant` of `Answer::to_product`, which is whole also if it is complex or algebraic"
    )]
    pub fn constant(&self) -> BigRational {
        self.constant.part(0)
    }

    /// The imaginary part of the leading coefficient.
    #[deprecated(
        note = "use the `constant` of `Answer::to_product`, which is whole also if it is complex or algebraic"
    )]
    pub fn imaginary_constant(&self) -> BigRational {
        self.constant.part(1)
    }

    /// The algebraic numbers that the factors name. Square roots need none.
    pub fn generators(&self) -> &[Generator] {
        &self.generators
    }

    /// The distinct factors.
    pub fn factors(&self) -> &[Factor] {
        &self.factors
    }

    pub(crate) fn variables(&self) -> &[String] {
        self.polynomial.unknowns()
    }

    /// The constant and the factors.
    pub(crate) fn written(
        &self,
        notation: Notation,
    ) -> (String, impl ExactSizeIterator<Item = (Cow<'_, Polynomial>, &Factor)>) {
        let factors =
            self.factors.iter().map(move |factor| (factor.polynomial.in_notation(notation), factor));
        let power = |factor: &Factor| factor.polynomial.scale_in(notation).pow(factor.multiplicity);
        let scale = self.factors.iter().map(power).fold(Int::ONE, |all, each| all * &each);
        (self.constant.text(self.variables(), &Fraction::new(Int::ONE, scale), notation), factors)
    }
}

/// A factorization in the making. Its factors times its rest are always the polynomial,
/// because a factor enters only by an exact division or an exact product.
pub(super) struct Partial<'p> {
    problem: &'p Problem,
    factors: Vec<Factor>,
    rest: Arc<Poly>,
}

impl<'p> Partial<'p> {
    pub(super) fn new(problem: &'p Problem) -> Self {
        Self { problem, factors: Vec::new(), rest: problem.polynomial.primitive.clone() }
    }

    pub(super) fn factors(&self) -> &[Factor] {
        &self.factors
    }

    pub(super) fn rest(&self) -> &Arc<Poly> {
        &self.rest
    }

    pub(super) fn uses_mut(&mut self, factor: usize) -> &mut Vec<Use> {
        &mut self.factors[factor].uses
    }

    /// Takes `candidate` out of the rest as often as it divides. False if it is no factor.
    pub(super) fn divide_out(&mut self, candidate: Factor, budget: &Budget) -> Result<bool, Stopped> {
        let mut multiplicity = 0;
        if self.factors.iter().all(|known| known.poly() != candidate.poly()) {
            let Some((count, rest)) = self.rest.without(candidate.poly(), budget)? else { return Ok(false) };
            (multiplicity, self.rest) = (count, rest.into());
        }
        merge(&mut self.factors, Factor { multiplicity, ..candidate });
        Ok(true)
    }

    /// Takes `candidates` if they are all of the rest. Multiplying is far faster than dividing.
    pub(super) fn multiply_out(&mut self, candidates: &[Factor], budget: &Budget) -> Result<bool, Stopped> {
        let is_everything = multiply_to(candidates, &self.rest, budget)?;
        if is_everything {
            self.take_rest(candidates.iter().cloned());
        }
        Ok(is_everything)
    }

    /// Takes the factors of `verified` if it is a factorization of the rest, without their approximations.
    pub(super) fn adopt(&mut self, verified: &Factorization) {
        if verified.polynomial.primitive == self.rest {
            self.take_rest(verified.factors.iter().map(|factor| factor.clone().approximated_by(&[])));
        }
    }

    fn take_rest(&mut self, factors: impl Iterator<Item = Factor>) {
        self.rest = Poly::constant(self.rest.layout, Int::ONE).into();
        factors.for_each(|factor| merge(&mut self.factors, factor));
    }

    /// The factors in the given order, with the rest among them as a cofactor.
    pub(super) fn finish(mut self, order: impl Fn(&Factor, &Factor) -> std::cmp::Ordering) -> Factorization {
        if !self.rest.is_constant() {
            self.factors.push(Factor::new(self.problem, self.rest, 1, Method::Cofactor));
        }
        self.factors.sort_by(order);
        Factorization::new(self.problem, self.factors)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_exact_product_is_verified() {
        let (problem, budget) = (Problem::parse("(x - y)^2 * (2x + 1) * 15").unwrap(), Budget::unlimited());
        let candidates = |factors: &[(&str, u32)]| -> Vec<Factor> {
            let read = |text| Problem::parse(&format!("{text} + 0*x*y")).unwrap().polynomial.primitive;
            factors.iter().map(|(text, m)| Factor::new(&problem, read(text), *m, Method::Modular)).collect()
        };
        let verifies = |constant: i32, factors: &[(&str, u32)]| {
            Factorization::verify(
                &problem,
                BigRational::from_integer(constant.into()),
                candidates(factors),
                &budget,
            )
            .is_ok()
        };
        let divides = |factors: &[(&str, u32)]| {
            let factors = candidates(factors);
            let powers: Vec<_> = factors.iter().map(|factor| (factor.poly(), factor.multiplicity)).collect();
            divide_to_one(&powers, &problem.polynomial.primitive, &budget).unwrap()
        };
        let right = [("x - y", 2), ("2*x + 1", 1)];
        assert!(verifies(30, &right) && divides(&right) && !verifies(15, &right));
        for wrong in
            [[("x - y", 1), ("2*x + 1", 2)], [("x - y", 2), ("2*x - 1", 1)], [("x - y", 1), ("2*x + 1", 1)]]
        {
            assert!(!verifies(30, &wrong) && !divides(&wrong), "{wrong:?}");
            assert_eq!(Partial::new(&problem).multiply_out(&candidates(&wrong), &budget), Ok(false));
        }
    }
}
