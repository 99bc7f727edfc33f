//! What the user asked: an exact polynomial, and approximations of its factors.
//!
//! | What | Where |
//! |---|---|
//! | The parts of a problem, and the other things that can be asked about | `approximation`, `matrix`, `quotient` |
//! | A problem from a caller's numbers; for one from text, see `syntax` | `from_numbers` |
//! | The polynomial exactly, rounded, and in floating point | `coefficients` |
//! | The standard errors of an inexact polynomial | `uncertainty`, from `printing`, `binary` and `dust` |
//! | The bounds on the rounding of the approximations | `half_units` |

mod approximation;
mod binary;
mod coefficients;
pub(crate) mod dust;
mod from_numbers;
mod half_units;
mod matrix;
mod printing;
mod quotient;
pub(crate) mod uncertainty;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use approximation::{Approximation, names};
pub(crate) use half_units::HalfUnits;
pub(crate) use matrix::{Matrix, system_entries};
pub use quotient::Quotient;

use crate::algebraic::NumberField;
use crate::budget::Budget;
use crate::error::{Error, Result, abridged};
use crate::note::{NoteKind, Notes};
use crate::number::{Expression, Fraction, Literal};
use crate::poly::{FieldPoly, Layout, Poly, Polynomial, Variables};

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
    /// Not zero. If it is rational, every approximation has its layout.
    pub(crate) polynomial: Polynomial,
    /// The polynomial's variables, without those that stand for numbers.
    pub(crate) variables: Variables,
    /// The field of the factors, which holds the coefficients.
    pub(crate) field: NumberField,
    /// `None` if the polynomial is rational.
    pub(crate) irrational: Option<Arc<Irrational>>,
    /// The approximations of positive degree.
    pub(crate) approximations: Vec<Approximation>,
    /// The approximations of degree 0.
    pub(crate) constants: Vec<Approximation>,
    /// Whether the `constants` claim to complete the product, or are only scales of monomials.
    pub(crate) states_constant: bool,
    /// The places among the inputs of those that hold NaN or an infinity, which are in neither list.
    pub(crate) not_finite: Vec<usize>,
    /// Whether an empty list was given, as a search for real roots may return.
    pub(crate) has_empty_list: bool,
    pub(crate) provenance: Provenance,
    pub(crate) notes: Notes,
    /// `None` if the polynomial was written without decimals.
    pub(crate) written: Option<Arc<WrittenDecimals>>,
    /// `None` if the polynomial itself was given.
    pub(crate) derivation: Option<Arc<Derivation>>,
}

/// What a polynomial or a quotient was computed from, as it was typed. Algebraic numbers are rounded.
#[derive(Debug)]
pub(crate) enum Derivation {
    Matrix(Matrix),
    /// The real and the imaginary part of each root, as often as it occurs.
    Roots(Vec<[Literal; 2]>),
    /// `[A B; C D]`.
    System(Matrix),
}

/// A polynomial over the field of its problem: `content` times `poly`.
#[derive(Clone, Debug)]
pub(crate) struct Irrational {
    content: Fraction,
    /// In the layout of the approximations.
    poly: FieldPoly,
    /// The leading coefficient, unless the polynomial is over Q(i).
    pub(crate) lead: Option<Polynomial>,
}

/// The polynomial with the digits that it was written with.
#[derive(Debug)]
pub(crate) struct WrittenDecimals {
    /// Over Q or Q(i).
    pub(crate) literals: FieldPoly<Literal>,
    pub(crate) provenance: Provenance,
    /// Which of the problem's notes report guesses at decimals.
    pub(crate) notes_on_decimals: Range<usize>,
    /// Whether the user said that the decimals are exact.
    pub(crate) is_declared_exact: bool,
    /// Whether the problem's polynomial lacks terms that were taken for dust.
    pub(crate) has_lost_dust: bool,
}

/// How the polynomial relates to its text. Unless it is `Plain`, a result shows the polynomial as it was read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Provenance {
    Plain,
    /// From an equation, a list, a session or other notation.
    Interpreted,
    /// With guesses in place of long decimals.
    Guessed,
}

impl Problem {
    /// A problem with no approximations yet, which is all that [`factor`](crate::factor) needs.
    ///
    /// # Errors
    /// If the polynomial is zero, has π among its numbers, or needs a field of a degree above 32.
    pub fn new(polynomial: Polynomial) -> Result<Self> {
        Self::over(polynomial, &NumberField::default(), &Budget::unlimited())
    }

    /// The problem over the least field that holds `given` and the coefficients.
    pub(crate) fn over(mut polynomial: Polynomial, given: &NumberField, budget: &Budget) -> Result<Self> {
        let variables: Variables = match polynomial.numbers() {
            [] => polynomial.variables.clone(),
            _ => polynomial.unknowns().into(),
        };
        if let Some(name) =
            given.roots().filter_map(|root| root.name.as_ref()).find(|name| variables.contains(name))
        {
            return Err(Error::input(format!("`{name}` is both a variable and a number of the field")));
        }
        let (field, irrational) = match polynomial.numbers() {
            [] => (given.clone(), None),
            _ if polynomial.is_gaussian() && given.degree() == 1 => {
                let (content, poly) = (Fraction::from(&polynomial.content), polynomial.parts());
                (NumberField::gaussian(), Some(Irrational { content, poly, lead: None }))
            }
            _ => {
                let (field, [elements]) = given.holding([&polynomial], budget)?;
                // Generators are numbered by the field, and numbers may prove to be rational.
                let (poly, denominator) = FieldPoly::of_elements(&elements, field.basis());
                if poly.is_rational()
                    || polynomial.values().iter().any(|value| matches!(value, Expression::Root(_)))
                {
                    polynomial = field.write_alone(&elements, &variables, budget)?;
                }
                let lead = elements.coefficients().next().filter(|_| !poly.is_rational());
                let lead = lead.map(|lead| {
                    field.write_alone(&Poly::constant(poly.layout(), lead.clone()), &variables, budget)
                });
                let content = Fraction::from(denominator).reciprocal();
                let irrational = lead.transpose()?.map(|lead| Irrational { content, poly, lead: Some(lead) });
                (field, irrational)
            }
        };
        if polynomial.primitive.is_zero() {
            return Err(Error::input("the polynomial is zero, which has no factorization"));
        }
        Ok(Self {
            polynomial,
            variables,
            field,
            irrational: irrational.map(Arc::new),
            approximations: Vec::new(),
            constants: Vec::new(),
            states_constant: false,
            not_finite: Vec::new(),
            has_empty_list: false,
            provenance: Provenance::Plain,
            notes: Notes::default(),
            written: None,
            derivation: None,
        })
    }

    /// Asks for the factors over `field`, or over the least field that holds it and the coefficients.
    /// To use the name of a generator in a text, set [`ReadOptions::field`](crate::ReadOptions::field) instead.
    ///
    /// # Errors
    /// If that field has a degree above 32, or names a variable.
    pub fn with_field(self, field: &NumberField) -> Result<Self> {
        let Self { polynomial, field, irrational, .. } =
            Self::over(self.polynomial.clone(), field, &Budget::unlimited())?;
        let (layout, mut problem) = (self.layout(), Self { polynomial, field, irrational, ..self });
        problem.widen(layout);
        Ok(problem)
    }

    /// The exact polynomial.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    pub(crate) fn without_approximations(&self) -> Self {
        Self { approximations: Vec::new(), constants: Vec::new(), ..self.clone() }
    }

    /// The layout that all approximations share.
    pub(crate) fn layout(&self) -> Layout {
        self.irrational.as_ref().map_or(self.polynomial.primitive.layout, |own| own.poly.layout())
    }

    /// The degree of the product of the approximations, as they were written.
    pub(crate) fn given_degree(&self) -> u128 {
        self.approximations.iter().map(Approximation::degree_with_multiplicity).sum()
    }

    /// How many inputs there are so far. They are numbered from 1.
    pub(crate) fn input_count(&self) -> usize {
        self.approximations.len() + self.constants.len() + self.not_finite.len()
    }

    /// A sentence on the inputs that are not finite, if there are any.
    pub(crate) fn not_finite_message(&self) -> Option<String> {
        let numbers: Vec<String> = self.not_finite.iter().map(usize::to_string).collect();
        match &numbers[..] {
            [] => None,
            [only] => Some(format!("input {only} is NaN or infinite")),
            _ => Some(format!("inputs {} are NaN or infinite", abridged(&numbers.join(", "), 100))),
        }
    }

    /// Refuses a problem that `recover` cannot work from.
    pub(crate) fn expect_approximations(&self) -> Result<()> {
        if let Some(message) = self.not_finite_message() {
            return Err(Error::input(message).help("the computation that gave this has failed or overflowed"));
        }
        if self.approximations.is_empty() && (self.constants.is_empty() || self.polynomial.degree() > 0) {
            let error = Error::input("there is a polynomial, but no approximate factor or root");
            let skipped = self.notes.iter().find(|note| note.kind == NoteKind::Skipped);
            let cause = skipped.map_or(String::new(), |note| format!(" (reading {})", note.text));
            return Err(error
                .help(format!("add them after the polynomial, or use `factor`, which needs none; roots alone need the label `roots =`{cause}")));
        }
        Ok(())
    }

    /// Whether an approximation shows that terms which the reader took for dust are real.
    pub(crate) fn has_confirmed_dust(&self, budget: &Budget) -> Result<bool> {
        let Some(written) = self.written.as_ref().filter(|written| written.has_lost_dust) else {
            return Ok(false);
        };
        let typed =
            Polynomial::from_literals_within(self.variables.clone(), written.literals.clone(), budget)?;
        Ok(dust::is_confirmed(&typed.parts().to_floats(), &self.floats(), &self.approximations, budget)?)
    }

    /// The notes and the provenance that apply if no decimal of the polynomial is guessed.
    pub(crate) fn notes_as_typed(&self) -> (Notes, Provenance) {
        match &self.written {
            Some(written) => (self.notes.without(written.notes_on_decimals.clone()), written.provenance),
            None => (self.notes.clone(), self.provenance),
        }
    }

    /// The polynomial's only variable, which roots and lists of coefficients refer to.
    pub(crate) fn only_variable(&self) -> Result<usize> {
        let present = self
            .irrational
            .as_ref()
            .map_or_else(|| self.polynomial.primitive.variables(), |own| own.poly.support().variables());
        match present[..] {
            [variable] => Ok(variable),
            ref others => Err(Error::input(format!(
                "roots and lists of coefficients need a polynomial in one variable, and this one has {}",
                others.len()
            ))
            .help("write each approximate factor as a polynomial")),
        }
    }

    /// Adds an approximation or a constant, and widens the shared layout if its degree needs that.
    pub(crate) fn add(&mut self, approximation: Approximation) {
        let layout = self.layout().holding(approximation.written_degree());
        if layout != self.layout() {
            self.widen(layout);
        }
        let list = if approximation.numerator.degree() == 0 {
            &mut self.constants
        } else {
            &mut self.approximations
        };
        list.push(approximation.into_layout(layout));
    }

    fn widen(&mut self, layout: Layout) {
        match self.irrational.as_mut().map(Arc::make_mut) {
            Some(own) => own.poly = own.poly.clone().into_layout(layout),
            None => {
                self.polynomial.primitive = self.polynomial.primitive.in_layout(layout).into_owned().into()
            }
        }
        for list in [&mut self.approximations, &mut self.constants] {
            *list = list.drain(..).map(|each| each.into_layout(layout)).collect();
        }
    }
}
