//! A list of constants in text: `pi, pi*log(2), G = 0.62432998854`.

use super::grammar::{exact_number, split_outside_brackets, whole, word};
use super::retry::with_retries;
use super::value::read_number;
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result, abridged};
use crate::limits;
use crate::number::continued::guess::FEWEST_DIGITS;
use crate::number::{Expression, Fraction, Int, Literal, Transcendental};

/// Names that would be read back as something else.
const RESERVED: [&str; 10] = ["pi", "E", "I", "EulerGamma", "Catalan", "exp", "log", "atan", "zeta", "sqrt"];

/// Each constant with its text.
pub(crate) fn read_constants<'t>(mut list: &'t str, budget: &Budget) -> Result<Vec<(&'t str, Expression)>> {
    let mut constants: Vec<(&str, Expression)> = Vec::new();
    list = list.trim();
    list = list.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(list);
    while !list.is_empty() {
        let (item, rest) = split_outside_brackets(list, ",");
        let (name, value) =
            item.split_once('=').map_or((None, item), |(name, value)| (Some(name.trim()), value));
        let is_taken = |name: &str| RESERVED.contains(&name) || constants.iter().any(|own| own.0 == name);
        let number = match name {
            _ if !rest.is_empty() && !rest.starts_with(',') => {
                Err(Error::input("a bracket is closed that was not open"))
            }
            Some(name) if is_taken(name) => Err(Error::input("its name is that of another number")),
            _ => constant(name, value.trim(), budget),
        };
        let number = number.map_err(|cause| refusal(item.trim(), &cause))?;
        constants.push((name.unwrap_or(item.trim()), number));
        if constants.len() > limits::CONSTANTS {
            return Err(Error::limit("the number of constants", limits::CONSTANTS));
        }
        list = rest.get(1..).unwrap_or_default().trim_start();
    }
    Ok(constants)
}

fn refusal(item: &str, cause: &Error) -> Error {
    if cause.kind() != ErrorKind::Input {
        return Error::new(cause.kind(), cause.message());
    }
    Error::input(format!("cannot read the constant `{}`: {}", abridged(item, 40), cause.message()))
        .help("use pi, E, EulerGamma, Catalan, zeta, exp, log, atan and roots, or give a name and the digits, as in `G=0.6243299885`")
}

fn constant(name: Option<&str>, value: &str, budget: &Budget) -> Result<Expression> {
    let decimal = read_number(value).filter(|own| own.digits >= FEWEST_DIGITS);
    let number = with_retries(&[], budget, |mode| exact_number(value, mode))?;
    let Some(name) = name else {
        return decimal.map_or(Ok(number), |_| Err(Error::input("a decimal needs a name")));
    };
    whole(word, name).ok_or_else(|| Error::input("a name is one word"))?;
    // Digits that are copied from a table are as often cut off as rounded.
    let unit =
        decimal.and_then(|own| own.precision()).map(|own| Literal::decimal(Int::ONE, own.place, 0).value());
    Ok(Transcendental::Named(name.into(), number, unit.unwrap_or(Fraction::ZERO)).into())
}
