//! The numbers of a text, rounded in place: the answer has the shape of the input.

use super::outcome::Fractions;
use super::rationalizer::Rationalizer;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::note::Notes;
use crate::number::{Fraction, Literal};
use crate::poly::{Element, FieldPoly, Polynomial};
use crate::solve::certainty::Certainty;
use crate::solve::options::RationalizeOptions;
use crate::syntax::{self, Decimals, LoneValue, Numbers, Source, Template};

impl Rationalizer {
    pub(super) fn apply_to_text(
        &mut self,
        source: &Source,
        options: &RationalizeOptions,
    ) -> Result<(Fractions, Notes)> {
        let clock = Budget::new(options.timeout, options.cancel.as_ref());
        let read = |decimals| syntax::read_numbers(source, options.variables.as_deref(), decimals, &clock);
        // A guess goes by the digits of each decimal, so it is made before anything is multiplied out.
        let (value, mut notes) =
            match read(if self.is_guessing() { Decimals::GuessedFrom(1) } else { Decimals::AsTyped })? {
                Numbers::Expression(template) => return self.apply_to_template(template, &clock),
                Numbers::Value(value, notes) => (value, notes),
            };
        let mut fractions = self.apply_to_value(&value, &mut notes, &clock)?;
        if matches!(*value, LoneValue::Array(..)) && self.may_join(value.monomials().len()) {
            if !self.is_guessing() {
                self.join_entries(&value, &mut fractions, &mut notes, &clock)?;
            } else if let Numbers::Value(typed, _) = read(Decimals::AsTyped)? {
                // The first reading has replaced the decimals by guesses, and their digits are needed again.
                self.join_entries(&typed, &mut fractions, &mut notes, &clock)?;
            }
        }
        if self.jointly.is_none() {
            self.expect_no_ratio()?;
        }
        Ok((fractions, notes))
    }

    /// Rounds the entries of an array together. `fractions` has what was found for them one by one.
    fn join_entries(
        &mut self,
        typed: &LoneValue,
        fractions: &mut Fractions,
        notes: &mut Notes,
        clock: &Budget,
    ) -> Result<()> {
        let decimals = typed.exact().to_decimals(clock)?;
        let numbers = Vec::from_iter(typed.monomials().iter().map(|monomial| decimals.number_at(monomial)));
        // Real radicals may have whole ratios too.
        if self.is_ratio && decimals.is_rational() {
            *fractions = Fractions::Array(typed.shape().into(), vec![Fraction::ZERO; numbers.len()]);
        }
        match fractions {
            Fractions::Array(_, entries) => {
                let reals = Vec::from_iter(numbers.into_iter().map(|[real, _]| real));
                self.apply_jointly(&reals, entries, notes, clock)
            }
            Fractions::ComplexArray(_, entries) if !self.is_ratio => {
                self.apply_jointly(numbers.as_flattened(), entries.as_flattened_mut(), notes, clock)
            }
            _ => Ok(()),
        }
    }

    /// For any other expression, in which each decimal may have an error of its own.
    fn apply_to_template(&mut self, template: Template, clock: &Budget) -> Result<(Fractions, Notes)> {
        if let Some((number, error)) = template.lone_number() {
            self.error = Some(error);
            return self.apply_alone(&number);
        }
        self.expect_no_ratio()?;
        let (usual, mut numbers) = (self.error.take(), Vec::new());
        for slot in &template.slots {
            clock.poll()?;
            self.error = slot.error.clone().or(usual.clone());
            numbers.push(self.apply(&slot.value));
        }
        Ok((Fractions::Expression(template.into(), numbers), Notes::default()))
    }

    /// For a number, an array or a polynomial. Any guesses were made as it was `read`.
    fn apply_to_value(&mut self, read: &LoneValue, notes: &mut Notes, clock: &Budget) -> Result<Fractions> {
        let is_guessing = self.is_guessing();
        let guesses = &read.exact().guesses;
        for (number, fraction) in &guesses.fractions {
            self.record(number, fraction, Certainty::Guess);
        }
        guesses.note_noise(notes);
        if !guesses.is_empty() {
            self.certainty = Certainty::Guess;
        }
        if is_guessing && read.exact().is_algebraic() {
            return with_radicals(read, clock);
        }
        let mut apply = |number: &Literal| -> Result<Fraction> {
            clock.poll()?;
            Ok(if is_guessing { number.value().reduced() } else { self.apply(number).0 })
        };
        let decimals = read.exact().to_decimals(clock)?;
        let numbers = || read.monomials().into_iter().map(|monomial| decimals.number_at(&monomial));
        Ok(match read {
            LoneValue::Array(shape, _) if decimals.is_rational() => Fractions::Array(
                shape.clone(),
                numbers().map(|parts| apply(&parts[0])).collect::<Result<_>>()?,
            ),
            LoneValue::Array(shape, _) => {
                let both = |[real, imaginary]: [Literal; 2]| Ok([apply(&real)?, apply(&imaginary)?]);
                Fractions::ComplexArray(shape.clone(), numbers().map(both).collect::<Result<_>>()?)
            }
            LoneValue::Polynomial(_) if decimals.degree() == 0 && decimals.is_rational() => {
                Fractions::Number(decimals.coefficients().next().map_or(Ok(Fraction::ZERO), apply)?)
            }
            LoneValue::Polynomial(exact) => {
                let parts = decimals.parts.iter().map(|part| {
                    let mut rounded = part.try_map(&mut apply)?;
                    rounded.terms.retain(|(_, own)| !own.is_zero());
                    Ok(rounded)
                });
                let poly = FieldPoly::new(&decimals.basis, parts.collect::<Result<_>>()?);
                Fractions::Polynomial(exact.variables[..].into(), poly.into())
            }
        })
    }
}

/// The exact value of what was `read`, whose decimals are fractions by now.
fn with_radicals(read: &LoneValue, budget: &Budget) -> Result<Fractions> {
    let (exact, elements) = (read.exact(), read.exact().to_elements(budget)?);
    let in_radicals = |written: Polynomial| {
        let radicals = written.in_radicals();
        let is_generator = |name: &String| !name.contains(['(', 'I']);
        if radicals.numbers().iter().any(is_generator) {
            let error = Error::input("these radicals cannot be written without a generator");
            return Err(error.help("`identify` names one"));
        }
        Ok(radicals.clone())
    };
    let LoneValue::Array(shape, _) = read else {
        let poly = in_radicals(exact.field.write_alone(&elements, &exact.variables, budget)?)?;
        return Ok(Fractions::Algebraic(Vec::new(), vec![poly]));
    };
    let entry = |monomial| {
        in_radicals(
            exact.field.write_number(elements.coefficient(monomial).unwrap_or(&Element::ZERO), budget)?,
        )
    };
    Ok(Fractions::Algebraic(shape.clone(), read.monomials().iter().map(entry).collect::<Result<_>>()?))
}
