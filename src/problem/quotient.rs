//! One polynomial over another.

use crate::error::{Error, Result};
use crate::note::Notes;
use crate::number::Literal;
use crate::poly::{Layout, Poly, Variables, decimal_text};
use crate::problem::Problem;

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
    /// The numerator, and the denominator, which is not zero. If either is complex, both have the imaginary
    /// unit as one more variable.
    pub(crate) sides: [Poly<Literal>; 2],
    /// Whether the user said that the decimals are exact.
    pub(crate) is_exact: bool,
    /// Whether it took more than plain syntax to read.
    pub(crate) is_interpreted: bool,
    pub(crate) notes: Notes,
}

impl Quotient {
    /// Joins the real and the imaginary part of each polynomial. If any is complex, all get the imaginary unit.
    pub(crate) fn joined<const COUNT: usize>(all: [[Poly<Literal>; 2]; COUNT]) -> [Poly<Literal>; COUNT] {
        let is_real = all.iter().flat_map(|parts| parts[1].coefficients()).all(Literal::is_zero);
        all.map(|[real, imaginary]| if is_real { real } else { Poly::join_unit([&real, &imaginary]) })
    }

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
        let parts = |side: &Problem| {
            let parts = side.literals().into_owned().into_parts(side.variables.len());
            if side.variables == variables {
                return parts;
            }
            let layout = Layout::new(variables.len(), 0);
            parts.map(|part| Poly {
                layout,
                terms: part.coefficients().map(|value| (layout.one(), value.clone())).collect(),
            })
        };
        let sides = Self::joined([numerator, denominator].map(parts));
        Ok(Self { variables, sides, is_exact: false, is_interpreted: false, notes: Notes::default() })
    }

    /// Both sides multiplied out, with their digits.
    pub(crate) fn text(&self) -> String {
        let [above, below] =
            self.sides.each_ref().map(|side| decimal_text(&self.variables, side.layout, &side.terms));
        format!("({above})/({below})")
    }
}
