//! Recognizing the coefficients of a fitted factor in a number field.
//!
//! Each coefficient must be evidence by itself, since the others may be tied to it or algebraic when it is not.
//! So the chance of a factor is that of its weakest coefficient, divided by the share of the field that was tried.
//!
//! `coordinates` reads one number in a basis: that of a known field, of a `usual` one, or of the field that the
//! minimal polynomials of the coefficients generate.

mod coordinates;
mod usual;

use std::rc::Rc;

use coordinates::{BITS, Coordinates, Measurement, RealBasis};
use num_complex::Complex64;

use super::groups::{GroupClaim, MeasuredPieces, groups_by_size};
use crate::algebraic::{NumberField, Over};
use crate::budget::{Budget, Stopped};
use crate::error::Result;
use crate::number::{Ball, ComplexFraction, Expression, Int};
use crate::poly::{FieldPoly, Poly};
use crate::priors::{FIELD_SHARE, OUTLIER};
use crate::solve::inexact::candidate::{Claim, Recognized};
use crate::solve::inexact::noise::{Noise, price_at};
use crate::solve::inexact::reading::Question;
use crate::solve::inexact::score::is_significant;

/// Word multiplications for the factors of one fit: about half a second.
const WORK: u64 = 500_000_000;
/// All subsets of five pieces, or the pairs of eight. Larger sets have taller coefficients, and fewer digits.
const GROUPS: usize = 40;
/// A field must show in one of this many coefficients, the best known first.
const LEADS: usize = 3;

/// An exact value for each number of a factor, and the chance of the weakest.
type FieldReading = (Vec<Coordinates>, f64);

pub(super) struct Recognizer<'a> {
    question: &'a Question<'a>,
    noises: &'a [Rc<Noise>],
    budget: Budget<'a>,
}

impl<'a> Recognizer<'a> {
    /// `None` if only fractions are wanted.
    pub(super) fn new(question: &'a Question, noises: &'a [Rc<Noise>], budget: &Budget<'a>) -> Option<Self> {
        let is_wanted = question.options.over.extends(&question.field);
        is_wanted.then(|| Self { question, noises, budget: budget.with_work(WORK) })
    }

    /// The significant claims on groups of the free pieces, of the least size that has any.
    /// `tries` is the logarithm of the number of fits that this one was chosen from.
    pub(super) fn claims(
        &self,
        fit: &MeasuredPieces,
        earlier: &[Claim],
        tries: f64,
    ) -> std::result::Result<Vec<GroupClaim>, Stopped> {
        let (mut found, mut tried) = (Vec::new(), 0);
        for groups in groups_by_size(fit.pieces) {
            if !found.is_empty() || tried > 0 && tried + groups.len() > GROUPS {
                continue;
            }
            tried += groups.len();
            for group in groups {
                // A limit only loses a claim.
                let claim = self.claim(fit, &group, earlier, tries + (tried as f64).ln());
                self.budget.poll()?;
                found.extend(claim.ok().flatten().map(|claim| (group, claim)));
            }
        }
        Ok(found)
    }

    fn claim(
        &self,
        fit: &MeasuredPieces,
        group: &[usize],
        earlier: &[Claim],
        tries: f64,
    ) -> Result<Option<Claim>> {
        let (support, numbers) = self.measured(fit, group)?;
        let judge =
            Judge { numbers: &numbers, tries, noises: self.noises, level: fit.level(), budget: &self.budget };
        let Some((readings, chance)) = self.best_field(&judge, earlier)? else { return Ok(None) };

        let mut values = vec![vec![Expression::from(Int::ONE)]];
        values.resize(support.len(), Vec::new());
        for (number, reading) in numbers.iter().zip(&readings).filter(|(_, reading)| !reading.is_zero) {
            let value = reading.value.clone();
            values[number.term].push(if number.is_imaginary {
                value.times(Expression::unit())
            } else {
                value
            });
        }
        let values: Vec<Expression> = values.into_iter().map(Expression::Sum).collect();
        let (field, values) = self.question.field.adjoining(&values, &self.budget)?;
        let monic = Poly::collect(support.layout, support.monomials().cloned().zip(values).collect());
        let whole = FieldPoly::of_elements(&monic, field.basis()).0;
        let is_outside =
            self.question.options.over == Over::Rationals && field.degree() > self.question.field.degree();
        if is_outside || field.is_plain(&whole) {
            return Ok(None);
        }
        let misses = || {
            numbers
                .iter()
                .zip(&readings)
                .map(|(number, reading)| OUTLIER * fit.level() * (reading.miss / number.window).magnitude())
        };
        let digits = |number: &Measurement| (number.size() / number.window).log10();
        Ok(Some(Claim {
            poly: field.rounded(&whole, BITS, &self.budget)?.0,
            independent: chance,
            chance,
            level: fit.level().max(misses().fold(0.0, f64::max) / OUTLIER),
            squares: misses().map(|miss| miss * miss).sum(),
            digits: numbers.iter().map(digits).sum::<f64>() / numbers.len() as f64,
            algebraic: Some(
                Recognized { field, monic, length: readings.iter().map(|own| own.length).sum() }.into(),
            ),
        }))
    }

    /// The monomials of the product of `group`, and the parts of the lower coefficients of its monic multiple,
    /// the least known first.
    fn measured(&self, fit: &MeasuredPieces, group: &[usize]) -> Result<(Poly<()>, Vec<Measurement>)> {
        let (poly, errors) = (fit.estimate)(group, &self.budget)?.ok_or(Stopped::Limit)?;
        let (parts, lead) = (errors.len() / poly.len(), &poly.terms[0].1);
        let error = |term: usize, source: usize| {
            Complex64::new(
                errors[parts * term][source],
                if parts > 1 { errors[parts * term + 1][source] } else { 0.0 },
            )
        };
        let mut numbers = Vec::new();
        for (term, value) in poly.coefficients().enumerate().skip(1).filter(|_| lead.magnitude() > 0.0) {
            let ratio = value.to_complex() / lead.to_complex();
            let squares = (0..errors[0].len())
                .map(|source| (error(term, source) - ratio * error(0, source)).norm_sqr());
            let window = OUTLIER * fit.level() * squares.sum::<f64>().sqrt() / lead.magnitude();
            let exact = ComplexFraction(value.to_fractions()).over(&ComplexFraction(lead.to_fractions()));
            if !window.is_normal() {
                return Err(Stopped::Limit.into());
            }
            numbers.extend(exact.0.iter().take(parts).zip([false, true]).map(|(part, is_imaginary)| {
                Measurement {
                    term,
                    is_imaginary,
                    value: Ball::of_fraction(part, BITS),
                    window: window.into(),
                }
            }));
        }
        numbers.sort_by(|a, b| (b.window / b.size()).compare_moduli(a.window / a.size()));
        Ok((poly.map(|_| ()), numbers))
    }

    /// The reading of each number in the field that leaves the least chance, and that chance, if it is significant.
    fn best_field(&self, judge: &Judge, earlier: &[Claim]) -> Result<Option<FieldReading>> {
        let mut known: Vec<&NumberField> =
            earlier.iter().flat_map(|claim| &claim.algebraic).map(|own| &own.field).collect();
        known.extend(Some(&self.question.field).filter(|field| field.degree() > 1));
        known.dedup_by_key(|field| field.basis().minimal());
        let mut found = Vec::new();
        for field in &known {
            let bases = RealBasis::of_parts(field, &self.budget)?;
            found.push(judge.in_bases([&bases[0], &bases[1]], FIELD_SHARE / known.len() as f64)?);
        }
        if self.question.options.over != Over::Rationals {
            for basis in usual::bases() {
                found.push(judge.in_bases([basis; 2], FIELD_SHARE / usual::bases().len() as f64)?);
            }
            found.push(judge.in_own_field(FIELD_SHARE)?);
        }
        Ok(found.into_iter().flatten().min_by(|a, b| a.1.total_cmp(&b.1)))
    }
}

/// Reads the `numbers` of one factor in one field after another.
struct Judge<'a> {
    numbers: &'a [Measurement],
    tries: f64,
    noises: &'a [Rc<Noise>],
    /// The level of the fit, which is paid for already.
    level: f64,
    budget: &'a Budget<'a>,
}

impl Judge<'_> {
    /// The chance of `reading` in a field with this `share`, if it is significant.
    fn chance(&self, number: &Measurement, reading: &Coordinates, share: f64) -> Option<f64> {
        let needed = (reading.miss / number.window).magnitude().max(1.0) * self.level;
        let price = price_at(self.noises, needed, 0) - price_at(self.noises, self.level, 0);
        Some(reading.chance + price + self.tries - share.ln()).filter(|&chance| is_significant(chance))
    }

    /// With one basis for the real parts, and one for the imaginary parts.
    fn in_bases(&self, bases: [&RealBasis; 2], share: f64) -> Result<Option<FieldReading>> {
        let (mut readings, mut weakest) = (Vec::new(), f64::MIN);
        for number in self.numbers {
            let reading = bases[usize::from(number.is_imaginary)].read(number, self.budget)?;
            let Some(chance) = reading.as_ref().and_then(|own| self.chance(number, own, share)) else {
                return Ok(None);
            };
            weakest = weakest.max(chance);
            readings.extend(reading);
        }
        Ok(Some((readings, weakest)).filter(|(readings, _)| !readings.is_empty()))
    }

    /// In the field that the numbers themselves show: each that is not in it yet adds its own minimal polynomial.
    /// One that shows neither waits for the others.
    fn in_own_field(&self, share: f64) -> Result<Option<FieldReading>> {
        let (mut field, mut waiting) = (NumberField::default(), Vec::new());
        let ([mut basis, _], mut found) = (RealBasis::of_parts(&field, self.budget)?, Vec::new());
        let judged = |number, reading: Option<Coordinates>| {
            reading.and_then(|own| Some((self.chance(number, &own, share / 2.0)?, own)))
        };
        for (index, number) in self.numbers.iter().enumerate().rev() {
            if let Some(inside) = judged(number, basis.read(number, self.budget)?) {
                found.push((index, inside));
            } else if let Some(alone) = judged(number, number.read_alone(self.budget)?) {
                field = field.adjoining(std::slice::from_ref(&alone.1.value), self.budget)?.0;
                [basis, _] = RealBasis::of_parts(&field, self.budget)?;
                found.push((index, alone));
            } else if waiting.len() + 1 < LEADS {
                waiting.push((index, number));
            } else {
                return Ok(None);
            }
        }
        for (index, number) in waiting {
            let Some(inside) = judged(number, basis.read(number, self.budget)?) else { return Ok(None) };
            found.push((index, inside));
        }
        found.sort_by_key(|own| own.0);
        let weakest = found.iter().map(|(_, own)| own.0).reduce(f64::max);
        Ok(weakest.map(|weakest| (found.into_iter().map(|(_, own)| own.1).collect(), weakest)))
    }
}
