//! Building a problem from numbers, with no text to read.

use num_complex::Complex64;

use super::{Approximation, Derivation, Problem, Provenance, WrittenDecimals};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::limits;
use crate::number::{Fraction, Int, Literal, Number};
use crate::poly::{FieldPoly, Layout, Poly, Polynomial, Variables, check_variables};

impl Problem {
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
        let literals = parts_of_terms(variables.len(), terms)?.narrowed();
        Self::from_literals(variables.iter().map(|name| name.to_string()).collect(), literals)
    }

    /// The monic polynomial in `variable` that has just these `roots`, each with its multiplicity.
    /// [`recover_inexact`](crate::recover_inexact) finds the exact one that they point to.
    ///
    /// ```
    /// use exactify::{InexactOptions, Problem, recover_inexact};
    ///
    /// let problem = Problem::from_roots("x", [1.0 / 3.0, 2f64.sqrt(), -2f64.sqrt()].map(|root| (root, 1)))?;
    /// assert_eq!(recover_inexact(&problem, &InexactOptions::default())?.to_string(), "(x - 1/3)*(x^2 - 2)");
    /// # Ok::<(), exactify::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no root or more than 1,000, a multiplicity is zero, the name is not an identifier, or a root is not finite.
    pub fn from_roots(
        variable: &str,
        roots: impl IntoIterator<Item = (impl Into<Number>, u32)>,
    ) -> Result<Self> {
        check_variables(&[variable])?;
        let roots = roots.into_iter().map(|(root, multiplicity)| Ok((root.into().parts()?, multiplicity)));
        Self::of_roots([variable.into()].into(), &roots.collect::<Result<Vec<_>>>()?, &Budget::unlimited())
    }

    /// The roots are of the first of `names`.
    pub(crate) fn of_roots(names: Variables, roots: &[([Literal; 2], u32)], budget: &Budget) -> Result<Self> {
        let degree: u64 = roots.iter().map(|root| u64::from(root.1)).sum();
        if degree > limits::INEXACT_DEGREE {
            return Err(Error::limit("this list", "1,000 roots with no polynomial"));
        }
        let factor = |((root, multiplicity), number): (&(_, u32), _)| {
            Approximation::of_root(names.len(), 0, root, number, *multiplicity)
        };
        let factors: Vec<_> = roots.iter().zip(1..).map(factor).collect::<Result<_>>()?;
        if factors.is_empty() {
            return Err(Error::input("there is no polynomial, and the list of roots is empty"));
        }
        let powers: Vec<_> = factors.iter().map(|each| (&each.numerator, each.multiplicity)).collect();
        let product = FieldPoly::product(Layout::new(names.len(), degree), &powers, budget)?;
        let (lead, digits) =
            (product.real().leading_coefficient(), factors.iter().filter_map(Approximation::digits).max());
        let coefficient = |whole: &Int| match whole == lead {
            true => Int::ONE.into(),
            false => Literal::from_fraction(Fraction::new(whole.clone(), lead.clone()), digits.unwrap_or(0)),
        };
        let mut problem = Self::from_literals(names, product.map(coefficient).narrowed())?;
        factors.into_iter().for_each(|factor| problem.add(factor));
        let copies =
            roots.iter().flat_map(|(root, count)| std::iter::repeat_n(root.clone(), *count as usize));
        Ok(Self { derivation: Some(Derivation::Roots(copies.collect()).into()), ..problem })
    }

    pub(crate) fn from_literals(names: Variables, literals: FieldPoly<Literal>) -> Result<Self> {
        let problem = Self::new(Polynomial::from_literals(names, literals.clone())?)?;
        let written = WrittenDecimals {
            literals,
            provenance: Provenance::Plain,
            notes_on_decimals: 0..0,
            is_declared_exact: false,
            has_lost_dust: false,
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
    /// If the factor or the multiplicity is zero, a term has the wrong number of exponents,
    /// or a coefficient is not finite and not [`computed`](Number::computed).
    pub fn with_stated_factor<E: AsRef<[u32]>>(
        mut self,
        terms: impl IntoIterator<Item = (E, impl Into<Number>)>,
        multiplicity: u32,
    ) -> Result<Self> {
        let terms: Vec<(E, Number)> = terms.into_iter().map(|(term, value)| (term, value.into())).collect();
        if terms.iter().any(|(_, value)| value.is_failed_result()) {
            self.not_finite.push(self.next_number());
            return Ok(self);
        }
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
    /// If the polynomial is not in one variable, a multiplicity is zero, or a root is not finite and not
    /// [`computed`](Number::computed).
    pub fn with_stated_roots(
        mut self,
        roots: impl IntoIterator<Item = (impl Into<Number>, u32)>,
    ) -> Result<Self> {
        let (variables, variable) = (self.variables.len(), self.only_variable()?);
        let known = self.input_count();
        for (root, multiplicity) in roots {
            let (root, number) = (root.into(), self.next_number());
            if root.is_failed_result() {
                self.not_finite.push(number);
            } else {
                self.add(Approximation::of_root(variables, variable, &root.parts()?, number, multiplicity)?);
            }
        }
        self.has_empty_list |= self.input_count() == known;
        Ok(self)
    }

    fn next_number(&self) -> usize {
        self.input_count() + 1
    }
}

/// A sum of terms that a caller gives.
fn parts_of_terms<E: AsRef<[u32]>>(
    variables: usize,
    terms: impl IntoIterator<Item = (E, impl Into<Number>)>,
) -> Result<FieldPoly<Literal>> {
    let terms = terms.into_iter().map(|(exponents, value)| Ok((exponents, value.into().parts()?)));
    let terms: Vec<(E, [Literal; 2])> = terms.collect::<Result<_>>()?;
    let part = |part: usize| {
        Poly::from_exponents(
            variables,
            terms.iter().map(|(exponents, value)| (exponents, value[part].clone())).collect(),
        )
    };
    Ok(FieldPoly::complex([part(0)?, part(1)?]))
}
