//! What a decimal probably is: a fraction, an algebraic number, or a rational multiple of π.

mod outcome;
mod parts;
mod pi;
mod search;
mod square_root;

pub(crate) use outcome::Arrangement;
pub use outcome::{Identified, IdentifiedNumber};
pub(crate) use search::{Family, Try};

use parts::NumberSearch;
use search::WORK;
pub(super) use square_root::square_root_text;

use super::options::IdentifyOptions;
use crate::algebraic::{Constant, ConstantWriter};
use crate::budget::{Budget, Stopped};
use crate::error::{Error, Result, abridged};
use crate::limits;
use crate::note::{NoteKind, Notes};
use crate::number::{Literal, Number};
use crate::poly::{Layout, complex_text, unit_name};
use crate::problem::dust::{Presumed, Summand, dust};
use crate::syntax::{self, Decimals, LoneValue, Source};

/// Recognizes a real or complex decimal, or each one in a list, a matrix or a polynomial. Nothing proves
/// that the answer was meant, but random digits get an answer less than once in 1,000.
///
/// ```
/// use exactify::{Certainty, IdentifyOptions, identify};
///
/// let result = identify("0.8660254037844386", &IdentifyOptions::default())?;
/// assert_eq!((&*result.to_string(), result.certainty()), ("1/2*sqrt(3)", Certainty::Guess));
/// assert_eq!(result.numbers()[0].minimal_polynomial.as_ref().unwrap().to_string(), "4*x^2 - 3");
/// assert_eq!(identify("0.8163265912", &IdentifyOptions::default())?.certainty(), Certainty::None);
/// # Ok::<(), exactify::Error>(())
/// ```
///
/// # Errors
/// If the text is malformed or past a limit, the degree is not from 1 to 32, or on a timeout or a cancellation.
pub fn identify<'a>(source: impl Into<Source<'a>>, options: &IdentifyOptions) -> Result<Identified> {
    let (source, clock) = (source.into(), Budget::new(options.timeout, options.cancel.as_ref()));
    let (value, notes) =
        syntax::read_value(&source, options.variables.as_deref(), Decimals::AsTyped, true, &clock)?;
    let (arrangement, numbers) = match value {
        LoneValue::Array(shape, numbers, _) => (Arrangement::Array(shape), numbers),
        LoneValue::Polynomial(exact) => {
            let parts = exact.literals.into_parts(exact.variables.len());
            let monomials = parts[0].map(|_| 1.0).plus(&parts[1].map(|_| 1.0)).map(|_| ());
            let number = |monomial| {
                parts.each_ref().map(|part| part.coefficient(monomial).cloned().unwrap_or_default())
            };
            if monomials.is_constant() {
                (Arrangement::Number, vec![number(&monomials.layout.one())])
            } else {
                let numbers = monomials.monomials().map(number).collect();
                (Arrangement::Polynomial(exact.variables, monomials), numbers)
            }
        }
    };
    identify_all(source.text.trim_ascii().into(), arrangement, numbers, notes, options, &clock)
}

/// Like [`identify`], for an `f64`, a complex number or any other [`Number`].
///
/// # Errors
/// If the number is not finite, the degree is not from 1 to 32, or on a timeout or a cancellation.
pub fn identify_number(number: impl Into<Number>, options: &IdentifyOptions) -> Result<Identified> {
    let (parts, clock) = (number.into().parts()?, Budget::new(options.timeout, options.cancel.as_ref()));
    identify_all(
        complex_text(&parts, "I"),
        Arrangement::Number,
        vec![parts],
        Notes::default(),
        options,
        &clock,
    )
}

fn identify_all(
    input: String,
    arrangement: Arrangement,
    mut numbers: Vec<[Literal; 2]>,
    mut notes: Notes,
    options: &IdentifyOptions,
    clock: &Budget,
) -> Result<Identified> {
    if options.degree.is_some_and(|degree| !(1..=limits::IDENTIFIED_DEGREE).contains(&degree)) {
        return Err(Error::input(format!("the degree must be from 1 to {}", limits::IDENTIFIED_DEGREE)));
    }
    let (variables, layout) = match &arrangement {
        Arrangement::Polynomial(variables, monomials) => (&variables[..], monomials.layout),
        _ => (&[][..], Layout::new(0, 0)),
    };
    let texts: Vec<String> = numbers.iter().map(|parts| complex_text(parts, unit_name(variables))).collect();
    let typed = numbers.clone();
    drop_dust(&mut numbers, &mut notes);
    let longest = numbers.iter().flatten().map(|part| part.digits).max().unwrap_or(0);
    let mut writer = ConstantWriter::new(variables, clock);
    let (mut results, mut constants) = (Vec::new(), Vec::new());
    for ((parts, input), typed) in numbers.iter().zip(texts).zip(typed) {
        let mut search = NumberSearch { options, longest, tries: Vec::new(), budget: &clock.with_work(WORK) };
        let found = match search.number(parts) {
            Err(Stopped::Limit) => {
                notes.add_once(
                    NoteKind::Incomplete,
                    "the search ended at the limit on work; fewer digits or a lower degree take less".into(),
                );
                None
            }
            found => found?,
        };
        let (constant, log_chance) = found.unzip();
        results.push(IdentifiedNumber {
            input,
            exact: constant
                .as_ref()
                .map(|constant| writer.write(layout, [(&layout.one(), constant)]))
                .transpose()?,
            minimal_polynomial: constant.as_ref().and_then(Constant::minimal_polynomial),
            log_chance: log_chance.flatten(),
            tries: search.tries,
            had_dust: parts.iter().zip(&typed).any(|(part, typed)| part.is_zero() != typed.is_zero()),
        });
        constants.extend(constant);
    }
    let polynomial = match &arrangement {
        Arrangement::Polynomial(_, monomials) if constants.len() == monomials.len() => {
            Some(writer.write(layout, monomials.monomials().zip(&constants))?)
        }
        _ => None,
    };
    let generators = writer.into_generators();
    Ok(Identified {
        input,
        arrangement,
        numbers: results,
        polynomial,
        generators,
        notes,
        is_explained: options.explain,
    })
}

fn drop_dust(numbers: &mut [[Literal; 2]], notes: &mut Notes) {
    let summands = numbers.iter().flatten().map(|value| Summand { value, power: None, opposite: None });
    let marks = dust(&summands.collect::<Vec<_>>(), Presumed::Exact);
    for (part, is_dust) in numbers.iter_mut().flatten().zip(marks) {
        if is_dust {
            let text = abridged(&std::mem::take(part).to_string(), 30);
            notes.add(NoteKind::Guessed, format!("took {text} for rounding noise in place of zero"));
        }
    }
}
