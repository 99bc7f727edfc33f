//! A result, which is written out only when Python asks.

use exactify::{
    BigInt, BigRational, Cancellation, Check, Format, Identified, NearFactor, NearFactorization,
    PartialFractions, Polynomial, Rationalized, Recovery,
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

fn scaled(constant: [BigRational; 2], powers: Vec<(Terms, i64)>) -> Product {
    (constant.map(ratio), powers)
}

/// An algebraic constant becomes a first factor.
fn product(exactify::Product { constant, powers, .. }: exactify::Product) -> Product {
    let (constant, mut all) =
        constant.to_complex().map_or_else(|| alone(&constant), |parts| scaled(parts, Vec::new()));
    all.extend(powers.iter().map(|own| (terms(own.polynomial, own.is_exact), own.exponent)));
    (constant, all)
}

fn near(factor: &NearFactor, exponent: i64) -> (Terms, i64) {
    (terms(&factor.polynomial, factor.is_exact()), exponent)
}

impl Answer {
    fn result(&self) -> &dyn exactify::Answer {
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
            "json" => self.result().report(style(Format::Json)),
            "latex" => self.result().report(style(Format::Latex)),
            "html" => self.result().report(style(Format::Html)),
            "remarks" => self.result().remarks_in(style(Format::Text)),
            _ => self.result().report(style(Format::Text)),
        };
        Ok(py.detach(|| exactify::catch_panic(|| Ok(write()))).map_err(Refusal::from)?)
    }

    /// The shape of the answer, and its entries row by row. An entry is `None` where nothing was found.
    /// Partial fractions are the list of their terms.
    fn products(&self) -> (Vec<usize>, Vec<Option<Product>>) {
        let only = match &*self.0 {
            Outcome::Exact(_) | Outcome::Check(_) | Outcome::Near(_) | Outcome::Cancelled(_) => {
                self.result().to_product().map(product)
            }
            Outcome::Apart(result) => {
                let fractions = result.terms().iter().map(|term| {
                    vec![
                        (terms(term.numerator(), term.is_exact()), 1),
                        near(term.factor(), -i64::from(term.power())),
                    ]
                });
                let all =
                    result.polynomial_part().map(|part| vec![near(part, 1)]).into_iter().chain(fractions);
                let all: Vec<_> = all.map(|powers| Some(scaled([whole(1), whole(0)], powers))).collect();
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
                        numbers.into_iter().map(|parts| Some(scaled(parts, Vec::new()))).collect(),
                    );
                }
                result.polynomial().as_ref().map(alone)
            }
        };
        (Vec::new(), vec![only])
    }

    /// Those that are not written in radicals: the name of each, its minimal polynomial, and its value in decimals.
    fn generators(&self) -> Vec<(String, Terms, String)> {
        self.result()
            .generators()
            .iter()
            .filter(|each| each.radicals.is_none())
            .map(|each| (each.name.clone(), terms(&each.minimal_polynomial, true), each.value.clone()))
            .collect()
    }
}
