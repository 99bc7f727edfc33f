//! Polynomials over the rationals, with named variables: what users see.

use std::fmt;
use std::sync::Arc;

use num_rational::BigRational;

use super::{Layout, Monomial, Poly};
use crate::error::Result;
use crate::number::{Fraction, Int, Literal};

/// The names of the variables, in order.
pub(crate) type Variables = Arc<[String]>;

/// A polynomial with rational coefficients.
///
/// It displays expanded, in graded lexicographic order, as SymPy, PARI/GP and Maxima read it.
///
/// ```
/// use exactify::Polynomial;
///
/// let polynomial: Polynomial = "(2x + y)^2 / 4".parse()?;
/// assert_eq!(polynomial.to_string(), "x^2 + x*y + 1/4*y^2");
/// assert_eq!(polynomial.variables(), ["x", "y"]);
/// let (exponents, coefficient) = polynomial.terms().last().unwrap();
/// assert_eq!((exponents, coefficient.to_string()), (vec![0, 2], "1/4".to_string()));
/// # Ok::<(), exactify::Error>(())
/// ```
#[derive(Clone, PartialEq)]
pub struct Polynomial {
    pub(crate) variables: Variables,
    /// Reduced. Holding it apart means that no product needs a gcd.
    pub(crate) content: Fraction,
    pub(crate) primitive: Poly,
}

impl Polynomial {
    pub(crate) fn from_literals(variables: Variables, literals: &Poly<Literal>) -> Result<Self> {
        let (integer, denominator) = literals.clear_denominators()?;
        let (content, primitive) = integer.split_content();
        Ok(Self { variables, content: Fraction::new(content, denominator).reduced(), primitive })
    }

    /// The monic multiple of a nonzero primitive polynomial.
    pub(crate) fn monic(variables: Variables, primitive: Poly) -> Self {
        Self {
            variables,
            content: Fraction::new(Int::ONE, primitive.leading_coefficient().clone()),
            primitive,
        }
    }

    /// The names of the variables, in the order of the exponents of [`terms`](Self::terms).
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The total degree; 0 for a constant.
    pub fn degree(&self) -> u64 {
        self.primitive.degree()
    }

    /// The exponents and the coefficient of each nonzero term, leading term first.
    pub fn terms(&self) -> impl Iterator<Item = (Vec<u32>, BigRational)> {
        let layout = self.primitive.layout;
        self.fractions().map(move |(monomial, coefficient)| {
            (
                (0..layout.variables()).map(|v| layout.exponent(monomial, v)).collect(),
                coefficient.to_rational(),
            )
        })
    }

    pub(crate) fn fractions(&self) -> impl Iterator<Item = (&Monomial, Fraction)> {
        self.primitive.terms.iter().map(|(monomial, integer)| {
            let part = Fraction::new(integer.clone(), self.content.denominator.clone()).reduced();
            (monomial, Fraction { numerator: part.numerator * &self.content.numerator, ..part })
        })
    }

    pub(crate) fn write_to(&self, out: &mut String) {
        write_terms(out, &self.variables, self.primitive.layout, self.fractions());
    }

    /// `x^2*y`, or `1`.
    pub(crate) fn monomial_text(&self, layout: Layout, monomial: &Monomial) -> String {
        let mut text = String::new();
        write_terms(&mut text, &self.variables, layout, [(monomial, Fraction::ONE)]);
        text
    }
}

/// Writes a sum of terms with reduced, nonzero coefficients in the plain output form.
pub(crate) fn write_terms<'a>(
    out: &mut String,
    variables: &[String],
    layout: Layout,
    terms: impl IntoIterator<Item = (&'a Monomial, Fraction)>,
) {
    let start = out.len();
    for (monomial, coefficient) in terms {
        out.push_str(match (out.len() == start, coefficient.numerator.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        });
        let magnitude = coefficient.abs();
        let mut needs_star =
            monomial.is_one() || !(magnitude.numerator.is_one() && magnitude.denominator.is_one());
        if needs_star {
            magnitude.write_to(out);
        }
        for (variable, exponent) in layout.powers(monomial) {
            if std::mem::replace(&mut needs_star, true) {
                out.push('*');
            }
            out.push_str(&variables[variable]);
            if exponent > 1 {
                out.push('^');
                out.push_str(itoa::Buffer::new().format(exponent));
            }
        }
    }
    if out.len() == start {
        out.push('0');
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.write_to(&mut text);
        f.write_str(&text)
    }
}

impl fmt::Debug for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
