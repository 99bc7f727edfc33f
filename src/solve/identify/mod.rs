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
pub(super) use search::{Measured, log_of_unit_ball};
pub(super) use square_root::square_root_text;

use super::options::IdentifyOptions;
use crate::algebraic::{Constant, ConstantWriter};
use crate::budget::{Budget, Stopped};
use crate::error::{Error, Result, abridged};
use crate::limits;
use crate::note::{NoteKind, Notes};
use crate::number::{Literal, Number};
use crate::poly::{Layout, Poly, complex_text, unit_name};
use crate::priors::DISPLAYED_DIGITS;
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
    let (exact, monomials) = (value.exact(), value.monomials());
    let decimals = exact.to_decimals(&clock)?;
    let elements = exact.is_algebraic().then(|| exact.to_elements(&clock)).transpose()?;
    let number = |monomial| {
        let own = elements
            .as_ref()
            .and_then(|all| all.coefficient(monomial))
            .filter(|own| own.rational().is_none());
        let is_rounded = |part: &Poly<Literal>| {
            part.coefficient(monomial).is_some_and(|own| own.digits >= DISPLAYED_DIGITS)
        };
        let Some(own) = own.filter(|_| !exact.literals.parts.iter().any(is_rounded)) else {
            return Ok((decimals.number_at(monomial), None));
        };
        let text = exact.field.write_alone(&Poly::constant(Layout::new(0, 0), own.clone()), &[], &clock)?;
        Ok((Default::default(), Some((text.in_radicals().to_string(), exact.field.constant(own, &clock)?))))
    };
    let numbers = monomials.iter().map(number).collect::<Result<_>>()?;
    let arrangement = match &value {
        LoneValue::Array(shape, _) => Arrangement::Array(shape.clone()),
        _ if exact.literals.degree() == 0 => Arrangement::Number,
        _ => Arrangement::Polynomial(exact.variables.clone(), exact.literals.support()),
    };
    identify_all(source.text.trim_ascii().into(), arrangement, numbers, notes, options, &clock)
}

/// The real and the imaginary part of a number, or else the text and the value of one that is typed in radicals.
type GivenNumber = ([Literal; 2], Option<(String, Constant)>);

/// Like [`identify`], for an `f64`, a complex number or any other [`Number`].
///
/// # Errors
/// If the number is not finite, the degree is not from 1 to 32, or on a timeout or a cancellation.
pub fn identify_number(number: impl Into<Number>, options: &IdentifyOptions) -> Result<Identified> {
    let (parts, clock) = (number.into().parts()?, Budget::new(options.timeout, options.cancel.as_ref()));
    identify_all(
        complex_text(&parts, "I"),
        Arrangement::Number,
        vec![(parts, None)],
        Notes::default(),
        options,
        &clock,
    )
}

fn identify_all(
    input: String,
    arrangement: Arrangement,
    numbers: Vec<GivenNumber>,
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
    let (mut numbers, radicals): (Vec<_>, Vec<_>) = numbers.into_iter().unzip();
    let texts: Vec<String> = numbers.iter().map(|parts| complex_text(parts, unit_name(variables))).collect();
    let typed = numbers.clone();
    drop_dust(&mut numbers, &mut notes);
    let longest = numbers.iter().flatten().map(|part| part.digits).max().unwrap_or(0);
    let mut writer = ConstantWriter::new(variables, clock);
    let (mut results, mut constants) = (Vec::new(), Vec::new());
    for (((parts, text), typed), radical) in numbers.iter().zip(texts).zip(typed).zip(radicals) {
        let (input, known) = radical.map_or((text, None), |(text, constant)| (text, Some(constant)));
        let mut search = NumberSearch { options, longest, tries: Vec::new(), budget: &clock.with_work(WORK) };
        let found = match known.map_or_else(|| search.number(parts), |constant| Ok(Some((constant, None)))) {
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
