//! One polynomial over another.

use std::sync::Arc;

use super::{Derivation, Problem};
use crate::algebraic::NumberField;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::note::Notes;
use crate::number::Literal;
use crate::poly::{FieldPoly, Layout, Poly, Polynomial, Variables, decimal_text};

/// A quotient of polynomials, with the digits that its coefficients were written with.
///
/// Read one from text with [`parse`](Self::parse) or [`read`](Self::read), or build it from numbers:
///
/// ```
/// use exactify::{InexactOptions, Problem, Quotient, cancel};
///
/// let numerator = Problem::from_coefficients("s", [1.0, 1.0 / 3.0])?;
/// let denominator = Problem::from_coefficients("s", [1.0, 7.0 / 3.0, 2.0 / 3.0])?;
/// let result = cancel(&Quotient::new(&numerator, &denominator)?, &InexactOptions::default())?;
/// assert_eq!(result.to_string(), "1/(s + 2)");
/// # Ok::<(), exactify::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Quotient {
    pub(crate) variables: Variables,
    /// The numerator, and the denominator, which is not zero. They are over Q or Q(i): algebraic numbers are rounded.
    pub(crate) sides: [FieldPoly<Literal>; 2],
    /// Both sides exactly as they were typed, if either has an algebraic number.
    pub(crate) algebraic: Option<[Polynomial; 2]>,
    /// The field that was named.
    pub(crate) field: NumberField,
    /// Whether the user said that the decimals are exact, or all stand for algebraic numbers.
    pub(crate) is_exact: bool,
    /// Whether it took more than plain syntax to read.
    pub(crate) is_interpreted: bool,
    pub(crate) notes: Notes,
    /// `None` unless it is the transfer function of a system.
    pub(crate) derivation: Option<Arc<Derivation>>,
}

impl Quotient {
    /// The quotient of the polynomials of two problems.
    ///
    /// # Errors
    /// If both name variables, and not the same ones in the same order.
    pub fn new(numerator: &Problem, denominator: &Problem) -> Result<Self> {
        let variables =
            if numerator.variables.is_empty() { denominator } else { numerator }.variables.clone();
        if variables != denominator.variables && !denominator.variables.is_empty() {
            return Err(Error::input(
                "the numerator and the denominator must name the same variables, in the same order",
            ));
        }
        // A side with no variable is a constant.
        let layout = Layout::new(variables.len(), 0);
        let constant = |part: &Poly<Literal>| {
            Poly::constant(layout, part.coefficients().next().cloned().unwrap_or_default())
        };
        let both = [numerator, denominator];
        let sides = both.map(|side| {
            if side.variables == variables {
                side.literals().into_owned()
            } else {
                side.literals().map_parts(constant)
            }
        });
        let is_algebraic = both.iter().any(|side| !side.polynomial.is_gaussian());
        let algebraic = is_algebraic.then(|| {
            let budget = &Budget::unlimited();
            let (field, polys) = numerator.field.holding(both.map(Problem::polynomial), budget)?;
            let [above, below] = polys.map(|mut poly| {
                if poly.layout.variables() < variables.len() {
                    poly = Poly::constant(layout, poly.terms[0].1.clone());
                }
                field.write_alone(&poly, &variables, budget)
            });
            Ok::<_, Error>([above?, below?])
        });
        Ok(Self {
            algebraic: algebraic.transpose()?,
            variables,
            sides,
            field: numerator.field.clone(),
            is_exact: is_algebraic && both.iter().all(|side| side.written.is_none()),
            is_interpreted: false,
            notes: Notes::default(),
            derivation: None,
        })
    }

    /// Both sides multiplied out, with their digits.
    pub(crate) fn text(&self) -> String {
        let [above, below] = match &self.algebraic {
            Some(sides) => sides.each_ref().map(|side| side.in_radicals().to_string()),
            None if self.derivation.is_some() => self
                .sides
                .each_ref()
                .map(|side| decimal_text(&self.variables, &side.map(Literal::as_decimal))),
            None => self.sides.each_ref().map(|side| decimal_text(&self.variables, side)),
        };
        format!("({above})/({below})")
    }
}
