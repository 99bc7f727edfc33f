//! A result, which is written out only when Python asks.

use exactify::{
    BigInt, BigRational, Cancellation, Check, Format, Generator, Identified, NearFactor, NearFactorization,
    PartialFractions, Polynomial, Rationalized, Recovery, Report,
};
use pyo3::prelude::*;

use crate::errors::{Refusal, style};
use crate::numbers::Whole;

#[expect(clippy::large_enum_variant, reason = "an `Answer` boxes it whole")]
pub(crate) enum Outcome {
    Exact(Recovery),
    Near(NearFactorization),
    Check(Check),
    Cancelled(Cancellation),
    Apart(PartialFractions),
    Identified(Identified),
    Rationalized(Rationalized),
}

#[pyclass(frozen, module = "exactify._native")]
pub(crate) struct Answer(Box<Outcome>);

impl From<Outcome> for Answer {
    fn from(outcome: Outcome) -> Self {
        Self(outcome.into())
    }
}

type Ratio = (Whole, Whole);
/// The variables, how many of the last stand for numbers, the terms, and whether they are exact.
type Terms = (Vec<String>, usize, Vec<(Vec<u32>, Ratio)>, bool);
/// The real and the imaginary part of a constant, and the polynomials that it multiplies, each with its exponent.
type Product = ([Ratio; 2], Vec<(Terms, i64)>);

fn ratio(value: BigRational) -> Ratio {
    let (numerator, denominator): (BigInt, BigInt) = value.into_raw();
    (numerator.into(), denominator.into())
}

fn terms(polynomial: &Polynomial, is_exact: bool) -> Terms {
    let polynomial = polynomial.in_radicals();
    let terms = polynomial.terms().map(|(exponents, value)| (exponents, ratio(value)));
    (polynomial.variables().to_vec(), polynomial.numbers().len(), terms.collect(), is_exact)
}

fn whole(value: i32) -> BigRational {
    BigInt::from(value).into()
}

fn alone(polynomial: &Polynomial) -> Product {
    ([whole(1), whole(0)].map(ratio), vec![(terms(polynomial, true), 1)])
}

/// An `algebraic` constant stands in for the rounded one, as a first factor.
fn product(
    (rounded, algebraic): ([BigRational; 2], Option<&Polynomial>),
    powers: impl IntoIterator<Item = (Terms, i64)>,
) -> Product {
    let (constant, first) = algebraic.map_or_else(|| (rounded.map(ratio), Vec::new()), alone);
    (constant, first.into_iter().chain(powers).collect())
}

fn near(factor: &NearFactor, exponent: i64) -> (Terms, i64) {
    (terms(&factor.polynomial, factor.is_exact()), exponent)
}

impl Answer {
    fn reporter(&self) -> &dyn Report {
        match &*self.0 {
            Outcome::Exact(result) => result,
            Outcome::Near(result) => result,
            Outcome::Check(result) => result,
            Outcome::Cancelled(result) => result,
            Outcome::Apart(result) => result,
            Outcome::Identified(result) => result,
            Outcome::Rationalized(result) => result,
        }
    }
}

#[pymethods]
impl Answer {
    /// `form` is `text`, `json`, `latex`, `html` or `remarks`.
    fn report(&self, py: Python, form: &str) -> PyResult<String> {
        let write = || match form {
            "json" => self.reporter().report(style(Format::Json)),
            "latex" => self.reporter().report(style(Format::Latex)),
            "html" => self.reporter().report(style(Format::Html)),
            "remarks" => self.reporter().remarks_in(style(Format::Text)),
            _ => self.reporter().report(style(Format::Text)),
        };
        Ok(py.detach(|| exactify::catch_panic(|| Ok(write()))).map_err(Refusal::from)?)
    }

    /// The shape of the answer, and its entries row by row. An entry is `None` where nothing was found.
    /// Partial fractions are the list of their terms.
    fn products(&self) -> (Vec<usize>, Vec<Option<Product>>) {
        let only = match &*self.0 {
            Outcome::Exact(result) | Outcome::Check(Check { recovery: result, .. }) => {
                result.factorization().map(|found| {
                    let powers = found
                        .factors()
                        .iter()
                        .map(|factor| (terms(&factor.polynomial, true), factor.multiplicity.into()));
                    product(
                        ([found.constant(), found.imaginary_constant()], found.algebraic_constant()),
                        powers,
                    )
                })
            }
            Outcome::Near(result) => result.failure().is_none().then(|| {
                product(
                    ([result.constant(), result.imaginary_constant()], result.algebraic_constant()),
                    result.factors().iter().map(|factor| near(factor, factor.multiplicity.into())),
                )
            }),
            Outcome::Cancelled(result) => Some(product(
                ([result.constant(), result.imaginary_constant()], result.algebraic_constant()),
                [near(result.numerator(), 1), near(result.denominator(), -1)],
            )),
            Outcome::Apart(result) => {
                let fractions = result.terms().iter().map(|term| {
                    vec![
                        (terms(term.numerator(), term.is_exact()), 1),
                        near(term.factor(), -i64::from(term.power())),
                    ]
                });
                let all =
                    result.polynomial_part().map(|part| vec![near(part, 1)]).into_iter().chain(fractions);
                let all: Vec<_> =
                    all.map(|powers| Some(product(([whole(1), whole(0)], None), powers))).collect();
                return (vec![all.len()], all);
            }
            Outcome::Identified(result) if result.is_expression() => None,
            Outcome::Rationalized(result) if result.expression().is_some() => None,
            Outcome::Identified(result)
                if result.polynomial().is_none()
                    && result.numbers().len() == result.shape().iter().product::<usize>() =>
            {
                return (
                    result.shape().to_vec(),
                    result.numbers().iter().map(|number| number.exact.as_ref().map(alone)).collect(),
                );
            }
            Outcome::Identified(result) => result.polynomial().map(alone),
            Outcome::Rationalized(result) if let Some(entries) = result.algebraic_list() => {
                return (result.shape().to_vec(), entries.iter().map(alone).map(Some).collect());
            }
            Outcome::Rationalized(result) => {
                let reals = result.list().or(result.number().map(|number| vec![number]));
                let numbers = reals
                    .map(|reals| reals.into_iter().map(|real| [real, whole(0)]).collect())
                    .or(result.complex_list());
                if let Some(numbers) = numbers {
                    return (
                        result.shape().to_vec(),
                        numbers.into_iter().map(|parts| Some(product((parts, None), []))).collect(),
                    );
                }
                result.polynomial().as_ref().map(alone)
            }
        };
        (Vec::new(), vec![only])
    }

    /// Those that are not written in radicals: the name of each, its minimal polynomial, and its value in decimals.
    fn generators(&self) -> Vec<(String, Terms, String)> {
        let generators: &[Generator] = match &*self.0 {
            Outcome::Exact(result) | Outcome::Check(Check { recovery: result, .. }) => {
                result.factorization().map_or(&[], |found| found.generators())
            }
            Outcome::Near(result) => result.generators(),
            Outcome::Identified(result) => result.generators(),
            Outcome::Cancelled(result) => result.generators(),
            Outcome::Apart(result) => result.generators(),
            Outcome::Rationalized(_) => &[],
        };
        generators
            .iter()
            .filter(|each| each.radicals.is_none())
            .map(|each| (each.name.clone(), terms(&each.minimal_polynomial, true), each.value.clone()))
            .collect()
    }
}
