//! `factor`, `recover`, `check`, `cancel` and `apart`.

use exactify::{
    CheckOptions, Content, FactorOptions, InexactOptions, Problem, Quotient, ReadOptions, RecoverOptions,
};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::answer::{Answer, Outcome};
use crate::errors::Refusal;
use crate::given::{Given, rows, variables_of};
use crate::interrupt::{self, Limits, limited};
use crate::options::Keywords;

struct Question {
    /// `None` if there are only roots.
    polynomial: Option<Given>,
    factors: Vec<(Given, u32)>,
    roots: Option<(Given, Vec<u32>)>,
}

impl Question {
    fn problem(&self, stands_alone: bool, options: &ReadOptions) -> Result<Problem, Refusal> {
        let polynomial = match (&self.polynomial, &self.roots) {
            (Some(polynomial), _) => polynomial,
            (None, Some((roots, multiplicities))) => return roots.problem_of_roots(multiplicities, options),
            (None, None) => return Err(Refusal::Input("there is no polynomial".into())),
        };
        let has_approximations = !self.factors.is_empty() || self.roots.is_some();
        let content = if has_approximations || stands_alone { Content::Polynomial } else { Content::Problem };
        // Text is read together, so that the approximations can name the variable of bare coefficients.
        let factors = self.factors.iter().map(|(factor, multiplicity)| {
            factor.source("<factors>", Content::Factors).filter(|_| *multiplicity == 1)
        });
        let roots = self.roots.iter().map(|(roots, _)| roots.source("<roots>", Content::Roots));
        let sources = [polynomial.source("<polynomial>", content)].into_iter().chain(factors).chain(roots);
        if let Some(sources) = sources.collect::<Option<Vec<_>>>() {
            return Ok(Problem::read(&sources, options)?);
        }
        let problem = self
            .factors
            .iter()
            .try_fold(polynomial.problem(options)?, |problem, (factor, multiplicity)| {
                factor.add_as_factor(problem, *multiplicity, options)
            })?;
        self.roots.iter().try_fold(problem, |problem, (roots, multiplicities)| {
            roots.add_as_roots(problem, multiplicities, options)
        })
    }
}

/// One who passes numbers, and not text, is likely to compute with the answer.
fn inexact_options(has_floats: bool, keywords: &Keywords, limits: &Limits) -> InexactOptions {
    let mut options = InexactOptions::default().with_over(keywords.over).with_explain(keywords.explain);
    (options.tolerance, options.keep_digits) = (keywords.tolerance, has_floats);
    options.digits = keywords.digits;
    limited!(options, limits)
}

fn answer(
    command: &str,
    question: &Question,
    keywords: &Keywords,
    limits: &Limits,
) -> Result<Outcome, Refusal> {
    let reading = keywords.for_reading().with_non_finite(command == "check");
    let reading = reading.with_roots_alone(command == "recover" && keywords.inexact == Some(true));
    let problem = question.problem(command == "factor", &limited!(reading, limits))?;
    let Keywords { over, explain, .. } = *keywords;
    if command == "check" {
        let mut options = CheckOptions::default().with_over(over).with_explain(explain);
        (options.tolerance, options.max_denominator) = (keywords.tolerance, keywords.max_denominator.clone());
        (options.forward_tolerance, options.real) = (keywords.forward_tolerance, keywords.real);
        return Ok(Outcome::Check(exactify::check(&problem, &limited!(options, limits))?));
    }
    let main = question.polynomial.as_ref().or(question.roots.as_ref().map(|roots| &roots.0));
    let has_floats = main.is_some_and(Given::has_floats);
    let inexact = || inexact_options(has_floats, keywords, limits);
    Ok(match (command, keywords.is_inexact(has_floats)?) {
        ("factor", true) => Outcome::Near(exactify::factor_inexact(&problem, &inexact())?),
        (_, true) => Outcome::Near(exactify::recover_inexact(&problem, &inexact())?),
        ("factor", false) => {
            let result = exactify::factor(
                &problem,
                &limited!(FactorOptions::default().with_over(over).with_explain(explain), limits),
            );
            result.refusal().cloned().map_or(Ok(Outcome::Exact(result)), Err)?
        }
        (_, false) => {
            let mut options = RecoverOptions::default().with_over(over).with_explain(explain);
            (options.strategy, options.complete, options.max_denominator) =
                (keywords.method, keywords.complete, keywords.max_denominator.clone());
            Outcome::Exact(exactify::recover(&problem, &limited!(options, limits))?)
        }
    })
}

/// Runs `factor`, `recover` or `check`.
#[pyfunction]
pub(crate) fn solve(
    command: &str,
    polynomial: Option<Bound<PyAny>>,
    factors: Vec<(Bound<PyAny>, u32)>,
    roots: Option<(Bound<PyAny>, Vec<u32>)>,
    keywords: &Bound<PyDict>,
) -> PyResult<Answer> {
    let question = Question {
        polynomial: polynomial.as_ref().map(Given::read).transpose()?,
        factors: factors
            .iter()
            .map(|(factor, multiplicity)| Ok((Given::read(factor)?, *multiplicity)))
            .collect::<PyResult<_>>()?,
        roots: roots
            .map(|(roots, multiplicities)| Given::read(&roots).map(|roots| (roots, multiplicities)))
            .transpose()?,
    };
    let approximations =
        question.factors.iter().map(|each| &each.0).chain(question.roots.iter().map(|each| &each.0));
    let size = question.polynomial.iter().chain(approximations).map(Given::size).sum();
    let (py, keywords) = (keywords.py(), Keywords::read(keywords)?);
    interrupt::run(py, size, keywords.timeout, |limits| {
        answer(command, &question, &keywords, limits).map(Answer::from)
    })
}

fn quotient(sides: &[Given], options: ReadOptions) -> Result<Quotient, Refusal> {
    let names = if sides.len() == 1 { ["<quotient>"; 2] } else { ["<numerator>", "<denominator>"] };
    let sources: Option<Vec<_>> =
        sides.iter().zip(names).map(|(side, name)| side.source(name, Content::Polynomial)).collect();
    match (sources, sides) {
        (Some(sources), _) => Ok(Quotient::read(&sources, &options)?),
        (None, [Given::Numbers(a), Given::Numbers(b), Given::Numbers(c), Given::Numbers(d)])
            if let [d] = &d[..] =>
        {
            Ok(Quotient::from_state_space(rows(a), b.clone(), c.clone(), d.clone(), &options)?)
        }
        (None, [_, below]) if below.is_zero() => Err(Refusal::Input("the denominator is zero".into())),
        // No problem holds the zero polynomial, and a fraction loses nothing in text.
        (None, [above, below]) if above.is_zero() => {
            let is_bare = options.variables.is_none() && matches!(below, Given::Numbers(_));
            let options = if is_bare { options.with_variable_names(["s"]) } else { options };
            let texts = ["0".into(), below.problem(&options)?.polynomial().to_string()];
            quotient(&texts.map(Given::Text), options)
        }
        (None, [above, below]) => {
            let mut variables = Vec::new();
            for side in
                sides.iter().filter(|side| options.variables.is_some() || !matches!(side, Given::Numbers(_)))
            {
                let new = variables_of(&side.problem(&options)?).to_vec();
                variables
                    .extend(new.into_iter().filter(|name| !variables.contains(name)).collect::<Vec<_>>());
            }
            let options =
                options.with_variable_names(if variables.is_empty() { vec!["s".into()] } else { variables });
            Ok(Quotient::new(&above.problem(&options)?, &below.problem(&options)?)?)
        }
        _ => Err(Refusal::Input("a quotient needs a denominator too".into())),
    }
}

/// `sides` is one quotient in text, a numerator and a denominator, or the A, B, C and D of a system.
#[pyfunction]
pub(crate) fn of_quotient(
    py: Python,
    command: &str,
    sides: Vec<Bound<PyAny>>,
    keywords: &Bound<PyDict>,
) -> PyResult<Answer> {
    let (sides, mut keywords) =
        (sides.iter().map(Given::read).collect::<PyResult<Vec<_>>>()?, Keywords::read(keywords)?);
    if keywords.exact && keywords.states_error() {
        return Err(Refusal::Input("`tolerance` and `digits` are for an inexact quotient".into()).into());
    }
    // A quotient that is built from numbers is exact if it may not move.
    keywords.tolerance =
        keywords.tolerance.or((keywords.exact && sides.iter().any(Given::has_floats)).then_some(0.0));
    interrupt::run(py, sides.iter().map(Given::size).sum(), keywords.timeout, |limits| {
        let quotient = quotient(&sides, limited!(keywords.for_reading(), limits))?;
        let options = inexact_options(sides.iter().any(Given::has_floats), &keywords, limits);
        Ok(match command {
            "apart" => Outcome::Apart(exactify::apart(&quotient, &options)?),
            _ => Outcome::Cancelled(exactify::cancel(&quotient, &options)?),
        }
        .into())
    })
}
