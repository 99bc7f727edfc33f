//! What the results of all the operations have in common.

use super::Report;
use crate::algebraic::Generator;
use crate::note::Note;
use crate::poly::Polynomial;
use crate::solve::{
    Cancellation, Certainty, Check, Factor, Factorization, Identified, Method, NearFactor, NearFactorization,
    PartialFractions, Rationalized, Recovery, Status,
};

/// A constant times powers of monic polynomials.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Product<'a> {
    /// Of degree 0. Like any coefficient, a complex or algebraic one is written with [`numbers`](Polynomial::numbers).
    /// One that is printed in decimals has the value of those.
    pub constant: Polynomial,
    /// The distinct factors. For a quotient, the numerator and then the denominator.
    pub powers: Vec<Power<'a>>,
}

/// One factor of a [`Product`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Power<'a> {
    /// The factor, monic.
    pub polynomial: &'a Polynomial,
    /// Its multiplicity, or -1 for a denominator.
    pub exponent: i64,
    /// False if it stays in decimals. `polynomial` then has the value of those.
    pub is_exact: bool,
    /// How it was found.
    pub method: Method,
    /// The approximations behind it, counted from 1.
    pub from: &'a [usize],
    /// Whether it is irreducible over the field that was asked for, where that was proved either way.
    pub irreducible: Option<bool>,
}

/// The result of any operation.
///
/// ```
/// use exactify::{Answer, FactorOptions, InexactOptions, Problem, Quotient, cancel, factor};
///
/// fn parts(answer: &impl Answer) -> Vec<String> {
///     let product = answer.to_product().expect("there are factors");
///     let powers = product.powers.iter().map(|own| format!("({})^{}", own.polynomial, own.exponent));
///     [product.constant.to_string()].into_iter().chain(powers).collect()
/// }
///
/// let factored = factor(&Problem::parse("sqrt(2)*(x + 1)^2")?, &FactorOptions::default());
/// assert_eq!(parts(&factored), ["sqrt(2)", "(x + 1)^2"]);
/// let cancelled = cancel(&Quotient::parse("(2I*s^2)/(s^2 + s)")?, &InexactOptions::default())?;
/// assert_eq!(parts(&cancelled), ["2*I", "(s)^1", "(s + 1)^-1"]);
/// # Ok::<(), exactify::Error>(())
/// ```
pub trait Answer: Report {
    /// False if the result is failed, incomplete or invalid, or if nothing fits a number. A guess is positive too:
    /// the result's own `status` or `certainty` says how sure it is.
    fn is_positive(&self) -> bool;

    /// The constant and the factors; for a [`Check`], the exact ones. `None` after a failure, and for partial
    /// fractions and numbers, which are no products.
    fn to_product(&self) -> Option<Product<'_>> {
        None
    }

    /// The algebraic numbers that the answer names. Radicals of fractions need none.
    fn generators(&self) -> &[Generator] {
        &[]
    }

    /// An estimate of how often digits with nothing behind them would fit as well as the least supported part of the
    /// answer. `None` if the answer rests on no such estimate.
    fn chance(&self) -> Option<f64> {
        None
    }

    /// What was guessed, assumed, skipped, dropped, added or left unused.
    fn notes_with_kinds(&self) -> Box<dyn Iterator<Item = Note<'_>> + '_>;
}

impl<'a> Power<'a> {
    fn exact(factor: &'a Factor) -> Self {
        let Factor { polynomial, multiplicity, method, from, irreducible, .. } = factor;
        Self {
            polynomial,
            exponent: (*multiplicity).into(),
            is_exact: true,
            method: *method,
            from,
            irreducible: *irreducible,
        }
    }

    fn near(factor: &'a NearFactor, exponent: i64) -> Self {
        let NearFactor { polynomial, method, from, irreducible, .. } = factor;
        Self {
            polynomial,
            exponent,
            is_exact: factor.is_exact(),
            method: *method,
            from,
            irreducible: *irreducible,
        }
    }
}

impl Factorization {
    /// The constant and the factors, as [`Answer::to_product`] gives them.
    pub fn to_product(&self) -> Product<'_> {
        Product {
            constant: self.constant.to_number(self.variables()),
            powers: self.factors().iter().map(Power::exact).collect(),
        }
    }
}

impl Answer for Recovery {
    fn is_positive(&self) -> bool {
        self.status() == Status::Verified
    }

    fn to_product(&self) -> Option<Product<'_>> {
        self.factorization().map(Factorization::to_product)
    }

    fn generators(&self) -> &[Generator] {
        self.factorization().map_or(&[], |found| found.generators())
    }

    fn notes_with_kinds(&self) -> Box<dyn Iterator<Item = Note<'_>> + '_> {
        Box::new(self.notes.iter())
    }
}

impl Answer for Check {
    fn is_positive(&self) -> bool {
        self.is_valid()
    }

    fn to_product(&self) -> Option<Product<'_>> {
        self.recovery.to_product()
    }

    fn generators(&self) -> &[Generator] {
        self.recovery.generators()
    }

    fn notes_with_kinds(&self) -> Box<dyn Iterator<Item = Note<'_>> + '_> {
        Box::new(self.recovery.notes.iter())
    }
}

impl Answer for NearFactorization {
    fn is_positive(&self) -> bool {
        self.failure.is_none()
    }

    fn to_product(&self) -> Option<Product<'_>> {
        let powers = self.factors.iter().map(|own| Power::near(own, own.multiplicity.into())).collect();
        self.is_positive().then(|| Product { constant: self.constant.to_number(&self.variables), powers })
    }

    fn generators(&self) -> &[Generator] {
        &self.generators
    }

    fn chance(&self) -> Option<f64> {
        Self::chance(self)
    }

    fn notes_with_kinds(&self) -> Box<dyn Iterator<Item = Note<'_>> + '_> {
        Box::new(self.notes.iter())
    }
}

impl Answer for Cancellation {
    fn is_positive(&self) -> bool {
        true
    }

    fn to_product(&self) -> Option<Product<'_>> {
        let constant = self.constant.to_number(self.common().polynomial.unknowns());
        Some(Product {
            constant,
            powers: vec![Power::near(self.numerator(), 1), Power::near(self.denominator(), -1)],
        })
    }

    fn generators(&self) -> &[Generator] {
        &self.generators
    }

    fn chance(&self) -> Option<f64> {
        Self::chance(self)
    }

    fn notes_with_kinds(&self) -> Box<dyn Iterator<Item = Note<'_>> + '_> {
        Box::new(self.notes.iter())
    }
}

impl Answer for PartialFractions {
    fn is_positive(&self) -> bool {
        true
    }

    fn generators(&self) -> &[Generator] {
        &self.generators
    }

    fn chance(&self) -> Option<f64> {
        Self::chance(self)
    }

    fn notes_with_kinds(&self) -> Box<dyn Iterator<Item = Note<'_>> + '_> {
        Box::new(self.notes.iter())
    }
}

impl Answer for Rationalized {
    fn is_positive(&self) -> bool {
        self.certainty() != Certainty::None
    }

    fn chance(&self) -> Option<f64> {
        Self::chance(self)
    }

    fn notes_with_kinds(&self) -> Box<dyn Iterator<Item = Note<'_>> + '_> {
        Box::new(self.notes.iter())
    }
}

impl Answer for Identified {
    fn is_positive(&self) -> bool {
        self.certainty() != Certainty::None
    }

    fn generators(&self) -> &[Generator] {
        Self::generators(self)
    }

    fn chance(&self) -> Option<f64> {
        Self::chance(self)
    }

    fn notes_with_kinds(&self) -> Box<dyn Iterator<Item = Note<'_>> + '_> {
        Box::new(self.notes.iter())
    }
}
