//! A problem made ready for the ladder.

use std::borrow::Cow;
use std::cell::OnceCell;

use crate::budget::Budget;
use crate::number::WideFloat;
use crate::numeric::closeness;
use crate::poly::Poly;
use crate::problem::{Approximation, Problem};
use crate::solve::factors::Method;
use crate::solve::trace::Trace;

/// What every rung works from.
pub(super) struct Job<'a> {
    pub(super) problem: &'a Problem,
    pub(super) inputs: Vec<Input<'a>>,
    /// The last rung that may be used.
    pub(super) highest: Method,
    pub(super) budget: &'a Budget<'a>,
    pub(super) trace: &'a Trace,
}

impl<'a> Job<'a> {
    pub(super) fn new(problem: &'a Problem, highest: Method, budget: &'a Budget, trace: &'a Trace) -> Self {
        Self {
            problem,
            inputs: problem.approximations.iter().map(Input::new).collect(),
            highest,
            budget,
            trace,
        }
    }
}

/// An approximation, which may be any complex multiple of its factor.
pub(super) struct Input<'a> {
    pub(super) given: &'a Approximation,
    floats: OnceCell<Poly<WideFloat>>,
    /// The real part of the multiple whose largest coefficient is real, if the imaginary part is then only noise.
    pub(super) real: Option<Cow<'a, Poly>>,
}

impl<'a> Input<'a> {
    fn new(given: &'a Approximation) -> Self {
        if given.numerator.is_rational() {
            return Self {
                given,
                floats: OnceCell::new(),
                real: Some(Cow::Borrowed(given.numerator.real())),
            };
        }
        let floats = given.numerator.to_floats();
        let turned = given.numerator.turned_rational_at(&floats.largest_term().0);
        let is_real = turned.is_rational()
            || closeness::may_be_noise(turned.imaginary().height() as i64, turned.real().height() as i64);
        Self { given, floats: floats.into(), real: is_real.then_some(Cow::Owned(turned.real().clone())) }
    }

    pub(super) fn floats(&self) -> &Poly<WideFloat> {
        self.floats.get_or_init(|| self.given.numerator.to_floats())
    }

    pub(super) fn distance_to(&self, exact: &Poly) -> f64 {
        closeness::distance(&exact.to_floats(), self.floats())
    }

    pub(super) fn is_near(&self, exact: &Poly) -> bool {
        self.given.numerator.is_rational() && closeness::agrees_termwise(exact, self.given.numerator.real())
            || closeness::is_near(self.distance_to(exact))
    }

    /// Whether an `error` from a polynomial of `terms` terms is too small to be a coincidence.
    pub(super) fn is_sure(&self, error: f64, terms: usize) -> bool {
        closeness::is_sure(error, terms, self.given.digits())
    }

    /// The same for the relative error of a root.
    pub(super) fn is_sure_root(&self, error: f64) -> bool {
        closeness::is_sure_root(error, self.given.digits())
    }
}

/// The terms of `approximation` that could lead a factor of `poly`, earliest first.
pub(super) fn possible_leads<'a, C>(
    approximation: &'a Poly<C>,
    bits: fn(&C) -> i64,
    poly: &'a Poly,
) -> impl Iterator<Item = usize> {
    closeness::possible_leads(approximation.coefficients().map(bits)).filter(|&index| {
        let monomial = &approximation.terms[index].0;
        !monomial.is_one() && poly.layout.quotient(poly.lead(), monomial).is_some()
    })
}
