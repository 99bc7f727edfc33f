//! What the user asked: an exact polynomial, and approximations of its factors.

use num_complex::Complex64;

use crate::error::{Error, Result};
use crate::number::{Int, Literal, Precision};
use crate::poly::{ComplexPoly, Layout, Monomial, Poly, Polynomial};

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
    /// Not zero. Its layout is that of every approximation.
    pub(crate) polynomial: Polynomial,
    /// None is constant.
    pub(crate) approximations: Vec<Approximation>,
    pub(crate) constants: Vec<Approximation>,
    /// Whether the `constants` claim to complete the product, or are only scales of monomials.
    pub(crate) states_constant: bool,
    /// Whether long decimals in the polynomial were replaced by guesses.
    pub(crate) is_guessed: bool,
    pub(crate) notes: Vec<String>,
}

/// An approximate factor, held exactly as it was written. A root `z` is the factor `x - z`.
#[derive(Clone, Debug)]
pub(crate) struct Approximation {
    /// Its place among the inputs, counted from 1.
    pub(crate) number: usize,
    pub(crate) label: Option<String>,
    pub(crate) numerator: ComplexPoly,
    pub(crate) denominator: Int,
    pub(crate) multiplicity: u32,
    /// Each coefficient that was written as a decimal, zeros included.
    pub(crate) precisions: Poly<Precision>,
}

impl Approximation {
    /// From the real and the imaginary part, which share a layout.
    pub(crate) fn new(
        [real, imaginary]: [Poly<Literal>; 2],
        number: usize,
        multiplicity: u32,
    ) -> Result<Self> {
        let precisions_of = |part: &Poly<Literal>| {
            let mut terms = Vec::with_capacity(part.len());
            let precision = |(m, literal): &(Monomial, Literal)| Some((m.clone(), literal.precision()?));
            terms.extend(part.terms.iter().filter_map(precision));
            Poly { layout: part.layout, terms }
        };
        let mut precisions = precisions_of(&real);
        let (real, mut denominator) = real.clear_denominators()?;
        let mut numerator = ComplexPoly::from(real);
        if !imaginary.is_zero() {
            precisions = precisions.plus(&precisions_of(&imaginary));
            let (imaginary, other) = imaginary.clear_denominators()?;
            let common = denominator.lcm(&other);
            numerator.real = numerator.real.scaled(&(&common / &denominator));
            numerator.imaginary = imaginary.scaled(&(&common / &other));
            denominator = common;
        }
        if numerator.is_zero() {
            return Err(Error::input("this approximation is zero, which is a factor of nothing"));
        }
        Ok(Self { number, label: None, numerator, denominator, multiplicity, precisions })
    }

    /// The factor `variable - root`, from the real and the imaginary part of the root.
    pub(crate) fn of_root(
        variables: usize,
        variable: usize,
        root: &[Literal; 2],
        number: usize,
        multiplicity: u32,
    ) -> Result<Self> {
        let layout = Layout::new(variables, 1);
        let [real, imaginary] = root.clone().map(|part| part.negated_if(true));
        let real = Poly::univariate(layout, variable, &[real, Int::ONE.into()]);
        Self::new([real, Poly::constant(layout, imaginary)], number, multiplicity)
    }

    pub(crate) fn degree_with_multiplicity(&self) -> u128 {
        u128::from(self.numerator.degree()) * u128::from(self.multiplicity)
    }

    /// What messages call it.
    pub(crate) fn name(&self) -> String {
        self.label.clone().unwrap_or_else(|| format!("input {}", self.number))
    }

    fn into_layout(self, layout: Layout) -> Self {
        Self {
            numerator: self.numerator.into_layout(layout),
            precisions: self.precisions.into_layout(layout),
            ..self
        }
    }
}

impl Problem {
    /// A problem with no approximations yet, which is all that [`factor`](crate::factor) needs.
    ///
    /// # Errors
    /// If the polynomial is zero.
    pub fn new(polynomial: Polynomial) -> Result<Self> {
        if polynomial.primitive.is_zero() {
            return Err(Error::input("the polynomial is zero, which has no factorization"));
        }
        let (approximations, constants, notes) = Default::default();
        Ok(Self { polynomial, approximations, constants, states_constant: false, is_guessed: false, notes })
    }

    /// Adds an approximate factor at any scale, as exponents with an `f64` or complex coefficient.
    /// A constant factor states the constant, for [`check`](crate::check).
    ///
    /// # Errors
    /// If the factor or the multiplicity is zero, a coefficient is not finite,
    /// or a term has the wrong number of exponents.
    pub fn with_factor<E: AsRef<[u32]>, C: Into<Complex64>>(
        mut self,
        terms: impl IntoIterator<Item = (E, C)>,
        multiplicity: u32,
    ) -> Result<Self> {
        if multiplicity == 0 {
            return Err(Error::input("a multiplicity must be at least 1"));
        }
        let terms = terms.into_iter().map(|(exponents, value)| Ok((exponents, literals(value.into())?)));
        let terms: Vec<(E, [Literal; 2])> = terms.collect::<Result<_>>()?;
        let part = |part: usize| {
            let terms = terms.iter().map(|(exponents, value)| (exponents, value[part].clone()));
            Poly::from_exponents(self.polynomial.variables.len(), terms.collect())
        };
        let approximation = Approximation::new([part(0)?, part(1)?], self.next_number(), multiplicity)?;
        self.states_constant |= approximation.numerator.degree() == 0;
        self.add(approximation);
        Ok(self)
    }

    /// Adds approximate roots, as `f64` or complex numbers.
    ///
    /// # Errors
    /// If the polynomial is not in one variable, or a root is not finite.
    pub fn with_roots<C: Into<Complex64>>(mut self, roots: impl IntoIterator<Item = C>) -> Result<Self> {
        let (variables, variable) = (self.polynomial.variables.len(), self.only_variable()?);
        for root in roots {
            self.add(Approximation::of_root(
                variables,
                variable,
                &literals(root.into())?,
                self.next_number(),
                1,
            )?);
        }
        Ok(self)
    }

    /// The exact polynomial.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    /// The degree of the product of the approximations, as they were written.
    pub(crate) fn given_degree(&self) -> u128 {
        self.approximations.iter().map(Approximation::degree_with_multiplicity).sum()
    }

    fn next_number(&self) -> usize {
        self.approximations.len() + self.constants.len() + 1
    }

    /// The variable that a list of numbers refers to.
    pub(crate) fn only_variable(&self) -> Result<usize> {
        match self.polynomial.primitive.variables()[..] {
            [variable] => Ok(variable),
            ref others => Err(Error::input(format!(
                "roots and lists of coefficients need a polynomial in one variable, and this one has {}",
                others.len()
            ))
            .help("write each approximate factor as a polynomial")),
        }
    }

    pub(crate) fn add(&mut self, approximation: Approximation) {
        let current = self.polynomial.primitive.layout;
        let layout = current.holding(approximation.numerator.degree().max(approximation.precisions.degree()));
        if layout != current {
            self.polynomial.primitive = self.polynomial.primitive.in_layout(layout).into_owned();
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

fn literals(value: Complex64) -> Result<[Literal; 2]> {
    if !value.is_finite() {
        return Err(Error::input(format!("the coefficient {value} is not a finite number")));
    }
    Ok([value.re, value.im]
        .map(|part| if part == 0.0 { Literal::default() } else { Literal::from_float(part) }))
}
