//! What a decimal probably is: a fraction, an algebraic number, or a rational multiple of π.

mod glance;
mod outcome;
mod search;

pub(crate) use outcome::Arrangement;
pub use outcome::{Identified, IdentifiedNumber};
pub(crate) use search::{Family, Try};

pub(super) use glance::square_root_text;
use search::{Measured, THRESHOLD, WORK};

use super::options::IdentifyOptions;
use crate::algebraic::{Constant, ConstantWriter};
use crate::budget::{Budget, Stopped};
use crate::error::{Error, Result, abridged};
use crate::limits;
use crate::note::{NoteKind, Notes};
use crate::number::continued::guess;
use crate::number::{Int, Literal, Number};
use crate::numeric::closeness;
use crate::poly::{Layout, complex_text, unit_name};
use crate::syntax::{self, Decimals, LoneValue, Source};

/// A float prints sixteenths in full, so `0.0625` was not rounded.
const TYPED_DENOMINATOR: i32 = 16;
/// Beside a decimal this many times as long, a short one has lost its zeros.
const TRIMMED_RATIO: u32 = 3;

/// Recognizes a real or complex decimal, or each one in a list, a matrix or a polynomial. Nothing proves
/// that the answer was meant, but random digits get one less than once in 1,000.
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
            match monomials.is_constant() {
                true => (Arrangement::Number, vec![number(&monomials.layout.one())]),
                false => (
                    Arrangement::Polynomial(exact.variables, monomials.clone()),
                    monomials.monomials().map(number).collect(),
                ),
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
    let (mut writer, mut results, mut constants) =
        (ConstantWriter::new(variables, clock), Vec::new(), Vec::new());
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
    let dust = closeness::dust(numbers.iter().flatten()).unwrap_or_default();
    for (part, _) in
        numbers.iter_mut().flatten().zip(dust).filter(|(part, is_dust)| *is_dust && !part.is_zero())
    {
        notes.add(
            NoteKind::Guessed,
            format!(
                "took {} for rounding noise in place of zero",
                abridged(&std::mem::take(part).to_string(), 30)
            ),
        );
    }
}

/// A number, with the logarithm of its chance unless it is taken as typed.
type Found = Option<(Constant, Option<f64>)>;

struct NumberSearch<'a> {
    options: &'a IdentifyOptions,
    /// The digits of the longest decimal in the input.
    longest: u32,
    tries: Vec<Try>,
    budget: &'a Budget<'a>,
}

impl NumberSearch<'_> {
    /// Part by part, which takes fewer digits if both parts are simple, and otherwise as a whole.
    fn number(&mut self, parts @ [real, imaginary]: &[Literal; 2]) -> std::result::Result<Found, Stopped> {
        if imaginary.is_zero() {
            return self.real(real);
        }
        if let Some((a, first)) = self.real(real)?
            && let Some((b, second)) = self.real(imaginary)?
        {
            let constant = Constant::complex(a, b, self.budget)?;
            if constant.minimal_polynomial().is_none_or(|minimal| minimal.degree() <= self.highest().into()) {
                return Ok(Some((constant, first.into_iter().chain(second).reduce(|a, b| a + b))));
            }
        }
        self.tries.clear();
        let known = parts.each_ref().map(|part| {
            if self.is_typed(part) { Literal::from_fraction(part.value(), 0) } else { part.clone() }
        });
        if known.iter().all(|part| part.digits == 0) { Ok(None) } else { self.search(&known) }
    }

    fn real(&mut self, value: &Literal) -> std::result::Result<Found, Stopped> {
        let as_typed = || self.is_typed(value).then(|| (Constant::rational(&value.value()), None));
        match as_typed() {
            Some(typed) if value.digits < guess::FEWEST_DIGITS || value.is_zero() => Ok(Some(typed)),
            typed => Ok(self.search(&[value.clone(), Literal::default()])?.or(typed)),
        }
    }

    fn is_typed(&self, value: &Literal) -> bool {
        value.digits < guess::FEWEST_DIGITS
            || value.digits * TRIMMED_RATIO <= self.longest
            || value.exponent <= 0
                && value.times(&Int::from(TYPED_DENOMINATOR).into()).integer().is_some()
                && value.value().to_float().magnitude() < 1.0 / THRESHOLD
    }

    fn highest(&self) -> u32 {
        self.options.degree.unwrap_or(limits::IDENTIFIED_DEGREE)
    }

    fn search(&mut self, parts: &[Literal; 2]) -> std::result::Result<Found, Stopped> {
        let mut measured = Measured::new(parts);
        let found = measured.identify(self.highest(), self.options.degree.is_none(), self.budget);
        self.tries.append(&mut measured.tries);
        Ok(found?.map(|(constant, chance)| (constant, Some(chance))))
    }
}
