//! What an explanation shows of the search for a near factorization.

use super::candidate::{Candidate, Steps};
use super::reading::CoreReading;
use crate::budget::{Budget, Stopped};
use crate::number::WideFloat;
use crate::numeric::Slice;
use crate::poly::{Poly, Polynomial, Variables};
use crate::solve::factors::Method;
use crate::solve::trace::{PLOTTED_ROOTS, SplitStep};

#[derive(Clone, Debug, Default)]
pub(crate) struct NearWorking {
    /// The polynomial or the quotient as typed.
    pub(crate) input: String,
    pub(crate) steps: Steps,
    /// The noise that the answer supposes, as a fraction of the polynomial's norm.
    pub(crate) noise: f64,
    pub(crate) roundings: Vec<RoundedGroup>,
    /// The roots of the polynomial as typed, on a line if it has several variables, each with its nearest factor.
    pub(crate) roots: Vec<(WideFloat, Option<usize>)>,
    /// For each factor, the greatest distance from one of `roots` to the factor's nearest root.
    pub(crate) scatter: Vec<WideFloat>,
    /// If the coefficients are complex.
    pub(crate) route: Option<ComplexRoute>,
    pub(crate) splits: Vec<SplitStep>,
}

/// What led to an answer with complex coefficients.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ComplexRoute {
    /// No digit was rounded.
    AsTyped,
    /// The cheap route.
    Rounded,
    /// The structure came from the product with the conjugate.
    Norm,
    /// Zeros were paired with poles.
    Paired,
    /// Nothing was supported.
    Undivided,
}

impl ComplexRoute {
    /// The route to an exact polynomial, and the method of its factors.
    pub(super) fn of_exact(was_rounded: bool) -> (Self, Method) {
        if was_rounded { (Self::Rounded, Method::Lattice) } else { (Self::AsTyped, Method::Modular) }
    }
}

/// Factors that were made exact together.
#[derive(Clone, Debug)]
pub(crate) struct RoundedGroup {
    pub(crate) product: Polynomial,
    pub(crate) digits_given: f64,
    pub(crate) digits_needed: f64,
    /// The natural logarithm of the chance.
    pub(crate) chance: f64,
}

impl NearWorking {
    pub(super) fn of_complex(route: ComplexRoute, noise: f64) -> Self {
        Self { route: Some(route), noise, ..Self::default() }
    }

    /// Without roots. `restore` gives the factor that a claim stands for.
    pub(super) fn of_search(
        variables: &Variables,
        candidate: &Candidate,
        restore: impl Fn(Poly) -> Poly,
    ) -> Self {
        let roundings = candidate.working.claims.iter().map(|claim| RoundedGroup {
            product: Polynomial::monic_from(variables, restore(claim.poly.clone()).primitive()),
            digits_given: claim.digits,
            digits_needed: claim.digits_needed(),
            chance: claim.chance,
        });
        let (steps, noise) = (candidate.working.clone(), candidate.noise);
        Self { steps, noise, roundings: roundings.collect(), ..Self::default() }
    }

    pub(super) fn new(
        typed: &Polynomial,
        reading: &CoreReading,
        candidate: &Candidate,
        factors: &[&Polynomial],
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let mut working = Self::of_search(&typed.variables, candidate, |poly| reading.restored(poly));
        working.scatter = vec![WideFloat::ZERO; factors.len()];
        let Some(&variable) = typed.primitive.variables().first().filter(|_| typed.degree() <= PLOTTED_ROOTS)
        else {
            return Ok(working);
        };
        let mut centres = Vec::new();
        for (index, factor) in factors.iter().enumerate() {
            centres.extend(roots_along(factor, variable, budget)?.into_iter().map(|root| (root, index)));
        }
        for root in roots_along(typed, variable, budget)? {
            let offsets = centres.iter().map(|&(centre, index)| ((root - centre).abs(), index));
            let nearest = offsets.min_by(|a, b| a.0.compare_moduli(b.0));
            if let Some((offset, index)) = nearest {
                working.scatter[index] = working.scatter[index].larger(offset);
            }
            working.roots.push((root, nearest.map(|nearest| nearest.1)));
        }
        Ok(working)
    }
}

/// The roots on a line along `variable`, or none if the degree is too high.
pub(super) fn roots_along(
    polynomial: &Polynomial,
    variable: usize,
    budget: &Budget,
) -> Result<Vec<WideFloat>, Stopped> {
    Slice::of_exact(&polynomial.primitive, variable).map_or(Ok(Vec::new()), |slice| slice.roots(budget))
}
