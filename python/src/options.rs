//! The keywords of a call.

use std::time::Duration;

use exactify::{BigInt, BigRational, NumberField, Over, RationalizeOptions, ReadOptions, Strategy};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict};

use crate::errors::{Refusal, bad_input};
use crate::numbers::Scalar;

#[derive(Default)]
pub(crate) struct Keywords {
    pub(crate) inexact: Option<bool>,
    pub(crate) exact: bool,
    pub(crate) tolerance: Option<f64>,
    pub(crate) forward_tolerance: Option<f64>,
    pub(crate) real: bool,
    /// Whether a matrix stands in place of the polynomial.
    pub(crate) matrix: bool,
    pub(crate) digits: Option<u32>,
    pub(crate) over: Over,
    field: NumberField,
    pub(crate) max_denominator: Option<BigInt>,
    pub(crate) error: Option<BigRational>,
    pub(crate) method: Strategy,
    pub(crate) complete: bool,
    pub(crate) degree: Option<u32>,
    pub(crate) constants: Option<String>,
    pub(crate) ratio: bool,
    pub(crate) variables: Option<Vec<String>>,
    pub(crate) explain: bool,
    pub(crate) timeout: Option<Duration>,
}

fn exactly(value: &Bound<PyAny>) -> Option<BigRational> {
    let options = RationalizeOptions::default().with_absolute_error(0);
    exactify::rationalize_number(Scalar::read(value).ok()?, &options).ok()?.number()
}

impl Keywords {
    /// `None` stands for the default.
    pub(crate) fn read(given: &Bound<PyDict>) -> PyResult<Self> {
        let mut keywords = Self::default();
        for (name, value) in given.iter().filter(|(_, value)| !value.is_none()) {
            let name = name.extract::<&str>()?;
            if let ("over", Ok(text)) = (name, value.extract::<&str>())
                && text.starts_with('Q')
            {
                keywords.field = text.parse().map_err(Refusal::Library)?;
            } else if let Err(wanted) = keywords.set(name, &value) {
                return Err(bad_input(format!("`{name}` must be {wanted}")));
            }
        }
        if keywords.exact && keywords.inexact == Some(true) {
            return Err(bad_input("`exact=True` and `inexact=True` contradict each other"));
        }
        Ok(keywords)
    }

    /// The error is what the value should have been.
    fn set(&mut self, name: &str, value: &Bound<PyAny>) -> Result<(), &'static str> {
        let flag = || value.extract::<bool>().or(Err("True or False"));
        let size = || {
            value
                .extract::<f64>()
                .ok()
                .filter(|size| *size >= 0.0 && !value.is_instance_of::<PyBool>())
                .ok_or("a number that is not negative")
        };
        match name {
            "inexact" => self.inexact = Some(flag()?),
            "exact" => self.exact = flag()?,
            "complete" => self.complete = flag()?,
            "explain" => self.explain = flag()?,
            "tolerance" => self.tolerance = Some(size()?),
            "forward_tolerance" => self.forward_tolerance = Some(size()?),
            "matrix" => self.matrix = flag()?,
            "ratio" => self.ratio = flag()?,
            "constants" => self.constants = Some(value.extract().or(Err("text, or a list of constants"))?),
            "real" => self.real = flag()?,
            "digits" => {
                let digits = value.extract().ok().filter(|_| !value.is_instance_of::<PyBool>());
                self.digits = Some(digits.ok_or("a whole number from 1 to 1,000,000")?);
            }
            "timeout" => self.timeout = Duration::try_from_secs_f64(size()?).ok(),
            "error" => self.error = Some(exactly(value).ok_or("a real number")?),
            "degree" => self.degree = Some(value.extract().or(Err("a whole number from 1 to 32"))?),
            "variables" => self.variables = Some(value.extract().or(Err("a list of names"))?),
            "max_denominator" => {
                self.max_denominator =
                    Some(exactly(value).filter(BigRational::is_integer).ok_or("a whole number")?.to_integer())
            }
            "over" => {
                let is_named = |over: &Over| value.extract::<&str>().is_ok_and(|name| name == over.name());
                self.over = [Over::Reals, Over::Complexes]
                    .into_iter()
                    .find(is_named)
                    .ok_or("'Q', 'R' or 'C', or a number field such as 'Q(sqrt(2), I)'")?;
            }
            "method" => {
                self.method = match value.extract::<&str>() {
                    Ok("auto") => Strategy::Auto,
                    Ok("convergent") => Strategy::Convergent,
                    _ => return Err("'auto' or 'convergent'"),
                }
            }
            _ => return Err("left out"),
        }
        Ok(())
    }

    pub(crate) fn for_reading(&self) -> ReadOptions {
        let mut options = ReadOptions::default()
            .with_exact(self.exact)
            .with_field(self.field.clone())
            .with_matrix(self.matrix);
        options.variables.clone_from(&self.variables);
        options
    }

    pub(crate) fn states_error(&self) -> bool {
        self.tolerance.is_some() || self.digits.is_some()
    }

    /// Whether a polynomial is taken as inexact. By default it is if it `has_floats`.
    pub(crate) fn is_inexact(&self, has_floats: bool) -> Result<bool, Refusal> {
        let is_declared_exact = self.exact || self.inexact == Some(false);
        let is_inexact = !is_declared_exact && (has_floats || self.inexact.is_some() || self.states_error());
        if is_declared_exact && self.states_error() {
            return Err(Refusal::Input("`tolerance` and `digits` are for an inexact polynomial".into()));
        }
        if is_inexact && (self.max_denominator.is_some() || self.method != Strategy::Auto) {
            return Err(Refusal::Input(
                "`max_denominator` and `method` are for an exact polynomial: pass integers, or `exact=True`"
                    .into(),
            ));
        }
        Ok(is_inexact)
    }
}
