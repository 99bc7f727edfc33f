//! `rationalize` and `identify`.

use exactify::{BigInt, BigRational, IdentifyOptions, RationalizeOptions, Source};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use rayon::prelude::*;

use crate::answer::{Answer, Outcome};
use crate::errors::Refusal;
use crate::given::Given;
use crate::interrupt::{self, Limits, limited};
use crate::numbers::{Scalar, Whole};
use crate::options::Keywords;

/// Numbers that are converted between two looks at the signals. They take some tens of milliseconds.
const BLOCK: usize = 1 << 16;

fn rationalize_options(keywords: &Keywords, limits: &Limits) -> RationalizeOptions {
    let mut options = RationalizeOptions::default()
        .with_strategy(keywords.method)
        .with_explain(keywords.explain)
        .with_ratio(keywords.ratio);
    options.max_denominator.clone_from(&keywords.max_denominator);
    options.error = keywords.error.clone().or(keywords.exact.then(BigRational::default));
    limited!(options, limits)
}

fn identify_options(keywords: &Keywords, limits: &Limits) -> IdentifyOptions {
    let mut options = IdentifyOptions::default().with_explain(keywords.explain);
    options.degree = keywords.degree;
    options.constants.clone_from(&keywords.constants);
    options.error.clone_from(&keywords.error);
    limited!(options, limits)
}

/// Runs `rationalize` or `identify` on one text, on each of some numbers, or on them together if they are one list.
/// A list that is identified still gives an answer for each number.
#[pyfunction]
pub(crate) fn convert(
    command: &str,
    values: &Bound<PyAny>,
    keywords: &Bound<PyDict>,
    is_list: bool,
) -> PyResult<Vec<Answer>> {
    let (given, keywords) = (Given::read(values)?, Keywords::read(keywords)?);
    interrupt::run(values.py(), given.size(), keywords.timeout, |limits| {
        let (identifying, rationalizing) =
            (identify_options(&keywords, limits), rationalize_options(&keywords, limits));
        let outcomes = match (&given, command == "identify") {
            (Given::Text(text), true) => {
                vec![Outcome::Identified(exactify::identify(Source::new("<value>", text), &identifying)?)]
            }
            (Given::Text(text), false) => {
                vec![Outcome::Rationalized(exactify::rationalize(
                    Source::new("<value>", text),
                    &rationalizing,
                )?)]
            }
            (Given::Numbers(numbers), true) if is_list => {
                exactify::identify_list(numbers.iter().cloned(), &identifying)?
                    .split()
                    .map(Outcome::Identified)
                    .collect()
            }
            (Given::Numbers(numbers), false) if is_list => {
                vec![Outcome::Rationalized(exactify::rationalize_list(
                    numbers.iter().cloned(),
                    &rationalizing,
                )?)]
            }
            (Given::Numbers(numbers), is_identified) => {
                let one = |number: &Scalar| match is_identified {
                    true => exactify::identify_number(number.clone(), &identifying).map(Outcome::Identified),
                    false => exactify::rationalize_number(number.clone(), &rationalizing)
                        .map(Outcome::Rationalized),
                };
                numbers.par_iter().map(one).collect::<Result<_, _>>()?
            }
            (Given::Terms(..), _) => return Err(Refusal::Input("expected text or numbers".into())),
        };
        Ok(outcomes.into_iter().map(Answer::from).collect())
    })
}

/// A `Fraction` for each of `values`, or `None` if none fits.
#[pyfunction]
pub(crate) fn fractions<'py>(
    values: &Bound<'py, PyList>,
    keywords: &Bound<PyDict>,
) -> PyResult<Bound<'py, PyList>> {
    let (py, keywords, start) = (values.py(), Keywords::read(keywords)?, std::time::Instant::now());
    let (list, fraction) = (PyList::empty(py), py.import("fractions")?.getattr("Fraction")?);
    for first in (0..values.len()).step_by(BLOCK) {
        let numbers = Scalar::read_all(&values.get_slice(first, first + BLOCK))?;
        let timeout = keywords.timeout.map(|timeout| timeout.saturating_sub(start.elapsed()));
        if first > 0 && timeout.is_some_and(|left| left.is_zero()) {
            return Err(pyo3::exceptions::PyTimeoutError::new_err(
                "the time ran out before there was an answer",
            ));
        }
        let found: Vec<Option<[Whole; 2]>> = interrupt::run(py, numbers.len(), timeout, |limits| {
            let options = rationalize_options(&keywords, limits);
            let parts = |fraction: BigRational| <[BigInt; 2]>::from(fraction.into_raw()).map(Whole::from);
            numbers
                .par_iter()
                .map(|number| Ok(exactify::rationalize_number(number.clone(), &options)?.number().map(parts)))
                .collect()
        })?;
        for parts in found {
            list.append(
                parts.map(|[numerator, denominator]| fraction.call1((numerator, denominator))).transpose()?,
            )?;
        }
        py.check_signals()?;
    }
    Ok(list)
}
