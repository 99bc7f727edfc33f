//! The numbers as they were read, and as they are searched for: with their errors, and with zero in place of dust.

use super::outcome::Arrangement;
use super::parts::Given;
use crate::algebraic::Constant;
use crate::budget::Budget;
use crate::error::{Result, abridged};
use crate::note::{NoteKind, Notes};
use crate::number::{Ball, Fraction, Literal, WideFloat};
use crate::poly::Poly;
use crate::priors::DISPLAYED_DIGITS;
use crate::problem::dust::{Presumed, Summand, dust, dust_in_list};
use crate::problem::uncertainty::measure_list;
use crate::syntax::LoneValue;

/// A number as it was read.
#[derive(Default)]
pub(super) struct InputNumber {
    pub(super) parts: [Literal; 2],
    /// The error that the text gives for it.
    error: Option<Fraction>,
    /// Its text and its value, if it is typed in radicals.
    pub(super) radical: Option<(String, Constant)>,
}

impl InputNumber {
    pub(super) fn new(parts: [Literal; 2]) -> Self {
        Self { parts, ..Self::default() }
    }

    pub(super) fn real(value: &Literal, error: Option<&Fraction>) -> Self {
        Self { error: error.cloned(), ..Self::new([value.clone(), Literal::default()]) }
    }

    /// The entries or the coefficients of `value`. Radicals are exact, unless a rounded decimal is mixed in.
    pub(super) fn all_of(value: &LoneValue, clock: &Budget) -> Result<Vec<Self>> {
        let exact = value.exact();
        let decimals = exact.to_decimals(clock)?;
        let elements = exact.is_algebraic().then(|| exact.to_elements(clock)).transpose()?;
        let number = |monomial| {
            let is_rounded = |part: &Poly<Literal>| {
                part.coefficient(monomial).is_some_and(|literal| literal.digits >= DISPLAYED_DIGITS)
            };
            match elements.as_ref().and_then(|all| all.coefficient(monomial)) {
                Some(element)
                    if element.rational().is_none() && !exact.literals.parts.iter().any(is_rounded) =>
                {
                    let text = exact.field.write_number(element, clock)?.in_radicals().to_string();
                    Ok(Self {
                        radical: Some((text, exact.field.constant(element, clock)?)),
                        ..Self::default()
                    })
                }
                _ => Ok(Self::new(decimals.number_at(monomial))),
            }
        };
        value.monomials().iter().map(number).collect()
    }
}

/// The precision that it takes to use all that is known of a number.
pub(super) fn bits_of(Given { parts, error, .. }: &Given) -> u64 {
    let of_part = |part: &Literal| match error.filter(|error| !error.is_zero() && !part.is_zero()) {
        Some(error) => (part.log2() - error.log2()).max(0.0) as u64,
        None => Ball::bits_beyond(part.digits),
    };
    parts.iter().map(of_part).max().unwrap_or(0)
}

/// The numbers with their errors, and with zero in place of dust. `stated` is the error that the options give.
pub(super) fn cleaned(
    numbers: &[InputNumber],
    arrangement: &Arrangement,
    stated: Option<Fraction>,
    notes: &mut Notes,
) -> Vec<Given> {
    let given = |own: &InputNumber| {
        let error = own.error.as_ref().or(stated.as_ref()).map(Fraction::to_float);
        // A whole number before `±` is a measurement too.
        let parts = own.parts.clone().map(|part| match own.error {
            Some(_) if part.digits == 0 && !part.is_zero() => Literal::from_fraction(part.value(), 1),
            _ => part,
        });
        Given { parts, error, rounding: None }
    };
    let mut givens = Vec::from_iter(numbers.iter().map(given));
    if matches!(arrangement, Arrangement::Array(_)) && stated.is_none() {
        let measured = measure_list(&Vec::from_iter(numbers.iter().map(|own| own.parts.clone())), None);
        // The standard error of rounding is 1/sqrt(3) of the most that it may be.
        let rounding = |error: f64| error.is_normal().then(|| WideFloat::from(error * 3f64.sqrt()));
        givens.iter_mut().zip(measured.errors).for_each(|(own, error)| own.rounding = rounding(error));
    }
    drop_dust(&mut givens, arrangement, notes);
    givens
}

/// Sets to zero each part that is within its stated error, or without one, that is tiny beside the others.
fn drop_dust(givens: &mut [Given], arrangement: &Arrangement, notes: &mut Notes) {
    let values = givens.iter().flat_map(|own| &own.parts);
    let marks = match arrangement {
        // These decimals may be factors, so the size of one says nothing of another.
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
}
