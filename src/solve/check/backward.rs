//! The backward error of a numerical factorization, computed exactly and rounded last.

use crate::budget::Budget;
use crate::error::Result;
use crate::number::{Fraction, Int, WideFloat};
use crate::poly::{ComplexPoly, Poly};
use crate::problem::{Approximation, Problem};

/// `‖p - c * product‖ / ‖p‖` for two choices of `c`.
pub(crate) struct Backward {
    pub(crate) best: Fit,
    pub(crate) stated: Option<Fit>,
    /// The product of the factors, without the constant.
    pub(crate) product: Poly<WideFloat>,
}

/// A constant, and the backward error with that constant.
#[derive(Clone, Copy)]
pub(crate) struct Fit {
    pub(crate) constant: WideFloat,
    pub(crate) error: f64,
}

/// The inner product of the coefficients.
fn dot(a: &Poly, b: &Poly) -> Int {
    let layout = a.layout.wider(b.layout);
    let (a, b) = (a.in_layout(layout), b.in_layout(layout));
    let mut others = b.terms.iter().peekable();
    let mut sum = Int::ZERO;
    for (monomial, value) in &a.terms {
        while others.next_if(|other| other.0 > *monomial).is_some() {}
        if let Some((_, other)) = others.next_if(|other| other.0 == *monomial) {
            sum += &(value * other);
        }
    }
    sum
}

fn squared_norm(poly: &ComplexPoly) -> Int {
    dot(&poly.real, &poly.real) + &dot(&poly.imaginary, &poly.imaginary)
}

/// The product of `factors`, as a numerator and a denominator.
fn product(problem: &Problem, factors: &[Approximation], budget: &Budget) -> Result<(ComplexPoly, Int)> {
    let layout = problem.layout();
    let multiply = |polys: Vec<(&ComplexPoly, u32)>| ComplexPoly::product(layout, &polys, budget);
    let numerator = multiply(factors.iter().map(|each| (&each.numerator, each.multiplicity)).collect())?;
    let denominators: Vec<ComplexPoly> =
        factors.iter().map(|each| Poly::constant(layout, each.denominator.clone()).into()).collect();
    let denominator =
        multiply(denominators.iter().zip(factors).map(|(poly, each)| (poly, each.multiplicity)).collect())?;
    Ok((numerator, denominator.real.leading_coefficient().clone()))
}

impl Backward {
    pub(crate) fn new(problem: &Problem, budget: &Budget) -> Result<Self> {
        let (p, content) = (problem.parts(), Fraction::from(&problem.polynomial.content));
        let (g, denominator) = product(problem, &problem.approximations, budget)?;
        // The inner product of the conjugate of p with g.
        let pg = [
            dot(&p.real, &g.real) + &dot(&p.imaginary, &g.imaginary),
            dot(&p.real, &g.imaginary) - &dot(&p.imaginary, &g.real),
        ];
        let (pp, gg) = (squared_norm(&p), squared_norm(&g));
        let root = |above: Int, below: Int| {
            // An error too small for a double is still not zero.
            let least = if above.is_zero() { 0.0 } else { f64::MIN_POSITIVE };
            Fraction::new(above, below).to_float().sqrt().magnitude().max(least)
        };
        // The best constant projects p on g, which leaves the sine of their angle as the error.
        let best = Fit {
            constant: content.to_float()
                * WideFloat::complex(&pg[0], &-&pg[1])
                * WideFloat::from(&denominator)
                / WideFloat::from(&gg),
            error: root(&pp * &gg - &pg[0].pow(2) - &pg[1].pow(2), &pp * &gg),
        };
        let stated = |(c, c_denominator): (ComplexPoly, Int)| {
            let [real, imaginary] =
                [&c.real, &c.imaginary].map(|part| part.coefficients().next().cloned().unwrap_or_default());
            // Cleared of denominators, the difference is a*p - b*c*g.
            let (a, b) = (&content.numerator * &denominator * &c_denominator, &content.denominator);
            let cross = (&real * &pg[0] - &(&imaginary * &pg[1])) * &a * b;
            let square = a.pow(2) * &pp - &(&cross << 1) + &(b.pow(2) * &squared_norm(&c) * &gg);
            Fit {
                constant: WideFloat::complex(&real, &imaginary) / WideFloat::from(&c_denominator),
                error: root(square, a.pow(2) * &pp),
            }
        };
        let stated = problem
            .states_constant
            .then(|| product(problem, &problem.constants, budget))
            .transpose()?
            .map(stated);
        let denominator = WideFloat::from(&denominator);
        Ok(Self { best, stated, product: g.to_floats().map(|&value| value / denominator) })
    }

    /// With the stated constant, or the best one if none is stated.
    pub(crate) fn error(&self) -> f64 {
        self.stated.unwrap_or(self.best).error
    }
}
