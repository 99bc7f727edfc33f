//! From polynomials and roots in their plain forms to a problem.

use exactify::{Content, Problem, ReadOptions, Source};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};

use crate::errors::{Refusal, bad_input};
use crate::numbers::Scalar;

type Terms = Vec<(Vec<u32>, Scalar)>;

/// A `str`; a list of numbers; or the names of variables with `(exponents, coefficient)` pairs.
pub(crate) enum Given {
    Text(String),
    Numbers(Vec<Scalar>),
    Terms(Vec<String>, Terms),
}

impl Given {
    pub(crate) fn read(value: &Bound<PyAny>) -> PyResult<Self> {
        if let Ok(text) = value.cast::<PyString>() {
            return Ok(Self::Text(text.to_string_lossy().into_owned()));
        }
        if value.is_instance_of::<PyList>() {
            return Scalar::read_all(value).map(Self::Numbers);
        }
        let (names, terms): (Vec<String>, Vec<[Bound<PyAny>; 2]>) = value.extract()?;
        let term = |[exponents, value]: &[Bound<PyAny>; 2]| {
            Ok((
                exponents
                    .extract()
                    .map_err(|_| bad_input("an exponent is past the limit of 4,294,967,295"))?,
                Scalar::read(value)?,
            ))
        };
        Ok(Self::Terms(names, terms.iter().map(term).collect::<PyResult<_>>()?))
    }

    /// About how many numbers it holds.
    pub(crate) fn size(&self) -> usize {
        match self {
            Self::Text(text) => text.len() / 8,
            Self::Numbers(numbers) => numbers.len(),
            Self::Terms(_, terms) => terms.len(),
        }
    }

    pub(crate) fn has_floats(&self) -> bool {
        match self {
            Self::Text(_) => false,
            Self::Numbers(numbers) => !numbers.iter().all(Scalar::is_exact),
            Self::Terms(_, terms) => !terms.iter().all(|(_, value)| value.is_exact()),
        }
    }

    pub(crate) fn is_zero(&self) -> bool {
        match self {
            Self::Text(text) => text.trim() == "0",
            Self::Numbers(numbers) => numbers.iter().all(Scalar::is_zero),
            Self::Terms(_, terms) => terms.iter().all(|(_, value)| value.is_zero()),
        }
    }

    pub(crate) fn source<'a>(&'a self, name: &'a str, content: Content) -> Option<Source<'a>> {
        if let Self::Text(text) = self { Some(Source::new(name, text).holding(content)) } else { None }
    }

    /// As the polynomial of a problem. Bare coefficients are in `x`, unless `options` names the variable.
    pub(crate) fn problem(&self, options: &ReadOptions) -> Result<Problem, Refusal> {
        let names = match self {
            Self::Text(text) => {
                return Ok(Problem::read(
                    &[Source::new("<polynomial>", text).holding(Content::Polynomial)],
                    options,
                )?);
            }
            Self::Numbers(entries) if options.matrix => {
                return Ok(Problem::from_matrix(rows(entries), options)?);
            }
            Self::Numbers(_) => options.variables.clone().unwrap_or_else(|| vec!["x".into()]),
            Self::Terms(own, _) => options.variables.as_ref().unwrap_or(own).clone(),
        };
        let problem = Problem::from_terms(
            &names.iter().map(String::as_str).collect::<Vec<_>>(),
            self.terms_in(&names)?,
        )?;
        Ok(if options.field.degree() > 1 { problem.with_field(&options.field)? } else { problem })
    }

    /// As the roots of a problem that has no polynomial.
    pub(crate) fn problem_of_roots(
        &self,
        multiplicities: &[u32],
        options: &ReadOptions,
    ) -> Result<Problem, Refusal> {
        let Self::Numbers(roots) = self else {
            return Ok(Problem::read(self.source("<roots>", Content::Roots).as_slice(), options)?);
        };
        let variable = options.variables.iter().flatten().next().map_or("x", String::as_str);
        Ok(Problem::from_roots(variable, counted(roots, multiplicities))?.with_field(&options.field)?)
    }

    pub(crate) fn add_as_factor(
        &self,
        problem: Problem,
        multiplicity: u32,
        options: &ReadOptions,
    ) -> Result<Problem, Refusal> {
        if let Self::Text(text) = self {
            let text = if multiplicity == 1 { text.clone() } else { format!("({text})^{multiplicity}") };
            return Ok(
                problem.with_text(&[Source::new("<factors>", text).holding(Content::Factors)], options)?
            );
        }
        let terms = self.terms_in(variables_of(&problem))?;
        let doubles: Option<Vec<_>> =
            terms.iter().map(|(exponents, value)| Some((exponents, value.double()?))).collect();
        Ok(match doubles {
            Some(doubles) => problem.with_factor(doubles, multiplicity)?,
            None => problem.with_stated_factor(terms, multiplicity)?,
        })
    }

    pub(crate) fn add_as_roots(
        &self,
        problem: Problem,
        multiplicities: &[u32],
        options: &ReadOptions,
    ) -> Result<Problem, Refusal> {
        let Self::Numbers(roots) = self else {
            return Ok(problem.with_text(self.source("<roots>", Content::Roots).as_slice(), options)?);
        };
        Ok(match roots.iter().map(Scalar::double).collect::<Option<Vec<_>>>() {
            Some(doubles) if multiplicities.is_empty() => problem.with_roots(doubles)?,
            _ => problem.with_stated_roots(counted(roots, multiplicities))?,
        })
    }

    /// With one exponent for each of `names`.
    fn terms_in(&self, names: &[String]) -> Result<Terms, Refusal> {
        match self {
            Self::Numbers(numbers) if names.len() == 1 || numbers.len() == 1 => {
                Ok((0..).map(|power| vec![power; names.len()]).zip(numbers.iter().rev().cloned()).collect())
            }
            Self::Terms(own, terms) => {
                if let Some(stray) = own.iter().find(|name| !names.contains(name)) {
                    return Err(Refusal::Input(format!(
                        "`{stray}` is not one of the variables, which are: {}",
                        names.join(", ")
                    )));
                }
                let places: Vec<_> =
                    names.iter().map(|name| own.iter().position(|each| each == name)).collect();
                let spread = |exponents: &[u32]| {
                    places.iter().map(|place| place.map_or(0, |place| exponents[place])).collect()
                };
                Ok(terms.iter().map(|(exponents, value)| (spread(exponents), value.clone())).collect())
            }
            _ => Err(Refusal::Input(format!(
                "a list of coefficients needs one variable, and there are {}",
                names.len()
            ))),
        }
    }
}

/// Each root with its multiplicity, which is 1 if none is given.
fn counted(roots: &[Scalar], multiplicities: &[u32]) -> impl Iterator<Item = (Scalar, u32)> {
    roots.iter().cloned().zip(multiplicities.iter().copied().chain(std::iter::repeat(1)))
}

/// The rows of a square matrix, from its entries row by row.
pub(crate) fn rows(entries: &[Scalar]) -> impl Iterator<Item = Vec<Scalar>> {
    entries.chunks(entries.len().isqrt().max(1)).map(<[_]>::to_vec)
}

/// Without those that stand for numbers.
pub(crate) fn variables_of(problem: &Problem) -> &[String] {
    let polynomial = problem.polynomial();
    &polynomial.variables()[..polynomial.variables().len() - polynomial.numbers().len()]
}
