//! Fractions from approximate numbers, with no exact polynomial to check them against.
//!
//! | Step | File |
//! |---|---|
//! | Read a number, a list, a polynomial or an expression, and keep its shape | `shapes` |
//! | Round each number: under a bound, within an error, or else by a guess from its digits | `rationalizer` |
//! | Round the entries of a list together, to one denominator or to whole ratios | `lists` |
//!
//! The continued fractions are in `number::continued`.

mod lists;
mod outcome;
mod rationalizer;
mod shapes;

pub use outcome::Rationalized;
pub(crate) use outcome::{Fractions, Jointly, NumberExplanation};

use outcome::Original;
use rationalizer::Rationalizer;

use super::certainty::Certainty;
use super::options::{RationalizeOptions, Strategy};
use crate::budget::Budget;
use crate::error::Result;
use crate::note::Notes;
use crate::number::continued::words;
use crate::number::{Literal, Number};
use crate::syntax::{self, Source};

/// Turns a number, a list, a matrix, the coefficients of a polynomial or the decimals of any other expression into
/// fractions.
///
/// ```
/// use exactify::{Certainty, RationalizeOptions, rationalize};
///
/// // The paper's Example 1.
/// let mut options = RationalizeOptions::default();
/// options.max_denominator = Some(170.into());
/// let result = rationalize(".8106421859", &options)?;
/// assert_eq!(result.number().unwrap().to_string(), "137/169");
/// assert_eq!(result.certainty(), Certainty::Unique);
/// # Ok::<(), exactify::Error>(())
/// ```
///
/// # Errors
/// If the text is malformed or past a limit, an option is out of range, or on a timeout or a cancellation.
pub fn rationalize<'a>(source: impl Into<Source<'a>>, options: &RationalizeOptions) -> Result<Rationalized> {
    let source = source.into();
    let input = source.text.trim_ascii();
    Budget::new(None, options.cancel.as_ref()).poll()?;
    // The common case, a short decimal under a small bound, needs only machine words.
    if let RationalizeOptions {
        max_denominator: Some(bound),
        error: None,
        strategy: Strategy::Auto,
        ratio: false,
        explain: false,
        ..
    } = options
        && let Ok(bound @ 1..) = u32::try_from(bound)
        && let Some((nearest, is_unique)) = words::nearest_to_decimal(input.as_bytes(), bound)
    {
        let certainty = if is_unique { Certainty::Unique } else { Certainty::Nearest };
        return Ok(Rationalized {
            input: Original::Text(input.into()),
            value: Fractions::Number(nearest),
            certainty,
            jointly: None,
            notes: Notes::default(),
            explanation: None,
        });
    }
    let mut rationalizer = Rationalizer::new(options)?;
    let (value, notes) = match syntax::read_number(input) {
        Some(number) => rationalizer.apply_alone(&number)?,
        None => rationalizer.apply_to_text(&source, options)?,
    };
    Ok(rationalizer.finish(Original::Text(input.into()), value, notes))
}

/// Like [`rationalize`], for an `f64`, a [`BigRational`](crate::BigRational) or any other real [`Number`].
///
/// ```
/// use exactify::{RationalizeOptions, rationalize_number};
///
/// let result = rationalize_number(std::f64::consts::PI, &RationalizeOptions::default().with_max_denominator(200))?;
/// assert_eq!(result.number().unwrap().to_string(), "355/113");
/// # Ok::<(), exactify::Error>(())
/// ```
///
/// # Errors
/// If the number is complex or not finite, an option is out of range, or the token is already cancelled.
/// One number is never interrupted, so the timeout has no effect.
pub fn rationalize_number(number: impl Into<Number>, options: &RationalizeOptions) -> Result<Rationalized> {
    Budget::new(None, options.cancel.as_ref()).poll()?;
    let (number, mut rationalizer) = (number.into().real()?, Rationalizer::new(options)?);
    let (value, notes) = rationalizer.apply_alone(&number)?;
    Ok(rationalizer.finish(Original::Number(number), value, notes))
}

/// Like [`rationalize`], for a list of real numbers.
///
/// ```
/// use exactify::{Format, RationalizeOptions, Report, rationalize_list};
///
/// let options = RationalizeOptions::default().with_ratio(true);
/// let result = rationalize_list([0.21821789, 0.43643578, -0.87287156], &options)?;
/// assert_eq!(result.report(Format::Text.into()), "[1, 2, -4]\n");
/// # Ok::<(), exactify::Error>(())
/// ```
///
/// # Errors
/// If a number is complex or not finite, an option is out of range, or on a timeout or a cancellation.
pub fn rationalize_list(
    numbers: impl IntoIterator<Item = impl Into<Number>>,
    options: &RationalizeOptions,
) -> Result<Rationalized> {
    let numbers: Vec<Literal> = numbers.into_iter().map(|own| own.into().real()).collect::<Result<_>>()?;
    let (mut rationalizer, mut notes) = (Rationalizer::new(options)?, Notes::default());
    let clock = Budget::new(options.timeout, options.cancel.as_ref());
    let alone = numbers.iter().map(|number| clock.poll().map(|()| rationalizer.apply(number).0));
    let mut fractions = alone.collect::<std::result::Result<Vec<_>, _>>()?;
    rationalizer.apply_jointly(&numbers, &mut fractions, &mut notes, &clock)?;
    let text = format!("[{}]", Vec::from_iter(numbers.iter().map(Literal::to_string)).join(", "));
    Ok(rationalizer.finish(Original::Text(text), Fractions::Array(vec![numbers.len()], fractions), notes))
}
