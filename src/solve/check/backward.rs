//! The backward error of a numerical factorization, to the full precision of a double however small it is.

use crate::budget::Budget;
use crate::error::Result;
use crate::number::{Fraction, Int, WideFloat};
use crate::poly::{FieldPoly, Poly, RoundedProduct};
use crate::problem::{Approximation, Problem};

/// `‖p - c * product‖ / ‖p‖` for two choices of `c`.
pub(super) struct Backward {
    pub(super) best: Fit,
    pub(super) stated: Option<Fit>,
    /// The product of the factors, without the constant.
    pub(super) product: Poly<WideFloat>,
}

/// A constant, and the backward error with that constant.
#[derive(Clone, Copy)]
pub(super) struct Fit {
    pub(super) constant: WideFloat,
    pub(super) error: f64,
}

/// The numerators of `factors`, each with its multiplicity.
fn numerators(factors: &[Approximation]) -> Vec<(&FieldPoly, u32)> {
    factors.iter().map(|each| (&each.numerator, each.multiplicity)).collect()
}

/// The product of the denominators of `factors`.
fn denominator(problem: &Problem, factors: &[Approximation], budget: &Budget) -> Result<Int> {
    let layout = problem.layout();
    let denominators: Vec<FieldPoly> =
        factors.iter().map(|each| Poly::constant(layout, each.denominator.clone()).into()).collect();
    let powers: Vec<_> =
        denominators.iter().zip(factors).map(|(poly, each)| (poly, each.multiplicity)).collect();
    Ok(FieldPoly::product(layout, &powers, budget)?.real().leading_coefficient().clone())
}

impl Backward {
    pub(super) fn new(problem: &Problem, budget: &Budget) -> Result<Self> {
        let divisor = denominator(problem, &problem.approximations, budget)?;
        let compare = |product: &RoundedProduct| {
            let backward = Self::of_product(problem, product, &divisor, budget)?;
            let error = backward.best.error.log2();
            Ok((backward, error))
        };
        RoundedProduct::measure(problem.layout(), &numerators(&problem.approximations), compare, budget)
    }

    fn of_product(
        problem: &Problem,
        product: &RoundedProduct,
        divisor: &Int,
        budget: &Budget,
    ) -> Result<Self> {
        let ((content, p), g) = (problem.gaussian(), &product.poly);
        let (pg, pp, gg) = (p.inner(g), p.squared_norm(), g.squared_norm());
        let root = |above: Int, below: Int| {
            // An error too small for a double is still not zero.
            let least = if above.is_zero() { 0.0 } else { f64::MIN_POSITIVE };
            Fraction::new(above, below).to_float().sqrt().magnitude().max(least)
        };
        // The best constant projects p on g, which leaves the sine of their angle as the error.
        let best = Fit {
            constant: content.to_float()
                * WideFloat::complex(&pg[0], &-&pg[1])
                * WideFloat::from(divisor).shifted(-product.shift)
                / WideFloat::from(&gg),
            error: root(&pp * &gg - &pg[0].pow(2) - &pg[1].pow(2), &pp * &gg),
        };
        let stated = |(c, c_denominator): (FieldPoly, Int)| {
            let [real, imaginary] = c.number();
            // Cleared of denominators, the difference is a*p - b*c*g.
            let (a, b) =
                (&content.numerator * divisor * &c_denominator, &content.denominator.shifted(product.shift));
            let cross = (&real * &pg[0] - &(&imaginary * &pg[1])) * &a * b;
            let square = a.pow(2) * &pp - &(&cross << 1) + &(b.pow(2) * &c.squared_norm() * &gg);
            Fit {
                constant: WideFloat::complex(&real, &imaginary) / WideFloat::from(&c_denominator),
                error: root(square, a.pow(2) * &pp),
            }
        };
        let constant = || -> Result<_> {
            let numerator = FieldPoly::product(problem.layout(), &numerators(&problem.constants), budget)?;
            Ok((numerator, denominator(problem, &problem.constants, budget)?))
        };
        let stated = problem.states_constant.then(constant).transpose()?.map(stated);
        let divisor = WideFloat::from(divisor);
        Ok(Self { best, stated, product: product.to_floats().map(|&value| value / divisor) })
    }

    /// With the stated constant, or the best one if none is stated.
    pub(super) fn error(&self) -> f64 {
        self.stated.unwrap_or(self.best).error
    }
}
