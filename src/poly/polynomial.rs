//! Polynomials over the rationals, with named variables: what users see.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use num_rational::BigRational;

use super::display::{Notation, with_unit, write_terms};
use super::{FieldPoly, Layout, Monomial, Poly, PowerBasis};
use crate::budget::Budget;
use crate::error::{Error, Result, abridged};
use crate::limits;
use crate::number::{Expression, Fraction, Int, Literal, Number, rational_product};

/// The names of the variables, in order.
pub(crate) type Variables = Arc<[String]>;

/// What the last variables of a polynomial stand for.
pub(crate) struct NumberSymbols {
    pub(crate) values: Vec<Expression>,
    /// The same polynomial with nested square roots in place of generators, if that differs.
    pub(crate) in_radicals: Option<Polynomial>,
}

impl PartialEq for NumberSymbols {
    fn eq(&self, other: &Self) -> bool {
        self.values == other.values
    }
}

/// A polynomial as it is written. Complex and algebraic coefficients are sums of products of
/// [`numbers`](Self::numbers), such as `I` and `sqrt(2)`, which are listed among the variables.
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
    /// `None` if the coefficients are rational.
    pub(crate) symbols: Option<Arc<NumberSymbols>>,
    /// Kept apart from the primitive part, so that no product needs a gcd.
    pub(crate) content: BigRational,
    /// Shared, so that a multiple of the polynomial costs no copy.
    pub(crate) primitive: Arc<Poly>,
}

impl Polynomial {
    /// The sum of `terms`, each with one exponent for each of `variables`.
    ///
    /// ```
    /// use exactify::{BigRational, Polynomial};
    ///
    /// let whole = |n: i32| BigRational::from_integer(n.into());
    /// let polynomial = Polynomial::from_terms(&["x", "y"], [([2, 0], whole(9)), ([0, 2], whole(-1))])?;
    /// assert_eq!(polynomial.to_string(), "9*x^2 - y^2");
    /// # Ok::<(), exactify::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a name is repeated or is not an identifier, a term has the wrong number of exponents, or a
    /// denominator is zero. Also past a limit: 1,000 variables, or 1 GiB once denominators are cleared.
    pub fn from_terms<E: AsRef<[u32]>>(
        variables: &[&str],
        terms: impl IntoIterator<Item = (E, BigRational)>,
    ) -> Result<Self> {
        check_variables(variables)?;
        let terms = terms.into_iter().map(|(exponents, value)| Ok((exponents, Number::from(value).real()?)));
        let literals = Poly::from_exponents(variables.len(), terms.collect::<Result<_>>()?)?;
        Self::from_literals(variables.iter().map(|name| name.to_string()).collect(), literals)
    }

    /// The polynomial in `variable` with these coefficients, highest power first.
    /// A float stands for the decimal that it prints as, so `1.0 / 9.0` is not 1/9: to guess that,
    /// use [`rationalize_number`](crate::rationalize_number) first.
    ///
    /// ```
    /// let polynomial = exactify::Polynomial::from_coefficients("t", [2.0, 0.0, -0.1])?;
    /// assert_eq!(polynomial.to_string(), "2*t^2 - 1/10");
    /// # Ok::<(), exactify::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the name is not an identifier, or a coefficient is complex or not finite.
    pub fn from_coefficients(
        variable: &str,
        coefficients: impl IntoIterator<Item = impl Into<Number>>,
    ) -> Result<Self> {
        check_variables(&[variable])?;
        let mut literals =
            coefficients.into_iter().map(|each| each.into().real()).collect::<Result<Vec<_>>>()?;
        literals.reverse();
        Self::from_literals([variable.into()].into(), Poly::univariate(Layout::new(1, 0), 0, &literals))
    }

    pub(crate) fn from_literals(
        variables: Variables,
        literals: impl Into<FieldPoly<Literal>>,
    ) -> Result<Self> {
        Self::from_literals_within(variables, literals.into(), &Budget::unlimited())
    }

    /// Over Q or Q(i).
    pub(crate) fn from_literals_within(
        variables: Variables,
        literals: FieldPoly<Literal>,
        budget: &Budget,
    ) -> Result<Self> {
        let (integer, denominator) = literals.clear_denominators(budget)?;
        Self::of_complex(variables, integer, denominator, budget)
    }

    /// `poly / denominator`, over Q or Q(i).
    pub(crate) fn of_complex(
        variables: Variables,
        mut poly: FieldPoly,
        denominator: Int,
        budget: &Budget,
    ) -> Result<Self> {
        let unit = || NumberSymbols { values: vec![Expression::unit()], in_radicals: None }.into();
        let (variables, symbols, poly) = match poly.is_rational() {
            true => (variables, None, poly.parts.swap_remove(0)),
            false => (with_unit(&variables).into(), Some(unit()), poly.with_generator()),
        };
        let (content, primitive) = poly.split_content_within(budget)?;
        let content = Fraction::new(content, denominator).reduced().to_rational();
        Ok(Self { variables, symbols, content, primitive: primitive.into() })
    }

    pub(crate) fn of_integers(variables: Variables, poly: Poly) -> Self {
        Self::of_complex(variables, poly.into(), Int::ONE, &Budget::unlimited()).expect("nothing stops it")
    }

    /// The monic multiple of a primitive polynomial over Q or Q(i).
    pub(crate) fn monic_from_complex(variables: &Variables, poly: &FieldPoly) -> Self {
        let lead = poly.real().leading_coefficient().clone();
        Self::of_complex(variables.clone(), poly.clone(), lead, &Budget::unlimited())
            .expect("nothing stops it")
    }

    /// The monic multiple of a nonzero primitive polynomial.
    pub(crate) fn monic_from(variables: &Variables, primitive: impl Into<Arc<Poly>>) -> Self {
        let primitive = primitive.into();
        let content = BigRational::from(primitive.leading_coefficient().big().into_owned()).recip();
        Self { variables: variables.clone(), symbols: None, content, primitive }
    }

    /// The leading coefficient of a nonzero polynomial, and the polynomial divided by it.
    pub(crate) fn monic(&self) -> (BigRational, Self) {
        let monic = Self::monic_from(&self.variables, self.primitive.clone());
        (rational_product(&self.content, &monic.content.recip()), monic)
    }

    /// The least common multiple of the denominators of the coefficients. Those of the
    /// primitive part are coprime, so no factor of the content's denominator cancels in all of them.
    pub(crate) fn denominator_lcm(&self) -> Int {
        self.content.denom().into()
    }

    /// What `notation` multiplies a monic polynomial by.
    pub(crate) fn scale_in(&self, notation: Notation) -> Int {
        if notation.is_integer { self.denominator_lcm() } else { Int::ONE }
    }

    /// A monic polynomial, as `notation` has it.
    pub(crate) fn in_notation(&self, notation: Notation) -> Cow<'_, Self> {
        let own = if notation.has_radicals { self.in_radicals() } else { self };
        if notation.is_integer {
            Cow::Owned(own.scaled(&self.content.denom().clone().into()))
        } else {
            Cow::Borrowed(own)
        }
    }

    pub(crate) fn scaled(&self, factor: &BigRational) -> Self {
        let symbols = self.symbols.as_ref().map(|own| {
            let in_radicals = own.in_radicals.as_ref().map(|twin| twin.scaled(factor));
            NumberSymbols { values: own.values.clone(), in_radicals }.into()
        });
        Self { content: rational_product(&self.content, factor), symbols, ..self.clone() }
    }

    /// The same polynomial with nested square roots, such as `sqrt(2 + sqrt(2))`, in place of each
    /// [`Generator`](crate::Generator) that has such a form.
    pub fn in_radicals(&self) -> &Self {
        self.symbols.as_ref().and_then(|symbols| symbols.in_radicals.as_ref()).unwrap_or(self)
    }

    /// The names of the variables, in the order of the exponents of [`terms`](Self::terms).
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Those of the [`variables`](Self::variables) that stand for numbers, such as `I`, `sqrt(2)` or the name of a
    /// [`Generator`](crate::Generator). They come last.
    pub fn numbers(&self) -> &[String] {
        &self.variables[self.unknowns().len()..]
    }

    /// The value of each of the `numbers`.
    pub(crate) fn values(&self) -> &[Expression] {
        self.symbols.as_ref().map_or(&[], |symbols| &symbols.values)
    }

    /// The variables that are not numbers.
    pub(crate) fn unknowns(&self) -> &[String] {
        &self.variables[..self.variables.len() - self.values().len()]
    }

    /// Whether no number occurs but the imaginary unit.
    pub(crate) fn is_gaussian(&self) -> bool {
        self.values().iter().all(|value| *value == Expression::unit())
    }

    /// The `primitive` part over Q or Q(i), of a polynomial that [`is_gaussian`](Self::is_gaussian).
    pub(crate) fn parts(&self) -> FieldPoly {
        let poly = Poly::clone(&self.primitive);
        if self.symbols.is_none() {
            return poly.into();
        }
        FieldPoly::of_generator(poly, &PowerBasis::GAUSSIAN, |a, b| a * b, &Budget::unlimited())
            .expect("nothing stops it")
    }

    /// The total degree, in which [`numbers`](Self::numbers) do not count; 0 for a constant.
    pub fn degree(&self) -> u64 {
        if self.symbols.is_none() {
            return self.primitive.degree();
        }
        let (layout, first) = (self.primitive.layout, self.unknowns().len());
        let degree = |monomial| {
            layout.powers(monomial).filter(|power| power.0 < first).map(|power| u64::from(power.1)).sum()
        };
        self.primitive.monomials().map(degree).max().unwrap_or(0)
    }

    /// The value of a rational constant.
    pub fn to_rational(&self) -> Option<BigRational> {
        self.to_complex().filter(|[_, imaginary]| *imaginary == BigRational::default()).map(|[real, _]| real)
    }

    /// The real and the imaginary part of a constant, if both are rational.
    pub fn to_complex(&self) -> Option<[BigRational; 2]> {
        let part = |whole: Int| &self.content * whole.big().into_owned();
        (self.degree() == 0 && self.is_gaussian()).then(|| self.parts().number().map(part))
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
        let content = Fraction::from(&self.content);
        self.primitive.terms.iter().map(move |(monomial, integer)| {
            let common = integer.gcd(&content.denominator);
            let numerator = integer / &common * &content.numerator;
            (monomial, Fraction { numerator, denominator: &content.denominator / &common })
        })
    }

    /// The text of the first and the last terms: enough to abridge, and quick however many there are.
    pub(crate) fn ends(&self) -> String {
        const TERMS: usize = 40;
        let terms = &self.primitive.terms;
        let (first, rest) = terms.split_at(terms.len().min(TERMS));
        let terms = [first, &rest[rest.len().saturating_sub(TERMS)..]].concat();
        Self { primitive: Poly { layout: self.primitive.layout, terms }.into(), ..self.clone() }.to_string()
    }

    pub(crate) fn write_to(&self, out: &mut String) {
        write_terms(out, &self.variables, self.values().len(), self.primitive.layout, self.fractions());
    }

    /// `x^2*y`, or `1`.
    pub(crate) fn monomial_text(&self, layout: Layout, monomial: &Monomial) -> String {
        let mut text = String::new();
        write_terms(&mut text, &self.variables, 0, layout, [(monomial, Fraction::ONE)]);
        text
    }
}

/// Names must be distinct identifiers, so that the output reads back.
pub(crate) fn check_variables(names: &[impl AsRef<str>]) -> Result<()> {
    if names.len() > limits::VARIABLES {
        return Err(Error::limit("the number of variables", "1,000"));
    }
    for (index, name) in names.iter().map(AsRef::as_ref).enumerate() {
        if !name.starts_with(char::is_alphabetic) || !name.chars().all(|c| c.is_alphanumeric() || c == '_') {
            let error = Error::input(format!("`{}` is not a name for a variable", abridged(name, 40)));
            return Err(error.help("a name is a letter followed by letters, digits or `_`"));
        }
        if names[..index].iter().any(|earlier| earlier.as_ref() == name) {
            return Err(Error::input(format!("the variable `{name}` is named twice")));
        }
    }
    Ok(())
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
