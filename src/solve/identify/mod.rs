//! What a decimal probably is: a fraction, an algebraic number, or a formula in the constants of analysis.
//!
//! | Step | File |
//! |---|---|
//! | Drop the dust, and give each number its errors | here, `measured` |
//! | Take the numbers in turn, and each part of a complex one | `list`, `parts` |
//! | Try each form, with its share of the threshold | `search`; `roots`, and `forms` on a `catalogue` |
//! | Try together those that are left | `together` |
//! | Write the answers, or else the candidates | `outcome` |

mod catalogue;
mod forms;
mod list;
mod matches;
mod measured;
mod outcome;
mod parts;
mod roots;
mod search;
mod square_root;
mod together;

pub(crate) use matches::{Family, Try};
pub(super) use measured::{Measured, log_of_expected_relations};
pub(crate) use outcome::Arrangement;
pub use outcome::{Candidate, Identified, IdentifiedNumber};
pub(super) use square_root::square_root_text;

use catalogue::Catalogue;
use list::ListSearch;
use parts::{Finding, Given};
use search::Search;

use super::options::{IdentifyOptions, checked_error};
use crate::algebraic::Constant;
use crate::budget::Budget;
use crate::error::{Error, Result, abridged};
use crate::limits;
use crate::note::{NoteKind, Notes};
use crate::number::{Ball, Fraction, Literal, Number, WideFloat};
use crate::poly::{Layout, Poly, complex_text, unit_name};
use crate::priors::DISPLAYED_DIGITS;
use crate::problem::dust::{Presumed, Summand, dust, dust_in_list};
use crate::problem::uncertainty::measure_list;
use crate::syntax::{self, Decimals, LoneValue, Numbers, Source};

/// Recognizes a real or complex decimal, or each one in a list, a matrix, a polynomial or any other expression.
/// Nothing proves that the answer was meant, but random digits get an answer less than once in 1,000.
///
/// ```
/// use exactify::{Certainty, IdentifyOptions, identify};
///
/// let result = identify("0.8660254037844386", &IdentifyOptions::default())?;
/// assert_eq!((&*result.to_string(), result.certainty()), ("1/2*sqrt(3)", Certainty::Guess));
/// assert_eq!(result.numbers()[0].minimal_polynomial.as_ref().unwrap().to_string(), "4*x^2 - 3");
/// assert_eq!(identify("0.8163265912", &IdentifyOptions::default())?.certainty(), Certainty::None);
///
/// let options = IdentifyOptions::default().with_constants("pi, log(2)");
/// assert_eq!(identify("0.877649146234951", &options)?.to_string(), "1/2*pi - log(2)");
/// # Ok::<(), exactify::Error>(())
/// ```
///
/// # Errors
/// If the text is malformed or past a limit, an option is out of range, a constant is unknown, or on a timeout or a
/// cancellation.
pub fn identify<'a>(source: impl Into<Source<'a>>, options: &IdentifyOptions) -> Result<Identified> {
    let (source, clock) = (source.into(), Budget::new(options.timeout, options.cancel.as_ref()));
    let real = |value: &Literal, error: Option<&Fraction>| Input {
        parts: [value.clone(), Literal::default()],
        error: error.cloned(),
        radical: None,
    };
    let (arrangement, numbers, notes) =
        match syntax::read_numbers(&source, options.variables.as_deref(), Decimals::AsTyped, &clock)? {
            Numbers::Expression(own) if let Some((value, error)) = own.lone_number() => {
                (Arrangement::Number, vec![real(&value, Some(&error))], Notes::default())
            }
            Numbers::Expression(own) => {
                let numbers = own.slots.iter().map(|slot| real(&slot.value, slot.error.as_ref())).collect();
                (Arrangement::Expression(own), numbers, Notes::default())
            }
            Numbers::Value(value, notes) => (Arrangement::of(&value), inputs(&value, &clock)?, notes),
        };
    identify_all(source.text.trim_ascii().into(), arrangement, numbers, notes, options, &clock)
}

/// Like [`identify`], for an `f64`, a complex number or any other [`Number`].
///
/// # Errors
/// If the number is not finite, an option is out of range, a constant is unknown, or on a timeout or a cancellation.
pub fn identify_number(number: impl Into<Number>, options: &IdentifyOptions) -> Result<Identified> {
    let (parts, clock) = (number.into().parts()?, Budget::new(options.timeout, options.cancel.as_ref()));
    let (text, input) = (complex_text(&parts, "I"), Input { parts, ..Input::default() });
    identify_all(text, Arrangement::Number, vec![input], Notes::default(), options, &clock)
}

/// Like [`identify`], for a list. Its numbers share their noise and, where they can, a field or a denominator.
///
/// ```
/// use exactify::{IdentifyOptions, identify_list};
///
/// let result = identify_list([0.25, -0.03867513, 3.1e-19], &IdentifyOptions::default())?;
/// assert_eq!(result.to_string(), "[1/4, 1/4 - 1/6*sqrt(3), 0]");
/// # Ok::<(), exactify::Error>(())
/// ```
///
/// # Errors
/// As for [`identify_number`].
pub fn identify_list(
    numbers: impl IntoIterator<Item = impl Into<Number>>,
    options: &IdentifyOptions,
) -> Result<Identified> {
    let input = |number: Number| Ok(Input { parts: number.parts()?, ..Input::default() });
    let numbers: Vec<Input> = numbers.into_iter().map(Into::into).map(input).collect::<Result<_>>()?;
    let texts = Vec::from_iter(numbers.iter().map(|own| complex_text(&own.parts, "I")));
    let (text, clock) =
        (format!("[{}]", texts.join(", ")), Budget::new(options.timeout, options.cancel.as_ref()));
    identify_all(text, Arrangement::Array(vec![numbers.len()]), numbers, Notes::default(), options, &clock)
}

/// A number as it was read.
#[derive(Default)]
struct Input {
    parts: [Literal; 2],
    /// The error that the text gives for it.
    error: Option<Fraction>,
    /// Its text and its value, if it is typed in radicals.
    radical: Option<(String, Constant)>,
}

fn inputs(value: &LoneValue, clock: &Budget) -> Result<Vec<Input>> {
    let exact = value.exact();
    let decimals = exact.to_decimals(clock)?;
    let elements = exact.is_algebraic().then(|| exact.to_elements(clock)).transpose()?;
    let input = |monomial| {
        let own = elements
            .as_ref()
            .and_then(|all| all.coefficient(monomial))
            .filter(|own| own.rational().is_none());
        let is_rounded = |part: &Poly<Literal>| {
            part.coefficient(monomial).is_some_and(|own| own.digits >= DISPLAYED_DIGITS)
        };
        let Some(own) = own.filter(|_| !exact.literals.parts.iter().any(is_rounded)) else {
            return Ok(Input { parts: decimals.number_at(monomial), ..Input::default() });
        };
        let text = exact.field.write_alone(&Poly::constant(Layout::new(0, 0), own.clone()), &[], clock)?;
        let radical = Some((text.in_radicals().to_string(), exact.field.constant(own, clock)?));
        Ok(Input { radical, ..Input::default() })
    };
    value.monomials().iter().map(input).collect()
}

fn identify_all(
    input: String,
    arrangement: Arrangement,
    numbers: Vec<Input>,
    mut notes: Notes,
    options: &IdentifyOptions,
    clock: &Budget,
) -> Result<Identified> {
    if options.degree.is_some_and(|degree| !(1..=limits::IDENTIFIED_DEGREE).contains(&degree)) {
        return Err(Error::input(format!("the degree must be from 1 to {}", limits::IDENTIFIED_DEGREE)));
    }
    let givens = cleaned(&numbers, &arrangement, checked_error(options.error.as_ref())?, &mut notes);
    let bits = givens.iter().map(bits_of).max().unwrap_or(0);
    let named = options.constants.as_deref().filter(|list| !list.trim().is_empty());
    let named = named.map(|list| Catalogue::named(list, bits, &mut notes, clock)).transpose()?;
    let search = Search { degree: options.degree, named, bits, precise: Default::default() };

    let known = |own: &Input| own.radical.clone().map(|(_, constant)| Finding { constant, chance: None });
    let (mut entries, places) = list::distinct(givens.into_iter().zip(numbers.iter().map(known)).collect());
    let mut list = ListSearch::new(&search, &entries, clock);
    list.run(&mut entries)?;
    if !matches!(arrangement, Arrangement::Expression(_)) {
        together::identify(&list, &mut entries, &places, &mut notes)?;
    }

    if entries.iter().any(|own| own.is_cut_short) {
        let note = "the search ended at the limit on work; fewer digits or a lower degree take less";
        notes.add(NoteKind::Incomplete, note);
    }
    let unit = unit_name(arrangement.variables());
    let typed = numbers.into_iter().zip(places).map(|(own, place)| {
        (
            own.radical.map_or_else(|| complex_text(&own.parts, unit), |(text, _)| text),
            own.parts,
            &entries[place],
        )
    });
    let typed = typed.collect();
    Identified::new(input, arrangement, typed, notes, options.explain, clock)
}

/// The precision that it takes to use all that is known of a number.
fn bits_of(Given { parts, error, .. }: &Given) -> u64 {
    let of_part = |part: &Literal| match error.filter(|error| !error.is_zero() && !part.is_zero()) {
        Some(error) => (part.log2() - error.log2()).max(0.0) as u64,
        None => Ball::bits_beyond(part.digits),
    };
    parts.iter().map(of_part).max().unwrap_or(0)
}

/// The numbers with their errors, and with zero in place of dust. The decimals of an expression may be factors, so
/// that the size of one says nothing of another.
fn cleaned(
    numbers: &[Input],
    arrangement: &Arrangement,
    stated: Option<Fraction>,
    notes: &mut Notes,
) -> Vec<Given> {
    let given = |own: &Input| {
        let error = own.error.as_ref().or(stated.as_ref()).map(Fraction::to_float);
        // A whole number before `±` is a measurement too.
        let parts = own.parts.clone().map(|part| match own.error {
            Some(_) if part.digits == 0 && !part.is_zero() => Literal::from_fraction(part.value(), 1),
            _ => part,
        });
        Given { parts, error, rounding: None }
    };
    let mut givens = Vec::from_iter(numbers.iter().map(given));
    let is_list = matches!(arrangement, Arrangement::Array(_));
    if is_list && stated.is_none() {
        let measured = measure_list(&Vec::from_iter(numbers.iter().map(|own| own.parts.clone())), None);
        // The standard error of rounding is 1/sqrt(3) of the most that it may be.
        let rounding = |error: f64| error.is_normal().then(|| WideFloat::from(error * 3f64.sqrt()));
        givens.iter_mut().zip(measured.errors).for_each(|(own, error)| own.rounding = rounding(error));
    }
    let values = givens.iter().flat_map(|own| &own.parts);
    let marks = match arrangement {
        Arrangement::Expression(_) => vec![false; 2 * givens.len()],
        Arrangement::Polynomial(..) => dust(
            &Vec::from_iter(values.map(|value| Summand { value, power: None, opposite: None })),
            Presumed::Exact,
        ),
        _ => dust_in_list(values),
    };
    let mut dropped = Vec::new();
    for (Given { parts, error, .. }, marks) in givens.iter_mut().zip(marks.chunks(2)) {
        for (part, &is_dust) in
            parts.iter_mut().zip(marks).filter(|(part, _)| part.digits > 0 && !part.is_zero())
        {
            if error.map_or(is_dust, |error| !part.value().to_float().exceeds(error)) {
                dropped.push(std::mem::take(part));
            }
        }
    }
    if let Some(first) = dropped.first() {
        let more = if dropped.len() > 1 { format!(" and {} more", dropped.len() - 1) } else { String::new() };
        let text = abridged(&first.to_string(), 30);
        notes.add(NoteKind::Guessed, format!("took {text}{more} for zero, spoiled by rounding noise"));
    }
    givens
}
