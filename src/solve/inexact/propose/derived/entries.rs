//! The entries of a matrix as fractions, and the exact factors of its polynomial then.
//!
//! Entries may share a denominator all together, along a row or along a column, or have none in common.
//! Each must be rounded in one of these ways, with evidence of its own.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::budget::Budget;
use crate::error::Result;
use crate::number::{ComplexFraction, Fraction, Literal};
use crate::poly::{FieldPoly, Layout, Poly, complex_text, unit_name};
use crate::priors::{DUST_CHANCE, OUTLIER, THRESHOLD};
use crate::problem::Matrix;
use crate::problem::uncertainty::UncertainList;
use crate::solve::factors::Method;
use crate::solve::inexact::candidate::{Candidate, Claim};
use crate::solve::inexact::noise::{Misfit, Noise};
use crate::solve::inexact::propose::rounding::{Earlier, Estimate};
use crate::solve::inexact::reading::CoreReading;
use crate::solve::inexact::score::{is_significant, weakest_rounding};

/// Denominators that have served cost less, until there are so many that they would cost as much as any.
const REMEMBERED: usize = 12;
/// An explanation shows no more entries than this.
const SHOWN: usize = 12;

/// `None` unless every entry is a fraction. `list` is the measure of `matrix`.
pub(super) fn candidate(
    reading: &CoreReading,
    matrix: &Matrix,
    list: &UncertainList,
    budget: &Budget,
) -> Result<Option<Candidate>> {
    budget.announce(|| "rounding the entries of the matrix".into());
    let noises = vec![Noise::of_list(reading, list, Vec::new()); reading.cores.len()];
    let mut rounder = EntryRounder::new(list, &noises, budget);
    if !rounder.round_all(matrix.order)? {
        return Ok(None);
    }
    let EntryRounder { exact, claims, has_company, .. } = rounder;
    let typed = matrix.entries();
    let exact = Vec::from_iter(
        exact.into_iter().flatten().map(|own| own.0.map(|part| Literal::from_fraction(part, 0))),
    );
    let changed = || {
        typed
            .iter()
            .zip(&exact)
            .filter(|(typed, exact)| ComplexFraction::of(typed) != ComplexFraction::of(exact))
    };

    let (rounded, variables) = (Matrix::of_complex(&exact), reading.question.variables);
    let sides = match reading.is_quotient() {
        true => rounded.transfer(variables.len(), budget)?.into(),
        false => vec![rounded.characteristic(variables.len(), budget)?],
    };
    let whole = |side: FieldPoly<Literal>| {
        Ok(side.clear_denominators(budget)?.0.into_layout(reading.cores[0].layout()))
    };
    let sides: Vec<FieldPoly> = sides.into_iter().map(whole).collect::<Result<_>>()?;
    if sides.iter().any(FieldPoly::is_zero) {
        return Ok(None);
    }
    let sides = Vec::from_iter(sides.iter().map(FieldPoly::primitive));
    // Each claim has paid for its own noise, so the candidate pays for none.
    let mut candidate = Candidate::with_misfits(Misfit::of_sides(&noises, 1.0, 0));
    if changed().next().is_some() {
        let chance =
            if claims.is_empty() { DUST_CHANCE.ln() } else { weakest_rounding(&claims, has_company) };
        let (poly, digits) = (sides[sides.len() - 1].clone(), list.digits.into());
        let claim =
            Claim { poly, algebraic: None, independent: chance, chance, level: 1.0, squares: 0.0, digits };
        (candidate.is_guess, candidate.claims) = (true, vec![claim]);
    }
    let (mut seen, text) = (FxHashSet::default(), |entry| complex_text(entry, unit_name(variables)));
    let pairs = changed().map(|(typed, exact)| [text(typed), text(exact)]);
    candidate.steps.entries = pairs.filter(|pair| seen.insert(pair[1].clone())).take(SHOWN).collect();
    let method = if candidate.is_guess { Method::Entries } else { Method::Modular };
    candidate.add_cores(reading, &Vec::from_iter(sides.iter().map(Some)), method, &budget.renewed())?;
    Ok(Some(candidate))
}

struct EntryRounder<'a> {
    list: &'a UncertainList,
    earlier: Earlier<'a>,
    /// The value of each entry, once it is known.
    exact: Vec<Option<ComplexFraction>>,
    claims: Vec<Claim>,
    /// Whether fractions can support each other. One decimal among whole numbers may well be a real parameter.
    has_company: bool,
    budget: &'a Budget<'a>,
}

impl<'a> EntryRounder<'a> {
    /// It starts with the entries that are within their errors of zero, or so short that they were not rounded.
    fn new(list: &'a UncertainList, noises: &'a [Rc<Noise>], budget: &'a Budget) -> Self {
        let known = |(parts, error): (&[Literal; 2], &f64)| {
            let value = ComplexFraction::of(parts);
            // A rounding interval is `sqrt(12)` standard errors wide. A numeral is short if so few values would round
            // to a multiple of its last place, with 1% to spare for an interval of exactly that share.
            let is_short = |part: &Literal| {
                let place = part.clone().without_final_zeros().precision().map(|own| own.place);
                part.is_zero()
                    || place.is_none_or(|place| error * 12f64.sqrt() < 1.01 * THRESHOLD * 10f64.powi(place))
            };
            if value.to_float().magnitude() <= OUTLIER * error {
                return Some(ComplexFraction([Fraction::ZERO; 2]));
            }
            parts.iter().all(is_short).then_some(value)
        };
        let exact = list.values.iter().zip(&list.errors).map(known).collect();
        let broken = list.values.iter().flatten().filter(|part| part.integer().is_none());
        let mut sizes = broken.map(|part| part.value().abs());
        let has_company = sizes.next().is_some_and(|first| sizes.any(|other| other != first));
        Self {
            has_company,
            list,
            earlier: Earlier { are_coefficients: false, ..Earlier::nothing(noises) },
            exact,
            claims: Vec::new(),
            budget,
        }
    }

    /// Returns whether every entry has a value.
    fn round_all(&mut self, order: usize) -> Result<bool> {
        self.round(&Vec::from_iter(0..order * order))?;
        let mut is_tried = vec![false; 2 * order];
        for at in 0..order * order {
            let (row, column) = (at / order, at % order);
            for (line, first, step) in [(row, row * order, 1), (order + column, column, order)] {
                if self.exact[at].is_none() && !std::mem::replace(&mut is_tried[line], true) {
                    self.round(&Vec::from_iter((first..).step_by(step).take(order)))?;
                }
            }
            self.round(&[at])?;
            if self.exact[at].is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Gives values to the entries at these `places`, if they need any and round to one denominator.
    fn round(&mut self, places: &[usize]) -> Result<()> {
        if places.iter().all(|&at| self.exact[at].is_some()) {
            return Ok(());
        }
        // Equal entries are one witness, and a whole number is none.
        let mut distinct = FxHashMap::default();
        let mut numbers = Vec::new();
        let mut index_of = |&at: &usize| {
            let parts = &self.list.values[at];
            let is_witness = self.exact[at]
                .as_ref()
                .is_none_or(|own| own.0.iter().any(|part| !part.reduced().denominator.is_one()));
            is_witness.then(|| {
                *distinct.entry(parts.each_ref().map(Literal::to_string)).or_insert_with(|| {
                    numbers.push((ComplexFraction::of(parts), Some(self.list.errors[at].log2())));
                    numbers.len() - 1
                })
            })
        };
        let indices: Vec<Option<usize>> = places.iter().map(&mut index_of).collect();
        // The numbers become the coefficients of a polynomial. It leads with an exact 1, which becomes the denominator.
        numbers.push((ComplexFraction([Fraction::ONE, Fraction::ZERO]), None));
        let layout = Layout::new(1, numbers.len() as u64);
        let power = |index: usize| layout.pack([(0, index as u32)]);
        let errors: Vec<_> = numbers.iter().rev().map(|number| number.1).collect();
        let terms = numbers.into_iter().enumerate().rev().map(|(index, number)| (power(index), number.0));
        let estimate = Estimate::independent(&Poly { layout, terms: terms.collect() }, &errors);
        let claim = estimate.best_claim(&self.earlier, self.budget)?;
        // Many entries near 1 are no sign that they are 1, so the noise must be one that arithmetic could leave.
        let is_noise = |level: f64| {
            level <= OUTLIER || level * self.earlier.noises[0].relative <= (self.list.precision / 2.0).exp2()
        };
        let is_sure =
            |claim: &Claim| is_significant(weakest_rounding(std::slice::from_ref(claim), self.has_company));
        let Some(claim) = claim.filter(|claim| is_noise(claim.level) && is_sure(claim)) else {
            return Ok(());
        };
        let denominator = claim.poly.real().leading_coefficient();
        for (&at, index) in places.iter().zip(indices).filter_map(|(at, index)| Some((at, index?))) {
            let parts = claim
                .poly
                .number_at(&power(index))
                .map(|part| Fraction::new(part, denominator.clone()).reduced());
            self.exact[at].get_or_insert(ComplexFraction(parts));
        }
        let known = &mut self.earlier.denominators;
        if known.len() < REMEMBERED && !known.contains(denominator) {
            known.push(denominator.clone());
        }
        self.claims.push(claim);
        Ok(())
    }
}
