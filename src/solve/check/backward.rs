//! The backward error of a numerical factorization, computed exactly and rounded last.

use std::f64::consts::{LOG2_10, SQRT_2};

use crate::budget::Budget;
use crate::error::Result;
use crate::number::{Fraction, Int, Precision, WideFloat};
use crate::poly::{ComplexPoly, Poly};
use crate::problem::{Approximation, Problem};

/// A factor with this many digits shows its own precision. A shorter one goes by the others.
const DELIBERATE_DIGITS: u32 = 3;

/// `‖p - c * product‖ / ‖p‖` for two choices of `c`.
pub(crate) struct Backward {
    pub(crate) best: Fit,
    pub(crate) stated: Option<Fit>,
    /// Of the product of the numerators.
    norm: WideFloat,
}

#[derive(Clone, Copy)]
pub(crate) struct Fit {
    pub(crate) constant: WideFloat,
    pub(crate) error: f64,
}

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
    let layout = problem.polynomial.primitive.layout;
    let multiply = |polys: Vec<(&ComplexPoly, u32)>| ComplexPoly::product(layout, &polys, budget);
    let denominators: Vec<ComplexPoly> =
        factors.iter().map(|each| Poly::constant(layout, each.denominator.clone()).into()).collect();
    let denominator =
        multiply(denominators.iter().zip(factors).map(|(poly, each)| (poly, each.multiplicity)).collect())?;
    let numerator = multiply(factors.iter().map(|each| (&each.numerator, each.multiplicity)).collect())?;
    Ok((numerator, denominator.real.leading_coefficient().clone()))
}

impl Backward {
    pub(crate) fn new(problem: &Problem, budget: &Budget) -> Result<Self> {
        let (p, content) = (&problem.polynomial.primitive, Fraction::from(&problem.polynomial.content));
        let (g, denominator) = product(problem, &problem.approximations, budget)?;
        let (pp, gg, pg) = (dot(p, p), squared_norm(&g), [dot(p, &g.real), dot(p, &g.imaginary)]);
        let root = |above: Int, below: Int| Fraction::new(above, below).to_float().sqrt().magnitude();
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
        Ok(Self { best, stated, norm: WideFloat::from(&gg).sqrt() })
    }

    /// With the stated constant, or the best one if none is stated.
    pub(crate) fn error(&self) -> f64 {
        self.stated.unwrap_or(self.best).error
    }

    /// The most that rounding to the printed digits can add to the error, to first order.
    pub(crate) fn rounding_allowance(&self, problem: &Problem, budget: &Budget) -> f64 {
        let everything = finest(problem.approximations.iter().chain(&problem.constants));
        let slack = |each: &Approximation| {
            // Printers drop trailing zeros: beside 0.333333, a 0.5 is not a number of one digit.
            let own = Some(finest([each])).filter(|own| own.digits >= DELIBERATE_DIGITS);
            let finest = own.unwrap_or(everything);
            let half_unit = |&Precision { digits, place }: &Precision| {
                let place = (i64::from(place) - i64::from(finest.digits - digits)).max(finest.place.into());
                WideFloat::polar(place as f64 * LOG2_10 - 1.0, 0.0)
            };
            let copies = f64::from(each.multiplicity) * if each.numerator.is_real() { 1.0 } else { SQRT_2 };
            each.precisions.coefficients().map(half_unit).sum::<WideFloat>()
                * WideFloat::from(&each.denominator)
                * copies.into()
        };
        let mut allowance = WideFloat::ZERO;
        for constant in problem.constants.iter().filter(|_| problem.states_constant) {
            allowance =
                allowance + slack(constant) / WideFloat::from(&squared_norm(&constant.numerator)).sqrt();
        }
        let one = Poly::constant(problem.polynomial.primitive.layout, Int::ONE).into();
        for_each_cofactor(&one, &problem.approximations, budget, &mut |each, cofactor| {
            allowance = allowance + slack(each) * WideFloat::from(&squared_norm(cofactor)).sqrt() / self.norm;
        });
        allowance.magnitude()
    }
}

/// The most digits, and the lowest place, of any decimal in `approximations`.
fn finest<'a>(approximations: impl IntoIterator<Item = &'a Approximation>) -> Precision {
    let precisions = approximations.into_iter().flat_map(|each| each.precisions.coefficients());
    let finer = |a: Precision, b: &Precision| Precision {
        digits: a.digits.max(b.digits),
        place: a.place.min(b.place),
    };
    precisions.fold(Precision { digits: 0, place: i32::MAX }, finer)
}

/// Visits each factor with `outside` times the product of all the others, halving to share the work.
fn for_each_cofactor(
    outside: &ComplexPoly,
    factors: &[Approximation],
    budget: &Budget,
    visit: &mut impl FnMut(&Approximation, &ComplexPoly),
) {
    let times = |others: &[Approximation], fewer: u32| {
        let powers = others.iter().map(|each| (&each.numerator, each.multiplicity - fewer));
        let powers: Vec<_> = powers.filter(|power| power.1 > 0).chain([(outside, 1)]).collect();
        ComplexPoly::product(outside.real.layout, &powers, budget)
    };
    match factors {
        [] => {}
        [only] => times(factors, 1).iter().for_each(|cofactor| visit(only, cofactor)),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            for (inside, others) in [(left, right), (right, left)] {
                times(others, 0).iter().for_each(|wider| for_each_cofactor(wider, inside, budget, visit));
            }
        }
    }
}
