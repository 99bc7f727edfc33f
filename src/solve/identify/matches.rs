//! The forms that one number has been tried as, and what fitted.

use crate::algebraic::Constant;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::{Ball, Expression, Fraction, Int, WideFloat};
use crate::poly::univariate::Univariate;
use crate::priors::{DECISIVE, THRESHOLD};

/// A way to write a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Family {
    /// The number to this power is a fraction.
    PureRoot(u32),
    /// The number to the power `step` is a root of a polynomial of `degree`.
    Root {
        degree: u32,
        step: u32,
    },
    /// `b*c`, for a fraction `b` and a constant `c`.
    Multiple,
    /// `a + b*c`.
    Shifted,
    /// `(a + b*c)/(d + c)`.
    Quotient,
    /// A fraction, and multiples of several constants.
    Combination,
    /// Of rational powers of small primes and constants.
    Product,
    Exp,
    Log,
    SquareRoot,
}

/// The best match of one family.
#[derive(Clone, Debug)]
pub(crate) struct Try {
    pub(crate) family: Family,
    /// The decimal logarithm of the largest integer in it.
    pub(crate) length: f64,
    /// The natural logarithm of the chance.
    pub(crate) chance: f64,
}

#[derive(Clone)]
pub(super) enum Form {
    /// The root that is nearest to the number.
    Root(Univariate),
    Formula(Expression),
}

/// A form that fits within the error, however likely that is.
#[derive(Clone)]
pub(super) struct Match {
    pub(super) form: Form,
    pub(super) evidence: Try,
}

impl Match {
    pub(super) fn new(family: Family, integers: &[Int], chance: f64, form: Form) -> Self {
        let length = integers.iter().map(|each| WideFloat::from(each).log10()).fold(0.0, f64::max);
        Self { form, evidence: Try { family, length, chance } }
    }

    pub(super) fn is_significant(&self) -> bool {
        self.evidence.chance < THRESHOLD.ln()
    }

    /// Whether the match ends the search. A weaker one may be a coincidence that a later form improves on.
    pub(super) fn is_decisive(&self) -> bool {
        self.evidence.chance < DECISIVE.ln()
    }

    /// The exact number, which is `near` a value.
    pub(super) fn constant(&self, near: &Ball, budget: &Budget) -> Result<Constant> {
        match &self.form {
            Form::Root(poly) => Ok(Constant::root_of(poly, near, budget)?),
            // A product of radicals is written as it would be if the search for roots had found it.
            Form::Formula(number) => Ok(match Constant::of(number.clone(), budget)? {
                Constant::Formula(_, Some(minimal)) if self.evidence.family == Family::Product => {
                    Constant::Root(minimal, near.clone())
                }
                constant => constant,
            }),
        }
    }

    /// The real number as a formula. A root has one if its polynomial is quadratic or has two terms.
    pub(super) fn formula(&self, near: &Ball) -> Option<Expression> {
        let poly = match &self.form {
            Form::Formula(number) => return Some(number.clone()),
            Form::Root(poly) => poly,
        };
        let (degree, lead) = (poly.len() - 1, &poly[poly.len() - 1]);
        let (center, power) = match &poly[..] {
            [constant, _] => return Some(Fraction::new(-constant, lead.clone()).into()),
            [constant, linear, _] => {
                let center = Fraction::new(-linear, lead << 1);
                let square = &(&center * &center) - &Fraction::new(constant.clone(), lead.clone());
                (center, Some(square).filter(|square| *square > Fraction::ZERO)?)
            }
            _ if poly[1..degree].iter().all(Int::is_zero) => {
                (Fraction::ZERO, Fraction::new(poly[0].clone(), lead.clone()).abs())
            }
            _ => return None,
        };
        let sign = Int::ONE.negated_if(near.to_fractions()[0] < center);
        let root = Expression::from(power.reduced()).radical(degree as u32).times(sign.into());
        Some(Expression::Sum(vec![center.into(), root]))
    }
}

/// The match with the least chance, and of equal ones the first.
pub(super) fn best(matches: &[Match]) -> Option<&Match> {
    matches.iter().min_by(|a, b| a.evidence.chance.total_cmp(&b.evidence.chance))
}
