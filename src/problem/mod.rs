//! What the user asked: an exact polynomial, and approximations of its factors.

mod approximation;
mod half_units;
mod quotient;

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

pub(crate) use approximation::{Approximation, names};
pub(crate) use half_units::HalfUnits;
use num_complex::Complex64;
pub use quotient::Quotient;

use crate::error::{Error, Result};
use crate::note::{NoteKind, Notes};
use crate::number::{Fraction, Int, Literal, Number, WideFloat};
use crate::poly::{ComplexPoly, Layout, Poly, Polynomial, Variables, check_variables, unit_name};

/// An exact polynomial with any number of approximate factors or roots.
///
/// Read one from text with [`parse`](Self::parse) or [`read`](Self::read), or build it from numbers:
///
/// ```
/// use exactify::{Problem, RecoverOptions, recover};
///
/// let problem = Problem::new("9x^2 - y^2".parse()?)?
///     .with_factor([([1, 0], 1.0), ([0, 1], -0.3333)], 1)?
///     .with_factor([([1, 0], 1.0), ([0, 1], 0.3333)], 1)?;
/// let result = recover(&problem, &RecoverOptions::default())?;
/// assert_eq!(result.factorization().unwrap().to_string(), "9*(x - 1/3*y)*(x + 1/3*y)");
/// # Ok::<(), exactify::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Problem {
    /// Not zero. If it is real, its layout is that of every approximation.
    pub(crate) polynomial: Polynomial,
    /// Without the imaginary unit.
    pub(crate) variables: Variables,
    /// The two parts that the content multiplies, in that layout. `None` if the polynomial is real.
    pub(crate) complex: Option<Arc<ComplexPoly>>,
    /// None is constant.
    pub(crate) approximations: Vec<Approximation>,
    pub(crate) constants: Vec<Approximation>,
    /// Whether the `constants` claim to complete the product, or are only scales of monomials.
    pub(crate) states_constant: bool,
    pub(crate) provenance: Provenance,
    pub(crate) notes: Notes,
    /// `None` if the polynomial was written without decimals.
    pub(crate) written: Option<Arc<WrittenDecimals>>,
}

/// The polynomial with the digits that it was written with.
#[derive(Debug)]
pub(crate) struct WrittenDecimals {
    pub(crate) literals: Poly<Literal>,
    pub(crate) provenance: Provenance,
    /// Which of the problem's notes tell of guesses.
    pub(crate) notes_on_decimals: Range<usize>,
    /// Whether the user said that they are exact.
    pub(crate) is_declared_exact: bool,
}

/// How the polynomial relates to its text. Unless it is plain, results show it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Provenance {
    Plain,
    /// It came from an equation, a list, a session or other notation.
    Interpreted,
    /// Long decimals in it were replaced by guesses.
    Guessed,
}

impl Problem {
    /// A problem with no approximations yet, which is all that [`factor`](crate::factor) needs.
    ///
    /// # Errors
    /// If the polynomial is zero, or has an algebraic number other than the imaginary unit.
    pub fn new(polynomial: Polynomial) -> Result<Self> {
        if polynomial.primitive.is_zero() {
            return Err(Error::input("the polynomial is zero, which has no factorization"));
        }
        let (approximations, constants, notes) = Default::default();
        let complex = match polynomial.numbers() {
            [] => None,
            [only] if only == unit_name(polynomial.unknowns()) => Some(polynomial.parts().into()),
            _ => {
                return Err(Error::input(
                    "the coefficients of the polynomial must be rational, or complex with rational parts",
                ));
            }
        };
        Ok(Self {
            variables: if complex.is_some() {
                polynomial.unknowns().into()
            } else {
                polynomial.variables.clone()
            },
            complex,
            polynomial,
            approximations,
            constants,
            states_constant: false,
            provenance: Provenance::Plain,
            notes,
            written: None,
        })
    }

    /// The polynomial in `variable` with these coefficients, highest power first. Unlike a [`Polynomial`],
    /// it keeps the digits of each, which [`factor_inexact`](crate::factor_inexact) needs.
    ///
    /// ```
    /// use exactify::{InexactOptions, Problem, factor_inexact};
    ///
    /// let problem = Problem::from_coefficients("s", [1.0, 2.0 / 3.0, 1.0 / 9.0])?;
    /// assert_eq!(factor_inexact(&problem, &InexactOptions::default())?.to_string(), "(s + 1/3)^2");
    /// # Ok::<(), exactify::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`from_terms`](Self::from_terms).
    pub fn from_coefficients(
        variable: &str,
        coefficients: impl IntoIterator<Item = impl Into<Number>>,
    ) -> Result<Self> {
        let coefficients: Vec<Number> = coefficients.into_iter().map(Into::into).collect();
        Self::from_terms(&[variable], (0..).map(|power| [power]).zip(coefficients.into_iter().rev()))
    }

    /// The sum of `terms`, each with one exponent for each of `variables`, and with its own digits.
    ///
    /// # Errors
    /// If the polynomial is zero, a name is repeated or is not an identifier, a term has the wrong number
    /// of exponents, or a coefficient is not finite.
    pub fn from_terms<E: AsRef<[u32]>>(
        variables: &[&str],
        terms: impl IntoIterator<Item = (E, impl Into<Number>)>,
    ) -> Result<Self> {
        check_variables(variables)?;
        let literals = Poly::from_parts(parts_of_terms(variables.len(), terms)?);
        Self::from_literals(variables.iter().map(|name| name.to_string()).collect(), literals)
    }

    pub(crate) fn from_literals(names: Variables, literals: Poly<Literal>) -> Result<Self> {
        let problem = Self::new(Polynomial::from_literals(names, literals.clone())?)?;
        let written = WrittenDecimals {
            literals,
            provenance: Provenance::Plain,
            notes_on_decimals: 0..0,
            is_declared_exact: false,
        };
        Ok(Self { written: written.literals.has_decimals().then(|| written.into()), ..problem })
    }

    /// Adds an approximate factor at any scale, as exponents with an `f64` or complex coefficient.
    /// A constant factor states the constant, for [`check`](crate::check).
    ///
    /// A coefficient counts as having the digits that it prints with.
    ///
    /// # Errors
    /// As for [`with_stated_factor`](Self::with_stated_factor).
    pub fn with_factor<E: AsRef<[u32]>, C: Into<Complex64>>(
        self,
        terms: impl IntoIterator<Item = (E, C)>,
        multiplicity: u32,
    ) -> Result<Self> {
        let terms = terms.into_iter().map(|(exponents, value)| (exponents, Number::unrounded(value.into())));
        self.with_stated_factor(terms, multiplicity)
    }

    /// Adds an approximate factor whose coefficients are [`Number`]s, each with its own digits.
    ///
    /// # Errors
    /// If the factor or the multiplicity is zero, a coefficient is not finite,
    /// or a term has the wrong number of exponents.
    pub fn with_stated_factor<E: AsRef<[u32]>>(
        mut self,
        terms: impl IntoIterator<Item = (E, impl Into<Number>)>,
        multiplicity: u32,
    ) -> Result<Self> {
        let parts = parts_of_terms(self.variables.len(), terms)?;
        let approximation = Approximation::new(parts, self.next_number(), multiplicity)?;
        self.states_constant |= approximation.numerator.degree() == 0;
        self.add(approximation);
        Ok(self)
    }

    /// Adds approximate roots, as `f64` or complex numbers with the digits that they print with.
    ///
    /// # Errors
    /// If the polynomial is not in one variable, or a root is not finite.
    pub fn with_roots<C: Into<Complex64>>(self, roots: impl IntoIterator<Item = C>) -> Result<Self> {
        self.with_stated_roots(roots.into_iter().map(|root| (Number::unrounded(root.into()), 1)))
    }

    /// Adds approximate roots that are [`Number`]s, each with its multiplicity.
    ///
    /// ```
    /// use exactify::{Number, Polynomial, Problem, RecoverOptions, recover};
    ///
    /// // Only the first three digits are right.
    /// let root = Number::from(1.412_345_678).with_digits(3);
    /// let problem = Problem::new(Polynomial::from_coefficients("x", [1, 0, -2])?)?.with_stated_roots([(root, 1)])?;
    /// assert_eq!(recover(&problem, &RecoverOptions::default())?.factorization().unwrap().to_string(), "x^2 - 2");
    /// # Ok::<(), exactify::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the polynomial is not in one variable, a root is not finite, or a multiplicity is zero.
    pub fn with_stated_roots(
        mut self,
        roots: impl IntoIterator<Item = (impl Into<Number>, u32)>,
    ) -> Result<Self> {
        let (variables, variable) = (self.variables.len(), self.only_variable()?);
        for (root, multiplicity) in roots {
            let (root, number) = (root.into().parts()?, self.next_number());
            self.add(Approximation::of_root(variables, variable, &root, number, multiplicity)?);
        }
        Ok(self)
    }

    /// The exact polynomial. If it is complex, its last variable is the imaginary unit.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    pub(crate) fn without_approximations(&self) -> Self {
        Self { approximations: Vec::new(), constants: Vec::new(), ..self.clone() }
    }

    /// Of every approximation.
    pub(crate) fn layout(&self) -> Layout {
        self.complex.as_ref().map_or(self.polynomial.primitive.layout, |parts| parts.real.layout)
    }

    /// The polynomial over its content.
    pub(crate) fn parts(&self) -> Cow<'_, ComplexPoly> {
        self.complex.as_deref().map_or_else(|| Cow::Owned(self.polynomial.parts()), Cow::Borrowed)
    }

    /// The same, rounded.
    pub(crate) fn floats(&self) -> Poly<WideFloat> {
        self.complex.as_ref().map_or_else(|| self.polynomial.primitive.to_floats(), |parts| parts.to_floats())
    }

    /// The real and the imaginary part of the leading coefficient.
    pub(crate) fn leading(&self) -> [Fraction; 2] {
        let lead = match &self.complex {
            Some(parts) => [&parts.real, &parts.imaginary]
                .map(|part| part.coefficient(parts.lead()).cloned().unwrap_or_default()),
            None => [self.polynomial.primitive.leading_coefficient().clone(), Int::ZERO],
        };
        lead.map(|part| &Fraction::from(&self.polynomial.content) * &part.into())
    }

    pub(crate) fn leading_float(&self) -> WideFloat {
        let [real, imaginary] = self.leading().map(|part| part.to_float());
        real + imaginary * WideFloat::I
    }

    /// The degree of the product of the approximations, as they were written.
    pub(crate) fn given_degree(&self) -> u128 {
        self.approximations.iter().map(Approximation::degree_with_multiplicity).sum()
    }

    pub(crate) fn expect_approximations(&self) -> Result<()> {
        if self.approximations.is_empty() && (self.constants.is_empty() || self.polynomial.degree() > 0) {
            let error = Error::input("there is a polynomial, but no approximate factor or root");
            let skipped = self.notes.iter().find(|note| note.kind == NoteKind::Skipped);
            let cause = skipped.map_or(String::new(), |note| format!(" (reading {})", note.text));
            return Err(error
                .help(format!("add them after the polynomial, or use `factor`, which needs none{cause}")));
        }
        Ok(())
    }

    /// The coefficients as they were written, before any guess.
    pub(crate) fn literals(&self) -> Cow<'_, Poly<Literal>> {
        let exact = || {
            let terms = self
                .polynomial
                .fractions()
                .map(|(term, value)| (term.clone(), Literal::from_fraction(value, 0)));
            Poly { layout: self.polynomial.primitive.layout, terms: terms.collect() }
        };
        self.written.as_ref().map_or_else(|| Cow::Owned(exact()), |written| Cow::Borrowed(&written.literals))
    }

    /// What is left to say of the reading if no decimal of the polynomial is guessed.
    pub(crate) fn notes_as_typed(&self) -> (Notes, Provenance) {
        match &self.written {
            Some(written) => (self.notes.without(written.notes_on_decimals.clone()), written.provenance),
            None => (self.notes.clone(), self.provenance),
        }
    }

    fn next_number(&self) -> usize {
        self.approximations.len() + self.constants.len() + 1
    }

    /// The variable that a list of numbers refers to.
    pub(crate) fn only_variable(&self) -> Result<usize> {
        let present = self
            .complex
            .as_ref()
            .map_or_else(|| self.polynomial.primitive.variables(), |parts| parts.envelope().variables());
        match present[..] {
            [variable] => Ok(variable),
            ref others => Err(Error::input(format!(
                "roots and lists of coefficients need a polynomial in one variable, and this one has {}",
                others.len()
            ))
            .help("write each approximate factor as a polynomial")),
        }
    }

    pub(crate) fn add(&mut self, approximation: Approximation) {
        let current = self.layout();
        let layout = current.holding(approximation.written_degree());
        if layout != current {
            match &mut self.complex {
                Some(parts) => *parts = ComplexPoly::clone(parts).into_layout(layout).into(),
                None => {
                    self.polynomial.primitive =
                        self.polynomial.primitive.in_layout(layout).into_owned().into()
                }
            }
            for list in [&mut self.approximations, &mut self.constants] {
                *list = list.drain(..).map(|each| each.into_layout(layout)).collect();
            }
        }
        let list = if approximation.numerator.degree() == 0 {
            &mut self.constants
        } else {
            &mut self.approximations
        };
        list.push(approximation.into_layout(layout));
    }
}

/// The real and the imaginary part of a sum of terms that a caller gives.
fn parts_of_terms<E: AsRef<[u32]>>(
    variables: usize,
    terms: impl IntoIterator<Item = (E, impl Into<Number>)>,
) -> Result<[Poly<Literal>; 2]> {
    let terms = terms.into_iter().map(|(exponents, value)| Ok((exponents, value.into().parts()?)));
    let terms: Vec<(E, [Literal; 2])> = terms.collect::<Result<_>>()?;
    let part = |part: usize| {
        Poly::from_exponents(
            variables,
            terms.iter().map(|(exponents, value)| (exponents, value[part].clone())).collect(),
        )
    };
    Ok([part(0)?, part(1)?])
}
