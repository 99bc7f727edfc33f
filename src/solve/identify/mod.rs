//! What a decimal probably is: a fraction, an algebraic number, or a formula in the constants of analysis.
//!
//! | Step | File |
//! |---|---|
//! | Drop the dust, and give each number its errors | `input`, `measured` |
//! | Take the numbers in turn, and each part of a complex one | `list`, `parts` |
//! | Try each form, the simplest first | `search`; `roots`, and `forms` on a `catalogue` |
//! | Keep the match that is least likely by chance, at its share of the threshold | `matches`, `shares` |
//! | Try together those that are left | `together` |
//! | Write the answers, or else the candidates | `outcome` |

mod catalogue;
mod forms;
mod input;
mod list;
mod matches;
mod measured;
mod outcome;
mod parts;
mod roots;
mod search;
mod shares;
mod together;

pub(crate) use matches::{Family, Try};
pub(super) use measured::{Measured, log_of_expected_relations};
pub(crate) use outcome::Arrangement;
pub use outcome::{Candidate, Identified, IdentifiedNumber};
pub(super) use roots::square_root_text;

use catalogue::Catalogue;
use input::{InputNumber, bits_of, cleaned};
use list::ListSearch;
use parts::Finding;
use search::Search;

use super::options::{IdentifyOptions, checked_error};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::limits;
use crate::note::{NoteKind, Notes};
use crate::number::Number;
use crate::poly::{complex_text, unit_name};
use crate::syntax::{self, Decimals, Numbers, Source};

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
    let (arrangement, numbers, notes) =
        match syntax::read_numbers(&source, options.variables.as_deref(), Decimals::AsTyped, &clock)? {
            Numbers::Expression(own) if let Some((value, error)) = own.lone_number() => {
                (Arrangement::Number, vec![InputNumber::real(&value, Some(&error))], Notes::default())
            }
            Numbers::Expression(own) => {
                let numbers = own
                    .slots
                    .iter()
                    .map(|slot| InputNumber::real(&slot.value, slot.error.as_ref()))
                    .collect();
                (Arrangement::Expression(own), numbers, Notes::default())
            }
            Numbers::Value(value, notes) => {
                (Arrangement::of(&value), InputNumber::all_of(&value, &clock)?, notes)
            }
        };
    identify_all(source.text.trim_ascii().into(), arrangement, numbers, notes, options, &clock)
}

/// Like [`identify`], for an `f64`, a complex number or any other [`Number`].
///
/// # Errors
/// If the number is not finite, an option is out of range, a constant is unknown, or on a timeout or a cancellation.
pub fn identify_number(number: impl Into<Number>, options: &IdentifyOptions) -> Result<Identified> {
    let (parts, clock) = (number.into().parts()?, Budget::new(options.timeout, options.cancel.as_ref()));
    let (text, input) = (complex_text(&parts, "I"), InputNumber::new(parts));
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
    let numbers: Vec<InputNumber> = numbers
        .into_iter()
        .map(|number| number.into().parts().map(InputNumber::new))
        .collect::<Result<_>>()?;
    let texts = Vec::from_iter(numbers.iter().map(|own| complex_text(&own.parts, "I")));
    let (text, clock) =
        (format!("[{}]", texts.join(", ")), Budget::new(options.timeout, options.cancel.as_ref()));
    identify_all(text, Arrangement::Array(vec![numbers.len()]), numbers, Notes::default(), options, &clock)
}

fn identify_all(
    input: String,
    arrangement: Arrangement,
    numbers: Vec<InputNumber>,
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

    let known =
        |own: &InputNumber| own.radical.clone().map(|(_, constant)| Finding { constant, chance: None });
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
    let typed = numbers.into_iter().zip(places).map(|(number, place)| {
        let text = number.radical.map_or_else(|| complex_text(&number.parts, unit), |(text, _)| text);
        (text, number.parts, &entries[place])
    });
    Identified::new(input, arrangement, typed.collect(), notes, options.explain, clock)
}
