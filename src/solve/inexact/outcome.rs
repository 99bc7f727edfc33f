//! The result of factoring an inexact polynomial.

use std::fmt;

use num_rational::BigRational;

use super::exact_roots::ExactRoot;
use super::working::NearWorking;
use crate::algebraic::{Generator, NumberField, Over};
use crate::budget::Budget;
use crate::error::Result;
use crate::note::{Note, Notes};
use crate::number::{Fraction, Int, Literal};
use crate::poly::{Element, FieldPoly, Notation, Poly, Polynomial, Variables, decimal_text, write_product};
use crate::problem::{Problem, Provenance};
use crate::solve::certainty::chance_from_logarithm;
use crate::solve::factors::Method;
use crate::solve::multiplier::Multiplier;
use crate::solve::outcome::Status;

/// The bits of the coefficients that stand for algebraic ones, in measuring a distance.
/// No fit is held to half as many.
const ROUNDED_BITS: u64 = 512;

/// The result of [`factor_inexact`](crate::factor_inexact) or [`recover_inexact`](crate::recover_inexact):
/// a constant and monic factors, with the distance of their product from the polynomial.
///
/// It displays as `(x + 1/3)^2*(x - 1/2)`.
#[derive(Clone, Debug)]
pub struct NearFactorization {
    pub(crate) variables: Variables,
    pub(crate) constant: Multiplier,
    pub(crate) factors: Vec<NearFactor>,
    /// The factors as they were found, if they have been split since.
    pub(crate) unsplit: Vec<NearFactor>,
    pub(crate) over: Over,
    /// The field of the problem.
    pub(crate) field: NumberField,
    pub(crate) generators: Vec<Generator>,
    pub(crate) backward_error: f64,
    /// Whether the product is exactly the polynomial as typed.
    pub(crate) is_equal: bool,
    /// The natural logarithm of [`chance`](Self::chance).
    pub(crate) chance: Option<f64>,
    /// Whether it rests on evidence, and is not just the polynomial as typed.
    pub(crate) is_guess: bool,
    /// Why the approximations are not of this polynomial.
    pub(crate) failure: Option<String>,
    /// The polynomial, if it took more than plain syntax to read.
    pub(crate) as_read: Option<String>,
    pub(crate) notes: Notes,
    pub(crate) working: Option<Box<NearWorking>>,
}

/// One factor of a [`NearFactorization`], or one part of a [`Cancellation`](crate::Cancellation).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NearFactor {
    /// The factor, monic. If it is not exact, this is the value of its decimals as they are printed.
    pub polynomial: Polynomial,
    /// Its power in the product.
    pub multiplicity: u32,
    /// How it was found.
    pub method: Method,
    /// The approximations that it accounts for, counted from 1.
    pub from: Vec<usize>,
    /// Whether it is irreducible over the field that was asked for, where that was proved.
    pub irreducible: Option<bool>,
    pub(crate) decimals: Option<FieldPoly<Literal>>,
    /// For an algebraic factor, the same with its coefficients rounded.
    pub(super) rounded: Option<Polynomial>,
}

/// An answer as it is printed. A quotient has three factors: what is left of each side, and the common one.
pub(super) struct PrintedAnswer {
    pub(super) constant: Multiplier,
    pub(super) factors: Vec<NearFactor>,
    pub(super) backward_error: f64,
    /// The natural logarithm of the chance, if digits were rounded to make anything exact.
    pub(super) chance: Option<f64>,
    pub(super) is_guess: bool,
    pub(super) notes: Notes,
}

impl NearFactor {
    /// The monic multiple of a primitive polynomial, of which nothing is proved.
    pub(super) fn exact(variables: &Variables, poly: &FieldPoly, multiplicity: u32, method: Method) -> Self {
        Self { multiplicity, method, ..Self::plain(Polynomial::monic_from_complex(variables, poly)) }
    }

    /// An exact polynomial as it is.
    pub(super) fn plain(polynomial: Polynomial) -> Self {
        Self {
            polynomial,
            multiplicity: 1,
            method: Method::Cofactor,
            from: Vec::new(),
            irreducible: None,
            decimals: None,
            rounded: None,
        }
    }

    /// The same for a monic polynomial over `field`. Its generators are named as if it stood alone.
    pub(super) fn over_field(
        variables: &Variables,
        (field, monic): (&NumberField, &Poly<Element>),
        multiplicity: u32,
        method: Method,
        budget: &Budget,
    ) -> Result<Self> {
        let (value, _) =
            field.rounded(&FieldPoly::of_elements(monic, field.basis()).0, ROUNDED_BITS, budget)?;
        let own = Self::exact(variables, &value, multiplicity, method);
        Ok(Self {
            polynomial: field.write_alone(monic, variables, budget)?,
            rounded: Some(own.polynomial.clone()),
            ..own
        })
    }

    /// Over Q or Q(i).
    pub(super) fn value(&self) -> &Polynomial {
        self.rounded.as_ref().unwrap_or(&self.polynomial)
    }

    /// For the factor at the index `part` of its answer. One in decimals has none.
    pub(super) fn exact_roots(&self, part: usize, budget: &Budget) -> Vec<ExactRoot> {
        match self.is_exact() {
            true => ExactRoot::all_of([&self.polynomial, self.value()], part, self.multiplicity, budget),
            false => Vec::new(),
        }
    }

    /// A factor that stays in these monic `decimals`.
    pub(super) fn of_decimals(
        variables: &Variables,
        decimals: FieldPoly<Literal>,
        multiplicity: u32,
    ) -> Result<Self> {
        let value = Self::plain(Polynomial::from_literals(variables.clone(), decimals.clone())?);
        Ok(Self { multiplicity, method: Method::Numerical, decimals: Some(decimals), ..value })
    }

    pub(super) fn irreducible_if(self, is_proved: bool) -> Self {
        Self { irreducible: is_proved.then_some(true), ..self }
    }

    /// Whether the digits support exact coefficients. If not, it is written in decimals.
    pub fn is_exact(&self) -> bool {
        self.decimals.is_none()
    }

    /// What [`text`](Self::text) multiplies the monic factor by.
    pub(crate) fn scale(&self, notation: Notation) -> Fraction {
        if self.is_exact() { self.polynomial.scale_in(notation).into() } else { Fraction::ONE }
    }

    pub(crate) fn text(&self, notation: Notation) -> String {
        match &self.decimals {
            Some(decimals) => decimal_text(self.polynomial.unknowns(), decimals),
            None => self.polynomial.in_notation(notation).to_string(),
        }
    }
}

impl NearFactorization {
    /// With the notes from parsing `problem` before its own.
    pub(super) fn new(problem: &Problem, printed: PrintedAnswer, working: Option<NearWorking>) -> Self {
        let PrintedAnswer { constant, factors, backward_error, chance, .. } = printed;
        let (mut notes, provenance) = problem.notes_as_typed();
        notes.include(&printed.notes);
        let text = || {
            let written = problem.literals();
            let shown =
                |part: &Poly<Literal>| part.filtered(|_, value| written.is_rational() || !value.is_zero());
            match problem.polynomial.is_gaussian() {
                true if problem.derivation.is_some() => {
                    decimal_text(&problem.variables, &written.map(Literal::as_decimal))
                }
                true => decimal_text(&problem.variables, &written.map_parts(shown)),
                false => problem.polynomial.in_radicals().to_string(),
            }
        };
        Self {
            variables: problem.variables.clone(),
            constant,
            factors,
            unsplit: Vec::new(),
            over: Over::Rationals,
            field: problem.field.clone(),
            generators: Vec::new(),
            backward_error,
            is_equal: backward_error == 0.0,
            chance,
            is_guess: printed.is_guess,
            failure: None,
            as_read: (provenance != Provenance::Plain).then(text),
            notes,
            working: working.map(|working| {
                NearWorking { input: text(), derivation: problem.derivation.clone(), ..working }.into()
            }),
        }
    }

    /// [`Verified`](Status::Verified) only if the product is the polynomial as it was typed.
    /// Otherwise [`Near`](Status::Near), [`Numerical`](Status::Numerical) or [`Failed`](Status::Failed).
    pub fn status(&self) -> Status {
        if self.failure.is_some() {
            return Status::Failed;
        }
        Status::of_inexact(self.factors.iter().all(NearFactor::is_exact), self.is_equal)
    }

    /// The constant or its real part, at the value with which it is printed.
    /// It is rounded if it is algebraic.
    #[deprecated(
        note = "use the `constant` of `Answer::to_product`, which is whole also if it is complex or algebraic"
    )]
    pub fn constant(&self) -> BigRational {
        self.constant.part(0)
    }

    /// The imaginary part of the constant, likewise.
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

    /// The distinct factors. After a failure they are what the polynomial alone gives.
    pub fn factors(&self) -> &[NearFactor] {
        &self.factors
    }

    /// `‖p − c·∏g‖ / ‖p‖` in the 2-norm, from the exact difference of the polynomial and the answer as it is printed.
    pub fn backward_error(&self) -> f64 {
        self.backward_error
    }

    /// An estimate of how often digits with nothing behind them would give the least supported exact factor.
    /// `None` if no digit was rounded to make a factor exact.
    pub fn chance(&self) -> Option<f64> {
        self.chance.map(chance_from_logarithm)
    }

    /// Why the approximations were not accepted, if they were not.
    pub fn failure(&self) -> Option<&str> {
        self.failure.as_deref()
    }

    /// What was assumed, skipped, dropped or left unused.
    #[deprecated(note = "use `Answer::notes_with_kinds`, which is the same for every result")]
    pub fn notes(&self) -> impl Iterator<Item = Note<'_>> {
        self.notes.iter()
    }

    /// The constant that goes with the factors as [`NearFactor::text`] writes them, exactly.
    pub(crate) fn constant_text(&self, notation: Notation) -> String {
        let power = |factor: &NearFactor| factor.scale(notation).numerator.pow(factor.multiplicity);
        let scale = self.factors.iter().map(power).fold(Int::ONE, |all, each| all * &each);
        self.constant.text(&self.variables, &Fraction::new(Int::ONE, scale), notation)
    }

    pub(crate) fn product(&self, notation: Notation) -> String {
        let mut text = String::new();
        let factors = self.factors.iter().map(|factor| {
            (&*factor.polynomial.primitive, factor.multiplicity, move |out: &mut String| {
                out.push_str(&factor.text(notation))
            })
        });
        write_product(&mut text, |out| out.push_str(&self.constant_text(notation)), factors);
        text
    }
}

impl fmt::Display for NearFactorization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.product(Notation::default()))
    }
}
